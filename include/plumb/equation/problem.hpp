// Equations on a box, with their boundary conditions and the values of their parameters.
#pragma once
#pragma push_macro("I")
#undef I

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/equation/form.hpp>
#include <plumb/equation/reduce.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/interval.hpp>

namespace plumb {
namespace detail {

/// Such as "Dirichlet boundary conditions", or "Dirichlet conditions in x and Neumann conditions in y".
inline std::string boundary_text(const Form& form) {
  const std::vector<Boundary>& ends = form.box.ends;
  const bool alike = std::equal(ends.begin() + 1, ends.end(), ends.begin());
  const bool fourth =
      std::any_of(form.rows.begin(), form.rows.end(), [](const Row& row) { return row.order == 2; });
  std::string text;
  for (std::size_t i = 0; i < (alike ? 1 : ends.size()); ++i) {
    text += i == 0 ? "" : i + 1 == ends.size() ? " and " : ", ";
    text += ends[i] == Boundary::dirichlet ? "Dirichlet" : "Neumann";
    text += alike ? " boundary conditions" : std::string(" conditions in ") + coordinate_names[i];
  }
  return fourth ? text + " (also on the Laplacian of each unknown of fourth order)" : text;
}

inline std::string problem_text(const std::vector<std::string>& equations, const Form& form) {
  std::string text;
  for (const std::string& equation : equations) text += (text.empty() ? "" : ", ") + equation;
  const char* joint = " for ";
  for (const auto& [name, value] : form.parameters)
    text += std::exchange(joint, ", ") + name + " = " + value.text();
  joint = " on (0, ";
  for (const Formula& side : form.box.sides) text += std::exchange(joint, " x (0, ") + side.text() + ")";
  return text + " with " + boundary_text(form);
}

}  // namespace detail

/// A boundary value problem in the general form of docs/formulas.md, to be proved in the scalar I. Anything
/// outside that form throws std::invalid_argument with the reason.
template <IntervalScalar I = Interval>
class Problem {
 public:
  using Scalar = I;

  explicit Problem(const Equality& equation, Box box = {}, const Parameters& parameters = {})
      : Problem(std::vector<Equality>{equation}, std::move(box), parameters) {}
  explicit Problem(std::initializer_list<Equality> equations, Box box = {}, const Parameters& parameters = {})
      : Problem(std::vector<Equality>(equations), std::move(box), parameters) {}
  explicit Problem(const std::vector<std::string>& equations, Box box = {}, const Parameters& parameters = {})
      : Problem(std::vector<Equality>(equations.begin(), equations.end()), std::move(box), parameters) {}
  /// The form is derived from the texts that verdicts and certificates show.
  explicit Problem(const std::vector<Equality>& equations, Box box = {}, const Parameters& parameters = {}) {
    for (const Equality& equation : equations) equations_.push_back(equation.text());
    form_ = detail::symbolic::Reduction({equations_.begin(), equations_.end()}, std::move(box), parameters)
                .form();
  }

  /// As ASCII that reads back as the same equations.
  [[nodiscard]] const std::vector<std::string>& equations() const { return equations_; }
  /// With one kind of end for each axis.
  [[nodiscard]] const Box& box() const { return form_.box; }
  [[nodiscard]] const Parameters& parameters() const { return form_.parameters; }
  [[nodiscard]] int dimension() const { return static_cast<int>(box().sides.size()); }

  /// The unknown of each equation.
  [[nodiscard]] std::vector<std::string> unknowns() const {
    std::vector<std::string> names;
    names.reserve(form_.rows.size());
    for (const detail::Row& row : form_.rows) names.push_back(row.unknown);
    return names;
  }

  /// The same problem with another value of one parameter.
  [[nodiscard]] Problem with(const std::string& name, const Formula& value) const {
    Parameters changed = parameters();
    const auto place = changed.find(detail::symbolic::canonical_name(name));
    if (place == changed.end())
      detail::symbolic::reject(detail::quoted_text(name) + " is not a parameter of the problem");
    place->second = value;
    return Problem(equations_, box(), changed);
  }

  /// One phrase with the equations, the parameters, the box and the boundary conditions.
  [[nodiscard]] std::string text() const { return detail::problem_text(equations_, form_); }
  [[nodiscard]] const detail::Form& form() const { return form_; }

  friend std::ostream& operator<<(std::ostream& out, const Problem& problem) { return out << problem.text(); }

 private:
  std::vector<std::string> equations_;
  detail::Form form_;
};

}  // namespace plumb

#pragma pop_macro("I")

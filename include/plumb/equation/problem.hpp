// Equations on a box, with their boundary conditions and the values of their parameters.
#pragma once
#pragma push_macro("I")
#undef I

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/equation/form.hpp>
#include <plumb/equation/problem_text.hpp>
#include <plumb/equation/reduce.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/interval.hpp>

namespace plumb {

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
  explicit Problem(const std::vector<Equality>& equations, Box box = {}, const Parameters& parameters = {})
      : Problem(equations, detail::region_of(std::move(box)), parameters) {}

  /// The same on a Region. Its type must be named, so that bare braces stay a Box.
  template <std::same_as<Region> R>
  Problem(const Equality& equation, const R& region, const Parameters& parameters = {})
      : Problem(std::vector<Equality>{equation}, region, parameters) {}
  template <std::same_as<Region> R>
  Problem(std::initializer_list<Equality> equations, const R& region, const Parameters& parameters = {})
      : Problem(std::vector<Equality>(equations), region, parameters) {}
  template <std::same_as<Region> R>
  Problem(const std::vector<std::string>& equations, const R& region, const Parameters& parameters = {})
      : Problem(std::vector<Equality>(equations.begin(), equations.end()), region, parameters) {}
  /// The form is derived from the texts that verdicts and certificates show.
  template <std::same_as<Region> R>
  Problem(const std::vector<Equality>& equations, const R& region, const Parameters& parameters = {}) {
    for (const Equality& equation : equations) equations_.push_back(equation.text());
    form_ = detail::symbolic::Reduction({equations_.begin(), equations_.end()}, region, parameters).form();
  }

  /// As ASCII that reads back as the same equations.
  [[nodiscard]] const std::vector<std::string>& equations() const { return equations_; }
  /// As it was typed, with one kind of end for each axis.
  [[nodiscard]] const Region& region() const { return form_.region; }
  /// The box on which the series of a proof live. That is the typed one if the problem is plain.
  [[nodiscard]] const Box& box() const { return form_.box; }
  [[nodiscard]] const Parameters& parameters() const { return form_.parameters; }
  [[nodiscard]] int dimension() const { return static_cast<int>(box().sides.size()); }

  /// Whether it is semilinear with lap(...) alone, and has zero data of one kind on each axis of a box from
  /// 0.
  [[nodiscard]] bool is_plain() const { return form_.plain; }

  /// The unknown of each equation.
  [[nodiscard]] std::vector<std::string> unknowns() const {
    std::vector<std::string> names;
    names.reserve(equations_.size());
    for (std::size_t j = 0; j < equations_.size(); ++j) names.push_back(form_.rows[j].unknown);
    return names;
  }

  /// The same problem with another value of one parameter.
  [[nodiscard]] Problem with(const std::string& name, const Formula& value) const {
    Parameters changed = parameters();
    const auto place = changed.find(detail::symbolic::canonical_name(name));
    if (place == changed.end())
      detail::symbolic::reject(detail::quoted_text(name) + " is not a parameter of the problem");
    place->second = value;
    return Problem(equations_, region(), changed);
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

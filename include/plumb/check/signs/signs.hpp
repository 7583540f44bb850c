// The sign of a true solution, and the number of its nodal domains. Derivation: docs/signs.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include <plumb/check/general/proved_solution.hpp>
#include <plumb/check/paper/solution.hpp>
#include <plumb/check/signs/reaction.hpp>
#include <plumb/core/on_use.hpp>

namespace plumb {

/// The nodal domains of u are the components of the set of points in the open box at which u ≠ 0.
struct NodalDomains {
  int least = 0;
  std::optional<int> most{};  ///< Empty if no upper bound is proved.
  bool positive = false;      ///< Whether u > 0 is proved on all of the open box.
  bool negative = false;
  std::string finding{};    ///< Sentences about u, to follow a statement that says which solution it is.
  std::string statement{};  ///< The theorem on its own.
};

inline std::ostream& operator<<(std::ostream& out, const NodalDomains& domains) {
  return out << "proved: " << domains.statement << '\n';
}

namespace detail {

/// `subject` is a sentence that introduces the function `name`.
template <class = OnUse>
Result<NodalDomains> worded(const NodalCount& count, const std::string& subject, const std::string& name) {
  if (count.least == 0 && !count.most) {
    return Failure{.inequality = "the sign of " + name + " anywhere",
                   .advice = "raise the number of modes, unless " + name + " is 0"};
  }
  const auto domains = [](int n) {
    return std::to_string(n) + (n == 1 ? " nodal domain" : " nodal domains");
  };
  std::string text = "The function " + name;
  if (count.most == 0) {
    text += " is 0 everywhere, so it has no nodal domain.";
  } else if (count.sign != 0) {
    text += std::string(" is ") + (count.sign > 0 ? "positive" : "negative") +
            " inside the box, so it has exactly " + domains(1) + ".";
  } else if (count.most == count.least) {
    text += " has exactly " + domains(count.least) + ".";
  } else if (count.most) {
    text += " has at least " + std::to_string(count.least) + " and at most " + domains(*count.most) + ".";
  } else {
    text += " has at least " + domains(count.least) + ". No upper bound is proved: " + count.obstacle + ".";
  }
  if (count.cites) text += " This rests on the strong maximum principle.";
  return NodalDomains{count.least, count.most, count.sign > 0, count.sign < 0, text, subject + " " + text};
}

/// True only if 0 solves the equations, and lies in the tube in which the solution is the only one.
template <IntervalScalar I>
bool is_zero(const Model& model, const ProvedSolution<I>& u) {
  for (std::size_t j = 0; j < model.size(); ++j) {
    if (!(absolute_sum(u.omega()[j]) <= convert<Interval>(u.uniqueness_radius(j)))) return false;
  }
  const auto vanishes_at_zero = [&](Formula f) {
    for (const std::string& name : model.names()) f = substituted(f, name, 0);
    return is_identically_zero(f);
  };
  return std::ranges::all_of(model.form().rows, [&](const Row& row) {
    return vanishes_at_zero(row.f0) && vanishes_at_zero(row.f1);
  });
}

}  // namespace detail

/// Bounds the number of nodal domains of one unknown of the true solution, and proves it positive or negative
/// if it can. It fails only if nothing is known of the sign. Throws std::invalid_argument for an unknown that
/// the problem lacks.
template <IntervalScalar I>
Result<NodalDomains> nodal_domains(const ProvedSolution<I>& u, std::size_t unknown = 0) {
  using namespace detail;
  using Bound = Narrow<I>;
  const Model model(detail::fixed(u.problem().form()));
  detail::require(unknown < model.size(), "plumb::nodal_domains: the problem has no such unknown");
  std::vector<Bound> errors;
  for (std::size_t j = 0; j < model.size(); ++j) errors.push_back(convert<Bound>(u.sup_error(j)));
  const std::vector<std::string> names = u.problem().unknowns();
  const std::string subject = "The problem " + u.problem().text() + " has a weak solution such that " +
                              distance_text(names, errors, true) + " everywhere, where " +
                              centre_text(names, waves_of(u.omega())) + ".";
  if (is_zero(model, u)) return worded({.most = 0}, subject, names[unknown]);
  return worded(nodal_count<Bound>(enclosed(model, converted<Bound>(u.omega()), errors, unknown)), subject,
                names[unknown]);
}

/// The same for a solution on a rectangle. Throws std::invalid_argument for one that no proof has returned.
template <IntervalScalar I>
Result<NodalDomains> nodal_domains(const Solution<I>& u) {
  using namespace detail;
  detail::require(u.equation.has_value(), "plumb::nodal_domains: the solution must come from a proof");
  // u lies in the class of the proof, which may be wider than that of ω.
  const Axes shape = detail::sine_shape(u.symmetry, u.omega.x().highest, u.omega.y().highest);
  const Field<Narrow<I>> omega = on_modes(converted<Narrow<I>>(u.omega), shape);
  return worded(nodal_count<Narrow<I>>(enclosed(*u.equation, omega, u.sup_error)),
                "The problem " +
                    detail::problem_phrase(detail::terms_phrase(u.equation->terms), u.equation->domain) +
                    " has a solution within " + upper_decimal(u.sup_error, 4) + " of omega at every point.",
                "u");
}

}  // namespace plumb

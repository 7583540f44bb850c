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
#include <plumb/equation/equation.hpp>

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

/// A solution of a polynomial equation, in the class of ω. Only the range of each coefficient is used.
template <IntervalScalar I>
Enclosed enclosed(const PolynomialEquation<I>& equation, const Field<Interval>& omega, const I& error) {
  Enclosed u{{convert<Interval>(equation.domain.width()), convert<Interval>(equation.domain.height())},
             omega,
             convert<Interval>(error),
             Interval(0)};
  const Interval size = absolute_sum(omega) + u.error;
  std::vector<Interval> coefficients;
  for (const Term<I>& term : equation.terms) {
    Interval& c = coefficients.emplace_back();
    for (const Series<I>& part : term.coefficient.parts()) c += signed_range_of(converted<Interval>(part));
    *u.laplacian += abs(c) * pow(size, static_cast<int>(term.power));
  }
  u.reaction = [coefficients, terms = equation.terms](const Cells&, std::size_t, const Interval& values) {
    Reaction f;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const int n = terms[k].power;
      if (n == 0) {
        f.source += coefficients[k];
      } else {
        f.potential +=
            coefficients[k] * n * (terms[k].modulus ? values * pow(abs(values), n - 2) : pow(values, n - 1));
      }
    }
    return std::optional(f);
  };
  return u;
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
  const Form& form = model.form();
  detail::require(unknown < typed_count(form), "plumb::nodal_domains: the problem has no such unknown");
  const std::string subject = "The problem " + u.problem().text() + " has a " + solution_noun(form) +
                              " such that " + tube_text(u.tube(), true) + " everywhere, where " +
                              centre_text(form, waves_of(u.omega())) + ".";
  const Tube& tube = u.findings().tube;
  return worded(nodal_count<Bound>(model, converted<Bound>(u.omega()), tube.errors, tube.radii, unknown),
                subject, model.names()[unknown]);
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

// Corollary 2.2 for a real exponent, from a proved curve. Derivation: docs/diagrams.md.
#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

#include <plumb/check/corollary.hpp>
#include <plumb/check/curve/diagram.hpp>

namespace plumb {

/// −Δu = λu + |u|^p on a rectangle with Dirichlet sides. Its value of `lambda` is there to be varied.
template <IntervalScalar I>
Problem<I> power_problem(const Formula& p, const Formula& width = 1, const Formula& height = 1) {
  return Problem<I>("-lap(u) = lambda*u + abs(u)^p", {{width, height}}, {{"lambda", 0}, {"p", p}});
}

template <IntervalScalar I>
class CurveUniqueness;

/// Corollary 2.2, for a curve of `power_problem` in lambda with p ≥ 2; any other throws
/// std::invalid_argument. It checks that arcs cover the curve, that it runs from λ ≤ 0 to a λ̄ > 0 and stays
/// below λ1, that u ≠ 0 at λ̄, and (2.4) there.
template <IntervalScalar I>
Result<CurveUniqueness<I>> prove_uniqueness(const Diagram<I>& curve);

/// −Δu = λu + u^p has exactly one positive solution on the rectangle for every λ in [0, λ1), given the cited
/// theorems.
template <IntervalScalar I>
class CurveUniqueness {
 public:
  [[nodiscard]] const Diagram<I>& curve() const { return curve_; }
  [[nodiscard]] const Interval& lambda_bar() const { return lambda_bar_; }
  /// At least the left side of (2.4), and at most its right side.
  [[nodiscard]] const Interval& sup_bound() const { return sup_bound_; }
  [[nodiscard]] const Interval& sup_limit() const { return sup_limit_; }
  [[nodiscard]] const std::vector<std::string>& assumes() const { return assumes_; }

  [[nodiscard]] std::string statement() const {
    const Problem<I>& problem = curve_.problem();
    std::string text = "-Laplace u = lambda u + u^p with p = " + problem.parameters().at("p").text() +
                       " on (0, " + problem.box().sides[0].text() + ") x (0, " +
                       problem.box().sides[1].text() +
                       "), with u = 0 on the boundary, has exactly one positive solution for every lambda in "
                       "[0, lambda_1)\nthis rests on:";
    for (const std::string& theorem : assumes_) text += "\n  - " + theorem;
    return text;
  }

  friend std::ostream& operator<<(std::ostream& out, const CurveUniqueness& theorem) {
    return out << "proved: " << theorem.statement() << '\n';
  }

 private:
  friend Result<CurveUniqueness> prove_uniqueness<I>(const Diagram<I>&);
  explicit CurveUniqueness(Diagram<I> curve) : curve_(std::move(curve)) {}

  Diagram<I> curve_;
  Interval lambda_bar_, sup_bound_, sup_limit_;
  std::vector<std::string> assumes_;
};

template <IntervalScalar I>
Result<CurveUniqueness<I>> prove_uniqueness(const Diagram<I>& curve) {
  const Problem<I>& problem = curve.problem();
  const Problem<I> model = power_problem<I>(2);
  detail::require(problem.is_plain() && problem.equations() == model.equations() &&
                      problem.box().ends == model.box().ends && problem.unknowns() == model.unknowns() &&
                      curve.parameter() == "lambda",
                  "plumb::prove_uniqueness: it needs a curve of power_problem in lambda");
  const Interval p = problem.parameters().at("p").template value<Interval>();
  detail::require(p >= Interval(2), "plumb::prove_uniqueness: p must be at least 2");
  const std::vector<Formula>& sides = problem.box().sides;
  const Rectangle<detail::Narrow<I>> domain(sides[0].value<Interval>(), sides[1].value<Interval>());
  const Interval first = domain.lambda1();

  if (!curve.points().empty() || !curve.unresolved().empty())
    return Failure{.inequality = "that every solution on the curve is nondegenerate"};
  for (const Arc& arc : curve.arcs()) {
    if (!(arc.parameter < first))
      return detail::failed("lambda < lambda_1 on the curve", arc.parameter, first, "");
  }
  const bool rises = curve.samples().front().parameter < curve.samples().back().parameter;
  const CurveSample &low = rises ? curve.samples().front() : curve.samples().back(),
                    &high = rises ? curve.samples().back() : curve.samples().front();
  if (!(low.parameter <= Interval(0) && Interval(0) < high.parameter))
    return Failure{.inequality = "that the curve runs from lambda = 0 to a positive lambda_bar",
                   .advice = curve.remarks().empty() ? "" : curve.remarks().back()};
  const Interval centre = detail::value_at<detail::Narrow<I>>(high.omega[0], {0.5, 0.5});
  if (!(high.errors[0] < abs(centre)))
    return detail::failed("that the solution is not 0", high.errors[0], abs(centre), "");

  CurveUniqueness<I> theorem(curve);
  theorem.lambda_bar_ = high.parameter;
  theorem.sup_bound_ = sup(abs(detail::range_of<detail::Narrow<I>>(high.omega[0])) + high.errors[0]);
  const Result<Interval> limit = detail::check_condition(theorem.sup_bound_, p, domain, high.parameter);
  if (!limit) return limit.failure();
  theorem.sup_limit_ = *limit;
  theorem.assumes_ = detail::citations();
  return theorem;
}

}  // namespace plumb

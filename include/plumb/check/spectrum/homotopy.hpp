// The homotopy of Section 7: a rough lower bound of one eigenvalue, with its index.
// Derivation: docs/eigenvalues.md.
#pragma once

#include <plumb/check/spectrum/bounds.hpp>
#include <plumb/check/spectrum/projection.hpp>

namespace plumb::detail {

inline constexpr int homotopy_limit = 100;

/// The problem with the weight (1 − s) sup W + s W. It falls as s rises, so every eigenvalue rises.
template <IntervalScalar I>
WeightedProblem<I> blended(WeightedProblem<I> problem, double s) {
  const I constant = (I(1) - I(s)) * sup(problem.range);
  for (auto& monomial : problem.weight.monomials) {
    for (Field<I>& part : monomial.coefficient) part = scaled(std::move(part), I(s));
  }
  problem.weight.monomials.push_back({0, {constant_field(problem.symbol.waves().size(), constant)}});
  problem.range = constant + I(s) * problem.range;
  return problem;
}

/// At s = 0 the eigenvalues are m_k/sup W. This gives a ρ of about `start` or more.
template <IntervalScalar I>
Result<Floor<I>> homotopy_start(const WeightedProblem<I>& problem, double start) {
  const auto base = cut_at(problem.symbol, start * problem.range.upper(), homotopy_limit);
  if (!base) return Failure{.inequality = "that the homotopy starts with at most 100 eigenvalues"};
  return Floor<I>{static_cast<int>(base->cut.size()),
                  inf(problem.symbol.m(base->beyond) / sup(problem.range))};
}

/// Given `floor` at `step.s`, bounds the highest eigenvalues below it, one for each trial function. The least
/// of those bounds is the next ρ.
template <std::same_as<Interval> I>
Result<Floor<I>> homotopy_step(const WeightedProblem<I>& problem, const Floor<I>& floor,
                               const HomotopyPlan::Step& step) {
  if (const std::optional<Failure> failure = unfit(step.trial, problem.symbol.waves())) return *failure;
  if (step.trial.size() > std::size_t(floor.below) || !(floor.rho > I(0)))
    return Failure{.inequality = "that the homotopy has 0 < rho and an eigenvalue for each trial function"};
  const Gram<I> gram = gram_matrices(blended(problem, step.s), step.trial);
  const Result<std::vector<I>> lower = lehmann_goerisch(gram.a0, gram.a1, gram.a2, floor.rho);
  if (!lower)
    return located(with_advice(lower.failure(), ""),
                   "in the homotopy, at s = " + lower_decimal(I(step.s), 4));
  return Floor<I>{floor.below - static_cast<int>(step.trial.size()), lower->front()};
}

/// Follows the plan from s = 0. A lower bound at one s is one at every later s, and at s = 1. It needs 0 < W.
template <std::same_as<Interval> I>
Result<Floor<I>> homotopy_floor(const WeightedProblem<I>& problem, const HomotopyPlan& plan) {
  Result<Floor<I>> floor = homotopy_start(problem, plan.start);
  double s = 0;
  for (const HomotopyPlan::Step& step : plan.steps) {
    if (!floor) break;
    if (!(s <= step.s && step.s <= 1)) return Failure{.inequality = "that the homotopy rises from 0 to 1"};
    s = step.s;
    floor = homotopy_step(problem, *floor, step);
  }
  return floor;
}

}  // namespace plumb::detail

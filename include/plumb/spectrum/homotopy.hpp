// The homotopy of Section 7: a rough lower bound of one eigenvalue, with its index.
// Derivation: docs/eigenvalues.md.
#pragma once

#include <plumb/spectrum/bounds.hpp>
#include <plumb/spectrum/projection.hpp>

namespace plumb::detail {

inline constexpr int homotopy_limit = 100;

/// The problem with the weight (1 − s) sup W + s W. It falls as s rises, so every eigenvalue rises.
template <IntervalScalar I>
WeightedProblem<I> blended(WeightedProblem<I> problem, double s) {
  const I constant = (I(1) - I(s)) * sup(problem.range);
  for (auto& monomial : problem.weight.monomials) monomial.coefficient = I(s) * monomial.coefficient;
  problem.weight.monomials.push_back({0, constant});
  problem.range = constant + I(s) * problem.range;
  return problem;
}

/// At s = 0 the eigenvalues are (μ_ij + σ)/sup W. This gives a ρ of about `start` or more.
template <IntervalScalar I>
Result<Floor<I>> homotopy_start(const WeightedProblem<I>& problem, Symmetry symmetry, double start) {
  const std::optional<Cut<I>> base = cut_below(problem.space, symmetry, start * problem.range.upper());
  if (!base || base->modes.size() > homotopy_limit)
    return Failure{.inequality = "that the homotopy starts with at most 100 eigenvalues"};
  return Floor<I>{static_cast<int>(base->modes.size()), inf(base->outside / sup(problem.range))};
}

/// Given `floor` at `step.s`, bounds the highest eigenvalues below it, one for each trial function. The least
/// of those bounds is the next ρ.
template <std::same_as<Interval> I>
Result<Floor<I>> homotopy_step(const WeightedProblem<I>& problem, Symmetry symmetry, const Floor<I>& floor,
                               const HomotopyPlan::Step& step) {
  if (const std::optional<Failure> failure = unfit(step.trial, symmetry)) return *failure;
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
Result<Floor<I>> homotopy_floor(const WeightedProblem<I>& problem, Symmetry symmetry,
                                const HomotopyPlan& plan) {
  Result<Floor<I>> floor = homotopy_start(problem, symmetry, plan.start);
  double s = 0;
  for (const HomotopyPlan::Step& step : plan.steps) {
    if (!floor) break;
    if (!(s <= step.s && step.s <= 1)) return Failure{.inequality = "that the homotopy rises from 0 to 1"};
    s = step.s;
    floor = homotopy_step(problem, symmetry, *floor, step);
  }
  return floor;
}

}  // namespace plumb::detail

// The positive solution of −Δu = λu + u^p on a rectangle, for a real p, by the general method.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/signs/power_solution.hpp>
#include <plumb/proof/curve_uniqueness.hpp>
#include <plumb/proof/signs.hpp>
#include <plumb/search/general/power_guess.hpp>

#include <stdexcept>

namespace plumb {

/// Finds a positive solution and proves it, in sine series. Throws std::invalid_argument unless p ≥ 2 and
/// λ < λ1 are possible, and std::length_error for a p above 100.
template <IntervalScalar I>
Result<PowerSolution<I>> prove_power_solution(const Formula& p, const Formula& lambda = 0,
                                              const Formula& width = 1, const Formula& height = 1,
                                              const SolveOptions& options = {}) {
  constexpr int highest_exponent = 100;
  if (p.value<Interval>() > Interval(highest_exponent))
    throw std::length_error("p is above the limit of 100");
  detail::require(!(p.value<Interval>() < Interval(2)), "plumb: p must be at least 2");
  const Problem<Interval> rough = power_problem<Interval>(p, width, height).with("lambda", lambda);
  const Rectangle<Interval> domain(width.value<Interval>(), height.value<Interval>());
  detail::require(!(lambda.value<Interval>() >= domain.lambda1()),
                  "plumb: lambda must be below the first eigenvalue");

  const Result<ProvedSolution<I>> u =
      prove(power_problem<I>(p, width, height).with("lambda", lambda), detail::power_guess(rough), options);
  if (u) return detail::as_positive(*u);
  Failure failure = u.failure();
  if (failure.inequality == detail::no_convergence().inequality)
    failure.advice = "`prove` takes a guess of your own";
  return failure;
}

}  // namespace plumb

#pragma pop_macro("I")

// Uniqueness of the positive solution on one rectangle, for a real exponent.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include <plumb/check/curve/curve_uniqueness.hpp>
#include <plumb/proof/diagram.hpp>

namespace plumb {

/// Proves that −Δu = λu + u^p has exactly one positive solution for every λ in [0, λ1), for a real p from 2
/// to 100. The curve starts near λ1, where the solution is nearly the first wave, and goes down to 0.
template <IntervalScalar I>
Result<CurveUniqueness<I>> prove_power_uniqueness(const Formula& p, const Formula& width = 1,
                                                  const Formula& height = 1,
                                                  const SolveOptions& options = {}) {
  detail::require(contains(Interval(2, 100), p.value<Interval>()), "plumb: p must be from 2 to 100");
  const Problem<I> problem = power_problem<I>(p, width, height);
  const double q = p.value<double>(), a = width.value<double>(), b = height.value<double>();
  const double first = detail::laplace_eigenvalue<double>({a, b}, {1, 1});
  const double gap = 3 * std::pow(std::numbers::pi / std::max(a, b), 2);
  // On the first wave alone, sup u^(p − 1) = ratio·(λ1 − λ). Twice that is to meet (2.4).
  const double ratio = std::numbers::pi / 4 * std::pow(std::tgamma(q / 2 + 1.5) / std::tgamma(q / 2 + 1), 2);
  const double lambda_bar = first / (1 + gap / (2 * q * ratio * first));
  const Formula guess =
      std::pow(ratio * (first - lambda_bar), 1 / (q - 1)) * sin("pi*x" / width) * sin("pi*y" / height);
  const Result<Diagram<I>> curve = follow_curve(problem, {"lambda", lambda_bar, 0}, guess, options);
  if (!curve) return curve.failure();
  return prove_uniqueness(*curve);
}

}  // namespace plumb

// A start for Newton's method towards the positive solution of −Δu = λu + u^p on a rectangle, for a real p.
#pragma once

#include <plumb/search/general/solve.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace plumb::detail {

/// height · sin^m(πx/a) · sin^n(πy/b).
struct Bump {
  double height = 0;
  int m = 1, n = 1;
};

/// The powers minimise (‖∇u‖² − λ‖u‖²)/‖u‖²_(p+1), as the solution does. The height makes the equation hold
/// when it is tested with u.
inline Bump best_bump(double p, double lambda, double a, double b) {
  const auto mean = [](double q) {  // Of sin^q.
    return std::exp(std::lgamma((q + 1) / 2) - std::lgamma(q / 2 + 1)) * std::numbers::inv_sqrtpi;
  };
  const auto stiffness = [](int k, double side) {
    return std::pow(std::numbers::pi * k / side, 2) / (2 * k - 1);
  };
  constexpr int highest_power = 100;
  Bump best;
  double least = HUGE_VAL;
  for (int m = 1; m <= highest_power; ++m) {
    for (int n = 1; n <= highest_power; ++n) {
      const double energy = (stiffness(m, a) + stiffness(n, b) - lambda) * mean(2 * m) * mean(2 * n);
      const double power = mean((p + 1) * m) * mean((p + 1) * n),
                   quotient = energy / std::pow(power, 2 / (p + 1));
      if (!(quotient > 0 && quotient < least)) continue;
      least = quotient;
      best = {std::pow(energy / power, 1 / (p - 1)), m, n};
    }
  }
  return best;
}

/// Newton's method finds the solution from a bump for p up to 6. From there it follows p in steps. Above
/// 14, only a solution near the first mode is within reach.
template <IntervalScalar I>
Guess power_guess(const Problem<I>& problem) {
  constexpr double direct_up_to = 6, steps_below = 14, step = 1.2;
  constexpr int modes = 95;
  const auto value = [&](const char* name) { return problem.parameters().at(name).template value<double>(); };
  const Formula &a = problem.box().sides[0], &b = problem.box().sides[1];
  const auto bump = [&](double p) {
    return best_bump(p, value("lambda"), a.value<double>(), b.value<double>());
  };
  double p = value("p") < steps_below ? std::min(value("p"), direct_up_to) : value("p");
  const Bump first = bump(p);
  Guess guess = first.height * pow(sin("pi*x" / a), first.m) * pow(sin("pi*y" / b), first.n);
  while (p < value("p")) {
    std::vector<Field<I>> omega = approx::solution(problem.with("p", p), guess, {.modes = modes});
    const double next = std::min(value("p"), step * p), factor = bump(next).height / bump(p).height;
    for (Eigen::Index k = 0; k < omega[0].size() && std::isfinite(factor); ++k) omega[0][k] *= factor;
    guess = omega;
    p = next;
  }
  return guess;
}

}  // namespace plumb::detail

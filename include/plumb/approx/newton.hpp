// Not trusted: Newton's method for a system.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <plumb/approx/discretisation.hpp>
#include <plumb/core/on_use.hpp>

namespace plumb::detail {

/// state + factor·step, in the fields that the step has.
template <Number T>
State<T> moved(State<T> state, double factor, const State<double>& step) {
  for (std::size_t j = 0; j < step.size(); ++j) {
    state[j] = combined(state[j], T(factor), converted<T>(step[j]));
    if constexpr (IntervalScalar<T>) {
      for (Index k = 0; k < state[j].size(); ++k) state[j][k] = mid(state[j][k]);
    }
  }
  return state;
}

struct Effort {
  int steps = 60;
  double tolerance = 2e-16;  ///< For the residual, relative to the solution.
  /// For one equation of order 1 with Dirichlet ends: measure without the shift, and take any step that
  /// lowers the residual or is below a tenth of the solution. Which solution a guess for a polynomial
  /// equation reaches depends on that rule.
  bool bold = false;
};

/// Damped Newton steps, until the tolerance or rounding stops them. Where the linearisation is nearly
/// singular, a full step would leave the guess behind. Leaves the best iterate, and tells if they converged.
template <class = OnUse>
bool newton(const System& system, State<double>& best, const Effort& effort = {}) {
  State<double> state = best, residual = galerkin_residual(system, state);
  double least = std::numeric_limits<double>::infinity(), floor = 1e-300;
  for (int pass = 0; pass < effort.steps; ++pass) {
    const Jacobian jacobian(system, state);
    const auto norm = [&](const State<double>& f, bool dual) { return jacobian.norm(f, dual, !effort.bold); };
    const double before = norm(residual, true), size = norm(state, false);
    if (!jacobian.finite() || !std::isfinite(before)) return false;
    if (pass == 0 && effort.bold) floor += size;
    const double error = before < 1e-100 ? 0 : before / std::max(size, floor);
    if (error <= least || !effort.bold) best = state;
    least = std::min(least, error);
    if (error <= effort.tolerance) return true;

    const double accuracy = std::max(error, 0.1 * effort.tolerance / error);
    const State<double> step = jacobian.solve(residual, std::clamp(accuracy, 1e-8, 1e-4));
    const double length = norm(step, false);
    bool taken = false;
    for (int halvings = 0; halvings < (error <= 1e-12 ? 1 : effort.bold ? 21 : 14) && !taken; ++halvings) {
      const double factor = std::ldexp(1.0, -halvings);
      State<double> trial = moved(state, factor, step), next = galerkin_residual(system, trial);
      taken = effort.bold && error > 1e-10 ? norm(next, true) < before || factor * length < size / 10
                                           : norm(next, true) < (1 - factor / 4) * before;
      if (!taken) continue;
      state.swap(trial);
      residual.swap(next);
    }
    if (error <= 1e-10 && (!taken || length <= 1e-10 * size)) {
      best = state;
      return true;
    }
    if (!taken) return false;
  }
  return false;
}

/// Follows the parabolic flow until it nearly rests. If it runs away, the state is left as it was, and the
/// result is false.
template <class = OnUse>
bool relax(const System& system, State<double>& state) {
  State<double> u = state;
  for (int round = 0; round < 400; ++round) {
    const Jacobian jacobian(system, u);
    for (int pass = 0; pass < (round < 20 ? 1 : 8); ++pass)
      u = moved(u, 1, jacobian.flow(galerkin_residual(system, u)));
    const double rest = jacobian.norm(galerkin_residual(system, u), true), size = jacobian.norm(u, false);
    if (!jacobian.finite() || !(rest < 1e50)) return false;
    if (rest <= 1e-5 * size) break;
  }
  state = std::move(u);
  return true;
}

/// Chord steps with the residual in I, which take a converged state to all the digits of I: some 13 a step,
/// down to about 1e-300.
template <IntervalScalar I, std::invocable<const State<I>&> Residual>
void polish(const Jacobian& jacobian, State<I>& state, const Residual& residual_of,
            int steps = I::digits / 20) {
  const double size = jacobian.norm(converted<double>(state), false);
  double last = size;
  for (int pass = 0; pass < steps; ++pass) {
    const State<double> residual = converted<double>(residual_of(state));
    const double rest = jacobian.vector(residual, true).lpNorm<Eigen::Infinity>();
    if (!(rest < last / 4)) return;
    state = moved(state, 1, jacobian.solve(residual, 1e-14));
    if (rest / std::exchange(last, rest) * rest < std::ldexp(size, -I::digits)) return;
  }
}

}  // namespace plumb::detail

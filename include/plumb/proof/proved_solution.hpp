// One solution of a Problem, by the general method.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <plumb/search/general/solve.hpp>

namespace plumb {
/// prove_solution in a norm that is chosen from `omega`.
template <IntervalScalar I>
Result<ProvedSolution<I>> prove_solution(const Problem<I>& problem, const std::vector<Field<I>>& omega) {
  using namespace detail;
  const auto model = std::make_shared<const Model>(detail::fixed(problem.form()));
  const std::vector<double> ones(model->size(), 1);
  const Setting setting(model, waves_of(omega), {ones, ones});  // It and its arguments refuse wrong use.
  if (!has_grid(*model, waves_of(omega), I::digits)) return too_many_modes();
  static_cast<void>(setting.arguments(omega));
  return prove_solution(problem, omega, Jacobian(*model, converted<double>(omega)).tuning());
}

/// Finds a solution from the guess and proves it. It adds modes until values have the width
/// `options.tolerance`, or until more stop paying.
template <IntervalScalar I>
Result<ProvedSolution<I>> prove(const Problem<I>& problem, const Guess& guess = {},
                                const SolveOptions& options = {}) {
  using namespace detail;
  auto [model, tolerance, slow, omega, converged] = Solver<I>(problem, guess, options);
  if (!converged) return no_convergence();
  std::optional<Result<ProvedSolution<I>>> best;
  for (int attempt = 0; attempt < 4; ++attempt) {
    report(options, "proving", highest_of(omega));
    Result<ProvedSolution<I>> u =
        prove_solution(problem, omega, Jacobian(model, converted<double>(omega)).tuning());
    const bool better = !best || !*best || (u && 2 * u->sup_error().upper() < (*best)->sup_error().upper());
    if (!better) break;
    best.emplace(std::move(u));
    const bool done = *best ? 2.2 * (*best)->sup_error().upper() <= tolerance
                            : best->failure().advice != "raise the number of modes";
    const Mode more =
        more_modes(model, converted<double>(omega), 0, I::digits + 4, *best ? slow : 2 * slow + 1);
    if (done || options.modes > 0 || more == highest_of(omega) || !solve_on(model, omega, more)) break;
  }
  return *best;
}

}  // namespace plumb

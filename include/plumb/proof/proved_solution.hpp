// One solution of a Problem, by the general method.
#pragma once

#include <memory>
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
  static_cast<void>(setting.arguments(conformed(*model, omega)));
  return prove_solution(problem, omega, Jacobian(*model, converted<double>(omega)).tuning());
}

/// Finds a solution from the guess and proves it. It adds modes until values have the width
/// `options.tolerance`, or until more stop paying. Where it chose polynomials by itself and they fail, it
/// tries waves.
template <IntervalScalar I>
Result<ProvedSolution<I>> prove(const Problem<I>& problem, const Guess& guess = {},
                                const SolveOptions& options = {}) {
  using namespace detail;
  const auto model = std::make_shared<const Model>(detail::fixed(problem.form()));
  static_cast<void>(tolerance_of<I>(*model, options, 0));  // It refuses wrong options.
  if (const std::optional<Failure> failure = hopeless_if_linear(model)) return *failure;
  Result<ProvedSolution<I>> u = solve_and_prove(problem, guess, options);
  if (!u && options.basis == Basis::automatic && problem.is_plain() &&
      takes_polynomials(*model, options.basis)) {
    SolveOptions in_waves = options;
    in_waves.basis = Basis::waves;
    if (Result<ProvedSolution<I>> again = solve_and_prove(problem, guess, in_waves)) u = std::move(again);
  }
  if (u && options.tolerance > 0 && !(I(2) * u->sup_error() <= I(options.tolerance))) {
    note(options, "The tolerance was missed: values have a width of up to " +
                      upper_decimal(I(2) * u->sup_error(), 2) + ".");
  }
  return u;
}

}  // namespace plumb

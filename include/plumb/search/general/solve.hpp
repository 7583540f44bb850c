// Not trusted: chooses the basis, the modes and the norm for the proof of one solution of a Problem.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <plumb/approx/problem.hpp>
#include <plumb/check/general/proved_solution.hpp>
#include <plumb/core/cause.hpp>
#include <plumb/search/general/proposals.hpp>

namespace plumb::detail {

inline Failure no_convergence() {
  return {.inequality = "a solution near the guess, since Newton's method found none",
          .advice = "change the guess, or let it relax first; there may be no solution"};
}

/// The same, with a nearer cause if there is one. `last` is where Newton's method stopped.
template <class = OnUse>
Failure no_convergence(const Model& model, const State<double>& last) {
  Failure failure = no_convergence();
  const auto is_defined = [](const Field<double>& field) { return field.coefficients().allFinite(); };
  if (!std::ranges::all_of(galerkin_residual(model, last), is_defined) || !Jacobian(model, last).finite()) {
    failure.advice =
        "the equations or their derivatives are not defined at the guess, or overflow there; give "
        "a guess at which they are (with none, it is 0)";
  } else if (model.is_linear()) {
    failure.advice =
        "the equation is linear, so no guess helps: its operator is singular, or nearly, or has too "
        "many negative eigenvalues";
  }
  return failure;
}

/// The linearisation of a linear model is known beforehand, and so is whether its cut is past the limit.
template <class = OnUse>
std::optional<Failure> hopeless_if_linear(const std::shared_ptr<const Model>& model) {
  if (!model->is_linear()) return std::nullopt;
  const State<double> zero =
      in_its_class(*model, projected(*model, {}, {}, {least_degree, least_degree, least_degree}));
  const Jacobian jacobian(*model, zero);
  if (!jacobian.finite()) return std::nullopt;
  const Setting setting(model, waves_of(zero), jacobian.tuning());
  const auto bounds =
      partial_bounds(setting, setting.arguments(conformed(*model, converted<Interval>(zero))).patches());
  if (!bounds || head_of(setting.symbols(), first_cut(setting, setting.symbols(), bounds->sizes)))
    return std::nullopt;
  return Failure{.inequality = "that the linearisation is invertible",
                 .advice =
                     "the equation is linear, so no guess helps: its coefficients are so large that it needs "
                     "more than " +
                     std::to_string(cut_limit) + " modes below the cut"};
}

/// Finds a solution and proves it, in the basis of the options. It adds modes until values have the width
/// that is aimed at, or until more stop paying.
template <IntervalScalar I>
Result<ProvedSolution<I>> solve_and_prove(const Problem<I>& problem, const Guess& guess,
                                          const SolveOptions& options) {
  constexpr int attempts = 4;
  auto [model, tolerance, slow, omega, converged] = Solver<I>(problem, guess, options);
  if (!converged) return no_convergence(model, converted<double>(omega));
  std::optional<Result<ProvedSolution<I>>> best;
  bool at_limit = false;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    report(options, "proving", highest_of(omega));
    Result<ProvedSolution<I>> u =
        prove_solution(problem, omega, Jacobian(model, converted<double>(omega)).tuning());
    const bool better = !best || !*best || (u && 2 * u->sup_error().upper() < (*best)->sup_error().upper());
    if (!better) break;
    best.emplace(std::move(u));
    if (*best ? 2.2 * (*best)->sup_error().upper() <= tolerance : !causes::too_few_modes.explains(*best))
      break;
    const Mode highest = highest_of(omega), more = more_modes(model, converted<double>(omega), 0,
                                                              I::digits + 4, *best ? slow : 2 * slow + 1);
    at_limit = options.modes > 0 ? 2 * options.modes > most_modes(model.dimension(), has_polynomials(omega))
                                 : more == highest;
    if (options.modes > 0 || more == highest || !solve_on(model, omega, more)) break;
  }
  if (!at_limit || !causes::too_few_modes.explains(*best)) return *best;
  Failure failure = best->failure();
  failure.advice = "the modes are at their limit, or more would not help";
  if (!has_polynomials(omega) && model.admits_polynomials())
    failure.advice += "; try polynomials for the basis";
  return failure;
}

}  // namespace plumb::detail

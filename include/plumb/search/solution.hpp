// The public calls for one solution. Each hands the library's own proposals to a check in proof/.
#pragma once

#include <plumb/proof/sobolev.hpp>
#include <plumb/proof/steps.hpp>
#include <plumb/search/eigenvalues.hpp>

namespace plumb {

/// Binds an equation, ω, σ and a class, and yields the steps of the proof for just those. The class is by
/// default the smallest that holds ω and that the equation preserves.
template <IntervalScalar I>
class Steps : public detail::BoundSteps<I> {
 public:
  template <Equation E>
  Steps(const E& equation, const Series<I>& omega, const ProofOptions& options = {})
      : detail::BoundSteps<I>(detail::Candidate<I>::of(equation, omega, options), options,
                              detail::own_proposers<I>()) {}
};

/// g with ‖L_{ω+v} − L_ω‖ ≤ g(‖v‖_H). For λu + |u|³ it is 2γt(‖ω‖_4 + C_4 t), as in (3.5).
template <Equation E>
LipschitzBound<typename E::Scalar> lipschitz_bound(const E& equation, const Series<typename E::Scalar>& omega,
                                                   const ProofOptions& options = {}) {
  return detail::guarded_lipschitz(detail::Candidate<typename E::Scalar>::of(equation, omega, options),
                                   detail::propose_eigenvalues<Interval>);
}

/// The eigenvalues, K and the Morse index at ω, in `options.symmetry`, by default the whole space. That may
/// be any class that the weight σ + ∂f/∂u(x, ω) preserves; Theorem 3.1 needs one that holds ω and that f
/// preserves.
template <Equation E>
Result<Linearisation<typename E::Scalar>> linearise(const E& equation,
                                                    const Series<typename E::Scalar>& omega,
                                                    const ProofOptions& options = {}) {
  const auto candidate = detail::Candidate<typename E::Scalar>::of(equation, omega, options);
  const Symmetry symmetry = options.symmetry.value_or(whole_space);
  return detail::stated(
      detail::linearise(candidate, symmetry, options, 0, {detail::propose_eigenvalues<typename E::Scalar>}),
      candidate, symmetry);
}

/// K with ‖v‖_H ≤ K ‖L_ω v‖_{H⁻¹}, (3.2), for Theorem 3.1: for all v in `options.symmetry`, by default the
/// whole space. It refuses a class that does not hold ω or that the equation does not preserve.
template <Equation E>
Result<typename E::Scalar> inverse_bound(const E& equation, const Series<typename E::Scalar>& omega,
                                         const ProofOptions& options = {}) {
  const auto candidate = detail::Candidate<typename E::Scalar>::of(equation, omega, options);
  const Symmetry symmetry =
      detail::working_class(candidate.equation, omega, options.symmetry.value_or(whole_space));
  const Result<Linearisation<typename E::Scalar>> found = detail::linearise(
      candidate, symmetry, options, 1e-10, {detail::propose_eigenvalues<typename E::Scalar>});
  if (!found) return found.failure();
  return found->K;
}

/// Proves that a solution lies near `omega`, in `options.symmetry`: by default the smallest class that holds
/// ω and that the equation preserves. Then it tries for nondegeneracy and the Morse index in the whole space.
template <Equation E>
Result<Solution<typename E::Scalar>> prove_solution(const E& equation,
                                                    const Series<typename E::Scalar>& omega,
                                                    const ProofOptions& options = {}) {
  return Steps(equation, omega, options).solution();
}

/// For λ < λ1, `prove_solution` and Corollary 3.1: the solution is not 0, and so is positive by the maximum
/// principle.
template <IntervalScalar I>
Result<Solution<I>> prove_positive_solution(const PowerEquation<I>& equation, const Series<I>& omega,
                                            const ProofOptions& options = {}) {
  return detail::check_positive_solution(equation, omega, options, detail::own_proposers<I>());
}

/// The best constant of the embedding of H¹₀ into L^q, for q ≥ 3. `omega` approximates the positive solution
/// of −Δu = u^(q−1).
template <IntervalScalar I>
Result<SobolevConstant<I>> sobolev_constant(detail::Whole q, const Rectangle<I>& domain,
                                            const Series<I>& omega) {
  return detail::check_sobolev_constant<I>(q, domain, omega, detail::own_proposers<I>());
}

}  // namespace plumb

// The eigenvalues of the linearisation of a polynomial equation, and the bound K of its inverse.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/proof/candidate.hpp>
#include <plumb/spectrum/eigenvalues.hpp>

namespace plumb {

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

}  // namespace plumb

#pragma pop_macro("I")

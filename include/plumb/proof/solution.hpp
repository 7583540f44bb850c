// One solution of a polynomial equation on a rectangle, by the paper's method.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/proof/inverse.hpp>
#include <plumb/proof/steps.hpp>

namespace plumb {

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

}  // namespace plumb

#pragma pop_macro("I")

// The options of the paper's method, its space, and the Lipschitz bound g.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/steps.hpp>
#include <plumb/search/paper/eigenvalue_proposals.hpp>

namespace plumb {

/// g with ‖L_{ω+v} − L_ω‖ ≤ g(‖v‖_H). For λu + |u|³ it is 2γt(‖ω‖_4 + C_4 t), as in (3.5).
template <Equation E>
LipschitzBound<typename E::Scalar> lipschitz_bound(const E& equation, const Series<typename E::Scalar>& omega,
                                                   const ProofOptions& options = {}) {
  return detail::guarded_lipschitz(detail::Candidate<typename E::Scalar>::of(equation, omega, options),
                                   detail::propose_eigenvalues<Interval>);
}

}  // namespace plumb

#pragma pop_macro("I")

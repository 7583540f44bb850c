// Eigenvalue bounds from Gram matrices, for any basis. Derivations: docs/eigenvalues.md.
//
// The problem is ⟨u,v⟩ = κ N(u,v) for all v, with a positive definite symmetric form N that is compact in the
// inner product. Its eigenvalues are 0 < κ_1 ≤ κ_2 ≤ …, and T is the operator with ⟨Tu,v⟩ = N(u,v). For trial
// functions v_1 … v_m:   A0 = ⟨v_i,v_j⟩,   A1 = N(v_i,v_j),   A2 = ⟨Tv_i,Tv_j⟩.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/matrix/pencil.hpp>

#include <vector>

namespace plumb {

/// Encloses the Ritz values Λ_1 ≤ … ≤ Λ_m. Their upper ends are upper bounds: κ_k ≤ Λ_k.
template <IntervalScalar I>
Result<std::vector<I>> rayleigh_ritz(const Matrix<I>& a0, const Matrix<I>& a1) {
  return pencil_eigenvalues(a0, a1);
}

/// Given ρ ≤ κ_{n+1} for some n ≥ m, which the caller must have proved, lower bounds of κ_{n+1−m} … κ_n, in
/// that order, as points. It checks that every Ritz value is below ρ. `a2` may exceed A2 by a positive
/// semidefinite matrix.
template <IntervalScalar I>
Result<std::vector<I>> lehmann_goerisch(const Matrix<I>& a0, const Matrix<I>& a1, const Matrix<I>& a2,
                                        const std::type_identity_t<I>& rho) {
  const Eigen::Index m = a0.rows();
  detail::require(a0.cols() == m && a1.rows() == m && a1.cols() == m && a2.rows() == m && a2.cols() == m,
                  "plumb::lehmann_goerisch: the matrices must be square and of one size");
  detail::require(rho > I(0) && detail::is_finite(rho),
                  "plumb::lehmann_goerisch: rho must be positive and finite");
  const I floor = inf(rho);
  Matrix<I> left(m, m), right(m, m);
  for (Eigen::Index k = 0; k < left.size(); ++k) {
    left(k) = a0(k) - floor * a1(k);
    right(k) = a0(k) - I(2) * floor * a1(k) + sqr(floor) * a2(k);
  }
  const Result<std::vector<I>> tau = pencil_eigenvalues(left, right);
  if (!tau) return tau.failure();
  std::vector<I> bounds;
  for (auto t = tau->rbegin(); t != tau->rend(); ++t) {
    if (!(*t < I(0))) {
      return detail::failed("tau < 0, which says that rho is above every Ritz value", *t, I(0),
                            "raise rho or take fewer trial functions");
    }
    bounds.push_back(inf(floor * sup(*t) / (sup(*t) - I(1))));  // ρ − ρ/(1 − τ), which falls as τ rises.
  }
  return bounds;
}

}  // namespace plumb

#pragma pop_macro("I")

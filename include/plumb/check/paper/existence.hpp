// Theorem 3.1 and Corollary 3.1, as checks on numbers. They hold for any basis. Proof: docs/method.md.
#pragma once

#include <plumb/core/cause.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/result.hpp>

#include <cmath>
#include <ostream>
#include <vector>

namespace plumb {

namespace detail {

namespace causes {
/// The defect of ω is too large for Theorem 3.1.
inline constexpr Cause coarse_omega{"raise the modes"};
}  // namespace causes

/// No true δ and no true K are below these.
struct Guard {
  double delta = 0, K = 0;
};

}  // namespace detail

/// g(t) = t (c_0 + c_1 t + c_2 t² + …) with c_j ≥ 0, such that ‖L_{ω+v} − L_ω‖ ≤ g(‖v‖_H).
template <IntervalScalar I>
struct LipschitzBound {
  std::vector<I> coefficients{};
  detail::Guard guard{};  ///< Set where g was found for an equation, an ω and a σ.

  [[nodiscard]] I operator()(const I& t) const {
    I total;
    for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) total = (total + *c) * t;
    return total;
  }
};

/// If δ, K and g are true bounds, there is a solution u with ‖u − ω‖_H ≤ alpha. It is nondegenerate, and no
/// other lies within `uniqueness_radius` of ω. The last two hold in the space, or the class, for which K was
/// a bound.
template <IntervalScalar I>
struct Existence {
  I alpha;
  I uniqueness_radius;
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Existence<I>& existence) {
  return out << "proved: a nondegenerate solution within " << upper_decimal(existence.alpha, 7)
             << " of omega, and no other within " << lower_decimal(existence.uniqueness_radius, 7)
             << "\n  in the class in which K holds, and conditional on the given delta, K and g: they must "
                "be bounds for one\n"
                "  equation, one omega and one norm, in a class that holds omega and that the equation "
                "preserves\n";
}

namespace detail {

/// α/K − G(α), the right side of (3.4), with G(α) = α g(α)/2 ≥ ∫g because g is convex.
template <IntervalScalar I>
I room_at(const I& alpha, const I& K, const LipschitzBound<I>& g) {
  return alpha / K - alpha * g(alpha) / I(2);
}

// Any answer of these three is sound.
// Defined in search/paper/choices.hpp.

/// Near the α at which the right side of (3.4) is greatest.
template <IntervalScalar I>
double propose_widest_alpha(const I& K, const LipschitzBound<I>& g);

/// Just below the r > 0 with K g(r) = 1, and at most 2^300.
template <IntervalScalar I>
double propose_radius(const I& K, const LipschitzBound<I>& g);

/// Rising values just above the least α of (3.4).
template <IntervalScalar I>
std::vector<I> propose_alphas(const I& delta, const I& K, const LipschitzBound<I>& g);

/// Nearly the largest δ that (3.4) allows.
template <IntervalScalar I>
I room(const I& K, const LipschitzBound<I>& g) {
  return room_at(I(propose_widest_alpha(K, g)), K, g);
}

/// Nearly the largest r ≥ α with K g(r) < 1, (3.5). Fails if that is not so even for α.
template <IntervalScalar I>
Result<I> uniqueness_radius(const I& alpha, const I& K, const LipschitzBound<I>& g) {
  for (const I& radius : {max(alpha, I(propose_radius(K, g))), alpha}) {
    if (K * g(radius) < I(1)) return radius;
  }
  return failed("(3.5), K g(alpha) < 1", K * g(alpha), I(1), causes::coarse_omega.advice());
}

}  // namespace detail

/// Theorem 3.1. Given ‖−Δω − f(ω)‖_{H⁻¹} ≤ δ, ‖v‖_H ≤ K ‖L_ω v‖_{H⁻¹} and g, it finds a nearly least α and
/// verifies
///   (3.4) δ ≤ α/K − α g(α)/2   and   (3.5) K g(α) < 1.   Of δ, K and g it uses the upper ends.
/// With a g from `lipschitz_bound`, it fails for a δ or a K that is provably too small for the problem of g.
template <IntervalScalar I>
Result<Existence<I>> prove_existence(const I& delta, const I& K, LipschitzBound<I> g) {
  bool finite = detail::is_finite(delta) && detail::is_finite(K);
  detail::require(sup(delta) >= I(0) && sup(K) > I(0),
                  "plumb::prove_existence: it needs delta >= 0 and K > 0");
  for (I& c : g.coefficients) {
    c = sup(c);
    detail::require(c >= I(0), "plumb::prove_existence: g has a negative coefficient");
    finite = finite && detail::is_finite(c);
  }
  if (!finite) return Failure{.inequality = "that delta, K and g are finite"};
  const I defect = sup(delta), bound = sup(K);
  const char* mismatch =
      "delta, K and g must share one equation, omega, sigma and class, as with plumb::Steps";
  if (defect < I(g.guard.delta))
    return detail::failed("that the defect is at most delta", I(g.guard.delta), defect, mismatch);
  if (bound < I(g.guard.K))
    return detail::failed("that the norm of the inverse is at most K", I(g.guard.K), bound, mismatch);
  for (const I& proposed : detail::propose_alphas(defect, bound, g)) {
    const I alpha = sup(abs(proposed));
    if (!(defect <= detail::room_at(alpha, bound, g))) continue;
    const Result<I> radius = detail::uniqueness_radius(alpha, bound, g);
    if (!radius) return radius.failure();
    return Existence<I>{alpha, *radius};
  }
  return detail::failed("(3.4), delta <= alpha/K - G(alpha), for any alpha", defect, detail::room(bound, g),
                        detail::causes::coarse_omega.advice());
}

/// The same, passing on a failure to find K.
template <IntervalScalar I>
Result<Existence<I>> prove_existence(const I& delta, const Result<I>& K, const LipschitzBound<I>& g) {
  if (!K) return K.failure();
  return prove_existence(delta, *K, g);
}

/// Corollary 3.1: if α < ‖ω‖_H, the solution is not 0. Gives a positive lower bound of ‖u‖_H.
template <IntervalScalar I>
Result<I> prove_nontrivial(const I& alpha, const I& omega_norm) {
  if (alpha < omega_norm) return inf(omega_norm - alpha);
  return detail::failed("Corollary 3.1, alpha < |omega|_H", alpha, omega_norm, "the solution may be 0");
}

}  // namespace plumb

// Constants of the embeddings of H into L^q and of H² ∩ H into L^∞. Derivations: docs/method.md.
#pragma once

#include <plumb/series/norms.hpp>

#include <algorithm>

namespace plumb {

namespace detail {

/// C_q^q = |Ω| Γ(1 + q/2)/(4π)^(q/2), from Schwarz symmetrisation. It grows as √q, as the best constant does.
template <IntervalScalar I>
I symmetrised_constant(const Rectangle<I>& domain, int q) {
  I logarithm = log(domain.area()) + (q % 2 == 1 ? log(I::pi()) / I(2) : I(0));
  for (int k = q; k > 0; k -= 2) logarithm += log(I(k) / I(2));
  return sup(exp(logarithm / I(q)) / sqrt(I(4) * I::pi()));
}

}  // namespace detail

/// An upper bound C_q with ‖u‖_q ≤ C_q ‖u‖_H, for 1 ≤ q ≤ 1000. With ν = ⌊q/2⌋ and q ≥ 2, the paper's is
///   C_q^q = 2^(3 − 2ν − q/2) · [(q/2)(q/2 − 1)…(q/2 − ν + 2)]² / (λ1 + qσ/2),   and C_1 = √|Ω|·C_2.
/// For q > 4 it gives the lesser of that and the constant from symmetrisation.
template <IntervalScalar I>
I embedding_constant(const Space<I>& space, detail::Whole exponent) {
  const int q = exponent;
  detail::require(q >= 1 && q <= 1000, "plumb::embedding_constant: q must be between 1 and 1000");
  if (q == 1) return sup(sqrt(space.domain().area()) * embedding_constant(space, 2));
  const int nu = q / 2;
  const I half = I(q) / I(2), shifted = space.domain().lambda1() + half * space.sigma();
  if (q == 2) return sup(I(1) / sqrt(shifted));
  I logarithm = (I(3 - 2 * nu) - half) * log(I(2)) - log(shifted);
  for (int k = 0; k <= nu - 2; ++k) logarithm += I(2) * log(half - I(k));
  const I paper = sup(exp(logarithm / I(q)));
  return q <= 4 ? paper : min(paper, detail::symmetrised_constant(space.domain(), q));
}

/// An upper bound C with ‖v‖_∞ ≤ C ‖Δv‖ for all v in H² ∩ H of a class: C² = (4/|Ω|) Σ μ_ij⁻².
template <IntervalScalar I>
I sup_embedding_constant(const Rectangle<I>& domain, Symmetry symmetry = whole_space) {
  const auto modes = [](const I& side, const I& other) {
    return static_cast<int>(32 * std::clamp((side / other).upper(), 1.0, 64.0));
  };
  const detail::Axes box = detail::sine_shape(symmetry, modes(domain.width(), domain.height()),
                                              modes(domain.height(), domain.width()));
  return sup(detail::symbol_of(Space<I>(domain, 0)).sup_embedding(0, box) / sqrt(domain.area()));
}

}  // namespace plumb

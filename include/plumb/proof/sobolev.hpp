// The best constant of a Sobolev embedding on a rectangle.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/sobolev.hpp>
#include <plumb/proof/solution.hpp>

namespace plumb {

/// The best constant of the embedding of H¹₀ into L^q, for q ≥ 3. `omega` approximates the positive solution
/// of −Δu = u^(q−1).
template <IntervalScalar I>
Result<SobolevConstant<I>> sobolev_constant(detail::Whole q, const Rectangle<I>& domain,
                                            const Series<I>& omega) {
  return detail::check_sobolev_constant<I>(q, domain, omega, detail::own_proposers<I>());
}

}  // namespace plumb

#pragma pop_macro("I")

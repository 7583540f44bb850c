// Enclosures, by index, of the lowest eigenvalues of a weighted problem on a rectangle.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/search/paper/eigenvalue_proposals.hpp>

namespace plumb {

/// Encloses κ_1 ≤ … ≤ κ_count of ⟨u,v⟩_H = κ ∫ W u v, by index and with multiplicity. It checks that W > 0.
template <IntervalScalar I>
Result<std::vector<I>> weighted_eigenvalues(const Space<I>& space,
                                            const std::type_identity_t<MixedSeries<I>>& weight,
                                            const EigenOptions& options = {}) {
  return detail::check_eigenvalues<I>(detail::symbol_of(space, options.symmetry), detail::fields_of(weight),
                                      options, detail::propose_eigenvalues<I>);
}

}  // namespace plumb

#pragma pop_macro("I")

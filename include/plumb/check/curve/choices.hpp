// All that the proofs about curves leave to be chosen. Any definition of these functions is sound.
// Defined in search/curve/choices.hpp.
#pragma once

#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/series/field.hpp>

namespace plumb::detail {

/// How often the cells of the patches are halved on each axis, for functions that vary as this one does.
template <class = OnUse>
int halvings_for_patches(const Field<Interval>& first);

/// The patch of each cell, from the values of a function on them. With `by_place`, it matters which values of
/// the variables occur together.
template <class = OnUse>
std::vector<int> patches_of_cells(const std::vector<Interval>& values, bool by_place);

/// How far Inverter::inverse raises its cut.
struct CutChoice {
  double share;
  Index most;
};

/// For the system of a curve.
template <class = OnUse>
CutChoice cut_for_curve();

/// For one class with the parameter fixed. `own` modes served the curve, or 0 if it is followed among
/// numbers.
template <class = OnUse>
CutChoice cut_for_class(Index own);

/// For Moore and Spence's system, and for a join.
template <class = OnUse>
CutChoice cut_for_point();

}  // namespace plumb::detail

// All that the proofs about curves leave to be chosen. Any definition of these functions is sound.
// Defined in search/curve/choices.hpp.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/series/cells.hpp>

namespace plumb::detail {

/// The cells from which patches are made, for functions that vary as this one does.
template <class = OnUse>
Cells cells_for_patches(const Field<Interval>& first);

/// The patch of a cell, on which a function with this range has these values.
template <class = OnUse>
int patch_of_cell(const Interval& values, const Interval& range);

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

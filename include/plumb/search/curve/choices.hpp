// Not trusted: the patches and the cuts of the proofs about curves.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <plumb/check/curve/choices.hpp>
#include <plumb/check/general/inverse_bound.hpp>

namespace plumb::detail {

template <class>
Cells cells_for_patches(const Field<Interval>& first) {
  constexpr std::array cells_on_an_axis{256, 64, 16};  // By dimension.
  Axes axes = first.axes();
  for (Modes& modes : axes) modes.parity = Parity::any;
  Cells cells(axes);
  for (std::size_t a = 0; a < axes.size() && first.size() > 1; ++a) {
    while (cells.count(a) < cells_on_an_axis.at(axes.size() - 1)) cells.halve(a);
  }
  return cells;
}

/// Cells with like values go together.
template <class>
int patch_of_cell(const Interval& values, const Interval& range) {
  constexpr double patches = 16;
  const double height = (to_double(values) - range.lower()) / (width(range) + 1e-300);
  return static_cast<int>(std::clamp(patches * height, 0.0, patches - 1));
}

/// Weak couplings keep K low, and so the steps long.
template <class>
CutChoice cut_for_curve() {
  return {.share = 0.2, .most = cut_limit / 2};
}

/// Close to a special point no cut would do, so it is kept low.
template <class>
CutChoice cut_for_class(Index own) {
  constexpr Index always_allowed = 300;
  return {.share = 0.3, .most = own > 0 ? std::max(always_allowed, 3 * own) : cut_limit / 2};
}

template <class>
CutChoice cut_for_point() {
  return {.share = 0.3, .most = cut_limit};
}

}  // namespace plumb::detail

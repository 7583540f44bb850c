// Ranges on the equal cells of a class of waves, for a series of either basis.
#pragma once

#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/series/basis.hpp>
#include <plumb/series/cells.hpp>

namespace plumb::detail {

/// At least the size of the second derivative along an axis of the unit box.
template <std::same_as<Interval> I>
I curvature_bound(const Field<I>& field, std::size_t axis) {
  if (has_whole_waves(field.axes())) return second_derivative_bound(field, axis);
  return sup(abs(range_of(derivative_of(derivative_of(field, axis), axis))));
}

/// For each equal cell of an axis, the first and the last of the other cells that cover it.
inline std::vector<std::pair<std::size_t, std::size_t>> covers(const Cells& equal, const Cells& other,
                                                               std::size_t axis) {
  std::vector<Interval> extents;
  extents.reserve(static_cast<std::size_t>(other.count(axis)));
  for (int k = 0; k < other.count(axis); ++k) extents.push_back(other.extent(other.after(0, axis, k), axis));
  std::vector<std::pair<std::size_t, std::size_t>> result;
  std::size_t first = 0, last = 0;
  for (int k = 0; k < equal.count(axis); ++k) {
    const Interval extent = equal.extent(equal.after(0, axis, k), axis);
    while (extents[first] < extent) ++first;
    while (last + 1 < extents.size() && !(extents[last + 1] > extent)) ++last;
    result.emplace_back(first, last);
  }
  return result;
}

/// As cell_ranges. A polynomial is enclosed on its own cells, and each equal cell takes the hull of those
/// that may meet it.
template <std::same_as<Interval> I>
std::vector<I> equal_cell_ranges(const Field<I>& field, const Cells& cells) {
  if (!is_polynomial(field.axes())) return cell_ranges(field, cells);
  Cells own(field.axes());
  for (std::size_t a = 0; a < cells.dimension(); ++a)
    while (own.count(a) < cells.count(a)) own.halve(a);
  std::vector<I> ranges = cell_ranges(field, own);
  for (std::size_t a = 0; a < cells.dimension(); ++a) {
    const std::vector<I> before = ranges;
    const auto cover = covers(cells, own, a);
    for (const std::size_t row : cells.rows(a)) {
      for (std::size_t k = 0; k < cover.size(); ++k) {
        const auto cell = [&](std::size_t steps) { return row + steps * cells.stride(a); };
        I& range = ranges[cell(k)] = before[cell(cover[k].first)];
        for (std::size_t n = cover[k].first; n <= cover[k].second; ++n) range = hull(range, before[cell(n)]);
      }
    }
  }
  return ranges;
}

}  // namespace plumb::detail

// Not trusted: the patches and the cuts of the proofs about curves.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <plumb/check/curve/choices.hpp>
#include <plumb/check/general/inverse_bound.hpp>
#include <plumb/search/general/property_proposals.hpp>
#include <plumb/search/general/proposals.hpp>

namespace plumb::detail {

template <class>
int halvings_for_patches(const Field<Interval>& first) {
  constexpr std::array by_dimension{7, 5, 3};  // To 256, 64² or 16³ cells.
  return first.size() > 1 ? by_dimension.at(first.axes().size() - 1) : 0;
}

/// Cells with like values go together, or else neighbours.
template <class>
std::vector<int> patches_of_cells(const std::vector<Interval>& values, bool by_place) {
  constexpr double heights = 16;
  constexpr std::size_t places = 32;
  Interval range = values.at(0);
  for (const Interval& value : values) range = hull(range, value);
  std::vector<int> patches;
  for (const Interval& value : values) {
    const double height = (to_double(value) - range.lower()) / (width(range) + 1e-300);
    patches.push_back(by_place ? static_cast<int>(patches.size() * places / values.size())
                               : static_cast<int>(std::clamp(heights * height, 0.0, heights - 1)));
  }
  return patches;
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

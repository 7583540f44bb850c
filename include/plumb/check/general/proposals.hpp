// All that the checks of the general engine ask of the search. What it chooses is verified, and what it is
// told it cannot change, so any definition of these functions is sound.
//
// Defined in search/general/proposals.hpp.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include <plumb/check/general/setting.hpp>
#include <plumb/check/general/smoothness.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/core/result.hpp>

namespace plumb::detail {

using Rules = std::optional<std::vector<GaussRule>>;  ///< One for each axis, or nothing past the limits.

/// Rules that bring each result near its target, and each wave of `axes` within `accuracy` of a polynomial.
template <class = OnUse>
Rules rules_for(const Smoothness& smoothness, const std::vector<double>& targets, const Axes& axes,
                double accuracy, int digits = Interval::digits);

/// The highest waves in which to expand the residual of a polynomial with these modes.
template <class = OnUse>
Mode residual_modes(const Axes& polynomial);

/// Whether the residual of series with these modes has a grid within the limits. It takes no memory.
template <class = OnUse>
bool has_grid(const Model& model, const Shapes& shapes, int digits);

/// Rules for the residual. `steps` and `smoothness` are those of Model::values.
template <class = OnUse>
Rules residual_rules(const Setting& setting, const Arguments& arguments, const std::vector<Variation>& steps,
                     const Smoothness& smoothness, int digits);

/// The relative error to allow the quadrature of the partials at first.
template <class = OnUse>
double first_accuracy(const Arguments& arguments, const Smoothness& smoothness);

/// A value of μ past which partials of these sizes are well below 1 in norm.
template <class = OnUse>
double first_cut(const Setting& setting, const Symbols& symbols, const std::vector<Interval>& sizes);

/// What the bounds came to at a cut. The inverse is bounded if defect < 1 and couplings < room.
struct CutTrial {
  Index modes;
  Interval norm, defect, couplings, room;
  bool proved;
};

struct CutSearch {
  std::size_t dimension;
  double cut, accuracy;  ///< To start from.
  Index most;            ///< The modes that a cut may have.
  bool rough;            ///< Whether a power is taken of an argument that reaches 0.
};

/// Tries cuts and accuracies until one proves. Otherwise it tells why none did. A trial past the limits gives
/// nothing.
template <class = OnUse>
Failure search_cut(const CutSearch& search,
                   const std::function<std::optional<CutTrial>(double, double)>& trial);

using Radii = std::vector<Interval>;  ///< One for each variable.

/// Tries radii from `least` on, until they are a little above the errors that `trial` gives for them.
template <class = OnUse>
void search_narrow_radii(const Model& model, const Radii& least,
                         const std::function<std::optional<Radii>(const Radii&)>& trial);

/// Tries radii from `least` on. The last that `trial` accepts are the widest.
template <class = OnUse>
void search_wide_radii(const Setting& setting, const Radii& least,
                       const std::function<bool(const Radii&)>& trial);

}  // namespace plumb::detail

// The matrices of the partials, and of their squares, between finitely many waves.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <vector>

#include <plumb/check/general/proposals.hpp>
#include <plumb/formula/on_grid.hpp>

namespace plumb::detail {

/// The sums of a function W against waves, from which follow those against products of two.
template <std::same_as<Interval> I>
struct Moments {
  Field<I> sums;
  I size;   ///< At least sup|W|.
  I error;  ///< At least the norm of their wave_matrix less that of the integrals of W e_k e_l, for modes up
            ///< to half the sums'.
};

/// On a line, W is within δ of a polynomial, and a product vv′ of two series up to highest/2 within w‖v‖‖v′‖,
/// with w = (highest + 2)·wave_error. The rule integrates their product exactly, which leaves 2δ(1 + w) +
/// 2(size + δ)w. The other axes' rules multiply that by at most 1 + 2w each.
inline Interval quadrature_error(const Smoothness& smoothness, std::size_t result, const Interval& size,
                                 const std::vector<GaussRule>& rules, const Axes& axes) {
  Interval sum, factor(1);
  for (std::size_t a = 0; a < rules.size(); ++a) {
    const Interval distance = smoothness.distance(result, a, rules[a].count);
    const Interval w = (axes[a].highest + 2) * wave_error(axes[a].highest, rules[a].count);
    sum += 2 * distance * (1 + w) + 2 * (size + distance) * w;
    factor *= 1 + 2 * w;
  }
  return sup(sum * factor);
}

/// The waves of a variable's derivative, from those of its function.
inline Axes waves_of(Axes axes, const Variable& variable) {
  if (variable.order % 2 == 1) axes[variable.axis] = derivative_of(axes[variable.axis]);
  return axes;
}

/// The moments of each partial and then of each square, enough for the waves up to these numbers. Nothing if
/// the grid would be too large, or a value on it may be undefined. `steps` and `smoothness` are those of
/// Model::squares.
template <std::same_as<Interval> I>
std::optional<std::vector<Moments<I>>> partial_moments(const Setting& setting, const Arguments& arguments,
                                                       const std::vector<Variation>& steps,
                                                       const Smoothness& smoothness, const Mode& highest,
                                                       double accuracy) {
  const Model& model = setting.model();
  Axes cosines;
  for (std::size_t a = 0; a < model.dimension(); ++a)
    cosines.push_back(
        {Wave::cosine, setting.symmetric(a) ? Parity::even : Parity::any, 2 * std::max(highest[a], 1)});
  std::vector<I> sizes;
  std::vector<double> targets;
  for (const int step : model.squares().results) {
    sizes.push_back(sup(abs(steps[static_cast<std::size_t>(step)].range)));
    targets.push_back(accuracy * sizes.back().upper() + 1e-100);
  }
  const auto rules = rules_for(smoothness, targets, cosines, 1e-14);
  if (!rules) return std::nullopt;
  const GaussGrid<I> grid = setting.grid<I>(*rules);
  std::vector<Matrix<I>> values;
  try {
    values = on_grid<I>(model.squares(), grid, arguments.sides, arguments.fields);
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
  std::vector<Moments<I>> result;
  for (std::size_t r = 0; r < values.size(); ++r) {
    Axes axes = cosines;
    if (r < model.partials().size()) {
      const Partial& partial = model.partials()[r];
      const Axes column = waves_of(setting.symbol(partial.column).waves(), model.variable_of(partial));
      axes = up_to(product_of(setting.symbol(partial.row).waves(), column), highest_of({cosines}));
    }
    result.push_back({grid.moments(values[r], axes), sizes[r],
                      quadrature_error(smoothness, r, sizes[r], *rules, cosines)});
  }
  return result;
}

}  // namespace plumb::detail

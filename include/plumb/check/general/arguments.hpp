// The functions that a formula is applied to, and the ranges that it then has.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/variation.hpp>
#include <plumb/series/cells.hpp>

namespace plumb::detail {

/// A part of the box: the values of the variables on it, how far they may change, and its share of the
/// volume.
struct Patch {
  std::vector<Variation> variables;
  Interval share = 1;
};

/// Functions on a box, as the variables of a tape: first the coordinates, and then the fields.
struct Arguments {
  std::vector<Interval> sides;
  std::vector<Field<Interval>> fields;
  std::vector<Interval> ranges;  ///< Of the fields.
  /// Boxes that tile the box, if there are any. They tell which values of the variables occur together.
  std::vector<Patch> tiles{};

  /// The ranges on the whole box, with no change.
  template <class = OnUse>
  [[nodiscard]] std::vector<Variation> variations() const {
    std::vector<Variation> result;
    for (const Interval& side : sides) result.push_back({hull(Interval(0), side), Interval(0)});
    for (const Interval& range : ranges) result.push_back({range, Interval(0)});
    return result;
  }

  /// The tiles, or else the whole box.
  template <class = OnUse>
  [[nodiscard]] std::vector<Patch> patches() const {
    return tiles.empty() ? std::vector{Patch{variations()}} : tiles;
  }
};

/// How often the ranges on each of so many patches are halved. Any number is sound.
inline int slicing_depth(std::size_t patches) { return patches == 1 ? 6 : 1; }

/// The range of each step of a tape over the box, or nothing if one may be undefined.
template <class = OnUse>
std::optional<std::vector<Variation>> steps_of(const Tape& tape, const Arguments& arguments) {
  const std::vector<Patch> patches = arguments.patches();
  std::optional<std::vector<Variation>> all;
  for (const Patch& patch : patches) {
    const auto steps = variations(tape, patch.variables, slicing_depth(patches.size()));
    if (!steps) return std::nullopt;
    if (!all) all = steps;
    for (std::size_t i = 0; i < steps->size(); ++i)
      (*all)[i].range = hull((*all)[i].range, (*steps)[i].range);
  }
  return all;
}

/// Tiles for fields of one basis. Each takes its ranges from the finer cells that it is made of.
template <std::same_as<Interval> I>
std::vector<Patch> tiles_of(const Arguments& arguments) {
  constexpr std::array tiles_by_dimension{32, 8, 4},
      cells_by_dimension{32, 8, 4};  // On an axis, and of a tile.
  const std::size_t d = arguments.sides.size();
  const auto without_symmetry = [](Axes axes) {
    for (Modes& modes : axes) modes.parity = Parity::any;
    return axes;
  };
  Cells coarse(without_symmetry(std::ranges::max_element(arguments.fields, {}, &Field<I>::size)->axes()));
  Cells fine = coarse;
  for (std::size_t a = 0; a < d; ++a) {
    while (coarse.count(a) < tiles_by_dimension[d - 1]) coarse.halve(a);
    while (fine.count(a) < coarse.count(a) * cells_by_dimension[d - 1]) fine.halve(a);
  }
  std::vector<Patch> tiles;
  for (std::size_t t = 0; t < coarse.size(); ++t) {
    Patch& tile = tiles.emplace_back(Patch{{}, coarse.share(t)});
    for (std::size_t a = 0; a < d; ++a)
      tile.variables.push_back({coarse.extent(t, a) * arguments.sides[a], I(0)});
  }
  for (const Field<I>& field : arguments.fields) {
    const std::size_t v = tiles[0].variables.size();
    const std::vector<I> ranges = cell_ranges(on_modes(field, without_symmetry(field.axes())), fine);
    for (std::size_t c = 0; c < fine.size(); ++c) {
      std::size_t t = 0;
      for (std::size_t a = 0; a < d; ++a)
        t = coarse.after(t, a, fine.index(c, a) / cells_by_dimension[d - 1]);
      std::vector<Variation>& variables = tiles[t].variables;
      const I range = intersect(ranges[c], arguments.ranges[v - d]);
      if (variables.size() == v) variables.push_back({range, I(0)});
      variables[v].range = hull(variables[v].range, range);
    }
  }
  return tiles;
}

}  // namespace plumb::detail

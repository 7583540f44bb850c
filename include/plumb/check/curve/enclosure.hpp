// What a node, a special point and a join share: Theorem 3.1 for one approximate solution of a model.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <plumb/check/curve/choices.hpp>
#include <plumb/check/general/proved_solution.hpp>
#include <plumb/series/cells.hpp>

namespace plumb::detail {

/// Fields in a setting.
struct View {
  std::shared_ptr<const Setting> setting;
  Arguments point;
};

/// `like`, if given, has the same model and norm. It lends its setting, which refuses fields of another
/// class.
template <IntervalScalar I>
View view_of(const std::shared_ptr<const Model>& model, const std::vector<Field<I>>& fields,
             const Tuning& tuning, const View* like = nullptr) {
  auto setting =
      like != nullptr ? like->setting : std::make_shared<const Setting>(model, waves_of(fields), tuning);
  return {setting, setting->arguments(fields)};
}

/// The entries at these places.
inline std::vector<Interval> picked(const std::vector<Interval>& list,
                                    const std::vector<std::size_t>& places) {
  std::vector<Interval> result;
  result.reserve(places.size());
  for (const std::size_t place : places) result.push_back(list.at(place));
  return result;
}

/// Patches that hold all functions on the way between two points, with half of that way for their changes.
template <std::same_as<Interval> I>
std::vector<Patch> patches_between(const Arguments& from, const Arguments& to) {
  const std::size_t d = from.sides.size();
  const auto without_symmetry = [](Axes axes) {
    for (Modes& modes : axes) modes.parity = Parity::any;
    return axes;
  };
  // The cells must be those of the basis, and a number has none.
  const auto function = std::ranges::find_if_not(from.fields, is_constant, &Field<I>::axes);
  const auto first =
      static_cast<std::size_t>(function == from.fields.end() ? 0 : function - from.fields.begin());
  Cells cells(without_symmetry(from.fields[first].axes()));
  for (int k = halvings_for_patches(from.fields[first]); k > 0; --k) {
    for (std::size_t a = 0; a < d; ++a) cells.halve(a);
  }
  const auto on_cells = [&](const Field<I>& f) {
    return is_constant(f.axes()) ? std::vector<I>(cells.size(), f[0])
                                 : cell_ranges(on_modes(f, without_symmetry(f.axes())), cells);
  };
  std::vector<std::vector<I>> starts, ways;
  for (std::size_t j = 0; j < from.fields.size(); ++j) {
    starts.push_back(on_cells(from.fields[j]));
    ways.push_back(on_cells(combined(to.fields[j], I(-1), from.fields[j])));
  }
  const std::vector<int> numbers = patches_of_cells(starts[first], d == 1 && !from.tiles.empty());
  std::map<int, Patch> patches;
  std::vector<Variation> here = from.variations();
  for (std::size_t c = 0; c < cells.size(); ++c) {
    for (std::size_t a = 0; a < d; ++a) here[a].range = cells.extent(c, a) * from.sides[a];
    for (std::size_t j = 0; j < ways.size(); ++j)
      here[d + j] = {intersect(starts[j][c] + hull(I(0), ways[j][c]), hull(from.ranges[j], to.ranges[j])),
                     sup(abs(ways[j][c])) / 2};
    Patch& patch = patches.try_emplace(numbers.at(c), Patch{here, 0}).first->second;
    for (std::size_t v = 0; v < here.size(); ++v)
      patch.variables[v] = {hull(patch.variables[v].range, here[v].range),
                            max(patch.variables[v].change, here[v].change)};
    patch.share += cells.share(c);
  }
  std::vector<Patch> result;
  result.reserve(patches.size());
  for (const auto& [number, patch] : patches) result.push_back(patch);
  return result;
}

/// What Theorem 3.1 needs of one approximate solution.
struct Centre {
  Residual residual;
  Inverse inverse;
};

/// `inverter` belongs to the same fields, and K is taken on `symbols`.
template <IntervalScalar I>
Result<Centre> centre_of(const View& view, const std::vector<Field<I>>& fields, Inverter<Narrow<I>>& inverter,
                         const Symbols& symbols, const CutChoice& cut) {
  const Result<Residual> residual = residual_of(*view.setting, fields, view.point);
  if (!residual) return residual.failure();
  const Result<Inverse> inverse = inverter.inverse(symbols, false, cut.share, cut.most);
  if (!inverse) return inverse.failure();
  return Centre{*residual, *inverse};
}

}  // namespace plumb::detail

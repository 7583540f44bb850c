// Shows that a set of cells is too thin to hold a nodal domain. Derivation: docs/signs.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/series/cells.hpp>

namespace plumb::detail {

/// A weight V ≤ bound on each cell of a set, and nothing on the other cells.
using CellWeights = std::vector<std::optional<double>>;

/// Cells of the set that follow each other along an axis, and at which ends v vanishes.
struct Run {
  std::size_t axis, first;
  int count;
  bool held_before, held_after;
  double price = 1;

  /// v(t)² ≤ G(t)∫v′² on the run, for a concave G. This is G at the middle of a cell, which is at least its
  /// mean there, with cells of length 1. One end must be held.
  template <Number T>
  [[nodiscard]] T green(int k) const {
    const T before(k + 0.5), after(count - k - 0.5);
    if (held_before && held_after) return before * after / T(count);
    return held_before ? before : after;
  }
};

/// All runs with an end that is held.
template <class = OnUse>
std::vector<Run> runs_of(const Cells& cells, const CellWeights& weights) {
  std::vector<Run> runs;
  for (std::size_t a = 0; a < cells.dimension(); ++a) {
    for (const std::size_t row : cells.rows(a)) {
      for (int from = 0, to = 0; from < cells.count(a); from = ++to) {
        while (to < cells.count(a) && weights[cells.after(row, a, to)]) ++to;
        const Run run{a, cells.after(row, a, from), to - from, from > 0 || cells.vanishes(a, 0),
                      to < cells.count(a) || cells.vanishes(a, 1)};
        if (run.count > 0 && (run.held_before || run.held_after)) runs.push_back(run);
      }
    }
  }
  return runs;
}

/// The least eigenvalue of −Δ on the region.
inline Interval least_eigenvalue(const Cells& cells, const std::vector<Interval>& sides) {
  Interval sum;
  for (std::size_t a = 0; a < sides.size(); ++a) {
    const int held = (cells.vanishes(a, 0) ? 1 : 0) + (cells.vanishes(a, 1) ? 1 : 0);
    sum += sqr(Interval::pi() * held * cells.parts(a) / (2 * cells.count(a) * sides[a]));
  }
  return sum;
}

/// Gives each cell to the run through it that looks cheapest, if there is one. Any choice is sound.
template <class = OnUse>
std::vector<const Run*> owners(const Cells& cells, const std::vector<Interval>& sides,
                               const std::vector<Run>& runs) {
  std::vector<const Run*> owner(cells.size());
  std::vector<double> best(cells.size(), std::numeric_limits<double>::infinity());
  for (const Run& run : runs) {
    const double length = sides[run.axis].upper() / cells.parts(run.axis);
    for (int k = 0; k < run.count; ++k) {
      const std::size_t cell = cells.after(run.first, run.axis, k);
      const double cost = run.price * length * length * run.green<double>(k);
      if (!(cost < best[cell])) continue;
      best[cell] = cost;
      owner[cell] = &run;
    }
  }
  return owner;
}

/// The runs whose load ∫VG, over the cells that they own, is not seen to be below 1.
template <class = OnUse>
std::vector<std::size_t> overloaded(const Cells& cells, const std::vector<Interval>& sides,
                                    const CellWeights& weights, const std::vector<Run>& runs,
                                    const std::vector<const Run*>& owner) {
  std::vector<std::size_t> heavy;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    const Run& run = runs[r];
    Interval load;
    for (int k = 0; k < run.count; ++k) {
      const std::size_t cell = cells.after(run.first, run.axis, k);
      if (owner[cell] == &run) load += Interval(std::max(*weights[cell], 0.0)) * run.green<Interval>(k);
    }
    if (!(load * sqr(sides[run.axis] / cells.parts(run.axis)) < Interval(1))) heavy.push_back(r);
  }
  return heavy;
}

/// True only if ∫|∇v|² > ∫Vv² on the region, for every v ≠ 0 that vanishes outside the set and on the walls
/// on which the class does. Either V is below the least eigenvalue, or each cell with V > 0 has an owner, and
/// no run is overloaded. One that is becomes dearer, and the cells are given out again.
template <class = OnUse>
bool is_thin(const Cells& cells, const std::vector<Interval>& sides, const CellWeights& weights) {
  constexpr int rounds = 6, rise_in_price = 4;
  const std::optional<double> greatest = std::ranges::max(weights);
  if (!greatest || Interval(*greatest) < least_eigenvalue(cells, sides)) return true;
  std::vector<Run> runs = runs_of(cells, weights);
  if (runs.empty()) return false;  // v may be a constant.
  for (int round = 0; round < rounds; ++round) {
    const std::vector<const Run*> owner = owners(cells, sides, runs);
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      if (weights[cell] > 0.0 && owner[cell] == nullptr) return false;
    }
    const std::vector<std::size_t> heavy = overloaded(cells, sides, weights, runs, owner);
    if (heavy.empty()) return true;
    for (const std::size_t r : heavy) runs[r].price *= rise_in_price;
  }
  return false;
}

}  // namespace plumb::detail

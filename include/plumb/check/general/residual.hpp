// The residual of an approximate solution of a model. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/check/general/setting.hpp>
#include <plumb/check/general/smoothness.hpp>
#include <plumb/formula/on_grid.hpp>
#include <plumb/interval/result.hpp>
#include <plumb/series/expansion.hpp>

namespace plumb::detail {

/// The residual r, as h + Az. The part z holds the modes beyond those of the approximate solution, and is
/// known to be small in weaker norms.
struct Residual {
  struct Row {
    Interval head;      ///< At least the dual norm of h.
    Interval tail;      ///< At least ‖z‖.
    Interval mean;      ///< At least ‖z‖₂.
    Interval sup_norm;  ///< At least ‖A⁻¹r‖_∞.
  };
  std::vector<Row> rows;

  /// Adds to h a function of a level with this ‖·‖₂.
  void add(const Setting& setting, std::size_t row, int level, const Interval& size) {
    rows[row].head += setting.symbol(row).dual_embedding(level, setting.symbol(row).least()) * size;
    rows[row].sup_norm += setting.sup_embedding(row, level) * size;
  }
};

/// An expansion whose head is off by at most `error` in ‖·‖₂.
template <IntervalScalar I>
struct Expanded {
  Field<I> head;
  Interval error, tail;
};

/// At least the root of the grid's mean of the squares.
template <IntervalScalar I>
Interval grid_norm(const GaussGrid<I>& grid, Matrix<I> values) {
  // Scaling keeps the squares of tiny values within the range of doubles.
  double largest = 1e-290;
  for (Index k = 0; k < values.size(); ++k)
    largest = std::max({largest, -values(k).lower(), values(k).upper()});
  if (!(largest < 1e290)) return {0.0, std::numeric_limits<double>::infinity()};
  scale_array(values.data(), values.data(), I(1) / I(largest), values.size());
  power_array(values.data(), values.data(), 2, values.size());
  return sup(largest * root(convert<Interval>(grid.mean(values))));
}

/// Expands the function g with these values on the grid, which on each line is within `distances` of a
/// polynomial. With p a series near it, the interpolant of d = g − p is within 2ΣE of d in ‖·‖₂, and has the
/// norm of d on the grid. Its coefficients are the grid's sums, but for the distance of each wave from its
/// own interpolant.
template <IntervalScalar I>
Expanded<I> expanded(const GaussGrid<I>& grid, Matrix<I> values, const Axes& axes,
                     const Interval& distances) {
  Field<I> near = grid.series(values, axes);
  for (Index k = 0; k < near.size(); ++k) near[k] = mid(near[k]);
  subtract_arrays(values.data(), values.data(), grid.values(near).data(), values.size());
  Matrix<I> centres(values.rows(), values.cols());
  for (Index k = 0; k < values.size(); ++k) {
    if constexpr (Wide<I>) {
      centres(k) = mid(values(k));
    } else {
      centres(k) = is_finite(values(k)) ? I(to_double(values(k))) : I(0);
    }
  }
  subtract_arrays(values.data(), values.data(), centres.data(), values.size());

  Interval waves;
  for (std::size_t a = 0; a < axes.size(); ++a) waves += wave_error(axes[a].highest, grid.rules()[a].count);
  const Interval unseen = 2 * (distances + absolute_sum(near) * waves) + grid_norm(grid, std::move(values));
  const Interval seen = grid_norm(grid, centres);
  const Interval blur = 2 * waves * sqrt(Interval(8 * near.size())) * seen;
  return {added(near, grid.series(centres, axes)), unseen + blur, unseen + seen};
}

/// The error that the residual of a row may have without showing: a small part of what its last modes hold.
template <IntervalScalar I>
double tolerable_error(const Symbol& symbol, const Field<Interval>& u, int level) {
  double all = 0, edge = 0;
  for (Index k = 0; k < u.size(); ++k) {
    const Mode mode = u.mode(k);
    const double mu = symbol.mu(mode).upper(), size = std::abs(to_double(u[k]));
    const double term = size * (symbol.m(mu).upper() / (level == 0 ? 1 : mu + symbol.least().upper() + 1));
    all = std::max(all, term);
    for (std::size_t a = 0; a < u.axes().size(); ++a) {
      const Modes& modes = u.axes()[a];
      if (modes.size() > 1 && 10 * mode[a] >= 9 * modes[modes.size() - 1]) edge = std::max(edge, term);
    }
  }
  return std::max({std::ldexp(all, std::max(-I::digits, -900)), 1e-4 * edge, 1e-280});
}

/// `arguments` are those of `fields`, whose modes are the head. An anchored row has no residual.
template <IntervalScalar I>
Result<Residual> residual_of(const Setting& setting, const std::vector<Field<I>>& fields,
                             const Arguments& arguments) {
  const Model& model = setting.model();
  const auto steps = variations(model.values(), arguments.variations(), 6);
  if (!steps) return undefined_near_solution();
  const Smoothness smoothness(model.values(), arguments, *steps);
  std::vector<double> targets;
  for (const Part& part : model.parts()) {
    const int step = model.values().results[targets.size()];
    const double size = abs((*steps)[static_cast<std::size_t>(step)].range).upper();
    targets.push_back(
        std::max(tolerable_error<I>(setting.symbol(part.row), arguments.fields[part.row], part.level),
                 smoothness.rough() ? 1e-7 * size : std::ldexp(size, std::max(-I::digits, -900))));
  }
  Axes widest = widest_of(waves_of(fields));
  for (std::size_t a = 0; a < widest.size(); ++a)
    widest[a].parity = setting.symmetric(a) ? Parity::even : Parity::any;
  const auto rules = rules_for(smoothness, targets, widest, wave_accuracy(I::digits), I::digits);
  if (!rules) return too_many_modes();
  const GaussGrid<I> grid(*rules);
  const std::vector<I> sides = model.sides<I>();
  std::vector<Matrix<I>> values;
  try {
    values = on_grid(model.values(), grid, sides, fields);
  } catch (const std::domain_error&) {
    return undefined_near_solution();  // An enclosure on the grid may be wider than a slice of the range.
  }

  Residual result{std::vector<Residual::Row>(model.size())};
  std::vector<Field<I>> heads(fields.begin(), fields.begin() + static_cast<Index>(model.size()));
  for (std::size_t p = 0; p < values.size(); ++p) {
    const auto [i, level] = model.parts()[p];
    if (model.anchored(i)) continue;
    Interval distances;
    for (std::size_t a = 0; a < rules->size(); ++a) distances += smoothness.distance(p, a, (*rules)[a].count);
    const Expanded<I> part = expanded(grid, std::move(values[p]), fields[i].axes(), distances);
    add_part(heads[i], part.head, level, model.order(i), sides);
    result.add(setting, i, level, part.error);
    const Symbol& symbol = setting.symbol(i);
    if (symbol.order() == 0) continue;
    const Interval beyond = symbol.least_beyond(fields[i].axes());
    result.rows[i].tail += symbol.dual_embedding(level, beyond) * part.tail;
    result.rows[i].mean += part.tail / (level == 0 ? symbol.m(beyond) : beyond);
    result.rows[i].sup_norm += symbol.sup_embedding_beyond(level, fields[i].axes()) * part.tail;
  }
  for (std::size_t i = 0; i < model.size(); ++i) {
    if (model.anchored(i)) continue;
    const Symbol& symbol = setting.symbol(i);
    result.rows[i].head += symbol.scale() * convert<Interval>(dual_norm(symbol, Expansion<I>{heads[i]}));
    result.rows[i].sup_norm += convert<Interval>(inverse_sup_bound(symbol, heads[i]));
  }
  return result;
}

}  // namespace plumb::detail

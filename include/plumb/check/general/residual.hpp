// The residual of an approximate solution of a model. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/check/general/proposals.hpp>
#include <plumb/formula/on_grid.hpp>
#include <plumb/interval/result.hpp>
#include <plumb/series/expansion.hpp>

namespace plumb::detail {

/// The residual r, as h + Az. The part z holds the waves beyond a head, and is known to be small in weaker
/// norms.
struct Residual {
  /// For a variable that is the derivative ∂ of an unknown, or the unknown itself.
  struct Row {
    Interval head;      ///< At least ‖A⁻¹h‖ for an unknown, and else 0.
    Interval tail;      ///< At least ‖z‖ for an unknown, and else 0.
    Interval mean;      ///< At least ‖∂z‖₂.
    Interval sup_norm;  ///< At least ‖∂A⁻¹r‖_∞, if the variable has an error.
  };
  std::vector<Row> rows;  ///< One for each variable.

  /// Adds to h a function of a level with this ‖·‖₂.
  void add(const Setting& setting, std::size_t row, int level, const Interval& size) {
    rows[row].head += setting.symbol(row).dual_embedding(level, setting.symbol(row).least()) * size;
    for (const std::size_t v : setting.model().variables_of(row))
      rows[v].sup_norm += setting.sup_embedding(v, level) * size;
  }

  /// Adds to Az a function of a level with this ‖·‖₂, and with no wave of `head`.
  void add_beyond(const Setting& setting, std::size_t row, int level, const Axes& head,
                  const Interval& size) {
    const Symbol& symbol = setting.symbol(row);
    const Interval beyond = symbol.least_beyond(head);
    rows[row].tail += symbol.dual_embedding(level, beyond) * size;
    for (const std::size_t v : setting.model().variables_of(row)) {
      const int order = setting.model().variables()[v].order;
      rows[v].mean += symbol.smoothing(level, beyond, order) * size;
      if (setting.model().has_error(v))
        rows[v].sup_norm += symbol.sup_embedding_beyond(level, head, order) * size;
    }
  }

  /// Adds to h a series of waves.
  template <IntervalScalar I>
  void add(const Setting& setting, std::size_t row, const Field<I>& h) {
    const Symbol& symbol = setting.symbol(row);
    const I size = symbol.has_graph_norm() ? root(weighted_dot(mean_weights<I>(h.axes()), h, h))
                                           : dual_norm(symbol, Expansion<I>{h});
    rows[row].head += symbol.scale() * convert<Interval>(size);
    Field<Interval> inverse = converted<Interval>(h);
    divide_arrays(&inverse[0], &inverse[0], symbol.on(h.axes()).data(), h.size());
    for (const std::size_t v : setting.model().variables_of(row))
      rows[v].sup_norm +=
          absolute_sum(derivative_of(inverse, setting.model().variables()[v], setting.sides()));
  }
};

/// Bounds that hold for each of two residuals, and so for every mean of them.
inline Residual greater_of(Residual a, const Residual& b) {
  for (std::size_t v = 0; v < a.rows.size(); ++v) {
    const Residual::Row r = a.rows[v], &s = b.rows.at(v);
    a.rows[v] = {max(r.head, s.head), max(r.tail, s.tail), max(r.mean, s.mean), max(r.sup_norm, s.sup_norm)};
  }
  return a;
}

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
/// polynomial. With p a series near it, the interpolant of d = g − p is within 2Σδ of d in ‖·‖₂, and has the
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
  const Interval aliasing = 2 * waves * sqrt(Interval(8 * near.size())) * seen;
  return {added(near, grid.series(centres, axes)), unseen + aliasing, unseen + seen};
}

/// The residual of `fields`, whose `arguments` these are. An anchored row has none.
///
/// If ω is made of waves, those are the head, and (−Δ)ⁿω is subtracted from it wave by wave. If it is a
/// polynomial, so is (−Δ)ⁿω, and that is subtracted on the grid. Below the degree of the rule it adds no
/// error.
template <IntervalScalar I>
Result<Residual> residual_of(const Setting& setting, const std::vector<Field<I>>& fields,
                             const Arguments& arguments) {
  const Model& model = setting.model();
  const auto steps = steps_of(model.values(), arguments);
  if (!steps) return undefined_near_solution(model);
  const Smoothness smoothness(model.values(), arguments, *steps);
  const Rules rules = residual_rules(setting, arguments, *steps, smoothness, I::digits);
  if (!rules) return too_many_modes();
  const GaussGrid<I> grid = setting.grid<I>(*rules);
  const std::vector<I> sides = model.sides<I>();
  std::vector<Matrix<I>> values;
  try {
    values = on_grid(model.values(), grid, sides, with_derivatives(model, fields, sides));
  } catch (const std::domain_error&) {
    return undefined_near_solution(
        model);  // An enclosure on the grid may be wider than a slice of the range.
  }

  Residual result{std::vector<Residual::Row>(model.variables().size())};
  std::vector<Field<I>> heads(fields.begin(), fields.begin() + static_cast<Index>(model.size()));
  for (std::size_t p = 0; p < values.size(); ++p) {
    const auto [i, level] = model.parts()[p];
    if (model.anchored(i)) continue;
    if (const Axes& own = fields[i].axes(); is_polynomial(own)) {
      for (std::size_t a = 0; a < own.size(); ++a) {
        if (own[a].highest >= (*rules)[a].count) return too_many_modes();
      }
      const Matrix<I> leading = grid.values(leading_term(fields[i], model.order(i), sides));
      subtract_arrays(values[p].data(), values[p].data(), leading.data(), leading.size());
      heads[i] = Field<I>(up_to(setting.symbol(i).waves(), residual_modes(own)));
    }
    Interval distances;
    for (std::size_t a = 0; a < rules->size(); ++a) distances += smoothness.distance(p, a, (*rules)[a].count);
    const Expanded<I> part = expanded(grid, std::move(values[p]), heads[i].axes(), distances);
    add_part(heads[i], part.head, level, model.order(i), sides);
    result.add(setting, i, level, part.error);
    if (model.order(i) > 0) result.add_beyond(setting, i, level, heads[i].axes(), part.tail);
  }
  for (std::size_t i = 0; i < model.size(); ++i) {
    if (!model.anchored(i)) result.add(setting, i, heads[i]);
  }
  return result;
}

}  // namespace plumb::detail

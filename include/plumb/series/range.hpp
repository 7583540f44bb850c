// Pointwise bounds: the range of a field, and its sign. Derivations: docs/series.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/interval/interval.hpp>
#include <plumb/series/samples.hpp>
#include <plumb/series/series.hpp>

namespace plumb {
namespace detail {

template <IntervalScalar I>
I plus_minus(const I& radius) {
  return hull(-radius, radius);
}

/// For each mode of one axis, Σ|c_k| over the modes of the others.
template <std::same_as<Interval> I>
std::vector<I> amplitudes(const Field<I>& field, std::size_t axis) {
  const Index count = field.axes()[axis].size(), rows = field.coefficients().rows();
  std::vector<I> sums(static_cast<std::size_t>(count));
  const auto size = [](const auto& c) { return abs(c); };
  const auto more = [](const auto& sum, const auto& c) { return sum + abs(c); };
  for (Index first = 0; first < field.size(); first += rows) {
    if (axis == 0) {
      transform_arrays(sums.data(), rows, more, sums.data(), &field[first]);
    } else {
      const int place = position(field.axes()[axis], field.mode(first)[axis]);
      sums[static_cast<std::size_t>(place)] += sum_over_arrays(rows, size, &field[first]);
    }
  }
  return sums;
}

/// At least the size of the second derivative along an axis of the unit box; for polynomials, by θ/π.
template <std::same_as<Interval> I>
I second_derivative_bound(const Field<I>& field, std::size_t axis) {
  I sum;
  Index k = 0;
  for (const I& amplitude : amplitudes(field, axis)) sum += amplitude * sqr(I(field.axes()[axis][k++]));
  return sum * sqr(I::pi());
}

/// The constant term of a sum of fields, plus or minus the sum of the other |c|.
template <IntervalScalar I>
I range_from_coefficients(const std::vector<Field<I>>& sum) {
  const auto size = [](const auto& c) { return abs(c); };
  I constant, others;
  for (const Field<I>& part : sum) {
    const Index skipped = part.mode(0) == Mode{} ? 1 : 0;
    if (skipped == 1) constant += part[0];
    others += sum_over_arrays(part.size() - skipped, size, &part[0] + skipped);
  }
  return constant + plus_minus(others);
}

struct SampledRange {
  Interval samples;  ///< The hull of the values at the grid points.
  Interval range;    ///< Holds every value.
};

/// In a cell with sides h, a sum of fields is within Σ bend·h²/8 of the hull of its values at the corners.
/// The cells aim to make each term `error`.
template <std::same_as<Interval> I>
SampledRange sampled_range(const std::vector<Field<I>>& sum, double error) {
  const std::size_t dimension = sum.at(0).axes().size();
  const int most = std::array{3072, 2048, 128}[dimension - 1];
  Grid grid;
  I margin;
  bool mirrored = false;
  for (std::size_t a = 0; a < dimension; ++a) {
    I one_cell;
    for (const Field<I>& part : sum) one_cell += second_derivative_bound(part, a) / I(8);
    const double wanted = std::sqrt(one_cell.upper() / error);
    int cells = 8;
    while (cells < most && cells < wanted) cells += (cells & (cells - 1)) == 0 ? cells / 2 : cells / 3;
    margin += one_cell / sqr(I(cells));
    const Parity parity = common_parity(waves_of(sum), a);
    grid.push_back({.count = cells, .halved = parity != Parity::any, .ends = true});
    mirrored = mirrored || parity == Parity::even;
  }
  const Quadrature<I, EvenRule> corners(grid);
  Matrix<I> values = corners.values(sum[0]);
  for (std::size_t n = 1; n < sum.size(); ++n)
    add_arrays(values.data(), values.data(), corners.values(sum[n]).data(), values.size());
  I seen = values(0);
  for (Index k = 1; k < values.size(); ++k) seen = hull(seen, values(k));
  if (mirrored) seen = hull(seen, -seen);
  return {seen, seen + plus_minus(margin)};
}

/// Holds every value of a sum of fields. It overshoots by about `tolerance`·Σ|c_k| for each axis.
template <IntervalScalar I>
I range_of(const std::vector<Field<I>>& sum, double tolerance = 5e-4) {
  I quick = range_from_coefficients(sum);
  if (sum.empty() || as_constant(sum) != nullptr || !is_finite(quick)) return quick;
  const double error = tolerance * std::max(width(quick), 1e-6 * abs(quick).upper()) / 2;
  return intersect(quick, convert<I>(sampled_range(converted<Narrow<I>>(sum), error).range));
}

template <IntervalScalar I>
I range_of(const Field<I>& field, double tolerance = 1e-3) {
  return range_of(std::vector{field}, tolerance);
}

/// The field divided by sin πξ for each axis of sines, from sin kθ / sin θ = Σ cos jθ over j = 1 − k, 3 − k,
/// …, k − 1. This is (6.5) with all its terms.
template <IntervalScalar I>
Field<I> over_first_wave(const Field<I>& field) {
  Axes axes = field.axes();
  Matrix<I> c = field.coefficients();
  Index stride = 1;
  for (Modes& modes : axes) {
    const Index block = stride * modes.size(), gap = stride * (modes.parity == Parity::any ? 2 : 1);
    if (modes.wave == Wave::sine) {
      modes = {Wave::cosine, sine_parity({Wave::cosine, modes.parity, 0}), modes.highest - 1};
      const Index constants = modes[0] == 0 ? stride : 0;
      for (I* first = c.data(); first != c.data() + c.size(); first += block) {
        for (Index k = block - gap; k-- > 0;) first[k] += first[k + gap];
        scale_array(first + constants, first + constants, I(2), block - constants);
      }
    }
    stride = block;
  }
  return {std::move(axes), std::move(c)};
}

/// Holds every value of over_first_wave. The grids get finer until it has one sign, or cannot get one.
template <IntervalScalar I>
I quotient_range(const Field<I>& field) {
  const std::vector quotient{over_first_wave(field)};
  I quick = range_from_coefficients(quotient);
  if (abs(quick) > I(0) || !is_finite(quick)) return quick;
  const auto rough = converted<Narrow<I>>(quotient);
  SampledRange found = sampled_range(rough, width(quick) / 200);
  for (int pass = 0; pass < 3 && abs(found.samples) > 0 && !(abs(found.range) > 0); ++pass)
    found = sampled_range(rough, abs(found.samples).lower() / 4);
  return intersect(quick, convert<I>(found.range));
}

/// range_of, which ends at 0, or near it, where the quotient allows: the field is that times a number from 0
/// to 1.
template <IntervalScalar I>
I signed_range_of(const Field<I>& field, double tolerance = 5e-4) {
  I all = range_of(field, tolerance);
  if (abs(all) > I(0) || !is_finite(all) || std::ranges::any_of(field.axes(), is_antisymmetric)) return all;
  return intersect(all, hull(I(0), quotient_range(field)));
}

/// ε ≥ 0 with −ε below all of `values`.
template <IntervalScalar I>
I depth_of(const I& values) {
  return sup(max(I(0), -values));
}

}  // namespace detail

/// Holds f(ξ, η) for all 0 ≤ ξ, η ≤ 1. It overshoots by about a thousandth of the sum of the |coefficients|.
template <IntervalScalar I>
I range(const MixedSeries<I>& f) {
  return detail::range_of(detail::fields_of(f));
}

template <IntervalScalar I>
I range(const Series<I>& f) {
  return range(MixedSeries<I>(f));
}

/// An upper bound of sup |f|.
template <IntervalScalar I>
I sup_bound(const MixedSeries<I>& f) {
  return sup(abs(range(f)));
}

template <IntervalScalar I>
I sup_bound(const Series<I>& f) {
  return sup(abs(range(f)));
}

/// True only if f > 0 inside the rectangle; false means "not proved".
template <IntervalScalar I>
bool is_positive(const Series<I>& f) {
  return detail::quotient_range(f) > I(0);
}

}  // namespace plumb

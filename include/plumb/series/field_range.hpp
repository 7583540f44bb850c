// The values that a field takes on the box, and near it in the complex plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>

#include <plumb/series/field.hpp>
#include <plumb/series/gauss.hpp>
#include <plumb/series/quadrature.hpp>

namespace plumb::detail {

inline Interval plus_minus(const Interval& radius) { return {-radius.upper(), radius.upper()}; }

/// For each mode of one axis, Σ|c_k| over the modes of the others.
inline std::vector<Interval> amplitudes(const Field<Interval>& field, std::size_t axis) {
  const Modes& modes = field.axes()[axis];
  std::vector<Interval> sums(static_cast<std::size_t>(modes.size()));
  for (Index k = 0; k < field.size(); ++k)
    sums[static_cast<std::size_t>(position(modes, field.mode(k)[axis]))] += abs(field[k]);
  return sums;
}

/// At least the size of the second derivative along an axis of the unit box.
inline Interval bend_of(const Field<Interval>& field, std::size_t axis) {
  Interval sum;
  Index k = 0;
  for (const Interval& amplitude : amplitudes(field, axis))
    sum += amplitude * sqr(Interval(field.axes()[axis][k++]));
  return sum * sqr(Interval::pi());
}

/// The values at the corners of equal cells. With `halved`, an axis that has a symmetry ends at its middle.
template <std::same_as<Interval> I>
Matrix<I> corner_values(const Field<I>& field, const std::vector<int>& cells, bool halved) {
  std::vector<std::shared_ptr<const Matrix<I>>> tables;
  std::vector<const Matrix<I>*> matrices;
  for (std::size_t a = 0; a < cells.size(); ++a) {
    const Modes& modes = field.axes()[a];
    const int last = halved && modes.parity != Parity::any ? (cells[a] + 1) / 2 : cells[a];
    const TableKey key{cells[a], last, static_cast<int>(modes.wave), static_cast<int>(modes.parity),
                       modes.highest};
    tables.push_back(remembered<Matrix<I>>(key, [&] {
      std::vector<I> points;
      for (int i = 0; i <= last; ++i) points.push_back(I(i) / I(cells[a]));
      return waves_at(points, modes);
    }));
    matrices.push_back(tables.back().get());
  }
  return along_axes(field.coefficients(), matrices);
}

/// Holds every value on the box. In a cell with sides h, the field is within Σ bend·h²/8 of the hull of its
/// values at the corners. The cells aim to make that `tolerance`·Σ|c_k|.
template <std::same_as<Interval> I>
I range_of(const Field<I>& field, double tolerance = 1e-3) {
  if (std::ranges::all_of(field.axes(), [](const Modes& modes) { return modes.highest == 0; }))
    return field[0];
  const I size = absolute_sum(field);
  const double most = std::array{4096, 1280, 128}[field.axes().size() - 1];
  std::vector<int> cells;
  I margin;
  for (std::size_t a = 0; a < field.axes().size(); ++a) {
    const I bend = bend_of(field, a);
    const double wanted = std::sqrt(bend.upper() / (8 * tolerance * size.upper()));
    cells.push_back(usual_count(static_cast<int>(wanted < most ? wanted : size.upper() > 0 ? most : 0)));
    margin += bend / (8 * sqr(I(cells.back())));
  }
  const Matrix<I> values = corner_values(field, cells, true);
  I range = values(0);
  for (Index k = 1; k < values.size(); ++k) range = hull(range, values(k));
  if (std::ranges::any_of(field.axes(), is_antisymmetric)) range = hull(range, -range);
  return intersect(range + plus_minus(margin), plus_minus(size));
}

/// The field divided by sin πξ for each axis of sines: sin kθ / sin θ = Σ cos jθ over j = 1 − k, 3 − k, …, k
/// − 1.
template <std::same_as<Interval> I>
Field<I> over_first_wave(Field<I> field) {
  for (std::size_t a = 0; a < field.axes().size(); ++a) {
    Axes axes = field.axes();
    if (axes[a].wave != Wave::sine) continue;
    axes[a] = {Wave::cosine, sine_parity({Wave::cosine, axes[a].parity, 0}), axes[a].highest - 1};
    Field<I> quotient(axes);
    for (Index k = quotient.size(); k-- > 0;) {
      Mode mode = quotient.mode(k);
      const bool constant = mode[a]++ == 0;
      if (const Index next = place_of(field.axes(), mode); next >= 0) quotient[k] = 2 * field[next];
      ++mode[a];
      if (const Index above = place_of(axes, mode); above >= 0) quotient[k] += quotient[above];
      if (constant) quotient[k] /= 2;
    }
    field = std::move(quotient);
  }
  return field;
}

/// The range, which ends at 0 exactly if the field is seen to have one sign.
template <std::same_as<Interval> I>
I signed_range_of(const Field<I>& field) {
  const I range = range_of(field, 1e-4), quotient = range_of(over_first_wave(field));
  if (quotient >= I(0)) return max(range, I(0));
  return quotient <= I(0) ? min(range, I(0)) : range;
}

/// A rectangle in the complex plane.
struct Complex {
  Interval re, im;
};

/// Holds the Bernstein ellipse e^τ of (0, 1).
inline Complex around_unit_interval(double tau) {
  const Interval rho = exp(Interval(tau));
  return {Interval(0.5) + plus_minus((rho + 1 / rho) / 4), plus_minus((rho - 1 / rho) / 4)};
}

/// Holds the values of a field where one coordinate lies in `place` and the others in the box, from the range
/// and the amplitudes on that axis. With ξ = s + it, a wave's real part is within cosh kπt − 1 of its value
/// at s, and its imaginary part at most sinh kπt. Beyond an end, cosines repeat the range, and sines start
/// from 0.
inline Complex continued(const Interval& range, const std::vector<Interval>& amplitudes, const Modes& modes,
                         const Complex& place) {
  const Interval angle = Interval::pi() * sup(place.im), step = exp(angle * (modes[1] - modes[0]));
  Interval growth = exp(angle * modes[0]), spread, height, slope;
  for (std::size_t k = 0; k < amplitudes.size(); ++k, growth *= step) {
    const Interval decay = 1 / growth;
    spread += amplitudes[k] * ((growth + decay) / 2 - 1);
    height += amplitudes[k] * (growth - decay) / 2;
    slope += amplitudes[k] * modes[static_cast<Index>(k)];
  }
  const Interval beyond = plus_minus(slope * Interval::pi() * (sup(place.re) - 1));
  const Interval real =
      modes.wave == Wave::sine ? hull(range, intersect(beyond, plus_minus(abs(range)))) : range;
  return {real + plus_minus(spread), plus_minus(height)};
}

}  // namespace plumb::detail

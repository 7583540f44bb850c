// Pointwise bounds: the range of a series, and its sign. Derivations: docs/series.md.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/series/samples.hpp>

#include <cmath>

namespace plumb {
namespace detail {

template <IntervalScalar I>
I plus_minus(const I& radius) {
  return hull(-radius, radius);
}

/// The constant term, plus or minus the sum of the other |c|.
template <IntervalScalar I>
I range_from_coefficients(const MixedSeries<I>& f) {
  I constant, others;
  for (const Series<I>& part : f.parts()) {
    for (Eigen::Index k = part.coefficients().size(); k-- > 0;) {
      if (k == 0 && part.x()[0] == 0 && part.y()[0] == 0) {
        constant += part.coefficients()(0);
      } else {
        others += abs(part.coefficients()(k));
      }
    }
  }
  return constant + plus_minus(others);
}

struct SampledRange {
  Interval samples;  ///< The hull of the values at the grid points.
  Interval range;    ///< Holds every value.
};

/// In a cell, f differs from its bilinear interpolant by at most (h_ξ² sup|f_ξξ| + h_η² sup|f_ηη|)/8, and
/// sup|f_ξξ| ≤ π² Σ i² |c_ij|. The grid is chosen to make that about `error`, with at most 2048 cells an
/// axis.
template <class = OnUse>
SampledRange sampled_range(const MixedSeries<Interval>& f, double error) {
  Interval bend_x, bend_y;
  for (const Series<Interval>& part : f.parts()) {
    const int rows = part.x().size();
    Vector<Interval> squares(rows), sizes(rows);
    for (int k = 0; k < rows; ++k) squares(k) = Interval(part.x()[k] * part.x()[k]);
    for (int l = 0; l < part.y().size(); ++l) {
      abs_array(sizes.data(), part.coefficients().col(l).data(), rows);
      bend_x += dot_arrays(sizes.data(), squares.data(), rows);
      bend_y += sum_array(sizes.data(), rows) * Interval(part.y()[l] * part.y()[l]);
    }
  }
  const Symmetry symmetry = symmetry_of(shapes_of(f));
  Interval between;
  const auto axis = [&](const Interval& bend, Parity parity) {
    const Interval one_cell = sqr(Interval::pi()) * bend / Interval(8);
    const double wanted = std::sqrt(2 * one_cell.upper() / error);
    int cells = 8;
    while (cells < 2048 && cells < wanted) cells += (cells & (cells - 1)) == 0 ? cells / 2 : cells / 3;
    between += one_cell / sqr(Interval(cells));
    return Axis{.cells = cells, .half = parity == Parity::odd, .ends = true};
  };
  const Samples<Interval> samples({axis(bend_x, symmetry.x), axis(bend_y, symmetry.y)}, f);
  Interval seen;
  for (Eigen::Index k = 0; k < samples.parts()[0].values.size(); ++k) {
    Interval value = samples.parts()[0].values(k);
    for (std::size_t n = 1; n < samples.parts().size(); ++n) value += samples.parts()[n].values(k);
    seen = k == 0 ? value : hull(seen, value);
  }
  return {seen, seen + plus_minus(between)};
}

/// q with f = sin(πξ) sin(πη) q, for an odd-odd sine series, from
/// sin((2n+1)t) = sin(t) (1 + 2 cos 2t + … + 2 cos 2nt). This is (6.5) with all its terms.
template <IntervalScalar I>
Series<I> quotient_by_first_mode(const Series<I>& f) {
  Matrix<I> c = f.coefficients();
  for (Eigen::Index l = 0; l < c.cols(); ++l) {
    for (Eigen::Index k = c.rows() - 1; k > 0; --k) c(k - 1, l) += c(k, l);
  }
  for (Eigen::Index l = c.cols() - 1; l > 0; --l) {
    for (Eigen::Index k = 0; k < c.rows(); ++k) c(k, l - 1) += c(k, l);
  }
  for (Eigen::Index l = 0; l < c.cols(); ++l) {
    for (Eigen::Index k = 0; k < c.rows(); ++k) c(k, l) *= I((k == 0 ? 1 : 2) * (l == 0 ? 1 : 2));
  }
  return {{Wave::cosine, Parity::even, 2 * f.x().size() - 2},
          {Wave::cosine, Parity::even, 2 * f.y().size() - 2},
          c};
}

/// A lower bound of f, on finer and finer grids until it is positive or cannot become so.
template <IntervalScalar I>
I least_value(const Series<I>& f) {
  I quick = range_from_coefficients<I>(f);
  if (quick > I(0) || !is_finite(quick)) return quick;
  const MixedSeries<Interval> rough = convert<Interval>(f);
  SampledRange found = sampled_range(rough, width(quick) / 100);
  for (int pass = 0; pass < 3 && found.samples > Interval(0) && !(found.range > Interval(0)); ++pass) {
    found = sampled_range(rough, found.samples.lower() / 2);
  }
  return convert<I>(found.range);
}

template <IntervalScalar I>
bool is_odd_odd_sine(const Series<I>& f) {
  return is_sine_series(f) && f.symmetry() == Symmetry{};
}

}  // namespace detail

/// Holds f(ξ, η) for all 0 ≤ ξ, η ≤ 1. It overshoots by about a thousandth of the sum of the |coefficients|.
template <IntervalScalar I>
I range(const MixedSeries<I>& f) {
  I quick = detail::range_from_coefficients(f);
  if (f.parts().empty() || detail::as_constant(f) != nullptr || !detail::is_finite(quick)) return quick;
  return intersect(quick, convert<I>(detail::sampled_range(convert<Interval>(f), width(quick) / 2000).range));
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

/// True only if f > 0 inside the rectangle; false means "not proved". Of the series that vanish on the
/// boundary, only odd-odd sine series can pass.
template <IntervalScalar I>
bool is_positive(const Series<I>& f) {
  return detail::least_value(detail::is_odd_odd_sine(f) ? detail::quotient_by_first_mode(f) : f) > I(0);
}

namespace detail {

/// range(f), with the lower end raised to 0, or near it, where f = sin(πξ) sin(πη) q allows.
template <IntervalScalar I>
I signed_range(const Series<I>& f) {
  I all = range(f);
  if (!is_odd_odd_sine(f) || !is_finite(all)) return all;
  return hull(max(inf(all), min(I(0), inf(least_value(quotient_by_first_mode(f))))), sup(all));
}

/// ε ≥ 0 with −ε below all of `values`.
template <IntervalScalar I>
I depth_of(const I& values) {
  return sup(max(I(0), -values));
}

}  // namespace detail
}  // namespace plumb

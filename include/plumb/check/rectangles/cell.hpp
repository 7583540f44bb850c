// A cell of the proof for every rectangle: its data, its operator and its norms. The notation and the numbers
// of the lemmas are those of docs/rectangles.md.
#pragma once

#include <plumb/check/rectangles/cover.hpp>
#include <plumb/check/rectangles/exponents.hpp>
#include <plumb/series/expansion.hpp>
#include <plumb/series/series.hpp>

#include <optional>
#include <string>
#include <vector>

namespace plumb {

/// A proposal for the problems A v = v^p whose (P, Q) lie in `box`; A has the eigenvalues
/// m_ij = 1 + P(i² − 1) + Q(j² − 1). A cell whose P starts at 0 is long.
template <IntervalScalar I>
struct RectangleCell {
  ParameterBox box;  ///< x is P, and y is Q.
  /// ω at the corners whose P and Q are neither 0 nor infinite, ordered by P and then by Q: four, two or one
  /// odd-odd sine series, all of the same modes. For a range of exponents, those of the least p are followed
  /// by those of the greatest. Between the corners ω is linear in each parameter.
  std::vector<Series<I>> omega;
};

namespace detail::rectangles {

inline constexpr double least_end = 0x1p-10, greatest_end = 0x1p40;

inline bool is_long(const ParameterBox& box) { return box.x.from == 0; }

/// The one or two values at which ω is given.
inline std::vector<double> nodes(const ParameterRange& range) {
  if (range.from == 0) return {range.to};
  if (range.to == unbounded || range.to == range.from) return {range.from};
  return {range.from, range.to};
}

/// Whether the ends are in order and within the limits. A long cell ends at some P_0 ≤ ½.
inline bool is_cell(const ParameterBox& box) {
  const auto is_range = [](const ParameterRange& range) {
    return least_end <= range.from && range.from < range.to && range.from <= greatest_end &&
           (range.to <= greatest_end || range.to == unbounded);
  };
  return is_range(box.y) && (is_long(box) ? least_end <= box.x.to && box.x.to <= 0.5 : is_range(box.x));
}

/// Whether ω has the form that the box asks for. Where P or Q is unbounded, ω has the index 1 alone, so that
/// neither Aω nor ‖ω‖ depends on that parameter.
template <IntervalScalar I>
bool fits_its_box(const Exponents& p, const RectangleCell<I>& cell) {
  if (cell.omega.size() != p.faces() * nodes(cell.box.x).size() * nodes(cell.box.y).size()) return false;
  const Axes shape = cell.omega[0].axes();
  for (const Series<I>& corner : cell.omega) {
    if (corner.axes() != sine_shape({}, shape[0].highest, shape[1].highest)) return false;
  }
  return (cell.box.x.to != unbounded || shape[0].size() == 1) &&
         (cell.box.y.to != unbounded || shape[1].size() == 1);
}

inline std::string place_of(const ParameterBox& box) {
  const auto text = [](const ParameterRange& range) {
    return '[' + lower_decimal(Interval(range.from), 7) + ", " +
           (range.to == unbounded ? "inf)" : upper_decimal(Interval(range.to), 7) + ']');
  };
  return "P in " + text(box.x) + ", Q in " + text(box.y);
}

/// A, by its eigenvalues. In η it acts on the odd sines, from the first on.
template <Number I>
struct Operator {
  I P, Q;

  [[nodiscard]] I operator()(int i, int j) const { return I(1) + P * I(i * i - 1) + Q * I(j * j - 1); }

  template <std::same_as<I> = I>
  [[nodiscard]] Matrix<I> on(const Axes& waves) const {
    Matrix<I> m(waves[0].size(), waves[1].size());
    for (int k = 0; k < m.rows(); ++k) m(k, 0) = (*this)(waves[0][k], 1);
    for (int l = 1; l < m.cols(); ++l)
      shift_array(&m(0, l), m.data(), Q * I(waves[1][l] * waves[1][l] - 1), m.rows());
    return m;
  }

  /// The least eigenvalue among the waves of the same kind that `waves` leaves out.
  [[nodiscard]] I beyond(const Axes& waves) const {
    return min((*this)(waves[0][waves[0].size()], 1), (*this)(waves[0][0], waves[1][waves[1].size()]));
  }
};

/// A at the corners of the box, in the order of ω on a face. The first has the least norm of the cell.
template <IntervalScalar I>
std::vector<Operator<I>> corner_operators(const ParameterBox& box) {
  std::vector<Operator<I>> result;
  for (const double P : nodes(box.x)) {
    for (const double Q : nodes(box.y)) result.push_back({I(P), I(Q)});
  }
  return result;
}

/// The waves of the comparison space of Lemma 2, up to the given indices: in ξ, even cosines for a long
/// cell and odd sines for any other.
inline Axes waves_of(const ParameterBox& box, int x, int y) {
  return {is_long(box) ? Modes{Wave::cosine, Parity::even, x} : Modes{Wave::sine, Parity::odd, x},
          Modes{Wave::sine, Parity::odd, y}};
}

/// The waves in a box that holds all those with m_ij < level, or nothing if they are more than `limit`.
template <IntervalScalar I>
std::optional<Axes> waves_below(const ParameterBox& box, const I& level, int limit) {
  const Operator<I> A = corner_operators<I>(box)[0];
  Axes waves = waves_of(box, is_long(box) ? 0 : 1, 1);
  while (waves[0].size() * waves[1].size() <= limit) {
    if (!(A(waves[0].highest + 2, 1) >= level)) {
      waves[0].highest += 2;
    } else if (!(A(waves[0][0], waves[1].highest + 2) >= level)) {
      waves[1].highest += 2;
    } else {
      return waves;
    }
  }
  return std::nullopt;
}

/// The waves on which a residual is summed term by term.
template <IntervalScalar I>
Axes summed_waves(const RectangleCell<I>& cell) {
  constexpr int beyond_omega = 8;
  return waves_of(cell.box, cell.omega[0].x().highest + beyond_omega,
                  cell.omega[0].y().highest + beyond_omega);
}

/// A grid for `expand_sum`, where f has these shapes and g that of ω.
inline Grid residual_grid(const Shapes& f, const Axes& omega, const Axes& head) {
  return expansion_grid(same_waves(omega, head) ? f : sum_of(f, {omega}), head);
}

/// f + g on the summed waves, and its tail. Except in a long cell, g lies among those waves.
template <IntervalScalar I>
Expansion<I> expand_sum(Samples<I> f, const Series<I>& g, const Axes& head) {
  const bool within = same_waves(g.axes(), head) && sum_of(g.axes(), head) == head;
  if (!within) f.add(Samples<I>(f.grid(), g));
  Expansion<I> sum = expand(f, head);
  if (within) accumulate<I>(sum.head, g);
  return sum;
}

/// Aω.
template <IntervalScalar I>
Series<I> applied(const Operator<I>& A, Series<I> omega) {
  multiply_arrays(&omega[0], &omega[0], A.on(omega.axes()).data(), omega.size());
  return omega;
}

/// m_0, the least eigenvalue in the comparison space: 1 − P_0 for a long cell, else 1.
template <IntervalScalar I>
I least_eigenvalue(const ParameterBox& box) {
  return corner_operators<I>(box)[0](is_long(box) ? 0 : 1, 1);
}

/// ω at a point (P, Q) of the cell, and at the share ϑ of the way from its first face to its last.
template <IntervalScalar I>
Series<I> omega_at(const RectangleCell<I>& cell, const Operator<I>& at, const I& theta) {
  std::vector<Series<I>> corners = cell.omega;
  const auto interpolate = [&corners](const I& t) {
    const std::size_t half = corners.size() / 2;
    const auto between = [t, rest = I(1) - t](const auto& a, const auto& b) { return a * rest + b * t; };
    for (std::size_t c = 0; c < half; ++c)
      transform_arrays(&corners[c][0], corners[c].size(), between, &corners[c][0], &corners[half + c][0]);
    corners.erase(corners.begin() + std::ptrdiff_t(half), corners.end());
  };
  const std::vector<double> Ps = nodes(cell.box.x), Qs = nodes(cell.box.y);
  if (corners.size() > Ps.size() * Qs.size()) interpolate(theta);
  if (Ps.size() == 2) interpolate((at.P - I(Ps[0])) / (I(Ps[1]) - I(Ps[0])));
  if (Qs.size() == 2) interpolate((at.Q - I(Qs[0])) / (I(Qs[1]) - I(Qs[0])));
  return corners[0];
}

/// Holds every value of ω on the cell, and 0.
template <IntervalScalar I>
I values_of(const RectangleCell<I>& cell) {
  I values;
  for (const Series<I>& corner : cell.omega) values = hull(values, range(corner));
  return values;
}

}  // namespace detail::rectangles
}  // namespace plumb

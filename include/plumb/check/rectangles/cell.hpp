// A cell of the proof for every rectangle: its data, its operator and its norms. The notation and the numbers
// of the lemmas are those of docs/rectangles.md.
#pragma once

#include <plumb/check/rectangles/cover.hpp>
#include <plumb/series/expansion.hpp>
#include <plumb/series/series.hpp>

#include <string>
#include <vector>

namespace plumb {

/// A proposal for the problems A v = v^p whose (P, Q) lie in `box`; A has the eigenvalues
/// m_ij = 1 + P(i² − 1) + Q(j² − 1). A cell whose P starts at 0 is long.
template <IntervalScalar I>
struct RectangleCell {
  ParameterBox box;  ///< x is P, and y is Q.
  /// ω at the corners whose P and Q are neither 0 nor infinite, ordered by P and then by Q: four, two or one
  /// odd-odd sine series, all of the same modes. Between the corners ω is bilinear.
  std::vector<Series<I>> omega;
};

namespace detail::rectangles {

inline constexpr int highest_exponent = 9;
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
bool fits_its_box(const RectangleCell<I>& cell) {
  if (cell.omega.size() != nodes(cell.box.x).size() * nodes(cell.box.y).size()) return false;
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

/// A, by its eigenvalues.
template <Number I>
struct Operator {
  I P, Q;

  [[nodiscard]] I operator()(int i, int j) const { return I(1) + P * I(i * i - 1) + Q * I(j * j - 1); }

  template <std::same_as<I> = I>
  [[nodiscard]] Matrix<I> on(const Axes& waves) const {
    Matrix<I> m(waves[0].size(), waves[1].size());
    for (int l = 0; l < m.cols(); ++l) {
      for (int k = 0; k < m.rows(); ++k) m(k, l) = (*this)(waves[0][k], waves[1][l]);
    }
    return m;
  }

  /// The least eigenvalue among the waves of the same kind that `waves` leaves out.
  [[nodiscard]] I beyond(const Axes& waves) const {
    return min((*this)(waves[0][waves[0].size()], 1), (*this)(waves[0][0], waves[1][waves[1].size()]));
  }
};

/// A at the corners, in the order of ω. The first has the least norm of the cell.
template <IntervalScalar I>
std::vector<Operator<I>> corner_operators(const ParameterBox& box) {
  std::vector<Operator<I>> result;
  for (const double P : nodes(box.x)) {
    for (const double Q : nodes(box.y)) result.push_back({I(P), I(Q)});
  }
  return result;
}

/// The waves of the comparison space E of Lemma 2, up to the given indices: in ξ, even cosines for a long
/// cell and odd sines for any other.
inline Axes waves_of(const ParameterBox& box, int x, int y) {
  return {is_long(box) ? Modes{Wave::cosine, Parity::even, x} : Modes{Wave::sine, Parity::odd, x},
          Modes{Wave::sine, Parity::odd, y}};
}

/// m_0, the least eigenvalue in E: 1 − P_0 for a long cell, else 1.
template <IntervalScalar I>
I least_eigenvalue(const ParameterBox& box) {
  return corner_operators<I>(box)[0](is_long(box) ? 0 : 1, 1);
}

/// ω at a point (P, Q) of the cell.
template <IntervalScalar I>
Series<I> omega_at(const RectangleCell<I>& cell, const Operator<I>& at) {
  const auto weights = [](const std::vector<double>& ends, const I& value) -> std::vector<I> {
    if (ends.size() == 1) return {I(1)};
    const I t = (value - I(ends[0])) / (I(ends[1]) - I(ends[0]));
    return {I(1) - t, t};
  };
  Series<I> total;
  std::size_t corner = 0;
  for (const I& across : weights(nodes(cell.box.x), at.P)) {
    for (const I& along : weights(nodes(cell.box.y), at.Q))
      total = total + across * along * cell.omega[corner++];
  }
  return total;
}

}  // namespace detail::rectangles
}  // namespace plumb

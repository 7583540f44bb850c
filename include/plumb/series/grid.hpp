// Equispaced grids on which trigonometric polynomials are integrated exactly. Derivation: docs/series.md.
#pragma once

#include <plumb/interval/eigen.hpp>
#include <plumb/series/memo.hpp>
#include <plumb/series/modes.hpp>
#include <plumb/series/series.hpp>

#include <stdexcept>
#include <string>

namespace plumb::detail {

/// [0,1] cut into an even number M of cells, sampled at their midpoints or at their ends.
struct Axis {
  int cells = 2;
  bool half = false;  ///< Only the points up to ½, for functions that are symmetric or antisymmetric.
  bool ends = false;

  [[nodiscard]] int size() const { return (half ? cells / 2 : cells) + (ends ? 1 : 0); }

  /// The midpoint rule is exact for cos(nπξ) with n < 2M, and the sine rule for sin(nπξ) with n < M.
  [[nodiscard]] bool integrates(const Modes& modes) const {
    return !ends && modes.highest < (modes.wave == Wave::cosine ? 2 * cells : cells);
  }
};

struct Grid {
  Axis x, y;
};

inline constexpr int cells_limit = 16384;

/// Rounds up to a few sizes an octave, so that tables are met again.
inline int round_cells(int cells) {
  int unit = 4;
  while (unit * 32 < cells) unit *= 2;
  return std::max(1, (cells + unit - 1) / unit) * unit;
}

/// A grid that integrates functions of these shapes exactly.
inline Grid grid_for(const Shapes& integrands) {
  const auto axis = [&](Modes Shape::*side) {
    Axis result{.cells = 1, .half = true};
    for (const Shape& shape : integrands) {
      const Modes& modes = shape.*side;
      result.cells =
          std::max(result.cells, (modes.wave == Wave::cosine ? modes.highest / 2 : modes.highest) + 1);
      result.half = result.half && modes.parity != Parity::any;
    }
    if (result.cells > cells_limit) {
      throw std::length_error("plumb: a grid of " + std::to_string(result.cells) +
                              " cells an axis is above the limit of 16384; lower the modes or the degree");
    }
    result.cells = round_cells(result.cells);
    return result;
  };
  return {axis(&Shape::x), axis(&Shape::y)};
}

/// sin(jπ/(2M)) for 0 ≤ j < 4M.
template <IntervalScalar I>
std::shared_ptr<const Matrix<I>> sine_period(int cells) {
  return remembered<Matrix<I>>({cells}, [cells] {
    Matrix<I> period(4 * cells, 1);
    for (int j = 0; j <= cells; ++j) period(j) = period(2 * cells - j) = sin(I::pi() * I(j) / I(2 * cells));
    for (int j = 1; j < 2 * cells; ++j) period(2 * cells + j) = -period(j);
    return period;
  });
}

/// The waves at the points: one row a point, one column a mode.
template <IntervalScalar I>
Matrix<I> wave_values(const Axis& axis, const Modes& modes) {
  if (axis.half && modes.parity == Parity::any) throw std::logic_error("plumb: half a grid needs a symmetry");
  check_size<I>(axis.size(), modes.size());
  const auto period = sine_period<I>(axis.cells);
  const Eigen::Index phase = modes.wave == Wave::cosine ? axis.cells : 0;
  Matrix<I> table(axis.size(), modes.size());
  for (Eigen::Index n = 0; n < table.cols(); ++n) {
    for (Eigen::Index k = 0; k < table.rows(); ++k) {
      table(k, n) = (*period)((modes[n] * (2 * k + (axis.ends ? 0 : 1)) + phase) % period->size());
    }
  }
  return table;
}

/// Weights w_k with ∫₀¹ f = Σ w_k f(ξ_k) for the polynomials f that the axis integrates (on half an axis,
/// the symmetric ones): 1/M for cosines, and (4/(πM)) Σ_{n odd, n < M} sin(nπξ_k)/n for sines.
template <IntervalScalar I>
std::shared_ptr<const Matrix<I>> quadrature_weights(const Axis& axis, Wave integrand) {
  return remembered<Matrix<I>>({axis.cells, int(axis.half), int(axis.ends), int(integrand)}, [&] {
    Matrix<I> weights(axis.size(), 1);
    weights.fill(I(axis.half ? 2 : 1) / I(axis.cells));
    if (integrand == Wave::cosine) return weights;
    const auto period = sine_period<I>(axis.cells);
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
      I total;
      for (int n = axis.cells - 1; n > 0; n -= 2)
        total += (*period)((n * (2 * k + 1)) % period->size()) / I(n);
      weights(k) *= I(4) * total / I::pi();
    }
    return weights;
  });
}

inline TableKey table_key(const Axis& axis, const Modes& modes, int variant, bool transposed) {
  return {axis.cells,        int(axis.half), int(axis.ends), int(modes.wave),
          int(modes.parity), modes.size(),   variant,        int(transposed)};
}

/// Takes coefficients to values, from the left or, transposed, from the right.
template <IntervalScalar I>
std::shared_ptr<const Matrix<I>> synthesis(const Axis& axis, const Modes& modes, bool transposed) {
  return remembered<Matrix<I>>(table_key(axis, modes, 0, transposed), [&]() -> Matrix<I> {
    const Matrix<I> table = wave_values<I>(axis, modes);
    return transposed ? Matrix<I>(table.transpose()) : table;
  });
}

/// Takes the values of f to the integrals of f times each wave, where those products are of wave `integrand`.
template <IntervalScalar I>
std::shared_ptr<const Matrix<I>> analysis(const Axis& axis, const Modes& modes, Wave integrand,
                                          bool transposed) {
  return remembered<Matrix<I>>(table_key(axis, modes, int(integrand), transposed), [&]() -> Matrix<I> {
    Matrix<I> table = wave_values<I>(axis, modes);
    const auto weights = quadrature_weights<I>(axis, integrand);
    for (Eigen::Index k = 0; k < table.size(); ++k) table(k) *= (*weights)(k % table.rows());
    return transposed ? table : Matrix<I>(table.transpose());
  });
}

}  // namespace plumb::detail

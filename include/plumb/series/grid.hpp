// Equispaced grids on which trigonometric polynomials are integrated exactly. Derivation: docs/series.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <plumb/series/quadrature.hpp>

namespace plumb::detail {

/// sin(jπ/(2M)) for 0 ≤ j < 4M.
template <Number T>
std::shared_ptr<const Matrix<T>> sine_period(int cells) {
  return remembered<Matrix<T>>({cells}, [cells] {
    Matrix<T> period(4 * cells, 1);
    for (int j = 0; j <= cells; ++j)
      period(j) = period(2 * cells - j) = wave_at(Wave::sine, T(j) / T(2 * cells));
    for (int j = 1; j < 2 * cells; ++j) period(2 * cells + j) = -period(j);
    return period;
  });
}

/// [0,1] cut into an even number M of cells, sampled at their midpoints or at their ends. For polynomials the
/// cells are even in θ, in which they are cosines, and only their values may be asked for.
struct EvenRule {
  int count = 2;
  bool halved = false;
  bool ends = false;
  /// The points are dealt into `strips` runs, and the rule keeps one. Its sums are then that run's share.
  int strip = 0, strips = 1;

  [[nodiscard]] Index all_points() const { return (halved ? count / 2 : count) + (ends ? 1 : 0); }
  [[nodiscard]] Index first() const { return all_points() * strip / strips; }
  [[nodiscard]] Index size() const { return all_points() * (strip + 1) / strips - first(); }
  [[nodiscard]] int variant() const { return int(ends) + 2 * (strips * strips + strip); }

  /// The midpoint rule is exact for cos(nπξ) with n < 2M, and the sine rule for sin(nπξ) with n < M.
  [[nodiscard]] bool integrates(const Modes& modes) const {
    return !ends && modes.highest < (modes.wave == Wave::cosine ? 2 * count : count);
  }

  /// 1/M for cosines, and (4/(πM)) Σ_{n odd, n < M} sin(nπξ_k)/n for sines.
  template <Number T>
  [[nodiscard]] Matrix<T> weights(Wave integrand) const {
    const auto all = remembered<Matrix<T>>({count, int(halved), int(ends), int(integrand)}, [&] {
      Matrix<T> result = Matrix<T>::Constant(all_points(), 1, T(1) / T(count));
      const auto period = sine_period<T>(count);
      for (Index k = 0; k < all_points() && integrand == Wave::sine; ++k) {
        T total(0);
        for (int n = count - 1; n > 0; n -= 2) total += (*period)((n * (2 * k + 1)) % period->size()) / T(n);
        result(k) *= T(4) * total / pi_of<T>();
      }
      return result;
    });
    return all->middleRows(first(), size());
  }

  template <Number T>
  [[nodiscard]] Matrix<T> waves(const Modes& modes) const {
    check_size<T>(size(), modes.size());
    const auto period = sine_period<T>(count);
    require(!is_quarter(modes.wave) && (ends || modes.wave != Wave::chebyshev),
            "plumb: an even grid does not serve this basis");
    const Index phase = modes.wave == Wave::sine ? 0 : count;
    Matrix<T> table(size(), modes.size());
    for (Index n = 0; n < table.cols(); ++n) {
      for (Index k = 0, start = 2 * first() + (ends ? 0 : 1); k < table.rows(); ++k)
        table(k, n) = (*period)((modes[n] * (start + 2 * k) + phase) % period->size());
    }
    return table;
  }
};

using Grid = std::vector<EvenRule>;

inline constexpr int cells_limit = 16384;

/// Rounds up to a few sizes an octave, so that tables are met again.
inline int round_cells(int cells) {
  int unit = 4;
  while (unit * 32 < cells) unit *= 2;
  return std::max(1, (cells + unit - 1) / unit) * unit;
}

/// A grid that integrates functions of these shapes exactly.
inline Grid exact_grid(const Shapes& integrands) {
  Grid grid;
  for (std::size_t a = 0; !integrands.empty() && a < integrands[0].size(); ++a) {
    int cells = 1;
    bool halved = true;
    for (const Axes& shape : integrands) {
      const Modes& modes = shape[a];
      cells = std::max(cells, (modes.wave == Wave::cosine ? modes.highest / 2 : modes.highest) + 1);
      halved = halved && modes.parity != Parity::any;
    }
    if (cells > cells_limit) {
      throw std::length_error("plumb: a grid of " + std::to_string(cells) +
                              " cells an axis is above the limit of 16384; lower the modes or the degree");
    }
    grid.push_back({round_cells(cells), halved});
  }
  return grid;
}

/// Refuses a grid whose values would be above the limit on size.
template <Number T>
void check_size(const Grid& grid) {
  Index lines = 1;
  for (std::size_t a = 1; a < grid.size(); ++a) lines *= grid[a].size();
  if (!grid.empty()) check_size<T>(grid[0].size(), lines);
}

}  // namespace plumb::detail

// Not trusted: the level curves of a series, for pictures.
#pragma once

#include <plumb/series/series.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

namespace plumb::detail {

struct PlanePoint {
  double x, y;
};
using Polyline = std::vector<PlanePoint>;

/// The k-th wave at ξ, from 0 to 1.
inline double wave_at(const Modes& modes, int k, double xi) {
  const double angle = modes[k] * std::numbers::pi * xi;
  return modes.wave == Wave::sine ? std::sin(angle) : std::cos(angle);
}

/// A series in floating point.
struct PlainSeries {
  Modes x, y;
  std::vector<double> coefficients;  ///< Column by column.
};

template <IntervalScalar I>
PlainSeries plain_series(const Series<I>& f) {
  PlainSeries result{f.x(), f.y(), {}};
  for (Eigen::Index k = 0; k < f.coefficients().size(); ++k)
    result.coefficients.push_back(to_double(f.coefficients()(k)));
  return result;
}

/// A series at the corners of equal cells of the unit square.
class Relief {
 public:
  Relief(const PlainSeries& f, int columns, int rows)
      : columns_(columns), rows_(rows), values_(std::size_t(columns + 1) * std::size_t(rows + 1)) {
    const std::vector<double> across = waves(f.x, columns), along = waves(f.y, rows);
    const auto m = std::size_t(f.x.size()), n = std::size_t(f.y.size());
    for (int j = 0; j <= rows; ++j) {
      std::vector<double> line(m);
      for (std::size_t l = 0; l < n; ++l) {
        for (std::size_t k = 0; k < m; ++k)
          line[k] += f.coefficients[l * m + k] * along[std::size_t(j) * n + l];
      }
      for (int i = 0; i <= columns; ++i) {
        for (std::size_t k = 0; k < m; ++k)
          values_[index({i, j})] += line[k] * across[std::size_t(i) * m + k];
      }
    }
  }

  [[nodiscard]] double least() const { return *std::min_element(values_.begin(), values_.end()); }
  [[nodiscard]] double greatest() const { return *std::max_element(values_.begin(), values_.end()); }

  /// The closed curves around the set where sign·f > level. Each is followed with the set on its left.
  [[nodiscard]] std::vector<Polyline> outlines(int sign, double level) const {
    const auto inside = [&](Corner c) { return on_grid(c) && sign * values_[index(c)] > level; };
    const auto crossing = [&](Corner in, Corner out) {
      const double from = sign * values_[index(in)];
      const double t = on_grid(out) ? (from - level) / (from - sign * values_[index(out)]) : 0;
      return PlanePoint{(in.i + t * (out.i - in.i)) / columns_, (in.j + t * (out.j - in.j)) / rows_};
    };
    std::vector<Polyline> curves;
    std::vector<char> seen(values_.size());  // Whether the edge to the right of a corner has been crossed.
    for (int j = 0; j <= rows_; ++j) {
      for (int i = 0; i <= columns_; ++i) {
        Corner in{i, j}, out{i + 1, j};
        if (!inside(in) || inside(out) || seen[index(in)] != 0) continue;
        curves.emplace_back();
        do {
          if (out.i > in.i) seen[index(in)] = 1;
          curves.back().push_back(crossing(in, out));
          const int di = in.j - out.j, dj = out.i - in.i;
          const Corner left{in.i + di, in.j + dj}, right{out.i + di, out.j + dj};
          if (!inside(left)) {
            out = left;
          } else if (inside(right)) {
            in = right;
          } else {
            in = left;
            out = right;
          }
        } while (out.i <= in.i || seen[index(in)] == 0);
      }
    }
    return curves;
  }

 private:
  struct Corner {
    int i, j;
  };

  /// The outer points lie just within the boundary, where the series has a sign.
  static std::vector<double> waves(const Modes& modes, int cells) {
    std::vector<double> result;
    for (int i = 0; i <= cells; ++i) {
      const double xi = std::clamp(double(i) / cells, 1e-4, 1 - 1e-4);
      for (int k = 0; k < modes.size(); ++k) result.push_back(wave_at(modes, k, xi));
    }
    return result;
  }

  [[nodiscard]] bool on_grid(Corner c) const {
    return c.i >= 0 && c.i <= columns_ && c.j >= 0 && c.j <= rows_;
  }
  [[nodiscard]] std::size_t index(Corner c) const {
    return std::size_t(c.j) * std::size_t(columns_ + 1) + std::size_t(c.i);
  }

  int columns_, rows_;
  std::vector<double> values_;
};

/// `line` without the points that lie within `tolerance` of a segment between the others.
inline Polyline simplified(const Polyline& line, double tolerance) {
  const auto near = [&](std::size_t first, std::size_t last) {
    const double dx = line[last].x - line[first].x, dy = line[last].y - line[first].y;
    for (std::size_t k = first + 1; k < last; ++k) {
      const double x = line[k].x - line[first].x, y = line[k].y - line[first].y;
      const double t = std::clamp((x * dx + y * dy) / (dx * dx + dy * dy + 1e-30), 0.0, 1.0);
      if (std::hypot(x - t * dx, y - t * dy) > tolerance) return false;
    }
    return true;
  };
  Polyline result;
  for (std::size_t k = 0, kept = 0; k < line.size(); ++k) {
    if (k > 0 && k + 1 < line.size() && near(kept, k + 1)) continue;
    result.push_back(line[k]);
    kept = k;
  }
  return result;
}

}  // namespace plumb::detail

// Not trusted: the level curves of a series, for pictures.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/series/basis.hpp>
#include <plumb/series/grid.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace plumb::detail {

struct PlanePoint {
  double x, y;
};
using Polyline = std::vector<PlanePoint>;

/// Corners whose outer ones lie just within the boundary, where a sine series has a sign.
struct InnerCorners : EvenRule {
  [[nodiscard]] std::vector<double> places() const {
    constexpr double inset = 1e-4;
    std::vector<double> result;
    for (int k = 0; k <= count; ++k)
      result.push_back(k == 0 ? inset : k == count ? 1 - inset : double(k) / count);
    return result;
  }

  template <std::same_as<double> T>
  [[nodiscard]] Matrix<T> waves(const Modes& modes) const {
    return basis_at(modes, places());
  }
};

/// The values of a field at the corners of equal cells of the unit box, so many on each axis.
template <class = OnUse>
Matrix<double> at_corners(const Field<double>& f, const std::vector<int>& cells) {
  std::vector<InnerCorners> grid;
  grid.reserve(cells.size());
  for (const int count : cells) grid.push_back({{.count = count, .ends = true}});
  return Quadrature<double, InnerCorners>(grid).values(f);
}

/// A function at the corners of equal cells of the unit square.
class Relief {
 public:
  /// `values` has a row for each corner along x.
  explicit Relief(const Matrix<double>& values)
      : columns_(int(values.rows()) - 1),
        rows_(int(values.cols()) - 1),
        values_(values.data(), values.data() + values.size()) {}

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

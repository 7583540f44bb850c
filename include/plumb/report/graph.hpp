// Axes with scales, for curves in the plane.
#pragma once

#include <plumb/report/canvas.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace plumb::detail::figure {

inline constexpr const char* proved_line = R"(stroke="#0b5cad" stroke-width="2.5")";

/// The axes, from `origin` to `corner`.
struct Plot {
  PixelBox box;
  PlanePoint corner;
  PlanePoint origin{0, 0};

  [[nodiscard]] PlanePoint at(PlanePoint p) const {
    return box.at({(p.x - origin.x) / (corner.x - origin.x), (p.y - origin.y) / (corner.y - origin.y)});
  }
  [[nodiscard]] Polyline at(Polyline line) const {
    for (PlanePoint& point : line) point = at(point);
    return line;
  }
};

/// Axes that hold the points. `room` is the share of their extent that is left free on each side.
inline Plot plot_around(const PixelBox& box, const Polyline& points, PlanePoint room) {
  Plot plot{box, points.at(0), points.at(0)};
  for (double PlanePoint::*axis : {&PlanePoint::x, &PlanePoint::y}) {
    double &low = plot.origin.*axis, &high = plot.corner.*axis;
    for (const PlanePoint& point : points) {
      low = std::min(low, point.*axis);
      high = std::max(high, point.*axis);
    }
    // The labels have seven digits, so what varies less is drawn flat.
    const double size = std::max(-low, high);
    const double free = size < 1e-200 ? 1 : high - low < 1e-5 * size ? size / 2 : room.*axis * (high - low);
    low -= free;
    high += free;
  }
  return plot;
}

/// Round numbers from `low` to `high`: at most `count`, or one more.
inline std::vector<double> ticks(double low, double high, double count) {
  const double step = round_step(high - low, count), first = std::ceil(low / step);
  std::vector<double> result;
  for (int k = 0; k <= count && (first + k) * step <= high + 1e-9 * step; ++k)
    result.push_back((first + k) * step);
  return result;
}

/// The names are markup.
inline void draw_axes(Canvas& canvas, const Plot& plot, const std::string& x_name,
                      const std::string& y_name) {
  const PixelBox& box = plot.box;
  for (const double x : ticks(plot.origin.x, plot.corner.x, box.width / 64)) {
    const PlanePoint at = plot.at({x, plot.origin.y});
    canvas.line({at, {at.x, at.y + 5}}, R"(stroke="#57606a")");
    canvas.text({at.x, at.y + 20}, scale_label(x), Canvas::centred);
  }
  for (const double y : ticks(plot.origin.y, plot.corner.y, box.height / 37.5)) {
    const PlanePoint at = plot.at({plot.origin.x, y});
    canvas.line({{at.x - 5, at.y}, {box.right(), at.y}}, R"(stroke="#57606a" stroke-opacity="0.2")");
    canvas.text({at.x - 9, at.y + 4}, scale_label(y), Canvas::flush_right);
  }
  canvas.line({{box.x, box.y}, {box.x, box.bottom()}, {box.right() + 20, box.bottom()}},
              R"(stroke="#57606a")");
  canvas.text({box.right() + 28, box.bottom() + 5}, x_name, R"(font-size="16")");
  canvas.text({box.x - 18, box.y - 12}, y_name, R"(font-size="16")");
}

}  // namespace plumb::detail::figure

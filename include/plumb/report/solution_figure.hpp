// Pictures of a solution on its box: a graph on a line, a map on a rectangle, and maps of slices in space.
#pragma once

#include <plumb/equation/translate.hpp>
#include <plumb/formula/compile.hpp>
#include <plumb/report/contour_map.hpp>
#include <plumb/report/field_figure.hpp>
#include <plumb/report/graph.hpp>
#include <plumb/series/field.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace plumb::detail::figure {

/// A typed unknown at the centre of a tube: its series and its lift, on the typed box.
class Picture {
 public:
  template <class = OnUse>
  Picture(const Form& typed, const std::vector<Field<double>>& omega, std::size_t row) : series_(omega[row]) {
    const Form form = fixed(typed);
    Formula lift = form.rows[row].lift;
    for (std::size_t j = typed_count(form); j < form.rows.size(); ++j)
      lift = substituted(lift, form.rows[j].unknown, omega[j][0]);
    std::vector<std::string> coordinates;
    for (std::size_t a = 0; a < dimension(); ++a) {
      coordinates.emplace_back(coordinate_names[a]);
      lift = substituted(lift, coordinates[a], form.box.sides[a] * coordinates[a]);
      from_.push_back(form.region.axes[a].from.template value<double>());
      to_.push_back(form.region.axes[a].to.template value<double>());
    }
    lift_ = compile({lift}, coordinates);
    blank_ends_ = lift.is_zero() && ends_of(form, form.rows[row], dimension() - 1) != Ends::neumann;
  }

  [[nodiscard]] std::size_t dimension() const { return series_.axes().size(); }
  [[nodiscard]] int highest() const { return series_.axes()[0].highest; }
  /// The typed coordinate, for one of the unit box.
  [[nodiscard]] double coordinate(std::size_t axis, double xi) const {
    return std::lerp(from_[axis], to_[axis], xi);
  }
  [[nodiscard]] double length(std::size_t axis) const { return to_[axis] - from_[axis]; }
  /// Whether it may be 0 on an end of the last axis.
  [[nodiscard]] bool blank_ends() const { return blank_ends_; }

  /// At a point of the unit box.
  template <class = OnUse>
  [[nodiscard]] double at(const std::vector<double>& point) const {
    return value_at(series_, point) + lift_at(point);
  }

  /// As at_corners gives them.
  template <class = OnUse>
  [[nodiscard]] Matrix<double> corners(const std::vector<int>& cells) const {
    Matrix<double> values = at_corners(series_, cells);
    std::vector<std::vector<double>> places;
    places.reserve(cells.size());
    for (const int count : cells) places.push_back(InnerCorners{{.count = count}}.places());
    std::vector<double> point(cells.size());
    for (Index k = 0; k < values.size(); ++k) {
      for (std::size_t a = 0, rest = std::size_t(k); a < cells.size(); rest /= places[a++].size())
        point[a] = places[a][rest % places[a].size()];
      values(k) += lift_at(point);
    }
    return values;
  }

 private:
  template <class = OnUse>
  [[nodiscard]] double lift_at(const std::vector<double>& point) const {
    return evaluate(lift_, point)[std::size_t(lift_.results[0])];
  }

  Field<double> series_;
  Tape lift_;  ///< On the unit box.
  std::vector<double> from_, to_;
  bool blank_ends_ = false;
};

/// Each of these draws across the page from `top`, and gives the place where it ends. `name` is markup.
template <class = OnUse>
double draw_graph(Canvas& canvas, double top, const Picture& f, const std::string& name) {
  Polyline curve;
  const int steps = std::max(400, 2 * f.highest());
  for (int k = 0; k <= steps; ++k) {
    const double xi = double(k) / steps;
    curve.push_back({f.coordinate(0, xi), f.at({xi})});
  }
  const Plot plot = plot_around({96, top + 28, canvas.width() - 160, 240}, curve, {0, 0.05});
  draw_axes(canvas, plot, "x", name + "(x)");
  canvas.line(plot.at(curve), proved_line);
  return plot.box.bottom() + 40;
}

/// Five slices at equal steps of z, on one scale.
template <class = OnUse>
double draw_slices(Canvas& canvas, double top, const Picture& f, const std::string& name) {
  constexpr int count = 5;
  const double cell = (canvas.width() - 2 * Canvas::margin) / count;
  const bool ends = !f.blank_ends();
  constexpr int levels = 20;
  const auto level = [ends](int k) { return ends ? 5 * k : 4 * k + 2; };
  PixelBox box = fitted_box({f.length(0), f.length(1)}, cell - 10, 180);
  const Matrix<double> values = f.corners({cells_across(box.width), cells_across(box.height), levels});
  const Index lines = values.cols() / (levels + 1);
  std::vector<Relief> slices;
  slices.reserve(count);
  for (int k = 0; k < count; ++k) slices.emplace_back(values.middleCols(level(k) * lines, lines));
  const ColourScale scale(std::ranges::min(slices, {}, &Relief::least).least(),
                          std::ranges::max(slices, {}, &Relief::greatest).greatest());
  for (int k = 0; k < count; ++k) {
    box.x = Canvas::margin + (k + 0.5) * cell - box.width / 2;
    box.y = top + 28;
    scale.draw_map(canvas, box, slices[std::size_t(k)]);
    canvas.text({box.centre(), box.y - 8},
                "z = " + nearest_decimal(f.coordinate(2, double(level(k)) / levels), 4), Canvas::centred);
  }
  canvas.text({canvas.width() / 2, box.bottom() + 18}, "x runs to the right, and y upward",
              R"(text-anchor="middle" fill="#57606a")");
  scale.draw_bar(canvas, {canvas.width() / 2 - 200, box.bottom() + 36, 400, 12}, name + "(x, y, z)");
  return box.bottom() + 86;
}

template <class = OnUse>
double draw_field(Canvas& canvas, double top, const Picture& f, const std::string& name) {
  if (f.dimension() == 1) return draw_graph(canvas, top, f, name);
  if (f.dimension() == 3) return draw_slices(canvas, top, f, name);
  const PlanePoint from{f.coordinate(0, 0), f.coordinate(1, 0)}, to{f.coordinate(0, 1), f.coordinate(1, 1)};
  return draw_plane(
      canvas, top, [&](const std::vector<int>& cells) { return f.corners(cells); }, from, to, name);
}

}  // namespace plumb::detail::figure

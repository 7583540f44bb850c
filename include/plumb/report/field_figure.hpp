// Pictures of a series on a box: a graph on a line, a map on a rectangle, and maps of slices in space.
#pragma once

#include <plumb/formula/characters.hpp>
#include <plumb/report/contour_map.hpp>
#include <plumb/report/graph.hpp>
#include <plumb/series/field.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace plumb::detail::figure {

/// A name of a formula as markup, with its Greek letter.
inline std::string svg_name(const std::string& name) {
  const std::size_t end = std::min(name.find_first_of("_0123456789"), name.size());
  const auto* const letter = std::ranges::find(symbolic::letter_names, name.substr(0, end));
  if (letter == symbolic::letter_names.end()) return name.size() > 12 ? name.substr(0, 11) + "&#8230;" : name;
  return xml_text(symbolic::spelt_letters.substr(std::size_t(letter - symbolic::letter_names.begin()), 1)) +
         name.substr(end, 8);
}

/// Each of these draws across the page from `top`, and gives the place where it ends. `name` is markup.
template <class = OnUse>
double draw_graph(Canvas& canvas, double top, const Field<double>& f, double side, const std::string& name) {
  Polyline curve;
  const int steps = std::max(400, 2 * f.axes()[0].highest);
  for (int k = 0; k <= steps; ++k) {
    const double xi = double(k) / steps;
    curve.push_back({xi * side, value_at(f, {xi})});
  }
  const Plot plot = plot_around({96, top + 28, canvas.width() - 160, 240}, curve, {0, 0.05});
  draw_axes(canvas, plot, "x", name + "(x)");
  canvas.line(plot.at(curve), proved_line);
  return plot.box.bottom() + 40;
}

template <class = OnUse>
double draw_plane(Canvas& canvas, double top, const Field<double>& f, PlanePoint sides,
                  const std::string& name) {
  PixelBox box = fitted_box(sides, 440, 420);
  box.x = (canvas.width() - box.width) / 2;
  box.y = top + 12;
  const Relief relief = relief_for(f, box);
  const ColourScale scale(relief.least(), relief.greatest());
  scale.draw_map(canvas, box, relief);
  canvas.text({box.x - 7, box.bottom() + 17}, "0", Canvas::flush_right);
  canvas.text({box.right(), box.bottom() + 17}, "x = " + scale_label(sides.x),
              box.width < 80 ? "" : Canvas::centred);
  canvas.text({box.x - 7, box.y + 5}, "y = " + scale_label(sides.y), Canvas::flush_right);
  scale.draw_bar(canvas, {canvas.width() / 2 - 200, box.bottom() + 40, 400, 12}, name + "(x, y)");
  return box.bottom() + 90;
}

/// Five slices at equal steps of z, on one scale.
template <class = OnUse>
double draw_slices(Canvas& canvas, double top, const Field<double>& f, const std::vector<double>& sides,
                   const std::string& name) {
  constexpr int count = 5;
  const double cell = (canvas.width() - 2 * Canvas::margin) / count;
  const bool ends = f.axes()[2].wave == Wave::cosine;  // On a Dirichlet end there is nothing to see.
  constexpr int levels = 20;
  const auto level = [ends](int k) { return ends ? 5 * k : 4 * k + 2; };
  PixelBox box = fitted_box({sides[0], sides[1]}, cell - 10, 180);
  const Matrix<double> values = at_corners(f, {cells_across(box.width), cells_across(box.height), levels});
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
    canvas.text({box.centre(), box.y - 8}, "z = " + nearest_decimal(level(k) * sides[2] / levels, 4),
                Canvas::centred);
  }
  canvas.text({canvas.width() / 2, box.bottom() + 18}, "x runs to the right, and y upward",
              R"(text-anchor="middle" fill="#57606a")");
  scale.draw_bar(canvas, {canvas.width() / 2 - 200, box.bottom() + 36, 400, 12}, name + "(x, y, z)");
  return box.bottom() + 86;
}

template <class = OnUse>
double draw_field(Canvas& canvas, double top, const Field<double>& f, const std::vector<double>& sides,
                  const std::string& name) {
  if (sides.size() == 1) return draw_graph(canvas, top, f, sides[0], name);
  if (sides.size() == 2) return draw_plane(canvas, top, f, {sides[0], sides[1]}, name);
  return draw_slices(canvas, top, f, sides, name);
}

}  // namespace plumb::detail::figure

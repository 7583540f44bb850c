// The map of a function on a rectangle, with its corners and its scale.
#pragma once

#include <plumb/formula/characters.hpp>
#include <plumb/report/contour_map.hpp>
#include <plumb/report/graph.hpp>
#include <plumb/series/field.hpp>

#include <algorithm>
#include <concepts>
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

/// Draws across the page from `top`, and gives the place where it ends. `corners` gives the values as
/// at_corners does, on the rectangle between two points. `name` is markup.
template <std::invocable<const std::vector<int>&> Corners>
double draw_plane(Canvas& canvas, double top, const Corners& corners, PlanePoint from, PlanePoint to,
                  const std::string& name) {
  PixelBox box = fitted_box({to.x - from.x, to.y - from.y}, 440, 420);
  box.x = (canvas.width() - box.width) / 2;
  box.y = top + 12;
  const Relief relief(corners({cells_across(box.width), cells_across(box.height)}));
  const ColourScale scale(relief.least(), relief.greatest());
  scale.draw_map(canvas, box, relief);
  const bool moved = from.x != 0 || from.y != 0;
  canvas.text({box.x - 7, box.bottom() + 17},
              moved ? '(' + scale_label(from.x) + ", " + scale_label(from.y) + ')' : "0",
              Canvas::flush_right);
  canvas.text({box.right(), box.bottom() + 17}, "x = " + scale_label(to.x),
              box.width < 80 ? "" : Canvas::centred);
  canvas.text({box.x - 7, box.y + 5}, "y = " + scale_label(to.y), Canvas::flush_right);
  scale.draw_bar(canvas, {canvas.width() / 2 - 200, box.bottom() + 40, 400, 12}, name + "(x, y)");
  return box.bottom() + 90;
}

/// The same for a series on a rectangle from 0.
template <class = OnUse>
double draw_plane(Canvas& canvas, double top, const Field<double>& f, PlanePoint sides,
                  const std::string& name) {
  return draw_plane(
      canvas, top, [&](const std::vector<int>& cells) { return at_corners(f, cells); }, {0, 0}, sides, name);
}

}  // namespace plumb::detail::figure

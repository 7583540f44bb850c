// The layout of a bifurcation diagram.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/report/graph.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace plumb::detail::figure {

/// What the figure shows. Its texts are markup.
struct DiagramFigure {
  struct Line {
    Polyline points;
    std::string style, meaning;
  };
  struct Mark {
    PlanePoint point;
    std::string label, meaning;
    bool label_left;
  };

  std::string x_name, y_name;
  std::vector<Line> lines{};
  std::vector<Mark> marks{};
};

inline constexpr const char* neighbourhood_line = R"(stroke="#8c959f" stroke-width="2.5")";
inline constexpr const char* unresolved_line = R"(stroke="#cf222e" stroke-width="6" stroke-linecap="round")";

/// Index 0 is solid, and the others have dashes of their own, so that they stay apart in black and white. An
/// arc that is proved only in its class is thin.
inline std::string arc_line(std::optional<int> morse_index, bool whole_space) {
  constexpr std::array colours{"#c2570c", "#1a7f37", "#8250df", "#9a6700"};
  constexpr std::array dashes{"9 5", "2 3", "11 3 2 3", "4 4", "11 3 2 3 2 3"};
  const std::string width = whole_space ? R"( stroke-width="2.5")" : R"( stroke-width="1.2")";
  if (morse_index.value_or(0) == 0)
    return (morse_index ? R"(stroke="#0b5cad")" : R"(stroke="#1f2328")") + width;
  const auto k = std::size_t(*morse_index - 1);
  return std::string("stroke=\"") + colours[k % colours.size()] + "\" stroke-dasharray=\"" +
         dashes[k % dashes.size()] + '"' + width;
}

/// Each style once, and then the marks. Gives the place where they end.
inline double draw_key(Canvas& canvas, double top, const DiagramFigure& data) {
  std::vector<std::string> shown;
  for (const DiagramFigure::Line& line : data.lines) {
    if (line.meaning.empty() || std::ranges::count(shown, line.meaning) > 0) continue;
    shown.push_back(line.meaning);
    top += 20;
    canvas.line({{96, top - 4}, {138, top - 4}}, line.style);
    canvas.text({148, top}, line.meaning);
  }
  for (const DiagramFigure::Mark& mark : data.marks) {
    top += 20;
    canvas.text({138, top}, mark.label, R"(text-anchor="end" font-weight="bold")");
    canvas.text({148, top}, mark.meaning);
  }
  return top + 20;
}

template <class = OnUse>
std::string svg_of(Canvas canvas, const DiagramFigure& data) {
  Polyline all;
  for (const DiagramFigure::Line& line : data.lines)
    all.insert(all.end(), line.points.begin(), line.points.end());
  const Plot plot = plot_around({96, canvas.top() + 44, canvas.width() - 180, 340}, all, {0.06, 0.05});
  draw_axes(canvas, plot, data.x_name, data.y_name);
  for (const DiagramFigure::Line& line : data.lines) canvas.line(plot.at(line.points), line.style);
  for (std::size_t k = 0, raised = 0; k < data.marks.size(); ++k) {
    const PlanePoint at = plot.at(data.marks[k].point),
                     before = plot.at(data.marks[k - (k > 0 ? 1 : 0)].point);
    raised = k > 0 && std::abs(at.x - before.x) < 26 && std::abs(at.y - before.y) < 14 ? (raised + 1) % 4 : 0;
    canvas.circle(at, 4.5, R"(fill="#fff" stroke="#1f2328" stroke-width="2")");
    canvas.text({at.x + (data.marks[k].label_left ? -22 : 7), at.y - 9 - 14 * double(raised)},
                data.marks[k].label, R"(font-weight="bold")");
  }
  return canvas.document(draw_key(canvas, plot.box.bottom() + 32, data));
}

}  // namespace plumb::detail::figure

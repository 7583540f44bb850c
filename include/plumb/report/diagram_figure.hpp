// The layout of a bifurcation diagram.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/report/graph.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace plumb::detail::figure {

/// What the figure shows. Its texts are markup.
struct DiagramFigure {
  struct Line {
    Polyline points;
    std::string style, meaning;
    int rank;  ///< The legend is sorted by it.
  };
  /// One without a label is a mirror image.
  struct Mark {
    PlanePoint point;
    std::string label, meaning;
  };

  std::string x_name, y_name;
  std::vector<Line> lines{};
  std::vector<Mark> marks{};
  Polyline loose_ends{};  ///< Where a curve had to stop.
};

inline constexpr const char* neighbourhood_line = R"(stroke="#8c959f" stroke-width="2.5")";
inline constexpr const char* unresolved_line = R"(stroke="#cf222e" stroke-width="6" stroke-linecap="round")";
inline constexpr const char* transition_line = R"(stroke="#d4a72c" stroke-width="6" stroke-linecap="round")";
inline constexpr const char* mark_style = R"(fill="#fff" stroke="#1f2328" stroke-width="1.6")";

/// Index 0 is solid, and each other has dashes of its own, so that they stay apart in black and white.
/// Without an index the line is black. An arc that is proved only in its class is thin.
inline std::string arc_line(std::optional<int> index, bool whole_space) {
  constexpr std::array colours{"#c2570c", "#1a7f37", "#8250df", "#9a6700", "#bf3989", "#0a7d8c"};
  constexpr std::array dashes{"9 4", "2 3", "11 3 2 3", "5 5", "11 3 2 3 2 3", "2 3 2 8"};
  const std::string width = whole_space ? R"( stroke-width="2.2")" : R"( stroke-width="1")";
  if (index.value_or(0) == 0) return (index ? R"(stroke="#0b5cad")" : R"(stroke="#1f2328")") + width;
  const auto k = std::size_t(*index - 1), round = k / dashes.size();
  const std::string long_dash = round == 0 ? "" : std::to_string(12 + 4 * round) + " 3 ";
  return std::string("stroke=\"") + colours[(k + round) % colours.size()] + "\" stroke-dasharray=\"" +
         long_dash + dashes[k % dashes.size()] + '"' + width;
}

inline void draw_cross(Canvas& canvas, PlanePoint at) {
  for (const double up : {-4.0, 4.0})
    canvas.line({{at.x - 4, at.y - up}, {at.x + 4, at.y + up}}, R"(stroke="#cf222e" stroke-width="1.8")");
}

/// The letters that markup shows.
inline std::size_t visible_length(const std::string& markup) {
  std::size_t count = 0;
  for (std::size_t k = 0; k < markup.size(); ++k) {
    count += markup[k] == '<' ? 0U : 1U;
    if (markup[k] == '<' || markup[k] == '&')
      k = std::min(markup.find(markup[k] == '<' ? '>' : ';', k), markup.size());
  }
  return count;
}

/// Each style once, and then the marks, in two columns if they fit. Gives the place where they end.
inline double draw_key(Canvas& canvas, double top, const DiagramFigure& data) {
  constexpr double left = 40, row_height = 19, sample = 44, letter = 6.4;
  const double half = (canvas.width() - 2 * left) / 2;
  const auto places = [&](const auto& entries) {
    const bool fits = std::ranges::all_of(entries, [&](const auto& entry) {
      return sample + letter * double(visible_length(entry.meaning)) < half;
    });
    const std::size_t rows = fits ? (entries.size() + 1) / 2 : entries.size();
    std::vector<PlanePoint> result;
    for (std::size_t k = 0; k < entries.size(); ++k)
      result.push_back({left + (k < rows ? 0 : half), top + row_height * double(k % rows + 1)});
    top += row_height * double(rows) + (rows > 0 ? 6 : 0);
    return result;
  };
  std::vector<DiagramFigure::Line> styles;
  for (const DiagramFigure::Line& line : data.lines) {
    if (std::ranges::count(styles, line.meaning, &DiagramFigure::Line::meaning) == 0) styles.push_back(line);
  }
  std::ranges::stable_sort(styles, {}, &DiagramFigure::Line::rank);
  const std::vector<PlanePoint> for_styles = places(styles);
  for (std::size_t k = 0; k < styles.size(); ++k) {
    const auto [x, y] = for_styles[k];
    canvas.line({{x, y - 4}, {x + sample - 8, y - 4}}, styles[k].style);
    canvas.text({x + sample, y}, styles[k].meaning);
  }
  std::vector<DiagramFigure::Mark> marks = data.marks;
  std::erase_if(marks, [](const DiagramFigure::Mark& mark) { return mark.label.empty(); });
  if (marks.size() < data.marks.size()) marks.push_back({{}, "", "the mirror image of a point"});
  const std::vector<PlanePoint> for_marks = places(marks);
  for (std::size_t k = 0; k < marks.size(); ++k) {
    const auto [x, y] = for_marks[k];
    if (marks[k].label.empty()) canvas.circle({x + sample - 14, y - 4}, 2.5, mark_style);
    if (!marks[k].label.empty())
      canvas.text({x + sample - 8, y}, marks[k].label, R"(text-anchor="end" font-weight="bold")");
    canvas.text({x + sample, y}, marks[k].meaning);
  }
  if (data.loose_ends.empty()) return top + 14;
  draw_cross(canvas, {left + sample - 14, top + row_height - 4});
  canvas.text({left + sample, top + row_height}, "a loose end within the range");
  return top + row_height + 20;
}

/// Finds room for labels among lines, marks and earlier labels. All is in pixels.
class LabelRoom {
 public:
  LabelRoom(const PixelBox& frame, const std::vector<Polyline>& lines, const Polyline& marks)
      : frame_(frame) {
    constexpr double spacing = 2;
    for (const Polyline& line : lines) {
      for (std::size_t k = 1; k < line.size(); ++k) {
        const PlanePoint a = line[k - 1], b = line[k];
        const int steps = static_cast<int>(std::min(std::hypot(b.x - a.x, b.y - a.y), 1e3) / spacing) + 1;
        for (int step = 0; step < steps; ++step)
          ink_.push_back({a.x + (b.x - a.x) * step / steps, a.y + (b.y - a.y) * step / steps});
      }
    }
    ink_ = thinned(ink_, spacing);
    for (const PlanePoint& mark : marks) taken_.push_back({mark.x - 4, mark.y - 4, 8, 8});
  }

  /// Takes the best box for a label of this mark, and tells whether it is so far off that it needs a leader.
  std::pair<PixelBox, bool> take(PlanePoint mark, std::size_t letters) {
    constexpr int directions = 16, rings = 12;
    constexpr double height = 13, ring = 9;
    const double width = 8.2 * double(letters) + 2;
    std::pair<PixelBox, bool> best;
    double least = std::numeric_limits<double>::infinity();
    for (int k = 0; k < directions * rings; ++k) {
      const int distance = k / directions;
      const double angle = 2 * std::numbers::pi * (k + 2) / directions, reach = 7 + ring * distance,
                   across = std::cos(angle), up = std::sin(angle),
                   edge = std::max(std::abs(across), std::abs(up));
      const PixelBox box{mark.x + across * (reach + width / 2 / edge) - width / 2,
                         mark.y - up * (reach + height / 2 / edge) - height / 2, width, height};
      if (const double cost = 4 * distance + cost_of(box); cost < least) {
        least = cost;
        best = {box, distance > 0};
      }
    }
    taken_.push_back(best.first);
    return best;
  }

 private:
  static Polyline thinned(const Polyline& points, double spacing) {
    Polyline kept;
    for (const PlanePoint& point : points) {
      if (kept.empty() || std::hypot(point.x - kept.back().x, point.y - kept.back().y) >= spacing / 2)
        kept.push_back(point);
    }
    return kept;
  }

  [[nodiscard]] double cost_of(const PixelBox& box) const {
    constexpr double forbidden = 1e4, gap = 2;
    const auto meets = [&](const PixelBox& other) {
      return other.x < box.right() + gap && box.x < other.right() + gap && other.y < box.bottom() + gap &&
             box.y < other.bottom() + gap;
    };
    const bool outside = box.x < frame_.x || box.right() > frame_.right() + 20 || box.y < frame_.y - 4 ||
                         box.bottom() > frame_.bottom();
    const auto inked = std::ranges::count_if(ink_, [&](PlanePoint p) { return meets({p.x, p.y, 0, 0}); });
    return forbidden * (double(std::ranges::count_if(taken_, meets)) + (outside ? 1 : 0)) + 3 * double(inked);
  }

  PixelBox frame_;
  Polyline ink_;
  std::vector<PixelBox> taken_;
};

template <class = OnUse>
std::string svg_of(Canvas canvas, const DiagramFigure& data) {
  Polyline all;
  for (const DiagramFigure::Line& line : data.lines)
    all.insert(all.end(), line.points.begin(), line.points.end());
  const double height = std::round((canvas.width() - 180) * 0.74);
  const Plot plot = plot_around({96, canvas.top() + 44, canvas.width() - 180, height}, all, {0.04, 0.07});
  draw_axes(canvas, plot, data.x_name, data.y_name);
  std::vector<Polyline> lines;
  for (const DiagramFigure::Line& line : data.lines)
    canvas.line(lines.emplace_back(plot.at(line.points)), line.style);
  for (const PlanePoint& end : data.loose_ends) draw_cross(canvas, plot.at(end));
  Polyline marks;
  for (const DiagramFigure::Mark& mark : data.marks) marks.push_back(plot.at(mark.point));
  LabelRoom room(plot.box, lines, marks);
  for (std::size_t k = 0; k < marks.size(); ++k) {
    if (data.marks[k].label.empty()) continue;
    const auto [box, far] = room.take(marks[k], data.marks[k].label.size());
    const PlanePoint nearest{std::clamp(marks[k].x, box.x, box.right()),
                             std::clamp(marks[k].y, box.y, box.bottom())};
    if (far) canvas.line({marks[k], nearest}, R"(stroke="#1f2328" stroke-width="0.6")");
    canvas.text({box.centre(), box.bottom() - 2}, data.marks[k].label,
                R"(text-anchor="middle" font-weight="bold")");
  }
  for (std::size_t k = 0; k < marks.size(); ++k)
    canvas.circle(marks[k], data.marks[k].label.empty() ? 2.5 : 3.8, mark_style);
  return canvas.document(draw_key(canvas, plot.box.bottom() + 32, data));
}

}  // namespace plumb::detail::figure

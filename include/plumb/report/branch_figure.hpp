// The layout of the paper's Figure 1.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/report/contour_map.hpp>
#include <plumb/report/graph.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace plumb::detail {

/// What the figure shows. The curves are in (λ, ‖ω‖_∞), with λ rising.
struct BranchFigure {
  struct Sample {
    PlanePoint point;
    std::string lambda;  ///< As "= 2.7".
    Field<double> omega;
  };

  int p;
  PlanePoint sides;
  std::string rectangle;
  std::string lambda_bar;  ///< As "= 18.5".
  double last_limit;       ///< The right side of (2.4) at λ1.
  Polyline proved{};       ///< The nodes, from 0 to λ̄.
  Polyline beyond{};       ///< From λ̄ to (λ1, 0).
  std::vector<Sample> samples{};
};

namespace figure {

inline constexpr double width = 840;
inline constexpr const char* beyond_line = R"(stroke="#57606a" stroke-width="2" stroke-dasharray="2 3")";
inline constexpr const char* limit_line = R"(stroke="#c2570c" stroke-width="2" stroke-dasharray="9 4")";
inline constexpr const char* proved_range = R"(fill="#e8f1fb")";
inline constexpr const char* lambda_bar = R"(<tspan text-decoration="overline">&#955;</tspan>)";
inline constexpr const char* lambda_1 = "&#955;&#8321;";
inline constexpr const char* sup_omega =
    R"(&#8214;&#969;&#8214;<tspan dy="4" font-size="11">&#8734;</tspan>)";

inline void draw_marker(Canvas& canvas, PlanePoint at, std::size_t k) {
  canvas.circle(at, 9, R"(fill="#fff" stroke="#0b5cad" stroke-width="1.5")");
  canvas.text({at.x, at.y + 4}, {static_cast<char>('A' + k)},
              R"(text-anchor="middle" font-size="11" font-weight="bold" fill="#0b5cad")");
}

inline void draw_curves(Canvas& canvas, const PixelBox& box, const BranchFigure& data) {
  double highest = data.last_limit;
  for (const PlanePoint& point : data.proved) highest = std::max(highest, point.y);
  const double lambda1 = data.beyond.back().x;
  const Plot plot{box, {lambda1, 1.12 * highest}};
  const double bar = plot.at(data.proved.back()).x;
  canvas.rectangle({box.x, box.y, bar - box.x, box.height}, proved_range);
  draw_axes(canvas, plot, "&#955;", sup_omega);
  for (const double x : {bar, box.right()})
    canvas.line({{x, box.y - 4}, {x, box.bottom()}}, R"(stroke="#8c959f")");
  canvas.text({std::min(bar + 24, box.right() - 20), box.y - 12}, lambda_bar + (' ' + data.lambda_bar),
              Canvas::flush_right);
  canvas.text({box.right() - 6, box.y - 12}, lambda_1 + (" &#8776; " + nearest_decimal(lambda1, 6)));

  Polyline limit;
  for (int k = 0; k <= 200; ++k) {
    const double share = std::pow(k / 200.0, 3);
    limit.push_back({share * lambda1, data.last_limit * std::pow(share, 1.0 / (data.p - 1))});
  }
  canvas.line(plot.at(limit), limit_line);
  canvas.line(plot.at(data.beyond), beyond_line);
  canvas.line(plot.at(data.proved), proved_line);
  for (std::size_t k = 0; k < data.samples.size(); ++k) {
    const PlanePoint at = plot.at(data.samples[k].point);
    canvas.circle(at, 4, R"(fill="#0b5cad")");
    draw_marker(canvas, {at.x + 12, at.y - 19}, k);
  }
}

inline void draw_legend(Canvas& canvas, double left, double top, int p) {
  const auto entry = [&](double x, double y, const char* style, const std::string& words) {
    canvas.line({{x, y - 4}, {x + 31, y - 4}}, style);
    canvas.text({x + 40, y}, words);
  };
  const std::string bar = lambda_bar, first = lambda_1;
  canvas.rectangle({left, top - 12, 31, 16}, proved_range);
  entry(left, top, proved_line, "proved branch, 0 &#8804; &#955; &#8804; " + bar);
  entry(left + 240, top, beyond_line,
        "approximate curve; (2.4) gives uniqueness for " + bar + " &lt; &#955; &lt; " + first);
  const std::string ratio =
      "(&#955;&#8322; &#8722; " + first + ") &#955; / (" + std::to_string(p) + first + ')';
  const std::string root = R"(<tspan dy="-5" font-size="10">1/)" + std::to_string(p - 1) + "</tspan>";
  entry(left, top + 24, limit_line,
        "condition (2.4): the solution at " + bar + " must lie below " +
            (p == 2 ? ratio : '[' + ratio + ']' + root));
}

/// The pictures, in a row, or in two if they are wide. They share one scale, unless the lowest would be
/// nearly blank on it: then each is divided by its height. Gives the place where they end.
template <class = OnUse>
double draw_samples(Canvas& canvas, double top, const BranchFigure& data) {
  const std::size_t count = data.samples.size();
  const std::size_t columns = data.sides.x > 2.5 * data.sides.y && count > 3 ? (count + 1) / 2 : count;
  const double cell = (width - 2 * Canvas::margin) / double(columns);
  PixelBox box =
      fitted_box(data.sides, std::min(cell - 14, 300.0), data.sides.y > 2 * data.sides.x ? 180 : 120);
  double lowest = data.samples[0].point.y, highest = lowest;
  for (const BranchFigure::Sample& sample : data.samples) {
    lowest = std::min(lowest, sample.point.y);
    highest = std::max(highest, sample.point.y);
  }
  const bool shared = 6 * lowest >= highest;
  const ColourScale scale(0, shared ? highest : 1);
  for (std::size_t k = 0; k < count; ++k) {
    const BranchFigure::Sample& sample = data.samples[k];
    const std::size_t row = k / columns, in_row = std::min(columns, count - row * columns);
    box.x = width / 2 + (double(k % columns) - double(in_row - 1) / 2) * cell - box.width / 2;
    box.y = top + 18 + double(row) * (box.height + 44);
    scale.draw_map(canvas, box, relief_for(scaled(sample.omega, shared ? 1 : 1 / sample.point.y), box));
    const double start = box.centre() - 4 * double(sample.lambda.size() - sample.lambda.find(' ') + 2);
    draw_marker(canvas, {start, box.y - 18}, k);
    canvas.text({start + 15, box.y - 14}, "&#955; " + sample.lambda);
  }
  scale.draw_bar(canvas, {width / 2 - 180, box.bottom() + 20, 360, 12},
                 shared ? "&#969;(x, y)" : "&#969;(x, y) / " + std::string(sup_omega));
  return box.bottom() + 50;
}

}  // namespace figure

template <class = OnUse>
std::string svg_of(const BranchFigure& data, const std::string& title) {
  Canvas canvas(figure::width, title, "Exactly one positive solution for every λ in [0, λ₁)");
  canvas.text({Canvas::margin, canvas.top() + 24},
              R"(&#8722;&#916;u = &#955;u + u<tspan dy="-5" font-size="10">)" + std::to_string(data.p) +
                  R"(</tspan><tspan dx="6" dy="5">on )" + data.rectangle +
                  ", with u = 0 on the boundary</tspan>",
              R"(font-size="14" fill="#57606a")");
  const PixelBox box{80, canvas.top() + 72, figure::width - 200, 300};
  figure::draw_curves(canvas, box, data);
  figure::draw_legend(canvas, box.x, box.bottom() + 52, data.p);
  return canvas.document(figure::draw_samples(canvas, box.bottom() + 116, data) + 18);
}

}  // namespace plumb::detail

// The picture of a cover of all rectangles.
#pragma once

#include <plumb/proof/rectangle_cell.hpp>
#include <plumb/report/canvas.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace plumb::detail::rectangles {

struct CellSort {
  const char *name, *meaning, *style;
};

inline constexpr std::array<CellSort, 3> cell_sorts{{
    {"bounded", "between four corners", R"(fill="#d6e7f9" stroke="#0b5cad" stroke-width="0.5")"},
    {"flat", "out to P = &#8734; or Q = &#8734;", R"(fill="#fde3c8" stroke="#c2570c" stroke-width="0.5")"},
    {"long", "out to the infinite strip", R"(fill="#d3efd9" stroke="#1a7f37" stroke-width="0.5")"},
}};

inline const CellSort& sort_of(const ParameterBox& box) {
  return cell_sorts[is_long(box) ? 2 : box.x.to == unbounded || box.y.to == unbounded ? 1 : 0];
}

/// An axis from `least` to ∞. It is logarithmic between `low` and `high`.
struct EndlessAxis {
  double least, low, high;

  [[nodiscard]] double warp(double t) const {
    return std::log(t == unbounded ? high : (t + low) / (1 + t / high));
  }
  [[nodiscard]] double at(double t) const {
    return (warp(t) - warp(least)) / (warp(unbounded) - warp(least));
  }

  /// The ends, and the powers of ten that keep clear of them.
  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> result{least, unbounded};
    for (int power = -3; power <= 12; ++power) {
      if (const double t = std::pow(10.0, power); at(t) > 0.04 && at(t) < 0.94) result.push_back(t);
    }
    return result;
  }
};

struct CoverPlot {
  PixelBox box;
  EndlessAxis x{0, 1, 1}, y{0.5, 0, 1};
  double P0 = 0.5;

  [[nodiscard]] PlanePoint at(double P, double Q) const { return box.at({x.at(P), y.at(Q)}); }

  /// The rectangle a × 1, from λ = 0 to λ1.
  [[nodiscard]] Polyline ray(double a) const {
    Polyline line;
    for (int k = 0; k < 400; ++k) {
      const double P = std::pow(1.07, k) / (1 + a * a);
      line.push_back(at(P, a * a * P * (P < P0 ? (1 - P0) / (1 - P) : 1)));
    }
    return line;
  }
};

inline CoverPlot cover_plot(const PixelBox& place, const std::vector<ParameterBox>& boxes) {
  CoverPlot plot{place};
  for (const ParameterBox& box : boxes) {
    if (is_long(box)) plot.P0 = box.x.to;
    plot.x.high = std::max(plot.x.high, box.x.from);
    plot.y.high = std::max(plot.y.high, box.y.from);
  }
  plot.x.low = plot.P0 / 2;
  return plot;
}

inline void draw_cells(Canvas& canvas, const CoverPlot& plot, const std::vector<ParameterBox>& boxes) {
  for (const ParameterBox& box : boxes) {
    const PlanePoint first = plot.at(box.x.from, box.y.to),
                     last = plot.at(box.x.to, std::max(box.y.from, 0.5));
    canvas.rectangle({first.x, first.y, last.x - first.x, std::max(last.y - first.y, 0.0)},
                     sort_of(box).style);
  }
  Polyline edge{plot.at(0, 1 - plot.P0)};
  for (int k = 0; k <= 40; ++k) {
    const double P = plot.P0 * std::pow(0.5 / plot.P0, k / 40.0);
    edge.push_back(plot.at(P, 1 - P));
  }
  canvas.line(edge, R"(stroke="#cf222e" stroke-width="2.5")");
}

inline void draw_scales(Canvas& canvas, const CoverPlot& plot) {
  const auto label = [](double t) { return t == unbounded ? "&#8734;" : scale_label(t); };
  canvas.rectangle(plot.box, Canvas::outline);
  for (const double P : plot.x.ticks()) {
    const PlanePoint at = plot.at(P, 0.5);
    canvas.line({at, {at.x, at.y + 5}}, R"(stroke="#57606a")");
    canvas.text({at.x, at.y + 20}, label(P), Canvas::centred);
  }
  for (const double Q : plot.y.ticks()) {
    const PlanePoint at = plot.at(0, Q);
    canvas.line({at, {at.x - 5, at.y}}, R"(stroke="#57606a")");
    canvas.text({at.x - 9, at.y + 4}, label(Q), Canvas::flush_right);
  }
  canvas.text({plot.box.right() + 14, plot.box.bottom() + 5}, "P", R"(font-size="16")");
  canvas.text({plot.box.x, plot.box.y - 12}, "Q", R"(font-size="16" text-anchor="middle")");
}

inline constexpr const char* ray_line = R"(stroke="#1f2328" stroke-width="1.8")";

inline void draw_rays(Canvas& canvas, const CoverPlot& plot) {
  for (const double a : {1, 3, 10, 100}) {
    const Polyline line = plot.ray(a);
    canvas.line(line, ray_line);
    const PlanePoint at = *std::find_if(line.begin(), line.end() - 1, [&](const PlanePoint& point) {
      return point.y < plot.box.y + plot.box.height * (a == 100 ? 0.3 : 0.65);
    });
    const std::string name = scale_label(a);
    const double width = 30 + 7.5 * double(name.size());
    canvas.rectangle({at.x + 9, at.y - 2, width, 18}, R"(fill="#fff" rx="4")");
    canvas.text({at.x + 13, at.y + 12}, "a = " + name);
  }
  const PlanePoint end = plot.at(unbounded, unbounded);
  canvas.circle(end, 4.5, R"(fill="#1f2328")");
  canvas.text({end.x, end.y - 12}, "&#955; &#8594; &#955;&#8321;", Canvas::centred);
}

inline void draw_key(Canvas& canvas, PlanePoint at, const std::vector<ParameterBox>& boxes) {
  const auto words = [&](const std::string& first, const std::string& second) {
    canvas.text({at.x + 40, at.y}, first);
    canvas.text({at.x + 40, at.y + 17}, second, Canvas::muted);
    at.y += 48;
  };
  for (const CellSort& sort : cell_sorts) {
    const auto count = std::count_if(boxes.begin(), boxes.end(),
                                     [&](const ParameterBox& box) { return &sort_of(box) == &sort; });
    canvas.rectangle({at.x, at.y - 12, 30, 16}, sort.style);
    words(std::to_string(count) + ' ' + sort.name + " cells", sort.meaning);
  }
  canvas.line({{at.x, at.y - 4}, {at.x + 30, at.y - 4}}, R"(stroke="#cf222e" stroke-width="2.5")");
  words("&#955; = 0", "for all rectangles");
  canvas.line({{at.x, at.y - 4}, {at.x + 30, at.y - 4}}, ray_line);
  words("the rectangle a &#215; 1", "from &#955; = 0 to &#955;&#8321;");
  words("Q = &#960;&#178; / (&#955;&#8321; &#8722; &#955;),  P = Q / a&#178;",
        "with Q rescaled in long cells");
}

/// One cover, and the exponents that it is for.
struct CoverPanel {
  std::string heading;
  std::vector<ParameterBox> boxes;
};

/// The panels one below the other. `power` is the exponent, and `exponents` says what it stands for. No text
/// but the title is escaped.
inline std::string cover_figure(const std::string& power, const std::string& exponents,
                                const std::vector<CoverPanel>& panels, const std::string& title) {
  constexpr double width = 470, height = 360, gap = 72;
  Canvas canvas(840, title, "Exactly one positive solution on every rectangle");
  canvas.text({Canvas::margin, canvas.top() + 24},
              R"(&#8722;&#916;u = &#955;u + u<tspan dy="-5" font-size="10">)" + power +
                  R"(</tspan><tspan dx="6" dy="5">for )" + exponents +
                  "every &#955; in [0, &#955;&#8321;), with u = 0 on the boundary</tspan>",
              R"(font-size="14" fill="#57606a")");
  double bottom = canvas.top();
  for (const CoverPanel& panel : panels) {
    const CoverPlot plot = cover_plot({80, bottom + gap, width, height}, panel.boxes);
    if (!panel.heading.empty())
      canvas.text({plot.box.x + width / 2, plot.box.y - 12}, panel.heading, Canvas::centred);
    draw_cells(canvas, plot, panel.boxes);
    draw_scales(canvas, plot);
    draw_rays(canvas, plot);
    draw_key(canvas, {plot.box.right() + 44, plot.box.y + 44}, panel.boxes);
    bottom = plot.box.bottom();
  }
  return canvas.document(bottom + 40);
}

}  // namespace plumb::detail::rectangles

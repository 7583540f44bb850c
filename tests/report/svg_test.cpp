#include <doctest/doctest.h>

#include <plumb/report/svg.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include "report/made_up.hpp"

namespace svg_test {

using made_up::occurrences;
using plumb::Interval;
using plumb::sine_series;
using plumb::svg_figure;
using plumb::detail::PlanePoint;
using plumb::detail::Polyline;

/// The points of the first path with this style, in pixels.
Polyline drawn(const std::string& svg, const std::string& style) {
  const std::size_t end = svg.find(R"(" fill="none" )" + style), start = svg.rfind('M', end) + 1;
  REQUIRE(end != std::string::npos);
  std::string steps = svg.substr(start, end - start);
  std::replace(steps.begin(), steps.end(), 'l', ' ');
  Polyline line;
  for (PlanePoint at{0, 0}; !steps.empty(); line.push_back(at)) {
    std::size_t used = 0;
    at.x += std::stod(steps, &used);
    steps.erase(0, used + 1);
    at.y += std::stod(steps, &used);
    steps.erase(0, used);
  }
  return line;
}

double enclosed_area(const std::vector<Polyline>& curves) {
  double twice = 0;
  for (const Polyline& curve : curves) {
    PlanePoint before = curve.back();
    for (const PlanePoint& p : curve) {
      twice += before.x * p.y - p.x * before.y;
      before = p;
    }
  }
  return twice / 2;
}

plumb::Uniqueness<Interval> cubic_curve() {
  auto branch = made_up::branch<Interval>(9);
  for (std::size_t k = 0; k < 9; ++k) {
    const Interval lambda = 2 * int(k);
    branch.nodes[k].parameter = lambda;
    branch.nodes[k].omega = plumb::approx::positive_solution<Interval>({3, lambda}, {.modes = 15});
  }
  return {3, branch, 16, 0, 0, {}};
}

plumb::detail::Relief relief_of(const plumb::Series<Interval>& f, int columns, int rows) {
  return plumb::detail::Relief(
      plumb::detail::at_corners(plumb::detail::converted<double>(f), {columns, rows}));
}

TEST_CASE("level curves lie on their level, and close") {
  const auto f = sine_series<Interval>({{2, 1, 1}});
  const plumb::detail::Relief relief = relief_of(f, 80, 48);
  CHECK(relief.greatest() == doctest::Approx(1));
  CHECK(relief.least() == doctest::Approx(-1));
  for (const int sign : {1, -1}) {
    const std::vector<Polyline> curves = relief.outlines(sign, 0.5);
    REQUIRE(curves.size() == 1);
    for (const PlanePoint& p : curves[0]) CHECK(std::abs(f(p.x, p.y).lower() - sign * 0.5) < 2e-3);
    CHECK(enclosed_area(relief.outlines(sign, 0)) == doctest::Approx(0.5));
  }
  CHECK(relief.outlines(1, 1.5).empty());

  // A crater has an outer and an inner rim, and a chessboard has saddles.
  const auto crater = sine_series<Interval>({{1, 1, 1}, {3, 1, 0.3}, {1, 3, 0.3}});
  CHECK(relief_of(crater, 48, 48).outlines(1, 0.45).size() == 2);
  const auto board = sine_series<Interval>({{4, 6, 1}});
  CHECK(enclosed_area(relief_of(board, 50, 50).outlines(1, 0)) == doctest::Approx(0.5).epsilon(0.02));
}

TEST_CASE("the curves of the figure are where the numbers put them") {
  namespace figure = plumb::detail::figure;
  const std::string svg = svg_figure(cubic_curve());
  const Polyline proved = drawn(svg, figure::proved_line), beyond = drawn(svg, figure::beyond_line),
                 limit = drawn(svg, figure::limit_line);
  // The curve of (2.5), √(λ/2), runs from the origin to (2π², π), and so gives the scales.
  constexpr double pi = std::numbers::pi;
  const auto lambda = [&](PlanePoint p) {
    return 2 * pi * pi * (p.x - limit[0].x) / (limit.back().x - limit[0].x);
  };
  const auto height = [&](PlanePoint p) { return pi * (p.y - limit[0].y) / (limit.back().y - limit[0].y); };
  for (const PlanePoint& p : limit) CHECK(std::abs(2 * height(p) * height(p) - lambda(p)) < 0.04);
  CHECK(std::abs(lambda(proved[0])) < 0.01);
  CHECK(std::abs(height(proved[0]) - 6.62) < 0.02);
  CHECK(std::abs(lambda(proved.back()) - 16) < 0.01);
  CHECK(std::hypot(beyond[0].x - proved.back().x, beyond[0].y - proved.back().y) < 0.01);
  CHECK(std::abs(lambda(beyond.back()) - 2 * pi * pi) < 0.01);
  // Near λ1, one mode gives ‖u‖² ≈ 16(λ1 − λ)/9.
  CHECK(beyond.size() > 6);
  for (const PlanePoint& p : beyond) {
    const double gap = 2 * pi * pi - lambda(p);
    CHECK(std::abs(9 * height(p) * height(p) / 16 - gap) < 0.01 + 0.1 * gap);
  }
  CHECK(svg.size() < 100000);
}

TEST_CASE("the options choose the pictures") {
  const auto theorem = cubic_curve();
  const std::string usual = svg_figure(theorem);
  for (const std::string value : {"0", "4", "8", "12", "16"})
    CHECK(occurrences(usual, ">&#955; = " + value + '<') == 1);
  const std::string chosen = svg_figure(theorem, {.nodes = {3}});
  CHECK(occurrences(chosen, ">&#955; = ") == 1);
  CHECK(occurrences(chosen, ">&#955; = 6<") == 1);
  CHECK(occurrences(svg_figure(theorem, {.nodes = {0, 1, 2, 3, 4, 5, 6, 7, 8}}), ">&#955; = ") == 6);
  CHECK_THROWS_AS((void)svg_figure(theorem, {.nodes = {9}}), std::invalid_argument);

  const made_up::CommaLocale commas;
  CHECK(svg_figure(theorem) == usual);
}

TEST_CASE("a solution is drawn in the shape of its rectangle, with a scale for its signs") {
  const auto picture = [](const plumb::Series<Interval>& omega,
                          const plumb::Rectangle<Interval>& domain = {}) {
    return svg_figure(made_up::solution(omega, domain));
  };
  const std::string positive =
      picture(sine_series<Interval>({{1, 1, 3}}), {Interval("0.1"), Interval("0.01")});
  CHECK(occurrences(positive, R"(width="440" height="44")") == 2);
  CHECK(occurrences(positive, ">y = 0.01<") == 1);
  CHECK(occurrences(positive, "within 0.016 of") == 1);
  CHECK(occurrences(positive, ">2.8<") == 1);
  CHECK(occurrences(positive, "&#8722;") == 0);

  const std::string both = picture(sine_series<Interval>({{2, 2, 3.9}}));
  CHECK(occurrences(both, ">4<") == 1);
  CHECK(occurrences(both, ">&#8722;4<") == 1);
  const std::string negative = picture(sine_series<Interval>({{1, 1, -3.9}}));
  CHECK(occurrences(negative, ">4<") == 0);
  CHECK(occurrences(negative, ">&#8722;4<") == 1);

  for (const double height : {0.0, 1e-310, 1e-20, 1e300}) {
    const std::string svg = picture(sine_series<Interval>({{1, 1, height}}));
    CHECK(occurrences(svg, "nan") + occurrences(svg, "inf") == 0);
    CHECK(svg.size() < 100000);
  }
  using Wide = plumb::MpInterval<256>;
  CHECK(svg_figure(made_up::solution(sine_series<Wide>({{2, 2, 3.9}}))) == both);
}

TEST_CASE("a title stays text in a figure") {
  const auto u = made_up::solution(sine_series<Interval>({{1, 1, 1}}));
  const std::string svg = svg_figure(u, {.title = "<b a='\"'>&]]>\x01é\xff"});
  CHECK(occurrences(svg, ">&#60;b a=&#39;&#34;&#39;&#62;&#38;]]&#62;&#65533;&#233;&#65533;<") == 2);
  CHECK(occurrences(svg_figure(u, {.title = std::string(100, 'x')}), R"(font-size="18")") == 3);
}

}  // namespace svg_test

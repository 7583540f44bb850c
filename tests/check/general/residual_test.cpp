#include <plumb/check/general/residual.hpp>

#include "check/general/posed.hpp"

namespace residual_test {

using namespace plain;

/// The coefficients of g in the first orthonormal waves.
std::vector<double> coefficients(const Function& g, const Modes& modes, int count) {
  std::vector<double> values(1200), result;
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = g((static_cast<double>(i) + 0.5) / 1200);
  for (int k = 0; k < count; ++k)
    result.push_back(mean_of(
        [&](double x) {
          return values[static_cast<std::size_t>(1200 * x)] * unit_wave(modes.wave, modes[k], x);
        },
        1200));
  return result;
}

/// Each bound against its true value on (0, 1), where f0 and f1 are the right sides at ω.
void check_residual(const std::string& equation, const Field<I>& omega, const Function& f0,
                    const Function& f1, double slack) {
  INFO(equation);
  const double shift = 2, scale = 8;
  const Posed posed({equation}, {omega}, {{shift}, {scale}});
  const detail::Residual::Row row =
      detail::residual_of(posed.setting, posed.omega, posed.point).value().rows[0];
  const Modes modes = omega.axes()[0];
  const int count = 60, order = posed.setting.model().order(0);
  const auto a = coefficients(f0, modes, count), b = coefficients(f1, modes, count),
             u = coefficients([&](double x) { return value_of(omega, Point{x}); }, modes, count);
  double head = 0, tail = 0, mean = 0, peak = 0;
  std::array<double, 65> z{};
  for (int k = 0; k < count; ++k) {
    const auto p = static_cast<std::size_t>(k);
    const double mu = std::pow(pi * modes[k], 2), m = std::pow(mu, order) + shift;
    const double r = a[p] + mu * b[p] - (k < modes.size() ? std::pow(mu, order) * u[p] : 0);
    (k < modes.size() ? head : tail) += r * r / m;
    mean += k < modes.size() ? 0 : r * r / (m * m);
    for (std::size_t i = 0; i < z.size(); ++i)
      z[i] += r / m * unit_wave(modes.wave, modes[k], static_cast<double>(i) / 64);
  }
  for (const double value : z) peak = std::max(peak, std::abs(value));
  CHECK(bounds_above(row.head, scale * std::sqrt(head), slack, 1e-5));
  CHECK(bounds_above(row.tail, scale * std::sqrt(tail), slack, 1e-5));
  CHECK(bounds_above(row.mean, std::sqrt(mean), slack, 1e-5));
  CHECK(bounds_above(row.sup_norm, peak, 2 * slack, 1e-5));
}

TEST_CASE("the parts of the residual are nearly attained") {
  const Function none = [](double) { return 0; };
  const Field<I> arch = field_of({sine(2)}, {{{1}, 1}}), ramp = field_of({cosine(1)}, {{{1}, 1}});
  for (const int size : {1, 900}) {
    check_residual(
        "-lap(u) = 7*sin(pi*x) + " + std::to_string(size) + "*sin(3*pi*x)", arch,
        [=](double x) { return 7 * std::sin(pi * x) + size * std::sin(3 * pi * x); }, none, 1.001);
  }
  check_residual(
      "-lap(u) = exp(u)", arch, [](double x) { return std::exp(std::sin(pi * x)); }, none, 2);
  check_residual(
      "-lap(u) = abs(u)^1.5", ramp, [](double x) { return std::pow(std::abs(std::cos(pi * x)), 1.5); }, none,
      1.1);
  check_residual(
      "lap(lap(u)) = 90*u - lap(9*u^2)", ramp, [](double x) { return 90 * std::cos(pi * x); },
      [](double x) { return 9 * std::pow(std::cos(pi * x), 2); }, 1.01);
  check_residual(
      "lap(lap(u)) = 90*u - lap(9*u^3)", field_of({sine(1, Parity::odd)}, {{{1}, 1}}),
      [](double x) { return 90 * std::sin(pi * x); },
      [](double x) { return 9 * std::pow(std::sin(pi * x), 3); }, 1.01);
}

TEST_CASE("a source that slips between the points of the grid is not missed") {
  const Posed posed({"-lap(u) = 1000*exp(-10^10*(x - 1/2)^2)"}, {Field<I>({cosine(0)})}, {{1}, {1}});
  const auto residual = detail::residual_of(posed.setting, posed.omega, posed.point).value();
  CHECK(residual.rows[0].head.lower() >= 0.01 * std::sqrt(pi));
  CHECK(residual.rows[0].sup_norm.lower() >= 0.01 * std::sqrt(pi));
}

TEST_CASE("a constant that is added to a residual nearly attains both of its bounds") {
  const Posed posed({"lap(lap(u)) = u"}, {Field<I>({cosine(0)})}, {{4}, {8}});
  detail::Residual residual{std::vector<detail::Residual::Row>(1)};
  residual.add(posed.setting, 0, 0, 3);
  CHECK(encloses(residual.rows[0].head, 8 * 3 / 2.0, 1e-14));
  CHECK(bounds_above(residual.rows[0].sup_norm, 3 / 4.0, 1.01));
}

TEST_CASE("an expansion holds on a grid that is too coarse") {
  const detail::GaussGrid<I> grid({{8, false}});
  const auto on_grid = [&](const Function& g, const I& blur = 0) {
    plumb::Matrix<I> values(8, 1);
    for (Index i = 0; i < 8; ++i)
      values(i) = g(grid.rules()[0].points<I>()[static_cast<std::size_t>(i)].lower()) + blur;
    return values;
  };
  const auto check = [&](const Function& g, const detail::Expanded<I>& expansion) {
    const Modes modes = expansion.head.axes()[0];
    const auto c =
        coefficients([&](double x) { return g(x) - value_of(expansion.head, Point{x}); }, modes, 60);
    double error = 0, tail = 0;
    for (int k = 0; k < 60; ++k)
      (k < modes.size() ? error : tail) += std::pow(c[static_cast<std::size_t>(k)], 2);
    CHECK(expansion.error.lower() >= std::sqrt(error) - 1e-6);
    CHECK(expansion.tail.lower() >= std::sqrt(tail) - 1e-6);
  };
  const Function line = [](double x) { return x; }, ripple = [](double x) { return std::cos(14 * pi * x); };
  for (const int highest : {0, 3, 12})
    check(line, detail::expanded(grid, on_grid(line), {cosine(highest)}, 0));
  check(ripple, detail::expanded(grid, on_grid(ripple), {cosine(0)}, 1));
  // Values that are known only roughly may belong to either function.
  check([](double) { return 0.5; },
        detail::expanded(grid, on_grid([](double) { return 0; }, I(-0.5, 0.5)), {cosine(0)}, 0));

  // The terms of the error, each of which the others would hide.
  const Axes axes{cosine(3)};
  const plumb::Matrix<I> values = on_grid([](double x) { return std::cos(7 * x); });
  const Field<I> series = grid.series(values, axes);
  const I w = detail::wave_error(3, 8), seen = detail::grid_norm<I>(grid, values - grid.values(series));
  const I error = 2 * (0.125 + detail::absolute_sum(series) * w) + 2 * w * sqrt(I(32)) * seen;
  CHECK(near(detail::expanded(grid, values, axes, 0.125).error, error.upper(), 1e-9));
  for (const double unit : {1e-250, 1e250})
    CHECK(bounds_above(detail::grid_norm(grid, on_grid([=](double x) { return unit * x; })),
                       unit / std::sqrt(3.0), 1.001));
}

}  // namespace residual_test

#include <plumb/approx/solution.hpp>
#include <plumb/check/spectrum/sphere.hpp>

#include "check/spectrum/problems.hpp"

namespace sphere_test {

using namespace checks;

/// W = b + factor·u^power.
detail::WeightedProblem<I> peaked(const Dense& dense, Symmetry symmetry, double b, double factor,
                                  const Sines& u, int power) {
  const auto constant = [](double c) { return std::vector{detail::constant_field(2, I(c))}; };
  const detail::Composition<I> weight{{{0, constant(b)}, {power, constant(factor)}}, u};
  return {detail::symbol_of(dense.space(), symmetry), weight, detail::range_of(weight, plumb::range(u))};
}

/// The greatest |u|^power (ε² + r²)²/(4ε²) on a fine grid.
double sampled_ratio(const Dense& dense, const Sines& u, int power, double epsilon) {
  const Sampled values = field(u);
  double greatest = 0;
  for (int i = 0; i < Rule::size; ++i) {
    for (int j = 0; j < Rule::size; ++j) {
      const double r =
          std::hypot(dense.a * (Rule::get().points(i) - 0.5), dense.b * (Rule::get().points(j) - 0.5));
      const double reach = (epsilon * epsilon + r * r) / (2 * epsilon);
      greatest = std::max(greatest, std::pow(std::abs(values(i, j)), power) * reach * reach);
    }
  }
  return greatest;
}

TEST_CASE("the classes share out the L² spherical harmonics below the degree L") {
  const auto count = [](int degree, Symmetry s) {
    return detail::harmonics_below(degree, detail::sine_shape(s));
  };
  for (int degree = 1; degree < 9; ++degree) {
    CHECK(count(degree, odd_odd) + count(degree, odd_even) + count(degree, even_odd) +
              count(degree, even_even) ==
          degree * degree);
  }
  CHECK(count(3, odd_odd) == 4);    // 1, z, 3z² − 1 and x² − y².
  CHECK(count(3, even_odd) == 2);   // x and xz.
  CHECK(count(3, even_even) == 1);  // xy.
}

TEST_CASE("the ratio to the sphere's weight holds on coarse cells, and is sharp on fine ones") {
  const std::vector<Sines> shapes{first_mode(1), sines({{1, 1, -1}, {3, 5, 0.2}}), sines({{8, 1, 1}}),
                                  sines({{1, 8, 1}})};  // The last two vanish at each corner of 8 cells.
  for (const Dense& dense : {Dense{3, 1, 0}, Dense{1, 3, 2}}) {
    for (const Sines& u : shapes) {
      for (const double epsilon : {0.05, 5.0}) {
        const auto problem = peaked(dense, odd_odd, 7, -2, u, 3);
        const double truth = 2 * sampled_ratio(dense, u, 3, epsilon);
        CHECK(bounds_above(detail::peak_ratio(problem, I(epsilon), 8), truth));
        CHECK(bounds_above(detail::peak_ratio(problem, I(epsilon), 128), truth, 1.3));
      }
    }
  }
}

TEST_CASE("for a constant function, the ratio is attained in a corner of the rectangle") {
  auto problem = peaked(Dense{3, 1, 0}, odd_odd, 7, -2, first_mode(1), 3);
  problem.weight.u = detail::constant_field(2, I(1));
  const double r_squared = (9 + 1) / 4.0;
  CHECK(near(detail::peak_ratio(problem, I(1), 8), 2 * std::pow(1 + r_squared, 2) / 4));
}

TEST_CASE("the sphere bound is exact for a constant weight") {
  const Dense dense{1.5, 1, 2};
  const auto floor = detail::sphere_floor(peaked(dense, even_even, 30, 0, first_mode(1), 2), {2, 1, 0.1, 8});
  CHECK(floor->below == 0);
  CHECK(near(floor->rho, dense.mu(2, 2) / 30));
}

TEST_CASE("the sphere bound is near the eigenvalues of a high power, in each class" *
          doctest::test_suite("slow")) {
  const Dense dense{1, 1, 0};
  const Sines omega = approx::positive_solution(Power{.p = 7}, {.modes = 23});
  const double epsilon = std::sqrt(8 / (7 * std::pow(omega(0.5, 0.5).upper(), 6)));
  for (const Symmetry symmetry : {odd_odd, even_odd, even_even}) {
    const auto problem = peaked(dense, symmetry, 0, 7, omega, 6);
    const std::vector<double> nu = dense.reciprocals(7 * field(omega).pow(6), symmetry, 12);
    for (const int degree : {2, 3}) {
      const auto floor = detail::sphere_floor(problem, {degree, 1, epsilon, 256}).value();
      const double kappa = 1 / nu.at(std::size_t(floor.below));
      CHECK(bounds_below(floor.rho, kappa, 0.6));
      CHECK(near(floor.rho * detail::peak_ratio(problem, I(epsilon), 256), degree * (degree + 1)));
      CHECK(fails_with(detail::sphere_floor(problem, {degree, 1 / kappa, epsilon, 256}),
                       "the sphere bound for"));
    }
  }
}

TEST_CASE("the sphere bound refuses what it does not serve") {
  const auto problem = peaked({}, odd_odd, 1, 1, first_mode(1), 2);
  const detail::SphereClaim claim{2, 1, 0.1, 8};
  CHECK(detail::sphere_floor(problem, claim).proved());
  for (const detail::SphereClaim& wrong : {detail::SphereClaim{0, 1, 0.1, 8},
                                           {2, 1, 0, 8},
                                           {2, 1, 0.1, 7},
                                           {2, 1, 0.1, 0},
                                           {2, infinity, 0.1, 8}})
    CHECK(fails_with(detail::sphere_floor(problem, wrong), "applies"));
  auto neumann = problem, fourth = problem;
  neumann.symbol = problem.symbol.with_waves(detail::Axes(2, detail::constant_mode));
  fourth.symbol = {problem.symbol.sides(), problem.symbol.waves(), 2, 0};
  for (const auto& other : {neumann, fourth, peaked({}, any_odd, 1, 1, first_mode(1), 2),
                            peaked({}, odd_odd, 1, 1, sines({{1, 1, 1}, {2, 1, 1}}), 2)})
    CHECK(fails_with(detail::sphere_floor(other, claim), "applies"));
}

}  // namespace sphere_test

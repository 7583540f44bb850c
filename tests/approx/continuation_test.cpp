#include <plumb/approx/continuation.hpp>

#include "equation/checks.hpp"

namespace continuation_test {

using namespace checks;

TEST_CASE("continuation stays on the positive branch over long steps, up and down") {
  const auto nodes =
      approx::continuation<I>(plumb::power_family<I>(3), {0, 18.5, I("6.7")}, first_mode(6), {.modes = 23});
  REQUIRE(nodes.size() == 3);
  CHECK(near(nodes[0].omega(0.5, 0.5), 6.6232531757, 1e-7));
  CHECK(near(nodes[1].omega(0.5, 0.5), 1.4932424623, 1e-7));
  CHECK(near(nodes[2].omega(0.5, 0.5), 5.1662705616, 1e-7));
  CHECK(detail::identical(nodes[2].parameter, I("6.7")));
}

TEST_CASE("on an even grid, continuation extrapolates, and still stops at a fold") {
  // On one mode, λ1·c = (9/16)c³ + s turns at c² = 16λ1/27, where s is two thirds of λ1·c.
  const plumb::Family<I> family{{{3, 1}}, {{0, first_mode(1)}}};
  const double height = std::sqrt(16 * lambda1 / 27), fold = 2 * lambda1 * height / 3;
  std::vector<I> grid;
  grid.reserve(45);
  for (int k = 0; k < 45; ++k) grid.emplace_back(k * fold / 40.5);
  const auto [nodes, lost] = detail::trace<I>(family, grid, {}, {.modes = 1});
  CHECK(lost);
  CHECK(detail::extrapolated<I>(family, {nodes.begin(), nodes.begin() + 10}, grid[10], {.modes = 1}));
  for (std::size_t k = 1; k < nodes.size(); ++k) {
    const double c = nodes[k].omega(0.5, 0.5).upper();
    CHECK((k <= 40 ? near(grid[k], lambda1 * c - 9 * c * c * c / 16) : near(c, height, 2e-3)));
    CHECK((0 < c && c < 1.001 * height));
  }
}

TEST_CASE("continuation follows a branch whose coefficient or solution is huge") {
  // u solves λu + u³ exactly if u/√c solves λu + cu³.
  for (const double c : {1e60, 1e-110}) {
    const plumb::Family<I> family{{{3, I(c)}}, {{1, 1}}};
    const I unit = 1 / std::sqrt(c);
    const auto nodes = approx::continuation<I>(family, {0, I("6.7")}, first_mode(6 * unit), {.modes = 23});
    CHECK(near(nodes[1].omega(0.5, 0.5) / unit, 5.1662705616, 1e-7));
  }
}

TEST_CASE("continuation takes the class of the whole family") {
  const plumb::Family<I> family{{{0, first_mode(lambda1)}}, {{0, sines({{2, 1, 5 * pi * pi}})}}};
  const auto nodes = approx::continuation<I>(family, {0, 3}, first_mode(1), {.modes = 4});
  CHECK(nodes[0].omega.symmetry() == any_odd);
  CHECK(near(nodes[1].omega(0.25, 0.5), 3 + std::sqrt(0.5)));
}

TEST_CASE("beyond a fold, continuation repeats its last series") {
  const plumb::Family<I> family{{{2, 1}}, {{0, first_mode(1)}}};
  const auto nodes = approx::continuation<I>(family, {50, 200, 300}, first_mode(3), {.modes = 5});
  REQUIRE(nodes.size() == 3);
  CHECK(nodes[0].omega(0.5, 0.5) < nodes[1].omega(0.5, 0.5));
  CHECK(detail::identical(nodes[1].omega(0.5, 0.5), nodes[2].omega(0.5, 0.5)));
  CHECK_THROWS_AS(approx::continuation<I>(family, {}, first_mode(3)), std::invalid_argument);
}

TEST_CASE("the steps of a family end at its fold, and at any scale reach a goal that has none before it") {
  // On one mode, λ1·c = (9/16)c³ + s turns at c² = 16λ1/27, where s is two thirds of λ1·c.
  const plumb::Family<I> turning{{{3, 1}}, {{0, first_mode(1)}}};
  const double height = std::sqrt(16 * lambda1 / 27);
  const auto [nodes, lost] = detail::trace<I>(turning, {0, 0.67 * lambda1 * height}, {}, {.modes = 1});
  CHECK(lost);
  CHECK(near(nodes[1].omega(0.5, 0.5), height, 2e-3));

  const plumb::Family<I> rising{{{3, -1}}, {{0, first_mode(1)}}};
  for (const double goal : {1e-30, -1e9}) {
    const auto [far, failed] = detail::trace<I>(rising, {0, goal}, {}, {.modes = 1});
    const double c = far[1].omega(0.5, 0.5).upper();
    CHECK_FALSE(failed);
    CHECK(near((lambda1 * c + 9 * c * c * c / 16) / goal, 1));
  }
}

}  // namespace continuation_test

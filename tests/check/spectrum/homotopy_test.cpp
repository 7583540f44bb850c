#include <plumb/check/spectrum/homotopy.hpp>

#include "check/spectrum/problems.hpp"

namespace homotopy_test {

using namespace checks;

/// Plans the homotopy, and then checks the plan.
plumb::Result<detail::Floor<I>> floor_of(detail::WeightedProblem<I> problem, const detail::Axes& shape,
                                         double start) {
  problem.symbol = problem.symbol.with_waves(shape);
  const auto plan = detail::plan_homotopy(problem, shape, start);
  if (!plan) return plan.failure();
  return detail::homotopy_floor(problem, plan->first);
}

TEST_CASE("the blended weight lies between W and its upper bound") {
  auto problem = weighted({}, cosines({{0, 0, 6}, {2, 0, 4}}));
  problem = detail::blended(problem, 0.25);
  CHECK(near(detail::mean(problem.weight), 9));
  CHECK(near(inf(problem.range), 8));
  CHECK(near(sup(problem.range), 10));
}

TEST_CASE("for a constant weight the homotopy is exact, and it starts from the upper bound of W") {
  const Dense dense{1, 1, 2};
  auto problem = weighted(dense, 50);
  problem.range = I(10.0, 50.0);
  const auto floor = floor_of(problem, detail::sine_shape(odd_odd, 15, 15), 2.5).value();
  CHECK(floor.below == 3);
  CHECK(bounds_below(floor.rho, dense.mu(3, 3) / 50, 1 - 1e-12));
}

TEST_CASE("the homotopy ends between two eigenvalues, and knows which") {
  struct Case {
    Dense dense;
    Mixed weight;
    Symmetry symmetry;
    double start;
  };
  for (const Case& c :
       {Case{{}, bump(), odd_odd, 3}, Case{{}, bump(), odd_odd, 6}, Case{{}, bump(), whole_space, 2},
        Case{{2, 1, 0}, bump(), even_odd, 3}, Case{{1, 1.5}, lopsided(), whole_space, 1.5},
        Case{{}, cosines({{0, 0, 50}, {2, 0, 2}}), odd_odd, 3.3}}) {
    CAPTURE(c.start);
    const std::vector<double> nu = c.dense.reciprocals(field(c.weight), c.symmetry);
    const auto floor =
        floor_of(weighted(c.dense, c.weight), detail::sine_shape(c.symmetry, 15, 15), c.start).value();
    REQUIRE(floor.below > 0);
    CHECK(bounds_below(floor.rho, 1 / nu[std::size_t(floor.below)]));
    CHECK(floor.rho > I(1 / nu[std::size_t(floor.below) - 1]));
  }
}

TEST_CASE("a homotopy that would start too high fails at once") {
  const auto problem = weighted({}, bump());
  CHECK_FALSE(fails_with(detail::homotopy_start(problem, 100), "projection"));
  CHECK(fails_with(floor_of(problem, detail::sine_shape(odd_odd, 63, 63), 100), "at most 100"));
  CHECK(fails_with(floor_of(problem, detail::sine_shape(odd_odd, 3, 3), 5), "than modes"));
}

TEST_CASE("after a cluster, the homotopy goes on from its lowest member") {
  // μ_17 < μ_55 < μ_71 lie within 0.2%, and the start falls between the last two.
  const Dense dense{1, 1.001, 0};
  const double start = (dense.mu(5, 5) + dense.mu(7, 1)) / 2 / 50;
  const auto floor = floor_of(weighted(dense, 50), detail::sine_shape(odd_odd, 15, 15), start).value();
  CHECK(floor.below == 8);
  CHECK(bounds_below(floor.rho, dense.mu(1, 7) / 50, 0.999));
}

}  // namespace homotopy_test

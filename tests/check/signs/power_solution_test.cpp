#include <plumb/plumb.hpp>
#include <plumb/proof/power_solution.hpp>

#include <doctest/doctest.h>

#include <stdexcept>

namespace power_solution_test {

using I = plumb::Interval;

TEST_CASE("a coarse solution for a real exponent holds the values of the paper's engine") {
  const plumb::PowerEquation<I> equation{.p = 3, .lambda = 2, .domain = {I(1), I(1.25)}};
  const auto fine = plumb::prove_positive_solution(equation, plumb::approx::positive_solution(equation));
  const auto coarse = plumb::prove_power_solution<I>(3, 2, 1, 1.25, {.modes = 9});
  REQUIRE(fine);
  REQUIRE(coarse);
  CHECK(contains(coarse->center(), (*fine)(I(0.5), I(0.5))));
  CHECK(contains(coarse->gradient_norm(), fine->gradient_norm));
  CHECK(abs(coarse->gradient_norm() - fine->gradient_norm) < I(0.1));
}

TEST_CASE("the solution 0, or that of another problem, is not called the positive one") {
  const auto zero = plumb::prove(plumb::power_problem<I>(3), 0, {.modes = 7});
  REQUIRE(zero);
  CHECK_FALSE(plumb::detail::as_positive(*zero));
  const auto other = plumb::prove(plumb::Problem<I>("-lap(u) = 1"), {}, {.modes = 7});
  CHECK_THROWS_AS(static_cast<void>(plumb::detail::as_positive(*other)), std::invalid_argument);
}

TEST_CASE("prove_power_solution refuses what has no positive solution, or is out of reach") {
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_power_solution<I>(1.5)), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_power_solution<I>(2.5, 20)), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_power_solution<I>(100.5)), std::length_error);
}

}  // namespace power_solution_test

#include <plumb/proof/uniqueness_search.hpp>

#include "equation/dense.hpp"

namespace uniqueness_search_test {

using namespace checks;

void check_uniqueness(int p, const Domain& domain) {
  CAPTURE(p);
  const auto theorem = plumb::prove_uniqueness(plumb::positive_branch(p, domain)).value();
  const Sines last = approx::positive_solution(Power{p, theorem.lambda_bar, domain}, {.tolerance = 1e-7});
  CHECK(theorem.p == p);
  CHECK(theorem.branch.symmetry == odd_odd);
  CHECK(theorem.branch.morse_index == 1);
  CHECK(theorem.assumes.size() == 1);
  CHECK(bounds_above(theorem.sup_bound, middle(last(0.5, 0.5)), 1.05, 1e-6));
  CHECK(theorem.sup_bound < theorem.sup_limit);
}

TEST_CASE("uniqueness on the square, with nothing to tune") {
  check_uniqueness(2, {});
  check_uniqueness(3, {});
}

TEST_CASE("uniqueness on rectangles of any size" * doctest::test_suite("slow")) {
  check_uniqueness(3, {I("0.01"), I("0.03")});
  check_uniqueness(3, {I("0.1"), I("0.1")});  // The two sides may be different numbers.
  check_uniqueness(2, {100, 50});
  check_uniqueness(4, {1, I("1.1")});
}

TEST_CASE("uniqueness on a long rectangle, whose eigenvalues cluster" * doctest::test_suite("slow")) {
  check_uniqueness(3, {15, 1});
}

TEST_CASE("uniqueness on a very long rectangle, and for a high power" * doctest::test_suite("long")) {
  check_uniqueness(3, {100, 1});
  check_uniqueness(9, {});
}

TEST_CASE("a peak that is too sharp for the projection bound has its K" * doctest::test_suite("long")) {
  const Power equation{.p = 15};
  const auto linear = plumb::linearise(equation, approx::positive_solution(equation, {.tolerance = 1e-4}),
                                       {.symmetry = odd_odd});
  REQUIRE(linear);
  CHECK(linear->morse_index == 1);
  CHECK(near(linear->kappa[0], 1.0 / 15, 0.05));  // It is 1/p for σ = 0.
  CHECK(linear->K < I(5));
}

TEST_CASE("bad input to positive_branch is refused") {
  CHECK_THROWS_AS((void)plumb::positive_branch<I>(1, {}), std::invalid_argument);
  CHECK_THROWS_AS((void)plumb::positive_branch<I>(101, {}), std::length_error);
  CHECK_THROWS_AS((void)plumb::positive_branch<I>(3, {}, {.proof = {.symmetry = even_odd}}),
                  std::invalid_argument);
}

}  // namespace uniqueness_search_test

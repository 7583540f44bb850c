// The whole chain in other scalars.
#include <plumb/plumb.hpp>

#include "check/paper/known_values.hpp"
#include "equation/checks.hpp"
#include "interval/boost_interval.hpp"

namespace proof_scalars_test {

using namespace checks;

template <plumb::IntervalScalar Scalar>
void check_solution(const KnownSolution& known, int modes, double width) {
  const plumb::PowerEquation<Scalar> equation{.lambda = Scalar(known.lambda)};
  const auto u = plumb::prove_positive_solution(
                     equation, approx::positive_solution(equation, {.modes = modes}), {.eigenvalues = 2})
                     .value();
  for (const auto& [found, digits] :
       {std::pair{u(0.5, 0.5), known.center}, std::pair{u.true_kappa.at(0), known.kappa1},
        std::pair{u.true_kappa.at(1), known.kappa2}}) {
    CHECK(plumb::overlaps(found, beginning_with<Scalar>(digits)));
    CHECK(plumb::width(found) < width);
  }
  CHECK(u.whole_space->morse_index == 1);
}

TEST_CASE("256 bits give more digits than doubles have") {
  check_solution<plumb::MpInterval<256>>(known_solutions[5], 27, 1e-18);
}

TEST_CASE("256 bits and 95 modes give 36 digits" * doctest::test_suite("slow")) {
  check_solution<plumb::MpInterval<256>>(known_solutions[1], 95, 1e-36);
}

#ifndef PLUMB_TEST_WITHOUT_BOOST
TEST_CASE("an adapter for Boost.Interval proves a solution") {
  check_solution<adapter::BoostInterval>(known_solutions[3], 15, 1e-4);
}
#endif

}  // namespace proof_scalars_test

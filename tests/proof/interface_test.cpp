#include <plumb/approx/solution.hpp>
#include <plumb/proof/uniqueness_search.hpp>
#include <plumb/search/solution.hpp>

#include "equation/checks.hpp"

namespace interface_test {

using namespace checks;
using plumb::prove_solution;
using plumb::Result;

template <class T>
std::string printed(const T& value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

TEST_CASE("a term has the coefficient 1 by default, and {} is the guess 0") {
  const Polynomial equation{{{.power = 1}, {0, sines({{2, 1, 3}})}}};
  const auto u = prove_solution(equation, approx::solution(equation, {})).value();
  CHECK(encloses(u(0.25, 0.5), 3 / (5 * pi * pi - 1), 1e-10));
}

TEST_CASE("Newton's method stays near a guess at which the linearisation is nearly singular") {
  const Polynomial equation{{{3, 1}}};
  const auto gradient = [&](int amplitude) {
    const Sines omega = approx::solution(equation, sines({{2, 1, amplitude}}), {.modes = 20});
    return plumb::h_norm(plumb::Space<I>({}, 0), omega);
  };
  CHECK(near(gradient(10), gradient(7).upper()));
  CHECK(near(gradient(10), 29.28, 1e-3));
}

TEST_CASE("a failure tells too few modes from a bad approximation") {
  const Sines coarse = approx::positive_solution(Power{}, {.modes = 1});
  CHECK(fails_with(prove_solution(Power{}, coarse), "; raise the modes"));
  const Sines fine = approx::positive_solution(Power{}, {.modes = 9});
  CHECK(fails_with(prove_solution(Power{}, 1.25 * fine), "another guess"));
  CHECK(fails_with(prove_solution(Power{}, -fine), "far below 0"));
}

TEST_CASE("every result prints whole lines") {
  const plumb::Failure failure{.inequality = "that x < y"};
  const std::string refusal = "not proved: could not verify that x < y\n";
  CHECK(printed(failure) == refusal);
  CHECK(printed(Result<I>(failure)) == refusal);
  CHECK(printed(Result<std::vector<I>>(failure)) == refusal);
  CHECK(printed(Result<I>(I(1, 2))) == "[1, 2]\n");
  CHECK(printed(Result<std::vector<I>>(std::vector<I>{I(1, 2), I(3)})) == "[1, 2]\n[3, 3]\n");
  CHECK(printed(plumb::Linearisation<I>{{I(0.5), I(2, 3)}, I("7/3"), 1, "  for a problem\n"}) ==
        "proved: the linearisation at omega has Morse index 1 and K <= 2.333334\n  for a problem\n"
        "kappa_1 lies in [0.5, 0.5]\nkappa_2 lies in [2, 3]\n");
  CHECK(printed(plumb::WholeSpace<I>{I(2), I("2/3"), 3}) ==
        "in the whole space it is nondegenerate, has Morse index 3, and no other lies within 0.6666 of "
        "omega\n");
  CHECK(printed(plumb::SobolevConstant<I>{I(1, 2), {"a theorem"}, 4, {2, 1}}) ==
        "proved: the best constant lies in [1, 2]\n  for the embedding of H^1_0 into L^4 on the 2 x 1 "
        "rectangle, in the "
        "whole space with the norm |grad u|\nthis rests on:\n  - a theorem\n");
}

TEST_CASE("an exponent or a mode number that is not whole is refused, and 4.0 is 4") {
  const Sines s = first_mode(1);
  const plumb::Space<I> space;
  for (const double x : {3.5, 2.9, 1e10, infinity, std::nan("")}) {
    CHECK_THROWS_AS(plumb::lq_norm(Domain{}, s, x), std::invalid_argument);
    CHECK_THROWS_AS(plumb::embedding_constant(space, x), std::invalid_argument);
    CHECK_THROWS_AS((void)plumb::sobolev_constant(x, Domain{}, s), std::invalid_argument);
    CHECK_THROWS_AS((void)plumb::positive_branch<I>(x), std::invalid_argument);
    CHECK_THROWS_AS(plumb::power_family<I>(x), std::invalid_argument);
    CHECK_THROWS_AS((void)plumb::Term<I>{x}, std::invalid_argument);
    CHECK_THROWS_AS(Power{}.p = x, std::invalid_argument);
    CHECK_THROWS_AS(sines({{1, x, 1}}), std::invalid_argument);
    CHECK_THROWS_AS((void)Domain{}.eigenvalue(x, 1), std::invalid_argument);
  }
  CHECK_THROWS_AS(plumb::lq_norm(Domain{}, s, (1LL << 32) + 2), std::invalid_argument);
  CHECK(near(plumb::lq_norm(Domain{}, s, 4.0), std::sqrt(3.0 / 8)));
  Power equation{.p = 2.0};
  ++equation.p;
  equation.p += 1;
  CHECK(printed(equation.p) == "4");
  CHECK(near(I(equation.p) + equation.p * I(2) + pow(I(-2), equation.p), 28));
}

TEST_CASE("the choice of modes sees a solution that has only every eighth" * doctest::test_suite("slow")) {
  const Polynomial equation{{{3, 1}}};
  const Sines omega = approx::solution(equation, sines({{4, 4, 25}}));
  CHECK(omega.x().highest >= 100);
  CHECK(plumb::Steps(equation, omega).existence().proved());
}

TEST_CASE("a spike and a thin layer are proved, though their gaps are narrow" * doctest::test_suite("long")) {
  const Power spike{3, -2500};
  CHECK(plumb::Steps(spike, approx::positive_solution(spike)).nontrivial().proved());
  Sines omega = sines({{2, 1, 1}, {1, 2, 1}});
  for (const int c : {100, 150, 225, 300, 400})
    omega = approx::solution(Polynomial{{{1, c}, {3, -c}}}, omega, {.modes = 64});
  CHECK(prove_solution(Polynomial{{{1, 400}, {3, -400}}}, omega)->whole_space->morse_index == 2);
}

TEST_CASE("as many eigenvalues are enclosed as were asked for" * doctest::test_suite("slow")) {
  const Sines coarse = approx::positive_solution(Power{}, {.modes = 11});
  const auto u = plumb::Steps(Power{}, coarse, {.eigenvalues = 12}).linearisation().value();
  REQUIRE(u.kappa.size() == 12);
  CHECK(width(u.kappa.back()) < 1e-2);
  const Power peaked{7, 0, {3, 1}};
  const auto v =
      plumb::Steps(peaked, approx::positive_solution(peaked, {.tolerance = 1e-6}), {.eigenvalues = 6})
          .solution();
  REQUIRE(v->kappa.size() == 6);
  CHECK(encloses(v->kappa.back(), 8.76845, 1e-2));
}

}  // namespace interface_test

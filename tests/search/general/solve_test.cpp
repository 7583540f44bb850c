#include <plumb/proof/proved_solution.hpp>

#include <plumb/search/solution.hpp>

#include "check/general/posed.hpp"

namespace search_problem_test {

using namespace plain;
using plumb::Box;
using plumb::prove;
constexpr Boundary dirichlet = Boundary::dirichlet, neumann = Boundary::neumann;

TEST_CASE("K and the Morse index agree with those from eigenvalues") {
  for (const double height : {3.0, 6.5, 9.0}) {
    const auto eigenvalues = plumb::linearise(Power{3, 2, {1.5, 1}}, sines({{1, 1, height}, {2, 1, 0.5}}),
                                              {.sigma = 1, .symmetry = any_odd})
                                 .value();
    const Posed posed({"-lap(u) = 2*u + u^3"},
                      {field_of({sine(2), sine(1, Parity::odd)}, {{{1, 1}, height}, {{2, 1}, 0.5}})},
                      {{1}, {1}}, {1.5, 1});
    const detail::Inverse blocks =
        detail::Inverter<I>(posed.setting, posed.point).inverse(posed.setting.symbols(), true, 0.1).value();
    CHECK(bounds_above(blocks.K, eigenvalues.K.upper(), 1.6, 1e-3));
    CHECK(blocks.morse_index == eigenvalues.morse_index);
  }
}

TEST_CASE("solutions in closed form are enclosed, on any number of modes") {
  struct Row {
    Problem problem;
    plumb::Guess guess;
    std::vector<I> point;
    double value, width;
  };
  const std::vector<Row> rows{
      {Problem("-lap(u) = 1", {{2, 1}, {dirichlet, neumann}}), {}, {1, 0.25}, 0.5, 1e-2},
      {Problem("lap(lap(u)) = 384", {{1}}), {}, {0.5}, 5, 1e-8},
      {Problem("-lap(u) = 2*exp(u)/cosh(1/2)^2", {{1}}), {}, {0.5}, 2 * std::log(std::cosh(0.5)), 1e-4},
      {Problem("-lap(u) = 2 - sqrt(u)", {{1, 2, 1}, {neumann}}), "3", {0, 0, 1}, 4, 1e-9},
      {Problem("-lap(u) = 10^-12", {{1e6}}), {}, {5e5}, 0.125, 1e-4},
      {Problem({"-lap(u)/1000 = v - u", "-lap(v) = (2 + pi^2 + pi^2/1000 + pi^4/1000)*cos(pi*x) - u - v"},
               {{1}, {neumann}}),
       {},
       {0},
       1,
       1e-9}};
  for (const Row& row : rows) {
    INFO(row.problem.text());
    for (const int modes : {1, 2, 3, 7}) {
      const auto u = prove(row.problem, row.guess, {.modes = modes});
      if (u) CHECK(encloses((*u)(row.point), row.value));
    }
    const auto u = prove(row.problem, row.guess, {.modes = row.problem.dimension() == 1 ? 127 : 31}).value();
    CHECK(encloses(u(row.point), row.value, 10 * row.width));
  }
}

TEST_CASE("slow decay on one axis raises the modes on the other") {
  const auto u = prove(Problem("-lap(u) = 1", {{1, "1/2"}, {dirichlet, neumann}})).value();
  CHECK(encloses(u({0.5, 0}), 0.125, 6e-4));
}

TEST_CASE("a guess that falls to 0 gives the zero solution, and one that is poor can relax") {
  const auto zero = prove(Problem("-lap(u) = u^3"), "sin(pi*x)*sin(pi*y)/10").value();
  CHECK(abs(zero({0.5, 0.5})) < I(1e-30));
  const auto plateau = prove(Problem("-lap(u) = 100*(u - u^3)", {{1}}), "x/1000", {.relax = true}).value();
  CHECK(plateau({0.5}) > I(0.99));
  CHECK(plateau.morse_index() == 0);
  CHECK_THROWS_WITH_AS(static_cast<void>(plateau({0.5}, 1)), doctest::Contains("no unknown 1"),
                       std::invalid_argument);
}

TEST_CASE("what has no solution is not proved, and what is too large is refused") {
  CHECK(fails_with(prove(Problem("-lap(u) = 6.9*exp(u)")), "Newton"));
  CHECK_FALSE(prove(Problem("-lap(u) = 1", {{1}, {neumann}})));
  CHECK_FALSE(prove(Problem("-lap(u) = pi^2*u + 1", {{1}})));
  const Problem cube("-lap(u) = x + y*z", {{1, 1, 1}});
  for (const int modes : {-1, 127, 128})
    CHECK_THROWS_AS(static_cast<void>(prove(cube, {}, {.modes = modes})), std::invalid_argument);
  CHECK_THROWS_WITH(static_cast<void>(prove(cube, "v")), doctest::Contains("neither a coordinate"));
  for (const char* guess : {"log(x - 2)", "10^60", "v"})
    CHECK_THROWS_AS(static_cast<void>(prove(cube, guess)), std::invalid_argument);
}

}  // namespace search_problem_test

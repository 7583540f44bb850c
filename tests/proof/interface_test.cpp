#include <plumb/approx/solution.hpp>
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
  CHECK(printed(plumb::Linearisation<I>{{I(0.5), I(2, 3)}, I("7/3"), 1}) ==
        "proved: the linearisation at omega has Morse index 1 and K <= 2.333334 in the class asked for\n"
        "kappa_1 lies in [0.5, 0.5]\nkappa_2 lies in [2, 3]\n");
  CHECK(printed(plumb::WholeSpace<I>{I(2), I("2/3"), 3}) ==
        "it is nondegenerate, has Morse index 3, and no other lies within 0.6666 of omega\n");
  CHECK(printed(plumb::SobolevConstant<I>{I(1, 2), {"a theorem"}}) ==
        "proved: the best constant lies in [1, 2]\nthis rests on:\n  - a theorem\n");
}

}  // namespace interface_test

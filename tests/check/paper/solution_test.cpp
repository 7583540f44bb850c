#include <plumb/approx/solution.hpp>
#include <plumb/search/solution.hpp>

#include "check/paper/known_values.hpp"
#include "equation/dense.hpp"

namespace solution_test {

using namespace checks;
using plumb::prove_distinct;
using plumb::prove_positive_solution;
using plumb::prove_solution;

TEST_CASE("the enclosures of the positive solution hold the known values, with many modes and with few") {
  for (const KnownSolution& known : known_solutions) {
    for (const int modes : {9, 41}) {
      CAPTURE(known.lambda);
      CAPTURE(modes);
      const Power equation{.lambda = I(known.lambda)};
      const auto u = prove_positive_solution(equation, approx::positive_solution(equation, {.modes = modes}),
                                             {.eigenvalues = 2})
                         .value();
      const double spread = modes == 9 ? 0.02 : 1e-9;
      CHECK(encloses(u(0.5, 0.5), middle(I(known.center)), spread, 1e-15));
      CHECK(encloses(u.true_kappa.at(0), middle(I(known.kappa1)), spread, 1e-15));
      CHECK(encloses(u.true_kappa.at(1), middle(I(known.kappa2)), spread, 1e-15));
      CHECK(u.symmetry == odd_odd);
      CHECK(u.whole_space->morse_index == 1);
    }
  }
}

TEST_CASE("other exponents, even ones too, give the known values") {
  for (const auto& [p, center] : {std::pair{2, "29.257096"}, std::pair{5, "3.172173882"}}) {
    const Power equation{.p = p};
    const I value = prove_positive_solution(equation, approx::positive_solution(equation, {.modes = 47}))
                        .value()(0.5, 0.5);
    CHECK(overlaps(value, beginning_with<I>(center)));
    CHECK(width(value) < 1e-2);
  }
}

TEST_CASE("the torsion function is enclosed at the centre far better than its defect in L2 allows") {
  const Polynomial equation{{{0, 1}}};
  for (const auto& [modes, error] : {std::pair{1, 0.02}, std::pair{15, 1e-3}, std::pair{255, 2e-5}}) {
    const auto u = prove_solution(equation, approx::solution(equation, {}, {.modes = modes})).value();
    CHECK(encloses(u(0.5, 0.5), 0.0736713532815138));
    CHECK(bounds_below(u.sup_error, error));
  }
}

TEST_CASE("a negative lambda on a rectangle raises sigma") {
  const Power equation{3, -10, {1, 1.5}};
  const auto u =
      prove_positive_solution(equation, approx::positive_solution(equation, {.tolerance = 1e-8})).value();
  CHECK(u.space.sigma() > I(10));
  CHECK(u.alpha < I(1e-5));
  CHECK(u.whole_space->morse_index == 1);
}

TEST_CASE("one mode, the zero solution and a negative series prove no positive solution") {
  CHECK(fails_with(prove_positive_solution(Power{}, approx::positive_solution(Power{}, {.modes = 1})),
                   "(3.4)"));
  CHECK(prove_solution(Power{}, first_mode(0)).proved());
  CHECK(fails_with(prove_positive_solution(Power{}, first_mode(0)), "Corollary 3.1"));
  CHECK(fails_with(prove_positive_solution(Power{}, first_mode(0.01)), "Corollary 3.1"));
  CHECK_FALSE(
      prove_positive_solution(Power{}, I(-1) * approx::positive_solution(Power{}, {.modes = 15})).proved());
  CHECK_FALSE(prove_positive_solution(Power{}, first_mode(1e200)).proved());
}

TEST_CASE("above lambda_1 a solution other than zero need not be positive") {
  const Sines negative = approx::solution(Polynomial{{{1, 25}, {2, 1}}}, first_mode(-7), {.modes = 15});
  CHECK(prove_solution(Power{2, 25}, negative).proved());
  CHECK(fails_with(prove_positive_solution(Power{2, 25}, negative), "lambda < lambda_1"));
  CHECK(fails_with(prove_positive_solution(Power{2, Domain{}.lambda1()}, negative), "lambda < lambda_1"));
}

TEST_CASE("every bound is nearly sharp when the error is the first eigenfunction") {
  const Dense dense{1, 1, 0};
  const Polynomial equation = manufactured({{1, 10}}, {{1, 1, 1}});
  for (const double amplitude : {0.75, 1.25}) {
    const auto u = prove_solution(equation, first_mode(amplitude), {.sigma = 0}).value();
    CHECK(bounds_above(u.alpha, dense.h_norm(first_mode(0.25)), 1 + 1e-8));
    CHECK(bounds_above(u.sup_error, 0.25, 1.07));
    CHECK(encloses(u(0.5, 0.5), 1));
    CHECK(encloses(u.gradient_norm, dense.h_norm(first_mode(1)), 0.5001));
    CHECK_THROWS_AS((void)u(1.5, 0.5), std::invalid_argument);
  }
}

struct Problem {
  Terms terms;
  Harmonics exact;
  Domain domain;
  Symmetry symmetry;
};

/// The exact solution lies inside every bound.
void check_against_exact(const Problem& problem, const Polynomial& equation, const Sines& omega,
                         double alpha) {
  const auto u = prove_solution(equation, omega).value();
  const Dense dense = Dense::of(u.space), flat{dense.a, dense.b, 0};
  const Sines exact = sines(problem.exact), error = exact - omega;
  CHECK(u.symmetry == problem.symmetry);
  CHECK(u.alpha < I(alpha));
  CHECK(bounds_above(u.alpha, dense.h_norm(error)));
  CHECK(bounds_above(u.sup_error, field(error).abs().maxCoeff()));
  CHECK(detail::identical(u.sup_error,
                          plumb::sup_error_bound(equation, omega, u.alpha, {.symmetry = u.symmetry})));
  CHECK(encloses(u.gradient_norm, flat.h_norm(exact)));
  CHECK(overlaps(u(0.3, 0.6), exact(0.3, 0.6)));
  CHECK(bounds_above(u.K, dense.inverse(equation.terms, omega, u.symmetry), 1.01, 1e-3));
  CHECK(bounds_above(u.whole_space->K, dense.inverse(equation.terms, omega, whole_space), 1.01, 1e-3));
  const std::vector<double> nu = dense.spectrum(equation.terms, exact, u.symmetry);
  for (std::size_t k = 0; k < u.true_kappa.size(); ++k)
    CHECK(encloses(u.true_kappa[k], 1 / nu[k], infinity, 1e-5));
  const std::vector<double> all = dense.spectrum(equation.terms, exact, whole_space);
  CHECK(u.whole_space->morse_index == std::count_if(all.begin(), all.end(), [](double v) { return v > 1; }));
}

TEST_CASE("manufactured solutions of each class lie inside every bound, coarse or fine") {
  const Terms odd{{1, cosines({{0, 0, 62}, {2, 0, 5}})}, {3, -1}};
  const Terms general{{1, 25}, {2, cosines({{1, 0, 1}, {0, 1, 0.5}})}, {3, first_mode(0.5)}};
  for (const Problem& problem : std::vector<Problem>{
           {{{2, 1}, {3, 1, true}}, {{1, 1, 2}, {3, 3, 0.004}}, {}, odd_odd},
           {odd, {{2, 1, 1}, {4, 3, 0.004}}, {}, even_odd},
           {odd, {{1, 2, 1}, {3, 4, 0.004}}, {0.5, 1}, odd_even},
           {odd, {{2, 2, -1}, {4, 4, 0.002}}, {}, even_even},
           {{{2, 2}}, {{1, 1, 1}, {2, 1, 2}, {3, 3, 0.004}}, {1.5, 1}, any_odd},
           {general, {{1, 1, 1}, {2, 1, -1}, {1, 2, 0.5}, {3, 4, 0.004}}, {1.25, 1}, whole_space}}) {
    CAPTURE(problem.exact[0].i);
    CAPTURE(problem.exact[0].j);
    const Polynomial equation = manufactured(problem.terms, problem.exact, problem.domain);
    const Sines guess = I(0.9) * sines(problem.exact);
    check_against_exact(problem, equation, approx::solution(equation, guess, {.modes = 2}), 0.3);
    check_against_exact(problem, equation, approx::solution(equation, guess, {.modes = 12}), 1e-5);
  }
}

TEST_CASE("the eigenvalues at the solution are those at omega, moved by g(alpha)") {
  const Polynomial equation = manufactured({{2, 1}}, {{1, 1, 5}});
  const auto u = prove_solution(equation, first_mode(5.1)).value();
  const double nu = Dense{}.spectrum(equation.terms, first_mode(5), odd_odd)[0];
  const double g = 2 * std::pow(Dense{}.embedding(3), 3) * u.alpha.upper();
  CHECK_FALSE(encloses(u.kappa[0], 1 / nu));
  CHECK(encloses(u.true_kappa[0], 1 / nu, 0.1));
  CHECK(near(I(1) / inf(u.true_kappa[0]), 1 / middle(u.kappa[0]) + g, 1e-5));
  CHECK(near(I(1) / sup(u.true_kappa[0]), 1 / middle(u.kappa[0]) - g, 1e-5));
}

TEST_CASE("a solution that is degenerate in another class is unique in its own only") {
  const auto u = prove_solution(Polynomial{{{1, Domain{}.lambda2()}, {3, -1}}}, first_mode(0)).value();
  CHECK(fails_with(u.whole_space, "1 is not an eigenvalue"));
  std::ostringstream text;
  text << u;
  CHECK(text.str().find("in its symmetry class only") != std::string::npos);
  // ω is not degenerate here, but too far from the solution to tell.
  CHECK(fails_with(
      prove_solution(Polynomial{{{1, Domain{}.lambda2()}, {3, -1}}}, first_mode(0.1))->whole_space, "(3.5)"));
}

TEST_CASE("the radii of uniqueness keep out the other solutions") {
  const auto u = prove_solution(Power{.p = 2}, first_mode(0)).value();
  const double distance = Dense{}.h_norm(approx::positive_solution(Power{.p = 2}, {.modes = 15}));
  CHECK(bounds_below(u.uniqueness_radius, distance, 0.2));
  CHECK(bounds_below(u.whole_space->uniqueness_radius, distance, 0.2));
  const auto v = prove_solution(Power{2, 45}, first_mode(0)).value();
  const double slope = 2 * std::pow(Dense{}.embedding(3), 3);
  CHECK(near(v.whole_space->K, Dense{}.mu(2, 1) / (5 * pi * pi - 45), 1e-7));
  CHECK(near(v.whole_space->uniqueness_radius, 1 / (slope * v.whole_space->K.upper()), 1e-7));
  CHECK(v.uniqueness_radius > I(5) * v.whole_space->uniqueness_radius);
}

/// −Δu = c(u − u³).
struct AllenCahn {
  using Scalar = I;
  Domain domain;
  double c;
  [[nodiscard]] Terms nonlinearity() const { return {{1, c}, {3, -c}}; }
};

TEST_CASE("a user's own equation has distinct solutions of different index") {
  const AllenCahn equation{{}, 60};
  const auto prove = [&](const Sines& guess, int modes) {
    return prove_solution(equation, approx::solution(equation, guess, {.modes = modes})).value();
  };
  const auto positive = prove(first_mode(1), 15), nodal = prove(sines({{2, 1, 0.6}}), 16);
  CHECK(positive.whole_space->morse_index == 0);
  CHECK(nodal.whole_space->morse_index == 1);
  CHECK(nodal.symmetry == even_odd);
  CHECK(prove_distinct(positive, nodal).proved());
  CHECK(prove_distinct(positive, prove(first_mode(-1), 15)).proved());
  CHECK(fails_with(prove_distinct(positive, prove(first_mode(1), 19)), "disjoint"));
}

TEST_CASE("two balls that only touch may hold the same solution") {
  const auto around = [](double exact, double amplitude, const Domain& domain = {}) {
    return prove_solution(manufactured({{1, 10}}, {{1, 1, exact}}, domain), first_mode(amplitude),
                          {.sigma = 0})
        .value();
  };
  CHECK(fails_with(prove_distinct(around(1, 0.75), around(1, 1.5)), "disjoint"));
  CHECK(bounds_below(prove_distinct(around(1, 0.75), around(1.125, 1.5)).value(),
                     Dense{1, 1, 0}.h_norm(first_mode(0.125)), 1 - 1e-7));
  auto u = around(1, 0.75), v = around(1, 1.5);
  u.space = v.space = plumb::Space<I>({}, 100);  // The distance must not gain from σ.
  CHECK_FALSE(prove_distinct(u, v).proved());
  u.alpha = inf(plumb::h_norm(plumb::Space<I>({}, 0), u.omega - v.omega));
  v.alpha = 0;
  CHECK_FALSE(prove_distinct(u, v).proved());
  CHECK_THROWS_AS((void)prove_distinct(u, around(1, 1, {2, 1})), std::invalid_argument);
  CHECK_THROWS_AS((void)prove_distinct(u, around(1, 1, {1, 2})), std::invalid_argument);
}

TEST_CASE("a proof in a class that the equation does not preserve is refused") {
  const Sines s21 = sines({{2, 1, 1}});
  CHECK_THROWS_AS((void)prove_solution(Power{}, s21, {.symmetry = even_odd}), std::invalid_argument);
  CHECK_THROWS_AS((void)prove_solution(Polynomial{{{0, s21}}}, first_mode(1), {.symmetry = odd_odd}),
                  std::invalid_argument);
  CHECK_THROWS_AS((void)prove_solution(Power{}, first_mode(1), {.eigenvalues = 0}), std::invalid_argument);
}

}  // namespace solution_test

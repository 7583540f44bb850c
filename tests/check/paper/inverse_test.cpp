#include <plumb/approx/solution.hpp>
#include <plumb/search/solution.hpp>

#include "equation/dense.hpp"

namespace inverse_test {

using namespace checks;
using plumb::linearise;
using plumb::Separation;

TEST_CASE("a perturbation moves each reciprocal of an eigenvalue by its norm") {
  const std::vector<I> kappa = detail::perturbed<I>({I(0.5, 1.0), I(2.0, 8.0)}, 0.25);
  CHECK(near(inf(kappa[0]), 1 / 2.25));
  CHECK(near(sup(kappa[0]), 1 / 0.75));
  CHECK(near(inf(kappa[1]), 1 / 0.75));
  CHECK(kappa[1].upper() == infinity);
}

TEST_CASE("(7.7) takes the ends that are nearest to 1") {
  const auto from = [](const std::vector<I>& kappa) { return detail::linearisation_from(kappa, 1); };
  const auto below = from({I(0.25), I(0.5, 0.875), I(1.5, 2.0), I(9)}).value();
  CHECK(near(below.K, 7));
  CHECK(below.morse_index == 2);
  CHECK(below.kappa.size() == 3);
  CHECK(near(from({I(0.25, 0.5), I(1.25, 3.0)})->K, 5));
  CHECK(from({I(1.25, infinity)})->morse_index == 0);
  CHECK(fails_with(from({I(0.5, 1.0), I(2)}), "kappa_1"));
  CHECK(fails_with(from({I(0.5), I(1.0, 2.0)}), "kappa_2"));
  CHECK(fails_with(from({I(0.25), I(0.5)}), "kappa_2"));
}

TEST_CASE("K and the Morse index of a linear equation are exact") {
  for (const Domain& domain : {Domain{}, Domain{2, 1}}) {
    for (const double lambda : {-40.0, 0.0, 19.0, 21.0, 49.0, 50.0, 105.0}) {
      CAPTURE(lambda);
      const Polynomial equation{{{1, lambda}}, domain};
      const Dense dense = Dense::of(plumb::space_for(equation, first_mode(0)));
      double K = 0;
      int index = 0;
      for (int k = 0; k < 100; ++k) {
        const double mu = dense.mu(1 + k / 10, 1 + k % 10), distance = mu - dense.sigma - lambda;
        K = std::max(K, mu / std::abs(distance));
        index += distance < 0 ? 1 : 0;
      }
      const auto found = linearise(equation, first_mode(0)).value();
      CHECK(bounds_above(found.K, K, 1 + 1e-8));
      CHECK(found.morse_index == index);
    }
  }
}

TEST_CASE("an eigenvalue at 1 is seen in its own class and in the whole space, which is the default") {
  const Polynomial equation{{{1, Domain{}.lambda2()}}};
  CHECK(plumb::inverse_bound(equation, first_mode(0), {.symmetry = odd_odd}).proved());
  CHECK(fails_with(plumb::inverse_bound(equation, first_mode(0)), "1 is not an eigenvalue"));
  CHECK(fails_with(linearise(equation, first_mode(0), {.symmetry = odd_even}), "1 is not an eigenvalue"));
  CHECK(fails_with(linearise(Polynomial{{{1, -5}}}, first_mode(0), {.sigma = 5}), "raise sigma"));
}

TEST_CASE("a Morse index above the limit fails" * doctest::test_suite("slow")) {
  CHECK(fails_with(linearise(Polynomial{{{1, 4000}}}, first_mode(0), {.symmetry = odd_odd}), "at most 60"));
}

TEST_CASE("the positive solution at lambda = 0 has the known eigenvalues in every class") {
  const Sines omega = approx::positive_solution(Power{}, {.modes = 31});
  for (const Separation separation : {Separation::projection, Separation::homotopy}) {
    const auto first = [&](Symmetry symmetry) {
      return linearise(Power{}, omega, {.symmetry = symmetry, .separation = separation})->kappa[0];
    };
    CHECK(near(first(odd_odd), 0.3435081451384));
    CHECK(near(first(even_odd), 1.27635, 1e-5));
    CHECK(near(first(odd_even), 1.27635, 1e-5));
    CHECK(near(first(even_even), 2.88065, 1e-5));
  }
  const auto whole = linearise(Power{}, omega, {.eigenvalues = 4}).value();
  CHECK(whole.morse_index == 1);
  CHECK(near(whole.K, 1.27635 / 0.27635, 1e-4));
  CHECK(near(whole.kappa.at(2), 1.27635, 1e-5));
  CHECK(near(whole.kappa.at(3), 2.4925707116982, 1e-9));
}

TEST_CASE("K is sharp for variable coefficients and a series with no symmetry") {
  const Polynomial equation{{{1, cosines({{0, 0, 45}, {0, 1, 10}})}, {2, first_mode(3)}, {3, -1}}, {1.25, 1}};
  const Sines omega = sines({{1, 1, 1}, {2, 1, 2}, {1, 2, -1}});
  const Dense dense = Dense::of(plumb::space_for(equation, omega));
  const double K = dense.inverse(equation.terms, omega, whole_space, 13);
  CHECK(bounds_above(plumb::inverse_bound(equation, omega).value(), K, 1.001, 1e-5));
}

TEST_CASE("where omega is negative, the eigenvalues are those of the true modulus") {
  for (const double sign : {1.0, -1.0}) {
    const Polynomial equation{{{1, 12}, {3, sign, true}}};
    const Sines omega = sines({{1, 1, -0.8}, {3, 1, -0.1}, {1, 3, -0.1}});
    const auto found = linearise(equation, omega, {.sigma = 1, .symmetry = odd_odd}).value();
    CHECK(encloses(found.kappa[0], 1 / Dense{}.spectrum(equation.terms, omega, odd_odd)[0], 0.6));
    CHECK(bounds_above(found.K, Dense{}.inverse(equation.terms, omega, odd_odd), sign < 0 ? 1.1 : 2));
  }
}

TEST_CASE("a class that the weight or the equation does not preserve is refused") {
  const Sines s21 = sines({{2, 1, 1}});
  CHECK(linearise(Polynomial{{{3, 1}}}, s21, {.symmetry = odd_odd}).proved());
  CHECK_THROWS_AS((void)linearise(Power{}, s21, {.symmetry = odd_odd}), std::invalid_argument);
  CHECK_THROWS_AS((void)linearise(Power{}, sines({{1, 2, 1}}), {.symmetry = odd_odd}), std::invalid_argument);
  CHECK_THROWS_AS((void)linearise(Power{.p = 2}, s21, {.symmetry = even_odd}), std::invalid_argument);
  CHECK_THROWS_AS((void)plumb::inverse_bound(Polynomial{{{3, 1}}}, s21, {.symmetry = odd_odd}),
                  std::invalid_argument);
  CHECK_THROWS_AS((void)plumb::inverse_bound(Polynomial{{{0, 1}}}, s21, {.symmetry = even_odd}),
                  std::invalid_argument);
}

}  // namespace inverse_test

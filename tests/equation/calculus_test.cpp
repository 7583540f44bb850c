#include <plumb/equation/calculus.hpp>

#include "equation/checks.hpp"

namespace calculus_test {

using namespace checks;

I value_at(const detail::Composition<I>& f, double xi, double eta) {
  I total;
  for (const auto& [power, coefficient] : f.monomials) {
    for (const auto& part : coefficient) total += Sines(part)(xi, eta) * pow(Sines(f.u)(xi, eta), power);
  }
  return total;
}

TEST_CASE("the right side, the residual and the slope have the values of their formulas") {
  const Polynomial equation{{{0, 7}, {1, cosines({{1, 0, 2}})}, {2, -3}, {4, 5}}, {2, 0.5}};
  const Sines omega = sines({{2, 1, 1.5}});
  const double u = 1.5 * std::sin(0.6 * pi) * std::sin(0.4 * pi), c = 2 * std::cos(0.3 * pi);
  const double f = 7 + c * u - 3 * u * u + 5 * std::pow(u, 4);
  CHECK(near(value_at(detail::right_side(equation, omega), 0.3, 0.4), f));
  CHECK(near(value_at(detail::residual(equation, omega), 0.3, 0.4), f - 5 * pi * pi * u));
  CHECK(near(value_at(detail::weight_of(equation, omega, I(9)), 0.3, 0.4),
             9 + c - 6 * u + 20 * std::pow(u, 3)));
}

TEST_CASE("the range of a composition holds its extremes, at either end or inside") {
  const auto range = [](std::vector<plumb::Term<I>> terms, const I& values) {
    return detail::range_of(detail::right_side(Polynomial{std::move(terms)}, first_mode(1)), values);
  };
  const I cube = range({{3, 1}}, I(-1.0, 2.0));
  CHECK(near(inf(cube), -1));
  CHECK(near(sup(cube), 8));
  const I parabola = range({{1, 2}, {2, -1}}, I(0.0, 2.0));
  CHECK(contains(parabola, I(0.0, 1.0)));
  CHECK(contains(I(-0.3, 1.3), parabola));
  const I varying = range({{0, 1}, {2, cosines({{1, 1, 2}})}}, I(0.0, 3.0));
  CHECK(near(inf(varying), -17));
  CHECK(near(sup(varying), 19));
}

TEST_CASE("the class that an equation preserves") {
  const auto preserved = [](const Terms& terms, Symmetry symmetry) {
    return detail::preserved_class(detail::normalised(Polynomial{terms}), symmetry);
  };
  for (const Symmetry symmetry : {odd_odd, even_odd, odd_even, even_even, any_odd, whole_space})
    CHECK(preserved({{1, 100}, {3, cosines({{2, 0, 1}})}}, symmetry) == symmetry);
  CHECK(preserved({{2, 1}}, odd_odd) == odd_odd);
  CHECK(preserved({{2, 1}}, even_odd) == any_odd);
  CHECK(preserved({{2, sines({{2, 1, 1}})}}, even_odd) == even_odd);
  CHECK(preserved({{3, 1, true}}, odd_odd) == odd_odd);
  CHECK(preserved({{3, 1, true}}, even_odd) == any_odd);
  CHECK(preserved({{3, 1, true}}, odd_even) == Symmetry{Parity::odd, Parity::any});
  CHECK(preserved({{0, 1}}, even_even) == whole_space);
  CHECK(preserved({{0, sines({{2, 1, 1}})}}, odd_odd) == any_odd);
  CHECK(preserved({{1, cosines({{1, 0, 1}})}}, odd_odd) == any_odd);
}

TEST_CASE("the working class holds the series and is preserved") {
  const Polynomial square{{{2, 1}}};
  const Sines s21 = sines({{2, 1, 1}});
  CHECK(detail::working_class(square, s21, {}) == any_odd);
  CHECK(detail::working_class(square, s21, whole_space) == whole_space);
  CHECK_THROWS_AS(detail::working_class(square, s21, even_odd), std::invalid_argument);
  CHECK_THROWS_AS(detail::working_class(square, s21, odd_odd), std::invalid_argument);
  CHECK_THROWS_AS(detail::working_class(square, plumb::cosine_series<I>({{0, 0, 1}}), {}),
                  std::invalid_argument);
}

}  // namespace calculus_test

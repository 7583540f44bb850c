#include <plumb/proof/defect.hpp>

#include "equation/dense.hpp"

namespace defect_test {

using namespace checks;
using plumb::defect_bound;
using plumb::l2_defect_bound;
using plumb::sup_error_bound;

TEST_CASE("both defects are sharp where no modulus matters") {
  const Dense dense{2, 1, 3};
  const auto check = [&](const Terms& terms, const Sines& omega) {
    const Polynomial equation{terms, dense.domain()};
    CHECK(bounds_above(defect_bound(equation, omega, {.sigma = 3}), dense.defect(terms, omega), 1.002));
    CHECK(near(l2_defect_bound(equation, omega), dense.norm(dense.residual(terms, omega), 2)));
  };
  const Sines positive = sines({{1, 1, 3}, {3, 1, 0.2}}), changing = sines({{1, 1, 1}, {2, 3, 2}});
  for (const int p : {2, 3, 4, 5}) check(Power{p, 2.5}.nonlinearity(), positive);
  for (const int p : {2, 4}) check(Power{p, -2.5}.nonlinearity(), changing);
  check({{0, 5}, {1, cosines({{1, 0, 4}})}, {2, first_mode(2)}, {3, -1}}, changing);
  check({{0, sines({{2, 2, 1}})}, {3, 1}}, sines({{2, 2, 1}}));
}

TEST_CASE("the defect counts the modes that it does not sum") {
  double total = 0;
  for (int i = 1; i < 600; i += 2)
    for (int j = 1; j < 600; j += 2) total += std::pow(16 / (pi * pi * i * j), 2) / Dense{}.mu(i, j) / 4;
  CHECK(bounds_above(defect_bound(Polynomial{{{0, 1}}}, first_mode(0)), std::sqrt(total), 1.001));
}

TEST_CASE("a negative solution of the equation with u^3 is none of that with |u|^3") {
  const Dense dense{2, 1.5};
  const Harmonics omega{{1, 1, -1}, {3, 1, -0.2}, {1, 3, -0.2}, {3, 3, -0.04}};
  const Polynomial equation = manufactured({{3, 1, true}}, omega, dense.domain());
  const double depth = -field(sines(omega)).minCoeff(), gap = 2 * depth * depth * depth;
  const I delta = defect_bound(equation, sines(omega)), l2 = l2_defect_bound(equation, sines(omega));
  CHECK(bounds_above(delta, dense.defect(equation.terms, sines(omega)), 2.1));
  CHECK(bounds_above(l2, dense.norm(dense.residual(equation.terms, sines(omega)), 2), 2));
  CHECK(bounds_above(delta, gap * dense.embedding(1), 1.05));
  CHECK(bounds_above(l2, gap * std::sqrt(3.0), 1.05));
}

TEST_CASE("the defects hold for a series that changes sign under a modulus") {
  const Dense dense;
  const Terms terms = Power{3, 5}.nonlinearity();
  for (const Sines& omega : {sines({{1, 1, 4}, {3, 1, -2}}), sines({{2, 1, 5}}), first_mode(-5)}) {
    CHECK(bounds_above(defect_bound(Power{3, 5}, omega), dense.defect(terms, omega), 4));
    CHECK(bounds_above(l2_defect_bound(Power{3, 5}, omega), dense.norm(dense.residual(terms, omega), 2), 4));
  }
}

TEST_CASE("the sup error is sharp when the defect is Green's function of the centre") {
  const Dense dense{2, 1, 0};
  Harmonics exact;
  for (int i = 1; i < 30; i += 2)
    for (int j = 1; j < 16; j += 2)
      exact.push_back({i, j, ((i + j) % 4 == 2 ? 1 : -1) / std::pow(dense.mu(i, j), 2)});
  const Polynomial equation = manufactured({}, exact, dense.domain());
  CHECK(bounds_above(sup_error_bound(equation, first_mode(0), 1, {.symmetry = odd_odd}),
                     middle(sines(exact)(0.5, 0.5)), 1.01));
}

TEST_CASE("the potential is exact for a head of one sign at the centre, and counts its tail") {
  const Dense dense{2, 1, 0};
  const Sines head = sines({{1, 1, 3}, {3, 1, -2}, {3, 3, 5}});
  const double centre = 3 / dense.mu(1, 1) + 2 / dense.mu(3, 1) + 5 / dense.mu(3, 3);
  CHECK(near(detail::inverse_laplacian_bound<I>(dense.domain(), {head, 0}), centre));
  // The worst tail has the coefficients ±1/μ, with the signs of the waves at the centre.
  double tail = 0;
  for (int i = 1; i < 900; i += 2)
    for (int j = 1; j < 900; j += 2) tail += i > 31 || j > 15 ? 1 / std::pow(dense.mu(i, j), 2) : 0;
  CHECK(bounds_above(
      detail::inverse_laplacian_bound<I>(dense.domain(), {sines({{31, 15, 0}}), std::sqrt(tail) / 2}), tail,
      1.25));
}

TEST_CASE("the sup error counts the modulus") {
  // With |u|³ read as u³, the residual is 0. The true one is 2 s_11³.
  const Polynomial equation = manufactured({{3, 1, true}}, {{1, 1, -1}});
  const double centre = 2 * (9 / 2.0 + 6 / 10.0 + 1 / 18.0) / (16 * pi * pi);
  CHECK(bounds_above(sup_error_bound(equation, first_mode(-1), 0, {.symmetry = odd_odd}), centre, 3.5));
}

TEST_CASE("the sup error is nearly sharp for an eigenfunction at the distance alpha") {
  const Polynomial equation{{{1, Domain{}.lambda1()}}};
  const I alpha(0.0, Dense{}.h_norm(first_mode(1)));
  CHECK(bounds_above(sup_error_bound(equation, first_mode(2), alpha, {.symmetry = odd_odd}), 1, 1.07));
}

TEST_CASE("the sup error follows its formula, in the whole space by default") {
  const Dense dense{1, 2, 2};
  const Terms terms{{0, 3}, {1, -4}, {2, cosines({{2, 0, 2}})}, {3, -0.5}};
  const Sines omega = sines({{1, 1, 1}, {1, 3, 0.5}});
  const double alpha = 1.5, s4 = dense.embedding(4) * alpha, s6 = dense.embedding(6) * alpha;
  const double change = 4 * dense.embedding(2) * alpha + 4 * (dense.norm(field(omega), 4) + s4) * s4 +
                        1.5 * std::pow(dense.norm(field(omega), 6) + s6, 2) * s6;
  const Polynomial equation{terms, dense.domain()};
  const double embedding = plumb::sup_embedding_constant(dense.domain(), whole_space).upper();
  const I potential = sup_error_bound(equation, omega, 0);
  CHECK(potential < I(embedding * dense.norm(dense.residual(terms, omega), 2)));
  CHECK(near(sup_error_bound(equation, omega, alpha, {.sigma = 2}) - potential, embedding * change));
  CHECK_THROWS_AS(sup_error_bound(equation, omega, -1), std::invalid_argument);
  CHECK_THROWS_AS(sup_error_bound(equation, omega, 1, {.symmetry = even_even}), std::invalid_argument);
}

}  // namespace defect_test

// Each bound of Section 9 of docs/rectangles.md against the true value, inside a cell and at both ends of its
// p.
#include <plumb/proof/all_rectangles.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "check/rectangles/members.hpp"

namespace real_exponent_tests {

namespace lemmas = plumb::detail::rectangles;
using checks::Member, checks::check_on_members;
using lemmas::Exponents, lemmas::Monomials, lemmas::PowerPolynomial;
using plumb::ExponentRange, plumb::ParameterBox, plumb::unbounded;
using I = plumb::Interval;
using Cell = plumb::RectangleCell<I>;
using Powers = std::vector<PowerPolynomial>;

const ParameterBox last{{64, unbounded}, {128, unbounded}};

Exponents slab(const char* from, const char* to) { return Exponents(ExponentRange{from, to}); }

plumb::Series<I> wave(double c) { return plumb::sine_series<I>({{1, 1, c}}); }

double power(double t, double s) { return std::pow(std::max(t, 0.0), s); }

double value(const Monomials& q, double t) { return lemmas::value_of(q, t).upper(); }

double lagrange(std::size_t i, double x) {
  double product = 1;
  for (std::size_t j = 0; j < 4; ++j) product *= j == i ? 1 : (3 * x - double(j)) / (double(i) - double(j));
  return product;
}

/// The greatest f on a grid of the range, with both ends.
template <class F>
double greatest_on(const I& range, int steps, const F& f) {
  double greatest = 0;
  for (int k = 0; k <= steps; ++k)
    greatest = std::max(greatest, f(std::lerp(range.lower(), range.upper(), double(k) / steps)));
  return greatest;
}

void check_above(const I& bound, double truth, double factor) {
  CHECK(truth * (1 - 1e-9) <= bound.upper());
  CHECK(bound.upper() <= factor * truth);
}

/// On both faces and between them: the least corner, the centre and the farthest corner of the box.
std::vector<Member> members_of(const Exponents& p, const Cell& cell) {
  const auto at = [](const plumb::ParameterRange& range, double share) {
    return range.from == 0 ? range.to : std::lerp(range.from, std::min(range.to, 8 * range.from), share);
  };
  std::vector<Member> members;
  for (const double theta : p.faces() == 1 ? std::vector{0.0} : std::vector{0.0, 0.5, 1.0}) {
    for (const double share : {0.0, 0.5, 1.0}) {
      const int length = lemmas::is_long(cell.box) && share != 0.5 ? 3 : 1;
      members.emplace_back(p.at(theta).lower(), cell, at(cell.box.x, share), at(cell.box.y, share), length,
                           theta);
    }
  }
  return members;
}

TEST_CASE("real exponents: the error of a power's polynomial is bounded, and attained") {
  for (const double s : {0.5, 1.25, 2.5, 4.5}) {
    for (const I& range : {I(0, 1), I(-0.02, 1.5)}) {
      for (const double aim : {100.0, 1e-3}) {
        CAPTURE(s);
        const PowerPolynomial found = lemmas::power_polynomial(s, range, aim);
        const auto error = [&](double t) { return std::abs(power(t, s) - value(found.q, t)); };
        check_above(found.error, greatest_on(range, 152, error), range.lower() == 0 ? 1.001 : 4);
      }
    }
  }
  CHECK(lemmas::power_polynomial(3, I(0, 2), 1e-6).error < I(1e-12));
  CHECK(contains(lemmas::arguments_of(I(-0.25, 0.5)), I(-0.25, 1)));
}

TEST_CASE("real exponents: a polynomial of a series has the means of its powers") {
  const plumb::detail::Samples<I> omega({{16, true}, {16, true}}, wave(1));
  const I sine = I(2) / I::pi(), cube = I(4) / (I(3) * I::pi());
  const I mean = lemmas::composed({1, 2, 3, 4, 5}, omega).mean();
  CHECK(overlaps(mean, 1 + 2 * sqr(sine) + I(3) / 4 + 4 * sqr(cube) + 5 * sqr(I(3) / 8)));
  CHECK(width(mean) < 1e-12);
  CHECK(contains(omega.polynomial({7}).mean(), I(7)));
}

TEST_CASE("real exponents: the derivatives of Phi are bounded") {
  const Monomials q{5, 1, -3, 0, 2};
  check_above(lemmas::derivative_bound(q, 1, I(-1, 2)), 53, 1.001);
  check_above(lemmas::derivative_bound(q, 2, I(-3, 1)), 210, 1.001);
  check_above(lemmas::derivative_bound({0, 4, -4}, 0, I(0, 1)), 1, 2.001);

  // Φ = t^j y(ϑ), where the derivative of y that matters is greatest at one end or at the other.
  for (std::size_t j = 1; j <= 4; ++j) {
    for (const bool rising : {true, false}) {
      Powers powers;
      for (int i = 0; i < 4; ++i) {
        powers.push_back({Monomials(j + 1), 0});
        powers.back().q[j] = pow(I(rising ? i : 3 - i) / 3, 3);
      }
      const std::array<double, 4> truth{1 * 6, 2 * 6, 6 * 3, 24 * 1};
      check_above(lemmas::mixed_derivative_bound(powers, int(j), I(0, 1)), truth[j - 1], 1.001);
    }
  }
}

TEST_CASE("real exponents: the constants of cubic interpolation are the true ones") {
  const auto sum = [](double x) {
    return std::abs(lagrange(0, x)) + std::abs(lagrange(1, x)) + std::abs(lagrange(2, x)) +
           std::abs(lagrange(3, x));
  };
  check_above(lemmas::lebesgue_constant(), greatest_on(I(0, 1), 300, sum), 1.01);
  const auto error = [](double x) { return std::abs(x * (x - 1.0 / 3) * (x - 2.0 / 3) * (x - 1)) / 24; };
  check_above(I(1) / lemmas::cubic_error_divisor, greatest_on(I(0, 1), 300, error), 1.001);

  // The control points are Bernstein coefficients on each half, in each direction.
  plumb::Matrix<I> values(2, 16);
  for (int k = 0; k < values.size(); ++k) values(k) = k * k % 7 - 3;
  const plumb::Matrix<I> controls = lemmas::control_points(values, 2);
  const auto bernstein = [](int c, double x) {
    const int k = x < 0.5 ? c : c - 3;
    const double y = x < 0.5 ? 2 * x : 2 * x - 1;
    return k < 0 || k > 3 ? 0 : (k % 3 == 0 ? 1 : 3) * std::pow(y, k) * std::pow(1 - y, 3 - k);
  };
  for (const auto& [x, y] : {std::pair{0.1, 0.7}, {0.6, 0.45}, {0.9, 0.8}}) {
    double difference = 0;
    for (int c = 0; c < 49; ++c)
      difference += controls(c, 1).lower() * bernstein(c / 7, x) * bernstein(c % 7, y);
    for (std::size_t n = 0; n < 16; ++n)
      difference -= values(1, int(n)).lower() * lagrange(n / 4, x) * lagrange(n % 4, y);
    CHECK(std::abs(difference) < 1e-12);
  }
}

TEST_CASE("real exponents: Phi is within E_0 of the power, for each p of a slab") {
  struct Case {
    const char *from, *to;
    double M, aim, factor;
  };
  // In turn, each part of E_0 is the greatest: that of t > 1, that of t < 1, and that of the polynomials.
  for (const Case& at : {Case{"4", "5", 3, 0, 2.5}, {"2", "2.75", 1, 0, 4}, {"2.4", "2.5", 1, 0.01, 2}}) {
    const Exponents p = slab(at.from, at.to);
    const I range(0, at.M);
    Powers powers;
    for (int i = 0; i < 4; ++i) powers.push_back(lemmas::power_polynomial(p.at(I(i) / 3), range, at.aim));
    const double truth = greatest_on(I(0, 1), 16, [&](double theta) {
      return greatest_on(range, 20, [&](double t) {
        double error = power(t, p.at(theta).lower());
        for (std::size_t i = 0; i < 4; ++i) error -= lagrange(i, theta) * value(powers[i].q, t);
        return std::abs(error);
      });
    });
    check_above(lemmas::power_error(p, powers, range), truth, at.factor);
  }
  // The greatest error counts, and errors of alternating sign at the points add up between them.
  const Powers exact{{{}, 1}, {{}, 1}, {{}, 1}, {{}, 0}};
  CHECK(lemmas::power_error(slab("2", "2.001"), exact, I(0, 1)) > I(1.63));
  CHECK(lemmas::power_error(slab("2.5", "2.5"), {exact[0]}, I(0, 1)) >= I(1));
}

TEST_CASE("real exponents: what the cubics miss is bounded in each direction") {
  // For Φ = t⁴ and a step h they miss h⁴/81, whose norm is 35/128 of h's sup norm to the fourth.
  const PowerPolynomial fourth{{0, 0, 0, 0, 1}, 0};
  const double missed = 16 * 35.0 / 128 / 81, bound = 16 * 0.5 / 81;
  check_above(lemmas::interpolation_error({fourth}, Cell{last, {wave(1), wave(3)}}, I(0, 3)), missed, 1.83);
  for (std::size_t direction = 0; direction < 3; ++direction) {
    Cell cell{last, {}};
    for (std::size_t c = 0; c < 8; ++c) cell.omega.push_back(wave((c & (4U >> direction)) == 0 ? 1 : 3));
    check_above(lemmas::interpolation_error(Powers(4, fourth), cell, I(0, 3)),
                bound * std::pow(1.64, double(direction)), 1.001);
  }
  // The greatest step counts, wherever it is.
  const lemmas::StepSize h = lemmas::step_size(Cell{last, {wave(1), wave(3), wave(1), wave(2)}}, 1);
  check_above(h.sup_norm, 2, 1.001);
  check_above(h.l2_norm, 1, 1.001);

  // For Φ = tϑ³ they miss the step over 81.
  Powers mixed;
  for (int i = 0; i < 4; ++i) mixed.push_back({{0, pow(I(i) / 3, 3)}, 0});
  check_above(lemmas::interpolation_error(mixed, Cell{last, {wave(1), wave(3)}}, I(0, 3)), 1.0 / 81, 1.001);
}

TEST_CASE("real exponents: the defect has the waves outside the set, and both remainders") {
  // With Φ = 0, the residual is Aω. Here it lies in the first wave outside the set, where m is 9 or 17.
  const plumb::Series<I> outside = plumb::sine_series<I>({{1, 1, 0}, {3, 1, 2}});
  const Cell cell{{{1, 2}, {4, unbounded}}, {outside, I(0) * outside}};
  const Powers zero{{{0, 0}, 0}};
  check_above(lemmas::cubic_defect(zero, cell, lemmas::waves_of(cell.box, 1, 1)), 3 * 1.64, 1.001);
  check_above(lemmas::cubic_defect(zero, cell, lemmas::waves_of(cell.box, 3, 1)), 3, 1.001);

  const Cell strip{{{0, 0.4375}, {1, 2}}, {wave(1), wave(3)}};
  check_above(lemmas::remainder_defect(slab("2.5", "2.5"), {{{0, 0, 0, 0, 1}, 0.25}}, strip, I(0, 3)),
              (0.25 + 8.0 / 81) / 0.75, 1.001);

  // Of a power of a negative ω, which is 0, the polynomials know nothing.
  const Cell negative{last, {wave(-0.5)}};
  const I delta = lemmas::defect(slab("2.5", "2.5"), negative, lemmas::values_of(negative));
  const Powers powers = lemmas::powers_of(slab("2.5", "2.5"), I(-0.5, 1));
  CHECK(delta >
        lemmas::cubic_defect(powers, negative, lemmas::summed_waves(negative)) + I(0.9) * powers[0].error);
  CHECK(delta > I(0.25));
}

TEST_CASE("real exponents: the bounds of a cell hold inside it and on both faces") {
  const std::vector<std::pair<Exponents, ParameterBox>> cases{
      {slab("2", "2.25"), {{0.25, 0.35}, {0.75, 1}}},
      {slab("4.75", "5"), {{4, 5}, {1024, unbounded}}},
      {slab("2.5", "2.75"), {{0, 0.04}, {1, 1.3}}},
      {slab("3.3", "3.3"), {{0.5, 0.7}, {2, 3}}},
      {slab("1.8125", "1.875"), {{0.1, 0.14}, {128, unbounded}}}};
  for (const auto& [p, box] : cases) {
    const std::string place = lemmas::place_of(box);
    CAPTURE(place);
    const Cell cell = lemmas::draft(p, box).cell;
    const std::vector<Member> members = members_of(p, cell);
    const plumb::CellBounds<I> bounds = lemmas::prove_cell(p, cell).value();
    check_on_members(bounds.delta, members, 2.5, [](const Member& m) { return m.defect(); });
    check_on_members(bounds.K, members, 1.25,
                     [](const Member& m) { return 1 / std::min(m.eigenvalue(1) - 1, 1 - m.eigenvalue(2)); });
    check_on_members(bounds.alpha, members, 10,
                     [](const Member& m) { return m.norm(m.solution() - m.omega()); });
    const lemmas::Contraction<I> found = *lemmas::contraction(p, cell, lemmas::values_of(cell), bounds.K);
    for (const double t : {0.01, 2.0}) {
      const I g = I(1) / bounds.K - I(1) / found.K + found.g(t);
      check_on_members(g, members, 8, [t](const Member& m) { return m.change(t); });
    }
  }
}

TEST_CASE("real exponents: the defect of a coarse cell is bounded closely") {
  for (const Exponents& p : {slab("2", "2.5"), slab("3.25", "3.75")}) {
    // The corners are solutions, so all of the defect lies between them.
    const Cell cell = lemmas::draft(p, {{1, 3}, {1024, unbounded}}, 0).cell;
    check_on_members(lemmas::defect(p, cell, lemmas::values_of(cell)), members_of(p, cell), 1.6,
                     [](const Member& m) { return m.defect(); });
  }
}

TEST_CASE("real exponents: C, N and g hold for each p of a slab") {
  for (const ParameterBox& box : {last, {{0, 0.01}, {1, 2}}}) {
    for (const double p : {2.0, 2.5, 3.0})
      CHECK(lemmas::embedding_at<I>(p, box) <= lemmas::embedding<I>(slab("2", "3"), box));
  }
  for (const double q : {3.25, 4.75}) {
    const double mean = std::tgamma((q + 1) / 2) / std::tgamma(q / 2 + 1) / std::sqrt(std::numbers::pi);
    check_above(lemmas::real_norm<I>(wave(1), q, 0), std::pow(mean, 2 / q), 1.01);
  }

  // With N below 1 the least p has the greater power of N, and with N above 1 the greatest.
  for (const double height : {0.25, 8.0}) {
    const Exponents range = slab("2.25", "3.5");
    const Cell cell{last, {wave(height), wave(height / 2)}};
    const plumb::LipschitzBound<I> g = lemmas::lipschitz(range, cell, I(0, height));
    const double C = lemmas::embedding<I>(range, last).upper(),
                 N = lemmas::real_norm<I>(wave(height), 4.5, 0).upper();
    for (const double t : {1e-3, 1.0, 100.0}) {
      for (const double p : {2.25, 3.0, 3.5})
        CHECK(p * C * C * (std::pow(N + C * t, p - 1) - std::pow(N, p - 1)) <= g(t).upper());
    }
  }

  for (const Exponents& range : {slab("1.5", "1.5"), slab("1.5", "1.75")}) {
    const I K = 3;
    const lemmas::Contraction<I> found = *lemmas::lipschitz_below_2(range, last, K);
    const double C = lemmas::embedding<I>(range, last).upper();
    const double closest = greatest_on(I(-4, 1), 100, [&](double digits) {
      const double t = std::pow(10, digits), p1 = range.least().lower(), p2 = range.greatest().lower();
      const double g = C * C * std::max(p1 * std::pow(C * t, p1 - 1), p2 * std::pow(C * t, p2 - 1));
      return g / (I(1) / K - I(1) / found.K + found.g(t)).upper();
    });
    check_above(1, closest, range.faces() == 1 ? 1.001 : 1.6);
  }
}

TEST_CASE("real exponents: the weights lie above the linearisation of each member") {
  // A constant stands for the value of ω at one point.
  const plumb::detail::Grid grid{{4, true}, {4, true}};
  const auto constant = [](double t) { return plumb::cosine_series<I>({{0, 0, t}}); };
  for (const Exponents& p : {slab("2", "3"), slab("4.5", "5"), slab("1.5", "1.5625"), slab("2.25", "2.25")}) {
    double closest = -1;
    for (const auto& [a, b] :
         {std::pair{0.0, 0.0}, {0.05, 0.05}, {0.75, 0.75}, {0, 1}, {1.5, 0.9}, {0.9, 1.5}}) {
      const lemmas::Weights<I> weights(p, {last, {constant(a), constant(b)}}, I(0, 1.5));
      std::vector<double> W;
      for (const auto& samples : weights.at({grid, constant(a)}, {grid, constant(b)}))
        W.push_back(samples.mean().upper());
      CHECK(*std::ranges::max_element(W) <= weights.height().upper() + 1e-9);
      for (const double x : p.faces() == 1 ? std::vector{0.0} : std::vector{0.0, 0.25, 0.5, 1.0}) {
        const double bound = x == 0 ? W[0] : (1 - x) * (1 - x) * W[0] + 2 * x * (1 - x) * W[1] + x * x * W[2];
        const double exponent = p.at(x).lower();
        closest = std::max(closest, exponent * power(std::lerp(a, b, x), exponent - 1) - bound);
      }
    }
    CHECK(closest <= 1e-9);
    CHECK(closest > -0.1);
  }

  // Where the power is concave, it lies above its chord by up to a quarter of √h.
  check_above(lemmas::convexity_defect(slab("1.5", "1.5"), Cell{last, {wave(1), wave(0), wave(4), wave(2)}}),
              1.5 * 2 / 4, 1.001);
  // In p it does so by up to Δ² max(−∂²G)/8.
  const double bend = greatest_on(I(0, 2), 100, [](double y) { return std::exp(-y) * y * (2 - 2 * y); });
  check_above(lemmas::convexity_defect(slab("2", "2.5"), Cell{}), bend / 32, 1.6);
}

TEST_CASE("real exponents: the second eigenvalue is bounded on each face") {
  const Exponents p = slab("2.5", "2.75");
  const Cell drafted = lemmas::draft(p, {{0.125, 0.25}, {1024, unbounded}}).cell;
  for (const std::size_t corner : {std::size_t{0}, std::size_t{3}}) {
    Cell cell = drafted;
    cell.omega[corner] = I(1.25) * cell.omega[corner];
    check_on_members(lemmas::second_eigenvalue(p, cell, lemmas::values_of(cell)).value(), members_of(p, cell),
                     1.15, [](const Member& m) { return m.eigenvalue(2); });
  }
}

TEST_CASE("real exponents: the first eigenvalue is taken at the least p, and two cells agree on both faces") {
  const Exponents p = slab("1.75", "1.8125");
  const Cell cell = lemmas::draft(p, {{1024, unbounded}, {1024, unbounded}}).cell;
  check_on_members(lemmas::prove_cell(p, cell)->K, members_of(p, cell), 1.1,
                   [](const Member& m) { return 1 / std::min(m.eigenvalue(1) - 1, 1 - m.eigenvalue(2)); });

  const auto differ = [&](double first, double second) {
    const plumb::CellBounds<I> bounds{0, 1, 0, 0.25};
    return lemmas::find_mismatch<I>(p, {last, {wave(1), wave(1)}}, bounds,
                                    {last, {wave(first), wave(second)}}, bounds)
        .has_value();
  };
  CHECK_FALSE(differ(1.4, 0.6));
  CHECK(differ(1.6, 1));
  CHECK(differ(1, 1.6));
}

TEST_CASE("real exponents: slabs are compared exactly") {
  const auto gap = [](const ExponentRange& whole, const std::vector<ExponentRange>& slabs) {
    return lemmas::find_gap_in_exponents(whole, slabs).value_or(plumb::Failure{}).where;
  };
  CHECK(gap({"2", "3"}, {{"7/3", "4"}, {"2", "2.1"}, {"1.5", "7/3"}, {"2", "2"}}).empty());
  CHECK(gap({"2.1", "2.1"}, {{"21/10", "2.10"}}).empty());
  CHECK(gap({"2", "3"}, {{"2", "2.33333333333333333333"}, {"7/3", "3"}}) ==
        "from p = 2.33333333333333333333");
  CHECK(gap({"2", "3"}, {{"2.00000000000000000001", "3"}}) == "from p = 2");
  CHECK(gap({"2", "3"}, {{"2", "2.99"}}) == "from p = 2.99");
  CHECK(gap({"3", "3"}, {{"2", "2.5"}}) == "from p = 3");

  CHECK(slab("3", "6/2").whole() == 3);
  CHECK_FALSE(slab("3", "3.00000000000000000001").whole());
  CHECK_FALSE(slab("3.00000000000000000001", "3.00000000000000000001").whole());
  CHECK_FALSE(slab("3.5", "3.5").whole());
  CHECK_FALSE(slab("1.99999999999999999999", "2").from_2_on());
  CHECK_FALSE(slab("1.99999999999999999999", "2.1").is_allowed());
}

}  // namespace real_exponent_tests

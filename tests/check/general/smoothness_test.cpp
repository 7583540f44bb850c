#include <plumb/check/general/smoothness.hpp>

#include <plumb/formula/compile.hpp>
#include <plumb/search/general/proposals.hpp>

#include "series/plain.hpp"

namespace smoothness_test {

using namespace plain;
using detail::Op;
using detail::Step;

TEST_CASE("each complex operation holds its values, and is tight at a point") {
  using Binary = Complex (*)(Complex, Complex);
  const std::vector<std::pair<Step, Binary>> operations{
      {{Op::add}, [](Complex z, Complex w) { return z + w; }},
      {{Op::subtract}, [](Complex z, Complex w) { return z - w; }},
      {{Op::multiply}, [](Complex z, Complex w) { return z * w; }},
      {{Op::divide}, [](Complex z, Complex w) { return z / w; }},
      {{Op::negate}, [](Complex z, Complex) { return -z; }},
      {{Op::power, -1, -1, 5}, [](Complex z, Complex) { return std::pow(z, 5); }},
      {{Op::exp}, [](Complex z, Complex) { return std::exp(z); }},
      {{Op::sin}, [](Complex z, Complex) { return std::sin(z); }},
      {{Op::cos}, [](Complex z, Complex) { return std::cos(z); }},
      {{Op::sinh}, [](Complex z, Complex) { return std::sinh(z); }},
      {{Op::cosh}, [](Complex z, Complex) { return std::cosh(z); }},
      {{Op::tanh}, [](Complex z, Complex) { return std::tanh(z); }},
      {{Op::log}, [](Complex z, Complex) { return std::log(z); }},
      {{Op::real_power}, [](Complex z, Complex w) { return std::pow(z, w.real()); }},
      {{Op::abs_power}, [](Complex z, Complex w) { return std::pow(z.real() < 0 ? -z : z, w.real()); }},
      {{Op::signed_power},
       [](Complex z, Complex w) { return z.real() < 0 ? -std::pow(-z, w.real()) : std::pow(z, w.real()); }}};
  Dice dice(5);
  for (const auto& [step, truth] : operations) {
    const int op = static_cast<int>(step.op);
    INFO(op);
    int defined = 0;
    for (int trial = 0; trial < 60; ++trial) {
      const double radius = trial % 2 == 0 ? 0 : 0.3;
      const auto draw = [&] {
        const Complex centre{dice.real(-2, 2), dice.real(-2, 2)};
        const Complex corner{dice.one_of({-radius, radius}), dice.one_of({-radius, radius})};
        return std::pair{
            detail::Complex{centre.real() + I(-radius, radius), centre.imag() + I(-radius, radius)},
            centre + corner};
      };
      const auto [a, z] = draw();
      const auto [b, w] = draw();
      try {
        const detail::Complex result = detail::complex_step(step, a, b);
        CHECK(holds(result, truth(z, w)));
        const bool takes_angle = step.op == Op::log || detail::is_real_power(step.op);
        CHECK((radius > 0 || takes_angle || width(result.re) + width(result.im) < 1e-9));
        ++defined;
      } catch (const std::domain_error&) {
        continue;
      }
    }
    CHECK(defined > 15);
  }
}

TEST_CASE("a rectangle with a pole, a cut or a kink is refused") {
  const detail::Complex origin{I(-0.1, 0.1), I(-0.1, 0.1)}, left{I(-2, -1), I(-0.1, 0.1)},
      above{I(-1, 1), I(1.5, 1.6)};
  for (const Op op : {Op::divide, Op::log, Op::real_power, Op::abs_power, Op::signed_power})
    CHECK_THROWS_AS(detail::complex_step({op}, origin, origin), std::domain_error);
  for (const Op op : {Op::log, Op::real_power})
    CHECK_THROWS_AS(detail::complex_step({op}, left, origin), std::domain_error);
  for (const Op op : {Op::tanh, Op::abs_power})
    CHECK_THROWS_AS(detail::complex_step({op}, above, origin), std::domain_error);
}

TEST_CASE("a kink's bounds hold for the Chebyshev series of its power, and are nearly attained") {
  for (const auto& [op, q, range] : {std::tuple{Op::abs_power, 1.0, I(-1, 3)},
                                     {Op::abs_power, 1.5, I(-2, 1)},
                                     {Op::abs_power, 0.5, I(-1, 1)},
                                     {Op::signed_power, 1.5, I(-1, 1)},
                                     {Op::signed_power, 0.5, I(-3, 0)},
                                     {Op::real_power, 0.75, I(0, 5)}}) {
    const int degree = 8;
    const detail::Kink kink({op}, range, q, degree);
    REQUIRE(contains(kink.domain(), range));
    const double radius = width(kink.domain()) / 2, centre = kink.domain().lower() + radius;
    const auto f = [&, op = op, q = q](double t) {
      return detail::apply<double>({op}, centre + radius * t, q);
    };
    std::vector<double> c;
    c.reserve(degree);
    for (int k = 0; k < degree; ++k)
      c.push_back((k == 0 ? 1 : 2) *
                  mean_of([&](double s) { return f(std::cos(pi * s)) * std::cos(k * pi * s); }));
    const auto p = [&](Complex t) {
      Complex sum = 0;
      for (std::size_t k = 0; k < c.size(); ++k)
        sum += c[k] * std::cos(static_cast<double>(k) * std::acos(t));
      return sum;
    };
    double distance = 0;
    const detail::Complex on_line = kink({kink.domain(), 0});
    for (int i = -64; i <= 64; ++i) {
      distance = std::max(distance, std::abs(f(i / 64.0) - p(i / 64.0)));
      REQUIRE(holds(on_line, p(i / 64.0), 1e-4));
    }
    CHECK(bounds_above(kink.error(), distance, op == Op::signed_power && q > 1 ? 4 : 1.6));
    for (const Complex t : {Complex(0, 0.2), Complex(0, 3), Complex(-1.5, 0), Complex(1.5, 0), Complex(4, 4)})
      CHECK(holds(kink({centre + radius * t.real(), radius * t.imag()}), p(t), 1e-4));
  }
}

struct Case {
  Case(const char* formula, const Field<I>& u, double side = 1)
      : tape(detail::compile({formula}, {"x", "y", "u"})),
        arguments{{side, 1}, {u}, {detail::signed_range_of(u)}},
        smoothness(tape, arguments, detail::variations(tape, arguments.variations(), 6).value()) {}

  /// Less than the distance from a polynomial, on the worst of a few lines.
  [[nodiscard]] double truth(std::size_t axis, int count) const {
    double most = 0;
    for (const double across : {0.0, 0.5, 1.0}) {
      const auto f = [&](double s) {
        const Point point{axis == 0 ? s : across, axis == 0 ? across : s, 0};
        return detail::evaluate<double>(tape, {point[0] * arguments.sides[0].upper(), point[1],
                                               value_of(arguments.fields[0], point)})
            .back();
      };
      most = std::max(most, least_distance(f, count));
    }
    return most;
  }

  detail::Tape tape;
  detail::Arguments arguments;
  detail::Smoothness smoothness;
};

const Field<I> wavy = field_of({cosine(3), sine(2)}, {{{1, 1}, 1}, {{3, 2}, 0.25}, {{0, 1}, 0.125}});

TEST_CASE("no formula is farther from a polynomial than its distance") {
  for (const char* formula :
       {"u^3", "exp(2*u)*y", "1/(1.5 - u)", "tanh(4*u)", "sqrt(2 + u)", "sin(9*x*y)", "1/(1 + 25*(x - 1)^2)",
        "abs(u)^1.5", "exp(3*abs(x - 1))", "sqrt(x)", "abs(abs(x - 1) - 1/2)"}) {
    INFO(std::string(formula));
    const Case c(formula, wavy, 2);
    for (const std::size_t axis : {0U, 1U}) {
      for (const int count : {8, 20, 64})
        CHECK(c.smoothness.distance(0, axis, count).lower() >= c.truth(axis, count));
    }
    CHECK(c.smoothness.distance(0, 0, 1024).upper() < (c.smoothness.rough() ? 3 : 1e-10));
  }
  const Case polynomial("x^8", wavy), kink("abs(x - 1/2)", wavy);
  CHECK(bounds_above(polynomial.smoothness.distance(0, 0, 8), std::ldexp(1.0, -15), 100));
  CHECK(bounds_above(kink.smoothness.distance(0, 0, 64), 0.14 / 64, 30));
}

TEST_CASE("a kink's polynomial is not used outside its domain") {
  // The outer argument is never negative, but it is with the inner power's polynomial.
  const Case nested("abs(abs(x - 1/2)^1.5 + y)^1.5", wavy);
  CHECK_FALSE(detail::is_finite(nested.smoothness.distance(0, 0, 64)));
}

TEST_CASE("rules meet their targets, or come as near as the limits allow") {
  const Case smooth("exp(2*u)", wavy), kink("abs(x - y)", wavy);
  const auto rules = detail::rules_for(smooth.smoothness, {1e-12}, {cosine(3), cosine(90)}, 1e-14).value();
  CHECK(smooth.smoothness.distance(0, 0, rules[0].count).upper() <= 1e-12);
  CHECK(detail::wave_error(90, rules[1].count).upper() <= 1e-14);
  CHECK(rules[0].count < rules[1].count);
  CHECK_FALSE(detail::rules_for(smooth.smoothness, {1}, {cosine(700), cosine(700)}, 1e-14, 256));
  const auto finest = detail::rules_for(kink.smoothness, {1e-12}, {cosine(900), cosine(900)}, 1e-14).value();
  CHECK(finest[0].count == 2048);
  CHECK_FALSE(detail::rules_for(smooth.smoothness, {1}, {cosine(3000), cosine(1)}, 1e-14));
}

}  // namespace smoothness_test

#include <plumb/formula/variation.hpp>

#include <plumb/formula/compile.hpp>
#include <plumb/formula/on_grid.hpp>

#include "series/plain.hpp"

namespace variation_test {

using namespace plain;
using detail::Variation;

std::optional<Variation> variation_of(const char* formula, const I& range, double step, int depth = 0) {
  const detail::Tape tape = detail::compile({formula}, {"u", "v"});
  const auto steps = detail::variations(tape, {{range, step}, {range, step}}, depth);
  if (!steps) return std::nullopt;
  return (*steps)[static_cast<std::size_t>(tape.results[0])];
}

/// Against the greatest change between neighbours on a grid of half the step.
void check_variation(const char* formula, double low, double high, double step, double slack, int depth = 0) {
  INFO(std::string(formula));
  const detail::Tape tape = detail::compile({formula}, {"u", "v"});
  const auto f = [&](double u, double v) {
    return detail::evaluate<double>(tape, {u, v})[static_cast<std::size_t>(tape.results[0])];
  };
  const Variation variation = variation_of(formula, I(low, high), step, depth).value();
  double change = 0;
  bool within = true;
  for (int k = 0; low + (k + 2) * step / 2 <= high; ++k) {
    const double u = low + k * step / 2;
    for (const double v : {low, high - step}) {
      change = std::max(
          {change, std::abs(f(u + step, v + step) - f(u, v)), std::abs(f(u + step, v) - f(u, v + step))});
      within = within && holds(variation.range, f(u, v)) && holds(variation.range, f(u + step, v + step));
    }
  }
  CHECK(within);
  CHECK(bounds_above(sup(variation.change), change, slack));
}

TEST_CASE("each operation's change is nearly attained") {
  for (const char* formula : {"u + v", "u - v", "-u", "u*v", "u/v", "u^3", "exp(u)", "log(u)", "sinh(u)",
                              "sin(u)", "cos(u)", "tanh(u)", "u^2.5", "sqrt(u)", "u^(-1.5)", "u^pi"})
    check_variation(formula, 0.5, 1.25, 1.0 / 128, 1.05);
  check_variation("cosh(u)", 2, 3, 1.0 / 128, 1.05);
  for (const char* formula : {"abs(u)", "abs(u)^1.5", "u*abs(u)^0.5", "sqrt(abs(u))", "u^4"})
    check_variation(formula, -2, 1, 1.0 / 128, 1.05);
  check_variation("u/sqrt(abs(u))", -1, 1, 1.0 / 128, 1.01);
  check_variation("sin(u)", -9, 9, 4, 1.12);
}

TEST_CASE("slices sharpen a variation, and a pair may lie in two of them") {
  check_variation("u^2", 0, 1, 0.5, 1.5, 6);
  check_variation("u^2", -1, 0, 1.0 / 64, 1.05, 6);
  check_variation("u - u^3", -1, 1, 1.0 / 64, 2.2, 6);
  CHECK(width(variation_of("u - u^3", I(-1, 1), 0, 6)->range) < 0.9);
  CHECK(holds(variation_of("1/(u^2 - u + 1)", I(0, 2), 0)->range, 4.0 / 3));
}

TEST_CASE("slices are finer where an exponential or a quotient would magnify their width") {
  CHECK(
      bounds_above(sup(variation_of("exp(u/(1 + u/5) - u/4)", I(0, 200), 0, 4)->range), std::exp(1.5278), 2));
  CHECK(bounds_above(sup(variation_of("u/(1 + u)", I(0, 16), 0, 2)->range), 16.0 / 17, 1.25));
}

TEST_CASE("a formula that is undefined or unbounded anywhere has no variation") {
  for (const char* formula : {"1/u", "1/(u - 1)", "1/(u + 1)", "log(u + 1)", "sqrt(u + 0.999)", "u/abs(u)",
                              "exp(exp(7*u))", "1/(u - v - 1.99)"})
    CHECK_MESSAGE(!variation_of(formula, I(-1, 1), 0, 2), std::string(formula));
  CHECK_FALSE(variation_of("tanh(u)", I(0.0, infinity), 0));
}

TEST_CASE("an error in a step goes into the ranges and changes of those after it") {
  const detail::Tape tape = detail::compile({"exp(u)"}, {"u"});
  const Variation result = detail::variations(tape, {{I(0), 0}}, 0, {0.125, 0}).value().back();
  CHECK(holds(result.range, std::exp(0.125)));
  CHECK(bounds_above(sup(result.change), std::expm1(0.125), 1.1));
}

TEST_CASE("on a grid, each point has the value of the formula") {
  const std::vector<plumb::Formula> formulas{"x + 2*y - z^2*u",
                                             "exp(y)*tanh(z) + pi",
                                             "abs(u)^1.5 + u*abs(u)^0.5/(1 + x)",
                                             "sqrt(x)*log(2 + u) - cosh(u)*sinh(y) + sin(u)*cos(z)",
                                             "-u",
                                             "3"};
  const detail::Tape tape = detail::compile(formulas, {"x", "y", "z", "u"});
  const std::vector<std::vector<I>> axes{{0, 0.25, 1}, {0.5, 2}, {-1, 0.125}};
  plumb::Matrix<I> u(12, 1);
  for (Index k = 0; k < 12; ++k) u(k) = std::cos(static_cast<double>(k) / 3);
  const auto results = detail::on_grid<I>(tape, axes, {u});
  for (std::size_t k = 0; k < 12; ++k) {
    const auto place = static_cast<Index>(k);
    const auto steps = detail::evaluate<double>(
        tape, {axes[0][k % 3].lower(), axes[1][k / 3 % 2].lower(), axes[2][k / 6].lower(), u(place).lower()});
    for (std::size_t r = 0; r < results.size(); ++r)
      CHECK(abs(results[r](place) - steps[static_cast<std::size_t>(tape.results[r])]) < I(1e-12));
  }
}

}  // namespace variation_test

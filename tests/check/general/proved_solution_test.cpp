#include <plumb/proof/proved_solution.hpp>

#include <cstdlib>

#include "check/general/posed.hpp"

namespace proved_solution_test {

using namespace plain;
using Proved = plumb::ProvedSolution<I>;

plumb::Result<Proved> proof(const Texts& equations, const Fields& omega, const Tuning& tuning,
                            const std::vector<plumb::Formula>& sides = {}) {
  return plumb::prove_solution(problem_for(equations, omega[0].axes(), sides), omega, tuning);
}

Field<I> constant(const I& c) { return field_of({cosine(0)}, {{{0}, c}}); }
bool mentions(const Proved& u, const char* words) { return u.statement().find(words) != std::string::npos; }

TEST_CASE("the bounds on a constant solution are nearly attained") {
  for (const double scale : {1.0, 1024.0, 1e-100}) {
    const Proved u = proof({"-lap(u) = 1 - u^2"}, {constant(1.125)}, {{2.25}, {scale}}, {"1/16"}).value();
    CHECK(bounds_above(u.sup_error(), 0.125, 1.3));
    CHECK(bounds_above(u.alpha(), 0.125 * 1.5 / 4, 1.3));
    CHECK(bounds_above(u.K(), 1, 1.01));
    CHECK(contains(u({0.03}), I(1)));
    CHECK(u.uniqueness_radius() < I(2.125));  // There lies −1.
    CHECK(u.morse_index() == 0);
  }
  const Proved large = proof({"-lap(u) = 1 - u"}, {constant(1.125)}, {{1}, {1}}, {16}).value();
  CHECK(bounds_above(large.alpha(), 0.125 * 4, 1.01));
  CHECK(proof({"-lap(u) = 1 - u^2"}, {constant(-1)}, {{1}, {1}}).value().morse_index() == 1);
}

TEST_CASE("the theorem holds for every series within wide coefficients") {
  const Proved u = proof({"-lap(u) = 1 - u^2"}, {constant(I(0.96875, 1.0625))}, {{2}, {1}}).value();
  CHECK(u.sup_error() >= I(0.0625));
  CHECK_FALSE(proof({"-lap(u) = 1 - u^2"}, {constant(I(-1, 1))}, {{2}, {1}}));
  // This is defined on slices of the range, but not on the values at a point.
  CHECK(fails_with(proof({"-lap(u) = 1/(u^2 - u + 1)"}, {constant(I(0, 2))}, {{2}, {1}}), "defined"));
}

TEST_CASE("the Morse index of 0 counts the waves below the partial, in all classes") {
  const Tuning one{{1}, {1}};
  const Modes odd = sine(1, Parity::odd), even = cosine(2, Parity::even);
  // In units of π², the eigenvalues are sums of squares.
  for (const auto& [axes, level, index] : {std::tuple{Axes{odd}, "17", 4},
                                           {Axes{even}, "17", 5},
                                           {Axes{odd, odd}, "11", 6},
                                           {Axes{odd, cosine(1)}, "6", 5},
                                           {Axes{even, even, even}, "4.5", 11}}) {
    const Proved u =
        proof({"-lap(u) = pi^2*u*" + std::string(level) + " - u^3"}, {Field<I>(axes)}, one).value();
    CHECK(u.morse_index() == index);
    CHECK(u.whole_space());
  }
}

TEST_CASE("what holds only in the class is not claimed for the whole space") {
  const Axes ramps{cosine(1, Parity::odd)};
  const Tuning small{{0.01}, {1}};
  // The constants ±0.1 are solutions too.
  const Proved zero = proof({"-lap(u) = u/100 - u^3"}, {Field<I>(ramps)}, small).value();
  CHECK(zero.morse_index() == 1);
  CHECK(zero.uniqueness_radius() < I(0.1));
  CHECK(proof({"-lap(u) = u/100 - u^3"}, {Field<I>(ramps)}, {{10}, {1}}).value().uniqueness_radius() <
        I(0.1));
  for (const Proved& u : {proof({"-lap(u) = u/100 - u^3"}, {field_of(ramps, {{{1}, 0.15}})}, small).value(),
                          proof({"-lap(u) = -u^3"}, {Field<I>(ramps)}, small).value()}) {
    CHECK_FALSE(u.whole_space());
    CHECK_FALSE(u.morse_index());
    CHECK(mentions(u, "Among functions of that symmetry, it is nondegenerate"));
    CHECK(mentions(u, "Its Morse index among functions of that symmetry is 0"));
  }
  // Only the class that is antisymmetric on both axes is singular.
  const Modes odd = sine(1, Parity::odd);
  CHECK_FALSE(proof({"-lap(u) = 8*pi^2*u"}, {Field<I>({odd, odd})}, small).value().whole_space());
}

TEST_CASE("nothing is proved where there is no solution") {
  for (const double height : {0.0, 0.5, 1.0, 1.19, 2.0, 50.0, 1e50}) {
    for (const double shift : {0.0, 1e-300, 30.0, 1e100})
      CHECK_FALSE(proof({"-lap(u) = 3.52*exp(u)"}, {field_of({sine(5)}, {{{1}, height}})}, {{shift}, {1}}));
  }
  CHECK_FALSE(proof({"-lap(u) = u^2 + 10^-40"}, {constant(1e-20)}, {{1e-20}, {1}}));
  CHECK(fails_with(proof({"-lap(u) = -u*u/u"}, {constant(0)}, {{1}, {1}}), "defined"));
  CHECK(fails_with(proof({"-lap(u) = 1 - u + 0*log(x)"}, {constant(1)}, {{1}, {1}}), "defined"));
}

TEST_CASE("series too large for a grid, and points outside the box, are refused") {
  for (const Axes& axes : {Axes{sine(8191)}, Axes{sine(1), sine(1400), sine(1400)}, Axes(3, sine(127))}) {
    CHECK(fails_with(proof({"-lap(u) = u^3"}, {Field<I>(axes)}, {{1}, {1}}), "fewer modes"));
    CHECK(fails_with(plumb::prove_solution(problem_for({"-lap(u) = u^3"}, axes), Fields{Field<I>(axes)}),
                     "fewer modes"));
  }
  const Proved u = proof({"-lap(u) = 1 - u"}, {constant(1)}, {{1}, {1}}, {"pi"}).value();
  CHECK(contains(u({I::pi()}), I(1)));
  for (const std::vector<I>& point : {std::vector<I>{3.15}, {-1e-13}, {I(3, 4)}, {1, 1}, {}})
    CHECK_THROWS_AS(static_cast<void>(u(point)), std::invalid_argument);
}

/// A random problem that is made to have a known finite series for a solution.
class Manufactured {
 public:
  explicit Manufactured(unsigned seed) : dice_(seed) {
    const int dimension = dice_.one_of({1, 1, 1, 2, 2, 2, 2, 3});
    const auto count = static_cast<std::size_t>(dimension == 3 ? 1 : dice_.one_of({1, 1, 1, 2, 2, 4}));
    Axes axes;
    for (int a = 0; a < dimension; ++a) {
      sides.emplace_back(dice_.one_of({"1", "1", "3/2", "1/2", "2"}));
      axes.push_back({dice_.one_of({Wave::sine, Wave::cosine}),
                      dice_.one_of({Parity::any, Parity::any, Parity::odd, Parity::even}), 6});
    }
    std::string names = "uvwp";
    names.resize(count);
    for (std::size_t j = 0; j < count; ++j) exact_texts_.push_back(add_unknown(axes));
    for (std::size_t j = 0; j < count; ++j) add_equation(names, j, axes);
  }

  Texts equations;
  std::vector<plumb::Formula> sides;
  Fields exact, omega;
  Tuning tuning;
  std::vector<int> orders;

 private:
  /// Three waves, of which ω keeps the low ones, roughly.
  std::string add_unknown(const Axes& axes) {
    Field<I>& u = exact.emplace_back(axes);
    std::string text = "(0";
    for (const int below : {2, 32, 512}) {
      Mode mode{};
      for (std::size_t a = 0; a < axes.size(); ++a)
        mode[a] = axes[a][dice_.whole(0, below == 512 ? axes[a].size() - 1 : below == 32 ? 1 : 0)];
      const int above = dice_.one_of({-2, -1, 1, 2});
      u[detail::place_of(axes, mode)] += I(above) / (2 * below);
      text += " + " + std::to_string(above) + "/" + std::to_string(2 * below);
      for (std::size_t a = 0; a < axes.size(); ++a)
        text += (axes[a].wave == Wave::sine ? "*sin(" : "*cos(") + std::to_string(mode[a]) + "*pi*" +
                detail::coordinate_names[a] + "/(" + sides[a].text() + "))";
    }
    Axes coarse = axes;
    for (Modes& modes : coarse) modes.highest = dice_.whole(2, 7);
    Field<I>& near = omega.emplace_back(detail::on_modes(u, coarse));
    const double noise = dice_.one_of({0.0, 1e-9, 1e-3, 2e-2});
    for (int k = 0; k < 2; ++k)
      near[dice_.whole(0, static_cast<int>(near.size()) - 1) / (k + 1)] += dice_.real(-noise, noise);
    tuning.shifts.push_back(dice_.one_of({0.5, 3.0, 20.0}));
    tuning.scales.push_back(dice_.one_of({1.0, 1.0, 0.5, 3.0}));
    return text + ")";
  }

  void add_equation(const std::string& names, std::size_t j, const Axes& axes) {
    const bool odd = std::ranges::any_of(axes, detail::is_antisymmetric), fourth = dice_.whole(0, 2) == 0;
    const auto term = [&](std::string shape) {
      const char letter = names[static_cast<std::size_t>(dice_.whole(0, static_cast<int>(names.size()) - 1))];
      std::ranges::replace(shape, '#', letter);
      std::ranges::replace(shape, '@', names[j]);
      return " + " + std::to_string(dice_.whole(-4, 4)) + "*" + shape;
    };
    std::string f = std::to_string(dice_.whole(-25, 25)) + "*" + names[j];
    for (int k = 0; k < 2; ++k) {
      f += term(odd || dice_.whole(0, 2) == 0
                    ? dice_.one_of(
                          {"#^3", "sin(2*#)", "tanh(#)", "sinh(#)", "@*#^2", "#/(1 + @^2)", "#*abs(#)^1.5"})
                    : dice_.one_of({"exp(#)", "#*@", "1/(2 - #)^2", "sqrt(1 + #)", "log(2 + #)", "cosh(#)",
                                    "cos(#)", "abs(#)^2.5"}));
    }
    if (axes[0].parity == Parity::any) f += term(dice_.one_of({"x*#", "exp(-x)*#", "abs(x - 1/3)*#"}));
    std::string left = "-lap(" + names.substr(j, 1) + ")";
    if (fourth)
      left = "lap(lap(" + names.substr(j, 1) + ")) + lap(0" + term("#") +
             term(dice_.one_of({"#^3", "sin(#)", "0"})) + ")";
    orders.push_back(fourth ? 2 : 1);
    const plumb::Formula side = left + " - (" + f + ")";
    plumb::Formula source = side;
    for (std::size_t k = 0; k < names.size(); ++k)
      source = substituted(source, names.substr(k, 1), exact_texts_[k]);
    equations.push_back(side.text() + " = " + source.text());
  }

  Dice dice_;
  Texts exact_texts_;
};

/// Whether it is proved.
bool check_manufactured(unsigned seed) {
  const Manufactured made(seed);
  const Problem problem = problem_for(made.equations, made.omega[0].axes(), made.sides);
  INFO("seed ", seed, ": ", problem.text());
  const auto u = seed % 2 == 0 ? plumb::prove_solution(problem, made.omega)
                               : plumb::prove_solution(problem, made.omega, made.tuning);
  if (!u) return false;
  std::vector<double> sides;
  double volume = 1, square = 0;
  for (const plumb::Formula& side : made.sides) volume *= sides.emplace_back(side.value<double>());
  Dice dice(seed);
  for (std::size_t j = 0; j < made.exact.size(); ++j) {
    const Field<I> error = detail::combined(made.exact[j], I(-1), made.omega[j]);
    for (Index k = 0; k < error.size(); ++k) {
      const double m =
          std::pow(detail::laplace_eigenvalue(sides, error.mode(k)), made.orders[j]) + u->tuning().shifts[j];
      square += volume * m * sqr(error[k]).lower() / detail::amplitude_square(error.mode(k));
    }
    double most = std::abs(value_of(error, Point{}));
    for (int k = 0; k < 200; ++k) most = std::max(most, std::abs(value_of(error, dice.point())));
    CHECK(most <= u->sup_error(j).upper() + 1e-15);
    CHECK(u->sup_error(j) <= I(plumb::lower_decimal(u->uniqueness_radius(j), 2)));
    const Point place = dice.point();
    std::vector<I> point;
    for (std::size_t a = 0; a < sides.size(); ++a) point.push_back(I(place[a]) * sides[a]);
    CHECK(holds((*u)(point, j), value_of(made.exact[j], place), 1e-15));
  }
  CHECK(std::sqrt(square) <= u->alpha().upper());
  return true;
}

TEST_CASE("every bound holds for random manufactured problems" * doctest::test_suite("slow")) {
  const char* const wanted = std::getenv("PLUMB_SEEDS");
  const unsigned long count = wanted == nullptr ? 20 : std::stoul(wanted);
  unsigned proved = 0;
  for (unsigned seed = 0; seed < count; ++seed) proved += check_manufactured(seed) ? 1U : 0U;
  if (wanted != nullptr) MESSAGE(proved, " of ", count, " are proved");
  CHECK(2 * proved > count);
}

}  // namespace proved_solution_test

#include <plumb/check/general/stability.hpp>

#include "check/general/solved.hpp"

namespace stability_test {

using namespace plain;
using plumb::unstable_eigenvalues;

/// u_t = d Δu + au + bv and v_t = e Δv + cu + fv at 0, with Neumann ends.
struct Linear {
  std::string d, a, b, e, c, f;
  std::vector<plumb::Formula> sides{1};

  [[nodiscard]] Problem problem() const {
    return Problem(Texts{"u_t = d*lap(u) + a*u + b*v", "v_t = e*lap(v) + c*u + f*v"},
                   plumb::Box{sides, {Boundary::neumann}},
                   {{"a", a}, {"b", b}, {"c", c}, {"d", d}, {"e", e}, {"f", f}});
  }

  /// From the trace and the determinant for each wave.
  [[nodiscard]] int exact() const {
    const auto number = [](const plumb::Formula& text) { return text.value<double>(); };
    const double du = number(d), dv = number(e), uu = number(a), vv = number(f),
                 cross = number(b) * number(c);
    int count = 0;
    for (int k = 0; k < 300; ++k) {
      for (int l = 0; l < (sides.size() > 1 ? 30 : 1); ++l) {
        const double mu = std::pow(pi * k / number(sides[0]), 2) + std::pow(pi * l / number(sides.back()), 2);
        const double p = uu - du * mu, q = vv - dv * mu;
        count += p * q < cross ? 1 : p + q > 0 ? 2 : 0;
      }
    }
    return count;
  }
};

TEST_CASE("the count is that of constant states in closed form") {
  const std::vector<std::pair<Linear, int>> cases{
      {{"1", "-1", "1", "1", "-1", "-1"}, 0},
      {{"0.01", "1", "-1", "0.01", "2", "-0.5"}, 4},
      {{"1", "1", "0", "1", "0", "-1"}, 1},  // Two eigenvalues add up to 0.
      // Only the wave 40 is unstable.
      {{"1/(6400*pi^2)", "0.75", "-1", "1/(400*pi^2)", "3.9999", "-4"}, 1},
      // On both sides of a Hopf point.
      {{"1", "1 + 1e-7", "-2", "0.5", "1", "-1"}, 2},
      {{"1", "1 - 1e-7", "-2", "0.5", "1", "-1"}, 0},
      {{"0.05", "1", "-1", "1", "3", "-2", {2, 1}}, 4}};
  for (const auto& [flow, count] : cases) {
    CHECK(flow.exact() == count);
    CHECK(*unstable_eigenvalues(solved(flow.problem())) == flow.exact());
  }
}

TEST_CASE("the count is right beside a Hopf point where the waves are coupled") {
  // The eigenvalues are a ± 2i less those of Mathieu's operator, the least of which is −13.93655.
  const Texts equations{"u_t = lap(u) + (a - 20*cos(2*x))*u - 4*v", "v_t = lap(v) + (a - 20*cos(2*x))*v + u"};
  const auto count = [&](const char* a) {
    return *unstable_eigenvalues(solved(Problem(equations, plumb::Box{{"pi"}}, {{"a", a}})));
  };
  CHECK(count("-13.9365") == 2);
  CHECK(count("-13.9366") == 0);
}

TEST_CASE("the couplings, the tail and the error of quadrature count") {
  const Posed posed({"u_t = lap(u) - (40 + cos(pi*x))*u"}, {Field<I>({sine(3)})}, {{0}, {1}});
  const detail::Symbols& symbols = posed.setting.symbols();
  detail::Inverter<I> inverter(posed.setting, posed.point);
  const detail::Head head = inverter.head_at(symbols, 10, 1e-12).value();
  std::vector<detail::Moments<I>> moments = inverter.moments();
  const auto bounds = [&] {
    const detail::Blocks<I> blocks(posed.setting.model(), symbols, head, moments);
    return detail::lyapunov_bounds<I>(blocks, plumb::Matrix<double>::Constant(1, 1, 0.02), {sqr(I::pi())});
  };
  // The cosine takes half of the first wave to the second.
  CHECK(bounds().b3.upper() >= 0.25 / (pi * pi));
  CHECK(bounds().b1.upper() >= 0.02 * 0.25);
  CHECK(bounds().rounding > I(0));
  moments[0].error = 5;
  CHECK(bounds().a.upper() == doctest::Approx(0.9 - 0.02 * 5));
  // The first cut has c above 0.2.
  CHECK(detail::whole_inertia(posed.setting, inverter, std::vector<I>{1})->K > I(1 / 0.8));
}

TEST_CASE("at a Hopf point the solution is proved, and its stability is not") {
  const auto properties = plumb::prove_properties(solved(Linear{"1", "1", "-2", "0.5", "1", "-1"}.problem()));
  REQUIRE(properties);
  CHECK_FALSE(properties->unstable().value());
  CHECK(properties->statement().find("On its stability, the proof could not") != std::string::npos);
}

TEST_CASE("a series on the wrong side of a Hopf point gives no count") {
  // The state is (1, b), and the trace at (1, v) is 2v − b − 2.
  const Problem problem(Texts{"u_t = lap(u) + 1 - 3.00001*u + u^2*v", "v_t = lap(v) + 2.00001*u - u^2*v"},
                        free_line);
  const auto at = [&](const I& v) {
    const Fields omega{field_of({cosine(2)}, {{{0}, 1}}), field_of({cosine(2)}, {{{0}, v}})};
    return unstable_eigenvalues(*plumb::prove_solution(problem, omega));
  };
  CHECK(*at(2.00001) == 2);
  CHECK_FALSE(at(2.000004));
}

TEST_CASE("one equation: fourth order, convection, and rates that vary") {
  const auto count = [](const char* equation, const plumb::Box& box) {
    return *unstable_eigenvalues(solved(Problem(equation, box)));
  };
  // The eigenvalues are 0.3 − (1 − (kπ/20)²)², which is positive for k = 5, 6, 7.
  CHECK(count("u_t = 0.3*u - (1 + Δ)^2 u - u^3", plumb::Box{{20}}) == 3);
  // They are a − 9 − (kπ)².
  CHECK(count("u_t = u'' + 6*u' + 48*u", unit_line) == 1);
  CHECK(count("u_t = u'' + 6*u' + 49*u", unit_line) == 2);
  CHECK(count("u_t = (1 + x)*(u'' + 6*u' + 49*u)", unit_line) == 2);
  CHECK(count("u_t = exp(x*y)*(lap(u) + 50*u)", plumb::Box{}) == 3);
}

TEST_CASE("no stability is claimed where the method does not hold") {
  const Solved steady = solved(Problem("lap(u) + 1 = 0", unit_line));
  CHECK_THROWS_AS(static_cast<void>(unstable_eigenvalues(steady)), std::invalid_argument);
  CHECK_FALSE(plumb::prove_properties(steady)->unstable());
  CHECK(plumb::prove_properties(steady)->statement().find("stab") == std::string::npos);
  CHECK_THROWS_AS(Problem("u_t = -lap(u) + u", unit_line), std::invalid_argument);
  CHECK_FALSE(unstable_eigenvalues(
      solved(Problem(Texts{"u_t = lap(u) + lap(v) - u", "v_t = lap(v) - v"}, unit_line))));
  CHECK_FALSE(unstable_eigenvalues(
      solved(Problem(Texts{"u_t = (1 + x)*lap(u) - v", "v_t = lap(v) + u"}, unit_line))));
}

TEST_CASE("the constants of the theorem are those of its lemmas") {
  // The matrix has the diagonal (2, 0.5) and the other entries −0.5.
  const detail::LyapunovBounds<I> bounds{
      .norm = 3, .rounding = 0.001, .a = 1, .b1 = 0.25, .b3 = 0.5, .c = 0.5, .size = 4};
  CHECK(pins(bounds.coercivity(2) + I(0, 1e-14), 1.25 - std::sqrt(0.8125) - 0.008, 1e-12));
  const double K = bounds.K().value().upper();
  CHECK(K > 3.001 / (1 - 0.125 / 0.5));  // At least ‖Z₀‖ over the Schur complement.
  CHECK_FALSE(
      detail::LyapunovBounds<I>{.norm = 3, .rounding = 0, .a = 1, .b1 = 1, .b3 = 0.5, .c = 0.5, .size = 4}
          .K());
  CHECK_FALSE(
      detail::LyapunovBounds<I>{.norm = 3, .rounding = 0, .a = -1, .b1 = 0, .b3 = 0, .c = 2, .size = 4}.K());

  plumb::Matrix<I> m(2, 2);
  m << I(1), I(7), I(-7), I(1);
  CHECK(detail::least_of_form(m).lower() == 0.9);
  m(1, 0) = -6;
  CHECK(detail::least_of_form(m).lower() == 0.4);
  m(1, 0) = -5;
  CHECK(detail::least_of_form(m).lower() == 0);
}

TEST_CASE("the count is kept only for rates that keep it") {
  // With the second rate r, the constant has the trace 1 − 1.25r.
  const Solved u = solved(Linear{"1", "1", "-2", "1", "1.25", "-1.25"}.problem());
  const detail::Setting setting = detail::setting_of(u);
  const detail::Arguments point = setting.arguments(u.omega());
  detail::Inverter<I> inverter(setting, point);
  const detail::Inertia inertia = *detail::whole_inertia(setting, inverter, std::vector<I>{1, 1});
  CHECK(inertia.unstable == 0);
  CHECK(detail::whole_inertia(setting, inverter, std::vector<I>{1, 0.75})->unstable == 2);
  const auto keeps = [&](const std::vector<I>& rates) {
    return detail::keeps_inertia(setting, inertia, u.findings().tube.partials, rates);
  };
  CHECK(keeps({5, 5.001}));
  CHECK_FALSE(keeps({1, 0.75}));
  CHECK_FALSE(keeps({I(1, 1.3), 1}));
  // A change of 0.25 in the first partial brings the trace to 0.
  detail::PartialBounds moved = u.findings().tube.partials;
  moved.changes[0] = 0.25;
  moved.squares[0] = sqr(moved.changes[0]);
  CHECK_FALSE(detail::keeps_inertia(setting, inertia, moved, std::vector<I>{1, 1}));
}

}  // namespace stability_test

#include <plumb/check/general/enclosure.hpp>

#include "check/general/solved.hpp"

namespace enclosure_test {

using namespace plain;
using detail::Composite;
using detail::Distance;
using plumb::enclose;

Composite<I> composite(const std::string& g, const Field<I>& omega, std::vector<plumb::Formula> sides = {}) {
  const detail::Form form = problem_for({"-lap(u) = u"}, omega.axes(), std::move(sides)).form();
  return {{form, detail::in_form(form, g)}, form, {omega}};
}

TEST_CASE("the change of a formula is sharp for each kind of term") {
  const auto change = [](const std::string& g, const Field<I>& omega,
                         const std::vector<Distance>& distances) {
    return composite(g, omega).change(distances).value().upper();
  };
  const Field<I> two = field_of({cosine(0)}, {{{0}, 2}}), zero({sine(1), sine(1)});
  CHECK(change("u^2", two, {{0.5}}) == doctest::Approx(2.5));  // At least 2.5² − 2².
  CHECK(change("3*u_x", zero, {{0.5, false}}) == doctest::Approx(1.5));
  CHECK(change("u_x^2", zero, {{0.5, false}}) == doctest::Approx(0.25));
  CHECK(change("u_x*u_y", zero, {{0.5, false}, {0.25, false}}) == doctest::Approx(0.125));
  CHECK(change("u*u_x", two, {{0.5}, {0.25, false}}) == doctest::Approx(0.625));
  CHECK_FALSE(composite("log(u - 1.75)", two).change({{0.5}}));
  CHECK_FALSE(composite("(u - 1.75)/(u - 1.75)", two).change({{0.5}}));
  CHECK_THROWS_AS(change("u_x^3", zero, {{0.5, false}}), std::invalid_argument);
}

TEST_CASE("the degree in the derivatives sees through nothing that is no polynomial") {
  const auto degree = [](const char* f) { return detail::degree_in(plumb::Formula(f).tree(), {"p", "q"}); };
  CHECK(degree("exp(u)*p*q - p/(1 + u^2)") == 2);
  CHECK(degree("u - (p + 1)^3") == 3);
  CHECK(degree("abs(p - q)^2") == 2);
  for (const char* f : {"abs(p)", "abs(p)^1", "1/p", "p^0.5", "2^p", "sin(p)", "p^u"})
    CHECK(degree(f) == detail::no_degree);
}

TEST_CASE("a mean holds the true one on coarse rules") {
  const Field<I> wave = field_of({sine(5)}, {{{5}, 3}});
  double exact = 0;
  for (int k = 0; k < 200000; ++k) exact += std::exp(3 * std::sin(5 * pi * (k + 0.5) / 200000)) / 200000;
  for (const double tolerance : {3.0, 0.1, 1e-4}) {
    const I mean = composite("exp(u)", wave).mean(tolerance).value();
    CHECK(overlaps(mean, exact + I(-1e-9, 1e-9)));
    CHECK(plumb::width(mean) <= 4.1 * tolerance);
  }
  CHECK(pins(composite("abs(u)", wave).mean(0.3).value(), 6 / pi, 1.3));
  const Field<I> across = field_of({cosine(0), cosine(8)}, {{{0, 8}, 1}});
  CHECK(pins(composite("x*u^2", across, {2, 1}).mean(0.01).value(), 0.5, 0.1));
}

TEST_CASE("a cell holds the values and the slopes of a field") {
  for (const Axes& axes : {Axes{cosine(3)}, Axes{cosine(3), cosine(0)}}) {
    const std::size_t d = axes.size();
    const detail::FaceField field(field_of(axes, {{{3, 0}, 1}}),
                                  {0, std::vector(d, I(0.5)), std::vector(d, 0.5)});
    for (const double radius : {0.33, 0.1, 0.01}) {
      const detail::FaceCell cell{0, std::vector(d, I(1) / 3), std::vector(d, radius)};
      detail::PointValues values;
      const detail::FaceField::OnCell bounds = field.on(cell, values);
      const double x = 1.0 / 3 + 0.999 * radius;
      CHECK(contains(bounds.values, I(std::cos(3 * pi * x))));
      CHECK(contains(bounds.slopes[0], I(-3 * pi * std::sin(3 * pi * x))));
    }
  }
  // At the middle, the first eight derivatives of cos⁹ πx are 0.
  const Field<I> flat = field_of({cosine(9)}, {{{1}, 126}, {{3}, 84}, {{5}, 36}, {{7}, 9}, {{9}, 1}});
  const detail::FaceCell cell{0, {I(0.5)}, {0.05}};
  detail::PointValues values;
  const I slope = detail::FaceField(flat, cell).on(cell, values).slopes[0];
  CHECK(contains(slope, I(-256 * 9 * pi * std::pow(std::sin(0.05 * pi), 8) * std::cos(0.05 * pi))));
  CHECK(plumb::width(slope) < 0.1);
}

TEST_CASE("a cell holds the values of a formula") {
  const detail::Arguments line{{I(4)}, {}, {}};
  detail::FaceBounds bounds("x^2 - x", {"x"}, line, I(-100, 100));
  const detail::FaceBounds::Bound bound = bounds.on({0, {I(0.5)}, {0.125}});
  CHECK(contains(bound.values, I(0.75, 3.75)));
  CHECK(bound.monotone);
  CHECK_FALSE(bounds.on({0, {I(0.25)}, {0.125}}).monotone);
}

TEST_CASE("only a symmetric formula is sought in half of the box") {
  const auto greatest = [](const char* g, const Field<I>& field) {
    return composite(g, field).greatest(1, 1e-10, 0).value();
  };
  const Field<I> hump = field_of({sine(1, Parity::odd)}, {{{1}, 1}});
  CHECK(pins(greatest("u", hump), 1, 1e-9));
  CHECK(pins(greatest("x - u", hump), 1, 1e-9));
  CHECK(pins(greatest("-u", field_of({sine(2, Parity::even)}, {{{2}, 1}})), 1, 1e-9));
}

TEST_CASE("a maximum holds the greatest sample, at any budget") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 6; ++trial) {
    const Axes axes = trial % 2 == 0 ? Axes{cosine(7)} : Axes{sine(3), cosine(3)};
    Field<I> field(axes);
    for (Index k = 0; k < field.size(); ++k) field[k] = I(static_cast<double>(random() % 200) / 100 - 1);
    const int steps = axes.size() == 1 ? 4000 : 80;
    double greatest = -1e9;
    for (int i = 0; i <= steps; ++i) {
      for (int j = 0; j <= (axes.size() == 1 ? 0 : steps); ++j) {
        const double u = value_of<double>(field, {1.0 * i / steps, 1.0 * j / steps, 0});
        greatest = std::max(greatest, u + u * u * u / 8 + 4.0 * i / steps);
      }
    }
    const detail::Arguments arguments{std::vector<I>(axes.size(), I(4)), {field}, {detail::range_of(field)}};
    const Texts names = axes.size() == 1 ? Texts{"x", "u"} : Texts{"x", "y", "u"};
    for (const Index budget : {0, 6, 20, 60, 20000}) {
      const I found = detail::greatest_value("u + u^3/8 + x", names, arguments, I(-500, 500), 1e-9, budget);
      CHECK(found.upper() >= greatest - 1e-12);
      CHECK(found.lower() <= greatest + 0.05);
      if (budget > 100) CHECK(plumb::width(found) < 2e-9);
    }
  }
}

TEST_CASE("enclosures hold for the true solution when the series is poor") {
  // The solution is sin πx/2 on (0, 2).
  const Problem problem("-lap(u) = pi^2/4*sin(pi*x/2)", plumb::Box{{2}});
  for (const double factor : {0.99, 1.01}) {
    const Solved u = *plumb::prove_solution(problem, Fields{field_of({sine(3)}, {{{1}, factor}})});
    CHECK(pins(*enclose(u, "int(u)"), 4 / pi, 0.1));
    CHECK(pins(*enclose(u, "int(u_x^2)"), pi * pi / 4, 0.3));
    CHECK(pins(*enclose(u, "max(u)"), 1, 0.05));
    CHECK(pins(*enclose(u, "min(u_x)"), -pi / 2, 0.1));
    CHECK(pins(*enclose(u, "int(u_x^4)"), 3 * std::pow(pi / 2, 4) / 4, 2));
    CHECK(pins(u.l2_norm(), 1, 0.06));
    CHECK(contains(u.range(), I(0, 1)));
    CHECK(plumb::width(u.range()) < 1.06);
  }
}

TEST_CASE("enclosures are in the typed unknown and the typed coordinates") {
  // The solution is x² on (1, 3), with a Robin end.
  const plumb::Region region{{{1, 3}}, {}, {"x=1: u = 1", "x=3: u_x = 15 - u"}};
  const Solved u = solved(Problem(Texts{"u'' = a"}, region, {{"a", 2}}));
  CHECK(pins(*enclose(u, "int(x*u)"), 20, 1e-9));
  CHECK(pins(*enclose(u, "a*int(u'^a)"), 208.0 / 3, 1e-8));
  CHECK(pins(*enclose(u, "max(u) - min(u')"), 7, 1e-9));
  CHECK(pins(u.l2_norm(), std::sqrt(48.4), 1e-9));
  CHECK(contains(u.range(), I(1, 9)));
  CHECK(plumb::width(u.range()) < 8.001);
  CHECK(u.statement().find("The L2 norm of u lies in [6.95701085") != std::string::npos);
}

TEST_CASE("on a line, every lower derivative of a fourth-order equation may occur") {
  // The solution is sin πx.
  const Solved u = solved(
      Problem("lap(lap(u)) - lap(u^3) = (pi^4 + 3*pi^2/4)*sin(pi*x) - 9*pi^2/4*sin(3*pi*x)", unit_line));
  CHECK(pins(*enclose(u, "int(u''^2)"), std::pow(pi, 4) / 2, 1e-8));
  CHECK(pins(*enclose(u, "int(u'''^2)"), std::pow(pi, 6) / 2, 1e-6));
  CHECK(pins(*enclose(u, "max(u''')"), std::pow(pi, 3), 1e-7));
  CHECK_THROWS_AS(static_cast<void>(enclose(u, "int(u*u'''')")), std::invalid_argument);
}

TEST_CASE("the names of a problem do not pass for those of functionals or derivatives") {
  const Solved named = solved(Problem("-lap(u) = 4*max_1", unit_line, {{"max_1", 2}}));
  CHECK_THROWS_AS(static_cast<void>(enclose(named, "max(u)")), std::invalid_argument);
  CHECK(pins(*enclose(named, "int(u)"), 2.0 / 3, 1e-10));
  CHECK(pins(*enclose(solved(Problem("-lap(u) = 4*u_x", unit_line, {{"u_x", 2}})), "max(dx(u))"), 4, 1e-10));
  CHECK(pins(*enclose(solved(Problem(Texts{"-lap(u) = 8", "-lap(d0) = 1"}, unit_line)), "max(dx(u))"), 4,
             1e-10));
  const Problem hidden(Texts{"lap(lap(u)) = 1 - lap(v)", "-lap(v) = 1"}, unit_line);
  CHECK_THROWS_AS(plumb::validate(hidden, {.enclose = {"max(u_xx)"}}), std::invalid_argument);
}

TEST_CASE("on a rectangle, extreme values on the boundary are sharp, and derivatives stay in integrals") {
  const Solved u = solved(Problem("-lap(u) = 5*pi^2/4*sin(pi*x/2)*sin(pi*y)", plumb::Box{{2, 1}}));
  CHECK(pins(*enclose(u, "int(u_x^2 + u_y^2)/int(u^2)"), 5 * pi * pi / 4, 1e-9));
  CHECK(pins(*enclose(u, "min(u)"), 0, 1e-11));
  CHECK(pins(*enclose(u, "max(abs(u - 0.75))"), 0.75, 1e-11));
  CHECK(pins(*enclose(u, "max(u + 2*x)"), 4, 1e-11));
  CHECK_FALSE(enclose(u, "int(log(u))"));
  CHECK_FALSE(enclose(u, "1/min(u)"));
  for (const char* text : {"max(u_x)", "int(u_x^3)", "int(sqrt(1 + u_x^2))", "int(u_x/u_x)", "int(u_xx)",
                           "int(u_xy)", "int(v)", "x*int(u)", "int(z)", "dx(int(u))"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(plumb::validate(u.problem(), {.enclose = {text}}), std::invalid_argument);
  }
}

}  // namespace enclosure_test

#include <plumb/proof/diagram.hpp>

#include "check/general/posed.hpp"

namespace join_test {

using namespace plain;
using Diagram = plumb::Diagram<I>;
using Whole = plumb::WholeDiagram<I>;
using Path = detail::JoinPath<I>;

const plumb::Modes flat = cosine(2, Parity::even);

Field<I> constant(double value) { return field_of({flat}, {{{0}, value}}); }
Field<I> number(double value) { return field_of({detail::constant_mode}, {{{0}, value}}); }
Tuning plain_norm(std::size_t count) { return {std::vector<double>(count), std::vector<double>(count, 1)}; }

/// The zero curve on a short line with Neumann ends, with its point at t = 0. The kernel is 1 in the first
/// unknown.
Diagram zero_curve(const Texts& equations) {
  const Problem problem(equations, {{plumb::Formula("1/8")}, {Boundary::neumann}}, {{"t", 1}});
  plumb::DiagramPlan<I> plan = follow_curve(problem, {"t", -0.01, 0.01}).value().plan();
  Fields& fields = plan.points.at(0).fields;
  const std::size_t n = equations.size();
  for (std::size_t j = 0; j < n; ++j) fields[n + j] = fields[2 * n + 1 + j] = constant(j == 0 ? 1 : 0);
  return prove_diagram(problem, plan).value();
}

Path path_from(const Diagram& zero) {
  const std::size_t n = zero.problem().equations().size();
  Tuning tuning = plain_norm(2 * n + 2);
  std::fill_n(tuning.shifts.begin() + std::ptrdiff_t(n), n, 1);
  tuning.scales.back() = 1e6;
  return Path::start(zero, 0, detail::Shapes(n, {flat}), {}, tuning).value();
}

detail::JoinFields<I> node_at(double t, double s, std::size_t n = 1) {
  Fields kernel(n, constant(0));
  kernel[0] = constant(1);
  return {Fields(n, number(0)), kernel, t, s};
}

detail::CurveEnd end_with(const std::vector<double>& values, double t, double error = 0) {
  Fields solution;
  for (const double value : values) solution.push_back(constant(value));
  return {solution, t, std::vector<I>(values.size(), error)};
}

TEST_CASE("a join reaches the end of its own branch, and no other solution") {
  // The branches are u = t and u = t − 1, and v is 0 or 1.
  Path path = path_from(zero_curve({"-lap(u) = u*(t - u)*(1 - t + u)", "-lap(v) = v*(v - 1)"}));
  for (const double s : {1 / 256.0, 2 / 256.0}) REQUIRE(path.extend(node_at(s, s, 2)));
  const double s = 2 / 256.0;
  const auto reaches = [&](const detail::CurveEnd& end) { return path.reaches(end, {}, plain_norm(3)); };
  CHECK(contains(reaches(end_with({s, 0}, s)).value(), I(s)));
  CHECK(contains(reaches(end_with({s + 1e-6, 0}, s, 1.01e-6)).value(), I(s)));
  CHECK(fails_with(reaches(end_with({s, 0}, s + 1)), "contracts"));
  CHECK(fails_with(reaches(end_with({s, 1}, s)), "contracts"));
  CHECK(fails_with(reaches(end_with({s - 1, 0}, s)), "contracts"));
  CHECK(fails_with(reaches(end_with({0, 0}, s)), "leaves the curve"));
  detail::CurveEnd vague = end_with({s, 0}, s);
  vague.errors[1] = 1;
  CHECK(fails_with(reaches(vague), "contracts"));
  detail::CurveEnd tilted = end_with({s, 0}, s);
  tilted.solution[0] = field_of({cosine(2, Parity::any)}, {{{0}, s}});
  CHECK(fails_with(reaches(tilted), "class of the join"));
  CHECK_THROWS_AS(static_cast<void>(path.reaches(end_with({-s, 0}, s), {0, 1}, plain_norm(3))),
                  std::invalid_argument);
  // No step leads across to the other branch.
  CHECK_FALSE(path.extend(node_at(1 + s, s, 2)));
}

TEST_CASE("a join holds the true branch, whatever Taylor's remainder is") {
  // On the branch t = s⁵, and at ρ = ¼ the system has t = 5s⁵/16.
  Path path = path_from(zero_curve({"-lap(u) = t*u - u^6"}));
  const double last = 0.125;
  for (int k = 1; k <= 8; ++k)
    REQUIRE(path.extend(node_at(5 * std::pow(last * k / 8, 5) / 16, last * k / 8)));
  CHECK(contains(path.parameter(), I(std::pow(last, 5))));
  CHECK(width(path.parameter()) < 100 * std::pow(last, 5));

  // On the branch t = s + s², so that each term of the formula counts.
  Path exact = path_from(zero_curve({"-lap(u) = t*u - u^2 - u^3"}));
  const double step = 1 / 256.0;
  for (int k = 1; k <= 16; ++k) REQUIRE(exact.extend(node_at(k * step * (1 + k * step), k * step)));
  CHECK(width(exact.parameter()) < 1e-3);
}

/// t for the positive solution of −u″ = t(u − u³) with this maximum, by the arithmetic-geometric mean.
I chafee_infante(const I& height) {
  I a(1), b = sqrt(1 - sqr(height) / (2 - sqr(height)));
  for (int pass = 0; pass < 8; ++pass) std::tie(a, b) = std::pair((a + b) / 2, sqrt(a * b));
  return sqr(I::pi() / hull(a, b)) * 2 / (2 - sqr(height));
}

const Whole& two_branches() {
  static const Problem problem(Texts{"-lap(u) = t*(u - u^3)"}, {{1}}, {{"t", 1}});
  static const Whole whole =
      follow_branches(follow_curve(problem, {"t", 8, 42}).value(), {"t", 8, 42}).value();
  return whole;
}

TEST_CASE("the branches of Chafee and Infante are joined, and hold their closed form") {
  const Whole& whole = two_branches();
  REQUIRE(whole.curves().size() == 3);
  REQUIRE(whole.points().size() == 2);
  CHECK(whole.unfollowed().empty());
  CHECK(whole.statement().find("Crandall") == std::string::npos);
  for (std::size_t k = 1; k <= 2; ++k) {
    CHECK(whole.points()[k - 1].curves() == std::vector<std::size_t>{0, k});
    CHECK(whole.mirror_images(k).size() == 1);
    const Diagram& branch = whole.curves()[k];
    CHECK(branch.arcs().back().morse_index == int(k) - 1);
    CHECK(branch.samples().back().parameter > I(42));
    for (std::size_t s = 0; s < branch.samples().size(); ++s)
      CHECK(overlaps(I(k * k) * chafee_infante(branch(s, {I(0.5) / I(k)})), branch.samples()[s].parameter));
  }
}

TEST_CASE("a plan that joins a curve to the wrong point is refused") {
  const Problem& problem = two_branches().curves()[0].problem();
  plumb::WholeDiagramPlan<I> plan = two_branches().plan();
  for (std::size_t k = 1; k <= 2; ++k) plan.curves[k].nodes.resize(4);
  SUBCASE("as it is") { CHECK(prove_whole_diagram(problem, plan, 2).value().points()[1].joins.size() == 1); }
  SUBCASE("without its join, a crossing is cited") {
    plan.joins.pop_back();
    CHECK(prove_whole_diagram(problem, plan).value().statement().find("crosses at P1 is cited: Crandall") !=
          std::string::npos);
  }
  SUBCASE("another curve") {
    plan.joins[0].curve = 2;
    CHECK_FALSE(prove_whole_diagram(problem, plan));
  }
  SUBCASE("the parent itself") {
    plan.joins[0].curve = 0;
    CHECK_FALSE(prove_whole_diagram(problem, plan));
  }
  SUBCASE("another point") {
    plan.joins[0].point = 1;
    CHECK_THROWS_AS(static_cast<void>(prove_whole_diagram(problem, plan)), std::invalid_argument);
  }
  SUBCASE("an imperfect bifurcation has no zero curve") {
    const Problem forced(Texts{"-lap(u) = t*(u - u^3) + 1e-12"}, {{1}}, {{"t", 1}});
    CHECK_THROWS_AS(static_cast<void>(prove_whole_diagram(forced, plan)), std::invalid_argument);
  }
}

TEST_CASE("a pitchfork on a curve of functions is joined, and not once it is imperfect" *
          doctest::test_suite("long")) {
  // The symmetric solution gains a second negative eigenvalue near t = 69.709.
  const auto forced = [](const char* tilt) {
    return Problem(Texts{std::string("-lap(u) = u^3 - t*sin(pi*x)") + tilt}, {{1}}, {{"t", 1}});
  };
  const Whole whole =
      follow_branches(follow_curve(forced(""), {"t", 69, 70}, "5.4*sin(pi*x)").value(), {"t", 69, 70})
          .value();
  REQUIRE(whole.points().size() == 1);
  CHECK(whole.points()[0].curves() == std::vector<std::size_t>{0, 1});
  CHECK_THROWS_AS(static_cast<void>(prove_whole_diagram(forced(" + 1e-9*sin(2*pi*x)"), whole.plan())),
                  std::invalid_argument);
}

TEST_CASE("curves of two problems make no diagram, and a join starts on its own parent") {
  const Diagram one = zero_curve({"-lap(u) = t*u - u^2"}), other = zero_curve({"-lap(u) = t*u + u^2"});
  CHECK_THROWS_AS(static_cast<void>(detail::join_curves<I>({one, other}, {})), std::invalid_argument);
  const detail::JoinClaim<I> claim{path_from(other), 0, false, 0, {}, plain_norm(2)};
  CHECK_THROWS_AS(static_cast<void>(detail::join_curves<I>({one}, {claim})), std::invalid_argument);
}

}  // namespace join_test

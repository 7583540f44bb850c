#include <plumb/plumb.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

namespace diagram_test {

using I = plumb::Interval;
using Diagram = plumb::Diagram<I>;
using plumb::PointKind;

const plumb::Box line{{1}};
const plumb::Box free_line{{1}, {plumb::Boundary::neumann}};

Diagram follow(const char* equation, const plumb::Box& box, const plumb::Formula& from,
               const plumb::Formula& to, const plumb::Guess& guess = {},
               const plumb::SolveOptions& options = {}) {
  return plumb::follow_curve(plumb::Problem<I>(equation, box, {{"t", 0}}), {"t", from, to}, guess, options)
      .value();
}

std::vector<int> indices(const Diagram& diagram) {
  std::vector<int> result;
  for (const plumb::Arc& arc : diagram.arcs())
    result.push_back(arc.whole_space ? arc.morse_index.value() : -1);
  return result;
}

bool has_point(const Diagram& diagram, std::size_t k, PointKind kind, const I& truth, double widest = 1e-7) {
  const plumb::SpecialPoint<I>& point = diagram.points().at(k);
  return point.kind == kind && contains(point.parameter, truth) && width(point.parameter) < widest &&
         contains(point.neighbourhood.parameter, truth);
}

/// On few modes, so that every term of the bounds counts. t = 2s²/cosh²(s/2) and u(½) = 2 log cosh(s/2).
const Diagram& bratu() {
  static const Diagram diagram = follow("-lap(u) = t*exp(u)", line, 3, 4, {}, {.modes = 15});
  return diagram;
}

const Diagram& zero_curve() {
  static const Diagram diagram = follow("-lap(u) = t*u - u^3", line, 5, 45);
  return diagram;
}

I bratu_parameter(const I& height) {
  const I c = exp(height / 2);
  return 8 * sqr(log(c + sqrt(sqr(c) - 1)) / c);
}

TEST_CASE("a curve holds the closed form, and goes round its fold") {
  const Diagram& diagram = bratu();
  REQUIRE(diagram.points().size() == 1);
  CHECK(has_point(diagram, 0, PointKind::fold, I("[3.513830719125, 3.513830719126]"), 1e-2));
  CHECK(indices(diagram) == std::vector{0, 1});
  CHECK(diagram.unresolved().empty());
  CHECK(diagram.remarks().empty());
  CHECK(diagram.samples().front().parameter < I(3));
  CHECK(diagram.samples().back().parameter < I(3));
  for (const plumb::CurveSample& sample : diagram.samples()) {
    const I height = plumb::detail::value_at<I>(sample.omega[0], {0.5});
    CHECK(overlaps(bratu_parameter(height + hull(-sample.errors[0], sample.errors[0])), sample.parameter));
  }
  CHECK(diagram.statement().find("Moore and Spence") != std::string::npos);
  CHECK(plumb::prove_diagram(diagram.problem(), diagram.plan())->statement() == diagram.statement());
}

TEST_CASE("bifurcations from the zero solution are its eigenvalues") {
  const Diagram& diagram = zero_curve();
  REQUIRE(diagram.points().size() == 2);
  CHECK(has_point(diagram, 0, PointKind::bifurcation, sqr(I::pi())));
  CHECK(has_point(diagram, 1, PointKind::pitchfork, 4 * sqr(I::pi())));
  CHECK(indices(diagram) == std::vector{0, 1, 2});
  for (std::size_t k = 0; k < 2; ++k) {
    const I eigenvalue = sqr((k + 1) * I::pi());
    CHECK(diagram.arcs()[k].parameter < eigenvalue);
    CHECK(eigenvalue < diagram.arcs()[k + 1].parameter);
  }
}

TEST_CASE("the curve that leaves a pitchfork can be followed") {
  const plumb::approx::Departure start = plumb::approx::departure(zero_curve(), 1, 0.5).value();
  CHECK(start.parameter > 39.5);
  const Diagram other = follow("-lap(u) = t*u - u^3", line, start.parameter, 42, start.guess);
  CHECK(indices(other) == std::vector{1});
  CHECK(other.statement().find("u antisymmetric in x") != std::string::npos);
  for (const std::size_t point : {0U, 99U})
    CHECK_THROWS_AS(plumb::approx::departure(bratu(), point), std::invalid_argument);
}

TEST_CASE("two classes that cross at once are listed once, and a double eigenvalue is not listed") {
  const Diagram pair = follow("-lap(u) = t*u - u^3", {}, 48, 50);
  REQUIRE(pair.points().size() == 1);
  CHECK(has_point(pair, 0, PointKind::pitchfork, 5 * sqr(I::pi())));
  CHECK(pair.points()[0].broken == std::vector<std::string>{"x", "y"});
  CHECK(indices(pair) == std::vector{1, 3});

  const Diagram twice = follow("-lap(u) = t*u - u^3", {}, 98, 99);
  CHECK(twice.points().empty());
  REQUIRE(twice.unresolved().size() == 1);
  CHECK(contains(twice.unresolved()[0].parameter, 10 * sqr(I::pi())));
  CHECK(indices(twice) == std::vector{4, 6});
}

TEST_CASE("a curve of constants has folds and bifurcations") {
  const Diagram diagram = follow("-lap(u) = 8*(u^2 - t)", free_line, 1, -1, "-1");
  REQUIRE(diagram.points().size() == 2);
  CHECK(has_point(diagram, 0, PointKind::fold, 0));
  CHECK(has_point(diagram, 1, PointKind::pitchfork, sqr(sqr(I::pi()) / 16)));
  CHECK(indices(diagram) == std::vector{0, 1, 2});
}

TEST_CASE("at an imperfect bifurcation the curve keeps to its own branch" * doctest::test_suite("slow")) {
  const char* equation = "-lap(u) = t*u - u^3 + sin(pi*x)/100";
  const Diagram smooth = follow(equation, line, 9, 11);
  CHECK(indices(smooth) == std::vector{0});
  CHECK(smooth.samples().back().omega[0][0] > I(1));
  const Diagram folded = follow(equation, line, 11, 9);
  CHECK(indices(folded) == std::vector{1, 0});
  CHECK(folded.samples().back().omega[0][0] < I(-1));

  plumb::DiagramPlan<I> jump = smooth.plan();
  std::erase_if(jump.nodes, [](const plumb::CurveNode& node) { return node.fields[1][0] > I(9.8); });
  jump.nodes.push_back(folded.plan().nodes[folded.points().at(0).sample]);
  CHECK(!plumb::prove_diagram(smooth.problem(), jump));

  // The fold is true, and is not on this curve.
  plumb::DiagramPlan<I> borrowed = smooth.plan();
  borrowed.points = folded.plan().points;
  CHECK(plumb::prove_diagram(smooth.problem(), borrowed).failure().inequality ==
        "that the special point lies on the curve");
}

TEST_CASE("a large solution whose partial is steep only at the ends takes few steps") {
  const Diagram hot = follow("-lap(u) = t*exp(u/(1 + u/5))", line, 9, 9.25, "130*sin(pi*x)");
  CHECK(hot.remarks().empty());
  CHECK(indices(hot) == std::vector{0});
  CHECK(hot.samples().size() < 30);
}

TEST_CASE("a curve that reaches the edge of a function's domain ends with its reason") {
  const Diagram edge = follow("-lap(u) = sqrt(t) - u", free_line, 1, -1, "1");
  CHECK(edge.remarks().back().starts_with("The curve ends within the range"));
  CHECK(contains(I(0, 0.01), edge.samples().back().parameter));
}

TEST_CASE("no arc of a flow runs across a Hopf point") {
  // The eigenvalues of the constant mode are t ± i.
  const plumb::Problem<I> problem({"u_t = lap(u) + t*u - v", "v_t = lap(v) + u + t*v"}, free_line,
                                  {{"t", 0}});
  const Diagram diagram = plumb::follow_curve(problem, {"t", -0.2, 0.2}).value();
  REQUIRE(diagram.arcs().size() == 2);
  CHECK(diagram.unstable(0) == 0);
  CHECK(diagram.unstable(1) == 2);
  CHECK(diagram.is_nondegenerate(0));
  CHECK(contains(diagram.unresolved().at(0).parameter, I(0)));
  CHECK(width(diagram.unresolved()[0].parameter) < 1e-3);
  CHECK(diagram.statement().find("cross the imaginary axis") != std::string::npos);
}

TEST_CASE("a wrong plan is refused, or proves less") {
  const plumb::Problem<I>& problem = bratu().problem();
  plumb::DiagramPlan<I> plan = bratu().plan();
  SUBCASE("with no point, the fold's neighbourhood is unresolved") {
    plan.points.clear();
    const Diagram less = plumb::prove_diagram(problem, plan).value();
    CHECK(contains(less.unresolved().at(0).parameter, I(3.5138307191)));
  }
  SUBCASE("a gap") {
    plan.nodes.erase(plan.nodes.begin() + 1, plan.nodes.end() - 1);
    CHECK(!plumb::prove_diagram(problem, plan));
  }
  SUBCASE("a node that is no solution") {
    plan.nodes[2].fields[0][0] += 1;
    CHECK(!plumb::prove_diagram(problem, plan));
  }
  SUBCASE("a curve that stops short of its point") {
    plan.nodes.resize(4);
    CHECK(!plumb::prove_diagram(problem, plan));
  }
  SUBCASE("a fold that is called a bifurcation") {
    plan.points[0].fold = false;
    CHECK_THROWS_AS((void)plumb::prove_diagram(problem, plan), std::invalid_argument);
  }
  SUBCASE("a kind that the equation lacks") {
    for (const plumb::CurveOf kind : {plumb::CurveOf::zero, plumb::CurveOf::constants}) {
      plan.kind = kind;
      CHECK_THROWS_AS((void)plumb::prove_diagram(problem, plan), std::invalid_argument);
    }
  }
}

TEST_CASE("a range must have two ends, and its parameter a name") {
  const plumb::Problem<I> problem("-lap(u) = t", line, {{"t", 0}});
  CHECK_THROWS_AS((void)plumb::follow_curve(problem, {"t", 1, 1}), std::invalid_argument);
  CHECK_THROWS_AS((void)plumb::follow_curve(problem, {"s", 0, 1}), std::invalid_argument);
  CHECK(!plumb::follow_curve(plumb::Problem<I>("-lap(u) = t*exp(u)", line, {{"t", 0}}), {"t", 4, 5}));
}

TEST_CASE("uniqueness for a real exponent" * doctest::test_suite("slow")) {
  const plumb::CurveUniqueness<I> theorem = plumb::prove_power_uniqueness<I>("2.5").value();
  const Diagram& curve = theorem.curve();
  CHECK(indices(curve) == std::vector{1});
  CHECK(theorem.assumes().size() == 1);
  CHECK(overlaps(theorem.sup_limit() + I(0, 1e-2), pow(3 * theorem.lambda_bar() / 5, I(2) / 3)));
  const I centre = plumb::detail::value_at<I>(curve.samples().front().omega[0], {0.5, 0.5});
  CHECK(contains(centre * I(1, 1.02), theorem.sup_bound()));

  const auto part = [&](std::ptrdiff_t first, std::ptrdiff_t last) {
    plumb::DiagramPlan<I> plan = curve.plan();
    plan.nodes = {plan.nodes.begin() + first, plan.nodes.begin() + last};
    return plumb::prove_uniqueness(plumb::prove_diagram(curve.problem(), plan).value());
  };
  const std::ptrdiff_t count = std::ssize(curve.samples());
  CHECK(part(0, 3).failure().inequality.starts_with("that the curve runs from"));
  CHECK(part(count - 4, count).failure().inequality.starts_with("(2.4)"));

  const plumb::Problem<I> problem = plumb::power_problem<I>(3);
  const auto of_zero = [&](int to) {
    return plumb::prove_uniqueness(plumb::follow_curve(problem, {"lambda", 0, to}).value());
  };
  CHECK(of_zero(15).failure().inequality == "that the solution is not 0");
  CHECK(of_zero(25).failure().inequality == "that every solution on the curve is nondegenerate");
  CHECK_THROWS_AS((void)plumb::prove_uniqueness(bratu()), std::invalid_argument);
}

}  // namespace diagram_test

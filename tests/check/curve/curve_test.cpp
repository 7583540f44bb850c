#include <plumb/proof/curve_uniqueness.hpp>
#include <plumb/proof/diagram.hpp>

#include "check/general/posed.hpp"

namespace curve_test {

using namespace plain;
using plumb::CurveNode;
using plumb::CurveOf;
using plumb::PointKind;
using Diagram = plumb::Diagram<I>;
using Plan = plumb::DiagramPlan<I>;
using Curve = detail::Curve<I>;

Problem on_line(const Texts& equations, Boundary ends = Boundary::neumann) {
  return Problem(equations, {{1}, {ends}}, {{"t", 1}});
}

Fields numbers(const std::vector<double>& values) {
  Fields fields;
  for (const double value : values) fields.push_back(field_of({detail::constant_mode}, {{{0}, value}}));
  return fields;
}

Tuning plain_norm(std::size_t count, double shift = 0) {
  return {std::vector<double>(count, shift), std::vector<double>(count, 1)};
}

/// On a curve of constants: the unknowns, t, and the way on.
CurveNode node(const std::vector<double>& values) {
  return {numbers(values), plain_norm(values.size() / 2), plain_norm(values.size() / 2, 1)};
}

/// Nodes on t = u², with a second unknown that is 0 if `pair`.
Plan parabola(double from, double to, int steps, bool pair = false) {
  Plan plan{"t", CurveOf::constants};
  for (int k = 0; k <= steps; ++k) {
    const double u = from + (to - from) * k / steps;
    plan.nodes.push_back(pair ? node({u, 0, u * u, 1, 0, 2 * u}) : node({u, u * u, 1, 2 * u}));
  }
  return plan;
}

plumb::PointProposal<I> fold_at(double u, double t) { return {true, numbers({u, 1, t, 1}), plain_norm(3)}; }

plumb::Result<detail::CurveSegment> segment_of(const char* equation, const CurveNode& a, const CurveNode& b) {
  Curve curve = Curve::start({on_line({equation}).form(), "t", CurveOf::constants}, a).value();
  return curve.extend(b, [](const detail::CurveSegment&) { return true; });
}

TEST_CASE("a segment holds the solutions between its nodes, and nearly attains its bounds") {
  // The chord of u = t² is 1/400 above it in the middle.
  const detail::CurveSegment segment =
      segment_of("-lap(u) = t^2 - u", node({0.0025, -0.05, 0, 1}), node({0.0025, 0.05, 0, 1})).value();
  CHECK(bounds_above(sup(segment.distances[0]), 0.0025, 1.8));
  CHECK(bounds_above(sup(segment.distances[1]), 0.05, 1.1));
  // One node is 1/8 off the curve u = t, and half of the way is as long.
  const CurveNode on = node({0, 0, 0, 1}), off = node({0.25, 0.125, 0, 1});
  CHECK(segment_of("-lap(u) = t - u", on, off).value().distances[0] >= I(0.25));
  CHECK(segment_of("-lap(u) = t - u", off, on).value().distances[0] >= I(0.25));
}

TEST_CASE("a segment's rates come from its worse node, and cover the errors") {
  // The partial changes by twice the shift of u, and the embeddings are 1.
  const CurveNode far = node({0.3, 0.09, 0, 1}), near_fold = node({0.25, 0.0625, 0, 1});
  const detail::CurveSegment down = segment_of("-lap(u) = t - u^2", far, near_fold).value(),
                             up = segment_of("-lap(u) = t - u^2", near_fold, far).value();
  for (const detail::CurveSegment& segment : {down, up}) {
    for (const auto& end : segment.ends) {
      CHECK(I(segment.rate) >= 2 * inf(segment.distances[0]) * end->K);
      CHECK(I(segment.rates[0] * (1 + 1e-9)) >= 2 * segment.distances[0] * end->classes[0].value().K);
    }
  }
}

TEST_CASE("patches hold each point of the way, and weigh it nearly rightly") {
  const Axes axes{sine(3, Parity::odd), cosine(3, Parity::odd)};
  const Posed a({"-lap(u) = u"}, {field_of(axes, {{{1, 1}, 2}, {{3, 1}, 0.25}})}, {{0}, {1}}, {2, 0.5}),
      b({"-lap(u) = u"}, {field_of(axes, {{{1, 1}, 2.5}, {{1, 3}, 0.125}})}, {{0}, {1}}, {2, 0.5});
  const std::vector<detail::Patch> patches = detail::patches_between<I>(a.point, b.point);
  bool held = true;
  for (int k = 0; k < 41 * 41; ++k) {
    const std::div_t place = std::div(k, 41);
    const I x = I(place.quot) / 40, y = I(place.rem) / 40;
    const I from = detail::value_at<I>(a.omega[0], {x, y}), to = detail::value_at<I>(b.omega[0], {x, y});
    held = held && std::ranges::any_of(patches, [&](const detail::Patch& patch) {
             const std::vector<detail::Variation>& v = patch.variables;
             return overlaps(v[0].range, 2 * x) && overlaps(v[1].range, y / 2) &&
                    overlaps(v[2].range, from) && overlaps(v[2].range, to) &&
                    abs(to - from) / 2 <= sup(v[2].change);
           });
  }
  CHECK(held);
  I total, square;
  for (const detail::Patch& patch : patches) {
    total += patch.share;
    square += patch.share * sqr(2 * patch.variables[2].change);
  }
  CHECK(contains(total, I(1)));
  CHECK(bounds_above(sup(square), (0.25 + 0.0625 + 0.015625) / 4, 3));
}

TEST_CASE("a segment's tube holds the solutions at its nodes") {
  // A node's own bounds do not see that the partial is concentrated, so its errors exceed the segment's.
  const Problem problem = on_line({"-lap(u) = t*exp(u)/128"}, Boundary::dirichlet);
  const Field<I> u = plumb::approx::solution(problem, "2*log(cosh(6)/cosh(12*x - 6))", {.modes = 255})[0];
  const CurveNode good{{u, numbers({1})[0], Field<I>(u.axes()), numbers({1})[0]}, {{64, 0}, {1, 16}}};
  CurveNode poor = good;
  poor.fields[0][0] += 1e-5;
  for (const auto& [a, b] : {std::pair{good, poor}, {poor, good}}) {
    Curve curve = Curve::start({problem.form(), "t", CurveOf::functions}, a).value();
    const detail::CurveSegment segment =
        curve.extend(b, [](const detail::CurveSegment&) { return true; }).value();
    const auto patches = detail::patches_between<I>(segment.ends[0]->own.point, segment.ends[1]->own.point);
    for (const auto& end : segment.ends) {
      const detail::Setting& setting = *end->own.setting;
      const detail::PartialBounds partials = partial_bounds(setting, patches, end->errors).value();
      CHECK(contraction(setting.model(), setting.symbols(), end->K, partials).upper() <= segment.rate);
    }
  }
}

TEST_CASE("in a new norm, a node's tube must hold the solution that the old norm gave") {
  // The old norm leaves v a large error, and the new one has a large K.
  CurveNode old = node({0.0025, 0, 0, 0, 0, 1}), fresh = old;
  old.tuning.scales[1] = 0.1;
  fresh.tuning = {{15, 0, 0}, {0.25, 16, 1}};
  const auto joins = [&](const CurveNode& first) {
    Curve curve =
        Curve::start({on_line({"-lap(u) = t - u", "-lap(v) = v^2 - v"}).form(), "t", CurveOf::constants},
                     first)
            .value();
    return curve.extend(fresh, [](const detail::CurveSegment&) { return true; });
  };
  CHECK(joins(fresh).proved());
  CHECK(fails_with(joins(old), "contracts"));
}

TEST_CASE("no segment joins two curves") {
  for (const double gap : {1.0, 1e-3, 1e-9}) {
    const std::string equation = "-lap(u) = (u - t)*(u - t - " + plumb::Formula(gap).text() + ")";
    CHECK_FALSE(segment_of(equation.c_str(), node({0, 0, 0, 1}), node({gap, 0, 0, 1})));
  }
  const Curve curve =
      Curve::start({on_line({"-lap(u) = t - u^2"}).form(), "t", CurveOf::constants}, node({1, 1, 0, 1}))
          .value();
  CHECK(curve.last().is_unique_within({0.25, 0, 0, 0}));
  CHECK_FALSE(curve.last().is_unique_within({2, 0, 0, 0}));
  // The way on turns so far that the last row is singular in between.
  CHECK_FALSE(segment_of("-lap(u) = t - u", node({0, 0, 0, 1}), node({0.01, 0.01, 0, -1})));
}

TEST_CASE("a fold divides a curve into arcs with their Morse indices") {
  const Problem problem = on_line({"-lap(u) = t - u^2"});
  Plan plan = parabola(0.3, -0.3, 15);
  plan.nodes[0].fields[0][0] += 0.01;
  plan.nodes[4].tuning.shifts[0] = 0.25;
  const Diagram bare = prove_diagram(problem, plan).value();
  REQUIRE(bare.unresolved().size() == 1);
  CHECK(contains(bare.unresolved()[0].parameter, I(0)));
  CHECK(bare.points().empty());
  // On the first node's plane, u + 0.6u² = 0.31 + 0.6·0.09.
  const double u = (std::sqrt(1 + 2.4 * 0.364) - 1) / 1.2;
  CHECK(holds(bare.samples()[0].parameter, u * u));
  CHECK(holds(bare(0, {0.5}), u));

  plan.points = {fold_at(0.001, 1e-4)};
  const Diagram diagram = prove_diagram(problem, plan).value();
  REQUIRE(diagram.points().size() == 1);
  CHECK(diagram.points()[0].kind == PointKind::fold);
  CHECK(contains(diagram.points()[0].parameter, I(0)));
  REQUIRE(diagram.arcs().size() == 2);
  CHECK(diagram.arcs()[0].morse_index == 0);
  CHECK(diagram.arcs()[1].morse_index == 1);
  CHECK(diagram.unresolved().empty());

  // Both nodes lie at one t, and the curve dips to 0 between them.
  CHECK(
      contains(prove_diagram(problem, parabola(0.02, -0.02, 1)).value().unresolved().at(0).parameter, I(0)));
  // The fold lies in the first half of one segment, and in the second half of another.
  for (const double end : {0.002, -0.002}) {
    for (const Plan& past : {parabola(end, -20 * end, 1), parabola(-20 * end, end, 1)})
      CHECK(prove_diagram(problem, past).value().arcs().empty());
  }
}

TEST_CASE("a special point that is not on the curve is not proved") {
  for (const double u : {0.0, 0.02}) {
    Plan short_of = parabola(0.1, 0.005, 5);
    short_of.points = {fold_at(u, 0)};
    CHECK(fails_with(prove_diagram(on_line({"-lap(u) = t - u^2"}), short_of), "lies on the curve"));
  }
  const Plan beside{
      "t", CurveOf::constants, {node({2, -0.01, 0, 1}), node({2, 0.02, 0, 1})}, {fold_at(0, 0)}};
  CHECK(fails_with(prove_diagram(on_line({"-lap(u) = (t - u^2)*(2 - u)"}), beside), "lies on the curve"));
}

TEST_CASE("a point that is also a fold is no pitchfork and no bifurcation") {
  const Field<I> flat = field_of({cosine(2, Parity::even)}, {{{0}, 1}}),
                 ramp = field_of({cosine(1, Parity::odd)}, {{{1}, 1}}), none(ramp.axes());
  const Field<I> zero = numbers({0})[0];
  Plan plan = parabola(0.05, -0.05, 5);
  plan.points = {{false, {zero, flat, zero, flat}, {{0, 1, 0}, {1, 1, 1}}}};
  CHECK(fails_with(prove_diagram(on_line({"-lap(u) = t - u^2"}), plan), "in the curve's own class"));
  plan = parabola(0.05, -0.05, 5, true);
  plan.points = {{false, {zero, zero, none, ramp, zero, none, ramp}, {{0, 0, 1, 1, 0}, {1, 1, 1, 1, 1}}}};
  CHECK(fails_with(prove_diagram(on_line({"-lap(u) = t - u^2", "-lap(v) = (pi^2 + u)*v"}), plan),
                   "in the curve's own class"));
}

TEST_CASE("a plan of a kind that the equations lack is refused") {
  const auto refused = [](const Problem& problem, CurveOf kind, double u) {
    const Plan plan{"t", kind, {node({u, 1, 0, 1}), node({u, 1.01, 0, 1})}};
    CHECK_THROWS_AS(static_cast<void>(prove_diagram(problem, plan)), std::invalid_argument);
  };
  refused(on_line({"-lap(u) = t - u"}, Boundary::dirichlet), CurveOf::constants, 1);
  refused(on_line({"-lap(u) = t - u + cos(2*pi*x)"}), CurveOf::constants, 1);
  refused(on_line({"-lap(u) = t*u + 10^-30"}), CurveOf::zero, 0);
  refused(on_line({"lap(lap(u)) = t*u + lap(u + exp(x)*u^2) + x"}, Boundary::dirichlet), CurveOf::zero, 0);
  refused(on_line({"-lap(u) = t*u"}), CurveOf::zero, 0.5);
  // The factor of the Laplacian passes through 0.
  const Plan through{"t", CurveOf::zero, {node({0, 0.5, 0, 1}), node({0, -0.5, 0, 1})}};
  CHECK(fails_with(prove_diagram(on_line({"-t*lap(u) = -t*u"}), through), "defined"));
}

TEST_CASE("the zero solution has its bifurcations at the eigenvalues") {
  const Diagram diagram =
      follow_curve(on_line({"-lap(u) = t*u - u^3"}, Boundary::dirichlet), {"t", 1, 50}).value();
  REQUIRE(diagram.points().size() == 2);
  REQUIRE(diagram.arcs().size() == 3);
  for (std::size_t k = 0; k < 3; ++k) {
    const plumb::Arc& arc = diagram.arcs()[k];
    CHECK(arc.whole_space);
    CHECK(arc.morse_index == static_cast<int>(k));
    CHECK((sqr(I::pi() * k) < arc.parameter && arc.parameter < sqr(I::pi() * (k + 1))));
    if (k < 2) CHECK(encloses(diagram.points()[k].parameter, sqr(I::pi() * (k + 1)).upper(), 1e-8));
  }
  CHECK(diagram.points()[0].kind == PointKind::bifurcation);
  CHECK(diagram.points()[1].kind == PointKind::pitchfork);

  // Without its points, the plan says no more than it shows.
  Plan plan = diagram.plan();
  plan.points.clear();
  const Diagram bare = prove_diagram(diagram.problem(), plan).value();
  CHECK(bare.unresolved().size() == 1);
  for (const plumb::Arc& arc : bare.arcs())
    CHECK(arc.whole_space != overlaps(arc.parameter, sqr(2 * I::pi())));
}

TEST_CASE("uniqueness takes the bounds of (2.4) from the longer side and the true solution") {
  const Problem problem = plumb::power_problem<I>(2, 1.25);
  const Diagram curve =
      follow_curve(problem, {"lambda", 0, 0.1}, "24*sin(pi*x/1.25)*sin(pi*y)", {.modes = 7}).value();
  const plumb::Failure failure = prove_uniqueness(curve).failure();
  const plumb::CurveSample& last = curve.samples().back();
  CHECK(near(I(failure.right), last.parameter.lower() * 3 / (2 * (1 + 1.25 * 1.25)), 1e-5));
  CHECK(I(failure.left) >= curve(curve.samples().size() - 1, {0.625, 0.5}));
  CHECK(fails_with(prove_uniqueness(follow_curve(problem, {"lambda", 18, 19}).value()), "lambda < lambda_1"));
  const Diagram low = follow_curve(plumb::power_problem<I>(1.99), {"lambda", 0, 0.01}).value();
  CHECK_THROWS_AS(static_cast<void>(prove_uniqueness(low)), std::invalid_argument);
  const plumb::Region raised{{{0, 1}, {0, 1}}, {}, {plumb::Condition("u = 1/100")}};
  const Problem lifted(problem.equations(), raised, problem.parameters());
  const Diagram other = follow_curve(lifted, {"lambda", 0, 0.01}, {}, {.modes = 7}).value();
  CHECK_THROWS_AS(static_cast<void>(prove_uniqueness(other)), std::invalid_argument);
}

}  // namespace curve_test

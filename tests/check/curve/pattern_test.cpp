#include <plumb/proof/diagram.hpp>

#include "check/general/posed.hpp"

namespace pattern_test {

using namespace plain;
using detail::Factor;
using plumb::CurveOf;
using plumb::Mirror;

detail::Form form_of(const Texts& equations, Boundary ends) {
  return detail::fixed(Problem(equations, {{1}, {ends}}, {{"t", 1}}).form(), "t");
}

detail::Pattern pattern_in(const Texts& equations, Boundary ends, const Fields& fields,
                           CurveOf kind = CurveOf::functions) {
  return detail::pattern_of(form_of(equations, ends), kind, {fields});
}

TEST_CASE("copies are seen only where the equations keep them") {
  const Field<I> waves = field_of({sine(15, Parity::odd)}, {{{3}, 1}, {{9}, 0.1}}),
                 cosines = field_of({cosine(16, Parity::any)}, {{{3}, 1}, {{9}, 0.1}});
  const detail::Pattern odd = pattern_in({"-lap(u) = t*u - u^3"}, Boundary::dirichlet, {waves});
  CHECK(odd.copies[0] == 3);
  CHECK(odd.holds(0, {15}));
  CHECK_FALSE(odd.holds(0, {6}));
  CHECK_FALSE(odd.holds(0, {5}));
  CHECK_FALSE(pattern_in({"-lap(u) = t*u + u^2"}, Boundary::dirichlet, {waves}).has_copies());
  CHECK_FALSE(pattern_in({"-lap(u) = t*u*cos(2*pi*x)"}, Boundary::dirichlet, {waves}).has_copies());
  CHECK_FALSE(pattern_in({"-u'' = t*u + u'"}, Boundary::neumann, {cosines}).has_copies());
  // With Neumann ends any right side keeps the copies, but not their signs.
  const detail::Pattern even = pattern_in({"-lap(u) = t*u + u^2"}, Boundary::neumann, {cosines});
  CHECK((even.copies[0] == 3 && even.holds(0, {6}) && even.holds(0, {0})));
  CHECK_THROWS_AS(detail::CurveModels(form_of({"-lap(u) = t*u + u^2"}, Boundary::dirichlet), "t",
                                      CurveOf::functions, odd),
                  std::invalid_argument);

  const Field<I> mixed = field_of({sine(9, Parity::any)}, {{{1}, 1}, {{3}, 1}, {{6}, 1}, {{9}, 1}});
  const Field<I> rest = detail::off_pattern(odd, {waves.axes()}, Fields{mixed})[0];
  CHECK(holds(detail::mean_product(rest, rest), 1));
  CHECK(holds(detail::mean_product(rest, waves), 0));
  // A constant has no mode in common with the sines, yet is not orthogonal to them.
  CHECK_THROWS_AS(detail::off_pattern(odd, {waves.axes()}, Fields{detail::constant_field(1, I(1))}),
                  std::invalid_argument);
  const detail::Form cubic = form_of({"-lap(u) = t*u - u^3"}, Boundary::dirichlet);
  for (const detail::Shapes& tile : {detail::Shapes{}, detail::Shapes{{chebyshev(6)}}})
    CHECK_THROWS_AS(detail::CurveModels(cubic, "t", CurveOf::functions, {{}, {3, 1, 1}, tile}),
                    std::invalid_argument);
}

TEST_CASE("an unknown stays 0, or is divided out, only where it is a factor") {
  const Field<I> zero({cosine(2, Parity::even)}), one = field_of({cosine(2, Parity::even)}, {{{0}, 1}});
  const Texts prey{"-lap(u) = u*(t - u - v)", "-lap(v) = v*(u - 1)"},
      fed{prey[0], "-lap(v) = v*(u - 1) + u^2"};
  CHECK(pattern_in(prey, Boundary::neumann, {one, zero}).factors ==
        std::vector{Factor::both, Factor::unknown});
  CHECK_FALSE(pattern_in(fed, Boundary::neumann, {one, zero}).has_factors());
  CHECK(pattern_in(prey, Boundary::neumann, {one, zero}, CurveOf::constants).factors ==
        std::vector{Factor::cofactor, Factor::unknown});
  CHECK(pattern_in(fed, Boundary::neumann, {one, zero}, CurveOf::constants).factors ==
        std::vector{Factor::cofactor, Factor::both});
  for (const CurveOf kind : {CurveOf::functions, CurveOf::constants}) {
    CHECK_THROWS_AS(
        detail::CurveModels(form_of(fed, Boundary::neumann), "t", kind, {{Factor::both, Factor::unknown}}),
        std::invalid_argument);
  }
}

TEST_CASE("the mirrors are those that the equations have, and act as they say") {
  const auto mirrors = [](const char* equation) {
    return detail::mirrors_of(form_of({equation}, Boundary::dirichlet));
  };
  CHECK(mirrors("-lap(u) = t*u - u^3").size() == 4);
  CHECK(mirrors("-lap(u) = t*u + u^2") == std::vector{Mirror{}, Mirror{1, 0}});
  CHECK(mirrors("-lap(u) = t*u*x") == std::vector{Mirror{}, Mirror{0, 1}});
  CHECK(mirrors("-u'' = t*u + u*u'") == std::vector{Mirror{}, Mirror{1, 1}});
  CHECK(mirrors("-lap(u) = t*exp(u) + x").size() == 1);
  const plumb::Region mixed{{{0, 1}}, {Boundary::dirichlet}, {plumb::Condition("x=1: u_x = 0")}};
  CHECK(detail::mirrors_of(detail::fixed(Problem(Texts{"-u'' = u^2"}, mixed).form())).size() == 1);

  for (const plumb::Modes& modes :
       {sine(3, Parity::any), cosine(3, Parity::any), {plumb::Wave::chebyshev, Parity::any, 3}}) {
    const Field<I> u = field_of({modes}, {{{1}, 1}, {{2}, 0.5}, {{3}, 0.25}});
    CHECK(overlaps(detail::value_at<I>(detail::mirrored(Fields{u}, {1, 1})[0], {0.25}),
                   -detail::value_at<I>(u, {0.75})));
  }
}

TEST_CASE("a node must have the pattern of its curve") {
  const Problem problem(Texts{"-lap(u) = t*u - u^3"}, {{1}}, {{"t", 1}});
  const plumb::Diagram<I> curve = follow_curve(problem, {"t", 50, 50.1}, "3.7*sin(2*pi*x)").value();
  REQUIRE(curve.facts().models.pattern().copies[0] == 2);
  plumb::CurveNode node = curve.plan().nodes[0];
  node.fields[0][1] += 1e-9;
  CHECK_THROWS_AS(static_cast<void>(detail::Curve<I>::start(curve.facts().models, node)),
                  std::invalid_argument);
  node = curve.plan().nodes[0];
  node.fields[2] = field_of({cosine(3, Parity::odd)}, {{{1}, 1}});  // It has the symmetry of the sines.
  CHECK_THROWS_AS(static_cast<void>(detail::Curve<I>::start(curve.facts().models, node)),
                  std::invalid_argument);
}

TEST_CASE("a fold among constants needs the unused factor of a row to stay away from 0") {
  const auto stays = [](const char* second) {
    const detail::CurveModels models(form_of({"-lap(u) = t - u^2", second}, Boundary::neumann), "t",
                                     CurveOf::constants, {{Factor::both, Factor::unknown}});
    const Field<I> zero = detail::constant_field(1, I(0));
    return detail::other_factors_stay<I>(models, {zero, zero}, 0, {{1e-9, 1e-9}, {}, 1e-9});
  };
  CHECK(stays("-lap(v) = (u - 1)*v"));
  CHECK_FALSE(stays("-lap(v) = u*v"));
}

TEST_CASE("a function on the constant wave alone cannot hide half of a kernel") {
  const Problem twice(Texts{"-lap(u) = t*u - u^3", "-lap(v) = t*v - v^3"}, {{1}, {Boundary::neumann}},
                      {{"t", 1}});
  const Field<I> even({cosine(2, Parity::even)}), odd({cosine(3, Parity::odd)});
  const auto flip = [&](const Field<I>& v, const Field<I>& kernel) {
    const detail::CurveModels models(twice.form(), "t", CurveOf::functions);
    const Field<I> one = detail::constant_field(1, I(1));
    const detail::View view =
        detail::view_of(models.curve(), Fields{even, v, one, even, v, one}, {{1, 1, 0}, {1, 1, 1}});
    const detail::ProvedNode node{{}, view, view, 1, {}, {}, {}};
    return detail::flip_of(node, detail::PointFields<I>::of({even, v, odd, kernel, one, odd, kernel}, 2),
                           false, false);
  };
  CHECK(flip(even, odd) == 1U);
  CHECK_FALSE(flip(detail::constant_field(1, I(0)), detail::constant_field(1, I(0))));
}

}  // namespace pattern_test

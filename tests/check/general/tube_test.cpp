#include <plumb/check/general/tube.hpp>

#include "check/general/posed.hpp"

namespace tube_test {

using namespace plain;
using Hypotheses = detail::Hypotheses<I>;

TEST_CASE("the tube's bounds are those of the theorem") {
  // At ω = 1 the partial with its shift is 6, and changes by 2r within r. The embedding is 1/16, the gain 4.
  const Posed posed({"-lap(u) = u^2"}, {field_of({cosine(0)}, {{{0}, 1}})}, {{4}, {8}});
  const double head = 0.01, tail = 0.02, mean = 0.003, peak = 0.004, K = 3;
  Hypotheses hypotheses{posed.setting, {{posed.point.variations()}}, K, {{{head, tail, mean, peak}}}};
  for (const double offset : {0.0, 0.125}) {
    hypotheses.patches[0].variables[1] = {I(1 - offset, 1 + offset), offset};
    const double change = 2 * (0.25 + offset), size = 6 + change,
                 w = K * (head + 4 * size * mean) / (1 - K * change / 4);
    const detail::Tube tube = hypotheses.estimate({0.25}).value();
    CHECK(near(tube.alpha, w + tail));
    CHECK(near(tube.errors[0], peak + posed.setting.sup_embedding(0, 0).upper() * size * (mean + w / 16)));
  }
  hypotheses.patches = {{posed.point.variations()}};
  CHECK(hypotheses.verify({0.25}).proved());
  CHECK(fails_with(hypotheses.verify({0.02}), "stays in its tube"));
  CHECK(fails_with(hypotheses.verify({0.67}), "contracts"));
  const detail::Tube narrowest = hypotheses.narrowest().value();
  CHECK(1.12 * narrowest.errors[0] < narrowest.radii[0]);
  CHECK(narrowest.radii[0] < 1.3 * narrowest.errors[0]);
  CHECK(hypotheses.narrowest({0.25}).value().radii[0] >= I(0.25));
  CHECK(fails_with(hypotheses.narrowest({0.67}), "contracts"));
}

TEST_CASE("a concentrated function acts like a constant below its sup") {
  const detail::Symbol waves({1}, {sine(1, Parity::odd)}, 1, 0, 4),
      number({1}, {detail::constant_mode}, 0, 3, 2);
  // With v = sin πx, ∫v²·v·v = ¾∫v·v, and ∫v·v·1 = ‖v‖₂·‖v‖₂.
  CHECK(bounds_above(detail::effective_size<I>(waves, waves, 1, 0.375), 0.75, 1.17));
  CHECK(near(detail::effective_size<I>(waves, number, 1, 0.5), std::sqrt(0.5)));
  CHECK(near(detail::effective_size<I>(waves, waves, 1, 0.75), 1));
}

TEST_CASE("each patch counts by its share") {
  // On 1/64 of the box the partial is 8 and changes by 1. On the rest it is ½, and changes by as much.
  const std::vector<detail::Patch> patches{{{{I(0, 1), 0}, {I(0.25, 3.75), 0.25}}, 1.0 / 64},
                                           {{{I(0, 1), 0}, {0, 0}}, 63.0 / 64}};
  const double fourth = (4096 + 63.0 / 16) / 64, square = (1 + 63.0 / 4) / 64, pi = std::numbers::pi;
  const Posed posed({"-lap(u) = u^2"}, {Field<I>({sine(1)})}, {{0}, {1}});
  const detail::Tube tube =
      Hypotheses{posed.setting, patches, 2, {{{0.01, 0, 0, 0}}}}.estimate({0.25}).value();
  CHECK(near(tube.partials.sizes[0], 8));
  CHECK(near(tube.partials.changes[0], 1));
  CHECK(near(sup(tube.partials.products[0]), (0.25 + 63.0 / 64) / 64));
  const double peak = posed.setting.sup_embedding(0, 0).upper(),
               w = 2 * 0.01 / (1 - 2 * std::sqrt(square) * peak);
  CHECK(near(tube.alpha, w));
  CHECK(near(tube.errors[0], peak * std::sqrt(std::sqrt(fourth) * peak) * w));

  // Under the Laplacian, only the sup counts.
  const Posed beam({"lap(lap(u)) = -lap(u^2)"}, {Field<I>({sine(1)})}, {{0}, {1}});
  const detail::PartialBounds partials = partial_bounds(beam.setting, patches, {0.25}).value();
  CHECK(near(contraction(beam.setting.model(), beam.setting.symbols(), I(1), partials), 1 / (pi * pi)));
}

TEST_CASE("each unknown's error reaches the others through the partials") {
  const Field<I> zero({cosine(0)});
  const Posed posed({"-lap(u) = 3*v - u", "lap(lap(v)) = -4*v - lap(5*u)"}, {zero, zero}, {{1, 4}, {1, 2}});
  const detail::Tube tube =
      Hypotheses{posed.setting, {{posed.point.variations()}}, 2, {{{0, 3, 1, 0}, {0, 4, 2, 0}}}}
          .estimate({1, 1})
          .value();
  const double w = 2 * std::hypot(3 * 2, 2 * 5 * 1);
  CHECK(near(tube.alpha, w + 5));
  CHECK(near(tube.errors[0], posed.setting.sup_embedding(0, 0).upper() * 3 * (2 + w / 4)));
  CHECK(near(tube.errors[1], posed.setting.sup_embedding(1, 1).upper() * 5 * (1 + w)));
  // One radius must grow, and the other stays as it was asked for.
  const Hypotheses linear{posed.setting, {{posed.point.variations()}}, 2, {{{1, 0, 0, 0}, {1, 0, 0, 0}}}};
  CHECK(linear.narrowest({100, 0}).value().radii[0] >= I(100));
}

TEST_CASE("a tube must lie where the equation, as it was typed, is defined") {
  for (const char* equation :
       {"-lap(u) = sqrt(u)", "-lap(u) = 0*log(u)", "-lap(u) = u/u", "-lap(u) = abs(u)"}) {
    const Posed posed({equation}, {field_of({cosine(0)}, {{{0}, 1}})}, {{1}, {1}});
    const Hypotheses hypotheses{posed.setting, {{posed.point.variations()}}, 0.01, {{{0, 0, 0, 0}}}};
    CHECK(hypotheses.verify({0.9}).proved());
    CHECK(fails_with(hypotheses.verify({1}), "defined"));
  }
}

}  // namespace tube_test

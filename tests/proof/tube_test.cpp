#include <plumb/proof/tube.hpp>

#include "spectrum/posed.hpp"

namespace tube_test {

using namespace plain;
using Hypotheses = detail::Hypotheses<I>;

TEST_CASE("the tube's bounds are those of the theorem") {
  // At ω = 1 the slope with its shift is 6, and changes by 2r within r. The embedding is 1/16, the gain 4.
  const Posed posed({"-lap(u) = u^2"}, {field_of({cosine(0)}, {{{0}, 1}})}, {{4}, {8}});
  const double head = 0.01, tail = 0.02, mean = 0.003, peak = 0.004, K = 3;
  Hypotheses hypotheses{posed.setting, posed.point, K, {{{head, tail, mean, peak}}}};
  for (const double offset : {0.0, 0.125}) {
    hypotheses.offsets[0] = offset;
    const double change = 2 * (0.25 + offset), size = 6 + change,
                 w = K * (head + 4 * size * mean) / (1 - K * change / 4);
    const detail::Tube tube = hypotheses.estimate({0.25}).value();
    CHECK(near(tube.alpha, w + tail));
    CHECK(near(tube.errors[0], peak + posed.setting.peak(0, 0).upper() * size * (mean + w / 16)));
  }
  hypotheses.offsets[0] = 0;
  CHECK(hypotheses.verify({0.25}).proved());
  CHECK(fails_with(hypotheses.verify({0.02}), "stays in its tube"));
  CHECK(fails_with(hypotheses.verify({0.67}), "contracts"));
  const detail::Tube narrowest = hypotheses.narrowest().value();
  CHECK(1.12 * narrowest.errors[0] < narrowest.radii[0]);
  CHECK(narrowest.radii[0] < 1.3 * narrowest.errors[0]);
}

TEST_CASE("each unknown's error reaches the others through the slopes") {
  const Field<I> zero({cosine(0)});
  const Posed posed({"-lap(u) = 3*v - u", "lap(lap(v)) = -4*v - lap(5*u)"}, {zero, zero}, {{1, 4}, {1, 2}});
  const detail::Tube tube =
      Hypotheses{posed.setting, posed.point, 2, {{{0, 3, 1, 0}, {0, 4, 2, 0}}}}.estimate({1, 1}).value();
  const double w = 2 * std::hypot(3 * 2, 2 * 5 * 1);
  CHECK(near(tube.alpha, w + 5));
  CHECK(near(tube.errors[0], posed.setting.peak(0, 0).upper() * 3 * (2 + w / 4)));
  CHECK(near(tube.errors[1], posed.setting.peak(1, 1).upper() * 5 * (1 + w)));
}

TEST_CASE("a tube must lie where the equation, as it was typed, is defined") {
  for (const char* equation :
       {"-lap(u) = sqrt(u)", "-lap(u) = 0*log(u)", "-lap(u) = u/u", "-lap(u) = abs(u)"}) {
    const Posed posed({equation}, {field_of({cosine(0)}, {{{0}, 1}})}, {{1}, {1}});
    const Hypotheses hypotheses{posed.setting, posed.point, 0.01, {{{0, 0, 0, 0}}}};
    CHECK(hypotheses.verify({0.9}).proved());
    CHECK(fails_with(hypotheses.verify({1}), "defined"));
  }
}

}  // namespace tube_test

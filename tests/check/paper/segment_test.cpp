#include <plumb/proof/segment.hpp>

#include "check/paper/paths.hpp"

namespace segment_test {

using namespace checks;

TEST_CASE("a station has the true bounds of its node") {
  const Family family = nonlinear_family();
  const Sines omega = sines({{1, 1, 1.5}, {3, 1, -0.1}});
  const Path path(family, {{0.5, omega}});
  const auto& node = path.stations[0].node;
  CHECK(bounds_above(node.delta, path.dense.defect(family.at(0.5).terms, omega), 1.001));
  CHECK(bounds_above(node.K, path.dense.inverse(family.at(0.5).terms, omega, odd_odd), 1.001, 1e-8));
  CHECK(bounds_above(node.height, 1.6, 1.01));
  CHECK(bounds_above(Path({{{3, 1}}, {{1, 1}}}, {{0, first_mode(-2)}}).stations[0].node.height, 2, 1.01));
}

TEST_CASE("a station refuses a series outside the class of the branch") {
  const Path path({{{3, 1}}, {{1, 1}}}, zero_nodes({0}));
  CHECK_THROWS_AS((void)detail::verify_node(path.setting, {1, sines({{2, 2, 1}})}), std::invalid_argument);
}

TEST_CASE("the norms on a segment are exact along a ray") {
  const Path path(plumb::power_family<I>(3), {{0, first_mode(1)}, {1, first_mode(2)}});
  const detail::Segment<I> segment(path.setting, path.stations[0], path.stations[1]);
  const double unit = path.dense.norm(field(first_mode(1)), 4), h = path.dense.h_norm(first_mode(1));
  CHECK(near(segment.norms(segment.a, 0.25).at(3), 1.25 * unit));
  CHECK(near(segment.norms(segment.a, 1).at(3), 2 * unit));
  CHECK(near(segment.norms(segment.b, 0.25).at(3), 2 * unit));
  CHECK(near(segment.distance, h));
  CHECK(near(segment.least_norm(), h));
}

TEST_CASE("a segment through zero has no positive least norm") {
  const Path path({{{3, 1}}, {{1, 1}}}, {{0, first_mode(-1)}, {1, first_mode(2)}});
  CHECK(path.sharp().omega_norm <= I(0));
}

TEST_CASE("the sizes of f on a segment are those of its worst parameter") {
  for (const auto& [from, to] : {std::pair{-3, 1}, std::pair{-1, 3}}) {
    const Path path({{}, {{2, 1}}}, zero_nodes({from, to}));
    CHECK(near(path.sharp().g(1), 6 * std::pow(path.dense.embedding(3), 3)));
  }
}

}  // namespace segment_test

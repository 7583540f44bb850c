#include <plumb/series/norms.hpp>

#include "equation/checks.hpp"

namespace strips_test {

using namespace checks;

TEST_CASE("the strips of a grid give the expansion that the whole grid gives") {
  for (const Sines& u : {sines({{1, 1, 2}, {3, 5, -1}}), sines({{1, 1, 2}, {2, 4, -1}})}) {
    const std::vector one{detail::constant_field(2, I(1))};
    const detail::Composition<I> f{{{2, one}, {3, one}}, u};  // Cosines and sines.
    const detail::Axes modes = detail::sine_shape(u.symmetry(), 5, 5);
    const detail::Grid grid = detail::expansion_grid(f.shapes(), modes);
    const detail::Expansion<I> whole = detail::expand(f.on(grid), modes);
    for (const double bytes : {1e6, 500.0, 1.0}) {
      const std::vector<detail::Grid> strips = detail::strips_of<I>(grid, bytes);
      CHECK((strips.size() == 1) == (bytes == 1e6));
      detail::ExpansionByStrips<I> sum(modes);
      for (const detail::Grid& strip : strips) sum.add(f.on(strip));
      const detail::Expansion<I> found = sum.result();
      CHECK(near(found.tail, whole.tail.upper()));
      for (Eigen::Index k = 0; k < whole.head.size(); ++k) {
        CHECK(overlaps(found.head[k], whole.head[k]));
        CHECK(width(found.head[k]) < 1e-11);
      }
    }
  }
}

TEST_CASE("norms on a grid of several strips" * doctest::test_suite("long")) {
  const Sines f = sines({{65, 65, 1}});
  REQUIRE(detail::strips_of<I>(detail::exact_grid({detail::power_of(f.axes(), 80)})).size() > 1);
  double mean = 1;  // Of sin⁸⁰, by Wallis's formula.
  for (int k = 2; k <= 80; k += 2) mean *= (k - 1.0) / k;
  CHECK(near(plumb::lq_norm(Domain{}, f, 80), std::pow(mean * mean, 1.0 / 80)));
  const detail::Composition<I> power{{{40, {detail::constant_field(2, I(1))}}}, f};
  CHECK(near(detail::l2_norm(Domain{}, power), mean));
}

TEST_CASE("a grid above the limit is refused") {
  CHECK_THROWS_AS(detail::strips_of<I>({{.count = 8000}, {.count = 8000}}), std::length_error);
}

}  // namespace strips_test

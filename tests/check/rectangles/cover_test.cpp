#include <plumb/proof/cover.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <random>
#include <stdexcept>
#include <vector>

namespace cover_tests {

using plumb::find_gap, plumb::ParameterBox, plumb::unbounded;

TEST_CASE("cover: boxes meet in a side, in a corner or not at all") {
  const ParameterBox box{{0, 1}, {0, 1}};
  CHECK(common_part(box, {{1, unbounded}, {0.5, 2}}) == ParameterBox{{1, 1}, {0.5, 1}});
  CHECK(common_part(box, {{1, 2}, {1, 2}}) == ParameterBox{{1, 1}, {1, 1}});
  CHECK_FALSE(common_part(box, {{std::nextafter(1.0, 2.0), 2}, {0, 1}}));
  CHECK_FALSE(common_part(box, {{0, 1}, {-2, -1}}));
}

TEST_CASE("cover: a gap is found if it is one double wide, or at infinity") {
  const ParameterBox whole{{0, unbounded}, {0, unbounded}};
  const double after = std::nextafter(1.0, 2.0);
  CHECK_FALSE(find_gap(whole, {{{0, 1}, whole.y}, {{1, unbounded}, whole.y}}));
  CHECK(find_gap(whole, {{{0, 1}, whole.y}, {{after, unbounded}, whole.y}}) ==
        ParameterBox{{1, after}, whole.y});
  CHECK(find_gap(whole, {{whole.x, {0, 1}}, {whole.x, {after, unbounded}}}) ==
        ParameterBox{whole.x, {1, after}});
  CHECK(find_gap(whole, {{{0, 1e300}, whole.y}}) == ParameterBox{{1e300, unbounded}, whole.y});
  CHECK(find_gap(whole, {{whole.x, {0, 1e300}}}) == ParameterBox{whole.x, {1e300, unbounded}});
  CHECK(find_gap(whole, {}) == whole);
  CHECK_THROWS_AS(find_gap({{0, 0}, {0, 1}}, {}), std::invalid_argument);
  CHECK_THROWS_AS(find_gap(whole, {{{2, 1}, {0, 1}}}), std::invalid_argument);
  CHECK_THROWS_AS(find_gap(whole, {{{0, 1}, {0, std::nan("")}}}), std::invalid_argument);
}

TEST_CASE("cover: random boxes cover a triangle exactly if they hold each of its unit squares") {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must be repeatable.
  const auto range = [&] {
    const double from = double(random() % 5) - 1;
    return plumb::ParameterRange{from, from + double(random() % 5)};
  };
  const auto below_diagonal = [](const ParameterBox& box) { return box.x.from >= box.y.to; };
  int covers = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<ParameterBox> boxes(20);
    for (ParameterBox& box : boxes) box = {range(), range()};
    bool covered = true;
    for (int y = 0; y < 4; ++y) {
      for (int x = 0; x <= y; ++x) {
        const ParameterBox centre{{x + 0.5, x + 0.5}, {y + 0.5, y + 0.5}};
        covered = covered && std::any_of(boxes.begin(), boxes.end(), [&](const ParameterBox& box) {
                    return common_part(box, centre).has_value();
                  });
      }
    }
    covers += int(covered);
    REQUIRE(covered == !find_gap({{0, 4}, {0, 4}}, boxes, below_diagonal));
  }
  CHECK(covers > 200);
  CHECK(covers < 1800);
}

}  // namespace cover_tests

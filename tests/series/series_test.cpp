#include <doctest/doctest.h>

#include <climits>
#include <future>
#include <limits>
#include <stdexcept>

#include <plumb/series/norms.hpp>
#include <plumb/series/product.hpp>

#include "exact.hpp"

namespace series_test {

using namespace exact_series;
using plumb::cosine_series;
using plumb::Interval;
using plumb::MixedSeries;
using plumb::Series;
using plumb::sine_series;
namespace detail = plumb::detail;

/// Every coefficient is enclosed, and no term of `exact` is left without a place.
template <class I>
bool matches(const Series<I>& f, Exact exact) {
  if (f.x().wave != exact.x || f.y().wave != exact.y) return false;
  for (int l = 0; l < f.y().size(); ++l) {
    for (int k = 0; k < f.x().size(); ++k) {
      const std::pair<int, int> mode{f.x()[k], f.y()[l]};
      if (!holds_tightly(f.coefficients()(k, l), truth(exact.terms[mode]))) return false;
      exact.terms.erase(mode);
    }
  }
  return exact.terms.empty();
}

TEST_CASE("series: mode numbers") {
  const auto list = [](const Modes& modes) {
    std::vector<int> result(static_cast<std::size_t>(modes.size()));
    for (int k = 0; k < modes.size(); ++k) result[static_cast<std::size_t>(k)] = modes[k];
    return result;
  };
  CHECK(list({Wave::sine, Parity::odd, 4}) == std::vector{1, 3});
  CHECK(list({Wave::sine, Parity::even, 4}) == std::vector{2, 4});
  CHECK(list({Wave::sine, Parity::any, 3}) == std::vector{1, 2, 3});
  CHECK(list({Wave::cosine, Parity::odd, 3}) == std::vector{1, 3});
  CHECK(list({Wave::cosine, Parity::even, 3}) == std::vector{0, 2});
  CHECK(list({Wave::cosine, Parity::any, 2}) == std::vector{0, 1, 2});
  CHECK(list({Wave::sine, Parity::even, 1}).empty());
}

TEST_CASE_TEMPLATE("series: values, sums and symmetry", I, Interval, Wide) {
  const auto f = sine_series<I>({{1, 1, 2}, {3, 1, 5}}), g = sine_series<I>({{2, 3, 7}});
  const auto h = cosine_series<I>({{0, 2, 3}, {1, 0, 4}});
  const I xi = I(1) / 6, eta = I(1) / 4;
  const Truth two = sqrt(Truth(2)), three = sqrt(Truth(3));
  const Truth f_value = 3 * two, g_value = 7 * two * three / 4, h_value = 2 * three;
  CHECK(holds_tightly(f(xi, eta), f_value));
  CHECK(holds_tightly(h(xi, eta), h_value));
  CHECK(holds_tightly((f - 2 * g)(xi, eta), f_value - 2 * g_value));
  const MixedSeries<I> mixed = 3 * (MixedSeries<I>(1) + f + h + g);
  CHECK(mixed.parts().size() == 2);
  CHECK(holds_tightly(mixed(xi, eta), 3 * (1 + f_value + g_value + h_value)));
  CHECK(holds_tightly((mixed * mixed)(xi, eta), 9 * sqr(1 + f_value + g_value + h_value)));
  CHECK(holds_tightly(plumb::convert<Interval>(mixed)(Interval(1) / 6, 0.25),
                      3 * (1 + f_value + g_value + h_value)));
  CHECK(plumb::contains(f(I(0, 1), I(0.5)), I(-2.9, 6)));

  CHECK(f.symmetry() == plumb::Symmetry{});
  CHECK(g.symmetry() == plumb::Symmetry{Parity::even, Parity::odd});
  CHECK((f + g).symmetry() == plumb::Symmetry{Parity::any, Parity::odd});
  CHECK(cosine_series<I>({{1, 2, 1}}).symmetry() == g.symmetry());
}

TEST_CASE_TEMPLATE("series: values at multiples of a half are exact", I, Interval, Wide) {
  for (int n = 1; n <= 4; ++n) {
    for (const double xi : {-1.5, -0.5, 0.0, 0.5, 1.0}) {
      CHECK(holds_tightly(sine_series<I>({{n, 1, 1}})(xi, 0.5), sin(Truth::pi() * n * xi), -100));
      CHECK(holds_tightly(cosine_series<I>({{n, 0, 1}})(xi, 0.5), cos(Truth::pi() * n * xi), -100));
    }
  }
  CHECK(holds(sine_series<I>({{1, 1, 1}})(0.5 + 0x1p-20, 0.5), cos(Truth::pi() * 0x1p-20)));
}

TEST_CASE_TEMPLATE("series: products of all waves and parities against rationals", I, Interval, Wide) {
  Random random(1);
  for (unsigned long kinds = 0; kinds < 36; ++kinds) {
    INFO("kinds ", kinds);
    const unsigned long others = (7 * kinds + 3) % 36;  // Each pair occurs on the second axis too.
    const Modes fx = random_modes(random, kinds, 11), fy = random_modes(random, others, 6);
    const Modes gx = random_modes(random, kinds / 6, 7), gy = random_modes(random, others / 6, 6);
    const Twin<I> f = random_series<I>(random, fx, fy), g = random_series<I>(random, gx, gy);
    CHECK(matches(f.series * g.series, f.exact * g.exact));
  }
}

TEST_CASE_TEMPLATE("series: a product holds that of any series in its factors", I, Interval, Wide) {
  // sin²(πξ) sin²(πη) = (1 − cos 2πξ)(1 − cos 2πη)/4
  const Series<I> product = sine_series<I>({{1, 1, I(1, 2)}}) * sine_series<I>({{1, 1, I(-4, 8)}});
  CHECK(plumb::contains(product.coefficients()(0, 0), I(-2, 4)));
  CHECK(plumb::contains(product.coefficients()(1, 0), I(-4, 2)));
}

TEST_CASE_TEMPLATE("series: a polynomial in a series, against rationals", I, Interval, Wide) {
  Random random(2);
  for (unsigned long kind = 0; kind < 6; ++kind) {
    const Modes x = random_modes(random, 2 * kind, 4), y = random_modes(random, kind / 2 * 2, 3);
    const Twin<I> u = random_series<I>(random, x, y);
    const Twin<I> c = random_series<I>(random, random_modes(random, kind, 3), {Wave::cosine, Parity::odd, 1});
    const detail::Composition<I> f{
        {{0, {c.series}}, {1, {}}, {2, {c.series}}, {3, {detail::constant_field(2, I(5))}}}, u.series};
    const detail::Axes test = detail::sine_shape(plumb::whole_space, 3, 2);
    const auto head = detail::expand(f.on(detail::expansion_grid(f.shapes(), test)), test).head;
    const Exact square = u.exact * u.exact;
    for (int k = 0; k < 6; ++k) {
      const Exact wave{Wave::sine, Wave::sine, {{{1 + k % 3, 1 + k / 3}, 4}}};
      const Truth expected =
          mean(c.exact * wave) + mean(c.exact * wave * square) + 5 * mean(u.exact * wave * square);
      CHECK(holds_tightly(head.coefficients()(k), expected, 18));
    }
  }
}

TEST_CASE_TEMPLATE("series: each grid is exact up to its limit and refuses the next mode", I, Interval,
                   Wide) {
  const auto mean_on = [](bool half, Wave wave, int n) {
    const Modes x{wave, n % 2 == 1 ? Parity::odd : Parity::even, n};
    plumb::Matrix<I> c = Series<I>(x, detail::constant_mode).coefficients();
    c(c.size() - 1) = 1;
    const detail::EvenRule axis{.count = 8, .halved = half};
    return detail::Samples<I>({axis, axis}, Series<I>(x, detail::constant_mode, c)).mean();
  };
  for (const bool half : {false, true}) {
    for (int n = 0; n < 16; ++n) CHECK(holds_tightly(mean_on(half, Wave::cosine, n), n == 0 ? 1 : 0));
    for (int n = 1; n < 9; ++n)
      CHECK(holds_tightly(mean_on(half, Wave::sine, n), 2 * (n % 2) / (n * Truth::pi())));
    CHECK_THROWS_AS(mean_on(half, Wave::cosine, 16), std::logic_error);
    CHECK_THROWS_AS(mean_on(half, Wave::sine, 9), std::logic_error);
  }
}

TEST_CASE_TEMPLATE("series: threads share the tables", I, Interval, Wide) {
  const auto work = [] {
    Random random(3);
    bool right = true;
    for (int highest = 21; highest < 33; highest += 2) {
      const Twin<I> f = random_series<I>(random, {Wave::sine, Parity::odd, highest}, {});
      right = right && matches(f.series * f.series, f.exact * f.exact);
    }
    return right;
  };
  std::future<bool> other = std::async(std::launch::async, work);
  CHECK(work());
  CHECK(other.get());
}

TEST_CASE("series: a reference to the modes outlives an assignment") {
  Series<Interval> f = sine_series<Interval>({{1, 1, 1}});
  const Modes& x = f.x();
  f = f + sine_series<Interval>({{3, 1, 1}});
  REQUIRE(&x == &f.x());
  CHECK(x.highest == 3);
}

TEST_CASE("series: half a grid refuses a function without symmetry") {
  using Samples = detail::Samples<Interval>;
  const detail::Grid grid{{.count = 16, .halved = true}, {.count = 16, .halved = true}};
  const auto odd = sine_series<Interval>({{1, 1, 1}}), even = sine_series<Interval>({{2, 1, 1}});
  CHECK_THROWS_AS(Samples(grid, odd + even), std::logic_error);
  CHECK_THROWS_AS(Samples(grid, odd).add(Samples(grid, even)), std::logic_error);
  CHECK_THROWS_AS((void)Samples(grid, odd).moments((odd + even).axes()), std::logic_error);
}

TEST_CASE_TEMPLATE("series: wrong use", I, Interval, Wide) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto f = sine_series<I>({{1, 1, 1}}), g = cosine_series<I>({{1, 1, 1}});
  CHECK_THROWS_AS(sine_series<I>({}), std::invalid_argument);
  CHECK_THROWS_AS(sine_series<I>({{0, 1, 1}}), std::invalid_argument);
  CHECK_THROWS_AS(cosine_series<I>({{1, -1, 1}}), std::invalid_argument);
  CHECK_THROWS_AS(Series<I>({Wave::sine, Parity::even, 1}, {}), std::invalid_argument);
  CHECK_THROWS_AS(Series<I>({}, {Wave::cosine, Parity::any, INT_MIN}), std::invalid_argument);
  CHECK_THROWS_AS(Series<I>({}, {}, plumb::Matrix<I>(2, 1)), std::invalid_argument);
  CHECK_THROWS_AS(f + g, std::invalid_argument);
  CHECK_THROWS_AS(h_norm(plumb::Space<I>(), g), std::invalid_argument);
  for (const int q : {-1, 0, 1001})
    CHECK_THROWS_AS(lq_norm(plumb::Rectangle<I>(), f, q), std::invalid_argument);
  for (const I& bad : {I(-1), I(-1, 1), I(1, infinity)}) {
    CHECK_THROWS_AS(plumb::Rectangle<I>(bad, 1), std::invalid_argument);
    CHECK_THROWS_AS(plumb::Rectangle<I>(1, bad), std::invalid_argument);
    CHECK_THROWS_AS(plumb::Space<I>({}, bad), std::invalid_argument);
  }
  CHECK_THROWS_AS(plumb::Rectangle<I>(0, 1), std::invalid_argument);
}

TEST_CASE_TEMPLATE("series: limits on size", I, Interval, Wide) {
  const auto high = sine_series<I>({{8191, 1, 1}});
  CHECK_THROWS_AS(sine_series<I>({{8192, 1, 1}}), std::length_error);
  CHECK_THROWS_AS(cosine_series<I>({{0, INT_MAX, 1}}), std::length_error);
  CHECK_THROWS_AS(sine_series<I>({{8191, 8191, 1}}), std::length_error);
  CHECK_THROWS_AS(high * high, std::length_error);
  CHECK_THROWS_AS(lq_norm(plumb::Rectangle<I>(), sine_series<I>({{99, 1, 1}}), 1000), std::length_error);
  CHECK_THROWS_AS(lq_norm(plumb::Rectangle<I>(), sine_series<I>({{31, 31, 1}}), 1000), std::length_error);
}

TEST_CASE_TEMPLATE("series: the table of waves encloses the sine", I, Interval, Wide) {
  const auto period = detail::sine_period<I>(12);
  for (int j = 0; j < 48; ++j) {
    if (j % 4 != 0) CHECK(holds((*period)(j), sin(Truth::pi() * j / 24)));
  }
}

TEST_CASE("series: a grid that is too coarse along y is refused") {
  const detail::Grid grid{{.count = 8}, {.count = 8}};
  const auto mean = [&](int n) {
    return detail::Samples<Interval>(grid, cosine_series<Interval>({{0, n, 1}})).mean();
  };
  CHECK(plumb::contains(mean(14), 0));
  CHECK_THROWS_AS(mean(16), std::logic_error);
}

}  // namespace series_test

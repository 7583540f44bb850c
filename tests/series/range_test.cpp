#include <doctest/doctest.h>

#include <limits>

#include <plumb/series/product.hpp>
#include <plumb/series/range.hpp>

#include "exact.hpp"

namespace range_test {

using namespace exact_series;
using plumb::cosine_series;
using plumb::Interval;
using plumb::MixedSeries;
using plumb::Series;
using plumb::sine_series;
namespace detail = plumb::detail;

TEST_CASE("range: the bound between the grid points is nearly attained") {
  // The coarsest grid has eight cells, so it sees only the zeros of sin(8πξ).
  const Series<Interval> f = across<Interval>(Wave::sine, {0, 0, 0, 0, 0, 0, 0, 1});
  const auto check = [](const MixedSeries<Interval>& g, double largest) {
    const detail::SampledRange found = detail::sampled_range(detail::fields_of(g), 100);
    CHECK(abs(found.samples) < 1e-14);
    CHECK(plumb::contains(found.range, Interval(-largest, largest)));
    CHECK(abs(found.range) < 1.24 * largest);
  };
  check(f, 1);
  check(transposed(f), 1);
  check(MixedSeries<Interval>(f) + transposed(f), 2);
}

TEST_CASE_TEMPLATE("range: a maximum between the grid points", I, Interval, Wide) {
  // sin t + (sin 2t)/4 is largest where cos t = (√3 − 1)/2.
  const Series<I> line = across<I>(Wave::sine, {1, 0.25}), f = line * transposed(line);
  const Truth c = (sqrt(Truth(3)) - 1) / 2, largest = (1 - sqr(c)) * sqr(1 + c / 2);
  CHECK(detail::sampled_range<Interval>({plumb::convert<Interval>(f)}, 5e-4).samples.upper() <
        largest.lower() - 1e-6);
  CHECK(holds(range(f), largest));
  CHECK(holds(range(f), 0));
  CHECK(plumb::contains(I(-2e-3, largest.upper() + 2e-3), range(f)));
  for (const int sign : {1, -1}) {
    CHECK(sup_bound(sign * f) >= largest.upper());
    CHECK(sup_bound(MixedSeries<I>(sign * f)) >= largest.upper());
    CHECK(sup_bound(sign * f) < largest.upper() + 2e-3);
  }
}

TEST_CASE("range: all waves and parities against values off the grid") {
  Random random(1);
  for (unsigned long kinds = 0; kinds < 36; ++kinds) {
    const Modes x = random_modes(random, kinds, 3), y = random_modes(random, kinds / 6, 3);
    MixedSeries<Interval> f = random_series<Interval>(random, x, y).series;
    if (kinds % 5 == 0) f = f + cosine_series<Interval>({{0, 0, 2}, {1, 2, 0.5}});
    Interval seen = f(0, 0);
    for (int i = 0; i <= 22; ++i)
      for (int j = 0; j <= 22; ++j) seen = hull(seen, f(Interval(i) / 22, Interval(j) / 22));
    CHECK(plumb::contains(range(f) + Interval(-1e-13, 1e-13), seen));
    CHECK(plumb::width(range(f)) < 1.06 * plumb::width(seen) + 1e-13);
  }
}

TEST_CASE_TEMPLATE("range: constants, zero, wide and unbounded coefficients", I, Interval, Wide) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  CHECK(detail::identical(range(MixedSeries<I>()), I(0)));
  CHECK(detail::identical(range(MixedSeries<I>(-3)), I(-3)));
  CHECK(detail::identical(range(sine_series<I>({{5, 5, 0}})), I(0)));
  CHECK(detail::identical(range(cosine_series<I>({{0, 0, 5}, {1, 0, 1}, {0, 1, -2}})), I(2, 8)));
  CHECK(plumb::contains(range(sine_series<I>({{1, 1, I(-1, 2)}})), I(-1, 2)));
  const auto unbounded = sine_series<I>({{1, 1, 1}, {3, 1, I(0, infinity)}});
  CHECK(plumb::contains(range(unbounded), I(-infinity, infinity)));
  CHECK(!(sup_bound(unbounded) < I(1e300)));
  CHECK(!is_positive(unbounded));
}

/// The left side of (6.6) as the paper prints it, with sums that start at k, l = 1.
template <class I>
I printed_test(const Series<I>& f) {
  I total = f.coefficients()(0, 0);
  for (int l = 1; l < f.y().size(); ++l)
    for (int k = 1; k < f.x().size(); ++k)
      total += f.coefficients()(k, l) * I(1 - 2 * k, 2 * k + 1) * I(1 - 2 * l, 2 * l + 1);
  return total;
}

TEST_CASE_TEMPLATE("positivity: a negative series that the printed (6.6) accepts", I, Interval, Wide) {
  const auto f = sine_series<I>({{1, 1, 1}, {3, 1, -0.2}, {1, 3, -0.2}, {3, 3, 0.01}});
  CHECK(printed_test(f) > I(0));
  CHECK(f(0.03, 0.03) < I(0));
  CHECK(!is_positive(f));
}

TEST_CASE_TEMPLATE("positivity: on either side of the boundary", I, Interval, Wide) {
  // sin t + a sin 3t is positive inside (0, π) exactly if −1/3 ≤ a < 1.
  for (const double a : {-0.3334, -0.3333, 0.0, 0.9999, 1.0, 1.0001}) {
    INFO("a = ", a);
    const auto f = sine_series<I>({{1, 1, 1}, {3, 1, a}});
    CHECK(is_positive(f) == (a > -1.0 / 3 && a < 1));
    CHECK(is_positive(transposed(f)) == (a > -1.0 / 3 && a < 1));
  }
  CHECK(!is_positive(sine_series<I>({{1, 1, -1}})));
  CHECK(!is_positive(sine_series<I>({{1, 1, 0}})));
  CHECK(!is_positive(sine_series<I>({{1, 1, I(0, 1)}})));
  CHECK(!is_positive(sine_series<I>({{2, 1, 1}})));
  CHECK(!is_positive(sine_series<I>({{1, 1, 1}, {2, 1, 0.6}})));
  CHECK(is_positive(sine_series<I>({{1, 1, 1}, {2, 1, 0.49}})));
  CHECK(!is_positive(cosine_series<I>({{1, 1, 1}})));
}

TEST_CASE_TEMPLATE("positivity: a narrow dip between the grid points", I, Interval, Wide) {
  for (const double least : {1e-4, -1e-9}) {
    // (cos 2πξ − 0.3)² + least
    const auto q = cosine_series<I>({{0, 0, I("0.59") + least}, {2, 0, I("-0.6")}, {4, 0, 0.5}});
    CHECK(!(detail::range_from_coefficients<I>({q}) > I(0)));
    CHECK(is_positive(q) == (least > 0));
    CHECK(is_positive(q * sine_series<I>({{1, 1, 1}})) == (least > 0));
    CHECK(is_positive(transposed(q) * sine_series<I>({{1, 1, 1}})) == (least > 0));
  }
}

TEST_CASE_TEMPLATE("positivity: the quotient by the first mode", I, Interval, Wide) {
  Random random(2);
  const Series<I> f =
      random_series<I>(random, {Wave::sine, Parity::odd, 7}, {Wave::sine, Parity::odd, 6}).series;
  const Series<I> difference = Series<I>(detail::over_first_wave(f)) * sine_series<I>({{1, 1, 1}}) - f;
  for (Eigen::Index k = 0; k < difference.coefficients().size(); ++k) {
    CHECK(holds_tightly(difference.coefficients()(k), 0, 16));
  }
}

TEST_CASE_TEMPLATE("positivity: how far below 0 a series reaches", I, Interval, Wide) {
  CHECK(detail::identical(detail::depth_of(detail::signed_range_of(sine_series<I>({{1, 1, 1}, {3, 1, 0.5}}))),
                          I(0)));
  CHECK(plumb::contains(detail::signed_range_of(sine_series<I>({{1, 1, 1}})), I(0, 1)));
  // The centre is the lowest point, and there the first mode is 1, so the quotient's bound is attained.
  const I depth = detail::depth_of(detail::signed_range_of(sine_series<I>({{1, 1, 1}, {3, 1, 1.25}})));
  CHECK(depth >= I(0.25));
  CHECK(depth < I(0.253));
}

}  // namespace range_test

// The operations of the concept, on the library's scalars and on a user's.

#include <doctest/doctest.h>

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include <plumb/interval/functions.hpp>
#include <plumb/interval/result.hpp>

#include "boost_interval.hpp"
#include "exact.hpp"
#include "opaque_interval.hpp"

namespace scalar_test {

using adapter::BoostInterval;
using adapter::OpaqueInterval;
using exact::has_ends;
using exact::infinity;
using exact::largest;
using plumb::contains;
using plumb::convert;
using plumb::Interval;
using plumb::detail::identical;
using plumb::detail::is_point;
using Wide = plumb::MpInterval<256>;

static_assert(plumb::IntervalScalar<Interval> && plumb::IntervalScalar<Wide> &&
              plumb::IntervalScalar<OpaqueInterval>);
static_assert(!plumb::IntervalScalar<double>);
#ifndef PLUMB_TEST_WITHOUT_BOOST
static_assert(!plumb::IntervalScalar<boost::numeric::interval<double>>);
#endif
static_assert(std::is_trivially_copyable_v<Interval> && sizeof(Interval) == 2 * sizeof(double));
static_assert(!std::is_constructible_v<Interval, long double> && !std::is_constructible_v<Wide, long double>);
static_assert(!std::is_convertible_v<const char*, Interval> && !std::is_convertible_v<Interval, double>);

TEST_CASE_TEMPLATE("constructors enclose or refuse", I, Interval, Wide, BoostInterval) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  constexpr std::int64_t odd = (std::int64_t{1} << 53) + 1;
  CHECK(has_ends(I(), 0, 0));
  CHECK(has_ends(I(-3), -3, -3));
  CHECK(has_ends(I(odd), 0x1p53, 0x1p53 + 2));
  CHECK(has_ends(I(-odd), -0x1p53 - 2, -0x1p53));
  CHECK(has_ends(I(std::numeric_limits<std::int64_t>::min()), -0x1p63, -0x1p63));
  CHECK(has_ends(I(std::numeric_limits<std::uint64_t>::max()), 0x1p64 - 2048, 0x1p64));
  CHECK(has_ends(I::pi(), 0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1));
  CHECK_THROWS_AS(I(2, 1), std::invalid_argument);
  CHECK_THROWS_AS(I(nan, 1), std::invalid_argument);
  CHECK_THROWS_AS(I(1, nan), std::invalid_argument);
  CHECK_THROWS_AS(I(-nan, 1), std::invalid_argument);
  CHECK_THROWS_AS(I(infinity, infinity), std::invalid_argument);
  CHECK_THROWS_AS(I(-infinity, -infinity), std::invalid_argument);
  CHECK_THROWS_AS(I(1) + infinity, std::invalid_argument);
  CHECK_THROWS_AS((void)(I(1) < nan), std::invalid_argument);
}

TEST_CASE_TEMPLATE("wide integers are not rounded as ends", I, Interval, Wide) {
  constexpr std::int64_t odd = (std::int64_t{1} << 53) + 1;
  CHECK(has_ends(I(0, odd), 0, 0x1p53 + 2));
  CHECK_THROWS_AS(I(odd, 0x1p53), std::invalid_argument);
  CHECK(has_ends(pow(I(-1), odd), -1, -1));
  CHECK(has_ends(pow(I(-1), std::numeric_limits<int>::min()), 1, 1));
#ifndef __STRICT_ANSI__
  CHECK(has_ends(I(-(static_cast<__int128>(1) << 100) - 1), -0x1.0000000000001p100, -0x1p100));
#endif
}

TEST_CASE_TEMPLATE("powers and domains", I, Interval, Wide, BoostInterval) {
  const I all(-infinity, infinity);
  CHECK(has_ends(sqr(I(-1, 1)), 0, 1));
  CHECK(has_ends(pow(I(-1, 1), 2), 0, 1));
  CHECK(has_ends(sqr(all), 0, infinity));
  CHECK(has_ends(pow(all, 2), 0, infinity));
  CHECK(has_ends(pow(all, 0), 1, 1));
  CHECK(has_ends(pow(I(-2, 3), 3), -8, 27));
  CHECK(has_ends(pow(I(-4, -2), -2), 0.0625, 0.25));
  CHECK(has_ends(pow(I(4), 2.5), 32, 32));
  CHECK(has_ends(pow(I(0, 4), I(0.5)), 0, 2));
  CHECK(has_ends(plumb::detail::root(I(-0x1p-100, 0x1p-100)), 0, 0x1p-50));
  CHECK(has_ends(plumb::detail::root(I(4, 9)), 2, 3));
  CHECK_THROWS_AS(plumb::detail::root(I(-2, -1)), std::domain_error);
  CHECK_THROWS_AS(I(1) / I(0, 1), std::domain_error);
  CHECK_THROWS_AS(I(0) / I(-1, 1), std::domain_error);
  CHECK_THROWS_AS(sqrt(I(-1, 4)), std::domain_error);
  CHECK_THROWS_AS(log(I(0, 1)), std::domain_error);
  CHECK_THROWS_AS(pow(I(-1, 1), -1), std::domain_error);
  CHECK_THROWS_AS(pow(I(-1, 1), I(2)), std::domain_error);
  CHECK_THROWS_AS(pow(I(0, 1), I(0, 1)), std::domain_error);
}

TEST_CASE_TEMPLATE("sin and cos of extreme intervals", I, Interval, Wide) {
  const I huge = pow(I(2), 100'000'000), tiny = pow(I(2), -100'000'000);
  for (const I& x : {huge, I(0, 1e300), I(-infinity, 0), sup(I(0, infinity))}) {
    CHECK(has_ends(sin(x), -1, 1));
    CHECK(has_ends(cos(x), -1, 1));
  }
  CHECK(has_ends(sin(hull(-tiny, tiny)), -0x1p-1074, 0x1p-1074));
  CHECK(has_ends(cos(hull(-tiny, 2 * tiny)), 0x1.fffffffffffffp-1, 1));
  CHECK(contains(I("[-0.852200849767189, -0.852200849767188]"), sin(I(1e22))));
  CHECK(contains(sin(I::pi()), 0));
  CHECK(cos(I::pi()).lower() == -1);
}

TEST_CASE_TEMPLATE("comparisons are certain", I, Interval, Wide, BoostInterval) {
  CHECK_FALSE(I(0, 1) > 0);
  CHECK(I(0, 1) >= 0);
  CHECK(I(-0.0) >= 0.0);
  CHECK(I(0, 1) <= I(1, 2));
  CHECK_FALSE(I(0, 1) < I(1, 2));
  const I x(1, 3), y(2, 4);
  CHECK_FALSE((x < y || x <= y || x > y || x >= y));
  CHECK_FALSE(sup(I(0, infinity)) <= sup(I(0, infinity)));
}

TEST_CASE_TEMPLATE("an operand may be the target", I, Interval, Wide) {
  I x(1, 2);
  const I& same = x;
  CHECK(has_ends(x += same, 2, 4));
  CHECK(has_ends(x /= same, 0.5, 2));
  CHECK(has_ends(x -= same, -1.5, 1.5));
  CHECK(has_ends(x *= same, -2.25, 2.25));
  CHECK(has_ends(x = same, -2.25, 2.25));
}

TEST_CASE_TEMPLATE("functions of ends", I, Interval, Wide, BoostInterval, OpaqueInterval) {
  const I x(1, 4), y(2, 3), left(-infinity, 2), right(1, infinity), all(-infinity, infinity);
  CHECK(has_ends(plumb::min(x, y), 1, 3));
  CHECK(has_ends(plumb::max(x, y), 2, 4));
  CHECK(has_ends(plumb::min(left, right), -infinity, 2));
  CHECK(has_ends(plumb::max(right, all), 1, infinity));
  CHECK(has_ends(plumb::intersect(left, right), 1, 2));
  CHECK(has_ends(plumb::intersect(all, all), -infinity, infinity));
  CHECK_THROWS_AS((void)plumb::intersect(y, I(5)), std::domain_error);
  CHECK((contains(x, y) && contains(all, right) && contains(right, right) && contains(x, 4)));
  CHECK_FALSE((contains(y, x) || contains(right, all) || contains(left, all) || contains(x, right)));
  CHECK((plumb::overlaps(x, I(4, 5)) && !plumb::overlaps(y, I(4, 5))));
  CHECK((identical(all, all) && !identical(left, all)));
  CHECK((plumb::detail::is_finite(x) && !plumb::detail::is_finite(left)));
  CHECK(plumb::width(x) == 3);
  CHECK(plumb::width(right) == infinity);
  CHECK(plumb::detail::to_double(I(-largest, largest)) == 0);
  CHECK(has_ends(plumb::mid(x), 2.5, 2.5));
  for (const I& z : {left, right, all, I(largest / 2, largest), I(0x1p-1074, 0x1p-1073), I("1/3")})
    CHECK((is_point(plumb::mid(z)) && contains(z, plumb::mid(z))));
}

TEST_CASE_TEMPLATE("a wide scalar is judged by all its digits", I, Wide, OpaqueInterval) {
  const I near = I(1) + 0x1p-150;
  CHECK(identical(plumb::mid(hull(I(1), near)), I(1) + 0x1p-151));
  CHECK_FALSE(contains(hull(I(0), near), near + 0x1p-150));
  CHECK_FALSE(contains(I("[-1e400, 0]"), I("-2e400")));
  CHECK(plumb::width(hull(I(1), near)) == 0x1p-150);
}

TEST_CASE("a change of scalar encloses and keeps the digits that both have") {
  for (const char* text :
       {"1/3", "-2.7", "0", "5", "1e-400", "-1e5000", "[-1e-310, 1e310]", "[-inf, 0.1]", "[0.1, inf]",
        "0x1.0000000000000000000000000000000001p0", "-0x0.ffffffffffffffffffffffffffp0"}) {
    CAPTURE(std::string(text));
    using Same = plumb::MpInterval<OpaqueInterval::digits>;
    const Wide wide(text);
    CHECK(identical(convert<Interval>(wide), Interval(text)));
    CHECK(contains(convert<Wide>(convert<Interval>(wide)), wide));
    CHECK(identical(convert<Same>(wide), Same(text)));
    CHECK(identical(convert<Same>(OpaqueInterval(text)), Same(text)));
    CHECK(identical(convert<OpaqueInterval>(Same(text)), OpaqueInterval(text)));
    CHECK(identical(convert<BoostInterval>(OpaqueInterval(text)), BoostInterval(text)));
    CHECK(identical(convert<Wide>(BoostInterval(text)), convert<Wide>(Interval(text))));
    CHECK(contains(convert<Wide>(convert<OpaqueInterval>(wide)), wide));
  }
  CHECK(plumb::width(convert<OpaqueInterval>(Wide::pi())) < 0x1p-195);
}

TEST_CASE("a result holds a value or the reason for a failure") {
  const plumb::Result<Interval> good = Interval(2), bad = plumb::detail::failed("a < b", Interval("2/3"),
                                                                                Interval("1/3"), "raise b");
  CHECK(has_ends(*good, 2, 2));
  CHECK_THROWS_AS((void)good.failure(), std::logic_error);
  CHECK_THROWS_AS((void)bad.value(), std::logic_error);
  CHECK(bad.failure().message() ==
        "could not verify a < b: the left side is 0.6666667, the right side 0.3333333; raise b");
}

TEST_CASE_TEMPLATE("a product of two intervals around 0 takes all four corners", I, Interval, Wide) {
  CHECK(has_ends(I(-1, 2) * I(-5, 3), -10, 6));
  CHECK(has_ends(I(-2, 1) * I(-5, 3), -6, 10));
  CHECK(has_ends(I(-1, 2) * I(-3, 5), -6, 10));
}

TEST_CASE_TEMPLATE("a sum in place and a real power are rounded outward", I, Interval, Wide) {
  for (const int sign : {1, -1}) {
    I sum = sign;
    sum += sign * -0x1p-400;
    CHECK(contains(sum, sign));
    CHECK(!is_point(sum));
  }
  const I root = pow(I(2), I(0.5));
  CHECK(identical(root, sqrt(I(2))));
  CHECK(!is_point(root));
}

TEST_CASE_TEMPLATE("min, max and identical look at both arguments alike", I, Interval, Wide) {
  const I outer(0, 3), inner(1, 2);
  for (const auto& [x, y] : {std::pair{outer, inner}, std::pair{inner, outer}}) {
    CHECK(has_ends(plumb::min(x, y), 0, 2));
    CHECK(has_ends(plumb::max(x, y), 1, 3));
    CHECK(!identical(x, y));
  }
}

template <class I>
concept HasInfinity = requires {
  std::numeric_limits<I>::infinity();
};

TEST_CASE("numeric_limits gives the limits of an end") {
  using Of = std::numeric_limits<plumb::Interval>;
  using Double = std::numeric_limits<double>;
  CHECK(exact::has_ends(Of::max(), Double::max(), Double::max()));
  CHECK(exact::has_ends(Of::lowest(), Double::lowest(), Double::lowest()));
  CHECK(exact::has_ends(Of::min(), Double::min(), Double::min()));
  CHECK(exact::has_ends(Of::denorm_min(), Double::denorm_min(), Double::denorm_min()));
  CHECK(exact::has_ends(Of::epsilon(), Double::epsilon(), Double::epsilon()));
  static_assert(Of::is_specialized && Of::digits == 53 && Of::digits10 == 15 && Of::max_digits10 == 17);
  static_assert(Of::min_exponent10 == Double::min_exponent10 && Of::max_exponent10 == Double::max_exponent10);

  using Many = plumb::MpInterval<256>;
  using OfMany = std::numeric_limits<Many>;
  using plumb::detail::is_point;
  CHECK(exact::has_ends(OfMany::epsilon(), 0x1p-255, 0x1p-255));
  CHECK((is_point(OfMany::max()) && !is_point(OfMany::max() * (1 + OfMany::epsilon()))));
  CHECK(OfMany::lowest() < -pow(Many(2), 1'000'000'000));
  CHECK((OfMany::min() > 0 && !(OfMany::min() / 2 > 0)));
  static_assert(!HasInfinity<plumb::Interval> && !HasInfinity<Many> && !OfMany::has_infinity);
}

}  // namespace scalar_test

// Elementary functions at the ends of MPFR's range, and the sine and cosine against MPFI's.

#include <doctest/doctest.h>

#include <random>
#include <sstream>
#include <vector>

#include <plumb/interval/arrays.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/interval/functions.hpp>

namespace extremes_test {

using plumb::contains;
using plumb::detail::identical;
using Wide = plumb::MpInterval<256>;

/// The least positive number, and the greatest.
Wide least() { return sup(exp(Wide(-1e10))); }
Wide greatest() { return inf(exp(Wide(1e10))); }

TEST_CASE("the sine and the cosine answer next to 0") {
  const Wide tiny = least(), below_one = inf(cos(tiny));
  REQUIRE((tiny > 0 && below_one < 1));
  CHECK(identical(sin(-exp(Wide(-1e10))), hull(-tiny, Wide())));
  CHECK(identical(sin(-tiny), hull(-tiny, Wide())));
  CHECK(identical(sin(hull(-tiny, tiny)), hull(-tiny, tiny)));
  CHECK(identical(cos(hull(-tiny, tiny)), hull(below_one, Wide(1))));
  CHECK(identical(cos(hull(-tiny, Wide(4))), Wide(-1, 1)));
  CHECK(identical(sin(hull(-tiny, Wide(2))), hull(-tiny, Wide(1))));
  CHECK(identical(sin(hull(Wide(-2), -tiny)), Wide(-1, 0)));
}

TEST_CASE("every function answers at the ends of the range") {
  std::vector<Wide> ends{0, least(), 2 * least(), sqrt(least()), 1, inf(Wide::pi()), 1e300, greatest()};
  for (Wide& end : ends) end = sup(end);
  for (std::size_t k = ends.size(); k-- > 1;) ends.push_back(-ends[k]);
  for (const Wide& a : ends) {
    for (const Wide& b : ends) {
      const Wide x = hull(a, b);
      CHECK(contains(sqr(sin(x)) + sqr(cos(x)), 1));
      CHECK(contains(sin(x), sin(a)));
      CHECK(contains(cos(x), cos(b)));
      CHECK(contains(exp(x), exp(a)));
      CHECK(contains(pow(x, 1001), pow(a, 1001)));
      if (x > 0) CHECK(contains(exp(log(x)), x));
      if (a > 0) CHECK(overlaps(pow(a, b), exp(b * log(a))));
      Wide sinh, cosh, tanh;
      plumb::detail::sinh_array(&sinh, &x, 1);
      plumb::detail::cosh_array(&cosh, &x, 1);
      plumb::detail::tanh_array(&tanh, &x, 1);
      CHECK(overlaps(tanh * cosh, sinh));
    }
    CHECK(plumb::lower_decimal(a, 5).size() < 30);
  }
}

TEST_CASE("the sine and the cosine have the ends that MPFI gives") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> start(-20, 20), length(0, 11);
  for (int k = 0; k < 2000; ++k) {
    const Wide from = k % 4 == 0 ? inf(Wide::pi() * (k / 4 % 17 - 8) / 2) : Wide(start(random));
    const Wide x = hull(from, k % 3 == 0 ? sup(from + Wide::pi() * (k / 3 % 7) / 2) : from + length(random));
    Wide sine, cosine;
    mpfi_sin(sine.get(), x.get());
    mpfi_cos(cosine.get(), x.get());
    CHECK(identical(sin(x), sine));
    CHECK(identical(cos(x), cosine));
  }
}

}  // namespace extremes_test

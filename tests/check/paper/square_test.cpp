// The numbers of Lemma D and Theorem E of docs/uniqueness.md, enclosed in intervals.
#include <plumb/interval/functions.hpp>
#include <plumb/interval/interval.hpp>

#include <doctest/doctest.h>

#include <array>

namespace square_test {

using I = plumb::Interval;

/// For 2 < x < 3 the terms of the series alternate and fall from the second on.
I bessel_j0(const I& x) {
  I total = 1, term = 1;
  for (int k = 1; k <= 20; ++k) {
    term *= -sqr(x) / I(4 * k * k);
    total += k < 20 ? term : hull(I(0), term);
  }
  return total;
}

/// J0′ = −J1 is negative on (0, √8), where the terms of J1 alternate and fall. So a zero there is the first.
I first_zero() {
  const I below("2.4048255"), above("2.4048256");
  REQUIRE(bessel_j0(below) > I(0));
  REQUIRE(bessel_j0(above) < I(0));
  return hull(below, above);
}

/// Σ x/(k(k + x)). The terms fall, so those beyond n lie between their integrals from n + 1 and from n.
I harmonic(const I& x) {
  constexpr int n = 2000;
  I total = hull(log(I(1) + x / I(n + 1)), log(I(1) + x / I(n)));
  for (int k = n; k >= 1; --k) total += x / (I(k) * (I(k) + x));
  return total;
}

I exponent(const I& p) {
  const I square = sqr(first_zero());
  return p + I(4) / square - harmonic(I(1) + p * square / I(4));
}

I bound(const I& p) { return I(4) * sqr(first_zero()) * exp(exponent(p)); }

I second_symmetric_eigenvalue(const I& a) { return sqr(I::pi()) * (I(1) + I(9) / sqr(a)); }

TEST_CASE("the square up to p = 2.1: the constant of Lemma D is below the second eigenvalue") {
  CHECK(contains(harmonic(4), I(25) / I(12)));
  CHECK(contains(I("[0.029, 0.030]"), exponent(1)));
  CHECK(contains(I("[97.8, 98]"), I("2.1") * bound(I("2.1"))));
  CHECK(I(98) < second_symmetric_eigenvalue(1));
  CHECK(I("2.11") * bound(I("2.11")) > second_symmetric_eigenvalue(1));
  // The solution for p = 2 and λ = 0 has a height of 29.26.
  CHECK(bound(2) > I("29.3"));
}

TEST_CASE("the square up to p = 2.1: the table of Theorem E") {
  using Row = std::array<const char*, 3>;
  for (const Row& row : {Row{"1.25", "34.2", "1.91"}, Row{"1.5", "47.5", "1.53"}, Row{"1.75", "64.7", "1.27"},
                         Row{"2", "87.2", "1.07"}, Row{"2.1", "97.9", "1.004"}}) {
    const I p(row[0]), product = p * bound(p);
    CAPTURE(product);
    CHECK(product < I(row[1]));
    CHECK(product < second_symmetric_eigenvalue(I(row[2])));
  }
}

}  // namespace square_test

// What a compiler flag or the caller's floating-point state could break. tests/parts/flags builds this file
// in many ways.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cfenv>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include <plumb/interval/arrays.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/interval/functions.hpp>

#include "exact.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace rounding_test {

using exact::has_ends;
using exact::infinity;
using exact::largest;
using I = plumb::Interval;
using Wide = plumb::MpInterval<256>;

// The processor's control bits, and the changes to them that a caller may have made.
#if defined(__x86_64__)
std::uint64_t controls() { return _mm_getcsr() & ~0x3fU; }
void set_controls(std::uint64_t word) { _mm_setcsr(static_cast<unsigned>(word)); }
// Flush results, read operands as zero, both, and trap on invalid, division by zero and overflow.
constexpr std::array<std::uint64_t, 5> toggles{0, 0x8000, 0x40, 0x8040, 0x680};
#elif defined(__aarch64__)
std::uint64_t controls() {
  std::uint64_t word = 0;
  asm volatile("mrs %0, fpcr" : "=r"(word));
  return word;
}
void set_controls(std::uint64_t word) { asm volatile("msr fpcr, %0" : : "r"(word)); }
constexpr std::array<std::uint64_t, 2> toggles{0, 1U << 24};
#else
std::uint64_t controls() { return 0; }
void set_controls(std::uint64_t) {}
constexpr std::array<std::uint64_t, 1> toggles{0};
#endif

/// Runs `compute` in each state, sees that the state is kept, and gives the result to `check` in the default
/// one.
template <class Compute, class Check>
void in_every_state(Compute compute, Check check) {
  // The volatile pointer keeps the optimiser from moving work out of the state.
  auto(*const volatile call)(Compute&) = +[](Compute& f) { return f(); };
  for (const int mode : {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO}) {
    for (const std::uint64_t toggle : toggles) {
      std::fesetround(mode);
      set_controls(controls() ^ toggle);
      const std::uint64_t before = controls();
      const auto result = call(compute);
      const bool kept = controls() == before && std::fegetround() == mode;
      std::fesetenv(FE_DFL_ENV);
      CAPTURE(mode);
      CAPTURE(toggle);
      CHECK(kept);
      check(result);
    }
  }
}

/// doctest's own macro for this does not assemble under -masm=intel.
template <class F>
bool throws(F f) {
  try {
    f();
  } catch (const std::logic_error&) {
    return true;
  }
  return false;
}

TEST_CASE("operations on constants are not folded to nearest") {
  in_every_state(
      [] {
        return std::array{I(1) + 0x1p-60,
                          I(1) - 0x1p-60,
                          I(1) / 3,
                          I(41) * 0.1,
                          -(I(-41) * 0.1),
                          sqrt(I(2)),
                          I(0x1.0000001p0) * 0x1.0000001p0 - 1,
                          I(3) * 7 / 2 + sqrt(I(0.25))};
      },
      [](const auto& r) {
        const mpq_class product = 41 * mpq_class(0.1);
        CHECK(has_ends(r[0], 1, 0x1.0000000000001p0));
        CHECK(has_ends(r[1], 0x1.fffffffffffffp-1, 1));
        CHECK(has_ends(r[2], 0x1.5555555555555p-2, 0x1.5555555555556p-2));
        CHECK(exact::is_tightest(r[3], product, product));
        CHECK(exact::is_tightest(r[4], product, product));
        CHECK(has_ends(r[5], 0x1.6a09e667f3bccp0, 0x1.6a09e667f3bcdp0));
        CHECK(has_ends(r[6], 0x1p-27, 0x1p-27 + 0x1p-52));
        CHECK(has_ends(r[7], 11, 11));
      });
}

TEST_CASE("subnormals survive arithmetic and conversions") {
  constexpr double tiny = 0x1p-1060, least = 0x1p-1074;
  in_every_state(
      [] {
        return std::array{I(0x1p-530) * 0x1p-530,
                          I(0x1p-530) / 0x1p530,
                          I(0x1p-1061) + 0x1p-1061,
                          plumb::convert<I>(Wide(tiny)),
                          plumb::convert<I>(Wide(tiny) * 0x1p1000 / 0x1p1000),
                          I("0x1p-1060"),
                          pow(I(0.5), 1060),
                          pow(I(0x1p-265), 4),
                          pow(I(0x1p-530), I(2)),
                          sqr(sqrt(I(tiny))),
                          plumb::mid(I(0, 0x1p-1059)),
                          I(plumb::width(I(0, tiny))),
                          plumb::max(I(least), I(tiny)),
                          sup(hull(I(tiny), I(least))),
                          sup(sin(I(tiny))),
                          I(plumb::detail::exact_hex(I(tiny)))};
      },
      [&](const auto& results) {
        for (const I x : results) CHECK(has_ends(x, tiny, tiny));
      });
  in_every_state(
      [] {
        return std::array{I(least) > 0,
                          !(I(least) <= 0),
                          !(I(-least, 1) >= 0),
                          Wide(least) > 0,
                          !plumb::contains(I(), I(least)),
                          !plumb::detail::is_point(I(0, least)),
                          I(1) + least > I(0.5) && !(I(1) + least <= 1),
                          I(1) / least >= largest,
                          log(I(least)) < -744,
                          !(exp(I(-800)) <= 0),
                          plumb::upper_decimal(I(least), 3) == "4.95e-324",
                          throws([] { return sqrt(I(-least, 1)); }),
                          throws([] { return I(tiny, least); })};
      },
      [](const auto& facts) { CHECK(std::find(facts.begin(), facts.end(), false) == facts.end()); });
}

TEST_CASE("overflow gives infinite ends and never NaN") {
  in_every_state(
      [] {
        const I huge = I(largest) * 2;
        return std::array{huge,     huge + huge, sup(huge),       sqr(-huge), huge - huge,
                          huge * 0, huge / huge, I(-1, 0) * huge, inf(-huge)};
      },
      [](const auto& r) {
        for (std::size_t i = 0; i < 4; ++i) CHECK(has_ends(r[i], largest, infinity));
        CHECK(has_ends(r[4], -infinity, infinity));
        CHECK(has_ends(r[5], 0, 0));
        CHECK(has_ends(r[6], 0, infinity));
        CHECK(has_ends(r[7], -infinity, 0));
        CHECK(has_ends(r[8], -infinity, -largest));
      });
}

TEST_CASE("the caller's status flags stay raised, and none is added but inexact") {
  std::feclearexcept(FE_ALL_EXCEPT);
  std::feraiseexcept(FE_DIVBYZERO);
  const I x = sqrt(I(largest) * 2) * (I(0x1p-1000) / 0x1p1000);
  const int raised = std::fetestexcept(FE_ALL_EXCEPT);
  std::feclearexcept(FE_ALL_EXCEPT);
  CHECK(has_ends(x, 0, infinity));
#ifdef __aarch64__
  CHECK((raised & (FE_DIVBYZERO | FE_INVALID)) == FE_DIVBYZERO);  // Overflow and underflow are recorded too.
#else
  CHECK((raised & ~FE_INEXACT) == FE_DIVBYZERO);
#endif
}

/// The tightest interval around f at the four corners of x × y.
template <class F>
I over_corners(I x, I y, F f) {
  std::vector<mpq_class> values;
  for (const double a : {x.lower(), x.upper()})
    for (const double b : {y.lower(), y.upper()}) values.push_back(f(mpq_class(a), mpq_class(b)));
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return {exact::below(*low), exact::above(*high)};
}

/// The tightest interval around the roots of x, found by squaring.
I root_of(I x) {
  double low = std::sqrt(x.lower()), high = std::sqrt(x.upper());
  if (mpq_class(low) * low > x.lower()) low = std::nextafter(low, 0.0);
  if (mpq_class(high) * high < x.upper()) high = std::nextafter(high, infinity);
  return {low, high};
}

TEST_CASE("random arithmetic is the tightest enclosure of the rational result in every state") {
  using Q = const mpq_class&;
  std::mt19937_64 random(1788);
  std::vector<std::array<I, 2>> operands;
  std::vector<I> expected;
  const auto holds_zero = [](I x) { return !(x > 0 || x < 0); };
  for (int i = 0; i < 3000; ++i) {
    const I x = exact::random_interval(random), y = exact::random_interval(random);
    const double far = std::max(-x.lower(), x.upper());
    const I size(std::max({0.0, x.lower(), -x.upper()}), far);
    const I product = over_corners(x, y, [](Q a, Q b) -> mpq_class { return a * b; });
    operands.push_back({x, y});
    expected.insert(
        expected.end(),
        {over_corners(x, y, [](Q a, Q b) -> mpq_class { return a + b; }),
         over_corners(x, y, [](Q a, Q b) -> mpq_class { return a - b; }), product,
         holds_zero(y) ? I() : over_corners(x, y, [](Q a, Q b) -> mpq_class { return a / b; }), size,
         over_corners(size, size, [](Q a, Q b) -> mpq_class { return a * b; }), root_of(size), product,
         I(x.upper() < y.lower() ? 1 : 0), I(x.upper() <= y.lower() ? 1 : 0)});
  }
  in_every_state(
      [&] {
        std::vector<I> results;
        for (const auto& [x, y] : operands)
          results.insert(results.end(),
                         {x + y, x - y, x * y, holds_zero(y) ? I() : x / y, abs(x), sqr(x), sqrt(abs(x)),
                          plumb::convert<I>(plumb::convert<Wide>(x) * plumb::convert<Wide>(y)),
                          I(x < y ? 1 : 0), I(x <= y ? 1 : 0)});
        return results;
      },
      [&](const std::vector<I>& results) {
        const auto same = [](I a, I b) { return has_ends(a, b.lower(), b.upper()); };
        const auto agreeing =
            std::mismatch(results.begin(), results.end(), expected.begin(), same).first - results.begin();
        CHECK(agreeing == std::ssize(expected));
      });
}

TEST_CASE("elementary functions and text do not depend on the state") {
  const auto compute = [] {
    std::string text;
    const auto add = [&](const auto& x) {
      for (const auto& y : {x, exp(x), log(x), sin(x), cos(x), pow(x, -7), pow(x, x), x * x.pi()})
        text += plumb::lower_decimal(y) + plumb::upper_decimal(y);
    };
    for (const char* number : {"0.1", "1e-320", "[2, 5]", "700", "1e22"}) {
      add(I(number));
      add(Wide(number));
    }
    return text;
  };
  const std::string expected = compute();
  in_every_state(compute, [&](const std::string& text) { CHECK(text == expected); });
}

bool have_same_ends(const std::vector<I>& a, const std::vector<I>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](I x, I y) { return has_ends(x, y.lower(), y.upper()); });
}

TEST_CASE("arrays get the ends of the scalar operations in every state") {
  using namespace plumb::detail;
  const std::vector<I> special{0,
                               -I(),
                               {0, 1},
                               {-1, 0},
                               {0, infinity},
                               {-infinity, 0},
                               {-infinity, infinity},
                               {2, infinity},
                               {-infinity, -2},
                               {-1, infinity},
                               {-3, 2},
                               0x1p-1074};
  std::vector<I> a, b, divisors;
  for (const I x : special) {
    a.insert(a.end(), special.size(), x);
    b.insert(b.end(), special.begin(), special.end());
  }
  std::mt19937_64 random(16);
  while (a.size() < 603) {
    a.push_back(exact::random_interval(random));
    b.push_back(exact::random_interval(random));
  }
  divisors.reserve(b.size());
  for (const I y : b) divisors.push_back(y > 0 || y < 0 ? y : I(3));
  const I c(-0.1, 0.3);
  constexpr std::array powers{0, 1, 2, 3, 6, 13, 32, 33};

  std::vector<I> expected;
  const auto expect = [&](auto f) {
    for (std::size_t i = 0; i < a.size(); ++i) expected.push_back(f(i));
  };
  expect([&](std::size_t i) { return a[i] + b[i]; });
  expect([&](std::size_t i) { return a[i] - b[i]; });
  expect([&](std::size_t i) { return a[i] * b[i]; });
  expect([&](std::size_t i) { return a[i] / divisors[i]; });
  expect([&](std::size_t i) { return a[i] * c; });
  expect([&](std::size_t i) { return a[i] + c; });
  expect([&](std::size_t i) { return abs(a[i]); });
  for (const int n : powers) expect([&](std::size_t i) { return pow(a[i], n); });
  in_every_state(
      [&] {
        std::vector<I> results;
        const std::ptrdiff_t count = std::ssize(a);
        const auto in_place = [&] { return &*results.insert(results.end(), a.begin(), a.end()); };
        add_arrays(in_place(), a.data(), b.data(), count);
        subtract_arrays(in_place(), a.data(), b.data(), count);
        I* x = in_place();
        multiply_arrays(x, x, b.data(), count);
        divide_arrays(in_place(), a.data(), divisors.data(), count);
        scale_array(in_place(), a.data(), c, count);
        shift_array(in_place(), a.data(), c, count);
        x = in_place();
        abs_array(x, x, count);
        for (const int n : powers) power_array(in_place(), a.data(), n, count);
        return results;
      },
      [&](const std::vector<I>& results) { CHECK(have_same_ends(results, expected)); });

  std::feclearexcept(FE_ALL_EXCEPT);
  multiply_arrays(expected.data(), a.data(), b.data(), std::ssize(a));
  CHECK(std::fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT) == 0);
  for (const I zero : {I(0), -I(0), I(-1, 0), I(0, 1), I(-1, 1)}) {
    for (std::size_t i = 0; i < 9; ++i) {
      std::vector<I> y(9, I(-2, -1));
      y[i] = zero;
      const std::uint64_t before = controls();
      CHECK(throws([&] { divide_arrays(a.data(), a.data(), y.data(), 9); }));
      CHECK(controls() == before);
    }
  }
}

TEST_CASE("sums over arrays of each length enclose, and no entry beyond the end is touched") {
  using namespace plumb::detail;
  std::vector<I> a, b;
  std::vector<Wide> wide;
  for (int i = 1; i <= 36; ++i) {
    a.emplace_back(0.1 * i);
    b.emplace_back(-1.0 / i);
    wide.emplace_back(0.1 * i);
  }
  mpq_class sum, dot;
  for (std::size_t n = 0; n < a.size(); ++n) {
    const auto count = static_cast<std::ptrdiff_t>(n);
    in_every_state(
        [&] {
          std::vector<I> out(a.size(), 7);
          add_arrays(out.data(), a.data(), b.data(), count);
          return std::array{sum_array(a.data(), count), dot_arrays(a.data(), b.data(), count), out[n]};
        },
        [&](const auto& r) {
          CHECK((r[0].lower() <= sum && sum <= r[0].upper() && plumb::width(r[0]) < 1e-13));
          CHECK((r[1].lower() <= dot && dot <= r[1].upper() && plumb::width(r[1]) < 1e-14));
          CHECK(has_ends(r[2], 7, 7));
        });
    CHECK(exact::is_tightest(sum_array(wide.data(), count), sum, sum));
    sum += a[n].lower();
    dot += mpq_class(a[n].lower()) * b[n].lower();
  }
}

/// Arguments of each size, among them those midway between entries of the tables, where the remainders are
/// greatest, and those next to the zeros and the extrema of the waves.
std::vector<I> arguments() {
  std::vector<I> a{0,      1,       700,     -700,           350,           710,       -746,     0x1p15,
                   0x1p16, largest, {-1, 1}, {-infinity, 0}, {1, infinity}, 0x1p-1074, 0x1p-1022};
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> uniform(-1, 1);
  const double pi = I::pi().lower();
  for (int i = 0; i < 200; ++i) {
    const double x = uniform(random), y = 10 * uniform(random);
    a.insert(
        a.end(),
        {700 * x, 32000 * x, I(y, y + 3 * (x + 1)), std::ldexp(x, -i % 60), 1 + std::ldexp(x, -i % 50),
         exact::random_interval(random), (i - 99.5) * std::log(2.0) / 64, (i % 96 + 96.5) / 128 + 1e-9 * x,
         (i - 99.5) * pi / 64, I(i * i / 2 - 50) * I::pi() / 2 + I(-1, 1) * (i % 3 == 0 ? 1e-3 : 0)});
  }
  return a;
}

/// The most doubles by which an end lies outside the tightest one, or 1000 if one lies inside.
std::int64_t excess(const std::vector<I>& got, const std::vector<I>& best) {
  using plumb::detail::bits::rank;
  std::int64_t most = 0;
  for (std::size_t i = 0; i < got.size(); ++i) {
    if (!plumb::contains(got[i], best[i])) return 1000;
    most = std::max(
        {most, rank(best[i].lower()) - rank(got[i].lower()), rank(got[i].upper()) - rank(best[i].upper())});
  }
  return most;
}

TEST_CASE("functions of arrays hold the tightest enclosures, and little more") {
  using namespace plumb::detail;
  using namespace tabulated;
  CHECK(plumb::contains(ln2_head + plumb::convert<Wide>(ln2_tail), log(Wide(2))));
  CHECK(plumb::contains(pi_head + (pi_middle + plumb::convert<Wide>(pi_tail)), Wide::pi()));
  struct Function {
    void (*ours)(I*, const I*, std::ptrdiff_t);
    int (*of_mpfi)(mpfi_ptr, mpfi_srcptr);
    std::int64_t most;
  };
  const Function functions[] = {{exp_array<I>, mpfi_exp, 2},   {log_array<I>, mpfi_log, 8},
                                {sin_array<I>, mpfi_sin, 8},   {cos_array<I>, mpfi_cos, 8},
                                {sinh_array<I>, mpfi_sinh, 8}, {cosh_array<I>, mpfi_cosh, 8},
                                {tanh_array<I>, mpfi_tanh, 8}};
  for (const Function& f : functions) {
    std::vector<I> a, best;
    for (const I x : arguments()) {
      if (f.of_mpfi == mpfi_log && !(x > 0)) continue;
      plumb::MpInterval<53> y(-1, 1);
      // MPFI takes long over a wave of a wide interval.
      if ((f.of_mpfi != mpfi_sin && f.of_mpfi != mpfi_cos) || plumb::width(x) < 7)
        f.of_mpfi(y.get(), plumb::convert<plumb::MpInterval<53>>(x).get());
      a.push_back(x);
      best.push_back(plumb::convert<I>(y));
    }
    const auto compute = [&] {
      std::vector<I> results = a;
      f.ours(results.data(), results.data(), std::ssize(a));
      return results;
    };
    const std::vector<I> results = compute();
    CAPTURE(&f - functions);
    CHECK(excess(results, best) <= f.most);
    CHECK(identical(results[0], best[0]));
    in_every_state(compute, [&](const std::vector<I>& again) { CHECK(have_same_ends(again, results)); });
  }
  I zero;
  CHECK(throws([&] { log_array(&zero, &zero, 1); }));
}

TEST_CASE("real powers of arrays enclose, also from 0") {
  using namespace plumb::detail;
  std::vector<I> a{0, {0, 0.3}, {0, infinity}, 1, {0.5, 3}};
  for (int i = 0; i < 150; ++i) a.emplace_back(std::exp((i - 75.3) * (i % 2 == 0 ? 0.003 : 0.2)));
  for (const I y : {I("1/3"), I(2.5), I(0.5, 4), I(-1.5, -1)}) {
    const std::size_t first = y > 0 ? 0 : 3;
    std::vector<I> powers = a;
    real_power_array(&powers[first], &powers[first], y, std::ssize(a) - (y > 0 ? 0 : 3));
    for (std::size_t i = first; i < a.size(); ++i) {
      const I best = pow(a[i], y), size = a[i] > 0 ? abs(y * log(a[i])) : I(5);
      CAPTURE(i);
      CHECK(plumb::contains(powers[i], best));
      CHECK(plumb::contains(best * (1 + I(-0x1p-48, 0x1p-48) * (1 + size)), powers[i]));
    }
  }
  for (I x : {I(-1, 1), I(-2)}) CHECK(throws([&] { real_power_array(&x, &x, I(0.5), 1); }));
  for (I x : {I(0, 1), I(0)}) CHECK(throws([&] { real_power_array(&x, &x, I(0, 1), 1); }));
}

TEST_CASE("functions of wide arrays keep their digits") {
  using namespace plumb::detail;
  const Wide x("-0.3"), e = exp(x), around(-2, 1);
  const auto gives = [](auto function, const Wide& argument, const Wide& value) {
    Wide y;
    function(&y, &argument, 1);
    return plumb::overlaps(y, value) && plumb::width(y) < plumb::width(value) + 1e-75;
  };
  CHECK(gives(exp_array<Wide>, x, e));
  CHECK(gives(log_array<Wide>, e, x));
  CHECK(gives(sin_array<Wide>, x, sin(x)));
  CHECK(gives(cos_array<Wide>, x, cos(x)));
  CHECK(gives(sinh_array<Wide>, x, (e - 1 / e) / 2));
  CHECK(gives(cosh_array<Wide>, x, (e + 1 / e) / 2));
  CHECK(gives(tanh_array<Wide>, x, (e - 1 / e) / (e + 1 / e)));
  Wide y;
  cosh_array(&y, &around, 1);
  CHECK((y.lower() == 1 && y.upper() > 3.76));
  real_power_array(&y, &e, Wide("1/3"), 1);
  CHECK((plumb::overlaps(y, exp(x / 3)) && plumb::width(y) < 1e-75));
}

}  // namespace rounding_test

#include <doctest/doctest.h>
#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <cfenv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <stdexcept>
#include <thread>
#include <vector>

#include <plumb/interval/functions.hpp>
#include <plumb/linalg/product.hpp>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace product_test {

using Eigen::Index;
using plumb::Interval;
using plumb::Matrix;
using plumb::MpInterval;
using plumb::multiply;
using plumb::detail::ProductShape;
using Rational = mpq_class;
using Random = std::mt19937_64;
using Wide = MpInterval<256>;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double epsilon = 0x1p-52;

// ---- Floating-point states ----

struct State {
  int rounding = FE_TONEAREST;
  bool flush = false;
};

constexpr std::array<State, 8> states{{{FE_TONEAREST, false},
                                       {FE_UPWARD, false},
                                       {FE_DOWNWARD, false},
                                       {FE_TOWARDZERO, false},
                                       {FE_TONEAREST, true},
                                       {FE_UPWARD, true},
                                       {FE_DOWNWARD, true},
                                       {FE_TOWARDZERO, true}}};

#if defined(__x86_64__)
constexpr std::uint64_t flush_bits = 0x8040;
std::uint64_t control_word() { return _mm_getcsr() & ~0x3FU; }
void set_control_word(std::uint64_t word) { _mm_setcsr(static_cast<unsigned>(word)); }
#elif defined(__aarch64__)
constexpr std::uint64_t flush_bits = 1U << 24;
std::uint64_t control_word() {
  std::uint64_t word = 0;
  asm volatile("mrs %0, fpcr" : "=r"(word));
  return word;
}
void set_control_word(std::uint64_t word) { asm volatile("msr fpcr, %0" : : "r"(word) : "memory"); }
#else
constexpr std::uint64_t flush_bits = 0;
std::uint64_t control_word() { return static_cast<std::uint64_t>(std::fegetround()); }
void set_control_word(std::uint64_t /*word*/) {}
#endif

/// Sets the state of this thread, and of OpenMP's workers if there are any.
void enter(State state) {
#ifdef _OPENMP
#pragma omp parallel
#endif
  {
    std::fesetround(state.rounding);
    set_control_word(state.flush ? control_word() | flush_bits : control_word() & ~flush_bits);
  }
}

/// The product with all of it computed in `state`, which multiply itself would leave for the default one.
Matrix<Interval> raw_product(const Matrix<Interval>& a, const Matrix<Interval>& b) {
  return plumb::detail::midrad::product(a, b);
}
template <int Bits>
Matrix<MpInterval<Bits>> raw_product(const Matrix<MpInterval<Bits>>& a, const Matrix<MpInterval<Bits>>& b) {
  return plumb::detail::sliced::product(a, b);
}
template <class I>
Matrix<I> product_in(State state, const Matrix<I>& a, const Matrix<I>& b) {
  enter(state);
  Matrix<I> c = raw_product(a, b);
  enter({});
  return c;
}

// ---- The exact product ----

struct Range {
  Rational lower, upper;
};

Range exact(const Interval& x) { return {x.lower(), x.upper()}; }
template <int Bits>
Range exact(const MpInterval<Bits>& x) {
  Range range;
  mpfr_get_q(range.lower.get_mpq_t(), &x.get()->left);
  mpfr_get_q(range.upper.get_mpq_t(), &x.get()->right);
  return range;
}

Rational size(const Range& x) { return std::max<Rational>(-x.lower, x.upper); }
Rational width(const Range& x) { return x.upper - x.lower; }
Rational power_of_two(int exponent) {
  const Rational power = Rational(1) << static_cast<unsigned>(std::abs(exponent));
  return exponent < 0 ? Rational(1 / power) : power;
}

bool holds(const Interval& x, const Range& y) {
  return (x.lower() == -infinity || (x.lower() < infinity && x.lower() <= y.lower)) &&
         (x.upper() == infinity || (x.upper() > -infinity && x.upper() >= y.upper));
}
template <int Bits>
bool holds(const MpInterval<Bits>& x, const Range& y) {
  return !mpfi_nan_p(x.get()) && mpfr_cmp_q(&x.get()->left, y.lower.get_mpq_t()) <= 0 &&
         mpfr_cmp_q(&x.get()->right, y.upper.get_mpq_t()) >= 0;
}

bool is_bounded(const Interval& x) { return plumb::detail::is_finite(x); }
template <int Bits>
bool is_bounded(const MpInterval<Bits>& x) {
  return mpfi_bounded_p(x.get()) != 0;
}

/// The exact range of one entry of a product, and what its error is measured against.
struct Truth {
  Range range;
  Rational sum_of_sizes, largest_in_row, largest_in_column;

  void add_term(const Range& x, const Range& y) {
    const std::array<Rational, 4> corners{x.lower * y.lower, x.lower * y.upper, x.upper * y.lower,
                                          x.upper * y.upper};
    range.lower += *std::min_element(corners.begin(), corners.end());
    range.upper += *std::max_element(corners.begin(), corners.end());
    sum_of_sizes += size(x) * size(y);
    largest_in_row = std::max(largest_in_row, size(x));
    largest_in_column = std::max(largest_in_column, size(y));
  }
};

template <class I>
Truth truth(const Matrix<I>& a, const Matrix<I>& b, Index i, Index j) {
  Truth entry;
  for (Index l = 0; l < a.cols(); ++l) entry.add_term(exact(a(i, l)), exact(b(l, j)));
  return entry;
}

/// The width that the contract of multiply allows.
Rational allowed_width(const Truth& entry, Index k, int bits, bool hardware) {
  const Rational spread = width(entry.range) * Rational(151, 100);
  const Index ulps = k + 3 + std::min<Index>(k / 16, 8);
  if (hardware) return spread + ulps * power_of_two(-51) * entry.sum_of_sizes + k * power_of_two(-1020);
  const Rational plain = (k + 3) * power_of_two(2 - bits) * entry.sum_of_sizes;
  const Rational by_lines = power_of_two(-bits - 9) * entry.largest_in_row * entry.largest_in_column;
  return spread + plain + std::min<Rational>(by_lines, power_of_two(-bits / 2 - 9) * entry.sum_of_sizes);
}

/// Checks every `step`-th entry of a·b, from multiply and in every state: it encloses, and is not too wide.
template <class I>
void check_product(const Matrix<I>& a, const Matrix<I>& b, Index step = 1) {
  INFO(a.rows(), " x ", a.cols(), " x ", b.cols(), " at ", I::digits, " bits");
  std::vector<Matrix<I>> results{multiply(a, b)};
  REQUIRE(results[0].rows() == a.rows());
  REQUIRE(results[0].cols() == b.cols());
  for (const State state : states) results.push_back(product_in(state, a, b));
  int wrong = 0, too_wide = 0;
  for (Index at = results[0].size() - 1; at >= 0; at -= step) {
    const Truth entry = truth(a, b, at % a.rows(), at / a.rows());
    for (const Matrix<I>& c : results) wrong += !holds(c(at), entry.range);
    if (entry.sum_of_sizes > 0x1p1020 && std::same_as<I, Interval>) continue;
    too_wide +=
        !is_bounded(results[0](at)) ||
        width(exact(results[0](at))) > allowed_width(entry, a.cols(), I::digits, std::same_as<I, Interval>);
  }
  CHECK(wrong == 0);
  CHECK(too_wide == 0);
}

// ---- Matrices ----

template <class I, class Entry>
Matrix<I> matrix(Index rows, Index cols, Entry entry) {
  Matrix<I> a(rows, cols);
  for (Index j = 0; j < cols; ++j)
    for (Index i = 0; i < rows; ++i) a(i, j) = entry(i, j);
  return a;
}

template <class I>
Matrix<I> filled(Index rows, Index cols, const I& value) {
  return matrix<I>(rows, cols, [&](Index, Index) { return value; });
}

int between(Random& random, int least, int most) {
  return least + static_cast<int>(random() % static_cast<unsigned>(most - least + 1));
}

enum class Kind { point, thin, wide, positive, sparse, mixed };

/// A random entry of size up to 1 that uses every bit of I.
template <class I>
I random_entry(Random& random, Kind kind) {
  if (kind == Kind::mixed) kind = static_cast<Kind>(between(random, 0, 4));
  const int numerator = between(random, -1000002, 1000002), other = between(random, -1000002, 1000002);
  const I x = I(numerator) / I(1000003), y = I(other) / I(1000003);
  if (kind == Kind::point) return inf(x);
  if (kind == Kind::wide) return hull(x, y);
  // For positive intervals the upper end of a midpoint-radius product has no slack.
  if (kind == Kind::positive) return hull(abs(x), abs(y));
  if (kind == Kind::sparse && other % 4 != 0) return I();
  return x;
}

/// Random entries, each times 2^e for a random e from `least` to `most`.
template <class I>
Matrix<I> random_matrix(Random& random, Index rows, Index cols, Kind kind, int least = 0, int most = 0) {
  return matrix<I>(rows, cols, [&](Index, Index) {
    const I x = random_entry<I>(random, kind);
    const int exponent = between(random, least, most);
    if constexpr (std::same_as<I, Interval>) {
      return x * std::ldexp(1.0, exponent);
    } else {
      return x * pow(I(2), exponent);
    }
  });
}

/// Checks each pair of kinds, at random sizes.
template <class I>
void check_random_products(Random& random, int largest_size, int least_exponent, int most_exponent) {
  for (int kinds = 0; kinds < 36; ++kinds) {
    const int m = between(random, 1, largest_size), k = between(random, 1, 2 * largest_size),
              n = between(random, 1, largest_size);
    const auto a =
        random_matrix<I>(random, m, k, static_cast<Kind>(kinds / 6), least_exponent, most_exponent);
    const auto b =
        random_matrix<I>(random, k, n, static_cast<Kind>(kinds % 6), least_exponent, most_exponent);
    check_product(a, b);
  }
}

template <class I>
bool identical(const Matrix<I>& a, const Matrix<I>& b) {
  return a.rows() == b.rows() && a.cols() == b.cols() &&
         std::equal(a.data(), a.data() + a.size(), b.data(),
                    [](const I& x, const I& y) { return plumb::detail::identical(x, y); });
}

// ---- Both scalars ----

TEST_CASE_TEMPLATE("multiply: random products enclose the exact range and keep their digits", I, Interval,
                   Wide) {
  Random random(1);
  check_random_products<I>(random, 13, 0, 0);
  check_random_products<I>(random, 10, -150, 150);
}

TEST_CASE_TEMPLATE("multiply: products of several tiles", I, Interval, Wide) {
  Random random(2);
  for (const auto& [m, k, n] : {ProductShape{515, 5, 3}, {3, 5, 515}, {3, 600, 5}, {1030, 4, 1}}) {
    const Matrix<I> a = random_matrix<I>(random, m, k, Kind::mixed);
    check_product(a, random_matrix<I>(random, k, n, Kind::thin));
  }
}

TEST_CASE_TEMPLATE("multiply: a factor of doubles is exact", I, Interval, Wide) {
  Random random(3);
  const auto a = random_matrix<I>(random, 9, 9, Kind::thin);
  const auto doubles = matrix<double>(9, 9, [&](Index, Index) { return between(random, -99, 99) / 7.0; });
  const auto points = matrix<I>(9, 9, [&](Index i, Index j) { return I(doubles(i, j)); });
  check_product(a, points);
  check_product(points, a);
  CHECK(identical(multiply(a, doubles), multiply(a, points)));
  CHECK(identical(multiply(doubles, a), multiply(points, a)));

  for (const double bad : {std::nan(""), infinity, -infinity}) {
    Eigen::MatrixXd spoilt = doubles;
    spoilt(4, 5) = bad;
    CHECK_THROWS((void)multiply(a, spoilt));
    CHECK_THROWS((void)multiply(spoilt, a));
  }
}

TEST_CASE_TEMPLATE("multiply: sizes", I, Interval, Wide) {
  CHECK_THROWS_WITH_AS((void)multiply(Matrix<I>(2, 3), Matrix<I>(4, 5)),
                       "plumb::multiply: cannot multiply a 2x3 matrix by a 4x5 matrix",
                       std::invalid_argument);
  CHECK_THROWS_AS((void)multiply(Matrix<I>(2, 0), Eigen::MatrixXd(1, 2)), std::invalid_argument);
  CHECK_THROWS_AS((void)multiply(Matrix<I>(0, 1LL << 41), Matrix<I>(1LL << 41, 0)), std::length_error);
  CHECK(identical(multiply(Matrix<I>(2, 0), Matrix<I>(0, 3)), filled(2, 3, I())));
  CHECK(identical(multiply(Matrix<I>(0, 2), Matrix<I>(2, 3)), Matrix<I>(0, 3)));
  CHECK(identical(multiply(Matrix<I>(3, 2), Matrix<I>(2, 0)), Matrix<I>(3, 0)));
}

TEST_CASE_TEMPLATE("multiply: vectors and expressions", I, Interval, Wide) {
  const auto a = matrix<I>(3, 2, [](Index i, Index j) { return i + 3 * j; });
  const plumb::Vector<I> v = filled(3, 1, I(2));
  const Matrix<I> c = multiply<I>(a.transpose(), v);
  REQUIRE(c.size() == 2);
  CHECK(plumb::contains(c(0), I(6)));
  CHECK(plumb::contains(c(1), I(24)));
}

TEST_CASE_TEMPLATE("multiply: an entry whose terms are all 0 is 0", I, Interval, Wide) {
  const I third = I(1) / 3;
  const auto upper = matrix<I>(9, 9, [&](Index i, Index j) { return i <= j ? third : I(); });
  const Matrix<I> square = multiply(upper, upper);
  for (Index j = 0; j < 9; ++j)
    for (Index i = 0; i < 9; ++i) CHECK(plumb::detail::identical(square(i, j), I()) == (i > j));
}

TEST_CASE_TEMPLATE("multiply: an infinite end spoils only the entries that it enters", I, Interval, Wide) {
  Matrix<I> a = filled(8, 8, I(1)), b = filled(8, 8, I(2));
  a(0, 3) = I(1, infinity);
  a(1, 3) = I(-infinity, infinity);
  b(3, 0) = I();
  b(5, 7) = I(-infinity, -2);
  for (const State state : states) {
    const Matrix<I> c = product_in(state, a, b);
    CHECK(plumb::detail::identical(c(0, 0), I(14)));
    CHECK(plumb::detail::identical(c(1, 0), I(14)));
    CHECK(plumb::detail::identical(c(0, 1), I(16, infinity)));
    CHECK(plumb::detail::identical(c(1, 1), I(-infinity, infinity)));
    CHECK(plumb::detail::identical(c(0, 7), I(-infinity, infinity)));
    CHECK(plumb::detail::identical(c(2, 7), I(-infinity, 12)));
    CHECK(plumb::contains(c(2, 2), I(16)));
    CHECK(plumb::width(c(2, 2)) < 1e-13);
  }
}

TEST_CASE_TEMPLATE("multiply: any thread in any state gets the same result and keeps its state", I, Interval,
                   Wide) {
  Random random(4);
  const auto a = random_matrix<I>(random, 11, 13, Kind::mixed),
             b = random_matrix<I>(random, 13, 9, Kind::thin);
  const Matrix<I> expected = multiply(a, b);
  for (const State state : states) {
    Matrix<I> c;
    bool state_kept = false;
    std::thread([&] {
      enter(state);
      const std::uint64_t before = control_word();
      c = multiply(a, b);
      state_kept = control_word() == before && std::fegetround() == state.rounding;
    }).join();
    CHECK(identical(c, expected));
    CHECK(state_kept);
  }
}

// ---- Interval ----

TEST_CASE("multiply: the rounding term is nearly attained") {
  // Rounded away from 0, each addition in ±(1 + 2⁻⁶⁰ + ... + 2⁻⁶⁰) is wrong by almost ε.
  constexpr Index k = 40;
  for (const double sign : {1.0, -1.0}) {
    const auto terms = [&](Index l) { return Interval(l == 0 ? sign : sign * 0x1p-60); };
    const auto b = matrix<Interval>(k, 24, [&](Index l, Index) { return terms(l); });
    const Matrix<Interval> a = filled(48, k, Interval(1));
    check_product(a, b, 7);

    // One radius that is not 0 changes the formula for the whole tile.
    Matrix<Interval> thick_a = a, thick_b = b;
    thick_a(47, 0) = thick_b(0, 23) = Interval(1, 2);
    check_product(thick_a, b, 7);
    check_product(a, thick_b, 7);
    check_product(thick_a, thick_b, 7);

#ifndef EIGEN_USE_BLAS  // A BLAS may sum in another order, and then errs less.
    const Interval c = product_in({sign > 0 ? FE_UPWARD : FE_DOWNWARD}, a, b)(0, 0);
    CHECK((sign > 0 ? c.lower() : -c.upper()) >= 1 - 3 * epsilon);
#endif
  }
}

TEST_CASE("multiply: radii of a few ulps are added to the rounding term") {
  // The sums use up the rounding term as above, so a radius that was overlooked would show.
  constexpr Index k = 128;
  for (const int ulps : {4, 8, 16}) {
    const Interval thin(1 - ulps * epsilon, 1 + ulps * epsilon);
    const auto terms = [&](const Interval& first) {
      return matrix<Interval>(k, 24, [&](Index l, Index) { return l == 0 ? first : Interval(0x1p-60); });
    };
    Matrix<Interval> thick_a = filled(48, k, Interval(1)), thick_b = terms(1);
    thick_a(47, 0) = thick_b(0, 23) = Interval(1, 2);
    check_product(thick_a, terms(thin), 101);
    check_product(filled(48, k, thin), thick_b, 101);
    check_product(filled(48, k, thin), terms(thin), 101);
  }
}

TEST_CASE("multiply: the rounding of the radius is made good") {
  // Rounded down, the sum of the radii loses every term but the first.
  const Matrix<Interval> a = filled(48, 200, Interval(-1, 1));
  const auto b = matrix<Interval>(200, 8, [](Index l, Index) { return l == 0 ? 1 : 0.99 * epsilon; });
  check_product(a, b, 17);
}

TEST_CASE("multiply: 256 x 256 entries of 1 + 2^-60, large enough for worker threads") {
  const auto a = matrix<Interval>(256, 256, [](Index, Index l) { return l < 2 ? 1 : 0; });
  const auto b = matrix<Interval>(256, 256, [](Index l, Index) { return l == 0 ? 1 : 0x1p-60; });
  for (const State state : states) {
    enter(state);
    const Matrix<Interval> c = multiply(a, b);
    enter({});
    CHECK(std::all_of(c.data(), c.data() + c.size(),
                      [](const Interval& x) { return x.lower() <= 1 && x.upper() > 1; }));
  }
}

TEST_CASE("multiply: worst-case sums, large enough for worker threads") {
  Random random(5);
  const auto b = matrix<Interval>(100, 128, [](Index l, Index) { return l == 0 ? 1 : 0x1p-60; });
  check_product(filled(128, 100, Interval(1)), b, 131);
  const auto a = random_matrix<Interval>(random, 515, 260, Kind::thin);
  check_product(a, random_matrix<Interval>(random, 260, 20, Kind::mixed), 211);
}

TEST_CASE("multiply: underflow and overflow") {
  Random random(6);
  check_random_products<Interval>(random, 6, -1074, -1000);
  check_random_products<Interval>(random, 6, -560, -500);
  check_random_products<Interval>(random, 6, -455, -445);
  check_random_products<Interval>(random, 6, 475, 485);
  check_random_products<Interval>(random, 6, 500, 520);
  check_random_products<Interval>(random, 6, -1074, 1023);

  constexpr double largest = std::numeric_limits<double>::max();
  const std::vector<Interval> edges{0,
                                    1,
                                    0x1p-1074,
                                    {-0x1p-1074, 0},
                                    {0x1p-1060, 1},
                                    0x1p-530,
                                    0x1p-450,
                                    0x1p480,
                                    {-largest, largest},
                                    largest,
                                    -largest,
                                    0x1p511,
                                    {std::nextafter(0x1p-450, 0.0), 0x1p-450}};
  for (const Interval& x : edges)
    for (const Interval& y : edges) check_product(filled(2, 9, x), filled(9, 2, y), 4);
}

TEST_CASE("multiply: terms that cancel to a subnormal number, or after an overflow") {
  const auto alternating = [](double x, double y) {
    return matrix<Interval>(8, 8, [=](Index, Index l) { return l < 4 ? x : y; });
  };
  check_product(alternating(0x1.0000000000001p-500, -0x1p-500), filled(8, 8, Interval(0x1p-500)));
  check_product(alternating(0x1p512, -0x1p512), filled(8, 8, Interval(0x1p511)));
}

// ---- MpInterval ----

// 81 bits leave the least room in the fixed integers.
TEST_CASE_TEMPLATE("multiply: other precisions", I, MpInterval<81>, MpInterval<1001>) {
  Random random(7);
  check_random_products<I>(random, 9, -20, 20);
}

TEST_CASE("multiply: exponents beyond the range of a double") {
  Random random(8);
  check_random_products<Wide>(random, 7, -1500, 1500);
  const auto a = random_matrix<Wide>(random, 6, 6, Kind::thin, 5000, 5010);
  const auto b = random_matrix<Wide>(random, 6, 6, Kind::thin, -9010, -9000);
  check_product(a, a);
  check_product(a, b);
  check_product(b, b);
}

TEST_CASE("multiply: exponents beyond the range of MPFR") {
  const Wide large = pow(Wide(2), static_cast<int>(mpfr_get_emax() / 4 * 3)), small = 1 / large;
  const Wide above = multiply(filled(6, 6, large), filled(6, 6, large))(0, 0);
  CHECK(above > large);
  CHECK(!is_bounded(above));
  const Wide below = multiply(filled(6, 6, small), filled(6, 6, -small))(0, 0);
  CHECK(plumb::contains(below, small * -small));
  CHECK(abs(below) < small);
}

TEST_CASE("multiply: a badly scaled inner dimension keeps its digits") {
  Random random(9);
  const auto graded = [&](Index l) {
    return random_entry<Wide>(random, Kind::thin) * pow(Wide(2), 100 * static_cast<int>(l));
  };
  const auto a = matrix<Wide>(8, 8, [&](Index, Index l) { return graded(l); });
  const auto b = matrix<Wide>(8, 8, [&](Index l, Index) { return graded(-l); });
  check_product(a, b);
  CHECK(plumb::width(multiply(a, b)(3, 4)) < 1e-74);
}

TEST_CASE("multiply: slices are short enough to be exact and long enough to be accurate") {
  for (const int bits : {53, 81, 256, 273, 1001, 1 << 14}) {
    for (const Index k : {1, 3, 32, 33, 256, 5000, 1 << 20}) {
      const auto format = plumb::detail::sliced::Format::choose(bits, k);
      const Rational terms = k * format.count;
      CHECK(cmp(terms * power_of_two(2 * format.width - 2), power_of_two(53)) <= 0);
      CHECK(cmp(terms * power_of_two(-format.width * format.count), power_of_two(-bits - 16)) <= 0);
      CHECK(format.count <= 1 << format.width);
      CHECK(format.width * (format.count - 1) < bits + 47);
    }
  }
}

/// Σ x(l)·y(l) from four slices of 24 bits, with so many bits in the result that no rounding hides an error.
Wide unrounded_product(const Matrix<Wide>& x, const Matrix<Wide>& y) {
  namespace sliced = plumb::detail::sliced;
  const sliced::Format format{.width = 24, .count = 4};
  const Index k = x.size();
  const sliced::Factor<256> a(format, sliced::Side::left, 1, k, [&](Index, Index l) { return x(l).get(); });
  const sliced::Factor<256> b(format, sliced::Side::right, k, 1, [&](Index l, Index) { return y(l).get(); });
  Wide c;
  sliced::Tile<256>(format, {1, k, 1}, a, b).enclose(0, a.line(0).exponent + b.line(0).exponent, c.get());
  return c;
}

Wide unrounded_product(Index k, const Wide& x, const Wide& y) {
  return unrounded_product(filled(k, 1, x), filled(k, 1, y));
}

TEST_CASE("multiply: a radius below the last level is rounded up") {
  Matrix<Wide> x = filled(3, 1, Wide(-0x1p-120, 0x1p-120)), y = x;
  x(0) = y(1) = 0.5;
  x(1) = y(0) = 0;
  CHECK(plumb::contains(unrounded_product(x, y), Wide(-0x1p-240, 0x1p-240)));
}

TEST_CASE("multiply: the bound on the dropped slices is nearly attained") {
  // Every digit but the first is as large as it can be, so three quarters of the bound are used.
  const Wide x = Wide(1) - 0x1p-23 - 0x1p-47 - 0x1p-71;
  for (const Wide& y : {x, -x}) {
    const Wide c = unrounded_product(32, x, y), product = 32 * x * y;
    CHECK(plumb::contains(c, product));
    CHECK(abs(plumb::mid(c) - product) > 0.37 * plumb::width(c));
  }
}

TEST_CASE("multiply: bits below the last slice are rounded outward") {
  for (const Wide& x : {Wide(0.75) + 0x1p-120, Wide(0.75) - 0x1p-120, Wide(-0.75) + 0x1p-120}) {
    CHECK(plumb::contains(unrounded_product(32, x, Wide(0.5)), 16 * x));
    CHECK(plumb::contains(unrounded_product(32, Wide(0.5), x), 16 * x));
  }
}

}  // namespace product_test

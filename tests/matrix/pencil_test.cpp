#include <doctest/doctest.h>
#include <gmpxx.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include <plumb/linalg/pencil.hpp>

namespace pencil_test {

using Eigen::Index;
using plumb::Interval;
using plumb::Matrix;
using plumb::multiply;
using plumb::pencil_eigenvalues;
using plumb::detail::is_positive_definite;
using Rational = mpq_class;
using Rationals = std::vector<std::vector<Rational>>;
using Random = std::mt19937_64;
using Wide = plumb::MpInterval<256>;

/// The width that a well-conditioned problem with entries near 1 may have.
template <class I>
const double tight = std::ldexp(1.0, 14 - I::digits);

template <class I, class Entry>
Matrix<I> matrix(Index n, Entry entry) {
  Matrix<I> a(n, n);
  for (Index j = 0; j < n; ++j)
    for (Index i = 0; i < n; ++i) a(i, j) = entry(i, j);
  return a;
}

template <class I>
Matrix<I> two_valued(Index n, const I& diagonal, const I& elsewhere) {
  return matrix<I>(n, [&](Index i, Index j) { return i == j ? diagonal : elsewhere; });
}

template <class I>
Matrix<I> identity(Index n) {
  return two_valued(n, I(1), I(0));
}

/// Pᵀ diag(values) P.
template <class I>
Matrix<I> turned(const std::vector<I>& values, const Matrix<I>& p) {
  const auto scaled = matrix<I>(p.rows(), [&](Index i, Index j) { return values[std::size_t(i)] * p(i, j); });
  return multiply(Matrix<I>(p.transpose()), scaled);
}

template <class I>
void check_eigenvalues(const Matrix<I>& a, const Matrix<I>& b, const std::vector<I>& truth, double width) {
  const auto found = pencil_eigenvalues(a, b);
  REQUIRE(found.proved());
  REQUIRE(found->size() == truth.size());
  for (std::size_t k = 0; k < truth.size(); ++k) {
    CHECK(plumb::overlaps((*found)[k], truth[k]));
    CHECK(plumb::width((*found)[k]) < width);
  }
}

int between(Random& random, int least, int most) {
  return least + static_cast<int>(random() % static_cast<unsigned>(most - least + 1));
}

template <class I>
Rational end_of(const I& x, bool upper) {
  const Wide wide = plumb::convert<Wide>(x);
  Rational end;
  mpfr_get_q(end.get_mpq_t(), upper ? &wide.get()->right : &wide.get()->left);
  return end;
}

/// A symmetric matrix in `a`, each entry at a random end.
template <class I>
Rationals corner(Random& random, const Matrix<I>& a) {
  const auto n = static_cast<std::size_t>(a.rows());
  Rationals result(n, std::vector<Rational>(n));
  for (std::size_t j = 0; j < n; ++j)
    for (std::size_t i = 0; i <= j; ++i)
      result[i][j] = result[j][i] = end_of(a(Index(i), Index(j)), random() % 2 == 0);
  return result;
}

/// The number of eigenvalues below t, which is that of the negative pivots of A − tB.
std::size_t count_below(Rationals a, const Rationals& b, const Rational& t) {
  const std::size_t n = a.size();
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j) a[i][j] -= t * b[i][j];
  std::size_t count = 0;
  for (std::size_t p = 0; p < n; ++p) {
    if (sgn(a[p][p]) == 0) throw std::runtime_error("a pivot is 0");
    if (sgn(a[p][p]) < 0) ++count;
    for (std::size_t i = p + 1; i < n; ++i)
      for (std::size_t j = p + 1; j < n; ++j) a[i][j] -= a[i][p] * a[p][j] / a[p][p];
  }
  return count;
}

/// Entries within ±1, widened by `radius`, plus `shift` on the diagonal.
template <class I>
Matrix<I> random_symmetric(Random& random, Index n, double shift, double radius) {
  Matrix<I> a(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i <= j; ++i) {
      a(i, j) = a(j, i) =
          I(between(random, -1008, 1008)) / I(1009) + I(-radius, radius) + I(i == j ? shift : 0);
    }
  }
  return a;
}

TEST_CASE_TEMPLATE("pencil: linear finite elements on a line", I, Interval, Wide) {
  constexpr int n = 12;
  const auto band = [](int diagonal, int beside) {
    return matrix<I>(n, [=](Index i, Index j) {
      return i == j ? diagonal : std::abs(i - j) == 1 ? beside : 0;
    });
  };
  std::vector<I> truth;
  for (int k = 1; k <= n; ++k) {
    const I c = cos(I::pi() * k / (n + 1));
    truth.push_back((1 - c) / (2 + c));
  }
  check_eigenvalues(band(2, -1), band(4, 1), truth, tight<I>);
}

TEST_CASE_TEMPLATE("pencil: diag(1, 1, 2), turned by a rotation, has three enclosures", I, Interval, Wide) {
  const auto rotation = matrix<I>(3, [](Index i, Index j) { return I((i + 1) % 3 == j ? -1 : 2) / 3; });
  const std::vector<I> values{1, 1, 2};
  check_eigenvalues(turned(values, rotation), identity<I>(3), values, tight<I>);
}

TEST_CASE_TEMPLATE("pencil: multiple and clustered eigenvalues keep their indices and digits", I, Interval,
                   Wide) {
  Random random(1);
  for (const double gap : {0.0, 1e-5, 1e-14, 1e-17, 1e-30, 1e-60}) {
    INFO("gap ", gap);
    std::vector<I> values{-3, -3, 0};
    for (int k = 0; k < 5; ++k) values.push_back(I(1) + I(gap) * k);
    const auto p = matrix<I>(8, [&](Index i, Index j) { return between(random, -2, 2) + (i == j ? 9 : 0); });
    check_eigenvalues(turned(values, p), turned(std::vector<I>(8, I(1)), p), values, tight<I>);
  }
}

TEST_CASE_TEMPLATE("pencil: the scale of the basis does not matter", I, Interval, Wide) {
  const auto p = matrix<I>(4, [](Index i, Index j) { return std::ldexp(i == j ? 3 : 1, 80 * int(j) - 100); });
  const std::vector<I> values{1, 2, 3, 4};
  check_eigenvalues(turned(values, p), turned(std::vector<I>(4, I(1)), p), values, tight<I>);
}

TEST_CASE_TEMPLATE("pencil: with wide entries the bounds are attained", I, Interval, Wide) {
  // With every off-diagonal entry at one end, (1, 1, 1, 1) is an eigenvector.
  const I spread(-0.125, 0.125);
  for (const int sign : {1, -1}) {
    const auto found = pencil_eigenvalues(two_valued(4, I(sign), spread), two_valued(4, I(1), spread));
    REQUIRE(found.proved());
    const I truth = sign * hull(I(5) / 11, I(11) / 5), all = hull(found->front(), found->back());
    CHECK(plumb::contains(all + I(-tight<I>, tight<I>), truth));
    CHECK(plumb::contains(truth + I(-1e-9, 1e-9), all));
  }
}

TEST_CASE_TEMPLATE("pencil: nested enclosures are sorted end by end", I, Interval, Wide) {
  Matrix<I> a = two_valued(2, I(4), I(0));
  a(0, 0) = I(0, 10);
  const auto found = pencil_eigenvalues(a, identity<I>(2));
  REQUIRE(found.proved());
  CHECK(plumb::contains((*found)[0], I(0, 4)));
  CHECK(plumb::contains((*found)[1], I(4, 10)));
  CHECK((*found)[0] < I(4.001));
  CHECK((*found)[1] > I(3.999));
}

TEST_CASE_TEMPLATE("pencil: random pencils against exact counts of eigenvalues", I, Interval, Wide) {
  Random random(2);
  for (int trial = 0; trial < 48; ++trial) {
    const int n = 1 + trial % 6;
    const double radius = trial < 24 ? 0 : trial < 36 ? 1e-9 : 1e-2;
    const auto a = random_symmetric<I>(random, n, 0, radius),
               b = random_symmetric<I>(random, n, n + 1, radius);
    const auto found = pencil_eigenvalues(a, b);
    REQUIRE(found.proved());
    const Rationals exact_a = corner(random, a), exact_b = corner(random, b);
    const Rational nudge = Rational(1) >> 400U;  // An end may be an eigenvalue.
    for (std::size_t k = 0; k < found->size(); ++k) {
      CHECK(count_below(exact_a, exact_b, end_of((*found)[k], false) - nudge) <= k);
      CHECK(count_below(exact_a, exact_b, end_of((*found)[k], true) + nudge) > k);
      CHECK(plumb::width((*found)[k]) < tight<I> + 100 * radius);
    }
  }
}

TEST_CASE_TEMPLATE("pencil: a second matrix that may not be positive definite is not proved", I, Interval,
                   Wide) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::vector<Matrix<I>> seconds{two_valued(3, I(1), I(2)),
                                       two_valued(3, I(1), I(1)),
                                       two_valued(3, I(-1), I(0)),
                                       two_valued(3, I(0), I(0)),
                                       two_valued(3, I(1), I(-0.5, 0.5)),
                                       two_valued(3, I(0, 2), I(0)),
                                       two_valued(3, I(1), I(-0.5) - 1e-30),
                                       two_valued(3, I(1, infinity), I(0))};
  for (const Matrix<I>& b : seconds) {
    const auto found = pencil_eigenvalues(identity<I>(3), b);
    REQUIRE(!found.proved());
    CHECK(found.failure().message().find("second matrix") != std::string::npos);
  }
  CHECK(pencil_eigenvalues(identity<I>(3), two_valued(3, I(1), I(-0.49, 0.49))).proved());
  const auto unbounded = pencil_eigenvalues(two_valued(3, I(1, infinity), I(0)), identity<I>(3));
  REQUIRE(!unbounded.proved());
  CHECK(unbounded.failure().message().find("first matrix") != std::string::npos);
}

TEST_CASE_TEMPLATE("pencil: wrong use", I, Interval, Wide) {
  CHECK_THROWS_AS((void)pencil_eigenvalues(identity<I>(2), identity<I>(3)), std::invalid_argument);
  CHECK_THROWS_AS((void)pencil_eigenvalues(Matrix<I>(2, 3), Matrix<I>(2, 3)), std::invalid_argument);
  Matrix<I> skew = identity<I>(2);
  skew(0, 1) = 0.5;
  CHECK_THROWS_AS((void)pencil_eigenvalues(skew, identity<I>(2)), std::invalid_argument);
  CHECK_THROWS_AS((void)pencil_eigenvalues(identity<I>(2), skew), std::invalid_argument);
  CHECK(pencil_eigenvalues(identity<I>(0), identity<I>(0))->empty());
}

TEST_CASE_TEMPLATE("positive definite: on either side of the boundary, whatever the shift", I, Interval,
                   Wide) {
  // The least eigenvalue is 1 + 4t for off-diagonal entries t < 0, and 1 − t for t > 0.
  CHECK(is_positive_definite(two_valued(5, I(1), I(-0.25 + 1e-9)), 2e-9));
  CHECK(is_positive_definite(two_valued(5, I(1), I(0.999)), 5e-4));
  CHECK(is_positive_definite(two_valued(5, I(1), I(-0.24, 0.24)), 0.99));
  for (const double shift : {-1.0, -1e-6, 0.0, 1e-12, 0.5, 0.99, 1 - 1e-12, 2.0}) {
    for (const I& t : {I(-0.25), I(-0.25 - 1e-9), I(1), I(-0.25, 0.25), I(-0.26, 0.26)}) {
      CHECK(!is_positive_definite(two_valued(5, I(1), t), shift));
    }
  }
}

TEST_CASE("positive definite: a wide entry counts for its row and its column, in each strip") {
  constexpr Eigen::Index n = 2 * plumb::detail::definite_strip + 7;
  const Matrix<Interval> a = two_valued(n, Interval(1), Interval(0.5));
  CHECK(is_positive_definite(a, 0.49));
  for (const auto& [i, j] : {std::pair<Eigen::Index, Eigen::Index>{3, n - 1}, {n - 1, 3}, {n - 2, n - 3}}) {
    Matrix<Interval> b = a;
    b(i, j) = b(j, i) = Interval(0.4, 0.6);
    CHECK(is_positive_definite(b, 0.2));
    b = identity<Interval>(n);
    b(j, j) = 100;  // [[1, 10], [10, 100]] is singular.
    b(i, j) = b(j, i) = Interval(-10, 10);
    CHECK(!is_positive_definite(b, 0.99));
  }
  // The disc of row i has the centre `shift` and the radius 0.8.
  for (const Eigen::Index i : {Eigen::Index{0}, n / 2, n - 1}) {
    Matrix<Interval> b = identity<Interval>(n);
    for (const Eigen::Index j : {Eigen::Index{1}, n - 2}) b(i, j) = b(j, i) = Interval(-0.4, 0.4);
    CHECK(!is_positive_definite(b, 0.6));
    CHECK(is_positive_definite(b, 0.9));
  }
}

TEST_CASE_TEMPLATE("positive definite: random matrices against exact pivots", I, Interval, Wide) {
  Random random(3);
  int accepted = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Matrix<I> a = random_symmetric<I>(random, 5, 1 + trial / 50.0, 1e-6);
    const Rationals exact = corner(random, a), unit = corner(random, identity<I>(5));
    const bool proved = is_positive_definite(a, 1e-3);
    if (proved) CHECK(count_below(exact, unit, 0) == 0);
    if (!proved) CHECK(count_below(exact, unit, 2e-3) > 0);
    accepted += proved ? 1 : 0;
  }
  CHECK(accepted > 20);
  CHECK(accepted < 80);
}

}  // namespace pencil_test

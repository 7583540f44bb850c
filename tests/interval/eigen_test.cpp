// Intervals as scalars of Eigen.

#include <doctest/doctest.h>

#include <sstream>
#include <stdexcept>

#include <plumb/interval/eigen.hpp>

#include "boost_interval.hpp"
#include "exact.hpp"

namespace eigen_test {

using adapter::BoostInterval;
using exact::has_ends;
using plumb::contains;
using plumb::Interval;
using plumb::Matrix;
using plumb::Vector;
using Wide = plumb::MpInterval<256>;

TEST_CASE_TEMPLATE("sums and products enclose, also with doubles", I, Interval, Wide, BoostInterval) {
  constexpr int n = 24;  // Beyond the size at which Eigen turns to its blocked kernels.
  const Matrix<I> a = Matrix<I>::Constant(n, n, I("1/3"));
  const Eigen::MatrixXd d = Eigen::MatrixXd::Constant(n, n, 0.1);
  const Wide entry = Wide(0.1) * 8;
  const auto holds = [](const I& x, const Wide& value) {
    return contains(plumb::convert<Wide>(x), value) && plumb::width(x) < 1e-10;
  };
  Matrix<I> c = a * d;
  CHECK(holds(c(3, 5), entry));
  c = d * a;
  CHECK(holds(c(5, 3), entry));
  c = a;
  c = c * c * 3.0 + d - a.transpose() * I(3);
  CHECK(holds(c(n - 1, 0), 7 + Wide(0.1)));
  const Vector<I> v = d * a.col(0);
  CHECK(holds(v(1), entry));
  const I inner = a.row(0) * v;
  CHECK(holds(inner, 8 * entry));
  CHECK(holds(v.dot(d.col(0)), n * entry * 0.1));
  CHECK(holds(a.sum(), 192));
  CHECK(holds(a.norm(), 8));
}

TEST_CASE_TEMPLATE("norms of vectors that straddle zero", I, Interval, Wide, BoostInterval) {
  Vector<I> v(2);
  v << I(-3, 1), I(-4, 4);
  CHECK(has_ends(v.squaredNorm(), 0, 25));
  CHECK(has_ends(v.norm(), 0, 5));
  CHECK(has_ends(v.template lpNorm<1>(), 0, 7));
  v << I(1, 3), I(2, 4);
  CHECK(has_ends(v.template lpNorm<Eigen::Infinity>(), 2, 4));
  CHECK(has_ends(v.reverse().minCoeff(), 1, 3));
}

TEST_CASE_TEMPLATE("a double times a product keeps its brackets", I, Interval, Wide) {
  Eigen::MatrixXd d(1, 2);
  d << 0.1, 1;
  Matrix<I> a(2, 1);
  a << I(10), I(-1);
  const auto holds = [](const I& x, double value) {
    return contains(x, I(value)) && plumb::width(x) < 1e-14;
  };
  Matrix<I> c = 3.0 * (d * a);
  CHECK(holds(c(0), 0x3p-54));
  c += 3.0 * (d * a);
  CHECK(holds(c(0), 0x6p-54));
  c = -(3.0 * (d * a));
  CHECK(holds(c(0), -0x3p-54));
  CHECK(holds((3.0 * (d * a)).sum(), 0x3p-54));
}

TEST_CASE_TEMPLATE("functions that branch in Eigen enclose or throw", I, Interval, BoostInterval) {
  Vector<I> v(6);
  v << I(-3, 3), I(0, 1), I(-1, 0), I(0), I(2, 3), I(-3, -2);
  const Vector<I> signs = v.cwiseSign();
  const double ends[][2] = {{-1, 1}, {0, 1}, {-1, 0}, {0, 0}, {1, 1}, {-1, -1}};
  for (int i = 0; i < 6; ++i) CHECK(has_ends(signs(i), ends[i][0], ends[i][1]));
  const Vector<I> distances = v.array().absolute_difference(v.reverse().array());
  CHECK(has_ends(distances(1), 1, 3));
  CHECK(has_ends(v.array().absolute_difference(I(2.5)).eval()(0), 0, 5.5));

  CHECK_THROWS_AS((void)v.head(3).normalized(), std::domain_error);
  CHECK_THROWS_AS(v.head(3).normalize(), std::domain_error);
  CHECK_THROWS_AS((void)v.head(3).stableNormalized(), std::domain_error);
  CHECK(has_ends(v.segment(3, 1).normalized()(0), 0, 0));
  v.head(2) << I(3), I(4);
  CHECK(contains(v.head(2).normalized()(0), I("0.6")));
  v.head(2).stableNormalize();
  CHECK(contains(v(1), I("0.8")));
}

TEST_CASE("wide entries survive a resize that moves them as bytes") {
  Vector<Wide> v = Vector<Wide>::Constant(2, Wide("1/3"));
  v.conservativeResize(5000);
  CHECK(plumb::detail::identical(v(1), Wide("1/3")));
  v(0) += 1;
  CHECK(contains(v.sum(), Wide("5/3")));
}

#if !EIGEN_VERSION_AT_LEAST(3, 4, 90)
TEST_CASE("the place of an extreme holds an entry that encloses it") {
  Vector<Interval> v(4);
  v << Interval(2, 3), Interval(1, 5), Interval(0, 4), Interval(1, 5);
  Eigen::Index k = -1;
  CHECK(has_ends(v.maxCoeff(&k), 2, 5));
  CHECK(k == 1);
  CHECK(has_ends(v.array().minCoeff(&k), 0, 3));
  CHECK(k == 2);
  v(0) = exact::largest;
  v(3) = Interval(0, exact::infinity);
  CHECK(has_ends(v.maxCoeff(&k), exact::largest, exact::infinity));
  CHECK(k == 3);
}
#endif

TEST_CASE("a matrix prints outward") {
  std::ostringstream out;
  out << Vector<Interval>::Constant(1, Interval("1/3"));
  CHECK(out.str() == "[0.333333, 0.333334]");
}

}  // namespace eigen_test

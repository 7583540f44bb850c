#include <doctest/doctest.h>

#include <plumb/approx/dense/factorise.hpp>

#include <cmath>
#include <numbers>

namespace factorise_test {

using Eigen::MatrixXd;
using plumb::detail::times;

/// min(i, j), counted from 1: its Cholesky factor is all ones, and its eigenvalues are known.
MatrixXd minima(int n) {
  MatrixXd a(n, n);
  for (int k = 0; k < n * n; ++k) a(k) = std::min(k % n, k / n) + 1;
  return a;
}

TEST_CASE("approximate eigenpairs are accurate at any scale") {
  for (const int n : {1, 2, 3, 40}) {
    for (const double scale : {1.0, 1e-200, 1e200}) {
      const plumb::detail::Eigenpairs pairs = plumb::detail::approximate_eigenpairs(scale * minima(n));
      const MatrixXd images = times(minima(n), pairs.vectors);
      for (int k = 0; k < n; ++k) {
        const double exact = std::pow(2 * std::sin((2 * (n - k) - 1) * std::numbers::pi / (4 * n + 2)), -2);
        CHECK(std::abs(pairs.values(k) / scale - exact) < 1e-11);
        CHECK((images.col(k) - exact * pairs.vectors.col(k)).norm() < 1e-11);
        CHECK(std::abs(pairs.vectors.col(k).norm() - 1) < 1e-14);
      }
    }
  }
}

TEST_CASE("the approximate Cholesky factor spans several panels, and is refused for an indefinite matrix") {
  const MatrixXd factor = plumb::detail::approximate_cholesky(minima(150), 0).value();
  CHECK(factor.sum() == 150 * 151 / 2.0);
  CHECK(times(factor, factor.transpose()) == minima(150));
  CHECK(plumb::detail::approximate_cholesky(minima(150), 0.2499).has_value());
  CHECK_FALSE(plumb::detail::approximate_cholesky(minima(150), 0.2501).has_value());
}

}  // namespace factorise_test

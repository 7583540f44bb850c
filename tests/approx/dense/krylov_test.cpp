#include <plumb/approx/dense/gmres.hpp>
#include <plumb/approx/dense/krylov.hpp>

#include "equation/checks.hpp"

namespace krylov_test {

using namespace checks;
using Eigen::VectorXd;

detail::SymmetricOperator diagonal(const VectorXd& d) {
  return [d](const VectorXd& x) -> VectorXd { return d.cwiseProduct(x); };
}

TEST_CASE("GMRES solves an indefinite system at any scale") {
  VectorXd d(40);
  for (int k = 0; k < 40; ++k) d(k) = 1 - 7.5 / (k + 1);
  for (const double scale : {1.0, 1e-200, 1e200}) {
    const VectorXd x = detail::least_residual(diagonal(d), VectorXd::Constant(40, scale), 1e-13);
    for (int k = 0; k < 40; ++k) CHECK(near(x(k), scale / d(k)));
  }
}

TEST_CASE("GMRES gives zero where there is nothing to find") {
  const VectorXd one = VectorXd::Ones(3), zero = VectorXd::Zero(3);
  CHECK(detail::least_residual(diagonal(one), zero, 1e-10).norm() == 0);
  CHECK(detail::least_residual(diagonal(zero), one, 1e-10).norm() == 0);
  CHECK(detail::least_residual(diagonal(one), VectorXd::Constant(3, infinity), 1e-10).norm() == 0);
}

TEST_CASE("block Lanczos finds triple eigenvalues, and no more than the dimension") {
  for (const int size : {5, 200}) {
    VectorXd d(size);
    for (int k = 0; k < size; ++k) d(k) = 1 / (1 + std::floor(k / 3.0));
    detail::LeadingEigenpairs pairs(diagonal(d), VectorXd::Ones(size));
    pairs.converge(9, 5, 1e-9);
    REQUIRE(pairs.values().size() == std::min(size, 9));
    for (int k = 0; k < 5; ++k) {
      CHECK(near(pairs.values()(k), d(k)));
      for (int j = 0; j <= k; ++j)
        CHECK(std::abs(pairs.vectors().col(j).dot(pairs.vectors().col(k)) - (j == k ? 1 : 0)) < 1e-12);
    }
  }
}

}  // namespace krylov_test

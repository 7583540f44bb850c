#include <plumb/matrix/inertia.hpp>

#include "series/plain.hpp"

namespace inertia_test {

using namespace plain;
using Matrix = plumb::Matrix<I>;

/// A dense matrix with these eigenvalues: a reflection of the diagonal one.
Matrix with_eigenvalues(const std::vector<double>& values) {
  const Index n = std::ssize(values);
  Matrix reflection(n, n), scaled(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      reflection(i, j) = (i == j ? 1 : 0) - I(2) / I(n);
      scaled(i, j) = reflection(i, j) * values[static_cast<std::size_t>(j)];
    }
  }
  return plumb::multiply(scaled, reflection);
}

TEST_CASE("the ceiling is above every eigenvalue, at any size") {
  for (const double unit : {1.0, 1e-200, 1e-310, 5e-324, 1e200, 1e307}) {
    const Matrix a = with_eigenvalues({unit, 2 * unit, -unit, 7 * unit, 0, 3 * unit, 3 * unit});
    CHECK(bounds_above(detail::eigenvalue_ceiling(a), 7 * unit, unit > 1e-300 ? 2 : infinity));
  }
  CHECK(detail::eigenvalue_ceiling(Matrix(Matrix::Constant(2, 2, I(0)))).upper() == 0);
  CHECK(detail::eigenvalue_ceiling(Matrix(Matrix::Constant(1, 1, I(0.0, 5e-324)))).upper() > 0);
  // The midpoints say nothing of these.
  CHECK(bounds_above(detail::eigenvalue_ceiling(Matrix(Matrix::Constant(5, 5, I(-1, 1)))), 5, 1.01));
}

TEST_CASE("negative eigenvalues are counted only if none can be 0") {
  CHECK(detail::negative_count(with_eigenvalues({1, -2, 3, -1e-6, 5})) == 2);
  CHECK(detail::negative_count(with_eigenvalues({1, 2, 3})) == 0);
  CHECK_FALSE(detail::negative_count(with_eigenvalues({1, -2, 3, 0, 5})));
  Matrix wide = Matrix::Constant(2, 2, I(-1.1, 1.1));
  wide(0, 0) = wide(1, 1) = 1;
  CHECK_FALSE(detail::negative_count(wide));
}

}  // namespace inertia_test

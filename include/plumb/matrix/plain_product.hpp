#pragma once

// The matrix product by its definition, in the scalar's own arithmetic.

#include <plumb/interval/concept.hpp>
#include <plumb/interval/eigen.hpp>

namespace plumb::detail {

/// Encloses entry (i, j) of a·b. A and B are each I or double.
template <IntervalScalar I, class A, class B>
I plain_entry(const Matrix<A>& a, const Matrix<B>& b, Eigen::Index i, Eigen::Index j) {
  I sum;
  for (Eigen::Index l = 0; l < a.cols(); ++l) sum += a(i, l) * b(l, j);
  return sum;
}

/// Encloses a·b. A and B are each I or double.
template <IntervalScalar I, class A, class B>
Matrix<I> plain_product(const Matrix<A>& a, const Matrix<B>& b) {
  Matrix<I> c(a.rows(), b.cols());
  for (Eigen::Index j = 0; j < c.cols(); ++j)
    for (Eigen::Index i = 0; i < c.rows(); ++i) c(i, j) = plain_entry<I>(a, b, i, j);
  return c;
}

}  // namespace plumb::detail

// A floating-point basis as exact points, and a matrix in that basis.
#pragma once

#include <plumb/interval/eigen.hpp>
#include <plumb/linalg/product.hpp>

namespace plumb::detail {

/// Scalars with more digits than a double, for which floating-point proposals are refined.
template <class I>
concept Wide = IntervalScalar<I> &&(I::digits > 64);

template <IntervalScalar I>
Matrix<I> points(const Matrix<double>& a) {
  return as_intervals<I>(a);
}

/// Encloses Xᵀ A X.
template <IntervalScalar I>
Matrix<I> congruence(const Matrix<I>& a, const Matrix<I>& x) {
  return multiply(Matrix<I>(x.transpose()), multiply(a, x));
}

}  // namespace plumb::detail

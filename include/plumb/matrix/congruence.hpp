// A matrix in another basis.
#pragma once

#include <plumb/interval/eigen.hpp>
#include <plumb/matrix/product.hpp>

namespace plumb::detail {

/// Encloses Xᵀ A X.
template <IntervalScalar I>
Matrix<I> congruence(const Matrix<I>& a, const Matrix<I>& x) {
  return multiply(Matrix<I>(x.transpose()), multiply(a, x));
}

}  // namespace plumb::detail

// Matrices of doubles: their product, and the midpoints of intervals.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/interval/eigen.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/matrix/gemm.hpp>

namespace plumb::detail {

template <class = OnUse>
Matrix<double> times(const Matrix<double>& a, const Matrix<double>& b) {
  Matrix<double> c = Matrix<double>::Zero(a.rows(), b.cols());
  add_product({a.rows(), a.cols(), b.cols()}, a.data(), b.data(), c.data());
  return c;
}

template <IntervalScalar I>
Matrix<double> midpoints(const Matrix<I>& a) {
  Matrix<double> result(a.rows(), a.cols());
  for (Eigen::Index k = 0; k < a.size(); ++k) result(k) = to_double(a(k));
  return result;
}

}  // namespace plumb::detail

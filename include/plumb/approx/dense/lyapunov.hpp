// Not trusted: a solution of Lyapunov's inequality, which check/general/stability.hpp verifies.
#pragma once

#include <cmath>
#include <concepts>

#include <plumb/approx/dense/inverse.hpp>
#include <plumb/matrix/floating.hpp>

namespace plumb::detail {

/// A symmetric Y with YB + BᵀY near 1 + SᵀS, where S is the sign of B: 1 on the invariant subspace of the
/// eigenvalues with a positive real part, and −1 on that of the others. That equation has a solution even
/// where two eigenvalues add up to 0. Newton's iteration for S takes C = 1 along to (1/π)∫|(B − iω)⁻¹|² dω,
/// and Y = CS.
template <std::same_as<double> T>
Matrix<T> approximate_lyapunov(Matrix<T> b) {
  constexpr int most_steps = 80;
  constexpr T scaling_ends = 1e-2, converged = 1e-7;  // Of the last relative change.
  Matrix<T> c = Matrix<T>::Identity(b.rows(), b.cols());
  T change = 1;
  for (int step = 0; step < most_steps && change > converged; ++step) {
    const Matrix<T> inverse = approximate_inverse(b);
    const T scale = change > scaling_ends ? std::sqrt(inverse.norm() / b.norm()) : 1;
    const Matrix<T> turned = times(inverse.transpose(), times(c, inverse)), last = b;
    for (Eigen::Index k = 0; k < b.size(); ++k) {
      b(k) = (scale * b(k) + inverse(k) / scale) / 2;
      c(k) = (scale * c(k) + turned(k) / scale) / 2;
    }
    change = (b - last).norm() / b.norm();
  }
  const Matrix<T> y = times(c, b);
  return (y + y.transpose()) / 2;
}

}  // namespace plumb::detail

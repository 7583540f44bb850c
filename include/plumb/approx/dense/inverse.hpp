// Not trusted: the approximate inverses, norms and bases that inertia.hpp and its users verify.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <vector>

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <plumb/matrix/proposals.hpp>

namespace plumb::detail {

// They are templates so that only a program that calls them compiles Eigen's factorisations.

template <std::same_as<double> T>
Matrix<T> approximate_inverse(const Matrix<T>& a) {
  const Matrix<T> identity = Matrix<T>::Identity(a.rows(), a.cols());
  return Eigen::PartialPivLU<Matrix<T>>(a).solve(identity);
}

/// From below, by the power method.
template <std::same_as<double> T>
T approximate_norm(const Matrix<T>& a) {
  Eigen::VectorX<T> v(a.rows());
  for (Eigen::Index i = 0; i < v.size(); ++i) v(i) = std::cos(1.7 * static_cast<T>(i * i + 1));
  T size = v.norm();
  for (int pass = 0; pass < 25 && size > 0; ++pass) {
    v = (a * (v / size)).eval();
    size = v.stableNorm();
  }
  return size;
}

template <std::same_as<double> T>
std::vector<CeilingTrial> ceiling_trials(const Matrix<T>& a, T known) {
  constexpr double spare = 1.1, growth = 1.6, least_share = 1e-4, margin = 0.02;
  std::vector<CeilingTrial> trials;
  if (!(known > 1e-290 && known < 1e290)) return trials;  // The search would under- or overflow.
  double t = std::max(spare * approximate_norm(a), least_share * known);
  for (; spare * t < known; t *= growth) trials.push_back({t, margin * t});
  return trials;
}

template <std::same_as<double> T>
Matrix<T> approximate_signature_basis(const Matrix<T>& a) {
  const Eigen::LDLT<Matrix<T>> factors(a);
  Matrix<T> x = Matrix<T>::Zero(a.rows(), a.cols());
  for (Eigen::Index i = 0; i < a.rows(); ++i) x(i, i) = 1 / std::sqrt(std::abs(factors.vectorD()(i)));
  factors.matrixU().solveInPlace(x);
  return factors.transpositionsP().transpose() * x;
}

}  // namespace plumb::detail

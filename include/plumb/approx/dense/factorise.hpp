// Not trusted: dense products and factorisations in floating point. The Householder and Cholesky steps are
// plain loops because Eigen's own would nearly double the compile time of every driver.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/interval/eigen.hpp>
#include <plumb/matrix/floating.hpp>
#include <plumb/matrix/proposals.hpp>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <optional>

namespace plumb::detail {

/// Eigenvalues, and an eigenvector in each column.
struct Eigenpairs {
  Eigen::VectorXd values;  ///< Ascending.
  Matrix<double> vectors;
};

/// m ← m (1 − v vᵀ), where v is 0 before its entry `first`.
template <class = OnUse>
void reflect_columns(Matrix<double>& m, const Eigen::VectorXd& v, Eigen::Index first) {
  Eigen::VectorXd image = Eigen::VectorXd::Zero(m.rows());
  for (Eigen::Index j = first; j < m.cols(); ++j) image += v(j) * m.col(j);
  for (Eigen::Index j = first; j < m.cols(); ++j) m.col(j) -= v(j) * image;
}

/// a ← (1 − v vᵀ) a (1 − v vᵀ) for a symmetric a, in the columns from `first` on.
template <class = OnUse>
void reflect_symmetric(Matrix<double>& a, const Eigen::VectorXd& v, Eigen::Index first) {
  Eigen::VectorXd w = Eigen::VectorXd::Zero(a.rows());
  for (Eigen::Index j = first; j < a.cols(); ++j) w += v(j) * a.col(j);
  w -= v.dot(w) / 2 * v;
  for (Eigen::Index j = first; j < a.cols(); ++j) a.col(j) -= v(j) * w + w(j) * v;
}

/// For a symmetric matrix that is not empty: reflections to tridiagonal form, then Eigen's QR iteration.
template <class = OnUse>
Eigenpairs approximate_eigenpairs(Matrix<double> a) {
  const Eigen::Index n = a.rows();
  const double size = a.lpNorm<Eigen::Infinity>(), scale = size > 0 ? size : 1;
  for (Eigen::Index j = 0; j < n; ++j) {  // Rounding may have left the triangles a little apart.
    for (Eigen::Index i = j; i < n; ++i) a(i, j) = a(j, i) = (a(i, j) / scale + a(j, i) / scale) / 2;
  }
  Matrix<double> q = Matrix<double>::Zero(n, n);
  for (Eigen::Index k = 0; k < n; ++k) q(k, k) = 1;
  Eigen::VectorXd diagonal(n), below(n - 1);
  for (Eigen::Index k = 0; k + 1 < n; ++k) {
    Eigen::VectorXd v = a.col(k);
    std::fill_n(v.data(), k + 1, 0.0);
    const double length = std::copysign(v.norm(), v(k + 1));
    below(k) = -length;
    if (std::abs(length) < 1e-100) continue;
    v(k + 1) += length;
    v /= std::sqrt(length * v(k + 1));
    reflect_symmetric(a, v, k + 1);
    reflect_columns(q, v, k + 1);
  }
  for (Eigen::Index k = 0; k < n; ++k) diagonal(k) = a(k, k);
  Eigen::SelfAdjointEigenSolver<Matrix<double>> solver;
  solver.computeFromTridiagonal(diagonal, below);
  return {scale * solver.eigenvalues(), times(q, solver.eigenvectors())};
}

/// It takes a panel of columns at a time.
template <class>
std::optional<Matrix<double>> approximate_cholesky(Matrix<double> a, double margin) {
  const Eigen::Index n = a.rows();
  for (Eigen::Index first = 0; first < n; first += 64) {
    const Eigen::Index width = std::min<Eigen::Index>(64, n - first);
    const Matrix<double> beside = a.block(first, 0, width, first);
    const Matrix<double> known = times(a.block(first, 0, n - first, first), beside.transpose());
    for (Eigen::Index j = first; j < first + width; ++j) {
      double* const column = &a(0, j);
      column[j] -= margin;
      for (Eigen::Index i = j; i < n; ++i) column[i] -= known(i - first, j - first);
      for (Eigen::Index k = first; k < j; ++k) a.col(j).tail(n - j) -= a(j, k) * a.col(k).tail(n - j);
      std::fill_n(column, j, 0.0);
      if (!(column[j] > 0)) return std::nullopt;
      a.col(j) /= std::sqrt(column[j]);
    }
  }
  if (!a.allFinite()) return std::nullopt;
  return a;
}

}  // namespace plumb::detail

// Not trusted: the approximate eigenvectors that pencil.hpp starts from and then verifies.
#pragma once

#include <plumb/approx/dense/factorise.hpp>
#include <plumb/interval/eigen.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/matrix/congruence.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace plumb::detail {

/// One sweep of Jacobi rotations on the midpoints of `a`, applied to the columns of `x` too.
template <IntervalScalar I>
void jacobi_sweep(Matrix<I>& a, Matrix<I>& x) {
  for (Eigen::Index q = 1; q < a.rows(); ++q) {
    for (Eigen::Index p = 0; p < q; ++p) {
      const I off = mid(a(p, q)), half_gap = mid((a(q, q) - a(p, p)) / I(2));
      if (!(abs(off) > I(0))) continue;
      const I length = sqrt(sqr(half_gap) + sqr(off));
      if (!(length > I(0))) continue;
      const I tangent = mid(off / (half_gap < I(0) ? half_gap - length : half_gap + length));
      const I c = I(1) / sqrt(I(1) + sqr(tangent)), s = c * tangent;
      const auto rotate = [&](I& u, I& v) {
        const I turned = mid(c * u - s * v);
        v = mid(s * u + c * v);
        u = turned;
      };
      for (Eigen::Index k = 0; k < a.rows(); ++k) rotate(a(k, p), a(k, q));
      for (Eigen::Index k = 0; k < a.rows(); ++k) rotate(a(p, k), a(q, k));
      for (Eigen::Index k = 0; k < a.rows(); ++k) rotate(x(k, p), x(k, q));
    }
  }
}

/// Replaces each entry by its midpoint, or by 0 if it cannot be told from 0. True if that leaves any entry
/// other than 0, not counting the diagonal if `off_diagonal` is set.
template <IntervalScalar I>
bool keep_significant(Matrix<I>& a, bool off_diagonal) {
  bool found = false;
  for (Eigen::Index k = 0; k < a.size(); ++k) {
    const I centre = mid(a(k));
    const bool significant = abs(centre) > sup(a(k)) - inf(a(k));
    a(k) = significant ? centre : I(0);
    found = found || (significant && !(off_diagonal && k % (a.rows() + 1) == 0));
  }
  return found;
}

/// Improves X until XᵀBX − 1 and the off-diagonal of XᵀAX are lost in their widths. A pass doubles the
/// digits; a cluster that doubles cannot resolve takes a few more.
template <IntervalScalar I>
void refine_eigenvectors(const Matrix<I>& a, const Matrix<I>& b, Matrix<I>& x) {
  for (int digits = 1; digits < 8 * I::digits; digits *= 2) {
    Matrix<I> excess = congruence(b, x);
    for (Eigen::Index i = 0; i < excess.rows(); ++i) excess(i, i) -= I(1);
    const bool skewed = keep_significant(excess, false);
    const auto is_small = [](const I& entry) { return abs(entry) < I(1); };
    if (!std::all_of(excess.data(), excess.data() + excess.size(), is_small)) return;  // It diverges.
    if (skewed) {  // X ← X − X (XᵀBX − 1)/2
      const Matrix<I> step = multiply(x, excess);
      for (Eigen::Index k = 0; k < x.size(); ++k) x(k) = mid(x(k) - step(k) / I(2));
    }
    Matrix<I> stiffness = congruence(a, x);
    const bool coupled = keep_significant(stiffness, true);
    if (!skewed && !coupled) return;
    jacobi_sweep(stiffness, x);
  }
}

template <IntervalScalar I>
std::optional<Matrix<I>> approximate_eigenvectors(const Matrix<I>& a, const Matrix<I>& b) {
  const Eigen::Index n = a.rows();
  for (Eigen::Index k = 0; k < a.size(); ++k) {
    if (!is_finite(a(k)) || !is_finite(b(k))) return std::nullopt;
  }
  const auto turned = [](const Matrix<double>& m, const Matrix<double>& x) -> Matrix<double> {
    return times(x.transpose(), times(m, x));
  };
  const Matrix<double> mass = midpoints(b);
  Matrix<double> x = Matrix<double>::Zero(n, n);
  for (Eigen::Index i = 0; i < n; ++i) x(i, i) = 1 / std::sqrt(mass(i, i));
  if (!x.allFinite()) return std::nullopt;
  Eigenpairs whitening = approximate_eigenpairs(turned(mass, x));
  for (Eigen::Index i = 0; i < n; ++i) whitening.vectors.col(i) /= std::sqrt(whitening.values(i));
  x = times(x, whitening.vectors);
  if (!x.allFinite()) return std::nullopt;
  x = times(x, approximate_eigenpairs(turned(midpoints(a), x)).vectors);
  if (!x.allFinite()) return std::nullopt;

  Matrix<I> result = as_intervals<I>(x);
  if constexpr (Wide<I>) refine_eigenvectors(a, b, result);
  return result;
}

}  // namespace plumb::detail

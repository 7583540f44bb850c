// Bounds on the eigenvalues of large symmetric matrices, without finding them all.
#pragma once

#include <algorithm>
#include <concepts>
#include <optional>

#include <plumb/matrix/pencil.hpp>

namespace plumb::detail {

/// At least 0 and every eigenvalue of every symmetric matrix in `a`: a level t for which t − A is positive
/// definite, or else Gershgorin's bound.
template <std::same_as<Interval> I>
I eigenvalue_ceiling(const Matrix<I>& a) {
  I ceiling;
  for (Eigen::Index i = 0; i < a.rows(); ++i) ceiling = max(ceiling, sup(disc(a, i)));
  if (!(ceiling > I(1e-290) && ceiling < I(1e290))) return ceiling;  // The search would under- or overflow.
  double level = std::max(1.1 * approximate_norm(midpoints(a)), 1e-4 * ceiling.upper());
  for (; I(1.1) * I(level) < ceiling; level *= 1.6) {
    Matrix<I> gap(a.rows(), a.cols());
    std::transform(a.data(), a.data() + a.size(), gap.data(), [](const I& x) { return -x; });
    for (Eigen::Index i = 0; i < a.rows(); ++i) gap(i, i) += I(level);
    if (is_positive_definite(gap, 0.02 * level)) return I(level);
  }
  return ceiling;
}

/// The number of negative eigenvalues of every symmetric matrix in `a`, by Sylvester's law, if none is 0.
template <std::same_as<Interval> I>
std::optional<int> negative_count(const Matrix<I>& a) {
  const auto basis = approximate_signature_basis(midpoints(a));
  if (!basis.allFinite()) return std::nullopt;
  const Matrix<I> near_diagonal = multiply(Matrix<double>(basis.transpose()), multiply(a, basis));
  int count = 0;
  for (Eigen::Index i = 0; i < a.rows(); ++i) {
    const I values = disc(near_diagonal, i);
    if (!(abs(values) > I(0))) return std::nullopt;
    count += values < I(0) ? 1 : 0;
  }
  return count;
}

}  // namespace plumb::detail

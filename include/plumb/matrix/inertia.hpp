// Bounds on the eigenvalues of large symmetric matrices, without finding them all.
#pragma once

#include <algorithm>
#include <concepts>
#include <optional>

#include <plumb/matrix/pencil.hpp>

namespace plumb::detail {

/// True only if t − A is positive definite for every symmetric A in `a`.
template <std::same_as<Interval> I>
bool exceeds_eigenvalues(const CeilingTrial& trial, const Matrix<I>& a) {
  Matrix<I> gap(a.rows(), a.cols());
  std::transform(a.data(), a.data() + a.size(), gap.data(), [](const I& x) { return -x; });
  for (Eigen::Index i = 0; i < a.rows(); ++i) gap(i, i) += I(trial.t);
  return is_positive_definite(gap, trial.margin);
}

/// At least 0 and every eigenvalue of every symmetric matrix in `a`: the first proposed t that is, or else
/// Gershgorin's bound.
template <std::same_as<Interval> I>
I eigenvalue_ceiling(const Matrix<I>& a) {
  I gershgorin;
  for (Eigen::Index i = 0; i < a.rows(); ++i) gershgorin = max(gershgorin, sup(disc(a, i)));
  for (const CeilingTrial& trial : ceiling_trials(midpoints(a), gershgorin.upper())) {
    if (trial.t >= 0 && exceeds_eigenvalues(trial, a)) return I(trial.t);
  }
  return gershgorin;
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

// Not trusted: what the projection bound asks of floating point.
#pragma once

#include <plumb/check/spectrum/projection.hpp>

#include <cmath>
#include <vector>

namespace plumb::detail {

/// About the largest sum of the radii in a column of the symmetric matrix with this lower triangle. The
/// margin of a Cholesky factor must exceed it.
template <IntervalScalar I>
double radius_norm(const Matrix<I>& a) {
  Eigen::VectorXd totals = Eigen::VectorXd::Zero(a.cols());
  for (Index s = 0; s < a.cols(); ++s) {
    for (Index r = s; r < a.rows(); ++r) {
      const double radius = (a(r, s).upper() - a(r, s).lower()) / 2;
      totals(s) += radius;
      if (r != s) totals(r) += radius;
    }
  }
  return totals.lpNorm<Eigen::Infinity>();
}

template <IntervalScalar I>
double cholesky_margin(const Matrix<I>& form, double t) {
  constexpr double for_rounding = 1e-7, spare = 1.01;
  return for_rounding * t + spare * radius_norm(form);
}

/// Each column has a dual norm of about 2(sup W/m_1)^½, which lifts its direction well clear of 0.
template <IntervalScalar I, IntervalScalar J>
Matrix<double> deflation_for(const WeightedProblem<I>& problem, const std::vector<Field<J>>& trial, int count,
                             const Cut& cut, const std::vector<I>& m) {
  const double length =
      2 * std::sqrt(problem.range.upper() / problem.symbol.m(problem.symbol.least()).upper());
  Matrix<double> u = Matrix<double>::Zero(cut.size(), count);
  for (int k = 0; k < count; ++k) {
    const Field<J>& f = trial.at(std::size_t(k));
    double square = 0;
    for (Index r = 0; r < cut.size(); ++r) {
      const Index place = place_of(f.axes(), cut[r]);
      const double c = place < 0 ? 0 : to_double(f[place]) / std::sqrt(amplitude_square(cut[r]));
      u(r, k) = c * m[std::size_t(r)].upper();
      square += c * u(r, k);
    }
    if (square > 0) u.col(k) *= length / std::sqrt(square);
  }
  return u;
}

}  // namespace plumb::detail

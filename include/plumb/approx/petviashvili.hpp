// Not trusted: the positive solution of Av = v^p, for an A that is diagonal in the waves.
#pragma once

#include <cmath>

#include <plumb/series/quadrature.hpp>

namespace plumb::detail {

/// The series on these modes of (values/height)^p, where what is negative counts as 0.
template <AxisRule Rule>
Field<double> power_series(const Quadrature<double, Rule>& grid, Matrix<double> values, double height,
                           double p, const Axes& axes) {
  const Matrix<double> unit = (values * (1 / height)).cwiseMax(0.0);
  if (p != std::floor(p)) return grid.series((p * unit.array().max(1e-30).log()).exp().matrix(), axes);
  values = unit;
  for (int k = 1; k < p; ++k) values.array() *= unit.array();
  return grid.series(values, axes);
}

/// Petviashvili's iteration v ↦ A⁻¹v^p, rescaled, until its relative step is below `tolerance`. It needs no
/// good start. `m` has the eigenvalues of A on the modes of v.
template <AxisRule Rule>
Field<double> petviashvili(const Quadrature<double, Rule>& grid, const Matrix<double>& m, double p,
                           Field<double> v, double tolerance) {
  const auto norm = [&](const Matrix<double>& c) {
    return std::sqrt(c.cwiseProduct(c).cwiseProduct(m).sum());
  };
  for (int step = 0; step < 300; ++step) {
    const Matrix<double> values = grid.values(v);
    const double height = values.maxCoeff();
    Matrix<double> next = power_series(grid, values, height, p, v.axes()).coefficients().cwiseQuotient(m);
    next *= std::pow(norm(v.coefficients()) / height / norm(next), p / (p - 1.0));
    if (!next.allFinite()) break;
    const double change = norm(next - v.coefficients()) / norm(next);
    v = {v.axes(), next};
    if (change < tolerance) break;
  }
  return v;
}

}  // namespace plumb::detail

// Not trusted: the functions among which Newton's method seeks one unknown, in coordinates that make the
// leading part of its equation diagonal. Waves are such coordinates. For polynomials, each axis is
// diagonalised once.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <plumb/approx/dense.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/system.hpp>
#include <plumb/series/gauss.hpp>
#include <plumb/series/memo.hpp>

namespace plumb::detail {

/// A basis of the polynomials on these modes that meet the boundary conditions, one to a column. Integrating
/// T_k as often as the equation differentiates keeps the matrices well conditioned.
template <class = OnUse>
Matrix<double> admissible_polynomials(const Modes& modes, Wave wave, int order) {
  std::vector<Field<double>> basis;
  for (Index k = 0; k < modes.size(); ++k) {
    const Field<double> polynomial = mapped(Field<double>({modes}), 0, modes, [&](std::vector<double>& c) {
      const int integrals = modes[k] < 2 * order ? 0 : 2 * order;
      c[static_cast<std::size_t>(modes[k] - integrals)] = 1;
      for (int pass = 0; pass < integrals; ++pass) {
        std::vector<double> rate = std::exchange(c, std::vector<double>(c.size()));
        rate[0] *= 2;
        rate.push_back(0);
        for (std::size_t n = 1; n < c.size(); ++n)
          c[n] = (rate[n - 1] - rate[n + 1]) / static_cast<double>(n);
      }
    });
    Field<double> unit({modes});
    unit[k] = 1;
    if (conformed(unit, {wave}, order)[k] != 0) basis.push_back(conformed(polynomial, {wave}, order));
  }
  Matrix<double> columns(modes.size(), std::ssize(basis));
  for (Index k = 0; k < columns.cols(); ++k)
    columns.col(k) = basis[static_cast<std::size_t>(k)].coefficients();
  return columns;
}

/// The polynomials ψ on (0, 1) that stand for the waves: orthonormal, and with the derivatives of this order
/// orthogonal too. For n coefficients the result has a column for each ψ: n coefficients, then n weights that
/// find the share of ψ in a polynomial from its coefficients, and last its μ.
template <class = OnUse>
Matrix<double> discrete_waves(const Modes& modes, Wave wave, int order) {
  const Index n = modes.size();
  const Matrix<double> basis = admissible_polynomials(modes, wave, order);
  require(basis.cols() > 0, "plumb: the degree is too low for the boundary conditions");
  // The values of polynomials, and of their derivatives, times the roots of the weights.
  const GaussRule rule{usual_count(modes.highest + 1), false};
  const Eigen::VectorXd roots = rule.weights<double>(Wave::cosine).cwiseSqrt();
  const auto sampled = [&](const Matrix<double>& columns, int derivative) {
    const Axes axes{modes, {Wave::cosine, Parity::any, static_cast<int>(columns.cols()) - 1}};
    const Field<double> f = derivative_of(Field<double>(axes, columns), Variable{0, 0, derivative}, {1.0});
    Matrix<double> values = times(rule.waves<double>(f.axes()[0]), f.coefficients());
    for (Index k = 0; k < values.cols(); ++k) values.col(k).array() *= roots.array();
    return values;
  };
  const auto gram = [&](const Matrix<double>& left, const Matrix<double>& right, int derivative) {
    return times(sampled(left, derivative).transpose(), sampled(right, derivative));
  };
  // With the energy as the unit, the low waves come out to full precision, and the high ones well enough.
  const Matrix<double> mass = gram(basis, basis, 0), energy = mass + gram(basis, basis, order);
  const auto vectors = approximate_eigenvectors(as_intervals<Interval>(mass), as_intervals<Interval>(energy));
  require(vectors.has_value(), "plumb: the degree is too high for the order of the equation");
  const Matrix<double> psi = times(basis, midpoints(*vectors)), values = sampled(psi, 0);
  const Matrix<double> units = Matrix<double>::Identity(n, n),
                       shares = gram(units, psi, 0) + gram(units, psi, order);
  Matrix<double> table(2 * n + 1, psi.cols());
  for (Index k = 0; k < psi.cols(); ++k) {
    const double size = values.col(k).norm();
    table.col(k).head(n) = psi.col(k) / size;
    table.col(k).segment(n, n) = shares.col(k) * size;
    table(2 * n, k) = std::pow(std::max(1 / (size * size) - 1, 0.0), 1.0 / order);
  }
  return table;
}

/// A function has a coordinate for each trial function. A functional is given as `tested` gives it.
class TrialSpace {
 public:
  /// For the unknown of a row, on these modes.
  template <class = OnUse>
  TrialSpace(const System& system, std::size_t row, Axes axes) : axes_(std::move(axes)) {
    if (!is_polynomial(axes_)) {
      mu_ = laplace_eigenvalues(system.lengths(), axes_);
      return;
    }
    mu_ = Matrix<double>::Zero(1, 1);
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      const Modes& modes = axes_[a];
      const Wave wave = system.waves(row)[a];
      const Matrix<double>& table = *tables_.emplace_back(
          remembered<Matrix<double>>({int(modes.parity), modes.highest, int(wave), system.order(row)},
                                     [&] { return discrete_waves(modes, wave, system.order(row)); }));
      Matrix<double> sums(mu_.size(), table.cols());
      for (Index k = 0; k < sums.size(); ++k)
        sums(k) =
            mu_(k % mu_.size()) + table(table.rows() - 1, k / mu_.size()) / std::pow(system.lengths()[a], 2);
      mu_ = std::move(sums);
    }
  }

  [[nodiscard]] const Axes& axes() const { return axes_; }
  [[nodiscard]] Index size() const { return mu_.size(); }
  /// For each trial function.
  [[nodiscard]] const Matrix<double>& mu() const { return mu_; }
  /// These numbers, each times the mean square of its trial function.
  template <class = OnUse>
  [[nodiscard]] Matrix<double> with_squares(const Matrix<double>& numbers) const {
    return tables_.empty() ? with_amplitudes(numbers, axes_, -1) : numbers;
  }

  /// Of a function on these modes, or with `dual`, of the function that stands for a functional.
  template <class = OnUse>
  [[nodiscard]] Matrix<double> coordinates(const Field<double>& field, bool dual) const {
    Matrix<double> data = field.coefficients();
    for (const auto& table : tables_) {
      const Index n = table->rows() / 2;
      data = turned(data, table->middleRows(dual ? 0 : n, n));
    }
    return data;
  }

  template <class = OnUse>
  [[nodiscard]] Field<double> field(Matrix<double> coordinates) const {
    for (const auto& table : tables_)
      coordinates = turned(coordinates, table->topRows(table->rows() / 2).transpose());
    coordinates.resize(axes_[0].size(), count_of(axes_) / axes_[0].size());
    return {axes_, std::move(coordinates)};
  }

 private:
  /// Applies a matrix, from the right, along the axis that runs fastest, which then runs slowest.
  template <class = OnUse>
  static Matrix<double> turned(Matrix<double> data, const Matrix<double>& matrix) {
    data.resize(matrix.rows(), data.size() / matrix.rows());
    return times(data.transpose(), matrix);
  }

  Axes axes_;
  std::vector<std::shared_ptr<const Matrix<double>>> tables_;  ///< discrete_waves for each axis, or none.
  Matrix<double> mu_;
};

/// A function with these values, as a functional: its series of waves, or its means against polynomials.
template <Number T>
Field<T> tested(const GaussGrid<T>& grid, const Matrix<T>& values, const Axes& axes) {
  return is_polynomial(axes) ? grid.moments(values, axes) : grid.series(values, axes);
}

}  // namespace plumb::detail

// Not trusted: the Galerkin equations on a fixed set of modes, and the iterations that solve them (Section
// 6).
#pragma once

#include <plumb/approx/transform.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/calculus.hpp>
#include <plumb/linalg/approx/krylov.hpp>

#include <limits>

namespace plumb::detail {

class Galerkin {
 public:
  /// The equation preserves the class of `u`, whose modes are the unknowns.
  template <IntervalScalar I>
  Galerkin(const PolynomialEquation<I>& equation, const Series<I>& u)
      : transform_(shape_of(u), data_of(right_side(equation, u))),
        f_(transform_, right_side(equation, u)),
        slope_(transform_, slope(equation, u, I(0))),
        mu_(midpoints(symbol(Space<I>(equation.domain, 0), shape_of(u)))) {}

  /// Each coefficient's share of ‖∇u‖², up to a constant.
  template <class = OnUse>
  [[nodiscard]] Matrix<double> energies(const Matrix<double>& c) const {
    return c.cwiseProduct(c).cwiseProduct(mu_);
  }
  template <class = OnUse>
  [[nodiscard]] double norm(const Matrix<double>& c) const {
    return std::sqrt(energies(c).sum());
  }

  /// d with −Δd − f_u(c) d = r.
  template <class = OnUse>
  [[nodiscard]] Matrix<double> correction(const Matrix<double>& c, const Matrix<double>& r,
                                          double tolerance) const {
    Matrix<double> weight = slope_(transform_.values(c)), shifted = mu_;
    const double shift = std::max(0.0, -weight.minCoeff());
    weight.array() += shift;
    shifted.array() += shift;
    const WeightOperator w{transform_, std::move(weight), inverse_roots(shifted)};
    const auto linearised = [&w](const Eigen::VectorXd& y) -> Eigen::VectorXd { return y - w(y); };
    return w.to_series(minimal_residual(linearised, w.from_functional(r), tolerance));
  }

  /// Newton's method, until the residual is below `tolerance` relative to u, or stalls at rounding level.
  /// Leaves the best iterate in `c`, and tells whether it converged.
  template <class = OnUse>
  bool newton(Matrix<double>& c, double tolerance) const {
    const double start = norm(c), stalled = std::max(tolerance, 1e-10);
    double best = std::numeric_limits<double>::infinity();
    Matrix<double> x = c, r = residual_at(x);
    for (int step = 0; step < 40; ++step) {
      const double size = dual_size(r), error = size == 0 ? 0 : size / std::max(start, norm(x));
      if (std::isnan(error) || !x.allFinite()) break;
      const bool slow = error > best / 4;
      if (error < best) {
        best = error;
        c = x;
      }
      if (best <= tolerance || (best <= stalled && slow)) break;
      advance(x, r, correction(x, r, std::min(1e-3, std::max(error, 0.1 * tolerance / error))));
    }
    return best <= stalled;
  }

  /// Petviashvili's iteration for −Δu = λu + u^p: c ↦ (−Δ − λ)⁻¹ c^p, rescaled. It needs no good start.
  template <class = OnUse>
  void petviashvili(Matrix<double>& c, int p, double lambda) const {
    Matrix<double> symbol = mu_;
    symbol.array() -= lambda;
    for (int step = 0; step < 300; ++step) {
      const Matrix<double> v = transform_.values(c);
      const double height = v.maxCoeff();
      const Matrix<double> unit = (v / height).cwiseMax(0.0);
      Matrix<double> power = unit;
      for (int k = 1; k < p; ++k) power.array() *= unit.array();
      const Matrix<double> image = transform_.coefficients(power).cwiseQuotient(symbol);
      const double ratio = norm(c) / height / norm(image);
      const Matrix<double> next = image * (ratio * std::pow(ratio, 1.0 / (p - 1)));
      if (!next.allFinite()) return;
      const double change = norm(next - c) / norm(next);
      c = next;
      if (change < 1e-3 / p) return;
    }
  }

 private:
  template <class = OnUse>
  [[nodiscard]] Matrix<double> residual_at(const Matrix<double>& x) const {
    return transform_.coefficients(f_(transform_.values(x))) - mu_.cwiseProduct(x);
  }

  template <class = OnUse>
  [[nodiscard]] double dual_size(const Matrix<double>& r) const {
    return norm(r.cwiseQuotient(mu_));
  }

  /// Moves x along d and updates its residual r. Where the linearisation is nearly singular, d is far too
  /// long and would leave the guess behind, so it is halved until the residual falls or it is a tenth of x.
  template <class = OnUse>
  void advance(Matrix<double>& x, Matrix<double>& r, Matrix<double> d) const {
    const double before = dual_size(r);
    r = residual_at(x + d);
    for (int pass = 0; pass < 20 && !(dual_size(r) < before) && norm(d) > norm(x) / 10; ++pass) {
      d /= 2;
      r = residual_at(x + d);
    }
    x += d;
  }

  Transform transform_;
  PointwisePolynomial f_, slope_;
  Matrix<double> mu_;
};

/// Newton's method with residuals in the wide scalar and corrections in double: some 13 digits a step, down
/// to about 1e-300.
template <IntervalScalar I>
Series<I> refined(const PolynomialEquation<I>& equation, Series<I> u) {
  const Galerkin galerkin(equation, u);
  const Matrix<double> c = midpoints(u.coefficients());
  const double size = c.lpNorm<Eigen::Infinity>();
  const double edge =
      std::max(c.row(c.rows() - 1).lpNorm<Eigen::Infinity>(), c.col(c.cols() - 1).lpNorm<Eigen::Infinity>());
  double before = std::numeric_limits<double>::infinity();
  for (int step = 0; step < I::digits / 32; ++step) {
    const Composition<I> r = residual(equation, u);
    const Series<I> head =
        r.on(grid_for(product_of(r.shapes(), Shapes{shape_of(u)}))).projection(shape_of(u));
    const Matrix<double> d = galerkin.correction(c, midpoints(head.coefficients()), 1e-14);
    const double length = d.lpNorm<Eigen::Infinity>();
    if (!d.allFinite() || !(length < before / 16)) break;
    u = corrected(u, d);
    before = length;
    // The next step would be lost beside the modes that are left out, or in rounding.
    if (length < 1e-14 * edge - 1e-26 * size || length < std::ldexp(size, 40 - I::digits)) break;
  }
  return u;
}

}  // namespace plumb::detail

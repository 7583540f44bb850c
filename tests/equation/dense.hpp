// True values in floating point, by quadrature and dense matrices. It shares no computation with the library.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <functional>

#include "equation/checks.hpp"

namespace checks {

/// The values of a function at the points of the rule.
using Sampled = Eigen::ArrayXXd;

inline double middle(const I& x) { return (x.lower() + x.upper()) / 2; }

/// Gauss's rule on (0, 1), from the Jacobi matrix. It resolves waves up to about mode 130.
struct Rule {
  static constexpr int size = 128;
  Eigen::VectorXd points, weights;

  static const Rule& get() {
    static const Rule rule = [] {
      Eigen::MatrixXd jacobi = Eigen::MatrixXd::Zero(size, size);
      for (int k = 1; k < size; ++k) jacobi(k, k - 1) = jacobi(k - 1, k) = k / std::sqrt(4.0 * k * k - 1);
      const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(jacobi);
      Rule result{Eigen::VectorXd(size), Eigen::VectorXd(size)};
      for (int k = 0; k < size; ++k) {
        result.points(k) = (1 + solver.eigenvalues()(k)) / 2;
        result.weights(k) = std::pow(solver.eigenvectors()(0, k), 2);
      }
      return result;
    }();
    return rule;
  }
};

inline plumb::Modes sine_modes(Parity parity, int highest) { return {plumb::Wave::sine, parity, highest}; }

/// One row a point, one column a mode.
inline Eigen::MatrixXd waves(const plumb::Modes& modes) {
  Eigen::MatrixXd table(Rule::size, modes.size());
  for (int n = 0; n < modes.size(); ++n) {
    for (int k = 0; k < Rule::size; ++k) {
      const double angle = pi * modes[n] * Rule::get().points(k);
      table(k, n) = modes.wave == plumb::Wave::sine ? std::sin(angle) : std::cos(angle);
    }
  }
  return table;
}

/// left · core · rightᵀ.
inline Eigen::MatrixXd between(const Eigen::MatrixXd& left, const Eigen::MatrixXd& core,
                               const Eigen::MatrixXd& right) {
  const Eigen::MatrixXd half = left * core, turned = right.transpose();
  return half * turned;
}

/// ∫∫ f φ_k ψ_l dξ dη for the columns φ of `x` and ψ of `y`.
inline Eigen::MatrixXd moments(const Sampled& f, Eigen::MatrixXd x, Eigen::MatrixXd y) {
  for (Eigen::Index k = 0; k < x.size(); ++k) x(k) *= Rule::get().weights(k % Rule::size);
  for (Eigen::Index k = 0; k < y.size(); ++k) y(k) *= Rule::get().weights(k % Rule::size);
  return between(x.transpose(), f.matrix(), y.transpose());
}

inline Sampled field(const Mixed& f) {
  Sampled total = Sampled::Zero(Rule::size, Rule::size);
  for (const Sines& part : f.parts()) {
    Eigen::MatrixXd c(part.x().size(), part.y().size());
    for (Eigen::Index k = 0; k < c.size(); ++k) c(k) = middle(part.coefficients()(k));
    total += between(waves(part.x()), c, waves(part.y())).array();
  }
  return total;
}

/// f(x, u) for order 0 and ∂f/∂u for order 1, with the true |u|^k.
inline Sampled nonlinearity(const Terms& terms, const Sampled& u, int order) {
  Sampled total = Sampled::Zero(Rule::size, Rule::size);
  for (const auto& term : terms) {
    if (term.power < order) continue;
    Sampled value = field(term.coefficient) * (order == 0 ? 1.0 : int(term.power));
    for (int k = order; k < term.power; ++k) value *= u;
    if (term.modulus && term.power % 2 == 1) value *= u.sign();
    total += value;
  }
  return total;
}

/// The space H on a rectangle.
struct Dense {
  double a = 1, b = 1, sigma = 1;

  static Dense of(const plumb::Space<I>& space) {
    return {middle(space.domain().width()), middle(space.domain().height()), middle(space.sigma())};
  }
  [[nodiscard]] Domain domain() const { return {a, b}; }
  [[nodiscard]] plumb::Space<I> space() const { return plumb::Space<I>(domain(), sigma); }

  /// μ_ij + σ.
  [[nodiscard]] double mu(int i, int j) const {
    return pi * pi * (i * i / (a * a) + j * j / (b * b)) + sigma;
  }

  [[nodiscard]] double integral(const Sampled& f) const {
    const Eigen::MatrixXd one = Eigen::MatrixXd::Ones(Rule::size, 1);
    return a * b * moments(f, one, one)(0);
  }

  [[nodiscard]] double norm(const Sampled& f, int q) const {
    const Sampled size = f.abs();
    Sampled power = size;
    for (int k = 1; k < q; ++k) power *= size;
    return std::pow(integral(power), 1.0 / q);
  }

  /// −Δu.
  [[nodiscard]] Sampled minus_laplacian(const Sines& u) const {
    plumb::Matrix<I> c = u.coefficients();
    for (int l = 0; l < u.y().size(); ++l)
      for (int k = 0; k < u.x().size(); ++k) c(k, l) *= I(mu(u.x()[k], u.y()[l]) - sigma);
    return field(Sines(u.x(), u.y(), c));
  }

  [[nodiscard]] double h_norm(const Sines& u) const {
    const Sampled values = field(u);
    return std::sqrt(integral(values * (minus_laplacian(u) + sigma * values)));
  }

  /// ⟨f, g⟩ in H⁻¹, from the modes up to 60.
  [[nodiscard]] double dual_product(const Sampled& f, const Sampled& g) const {
    static const Eigen::MatrixXd table = waves(sine_modes(Parity::any, 60));
    const Eigen::MatrixXd r = moments(f, table, table), s = &f == &g ? r : moments(g, table, table);
    double total = 0;
    for (int j = 0; j < 60; ++j)
      for (int i = 0; i < 60; ++i) total += r(i, j) * s(i, j) / mu(i + 1, j + 1);
    return 4 * a * b * total;
  }

  [[nodiscard]] Sampled residual(const Terms& terms, const Sines& omega) const {
    return nonlinearity(terms, field(omega), 0) - minus_laplacian(omega);
  }

  [[nodiscard]] double defect(const Terms& terms, const Sines& omega) const {
    const Sampled r = residual(terms, omega);
    return std::sqrt(dual_product(r, r));
  }

  /// The Ritz values of 1/κ for any weight, descending, on the modes of a class up to `x` and `y`.
  [[nodiscard]] std::vector<double> reciprocals(const Sampled& weight, Symmetry symmetry, int x,
                                                int y) const {
    const plumb::Modes across = sine_modes(symmetry.x, x), along = sine_modes(symmetry.y, y);
    const auto pairs = [](const Eigen::MatrixXd& w) {
      Eigen::MatrixXd result(w.rows(), w.cols() * w.cols());
      for (Eigen::Index n = 0; n < result.cols(); ++n)
        for (Eigen::Index k = 0; k < w.rows(); ++k) result(k, n) = w(k, n / w.cols()) * w(k, n % w.cols());
      return result;
    };
    const Eigen::MatrixXd mass = moments(weight, pairs(waves(across)), pairs(waves(along)));
    const int m = across.size(), n = along.size();
    Eigen::MatrixXd t(m * n, m * n);
    for (int r = 0; r < m * n; ++r) {
      for (int s = 0; s < m * n; ++s) {
        t(r, s) = 4 * mass(r / n * m + s / n, r % n * n + s % n) /
                  std::sqrt(mu(across[r / n], along[r % n]) * mu(across[s / n], along[s % n]));
      }
    }
    const Eigen::VectorXd values =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(t, Eigen::EigenvaluesOnly).eigenvalues();
    std::vector<double> result(values.data(), values.data() + values.size());
    std::reverse(result.begin(), result.end());
    return result;
  }

  /// The same on `count` modes an axis.
  [[nodiscard]] std::vector<double> reciprocals(const Sampled& weight, Symmetry symmetry,
                                                int count = 10) const {
    const auto highest = [count](Parity parity) { return parity == Parity::any ? count : 2 * count; };
    return reciprocals(weight, symmetry, highest(symmetry.x), highest(symmetry.y));
  }

  /// Those of (7.6) at ω.
  [[nodiscard]] std::vector<double> spectrum(const Terms& terms, const Sines& omega, Symmetry symmetry,
                                             int count = 10) const {
    return reciprocals(sigma + nonlinearity(terms, field(omega), 1), symmetry, count);
  }

  /// The norm of the inverse of L = 1 − T.
  [[nodiscard]] double inverse(const Terms& terms, const Sines& omega, Symmetry symmetry,
                               int count = 10) const {
    double norm = 1;
    for (const double nu : spectrum(terms, omega, symmetry, count))
      norm = std::max(norm, 1 / std::abs(1 - nu));
    return norm;
  }

  /// C_q by the steps of its derivation: ‖u‖_q^q ≤ (q²/32) ‖u‖_{q−2}^{q−2} ‖∇u‖², down to q = 2 or 3.
  [[nodiscard]] double embedding(int q) const {
    if (q == 1) return std::sqrt(a * b) * embedding(2);
    double factor = q % 2 == 0 ? 1 : std::sqrt(0.5);
    for (int k = q; k >= 4; k -= 2) factor *= k * k / 32.0;
    const double paper = std::pow(factor / (mu(1, 1) + (q / 2.0 - 1) * sigma), 1.0 / q);
    return q <= 4 ? paper
                  : std::min(paper, std::pow(a * b * std::tgamma(1 + q / 2.0), 1.0 / q) / std::sqrt(4 * pi));
  }
};

}  // namespace checks

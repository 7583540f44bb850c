// The projection bound: a rough lower bound of one eigenvalue, with its index. Derivation:
// docs/eigenvalues.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <plumb/check/spectrum/cut.hpp>
#include <plumb/check/spectrum/proposal.hpp>
#include <plumb/matrix/pencil.hpp>

namespace plumb::detail {

inline constexpr Index projection_limit = 2400;

/// About the largest sum of the radii in a column of the symmetric matrix with this lower triangle. The shift
/// of a Cholesky factor must exceed it.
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

/// The integrands of the matrices of W and W² on these modes.
inline Shapes projection_shapes(const Shapes& weight, const Axes& box) {
  return product_of(sum_of(weight, product_of(weight, weight)), {power_of(box, 2)});
}

/// The form t‖v‖² − ∫Wv² on a cut, less what the other modes can take from it.
template <IntervalScalar I>
class SchurForm {
 public:
  /// `m` has the eigenvalue of each mode of the cut, `outside` is at most those of the others, and w ≥ sup W.
  /// U is exactly `u`, which may be any finite matrix.
  SchurForm(const Samples<I>& weight, const I& w, const Cut& cut, std::vector<I> m, const I& outside,
            const Matrix<double>& u)
      : mass_(wave_matrix(weight.moments(power_of(cut.box, 2)), cut, cut)),
        leak_(tail_gram(wave_matrix(weight.power(2).moments(power_of(cut.box, 2)), cut, cut), mass_)),
        m_(std::move(m)),
        outside_(outside),
        w_(w) {
    std::vector<I> scales;  // Any scaling keeps definiteness.
    for (I& entry : m_)
      entry *= sqr(scales.emplace_back(1 / std::sqrt(std::clamp(entry.upper(), 1e-300, 1e300))));
    Matrix<I> columns = as_intervals<I>(u);
    for (Index k = 0; k < u.cols() && u.rows() > 0; ++k)
      multiply_arrays(&columns(0, k), &columns(0, k), scales.data(), u.rows());
    for (Index s = 0, n = cut.size(); s < n; ++s) {
      const I* const scale = scales.data() + s;
      const auto scaled = [own = *scale](const auto& x, const auto& other) { return x * other * own; };
      for (I* const lower : {&mass_(s, s), &leak_(s, s)})
        transform_arrays(lower, n - s, scaled, lower, scale);
      for (Index k = 0; k < u.cols(); ++k) {
        const auto less = [own = columns(s, k)](const auto& x, const auto& other) { return x - other * own; };
        transform_arrays(&mass_(s, s), n - s, less, &mass_(s, s), &columns(s, k));
      }
    }
  }

  /// True only if t·outside > w, and t·D − M(W) − (M(W²) − M(W)²)/(t·outside − w) + UUᵀ is positive definite.
  /// Then ∫Wv² ≤ t‖v‖² on a subspace whose codimension is at most the number of U's columns.
  [[nodiscard]] bool holds(double level) const {
    const I t(level), gap = t * outside_ - w_;
    if (!(gap > I(0))) return false;
    Matrix<I> form(mass_.rows(), mass_.cols());  // Only its lower triangle is read.
    const auto rest = [factor = I(-1) / gap](const auto& m, const auto& leak) { return leak * factor - m; };
    for (Index s = 0; s < form.cols(); ++s) {
      transform_arrays(&form(s, s), form.rows() - s, rest, &mass_(s, s), &leak_(s, s));
      form(s, s) += t * m_[static_cast<std::size_t>(s)];
    }
    return is_positive_definite(form, 1e-7 * level + 1.01 * radius_norm(form));
  }

 private:
  Matrix<I> mass_, leak_;  ///< Their lower triangles are scaled, and the first is M(W) − UUᵀ.
  std::vector<I> m_;
  I outside_, w_;
};

/// The first `count` of `v` on the cut, as the columns of a U of about this dual norm. No bound depends on
/// them.
template <IntervalScalar I, IntervalScalar J>
Matrix<double> directions(const std::vector<Field<J>>& v, int count, const Cut& cut, const std::vector<I>& m,
                          double length) {
  Matrix<double> u = Matrix<double>::Zero(cut.size(), count);
  for (int k = 0; k < count; ++k) {
    const Field<J>& f = v.at(std::size_t(k));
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

/// The modes whose eigenvalue m is below about `level`.
template <IntervalScalar I>
std::optional<Division<I>> cut_at(const BasicSymbol<I>& symbol, double level, Index limit) {
  const double power = level - symbol.shift().lower();
  return cut_below(symbol, symbol.order() == 2 && power > 0 ? std::sqrt(power) : power, limit);
}

/// Proves 1/κ_{n+1} ≤ t, for n = `claim.below`. `trial` only suggests U.
template <IntervalScalar I, IntervalScalar J>
Result<Floor<I>> projection_floor(const WeightedProblem<I>& problem, const ProjectionClaim& claim,
                                  const std::vector<Field<J>>& trial) {
  const int n = claim.below;
  if (!(claim.t > 0 && std::isfinite(claim.t)) || n < 0 || std::size_t(n) > trial.size())
    return Failure{.inequality = "that the projection bound has 0 < t and a trial function for each index"};
  const Failure failure{
      .inequality = "the projection bound for eigenvalue " + std::to_string(n + 1),
      .advice = "the weight is too peaked or the eigenvalues are too close for this method"};
  const BasicSymbol<I>& symbol = problem.symbol;
  const std::optional<Division<I>> modes = cut_at(symbol, claim.level, projection_limit);
  if (!modes) return failure;
  std::vector<I> m;
  for (const I& mu : modes->mu) m.push_back(symbol.m(mu));
  const double length = 2 * std::sqrt(problem.range.upper() / symbol.m(symbol.least()).upper());
  const Matrix<double> u = directions(trial, n, modes->cut, m, length);
  if (!u.allFinite()) return failure;
  const SchurForm<I> form(
      problem.weight.on(exact_grid(projection_shapes(problem.weight.shapes(), modes->cut.box))),
      sup(problem.range), modes->cut, std::move(m), symbol.m(modes->beyond), u);
  if (!form.holds(claim.t)) return failure;
  return Floor<I>{n, inf(I(1) / I(claim.t))};
}

}  // namespace plumb::detail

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

// Any answer of these two is sound.
// Defined in approx/projection.hpp.

/// What to take off the diagonal of the form for t, with this lower triangle, before it is factorised.
template <IntervalScalar I>
double cholesky_margin(const Matrix<I>& form, double t);

/// U, with `count` columns, from the first trial functions. `m` has the eigenvalue of each mode of the cut.
template <IntervalScalar I, IntervalScalar J>
Matrix<double> deflation_for(const WeightedProblem<I>& problem, const std::vector<Field<J>>& trial, int count,
                             const Cut& cut, const std::vector<I>& m);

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
        tail_(tail_gram(wave_matrix(weight.power(2).moments(power_of(cut.box, 2)), cut, cut), mass_)),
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
      for (I* const lower : {&mass_(s, s), &tail_(s, s)})
        transform_arrays(lower, n - s, scaled, lower, scale);
      for (Index k = 0; k < u.cols(); ++k) {
        const auto less = [own = columns(s, k)](const auto& x, const auto& other) { return x - other * own; };
        transform_arrays(&mass_(s, s), n - s, less, &mass_(s, s), &columns(s, k));
      }
    }
  }

  /// True only if t·outside > w, and t·D − M(W) − (M(W²) − M(W)²)/(t·outside − w) + UUᵀ is positive definite.
  /// Then ∫Wv² ≤ t‖v‖² on a subspace whose codimension is at most the number of U's columns.
  [[nodiscard]] bool holds(double threshold) const {
    const I t(threshold), gap = t * outside_ - w_;
    if (!(gap > I(0))) return false;
    Matrix<I> form(mass_.rows(), mass_.cols());  // Only its lower triangle is read.
    const auto rest = [factor = I(-1) / gap](const auto& m, const auto& tail) { return tail * factor - m; };
    for (Index s = 0; s < form.cols(); ++s) {
      transform_arrays(&form(s, s), form.rows() - s, rest, &mass_(s, s), &tail_(s, s));
      form(s, s) += t * m_[static_cast<std::size_t>(s)];
    }
    return is_positive_definite(form, cholesky_margin(form, threshold));
  }

 private:
  Matrix<I> mass_, tail_;  ///< Their lower triangles are scaled, and the first is M(W) − UUᵀ.
  std::vector<I> m_;
  I outside_, w_;
};

/// The modes whose eigenvalue m is below about `cutoff`.
template <IntervalScalar I>
std::optional<Division<I>> cut_at(const BasicSymbol<I>& symbol, double cutoff, Index limit) {
  const double power = cutoff - symbol.shift().lower();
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
  const std::optional<Division<I>> modes = cut_at(symbol, claim.cutoff, projection_limit);
  if (!modes) return failure;
  std::vector<I> m;
  for (const I& mu : modes->mu) m.push_back(symbol.m(mu));
  const Matrix<double> u = deflation_for(problem, trial, n, modes->cut, m);
  if (!u.allFinite()) return failure;
  const SchurForm<I> form(
      problem.weight.on(exact_grid(projection_shapes(problem.weight.shapes(), modes->cut.box))),
      sup(problem.range), modes->cut, std::move(m), symbol.m(modes->beyond), u);
  if (!form.holds(claim.t)) return failure;
  return Floor<I>{n, inf(I(1) / I(claim.t))};
}

}  // namespace plumb::detail

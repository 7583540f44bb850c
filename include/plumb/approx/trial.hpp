// Not trusted: approximate eigenfunctions of ⟨u,v⟩_H = κ ∫ W u v, for use as trial functions.
#pragma once

#include <plumb/approx/transform.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/linalg/approx/krylov.hpp>
#include <plumb/series/space.hpp>

#include <vector>

namespace plumb::detail {

/// Works with ν = 1/κ, so that the eigenvalues of interest are the largest.
class TrialFunctions {
 public:
  template <IntervalScalar I>
  TrialFunctions(const Space<I>& space, const Composition<I>& weight, const Shape& shape)
      : TrialFunctions(discretised(space, weight, shape)) {}

  /// See LeadingEigenpairs::converge.
  template <class = OnUse>
  void converge(int block, int count, double tolerance) {
    pairs_.converge(block, count, tolerance);
  }

  [[nodiscard]] int size() const { return static_cast<int>(pairs_.values().size()); }
  [[nodiscard]] const Shape& shape() const { return w_->transform.shape(); }
  template <class = OnUse>
  [[nodiscard]] bool finite() const {
    return pairs_.values().allFinite() && pairs_.vectors().allFinite();
  }

  /// ν_{k+1}.
  [[nodiscard]] double value(int k) const { return pairs_.values()(k); }

  /// The coefficients c of its eigenfunction, with Σ (μ_ij + σ) c_ij² = 1.
  template <class = OnUse>
  [[nodiscard]] Matrix<double> coefficients(int k) const {
    return w_->to_series(pairs_.vectors().col(k));
  }

  /// Those numbered `first` to `end` − 1, from 0.
  template <IntervalScalar I>
  [[nodiscard]] std::vector<Series<I>> functions(int first, int end) const {
    std::vector<Series<I>> result;
    for (int k = first; k < end; ++k) result.emplace_back(shape().x, shape().y, points<I>(coefficients(k)));
    return result;
  }

  /// The first `count`, whose span is made invariant to half the digits of I, which gives the eigenvalues all
  /// of them. This is Newton's method for TX = XH, with residuals in I and corrections in double.
  template <IntervalScalar I>
  [[nodiscard]] std::vector<Series<I>> refined(const Space<I>& space, const Composition<I>& weight,
                                               int count) const {
    std::vector<Series<I>> v = functions<I>(0, count);
    const Samples<I> w = weight.on(grid_for(product_of(weight.shapes(), Shapes{power_of(shape(), 2)})));
    const Matrix<I> mu = symbol(space, shape());
    Matrix<I> h = points<I>(Matrix<double>::Zero(count, count));
    for (int k = 0; k < count; ++k) h(k, k) = value(k);
    double error = 1;
    for (int pass = 0; pass < I::digits / 64 && error > std::ldexp(1.0, 36 - I::digits / 2); ++pass) {
      const std::vector<Series<I>> old = v;
      error = 0;
      for (int k = 0; k < count; ++k) {
        Matrix<I> r = w.times(Samples<I>(w.grid(), old[std::size_t(k)])).projection(shape()).coefficients();
        for (int j = 0; j < count; ++j) {
          for (Eigen::Index n = 0; n < r.size(); ++n)
            r(n) -= mu(n) * h(j, k) * old[std::size_t(j)].coefficients()(n);
        }
        const Eigen::VectorXd y = w_->from_functional(midpoints(r));
        const auto outside = [&](const Eigen::VectorXd& x) {
          return without_first(count, value(k) * x - (*w_)(x));
        };
        const Eigen::VectorXd step = minimal_residual(outside, without_first(count, y), 1e-13);
        if (!y.allFinite() || !step.allFinite()) return v;
        for (int j = 0; j < count; ++j) h(j, k) = mid(h(j, k) + I(pairs_.vectors().col(j).dot(y)));
        v[std::size_t(k)] = corrected(old[std::size_t(k)], w_->to_series(step));
        error = std::max(error, step.lpNorm<Eigen::Infinity>());
      }
    }
    return v;
  }

 private:
  template <class = OnUse>
  explicit TrialFunctions(WeightOperator w)
      : w_(std::make_shared<const WeightOperator>(std::move(w))),
        pairs_([w = w_](const Eigen::VectorXd& y) { return (*w)(y); },
               w_->from_functional(w_->scale / w_->scale(0)), constant_part(*w_)) {}

  /// T for the least value of W. It is worth knowing where its first two eigenvalues lie close, as on a long
  /// rectangle.
  template <class = OnUse>
  static Eigen::VectorXd constant_part(const WeightOperator& w) {
    const double least = w.weight.minCoeff(), near = 0.95 * w.scale(0);
    const bool close =
        (w.scale.rows() > 1 && w.scale(1, 0) > near) || (w.scale.cols() > 1 && w.scale(0, 1) > near);
    return close && least > 0 ? w.from_functional(least * w.scale) : Eigen::VectorXd();
  }

  template <IntervalScalar I>
  static WeightOperator discretised(const Space<I>& space, const Composition<I>& weight, const Shape& shape) {
    const Transform transform(shape, data_of(weight));
    return {transform, PointwisePolynomial(transform, weight)(transform.values(MixedSeries<I>(weight.u))),
            inverse_roots(midpoints(symbol(space, shape)))};
  }

  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd without_first(int count, Eigen::VectorXd x) const {
    for (int k = 0; k < count; ++k) x -= pairs_.vectors().col(k).dot(x) * pairs_.vectors().col(k);
    return x;
  }

  std::shared_ptr<const WeightOperator> w_;
  LeadingEigenpairs pairs_;
};

}  // namespace plumb::detail

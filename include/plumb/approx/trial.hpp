// Not trusted: approximate eigenfunctions of ⟨u,v⟩_H = κ ∫ W u v, for use as trial functions.
#pragma once

#include <plumb/approx/dense/krylov.hpp>
#include <plumb/approx/newton.hpp>
#include <plumb/approx/polynomial.hpp>
#include <plumb/approx/weight_operator.hpp>
#include <plumb/core/on_use.hpp>

#include <memory>
#include <vector>

namespace plumb::detail {

/// The first eigenfunctions of one class, to a tolerance that can be tightened. It works with ν = 1/κ, so
/// that the eigenvalues of interest are the largest.
class TrialFunctions {
 public:
  template <IntervalScalar I>
  TrialFunctions(const WeightedProblem<I>& problem, const Axes& shape)
      : t_(std::make_shared<const WeightOperator>(problem, shape)), pairs_(leading(t_)) {}

  /// See LeadingEigenpairs::converge.
  template <class = OnUse>
  void converge(int block, int count, double tolerance) {
    pairs_.converge(block, count, tolerance);
  }

  [[nodiscard]] int size() const { return static_cast<int>(pairs_.values().size()); }
  [[nodiscard]] const Axes& shape() const { return t_->modes(); }
  template <class = OnUse>
  [[nodiscard]] bool finite() const {
    return pairs_.values().allFinite() && pairs_.vectors().allFinite();
  }

  /// ν_{k+1}.
  [[nodiscard]] double value(int k) const { return pairs_.values()(k); }

  /// Those numbered `first` to `end` − 1, from 0, each with the norm 1.
  template <IntervalScalar I>
  [[nodiscard]] std::vector<Field<I>> functions(int first, int end) const {
    std::vector<Field<I>> result;
    for (int k = first; k < end; ++k) result.push_back(converted<I>(t_->function(pairs_.vectors().col(k))));
    return result;
  }

  /// The first `count`, whose span is made invariant to half the digits of I, which gives the eigenvalues all
  /// of them. This is Newton's method for TX = XH, with residuals in I and corrections in double.
  template <IntervalScalar I>
  [[nodiscard]] std::vector<Field<I>> refined(const WeightedProblem<I>& problem, int count) const {
    std::vector<Field<I>> v = functions<I>(0, count);
    const Samples<I> w =
        problem.weight.on(exact_grid(product_of(problem.weight.shapes(), {power_of(shape(), 2)})));
    const Matrix<I> mu = problem.symbol.on(shape());
    Matrix<I> h = as_intervals<I>(Matrix<double>::Zero(count, count));
    for (int k = 0; k < count; ++k) h(k, k) = value(k);
    double error = 1;
    for (int pass = 0; pass < I::digits / 64 && error > std::ldexp(1.0, 36 - I::digits / 2); ++pass) {
      const std::vector<Field<I>> old = v;
      error = 0;
      for (int k = 0; k < count; ++k) {
        Field<I> r = w.times(Samples<I>(w.grid(), old[std::size_t(k)])).projection(shape());
        for (int j = 0; j < count; ++j) {
          for (Eigen::Index n = 0; n < r.size(); ++n) r[n] -= mu(n) * h(j, k) * old[std::size_t(j)][n];
        }
        const Eigen::VectorXd y = t_->dual_vector(converted<double>(r));
        const auto outside = [&](const Eigen::VectorXd& x) {
          return without_first(count, x - (*t_)(x) / value(k));
        };
        const Eigen::VectorXd step = least_residual(outside, without_first(count, y / value(k)), 1e-13);
        if (!y.allFinite() || !step.allFinite()) return v;
        for (int j = 0; j < count; ++j) h(j, k) = mid(h(j, k) + I(pairs_.vectors().col(j).dot(y)));
        v[std::size_t(k)] = moved<I>({old[std::size_t(k)]}, 1, {t_->function(step)})[0];
        error = std::max(error, step.lpNorm<Eigen::Infinity>());
      }
    }
    return v;
  }

 private:
  /// T for the least value of W is worth knowing where its first two eigenvalues lie close, as on a long box.
  template <class = OnUse>
  static LeadingEigenpairs leading(const std::shared_ptr<const WeightOperator>& t) {
    const Eigen::VectorXd& m = t->symbol();
    const Eigen::VectorXd inverse = m.cwiseInverse();
    const double least = t->least_weight();
    constexpr double near = 0.95 * 0.95;
    const bool close = std::ranges::count_if(m.data(), m.data() + m.size(),
                                             [&](double other) { return near * other < m(0); }) > 1;
    return {[t](const Eigen::VectorXd& y) { return (*t)(y); }, (m(0) * inverse).cwiseAbs2(),
            close && least > 0 ? Eigen::VectorXd(least * inverse) : Eigen::VectorXd()};
  }

  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd without_first(int count, Eigen::VectorXd x) const {
    for (int k = 0; k < count; ++k) x -= pairs_.vectors().col(k).dot(x) * pairs_.vectors().col(k);
    return x;
  }

  std::shared_ptr<const WeightOperator> t_;
  LeadingEigenpairs pairs_;
};

}  // namespace plumb::detail

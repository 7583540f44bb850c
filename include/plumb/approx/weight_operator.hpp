// Not trusted: the operator T of ⟨Tu,v⟩_H = ∫ W u v in floating point, with no matrix.
#pragma once

#include <plumb/approx/dense.hpp>
#include <plumb/check/spectrum/gram.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/series/gauss.hpp>

#include <algorithm>
#include <functional>
#include <vector>

namespace plumb::detail {

/// T on some modes, in coordinates in which the norm of H is Euclidean.
class WeightOperator {
 public:
  template <IntervalScalar I>
  WeightOperator(const WeightedProblem<I>& problem, const Axes& modes)
      : modes_(modes), symbol_(count_of(modes)), lengths_(count_of(modes)) {
    const Matrix<double> m = midpoints(problem.symbol.on(modes)), energies = with_amplitudes(m, modes, -1);
    for (Index k = 0; k < m.size(); ++k) {
      symbol_(k) = m(k);
      lengths_(k) = std::sqrt(energies(k));
    }
    // Cosines are integrated by the midpoint rule, with 2/π of the points that Gauss's rule needs for them.
    const Shapes data = sum_of(problem.weight.data(), {modes});
    const bool only_cosines = std::ranges::all_of(problem.weight.shapes(), [](const Axes& axes) {
      return std::ranges::all_of(axes, [](const Modes& each) { return each.wave == Wave::cosine; });
    });
    std::vector<EvenRule> midpoint;
    std::vector<GaussRule> gauss;
    for (std::size_t a = 0; a < modes.size(); ++a) {
      const int points = 2 * highest_of(data)[a] + 16;
      const bool halved =
          std::ranges::none_of(data, [a](const Axes& axes) { return axes[a].parity == Parity::any; });
      midpoint.push_back({round_cells(points * 5 / 8), halved});
      gauss.push_back({usual_count(points), halved});
    }
    only_cosines ? sample(problem.weight, midpoint) : sample(problem.weight, gauss);
  }

  [[nodiscard]] const Axes& modes() const { return modes_; }
  /// The eigenvalue of the linear part for each coordinate.
  [[nodiscard]] const Eigen::VectorXd& symbol() const { return symbol_; }
  /// The least value of W on the grid.
  [[nodiscard]] double least_weight() const { return least_weight_; }

  template <class = OnUse>
  [[nodiscard]] Field<double> function(const Eigen::VectorXd& x) const {
    Field<double> f(modes_);
    Eigen::Map<Eigen::VectorXd>(&f[0], f.size()) = x.cwiseQuotient(lengths_);
    return f;
  }

  /// The coordinates of the v with ⟨v, ·⟩_H = ∫ f·, for an f on these modes.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd dual_vector(const Field<double>& f) const {
    return Eigen::Map<const Eigen::VectorXd>(&f[0], f.size()).cwiseProduct(lengths_).cwiseQuotient(symbol_);
  }

  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& x) const {
    return dual_vector(times_weight_(function(x)));
  }

 private:
  template <IntervalScalar I, AxisRule Rule>
  void sample(const Composition<I>& weight, const std::vector<Rule>& rules) {
    const Quadrature<double, Rule> grid(rules);
    const Matrix<double> u = grid.values(converted<double>(weight.u));
    Matrix<double> w = Matrix<double>::Zero(u.rows(), u.cols());
    for (const auto& monomial : weight.monomials) {
      for (const Field<I>& part : monomial.coefficient) {
        Matrix<double> term = grid.values(converted<double>(part));
        for (int k = 0; k < monomial.power; ++k) term.array() *= u.array();
        w += term;
      }
    }
    least_weight_ = w.minCoeff();
    times_weight_ = [grid, w = std::move(w)](const Field<double>& v) {
      Matrix<double> values = grid.values(v);
      values.array() *= w.array();
      return grid.series(values, v.axes());
    };
  }

  Axes modes_;
  Eigen::VectorXd symbol_;
  Eigen::VectorXd lengths_;  ///< The norm of each wave in H.
  double least_weight_ = 0;
  std::function<Field<double>(const Field<double>&)> times_weight_;
};

}  // namespace plumb::detail

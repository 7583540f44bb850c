// Not trusted: the Galerkin equations of a system in floating point, and their linearisation.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/approx/dense.hpp>
#include <plumb/approx/dense/gmres.hpp>
#include <plumb/approx/trial_space.hpp>
#include <plumb/approx/tuning.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/system.hpp>
#include <plumb/formula/on_grid.hpp>

namespace plumb::detail {

/// A series for each unknown, and then for each given function.
template <Number T>
using State = std::vector<Field<T>>;

/// A grid for products of series of these shapes.
template <Number T>
GaussGrid<T> grid_for(const Shapes& shapes) {
  std::vector<GaussRule> rules;
  for (std::size_t a = 0; a < shapes[0].size(); ++a) {
    const bool symmetric =
        std::ranges::none_of(shapes, [&](const Axes& axes) { return axes[a].parity == Parity::any; });
    const int highest = highest_of(shapes)[a];
    const int count = std::ranges::any_of(shapes, is_polynomial)
                          ? 3 * highest / 2 + 4
                          : 2 * highest + (std::same_as<T, double> ? 16 : 64);
    rules.push_back({usual_count(count), symmetric});
  }
  return GaussGrid<T>(rules);
}

/// f₀ + (−Δ)f₁ − (−Δ)^order u as a functional on the modes of u (see `tested`), and 0 for an anchored row.
template <Number T>
State<T> galerkin_residual(const System& system, const State<T>& given, const std::vector<T>& sides) {
  const GaussGrid<T> grid = grid_for<T>(waves_of(given));
  const State<T> state = with_derivatives(system, conformed(system, given), sides);
  std::vector<Matrix<T>> values = on_grid(system.values(), grid, sides, state);
  State<T> result;
  for (std::size_t p = 0; p < values.size(); ++p) {
    const auto [i, level] = system.parts()[p];
    const Axes& axes = state[i].axes();
    if (system.anchored(i)) {
      result.emplace_back(axes);
    } else if (is_polynomial(axes)) {
      const Matrix<T> leading = grid.values(leading_term(state[i], system.order(i), sides));
      subtract_arrays(values[p].data(), values[p].data(), leading.data(), leading.size());
      result.push_back(tested(grid, values[p], axes));
    } else {
      if (level == 0) result.push_back(state[i]);
      add_part(result[i], tested(grid, values[p], axes), level, system.order(i), sides);
    }
  }
  return result;
}

template <class = OnUse>
State<double> galerkin_residual(const System& system, const State<double>& state) {
  return galerkin_residual(system, state, system.lengths());
}

/// The root of a function's mean square.
template <class = OnUse>
double mean_size(const Field<double>& field) {
  return std::sqrt(mean_product(field, field));
}

/// The linearisation at a state. Its vectors are in coordinates in which the norm of tuning() is Euclidean.
class Jacobian {
 public:
  /// The linearisation acts on `modes`. They may be of another class than the state, if it keeps that. With a
  /// tuning, the partials are taken to hold its shifts already.
  template <class = OnUse>
  Jacobian(const System& system, const State<double>& state, Shapes modes,
           const std::optional<Tuning>& tuning = {})
      : system_(system), grid_(grid_for<double>(with_all(modes, state))), modes_(std::move(modes)) {
    partials_ = on_grid(system.derivatives(), grid_, system.lengths(),
                        with_derivatives(system, state, system.lengths()));
    for (const Matrix<double>& partial : partials_) {
      const double low = partial.minCoeff(), high = partial.maxCoeff();
      finite_ = finite_ && std::isfinite(partial.sum()) && high < 1e100 && low > -1e100;
      ranges_.emplace_back(finite_ ? low : 0, finite_ ? high : 0);
    }
    std::vector<double> sizes;
    for (std::size_t j = 0; j < system.size() && !tuning; ++j) sizes.push_back(mean_size(state[j]));
    tuning_ = tuning ? *tuning : tuning_for(system, ranges_, sizes);
    for (std::size_t t = 0; t < partials_.size() && !tuning; ++t) {
      const Partial& partial = system.partials()[t];
      if (partial.shifted()) partials_[t].array() += tuning_.shifts[partial.row];
    }
    modes_.resize(system.size());
    for (const Axes& axes : modes_)
      first_.push_back(first_.back() + spaces_.emplace_back(system, spaces_.size(), axes).size());
    mu_ = m_ = weights_ = Eigen::VectorXd::Zero(first_.back());
    for (std::size_t j = 0; j < system.size(); ++j) {
      const Matrix<double>& mu = spaces_[j].mu();
      Matrix<double> m = to_order(mu, system.order(j));
      m.array() += tuning_.shifts[j];
      own(mu_, j) = flat(mu);
      own(m_, j) = flat(m);
      own(weights_, j) = tuning_.scales[j] * flat(spaces_[j].with_squares(m)).sqrt();
    }
    dual_weights_ = weights_.cwiseQuotient(m_);
  }

  template <class = OnUse>
  Jacobian(const System& system, const State<double>& state) : Jacobian(system, state, waves_of(state)) {}

  /// Whether the partials are defined on the grid.
  [[nodiscard]] bool finite() const { return finite_; }
  [[nodiscard]] const PartialRanges& ranges() const { return ranges_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  [[nodiscard]] const Shapes& modes() const { return modes_; }
  /// The eigenvalue of A for each coordinate.
  [[nodiscard]] const Eigen::VectorXd& symbol() const { return m_; }

  /// The vector of a function, or with `dual`, of A⁻¹ of a functional.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd vector(const State<double>& fields, bool dual) const {
    Eigen::VectorXd x(mu_.size());
    for (std::size_t j = 0; j < modes_.size(); ++j) own(x, j) = flat(spaces_[j].coordinates(fields[j], dual));
    x.array() *= (dual ? dual_weights_ : weights_).array();
    return x;
  }

  /// The length of that vector, or for one unknown of order 1, what it would be with no shift.
  template <class = OnUse>
  [[nodiscard]] double norm(const State<double>& fields, bool dual, bool shifted = true) const {
    const Eigen::VectorXd x = vector(fields, dual);
    return shifted ? x.norm()
                   : std::sqrt(
                         (x.array().square() * (dual ? m_ : mu_).array() / (dual ? mu_ : m_).array()).sum());
  }

  template <class = OnUse>
  [[nodiscard]] State<double> fields(const Eigen::VectorXd& x) const {
    State<double> result;
    for (std::size_t j = 0; j < modes_.size(); ++j) {
      Matrix<double> coordinates(spaces_[j].size(), 1);
      Flat(coordinates.data(), coordinates.size()) = own(x, j) / own(weights_, j);
      result.push_back(spaces_[j].field(std::move(coordinates)));
    }
    return result;
  }

  /// Tx.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd compact(const Eigen::VectorXd& x) const {
    const State<double> functions = fields(x);
    std::map<std::size_t, Matrix<double>> values;  // By variable.
    for (const Partial& partial : system_.partials()) {
      if (values.contains(partial.variable)) continue;
      values[partial.variable] = grid_.values(
          derivative_of(functions[partial.column], system_.variable_of(partial), system_.lengths()));
    }
    Eigen::VectorXd image = Eigen::VectorXd::Zero(x.size());
    for (const auto& [i, level] : system_.parts()) {
      Matrix<double> sum = Matrix<double>::Zero(partials_[0].rows(), partials_[0].cols());
      for (std::size_t t = 0; t < partials_.size(); ++t) {
        const Partial& partial = system_.partials()[t];
        if (partial.row == i && partial.level == level)
          sum += partials_[t].cwiseProduct(values[partial.variable]);
      }
      Matrix<double> term = spaces_[i].coordinates(tested(grid_, sum, modes_[i]), true);
      if (level == 1) Flat(term.data(), term.size()) *= own(mu_, i);
      own(image, i) += flat(term);
    }
    image.array() *= dual_weights_.array();
    return image;
  }

  /// (1 − T)x.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& x) const {
    return x - compact(x);
  }

  /// v with ((−Δ)^order − f′)v = r.
  template <class = OnUse>
  [[nodiscard]] State<double> solve(const State<double>& r, double tolerance) const {
    return fields(
        least_residual([&](const Eigen::VectorXd& x) { return (*this)(x); }, vector(r, true), tolerance));
  }

  /// A step of the parabolic flow with this residual, short enough to be stable.
  template <class = OnUse>
  [[nodiscard]] State<double> flow(const State<double>& r) const {
    Eigen::VectorXd stiffness = m_;
    for (std::size_t t = 0; t < partials_.size(); ++t) {
      const Partial& partial = system_.partials()[t];
      const double size = std::max(-ranges_[t].first, ranges_[t].second) * tuning_.scales[partial.row] /
                          tuning_.scales[partial.column];
      const double power = partial.level + system_.variable_of(partial).order / 2.0;
      for (Index k = first_[partial.row]; k < first_[partial.row + 1]; ++k)
        stiffness(k) += power == 0 ? size : size * std::pow(mu_(k), power);
    }
    return fields(vector(r, true).cwiseProduct(m_).cwiseQuotient(stiffness));
  }

 private:
  static Shapes with_all(Shapes shapes, const State<double>& state) {
    for (const Field<double>& field : state) shapes.push_back(field.axes());
    return shapes;
  }

  using Flat = Eigen::Map<Eigen::ArrayXd>;
  using FlatView = Eigen::Map<const Eigen::ArrayXd>;

  static FlatView flat(const Matrix<double>& a) { return {a.data(), a.size()}; }
  /// The coordinates of one unknown.
  [[nodiscard]] Flat own(Eigen::VectorXd& x, std::size_t j) const {
    return {&x(first_[j]), spaces_[j].size()};
  }
  [[nodiscard]] FlatView own(const Eigen::VectorXd& x, std::size_t j) const {
    return {&x(first_[j]), spaces_[j].size()};
  }

  const System& system_;
  GaussGrid<double> grid_;
  Shapes modes_;
  std::vector<TrialSpace> spaces_;
  std::vector<Matrix<double>> partials_;
  bool finite_ = true;
  PartialRanges ranges_;
  Eigen::VectorXd mu_, m_, weights_, dual_weights_;
  std::vector<Index> first_{0};
  Tuning tuning_;
};

}  // namespace plumb::detail

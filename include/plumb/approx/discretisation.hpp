// Not trusted: the Galerkin equations of a system in floating point, and their linearisation.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/approx/dense.hpp>
#include <plumb/approx/dense/gmres.hpp>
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
    rules.push_back(
        {usual_count(2 * highest_of(shapes)[a] + (std::same_as<T, double> ? 16 : 64)), symmetric});
  }
  return GaussGrid<T>(rules);
}

/// f₀ + (−Δ)f₁ − (−Δ)^order u on the modes of u, and 0 for an anchored row.
template <Number T>
State<T> galerkin_residual(const System& system, const State<T>& state, const std::vector<T>& sides) {
  const GaussGrid<T> grid = grid_for<T>(waves_of(state));
  const std::vector<Matrix<T>> values = on_grid(system.values(), grid, sides, state);
  State<T> result;
  for (std::size_t p = 0; p < values.size(); ++p) {
    const auto [i, level] = system.parts()[p];
    if (level == 0) result.push_back(system.anchored(i) ? Field<T>(state[i].axes()) : state[i]);
    if (!system.anchored(i))
      add_part(result[i], grid.series(values[p], state[i].axes()), level, system.order(i), sides);
  }
  return result;
}

template <class = OnUse>
State<double> galerkin_residual(const System& system, const State<double>& state) {
  return galerkin_residual(system, state, system.lengths());
}

/// The least and the greatest value of each partial.
using PartialRanges = std::vector<std::pair<double, double>>;

/// Two digits, for a norm that is quickly stated.
inline double rounded(double x) {
  if (!(x > 0)) return 0;
  const double unit = std::exp2(std::floor(std::log2(x)) - 3);
  return std::ceil(x / unit) * unit;
}

/// Each shift centres its row's own partial, and keeps the linear part well above 0. The scales balance the
/// couplings (Osborne's iteration), and stay near 1 over the unknowns' `sizes` where those leave them free.
template <class = OnUse>
Tuning tuning_for(const System& system, const PartialRanges& ranges, const std::vector<double>& sizes) {
  const std::size_t n = system.size();
  const std::vector<double>& sides = system.lengths();
  const double first = laplace_eigenvalue<double>({std::ranges::max(sides)}, {1});
  Mode lowest{};
  for (std::size_t a = 0; a < sides.size(); ++a) lowest[a] = system.wave(a) == Wave::sine ? 1 : 0;
  const double mu = laplace_eigenvalue(sides, lowest);
  Tuning tuning{std::vector<double>(n), {}};
  for (std::size_t t = 0; t < ranges.size(); ++t) {
    const auto [i, level, j, uniform] = system.partials()[t];
    if (i != j || system.anchored(i)) continue;
    const auto [low, high] = ranges[t];
    if (system.order(i) == 0) {
      tuning.shifts[i] = rounded(std::abs(1 - low) - 1);
      continue;
    }
    const double size = std::max(-low, high), base = to_order(mu, system.order(i));
    const double floor =
        std::max(level == 0 ? 0.3 * size : 0.1 * size * size, 0.1 * to_order(first, system.order(i)));
    tuning.shifts[i] =
        std::max({tuning.shifts[i], rounded(floor - base), level == 0 ? rounded(-(low + high) / 2) : 0});
  }
  const auto root_m = [&](std::size_t j) {
    return std::sqrt(to_order(mu, system.order(j)) + tuning.shifts[j]);
  };
  std::vector<double> natural;
  for (std::size_t j = 0; j < n; ++j) natural.push_back(1 / ((sizes[j] > 1e-12 ? sizes[j] : 1) * root_m(j)));
  std::vector<double>& scales = tuning.scales = natural;
  for (std::size_t pass = 0; pass < 40 * n; ++pass) {
    const std::size_t k = pass % n;
    double out = 0.01 * std::pow(scales[k] / natural[k], 2), in = 0.01 * std::pow(natural[k] / scales[k], 2);
    for (std::size_t t = 0; t < ranges.size(); ++t) {
      const auto [i, level, j, uniform] = system.partials()[t];
      const double size =
          std::max(-ranges[t].first, ranges[t].second) / (root_m(j) * (level == 0 ? root_m(i) : 1));
      if (i != j && (i == k || j == k)) (i == k ? out : in) += std::pow(size * scales[i] / scales[j], 2);
    }
    if (const double factor = std::pow(in / out, 0.25); std::isnormal(factor)) scales[k] *= factor;
  }
  const double least = std::ranges::min(scales);
  for (double& scale : scales) scale = std::exp2(std::fmin(std::round(std::log2(scale / least)), 300));
  for (double& shift : tuning.shifts) shift = std::min(shift, 1e100);
  return tuning;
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
    partials_ = on_grid(system.derivatives(), grid_, system.lengths(), state);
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
    for (const Axes& axes : modes_) first_.push_back(first_.back() + count_of(axes));
    mu_ = m_ = weights_ = Eigen::VectorXd::Zero(first_.back());
    for (std::size_t j = 0; j < system.size(); ++j) {
      const Matrix<double> mu = laplace_eigenvalues(system.lengths(), modes_[j]);
      Matrix<double> m = to_order(mu, system.order(j));
      m.array() += tuning_.shifts[j];
      own(mu_, j) = flat(mu);
      own(m_, j) = flat(m);
      own(weights_, j) = tuning_.scales[j] * flat(with_amplitudes(m, modes_[j], -1)).sqrt();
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

  /// The vector of a function, or with `dual`, of A⁻¹ of it.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd vector(const State<double>& fields, bool dual) const {
    Eigen::VectorXd x(mu_.size());
    for (std::size_t j = 0; j < modes_.size(); ++j) own(x, j) = flat(fields[j].coefficients());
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
      Field<double>& field = result.emplace_back(modes_[j]);
      Flat(&field[0], field.size()) = own(x, j) / own(weights_, j);
    }
    return result;
  }

  /// Tx.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd compact(const Eigen::VectorXd& x) const {
    std::vector<Matrix<double>> values;
    for (const Field<double>& field : fields(x)) values.push_back(grid_.values(field));
    Eigen::VectorXd image = Eigen::VectorXd::Zero(x.size());
    for (const auto& [i, level] : system_.parts()) {
      Matrix<double> sum = Matrix<double>::Zero(values[0].rows(), values[0].cols());
      for (std::size_t t = 0; t < partials_.size(); ++t) {
        const Partial& partial = system_.partials()[t];
        if (partial.row == i && partial.level == level)
          sum += partials_[t].cwiseProduct(values[partial.column]);
      }
      Field<double> term = grid_.series(sum, modes_[i]);
      if (level == 1) Flat(&term[0], term.size()) *= own(mu_, i);
      own(image, i) += flat(term.coefficients());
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
  [[nodiscard]] State<double> flow(State<double> r) const {
    std::vector<std::array<double, 2>> stiffness(system_.size());
    for (std::size_t t = 0; t < partials_.size(); ++t) {
      const auto [i, level, j, uniform] = system_.partials()[t];
      stiffness[i][level == 0 ? 0 : 1] +=
          std::max(-ranges_[t].first, ranges_[t].second) * tuning_.scales[i] / tuning_.scales[j];
    }
    for (std::size_t j = 0; j < modes_.size(); ++j)
      Flat(&r[j][0], r[j].size()) /= own(m_, j) + stiffness[j][0] + stiffness[j][1] * own(mu_, j);
    return r;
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
    return {&x(first_[j]), count_of(modes_[j])};
  }
  [[nodiscard]] FlatView own(const Eigen::VectorXd& x, std::size_t j) const {
    return {&x(first_[j]), count_of(modes_[j])};
  }

  const System& system_;
  GaussGrid<double> grid_;
  Shapes modes_;
  std::vector<Matrix<double>> partials_;
  bool finite_ = true;
  PartialRanges ranges_;
  Eigen::VectorXd mu_, m_, weights_, dual_weights_;
  std::vector<Index> first_{0};
  Tuning tuning_;
};

}  // namespace plumb::detail

// Not trusted: the Galerkin equations of a model in floating point, and their linearisation.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/approx/gmres.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/model.hpp>
#include <plumb/equation/on_grid.hpp>
#include <plumb/spectrum/setting.hpp>

namespace plumb::detail {

/// A series for each unknown, and then for each given function.
template <Number T>
using State = std::vector<Field<T>>;

template <Number T>
Quadrature<T> grid_for(const State<T>& state) {
  std::vector<Rule> rules;
  for (std::size_t a = 0; a < state[0].axes().size(); ++a) {
    int highest = 0;
    bool symmetric = true;
    for (const Field<T>& field : state) {
      highest = std::max(highest, field.axes()[a].highest);
      symmetric = symmetric && field.axes()[a].parity != Parity::any;
    }
    rules.push_back({usual_count(2 * highest + (std::same_as<T, double> ? 16 : 64)), symmetric});
  }
  return Quadrature<T>(rules);
}

/// f₀ + (−Δ)f₁ − (−Δ)^order u on the modes of u, and 0 for an anchored row.
template <Number T>
State<T> galerkin_residual(const Model& model, const State<T>& state) {
  const Quadrature<T> grid = grid_for(state);
  const std::vector<T> sides = model.sides<T>();
  std::vector<Matrix<T>> values = on_grid(model.values(), grid, sides, state);
  State<T> result;
  for (std::size_t p = 0; p < values.size(); ++p) {
    const auto [i, level] = model.parts()[p];
    if (level == 0) result.emplace_back(state[i].axes());
    if (model.anchored(i)) continue;
    const Field<T> part = grid.series(std::move(values[p]), state[i].axes());
    for (Index k = 0; k < part.size(); ++k) {
      const T mu = laplace_eigenvalue(sides, part.mode(k));
      result[i][k] += level == 0 ? part[k] - to_order(mu, model.order(i)) * state[i][k] : mu * part[k];
    }
  }
  return result;
}

/// The least and the greatest value of each slope.
using SlopeRanges = std::vector<std::pair<double, double>>;

/// Two digits, for a norm that is quickly stated.
inline double rounded(double x) {
  if (!(x > 0)) return 0;
  const double unit = std::exp2(std::floor(std::log2(x)) - 3);
  return std::ceil(x / unit) * unit;
}

/// Each shift centres its row's own slope, and keeps the linear part well above 0. The scales balance the
/// couplings (Osborne's iteration), and stay near 1 over the unknowns' `sizes` where those leave them free.
template <class = OnUse>
Tuning tuning_for(const Model& model, const SlopeRanges& ranges, const std::vector<double>& sizes) {
  const std::size_t n = model.size();
  const std::vector<double> sides = model.sides<double>();
  const double first = laplace_eigenvalue<double>({std::ranges::max(sides)}, {1});
  Mode lowest{};
  for (std::size_t a = 0; a < sides.size(); ++a) lowest[a] = model.wave(a) == Wave::sine ? 1 : 0;
  const double mu = laplace_eigenvalue(sides, lowest);
  Tuning tuning{std::vector<double>(n), {}};
  for (std::size_t t = 0; t < ranges.size(); ++t) {
    const auto [i, level, j, uniform] = model.slopes()[t];
    if (i != j || model.anchored(i)) continue;
    const auto [low, high] = ranges[t];
    if (model.order(i) == 0) {
      tuning.shifts[i] = rounded(std::abs(1 - low) - 1);
      continue;
    }
    const double size = std::max(-low, high), base = to_order(mu, model.order(i));
    const double floor =
        std::max(level == 0 ? 0.3 * size : 0.1 * size * size, 0.1 * to_order(first, model.order(i)));
    tuning.shifts[i] =
        std::max({tuning.shifts[i], rounded(floor - base), level == 0 ? rounded(-(low + high) / 2) : 0});
  }
  const auto root_m = [&](std::size_t j) {
    return std::sqrt(to_order(mu, model.order(j)) + tuning.shifts[j]);
  };
  std::vector<double> natural;
  for (std::size_t j = 0; j < n; ++j) natural.push_back(1 / ((sizes[j] > 1e-12 ? sizes[j] : 1) * root_m(j)));
  std::vector<double>& scales = tuning.scales = natural;
  for (std::size_t pass = 0; pass < 40 * n; ++pass) {
    const std::size_t k = pass % n;
    double out = 0.01 * std::pow(scales[k] / natural[k], 2), in = 0.01 * std::pow(natural[k] / scales[k], 2);
    for (std::size_t t = 0; t < ranges.size(); ++t) {
      const auto [i, level, j, uniform] = model.slopes()[t];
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

/// The linearisation at a state. Its vectors are in coordinates in which the norm of tuning() is Euclidean.
class Tangent {
 public:
  /// The linearisation acts on the modes of `modes`. They may be of another class than the state, if it keeps
  /// that.
  template <class = OnUse>
  Tangent(const Model& model, const State<double>& state, const State<double>& modes)
      : model_(model),
        grid_(grid_for(state)),
        zero_(modes.begin(), modes.begin() + static_cast<Index>(model.size())) {
    const std::vector<double> sides = model.sides<double>();
    slopes_ = on_grid(model.derivatives(), grid_, sides, state);
    for (const Matrix<double>& slope : slopes_) {
      finite_ = finite_ && slope.allFinite() && slope.lpNorm<Eigen::Infinity>() < 1e100;
      ranges_.emplace_back(finite_ ? slope.minCoeff() : 0, finite_ ? slope.maxCoeff() : 0);
    }
    for (std::size_t j = 0; j < model.size(); ++j)
      sizes_.push_back(std::sqrt(mean_product(state[j], state[j])));
    tuning_ = tuning_for(model, ranges_, sizes_);
    for (std::size_t j = 0; j < model.size(); ++j) {
      first_.push_back(std::ssize(mu_));
      for (Index k = 0; k < zero_[j].size(); ++k) {
        const double mu = mu_.emplace_back(laplace_eigenvalue(sides, zero_[j].mode(k)));
        m_.push_back(to_order(mu, model.order(j)) + tuning_.shifts[j]);
        weights_.push_back(tuning_.scales[j] * std::sqrt(m_.back() / peak_square(zero_[j].mode(k))));
      }
    }
  }
  template <class = OnUse>
  Tangent(const Model& model, const State<double>& state) : Tangent(model, state, state) {}

  /// Whether the slopes are defined on the grid.
  [[nodiscard]] bool finite() const { return finite_; }
  [[nodiscard]] const SlopeRanges& ranges() const { return ranges_; }
  [[nodiscard]] const std::vector<double>& sizes() const { return sizes_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }

  /// The vector of a function, or with `dual`, of A⁻¹ of it.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd vector(const State<double>& fields, bool dual) const {
    Eigen::VectorXd x(std::ssize(mu_));
    each([&](std::size_t j, Index k, std::size_t p) {
      x(static_cast<Index>(p)) = fields[j][k] * weights_[p] / (dual ? m_[p] : 1);
    });
    return x;
  }

  template <class = OnUse>
  [[nodiscard]] State<double> fields(const Eigen::VectorXd& x) const {
    State<double> result = zero_;
    each([&](std::size_t j, Index k, std::size_t p) {
      result[j][k] = x(static_cast<Index>(p)) / weights_[p];
    });
    return result;
  }

  /// (1 − T)x.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& x) const {
    const State<double> v = fields(x);
    std::vector<Matrix<double>> values;
    for (const Field<double>& field : v) values.push_back(grid_.values(field));
    State<double> image = zero_;
    each([&](std::size_t j, Index k, std::size_t p) {
      image[j][k] = to_order(mu_[p], model_.order(j)) * v[j][k];
    });
    for (const Part& part : model_.parts()) {
      Matrix<double> sum = Matrix<double>::Zero(values[0].size(), 1);
      for (std::size_t t = 0; t < slopes_.size(); ++t) {
        const Slope& slope = model_.slopes()[t];
        if (slope.row == part.row && slope.level == part.level)
          sum += slopes_[t].cwiseProduct(values[slope.column]);
      }
      const Field<double> term = grid_.series(std::move(sum), v[part.row].axes());
      const double* const mu = mu_.data() + first_[part.row];
      for (Index k = 0; k < term.size(); ++k) image[part.row][k] -= to_order(mu[k], part.level) * term[k];
    }
    return vector(image, true);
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
    std::vector<std::array<double, 2>> stiffness(model_.size());
    for (std::size_t t = 0; t < slopes_.size(); ++t) {
      const auto [i, level, j, uniform] = model_.slopes()[t];
      stiffness[i][level == 0 ? 0 : 1] +=
          std::max(-ranges_[t].first, ranges_[t].second) * tuning_.scales[i] / tuning_.scales[j];
    }
    each([&](std::size_t j, Index k, std::size_t p) {
      r[j][k] /= m_[p] + stiffness[j][0] + stiffness[j][1] * mu_[p];
    });
    return r;
  }

 private:
  template <std::invocable<std::size_t, Index, std::size_t> Visit>
  void each(const Visit& visit) const {
    std::size_t p = 0;
    for (std::size_t j = 0; j < zero_.size(); ++j) {
      for (Index k = 0; k < zero_[j].size(); ++k) visit(j, k, p++);
    }
  }

  const Model& model_;
  Quadrature<double> grid_;
  State<double> zero_;
  std::vector<Matrix<double>> slopes_;
  bool finite_ = true;
  SlopeRanges ranges_;
  std::vector<double> sizes_, mu_, m_, weights_;
  std::vector<Index> first_;
  Tuning tuning_;
};

}  // namespace plumb::detail

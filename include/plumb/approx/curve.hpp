// Not trusted: steps along a curve of solutions, and guesses for its special points.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/approx/problem.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/proof/special_point.hpp>

namespace plumb::detail {

inline double mean_size(const Field<double>& field) { return std::sqrt(mean_product(field, field)); }

/// The old norm, unless the new one is much unlike it. A change costs a second proof at a node.
inline Tuning steady(const Tuning& old, const Tuning& proposed, double least_m) {
  if (old.shifts.empty()) return proposed;
  const auto is_near = [](double a, double b, double factor) { return a <= factor * b && b <= factor * a; };
  for (std::size_t j = 0; j < old.shifts.size(); ++j) {
    if (!is_near(old.shifts[j] + least_m, proposed.shifts[j] + least_m, 1.6) ||
        !is_near(old.scales[j] / old.scales[0], proposed.scales[j] / proposed.scales[0], 2))
      return proposed;
  }
  return old;
}

/// A point of a curve in floating point, and the way on from it. Lengths are measured against the size of
/// each unknown.
class Walker {
 public:
  /// `solution` has the unknowns at the value `from`, and `span` is the signed length of the parameter's
  /// range.
  template <class = OnUse>
  Walker(const CurveModels& models, const State<double>& solution, double from, double span)
      : models_(&models), n_(models.size()), span_(std::abs(span)) {
    const std::size_t d = models.curve()->dimension();
    for (const Field<double>& u : solution)
      state_.push_back(models.kind() == CurveOf::functions
                           ? u
                           : constant_field<double>(d, models.kind() == CurveOf::zero ? 0 : u[0]));
    state_.push_back(constant_field<double>(d, from));
    for (std::size_t j = 0; j < n_; ++j) state_.emplace_back(state_[j].axes());
    state_.push_back(constant_field<double>(d, span > 0 ? 1 : -1));
    turn();
  }

  [[nodiscard]] const State<double>& state() const { return state_; }
  [[nodiscard]] double parameter() const { return state_[n_][0]; }
  /// The parameter's change over a unit of length.
  [[nodiscard]] double speed() const { return way_[n_][0]; }
  /// The size of each unknown and of the parameter.
  [[nodiscard]] const std::vector<double>& sizes() const { return sizes_; }
  template <class = OnUse>
  [[nodiscard]] CurveNode node() const {
    return {converted<Interval>(state_), tuning_, full_tuning_};
  }

  /// One step of this length, or with `level`, at that fixed parameter. The last modes are kept below `edge`
  /// times the sizes.
  template <class = OnUse>
  [[nodiscard]] std::optional<Walker> step(double length, double edge, int modes, bool level = false) const {
    const Model& model = *models_->curve();
    Walker next = *this;
    State<double>& state = next.state_ = moved(state_, length, way_);
    for (std::size_t j = 0; j <= n_ && level; ++j)
      state[n_ + 1 + j] =
          j < n_ ? scaled(state[j], 0) : constant_field<double>(model.dimension(), speed() > 0 ? 1 : -1);
    if (modes > 0) state = with_highest(state, {modes, modes, modes});
    for (;;) {
      if (!newton(model, state, {.steps = 8})) return std::nullopt;
      State<double> relative;
      for (std::size_t j = 0; j < n_; ++j) relative.push_back(scaled(state[j], 1 / sizes_[j]));
      relative.push_back(state[n_]);
      const Mode more = more_modes(model, relative, edge, 53, slow_modes(model) / (edge < 1e-4 ? 1 : 2));
      if (modes > 0 || more == highest_of(state)) break;
      state = with_highest(state, more);
    }
    next.turn();
    const auto is_sane = [](const Field<double>& f) {
      return f.coefficients().allFinite() && f.coefficients().lpNorm<Eigen::Infinity>() < 1e50;
    };
    return std::ranges::all_of(state, is_sane) ? std::optional(next) : std::nullopt;
  }

 private:
  /// Finds the tangent that goes on the way that the given functions point, and makes them point along it.
  template <class = OnUse>
  void turn() {
    const Model& model = *models_->curve();
    const Tangent tangent(model, state_);
    State<double> unit = tangent.fields(0 * tangent.vector(state_, false));
    unit[n_][0] = -1;
    way_ = tangent.solve(unit, 1e-8);
    // The parameter's size is the change in it that would drive a change of some unknown by its own size.
    const State<double> drive = tangent.fields(tangent(tangent.vector(unit, false)));
    const bool first = sizes_.empty();
    sizes_.resize(n_ + 1);
    sizes_[n_] = span_;
    for (std::size_t j = 0; j < n_; ++j) {
      sizes_[j] = std::max(sizes_[j], mean_size(state_[j]));
      const double reach =
          span_ * std::min(mean_size(way_[j]) / std::abs(way_[n_][0]), 10 * mean_size(drive[j]));
      if (first) sizes_[j] = std::max(sizes_[j], std::min(reach / 4, 1 + sizes_[j]));
      if (!(sizes_[j] > 1e-12)) sizes_[j] = 1;
      sizes_[n_] = std::min(sizes_[n_], sizes_[j] / (mean_size(drive[j]) + 1e-300));
    }
    double length = 0;
    for (std::size_t j = 0; j <= n_; ++j) length = std::hypot(length, mean_size(way_[j]) / sizes_[j]);
    for (std::size_t j = 0; j <= n_; ++j) {
      way_[j] = scaled(way_[j], 1 / length);
      state_[n_ + 1 + j] = scaled(way_[j], sizes_[n_] / (sizes_[j] * sizes_[j]));
    }
    const auto tuned = [&](const Model& of, const State<double>& state, const Tuning& old) {
      const double least =
          of.order(0) == 0 ? 1 : 0.1 * laplace_eigenvalue<double>({std::ranges::max(of.lengths())}, {1});
      return steady(old, tuning_for(of, Tangent(of, state).ranges(), sizes_), std::min(least, least * least));
    };
    tuning_ = tuned(model, state_, tuning_);
    if (models_->kind() != CurveOf::functions)
      full_tuning_ = tuned(*models_->full(), models_->lifted(state_), full_tuning_);
  }

  const CurveModels* models_;
  std::size_t n_;
  double span_;
  State<double> state_, way_;
  std::vector<double> sizes_;
  Tuning tuning_, full_tuning_;
};

/// The form at one value of its parameter.
template <class = OnUse>
Model model_at(const CurveModels& models, double value) {
  Form form = models.form();
  form.parameters.begin()->second = value;
  return Model(fixed(form));
}

/// A start for Moore and Spence's system at a stop, with the kernel in a class, by inverse iteration. It is a
/// fold if the kernel is of the curve's own kind.
template <class = OnUse>
std::pair<bool, State<double>> point_guess(const CurveModels& models, const Stop& stop, unsigned flip) {
  const std::size_t n = models.size();
  const State<double> own = converted<double>(stop.node.fields),
                      full = converted<double>(stop.full.point.fields);
  const Model model = model_at(models, own[n][0]);
  const Symbols symbols = stop.full.setting->flipped(flip);
  State<double> u(full.begin(), full.begin() + static_cast<Index>(n)), kernel;
  Mode highest = highest_of(u);
  if (models.kind() != CurveOf::functions) highest = first_modes(model, {}, Guess(u));
  u = with_highest(u, highest);
  for (std::size_t j = 0; j < n; ++j) kernel.emplace_back(symbols[j]->modes_below(1e300, 2));
  kernel = with_highest(kernel, highest);
  const Tangent tangent(model, u, waves_of(kernel));
  Eigen::VectorXd x = tangent.vector(kernel, false);
  for (Index k = 0; k < x.size(); ++k) x(k) = std::cos(static_cast<double>(k * k + 1));
  for (int pass = 0; pass < 4; ++pass) x = least_residual(std::cref(tangent), x / x.norm(), 1e-6);
  kernel = tangent.fields(x / x.norm());

  double size = 0, constant = 0, scale = 0;
  for (std::size_t j = 0; j < n; ++j) {
    size = std::hypot(size, mean_size(kernel[j]));
    scale = std::hypot(scale, mean_size(u[j]));
    constant = std::hypot(constant, kernel[j][0]);
  }
  const bool fold = flip == 0 && (models.kind() == CurveOf::functions ||
                                  (models.kind() == CurveOf::constants && constant > 0.9 * size));
  scale = scale > 1e-12 ? scale : 1;
  State<double> state(own.begin(), own.begin() + static_cast<Index>(n));
  for (std::size_t j = 0; j < n; ++j)
    state.push_back(scaled(fold ? on_modes(kernel[j], own[j].axes()) : kernel[j], scale / size));
  state.push_back(own[n]);
  for (std::size_t j = 0; j < n; ++j)
    state.push_back(scaled(state[n + j], (1 + std::abs(own[n][0])) / (scale * scale)));
  return {fold, state};
}

}  // namespace plumb::detail

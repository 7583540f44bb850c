// Not trusted: nodes along a curve of solutions, and guesses for its special points.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/approx/problem.hpp>
#include <plumb/approx/tracer.hpp>
#include <plumb/check/curve/special_point.hpp>
#include <plumb/core/on_use.hpp>

namespace plumb::detail {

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

/// A Tracer that chooses the modes and the norms of a curve's nodes.
class Walker : public Tracer {
 public:
  template <class = OnUse>
  Walker(const CurveModels& models, const State<double>& solution, double from, double span)
      : Tracer(*models.curve(), of_kind(solution, models.kind()), from, span), models_(&models) {
    tune();
  }

  template <class = OnUse>
  [[nodiscard]] CurveNode node() const {
    return {converted<Interval>(state()), tuning_, full_tuning_};
  }

  /// One step of this length, or with `level`, at that fixed parameter. The last modes are kept below `edge`
  /// times the sizes.
  template <class = OnUse>
  [[nodiscard]] std::optional<Walker> step(double length, double edge, int modes, bool level = false) const {
    const Model& model = *models_->curve();
    const auto correct = [&](State<double>& state) {
      if (modes > 0) state = with_highest(state, {modes, modes, modes});
      while (newton(model, state, {.steps = 8})) {
        State<double> relative;
        for (std::size_t j = 0; j < model.size(); ++j) relative.push_back(scaled(state[j], 1 / sizes()[j]));
        const Mode more = more_modes(model, relative, edge, 53, slow_modes(model) / (edge < 1e-4 ? 1 : 2));
        if (modes > 0 || more == highest_of(state)) return true;
        state = with_highest(state, more);
      }
      return false;
    };
    const auto is_moderate = [](const Field<double>& f) {
      return f.coefficients().lpNorm<Eigen::Infinity>() < 1e50;
    };
    Walker next = *this;
    if (!next.advance(length, level, correct) || !std::ranges::all_of(next.state(), is_moderate))
      return std::nullopt;
    next.tune();
    return next;
  }

 private:
  template <class = OnUse>
  static State<double> of_kind(State<double> solution, CurveOf kind) {
    for (Field<double>& u : solution) {
      if (kind != CurveOf::functions) u = constant_field(u.axes().size(), kind == CurveOf::zero ? 0 : u[0]);
    }
    return solution;
  }

  template <class = OnUse>
  void tune() {
    const auto tuned = [&](const Model& of, const State<double>& state, const Tuning& old) {
      const double least =
          of.order(0) == 0 ? 1 : 0.1 * laplace_eigenvalue<double>({std::ranges::max(of.lengths())}, {1});
      return steady(old, tuning_for(of, Jacobian(of, state).ranges(), sizes()),
                    std::min(least, least * least));
    };
    tuning_ = tuned(*models_->curve(), state(), tuning_);
    if (models_->kind() != CurveOf::functions)
      full_tuning_ = tuned(*models_->full(), models_->lifted(state()), full_tuning_);
  }

  const CurveModels* models_;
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
std::pair<bool, State<double>> point_guess(const CurveModels& models, const ProvedNode& stop, unsigned flip) {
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
  const Jacobian tangent(model, u, waves_of(kernel));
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

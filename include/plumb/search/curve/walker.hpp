// Not trusted: nodes along a curve of solutions.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/approx/problem.hpp>
#include <plumb/approx/tracer.hpp>
#include <plumb/check/curve/curve.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/search/curve/choices.hpp>

namespace plumb::detail {

/// The old norm, unless the new one is much unlike it. A change costs a second proof at a node.
inline Tuning steady(const Tuning& old, const Tuning& proposed, double least_m, double latitude) {
  if (old.shifts.empty()) return proposed;
  const auto is_near = [](double a, double b, double factor) { return a <= factor * b && b <= factor * a; };
  for (std::size_t j = 0; j < old.shifts.size(); ++j) {
    if (!is_near(old.shifts[j] + least_m, proposed.shifts[j] + least_m, latitude) ||
        !is_near(old.scales[j] / old.scales[0], proposed.scales[j] / proposed.scales[0], 2))
      return proposed;
  }
  return old;
}

/// A form with one free parameter, at one value of it.
template <class = OnUse>
Model model_at(Form form, double value) {
  form.parameters.begin()->second = value;
  return Model(fixed(form));
}

/// The root of the sum of the mean squares.
template <class = OnUse>
double size_of(const State<double>& state) {
  double size = 0;
  for (const Field<double>& field : state) size = std::hypot(size, mean_size(field));
  return size;
}

/// The same of the difference, over the fields that the first has.
template <class = OnUse>
double distance_of(State<double> state, const State<double>& other) {
  for (std::size_t j = 0; j < state.size(); ++j) state[j] = combined(state[j], -1.0, other[j]);
  return size_of(state);
}

/// With all modes, but for its numbers.
template <class = OnUse>
State<double> without_symmetry(State<double> state) {
  for (Field<double>& field : state) {
    Axes axes = field.axes();
    for (Modes& modes : axes) modes.parity = Parity::any;
    if (!is_constant(field.axes())) field = on_modes(field, axes);
  }
  return state;
}

/// The form at a value of its parameter at which no term vanishes by chance.
template <class = OnUse>
Model ordinary_model(const Form& form) {
  return model_at(form, 0.6180339887498949);
}

/// The state in the smallest class that holds it, and that the form keeps at every value of its parameter.
template <class = OnUse>
State<double> in_class_of_curve(const Form& form, const State<double>& state) {
  return in_its_class(ordinary_model(form), without_symmetry(state));
}

/// Drops from the first n fields all that lies outside the space in which the curve is followed.
template <Number T>
void keep_to_pattern(const CurveModels& models, State<T>& state) {
  if (models.kind() != CurveOf::zero && !models.pattern().has_copies() && !models.pattern().has_factors())
    return;
  for (std::size_t j = 0; j < models.size(); ++j) {
    for (Index k = 0; k < state[j].size(); ++k) {
      if (models.is_zero(j) || !models.pattern().holds(j, state[j].mode(k))) state[j][k] = T(0);
    }
  }
}

/// The models for the curve through a solution: of the narrowest kind and pattern that it has, but for
/// rounding. The form has one free parameter.
template <class = OnUse>
std::shared_ptr<const CurveModels> models_through(const Form& form, State<double> solution) {
  constexpr double zero = 1e-13, noise = 1e-10;
  double constants = 0, waves = 0;
  for (const Field<double>& u : solution) {
    for (Index k = 0; k < u.size(); ++k) (u.mode(k) == Mode{} ? constants : waves) += std::abs(u[k]);
  }
  const CurveOf kind = constants + waves < zero && has_base(form, CurveOf::zero) ? CurveOf::zero
                       : waves <= noise * constants + 1e-100 && has_base(form, CurveOf::constants)
                           ? CurveOf::constants
                           : CurveOf::functions;
  for (Field<double>& u : solution) {
    const double largest = u.coefficients().lpNorm<Eigen::Infinity>();
    for (Index k = 0; k < u.size(); ++k) {
      if (std::abs(u[k]) < noise * largest || largest < zero * (constants + waves)) u[k] = 0;
    }
  }
  return std::make_shared<const CurveModels>(form, form.parameters.begin()->first, kind,
                                             pattern_of(form, kind, {converted<Interval>(solution)}));
}

/// A Tracer that chooses the modes and the norms of a curve's nodes.
class Walker : public Tracer {
 public:
  /// The arguments are those of a Tracer.
  template <class = OnUse>
  Walker(std::shared_ptr<const CurveModels> models, const State<double>& solution, double from, double span,
         const State<double>& heading = {})
      : Tracer(*models->curve(), of_kind(*models, solution), from, span, {},
               heading.empty() ? heading : of_kind(*models, heading)),
        models_(std::move(models)) {
    tune();
  }

  [[nodiscard]] const CurveModels& models() const { return *models_; }

  template <class = OnUse>
  [[nodiscard]] CurveNode node() const {
    return {converted<Interval>(state()), tuning_, full_tuning_};
  }

  /// One step of this length, or with `level`, at that fixed parameter. The last modes are kept below `edge`
  /// times the sizes, and far lower where that costs little.
  template <class = OnUse>
  [[nodiscard]] std::optional<Walker> step(double length, double edge, int modes, bool level = false) const {
    const Model& model = *models_->curve();
    const auto correct = [&](State<double>& state) {
      if (modes > 0) state = with_highest(state, {modes, modes, modes});
      for (keep_to_pattern(*models_, state); newton(model, state, {.steps = 8});) {
        keep_to_pattern(*models_, state);
        const Mode more = modes > 0 ? highest_of(state) : modes_for(state, edge);
        if (more == highest_of(state)) return true;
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

  /// The length of the chord to another point of the curve.
  template <class = OnUse>
  [[nodiscard]] double chord_to(const Walker& other) const {
    double length = 0;
    for (std::size_t j = 0; j <= models_->size(); ++j)
      length = std::hypot(length, distance_of({state()[j]}, {other.state()[j]}) / sizes()[j]);
    return length;
  }

  /// How much the linearisation changes on the way there, beside its size here.
  [[nodiscard]] double change_to(const Walker& other) const {
    const Model& model = *models_->full();
    double change = 0;
    for (std::size_t t = 0; t < ranges_.size(); ++t) {
      const Partial& partial = model.partials()[t];
      if (std::max(partial.row, partial.column) >= models_->size()) continue;
      const auto& [low, high] = ranges_[t];
      const auto& [next_low, next_high] = other.ranges_[t];
      change = std::max(change, std::max(std::abs(next_low - low), std::abs(next_high - high)) /
                                    (std::max(-low, high) + least_m(model)));
    }
    return change;
  }

 private:
  /// Also takes a heading, whose last field is the parameter's.
  template <class = OnUse>
  static State<double> of_kind(const CurveModels& models, State<double> state) {
    constexpr int waves_in_a_copy = 16;  // Fewer would not show how they fall.
    Mode highest = highest_of(state);
    for (std::size_t a = 0; a < highest.size(); ++a) {
      const int copies = models.pattern().copies[a];
      if (copies > 1 && copies != countless_copies)
        highest[a] = std::max(highest[a], waves_in_a_copy * copies - 1);
    }
    if (models.pattern().has_copies()) state = with_highest(state, highest);
    for (Field<double>& u : state) {
      if (models.kind() != CurveOf::functions) u = constant_field(u.axes().size(), u[0]);
    }
    keep_to_pattern(models, state);
    return state;
  }

  /// A small part of the linear part's least eigenvalue that is not 0.
  static double least_m(const Model& of) {
    const double least =
        of.order(0) == 0 ? 1 : 0.1 * laplace_eigenvalue<double>({std::ranges::max(of.lengths())}, {1});
    return std::min(least, least * least);
  }

  template <class = OnUse>
  [[nodiscard]] Mode modes_for(const State<double>& state, double edge) const {
    constexpr std::array cheap_edge{1e-11, 1e-7, 1e-3};  // By dimension, where the coefficients fall fast.
    constexpr double fine_edge = 1e-4;
    const Model& model = *models_->curve();
    State<double> relative;
    for (std::size_t j = 0; j < model.size(); ++j) relative.push_back(scaled(state[j], 1 / sizes()[j]));
    bool fast = true;
    for (std::size_t a = 0; a < model.dimension(); ++a) {
      const Decay decay = decay_of(relative, model.size(), a);
      fast = fast && (decay.is_fast() || decay.edge < cheap_edge[0]);
    }
    return more_modes(model, relative, fast ? std::min(edge, cheap_edge.at(model.dimension() - 1)) : edge, 53,
                      slow_modes(model) / (edge < fine_edge ? 1 : 2));
  }

  template <class = OnUse>
  void tune() {
    const auto tuned = [&](const Model& of, const State<double>& state, const Tuning& old) {
      ranges_ = Jacobian(of, state).ranges();
      // Among numbers a new norm costs little, and an old one would raise the cut.
      return steady(old, tuning_for(of, ranges_, sizes()), least_m(of),
                    models_->kind() == CurveOf::functions ? 1.6 : 1.25);
    };
    tuning_ = tuned(*models_->curve(), state(), tuning_);
    if (models_->kind() != CurveOf::functions)
      full_tuning_ = tuned(*models_->full(), models_->lifted(state()), full_tuning_);
  }

  std::shared_ptr<const CurveModels> models_;
  Tuning tuning_, full_tuning_;
  PartialRanges ranges_;  ///< Among all functions.
};

}  // namespace plumb::detail

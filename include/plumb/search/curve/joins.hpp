// Not trusted: the nodes of a join, from a bifurcation point to the end of a branch.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/check/curve/join.hpp>
#include <plumb/search/curve/points.hpp>

namespace plumb::detail {

/// A pitchfork or a bifurcation of a diagram, in floating point.
struct BranchPoint {
  std::size_t curve, proposal;
  PointFields<double> fields;
  State<double> solution;  ///< Among all functions.
};

template <IntervalScalar I>
BranchPoint branch_point(const Diagram<I>& diagram, std::size_t curve, std::size_t proposal) {
  const CurveModels& models = diagram.facts().models;
  const auto fields =
      PointFields<double>::of(converted<double>(diagram.plan().points[proposal].fields), models.size());
  return {curve, proposal, fields, beside_kernel(models, fields.solution, fields.kernel)};
}

/// Takes a start near a branch to the unknowns and the parameter on it, with the same product with the
/// weights. `full` is the model of a curve among all functions.
template <class = OnUse>
std::optional<State<double>> on_branch(const Model& full, State<double> state, double parameter,
                                       const State<double>& weights) {
  const std::size_t n = state.size();
  state.push_back(constant_field(full.dimension(), parameter));
  for (std::size_t j = 0; j < n; ++j) state.push_back(on_modes(weights[j], state[j].axes()));
  state.push_back(constant_field<double>(full.dimension(), 0));
  if (!newton(full, state)) return std::nullopt;
  return part_of(state, 0, n + 1);
}

/// Leads a JoinPath away from its point, step by step in s.
template <IntervalScalar I>
class JoinWalk {
 public:
  /// The branch has these classes.
  static Result<JoinWalk> start(const Diagram<I>& parent, const BranchPoint& point, const Shapes& branch) {
    const CurveModels& models = parent.facts().models;
    JoinWalk walk(models, point);
    try {
      walk.model_ = models.join();
    } catch (const std::invalid_argument&) {
      return Failure{.inequality = "the third derivatives of the equations within the limits of a formula"};
    }
    if (models.kind() == CurveOf::functions) walk.unfolding_ = unfolding_for(models, point.fields);
    walk.widen(branch);
    const auto path = JoinPath<I>::start(parent, point.proposal, waves_of(walk.node_.kernel),
                                         converted<Interval>(walk.unfolding_), walk.tuning());
    if (!path) return path.failure();
    walk.path_ = *path;
    return walk;
  }

  [[nodiscard]] const JoinFields<double>& node() const { return node_; }
  [[nodiscard]] double work() const { return work_; }
  /// Why the last step that failed did so.
  [[nodiscard]] const Failure& failure() const { return failure_; }

  /// Goes to this s, but keeps the parameter in `allowed`. Whether it got there.
  bool go_to(double goal, const Interval& allowed) {
    constexpr double aim = 0.5, least_share = 1e-7, work_allowed = 30;
    constexpr int lost_steps = 40;
    if (step_ == 0) step_ = std::abs(goal) / 4;
    for (int lost = 0; node_.s != goal && work_ < work_allowed && lost < lost_steps;) {
      const double rest = goal - node_.s,
                   s = std::abs(rest) <= step_ ? goal : node_.s + std::copysign(step_, rest);
      const std::optional<JoinFields<double>> next = solved_at(s);
      const bool outside = next && !contains(allowed, Interval(next->parameter));
      if (outside && 4 * step_ < std::abs(node_.s)) return false;
      const Result<double> rate = !next     ? no_convergence()
                                  : outside ? Failure{.inequality = "a step within the range"}
                                            : prove(*next);
      step_ = std::abs(s - node_.s) * (rate ? std::clamp(aim / (*rate + 1e-9), 0.6, 2.0) : 0.4);
      if (rate) {
        before_ = std::exchange(node_, *next);
        continue;
      }
      failure_ = rate.failure();
      ++lost;
      if (step_ < std::max(least_share * std::abs(goal), 1e-3 * std::abs(node_.s))) return false;
    }
    return node_.s == goal;
  }

  /// The s of a solution on the branch.
  [[nodiscard]] double s_of(const State<double>& solution) const {
    const State<double> base = beside_kernel(*models_, node_.solution, node_.kernel);
    double product = 0, size = 0;
    for (std::size_t j = 0; j < base.size(); ++j) {
      product += mean_product(weights_[j], combined(solution[j], -1.0, base[j]));
      size += mean_product(weights_[j], node_.kernel[j]);
    }
    return product / size;
  }

  /// Proves that the path reaches this image of an end. The claim names no curves yet.
  [[nodiscard]] Result<JoinClaim<I>> claim(const CurveEnd& end, const Mirror& mirror) const {
    if (node_.s == 0) return failure_;
    State<double> base = node_.solution;
    base.push_back(constant_field(model_->dimension(), node_.parameter));
    for (const Field<double>& field : node_.solution) base.emplace_back(field.axes());
    base.push_back(constant_field(model_->dimension(), 1.0));
    const Tuning tuning = Jacobian(*models_->curve(), base).tuning();
    if (const Result<Interval> s = path_.value().reaches(end, mirror, tuning); !s) return s.failure();
    return JoinClaim<I>{path_.value(), 0, false, 0, mirror, tuning};
  }

 private:
  JoinWalk(const CurveModels& models, const BranchPoint& point)
      : models_(&models),
        own_(waves_of(point.fields.solution)),
        weights_(point.fields.weights),
        node_{point.fields.solution, point.fields.kernel, point.fields.parameter, 0} {}

  [[nodiscard]] State<double> state_of(const JoinFields<double>& node) const {
    return join_state(node, weights_, unfolding_);
  }

  /// Takes ψ to a class that the system keeps, and that holds the point, its kernel and the branch.
  void widen(const Shapes& branch) {
    const State<double> base = beside_kernel(*models_, node_.solution, node_.kernel);
    Shapes classes = waves_of(node_.kernel);
    for (std::size_t j = 0; j < classes.size(); ++j) {
      classes[j] = sum_of(classes[j], branch[j]);
      if (!models_->is_zero(j)) classes[j] = sum_of(classes[j], base[j].axes());
    }
    for (std::size_t a = 0; a < model_->dimension(); ++a) {
      node_.kernel = in_classes(node_.kernel, classes);
      std::vector<bool> antisymmetric;
      bool symmetric = true;
      for (const Field<double>& field : state_of(node_)) {
        antisymmetric.push_back(is_antisymmetric(field.axes()[a]));
        symmetric = symmetric && field.axes()[a].parity != Parity::any;
      }
      if (symmetric && model_->respects(a, antisymmetric)) continue;
      for (Axes& axes : classes) axes[a].parity = Parity::any;
    }
    node_.kernel = in_classes(node_.kernel, classes);
  }

  /// That of Moore and Spence's system. Since s is fixed, it weighs much.
  [[nodiscard]] Tuning tuning() const {
    constexpr double heavy = 0x1p20;
    const std::shared_ptr<const Model> model = models_->special(false, !unfolding_.empty());
    const Shapes classes = waves_of(node_.kernel);
    const PointFields<double> point{in_classes(node_.solution, classes), node_.kernel, node_.parameter,
                                    in_classes(weights_, classes), in_classes(unfolding_, classes)};
    Tuning tuning = point_tuning(*model, point.list(true), point);
    tuning.shifts.push_back(0);
    tuning.scales.push_back(
        std::min(heavy * std::ranges::max(tuning.scales) * (1 + size_of(point.kernel)), 1e100));
    return tuning;
  }

  /// Newton's method, from the line through the last two nodes.
  [[nodiscard]] std::optional<JoinFields<double>> solved_at(double s) const {
    const std::size_t n = own_.size();
    const double edge = (model_->dimension() == 1 ? 1e-11 : 1e-7) * size_of(node_.kernel);
    State<double> start = node_.list();
    if (before_) {
      const double ahead = (s - node_.s) / (node_.s - before_->s);
      start = moved(moved(start, ahead, start), -ahead, before_->list());
    }
    JoinFields<double> node = JoinFields<double>::of(start, n);
    node.s = s;
    for (State<double> state = state_of(node); newton(*model_, state, {.steps = 10});) {
      const Mode more = more_modes(*model_, from_kernel(state), edge, 53, slow_modes(*model_) / 2);
      if (more != highest_of(state) && std::ranges::equal(more, highest_of(state), std::greater_equal())) {
        state = with_highest(state, more);
        continue;
      }
      node = {in_classes(part_of(state, 0, n), own_), part_of(state, n, n), state[2 * n][0], s};
      keep_to_pattern(*models_, node.solution);
      return node;
    }
    return std::nullopt;
  }

  /// With ψ first, since u may be a number.
  [[nodiscard]] State<double> from_kernel(State<double> state) const {
    std::swap_ranges(state.begin(), state.begin() + std::ssize(own_), state.begin() + std::ssize(own_));
    return state;
  }

  Result<double> prove(const JoinFields<double>& node) {
    work_ += model_->dimension() == 1 ? 0.02 : 0.3;
    return path_.value().extend(JoinFields<Interval>::of(converted<Interval>(node.list()), own_.size()));
  }

  const CurveModels* models_;  ///< The path keeps them alive.
  std::shared_ptr<const Model> model_;
  Shapes own_;
  State<double> weights_, unfolding_;
  JoinFields<double> node_;
  std::optional<JoinFields<double>> before_;
  std::optional<JoinPath<I>> path_;
  Failure failure_{.inequality = "a first step from the point"};
  double step_ = 0, work_ = 0;
};

}  // namespace plumb::detail

// The proof that a curve of solutions reaches a bifurcation point of another. Derivation: docs/diagrams.md,
// section 6.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/curve/diagram.hpp>

namespace plumb {

/// An end of a branch, the point that it is to reach, and the way there. All of it is a proposal.
struct JoinProposal {
  std::size_t curve;   ///< The branch.
  bool last;           ///< Whether it is the last node, or the first.
  std::size_t parent;  ///< The curve on which the point lies.
  std::size_t point;   ///< In DiagramPlan::points of that.
  Mirror mirror;       ///< It is this image of the branch that reaches the point.
  /// From the point on, solutions u + sψ: the n unknowns u on the parent, n functions ψ, the parameter and s.
  std::vector<std::vector<Field<Interval>>> nodes;
  /// On a parent of functions, n functions near the kernel. Otherwise none.
  std::vector<Field<Interval>> unfolding;
  Tuning tuning;
  Tuning base_tuning;  ///< As for a node of the parent, at the last u.
};

namespace detail {

/// A node of a join, by name.
template <Number T>
struct JoinFields {
  std::vector<Field<T>> solution, kernel;
  T parameter, s;

  static JoinFields of(const std::vector<Field<T>>& list, std::size_t n) {
    require(
        list.size() == 2 * n + 2 && is_constant(list[2 * n].axes()) && is_constant(list[2 * n + 1].axes()),
        "plumb: the series of a join do not fit its problem");
    return {part_of(list, 0, n), part_of(list, n, n), list[2 * n][0], list[2 * n + 1][0]};
  }

  [[nodiscard]] std::vector<Field<T>> list() const {
    std::vector<Field<T>> all = solution;
    all.insert(all.end(), kernel.begin(), kernel.end());
    for (const T& number : {parameter, s})
      all.push_back(constant_field(solution.at(0).axes().size(), number));
    return all;
  }
};

/// The part of each function that lies in a class. Numbers stay as they are.
template <Number T>
std::vector<Field<T>> in_classes(std::vector<Field<T>> fields, const Shapes& classes) {
  for (std::size_t j = 0; j < fields.size(); ++j) {
    Axes axes = fields[j].axes();
    if (is_constant(axes)) continue;
    for (std::size_t a = 0; a < axes.size(); ++a) axes[a].parity = classes.at(j).at(a).parity;
    fields[j] = on_modes(fields[j], axes);
  }
  return fields;
}

/// Whether the first class holds the second.
inline bool holds_class(const Axes& wide, const Axes& narrow) {
  return same_waves(wide, narrow) && same_class(sum_of(wide, narrow), wide);
}

/// A solution on a parent, as functions to which multiples of the kernel can be added.
template <Number T>
std::vector<Field<T>> beside_kernel(const CurveModels& models, const std::vector<Field<T>>& solution,
                                    std::vector<Field<T>> kernel) {
  if (models.kind() != CurveOf::zero) return models.lifted(solution);
  for (Field<T>& field : kernel) field = Field<T>(field.axes());
  return kernel;
}

/// The mean of ρ in Taylor's remainder, at which the nodes of a join are linearised.
inline constexpr double mean_of_rho = 0.25;

/// The fields of CurveModels::join, with each function in the class of the node's ψ.
template <Number T>
std::vector<Field<T>> join_state(const JoinFields<T>& node, const std::vector<Field<T>>& weights,
                                 const std::vector<Field<T>>& unfolding) {
  const Shapes classes = waves_of(node.kernel);
  const std::size_t n = classes.size(), d = classes.at(0).size();
  std::vector<Field<T>> fields =
      PointFields<T>{in_classes(node.solution, classes), node.kernel, node.parameter,
                     in_classes(weights, classes), in_classes(unfolding, classes)}
          .list(true);
  fields.insert(fields.begin() + static_cast<Index>(2 * n + (unfolding.empty() ? 1 : 2)),
                constant_field(d, node.s));
  for (const double number : {1.0, mean_of_rho}) fields.push_back(constant_field(d, T(number)));
  return fields;
}

/// Lets the last given function, ρ, take every value from 0 to 1.
inline std::vector<Patch> for_every_rho(const Model& model, std::vector<Patch> patches) {
  for (Patch& patch : patches)
    patch.variables[model.dimension() + model.names().size() - 1] = {Interval(0, 1),
                                                                     1 - Interval(mean_of_rho)};
  return patches;
}

/// Lemma 9. Adds how far each part moves with ρ, anywhere on the patches.
template <class = OnUse>
Result<Residual> residual_for_every_rho(const Setting& setting, Residual residual,
                                        std::vector<Patch> patches) {
  const Model& model = setting.model();
  for (Patch& patch : patches) {
    for (Variation& variable : patch.variables) variable.change = 0;
  }
  std::vector<Interval> squares(model.parts().size());
  for (const Patch& patch : for_every_rho(model, patches)) {
    const auto steps = variations(model.values(), patch.variables, slicing_depth(patches.size()));
    if (!steps) return undefined_near_solution(model);
    for (std::size_t p = 0; p < squares.size(); ++p)
      squares[p] += patch.share * sqr((*steps)[static_cast<std::size_t>(model.values().results[p])].change);
  }
  for (std::size_t p = 0; p < squares.size(); ++p) {
    const Part& part = model.parts()[p];
    if (!model.anchored(part.row)) residual.add(setting, part.row, part.level, root(squares[p]));
  }
  return residual;
}

/// Theorem 3: a continuous curve of solutions u + sψ that starts at a special point with s = 0, as it grows.
/// It takes nothing but proposals.
template <IntervalScalar I>
class JoinPath {
 public:
  /// The functions ψ will have these classes. Throws std::invalid_argument unless they hold the point, and
  /// the equations keep them.
  static Result<JoinPath> start(const Diagram<I>& parent, std::size_t point, const Shapes& classes,
                                const std::vector<Field<Interval>>& unfolding, const Tuning& tuning) {
    const CurveModels& models = parent.facts().models;
    const std::size_t n = models.size();
    const Located<I>& place = entry_of(parent.facts().places, point, "special point");
    require(place.kind != PointKind::fold, "plumb: no second curve leaves a fold");
    require(unfolding.size() == (models.kind() == CurveOf::functions ? n : 0) && classes.size() == n,
            "plumb: the series of a join do not fit its parent");
    if (!place.errors)
      return Failure{.inequality = "that the parent is regular in its own space at the point"};
    const auto centre =
        PointFields<Interval>::of(converted<Narrow<I>>(parent.plan().points[point].fields), n);
    JoinPath path(parent, point, centre, unfolding, tuning);
    for (std::size_t j = 0; j < n; ++j) {
      const auto is_held = [&](const Field<Interval>& f) {
        return is_constant(f.axes()) || holds_class(classes[j], f.axes());
      };
      require(is_held(centre.solution[j]) && is_held(centre.kernel[j]) && is_held(centre.weights[j]),
              "plumb: the class of a join must hold its point");
      if (path.model_->anchored(n + j))
        return Failure{.inequality = "that the conditions at the ends are linear"};
    }
    const Result<Stop> first =
        path.stop_at({centre.solution, in_classes(centre.kernel, classes), centre.parameter, 0}, nullptr);
    if (!first) return first.failure();
    path.last_ = std::make_shared<const Stop>(*first);
    path.errors_ = path.by_variable(*place.errors);
    return path;
  }

  /// Proves the way on to this node, and gives its Ke.
  Result<double> extend(const JoinFields<Interval>& node) {
    const Result<Stop> next = stop_at(node, &last_->view);
    if (!next) return next.failure();
    const Result<Tube> tube = tube_to(*next, errors_);
    if (!tube) return tube.failure();
    const Setting& setting = *last_->view.setting;
    const double rate = contraction(*model_, setting.symbols(),
                                    max(last_->centre.inverse.K, next->centre.inverse.K), tube->partials)
                            .upper();
    last_ = std::make_shared<const Stop>(*next);
    errors_ = tube->errors;
    proposal_.nodes.push_back(node.list());
    return rate;
  }

  /// Lemma 10. Proves that the path goes on to this image of an end u₁ of a branch, and gives its s. The last
  /// u is near a solution u₀ on the parent at the end's own parameter, and w = (u₁ − u₀)/s is near the last
  /// ψ.
  [[nodiscard]] Result<Interval> reaches(const CurveEnd& end, const Mirror& mirror,
                                         const Tuning& base_tuning) const {
    const CurveModels& models = parent_->models;
    require(mirror == Mirror() || std::ranges::count(mirrors_of(models.form()), mirror) > 0,
            "plumb: the equations are not seen to have the symmetry of a join");
    JoinFields<Interval> node = last_->node;
    const Result<CurveEnd> base = base_at(node.solution, end.parameter, base_tuning);
    if (!base) return base.failure();
    const std::vector<Field<Interval>> image = mirrored(end.solution, mirror);
    std::vector<Field<Interval>> steps, along;
    Interval product, size;
    for (std::size_t j = 0; j < models.size(); ++j) {
      const Axes& own = node.kernel[j].axes();
      if (!holds_class(own, image[j].axes()) ||
          !(models.is_zero(j) || holds_class(own, base->solution[j].axes())))
        return Failure{.inequality = "that the branch lies in the class of the join"};
      steps.push_back(combined(image[j], Interval(-1), base->solution[j]));
      product += mean_product(weights_[j], steps[j]) +
                 plus_minus(root(mean_product(weights_[j], weights_[j])) * (end.errors[j] + base->errors[j]));
      size += mean_product(weights_[j], node.kernel[j]);
    }
    if (!(abs(product) > Interval(0) && abs(size) > Interval(0)))
      return Failure{.inequality = "that the branch leaves the curve along the kernel"};
    node.s = product / size;
    for (const Field<Interval>& kernel : node.kernel) along.push_back(scaled(kernel, node.s));
    PointErrors distances{base->errors, distances_between<Narrow<I>>(models.form(), steps, along),
                          sup(abs(end.parameter - node.parameter))};
    for (std::size_t v = 0; v < distances.kernel.size(); ++v)
      distances.kernel[v] = sup((distances.kernel[v] + end.errors[v] + base->errors[v]) / abs(node.s));

    const Result<Stop> stop = stop_at(node, &last_->view);
    if (!stop) return stop.failure();
    const Result<Tube> tube = tube_to(*stop, greater_of(errors_, by_variable(distances)));
    if (!tube) return tube.failure();
    return node.s;
  }

  /// Encloses the parameter of the solution at the last node.
  [[nodiscard]] Interval parameter() const {
    return last_->node.parameter + plus_minus(errors_[2 * own_.size()]);
  }
  /// With the point, the nodes, the unfolding and the norm. The rest is the caller's.
  [[nodiscard]] const JoinProposal& proposal() const { return proposal_; }
  [[nodiscard]] bool starts_on(const Diagram<I>& curve) const { return parent_.get() == &curve.facts(); }

 private:
  struct Stop {
    JoinFields<Interval> node;
    View view;
    Centre centre;
  };

  JoinPath(const Diagram<I>& parent, std::size_t point, const PointFields<Interval>& centre,
           const std::vector<Field<Interval>>& unfolding, const Tuning& tuning)
      : parent_(parent.shared_facts()),
        model_(parent_->models.join()),
        own_(waves_of(centre.solution)),
        weights_(centre.weights),
        unfolding_(off_pattern(parent_->models.pattern(), own_, unfolding)),
        proposal_{0, false, 0, point, {}, {}, unfolding, tuning, {}} {}

  [[nodiscard]] Result<Stop> stop_at(JoinFields<Interval> node, const View* like) const {
    require(std::ranges::equal(waves_of(node.solution), own_, same_class) &&
                has_pattern(parent_->models, node.solution),
            "plumb: the nodes of a join must lie in the space of its parent");
    node = JoinFields<Interval>::of(conformed(*model_, node.list()), own_.size());
    const std::vector<Field<Narrow<I>>> fields = conformed(*model_, join_state(node, weights_, unfolding_));
    const View view = view_of(model_, fields, proposal_.tuning, like);
    Inverter<Narrow<I>> inverter(*view.setting, view.point);
    const Result<Centre> centre = centre_of(view, fields, inverter, view.setting->symbols(), cut_for_point());
    if (!centre) return centre.failure();
    return Stop{node, view, *centre};
  }

  /// As for a segment of a curve, and for every ρ. It holds whatever is within `least` of either node.
  [[nodiscard]] Result<Tube> tube_to(const Stop& next, const std::vector<Interval>& least) const {
    const Setting& setting = *last_->view.setting;
    const std::vector<Patch> patches = patches_between<Narrow<I>>(last_->view.point, next.view.point);
    const Result<Residual> chord =
        residual_between(setting, last_->centre.residual, next.centre.residual, patches);
    const Result<Residual> residual = chord ? residual_for_every_rho(setting, *chord, patches) : chord;
    if (!residual) return residual.failure();
    const Interval K = max(last_->centre.inverse.K, next.centre.inverse.K);
    return Hypotheses<Narrow<I>>{setting, for_every_rho(*model_, patches), K, *residual}.narrowest(least);
  }

  /// For each value of the parameter in the interval, a solution of the parent's equations.
  [[nodiscard]] Result<CurveEnd> base_at(const std::vector<Field<Interval>>& solution,
                                         const Interval& parameter, const Tuning& tuning) const {
    const CurveModels& models = parent_->models;
    CurveNode node{solution, tuning};
    node.fields.push_back(constant_field(model_->dimension(), parameter));
    for (const Field<Interval>& field : solution) node.fields.emplace_back(field.axes());
    node.fields.push_back(constant_field(model_->dimension(), Interval(1)));
    const Result<ProvedNode> base = NodeProof<Narrow<I>>(models, node).solution();
    if (!base) return base.failure();
    return CurveEnd{beside_kernel(models, solution, last_->node.kernel), parameter,
                    picked(base->errors, models.variables(*models.curve()))};
  }

  [[nodiscard]] std::vector<Interval> by_variable(const PointErrors& errors) const {
    const CurveModels& models = parent_->models;
    const std::vector<std::size_t> solution = models.variables(*model_),
                                   kernel = models.variables(*model_, true);
    std::vector<Interval> all(model_->variables().size());
    for (std::size_t v = 0; v < solution.size(); ++v) {
      all[solution[v]] = errors.solution[v];
      all[kernel[v]] = errors.kernel[v];
    }
    all[2 * models.size()] = errors.parameter;
    return all;
  }

  std::shared_ptr<const CurveFacts<I>> parent_;
  std::shared_ptr<const Model> model_;
  Shapes own_;  ///< The class of the parent.
  std::vector<Field<Interval>> weights_, unfolding_;
  JoinProposal proposal_;
  std::shared_ptr<const Stop> last_;
  std::vector<Interval> errors_;  ///< Of the solution at the last node.
};

/// The path of a proposal.
template <IntervalScalar I>
Result<JoinPath<I>> prove_path(const Diagram<I>& parent, const JoinProposal& proposal) {
  const std::size_t n = parent.facts().models.size();
  require(!proposal.nodes.empty(), "plumb: a join needs a node");
  const Shapes classes = waves_of(JoinFields<Interval>::of(proposal.nodes[0], n).kernel);
  Result<JoinPath<I>> start =
      JoinPath<I>::start(parent, proposal.point, classes, proposal.unfolding, proposal.tuning);
  if (!start) return start;
  JoinPath<I> path = *start;
  for (const std::vector<Field<Interval>>& node : proposal.nodes) {
    if (const Result<double> rate = path.extend(JoinFields<Interval>::of(node, n)); !rate)
      return rate.failure();
  }
  return path;
}

/// A proved path, and the end that it is said to reach.
template <IntervalScalar I>
struct JoinClaim {
  JoinPath<I> path;
  std::size_t curve;
  bool last;
  std::size_t parent;
  Mirror mirror;
  Tuning base_tuning;

  [[nodiscard]] JoinProposal proposal() const {
    const JoinProposal& own = path.proposal();
    return {curve, last, parent, own.point, mirror, own.nodes, own.unfolding, own.tuning, base_tuning};
  }
};

}  // namespace detail
}  // namespace plumb

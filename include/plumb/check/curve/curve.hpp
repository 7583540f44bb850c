// A continuous curve of solutions, near the polygon through approximate ones. Derivation: docs/diagrams.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/curve/enclosure.hpp>
#include <plumb/check/curve/flow.hpp>
#include <plumb/check/curve/pattern.hpp>
#include <plumb/core/on_use.hpp>

namespace plumb {

/// A corner of the polygon. All of it is a proposal.
struct CurveNode {
  /// Each of the n unknowns, the parameter, and n + 1 functions of the same classes that say which way the
  /// curve goes. A number is a series of one constant wave.
  std::vector<Field<Interval>> fields;
  Tuning tuning;
  Tuning full_tuning{};  ///< For the linearisation among all functions, on a curve of constant or zero
                         ///< solutions.
};

namespace detail {

/// The fields of a node, by name.
template <Number T>
struct NodeFields {
  const std::vector<Field<T>>& list;

  [[nodiscard]] std::size_t size() const { return list.size() / 2 - 1; }
  [[nodiscard]] std::vector<Field<T>> solution() const { return part_of(list, 0, size()); }
  [[nodiscard]] const T& parameter() const { return list[size()][0]; }
  /// For unknown j, or with j = size(), for the parameter.
  [[nodiscard]] const Field<T>& direction(std::size_t j) const { return list[size() + 1 + j]; }
};

template <Number T>
NodeFields<T> named(const std::vector<Field<T>>& fields) {
  return {fields};
}

/// What is proved at a node.
struct ProvedNode {
  CurveNode node;
  View own, full;  ///< In the model of the curve, and among all functions.
  Interval K;
  Residual residual;
  std::vector<Interval> errors;                 ///< Of the solution at the node, for each variable.
  std::vector<std::optional<Inverse>> classes;  ///< With the parameter fixed, for each of Setting::flips.
  Index modes = 0;                              ///< The most below any cut.
  std::optional<Inertia> inertia{};             ///< Of a flow that is counted by segment.

  /// Encloses that of the solution at the node.
  [[nodiscard]] Interval parameter() const {
    return named(node.fields).parameter() + plus_minus(errors[named(node.fields).size()]);
  }

  /// Whether two solutions of one equation are equal, if they and its given functions are within `distances`
  /// of the node.
  template <class = OnUse>
  [[nodiscard]] bool is_unique_within(const std::vector<Interval>& distances) const {
    const auto partials = partial_bounds(*own.setting, own.point.patches(), distances);
    return partials && contraction(own.setting->model(), own.setting->symbols(), K, *partials) < Interval(1);
  }
};

/// The solutions between two nodes. Each half is proved from the linearisation at its own end.
struct CurveSegment {
  std::array<std::shared_ptr<const ProvedNode>, 2> ends;
  std::vector<Interval> distances;  ///< From each end to the solutions and given functions of its half.
  double rate = 0;                  ///< Ke for the curve.
  std::vector<double> rates;        ///< Ke in each class, with the parameter fixed. Below 1, it is regular.
  /// For a flow that is counted by segment. Below 1, each solution has the count of both nodes.
  double loss = 0;
};

/// One class of Setting::flips, with the parameter fixed. That is the last unknown.
inline Symbols with_parameter_fixed(const Setting& setting, unsigned flip) {
  Symbols symbols = flip == 0 ? setting.symbols() : setting.flipped(flip);
  symbols.back().reset();
  return symbols;
}

/// The proof at one node. The models and `like` must outlive it.
template <std::same_as<Interval> I>
class NodeProof {
 public:
  /// `like`, if given, has the same norm.
  NodeProof(const CurveModels& models, const CurveNode& node, const ProvedNode* like = nullptr)
      : models_(models),
        node_{conformed(*models.curve(), node.fields), node.tuning, node.full_tuning},
        like_(like),
        own_(view_of(models.curve(), node_.fields, node.tuning, like != nullptr ? &like->own : nullptr)),
        tile_(models.tile() ? view_of(models.tile(), models.on_tile(node.fields), node.tuning) : own_),
        inverter_(*tile_.setting, tile_.point) {
    require(has_pattern(models, node.fields), "plumb: a node must be 0 where its curve is");
    for (std::size_t j = 0; j < models.size(); ++j) {
      const Axes& axes = node.fields[j].axes();
      require(same_waves(named(node.fields).direction(j).axes(), axes) &&
                  (!models.tile() || same_waves(models.pattern().tile[j], axes)),
              "plumb: an unknown, its direction and its tile must have the same waves");
    }
  }

  /// The solution at the node, in a tube with radii of at least `least`. By Lemma 2, K is that on a tile, and
  /// without the unknowns that are 0.
  Result<ProvedNode> solution(const std::vector<I>& least = {}) {
    Symbols symbols = tile_.setting->symbols();
    for (std::size_t j = 0; j < models_.size() && models_.kind() == CurveOf::functions; ++j) {
      if (models_.is_zero(j)) symbols[j].reset();
    }
    const Result<Centre> centre = centre_of(own_, node_.fields, inverter_, symbols, cut_for_curve());
    if (!centre) return centre.failure();
    const I K = centre->inverse.K;
    const Result<Tube> tube =
        Hypotheses<I>{*own_.setting, own_.point.patches(), K, centre->residual}.narrowest(least);
    if (!tube) return tube.failure();
    return ProvedNode{node_, own_, own_, K, centre->residual, tube->errors, {}, centre->inverse.modes};
  }

  /// That, and the inverse of the linearisation in each class.
  Result<ProvedNode> with_classes(const std::vector<I>& least = {}) {
    Result<ProvedNode> found = solution(least);
    if (!found) return found;
    ProvedNode proved = *found;
    if (models_.kind() != CurveOf::functions)
      proved.full = view_of(models_.full(), models_.lifted(node_.fields), node_.full_tuning,
                            like_ != nullptr ? &like_->full : nullptr);
    const Setting& full = *proved.full.setting;
    const bool same = proved.full.setting == tile_.setting;
    std::optional<Inverter<I>> other;
    Inverter<I>& inverter = same ? inverter_ : other.emplace(full, proved.full.point);
    const CutChoice cut = cut_for_class(same ? proved.modes : 0);
    for (const unsigned flip : full.flips()) {
      const Result<Inverse> inverse =
          inverter.inverse(with_parameter_fixed(full, flip), true, cut.share, cut.most);
      proved.classes.push_back(inverse ? std::optional(*inverse) : std::nullopt);
      proved.modes = std::max(proved.modes, inverse ? inverse->modes : cut.most);
    }
    if (is_counted_by_segment(proved.full)) proved.inertia = inertia_at(proved.full, inverter, cut);
    return proved;
  }

 private:
  const CurveModels& models_;
  CurveNode node_;
  const ProvedNode* like_;
  View own_, tile_;
  Inverter<I> inverter_;
};

/// Lemma 3. The residual between two nodes is a mean of theirs, and of how far f is from its chord. That is
/// at most 2.5 times a quarter of the way, times the change of the partial over such a quarter.
template <class = OnUse>
Result<Residual> residual_between(const Setting& setting, const Residual& a, const Residual& b,
                                  std::vector<Patch> patches) {
  for (Patch& patch : patches) {
    for (Variation& variable : patch.variables) variable.change /= 2;
  }
  const auto partials = partial_bounds(setting, patches);
  if (!partials) return undefined_near_solution(setting.model());
  Residual residual = greater_of(a, b);
  for (std::size_t t = 0; t < partials->changes.size(); ++t) {
    const Partial& partial = setting.model().partials()[t];
    if (!setting.model().anchored(partial.row))
      residual.add(setting, partial.row, partial.level, Interval(2.5) * root(partials->products[t]));
  }
  return residual;
}

/// Lemma 4. One tube serves both halves, with the greater K, and holds the solutions at both nodes. So all
/// are one curve.
template <std::same_as<Interval> I>
Result<CurveSegment> prove_segment(const std::shared_ptr<const ProvedNode>& a,
                                   const std::shared_ptr<const ProvedNode>& b) {
  const Setting &own = *a->own.setting, &full = *a->full.setting;
  const std::vector<Patch> patches = patches_between<I>(a->own.point, b->own.point);
  const Result<Residual> residual = residual_between(own, a->residual, b->residual, patches);
  if (!residual) return residual.failure();
  const I K = max(a->K, b->K);
  const Result<Tube> tube =
      Hypotheses<I>{own, patches, K, *residual}.narrowest(greater_of(a->errors, b->errors));
  if (!tube) return tube.failure();

  CurveSegment segment{{a, b},
                       std::vector<I>(a->own.point.fields.size()),
                       contraction(own.model(), own.symbols(), K, tube->partials).upper(),
                       {}};
  for (std::size_t j = 0; j < segment.distances.size(); ++j) {
    for (const Patch& patch : patches)
      segment.distances[j] = max(segment.distances[j], patch.variables[own.sides().size() + j].change);
    segment.distances[j] += tube->errors[j];
  }
  const auto partials = partial_bounds(full, patches, tube->errors);
  for (const unsigned flip : full.flips()) {
    const std::size_t c = segment.rates.size();
    const std::optional<Inverse>&first = a->classes[c], &second = b->classes[c];
    segment.rates.push_back(
        partials && first && second
            ? contraction(full.model(), with_parameter_fixed(full, flip), max(first->K, second->K), *partials)
                  .upper()
            : std::numeric_limits<double>::infinity());
  }
  if (is_counted_by_segment(a->full))
    segment.loss = std::max(loss_on(full, a->inertia, partials, patches, tube->errors),
                            loss_on(full, b->inertia, partials, patches, tube->errors));
  return segment;
}

/// A proved curve, which grows at its end.
template <std::same_as<Interval> I>
class Curve {
 public:
  /// Proves the first node.
  static Result<Curve> start(const CurveModels& models, const CurveNode& node) {
    const Result<ProvedNode> first = NodeProof<I>(models, node).with_classes();
    if (!first) return first.failure();
    return Curve(std::make_shared<const CurveModels>(models), std::make_shared<const ProvedNode>(*first));
  }

  [[nodiscard]] const CurveModels& models() const { return *models_; }
  [[nodiscard]] const std::vector<CurveSegment>& segments() const { return segments_; }
  /// From 0 to the number of segments.
  [[nodiscard]] const ProvedNode& node(std::size_t k) const {
    return k == 0 ? *first_ : *segments_.at(k - 1).ends[1];
  }
  [[nodiscard]] const ProvedNode& last() const { return node(segments_.size()); }

  /// Proves the way from the last node to this one, in this one's norm, and adds it if `wanted` agrees.
  Result<CurveSegment> extend(const CurveNode& node, const std::function<bool(const CurveSegment&)>& wanted) {
    std::shared_ptr<const ProvedNode> from = segments_.empty() ? first_ : segments_.back().ends[1];
    if (!same_norm(from->node, node)) {
      if (!retuned_ || !same_norm(retuned_->node, node)) {
        const CurveNode same{from->node.fields, node.tuning, node.full_tuning};
        const Result<ProvedNode> again = NodeProof<I>(*models_, same).with_classes(from->errors);
        if (!again) return again.failure();
        retuned_ = std::make_shared<const ProvedNode>(*again);
      }
      from = retuned_;
    }
    const Result<ProvedNode> to = NodeProof<I>(*models_, node, from.get()).with_classes();
    if (!to) return to.failure();
    Result<CurveSegment> segment = prove_segment<I>(from, std::make_shared<const ProvedNode>(*to));
    if (segment && wanted(*segment)) {
      segments_.push_back(*segment);
      retuned_.reset();
    }
    return segment;
  }

 private:
  Curve(std::shared_ptr<const CurveModels> models, std::shared_ptr<const ProvedNode> first)
      : models_(std::move(models)), first_(std::move(first)) {}

  static bool same_norm(const CurveNode& a, const CurveNode& b) {
    const auto same = [](const Tuning& s, const Tuning& t) {
      return s.shifts == t.shifts && s.scales == t.scales;
    };
    return same(a.tuning, b.tuning) && same(a.full_tuning, b.full_tuning);
  }

  std::shared_ptr<const CurveModels> models_;
  std::shared_ptr<const ProvedNode> first_, retuned_;  ///< The second is the last node in another norm.
  std::vector<CurveSegment> segments_;
};

}  // namespace detail
}  // namespace plumb

// A continuous curve of solutions, near the polygon through approximate ones. Derivation: docs/diagrams.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/general/proved_solution.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/curve_models.hpp>
#include <plumb/series/cells.hpp>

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

/// Fields in a setting.
struct View {
  std::shared_ptr<const Setting> setting;
  Arguments point;
};

/// What is proved at a node.
struct ProvedNode {
  CurveNode node;
  View own, full;
  Interval K;
  Residual residual;
  std::vector<Interval> errors;                 ///< Of the solution at the node.
  std::vector<std::optional<Inverse>> classes;  ///< With the parameter fixed, for each of Setting::flips.
  Index modes = 0;                              ///< The most below any cut.

  /// Whether two solutions of one equation are equal, if they and its given functions are within `shifts` of
  /// the node.
  template <class = OnUse>
  [[nodiscard]] bool is_unique_within(const std::vector<Interval>& shifts) const {
    const auto partials = partial_bounds(*own.setting, {Patch{own.point.variations()}}, shifts);
    return partials && contraction(own.setting->model(), own.setting->symbols(), K, *partials) < Interval(1);
  }
};

/// The solutions between two nodes. Each half is proved from the linearisation at its own end.
struct CurveSegment {
  std::array<std::shared_ptr<const ProvedNode>, 2> ends;
  std::vector<Interval> shifts;  ///< From each end to the solutions and given functions of its half.
  double rate = 0;               ///< Ke for the curve.
  std::vector<double> rates;     ///< Ke in each class, with the parameter fixed. Below 1, it is regular.
};

/// Patches that hold all functions on the way between two points, with half of that way for their shifts.
/// Each is made of the cells on which the first function has like values.
template <std::same_as<Interval> I>
std::vector<Patch> patches_between(const Arguments& from, const Arguments& to) {
  const std::size_t d = from.sides.size();
  const auto plain = [](Axes axes) {
    for (Modes& modes : axes) modes.parity = Parity::any;
    return axes;
  };
  Cells cells(plain(from.fields[0].axes()));
  for (std::size_t a = 0; a < d; ++a) {
    while (cells.count(a) < std::array{256, 64, 16}[d - 1] && from.fields[0].size() > 1) cells.halve(a);
  }
  const auto on_cells = [&](const Field<I>& f) { return cell_ranges(on_modes(f, plain(f.axes())), cells); };
  std::vector<std::vector<I>> starts, ways;
  for (std::size_t j = 0; j < from.fields.size(); ++j) {
    starts.push_back(on_cells(from.fields[j]));
    ways.push_back(on_cells(combined(to.fields[j], I(-1), from.fields[j])));
  }
  std::map<int, Patch> patches;
  std::vector<Variation> here = from.variations();
  for (std::size_t c = 0; c < cells.size(); ++c) {
    for (std::size_t a = 0; a < d; ++a) here[a].range = cells.extent(c, a) * from.sides[a];
    for (std::size_t j = 0; j < ways.size(); ++j)
      here[d + j] = {intersect(starts[j][c] + hull(I(0), ways[j][c]), hull(from.ranges[j], to.ranges[j])),
                     sup(abs(ways[j][c])) / 2};
    const double level =
        (to_double(starts[0][c]) - from.ranges[0].lower()) / (width(from.ranges[0]) + 1e-300);
    Patch& patch = patches.try_emplace(static_cast<int>(std::clamp(16 * level, 0.0, 15.0)), Patch{here, 0})
                       .first->second;
    for (std::size_t v = 0; v < here.size(); ++v)
      patch.variables[v] = {hull(patch.variables[v].range, here[v].range),
                            max(patch.variables[v].change, here[v].change)};
    patch.share += cells.share(c);
  }
  std::vector<Patch> result;
  result.reserve(patches.size());
  for (const auto& [level, patch] : patches) result.push_back(patch);
  return result;
}

template <std::same_as<Interval> I>
class Curve {
 public:
  /// Proves the first node.
  static Result<Curve> start(const CurveModels& models, const CurveNode& node) {
    Curve curve(models);
    const Result<ProvedNode> stop = curve.stop_at(node, nullptr);
    if (!stop) return stop.failure();
    curve.first_ = std::make_shared<const ProvedNode>(*stop);
    return curve;
  }

  [[nodiscard]] const CurveModels& models() const { return models_; }
  [[nodiscard]] const std::vector<CurveSegment>& strides() const { return strides_; }
  /// From 0 to the number of strides.
  [[nodiscard]] const ProvedNode& stop(std::size_t k) const {
    return k == 0 ? *first_ : *strides_.at(k - 1).ends[1];
  }
  [[nodiscard]] const ProvedNode& last() const { return stop(strides_.size()); }

  /// Proves the way from the last node to this one, in this one's norm, and adds it if `wanted` agrees.
  Result<CurveSegment> extend(const CurveNode& node, const std::function<bool(const CurveSegment&)>& wanted) {
    std::shared_ptr<const ProvedNode> from = strides_.empty() ? first_ : strides_.back().ends[1];
    if (!same_norm(from->node, node)) {
      if (!retuned_ || !same_norm(retuned_->node, node)) {
        const Result<ProvedNode> again =
            stop_at({from->node.fields, node.tuning, node.full_tuning}, nullptr, from->errors);
        if (!again) return again.failure();
        retuned_ = std::make_shared<const ProvedNode>(*again);
      }
      from = retuned_;
    }
    const Result<ProvedNode> to = stop_at(node, from.get());
    if (!to) return to.failure();
    Result<CurveSegment> stride = between(from, std::make_shared<const ProvedNode>(*to));
    if (stride && wanted(*stride)) {
      strides_.push_back(*stride);
      retuned_.reset();
    }
    return stride;
  }

 private:
  explicit Curve(CurveModels models) : models_(std::move(models)) {}

  static bool same_norm(const CurveNode& a, const CurveNode& b) {
    const auto same = [](const Tuning& s, const Tuning& t) {
      return s.shifts == t.shifts && s.scales == t.scales;
    };
    return same(a.tuning, b.tuning) && same(a.full_tuning, b.full_tuning);
  }

  /// `like` has the same norm, and lends its settings, which refuse a node of another class. No other
  /// solution is within `least` of the node.
  [[nodiscard]] Result<ProvedNode> stop_at(const CurveNode& node, const ProvedNode* like,
                                           const std::vector<I>& least = {}) const {
    const auto view = [&](const std::shared_ptr<const Model>& model, const std::vector<Field<I>>& fields,
                          const Tuning& tuning, const View* known) {
      auto setting = known != nullptr ? known->setting
                                      : std::make_shared<const Setting>(model, waves_of(fields), tuning);
      return View{setting, setting->arguments(fields)};
    };
    const bool plain = models_.kind() == CurveOf::functions;
    const View own = view(models_.curve(), node.fields, node.tuning, like != nullptr ? &like->own : nullptr);
    require(models_.kind() != CurveOf::zero ||
                std::all_of(node.fields.begin(), node.fields.begin() + std::ssize(models_.form().rows),
                            [](const Field<I>& u) { return abs(u[0]) <= I(0); }),
            "plumb: a node of the zero curve must be 0");
    const View full = plain ? own
                            : view(models_.full(), models_.lifted(node.fields), node.full_tuning,
                                   like != nullptr ? &like->full : nullptr);
    const Result<Residual> residual = residual_of(*own.setting, node.fields, own.point);
    if (!residual) return residual.failure();
    Inverter<I> inverter(*own.setting, own.point);
    const Result<Inverse> inverse = inverter.inverse(own.setting->symbols(), false, 0.2, cut_limit / 2);
    if (!inverse) return inverse.failure();
    const Result<Tube> tube =
        Hypotheses<I>{*own.setting, {{own.point.variations()}}, inverse->K, *residual}.narrowest(least);
    if (!tube) return tube.failure();

    ProvedNode stop{node, own, full, inverse->K, *residual, tube->errors, {}, inverse->modes};
    std::optional<Inverter<I>> other;
    Inverter<I>& fixed = plain ? inverter : other.emplace(*full.setting, full.point);
    for (const unsigned flip : full.setting->flips()) {
      // Close to a special point no cut would do, so it is kept low.
      const Index most = plain ? std::max<Index>(300, 3 * inverse->modes) : cut_limit / 2;
      const Result<Inverse> found = fixed.inverse(full.setting->flipped(flip), true, 0.3, most);
      stop.classes.push_back(found ? std::optional(*found) : std::nullopt);
      stop.modes = std::max(stop.modes, found ? found->modes : most);
    }
    return stop;
  }

  /// The residual at a point between two nodes is a mean of theirs, and of how far f is from its chord. That
  /// is a mean, with a weight of at most ¼, of the partial's changes over lengths from 0 to all of the way:
  /// at most 2.5 times its change over a quarter.
  [[nodiscard]] static Result<Residual> residual_between(const ProvedNode& a, const ProvedNode& b,
                                                         std::vector<Patch> patches) {
    const Setting& setting = *a.own.setting;
    for (Patch& patch : patches) {
      for (Variation& variable : patch.variables) variable.change /= 2;
    }
    const auto partials = partial_bounds(setting, patches);
    if (!partials) return undefined_near_solution(setting.model());
    Residual residual = greater_of(a.residual, b.residual);
    for (std::size_t t = 0; t < partials->changes.size(); ++t) {
      const Partial& partial = setting.model().partials()[t];
      if (!setting.model().anchored(partial.row))
        residual.add(setting, partial.row, partial.level, I(2.5) * root(partials->products[t]));
    }
    return residual;
  }

  /// One tube serves both halves, with the greater K, and holds the solutions at both nodes. So all are one
  /// curve.
  [[nodiscard]] static Result<CurveSegment> between(const std::shared_ptr<const ProvedNode>& a,
                                                    const std::shared_ptr<const ProvedNode>& b) {
    const Setting &own = *a->own.setting, &full = *a->full.setting;
    const std::vector<Patch> patches = patches_between<I>(a->own.point, b->own.point);
    const Result<Residual> residual = residual_between(*a, *b, patches);
    if (!residual) return residual.failure();
    const I K = max(a->K, b->K);
    const Result<Tube> tube =
        Hypotheses<I>{own, patches, K, *residual}.narrowest(greater_of(a->errors, b->errors));
    if (!tube) return tube.failure();

    CurveSegment stride{{a, b},
                        std::vector<I>(tube->errors.size()),
                        contraction(own.model(), own.symbols(), K, tube->partials).upper(),
                        {}};
    for (std::size_t j = 0; j < stride.shifts.size(); ++j) {
      for (const Patch& patch : patches)
        stride.shifts[j] = max(stride.shifts[j], patch.variables[own.sides().size() + j].change);
      stride.shifts[j] += tube->errors[j];
    }
    const auto partials = partial_bounds(full, patches, tube->errors);
    for (const unsigned flip : full.flips()) {
      const std::optional<Inverse>&first = a->classes[stride.rates.size()],
            &second = b->classes[stride.rates.size()];
      stride.rates.push_back(
          partials && first && second
              ? contraction(full.model(), full.flipped(flip), max(first->K, second->K), *partials).upper()
              : std::numeric_limits<double>::infinity());
    }
    return stride;
  }

  CurveModels models_;
  std::shared_ptr<const ProvedNode> first_, retuned_;  ///< The second is the last node in another norm.
  std::vector<CurveSegment> strides_;
};

}  // namespace detail
}  // namespace plumb

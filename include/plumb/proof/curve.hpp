// A continuous curve of solutions, near the polygon through approximate ones. Derivation: docs/diagrams.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/curve_models.hpp>
#include <plumb/proof/proved_solution.hpp>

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
struct Stop {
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
    const auto slopes = slope_bounds(*own.setting, own.point.spreads(shifts));
    return slopes && contraction(own.setting->model(), own.setting->symbols(), K, *slopes) < Interval(1);
  }
};

/// The solutions between two nodes. Each half is proved from the linearisation at its own end.
struct Stride {
  std::array<std::shared_ptr<const Stop>, 2> ends;
  std::array<std::vector<Interval>, 2>
      shifts;                 ///< From each end to the solutions and given functions of its half.
  double rate = 0;            ///< Ke for the curve.
  std::vector<double> rates;  ///< Ke in each class, with the parameter fixed. Below 1, it is regular.
};

/// The greater of each pair. Where `b` is the shorter, the rest of `a`.
inline std::vector<Interval> greater_of(std::vector<Interval> a, const std::vector<Interval>& b) {
  for (std::size_t j = 0; j < b.size(); ++j) a.at(j) = max(a.at(j), b[j]);
  return a;
}

inline std::vector<Interval> sum_with(std::vector<Interval> a, const std::vector<Interval>& b) {
  for (std::size_t j = 0; j < b.size(); ++j) a.at(j) += b[j];
  return a;
}

template <std::same_as<Interval> I>
class Curve {
 public:
  /// Proves the first node.
  static Result<Curve> start(const CurveModels& models, const CurveNode& node) {
    Curve curve(models);
    const Result<Stop> stop = curve.stop_at(node, nullptr);
    if (!stop) return stop.failure();
    curve.first_ = std::make_shared<const Stop>(*stop);
    return curve;
  }

  [[nodiscard]] const CurveModels& models() const { return models_; }
  [[nodiscard]] const std::vector<Stride>& strides() const { return strides_; }
  /// From 0 to the number of strides.
  [[nodiscard]] const Stop& stop(std::size_t k) const {
    return k == 0 ? *first_ : *strides_.at(k - 1).ends[1];
  }
  [[nodiscard]] const Stop& last() const { return stop(strides_.size()); }

  /// Proves the way from the last node to this one, in this one's norm, and adds it if `wanted` agrees.
  Result<Stride> extend(const CurveNode& node, const std::function<bool(const Stride&)>& wanted) {
    std::shared_ptr<const Stop> from = strides_.empty() ? first_ : strides_.back().ends[1];
    if (!same_norm(from->node, node)) {
      if (!retuned_ || !same_norm(retuned_->node, node)) {
        const Result<Stop> again = stop_at({from->node.fields, node.tuning, node.full_tuning}, nullptr);
        if (!again) return again.failure();
        if (!again->is_unique_within(greater_of(greater_of(none(), again->errors), from->errors)))
          return no_join();
        retuned_ = std::make_shared<const Stop>(*again);
      }
      from = retuned_;
    }
    const Result<Stop> to = stop_at(node, from.get());
    if (!to) return to.failure();
    Result<Stride> stride = between({from, std::make_shared<const Stop>(*to)});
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

  static Failure no_join() {
    return {.inequality = "that two pieces of the curve hold the same solution where they meet"};
  }

  /// A shift of 0 for each unknown and given function.
  [[nodiscard]] std::vector<I> none() const { return std::vector<I>(models_.curve()->names().size()); }

  /// `like` has the same norm, and lends its settings, which refuse a node of another class.
  [[nodiscard]] Result<Stop> stop_at(const CurveNode& node, const Stop* like) const {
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
    const Result<Tube> tube = Hypotheses<I>{*own.setting, own.point, inverse->K, *residual}.narrowest();
    if (!tube) return tube.failure();

    Stop stop{node, own, full, inverse->K, *residual, tube->errors, {}, inverse->modes};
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
  /// is a mean, with a weight of at most ¼, of the slope's changes over lengths from 0 to all of the way: at
  /// most 2.5 times its change over a quarter.
  [[nodiscard]] static Result<Residual> residual_between(const Stop& a, const Stop& b,
                                                         const std::vector<I>& sups,
                                                         const std::vector<I>& means) {
    const Setting& setting = *a.own.setting;
    std::vector<Spread> variables = a.own.point.spreads();
    for (std::size_t j = 0; j < sups.size(); ++j)
      variables[setting.sides().size() + j] = {hull(a.own.point.ranges[j], b.own.point.ranges[j]),
                                               sups[j] / 4};
    const auto slopes = slope_bounds(setting, variables);
    if (!slopes) return undefined_near_solution();
    Residual residual = a.residual;
    for (std::size_t i = 0; i < residual.rows.size(); ++i) {
      const Residual::Row &r = a.residual.rows[i], &s = b.residual.rows[i];
      residual.rows[i] = {max(r.head, s.head), max(r.tail, s.tail), max(r.mean, s.mean), max(r.peak, s.peak)};
    }
    for (std::size_t t = 0; t < slopes->changes.size(); ++t) {
      const auto [i, level, j, uniform] = setting.model().slopes()[t];
      if (!setting.model().anchored(i))
        residual.add(setting, i, level, I(0.625) * slopes->changes[t] * means[j]);
    }
    return residual;
  }

  [[nodiscard]] Result<Stride> between(const std::array<std::shared_ptr<const Stop>, 2>& ends) const {
    std::vector<I> sups, means, offsets;
    for (std::size_t j = 0; j < ends[0]->node.fields.size(); ++j) {
      const Field<I> change = combined(ends[1]->node.fields[j], I(-1), ends[0]->node.fields[j]);
      offsets.push_back(sups.emplace_back(sup(abs(range_of(change, 2e-2)))) / 2);
      means.push_back(sup(root(mean_product(change, change))));
    }
    const Result<Residual> residual = residual_between(*ends[0], *ends[1], sups, means);
    if (!residual) return residual.failure();
    Stride stride{ends, {}, 0, std::vector<double>(ends[0]->classes.size())};
    for (std::size_t side = 0; side < 2; ++side) {
      const Stop& end = *ends[side];
      const Setting& setting = *end.own.setting;
      const Result<Tube> tube = Hypotheses<I>{setting, end.own.point, end.K, *residual, offsets}.narrowest();
      if (!tube) return tube.failure();
      if (!std::ranges::equal(end.errors, tube->radii, std::less_equal<>())) return no_join();
      stride.shifts[side] = sum_with(offsets, tube->errors);
      stride.rate =
          std::max(stride.rate, contraction(setting.model(), setting.symbols(), end.K, tube->slopes).upper());
      add_rates(stride.rates, end, stride.shifts[side]);
    }
    // In the middle, both halves solve one equation.
    const std::vector<I> both = greater_of(stride.shifts[0], stride.shifts[1]);
    if (!ends[0]->is_unique_within(both) && !ends[1]->is_unique_within(both)) return no_join();
    return stride;
  }

  static void add_rates(std::vector<double>& rates, const Stop& end, const std::vector<I>& shifts) {
    const Setting& setting = *end.full.setting;
    const auto slopes = slope_bounds(setting, end.full.point.spreads(shifts));
    const std::vector<unsigned> flips = setting.flips();
    for (std::size_t c = 0; c < rates.size(); ++c) {
      const std::optional<Inverse>& inverse = end.classes[c];
      rates[c] =
          slopes && inverse
              ? std::max(rates[c],
                         contraction(setting.model(), setting.flipped(flips[c]), inverse->K, *slopes).upper())
              : std::numeric_limits<double>::infinity();
    }
  }

  CurveModels models_;
  std::shared_ptr<const Stop> first_, retuned_;  ///< The second is the last node in another norm.
  std::vector<Stride> strides_;
};

}  // namespace detail
}  // namespace plumb

// Folds and bifurcation points, and the proof that they lie on a curve. Derivation: docs/diagrams.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/curve/curve.hpp>
#include <plumb/check/curve/point_kind.hpp>

namespace plumb {

/// An approximate solution of Moore and Spence's system. All of it is a proposal.
template <IntervalScalar I>
struct PointProposal {
  bool fold;
  /// Each of the n unknowns, n functions in the kernel, the parameter, and n functions of the kernel's class.
  std::vector<Field<I>> fields;
  Tuning tuning;
};

namespace detail {

/// A special point on the strides from `first` to `last`.
template <IntervalScalar I>
struct Located {
  PointKind kind;
  unsigned flip;  ///< The axes on which the kernel's symmetry is not the solution's.
  I parameter;
  std::size_t first, last;
};

/// Which of Setting::flips takes the curve's class to the kernel's.
template <IntervalScalar I>
std::optional<unsigned> flip_of(const ProvedNode& stop, const PointProposal<I>& point, std::size_t n) {
  const auto fits = [&](std::size_t first, const Symbols& symbols) {
    for (std::size_t j = 0; j < n; ++j) {
      if (!same_class(point.fields[first + j].axes(), symbols[j].value().waves())) return false;
    }
    return true;
  };
  if (!fits(0, stop.own.setting->symbols())) return std::nullopt;
  if (point.fold) return fits(n, stop.own.setting->symbols()) ? std::optional(0U) : std::nullopt;
  for (const unsigned flip : stop.full.setting->flips()) {
    if (fits(n, stop.full.setting->flipped(flip))) return flip;
  }
  return std::nullopt;
}

/// Finds the strides on which the curve passes through a solution P, which is within `errors` of `centre`.
/// The curve's own condition ⟨φ, P − ω⟩ = 0 holds somewhere between two places at which that product has
/// opposite signs. There P and the curve solve one equation, and are equal if both lie in a tube of
/// uniqueness.
template <std::same_as<Interval> I>
std::optional<std::pair<std::size_t, std::size_t>> strides_through(const Curve<I>& curve,
                                                                   const std::vector<Field<I>>& centre,
                                                                   const std::vector<I>& errors) {
  const std::size_t count = centre.size(), halves = 2 * curve.strides().size();
  const auto product =
      [&](std::size_t place) {  // At a node for an even place, and in a stride's middle for an odd one.
        const auto &a = curve.stop(place / 2).node.fields, &b = curve.stop((place + 1) / 2).node.fields;
        I sum;
        for (std::size_t j = 0; j < count; ++j) {
          const Field<I> way = combined(a[count + j], I(1), b[count + j]);
          sum += 2 * mean_product(way, centre[j]) - mean_product(way, a[j]) - mean_product(way, b[j]) +
                 plus_minus(2 * root(mean_product(way, way)) * errors[j]);
        }
        return sum;
      };
  const auto is_unique = [&](std::size_t half) {
    const CurveSegment& stride = curve.strides()[half / 2];
    const ProvedNode& end = *stride.ends[half % 2];
    std::vector<I> distances = errors;
    for (std::size_t j = 0; j < count; ++j)
      distances[j] += abs(range_of(combined(centre[j], I(-1), end.node.fields[j]), 2e-2));
    require(end.own.setting->model().derivative_variables().empty(),
            "plumb: a special point takes no derivatives");
    distances.resize(stride.shifts.size());
    return end.is_unique_within(greater_of(stride.shifts, distances));
  };
  std::optional<std::pair<std::size_t, bool>> known;
  for (std::size_t place = 0; place <= halves; ++place) {
    const I value = product(place);
    if (!(abs(value) > I(0))) continue;
    if (known && known->second != (value > I(0))) {
      std::size_t half = known->first;
      while (half < place && is_unique(half)) ++half;
      if (half == place) return std::pair(known->first / 2, (place - 1) / 2);
    }
    known = {place, value > I(0)};
  }
  return std::nullopt;
}

/// A nondegenerate solution of Moore and Spence's system. Its kernel cannot be 0. With the kernel in the
/// curve's own space it is a quadratic fold. Otherwise it meets the hypotheses of Crandall and Rabinowitz's
/// theorem, if the linearisation is invertible in that space.
template <IntervalScalar I>
Result<Located<I>> locate(const Curve<Narrow<I>>& curve, const PointProposal<I>& point) {
  using Bound = Narrow<I>;
  const std::size_t n = curve.models().size();
  const Setting setting(curve.models().special(point.fold), waves_of(point.fields), point.tuning);
  const std::optional<unsigned> flip = flip_of(curve.stop(0), point, n);
  require(flip && (point.fold || *flip != 0 || curve.models().kind() != CurveOf::functions),
          "plumb: the classes of a special point do not fit those of its curve");
  const Arguments centre = setting.arguments(point.fields);
  const Result<Residual> residual = residual_of(setting, point.fields, centre);
  if (!residual) return residual.failure();
  Inverter<Bound> inverter(setting, centre);
  const Result<Inverse> inverse = inverter.inverse(setting.symbols(), false, 0.3);
  if (!inverse) return inverse.failure();
  const Result<Tube> tube =
      Hypotheses<Bound>{setting, patches_between<Bound>(centre, centre), inverse->K, *residual}.narrowest();
  if (!tube) return tube.failure();

  std::vector<Field<Bound>> solution(centre.fields.begin(), centre.fields.begin() + static_cast<Index>(n));
  std::vector<Bound> errors(tube->errors.begin(), tube->errors.begin() + static_cast<Index>(n));
  solution.push_back(centre.fields[2 * n]);
  errors.push_back(tube->errors[2 * n]);
  const auto strides = strides_through(curve, solution, errors);
  if (!strides) return Failure{.inequality = "that the special point lies on the curve"};

  const PointKind kind = point.fold   ? PointKind::fold
                         : *flip == 0 ? PointKind::bifurcation
                                      : PointKind::pitchfork;
  bool invertible = true;
  for (std::size_t k = strides->first; k <= strides->second && kind == PointKind::pitchfork; ++k)
    invertible = invertible && curve.strides()[k].rates[0] < 1;
  if (kind == PointKind::bifurcation) {
    Symbols base = setting.symbols();
    std::fill(base.begin() + static_cast<Index>(n), base.end(), std::nullopt);
    const Result<Inverse> own = inverter.inverse(base, false);
    invertible = own && contraction(setting.model(), base, own->K, tube->partials) < Bound(1);
  }
  if (!invertible)
    return Failure{.inequality = "that the linearisation is invertible in the curve's own class"};
  return Located<I>{kind, *flip, point.fields[2 * n][0] + convert<I>(plus_minus(errors[n])), strides->first,
                    strides->second};
}

}  // namespace detail
}  // namespace plumb

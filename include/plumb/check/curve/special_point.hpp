// Folds and bifurcation points, and the proof that they lie on a curve. Derivation: docs/diagrams.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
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
  /// At a bifurcation from a curve of functions, n more unfold the system.
  std::vector<Field<I>> fields;
  Tuning tuning;
};

namespace detail {

/// A solution of Moore and Spence's system, within these distances of its proposal. They are for the unknowns
/// and then their derivatives.
struct PointErrors {
  std::vector<Interval> solution, kernel;
  Interval parameter;
};

/// A special point on the segments from `first` to `last`.
template <IntervalScalar I>
struct Located {
  PointKind kind;
  unsigned flip;  ///< The axes on which the kernel's symmetry is not the solution's.
  I parameter;
  std::size_t first, last;
  /// Nothing if the system was posed on the other curve through the point.
  std::optional<PointErrors> errors;
};

/// The class with symmetry and antisymmetry exchanged on some axes. Numbers stay as they are.
inline Axes flipped_class(Axes axes, unsigned flip) {
  if (is_constant(axes)) return axes;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    if (has_bit(flip, a)) axes[a].parity = axes[a].parity == Parity::odd ? Parity::even : Parity::odd;
    axes[a].highest = std::max(axes[a].highest, 2);
  }
  return axes;
}

/// Which of Setting::flips takes the curve's class to the kernel's. On a `zero` curve that may have any
/// basis.
template <IntervalScalar I>
std::optional<unsigned> flip_of(const ProvedNode& node, const PointFields<I>& point, bool fold, bool zero) {
  const auto fits = [](const std::vector<Field<I>>& fields, const Arguments& curve, unsigned flip,
                       bool any_basis = false) {
    for (std::size_t j = 0; j < fields.size(); ++j) {
      const Axes axes = flipped_class(curve.fields[j].axes(), flip);
      if (is_constant(axes) != is_constant(fields[j].axes()) ||
          !std::ranges::equal(fields[j].axes(), axes, {}, sine_parity, sine_parity) ||
          (!any_basis && !same_waves(fields[j].axes(), axes)))
        return false;
    }
    return true;
  };
  if (!fits(point.solution, node.own.point, 0)) return std::nullopt;
  if (fold) return fits(point.kernel, node.own.point, 0) ? std::optional(0U) : std::nullopt;
  for (std::size_t j = 0; j < point.kernel.size(); ++j) {
    // A function on the constant wave alone would pass for a number, and keep its class.
    if (node.full.setting->model().order(j) > 0 && is_constant(node.full.point.fields[j].axes()))
      return std::nullopt;
  }
  for (const unsigned flip : node.full.setting->flips()) {
    if (fits(point.kernel, node.full.point, flip, zero)) return flip;
  }
  return std::nullopt;
}

/// At least the distance between two states, for each of the n unknowns and then each of their derivatives.
template <std::same_as<Interval> I>
std::vector<I> distances_between(const Form& form, const std::vector<Field<I>>& u,
                                 const std::vector<Field<I>>& v) {
  constexpr double accuracy = 2e-2;
  std::vector<I> sides;
  for (const Formula& side : form.box.sides) sides.push_back(side.value<I>());
  std::vector<Field<I>> differences;
  for (std::size_t j = 0; j < form.rows.size(); ++j) differences.push_back(combined(u[j], I(-1), v[j]));
  for (const Derivative& d : form.derivatives) {
    const auto row = std::ranges::find(form.rows, d.unknown, &Row::unknown);
    const Field<I> own = differences[static_cast<std::size_t>(row - form.rows.begin())];
    differences.push_back(is_constant(own.axes()) ? Field<I>(own.axes())
                                                  : derivative_of(own, Variable{0, d.axis, d.order}, sides));
  }
  std::vector<I> distances;
  distances.reserve(differences.size());
  for (const Field<I>& difference : differences)
    distances.push_back(sup(abs(range_of(difference, accuracy))));
  return distances;
}

/// Lemma 7. Finds the segments on which the curve passes through a solution P of its equations, which is
/// within `errors` of (solution, parameter). The curve's own condition ⟨φ, P − ω⟩ = 0 holds somewhere between
/// two places at which that product has opposite signs. There P and the curve solve one equation, and are
/// equal if both lie in a tube of uniqueness.
template <std::same_as<Interval> I>
std::optional<std::pair<std::size_t, std::size_t>> segments_through(const Curve<I>& curve,
                                                                    const std::vector<Field<I>>& solution,
                                                                    const I& parameter,
                                                                    const PointErrors& errors) {
  const CurveModels& models = curve.models();
  const std::size_t n = models.size(), halves = 2 * curve.segments().size();
  std::vector<Field<I>> centre = solution;
  centre.push_back(constant_field(solution[0].axes().size(), parameter));
  // At a node for an even place, and in a segment's middle for an odd one.
  const auto product = [&](std::size_t place) {
    const auto &a = curve.node(place / 2).node.fields, &b = curve.node((place + 1) / 2).node.fields;
    I sum;
    for (std::size_t j = 0; j <= n; ++j) {
      const Field<I> way = combined(named(a).direction(j), I(1), named(b).direction(j));
      const I error = j < n ? errors.solution[j] : errors.parameter;
      sum += 2 * mean_product(way, centre[j]) - mean_product(way, a[j]) - mean_product(way, b[j]) +
             plus_minus(2 * root(mean_product(way, way)) * error);
    }
    return sum;
  };
  const auto is_unique = [&](std::size_t half) {
    const CurveSegment& segment = curve.segments()[half / 2];
    const ProvedNode& end = *segment.ends[half % 2];
    const std::vector<I> apart = distances_between(models.form(), solution, end.node.fields);
    const std::vector<std::size_t> variables = models.variables(*models.curve());
    std::vector<I> distances(segment.distances.size());
    for (std::size_t v = 0; v < variables.size(); ++v)
      distances[variables[v]] = apart[v] + errors.solution[v];
    distances[n] = abs(parameter - named(end.node.fields).parameter()) + errors.parameter;
    return end.is_unique_within(greater_of(segment.distances, distances));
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

inline Failure singular_in_own_class() {
  return {.inequality = "that the linearisation is invertible in the curve's own class"};
}

/// Lemma 6. A nondegenerate solution of Moore and Spence's system. With `regular`, also the linearisation at
/// it is invertible in the space of the curve.
template <IntervalScalar I>
Result<PointErrors> prove_point(const CurveModels& models, const PointFields<I>& point, bool fold,
                                const Tuning& tuning, bool regular) {
  using Bound = Narrow<I>;
  const std::size_t n = models.size();
  const std::vector<Field<I>> fields = point.list(true);
  const View view = view_of(models.special(fold, !point.unfolding.empty()), fields, tuning);
  require(has_pattern(models, point.solution), "plumb: a special point must be 0 where its curve is");
  const Setting& setting = *view.setting;
  Inverter<Bound> inverter(setting, view.point);
  const Result<Centre> centre = centre_of(view, fields, inverter, setting.symbols(), cut_for_point());
  if (!centre) return centre.failure();
  const Result<Tube> tube = Hypotheses<Bound>{setting, patches_between<Bound>(view.point, view.point),
                                              centre->inverse.K, centre->residual}
                                .narrowest();
  if (!tube) return tube.failure();
  if (regular) {
    Symbols base = setting.symbols();  // Without the kernel and the parameter.
    std::fill_n(base.begin() + static_cast<Index>(n), n + 1, std::nullopt);
    const Result<Inverse> own = inverter.inverse(base, false);
    if (!(own && contraction(setting.model(), base, own->K, tube->partials) < Bound(1)))
      return singular_in_own_class();
  }
  return PointErrors{picked(tube->errors, models.variables(setting.model())),
                     picked(tube->errors, models.variables(setting.model(), true)), tube->errors[2 * n]};
}

/// Lemma 8. On a curve of constants with the row g = 0 in place of u·g = 0, a bifurcation from the curve with
/// u = 0 solves that row too, if its kernel is a constant that is not 0 in u.
template <IntervalScalar I>
std::optional<PointErrors> prove_crossing(const CurveModels& models, const PointFields<I>& point,
                                          const Tuning& tuning) {
  if (models.kind() != CurveOf::constants) return std::nullopt;
  Pattern other = models.pattern();
  std::vector<std::size_t> rows;
  for (std::size_t j = 0; j < other.factors.size(); ++j) {
    const Field<I>& kernel = point.kernel[j];
    if (!std::all_of(&kernel[0] + 1, &kernel[0] + kernel.size(), is_exactly_zero<I>)) return std::nullopt;
    if (other.factors[j] != Factor::cofactor || !is_exactly_zero(point.solution[j][0])) continue;
    other.factors[j] = Factor::unknown;
    rows.push_back(j);
  }
  if (rows.empty()) return std::nullopt;
  const Result<PointErrors> errors =
      prove_point({models.form(), models.parameter(), models.kind(), other}, point, false, tuning, true);
  const auto is_in_kernel = [&](std::size_t j) {
    return abs(convert<Interval>(point.kernel[j][0])) > errors->kernel[j];
  };
  return errors && std::ranges::all_of(rows, is_in_kernel) ? std::optional(*errors) : std::nullopt;
}

/// Where a curve of constants solves u·g = 0 by one factor, whether the other is not 0 at a point. Only then
/// is a fold of the curve's own rows one of the equations.
template <std::same_as<Interval> I>
bool other_factors_stay(const CurveModels& models, const std::vector<Field<I>>& solution, const I& parameter,
                        const PointErrors& errors) {
  if (models.kind() != CurveOf::constants) return true;
  const Form& form = models.form();
  std::map<std::string, I> values{{models.parameter(), parameter + plus_minus(errors.parameter)}};
  for (std::size_t j = 0; j < models.size(); ++j)
    values.emplace(form.rows[j].unknown, solution[j][0] + plus_minus(errors.solution[j]));
  for (std::size_t j = 0; j < models.size(); ++j) {
    const Factor factor = models.pattern().factor(j);
    if (factor == Factor::both) continue;
    const Formula other =
        factor == Factor::cofactor ? Formula(form.rows[j].unknown) : cofactor_of(form, form.rows[j]).value();
    try {
      if (!(abs(other.value<I>(values)) > I(0))) return false;
    } catch (const std::logic_error&) {
      return false;  // It may be undefined.
    }
  }
  return true;
}

/// The proposal, with its polynomials made to meet the boundary conditions.
template <IntervalScalar I>
PointProposal<I> conformed(const CurveModels& models, PointProposal<I> proposal) {
  PointFields<I> point = PointFields<I>::of(proposal.fields, models.size());
  point.solution = conformed(*models.full(), point.solution);
  point.kernel = conformed(*models.full(), point.kernel);
  proposal.fields = point.list();
  return proposal;
}

/// Theorem 2. With the kernel in the curve's own space the point is a quadratic fold. Otherwise it meets the
/// hypotheses of Crandall and Rabinowitz's theorem, if the linearisation is invertible in that space.
template <IntervalScalar I>
Result<Located<I>> locate(const Curve<Narrow<I>>& curve, const PointProposal<I>& proposal) {
  using Bound = Narrow<I>;
  const CurveModels& models = curve.models();
  PointFields<I> point = PointFields<I>::of(proposal.fields, models.size());
  const std::optional<unsigned> flip =
      flip_of(curve.node(0), point, proposal.fold, models.kind() == CurveOf::zero);
  const PointKind kind = proposal.fold ? PointKind::fold
                         : flip == 0U  ? PointKind::bifurcation
                                       : PointKind::pitchfork;
  const bool unfolded = kind == PointKind::bifurcation && models.kind() == CurveOf::functions;
  require(flip && unfolded != point.unfolding.empty() &&
              (!unfolded || models.pattern().has_copies() || models.pattern().has_factors()),
          "plumb: the classes of a special point do not fit those of its curve");
  point.unfolding = off_pattern(models.pattern(), waves_of(point.solution), point.unfolding);

  const Result<PointErrors> own =
      prove_point(models, point, proposal.fold, proposal.tuning, kind == PointKind::bifurcation);
  const std::optional<PointErrors> errors = own ? std::optional(*own)
                                            : kind == PointKind::bifurcation
                                                ? prove_crossing(models, point, proposal.tuning)
                                                : std::nullopt;
  if (!errors) return own.failure();
  const std::vector<Field<Bound>> solution = converted<Bound>(point.solution);
  const auto segments = segments_through(curve, solution, convert<Bound>(point.parameter), *errors);
  if (!segments) return Failure{.inequality = "that the special point lies on the curve"};

  for (std::size_t k = segments->first; k <= segments->second && kind == PointKind::pitchfork; ++k) {
    if (!(curve.segments()[k].rates[0] < 1)) return singular_in_own_class();
  }
  if (kind == PointKind::fold &&
      !other_factors_stay(models, solution, convert<Bound>(point.parameter), *errors))
    return Failure{.inequality = "that no other curve crosses at the fold"};
  return Located<I>{kind,
                    *flip,
                    point.parameter + convert<I>(plus_minus(errors->parameter)),
                    segments->first,
                    segments->second,
                    own ? errors : std::nullopt};
}

}  // namespace detail
}  // namespace plumb

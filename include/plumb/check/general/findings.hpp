// The proof of one solution of a model: the residual, K, the tube, and then the whole space.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <plumb/check/general/inverse_bound.hpp>
#include <plumb/check/general/residual.hpp>
#include <plumb/check/general/tube.hpp>

namespace plumb::detail {

/// What is proved near ω, with means for integrals.
struct Findings {
  Tube tube;
  Interval K;
  Interval energy_error;  ///< At least the energy norm of u − ω, with no scales.
  std::optional<int> class_index, morse_index;
  std::optional<Failure> only_in_class;  ///< Why the result does not hold in the whole space.
};

/// In the whole space, K is the greatest of those of the classes of Setting::flips, and the Morse index is
/// the sum of theirs. `whole` starts as the inverse in the setting's own class.
template <std::same_as<Interval> I>
Result<Inverse> whole_inverse(const Setting& setting, Inverter<I>& inverter, Inverse whole) {
  for (const unsigned flip : setting.flips()) {
    if (flip == 0) continue;
    const Result<Inverse> other = inverter.inverse(setting.flipped(flip), true);
    if (!other) return other.failure();
    const bool counted = whole.morse_index && other->morse_index;
    whole = {max(whole.K, other->K),
             counted ? std::optional(*whole.morse_index + *other->morse_index) : std::nullopt};
  }
  return whole;
}

/// The energy norm with no scales is at most this times the norm of the setting.
inline Interval energy_factor(const Setting& setting) {
  Interval factor;
  for (std::size_t j = 0; j < setting.size(); ++j) {
    const Symbol& symbol = setting.symbol(j);
    factor = max(factor, (symbol.has_graph_norm() ? 1 / sqrt(symbol.m(symbol.least())) : Interval(1)) /
                             symbol.scale());
  }
  return factor;
}

/// Adds to a theorem in the class what holds in the whole space, and widens its radii. Two solutions in a
/// tube with Ke < 1 are equal.
template <std::same_as<Interval> I>
Findings findings_of(const Hypotheses<I>& hypotheses, const Tube& tube, const Inverse& own,
                     Inverter<I>& inverter) {
  const Setting& setting = hypotheses.setting;
  Findings findings{tube,         own.K,       tube.alpha * energy_factor(setting), own.morse_index,
                    std::nullopt, std::nullopt};
  const Result<Inverse> whole = whole_inverse(setting, inverter, own);
  if (!whole) {
    findings.only_in_class = whole.failure();
  } else if (const I rate = contraction(setting.model(), setting.whole(), whole->K, tube.partials);
             !(rate < I(1))) {
    findings.only_in_class =
        failed("that Newton's map contracts", rate, I(1), causes::too_few_modes.advice());
  } else {
    findings.morse_index = whole->morse_index;
  }
  const Symbols& symbols = findings.only_in_class ? setting.symbols() : setting.whole();
  const I K = findings.only_in_class ? own.K : whole->K;
  search_wide_radii(setting, tube.radii, [&](const Radii& proposed) {
    const Radii radii = greater_of(tube.radii, proposed);
    const auto partials = partial_bounds(setting, hypotheses.patches, radii);
    const bool unique = partials && contraction(setting.model(), symbols, K, *partials) < I(1);
    if (unique) findings.tube.radii = radii;
    return unique;
  });
  return findings;
}

/// For a model with no given functions, and an ω that meets its boundary conditions.
template <IntervalScalar I>
Result<Findings> findings_for(const std::shared_ptr<const Model>& model, const std::vector<Field<I>>& omega,
                              const Tuning& tuning) {
  using Bound = Narrow<I>;
  const Setting setting(model, waves_of(omega), tuning);
  if (!has_grid(*model, waves_of(omega), I::digits)) return too_many_modes();
  const Arguments point = setting.arguments(omega);
  const Result<Residual> residual = residual_of(setting, omega, point);
  if (!residual) return residual.failure();
  Inverter<Bound> inverter(setting, point);
  const Result<Inverse> inverse = inverter.inverse(setting.symbols(), true);
  if (!inverse) return inverse.failure();
  const Hypotheses<Bound> hypotheses{setting, point.patches(), inverse->K, *residual};
  const Result<Tube> tube = hypotheses.narrowest();
  if (!tube) return tube.failure();
  return findings_of(hypotheses, *tube, *inverse, inverter);
}

}  // namespace plumb::detail

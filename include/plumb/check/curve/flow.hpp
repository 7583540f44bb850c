// How the unstable eigenvalues of a flow are counted along a curve. Derivation: docs/diagrams.md, section 4.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include <plumb/check/curve/enclosure.hpp>
#include <plumb/check/general/stability.hpp>

namespace plumb::detail {

/// Lemma 5. True only if the linearised flow has real eigenvalues alone, so that their count changes only at
/// a degenerate solution.
inline bool has_real_spectrum(const Model& model) {
  if (function_count(model) != 1 || has_end_values(model.form())) return false;
  const auto spoils = [](const Partial& partial) {
    return partial.row == 0 && partial.column == 0 &&
           (partial.variable != 0 || (partial.level == 0 && !partial.uniform));
  };
  return is_self_adjoint(model) || (model.dimension() == 1 && model.order(0) == 1) ||
         std::ranges::none_of(model.partials(), spoils);
}

/// Whether the count is to be proved on each segment.
template <class = OnUse>
bool is_counted_by_segment(const View& full) {
  const Model& model = full.setting->model();
  return model.form().flow && !has_real_spectrum(model) && rates_of(model, full.point.patches());
}

/// Below 1, all solutions within `errors` of the patches have the count of this inertia, if there is one.
template <std::same_as<Interval> I>
double loss_on(const Setting& setting, const std::optional<Inertia>& inertia,
               const std::optional<PartialBounds>& partials, std::vector<Patch> patches,
               const std::vector<I>& errors) {
  for (Patch& patch : patches) {
    for (std::size_t v = 0; v < errors.size(); ++v)
      patch.variables[setting.model().dimension() + v].range += plus_minus(errors[v]);
  }
  const Result<std::vector<I>> rates = rates_of(setting.model(), patches);
  return inertia && partials && rates ? inertia_loss(setting, *inertia, *partials, *rates).upper()
                                      : std::numeric_limits<double>::infinity();
}

/// The inertia of the linearised flow at the inverter's point.
template <std::same_as<Interval> I>
std::optional<Inertia> inertia_at(const View& full, Inverter<I>& inverter, const CutChoice& cut) {
  const Result<std::vector<I>> rates = rates_of(full.setting->model(), full.point.patches());
  const Result<Inertia> inertia =
      rates ? whole_inertia(*full.setting, inverter, *rates, cut.share, cut.most) : rates.failure();
  return inertia ? std::optional(*inertia) : std::nullopt;
}

/// The count of the solution within `errors` of a node.
template <std::same_as<Interval> I>
std::optional<int> count_at(const View& full, const std::vector<I>& errors) {
  Inverter<I> inverter(*full.setting, full.point);
  const std::optional<Inertia> inertia = inertia_at(full, inverter, cut_for_class(0));
  const std::vector<Patch> patches = full.point.patches();
  const double loss =
      loss_on(*full.setting, inertia, partial_bounds(*full.setting, patches, errors), patches, errors);
  return inertia && loss < 1 ? std::optional(inertia->unstable) : std::nullopt;
}

}  // namespace plumb::detail

// Not trusted: the cut at which the inverse of a linearisation is bounded.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <plumb/check/general/proposals.hpp>
#include <plumb/core/cause.hpp>
#include <plumb/interval/result.hpp>

namespace plumb::detail {

inline constexpr double highest_cut = 1e30;

/// It need not be far below the last modes of the series.
template <class>
double first_accuracy(const Arguments& arguments, const Smoothness& smoothness) {
  constexpr double for_rough = 4e-3, finest = 1e-10, coarsest = 1e-5;
  double edge = 0;
  for (const Field<Interval>& field : arguments.fields) {
    for (std::size_t a = 0; a < field.axes().size() && field.size() > 1; ++a)
      edge = std::max(edge, amplitudes(field, a).back().upper() / (absolute_sum(field).upper() + 1e-300));
  }
  return smoothness.rough() ? for_rough : std::clamp(edge, finest, coarsest);
}

template <class>
double first_cut(const Setting& setting, const Symbols& symbols, const std::vector<Interval>& sizes) {
  constexpr double two_waves = 40, six_waves = 400;  // Their μ on an axis of length 1.
  constexpr double tail_aim = 0.4, step = 1.2;
  double cut = 0;
  for (const Interval& side : setting.sides()) cut += two_waves / sqr(side).upper();
  cut = std::min(cut, six_waves / sqr(std::ranges::max(setting.sides(), {}, &Interval::upper)).upper());
  const auto tail = [&] {
    return operator_bound(setting.model(), symbols, sizes,
                          std::vector<Interval>(symbols.size(), Interval(cut)));
  };
  while (cut < highest_cut && !(tail() < Interval(tail_aim))) cut *= step;
  return cut;
}

/// Why a trial did not prove. The norm of the inverse is large if the linearisation is nearly singular, or
/// only if its partials vary widely.
inline Failure failure_of(const CutTrial& trial, bool rough) {
  constexpr double modest_norm = 100;
  const bool inverted = trial.defect < Interval(1);
  std::string advice = "the solution seems to be degenerate";
  if (rough && !inverted && trial.norm < Interval(modest_norm)) {
    advice = "a power whose base reaches 0 may be too rough to be integrated well enough";
  } else if (trial.norm > Interval(0)) {
    advice = "its inverse has a norm of about " + upper_decimal(trial.norm, 2) + " on " +
             std::to_string(trial.modes) +
             " modes, so either the solution may be degenerate, or nearly, or the linearisation varies too "
             "widely over the box";
  }
  return failed("that the linearisation is invertible", inverted ? trial.couplings : trial.defect,
                inverted ? trial.room : Interval(1), advice);
}

/// Whether the inverse grew with the modes and nothing was gained, as where the linearisation is singular.
inline bool diverges(const CutTrial& before, const CutTrial& after) {
  constexpr Index few_modes = 30;
  return after.modes > few_modes && after.norm > Interval(1.4) * before.norm &&
         after.couplings > Interval(0.9) * before.couplings;
}

template <class>
Failure search_cut(const CutSearch& search,
                   const std::function<std::optional<CutTrial>(double, double)>& trial) {
  constexpr double more_modes = 1.6, finest = 1e-14, huge_norm = 1e6;
  constexpr int patience = 3;
  const auto dimension = static_cast<double>(search.dimension);
  const auto cut_for = [&](double factor) {
    return std::pow(factor, 2 / dimension);
  };  // For so many more modes.
  Failure failure{.inequality = "that the linearisation is invertible",
                  .advice = "it needs more than " + std::to_string(search.most) + " modes below the cut"};
  double cut = search.cut, accuracy = search.accuracy;
  std::optional<CutTrial> last;
  for (int hopeless = 0; hopeless < patience && cut < highest_cut;
       accuracy = std::max(accuracy / 2, finest)) {
    const std::optional<CutTrial> found = trial(cut, accuracy);
    if (!found || found->proved) break;
    failure = failure_of(*found, search.rough);
    // Beside so large an inverse, the error alone keeps the couplings too large at every cut.
    if (found->norm > Interval(huge_norm) && found->modes > cut_limit / 8) break;
    // At best, the product of the couplings falls as the cube of the cut.
    const double used = static_cast<double>(found->modes) / cut_limit;
    const bool hope = found->defect < Interval(1) &&
                      found->couplings.upper() * std::pow(cut_for(used), 3) <= 1 &&
                      !(last && diverges(*last, *found));
    last = found;
    hopeless = hope ? 0 : hopeless + 1;
    // While there is hope, the last cut comes just below the limit.
    const double to_limit = cut_for(0.96 / used);
    cut *= hope && to_limit > 1.1 ? std::min(cut_for(more_modes), to_limit) : cut_for(more_modes);
  }
  return failure;
}

}  // namespace plumb::detail

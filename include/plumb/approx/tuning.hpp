// Not trusted: the shifts and the scales of a norm, from the sizes of the partials.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/system.hpp>

namespace plumb::detail {

/// The least and the greatest value of each partial.
using PartialRanges = std::vector<std::pair<double, double>>;

/// Two digits, for a norm that is quickly stated.
inline double rounded(double x) {
  if (!(x > 0)) return 0;
  const double unit = std::exp2(std::floor(std::log2(x)) - 3);
  return std::ceil(x / unit) * unit;
}

/// The least μⁿ of an unknown in the whole space.
template <class = OnUse>
double least_leading(const System& system, std::size_t row) {
  const Axes waves = system.axes(row, false, {1, 1, 1});
  return to_order(laplace_eigenvalue(system.lengths(), mode_at(waves, 0), waves), system.order(row));
}

/// Each shift centres its row's own partial, and keeps the linear part well above 0.
template <class = OnUse>
std::vector<double> shifts_for(const System& system, const PartialRanges& ranges) {
  const double first = laplace_eigenvalue<double>({std::ranges::max(system.lengths())}, {1});
  std::vector<double> shifts(system.size());
  for (std::size_t t = 0; t < ranges.size(); ++t) {
    const Partial& partial = system.partials()[t];
    const std::size_t i = partial.row;
    if (i != partial.variable || system.anchored(i)) continue;
    const auto [low, high] = ranges[t];
    if (system.order(i) == 0) {
      shifts[i] = rounded(std::abs(1 - low) - 1);
      continue;
    }
    const double size = std::max(-low, high);
    const double floor =
        std::max(partial.level == 0 ? 0.3 * size : 0.1 * size * size, 0.1 * to_order(first, system.order(i)));
    shifts[i] = std::max({shifts[i], rounded(floor - least_leading(system, i)),
                          partial.level == 0 ? rounded(-(low + high) / 2) : 0});
  }
  for (double& shift : shifts) shift = std::min(shift, 1e100);
  return shifts;
}

/// The scales balance the couplings (Osborne's iteration), and stay near 1 over the unknowns' `sizes` where
/// those leave them free.
template <class = OnUse>
Tuning tuning_for(const System& system, const PartialRanges& ranges, const std::vector<double>& sizes) {
  constexpr std::size_t sweeps = 40;
  constexpr double pull = 0.01;  // Towards the natural scale.
  const std::size_t n = system.size();
  Tuning tuning{shifts_for(system, ranges), {}};
  std::vector<double> m, weights, natural, couplings;  // At the lowest wave.
  for (std::size_t j = 0; j < n; ++j) {
    m.push_back(least_leading(system, j) + tuning.shifts[j]);
    weights.push_back(system.norm(j) == Norm::graph ? m[j] : std::sqrt(m[j]));
    natural.push_back(1 / ((sizes[j] > 1e-12 ? sizes[j] : 1) * weights[j]));
  }
  for (std::size_t t = 0; t < ranges.size(); ++t) {
    const Partial& partial = system.partials()[t];
    const std::size_t i = partial.row, j = partial.column;
    const double growth =
        std::pow(m[j], 0.5 * system.variable_of(partial).order / std::max(system.order(j), 1));
    couplings.push_back(std::max(-ranges[t].first, ranges[t].second) * growth / weights[j] *
                        (partial.level == 0 ? weights[i] / m[i] : 1));
  }
  std::vector<double>& scales = tuning.scales = natural;
  for (std::size_t pass = 0; pass < sweeps * n; ++pass) {
    const std::size_t k = pass % n;
    double out = pull * std::pow(scales[k] / natural[k], 2), in = pull * std::pow(natural[k] / scales[k], 2);
    for (std::size_t t = 0; t < ranges.size(); ++t) {
      const std::size_t i = system.partials()[t].row, j = system.partials()[t].column;
      if (i != j && (i == k || j == k))
        (i == k ? out : in) += std::pow(couplings[t] * scales[i] / scales[j], 2);
    }
    if (const double factor = std::pow(in / out, 0.25); std::isnormal(factor)) scales[k] *= factor;
  }
  const double least = std::ranges::min(scales);
  for (double& scale : scales) scale = std::exp2(std::fmin(std::round(std::log2(scale / least)), 300));
  return tuning;
}

}  // namespace plumb::detail

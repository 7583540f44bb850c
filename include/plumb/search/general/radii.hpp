// Not trusted: the radii of a tube.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <optional>

#include <plumb/check/general/proposals.hpp>

namespace plumb::detail {

template <class>
void search_narrow_radii(const Model& model, const Radii& least,
                         const std::function<std::optional<Radii>(const Radii&)>& trial) {
  constexpr int passes = 10;
  // A radius that is 12% above its error still exceeds it when a verdict cuts both to two digits.
  constexpr double clearance = 1.12, aim = 1.25, tiny = 1e-300;
  Radii radii = least;
  for (int pass = 0; pass < passes; ++pass) {
    const std::optional<Radii> errors = trial(radii);
    if (!errors) return;
    bool clear = true;
    for (std::size_t v = 0; v < radii.size(); ++v) {
      if (!model.has_error(v)) continue;
      clear = clear && Interval(clearance) * (*errors)[v] < radii[v];
      radii[v] = max(least[v], Interval(aim * (*errors)[v].upper() + tiny));
    }
    if (clear) return;
  }
}

template <class>
void search_wide_radii(const Setting& setting, const Radii& least,
                       const std::function<bool(const Radii&)>& trial) {
  const Model& model = setting.model();
  // By bisection, on the binary exponent of a radius before its scale.
  for (int low = -100, high = 20; high - low > 1;) {
    const int middle = (low + high) / 2;
    Radii radii = least;
    for (std::size_t v = 0; v < radii.size(); ++v) {
      if (!model.needs_radius(v)) continue;
      const Variable& variable = model.variables()[v];
      const double wavenumber = std::numbers::pi / model.lengths()[variable.axis];
      const double unit = std::pow(wavenumber, variable.order) / setting.tuning().scales[variable.function];
      radii[v] = sup(max(least[v], Interval(std::ldexp(unit, middle))));
    }
    (trial(radii) ? low : high) = middle;
  }
}

}  // namespace plumb::detail

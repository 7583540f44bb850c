// Not trusted: the Gauss-Legendre rules for a residual or a matrix.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/general/proposals.hpp>

namespace plumb::detail {

inline constexpr Index grid_limit = Index{1} << 24;  ///< Points times functions.

/// Whether the values of so many results, with so many digits, may be kept on the grid.
inline bool has_room(const std::vector<GaussRule>& rules, std::size_t results, int digits) {
  Index values = (static_cast<Index>(results) + 3) * (1 + digits / 80);
  for (const GaussRule& rule : rules) {
    values *= rule.size();
    if (rule.count > rule_limit || values > grid_limit) return false;
  }
  return true;
}

/// The smallest rules that bring each wave of `axes` within `accuracy`. They may pass the limits.
inline std::vector<GaussRule> wave_rules(const Axes& axes, double accuracy) {
  std::vector<GaussRule> rules;
  for (const Modes& modes : axes) {
    int count = usual_count(3 * modes.highest / 2);
    while (count <= rule_limit && wave_error(modes.highest, count).upper() > accuracy)
      count = usual_count(count + 1);
    rules.push_back({count, modes.parity != Parity::any});
  }
  return rules;
}

/// The smallest that meet the targets, or come as near as the limits allow.
template <class>
Rules rules_for(const Smoothness& smoothness, const std::vector<double>& targets, const Axes& axes,
                double accuracy, int digits) {
  constexpr std::array most_by_dimension{rule_limit / 2, 1536, 128};
  const std::vector<GaussRule> least = wave_rules(axes, accuracy);
  if (!has_room(least, targets.size(), digits)) return std::nullopt;
  const auto suffices = [&](std::size_t a, int count) {
    for (std::size_t r = 0; r < targets.size(); ++r) {
      if (smoothness.distance(r, a, count).upper() > targets[r]) return false;
    }
    return true;
  };
  std::vector<GaussRule> rules = least;
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::size_t a = 0; a < axes.size(); ++a) {
      const int most = std::max(most_by_dimension[axes.size() - 1], 2 * least[a].count);
      if (rules[a].count >= most || suffices(a, rules[a].count)) continue;
      std::vector<GaussRule> finer = rules;
      finer[a].count = usual_count(rules[a].count + 1);
      if (!has_room(finer, targets.size(), digits)) continue;
      rules = std::move(finer);
      grown = true;
    }
  }
  return rules;
}

/// A rule for these waves has more points than the degree. On a line the residual is small in itself.
/// Elsewhere it stays large in the corners, and only many waves show that A⁻¹ damps it.
template <class>
Mode residual_modes(const Axes& polynomial) {
  constexpr std::array waves_per_degree{0.75, 2.0, 1.5};
  Mode highest{};
  for (std::size_t a = 0; a < polynomial.size(); ++a)
    highest[a] = static_cast<int>(waves_per_degree[polynomial.size() - 1] * (polynomial[a].highest + 1)) + 1;
  return highest;
}

/// Cosines as high as any wave of the residual of these series, and even on each axis on which all have a
/// symmetry.
inline Axes widest_of(const Shapes& shapes) {
  Axes widest(shapes[0].size(), constant_mode);
  for (const Axes& axes : shapes) {
    const Mode highest = is_polynomial(axes) ? residual_modes(axes) : highest_of({axes});
    for (std::size_t a = 0; a < widest.size(); ++a) {
      widest[a].highest = std::max(widest[a].highest, highest[a]);
      if (axes[a].parity == Parity::any) widest[a].parity = Parity::any;
    }
  }
  return widest;
}

/// The unit of rounding, but within the range of doubles.
inline double rounding_unit(int digits) { return std::ldexp(1.0, std::max(-digits, -900)); }

/// How near the grid of a residual brings each wave to a polynomial. With waves for ω, the residual is a
/// small difference of their sums. With polynomials it is small on the grid already.
inline double wave_accuracy(const Shapes& shapes, int digits) {
  return std::ranges::any_of(shapes, is_polynomial) ? 1e-9 : rounding_unit(digits + 4);
}

template <class>
bool has_grid(const Model& model, const Shapes& shapes, int digits) {
  return has_room(wave_rules(widest_of(shapes), wave_accuracy(shapes, digits)), model.parts().size(), digits);
}

/// The error that the residual of a row may have without showing: a small part of what its last modes hold.
template <class = OnUse>
double tolerable_error(const Symbol& symbol, const Field<Interval>& u, int level, int digits) {
  const bool polynomial = is_polynomial(u.axes());
  double all = 0, edge = 0;
  for (Index k = 0; k < u.size(); ++k) {
    const Mode mode = u.mode(k);
    const double mu = polynomial ? symbol.least().upper() : symbol.mu(mode).upper(),
                 size = std::abs(to_double(u[k]));
    const double term = size * (symbol.m(mu).upper() / (level == 0 ? 1 : mu + symbol.least().upper() + 1));
    all = std::max(all, term);
    for (std::size_t a = 0; a < u.axes().size(); ++a) {
      const Modes& modes = u.axes()[a];
      if (modes.size() > 1 && 10 * mode[a] >= 9 * modes[modes.size() - 1]) edge = std::max(edge, term);
    }
  }
  return std::max({all * rounding_unit(digits), (polynomial ? 1e-2 : 1e-4) * edge, 1e-280});
}

template <class>
Rules residual_rules(const Setting& setting, const Arguments& arguments, const std::vector<Variation>& steps,
                     const Smoothness& smoothness, int digits) {
  constexpr double for_rough = 1e-7;
  const Model& model = setting.model();
  std::vector<double> targets;
  for (const Part& part : model.parts()) {
    const double size =
        abs(steps[static_cast<std::size_t>(model.values().results[targets.size()])].range).upper();
    targets.push_back(
        std::max(tolerable_error(setting.symbol(part.row), arguments.fields[part.row], part.level, digits),
                 size * (smoothness.rough() ? for_rough : rounding_unit(digits))));
  }
  const Shapes shapes = waves_of(arguments.fields);
  Axes widest = widest_of(shapes);
  for (std::size_t a = 0; a < widest.size(); ++a)
    widest[a].parity = setting.symmetric(a) ? Parity::even : Parity::any;
  return rules_for(smoothness, targets, widest, wave_accuracy(shapes, digits), digits);
}

}  // namespace plumb::detail

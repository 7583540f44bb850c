// Not trusted: the choice of the modes for a model.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <plumb/approx/discretisation.hpp>
#include <plumb/check/general/proposals.hpp>
#include <plumb/core/on_use.hpp>

namespace plumb::detail {

inline constexpr int least_degree =
    6;  ///< It leaves a polynomial in each class, under any boundary conditions.

/// The state's waves with these highest modes, but for its numbers.
template <Number T>
std::vector<Axes> waves_up_to(const State<T>& state, const Mode& highest) {
  std::vector<Axes> waves = waves_of(state);
  for (Axes& axes : waves) {
    const bool number = is_constant(axes);
    for (std::size_t a = 0; a < axes.size() && !number; ++a)
      axes[a].highest =
          std::max({highest[a], axes[a][0], axes[a].wave == Wave::chebyshev ? least_degree : 1});
  }
  return waves;
}

template <Number T>
State<T> with_highest(const State<T>& state, const Mode& highest) {
  State<T> result;
  for (const Axes& axes : waves_up_to(state, highest)) result.push_back(on_modes(state[result.size()], axes));
  return result;
}

template <Number T>
Mode highest_of(const State<T>& state) {
  return highest_of(waves_of(state));
}

/// How the coefficients fall along an axis: the sums of their sizes over the last quarter of the modes, and
/// over the last quarter of the first half, and over all, for the unknown whose first is largest.
struct Decay {
  double edge = 0, middle = 0, all = 0;

  [[nodiscard]] bool is_fast() const { return edge < 2e-3 * middle; }
};

inline Decay decay_of(const State<double>& state, std::size_t unknowns, std::size_t axis) {
  Decay worst;
  for (std::size_t j = 0; j < unknowns; ++j) {
    Decay decay;
    const double highest = state[j].axes()[axis].highest;
    for (Index k = 0; k < state[j].size() && highest > 0; ++k) {
      const double place = state[j].mode(k)[axis] / highest, size = std::abs(state[j][k]);
      decay.edge += place > 0.75 ? size : 0;
      decay.middle += place > 0.375 && place <= 0.5 ? size : 0;
      decay.all += size;
    }
    if (decay.edge >= worst.edge) worst = decay;
  }
  return worst;
}

template <Number T>
bool has_polynomials(const State<T>& state) {
  return std::ranges::any_of(state, is_polynomial, &Field<T>::axes);
}

/// The highest mode that the search takes by itself, where the coefficients fall fast.
inline int most_modes(std::size_t dimension, bool polynomial) {
  constexpr std::array waves{1535, 511, 95}, degrees{767, 191, 47};
  return (polynomial ? degrees : waves)[dimension - 1];
}

/// More modes on each axis whose last ones add up to more than `edge`, and are above the rounding of
/// `digits`. Slow decay stops at `slow` modes on the shortest side, where more stop paying. The other axes
/// then rise to a like wavenumber, since the residual's tail is weighed by the least one that is left out.
template <class = OnUse>
Mode more_modes(const Model& model, const State<double>& state, double edge, int digits, int slow) {
  const std::vector<double>& sides = model.lengths();
  const bool polynomial = has_polynomials(state);
  const int fast = most_modes(sides.size(), polynomial);
  // Polynomials gain as much from half as many modes. On a line, theirs fall fast in the end.
  if (polynomial) slow = sides.size() == 1 ? fast : slow / 2;
  const auto most = [&](std::size_t a, bool is_fast) {
    const double stretch = std::min(std::sqrt(sides[a] / std::ranges::min(sides)), 4.0);
    return std::min(static_cast<int>(stretch * (is_fast ? fast : std::min(slow, fast))),
                    most_modes(1, polynomial));
  };
  Mode highest = highest_of(state);
  double wavenumber = 0;
  for (std::size_t a = 0; a < sides.size(); ++a) {
    const Decay decay = decay_of(state, model.size(), a);
    if (!(decay.edge > std::max(edge, std::ldexp(decay.all, 7 - digits)))) continue;
    if (!polynomial && !decay.is_fast() && highest[a] >= most(a, false))
      wavenumber = std::max(wavenumber, highest[a] / sides[a]);
    highest[a] = std::max(
        highest[a], std::min((highest[a] + 1) * (decay.is_fast() ? 3 : 4) / 2 - 1, most(a, decay.is_fast())));
  }
  for (std::size_t a = 0; a < sides.size(); ++a) {
    const double like = std::min({wavenumber * sides[a], 4.0 * highest[a] + 3, 1.0 * most(a, false)});
    highest[a] = std::max(highest[a], static_cast<int>(like));
  }
  Index count = 1;
  for (std::size_t a = 0; a < sides.size(); ++a)
    count *= highest[a] / (state[0].axes()[a].parity == Parity::any ? 1 : 2) + 1;
  const bool fits =
      count * std::ssize(state) <= 300000 && has_grid(model, waves_up_to(state, highest), digits);
  return fits ? highest : highest_of(state);
}

}  // namespace plumb::detail

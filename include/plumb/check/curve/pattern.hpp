// The pattern that approximate solutions have exactly. Derivation: docs/diagrams.md, section 2.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/curve_models.hpp>

namespace plumb::detail {

/// The copies of a function that is constant along an axis. No series has a wave so short.
inline constexpr int countless_copies = highest_mode_limit + 1;

template <IntervalScalar I>
bool is_exactly_zero(const I& x) {
  return abs(x) <= I(0);
}

/// Whether the first n fields lie in the space in which the curve is followed, given that they have its
/// class.
template <IntervalScalar I>
bool has_pattern(const CurveModels& models, const std::vector<Field<I>>& fields) {
  for (std::size_t j = 0; j < models.size(); ++j) {
    for (Index k = 0; k < fields.at(j).size(); ++k) {
      const bool allowed = !models.is_zero(j) && models.pattern().holds(j, fields[j].mode(k));
      if (!allowed && !is_exactly_zero(fields[j][k])) return false;
    }
  }
  return true;
}

/// The part of these functions that is orthogonal to all of the pattern and of the class `own`. Waves are
/// orthogonal only within one basis.
template <Number T>
std::vector<Field<T>> off_pattern(const Pattern& pattern, const Shapes& own, std::vector<Field<T>> fields) {
  for (std::size_t j = 0; j < fields.size(); ++j) {
    require(same_waves(fields[j].axes(), own.at(j)),
            "plumb: an unfolding must have the waves of its unknown");
    for (Index k = 0; k < fields[j].size(); ++k) {
      const Mode mode = fields[j].mode(k);
      if (place_of(up_to(own.at(j), mode), mode) >= 0 && pattern.holds(j, mode)) fields[j][k] = T(0);
    }
  }
  return fields;
}

/// For each of n unknowns, the numbers on one axis of the waves that some state holds.
template <class = OnUse>
std::vector<std::vector<int>> wave_numbers(const std::vector<std::vector<Field<Interval>>>& states,
                                           std::size_t n, std::size_t axis) {
  std::vector<std::vector<int>> numbers(n);
  for (const std::vector<Field<Interval>>& state : states) {
    for (std::size_t j = 0; j < n; ++j) {
      for (Index k = 0; k < state.at(j).size(); ++k) {
        if (!is_exactly_zero(state[j][k])) numbers[j].push_back(state[j].mode(k)[axis]);
      }
    }
  }
  return numbers;
}

/// Narrows a pattern on one axis to the most copies that hold these waves, and to their class on a tile.
template <class = OnUse>
void find_copies(Pattern& pattern, const Form& form, std::size_t axis,
                 const std::vector<std::vector<int>>& numbers) {
  int copies = 0;
  for (const std::vector<int>& own : numbers)
    copies = std::reduce(own.begin(), own.end(), copies, std::gcd<int, int>);
  if (copies == 1 || !has_mirrored_copies(form, axis)) return;
  if (copies == 0) copies = countless_copies;

  Shapes tile = pattern.tile;
  unsigned antisymmetric = 0;
  bool mixed = false;
  for (std::size_t j = 0; j < tile.size(); ++j) {
    const auto odd = std::ranges::count_if(numbers[j], [&](int number) { return number / copies % 2 == 1; });
    mixed = mixed || (odd > 0 && odd < std::ssize(numbers[j]));
    tile[j][axis].parity = odd > 0 ? Parity::odd : Parity::even;
    if (is_antisymmetric(tile[j][axis])) antisymmetric |= 1U << j;
  }
  if (mixed || !commutes(form, axis, antisymmetric)) {
    if (copies == 2 && pattern.tile[0][axis].parity == Parity::even) return;  // The class says as much.
    for (Axes& axes : tile) axes[axis].parity = Parity::any;
  }
  pattern.copies[axis] = copies;
  pattern.tile = tile;
}

/// The narrowest pattern that is seen in the first fields of all these states, and that the equations keep.
/// The form has one free parameter.
template <class = OnUse>
Pattern pattern_of(const Form& form, CurveOf kind, const std::vector<std::vector<Field<Interval>>>& states) {
  const std::size_t n = form.rows.size(), d = form.box.sides.size();
  Pattern pattern;
  if (kind == CurveOf::constants) {
    const std::vector<std::vector<int>> numbers = wave_numbers(states, n, 0);
    for (std::size_t j = 0; j < n; ++j) {
      const Factor factor = numbers[j].empty() ? Factor::unknown : Factor::cofactor;
      pattern.factors.push_back(cofactor_of(form, form.rows[j]) ? factor : Factor::both);
    }
  }
  if (kind != CurveOf::functions) return pattern;
  for (const std::vector<int>& own : wave_numbers(states, n, 0))
    pattern.factors.push_back(own.empty() ? Factor::unknown : Factor::both);
  if (!keeps_zeros(form, pattern.factors)) pattern.factors.clear();
  pattern.tile = waves_of(part_of(states.at(0), 0, n));
  for (std::size_t a = 0; a < d; ++a) {
    const auto is_wave = [&](const Axes& axes) {
      return axes.size() == d && (axes[a].wave == Wave::sine || axes[a].wave == Wave::cosine);
    };
    if (std::ranges::all_of(pattern.tile, is_wave)) find_copies(pattern, form, a, wave_numbers(states, n, a));
  }
  if (pattern.copies == Pattern().copies) pattern.tile.clear();
  return pattern;
}

}  // namespace plumb::detail

// One expression over arrays of intervals: a plain loop for any scalar, and vector instructions for Interval.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numbers>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/upward.hpp>

namespace plumb::detail {

/// Intervals prove, and doubles propose with the same code.
template <class T>
concept Number = std::same_as<T, double> || IntervalScalar<T>;

template <Number T>
T pi_of() {
  if constexpr (IntervalScalar<T>) return T::pi();
  return T(std::numbers::pi);
}

inline namespace PLUMB_TARGET {

/// out[i] = f(in[i]...), in one pass. f takes its arguments as `const auto&`. It may use + − * / between
/// them, `+ c` and `* c` with a c of type I, abs, sqr, and pow(·, n) with n ≥ 1. It must not compute
/// with doubles.
template <Number I, class F, std::same_as<I>... Is>
void transform_arrays(I* out, std::ptrdiff_t count, F f, const Is*... in) {
  std::ptrdiff_t i = 0;
#ifdef PLUMB_HARDWARE_ROUNDING
  if constexpr (std::same_as<I, Interval>) {
    if (rounding::hardware_rounds()) i = count - count % upward::step;
    if (i > 0) upward::transform(out, i, f, in...);
  }
#endif
  for (; i < count; ++i) out[i] = f(in[i]...);
}

/// Σ f(in[i]...), for an f as above. It forms eight sums, each from its last term to its first, which keeps
/// the rounding errors small where the terms decay. Every build keeps that order.
template <IntervalScalar I, class F, std::same_as<I>... Is>
I sum_over_arrays(std::ptrdiff_t count, F f, const I* first, const Is*... others) {
  constexpr std::ptrdiff_t ways = 8;
  I sums[ways], total;
  for (std::ptrdiff_t left = count; left > 0; --left) {
#ifdef PLUMB_HARDWARE_ROUNDING
    if constexpr (std::same_as<I, Interval>) {
      if (left % ways == 0 && rounding::hardware_rounds()) {
        upward::accumulate<ways>(sums, left, f, first, others...);
        break;
      }
    }
#endif
    sums[(left - 1) % ways] += f(first[left - 1], others[left - 1]...);
  }
  for (std::ptrdiff_t k = std::min(ways, count); k-- > 0;) total += sums[k];
  return total;
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail

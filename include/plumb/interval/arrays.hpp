// Arithmetic and elementary functions over arrays of intervals (docs/scalars.md). An array `out` may be one
// of the arguments, but must not overlap one otherwise. After an exception its entries are unspecified.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/tabulated.hpp>
#include <plumb/interval/transform.hpp>

namespace plumb::detail {
inline namespace PLUMB_TARGET {

// Each entry has the ends that the scalar operation gives.

template <Number I>
void add_arrays(I* out, const I* a, const I* b, std::ptrdiff_t count) {
  const auto sum = [](const auto& x, const auto& y) { return x + y; };
  transform_arrays(out, count, sum, a, b);
}

template <Number I>
void subtract_arrays(I* out, const I* a, const I* b, std::ptrdiff_t count) {
  const auto difference = [](const auto& x, const auto& y) { return x - y; };
  transform_arrays(out, count, difference, a, b);
}

template <Number I>
void multiply_arrays(I* out, const I* a, const I* b, std::ptrdiff_t count) {
  const auto product = [](const auto& x, const auto& y) { return x * y; };
  transform_arrays(out, count, product, a, b);
}

/// Throws std::domain_error if an entry of b holds 0.
template <IntervalScalar I>
void divide_arrays(I* out, const I* a, const I* b, std::ptrdiff_t count) {
  const auto quotient = [](const auto& x, const auto& y) { return x / y; };
  transform_arrays(out, count, quotient, a, b);
}

template <Number I>
void scale_array(I* out, const I* a, const std::type_identity_t<I>& factor, std::ptrdiff_t count) {
  const auto scaled = [factor](const auto& x) { return x * factor; };
  transform_arrays(out, count, scaled, a);
}

template <Number I>
void shift_array(I* out, const I* a, const std::type_identity_t<I>& term, std::ptrdiff_t count) {
  const auto shifted = [term](const auto& x) { return x + term; };
  transform_arrays(out, count, shifted, a);
}

template <IntervalScalar I>
void power_array(I* out, const I* a, int n, std::ptrdiff_t count) {
  const auto power = [n](const auto& x) { return pow(x, n); };
  if (n >= 1 && n <= 32) return transform_arrays(out, count, power, a);
  std::transform(a, a + count, out, power);
}

template <IntervalScalar I>
void abs_array(I* out, const I* a, std::ptrdiff_t count) {
  const auto size = [](const auto& x) { return abs(x); };
  transform_arrays(out, count, size, a);
}

/// Σ a[i].
template <IntervalScalar I>
[[nodiscard]] I sum_array(const I* a, std::ptrdiff_t count) {
  const auto itself = [](const auto& x) { return x; };
  return sum_over_arrays(count, itself, a);
}

/// Σ a[i]·b[i].
template <IntervalScalar I>
[[nodiscard]] I dot_arrays(const I* a, const I* b, std::ptrdiff_t count) {
  const auto product = [](const auto& x, const auto& y) { return x * y; };
  return sum_over_arrays(count, product, a, b);
}

// For Interval, the ends of these functions may lie a few doubles outside the tightest ones.

template <IntervalScalar I>
void exp_array(I* out, const I* a, std::ptrdiff_t count) {
  tabulated::apply<tabulated::Exp<I>>(out, a, count);
}

/// Throws std::domain_error unless each entry is positive.
template <IntervalScalar I>
void log_array(I* out, const I* a, std::ptrdiff_t count) {
  tabulated::apply<tabulated::Log<I>>(out, a, count);
}

template <IntervalScalar I>
void sin_array(I* out, const I* a, std::ptrdiff_t count) {
  tabulated::apply<tabulated::Sine<I, 0>>(out, a, count);
}

template <IntervalScalar I>
void cos_array(I* out, const I* a, std::ptrdiff_t count) {
  tabulated::apply<tabulated::Sine<I, 1>>(out, a, count);
}

template <IntervalScalar I>
void sinh_array(I* out, const I* a, std::ptrdiff_t count) {
  tabulated::apply<tabulated::Sinh<I>>(out, a, count);
}

template <IntervalScalar I>
void cosh_array(I* out, const I* a, std::ptrdiff_t count) {
  abs_array(out, a, count);
  tabulated::apply<tabulated::Cosh<I>>(out, out, count);
}

template <IntervalScalar I>
void tanh_array(I* out, const I* a, std::ptrdiff_t count) {
  tabulated::apply<tabulated::Tanh<I>>(out, a, count);
}

/// a[i]^y. Throws std::domain_error unless a[i] > 0, or a[i] ≥ 0 and y > 0. For Interval it is
/// exp(y·log a[i]), which moves an end by up to 2⁻⁴⁸(1 + |y·log a[i]|) times its size.
template <IntervalScalar I>
void real_power_array(I* out, const I* a, const std::type_identity_t<I>& y, std::ptrdiff_t count) {
  if constexpr (std::same_as<I, Interval>) {
    const I exponent = y;
    I work[tabulated::block];
    for (std::ptrdiff_t first = 0; first < count; first += tabulated::block) {
      const std::ptrdiff_t size = std::min(tabulated::block, count - first);
      for (std::ptrdiff_t i = 0; i < size; ++i) {
        const I x = a[first + i];
        if (!(x > 0 || (x >= 0 && exponent > 0))) refuse::power();
        work[i] = x > 0 ? x : x <= 0 ? I(1) : sup(x);
      }
      log_array(work, work, size);
      scale_array(work, work, exponent, size);
      exp_array(work, work, size);
      for (std::ptrdiff_t i = 0; i < size; ++i) {
        const I x = a[first + i];
        out[first + i] = x > 0 ? work[i] : x <= 0 ? I() : hull(I(), work[i]);
      }
    }
  } else {
    std::transform(a, a + count, out, [y](const I& x) { return pow(x, y); });
  }
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail

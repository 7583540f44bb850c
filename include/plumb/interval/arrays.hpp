// Arithmetic over arrays of intervals: a plain loop for any scalar, and vector instructions for Interval.
// An array `out` may be one of the arguments, but must not overlap one otherwise. After an exception its
// entries are unspecified.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/double_bits.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/upward.hpp>

namespace plumb::detail {
inline namespace PLUMB_TARGET {

/// out[i] = f(in[i]...), in one pass. f takes its arguments as `const auto&`. It may use + − * / between
/// them,
/// `+ c` and `* c` with a c of type I, sqr, and pow(·, n) with n ≥ 1. It must not compute with doubles.
template <IntervalScalar I, class F, std::same_as<I>... Is>
void transform_arrays(I* out, std::ptrdiff_t count, F f, const Is*... in) {
  std::ptrdiff_t i = 0;
#ifdef PLUMB_HARDWARE_ROUNDING
  if constexpr (std::same_as<I, Interval>) {
    i = count - count % upward::step;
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
      if (left % ways == 0) {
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

// Each entry has the ends that the scalar operation gives.

template <IntervalScalar I>
void add_arrays(I* out, const I* a, const I* b, std::ptrdiff_t count) {
  const auto sum = [](const auto& x, const auto& y) { return x + y; };
  transform_arrays(out, count, sum, a, b);
}

template <IntervalScalar I>
void subtract_arrays(I* out, const I* a, const I* b, std::ptrdiff_t count) {
  const auto difference = [](const auto& x, const auto& y) { return x - y; };
  transform_arrays(out, count, difference, a, b);
}

template <IntervalScalar I>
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

template <IntervalScalar I>
void scale_array(I* out, const I* a, const std::type_identity_t<I>& factor, std::ptrdiff_t count) {
  const auto scaled = [factor](const auto& x) { return x * factor; };
  transform_arrays(out, count, scaled, a);
}

template <IntervalScalar I>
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

/// exp and log at many doubles, by a table and Taylor's formula in interval arithmetic (docs/scalars.md).
/// They are templates, for I = Interval, so that only a program that calls them compiles them.
namespace tabulated {

inline constexpr std::ptrdiff_t block = 128;

/// ln 2 lies in head + tail. The head has 32 bits, so that its small multiples are doubles.
inline constexpr double ln2_head = 0x1.62e42feep-1;
inline constexpr Interval ln2_tail(0x1.a39ef35793c76p-33, 0x1.a39ef35793c77p-33);

/// r + c[0]·r² + c[1]·r³ + ….
template <class Argument, std::size_t N>
Argument series_from_r(const Argument& r, const std::array<Interval, N>& c) {
  Argument sum = r * c[N - 1];
  for (std::size_t n = N - 1; n-- > 0;) sum = (sum + c[n]) * r;
  return r + sum * r;
}

template <class I>
struct Exp {
  static bool reaches(double x) { return bits::magnitude(x) <= bits::of(700); }
  static I exactly(const I& x) { return exp(x); }

  /// With x = (64m + j)·ln 2/64 + r and |r| < 1/128, eˣ = 2ᵐ·2^(j/64)·(1 + r + … + r⁵/5! + e^ξ·r⁶/6!).
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    static const auto table = [] {
      std::array<I, 64> powers;
      for (std::size_t j = 0; j < 64; ++j) powers[j] = pow(I(2), I(j) / 64);
      return powers;
    }();
    static const std::array<I, 5> taylor{I(1) / 2, I(1) / 6, I(1) / 24, I(1) / 120,
                                         exp(I(-1, 1) / 128) / 720};
    I steps[block], entry[block], scale[block];
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      // The nearest integer to 64x/ln 2, or nearly, in any rounding mode.
      const bool small = bits::magnitude(x[i]) < bits::of(0x1p-8);
      const long k =
          static_cast<long>(bits::to_double(small ? 0 : bits::of(x[i])) * 92.33248261689366 + 65536.5) -
          65536;
      out[i] = x[i];
      steps[i] = static_cast<double>(k) / 64;
      entry[i] = table[static_cast<std::size_t>(k & 63)];
      scale[i] = bits::to_double(((k >> 6) + 1023) << 52);
    }
    const auto reduced = [](const auto& y, const auto& n) { return y - n * I(ln2_head) - n * ln2_tail; };
    const auto series = [&c = taylor](const auto& r) { return series_from_r(r, c); };
    const auto whole = [](const auto& rest, const auto& t, const auto& s) { return (t + t * rest) * s; };
    transform_arrays(out, count, reduced, out, steps);
    transform_arrays(out, count, series, out);
    transform_arrays(out, count, whole, out, entry, scale);
  }
};

template <class I>
struct Log {
  static bool reaches(double x) { return bits::of(x) >= bits::of(0x1p-1022) && bits::is_finite(x); }
  static I exactly(const I& x) { return log(x); }

  /// With x = 2ᵉ·c·(1 + r), where 128c is an integer from 96 to 192 and |r| ≤ 1/192,
  /// log x = e·ln 2 + log c + r − r²/2 + … + r⁷/7 − r⁸/(8(1 + ξ)⁸).
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    static const auto table = [] {
      std::array<I, 97> logarithms;
      for (std::size_t j = 0; j < 97; ++j) logarithms[j] = log(I(96 + j) / 128);
      return logarithms;
    }();
    static const I last = I(-1) / 8 / pow(1 + I(-1, 1) / 192, 8);
    static const std::array<I, 7> taylor{I(-1) / 2, I(1) / 3, I(-1) / 4, I(1) / 5, I(-1) / 6, I(1) / 7, last};
    I centre[block], entry[block], exponent[block];
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      const std::int64_t e = (bits::of(x[i]) - bits::of(0.75)) >> 52;
      const double fraction = bits::to_double(bits::of(x[i]) - e * (std::int64_t{1} << 52));
      const long j = (static_cast<long>(fraction * 256) + 1) / 2;
      out[i] = fraction;
      centre[i] = static_cast<double>(j) / 128;
      entry[i] = table[static_cast<std::size_t>(j - 96)];
      exponent[i] = static_cast<double>(e);
    }
    const auto series = [&c = taylor](const auto& y, const auto& at) {
      return series_from_r((y - at) / at, c);
    };
    const auto whole = [](const auto& rest, const auto& t, const auto& e) {
      return e * I(ln2_head) + (t + (rest + e * ln2_tail));
    };
    transform_arrays(out, count, series, out, centre);
    transform_arrays(out, count, whole, out, entry, exponent);
  }
};

/// out[i] = F(a[i]) for an increasing F, from its values at the ends. MPFR takes what the table does not
/// reach.
template <class F, class I>
void increasing(I* out, const I* a, std::ptrdiff_t count) {
  const auto reached = [](const I& x) { return F::reaches(x.lower()) && F::reaches(x.upper()); };
  double ends[block];
  I values[block];
  for (std::ptrdiff_t first = 0; first < count; first += block / 2) {
    const std::ptrdiff_t size = std::min(block / 2, count - first);
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      const I x = reached(a[first + i]) ? a[first + i] : I(1);
      ends[2 * i] = x.lower();
      ends[2 * i + 1] = x.upper();
    }
    F::at(values, ends, 2 * size);
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      const I x = a[first + i];
      out[first + i] = reached(x) ? I(values[2 * i].lower(), values[2 * i + 1].upper()) : F::exactly(x);
    }
  }
}

}  // namespace tabulated

/// For Interval, an end may be 3 doubles farther out than that of exp(a[i]).
template <IntervalScalar I>
void exp_array(I* out, const I* a, std::ptrdiff_t count) {
  if constexpr (std::same_as<I, Interval>) {
    tabulated::increasing<tabulated::Exp<I>>(out, a, count);
  } else {
    std::transform(a, a + count, out, [](const I& x) { return exp(x); });
  }
}

/// For Interval, an end may be 8 doubles farther out than that of log(a[i]). Throws std::domain_error unless
/// each entry is positive.
template <IntervalScalar I>
void log_array(I* out, const I* a, std::ptrdiff_t count) {
  if constexpr (std::same_as<I, Interval>) {
    tabulated::increasing<tabulated::Log<I>>(out, a, count);
  } else {
    std::transform(a, a + count, out, [](const I& x) { return log(x); });
  }
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail

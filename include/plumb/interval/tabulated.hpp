// Elementary functions of many Intervals: a table and Taylor's formula, in interval arithmetic, at each end
// (docs/scalars.md). A function F has
//   F::by_mpfr(x)                      its range over one interval of any scalar,
//   F::reaches(end)                    whether the table serves this double,
//   F::at(out, ends, count)            its values at up to `block` such doubles,
//   F::between(x, at_lower, at_upper)  its range over x, given its values at the ends.
#pragma once

#include <mpfr.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/convert.hpp>
#include <plumb/interval/double_bits.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/transform.hpp>

namespace plumb::detail::tabulated {
inline namespace PLUMB_TARGET {

inline constexpr std::ptrdiff_t block = 128;

// Each constant lies in the sum of its parts. The doubles have 33 bits at most, so their multiples are exact.
inline constexpr double ln2_head = 0x1.62e42feep-1;
inline constexpr Interval ln2_tail(0x1.a39ef35793c76p-33, 0x1.a39ef35793c77p-33);
inline constexpr double pi_head = 0x1.921fb544p+1, pi_middle = 0x1.0b4611a4p-33;
inline constexpr Interval pi_tail(0x1.13198a2e03707p-64, 0x1.13198a2e03708p-64);

/// An integer within ½ + 2⁻²⁴·|x·scale| of x·scale, for a scale below 128. Both are cut to 26 bits, so that
/// the product is exact and the same in every floating-point state.
inline long nearest(double x, double scale) {
  const auto cut = [](double y) { return bits::to_double(bits::of(y) & -(std::int64_t{1} << 27)); };
  const bool small = bits::magnitude(x) < bits::of(0x1p-8);
  const auto twice = static_cast<long>(cut(bits::to_double(small ? 0 : bits::of(x))) * cut(2 * scale));
  return (twice + (twice < 0 ? -1 : 1)) / 2;
}

/// c[0]·r + c[1]·r² + ….
template <class Argument, std::size_t N>
Argument polynomial(const Argument& r, const std::array<Interval, N>& c) {
  Argument sum = r * c[N - 1];
  for (std::size_t n = N - 1; n-- > 0;) sum = (sum + c[n]) * r;
  return sum;
}

/// The tightest enclosures of f(0), …, f(N − 1).
template <std::size_t N, class F>
std::array<Interval, N> table_of(F f) {
  std::array<Interval, N> table;
  for (std::size_t j = 0; j < N; ++j) table[j] = convert<Interval>(f(MpInterval<128>(j)));
  return table;
}

/// A function that increases, and serves the doubles up to Reach in size.
template <class I, int (*Mpfr)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), int Reach>
struct Increasing {
  static I by_mpfr(const I& x) {
    using Mp = MpInterval<std::max(I::digits, 53)>;
    Mp result;
    mp::increasing(result.get(), convert<Mp>(x).get(), Mpfr);
    return convert<I>(result);
  }
  static bool reaches(double x) { return bits::magnitude(x) <= bits::of(Reach); }
  static I between(I /*x*/, I at_lower, I at_upper) { return {at_lower.lower(), at_upper.upper()}; }
};

/// eˣ.
template <class I>
struct Exp : Increasing<I, mpfr_exp, 700> {
  /// eˣ + shift. With x = (64m + j)·ln 2/64 + r, |j| ≤ 32 and |r| < 1/128,
  /// eˣ = 2ᵐ·2^(j/64)·(1 + r + … + r⁵/5! + e^ξ·r⁶/6!). The ones are added last, so eˣ − 1 keeps its digits.
  static void at(I* out, const double* x, std::ptrdiff_t count, I shift = 0) {
    static const auto table =
        table_of<64>([](const auto& j) { return exp(log(MpInterval<128>(2)) * (j - 32) / 64) - 1; });
    static const std::array<I, 5> taylor{I(1) / 2, I(1) / 6, I(1) / 24, I(1) / 120,
                                         exp(I(-1, 1) / 128) / 720};
    I steps[block], entry[block], scale[block];
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      const long k = nearest(x[i], 92.33248261689366);
      out[i] = x[i];
      steps[i] = static_cast<double>(k) / 64;
      entry[i] = table[static_cast<std::size_t>((k + 32) & 63)];
      scale[i] = bits::to_double((((k + 32) >> 6) + 1023) << 52);
    }
    const auto reduced = [](const auto& y, const auto& n) { return y - n * I(ln2_head) - n * ln2_tail; };
    const auto series = [&c = taylor](const auto& r) { return r + polynomial(r, c) * r; };
    const auto whole = [shift](const auto& rest, const auto& t, const auto& s) {
      return s + shift + (t + (rest + t * rest)) * s;
    };
    transform_arrays(out, count, reduced, out, steps);
    transform_arrays(out, count, series, out);
    transform_arrays(out, count, whole, out, entry, scale);
  }
};

/// The natural logarithm, of normal numbers.
template <class I>
struct Log : Increasing<I, mpfr_log, 0> {
  static I by_mpfr(const I& x) { return log(x); }
  static bool reaches(double x) { return bits::of(x) >= bits::of(0x1p-1022) && bits::is_finite(x); }

  /// With x = 2ᵉ·c·(1 + r), where 128c is an integer from 96 to 192 and |r| ≤ 1/192,
  /// log x = e·ln 2 + log c + r − r²/2 + … + r⁷/7 − r⁸/(8(1 + ξ)⁸).
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    static const auto table = table_of<97>([](const auto& j) { return log((96 + j) / 128); });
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
    const auto reduced = [](const auto& y, const auto& c) { return (y - c) / c; };
    const auto series = [&c = taylor](const auto& r) { return r + polynomial(r, c) * r; };
    const auto whole = [](const auto& rest, const auto& t, const auto& e) {
      return e * I(ln2_head) + (t + (rest + e * ln2_tail));
    };
    transform_arrays(out, count, reduced, out, centre);
    transform_arrays(out, count, series, out);
    transform_arrays(out, count, whole, out, entry, exponent);
  }
};

/// sin(x + Quarters·π/2).
template <class I, int Quarters>
struct Sine {
  static I by_mpfr(const I& x) { return Quarters == 0 ? sin(x) : cos(x); }
  static bool reaches(double x) { return bits::magnitude(x) <= bits::of(0x1p15); }

  /// With x = c + r, where c is a multiple of π/64 and |r| < 1/32, sin x = sin c·cos r + cos c·sin r. The
  /// series end in cos ξ·r⁸/8! and cos ξ·r⁹/9!.
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    static const auto half =
        table_of<64>([](const auto& j) { return abs(j - 32) > 0 ? sin(j.pi() * j / 64) : 1; });
    static const I last = cos(I(-1, 1) / 32) / 40320;
    static const std::array<I, 4> even{I(-1) / 2, I(1) / 24, I(-1) / 720, last};
    static const std::array<I, 4> odd{I(-1) / 6, I(1) / 120, I(-1) / 5040, last / 9};
    const auto table = [](long k) {
      const I size = half[static_cast<std::size_t>(k & 63)];
      return (k & 64) == 0 ? size : -size;
    };
    I steps[block], sine[block], cosine[block];
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      const long k = nearest(x[i], 20.371832715762604);
      out[i] = x[i];
      steps[i] = static_cast<double>(k) / 64;
      sine[i] = table(k + 32 * Quarters);
      cosine[i] = table(k + 32 * Quarters + 32);
    }
    const auto reduced = [](const auto& y, const auto& n) {
      return y - n * I(pi_head) - n * I(pi_middle) - n * pi_tail;
    };
    const auto whole = [&e = even, &o = odd](const auto& r, const auto& s, const auto& c) {
      const auto square = sqr(r);
      return s + (s * polynomial(square, e) + c * (r + r * polynomial(square, o)));
    };
    transform_arrays(out, count, reduced, out, steps);
    transform_arrays(out, count, whole, out, sine, cosine);
  }

  /// The function is monotone between the multiples of π/2, of which x may hold those from first to last.
  static I between(I x, I at_lower, I at_upper) {
    const I quarters = x / I::pi() * 2, ends = hull(at_lower, at_upper);
    const long first = static_cast<long>(std::ceil(quarters.lower())) + Quarters;
    const long last = static_cast<long>(std::floor(quarters.upper())) + Quarters;
    const auto holds = [&](long quarter) { return ((quarter - first) & 3) <= last - first; };
    return {holds(3) ? -1 : bits::max(ends.lower(), -1), holds(1) ? 1 : bits::min(ends.upper(), 1)};
  }
};

/// An odd function at each x, given as f(e^(Factor·|x|) − 1).
template <int Factor, class I, class F>
void odd_at(I* out, const double* x, std::ptrdiff_t count, F f) {
  for (std::ptrdiff_t i = 0; i < count; ++i) out[i] = abs(I(x[i]));
  if constexpr (Factor != 1)
    transform_arrays(
        out, count, [](const auto& y) { return y * I(Factor); }, out);
  double sizes[block] = {};
  for (std::ptrdiff_t i = 0; i < count; ++i) sizes[i] = out[i].upper();
  Exp<I>::at(out, sizes, count, -1);
  transform_arrays(out, count, f, out);
  for (std::ptrdiff_t i = 0; i < count; ++i) out[i] = bits::of(x[i]) < 0 ? -out[i] : out[i];
}

/// With E = e^|x| − 1, sinh|x| = (E + E/(E + 1))/2.
template <class I>
struct Sinh : Increasing<I, mpfr_sinh, 700> {
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    odd_at<1>(out, x, count, [](const auto& e) { return (e + e / (e + I(1))) * I(0.5); });
  }
};

/// With E = e^(2|x|) − 1, tanh|x| = E/(E + 2).
template <class I>
struct Tanh : Increasing<I, mpfr_tanh, 350> {
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    odd_at<2>(out, x, count, [](const auto& e) { return e / (e + I(2)); });
  }
  static I between(I /*x*/, I at_lower, I at_upper) {
    return {bits::max(at_lower.lower(), -1), bits::min(at_upper.upper(), 1)};
  }
};

/// For x ≥ 0. With E = eˣ − 1, cosh x = 1 + E²/(2(E + 1)).
template <class I>
struct Cosh : Increasing<I, mpfr_cosh, 700> {
  static void at(I* out, const double* x, std::ptrdiff_t count) {
    Exp<I>::at(out, x, count, -1);
    transform_arrays(
        out, count, [](const auto& e) { return e / (e + I(1)) * e * I(0.5) + I(1); }, out);
  }
};

/// out[i] = F(a[i]). MPFR takes the other scalars, and what the table does not reach.
template <class F, class I>
void apply(I* out, const I* a, std::ptrdiff_t count) {
  if constexpr (std::same_as<I, Interval>) {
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
        out[first + i] = reached(x) ? F::between(x, values[2 * i], values[2 * i + 1]) : F::by_mpfr(x);
      }
    }
  } else {
    std::transform(a, a + count, out, F::by_mpfr);
  }
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail::tabulated

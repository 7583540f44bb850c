// Interval arithmetic on whole registers, with the rounding mode set once for a loop (docs/scalars.md). A
// Pack holds lanes/2 intervals as they lie in memory. A lower end is computed as minus its opposite, rounded
// up.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include <plumb/interval/errors.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/packs.hpp>

#ifdef PLUMB_HARDWARE_ROUNDING

namespace plumb::detail::upward {
inline namespace PLUMB_TARGET {

using namespace packs;

/// While it lives, this thread rounds up, keeps subnormals and traps nothing. Each instruction that depends
/// on that is a volatile asm statement, as those here are, so no optimiser folds it or moves it outside.
/// It needs rounding::hardware_rounds().
class Mode {
 public:
  Mode(const Mode&) = delete;
  Mode& operator=(const Mode&) = delete;

#ifdef __x86_64__
  // Changing a status flag is slow, so the flag "inexact" is raised and stays so.
  Mode() : caller_(rounding::control_word() | 0x20) { set((caller_ & 0x3f) | 0x5f80); }
  ~Mode() { set(caller_); }

 private:
  static void set(std::uint32_t word) {
#ifdef __AVX__
    asm volatile("vldmxcsr %0" : : "m"(word) : "memory");
#else
    asm volatile("ldmxcsr %0" : : "m"(word) : "memory");
#endif
  }

  std::uint32_t caller_;
#else
  Mode() {
    asm volatile("mrs %0, fpcr\n\tmrs %1, fpsr\n\tmsr fpcr, %2"
                 : "=&r"(control_), "=&r"(status_)
                 : "r"(std::uint64_t{1} << 22)
                 : "memory");
  }
  ~Mode() { asm volatile("msr fpcr, %0\n\tmsr fpsr, %1" : : "r"(control_), "r"(status_) : "memory"); }

 private:
  std::uint64_t control_ = 0;
  std::uint64_t status_ = 0;
#endif
};

#if defined(__aarch64__)
#define PLUMB_LANEWISE(x86, arm) asm volatile(arm " %0.2d, %1.2d, %2.2d" : "=w"(z) : "w"(x), "w"(y))
#elif defined(__AVX__)
#define PLUMB_LANEWISE(x86, arm) asm volatile("v" x86 " {%2, %1, %0|%0, %1, %2}" : "=x"(z) : "x"(x), "x"(y))
#else
#define PLUMB_LANEWISE(x86, arm) asm volatile(x86 " {%2, %0|%0, %2}" : "=x"(z) : "0"(x), "x"(y))
#endif
#define PLUMB_INSTRUCTION(name, x86, arm)                   \
  [[gnu::always_inline]] inline Pack name(Pack x, Pack y) { \
    Pack z;                                                 \
    PLUMB_LANEWISE(x86, arm);                               \
    return z;                                               \
  }
PLUMB_INSTRUCTION(add, "addpd", "fadd")
PLUMB_INSTRUCTION(multiply, "mulpd", "fmul")
PLUMB_INSTRUCTION(divide, "divpd", "fdiv")
/// The greater of x and y, and y where x is NaN.
PLUMB_INSTRUCTION(greater, "maxpd", "fmaxnm")
#undef PLUMB_INSTRUCTION
#undef PLUMB_LANEWISE

template <std::size_t... i>
Pack swapped(Pack x, std::index_sequence<i...>) {
  return __builtin_shufflevector(x, x, (i ^ 1)...);
}
template <std::size_t... i>
Pack repeated(double lower, double upper, std::index_sequence<i...>) {
  return Pack{(i % 2 == 0 ? lower : upper)...};
}

/// (upper, lower) for each (lower, upper).
inline Pack swapped(Pack x) { return swapped(x, EachLane{}); }
inline Pack repeated(Interval x) { return repeated(x.lower(), x.upper(), EachLane{}); }
/// (−lower, upper) for each (lower, upper).
inline Pack mirrored(Pack x) {
  return reinterpret_cast<Pack>(reinterpret_cast<Mask>(x) ^
                                reinterpret_cast<Mask>(repeated(-0.0, 0.0, EachLane{})));
}
inline Mask has_sign_bit(Pack x) { return reinterpret_cast<Mask>(x) < 0; }

/// The intervals of one Pack. Their operators give the ends that those of Interval give, and need a Mode.
struct Several {
  Pack ends;

  friend Several operator+(Several x, Several y) {
    return {mirrored(add(mirrored(x.ends), mirrored(y.ends)))};
  }
  friend Several operator-(Several x, Several y) { return x + Several{-swapped(y.ends)}; }

  /// The hull of the four products of ends, in which 0·∞ is 0. That NaN becomes 0 in the first product and is
  /// passed over in the others: the 0 also meets the opposite end, and if that is infinite too, the result is
  /// the whole line or all four are NaN.
  friend Several operator*(Several x, Several y) {
    const Pack a = mirrored(x.ends), b = mirrored(swapped(x.ends)), c = y.ends, d = swapped(y.ends);
    const Pack first = multiply(a, c);
    Pack most = first == first ? first : Pack{};  // NOLINT(misc-redundant-expression)
    most = greater(multiply(a, d), most);
    most = greater(multiply(b, c), most);
    return {mirrored(greater(multiply(b, d), most))};
  }

  /// An infinite end of x meets the end of y that is nearer to 0, so ∞/∞ does not occur.
  friend Several operator/(Several x, Several y) {
    const Pack ends = -mirrored(y.ends);
    const Pack distance = greater(ends, swapped(ends));  // Positive unless y holds 0.
    if (any(reinterpret_cast<Mask>(distance) <= 0)) refuse::division();
    const Pack top = has_sign_bit(y.ends) ? swapped(x.ends) : x.ends;
    return {mirrored(divide(mirrored(top), has_sign_bit(top) ? y.ends : swapped(y.ends)))};
  }

  friend Several operator+(Several x, Interval y) { return x + Several{repeated(y)}; }
  friend Several operator*(Several x, Interval y) { return x * Several{repeated(y)}; }

  friend Several abs(Several x) { return {greater(greater(x.ends, -swapped(x.ends)), Pack{})}; }

  /// The function v·|v|ⁿ⁻¹ is odd and increasing, so rounding each step up bounds it above.
  friend Several pow(Several x, int n) {
    if (n < 1) throw std::logic_error("plumb: a power over an array needs an exponent of at least 1");
    const auto count = static_cast<unsigned>(n);
    const Pack base = mirrored(n % 2 == 0 ? abs(x).ends : x.ends);
    Pack result = base;
    for (unsigned bit = std::bit_floor(count) / 2; bit != 0; bit /= 2) {
      result = multiply(result, magnitude(result));
      if ((count & bit) != 0) result = multiply(result, magnitude(base));
    }
    return {mirrored(result)};
  }
  friend Several sqr(Several x) { return pow(x, 2); }
};

inline constexpr std::ptrdiff_t step = lanes / 2;

/// out[i] = f(in[i]...), for a count that `step` divides. It is not inlined, so that none of the caller's
/// arithmetic can move into the Mode.
template <class F, class... Intervals>
[[gnu::noinline, gnu::flatten]] void transform(Interval* out, std::ptrdiff_t count, F f,
                                               const Intervals*... in) {
  const Mode mode;
  for (std::ptrdiff_t i = 0; i < count; i += step) store(out + i, f(Several{load(in + i)}...).ends);
}

/// Adds f(in[i]...) to sums[i % Ways], from the last i to the first, for a count that Ways divides.
template <std::ptrdiff_t Ways, class F, class... Intervals>
[[gnu::noinline, gnu::flatten]] void accumulate(Interval* sums, std::ptrdiff_t count, F f,
                                                const Intervals*... in) {
  static_assert(Ways % step == 0);
  const Mode mode;
  Several totals[Ways / step];
  for (std::ptrdiff_t k = 0; k < Ways; k += step) totals[k / step] = {load(sums + k)};
  for (std::ptrdiff_t i = count - Ways; i >= 0; i -= Ways) {
#pragma GCC unroll 8
    for (std::ptrdiff_t k = 0; k < Ways; k += step)
      totals[k / step] = totals[k / step] + f(Several{load(in + i + k)}...);
  }
  for (std::ptrdiff_t k = 0; k < Ways; k += step) store(sums + k, totals[k / step].ends);
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail::upward

#endif

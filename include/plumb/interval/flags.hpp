// Refuses builds in which doubles do not behave as IEEE 754 says (docs/scalars.md).
#pragma once

#include <cfloat>
#include <limits>

#ifdef I
#error "plumb: this inner header cannot follow the macro I of <complex.h>: include <plumb/plumb.hpp> first"
#endif

#if defined(__FAST_MATH__)
#error "plumb cannot prove anything under -ffast-math or -Ofast: remove the flag, or add -fno-fast-math"
#elif defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "plumb cannot prove anything under -ffinite-math-only: remove the flag"
#elif (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16) || (defined(__x86_64__) && !defined(__SSE2_MATH__))
#error "plumb cannot prove anything in x87 arithmetic (-mfpmath=387, -m32): build for 64 bits, -mfpmath=sse"
#elif defined(__ASSOCIATIVE_MATH__)
#error "plumb cannot prove anything under -funsafe-math-optimizations or -fassociative-math: remove the flag"
#elif defined(__RECIPROCAL_MATH__)
#error "plumb cannot prove anything under -freciprocal-math: remove the flag"
#elif defined(__NO_SIGNED_ZEROS__)
#error "plumb cannot prove anything under -fno-signed-zeros: remove the flag"
#elif defined(__GCC_IEC_559) && __GCC_IEC_559 == 0
#error "plumb needs IEEE 754 arithmetic: remove -funsafe-math-optimizations or -fsingle-precision-constant"
#elif defined(__clang__)
// Clang has no macro for these flags, but rejects this pragma under them and shows the line.
// clang-format off
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wignored-pragmas"
#pragma float_control(except, on, push)  // plumb: remove -funsafe-math-optimizations, -fassociative-math, -freciprocal-math, -fno-signed-zeros, -fapprox-func
#pragma float_control(pop)
#pragma clang diagnostic pop
// clang-format on

#if __has_warning("-Wnan-infinity-disabled")
// clang-format off
#pragma clang diagnostic push
#pragma clang diagnostic error "-Wnan-infinity-disabled"
static_assert(__builtin_isinf(__builtin_inf()));  // plumb: remove -fno-honor-infinities
static_assert(!__builtin_isnan(0.0));  // plumb: remove -fno-honor-nans
#pragma clang diagnostic pop
// clang-format on
#endif

#if __has_attribute(error)
// Old Clangs lack that warning, a system header silences it, and float_control is ignored on AArch64. So the
// optimiser is asked directly: a call to one of these functions remains, and stops the build, if it has made
// an unsafe simplification.
namespace plumb::detail::flags {

[[gnu::error("plumb: remove -fno-honor-infinities and -fno-honor-nans")]] void finite_only();
[[gnu::error("plumb: remove -funsafe-math-optimizations, -fassociative-math, -fno-signed-zeros")]] void
rewritten();
[[gnu::error("plumb: remove -funsafe-math-optimizations, -freciprocal-math")]] void reciprocal();

/// Never called, so its argument is never known.
[[gnu::used]] inline void probe(double x) {
  const double infinite = x + __builtin_inf();
  const bool is_infinite = __builtin_isinf(x);
  const bool not_a_number = __builtin_isnan(x);
  const long zero_added = __builtin_bit_cast(long, x + 0.0) ^ __builtin_bit_cast(long, x);
  const long divided = __builtin_bit_cast(long, x / 3) ^ __builtin_bit_cast(long, x * 0x1.5555555555555p-2);
  if (__builtin_constant_p(infinite) || __builtin_constant_p(is_infinite) ||
      __builtin_constant_p(not_a_number))
    finite_only();
  if (__builtin_constant_p(zero_added)) rewritten();
  if (__builtin_constant_p(divided)) reciprocal();
}

}  // namespace plumb::detail::flags
#endif
#endif

static_assert(std::numeric_limits<double>::is_iec559, "plumb needs IEEE 754 doubles");
static_assert(sizeof(long) == 8, "plumb needs a platform with 64-bit long");

// A linker keeps one copy of each inline function, whichever file it comes from. So all whose meaning depends
// on the instruction set is declared in `inline namespace PLUMB_TARGET`, which has a name for each.
#if defined(__AVX512F__)
#define PLUMB_INSTRUCTIONS(rounding) rounding##_avx512
#elif defined(__AVX__) && defined(__FMA__)
#define PLUMB_INSTRUCTIONS(rounding) rounding##_avx_fma
#elif defined(__AVX__)
#define PLUMB_INSTRUCTIONS(rounding) rounding##_avx
#else
#define PLUMB_INSTRUCTIONS(rounding) rounding##_base
#endif

#if (defined(__x86_64__) || defined(__aarch64__)) && defined(__GNUC__) && !defined(PLUMB_PORTABLE_ROUNDING)
#define PLUMB_HARDWARE_ROUNDING
#define PLUMB_TARGET PLUMB_INSTRUCTIONS(hardware)
#else
#define PLUMB_TARGET PLUMB_INSTRUCTIONS(software)
#endif

// Doubles examined as integers. A processor that treats subnormals as zero compares them wrongly, and it
// cannot change what these functions return.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

#include <plumb/interval/flags.hpp>

namespace plumb::detail::bits {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double largest = std::numeric_limits<double>::max();

constexpr std::int64_t of(double x) { return std::bit_cast<std::int64_t>(x); }
constexpr double to_double(std::int64_t pattern) { return std::bit_cast<double>(pattern); }

inline constexpr std::int64_t all_but_sign = std::numeric_limits<std::int64_t>::max();

/// The pattern of |x|. It grows with |x|, and NaN lies above infinity. The optimiser does not learn where it
/// comes from: Clang 22 would turn a test of it for zero back into a comparison of doubles.
constexpr std::int64_t magnitude(double x) {
  std::int64_t pattern = of(x) & all_but_sign;
  if (!std::is_constant_evaluated() && !__builtin_constant_p(pattern)) asm("" : "+r"(pattern));
  return pattern;
}

/// The place of x among the doubles: neighbours differ by 1, and both zeros are at 0.
constexpr std::int64_t rank(double x) {
  const std::int64_t negative = of(x) >> 63;
  return (magnitude(x) ^ negative) - negative;
}

constexpr bool is_zero(double x) { return magnitude(x) == 0; }
constexpr bool is_finite(double x) { return (of(x) & all_but_sign) < of(infinity); }
constexpr double min(double x, double y) { return to_double(rank(y) < rank(x) ? of(y) : of(x)); }
constexpr double max(double x, double y) { return to_double(rank(y) > rank(x) ? of(y) : of(x)); }

/// Whether some real number lies between the two ends. False if either is NaN.
constexpr bool are_ends(double lower, double upper) {
  const std::int64_t low = rank(lower), high = rank(upper), top = of(infinity);
  return low <= high && -top <= low && low < top && -top < high && high <= top;
}

}  // namespace plumb::detail::bits

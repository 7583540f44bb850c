// As many doubles as one register holds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>
#include <utility>

#include <plumb/interval/flags.hpp>
#include <plumb/interval/interval.hpp>

namespace plumb::detail::packs {
inline namespace PLUMB_TARGET {

// An array of intervals is read and written as the array of their ends.
static_assert(sizeof(Interval) == 2 * sizeof(double) && std::is_trivially_copyable_v<Interval>);

#if defined(__AVX512F__)
inline constexpr std::ptrdiff_t lanes = 8;
#elif defined(__AVX__)
inline constexpr std::ptrdiff_t lanes = 4;
#else
inline constexpr std::ptrdiff_t lanes = 2;
#endif

/// A vector type of GCC and Clang: operators act on each lane, and a comparison gives a Mask.
using Pack = double __attribute__((vector_size(8 * lanes)));
using Mask = decltype(Pack{} < Pack{});
using EachLane = std::make_index_sequence<lanes>;

[[gnu::always_inline]] inline Pack load(const void* from) {
  Pack x;
  std::memcpy(&x, from, sizeof x);
  return x;
}
[[gnu::always_inline]] inline void store(void* to, Pack x) { std::memcpy(to, &x, sizeof x); }

inline Mask unsigned_bits(Pack x) {
  return reinterpret_cast<Mask>(x) & std::numeric_limits<std::int64_t>::max();
}

/// x, with its origin hidden from the optimiser, and in a register where that is known to be possible.
template <class Lanes>
[[gnu::always_inline]] inline Lanes opaque(Lanes x) {
#if defined(__x86_64__)
  asm("" : "+x"(x));
#elif defined(__aarch64__)
  asm("" : "+w"(x));
#else
  asm("" : "+m"(x));
#endif
  return x;
}

/// Decided on the bits, as bits::is_zero is.
inline Mask is_not_zero(Pack x) { return opaque(unsigned_bits(x)) != 0; }
inline Pack magnitude(Pack x) { return reinterpret_cast<Pack>(unsigned_bits(x)); }

inline bool any(Mask x) {
  std::int64_t found = 0;
#pragma GCC unroll 8
  for (int i = 0; i < lanes; ++i) found |= x[i];
  return found != 0;
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail::packs

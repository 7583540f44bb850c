#pragma once

// Signed integers of a fixed number of limbs, for the sliced product. A call to GMP for each operation would
// take longer than the matrix products themselves.

#include <gmp.h>
#include <mpfr.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace plumb::detail {

static_assert(GMP_NUMB_BITS == 64 && sizeof(long) == 8, "plumb::multiply needs a 64-bit long and GMP limb");

/// An integer in two's complement, the lowest limb first. The caller keeps it below 2^(64·Count − 1) in size.
template <std::size_t Count>
class FixedInteger {
 public:
  /// Zero.
  FixedInteger() = default;

  /// n·2^shift, rounded down or up. n ≥ 0 has the limbs `from`, and is negated if `negative` is set.
  template <long Size>
  static FixedInteger scaled(const mp_limb_t* from, bool negative, long shift, bool up) {
    const auto limb = [from](long i) { return i >= 0 && i < Size ? from[i] : 0; };
    const long first = -shift >> 6;  // Bit 0 of the result is bit `offset` of this limb.
    const auto offset = static_cast<unsigned>(-shift & 63);
    mp_limb_t lost = limb(first) & ((mp_limb_t{1} << offset) - 1);
    for (long i = 0; i < std::min(first, Size); ++i) lost |= from[i];

    // With t the truncated size, the result is t or t + 1, or else −t = ~t + 1 or −t − 1 = ~t.
    const mp_limb_t flip = negative ? ~mp_limb_t{0} : 0;
    mp_limb_t carry = lost != 0 ? up : negative;
    FixedInteger result;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Count; ++i) {
      const long at = first + static_cast<long>(i);
      result.limbs_[i] = add(window(limb(at), limb(at + 1), offset) ^ flip, 0, carry);
    }
    return result;
  }

  friend FixedInteger operator+(const FixedInteger& x, const FixedInteger& y) { return x.plus(y, 0); }
  friend FixedInteger operator-(const FixedInteger& x, const FixedInteger& y) {
    return x.plus(y, ~mp_limb_t{0});
  }

  /// The 64 bits from `bit` on, for bit < 64·(Count − 1).
  [[nodiscard]] mp_limb_t bits_from(unsigned bit) const {
    return window(limbs_[bit / 64], limbs_[bit / 64 + 1], bit % 64);
  }

  /// Adds value·2^bit to an integer from 0 to 2^bit − 1, for bit < 64·(Count − 1).
  void put(unsigned bit, long value) {
    limbs_[bit / 64] |= static_cast<mp_limb_t>(value) << bit % 64;
    limbs_[bit / 64 + 1] = static_cast<mp_limb_t>(value >> 1 >> (63 - bit % 64));
    for (std::size_t i = bit / 64 + 2; value < 0 && i < Count; ++i) limbs_[i] = ~mp_limb_t{0};
  }

  /// The size is 0, or at least fraction·2^exponent and less than one ulp more, with ½ ≤ fraction < 1.
  struct Size {
    double fraction;
    long exponent;
  };

  [[nodiscard]] Size size() const {
    const FixedInteger n = magnitude();
    const std::size_t used = n.used_limbs();
    if (used == 0) return {0, 0};
    const int zeros = std::countl_zero(n.limbs_[used - 1]);
    const mp_limb_t next = used > 1 ? n.limbs_[used - 2] : 0;
    const mp_limb_t leading = (n.limbs_[used - 1] << zeros) | (next >> 1 >> (63 - zeros));
    return {static_cast<double>(static_cast<long>(leading >> 11)) * 0x1p-53,
            64 * static_cast<long>(used) - zeros};
  }

  /// to = this·2^exponent, rounded.
  void round(mpfr_ptr to, long exponent, mpfr_rnd_t direction) const {
    FixedInteger n = magnitude();
    const auto used = static_cast<int>(n.used_limbs());
    const mpz_t view = MPZ_ROINIT_N(n.limbs_.data(), is_negative() ? -used : used);
    mpfr_set_z_2exp(to, view, exponent, direction);
  }

 private:
  static mp_limb_t window(mp_limb_t low, mp_limb_t high, unsigned offset) {
    return (low >> offset) | (high << 1 << (63 - offset));
  }

  static mp_limb_t add(mp_limb_t x, mp_limb_t y, mp_limb_t& carry) {
    const mp_limb_t partial = x + y, sum = partial + carry;
    carry = static_cast<mp_limb_t>(partial < x) | static_cast<mp_limb_t>(sum < partial);
    return sum;
  }

  /// this + y if `flip` is 0, and this − y if it has every bit set.
  [[nodiscard]] FixedInteger plus(const FixedInteger& y, mp_limb_t flip) const {
    FixedInteger result;
    mp_limb_t carry = flip & 1;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Count; ++i) result.limbs_[i] = add(limbs_[i], y.limbs_[i] ^ flip, carry);
    return result;
  }

  [[nodiscard]] bool is_negative() const { return static_cast<long>(limbs_.back()) < 0; }
  [[nodiscard]] FixedInteger magnitude() const {
    return FixedInteger().plus(*this, static_cast<mp_limb_t>(static_cast<long>(limbs_.back()) >> 63));
  }

  [[nodiscard]] std::size_t used_limbs() const {
    std::size_t used = Count;
    while (used > 0 && limbs_[used - 1] == 0) --used;
    return used;
  }

  std::array<mp_limb_t, Count> limbs_{};
};

}  // namespace plumb::detail

#pragma once

// The product of MpInterval matrices in fixed point. Each row of A and each column of B is scaled by a power
// of two, and the midpoints are cut into slices so short that the floating-point product of two slices is
// exact. The radii take two more products. docs/matrix-product.md has the proof.

#include <gmp.h>
#include <mpfi.h>
#include <mpfr.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <plumb/interval/eigen.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/matrix/fixed_integer.hpp>
#include <plumb/matrix/gemm.hpp>
#include <plumb/matrix/plain_product.hpp>

namespace plumb::detail::sliced {

using Index = std::ptrdiff_t;

/// Sizes are raised to 2^(−range_bits) and radii must stay below 2^range_bits, so that the floating-point
/// products neither underflow nor overflow.
inline constexpr long range_bits = 500;

/// Holds the integers of a product at this precision: they have fewer than Bits + 104 bits, and their last
/// digit starts below bit Bits + 47.
template <int Bits>
using Integer = FixedInteger<static_cast<std::size_t>((Bits + 46) / 64 + 2)>;

/// Midpoints are integers of `count` digits in base 2^width, each digit at most 2^(width − 1) in size.
struct Format {
  int width;
  int count;

  /// The widest digits with k·count·2^(2·width − 2) ≤ 2⁵³, so that all sums are exact, and enough of them
  /// that k·count·2^(−width·count) ≤ 2^(−bits − 16). For bits ≤ 2¹⁴ and 1 ≤ k ≤ 2²⁰, width is at least 12.
  static Format choose(int bits, Index k) {
    for (int count = 2;; ++count) {
      const auto log_terms = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(k * count - 1)));
      const int width = (55 - log_terms) / 2;
      if (width * count >= bits + 16 + log_terms) return {width, count};
    }
  }

  /// Whether the sums stay exact while one of their products is that of two differences of slices.
  [[nodiscard]] bool has_room_for_pairs(Index k) const { return k * (count + 4) <= 1L << (55 - 2 * width); }

  [[nodiscard]] long half() const { return 1L << (width - 1); }

  /// A line that lies within ±2^e is counted in units of 2^(e − point).
  [[nodiscard]] long point() const { return width * count - 2; }
};

/// x·2^shift, rounded down or up to an integer, for a finite x of this precision.
template <int Bits>
Integer<Bits> to_fixed_point(mpfr_srcptr x, long shift, bool up) {
  if (mpfr_zero_p(x)) return {};
  constexpr long limbs = (Bits + 63) / 64;
  return Integer<Bits>::template scaled<limbs>(static_cast<const mp_limb_t*>(mpfr_custom_get_significand(x)),
                                               mpfr_signbit(x) != 0, mpfr_get_exp(x) - 64 * limbs + shift,
                                               up);
}

/// fraction·2^exponent, for an exponent up to range_bits. A small exponent is raised, so that the result is 0
/// or at least 2^(−range_bits).
inline double raised(double fraction, long exponent) {
  return fraction * std::bit_cast<double>((std::max(exponent, 1 - range_bits) + 1023) << 52);
}

/// One row of A or one column of B.
struct Line {
  static constexpr long limit = std::numeric_limits<long>::max() / 8;

  long exponent = -limit;  ///< Every end is below 2^exponent in size.
  bool usable = true;      ///< False if an end is infinite, or an exponent or a radius is out of range.

  void include(mpfr_srcptr end) {
    if (mpfr_zero_p(end)) return;
    if (mpfr_number_p(end) && std::abs(mpfr_get_exp(end)) < limit) {
      exponent = std::max<long>(exponent, mpfr_get_exp(end));
    } else {
      usable = false;
    }
  }
};

/// Arrays of doubles of one size, in one allocation, all 0 at first.
class Layers {
 public:
  // The odd number of cache lines between layers keeps them from evicting one another.
  Layers(Index size, int count) : stride_(((size / 8 + 1) | 1) * 8), data_(stride_ * count) {
    std::fill_n(data_.data(), stride_ * count, 0.0);
  }
  double* operator[](int layer) { return data_.data() + layer * stride_; }
  const double* operator[](int layer) const { return data_.data() + layer * stride_; }

 private:
  Index stride_;
  Scratch data_;
};

enum class Side { left, right };

/// Some rows of A, or some columns of B, in fixed point: each entry lies in M ± R units, with integers M, R.
template <int Bits>
class Factor {
 public:
  /// `entry(i, j)` gives the mpfi_srcptr of an entry.
  template <class Entry>
  Factor(const Format& format, Side side, Index rows, Index cols, Entry entry)
      : format_(format),
        lines_(static_cast<std::size_t>(side == Side::left ? rows : cols)),
        size_(rows * cols),
        layers_(rows * cols, format.count + 3) {
    for (int p = 0; p < format.count; ++p) bias_.put(static_cast<unsigned>(p * format.width), format.half());
    const auto line_of = [&](Index i, Index j) -> Line& {
      return lines_[static_cast<std::size_t>(side == Side::left ? i : j)];
    };
    for (Index j = 0; j < cols; ++j) {
      for (Index i = 0; i < rows; ++i) {
        line_of(i, j).include(&entry(i, j)->left);
        line_of(i, j).include(&entry(i, j)->right);
      }
    }
    for (Index j = 0; j < cols; ++j)
      for (Index i = 0; i < rows; ++i)
        if (line_of(i, j).usable) cut(entry(i, j), line_of(i, j), i + j * rows);
  }

  [[nodiscard]] const Line& line(Index i) const { return lines_[static_cast<std::size_t>(i)]; }
  /// Digit p of each M; digit 0 is the most significant.
  [[nodiscard]] const double* slice(int p) const { return layers_[3 + p]; }
  /// The p whose slice is not 0.
  [[nodiscard]] std::vector<int> used_slices() const {
    std::vector<int> used;
    for (int p = 0; p < format_.count; ++p)
      if (std::any_of(slice(p), slice(p) + size_, [](double digit) { return digit != 0; })) used.push_back(p);
    return used;
  }
  /// |M|·2^(−point), or more, or less by two roundings.
  [[nodiscard]] const double* mid_size() const { return layers_[0]; }
  /// (|M| + R)·2^(−point), likewise.
  [[nodiscard]] const double* full_size() const { return layers_[1]; }
  /// R, likewise.
  [[nodiscard]] const double* radius() const { return layers_[2]; }

 private:
  void cut(mpfi_srcptr x, Line& line, Index at) {
    // The ends are counted in double units, so that M and R are their sum and their difference.
    const long point = format_.point();
    const Integer<Bits> lower = to_fixed_point<Bits>(&x->left, point - 1 - line.exponent, false);
    const Integer<Bits> upper = to_fixed_point<Bits>(&x->right, point - 1 - line.exponent, true);
    const Integer<Bits> sum = upper + lower;
    const auto mid = sum.size(), radius = (upper - lower).size();
    if (radius.exponent > range_bits) {
      line.usable = false;
      return;
    }
    layers_[0][at] = raised(mid.fraction, mid.exponent - point);
    layers_[1][at] = layers_[0][at] + raised(radius.fraction, radius.exponent - point);
    layers_[2][at] = raised(radius.fraction, radius.exponent);

    // |M| ≤ 2^point, so M + bias has `count` ordinary digits. Each is a digit of M plus half the base.
    const Integer<Bits> biased = sum + bias_;
    const int width = format_.width;
    const long half = format_.half();
    for (int p = format_.count - 1, bit = 0; p >= 0; --p, bit += width) {
      const long digit =
          (static_cast<long>(biased.bits_from(static_cast<unsigned>(bit))) & (2 * half - 1)) - half;
      layers_[3 + p][at] = static_cast<double>(digit);
    }
  }

  Format format_;
  std::vector<Line> lines_;
  Index size_;
  Layers layers_;
  Integer<Bits> bias_;
};

/// The product of two Factors.
template <int Bits>
class Tile {
 public:
  Tile(const Format& format, const ProductShape& shape, const Factor<Bits>& a, const Factor<Bits>& b)
      : format_(format),
        factor_(1 + static_cast<double>(4 * shape.depth + 16) * 0x1p-52),
        layers_(shape.rows * shape.cols, format.count + 2) {
    long dropped = 0;
    std::vector<std::pair<int, int>> kept;
    const std::vector<int> of_a = a.used_slices(), of_b = b.used_slices();
    for (const int p : of_a) {
      for (const int q : of_b) {
        if (p + q < format.count) {
          kept.emplace_back(p, q);
        } else {
          dropped = (shape.depth * format.count) << (format.width - 2);
        }
      }
    }
    const bool pays = std::min({shape.rows, shape.depth, shape.cols}) >= 48 &&
                      4 * std::ssize(kept) > 5 * (format.count + format.count * format.count / 4);
    if (pays && format.has_room_for_pairs(shape.depth)) {
      add_levels_in_pairs(shape, a, b);
    } else {
      for (const auto& [p, q] : kept) add_product(shape, a.slice(p), b.slice(q), layers_[2 + p + q]);
    }
    dropped_.put(0, dropped);
    add_product(shape, a.full_size(), b.full_size(), layers_[0]);
    add_product(shape, a.mid_size(), b.radius(), layers_[1]);
    add_product(shape, a.radius(), b.full_size(), layers_[1]);
  }

  /// About (|A|·|B|)(i,j)·2^(−e), where e is the sum of the two lines' exponents; 0 only if that is 0.
  [[nodiscard]] double size(Index at) const { return layers_[0][at]; }

  /// Sets `to` to an enclosure of the entry, given the sum of the two lines' exponents.
  void enclose(Index at, long exponent, mpfi_ptr to) const {
    // Here the unit is that of the last level of digits that was kept.
    const long last_level = format_.width * (format_.count - 1);
    const Integer<Bits> mid = sum_of_levels(at);
    const Integer<Bits> radius =
        rounded_up(layers_[1][at] * factor_, format_.point() - last_level) + dropped_;
    const long unit = exponent - 2 * format_.point() + last_level;
    (mid - radius).round(&to->left, unit, MPFR_RNDD);
    (mid + radius).round(&to->right, unit, MPFR_RNDU);
  }

 private:
  /// The same levels from about half as many products, by Karatsuba's identity
  /// a_p·b_q + a_q·b_p = a_p·b_p + a_q·b_q + (a_p − a_q)·(b_q − b_p).
  void add_levels_in_pairs(const ProductShape& shape, const Factor<Bits>& a, const Factor<Bits>& b) {
    for (int t = 0; t < format_.count; ++t) {
      if (t > 0) std::copy_n(layers_[1 + t], shape.rows * shape.cols, layers_[2 + t]);
      add_product(shape, a.slice(t), b.slice(t), layers_[2 + t]);
    }
    const Scratch left(shape.rows * shape.depth), right(shape.depth * shape.cols);
    for (int t = 1; t < format_.count; ++t) {
      for (int p = 0, q = t; p < q; ++p, --q) {
        subtract(left.data(), a.slice(p), a.slice(q), shape.rows * shape.depth);
        subtract(right.data(), b.slice(q), b.slice(p), shape.depth * shape.cols);
        add_product(shape, left.data(), right.data(), layers_[2 + t]);
      }
    }
  }

  static void subtract(double* out, const double* x, const double* y, Index count) {
    using namespace packs;
    Index i = 0;
    for (; i + lanes <= count; i += lanes) store(out + i, load(x + i) - load(y + i));
    for (; i < count; ++i) out[i] = x[i] - y[i];
  }

  /// x·2^shift, rounded up, for an x that is 0 or positive and normal.
  static Integer<Bits> rounded_up(double x, long shift) {
    if (x == 0) return {};
    constexpr mp_limb_t hidden_bit = mp_limb_t{1} << 52;
    const auto bits = std::bit_cast<mp_limb_t>(x);
    const mp_limb_t significand = hidden_bit | (bits & (hidden_bit - 1));
    return Integer<Bits>::template scaled<1>(&significand, false,
                                             static_cast<long>(bits >> 52) - 1075 + shift, true);
  }

  /// Σ level(t)·2^(width·(count − 1 − t)).
  [[nodiscard]] Integer<Bits> sum_of_levels(Index at) const {
    const auto width = static_cast<unsigned>(format_.width);
    Integer<Bits> sum;
    long carry = 0;
    unsigned bit = 0;
    for (int t = format_.count - 1; t > 0; --t, bit += width) {
      carry += static_cast<long>(layers_[2 + t][at]);
      sum.put(bit, carry & ((1L << width) - 1));
      carry >>= width;
    }
    sum.put(bit, static_cast<long>(layers_[2][at]) + carry);
    return sum;
  }

  Format format_;
  double factor_;
  Integer<Bits> dropped_;  ///< Bounds the products of slices with p + q ≥ count.
  Layers layers_;
};

/// Encloses a·b in any floating-point state, for a.cols() = b.rows().
template <int Bits>
Matrix<MpInterval<Bits>> product(const Matrix<MpInterval<Bits>>& a, const Matrix<MpInterval<Bits>>& b) {
  using I = MpInterval<Bits>;
  const Index m = a.rows(), k = a.cols(), n = b.cols();
  if (k > 1 << 20 || k < 3 || m * n * k < 128) return plain_product<I>(a, b);

  const Format format = Format::choose(Bits, k);
  // An entry smaller than this, next to its lines, would keep less than half of its digits.
  const double least_size = std::ldexp(1.0, -std::min(Bits / 2, 400));
  // Small tiles keep the slices in the cache, and the allocator from giving their pages back.
  constexpr Index most_rows = 96, most_cols = 256;
  Matrix<I> c(m, n);
  for (Index j0 = 0; j0 < n; j0 += most_cols) {
    const Index cols = std::min(most_cols, n - j0);
    const Factor<Bits> right(format, Side::right, k, cols,
                             [&](Index l, Index j) { return b(l, j0 + j).get(); });
    for (Index i0 = 0; i0 < m; i0 += most_rows) {
      const Index rows = std::min(most_rows, m - i0);
      const Factor<Bits> left(format, Side::left, rows, k,
                              [&](Index i, Index l) { return a(i0 + i, l).get(); });
      const Tile<Bits> tile(format, {rows, k, cols}, left, right);
      for (Index j = 0; j < cols; ++j) {
        for (Index i = 0; i < rows; ++i) {
          const Line &row = left.line(i), &col = right.line(j);
          const double size = tile.size(i + j * rows);
          if (row.usable && col.usable && size >= least_size) {
            tile.enclose(i + j * rows, row.exponent + col.exponent, c(i0 + i, j0 + j).get());
          } else if (!row.usable || !col.usable || size != 0) {
            c(i0 + i, j0 + j) = plain_entry<I>(a, b, i0 + i, j0 + j);
          }
        }
      }
    }
  }
  return c;
}

}  // namespace plumb::detail::sliced

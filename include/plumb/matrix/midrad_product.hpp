#pragma once

// The product of Interval matrices in midpoint-radius form, on three floating-point products. With ε = 2⁻⁵²,
// k terms in each sum, A = mA ± rA and B = mB ± rB, every entry of A·B lies in
//
//   fl(mA·mB) ± (1 + (4k + 16)ε)·fl(|mA|·((k + 1)ε·|mB| + rB) + rA·(|mB| + rB)),
//
// however each operation rounds, the final ± included. docs/matrix-product.md has the proof.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/interval/eigen.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/packs.hpp>
#include <plumb/matrix/gemm.hpp>
#include <plumb/matrix/plain_product.hpp>

namespace plumb::detail::midrad {
inline namespace PLUMB_TARGET {

using namespace packs;
using Index = std::ptrdiff_t;

inline constexpr double epsilon = 0x1p-52;
/// The floating-point products see no midpoint but 0 below tiny/2, and no entry above huge. So they neither
/// underflow nor overflow, and flush-to-zero has nothing to act on.
inline constexpr double tiny = 0x1p-450;
inline constexpr double huge = 0x1p480;

inline Pack larger(Pack x, Pack y) { return x > y ? x : y; }

/// The ends of `lanes` consecutive entries.
struct Ends {
  Pack lower;
  Pack upper;
};

template <std::size_t... i>
Ends load_ends(const double* from, std::index_sequence<i...>) {
  return {load(from), load(from)};
}

template <std::size_t... i>
Ends load_ends(const Interval* from, std::index_sequence<i...>) {
  const Pack x = load(from), y = load(from + lanes / 2);
  return {__builtin_shufflevector(x, y, (2 * i)...), __builtin_shufflevector(x, y, (2 * i + 1)...)};
}

template <std::size_t... i>
void store_ends(Interval* to, const Ends& x, std::index_sequence<i...>) {
  store(to, __builtin_shufflevector(x.lower, x.upper, (i / 2 + i % 2 * lanes)...));
  store(to + lanes / 2, __builtin_shufflevector(x.lower, x.upper, (lanes / 2 + i / 2 + i % 2 * lanes)...));
}

/// A block of a matrix. Its columns are `stride` entries apart.
template <class Entry>
struct Block {
  Entry* first;
  Index rows;
  Index cols;
  Index stride;

  /// The same entries, as a single column if they are consecutive.
  [[nodiscard]] Block joined() const { return rows == stride ? Block{first, rows * cols, 1, 0} : *this; }
};

/// Midpoints and radii of a block, column-major without gaps, with room for one Pack after the last.
struct Balls {
  double* mid;
  double* rad;
};

/// What `split` found in a block.
struct Findings {
  bool has_radius;
  bool out_of_range;
};

/// Writes each entry as mid ± rad, where rad is at least (1 − ε)² times the distance from mid to either end.
/// Two kinds of entry are out of range: one that is not 0 but lies within ±tiny becomes 0 ± tiny, and one
/// that reaches beyond ±huge becomes 0, so that its row or column of the product must be computed again.
template <class Entry>
Findings split(Block<const Entry> block, Balls out) {
  Mask has_radius{}, out_of_range{};
  const auto split_pack = [&](const Entry* from, Index at) {
    const auto [lower, upper] = load_ends(from, EachLane{});
    const Pack size = larger(-lower, upper), centre = (lower + upper) * 0.5;
    const Mask bounded = size <= huge;
    // Denormals-are-zero fools a comparison of doubles with 0, but not one of their bits.
    const Mask is_tiny = (size < tiny) & (is_not_zero(lower) | is_not_zero(upper));
    const Pack mid = (bounded & (magnitude(centre) >= tiny / 2)) ? centre : Pack{};
    const Pack reach = bounded ? larger(upper - mid, mid - lower) : Pack{};
    const Pack rad = is_tiny ? Pack{} + tiny : reach;
    store(out.mid + at, mid);
    store(out.rad + at, rad);
    has_radius |= opaque(unsigned_bits(rad));
    out_of_range |= is_tiny | ~bounded;
  };
  block = block.joined();
  for (Index j = 0; j < block.cols; ++j) {
    const Entry* column = block.first + j * block.stride;
    Index i = 0;
    for (; i + lanes <= block.rows; i += lanes) split_pack(column + i, j * block.rows + i);
    if (i < block.rows) {
      Entry rest[lanes] = {};
      std::copy(column + i, column + block.rows, rest);
      split_pack(rest, j * block.rows + i);
    }
  }
  store(out.mid + block.rows * block.cols, Pack{});
  store(out.rad + block.rows * block.cols, Pack{});
  return {any(has_radius), any(out_of_range)};
}

/// Writes the intervals mid ± factor·rad.
inline void join(Balls in, double factor, Block<Interval> block) {
  const auto join_pack = [&](Interval* to, Index at) {
    const Pack mid = load(in.mid + at), rad = load(in.rad + at) * factor;
    store_ends(to, {mid - rad, mid + rad}, EachLane{});
  };
  block = block.joined();
  for (Index j = 0; j < block.cols; ++j) {
    Interval* column = block.first + j * block.stride;
    Index i = 0;
    for (; i + lanes <= block.rows; i += lanes) join_pack(column + i, j * block.rows + i);
    if (i < block.rows) {
      Interval rest[lanes];
      join_pack(rest, j * block.rows + i);
      std::copy(rest, rest + (block.rows - i), column + i);
    }
  }
}

/// Whether each of `count` radii is at most `ratio` times the size of its midpoint.
inline bool is_thin(Balls x, Index count, double ratio) {
  constexpr Index run = 256;
  for (Index first = 0; first < count; first += run) {
    Mask thick{};
    for (Index i = first; i < std::min(first + run, count); i += lanes)
      thick |= load(x.rad + i) > ratio * magnitude(load(x.mid + i));
    if (any(thick)) return false;
  }
  return true;
}

/// Adds |mA|·((k + 1)ε·|mB| + rB) + rA·(|mB| + rB) to `sum`, with one product if rA or rB is 0. Radii of at
/// most θ times their midpoints count as 0, with θ added to (k + 1)ε. Spoils a and b.
inline void add_radius(const ProductShape& shape, Index k, Balls a, bool a_has_radius, Balls b,
                       bool b_has_radius, double* sum) {
  const Index a_size = shape.rows * shape.depth, b_size = shape.depth * shape.cols;
  const double theta = static_cast<double>(std::min<Index>(k / 16, 8)) * epsilon;
  double gamma = static_cast<double>(k + 1) * epsilon;
  if (a_has_radius && b_has_radius) {
    b_has_radius = !is_thin(b, b_size, theta);
    a_has_radius = !b_has_radius || !is_thin(a, a_size, theta);
    if (!a_has_radius || !b_has_radius) gamma += theta;
  }
  if (!b_has_radius) {
    for (Index i = 0; i < a_size; i += lanes)
      store(a.rad + i, gamma * magnitude(load(a.mid + i)) + load(a.rad + i));
    for (Index i = 0; i < b_size; i += lanes) store(b.mid + i, magnitude(load(b.mid + i)));
    add_product(shape, a.rad, b.mid, sum);
    return;
  }
  for (Index i = 0; i < a_size; i += lanes) store(a.mid + i, magnitude(load(a.mid + i)));
  for (Index i = 0; i < b_size; i += lanes) {
    const Pack mid = magnitude(load(b.mid + i)), rad = load(b.rad + i);
    store(b.mid + i, mid + rad);
    store(b.rad + i, gamma * mid + rad);
  }
  add_product(shape, a.mid, b.rad, sum);
  if (a_has_radius) add_product(shape, a.rad, b.mid, sum);
}

/// The range of the entries in one row of A or one column of B.
struct Line {
  double largest = 0;
  bool has_tiny = false;

  void include(const Interval& x) {
    const double size = std::max(-x.lower(), x.upper());
    largest = std::max(largest, size);
    has_tiny |= size > 0 && size < tiny;
  }
};

/// Computes again, by the plain loop, each entry of c = a·b that is wrong because a huge entry was left out,
/// or that may owe more than a thousandth of its width to the widening of tiny entries.
template <class A, class B>
void mend_out_of_range(const Matrix<A>& a, const Matrix<B>& b, Matrix<Interval>& c) {
  std::vector<Line> rows(static_cast<std::size_t>(a.rows()));
  for (Index l = 0; l < a.cols(); ++l)
    for (Index i = 0; i < a.rows(); ++i) rows[static_cast<std::size_t>(i)].include(a(i, l));
  const double widening = 2048 * tiny * static_cast<double>(a.cols());
  for (Index j = 0; j < b.cols(); ++j) {
    Line col;
    for (Index l = 0; l < b.rows(); ++l) col.include(b(l, j));
    for (Index i = 0; i < a.rows(); ++i) {
      const Line& row = rows[static_cast<std::size_t>(i)];
      const double partners =
          (row.has_tiny ? col.largest + tiny : 0) + (col.has_tiny ? row.largest + tiny : 0);
      const double width = c(i, j).upper() - c(i, j).lower();
      if (row.largest > huge || col.largest > huge || (width > 0 && width < widening * partners))
        c(i, j) = plain_entry<Interval>(a, b, i, j);
    }
  }
}

/// Encloses a·b in any floating-point state, for 1 ≤ a.cols() = b.rows() ≤ 2⁴⁰. A and B are each Interval or
/// double. It works on one tile at a time, so that its temporaries stay under 9 MB.
template <class A, class B>
Matrix<Interval> product(const Matrix<A>& a, const Matrix<B>& b) {
  const Index m = a.rows(), k = a.cols(), n = b.cols();
  const double factor = 1 + static_cast<double>(4 * k + 16) * epsilon;

  const ProductShape tile{std::min<Index>(m, 512), std::min<Index>(k, 256), std::min<Index>(n, 512)};
  const auto padded = [](Index size) { return (size / lanes + 2) * lanes; };
  const Index a_size = padded(tile.rows * tile.depth), b_size = padded(tile.depth * tile.cols),
              c_size = padded(tile.rows * tile.cols);
  const Scratch space(2 * (a_size + b_size + c_size));
  const Balls a_balls{space.data(), space.data() + a_size};
  const Balls b_balls{a_balls.rad + a_size, a_balls.rad + a_size + b_size};
  const Balls c_balls{b_balls.rad + b_size, b_balls.rad + b_size + c_size};

  Matrix<Interval> c(m, n);
  bool out_of_range = false;
  for (Index j = 0; j < n; j += tile.cols) {
    for (Index i = 0; i < m; i += tile.rows) {
      const Index rows = std::min(tile.rows, m - i), cols = std::min(tile.cols, n - j);
      std::fill_n(c_balls.mid, 2 * c_size, 0.0);
      for (Index l = 0; l < k; l += tile.depth) {
        const ProductShape shape{rows, std::min(tile.depth, k - l), cols};
        const Findings in_a = split<A>({&a(i, l), rows, shape.depth, m}, a_balls);
        const Findings in_b = split<B>({&b(l, j), shape.depth, cols, k}, b_balls);
        out_of_range |= in_a.out_of_range || in_b.out_of_range;
        add_product(shape, a_balls.mid, b_balls.mid, c_balls.mid);
        add_radius(shape, k, a_balls, in_a.has_radius, b_balls, in_b.has_radius, c_balls.rad);
      }
      join(c_balls, factor, {&c(i, j), rows, cols, m});
    }
  }
  if (out_of_range) mend_out_of_range(a, b, c);
  return c;
}

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail::midrad

#pragma once

// The one floating-point matrix product behind plumb::multiply, and the state that it runs in.

#include <algorithm>
#include <cstddef>
#include <memory>

#include <plumb/interval/eigen.hpp>
#include <plumb/interval/packs.hpp>

#if defined(__AVX__)
#include <immintrin.h>
#elif defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace plumb::detail {

/// The shape of a product: (rows × depth) times (depth × cols).
struct ProductShape {
  std::ptrdiff_t rows;
  std::ptrdiff_t depth;
  std::ptrdiff_t cols;
};

/// Doubles that start at a cache line, and are not initialised.
class Scratch {
 public:
  explicit Scratch(std::ptrdiff_t count) : lines_(new Line[static_cast<std::size_t>(count / 8 + 1)]) {}
  [[nodiscard]] double* data() const { return reinterpret_cast<double*>(lines_.get()); }

 private:
  struct alignas(64) Line {
    double entries[8];
  };
  std::unique_ptr<Line[]> lines_;
};

namespace gemm {
inline namespace PLUMB_TARGET {

using namespace packs;
using Index = std::ptrdiff_t;

// The sums of `most_packs` × `most_cols` Packs stay in registers, and a panel of A in the first cache.
inline constexpr Index most_packs = 3, most_cols = lanes == 8 ? 8 : 4, most_depth = lanes == 8 ? 128 : 256;

[[gnu::always_inline]] inline Pack multiply_add(Pack a, double b, Pack c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_pd(a, _mm512_set1_pd(b), c);
#elif defined(__AVX__) && defined(__FMA__)
  return _mm256_fmadd_pd(a, _mm256_set1_pd(b), c);
#else
  return a * b + c;
#endif
}

/// Adds panel·b to the first `part.rows` × `part.cols` entries of c. The panel has `part.depth` columns of
/// Packs·lanes entries. b and c lie in the arrays of a product of the shape `whole`.
template <Index Packs, Index Cols>
void add_block(const ProductShape& whole, ProductShape part, const Pack* panel, const double* b, double* c) {
  Pack sums[Cols][Packs];
  const double* column[Cols];
#pragma GCC unroll 8
  for (Index j = 0; j < Cols; ++j) {
    column[j] = b + std::min(j, part.cols - 1) * whole.depth;
    const double* const target = c + std::min(j, part.cols - 1) * whole.rows;
    __builtin_prefetch(target, 1);
    __builtin_prefetch(target + part.rows - 1, 1);
#pragma GCC unroll 3
    for (Index i = 0; i < Packs; ++i) sums[j][i] = Pack{};
  }
  for (Index l = 0; l < part.depth; ++l, panel += Packs) {
    // Left to itself, GCC loads these for each use, which takes longer than fused arithmetic does.
    Pack a[Packs];
#pragma GCC unroll 3
    for (Index i = 0; i < Packs; ++i) a[i] = lanes > 2 ? opaque(panel[i]) : panel[i];
#pragma GCC unroll 8
    for (Index j = 0; j < Cols; ++j) {
#pragma GCC unroll 3
      for (Index i = 0; i < Packs; ++i) sums[j][i] = multiply_add(a[i], column[j][l], sums[j][i]);
    }
  }
  double block[Cols][Packs * lanes];
#pragma GCC unroll 8
  for (Index j = 0; j < Cols; ++j) {
#pragma GCC unroll 3
    for (Index i = 0; i < Packs; ++i) store(block[j] + i * lanes, sums[j][i]);
  }
  for (Index j = 0; j < part.cols; ++j, c += whole.rows) {
    Index i = 0;
    for (; i + lanes <= part.rows; i += lanes) store(c + i, load(c + i) + load(block[j] + i));
    for (; i < part.rows; ++i) c[i] += block[j][i];
  }
}

/// Adds the product of `rows` × `depth` entries of a with `depth` rows of b to `rows` rows of c.
template <Index Packs>
void add_panel(const ProductShape& whole, Index rows, Index depth, const double* a, const double* b,
               double* c) {
  Pack panel[Packs * most_depth];
  for (Index l = 0; l < depth; ++l) {
    for (Index i = 0; i < Packs; ++i) {
      // Lanes beyond `rows` hold the next entries of a, or zeros at its end. Their sums are not used.
      const Index at = l * whole.rows + i * lanes, left = (depth - 1) * whole.rows + rows - at;
      if (left >= lanes) {
        panel[l * Packs + i] = load(a + at);
      } else {
        double last[lanes] = {};
        std::copy_n(a + at, left, last);
        panel[l * Packs + i] = load(last);
      }
    }
  }
  for (Index j = 0; j < whole.cols;) {
    const bool many = whole.cols - j > most_cols / 2;
    const ProductShape part{rows, depth, std::min(many ? most_cols : 2, whole.cols - j)};
    (many ? add_block<Packs, most_cols> : add_block<Packs, 2>)(whole, part, panel, b + j * whole.depth,
                                                               c + j * whole.rows);
    j += part.cols;
  }
}

/// c += a·b for a column b, where copying panels would not pay.
inline void add_column(const ProductShape& shape, const double* a, const double* b, double* c) {
  for (Index l = 0; l < shape.depth; ++l, a += shape.rows) {
    const double factor = b[l];
    Index i = 0;
    for (; i + lanes <= shape.rows; i += lanes) store(c + i, multiply_add(load(a + i), factor, load(c + i)));
    for (; i < shape.rows; ++i) c[i] += a[i] * factor;
  }
}

/// The same for a row a.
inline void add_row(const ProductShape& shape, const double* a, const double* b, double* c) {
  for (Index j = 0; j < shape.cols; ++j, b += shape.depth) {
    Pack sums{};
    double sum = 0;
    Index l = 0;
    for (; l + lanes <= shape.depth; l += lanes) sums += load(a + l) * load(b + l);
    for (; l < shape.depth; ++l) sum += a[l] * b[l];
    for (Index i = 0; i < lanes; ++i) sum += sums[i];
    c[j] += sum;
  }
}

/// c += a·b, for column-major arrays without gaps. Callers assume only that each entry of c is summed from
/// its own terms, in some order, and that each operation returns one of the two doubles around its exact
/// result (docs/matrix-product.md). Eigen's kernel is not used: its symbols are the same under all -m flags,
/// and its layout is not.
inline void add_product(const ProductShape& shape, const double* a, const double* b, double* c) {
#if defined(EIGEN_USE_BLAS) && !defined(EIGEN_USE_MKL)
  // Callers work on tiles, whose sides fit an int.
  const auto m = static_cast<int>(shape.rows), k = static_cast<int>(shape.depth),
             n = static_cast<int>(shape.cols);
  const double one = 1;
  BLASFUNC(dgemm)("N", "N", &m, &n, &k, &one, a, &m, b, &k, &one, c, &m);
#else
  if (shape.rows == 1) return add_row(shape, a, b, c);
  if (shape.cols == 1) return add_column(shape, a, b, c);
  for (Index l = 0; l < shape.depth; l += most_depth) {
#ifdef EIGEN_HAS_OPENMP
#pragma omp parallel for if (shape.rows * shape.depth * shape.cols > 40000) num_threads(Eigen::nbThreads())
#endif
    for (Index i = 0; i < shape.rows; i += most_packs * lanes) {
      const Index rows = std::min(most_packs * lanes, shape.rows - i);
      const auto add = rows > 2 * lanes ? add_panel<3> : rows > lanes ? add_panel<2> : add_panel<1>;
      add(shape, rows, std::min(most_depth, shape.depth - l), a + i + l * shape.rows, b + l, c + i);
    }
  }
#endif
}

}  // namespace PLUMB_TARGET
}  // namespace gemm

using gemm::add_product;

/// While it lives, this thread rounds to nearest, keeps subnormals and traps nothing. That makes results
/// repeatable. No enclosure depends on it, since it does not reach the threads of OpenMP or of a BLAS.
class DefaultFloatState {
 public:
  DefaultFloatState(const DefaultFloatState&) = delete;
  DefaultFloatState& operator=(const DefaultFloatState&) = delete;

#if defined(__x86_64__)
  // <cfenv> would also save the x87 unit, which takes as long as a small product.
  DefaultFloatState() : saved_(_mm_getcsr()) { _mm_setcsr(_MM_MASK_MASK | (saved_ & _MM_EXCEPT_MASK)); }
  ~DefaultFloatState() { _mm_setcsr(saved_); }

 private:
  unsigned saved_;
#else
  DefaultFloatState() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatState() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace plumb::detail

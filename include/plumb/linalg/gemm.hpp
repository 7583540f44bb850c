#pragma once

// The one floating-point matrix product behind plumb::multiply, and the state that it runs in.

#include <cstddef>

#include <plumb/interval/eigen.hpp>

#if defined(__x86_64__)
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

/// c += a·b, for column-major arrays without gaps. Callers assume only that each entry of c is summed from
/// its own terms, in some order, and that each operation returns one of the two doubles around its exact
/// result (docs/matrix-product.md).
inline void add_product(const ProductShape& shape, const double* a, const double* b, double* c) {
  using Factor = Eigen::Map<const Matrix<double>>;
  Eigen::Map<Matrix<double>>(c, shape.rows, shape.cols).noalias() +=
      Factor(a, shape.rows, shape.depth) * Factor(b, shape.depth, shape.cols);
}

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

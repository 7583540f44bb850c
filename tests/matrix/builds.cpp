// tests/parts/product compiles this file twice with different flags, once with -DOTHER, and links the two.

#include <cstdio>

#include <plumb/interval/arrays.hpp>
#include <plumb/linalg/product.hpp>
#include <plumb/series/norms.hpp>

namespace builds {

using plumb::Interval;
using plumb::Matrix;

/// Whether the n×n product of a(i, l) = 1 + i + 2l and b(l, j) = 1 + 3l + j² is enclosed, and tightly.
template <class I, class Right>
static bool multiplies(int n) {
  Matrix<I> a(n, n);
  Right b(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      a(i, j) = 1 + i + 2 * j;
      b(i, j) = 1 + 3 * i + j * j;
    }
  }
  const Matrix<I> c = plumb::multiply(a, b);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      long sum = 0;
      for (long l = 0; l < n; ++l) sum += (1 + i + 2 * l) * (1 + 3 * l + j * j);
      if (!plumb::contains(c(i, j), sum) || plumb::width(c(i, j)) > 1e-4) return false;
    }
  }
  return true;
}

bool other_is_right();

#ifdef OTHER
bool other_is_right() {
  Interval x[5] = {1, 2, 3, 4, 5};
  plumb::detail::add_arrays(x, x, x, 5);
  return multiplies<Interval, Eigen::MatrixXd>(37) &&
         multiplies<plumb::MpInterval<128>, Eigen::MatrixXd>(9) &&
         plumb::contains(x[4] / 3, Interval("10/3"));
}
#else
/// Whether ‖Σ (i + 2j)·s_ij‖² = Σ (i + 2j)²/4 is enclosed, and tightly.
template <class I>
static bool has_its_norm() {
  Matrix<I> c(8, 5);
  int squares = 0;
  for (int i = 1; i <= 8; ++i) {
    for (int j = 1; j <= 5; ++j) {
      c(i - 1, j - 1) = i + 2 * j;
      squares += (i + 2 * j) * (i + 2 * j);
    }
  }
  const plumb::Series<I> f({plumb::Wave::sine, plumb::Parity::any, 8},
                           {plumb::Wave::sine, plumb::Parity::any, 5}, c);
  const I square = sqr(plumb::l2_norm(plumb::Rectangle<I>(), f));
  return plumb::contains(square, I(squares) / 4) && plumb::width(square) < 1e-6;
}

static bool is_right() {
  using Wide = plumb::MpInterval<128>;
  const Matrix<Interval> a = Matrix<Interval>::Constant(1, 1, {0, 1}), b = a.array() + 1.0;
  Interval x[5] = {1, 2, 3, 4, 5};
  plumb::detail::multiply_arrays(x, x, x, 5);
  return plumb::contains(plumb::multiply(a, b)(0), Interval(0, 2)) &&
         plumb::contains(plumb::detail::sum_array(x, 5), 55) && multiplies<Interval, Matrix<Interval> >(37) &&
         multiplies<Interval, Eigen::MatrixXd>(8) && multiplies<Wide, Matrix<Wide> >(8) &&
         multiplies<Wide, Matrix<Wide> >(70) && has_its_norm<Wide>();
}
#endif

}  // namespace builds

#ifndef OTHER
int main() {
  const bool right = builds::is_right() && builds::other_is_right();
  std::puts(right ? "right" : "wrong");
  return right ? 0 : 1;
}
#endif

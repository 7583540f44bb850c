#pragma once

// Verified matrix products.

#include <concepts>
#include <stdexcept>
#include <string>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/convert.hpp>
#include <plumb/interval/eigen.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/matrix/gemm.hpp>
#include <plumb/matrix/midrad_product.hpp>
#include <plumb/matrix/plain_product.hpp>
#include <plumb/matrix/sliced_product.hpp>

namespace plumb {
namespace detail {

/// Scalars with more digits than a double, for which floating-point proposals are refined.
template <class I>
concept Wide = IntervalScalar<I> &&(I::digits > 64);

/// A Matrix<double>, or any other Eigen matrix or expression of doubles.
template <class M>
concept DoubleMatrix = std::same_as<typename M::Scalar, double> && std::convertible_to<M, Matrix<double>>;

template <IntervalScalar I>
const Matrix<I>& as_intervals(const Matrix<I>& a) {
  return a;
}

template <IntervalScalar I>
Matrix<I> as_intervals(const Matrix<double>& a) {
  Matrix<I> result(a.rows(), a.cols());
  for (Eigen::Index k = 0; k < a.size(); ++k) result(k) = I(a(k));
  return result;
}

/// Checks the sizes and chooses the method. A and B are each I or double.
template <IntervalScalar I, class A, class B>
Matrix<I> checked_product(const Matrix<A>& a, const Matrix<B>& b) {
  if (a.cols() != b.rows())
    throw std::invalid_argument("plumb::multiply: cannot multiply a " + std::to_string(a.rows()) + "x" +
                                std::to_string(a.cols()) + " matrix by a " + std::to_string(b.rows()) + "x" +
                                std::to_string(b.cols()) + " matrix");
  if (const long long depth = a.cols(); depth > 1LL << 40)
    throw std::length_error("plumb::multiply: the inner size " + std::to_string(a.cols()) + " is above 2^40");
  if (a.size() == 0 || b.size() == 0) return plain_product<I>(a, b);
  if constexpr (std::same_as<I, Interval>) {
    const DefaultFloatState state;
    return midrad::product(a, b);
  } else if constexpr (is_mp_interval<I>) {
    const DefaultFloatState state;
    return sliced::product(as_intervals<I>(a), as_intervals<I>(b));
  } else {
    return plain_product<I>(a, b);
  }
}

}  // namespace detail

/// Encloses a·b: each entry holds Σ x(i,l)·y(l,j) for all real matrices x in a and y in b. This is so in any
/// floating-point state, which is left as it was, and with OpenMP or a threaded BLAS.
///
/// With k = a.cols(), rounding adds about this much to the radius of entry (i, j):
/// - Interval: (k + 1 + min(k/16, 8))·2⁻⁵²·(|a|·|b|)(i,j).
/// - MpInterval<Bits>: one unit in the last place, and the smaller of 2^(−Bits − 10)·max|a(i,·)|·max|b(·,j)|
///   and 2^(−Bits/2 − 10)·(|a|·|b|)(i,j); or else what a plain loop adds.
/// - Any other scalar: what a plain loop in its own arithmetic adds.
///
/// Where both factors are wide, the result may be 1.5 times as wide as that of a plain loop. For vectors and
/// expressions, name the scalar: `multiply<I>(a.transpose(), v)`.
///
/// Throws std::invalid_argument unless a.cols() = b.rows(), and std::length_error if that is above 2⁴⁰.
/// Empty matrices are allowed.
template <IntervalScalar I>
[[nodiscard]] Matrix<I> multiply(const Matrix<I>& a, const Matrix<I>& b) {
  return detail::checked_product<I>(a, b);
}

/// The same, for a right factor whose doubles are taken as exact. They must be finite.
template <IntervalScalar I, detail::DoubleMatrix Doubles>
[[nodiscard]] Matrix<I> multiply(const Matrix<I>& a, const Doubles& b) {
  return detail::checked_product<I, I, double>(a, b);
}

/// The same, for a left factor whose doubles are taken as exact. They must be finite.
template <IntervalScalar I, detail::DoubleMatrix Doubles>
[[nodiscard]] Matrix<I> multiply(const Doubles& a, const Matrix<I>& b) {
  return detail::checked_product<I, double, I>(a, b);
}

}  // namespace plumb

// Enclosures of the eigenvalues of symmetric definite pencils. Derivations: docs/matrix-product.md.
#pragma once

#include <plumb/interval/eigen.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/result.hpp>
#include <plumb/interval/transform.hpp>
#include <plumb/matrix/congruence.hpp>
#include <plumb/matrix/floating.hpp>
#include <plumb/matrix/product.hpp>
#include <plumb/matrix/proposals.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// From one enclosure of each of n numbers, enclosures of the smallest, the second smallest, and so on.
template <IntervalScalar I>
std::vector<I> by_index(const std::vector<I>& values) {
  std::vector<I> lower, upper;
  for (const I& value : values) {
    lower.push_back(inf(value));
    upper.push_back(sup(value));
  }
  std::sort(lower.begin(), lower.end(), [](const I& x, const I& y) { return x < y; });
  std::sort(upper.begin(), upper.end(), [](const I& x, const I& y) { return x < y; });
  for (std::size_t k = 0; k < lower.size(); ++k) lower[k] = hull(lower[k], upper[k]);
  return lower;
}

/// a_ii ± Σ_{j≠i} |a_ij|. A symmetric matrix in `a` lies, as a quadratic form, between the diagonal
/// matrices of the lower and of the upper ends.
template <IntervalScalar I>
I disc(const Matrix<I>& a, Eigen::Index i) {
  I radius;
  for (Eigen::Index j = 0; j < a.rows(); ++j) {
    if (j != i) radius += abs(a(j, i));
  }
  return a(i, i) + hull(-radius, radius);
}

/// The same symmetric matrices as `a` holds, with both triangles alike.
template <IntervalScalar I>
Matrix<I> symmetric_part(Matrix<I> a) {
  for (Eigen::Index j = 0; j < a.cols(); ++j) {
    for (Eigen::Index i = 0; i <= j; ++i) {
      require(overlaps(a(i, j), a(j, i)), "plumb::pencil_eigenvalues: a matrix is not symmetric");
      a(i, j) = a(j, i) = intersect(a(i, j), a(j, i));
    }
  }
  return a;
}

}  // namespace detail

/// Enclosures of the eigenvalues λ_1 ≤ … ≤ λ_n of A x = λ B x, by index and with multiplicity, for all
/// symmetric A in `a` and B in `b`. Proves on the way that every such B is positive definite.
template <IntervalScalar I>
Result<std::vector<I>> pencil_eigenvalues(const Matrix<I>& a, const Matrix<I>& b) {
  detail::require(a.rows() == a.cols() && b.rows() == a.rows() && b.cols() == a.rows(),
                  "plumb::pencil_eigenvalues: the matrices must be square and of one size");
  const Matrix<I> left = detail::symmetric_part(a), right = detail::symmetric_part(b);
  if (a.rows() == 0) return std::vector<I>{};
  if (!std::all_of(left.data(), left.data() + left.size(), detail::is_finite<I>))
    return Failure{.inequality = "that the pencil's first matrix lies within the range of doubles"};
  const std::string advice = "its basis may be nearly dependent, or its entries too wide";
  const std::optional<Matrix<I>> x = detail::approximate_eigenvectors(left, right);
  if (!x)
    return Failure{.inequality = "that the pencil's second matrix is positive definite", .advice = advice};

  const Matrix<I> near_diagonal = detail::congruence(left, *x), near_unit = detail::congruence(right, *x);
  std::vector<I> quotients;
  for (Eigen::Index i = 0; i < a.rows(); ++i) {
    const I mass = detail::disc(near_unit, i);
    if (!(mass > I(0))) return detail::failed("0 < B for the pencil's second matrix", I(0), mass, advice);
    quotients.push_back(detail::disc(near_diagonal, i) / mass);
    if (!detail::is_finite(quotients.back())) return Failure{.inequality = "that the eigenvalues are finite"};
  }
  return detail::by_index(quotients);
}

namespace detail {

/// So many columns of R Rᵀ are formed at a time, from the diagonal down.
inline constexpr Eigen::Index definite_strip = 192;

/// True only if every symmetric matrix in `a` is positive definite: A − R Rᵀ is diagonally dominant, with
/// R a floating-point Cholesky factor of A − margin. `margin` should be about half the least eigenvalue.
template <IntervalScalar I>
bool is_positive_definite(const Matrix<I>& a, double margin) {
  const std::optional<Matrix<double>> factor = approximate_cholesky(midpoints(a), margin);
  if (!factor) return false;
  const Eigen::Index n = a.rows();
  const auto add_size = [](const auto& sum, const auto& x, const auto& y) { return sum + abs(x - y); };
  const auto size = [](const auto& x, const auto& y) { return abs(x - y); };
  // The discs are those of the lower triangle. Its entry (i, j) adds to the radii of both i and j.
  Vector<I> radii(n);
  for (Eigen::Index first = 0; first < n; first += definite_strip) {
    // The rows of R in this strip are taken to be 0 from column `end` on, as those of a Cholesky factor are.
    const Eigen::Index end = std::min(n, first + definite_strip);
    const Matrix<I> square = checked_product<I, double, double>(
        factor->block(first, 0, n - first, end), factor->block(first, 0, end - first, end).transpose());
    for (Eigen::Index j = first; j < end; ++j) {
      const I *const of_a = &a(j, j), *const of_square = &square(j - first, j - first);
      I* const radius = &radii(j);
      transform_arrays(radius + 1, n - j - 1, add_size, radius + 1, of_a + 1, of_square + 1);
      if (!(*of_a - *of_square > *radius + sum_over_arrays(n - j - 1, size, of_a + 1, of_square + 1)))
        return false;
    }
  }
  return true;
}

}  // namespace detail
}  // namespace plumb

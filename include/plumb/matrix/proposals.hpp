// All that the checks of matrices and of quadrature ask of floating point. Each answer is verified, so any
// definition of these functions is sound.
// Defined in approx/dense.hpp.
#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/interval/eigen.hpp>

namespace plumb::detail {

/// A point matrix X with XᵀBX near the identity and XᵀAX nearly diagonal, to the precision of I.
template <IntervalScalar I>
std::optional<Matrix<I>> approximate_eigenvectors(const Matrix<I>& a, const Matrix<I>& b);

/// A lower triangular R with R Rᵀ near A − margin.
template <class = OnUse>
std::optional<Matrix<double>> approximate_cholesky(Matrix<double> a, double margin);

template <std::same_as<double> T>
Matrix<T> approximate_inverse(const Matrix<T>& a);

/// Near the spectral norm of a symmetric matrix.
template <std::same_as<double> T>
T approximate_norm(const Matrix<T>& a);

/// A finite t that may exceed every eigenvalue, and what to take off t − A before it is factorised.
struct CeilingTrial {
  double t, margin;
};

/// Rising values to try for a symmetric matrix, each clearly below the bound that is `known`.
template <std::same_as<double> T>
std::vector<CeilingTrial> ceiling_trials(const Matrix<T>& a, T known);

/// X with XᵀAX near a diagonal of ±1, for a symmetric A.
template <std::same_as<double> T>
Matrix<T> approximate_signature_basis(const Matrix<T>& a);

/// For an even `count`, the angles θ in (0, π/2) with P_count(cos θ) = 0, ascending, and the derivative in θ
/// there, as two columns.
template <class = OnUse>
Matrix<double> legendre_angles(int count);

}  // namespace plumb::detail

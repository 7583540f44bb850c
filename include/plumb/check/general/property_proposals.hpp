// All that the checks of a solution's properties ask of the search. What it chooses is verified, so any
// definition of these functions is sound.
//
// Defined in search/general/property_proposals.hpp.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include <plumb/check/general/proposals.hpp>

namespace plumb::detail {

/// The waves that a cut for eigenvalues or stability may have in one class.
inline constexpr Index spectral_cut_limit = 1500;

/// For each axis, an even number of Gauss points that brings the mean of the first result within about
/// `target`.
template <class = OnUse>
std::vector<int> points_for_mean(const Smoothness& smoothness, const Arguments& arguments, double target,
                                 int digits);

/// How many cells the search for a maximum may take.
template <class = OnUse>
Index cell_budget(const Arguments& arguments);

/// A symmetric Y with YB + BᵀY near a matrix that is at least 1.
template <std::same_as<double> T>
Matrix<T> approximate_lyapunov(Matrix<T> b);

/// Near the m + 1 lowest eigenvectors of a symmetric matrix, with a level between the last two eigenvalues,
/// and a shift that makes all positive.
struct LowSpectrum {
  Matrix<double> vectors;
  double level, shift;
};

/// One for each matrix, such that `count` eigenvalues of all together lie below every level. No eigenvalue is
/// much below `floor`. Nothing if the matrices are too small.
template <class = OnUse>
std::optional<std::vector<LowSpectrum>> low_spectra(const std::vector<Matrix<double>>& matrices, int count,
                                                    double floor);

/// What the eigenvalues came to at a cut: its waves in the largest class, and the enclosures if any are
/// proved.
struct SpectrumTrial {
  Index modes;
  std::vector<Interval> eigenvalues;
};

/// Tries cuts and accuracies until the enclosures are narrow, or narrower than `enough`, or more waves stop
/// paying. A trial past the limits gives nothing.
template <class = OnUse>
void search_spectrum(const CutSearch& search, double enough,
                     const std::function<std::optional<SpectrumTrial>(double, double)>& trial);

}  // namespace plumb::detail

// Not trusted: the choices that check/general/property_proposals.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/approx/dense/krylov.hpp>
#include <plumb/approx/dense/lyapunov.hpp>
#include <plumb/approx/projection.hpp>
#include <plumb/check/general/property_proposals.hpp>
#include <plumb/search/general/cut.hpp>

namespace plumb::detail {

template <class>
std::vector<int> points_for_mean(const Smoothness& smoothness, const Arguments& arguments, double target,
                                 int digits) {
  constexpr std::array most_by_dimension{2048, 768, 96};
  constexpr int wide_digits = 80;  // From here on, a grid has half as many points on an axis of several.
  const std::size_t d = arguments.sides.size();
  const int most = most_by_dimension[d - 1] / (d > 1 && digits > wide_digits ? 2 : 1);
  std::vector<int> counts(d, usual_count(1));
  for (std::size_t a = 0; a < d; ++a) {
    // Beside a power whose base reaches 0, the error has a floor that more points do not lower.
    const double aim = std::max(target, 2 * smoothness.distance(0, a, 2 * most).upper());
    while (counts[a] < most && smoothness.distance(0, a, 2 * counts[a]).upper() > aim)
      counts[a] = usual_count(counts[a] + 1);
  }
  return counts;
}

/// Fewer where the series are long.
template <class>
Index cell_budget(const Arguments& arguments) {
  constexpr Index work = 400'000'000, least = 4000, most = 200'000, cost_of_a_wave = 60;
  Index each = 1;
  for (const Field<Interval>& field : arguments.fields) {
    each += field.size();
    for (const Modes& modes : field.axes()) each += cost_of_a_wave * modes.size();
  }
  return std::clamp(work / (each * (std::ssize(arguments.sides) + 1)), least, most);
}

/// The lowest eigenpairs, as the highest of the inverse of a − floor + spacing. That keeps the rounding of
/// the large entries out of the vectors.
template <class = OnUse>
Eigenpairs lowest_eigenpairs(Matrix<double> a, Index count, double floor) {
  constexpr Index spare = 8;
  constexpr double tolerance = 1e-11;
  std::vector<double> diagonal;
  for (Index k = 0; k < a.rows(); ++k) diagonal.push_back(a(k, k));
  std::ranges::sort(diagonal);
  const double shift = (diagonal[static_cast<std::size_t>(count - 1)] - floor) / static_cast<double>(count) +
                       1e-6 * std::abs(floor) + 1e-200 - floor;
  for (Index k = 0; k < a.rows(); ++k) a(k, k) += shift;
  const Matrix<double> inverse = approximate_inverse(a);
  LeadingEigenpairs leading([&](const Eigen::VectorXd& x) -> Eigen::VectorXd { return inverse * x; },
                            Eigen::VectorXd::Ones(a.rows()));
  leading.converge(count + count / 3 + spare, count, tolerance);
  count = std::min(count, leading.values().size());
  Eigenpairs pairs{Eigen::VectorXd(count), times(inverse, leading.vectors().leftCols(count))};
  for (Index k = 0; k < count; ++k) {
    pairs.values(k) = 1 / leading.values()(k) - shift;
    pairs.vectors.col(k) /= leading.values()(k);
  }
  return pairs;
}

/// Each level lies in the widest of the first few gaps after the last eigenvalue that is wanted.
template <class>
std::optional<std::vector<LowSpectrum>> low_spectra(const std::vector<Matrix<double>>& matrices, int count,
                                                    double floor) {
  constexpr Index gaps = 12;  // More than an eigenvalue's multiplicity on a cube is likely to be.
  std::vector<Eigenpairs> classes;
  std::vector<double> all;
  for (const Matrix<double>& a : matrices) {
    const Eigenpairs& pairs =
        classes.emplace_back(lowest_eigenpairs(a, std::min(count + gaps, a.rows()), floor));
    if (pairs.values.size() == 0 || !pairs.values.allFinite() || !pairs.vectors.allFinite())
      return std::nullopt;
    all.insert(all.end(), pairs.values.begin(), pairs.values.end());
  }
  if (std::ssize(all) <= count) return std::nullopt;
  std::ranges::sort(all);
  const double last = all[static_cast<std::size_t>(count - 1)], lowest = all[0];
  std::vector<LowSpectrum> result;
  for (const auto& [values, vectors] : classes) {
    const Index wanted = std::upper_bound(values.begin(), values.end(), last) - values.begin();
    Index below = wanted;
    double widest = 0;
    for (Index m = wanted; m < std::min(wanted + gaps, values.size()); ++m) {
      // A later gap must be much wider, since it needs a higher cut.
      const double gap = values(m) - (m == wanted ? last : values(m - 1));
      if (gap <= 4 * widest) continue;
      widest = gap;
      below = m;
    }
    if (!(widest > 0)) return std::nullopt;
    const double level = values(below) - widest / 2;
    result.push_back({vectors.leftCols(below + 1), level, (level - lowest) / 4 - lowest});
  }
  return result;
}

template <class>
void search_spectrum(const CutSearch& search, double enough,
                     const std::function<std::optional<SpectrumTrial>(double, double)>& trial) {
  constexpr std::array aim_by_dimension{1e-12, 1e-10, 1e-8};  // Relative to the largest eigenvalue.
  constexpr double more_modes = 2, least_step = 1.2, fine = 1e-15, paying = 0.7, rounding = 1e-6;
  double cut = search.cut, last = std::numeric_limits<double>::infinity();
  while (cut < highest_cut) {
    const std::optional<SpectrumTrial> found = trial(cut, search.rough ? search.accuracy / 100 : fine);
    if (!found) return;
    double widest = 0, largest = 0;
    for (const Interval& eigenvalue : found->eigenvalues) {
      widest = std::max(widest, width(eigenvalue));
      largest = std::max(largest, abs(eigenvalue).upper());
    }
    if (!found->eigenvalues.empty()) {
      if (widest <= std::max(enough, aim_by_dimension[search.dimension - 1] * largest)) return;
      if (widest > paying * std::exchange(last, widest) && (search.rough || widest < rounding * largest))
        return;
    }
    // The last cut comes just below the limit.
    const double step =
        std::min(more_modes, 0.93 * static_cast<double>(search.most) / static_cast<double>(found->modes));
    if (step < least_step) return;
    cut *= std::pow(step, 2 / static_cast<double>(search.dimension));
  }
}

}  // namespace plumb::detail

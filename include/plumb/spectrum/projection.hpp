// The projection bound: a rough lower bound of one eigenvalue, with its index. Derivation:
// docs/eigenvalues.md.
#pragma once

#include <plumb/interval/arrays.hpp>
#include <plumb/linalg/pencil.hpp>
#include <plumb/spectrum/proposal.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <vector>

namespace plumb::detail {

inline constexpr std::size_t projection_limit = 2400;

/// The modes of a class below a level.
template <IntervalScalar I>
struct Cut {
  struct Mode {
    int i, j;
    I mu;  ///< μ_ij + σ.
  };
  std::vector<Mode> modes;  ///< Row by row in j. Each row starts at the first i of the class.
  Shape box;                ///< Holds them all.
  I outside;                ///< At most μ_ij + σ for every other mode of the class.
};

/// The modes with μ_ij + σ below about `level`, or nothing if there are more than `projection_limit`.
template <IntervalScalar I>
std::optional<Cut<I>> cut_below(const Space<I>& space, Symmetry symmetry, double level) {
  const Shape first = sine_shape(symmetry, 1, 1);
  Cut<I> cut{{}, first, I(0)};
  std::vector<I> across;
  for (int l = 0;; ++l) {
    const I along = space.domain().eigenvalue(0, first.y[l]) + space.sigma();
    for (int k = 0;; ++k) {
      const int i = first.x[k], j = first.y[l];
      if (k == std::ssize(across)) across.push_back(space.domain().eigenvalue(i, 0));
      const I mu = across[std::size_t(k)] + along;
      if (mu.lower() >= level) {  // Later modes of this row are higher, and so are later rows if k = 0.
        cut.outside = l == 0 ? inf(mu) : min(cut.outside, inf(mu));
        if (k == 0) return cut;
        break;
      }
      if (cut.modes.size() == projection_limit) return std::nullopt;
      cut.modes.push_back({i, j, mu});
      cut.box = sum_of(cut.box, sine_shape(symmetry, i, j));
    }
  }
}

/// 4 ∫∫ V s_ij s_kl dξ dη for the modes of the cut, from 2 sin a sin b = cos(a − b) − cos(a + b).
template <IntervalScalar I>
Matrix<I> mass_matrix(const Samples<I>& v, const Cut<I>& cut) {
  const Matrix<I> moments = v.moments(power_of(cut.box, 2));
  const int step_x = cut.box.x[1] - cut.box.x[0], step_y = cut.box.y[1] - cut.box.y[0];
  const int size = static_cast<int>(cut.modes.size()), longest = cut.box.x.size();
  std::vector<int> starts;
  for (int r = 0; r <= size; ++r) {
    if (r == size || cut.modes[std::size_t(r)].i == cut.box.x[0]) starts.push_back(r);
  }
  // For two rows j and l, wave[n] is the integral with cos(n·step_x·πξ), for n of either sign.
  std::vector<I> table(std::size_t(longest + moments.rows()));
  I* const wave = table.data() + longest;
  Matrix<I> mass(size, size);
  for (std::size_t b = 0; b + 1 < starts.size(); ++b) {
    for (std::size_t a = 0; a + 1 < starts.size(); ++a) {
      const int j = cut.modes[std::size_t(starts[a])].j, l = cut.modes[std::size_t(starts[b])].j;
      subtract_arrays(wave, &moments(0, std::abs(j - l) / step_y), &moments(0, (j + l) / step_y),
                      moments.rows());
      std::reverse_copy(wave + 1, wave + longest, wave - longest + 1);
      for (int s = starts[b]; s < starts[b + 1]; ++s) {
        const int i = cut.box.x[0], k = cut.modes[std::size_t(s)].i;
        subtract_arrays(&mass(starts[a], s), wave + (i - k) / step_x, wave + (i + k) / step_x,
                        starts[a + 1] - starts[a]);
      }
    }
  }
  return mass;
}

/// Subtracts M² from the lower triangle of `a`.
template <IntervalScalar I>
void subtract_square(Matrix<I>& a, const Matrix<I>& m) {
  const Eigen::Index n = m.rows(), strip = std::max<Eigen::Index>(128, n / 5 + 1);
  for (Eigen::Index first = 0; first < n; first += strip) {
    const Matrix<I> square = multiply(Matrix<I>(m.bottomRows(n - first)),
                                      Matrix<I>(m.middleCols(first, std::min(strip, n - first))));
    for (Eigen::Index s = 0; s < square.cols(); ++s)
      subtract_arrays(&a(first, first + s), &a(first, first + s), &square(0, s), n - first);
  }
}

/// About the largest sum of the radii in a column of the symmetric matrix with this lower triangle. The shift
/// of a Cholesky factor must exceed it.
template <IntervalScalar I>
double radius_norm(const Matrix<I>& a) {
  Eigen::VectorXd totals = Eigen::VectorXd::Zero(a.cols());
  for (Eigen::Index s = 0; s < a.cols(); ++s) {
    for (Eigen::Index r = s; r < a.rows(); ++r) {
      const double radius = (a(r, s).upper() - a(r, s).lower()) / 2;
      totals(s) += radius;
      if (r != s) totals(r) += radius;
    }
  }
  return totals.maxCoeff();
}

/// The first `count` of `v` on the cut, as columns of about this length, in coordinates that are divided by
/// `scale`. No bound depends on what they hold.
template <IntervalScalar I, IntervalScalar J>
Matrix<double> directions(const std::vector<Series<J>>& v, int count, const Cut<I>& cut,
                          const Eigen::VectorXd& scale, double length) {
  Matrix<double> u = Matrix<double>::Zero(scale.size(), count);
  for (int k = 0; k < count; ++k) {
    const Series<J>& f = v.at(std::size_t(k));
    for (Eigen::Index r = 0; r < scale.size(); ++r) {
      const auto& mode = cut.modes[std::size_t(r)];
      if (mode.i > f.x().highest || mode.j > f.y().highest) continue;
      u(r, k) = to_double(f.coefficients()(position(f.x(), mode.i), position(f.y(), mode.j))) / scale(r);
    }
    const double norm = u.col(k).norm();
    if (norm > 0) u.col(k) *= length / norm;
  }
  return u;
}

/// Proves 1/κ_{n+1} ≤ t, for n = `claim.below`. With w ≥ sup W and t·(μ_out + σ) > w, it shows on the cut
/// that
///   t·D − M(W) − (M(W²) − M(W)²)/(t·(μ_out + σ) − w) + UUᵀ
/// is positive definite, for a matrix U of n columns. `trial`, of the class `symmetry`, only suggests U.
template <IntervalScalar I, IntervalScalar J>
Result<Floor<I>> projection_floor(const WeightedProblem<I>& problem, Symmetry symmetry,
                                  const ProjectionClaim& claim, const std::vector<Series<J>>& trial) {
  const int n = claim.below;
  if (!(claim.t > 0 && std::isfinite(claim.t)) || n < 0 || std::size_t(n) > trial.size())
    return Failure{.inequality = "that the projection bound has 0 < t and a trial function for each index"};
  const Failure failure{
      .inequality = "the projection bound for eigenvalue " + std::to_string(n + 1),
      .advice = "the weight is too peaked or the eigenvalues are too close for this method"};
  const std::optional<Cut<I>> cut = cut_below(problem.space, symmetry, claim.level);
  if (!cut) return failure;
  const I t(claim.t), gap = t * cut->outside - sup(problem.range);
  if (!(gap > I(0))) return failure;
  const Floor<I> floor{n, inf(I(1) / t)};
  const auto size = static_cast<Eigen::Index>(cut->modes.size());
  if (size == 0) return floor;

  Eigen::VectorXd scale(size);  // Any scaling keeps definiteness; this one makes D nearly the identity.
  for (Eigen::Index r = 0; r < size; ++r) scale(r) = 1 / std::sqrt(to_double(cut->modes[std::size_t(r)].mu));
  const Matrix<double> u = directions(trial, n, *cut, scale, 2 * std::sqrt(problem.range.upper()) * scale(0));
  if (!u.allFinite() || !scale.allFinite()) return failure;
  // Only the lower triangle is filled, as only that is read.
  Matrix<I> a = multiply(points<I>(u), Matrix<double>(u.transpose()));
  {
    const Shapes shapes = problem.weight.shapes(), cosines{power_of(cut->box, 2)};
    const Samples<I> w =
        problem.weight.on(grid_for(product_of(sum_of(shapes, product_of(shapes, shapes)), cosines)));
    const Matrix<I> mass = mass_matrix(w, *cut), scales = points<I>(scale);
    Matrix<I> form = mass_matrix(w.power(2), *cut);
    subtract_square(form, mass);
    scale_array(form.data(), form.data(), I(1) / gap, form.size());
    add_arrays(form.data(), form.data(), mass.data(), form.size());
    for (Eigen::Index s = 0; s < size; ++s) {
      I* const column = &form(s, s);
      *column -= t * cut->modes[std::size_t(s)].mu;
      multiply_arrays(column, column, &scales(s), size - s);
      scale_array(column, column, scales(s), size - s);
      subtract_arrays(&a(s, s), &a(s, s), column, size - s);
    }
  }
  if (is_positive_definite(a, 1e-7 * claim.t + 1.01 * radius_norm(a))) return floor;
  return failure;
}

}  // namespace plumb::detail

// What a search hands to the eigenvalue bounds. It is plain data, and none of it is believed.
#pragma once

#include <plumb/check/spectrum/gram.hpp>
#include <plumb/interval/interval.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

namespace plumb {

/// Where Lehmann-Goerisch gets its ρ from. The projection bound is the faster.
enum class Separation { projection, homotopy };

/// Which eigenvalues to enclose, and how tightly.
struct EigenOptions {
  /// How many eigenvalues to enclose, up to 60.
  int count = 1;
  /// The class of the eigenfunctions. W must be symmetric on each axis that has a parity.
  Symmetry symmetry = whole_space;
  /// The highest mode of the trial functions, from 15 to 1023. With 0 it is chosen from W.
  int modes = 0;
  /// The relative width to aim at. 0 means as tight as the modes and the scalar allow.
  double tolerance = 0;
  Separation separation = Separation::projection;
};

namespace detail {

/// The claim that at most `below` of the 1/κ exceed t, to be shown on the modes with μ + σ < `cutoff`.
struct ProjectionClaim {
  int below;
  double t;
  double cutoff;
};

/// The claim that the sphere bound is at most t, for the harmonics of this degree on a sphere of the radius
/// ε, with so many cells on each axis.
struct SphereClaim {
  int degree;
  double t;
  double epsilon;
  int cells;
};

/// A homotopy that starts with ρ ≥ `start`. Each step bounds the highest eigenvalues that are left.
struct HomotopyPlan {
  struct Step {
    double s;
    std::vector<Field<Interval>> trial;
  };
  double start = 0;
  std::vector<Step> steps{};
};

/// All that is proposed for one class.
template <IntervalScalar I>
struct ClassProposal {
  std::vector<Field<I>> trial{};                   ///< Near the first eigenfunctions, in their order.
  Separation separation = Separation::projection;  ///< Which of the next two gives ρ.
  std::vector<ProjectionClaim> claims{};           ///< The first that holds is taken.
  HomotopyPlan plan{};
  std::optional<SphereClaim> sphere{};  ///< Tried before `claims`.
};

/// Proposes for the problem's class, which W > 0 preserves. With `past_one`, the trial functions should
/// go on to the first eigenvalue above 1.
template <IntervalScalar I>
using Proposer =
    std::function<Result<ClassProposal<I>>(const WeightedProblem<I>&, const EigenOptions&, bool past_one)>;

/// For the scalar of a proof, and for the bounds that need few digits.
template <IntervalScalar I>
struct Proposers {
  Proposer<I> own;
  Proposer<Interval> rough;
};

/// For a failure that is passed on to a caller who lacks the options that it names.
inline Failure with_advice(Failure failure, std::string advice) {
  failure.advice = std::move(advice);
  return failure;
}

/// Fails unless `v` holds finite series on one set of modes, which are of exactly this class. The class
/// and the indices of the eigenvalues rest on that.
template <IntervalScalar I>
std::optional<Failure> unfit(const std::vector<Field<I>>& v, const Axes& waves) {
  if (v.empty()) return Failure{.inequality = "that there is a trial function"};
  for (const Field<I>& f : v) {
    if (!same_class(f.axes(), waves) || f.axes() != v[0].axes())
      return Failure{.inequality = "that the trial functions are series on the same modes of the class"};
    if (!has_finite_coefficients(f)) return Failure{.inequality = "that the trial functions are finite"};
  }
  return std::nullopt;
}

}  // namespace detail
}  // namespace plumb

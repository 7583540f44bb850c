// Looking for the place where a branch degenerates, to explain a failure. Nothing here is proved.
#pragma once

#include <plumb/approx/continuation.hpp>
#include <plumb/check/paper/segment.hpp>
#include <plumb/search/paper/eigenvalue_proposals.hpp>

namespace plumb::detail {

/// The distance from 1 to the nearest 1/κ at a node, in floating point. It is negative unless `index` of them
/// are above 1.
template <IntervalScalar I>
double margin_at(const BranchSetting<I>& setting, const Node<I>& node, int index) {
  const WeightedProblem<I> problem =
      Candidate<I>(setting.family.at(node.parameter), node.omega, setting.space.sigma().upper())
          .problem(setting.symmetry);
  if (!(problem.range < I(1e100)) || !(sup(problem.range) > I(0))) return -1;
  TrialFunctions trial(problem, trial_shape(problem, {}, 10));
  trial.converge(index + 4, index + 1, 1e-4);
  if (!trial.finite() || trial.size() <= index) return -1;
  return std::min(1 - trial.value(index), index > 0 ? trial.value(index - 1) - 1 : 1);
}

/// Follows the branch from `start` towards `to`, in steps that neither halve nor double that margin. Where
/// the margin runs out, it gives a failure with the place. It gives nothing if it gets through, or loses the
/// branch for another reason.
template <IntervalScalar I>
std::optional<Failure> find_degeneracy(const BranchSetting<I>& setting, const VerifiedNode<I>& start,
                                       double to) {
  constexpr int most_steps = 150;
  constexpr double near_one = 0.05, at_one = 0.01, place_accuracy = 1e-5, leeway = 0.2;
  double s = to_double(start.node.parameter);
  FamilyPoint<I> point(setting.family, {mid(start.node.parameter), start.node.omega}, to - s,
                       {.tolerance = 1e-4});
  double length = point.distance(I(to)) / 8, margin = margin_at(setting, point.node(), start.morse_index);
  const double accuracy = place_accuracy * std::max(to - s, std::abs(to));
  for (int pass = 0; pass < most_steps && s < to; ++pass) {
    // Near a bifurcation, Newton's method may turn onto the crossing branch.
    const std::optional<FamilyPoint<I>> found =
        point.step(length, I(to), margin > near_one ? HUGE_VAL : leeway);
    const double now = found ? margin_at(setting, found->node(), start.morse_index) : -1;
    if (!(margin / 2 < now && now < 2 * margin)) {
      length = std::min(length, point.distance(I(to))) / 2;
      continue;
    }
    const double next = to_double(found->node().parameter), ahead = now * (next - s) / (margin - now);
    if (now < at_one && ahead > 0 && ahead < accuracy && next + ahead / 2 < to) {
      return Failure{.inequality = "that the solutions stay nondegenerate",
                     .where = between_parameters(I(next - accuracy), I(next + ahead + accuracy)),
                     .advice =
                         "in floating point an eigenvalue reaches 1 there, so there may be a fold or a "
                         "bifurcation"};
    }
    if (now > 0.8 * margin) length *= 1.5;
    point = *found;
    s = next;
    margin = now;
  }
  return std::nullopt;
}

}  // namespace plumb::detail

// Enclosures, by index, of the lowest eigenvalues of ⟨u,v⟩_H = κ ∫ W u v (Section 7).
#pragma once

#include <plumb/check/spectrum/homotopy.hpp>
#include <plumb/check/spectrum/projection.hpp>
#include <plumb/check/spectrum/sphere.hpp>
#include <plumb/series/range.hpp>

namespace plumb::detail {

inline constexpr int eigenvalue_limit = 60;

/// What is known in one class that cannot be split further.
template <IntervalScalar I>
struct ClassBounds {
  std::vector<I> kappa;
  std::vector<Field<I>> trial;  ///< One function for each enclosure that lies below 1.
  Axes waves{};
};

/// Lower bounds of κ_1 … κ_n, given ρ ≤ κ_{n+1}. Each then serves as ρ for the one before it, with a single
/// trial function, which spares that one the rounding errors of the others.
template <IntervalScalar I>
Result<std::vector<I>> lower_bounds(const Gram<I>& gram, int n, const I& rho) {
  const auto from_block = [&](int first, int size, const I& next_floor) {
    return lehmann_goerisch<I>(gram.a0.block(first, first, size, size),
                               gram.a1.block(first, first, size, size),
                               gram.a2.block(first, first, size, size), next_floor);
  };
  Result<std::vector<I>> together = from_block(0, n, rho);
  if (!together) return together;
  std::vector<I> lower = *together;
  for (std::size_t k = lower.size(); k-- > 1 && lower[k] > I(0);) {
    const Result<std::vector<I>> alone = from_block(int(k) - 1, 1, lower[k]);
    if (alone) lower[k - 1] = max(lower[k - 1], alone->front());
  }
  return lower;
}

/// ρ needs few digits, so it is found in hardware intervals.
template <IntervalScalar I>
Result<Floor<Interval>> floor_of(const WeightedProblem<I>& problem, const ClassProposal<I>& proposal) {
  const WeightedProblem<Interval> rough = converted<Interval>(problem);
  if (proposal.separation == Separation::homotopy) return homotopy_floor(rough, proposal.plan);
  Result<Floor<Interval>> floor = Failure{.inequality = "that a source of rho is proposed"};
  if (proposal.sphere) floor = sphere_floor(rough, *proposal.sphere);
  for (const ProjectionClaim& claim : proposal.claims) {
    if (floor) break;
    floor = projection_floor(rough, claim, proposal.trial);
  }
  return floor;
}

/// Encloses one eigenvalue for each trial function, from κ_1 on, in a class that W > 0 preserves. Those past
/// ρ have it as their lower end.
template <IntervalScalar I>
Result<ClassBounds<I>> class_bounds(const WeightedProblem<I>& problem, const ClassProposal<I>& proposal) {
  const std::vector<Field<I>>& v = proposal.trial;
  if (const std::optional<Failure> failure = unfit(v, problem.symbol.waves())) return *failure;
  const Result<Floor<Interval>> floor = floor_of(problem, proposal);
  if (!floor) return floor.failure();
  const I rho = inf(plumb::convert<I>(floor->rho));
  if (std::size_t(floor->below) > v.size() || !(rho > I(0)))
    return Failure{.inequality = "that 0 < rho, and that each eigenvalue below it has a trial function"};
  const Gram<I> gram = gram_matrices(problem, v);
  const Result<std::vector<I>> upper = rayleigh_ritz(gram.a0, gram.a1);
  if (!upper) return upper.failure();
  const Result<std::vector<I>> lower = lower_bounds(gram, floor->below, rho);
  if (!lower) return with_advice(lower.failure(), "");

  const I lowest = inf(problem.symbol.m(problem.symbol.least()) / sup(problem.range));  // ≤ κ_1
  ClassBounds<I> result{{}, {}, problem.symbol.waves()};
  for (std::size_t k = 0; k < v.size(); ++k) {
    const I least = max(k < lower->size() ? (*lower)[k] : rho, lowest);
    result.kappa.push_back(hull(least, sup((*upper)[k])));
    if (result.kappa.back() < I(1)) result.trial.push_back(v[k]);
  }
  return result;
}

/// The classes that a weight of these shapes keeps apart within the one of `waves`.
inline Shapes split_class(const Axes& waves, const Shapes& weight) {
  Shapes classes{waves};
  for (std::size_t a = 0; a < waves.size(); ++a) {
    const bool whole = waves[a].parity == Parity::any, symmetric = common_parity(weight, a) == Parity::odd;
    require(whole || symmetric, "plumb: the weight does not preserve this symmetry class");
    for (std::size_t k = 0, count = classes.size(); k < count && whole && symmetric; ++k) {
      classes.push_back(classes[k]);
      classes[k][a].parity = Parity::odd;
      classes.back()[a].parity = Parity::even;
    }
  }
  return classes;
}

/// `class_bounds` for each of the classes into which W's symmetry splits the problem's. Each has at least
/// `options.count` eigenvalues.
template <IntervalScalar I>
Result<std::vector<ClassBounds<I>>> bounds_by_class(const WeightedProblem<I>& problem,
                                                    const EigenOptions& options, bool past_one,
                                                    const Proposer<I>& propose) {
  require(options.count >= 1 && options.count <= eigenvalue_limit,
          "plumb: the count of eigenvalues must be between 1 and 60");
  require(options.modes == 0 || (options.modes >= 15 && options.modes <= 1023),
          "plumb::EigenOptions: modes must be 0 or between 15 and 1023");
  require(options.tolerance >= 0 && options.tolerance < 1,
          "plumb::EigenOptions: the tolerance must be in [0, 1)");
  const Shapes classes = split_class(problem.symbol.waves(), problem.weight.shapes());
  if (!(problem.range > I(0))) return failed("0 < W for the weight", I(0), problem.range, "raise sigma");
  if (!(problem.range < I(1e100))) return failed("W < 1e100 for the weight", problem.range, I(1e100), "");
  std::vector<ClassBounds<I>> result;
  for (const Axes& waves : classes) {
    const WeightedProblem<I> part{problem.symbol.with_waves(waves), problem.weight, problem.range};
    const Result<ClassProposal<I>> proposal = propose(part, options, past_one);
    if (!proposal) return proposal.failure();
    if (proposal->trial.size() < std::size_t(options.count))
      return Failure{.inequality = "a bound for each eigenvalue asked for"};
    const Result<ClassBounds<I>> bounds = class_bounds(part, *proposal);
    if (!bounds) return bounds.failure();
    result.push_back(*bounds);
  }
  return result;
}

/// The eigenvalues of all classes together, by index. Beyond its list, a class's eigenvalues are known only
/// to be above its last lower bound.
template <IntervalScalar I>
std::vector<I> merged(const std::vector<ClassBounds<I>>& classes) {
  std::vector<I> listed;
  I unlisted = inf(classes.at(0).kappa.back());
  for (const ClassBounds<I>& bounds : classes) {
    listed.insert(listed.end(), bounds.kappa.begin(), bounds.kappa.end());
    unlisted = min(unlisted, inf(bounds.kappa.back()));
  }
  listed = by_index(listed);
  for (I& kappa : listed) kappa = hull(min(inf(kappa), unlisted), kappa);
  return listed;
}

/// The check behind `plumb::weighted_eigenvalues`, for a weight that is a sum of fields on the symbol's box.
template <IntervalScalar I>
Result<std::vector<I>> check_eigenvalues(const BasicSymbol<I>& symbol, const std::vector<Field<I>>& weight,
                                         const EigenOptions& options, const Proposer<I>& propose) {
  const auto classes =
      bounds_by_class<I>({symbol, Composition<I>::of(weight), range_of(weight)}, options, false, propose);
  if (!classes) return classes.failure();
  std::vector<I> kappa = merged(*classes);
  kappa.resize(std::size_t(options.count));
  return kappa;
}

}  // namespace plumb::detail

// Choosing the trial functions, the gap and the cut for the eigenvalue bounds of check/spectrum/.
#pragma once

#include <plumb/approx/trial.hpp>
#include <plumb/check/spectrum/eigenvalues.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/search/paper/choices.hpp>
#include <plumb/series/space.hpp>

#include <numbers>

namespace plumb {
namespace detail {

/// The trial modes: those of W's data, and enough to resolve an oscillation of frequency (reach·sup W)^½.
template <IntervalScalar I>
Axes trial_shape(const WeightedProblem<I>& problem, const EigenOptions& options, double reach) {
  const BasicSymbol<I>& symbol = problem.symbol;
  if (options.modes > 0) return up_to(symbol.waves(), {options.modes, options.modes, options.modes});
  const double frequency = std::pow(reach * problem.range.upper(), 0.5 / symbol.order()) / std::numbers::pi;
  Mode wanted{};
  for (std::size_t a = 0; a < symbol.waves().size(); ++a)
    wanted[a] = static_cast<int>(std::clamp(frequency * symbol.sides()[a].upper(), 15.0, 1e4));
  return sum_of(affordable(symbol.waves(), wanted), up_to(symbol.waves(), highest_of(problem.weight.data())));
}

/// The narrowest relative gap that the bounds of `count` eigenvalues must see: that after them, and with
/// `past_one` those to 1. The residuals of the trial functions have to stay well below it.
inline double narrowest_gap(const TrialFunctions& trial, int count, bool past_one) {
  double gap = 1 - trial.value(std::min(count + 2, trial.size() - 1)) / trial.value(count - 1);
  for (int k = 0; past_one && k < count; ++k) gap = std::min(gap, std::abs(trial.value(k) - 1));
  return std::fmax(gap, 1e-6);
}

/// How many eigenvalues to enclose: `count`, or with `past_one` up to the first that seems to be above 1.
template <class = OnUse>
Result<int> needed_count(TrialFunctions& trial, int count, bool past_one) {
  const Failure too_many{.inequality =
                             "that at most 60 eigenvalues a class, and fewer than modes, are needed"};
  constexpr double first_residual = 2e-2;
  for (;; ++count) {
    trial.converge(count + 4, count + 3, first_residual);
    if (!trial.finite()) return Failure{.inequality = "that the trial functions are finite"};
    if (count > eigenvalue_limit || count + 2 > trial.size()) return too_many;
    if (!past_one || trial.value(count - 1) < 1) {
      for (int pass = 0; pass < 2; ++pass)
        trial.converge(count + 4, count + 3, narrowest_gap(trial, count, past_one) / 10);
      if (!past_one || trial.value(count - 1) < 1 - 1e-9) return count;
    }
    // If all that are carried are below 1, guess how many are: κ_k grows no faster than k².
    const int carried = std::min(count + 3, trial.size());
    const double guess = carried * std::sqrt(trial.value(carried - 1));
    if (guess > 2 * eigenvalue_limit) return too_many;
    if (guess > carried) count = std::max(count, std::min(static_cast<int>(guess), eigenvalue_limit) - 1);
  }
}

/// About how many modes of the class have m below `cutoff`. It stops counting above `limit`.
template <IntervalScalar I>
Index count_below(const BasicSymbol<I>& symbol, double cutoff, Index limit) {
  const double power = std::max(cutoff - symbol.shift().lower(), 0.0);
  const double mu = symbol.order() == 2 ? std::sqrt(power) : power;
  const Axes box = symbol.modes_below(mu);
  if (count_of(box) > 8 * limit) return limit + 1;
  std::vector<double> sides;
  for (const I& side : symbol.sides()) sides.push_back(to_double(side));
  const Matrix<double> all = laplace_eigenvalues(sides, box);
  return std::count_if(all.data(), all.data() + all.size(), [mu](double each) { return each <= mu; });
}

/// The claim that t separates n eigenvalues from the rest, on larger and larger cuts within `limit` modes. A
/// cut ends at a factor times sup W/t.
template <IntervalScalar I>
std::vector<ProjectionClaim> growing_cuts(const WeightedProblem<I>& problem, int n, double t,
                                          double least_factor, Index limit) {
  constexpr Index small_cut = 24;  // A smaller one would save nothing.
  std::vector<ProjectionClaim> claims;
  for (const double factor : {1.25, 1.75, 2.5, 4.0, 8.0, 16.0, 64.0}) {
    if (factor < least_factor) continue;
    const double cutoff = factor * problem.range.upper() / t;
    const Index size = count_below(problem.symbol, cutoff, limit);
    if (size > limit) break;
    if (size <= small_cut) claims.clear();
    claims.push_back({n, t, cutoff});
  }
  return claims;
}

/// The peak of a high power is nearly 8ε²/(ε² + r²)², whose ν are 2/(l(l + 1)). Takes the first degree that
/// leaves `count` eigenvalues below it and promises a gap after them.
template <IntervalScalar I>
std::optional<SphereClaim> sphere_claim(const WeightedProblem<I>& problem, const TrialFunctions& trial,
                                        int count) {
  constexpr double gap = 0.97, least_resolution = 1.6;
  constexpr double ample = 0.15;  // With so much to spare, coarse cells will do.
  constexpr int coarse = 4, fine = 12, most_cells = 4096;
  if (!fits_the_sphere(problem)) return std::nullopt;
  const double background = background_of(problem.weight).upper();
  const double epsilon = std::sqrt(8 / (problem.range.upper() - background));
  const Mode highest = highest_of({problem.weight.u.axes()});
  for (std::size_t a = 0; a < 2; ++a) {  // An ω that does not resolve its peak is not worth the work.
    if (!(highest[a] * epsilon > least_resolution * problem.symbol.sides()[a].lower())) return std::nullopt;
  }
  const double share = background / problem.symbol.m(problem.symbol.least()).lower();
  for (int degree = 2, n = 0; (n = harmonics_below(degree, trial.shape())) < trial.size(); ++degree) {
    if (n < count) continue;
    const double t = gap * trial.value(n - 1), spare = t - share - 2.0 / (degree * (degree + 1));
    const int cells = round_cells((spare > ample ? coarse : fine) * std::max(highest[0], highest[1]));
    if (spare > 0) return SphereClaim{degree, t, epsilon, std::min(cells, most_cells)};
  }
  return std::nullopt;
}

/// Puts ρ into a wide gap after the first `count` eigenvalues. Where that cut is too large, it offers the
/// sphere bound. With `past_one`, it falls back on a ρ between 1 and the first eigenvalue above it, which
/// needs fewer modes and gives a larger K.
template <IntervalScalar I>
ClassProposal<I> propose_floor(const WeightedProblem<I>& problem, const EigenOptions& options,
                               const TrialFunctions& trial, int count, bool past_one) {
  const auto gap_after = [&](int n) { return trial.value(n - 1) - trial.value(n); };
  int best = count;
  for (int n = count + 1; n + 1 < trial.size(); ++n) {
    if (gap_after(n) / n > gap_after(best) / best) best = n;
  }
  int index = 0;
  while (index < count && trial.value(index) > 1) ++index;
  // Where only a rough K is wanted, the tighter enclosure is not worth a large cut.
  const bool rough = past_one && options.tolerance >= 1e-4 && options.count <= index;
  constexpr Index rough_limit = 150;
  constexpr double up_the_gap = 0.7, least_factor = 1.25;
  ClassProposal<I> proposal;
  std::vector<ProjectionClaim>& claims = proposal.claims;
  claims = growing_cuts(problem, best, trial.value(best) + up_the_gap * gap_after(best), least_factor,
                        rough ? rough_limit : projection_limit);
  if (claims.empty()) proposal.sphere = sphere_claim(problem, trial, count);
  if (!past_one) return proposal;
  // A t close to the eigenvalue gives the better K, but needs the larger cut.
  for (const auto& [share, factor] : {std::pair{0.1, 1.75}, std::pair{up_the_gap, least_factor}}) {
    const double t = trial.value(index) + share * (1 - trial.value(index));
    if (!(t < 1)) break;
    const std::vector<ProjectionClaim> more = growing_cuts(problem, index, t, factor, projection_limit);
    claims.insert(claims.end(), more.begin(), more.end());
    if (!more.empty()) break;
  }
  return proposal;
}

/// While κ_n would pass ρ, it stops just short of that, and takes κ_n and its cluster as the next step.
template <std::same_as<Interval> I>
Result<std::pair<HomotopyPlan, int>> plan_homotopy(const WeightedProblem<I>& problem, const Axes& shape,
                                                   double start) {
  HomotopyPlan plan{start, {}};
  Result<Floor<I>> floor = homotopy_start(problem, start);
  if (!floor) return floor.failure();
  if (floor->below >= count_of(shape))
    return Failure{.inequality = "that the homotopy starts with fewer eigenvalues than modes"};
  const double margin = 0.05 / std::max(10, floor->below);
  for (double s = 0; floor->below > 0;) {
    const int n = floor->below;
    const auto propose = [&](double at) {
      TrialFunctions trial(blended(problem, at), shape);
      trial.converge(n + 4, n, margin / 30);
      return trial;
    };
    const auto clearance = [&](const TrialFunctions& trial) {
      return trial.value(n - 1) * floor->rho.lower() - 1;
    };
    if (clearance(propose(1)) > margin) break;
    TrialFunctions trial = propose(s);
    double beyond = 1;
    for (int pass = 0; pass < 20 && clearance(trial) > 2 * margin; ++pass) {
      const double middle = (s + beyond) / 2;
      TrialFunctions further = propose(middle);
      if (clearance(further) > margin) {
        s = middle;
        trial = std::move(further);
      } else {
        beyond = middle;
      }
    }
    if (!trial.finite()) return Failure{.inequality = "that the trial functions are finite"};
    int first = n - 1;
    while (first > 0 && trial.value(first - 1) < (1 + 2 * margin) * trial.value(first)) --first;
    plan.steps.push_back({s, trial.functions<I>(first, n)});
    floor = homotopy_step(problem, *floor, plan.steps.back());
    if (!floor) return floor.failure();
  }
  return std::pair{std::move(plan), floor->below};
}

/// The library's own `Proposer`.
template <IntervalScalar I>
Result<ClassProposal<I>> propose_eigenvalues(const WeightedProblem<I>& problem, const EigenOptions& options,
                                             bool past_one) {
  TrialFunctions trial(problem, trial_shape(problem, options, 10));
  Result<int> count = needed_count(trial, options.count, past_one);
  if (count && options.modes == 0) {  // Higher eigenfunctions oscillate faster.
    const Axes finer = trial_shape(problem, options, std::fmin(2 / std::abs(trial.value(*count)), 1e100));
    if (sum_of(finer, trial.shape()) != trial.shape()) {
      trial = TrialFunctions(problem, sum_of(finer, trial.shape()));
      count = needed_count(trial, *count, past_one);
    }
  }
  if (!count) return count.failure();

  ClassProposal<I> proposal{.separation = options.separation};
  int functions = *count;
  if (options.separation == Separation::projection) {
    proposal = propose_floor(problem, options, trial, *count, past_one);
    if (proposal.claims.empty() && !proposal.sphere) {
      return Failure{.inequality = "a gap after eigenvalue " + std::to_string(*count) +
                                   " with at most 2400 modes a class",
                     .advice = "the weight is too peaked or the eigenvalues are too close for this method"};
    }
    if (!proposal.claims.empty()) functions = std::max(functions, proposal.claims[0].below);
    if (proposal.sphere)
      functions = std::max(functions, harmonics_below(proposal.sphere->degree, trial.shape()));
  } else {
    const auto plan =
        plan_homotopy(converted<Interval>(problem), trial.shape(), 1.3 / trial.value(*count - 1));
    if (!plan) return plan.failure();
    functions = std::max(functions, plan->second);
    proposal.plan = plan->first;
  }

  const double residual = options.tolerance > 0 ? std::sqrt(options.tolerance) / 10 : Wide<I> ? 1e-13 : 1e-8;
  trial.converge(functions + 3, functions, std::min(residual, narrowest_gap(trial, *count, past_one) / 100));
  if (!trial.finite() || trial.size() < functions)
    return Failure{.inequality = "that the trial functions are finite"};
  proposal.trial = trial.functions<I>(0, functions);
  if constexpr (Wide<I>) {
    if (options.tolerance < 1e-20) proposal.trial = trial.refined(problem, functions);
  }
  return proposal;
}

template <IntervalScalar I>
Proposers<I> own_proposers() {
  return {propose_eigenvalues<I>, propose_eigenvalues<Interval>};
}

}  // namespace detail

}  // namespace plumb

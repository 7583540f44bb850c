// Many solutions of a Problem, found by deflation and proved distinct: docs/many-solutions.md.
#pragma once
#pragma push_macro("I")
#undef I

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/distinct.hpp>
#include <plumb/proof/properties.hpp>
#include <plumb/search/general/many.hpp>

namespace plumb {

struct ManyOptions {
  std::vector<Guess> guesses{};  ///< Tried first.
  int starts = -1;  ///< Random ones, at most 100,000. With −1: 300, 100 or 30, by the dimension.
  std::uint32_t seed = 1;
  int most = 32;                 ///< It stops at so many solutions, from 1 to 200.
  SolveOptions solve{};          ///< For each proof. Its `progress` and `note` are told of the search too.
  PropertyOptions properties{};  ///< What to prove of each solution.
};

namespace detail {

inline constexpr int start_limit = 100'000;
inline constexpr int failure_limit = 6;  ///< After so many failed proofs, the other candidates are left.

/// Approximate solutions: those of the guesses, and then the others, the smallest in the norm of H¹ first.
template <IntervalScalar I>
std::vector<State<double>> candidates_for(const Problem<I>& problem, const ManyOptions& options) {
  constexpr std::array usual_starts{300, 100, 30};
  const Model model(fixed(problem.form()));
  static_cast<void>(tolerance_of<I>(model, options.solve, 0));  // It refuses wrong options.
  SolutionSearch search(model, takes_polynomials(model, options.solve.basis), options.seed,
                        2 * static_cast<std::size_t>(options.most));
  std::vector<State<double>> candidates;
  for (const Guess& guess : options.guesses) {
    const auto [state, converged] = first_solution(model, problem.parameters(), guess, options.solve);
    if (!converged) continue;
    candidates.push_back(state);
    search.add(state);
  }
  search.start_from_zero();
  const int starts = options.starts < 0 ? usual_starts[model.dimension() - 1] : options.starts;
  int taken = 0;
  for (; taken < starts && !search.is_full(); ++taken) {
    if (options.solve.progress) {
      options.solve.progress("start " + std::to_string(taken + 1) + " of " + std::to_string(starts) + ": " +
                             std::to_string(search.found().size()) + " found");
    }
    search.start_at_random();
  }
  note(options.solve, "The search took " + std::to_string(taken) + " of " + std::to_string(starts) +
                          " random starts, with the seed " + std::to_string(options.seed) + '.');
  std::vector<std::pair<double, std::size_t>> order;
  for (const State<double>& state : search.found()) {
    double energy = 0;
    for (std::size_t j = 0; j < typed_count(model.form()); ++j) {
      energy += mean_product(state[j], state[j]);
      for (std::size_t a = 0; a < model.dimension(); ++a) {
        const Field<double> slope = derivative_of(state[j], a);
        energy += mean_product(slope, slope);
      }
    }
    order.emplace_back(static_cast<float>(energy), order.size());  // So images stay in the order of finding.
  }
  std::ranges::sort(order);
  for (const auto& [energy, place] : order) candidates.push_back(search.found()[place]);
  return candidates;
}

}  // namespace detail

/// Searches for solutions, proves each, and proves them distinct. It never shows that there are no others.
/// Throws std::invalid_argument for options past their limits.
template <IntervalScalar I>
Result<DistinctSolutions<I>> prove_many(const Problem<I>& problem, const ManyOptions& options = {}) {
  using namespace detail;
  require(options.starts >= -1 && options.starts <= start_limit,
          "plumb: the starts must be from 0 to 100000");
  require(options.most >= 1 && std::cmp_less_equal(options.most, solution_limit),
          "plumb: the most solutions must be from 1 to 200");
  validate(problem, options.properties);
  const std::vector<State<double>> candidates = candidates_for(problem, options);
  SolveOptions each = options.solve;
  each.relax = false;
  each.progress = nullptr;
  each.note = nullptr;

  std::vector<SolutionProperties<I>> solutions;
  std::vector<std::vector<Interval>> witnesses;
  std::vector<Failure> failures;
  std::size_t tried = 0;
  for (; tried < candidates.size() && std::ssize(solutions) < options.most &&
         std::ssize(failures) < failure_limit;
       ++tried) {
    if (options.solve.progress)
      options.solve.progress("proving " + std::to_string(tried + 1) + " of " +
                             std::to_string(candidates.size()));
    const Result<ProvedSolution<I>> u = prove(problem, Guess(candidates[tried]), each);
    const std::vector<Interval> own = u ? witnesses_of(*u) : std::vector<Interval>();
    if (u && !std::ranges::all_of(witnesses, [&](const auto& other) { return are_apart(own, other); }))
      continue;
    const Result<SolutionProperties<I>> proved = u ? prove_properties(*u, options.properties) : u.failure();
    if (proved) {
      solutions.push_back(*proved);
      witnesses.push_back(own);
    } else {
      failures.push_back(proved.failure());
    }
  }
  if (solutions.empty() && !failures.empty()) return failures.front();
  if (solutions.empty()) {
    return Failure{.inequality = "a solution, since the search found none",
                   .advice = "give a guess, or more starts; there may be no solution"};
  }
  if (!failures.empty()) {
    note(options.solve, "Candidates that were not proved: " + std::to_string(failures.size()) +
                            ". For the first, the proof " + failures.front().message() + '.');
  }
  if (tried < candidates.size())
    note(options.solve,
         "Candidates that were left untried: " + std::to_string(candidates.size() - tried) + '.');
  return prove_distinct(std::move(solutions));
}

}  // namespace plumb

#pragma pop_macro("I")

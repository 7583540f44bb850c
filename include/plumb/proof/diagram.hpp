// Curves of solutions of a Problem, with their folds and bifurcation points.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/search/curve/branches.hpp>

namespace plumb {

/// Follows the curve of solutions through the guess at `vary.from` towards `vary.to`, round its folds, until
/// the parameter leaves that range, and proves it with its special points. If it has to stop sooner, it gives
/// what was proved, with a remark. The tolerance is for the special points, and 1e-7 by default.
template <IntervalScalar I>
Result<Diagram<I>> follow_curve(const Problem<I>& problem, const Vary& vary, const Guess& guess = {},
                                const SolveOptions& options = {}) {
  return detail::curve_through(problem, vary, std::nullopt, guess, options);
}

/// The same, both ways from a guess at the value `start` within the range. There the curve runs from the side
/// of `vary.from` to that of `vary.to`. A closed curve is followed once round.
template <IntervalScalar I>
Result<Diagram<I>> follow_both_ways(const Problem<I>& problem, const Vary& vary, const Formula& start,
                                    const Guess& guess = {}, const SolveOptions& options = {}) {
  return detail::curve_through(problem, vary, start, guess, options);
}

struct WholeDiagramOptions {
  SolveOptions solve{};
  int curves = 40;  ///< The most that the diagram may have, with the first: from 1 to 1000.
  int threads = 1;  ///< From 1 to 1024. The result does not depend on it.
};

/// Follows each curve that leaves a pitchfork or a bifurcation of `first` within the range, and those that
/// leave them in turn, and joins them to their points. Of mirror images it follows one. What it leaves is
/// listed.
template <IntervalScalar I>
Result<WholeDiagram<I>> follow_branches(const Diagram<I>& first, const Vary& vary,
                                        const WholeDiagramOptions& options = {}) {
  using namespace detail;
  detail::require(symbolic::canonical_name(vary.name) == first.parameter(),
                  "plumb: the range must be of the curve's parameter");
  detail::require(options.curves >= 1 && options.curves <= 1000,
                  "plumb: the limit of curves must be from 1 to 1000");
  const Workers refuses_wrong_threads(options.threads, {});
  return DiagramSearch<I>(first, range_of_parameter(vary), options.solve,
                          static_cast<std::size_t>(options.curves), options.threads)
      .run();
}

namespace approx {

/// A solution on the curve that leaves a pitchfork or a bifurcation, and its parameter.
struct Departure {
  double parameter;
  Guess guess;
};

/// For diagram.points()[point]. The solution differs from that point's by `distance` times the kernel, in
/// relation to the solution's own size, or to 1 if that is 0; the sign chooses the half. Nothing if Newton's
/// method does not converge.
template <IntervalScalar I>
std::optional<Departure> departure(const Diagram<I>& diagram, std::size_t point, double distance = 0.1) {
  using namespace detail;
  const SpecialPoint<I>& special = entry_of(diagram.points(), point, "special point");
  detail::require(special.kind != PointKind::fold, "plumb::approx::departure: no second curve leaves a fold");
  const Model& full = *diagram.facts().models.full();
  constexpr std::array most{255, 63, 23};  // Modes, by dimension.
  const BranchPoint from = branch_point(diagram, 0, special.proposal);
  const State<double> start = without_symmetry(moved(from.solution, distance, from.fields.kernel));
  Mode highest = highest_of(start);
  for (int& number : highest) number = std::min(number, most.at(full.dimension() - 1));
  const auto state =
      on_branch(full, with_highest(start, highest), from.fields.parameter, from.fields.weights);
  if (!state) return std::nullopt;
  return Departure{state->back()[0], part_of(*state, 0, state->size() - 1)};
}

}  // namespace approx

}  // namespace plumb

#pragma pop_macro("I")

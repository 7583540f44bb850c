// A curve of solutions of a Problem, with its folds and bifurcation points.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/search/curve/follow.hpp>

namespace plumb {

/// Follows the curve of solutions through the guess at `vary.from` towards `vary.to`, round its folds, until
/// the parameter leaves that range, and proves it with its special points. If it has to stop sooner, it gives
/// what was proved, with a remark. The tolerance is for the special points, and 1e-7 by default.
template <IntervalScalar I>
Result<Diagram<I>> follow_curve(const Problem<I>& problem, const Vary& vary, const Guess& guess = {},
                                const SolveOptions& options = {}) {
  using namespace detail;
  const Interval from = vary.from.value<Interval>(), to = vary.to.value<Interval>();
  detail::require(
      abs(to - from) > Interval(1e-9) * abs(hull(from, to)) && abs(hull(from, to)) < Interval(1e50),
      "plumb: the ends of the parameter's range must differ by 1e-9 of their size, and be below 1e50");
  const Problem<I> first = problem.with(vary.name, vary.from);
  const Model model(detail::fixed(first.form()));
  const double tolerance = tolerance_of<I>(model, options, 1e-7);
  const auto [solution, converged] = first_solution(model, first.parameters(), guess, options);
  if (!converged) return no_convergence();
  const CurveModels models(first.form(), vary.name,
                           kind_of(detail::fixed(first.form(), vary.name), solution));
  CurveSearch<Narrow<I>> search(models, from, to, options);
  if (const auto failure = search.start(solution, detail::to_double(from)))
    return detail::located(*failure, "at the start");
  const std::optional<std::string> reason = search.follow();
  const auto& curve = search.curve();
  if (curve.strides().empty()) return Failure{.inequality = "a first step", .advice = reason.value_or("")};

  std::vector<PointProposal<I>> proposals;
  std::vector<Located<I>> places;
  std::vector<std::string> remarks;
  const std::vector<unsigned> flips = curve.stop(0).full.setting->flips();
  for (std::size_t c = 0; c < flips.size(); ++c) {
    for (const std::size_t k : suspects(curve, c)) {
      if (remarks.size() == 8) break;  // Each miss takes its time.
      const auto found = special_near<I>(curve, curve.stop(k), flips[c], tolerance, options);
      if (found) {
        proposals.push_back(found->first);
        places.push_back(found->second);
      } else {
        remarks.push_back(
            "For a special point near " + models.parameter() + " = " +
            lower_decimal(curve.stop(k).node.fields[models.size()][0], 6) + ", the proof could not verify " +
            found.failure().inequality +
            "; it needs a simple eigenvalue in its class, and equations that are twice differentiable.");
      }
    }
  }
  if (reason) remarks.push_back("The curve ends within the range, since " + *reason + ".");
  return diagram_of(first, curve, std::move(proposals), places, std::move(remarks));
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
  const CurveModels models(diagram.problem().form(), diagram.parameter(), CurveOf::functions);
  const State<double> at = converted<double>(diagram.plan().points[special.proposal].fields);
  const std::size_t n = models.size(), d = models.curve()->dimension();
  const Mode highest = highest_of(at);
  Axes axes;
  for (std::size_t a = 0; a < d; ++a)
    axes.push_back(
        {models.curve()->waves(0)[a], Parity::any, std::min(highest[a], std::array{255, 63, 23}[d - 1])});
  State<double> state;
  for (std::size_t j = 0; j < n; ++j)
    state.push_back(combined(on_modes(at[j], axes), distance, on_modes(at[n + j], axes)));
  state.push_back(at[2 * n]);
  for (std::size_t j = 0; j < n; ++j) state.push_back(on_modes(at[2 * n + 1 + j], axes));
  state.push_back(constant_field<double>(d, 0));
  if (!newton(*models.curve(), state)) return std::nullopt;
  return Departure{state[n][0], State<double>(state.begin(), state.begin() + static_cast<Index>(n))};
}

}  // namespace approx

}  // namespace plumb

#pragma pop_macro("I")

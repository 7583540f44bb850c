// A curve of solutions of typed equations, round its folds, with its special points.
#include <plumb/plumb.hpp>

#include "support/output.hpp"
#include "support/problem.hpp"

plumb::Vary read_vary(const std::string& text) {
  const auto [name, range] = example::assignment("--vary", text, "NAME=FROM:TO");
  const std::vector<std::string> ends = example::split(range, ':');
  if (ends.size() != 2) example::refuse_value("--vary", text, "expected NAME=FROM:TO");
  return {name, example::constant_formula("--vary", ends[0]), example::constant_formula("--vary", ends[1])};
}

/// Nodal domains are counted for one solution, so this is a theorem of its own.
template <plumb::IntervalScalar I>
std::string signs_at_start(const plumb::Problem<I>& problem, const plumb::Diagram<I>& diagram,
                           nlohmann::ordered_json& object) {
  const auto u = plumb::prove(problem, diagram.samples().front().omega, {.progress = example::show_stage});
  if (!u) return "For the signs at the start of the range, the proof " + u.failure().message() + '.';
  return u->statement() + ' ' + example::signs(*u, object);
}

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  const plumb::Vary vary = read_vary(args.one("--vary"));
  const plumb::Problem<I> problem = example::read_problem<I>(args, {{vary.name, vary.from}});
  plumb::ReportOptions report = example::read_report(args, problem.box());

  const plumb::Result<plumb::Diagram<I>> diagram = plumb::follow_curve(
      problem, vary, example::read_guess(args, problem), example::read_solve_options(args));
  if (!diagram) return example::print(args, diagram.failure());
  nlohmann::ordered_json object = plumb::as_json(diagram, report);
  if (args.has("--sign")) report.note = signs_at_start(problem, *diagram, object);
  return example::publish(args, *diagram, report, object);
}

int main(int argc, char** argv) {
  example::Options options = example::problem_options(
      "Enclose the solutions at this point, and draw the value at the first; may be repeated",
      "Also bound the number of nodal domains of a solution at FROM");
  options.insert(
      options.begin() + 1,
      example::Own{"--vary", "NAME=FROM:TO", "The parameter starts at FROM and heads for TO", false, true});
  return example::run(
      argc, argv,
      "Proves a curve of solutions from a guess, round its folds, until the parameter leaves its range.",
      options, EXAMPLE_SCALARS(prove));
}

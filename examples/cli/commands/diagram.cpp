// A curve of solutions of typed equations, round its folds, with its special points.
#include <plumb/plumb.hpp>

#include "../problem_options.hpp"

namespace cli::diagram {

plumb::Vary read_vary(const std::string& text) {
  const auto [name, range] = assignment("--vary", text, "NAME=FROM:TO");
  const std::vector<std::string> ends = split(range, ':');
  if (ends.size() != 2) refuse_value("--vary", text, "expected NAME=FROM:TO");
  return {name, constant_formula("--vary", ends[0]), constant_formula("--vary", ends[1])};
}

/// Nodal domains are counted for one solution, so this is a theorem of its own.
template <plumb::IntervalScalar I>
std::string signs_at_start(const plumb::Problem<I>& problem, const plumb::Diagram<I>& diagram,
                           nlohmann::ordered_json& object) {
  const auto u = plumb::prove(problem, diagram.samples().front().omega, {.progress = show_stage});
  if (!u) return "For the signs at the start of the range, the proof " + u.failure().message() + '.';
  return u->statement() + ' ' + signs(*u, object);
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const plumb::Vary vary = read_vary(args.one("--vary"));
  const plumb::Problem<I> problem = read_problem<I>(args, {{vary.name, vary.from}});
  plumb::ReportOptions report = read_report(args, problem.region());

  const plumb::Result<plumb::Diagram<I>> diagram =
      plumb::follow_curve(problem, vary, read_guess(args, problem), read_solve_options(args));
  if (!diagram) return print(args, diagram.failure());
  nlohmann::ordered_json object = plumb::as_json(diagram, report);
  if (args.has("--sign")) report.note = signs_at_start(problem, *diagram, object);
  return publish(args, *diagram, report, object);
}

const Options own_options{{.name = "--vary",
                           .kind = "NAME=FROM:TO",
                           .help = "The parameter starts at FROM and heads for TO",
                           .required = true}};

const Listed listed({
    .name = "diagram",
    .summary = "Prove a curve of solutions, with its folds and bifurcation points",
    .description =
        "Proves a curve of solutions from a guess, round its folds, until the parameter leaves its range.",
    .options = problem_options(
                   "Enclose the solutions at this point, and draw the value at the first; may be repeated",
                   "Also bound the number of nodal domains of a solution at FROM") +
               own_options + one_thread_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "\"-lap(u) = t*exp(u)\" --vary t=4:7 --svg gelfand.svg",
});

}  // namespace cli::diagram

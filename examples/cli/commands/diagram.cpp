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
std::string signs_at_start(const plumb::Problem<I>& problem, const plumb::Guess& guess,
                           const plumb::SolveOptions& options, nlohmann::ordered_json& object) {
  const auto u = plumb::prove(problem, guess, options);
  if (!u) return "For the signs at the start of the range, the proof " + u.failure().message() + '.';
  return u->statement() + ' ' + signs(*u, object);
}

inline constexpr int curve_limit = 1000;

inline plumb::WholeDiagramOptions read_options(const Arguments& args) {
  plumb::WholeDiagramOptions options{.solve = read_solve_options(args), .threads = args.threads};
  if (args.has("--curves") && !args.has("--branches"))
    throw std::invalid_argument("--curves needs --branches");
  options.curves = read_integer(args, "--curves", 1, curve_limit, options.curves);
  return options;
}

template <plumb::IntervalScalar I>
std::vector<std::string> read_quantities(const Arguments& args, const plumb::Problem<I>& problem) {
  try {
    plumb::validate(problem, {.enclose = args.all("--enclose")});
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument("--enclose: " + cause_of(error));
  }
  return args.all("--enclose");
}

/// A quantity that is not defined on all of the diagram is left out, so that it loses no proof.
template <class Theorem, plumb::IntervalScalar I>
bool publish_diagram(const Arguments& args, const plumb::Result<Theorem>& theorem,
                     const plumb::Problem<I>& problem, const plumb::Guess& guess,
                     plumb::ReportOptions report) {
  if (!theorem) return print(args, theorem.failure());
  nlohmann::ordered_json object = plumb::as_json(theorem, report);
  if (args.has("--sign")) report.note = signs_at_start(problem, guess, read_solve_options(args), object);
  std::string table;
  const auto draw = [&] {
    if (args.csv) table = plumb::csv_table(*theorem, report);
    if (args.svg && !report.quantities.empty()) static_cast<void>(plumb::svg_figure(*theorem, report));
  };
  try {
    draw();
  } catch (const std::invalid_argument& error) {
    if (report.quantities.empty()) throw;
    report.note += (report.note.empty() ? "" : " ") +
                   ("The quantities of --enclose are left out: " + cause_of(error) + '.');
    report.quantities.clear();
    draw();
  }
  if (args.csv) args.csv->write(table);
  return publish(args, *theorem, report, object);
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const plumb::Vary vary = read_vary(args.one("--vary"));
  const plumb::Formula start =
      args.has("--start") ? constant_formula("--start", args.one("--start")) : vary.from;
  const plumb::Problem<I> problem = read_problem<I>(args, {{vary.name, start}});
  plumb::ReportOptions report = read_report(args, problem.region());
  report.quantities = read_quantities(args, problem);
  const plumb::WholeDiagramOptions options = read_options(args);
  const plumb::Guess guess = read_guess(args, problem);

  const plumb::Result<plumb::Diagram<I>> first =
      args.has("--start") ? plumb::follow_both_ways(problem, vary, start, guess, options.solve)
                          : plumb::follow_curve(problem, vary, guess, options.solve);
  if (!first) return print(args, first.failure());
  const plumb::Guess at_start = args.has("--start") ? guess : plumb::Guess(first->samples().front().omega);
  if (!args.has("--branches")) return publish_diagram(args, first, problem, at_start, report);
  return publish_diagram(args, plumb::follow_branches(*first, vary, options), problem, at_start, report);
}

const Options own_options{
    {.name = "--vary",
     .kind = "NAME=FROM:TO",
     .help = "The parameter starts at FROM and heads for TO",
     .required = true},
    {"--start", "VALUE",
     "The guess belongs to this value within the range, and the curve is followed both ways"},
    {"--branches", "",
     "Also follow each curve that leaves a proved point, and prove that it reaches that point"},
    {"--curves", "N", "With --branches: stop at N curves, up to 1000 (default 40)"},
    {"--enclose", "FORMULA",
     "Plot a number made of int(...), max(...) and min(...); further ones go into the CSV", true},
    {"--csv", "FILE", "Write the points of the curves"}};

const Listed listed({
    .name = "diagram",
    .summary = "Prove curves of solutions, with their folds and bifurcation points",
    .description =
        "Proves a curve of solutions from a guess, round its folds, until the parameter leaves its range.",
    .options = problem_options(
                   "Enclose the solutions at this point, and draw the value at the first; may be repeated",
                   "Also bound the number of nodal domains of a solution at FROM, or at --start") +
               own_options + threads_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "\"-lap(u) = t*exp(u)\" --vary t=4:7 --svg gelfand.svg",
});

}  // namespace cli::diagram

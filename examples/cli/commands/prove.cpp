// One solution of equations that are typed on the command line.
#include <plumb/plumb.hpp>

#include "../problem_options.hpp"

namespace cli::prove {

/// True whenever the solution is 0, for no coefficient exceeds 8 times the greatest size of its series.
template <plumb::IntervalScalar I>
bool is_nearly_zero(const plumb::ProvedSolution<I>& u) {
  for (const plumb::Field<I>& field : u.omega()) {
    for (Eigen::Index k = 0; k < field.size(); ++k)
      if (abs(field[k]) > I(8) * u.sup_error()) return false;
  }
  return true;
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const plumb::Problem<I> problem = read_problem<I>(args);
  plumb::ReportOptions report = read_report(args, problem.region());

  const plumb::Result<plumb::ProvedSolution<I>> u =
      plumb::prove(problem, read_guess(args, problem), read_solve_options(args));
  if (!u) return print(args, u.failure());
  nlohmann::ordered_json object = plumb::as_json(u, report);
  if (args.has("--sign")) report.note = signs(*u, object);
  publish(args, *u, report, object);
  if (!args.json && is_nearly_zero(*u))
    std::cout << "note: the computed series is 0, or hardly above its error; a larger --guess may find "
                 "another solution\n";
  return true;
}

const Listed listed({
    .name = "prove",
    .summary = "Prove a solution of typed equations",
    .description = "Proves that equations have a solution near a guess, on a box of one to three axes.",
    .options = problem_options("Enclose the true solution at this point; may be repeated",
                               "Also bound the number of nodal domains") +
               one_thread_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "\"-lap(u) = 6*exp(u)\" --guess \"2*sin(pi*x)*sin(pi*y)\" --at 0.5,0.5",
});

}  // namespace cli::prove

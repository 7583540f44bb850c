// One solution of equations that are typed on the command line.
#include <plumb/plumb.hpp>

#include <array>
#include <cstdint>
#include <limits>

#include "../problem_options.hpp"

namespace cli::prove {

/// True whenever the solution is 0, for its range then overshoots by a few times its error at most.
template <plumb::IntervalScalar I>
bool is_nearly_zero(const plumb::ProvedSolution<I>& u) {
  for (std::size_t j = 0; j < u.problem().unknowns().size(); ++j) {
    if (!(abs(u.range(j)) <= I(8) * u.sup_error())) return false;
  }
  return true;
}

inline constexpr int eigenvalue_limit = 60, start_limit = 100'000, solution_limit = 200;

/// Of --csv-points, or 0 for the usual number.
inline int read_csv_points(const Arguments& args, int dimension) {
  constexpr std::array most{1'000'000, 1000, 100};
  if (args.has("--csv-points") && !args.csv) throw std::invalid_argument("--csv-points needs --csv");
  return read_integer(args, "--csv-points", 2, most.at(static_cast<std::size_t>(dimension - 1)), 0);
}

template <plumb::IntervalScalar I>
plumb::PropertyOptions read_properties(const Arguments& args, const plumb::Problem<I>& problem) {
  plumb::PropertyOptions options{args.all("--enclose"),
                                 read_integer(args, "--eigenvalues", 1, eigenvalue_limit, 0)};
  const auto validate = [&](const std::string& option, const plumb::PropertyOptions& part) {
    try {
      plumb::validate(problem, part);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(option + ": " + cause_of(error));
    }
  };
  validate("--enclose", {.enclose = options.enclose});
  validate("--eigenvalues", {.eigenvalues = options.eigenvalues});
  return options;
}

inline void add_sentence(std::string& text, const std::string& sentence) {
  text += (text.empty() ? "" : " ") + sentence;
}

template <plumb::IntervalScalar I>
bool prove_one(const Arguments& args, const plumb::Problem<I>& problem, const plumb::ManyOptions& options,
               plumb::ReportOptions& report, int csv_points) {
  for (const std::string option : {"--starts", "--seed", "--most"}) {
    if (args.has(option)) throw std::invalid_argument(option + " needs --all");
  }
  const plumb::Result<plumb::ProvedSolution<I>> u =
      plumb::prove(problem, read_guess(args, problem), options.solve);
  if (!u) return print(args, u.failure());
  show_stage("proving its properties");
  const plumb::Result<plumb::SolutionProperties<I>> theorem = plumb::prove_properties(*u, options.properties);
  if (!theorem) return print(args, theorem.failure());
  nlohmann::ordered_json object = plumb::as_json(theorem, report);
  if (args.has("--sign")) add_sentence(report.note, signs(*u, object));
  if (args.csv) args.csv->write(plumb::csv_table(*u, csv_points));
  publish(args, *theorem, report, object);
  const bool sought = options.properties.eigenvalues == 0;  // The eigenvalues at 0 are those of an operator.
  if (!args.json && sought && is_nearly_zero(*u))
    std::cout << "note: the computed series is 0, or hardly above its error; a larger --guess may find "
                 "another solution\n";
  return true;
}

template <plumb::IntervalScalar I>
bool prove_all(const Arguments& args, const plumb::Problem<I>& problem, plumb::ManyOptions options,
               plumb::ReportOptions& report, int csv_points) {
  options.starts = read_integer(args, "--starts", 0, start_limit, options.starts);
  options.seed =
      static_cast<std::uint32_t>(read_integer(args, "--seed", 0, std::numeric_limits<int>::max(), 1));
  options.most = read_integer(args, "--most", 1, solution_limit, options.most);
  options.guesses = plumb::guesses_from(problem, read_guess_parts(args, problem));
  const plumb::Result<plumb::DistinctSolutions<I>> theorem = plumb::prove_many(problem, options);
  if (!theorem) return print(args, theorem.failure());
  nlohmann::ordered_json object = plumb::as_json(theorem, report);
  for (std::size_t k = 0; k < theorem->solutions().size() && args.has("--sign"); ++k) {
    const std::string finding = signs(theorem->solutions()[k].solution(), object["solutions"][k]);
    add_sentence(report.note, "Solution " + std::to_string(k + 1) + ": " + finding);
  }
  if (args.csv) args.csv->write(plumb::csv_table(*theorem, csv_points));
  return publish(args, *theorem, report, object);
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const plumb::Problem<I> problem = read_problem<I>(args);
  plumb::ReportOptions report = read_report(args, problem.region());
  plumb::ManyOptions options{.solve = read_solve_options(args), .properties = read_properties(args, problem)};
  options.solve.note = [&](const std::string& sentence) { add_sentence(report.note, sentence); };
  const int csv_points = read_csv_points(args, problem.dimension());
  return args.has("--all") ? prove_all(args, problem, options, report, csv_points)
                           : prove_one(args, problem, options, report, csv_points);
}

inline Options property_options() {
  return {{"--enclose", "FORMULA",
           "Enclose a number made of int(...), max(...) and min(...); may be repeated", true},
          {"--eigenvalues", "N", "Enclose the N least eigenvalues of the linearisation, up to 60"},
          {"--csv", "FILE", "Write the true solution on a grid, with its error bounds"},
          {"--csv-points", "N", "The points of that grid on each axis (default 201, 101 or 21)"},
          {"--all", "",
           "Search for many solutions, and prove them distinct; --guess may then be given many times over"},
          {"--starts", "N", "With --all: the random starts (default 300, 100 or 30)"},
          {"--seed", "N", "With --all: the seed of those starts (default 1)"},
          {"--most", "N", "With --all: stop at N solutions, up to 200 (default 32)"}};
}

const Listed listed({
    .name = "prove",
    .summary = "Prove a solution of typed equations",
    .description = "Proves that equations have a solution near a guess, on a box of one to three axes.",
    .options = problem_options("Enclose the true solution at this point; may be repeated",
                               "Also bound the number of nodal domains") +
               property_options() + one_thread_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "\"-lap(u) = 6*exp(u)\" --guess \"2*sin(pi*x)*sin(pi*y)\" --at 0.5,0.5",
});

}  // namespace cli::prove

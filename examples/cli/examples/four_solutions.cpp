// The options of examples/four_solutions.cpp.
#define EXAMPLE_WITH_OPTIONS
#include "../../four_solutions.cpp"  // NOLINT(bugprone-suspicious-include)
#undef EXAMPLE_WITH_OPTIONS

#include "../output.hpp"

namespace cli::four_solutions {

bool run(const Arguments& args) {
  const plumb::Result<Solutions> solutions = ::four_solutions();
  if (!args.json) return print_four_solutions(solutions);
  if (!solutions) return print(args, solutions.failure());
  nlohmann::ordered_json list;
  for (const plumb::Solution<I>& u : *solutions) list.push_back(plumb::as_json<plumb::Solution<I>>(u));
  return print({{"proved", true}, {"solutions", list}});
}

const Listed listed({
    .name = "four_solutions",
    .summary = "",
    .description = "Proves four solutions of Laplace u + u^2 = 800 sin(pi x) sin(pi y) on the unit square.",
    .options = {},
    .drivers = {{53, run}},
});

}  // namespace cli::four_solutions

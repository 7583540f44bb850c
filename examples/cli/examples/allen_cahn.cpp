// The options of examples/allen_cahn.cpp.
#define EXAMPLE_WITH_OPTIONS
#include "../../allen_cahn.cpp"  // NOLINT(bugprone-suspicious-include)
#undef EXAMPLE_WITH_OPTIONS

#include "../output.hpp"

namespace cli::allen_cahn {

bool run(const Arguments& args) {
  const plumb::Result<Solutions> solutions = ::allen_cahn();
  if (!args.json) return print_allen_cahn(solutions);
  if (!solutions) return print(args, solutions.failure());
  nlohmann::ordered_json list;
  for (const plumb::Solution<I>& u : *solutions) list.push_back(plumb::as_json<plumb::Solution<I>>(u));
  return print({{"proved", true}, {"solutions", list}});
}

const Listed listed({
    .name = "allen_cahn",
    .summary = "",
    .description = "Proves four solutions of -Laplace u = 100 (u - u^3) on the unit square.",
    .options = {},
    .drivers = {{53, run}},
});

}  // namespace cli::allen_cahn

// The options of examples/own_basis.cpp.
#define EXAMPLE_WITH_OPTIONS
#include "../../own_basis.cpp"  // NOLINT(bugprone-suspicious-include)
#undef EXAMPLE_WITH_OPTIONS

#include "../output.hpp"

namespace cli::own_basis {

bool run(const Arguments& args) {
  const plumb::Result<std::vector<I>> kappa = ::own_basis();
  if (!args.json) return print_own_basis(kappa);
  if (!kappa) return print(args, kappa.failure());
  nlohmann::ordered_json list;
  for (const I& value : *kappa) list.push_back(enclosure(value));
  return print({{"proved", true}, {"kappa", list}});
}

const Listed listed({
    .name = "own_basis",
    .summary = "",
    .description = "Encloses two eigenvalues of -u'' = kappa (1 + x) u with polynomial trial functions.",
    .options = {},
    .drivers = {{53, run}},
});

}  // namespace cli::own_basis

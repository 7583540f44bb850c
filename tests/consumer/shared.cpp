// Two processes share a loop, and each gets the other's result.
#include <plumb/core/workers.hpp>
#include <plumb/mpi.hpp>

int main() {
  const plumb::MpiRanks ranks;
  const auto owners = plumb::detail::Workers(1, {}).until_failure<int>(
      2, [&](std::size_t) { return ranks.rank(); }, ranks.size());
  return *owners[0] == 0 && *owners[1] == 1 ? 0 : 1;
}

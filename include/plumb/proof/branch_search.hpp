// A branch of solutions of a polynomial family, along nodes that the search chooses.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/proof/branch.hpp>
#include <plumb/search/paper/branch_nodes.hpp>

namespace plumb {

/// Follows the solution that Newton's method reaches from `guess` at the parameter `from`, and proves the
/// branch up to `to` > `from`. It chooses the nodes and their modes. At a fold or a bifurcation it fails, and
/// says where.
template <IntervalScalar I>
Result<Branch<I>> follow_branch(const Family<I>& family, const std::type_identity_t<I>& from,
                                const std::type_identity_t<I>& to, const Series<I>& guess,
                                const BranchOptions& options = {}) {
  detail::require(from < to && detail::is_finite(to - from),
                  "plumb::follow_branch: it needs finite from < to");
  detail::Workers workers(options.threads, options.progress);
  constexpr int steps = 8;
  const double step = detail::to_double(to - from) / steps;
  std::vector<I> parameters{from};
  for (int k = 1; k < steps; ++k)
    parameters.push_back(detail::rounded_parameter(detail::to_double(from) + k * step, step));
  parameters.push_back(to);
  const auto [nodes, lost] = detail::trace(family, parameters, guess, {.tolerance = 1e-5});
  detail::BranchSearch<I> search(family, nodes, options, workers);
  if (const std::optional<Failure> failure = lost ? search.degeneracy() : std::nullopt) return *failure;
  Result<Branch<I>> branch = search.run();
  if (branch) return branch;
  return search.degeneracy().value_or(branch.failure());
}

}  // namespace plumb

#pragma pop_macro("I")

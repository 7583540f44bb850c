// A branch of solutions of a polynomial family, along given nodes.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/branch.hpp>
#include <plumb/proof/inverse.hpp>

namespace plumb {

/// Proves that true solutions follow the polygon through `nodes`: two or more, with rising parameters. A
/// parameter that is an interval stands for any one number in it, the same for both pieces that meet there. A
/// failure says where.
template <IntervalScalar I>
Result<Branch<I>> prove_branch(const Family<I>& family, std::vector<Node<I>> nodes,
                               const BranchOptions& options = {}) {
  return detail::check_branch<I>(family, std::move(nodes), options, detail::propose_eigenvalues<I>);
}

}  // namespace plumb

#pragma pop_macro("I")

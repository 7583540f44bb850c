// The branch of positive solutions that a proof of uniqueness needs.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/proof/branch_search.hpp>
#include <plumb/proof/uniqueness.hpp>
#include <plumb/search/paper/lambda_bar.hpp>

namespace plumb {
/// The branch of positive solutions of −Δu = λu + |u|^p from λ = 0 to a λ̄ that `prove_uniqueness` can use. It
/// chooses λ̄, the nodes and their modes. The class is odd-odd by default, which is enough for uniqueness.
template <IntervalScalar I>
Result<Branch<I>> positive_branch(detail::Whole p, const Rectangle<I>& domain = {},
                                  BranchOptions options = {}) {
  const Family<I> family = power_family(p, domain);
  options.proof.symmetry = options.proof.symmetry.value_or(Symmetry{});
  detail::Workers workers(options.threads, options.progress);
  const double lambda1 = detail::to_double(domain.lambda1()),
               lambda_bar = detail::choose_lambda_bar(p, domain);
  // The solution changes at the pace of log(λ1 − λ).
  const double shrink = 1 - lambda_bar / lambda1;
  const auto steps = static_cast<std::size_t>(std::clamp(-2 * std::log2(shrink), 2.0, 40.0));
  const double tolerance = std::min(1e-4, 0.01 / (p * p * p));  // The room in (3.4) falls as p⁻³.
  const auto first_node = [&](std::size_t k) -> Result<Node<I>> {
    const double distance = lambda1 * std::pow(shrink, double(k) / double(steps));
    const I lambda = k == steps ? lambda_bar : detail::rounded_parameter(lambda1 - distance, distance / 4);
    return Node<I>{lambda, approx::positive_solution<I>({p, lambda, domain},
                                                        {.tolerance = k == steps ? 1e-6 : tolerance})};
  };
  std::vector<Node<I>> nodes;
  for (const Result<Node<I>>& node :
       workers.until_failure<Node<I>>(steps + 1, first_node, family, lambda_bar))
    nodes.push_back(*node);
  return detail::BranchSearch<I>(family, nodes, options, workers).run();
}

}  // namespace plumb

#pragma pop_macro("I")

// Choosing λ̄ and the first nodes for a proof of uniqueness.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/proof/uniqueness.hpp>
#include <plumb/search/branch.hpp>

namespace plumb {
namespace detail {

/// A λ at which ‖ω‖_∞^(p−1) is about 0.9 of what (2.4) allows. That share is nearly proportional to (λ1 −
/// λ)/λ.
template <IntervalScalar I>
double choose_lambda_bar(int p, const Rectangle<I>& domain) {
  const double lambda1 = to_double(domain.lambda1());
  double z = (to_double(domain.lambda2()) / lambda1 - 1) / (p * p);
  for (int pass = 0; pass < 4 && z > 1e-12; ++pass) {
    const I lambda = lambda1 / (1 + z);
    const Series<I> omega = approx::positive_solution<I>({p, lambda, domain}, {.tolerance = 1e-4});
    const double share =
        std::pow(to_double(omega(I(0.5), I(0.5))) / to_double(sup_limit(p, domain, lambda)), p - 1);
    z *= share > 0 ? std::clamp(0.9 / share, 1.0 / 16, 16.0) : 1;
  }
  z = std::clamp(z, 1e-12, 1e3);
  return rounded_parameter(lambda1 / (1 + z), lambda1 * z / (1 + z) / 4);
}

}  // namespace detail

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

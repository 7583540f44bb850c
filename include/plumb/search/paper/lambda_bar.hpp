// Chooses λ̄, where the computed branch of a proof of uniqueness ends.
#pragma once

#include <algorithm>
#include <cmath>

#include <plumb/check/paper/uniqueness.hpp>
#include <plumb/search/paper/branch_nodes.hpp>

namespace plumb::detail {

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

}  // namespace plumb::detail

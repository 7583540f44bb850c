// Condition (2.4), the last hypothesis of Corollary 2 of docs/uniqueness.md. It is the same for a Branch and
// for a Diagram.
#pragma once

#include <plumb/check/cited.hpp>
#include <plumb/equation/polynomial_text.hpp>
#include <plumb/series/norms.hpp>

#include <string>

namespace plumb::detail {

/// The right side of (2.4): ((λ2 − λ1)/p · λ/λ1)^(1/(p−1)).
template <IntervalScalar I>
I sup_limit(const std::type_identity_t<I>& p, const Rectangle<I>& domain, const I& lambda) {
  return nth_root((domain.lambda2() - domain.lambda1()) / p * lambda / domain.lambda1(), p - I(1));
}

/// Checks (2.4) for a solution at λ̄ that is at most `height`, and gives a lower bound of its right side.
template <IntervalScalar I>
Result<I> check_condition(const I& height, const I& p, const Rectangle<I>& domain, const I& lambda_bar) {
  I limit = inf(sup_limit(p, domain, lambda_bar));
  if (!(height < limit))
    return failed("(2.4), the bound on sup u at lambda_bar", height, limit, "raise lambda_bar");
  return limit;
}

/// The two sides of (2.4), each rounded towards the other, with enough digits to keep them in order.
template <IntervalScalar I>
std::string printed_condition(const I& lambda_bar, const I& sup_bound, const I& sup_limit) {
  std::string bound, limit;
  for (int digits = 8; digits <= max_decimal_digits; digits *= 2) {
    bound = upper_decimal(sup_bound, digits);
    limit = lower_decimal(sup_limit, digits);
    if (I(bound) < I(limit) || digits > 2 * decimal_digits<I>) break;
  }
  return "(2.4) at lambda_bar = " + number_phrase(lambda_bar) + ": sup u <= " + bound + " < " + limit;
}

}  // namespace plumb::detail

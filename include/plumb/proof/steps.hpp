// The steps of Theorem 3.1 for a polynomial equation, one by one.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/steps.hpp>
#include <plumb/search/paper/eigenvalue_proposals.hpp>

namespace plumb {

/// Binds an equation, ω, σ and a class, and yields the steps of the proof for just those. The class is by
/// default the smallest that holds ω and that the equation preserves.
template <IntervalScalar I>
class Steps : public detail::BoundSteps<I> {
 public:
  template <Equation E>
  Steps(const E& equation, const Series<I>& omega, const ProofOptions& options = {})
      : detail::BoundSteps<I>(detail::Candidate<I>::of(equation, omega, options), options,
                              detail::own_proposers<I>()) {}
};

}  // namespace plumb

#pragma pop_macro("I")

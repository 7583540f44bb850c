// The best constant of the embedding of H¹₀ into L^q. Derivation: docs/method.md, and Corollary 3 of
// docs/uniqueness.md.
#pragma once

#include <plumb/check/cited.hpp>
#include <plumb/check/paper/steps.hpp>

#include <ostream>

namespace plumb {

template <IntervalScalar I>
struct SobolevConstant {
  I constant;  ///< Encloses the least S with ‖u‖_q ≤ S ‖∇u‖ for all u in H¹₀.
  std::vector<std::string> assumes;  ///< The cited theorems that this rests on.
  int q = 0;
  Rectangle<I> domain{};
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const SobolevConstant<I>& best) {
  out << "proved: the best constant lies in " << best.constant << "\n  for the embedding of H^1_0 into L^"
      << std::to_string(best.q) << " on " << detail::rectangle_phrase(best.domain)
      << ", in the whole space with the norm |grad u|\nthis rests on:\n";
  for (const std::string& theorem : best.assumes) out << "  - " << theorem << '\n';
  return out;
}

namespace detail {

/// `omega` approximates the positive solution u of −Δu = u^(q−1), for q ≥ 3. Then S = ‖∇u‖^(2/q − 1), and
/// (½ − 1/q)‖∇u‖² is the energy J(u), which differs from J(ω) by at most δα/2 + g(α)α²/4.
template <IntervalScalar I>
Result<SobolevConstant<I>> check_sobolev_constant(int q, const Rectangle<I>& domain, const Series<I>& omega,
                                                  const Proposers<I>& propose) {
  require(q >= 3, "plumb::sobolev_constant: q must be at least 3");
  const auto c = Candidate<I>::of(PowerEquation<I>{.p = q - 1, .domain = domain}, omega, {});
  const BoundSteps<I> steps(c, {}, propose, 1e-6);
  if (const Result<I> norm = steps.nontrivial(); !norm) return norm.failure();
  const I delta = steps.defect(), alpha = steps.existence()->alpha;
  const LipschitzBound<I> g = c.lipschitz();

  // The primitive of |u|^(q−1) is |u|^(q−1) u/q. For even q it is below u^q/q where u < 0.
  const I power = mean_power(omega, q) - hull(I(0), q % 2 == 0 ? I(2) * pow(c.depth, q) : I(0));
  const I energy = sqr(h_norm(Space<I>(domain, 0), omega)) / I(2) - domain.area() * power / I(q) +
                   plus_minus(delta * alpha / I(2) + g(alpha) * sqr(alpha) / I(4));
  if (!(energy > I(0))) return failed("0 < J(u)", I(0), energy, "raise the modes");
  return SobolevConstant<I>{pow(energy * I(2 * q) / I(q - 2), I(2 - q) / I(2 * q)), citations(), q, domain};
}

}  // namespace detail
}  // namespace plumb

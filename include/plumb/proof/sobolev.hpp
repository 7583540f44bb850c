// The best constant of the embedding of H¹₀ into L^q. Derivation: docs/method.md.
#pragma once

#include <plumb/proof/cited.hpp>
#include <plumb/proof/defect.hpp>
#include <plumb/proof/inverse.hpp>

#include <ostream>

namespace plumb {

template <IntervalScalar I>
struct SobolevConstant {
  I constant;  ///< Encloses the least S with ‖u‖_q ≤ S ‖∇u‖ for all u in H¹₀.
  std::vector<std::string> assumes;  ///< The cited theorems that this rests on.
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const SobolevConstant<I>& best) {
  out << "proved: the best constant lies in " << best.constant << "\nthis rests on:\n";
  for (const std::string& theorem : best.assumes) out << "  - " << theorem << '\n';
  return out;
}

namespace detail {

/// `omega` approximates the positive solution u of −Δu = u^(q−1), for q ≥ 3. Then S = ‖∇u‖^(2/q − 1), and
/// (½ − 1/q)‖∇u‖² is the energy J(u), which differs from J(ω) by at most δα/2 + g(α)α²/4.
template <IntervalScalar I>
Result<SobolevConstant<I>> check_sobolev_constant(int q, const Rectangle<I>& domain, const Series<I>& omega,
                                                  const Proposer<I>& propose) {
  require(q >= 3, "plumb::sobolev_constant: q must be at least 3");
  const auto c = Candidate<I>::of(PowerEquation<I>{.p = q - 1, .domain = domain}, omega, {});
  const I delta = defect(c);
  const Result<Linearisation<I>> linear =
      linearise(c, working_class(c.equation, omega, {}), {}, 1e-6, propose);
  if (!linear) return linear.failure();
  const LipschitzBound<I> g = c.lipschitz();
  const Result<Existence<I>> existence = prove_existence(delta, linear->K, g);
  if (!existence) return existence.failure();
  const I& alpha = existence->alpha;
  if (const Result<I> norm = prove_nontrivial(alpha, h_norm(c.space, omega)); !norm) return norm.failure();

  // The primitive of |u|^(q−1) is |u|^(q−1) u/q. For even q it is below u^q/q where u < 0.
  const I power = mean_power(omega, q) - hull(I(0), q % 2 == 0 ? I(2) * pow(c.depth, q) : I(0));
  const I energy = sqr(h_norm(Space<I>(domain, 0), omega)) / I(2) - domain.area() * power / I(q) +
                   plus_minus(delta * alpha / I(2) + g(alpha) * sqr(alpha) / I(4));
  if (!(energy > I(0))) return failed("0 < J(u)", I(0), energy, "raise the modes");
  std::vector<std::string> assumes{cited::uniqueness_at_zero};
  if (!is_square(domain)) assumes.emplace_back(cited::other_rectangles);
  return SobolevConstant<I>{pow(energy * I(2 * q) / I(q - 2), I(2 - q) / I(2 * q)), std::move(assumes)};
}

}  // namespace detail
}  // namespace plumb

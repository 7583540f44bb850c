// Bounds for the defect Δω + f(x, ω) (Section 6), and for the error in the sup norm (Section 5).
#pragma once

#include <plumb/check/paper/candidate.hpp>

namespace plumb {
namespace detail {

/// The residual with |u|^k read as u^k. Its tail starts beyond twice the modes of ω.
template <IntervalScalar I>
Expansion<I> expanded_residual(const PolynomialEquation<I>& equation, const Series<I>& omega) {
  const Composition<I> r = residual(equation, omega);
  const Mode highest = highest_of(r.data());
  constexpr int further = 16;
  return sine_expansion(r, 2 * highest[0] + further, 2 * highest[1] + further);
}

/// At least the norm of that residual in H⁻¹.
template <IntervalScalar I>
I polynomial_defect(const Space<I>& space, const Expansion<I>& residual) {
  return sup(dual_norm(space, residual));
}

/// δ of (3.1): that, and what the modulus adds.
template <IntervalScalar I>
I defect(const Candidate<I>& c, const Expansion<I>& residual) {
  return sup(polynomial_defect(c.space, residual) + c.majorant.defect_error(c.depth));
}

template <IntervalScalar I>
I defect(const Candidate<I>& c) {
  return defect(c, expanded_residual(c.equation, c.omega));
}

/// What the modulus adds to the residual in L².
template <IntervalScalar I>
I l2_modulus_error(const Candidate<I>& c) {
  return c.majorant.modulus_error(0, c.depth) * sqrt(c.space.domain().area());
}

template <IntervalScalar I>
I l2_defect(const Candidate<I>& c) {
  return sup(l2_norm(c.space.domain(), residual(c.equation, c.omega)) + l2_modulus_error(c));
}

/// At least ‖Δ⁻¹r‖_∞.
template <IntervalScalar I>
I inverse_laplacian_bound(const Rectangle<I>& domain, const Expansion<I>& r) {
  const BasicSymbol<I> laplace = symbol_of(Space<I>(domain, 0));
  return sup(inverse_sup_bound(laplace, r.head) + laplace.sup_embedding_beyond(0, r.head.axes()) * r.tail);
}

/// ‖u − ω‖_∞ ≤ ‖Δ⁻¹r‖_∞ + C_∞ Σ sup|c_k| k (‖ω‖_{2k} + C_{2k} α)^(k−1) C_{2k} α, for u − ω in a class and the
/// residual r. The first term is also at most C_∞ δ̂, which is the lesser where rounding is all that r holds.
template <IntervalScalar I>
I sup_error(const Candidate<I>& c, const Expansion<I>& residual, const I& alpha, Symmetry symmetry) {
  const Rectangle<I>& domain = c.space.domain();
  const I embedding = sup_embedding_constant(domain, symmetry);
  const I own = min(inverse_laplacian_bound(domain, residual) + embedding * l2_modulus_error(c),
                    embedding * l2_defect(c));
  I change;
  for (const Term<I>& term : c.equation.terms) {
    const int k = term.power;
    if (k == 0) continue;
    const I step = embedding_constant(c.space, 2 * k) * alpha;
    const I size = k == 1 ? I(1) : pow(lq_norm(domain, c.omega, 2 * k, c.depth) + step, k - 1);
    change += sup_bound(term.coefficient) * I(k) * size * step;
  }
  return sup(own + embedding * change);
}

}  // namespace detail

/// δ ≥ ‖Δω + f(x, ω)‖ in H⁻¹, (3.1).
template <Equation E>
typename E::Scalar defect_bound(const E& equation, const Series<typename E::Scalar>& omega,
                                const ProofOptions& options = {}) {
  return detail::defect(detail::Candidate<typename E::Scalar>::of(equation, omega, options));
}

/// δ̂ ≥ ‖Δω + f(x, ω)‖ in L², (6.3).
template <Equation E>
typename E::Scalar l2_defect_bound(const E& equation, const Series<typename E::Scalar>& omega) {
  return detail::l2_defect(detail::Candidate<typename E::Scalar>::of(equation, omega, {}));
}

/// Bounds ‖u − ω‖_∞ for every solution u with ‖u − ω‖_H ≤ α in `options.symmetry`, by default the whole
/// space.
template <Equation E>
typename E::Scalar sup_error_bound(const E& equation, const Series<typename E::Scalar>& omega,
                                   const typename E::Scalar& alpha, const ProofOptions& options = {}) {
  const auto candidate = detail::Candidate<typename E::Scalar>::of(equation, omega, options);
  const Symmetry symmetry =
      detail::working_class(candidate.equation, omega, options.symmetry.value_or(whole_space));
  detail::require(alpha.upper() >= 0, "plumb::sup_error_bound: alpha must not be negative");
  return detail::sup_error(candidate, detail::expanded_residual(candidate.equation, omega), sup(alpha),
                           symmetry);
}

}  // namespace plumb

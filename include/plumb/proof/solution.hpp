// The whole proof for one solution.
#pragma once

#include <plumb/proof/defect.hpp>
#include <plumb/proof/inverse.hpp>

#include <optional>
#include <ostream>

namespace plumb {

/// The solution is nondegenerate in all of H, and no other lies within `uniqueness_radius` of ω.
template <IntervalScalar I>
struct WholeSpace {
  I K;  ///< (3.2) at ω, for all v in H.
  I uniqueness_radius;
  int morse_index;  ///< Of the true solution.
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const WholeSpace<I>& u) {
  return out << "it is nondegenerate, has Morse index " << u.morse_index << ", and no other lies within "
             << lower_decimal(u.uniqueness_radius, 4) << " of omega\n";
}

/// A true solution u near ω. All but `whole_space` refers to the functions of the class `symmetry`, which
/// holds u.
template <IntervalScalar I>
struct Solution {
  Series<I> omega;
  Space<I> space;
  Symmetry symmetry;
  I delta;                    ///< (3.1).
  I K;                        ///< (3.2).
  I alpha;                    ///< ‖u − ω‖_H ≤ alpha.
  I uniqueness_radius;        ///< No other solution is this near to ω.
  I sup_error;                ///< ‖u − ω‖_∞ ≤ sup_error.
  I gradient_norm;            ///< Encloses ‖∇u‖.
  std::vector<I> kappa;       ///< Encloses the lowest eigenvalues of (7.6) at ω.
  std::vector<I> true_kappa;  ///< Encloses those at u.
  Result<WholeSpace<I>> whole_space;
  std::optional<PolynomialEquation<I>> equation{};  ///< What u solves. Every proof sets it.

  /// Encloses u at the point (ξa, ηb).
  [[nodiscard]] I operator()(const I& xi, const I& eta) const {
    detail::require(contains(I(0.0, 1.0), hull(xi, eta)), "plumb::Solution: xi and eta must lie in [0, 1]");
    return omega(xi, eta) + detail::plus_minus(sup_error);
  }
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Solution<I>& u) {
  out << "proved: a solution within " << upper_decimal(u.alpha, 4) << " of omega in H, and within "
      << upper_decimal(u.sup_error, 4) << " at every point\n";
  if (!u.whole_space) {
    return out << "it is nondegenerate and locally unique in its symmetry class only: in the whole space, "
               << u.whole_space.failure().message() << '\n';
  }
  return out << *u.whole_space;
}

namespace detail {

/// Once u is known to lie within α of ω, (3.5) with the K of the whole space is all that is left to check.
template <IntervalScalar I>
Result<WholeSpace<I>> in_whole_space(const Result<Linearisation<I>>& found, const I& alpha,
                                     const LipschitzBound<I>& g) {
  if (!found) return found.failure();
  const Result<I> radius = uniqueness_radius(alpha, found->K, g);
  if (!radius) return radius.failure();
  return WholeSpace<I>{found->K, *radius, found->morse_index};
}

/// Replaces the advice of a failure where most of the defect δ has a cause that more modes would not cure.
template <IntervalScalar I>
Failure diagnosed(Failure failure, const Candidate<I>& c, const I& delta) {
  const I on_own_modes =
      inf(dual_norm(c.space, residual(c.equation, c.omega), c.omega.x().highest, c.omega.y().highest));
  if (I(2) * on_own_modes > delta && I(1e6) * on_own_modes > h_norm(c.space, c.omega)) {
    failure.advice = "omega is no solution even on its own modes: run Newton's method from another guess";
  } else if (I(2) * c.majorant.defect_error(c.depth) > delta && I(4) * c.depth > abs(c.values)) {
    failure.advice = "omega is far below 0, where an odd power of |u| is out of reach";
  }
  return failure;
}

/// K needs few digits, so it is found in hardware intervals.
template <IntervalScalar I>
Result<Linearisation<I>> rough_linearisation(const Candidate<I>& c, Separation separation,
                                             const Proposer<Interval>& propose) {
  const Candidate<Interval> rough(converted<Interval>(c.equation), plumb::convert<Interval>(c.omega),
                                  c.space.sigma().upper());
  const Result<Linearisation<Interval>> found =
      linearise(rough, whole_space, {.separation = separation}, 1e-8, propose);
  if (!found) return found.failure();
  return Linearisation<I>{{}, plumb::convert<I>(found->K), found->morse_index};
}

/// The check behind `plumb::prove_solution`.
template <IntervalScalar I>
Result<Solution<I>> check_solution(const Candidate<I>& c, const ProofOptions& options,
                                   const Proposers<I>& propose) {
  const Series<I>& omega = c.omega;
  const Symmetry symmetry = working_class(c.equation, omega, options.symmetry);
  const I delta = defect(c);
  const Result<Linearisation<I>> linear = linearise(c, symmetry, options, 0, propose.own);
  if (!linear) return diagnosed(linear.failure(), c, delta);
  const LipschitzBound<I> g = c.lipschitz();
  const Result<Existence<I>> existence = prove_existence(delta, linear->K, g);
  if (!existence) return diagnosed(existence.failure(), c, delta);

  const I& alpha = existence->alpha;
  const I gradient = h_norm(Space<I>(c.space.domain(), 0), omega) + plus_minus(alpha);
  return Solution<I>{
      .omega = omega,
      .space = c.space,
      .symmetry = symmetry,
      .delta = delta,
      .K = linear->K,
      .alpha = alpha,
      .uniqueness_radius = existence->uniqueness_radius,
      .sup_error = sup_error(c, alpha, symmetry),
      .gradient_norm = max(I(0), gradient),
      .kappa = linear->kappa,
      .true_kappa = perturbed(linear->kappa, sup(g(alpha))),
      .whole_space = in_whole_space(
          symmetry == whole_space ? linear : rough_linearisation(c, options.separation, propose.rough), alpha,
          g),
      .equation = c.equation};
}

/// The check behind `plumb::prove_positive_solution`.
template <IntervalScalar I>
Result<Solution<I>> check_positive_solution(const PowerEquation<I>& equation, const Series<I>& omega,
                                            const ProofOptions& options, const Proposers<I>& propose) {
  const I lambda1 = equation.domain.lambda1();
  if (!(equation.lambda < lambda1)) return failed("lambda < lambda_1", equation.lambda, lambda1, "");
  Result<Solution<I>> u = check_solution(Candidate<I>::of(equation, omega, options), options, propose);
  if (!u) return u;
  const Result<I> norm = prove_nontrivial(u->alpha, h_norm(u->space, omega));
  if (!norm) return norm.failure();
  return u;
}

}  // namespace detail

/// Proves u ≠ v from ‖∇(ω_u − ω_v)‖ > α_u + α_v. Gives a positive lower bound of ‖∇(u − v)‖.
template <IntervalScalar I>
Result<I> prove_distinct(const Solution<I>& u, const Solution<I>& v) {
  const Rectangle<I>&domain = u.space.domain(), &other = v.space.domain();
  detail::require(
      detail::identical(domain.width(), other.width()) && detail::identical(domain.height(), other.height()),
      "plumb::prove_distinct: the solutions must be on one rectangle");
  const I distance = h_norm(Space<I>(domain, 0), u.omega - v.omega), radii = u.alpha + v.alpha;
  if (radii < distance) return inf(distance - radii);
  return detail::failed("that the two balls are disjoint", radii, distance, "the solutions may be the same");
}

}  // namespace plumb

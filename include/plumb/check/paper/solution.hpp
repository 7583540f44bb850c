// What is proved of one solution, and its verdict.
#pragma once

#include <plumb/equation/polynomial_text.hpp>
#include <plumb/series/norms.hpp>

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

namespace detail {

template <IntervalScalar I>
std::string error_line(const Solution<I>& u) {
  return "proved: a solution within " + upper_decimal(u.alpha, 4) + " of omega in H, and within " +
         upper_decimal(u.sup_error, 4) + " at every point\n";
}

template <IntervalScalar I>
std::string whole_space_line(const WholeSpace<I>& u) {
  return "in the whole space it is nondegenerate, has Morse index " + std::to_string(u.morse_index) +
         ", and no other lies within " + lower_decimal(u.uniqueness_radius, 4) + " of omega\n";
}

template <IntervalScalar I>
std::string whole_space_line(const Solution<I>& u) {
  if (u.whole_space) return whole_space_line(*u.whole_space);
  return "it is nondegenerate and locally unique in its symmetry class only: in the whole space, " +
         u.whole_space.failure().message() + '\n';
}

}  // namespace detail

/// The last line of a solution's verdict.
template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const WholeSpace<I>& u) {
  return out << detail::whole_space_line(u);
}

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Solution<I>& u) {
  return out << detail::error_line(u)
             << detail::setting_lines(u.equation ? detail::terms_phrase(u.equation->terms) : "f(x, u)",
                                      u.space, u.symmetry)
             << detail::whole_space_line(u);
}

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

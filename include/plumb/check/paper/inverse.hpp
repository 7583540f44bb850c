// The eigenvalues of (7.6), and from them the bound K of the inverse linearisation and the Morse index.
#pragma once

#include <plumb/check/paper/candidate.hpp>

#include <limits>
#include <ostream>

namespace plumb {

/// What is known of the linearisation L at ω, in one class of functions.
template <IntervalScalar I>
struct Linearisation {
  std::vector<I> kappa;   ///< Encloses κ_1, κ_2, …, at least up to the first above 1.
  I K;                    ///< ‖v‖_H ≤ K ‖Lv‖_{H⁻¹}, (3.2).
  int morse_index;        ///< The number of κ below 1, which is that of the negative eigenvalues of L.
  std::string setting{};  ///< The problem, the class and the norm, in words.
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Linearisation<I>& linear) {
  out << "proved: the linearisation at omega has Morse index " << linear.morse_index
      << " and K <= " << upper_decimal(linear.K, 7) << '\n'
      << linear.setting;
  for (std::size_t k = 0; k < linear.kappa.size(); ++k)
    out << "kappa_" << k + 1 << " lies in " << linear.kappa[k] << '\n';
  return out;
}

namespace detail {

namespace causes {
/// The enclosure of some κ holds 1.
inline constexpr Cause eigenvalue_near_one{"the solution may be degenerate; if not, raise the modes"};
}  // namespace causes

/// Encloses the κ_k after T has changed by at most `norm`: each 1/κ_k moves by at most that.
template <IntervalScalar I>
std::vector<I> perturbed(std::vector<I> kappa, const I& norm) {
  if (identical(norm, I(0))) return kappa;
  for (I& k : kappa) {
    const I reciprocal = I(1) / k + plus_minus(norm);
    const I unbounded(std::numeric_limits<double>::max(), std::numeric_limits<double>::infinity());
    k = reciprocal > I(0) ? I(1) / reciprocal : hull(I(1) / sup(reciprocal), unbounded);
  }
  return kappa;
}

/// (7.7): with κ_m < 1 < κ_{m+1}, K = max(κ_m/(1 − κ_m), κ_{m+1}/(κ_{m+1} − 1)).
template <IntervalScalar I>
Result<Linearisation<I>> linearisation_from(const std::vector<I>& kappa, int count) {
  std::size_t m = 0;
  while (m + 1 < kappa.size() && kappa[m] < I(1)) ++m;
  const I above = inf(kappa[m]);
  if (!(above > I(1))) {
    return Failure{.inequality = "that 1 is not an eigenvalue, as kappa_" + std::to_string(m + 1) +
                                 " lies in [" + lower_decimal(kappa[m], 7) + ", " +
                                 upper_decimal(kappa[m], 7) + "]",
                   .advice = causes::eigenvalue_near_one.advice()};
  }
  I K = above / (above - I(1));
  if (m > 0) K = max(K, sup(kappa[m - 1]) / (I(1) - sup(kappa[m - 1])));
  const std::size_t listed = std::min(kappa.size(), std::max(m + 1, std::size_t(count)));
  return Linearisation<I>{
      {kappa.begin(), kappa.begin() + std::ptrdiff_t(listed)}, sup(K), static_cast<int>(m)};
}

/// The eigenvalues class by class, with |u|^k read as u^k.
template <IntervalScalar I>
Result<std::vector<ClassBounds<I>>> polynomial_bounds(const Candidate<I>& c, Symmetry symmetry,
                                                      const ProofOptions& options, double tolerance,
                                                      const Proposer<I>& propose) {
  const auto keeps = [](Parity asked, Parity own) { return asked == Parity::any || own == Parity::odd; };
  require(!has_modulus(c.equation) ||
              (keeps(symmetry.x, c.omega.symmetry().x) && keeps(symmetry.y, c.omega.symmetry().y)),
          "plumb: the weight does not preserve this symmetry class");
  return bounds_by_class(
      c.problem(symmetry),
      {.count = options.eigenvalues, .tolerance = tolerance, .separation = options.separation}, true,
      propose);
}

template <IntervalScalar I>
Result<Linearisation<I>> linearisation_from(const Candidate<I>& c, const std::vector<ClassBounds<I>>& classes,
                                            int count) {
  return linearisation_from(perturbed(merged(classes), sup(c.majorant.operator_error(c.depth))), count);
}

template <IntervalScalar I>
Result<Linearisation<I>> linearise(const Candidate<I>& c, Symmetry symmetry, const ProofOptions& options,
                                   double tolerance, const Proposer<I>& propose) {
  const Result<std::vector<ClassBounds<I>>> classes =
      polynomial_bounds(c, symmetry, options, tolerance, propose);
  if (!classes) return classes.failure();
  return linearisation_from(c, *classes, options.eigenvalues);
}

/// The same, with the words for its verdict.
template <IntervalScalar I>
Result<Linearisation<I>> stated(const Result<Linearisation<I>>& found, const Candidate<I>& c,
                                Symmetry symmetry) {
  if (!found) return found;
  return Linearisation<I>{found->kappa, found->K, found->morse_index, setting_lines(c, symmetry)};
}

}  // namespace detail

}  // namespace plumb

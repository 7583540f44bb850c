// The steps of Theorem 3.1, bound to one equation, one ω, one σ and one class.
#pragma once

#include <plumb/check/paper/defect.hpp>
#include <plumb/check/paper/inverse.hpp>
#include <plumb/check/paper/solution.hpp>

#include <ostream>

namespace plumb {

/// An `Existence` whose δ, K and g are proved. It knows the problem, the class and the norm.
template <IntervalScalar I>
struct Ball {
  I alpha;
  I uniqueness_radius;
  std::string setting;  ///< In words.
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Ball<I>& ball) {
  return out << "proved: a nondegenerate solution within " << upper_decimal(ball.alpha, 7)
             << " of omega in H, and no other within " << lower_decimal(ball.uniqueness_radius, 7) << '\n'
             << ball.setting;
}

namespace detail {

/// The relative widths that the eigenvalues aim at, where only a few digits of K matter.
inline constexpr double guard_tolerance = 1e-6, whole_space_tolerance = 1e-8;

/// A failure of Theorem 3.1, with other advice where most of the defect δ has a cause that more modes would
/// not cure.
// Defined in search/paper/choices.hpp.
template <IntervalScalar I>
Failure diagnosed(Failure failure, const Candidate<I>& c, const I& delta);

/// The same candidate in hardware intervals, for bounds that need few digits.
template <IntervalScalar I>
Candidate<Interval> rough_candidate(const Candidate<I>& c) {
  return {converted<Interval>(c.equation), plumb::convert<Interval>(c.omega), c.space.sigma().upper()};
}

/// g, with what the true defect and the true K are at least: in the smallest class that Theorem 3.1 can use,
/// K ≥ 1/|1 − 1/κ| for each κ, and so K ≥ 1.
template <IntervalScalar I>
LipschitzBound<I> guarded_lipschitz(const Candidate<I>& c, const Proposer<Interval>& propose) {
  LipschitzBound<I> g = c.lipschitz();
  g.guard.K = 1;
  try {
    const Candidate<Interval> rough = rough_candidate(c);
    const Interval defect = dual_norm(rough.space, expanded_residual(rough.equation, rough.omega));
    g.guard.delta = (defect - rough.majorant.defect_error(rough.depth)).lower();
    const auto classes = polynomial_bounds(rough, preserved_class(c.equation, c.omega.symmetry()), {},
                                           guard_tolerance, propose);
    if (!classes) return g;
    for (const Interval& kappa :
         perturbed(merged(*classes), sup(rough.majorant.operator_error(rough.depth)))) {
      const Interval distance = max(sup(abs(1 - 1 / kappa)), Interval(1e-300));
      g.guard.K = std::max(g.guard.K, (1 / distance).lower());
    }
  } catch (const std::length_error&) {  // Too large to check: the verdict is conditional in any case.
  }
  return g;
}

/// The checks behind `plumb::Steps`. The constructor finds δ, K, g and α.
template <IntervalScalar I>
class BoundSteps {
 public:
  /// `tolerance` is for the eigenvalues.
  BoundSteps(Candidate<I> c, const ProofOptions& options, Proposers<I> propose, double tolerance = 0)
      : c_(std::move(c)),
        propose_(std::move(propose)),
        separation_(options.separation),
        symmetry_(working_class(c_.equation, c_.omega, options.symmetry)),
        residual_(expanded_residual(c_.equation, c_.omega)),
        delta_(detail::defect(c_, residual_)),
        linear_(linearise(c_, symmetry_, options, tolerance, propose_.own)),
        g_(c_.lipschitz()),
        existence_(prove_existence(delta_, inverse(), g_)) {}

  [[nodiscard]] const Space<I>& space() const { return c_.space; }
  [[nodiscard]] Symmetry symmetry() const { return symmetry_; }

  /// δ, (3.1).
  [[nodiscard]] I defect() const { return delta_; }

  /// K, (3.2).
  [[nodiscard]] Result<I> inverse() const {
    if (!linear_) return linear_.failure();
    return linear_->K;
  }

  [[nodiscard]] Result<Linearisation<I>> linearisation() const { return stated(linear_, c_, symmetry_); }
  [[nodiscard]] LipschitzBound<I> lipschitz() const { return guarded_lipschitz(c_, propose_.rough); }

  /// Theorem 3.1.
  [[nodiscard]] Result<Ball<I>> existence() const {
    if (!existence_) return diagnosis();
    return Ball<I>{existence_->alpha, existence_->uniqueness_radius, setting_lines(c_, symmetry_)};
  }

  /// Corollary 3.1: a positive lower bound of ‖u‖_H.
  [[nodiscard]] Result<I> nontrivial() const {
    if (!existence_) return diagnosis();
    return prove_nontrivial(existence_->alpha, h_norm(c_.space, c_.omega));
  }

  /// At least ‖u − ω‖_∞.
  [[nodiscard]] Result<I> sup_error() const {
    if (!existence_) return diagnosis();
    return detail::sup_error(c_, residual_, existence_->alpha, symmetry_);
  }

  /// All of these, and the step to the whole space.
  [[nodiscard]] Result<Solution<I>> solution() const {
    if (!existence_) return diagnosis();
    const I& alpha = existence_->alpha;
    const I gradient = h_norm(Space<I>(c_.space.domain(), 0), c_.omega) + plus_minus(alpha);
    return Solution<I>{
        .omega = c_.omega,
        .space = c_.space,
        .symmetry = symmetry_,
        .delta = delta_,
        .K = linear_->K,
        .alpha = alpha,
        .uniqueness_radius = existence_->uniqueness_radius,
        .sup_error = *sup_error(),
        .gradient_norm = max(I(0), gradient),
        .kappa = linear_->kappa,
        .true_kappa = perturbed(linear_->kappa, sup(g_(alpha))),
        .whole_space = in_whole_space(symmetry_ == whole_space ? linear_ : whole_linearisation()),
        .equation = c_.equation};
  }

 private:
  /// K needs few digits, so it is found in hardware intervals.
  [[nodiscard]] Result<Linearisation<I>> whole_linearisation() const {
    const Result<Linearisation<Interval>> found = linearise(
        rough_candidate(c_), whole_space, {.separation = separation_}, whole_space_tolerance, propose_.rough);
    if (!found) return found.failure();
    return Linearisation<I>{{}, plumb::convert<I>(found->K), found->morse_index};
  }

  /// Once u is known to lie within α of ω, (3.5) with the K of the whole space is all that is left to check.
  [[nodiscard]] Result<WholeSpace<I>> in_whole_space(const Result<Linearisation<I>>& found) const {
    if (!found) return found.failure();
    const Result<I> radius = uniqueness_radius(existence_->alpha, found->K, g_);
    if (!radius) return radius.failure();
    return WholeSpace<I>{found->K, *radius, found->morse_index};
  }

  /// The failure, with better advice if there is any.
  [[nodiscard]] Failure diagnosis() const { return diagnosed(existence_.failure(), c_, delta_); }

  Candidate<I> c_;
  Proposers<I> propose_;
  Separation separation_;
  Symmetry symmetry_;
  Expansion<I> residual_;
  I delta_;
  Result<Linearisation<I>> linear_;
  LipschitzBound<I> g_;
  Result<Existence<I>> existence_;
};

template <IntervalScalar I>
Result<Solution<I>> check_solution(const Candidate<I>& c, const ProofOptions& options,
                                   const Proposers<I>& propose) {
  return BoundSteps<I>(c, options, propose).solution();
}

/// For λ < λ1, a solution other than 0 is positive by the maximum principle.
template <IntervalScalar I>
Result<Solution<I>> check_positive_solution(const PowerEquation<I>& equation, const Series<I>& omega,
                                            const ProofOptions& options, const Proposers<I>& propose) {
  const I lambda1 = equation.domain.lambda1();
  if (!(equation.lambda < lambda1)) return failed("lambda < lambda_1", equation.lambda, lambda1, "");
  const BoundSteps<I> steps(Candidate<I>::of(equation, omega, options), options, propose);
  if (const Result<I> norm = steps.nontrivial(); !norm) return norm.failure();
  return steps.solution();
}

}  // namespace detail
}  // namespace plumb

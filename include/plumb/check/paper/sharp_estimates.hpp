// Estimates on a segment that lose only terms of higher order in its length. Derivations: docs/branches.md.
// Below, d and h are the steps in ω and in the parameter, B_j bounds the j-th derivative of f in u, and S_j
// that of ∂f/∂s.
#pragma once

#include <plumb/check/paper/segment.hpp>

namespace plumb::detail {

/// The residual r(t) is its quadratic interpolant at t = 0, ½, 1 plus at most (√3/216) sup‖r‴‖, and
/// ‖r‴‖ ≤ B_3 ‖d‖³ + 3h S_2 ‖d‖². The interpolant is at most max(‖r(0)‖, ‖r(1)‖) + ‖r(½)‖.
template <IntervalScalar I>
I sharp_defect(const BranchSetting<I>& setting, const Segment<I>& segment) {
  const BranchNode<I>&a = segment.a.node, &b = segment.b.node;
  const PowerNorms<I> norms = segment.norms(segment.a, I(1));
  const I middle = polynomial_defect(
      setting.space,
      expanded_residual(setting.family.at((a.parameter + b.parameter) / I(2)), I(0.5) * (a.omega + b.omega)));
  const I third = segment.majorant.derivative(3, norms, I(0)) * pow(segment.distance, 3) +
                  I(3) * segment.length * setting.slope.derivative(2, norms, I(0)) * sqr(segment.distance);
  return sup(max(a.delta, b.delta) + middle + sqrt(I(3)) / I(216) * third +
             segment.majorant.defect_error(max(segment.a.depth, segment.b.depth)));
}

/// With ν = 1/κ and m trial functions that span V, two numbers at one end of the segment: the least Ritz
/// value of T on V, less 1; and 1 − (ν_1 + … + ν_{m+1} − the trace of T on V). Both are concave in T, and
/// bound ν_m − 1 and 1 − ν_{m+1} from below. This is the smaller. `kappa` encloses at least m + 1
/// eigenvalues.
template <IntervalScalar I>
Result<I> concave_margin(const WeightedProblem<I>& problem, const std::vector<I>& kappa,
                         const std::vector<Field<I>>& trial) {
  const std::size_t m = trial.size();
  I next = I(1) / kappa.at(m);
  if (m == 0) return inf(I(1) - next);
  const Gram<I> gram = gram_matrices(problem, trial, false);
  const Result<std::vector<I>> ritz = pencil_eigenvalues(gram.a1, gram.a0);
  if (!ritz) return ritz.failure();
  for (std::size_t k = 0; k < m; ++k) next += I(1) / kappa[k] - (*ritz)[k];
  return inf(min(ritz->front() - I(1), I(1) - next));
}

/// T(t) is within sup‖T″‖/8 ≤ (B_3 ‖d‖² + 2h S_2 ‖d‖)/8 of (1 − t) T(0) + t T(1), on which a concave margin
/// is least at an end. K is 1 over what is left of the distance from the spectrum to 1.
template <IntervalScalar I>
Result<I> sharp_inverse(const BranchSetting<I>& setting, const Segment<I>& segment) {
  if (segment.a.classes.size() != segment.b.classes.size())
    return Failure{.inequality = "that the weights of both nodes split into the same classes"};
  I margin = 1;
  for (std::size_t n = 0; n < segment.a.classes.size(); ++n) {
    const std::vector<Field<I>>& trial = segment.a.classes[n].trial;
    for (const VerifiedNode<I>* end : {&segment.a, &segment.b}) {
      const ClassBounds<I>& bounds = end->classes[n];
      if (bounds.waves != segment.a.classes[n].waves || bounds.trial.size() != trial.size() ||
          bounds.kappa.size() <= trial.size()) {
        return Failure{.inequality = "that no eigenvalue crosses 1"};
      }
      const Result<I> here = concave_margin(end->problem, bounds.kappa, trial);
      if (!here) return here.failure();
      margin = min(margin, *here);
    }
  }
  const PowerNorms<I> norms = segment.norms(segment.a, I(1));
  const I second = segment.majorant.derivative(3, norms, I(0)) * sqr(segment.distance) +
                   I(2) * segment.length * setting.slope.derivative(2, norms, I(0)) * segment.distance;
  const I loss = second / I(8) + segment.majorant.operator_error(max(segment.a.depth, segment.b.depth));
  if (!(loss < margin)) return failed("that the eigenvalues stay away from 1", loss, margin, "");
  return sup(I(1) / (margin - loss));
}

template <IntervalScalar I>
PieceBounds<I> sharp_bounds(const BranchSetting<I>& setting, const VerifiedNode<I>& a,
                            const VerifiedNode<I>& b) {
  const Segment<I> segment(setting, a, b);
  return {a.node.parameter,
          b.node.parameter,
          sharp_defect(setting, segment),
          sharp_inverse(setting, segment),
          segment.majorant.lipschitz(segment.norms(a, I(1))),
          segment.least_norm()};
}

}  // namespace plumb::detail

// Bounds that hold for every parameter between two nodes of a branch (Section 8). Derivations:
// docs/branches.md.
#pragma once

#include <plumb/check/paper/defect.hpp>
#include <plumb/check/paper/inverse.hpp>
#include <plumb/equation/family.hpp>

namespace plumb {

/// A node of a branch, with the bounds that hold there.
template <IntervalScalar I>
struct BranchNode {
  I parameter;
  Series<I> omega;
  I delta;               ///< (3.1).
  I K;                   ///< (3.2).
  std::vector<I> kappa;  ///< Encloses the lowest eigenvalues of (7.6) at ω.
  I height;              ///< At least ‖ω‖_∞.
};

/// For every parameter from `from` to `to`, Theorem 3.1 holds with these bounds at the ω of (8.1).
template <IntervalScalar I>
struct Piece {
  I from;
  I to;
  I delta;
  I K;
  I alpha;
  I omega_norm;  ///< At most ‖ω‖_H, for Corollary 3.1.
};

namespace detail {

namespace causes {
/// Theorem 3.1 fails between two nodes.
inline constexpr Cause coarse_grid{"refine the grid or raise the modes"};
}  // namespace causes

/// What all nodes and pieces of a branch share.
template <IntervalScalar I>
struct BranchSetting {
  Family<I> family;
  Space<I> space;
  Symmetry symmetry;
  ProofOptions options;
  double tolerance;   ///< For the eigenvalues.
  Majorant<I> slope;  ///< Of ∂f/∂s.
  Proposer<I> propose;
};

/// A node with all that the pieces on its two sides need.
template <IntervalScalar I>
struct VerifiedNode {
  BranchNode<I> node;
  int morse_index;
  I depth;
  I norm;  ///< Encloses ‖ω‖_H.
  PowerNorms<I> norms;
  LipschitzBound<I> g;
  WeightedProblem<I> problem;
  std::vector<ClassBounds<I>> classes;
};

template <IntervalScalar I>
std::string at_parameter(const I& s) {
  return "at the parameter " + lower_decimal(sup(s), 9);
}

template <IntervalScalar I>
std::string between_parameters(const I& from, const I& to) {
  return "between the parameters " + lower_decimal(sup(from), 9) + " and " + upper_decimal(inf(to), 9);
}

/// `family.at(s)`, keeping the terms that vanish at s = 0, so that the weights of all nodes split into the
/// same classes.
template <IntervalScalar I>
PolynomialEquation<I> member_with_all_terms(const Family<I>& family, const I& s) {
  PolynomialEquation<I> equation = family.at(s);
  if (!identical(s, I(0))) return equation;
  for (const Term<I>& term : normalised(PolynomialEquation<I>{family.slope, family.domain}).terms)
    equation.terms.push_back({term.power, s * term.coefficient, term.modulus});
  return equation;
}

template <IntervalScalar I>
Result<VerifiedNode<I>> verify_node(const BranchSetting<I>& setting, const Node<I>& node) {
  require(in_class({node.omega.axes()}, sine_shape(setting.symmetry)),
          "plumb: the series has modes outside this symmetry class");
  const Candidate<I> c(member_with_all_terms(setting.family, node.parameter), node.omega, setting.slope);
  const auto classes =
      polynomial_bounds(c, setting.symmetry, setting.options, setting.tolerance, setting.propose);
  if (!classes) return located(classes.failure(), at_parameter(node.parameter));
  const Result<Linearisation<I>> linear = linearisation_from(c, *classes, setting.options.eigenvalues);
  if (!linear) return located(linear.failure(), at_parameter(node.parameter));
  const PowerNorms<I> norms = c.norms(generic_member(setting.family).terms);
  return VerifiedNode<I>{
      .node = {node.parameter, node.omega, defect(c), linear->K, linear->kappa, sup(abs(c.values))},
      .morse_index = linear->morse_index,
      .depth = c.depth,
      .norm = h_norm(c.space, c.omega),
      .norms = norms,
      .g = c.majorant.lipschitz(norms),
      .problem = c.problem(setting.symmetry),
      .classes = *classes};
}

/// The path (8.1) from one node to the next, for 0 ≤ t ≤ 1.
template <IntervalScalar I>
struct Segment {
  Segment(const BranchSetting<I>& setting, const VerifiedNode<I>& first, const VerifiedNode<I>& second)
      : a(first),
        b(second),
        length(b.node.parameter - a.node.parameter),
        distance(sup(h_norm(setting.space, b.node.omega - a.node.omega))),
        majorant(setting.family.at(hull(a.node.parameter, b.node.parameter)), setting.slope) {}

  /// The norms of ω at the fraction t of the way from `near` to the other end, or anywhere before it.
  [[nodiscard]] PowerNorms<I> norms(const VerifiedNode<I>& near, const I& t) const {
    PowerNorms<I> result = near.norms;
    for (auto& [power, norm] : result)
      norm = sup(max(norm, (I(1) - t) * norm + t * (&near == &a ? b : a).norms.at(power)));
    return result;
  }

  /// ‖ω(t)‖_H is at least each of ‖ω(0)‖ − t·distance and ‖ω(1)‖ − (1 − t)·distance, and so at least their
  /// mean.
  [[nodiscard]] I least_norm() const { return inf((a.norm + b.norm - distance) / I(2)); }

  const VerifiedNode<I>& a;
  const VerifiedNode<I>& b;
  I length;              ///< The step in the parameter.
  I distance;            ///< At least ‖ω(1) − ω(0)‖_H.
  Majorant<I> majorant;  ///< Of f at every parameter of the segment.
};

/// What Theorem 3.1 is to be applied to on one piece.
template <IntervalScalar I>
struct PieceBounds {
  I from, to, delta;
  Result<I> K;
  LipschitzBound<I> g;
  I omega_norm;
};

template <IntervalScalar I>
Result<Piece<I>> prove_piece(const PieceBounds<I>& bounds) {
  const Result<Existence<I>> existence = prove_existence(bounds.delta, bounds.K, bounds.g);
  if (existence)
    return Piece<I>{bounds.from, bounds.to, bounds.delta, *bounds.K, existence->alpha, bounds.omega_norm};
  Failure failure = located(existence.failure(), between_parameters(bounds.from, bounds.to));
  failure.advice = causes::coarse_grid.advice();
  return failure;
}

}  // namespace detail
}  // namespace plumb

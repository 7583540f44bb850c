// One positive solution of −Δu = λu + u^p for every λ in [0, λ1): the paper's Corollary 2.2, which is
// Corollary 2 of docs/uniqueness.md.
#pragma once

#include <plumb/check/corollary.hpp>
#include <plumb/check/paper/branch.hpp>

#include <ostream>

namespace plumb {

/// On the rectangle of `branch`, −Δu = λu + u^p has exactly one positive solution for every λ in [0, λ1),
/// given the cited theorem in `assumes`.
template <IntervalScalar I>
struct Uniqueness {
  int p;
  Branch<I> branch;  ///< From 0 to λ̄.
  I lambda_bar;
  I sup_bound;  ///< At least ‖u‖_∞ at λ̄, the left side of (2.4).
  I sup_limit;  ///< At most the right side of (2.4).
  std::vector<std::string> assumes;
};

namespace detail {

/// The verdict, where `rectangle` names the domain.
template <IntervalScalar I>
std::string uniqueness_statement(const Uniqueness<I>& theorem, const std::string& rectangle) {
  std::string text = printed_condition(theorem.lambda_bar, theorem.sup_bound, theorem.sup_limit) +
                     "\nproved: -Laplace u = lambda u + u^" + std::to_string(theorem.p) + " on " + rectangle +
                     " has exactly one positive solution for every lambda in [0, lambda_1)\n"
                     "  with u = 0 on the boundary, and no symmetry assumed\nthis rests on:\n";
  for (const std::string& cited : theorem.assumes) text += "  - " + cited + '\n';
  return text;
}

}  // namespace detail

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Uniqueness<I>& theorem) {
  return out << detail::uniqueness_statement(theorem,
                                             detail::rectangle_phrase(theorem.branch.space.domain()));
}

namespace detail {

/// The p for which `family` is exactly λu + |u|^p, or 0.
template <IntervalScalar I>
int power_of_family(const Family<I>& family) {
  const auto single = [&](const std::vector<Term<I>>& terms) {
    const std::vector<Term<I>> t = normalised(PolynomialEquation<I>{terms, family.domain}).terms;
    const I* constant = t.size() == 1 ? as_constant(t[0].coefficient.parts()) : nullptr;
    const bool plain = constant != nullptr && identical(*constant, I(1));
    return plain && (t[0].power == 1 || t[0].power % 2 == 0 || t[0].modulus) ? int(t[0].power) : 0;
  };
  const int p = single(family.base);
  return p >= 2 && single(family.slope) == 1 ? p : 0;
}

/// The pieces must start at exactly 0, each must start where the one before ends, and the last must end at
/// `end`.
template <IntervalScalar I>
std::optional<Failure> find_gap(const std::vector<Piece<I>>& pieces, const I& end) {
  I reached;
  for (std::size_t k = 0; k <= pieces.size(); ++k) {
    const I& next = k < pieces.size() ? pieces[k].from : end;
    if (!identical(reached, next)) {
      return Failure{.inequality = "that the pieces cover [0, lambda_bar] with no gap",
                     .where = between_parameters(reached, next)};
    }
    if (k < pieces.size()) reached = pieces[k].to;
  }
  return std::nullopt;
}

}  // namespace detail

/// Corollary 2.2, for a branch of `power_family` whose last parameter is λ̄. It checks that the pieces cover
/// [0, λ̄], that no solution on them is 0, that 0 < λ̄ < λ1, and (2.4).
template <IntervalScalar I>
Result<Uniqueness<I>> prove_uniqueness(const Branch<I>& branch) {
  const int p = detail::power_of_family(branch.family);
  detail::require(p >= 2 && !branch.nodes.empty(),
                  "plumb::prove_uniqueness: it needs a branch of power_family");
  const Rectangle<I>& domain = branch.space.domain();
  const BranchNode<I>& last = branch.nodes.back();
  if (const std::optional<Failure> gap = detail::find_gap(branch.pieces, last.parameter)) return *gap;
  if (!(I(0) < last.parameter && last.parameter < domain.lambda1())) {
    return detail::failed("0 < lambda_bar < lambda_1", last.parameter, domain.lambda1(), "");
  }
  for (const Piece<I>& piece : branch.pieces) {
    const Result<I> norm = prove_nontrivial(piece.alpha, piece.omega_norm);
    if (!norm) return detail::located(norm.failure(), detail::between_parameters(piece.from, piece.to));
  }

  // The node's own ball is smaller than the last piece's, and has the same centre and so the same solution.
  const detail::Candidate<I> c(branch.family.at(last.parameter), last.omega, branch.space.sigma().upper());
  const Result<Existence<I>> existence = prove_existence(last.delta, last.K, c.lipschitz());
  if (!existence) return detail::located(existence.failure(), detail::at_parameter(last.parameter));
  const I height = sup(last.height + detail::sup_error(c, detail::expanded_residual(c.equation, c.omega),
                                                       existence->alpha, branch.symmetry));
  const Result<I> limit = detail::check_condition(height, I(p), domain, last.parameter);
  if (!limit) return detail::located(limit.failure(), detail::at_parameter(last.parameter));
  return Uniqueness<I>{p, branch, last.parameter, height, *limit, detail::citations()};
}

/// The same, passing on a failure to prove the branch.
template <IntervalScalar I>
Result<Uniqueness<I>> prove_uniqueness(const Result<Branch<I>>& branch) {
  if (!branch) return branch.failure();
  return prove_uniqueness(*branch);
}

}  // namespace plumb

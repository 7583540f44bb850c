// The weighted eigenvalue problem (7.6) on a box, and its Gram matrices.
#pragma once

#include <plumb/series/strips.hpp>
#include <plumb/series/symbol.hpp>

#include <vector>

namespace plumb::detail {

/// ⟨u,v⟩ = κ ∫ W u v, in the class and the inner product of the symbol, whose scale is 1.
template <IntervalScalar I>
struct WeightedProblem {
  BasicSymbol<I> symbol;
  Composition<I> weight;
  I range;  ///< Holds every value of W.
};

template <IntervalScalar To, IntervalScalar From>
WeightedProblem<To> converted(const WeightedProblem<From>& problem) {
  Composition<To> weight{{}, converted<To>(problem.weight.u)};
  for (const auto& m : problem.weight.monomials)
    weight.monomials.push_back({m.power, converted<To>(m.coefficient)});
  return {converted<To>(problem.symbol), weight, plumb::convert<To>(problem.range)};
}

/// A lower bound of one eigenvalue, with its index: ρ ≤ κ_{below+1}.
template <IntervalScalar I>
struct Floor {
  int below;
  I rho;
};

/// The matrices of check/spectrum/bounds.hpp, with means for integrals.
template <IntervalScalar I>
struct Gram {
  Matrix<I> a0, a1, a2;
};

/// For m trial functions on the same modes, of a class that W preserves. A2 holds the means of Wv_i·A⁻¹Wv_j.
/// The modes beyond those of the v_i add a matrix that is at most m·diag(tail²)/m_out, and `a2` has that in
/// its place. Without `with_a2`, a coarser grid will do.
template <IntervalScalar I>
Gram<I> gram_matrices(const WeightedProblem<I>& problem, const std::vector<Field<I>>& v,
                      bool with_a2 = true) {
  const Index m = std::ssize(v);
  const Axes& modes = v.at(0).axes();
  const Shapes products = product_of(problem.weight.shapes(), {modes});
  if (!in_class(products, modes)) throw std::logic_error("plumb: W breaks the symmetry");
  const Grid grid = with_a2 ? expansion_grid(products, modes) : exact_grid(product_of(products, {modes}));
  std::vector<ExpansionByStrips<I>> weighted(v.size(), ExpansionByStrips<I>(modes, with_a2));
  for (const Grid& strip : strips_of<I>(grid)) {
    const Samples<I> weight = problem.weight.on(strip);
    for (std::size_t i = 0; i < v.size(); ++i) weighted[i].add(weight.times(Samples<I>(strip, v[i])));
  }
  const Matrix<I> symbol = problem.symbol.on(modes), energy = with_amplitudes(symbol, modes, -1),
                  mean = mean_weights<I>(modes), dual = dual_weights(modes, symbol);

  Gram<I> gram{Matrix<I>(m, m), Matrix<I>(m, m), with_a2 ? Matrix<I>(m, m) : Matrix<I>()};
  std::vector<Expansion<I>> w;
  for (Index i = 0; i < m; ++i) {
    const Field<I>& v_i = v[std::size_t(i)];
    const Expansion<I>& w_i = w.emplace_back(weighted[std::size_t(i)].result());
    for (Index j = 0; j <= i; ++j) {
      const Field<I>& v_j = v[std::size_t(j)];
      gram.a0(i, j) = gram.a0(j, i) = weighted_dot(energy, v_i, v_j);
      gram.a1(i, j) = gram.a1(j, i) = weighted_dot(mean, w_i.head, v_j);
      if (with_a2) gram.a2(i, j) = gram.a2(j, i) = weighted_dot(dual, w_i.head, w[std::size_t(j)].head);
    }
    if (with_a2) gram.a2(i, i) += I(m) * sqr(sup(w_i.tail)) / problem.symbol.beyond(modes);
  }
  return gram;
}

}  // namespace plumb::detail

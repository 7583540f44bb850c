// The weighted eigenvalue problem (7.6) on a rectangle, and its Gram matrices for sine series.
#pragma once

#include <plumb/series/norms.hpp>

#include <vector>

namespace plumb::detail {

/// ⟨u,v⟩_H = κ ∫ W u v.
template <IntervalScalar I>
struct WeightedProblem {
  Space<I> space;
  Composition<I> weight;
  I range;  ///< Holds every value of W.
};

template <IntervalScalar To, IntervalScalar From>
WeightedProblem<To> converted(const WeightedProblem<From>& problem) {
  Composition<To> weight{{}, plumb::convert<To>(problem.weight.u)};
  for (const auto& m : problem.weight.monomials)
    weight.monomials.push_back({m.power, plumb::convert<To>(m.coefficient)});
  return {Space<To>(plumb::convert<To>(problem.space.domain()), plumb::convert<To>(problem.space.sigma())),
          weight, plumb::convert<To>(problem.range)};
}

/// ρ ≤ κ_{below+1}.
template <IntervalScalar I>
struct Floor {
  int below;
  I rho;
};

/// The matrices of spectrum/bounds.hpp, all divided by ab/4.
template <IntervalScalar I>
struct Gram {
  Matrix<I> a0, a1, a2;
};

/// For m trial functions on the same modes, of a class that W preserves. With w_i the sine coefficients of W
/// v_i, A2 = Σ w_i w_j/(μ + σ). The modes beyond those of the v_i add a matrix that is at most m·diag(Σ
/// w_i²)/(μ_out + σ), and `a2` has that in its place. Without `with_a2`, a coarser grid will do.
template <IntervalScalar I>
Gram<I> gram_matrices(const WeightedProblem<I>& problem, const std::vector<Series<I>>& v,
                      bool with_a2 = true) {
  const auto m = static_cast<Eigen::Index>(v.size());
  const Shape modes = shape_of(v.at(0));
  const Shapes products = product_of(problem.weight.shapes(), Shapes{modes});
  if (!is_subclass(symmetry_of(products), v[0].symmetry()))
    throw std::logic_error("plumb: W breaks the symmetry");
  const Samples<I> weight = problem.weight.on(with_a2 ? expansion_grid(products, modes)
                                                      : grid_for(product_of(products, Shapes{modes})));
  const Matrix<I> mu = symbol(problem.space, modes), inverse = reciprocals(mu);
  const Matrix<I> one = entrywise<I>(mu, [](const I&) { return I(1); });
  Gram<I> gram{Matrix<I>(m, m), Matrix<I>(m, m), with_a2 ? Matrix<I>(m, m) : Matrix<I>()};
  std::vector<Matrix<I>> w;
  for (Eigen::Index i = 0; i < m; ++i) {
    const Series<I>& v_i = v[std::size_t(i)];
    const Samples<I> product = weight.times(Samples<I>(weight.grid(), v_i));
    const Expansion<I> w_i = with_a2 ? expand(product, modes) : Expansion<I>{product.projection(modes), I(0)};
    w.push_back(w_i.head.coefficients());
    for (Eigen::Index j = 0; j <= i; ++j) {
      const Matrix<I>& v_j = v[std::size_t(j)].coefficients();
      gram.a0(i, j) = gram.a0(j, i) = weighted_dot(mu, v_i.coefficients(), v_j);
      gram.a1(i, j) = gram.a1(j, i) = weighted_dot(one, w.back(), v_j);
      if (with_a2) gram.a2(i, j) = gram.a2(j, i) = weighted_dot(inverse, w.back(), w[std::size_t(j)]);
    }
    if (with_a2) gram.a2(i, i) += I(m) * sup(w_i.rest) / first_outside(problem.space, modes);
  }
  return gram;
}

}  // namespace plumb::detail

// A function as its first coefficients and a tail, and its norms under an operator that is diagonal in the
// waves. All integrals are means over the box. Derivations: docs/series.md.
#pragma once

#include <concepts>
#include <utility>

#include <plumb/series/samples.hpp>

namespace plumb::detail {

/// Σ weight·f·g over all entries, the high modes first, which keeps the rounding errors small.
template <IntervalScalar I>
I weighted_dot(const Matrix<I>& weight, const Field<I>& f, const Field<I>& g) {
  const auto square = [](const auto& w, const auto& x) { return w * sqr(x); };
  const auto product = [](const auto& w, const auto& x, const auto& y) { return w * (x * y); };
  return &f == &g ? sum_over_arrays(f.size(), square, weight.data(), &f[0])
                  : sum_over_arrays(f.size(), product, weight.data(), &f[0], &g[0]);
}

/// The weights with which weighted_dot is the mean of f·g.
template <IntervalScalar I>
Matrix<I> mean_weights(const Axes& axes) {
  const Index rows = axes[0].size();
  return with_amplitudes<I>(Matrix<I>::Constant(rows, count_of(axes) / rows, I(1)), axes, -1);
}

/// Those for the mean of f·A⁻¹g, where A has the eigenvalues m.
template <IntervalScalar I>
Matrix<I> dual_weights(const Axes& axes, const Matrix<I>& m) {
  Matrix<I> weights = mean_weights<I>(axes);
  divide_arrays(weights.data(), weights.data(), m.data(), m.size());
  return weights;
}

template <IntervalScalar I>
struct Expansion {
  Field<I> head;
  I tail{};  ///< Encloses ‖·‖₂ of the rest, which has the other modes of the same class.
};

/// A grid on which `expand` works for functions of these shapes.
inline Grid expansion_grid(const Shapes& shapes, const Axes& modes) {
  return exact_grid(product_of(shapes, sum_of(shapes, {modes})));
}

/// For an f of the class of `modes`. By Parseval, the tail is what the head leaves of the mean of f².
template <IntervalScalar I>
Expansion<I> expand(const Samples<I>& f, const Axes& modes) {
  Field<I> head = f.projection(modes);
  if (sum_of(Shapes{modes}, f.shapes()) == Shapes{modes}) return {std::move(head)};
  const I known = weighted_dot(mean_weights<I>(modes), head, head);
  return {std::move(head), root(f.power(2).mean() - known)};
}

/// An operator that is diagonal in the waves: its eigenvalue for each of some modes, and the least for the
/// others of their class.
template <class A, class I>
concept Diagonal = requires(const A& a, const Axes& modes) {
  { a.template on<I>(modes) } -> std::same_as<Matrix<I>>;
  {convert<I>(a.beyond(modes))};
};

/// Encloses (Σ m_k f_k²)^½, in orthonormal waves.
template <IntervalScalar I, Diagonal<I> A>
I h_norm(const A& a, const Field<I>& f) {
  return root(weighted_dot(with_amplitudes(a.template on<I>(f.axes()), f.axes(), -1), f, f));
}

/// Encloses (Σ r_k²/m_k)^½. The head is summed, and the tail adds between 0 and its square over the least m.
template <IntervalScalar I, Diagonal<I> A>
I dual_norm(const A& a, const Expansion<I>& r) {
  const Axes& modes = r.head.axes();
  const I head = weighted_dot(dual_weights(modes, a.template on<I>(modes)), r.head, r.head);
  return root(head + hull(I(0), sqr(r.tail) / convert<I>(a.beyond(modes))));
}

/// At least sup|A⁻¹f|: Σ|c_k|/m_k.
template <IntervalScalar I, Diagonal<I> A>
I inverse_sup_bound(const A& a, const Field<I>& f) {
  const auto share = [](const auto& c, const auto& m) { return abs(c) / m; };
  return sup(sum_over_arrays(f.size(), share, &f[0], a.template on<I>(f.axes()).data()));
}

}  // namespace plumb::detail

// Integrals and norms of series on a rectangle. Derivations: docs/series.md.
#pragma once

#include <plumb/series/range.hpp>
#include <plumb/series/samples.hpp>
#include <plumb/series/space.hpp>

namespace plumb {
namespace detail {

/// Encloses ∫∫ f dξ dη.
template <IntervalScalar I>
I mean(const Composition<I>& f) {
  return f.on(grid_for(f.shapes())).mean();
}

template <IntervalScalar I>
I mean_power(const Series<I>& f, int q) {
  return q == 0 ? I(1) : mean(Composition<I>{{{q, 1}}, f});
}

/// x^(1/n) for a quantity x that is known to be at least 0.
template <IntervalScalar I>
I nth_root(const I& x, int n) {
  const auto at = [n](const I& end) { return end > I(0) ? exp(log(end) / I(n)) : I(0); };
  return n == 1 ? max(I(0), x) : hull(at(inf(x)), at(sup(x)));
}

/// ‖f‖_q, given f ≥ −depth. For odd q, |∫f^q| ≤ ∫|f|^q ≤ min(∫f^q + 2 depth^q |Ω|, (∫f^(q−1) ∫f^(q+1))^½).
template <IntervalScalar I>
I lq_norm(const Rectangle<I>& domain, const Series<I>& f, int q, const I& depth) {
  I power = mean_power(f, q);
  if (q % 2 == 1) {
    const I negative = I(2) * pow(depth, q);
    I upper = power + negative;
    if (!(I(1000) * negative < power)) upper = min(upper, root(mean_power(f, q - 1) * mean_power(f, q + 1)));
    power = hull(abs(power), upper);
  }
  return nth_root(domain.area() * power, q);
}

/// Σ weight·f·g over all entries, the high modes first, which keeps the rounding errors small.
template <IntervalScalar I>
I weighted_dot(const Matrix<I>& weight, const Matrix<I>& f, const Matrix<I>& g) {
  const auto square = [](const auto& w, const auto& x) { return w * sqr(x); };
  const auto product = [](const auto& w, const auto& x, const auto& y) { return w * (x * y); };
  return &f == &g ? sum_over_arrays(f.size(), square, weight.data(), f.data())
                  : sum_over_arrays(f.size(), product, weight.data(), f.data(), g.data());
}

template <IntervalScalar I>
Matrix<I> reciprocals(const Matrix<I>& a) {
  Matrix<I> result(a.rows(), a.cols());
  std::fill_n(result.data(), result.size(), I(1));
  divide_arrays(result.data(), result.data(), a.data(), a.size());
  return result;
}

template <IntervalScalar I>
I l2_norm(const Rectangle<I>& domain, const Composition<I>& f) {
  const Shapes shapes = f.shapes();
  return root(domain.area() * f.on(grid_for(product_of(shapes, shapes))).power(2).mean());
}

/// The sine coefficients of f up to the modes `x` and `y`, and the sum of the squares of the others.
template <IntervalScalar I>
Expansion<I> sine_expansion(const Composition<I>& f, int x, int y) {
  const Shapes shapes = f.shapes();
  const Shape modes = sine_shape(symmetry_of(shapes), x, y);
  return expand(f.on(expansion_grid(shapes, modes)), modes);
}

/// ‖f‖²_{H⁻¹} = (ab/4) Σ r_ij²/(μ_ij + σ), with r_ij the sine coefficients of f. Those of the head are
/// summed, and each of the others has μ_ij ≥ μ_out.
template <IntervalScalar I>
I dual_norm(const Space<I>& space, const Expansion<I>& r) {
  const Shape modes = shape_of(r.head);
  const I head =
      weighted_dot(reciprocals(symbol(space, modes)), r.head.coefficients(), r.head.coefficients());
  return root(space.domain().area() / I(4) * (head + hull(I(0), r.rest / first_outside(space, modes))));
}

template <IntervalScalar I>
I dual_norm(const Space<I>& space, const Composition<I>& f, int x, int y) {
  return dual_norm(space, sine_expansion(f, x, y));
}

}  // namespace detail

/// Encloses ∫_Ω f.
template <IntervalScalar I>
I integral(const Rectangle<I>& domain, const std::type_identity_t<MixedSeries<I>>& f) {
  return domain.area() * detail::mean(detail::Composition<I>::of(f));
}

/// Encloses ‖f‖ in L²(Ω).
template <IntervalScalar I>
I l2_norm(const Rectangle<I>& domain, const std::type_identity_t<MixedSeries<I>>& f) {
  return detail::l2_norm(domain, detail::Composition<I>::of(f));
}

/// Encloses ‖f‖ in L^q(Ω), for 1 ≤ q ≤ 1000. It is tight if q is even or f is provably positive,
/// unless f^q leaves the range of the scalar.
template <IntervalScalar I>
I lq_norm(const Rectangle<I>& domain, const Series<I>& f, detail::Whole q) {
  detail::require(q >= 1 && q <= 1000, "plumb::lq_norm: q must be between 1 and 1000");
  return detail::lq_norm(domain, f, q, q % 2 == 0 ? I(0) : detail::depth_of(detail::signed_range(f)));
}

/// Encloses (‖∇f‖² + σ‖f‖²)^½ for a sine series.
template <IntervalScalar I>
I h_norm(const Space<I>& space, const Series<I>& f) {
  detail::require(detail::is_sine_series(f), "plumb::h_norm: only sine series lie in H");
  const I total =
      detail::weighted_dot(detail::symbol(space, detail::shape_of(f)), f.coefficients(), f.coefficients());
  return detail::root(space.domain().area() / I(4) * total);
}

/// Encloses ‖f‖ in H⁻¹, the dual of `space`. It is tight for a sine series; for others it holds a tail.
template <IntervalScalar I>
I dual_norm(const Space<I>& space, const std::type_identity_t<MixedSeries<I>>& f) {
  const auto [x, y] = detail::degrees_of(detail::shapes_of(f));
  return detail::dual_norm(space, detail::Composition<I>::of(f), x + 32, y + 32);
}

}  // namespace plumb

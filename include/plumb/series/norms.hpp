// Integrals and norms of series on a rectangle. Derivations: docs/series.md.
#pragma once

#include <plumb/series/expansion.hpp>
#include <plumb/series/range.hpp>
#include <plumb/series/space.hpp>
#include <plumb/series/strips.hpp>

namespace plumb {
namespace detail {

/// Encloses ∫∫ f dξ dη.
template <IntervalScalar I>
I mean(const Composition<I>& f) {
  I total;
  for (const Grid& strip : strips_of<I>(exact_grid(f.shapes()))) total += f.on(strip).mean();
  return total;
}

template <IntervalScalar I>
I mean_power(const Series<I>& f, int q) {
  return q == 0 ? I(1) : mean(Composition<I>{{{q, {constant_field(2, I(1))}}}, f});
}

/// x^(1/n) for n ≥ 1, and a quantity x that is known to be at least 0.
template <IntervalScalar I>
I nth_root(const I& x, const std::type_identity_t<I>& n) {
  if (identical(n, I(2))) return root(x);
  if (identical(n, I(4))) return root(root(x));
  const auto at = [&](const I& end) { return end > I(0) ? exp(log(end) / n) : I(0); };
  return identical(n, I(1)) ? max(I(0), x) : hull(at(inf(x)), at(sup(x)));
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

template <IntervalScalar I>
I l2_norm(const Rectangle<I>& domain, const Composition<I>& f) {
  const Shapes shapes = f.shapes();
  I square;
  for (const Grid& strip : strips_of<I>(exact_grid(product_of(shapes, shapes))))
    square += f.on(strip).power(2).mean();
  return root(domain.area() * square);
}

/// The sine coefficients of f up to the modes `x` and `y`, and its tail.
template <IntervalScalar I>
Expansion<I> sine_expansion(const Composition<I>& f, int x, int y) {
  const Shapes shapes = f.shapes();
  const Axes modes = sine_shape(symmetry_of(shapes), x, y);
  ExpansionByStrips<I> expansion(modes);
  for (const Grid& strip : strips_of<I>(expansion_grid(shapes, modes))) expansion.add(f.on(strip));
  return expansion.result();
}

/// Encloses the norm in H⁻¹.
template <IntervalScalar I>
I dual_norm(const Space<I>& space, const Expansion<I>& r) {
  return sqrt(space.domain().area()) * dual_norm(symbol_of(space), r);
}

}  // namespace detail

/// Encloses ∫_Ω f.
template <IntervalScalar I>
I integral(const Rectangle<I>& domain, const std::type_identity_t<MixedSeries<I>>& f) {
  return domain.area() * detail::mean(detail::Composition<I>::of(detail::fields_of(f)));
}

/// Encloses ‖f‖ in L²(Ω).
template <IntervalScalar I>
I l2_norm(const Rectangle<I>& domain, const std::type_identity_t<MixedSeries<I>>& f) {
  return detail::l2_norm(domain, detail::Composition<I>::of(detail::fields_of(f)));
}

/// Encloses ‖f‖ in L^q(Ω), for 1 ≤ q ≤ 1000. It is tight if q is even or f is provably positive,
/// unless f^q leaves the range of the scalar.
template <IntervalScalar I>
I lq_norm(const Rectangle<I>& domain, const Series<I>& f, detail::Whole q) {
  detail::require(q >= 1 && q <= 1000, "plumb::lq_norm: q must be between 1 and 1000");
  return detail::lq_norm(domain, f, q, q % 2 == 0 ? I(0) : detail::depth_of(detail::signed_range_of(f)));
}

/// Encloses (‖∇f‖² + σ‖f‖²)^½ for a sine series.
template <IntervalScalar I>
I h_norm(const Space<I>& space, const Series<I>& f) {
  detail::require(detail::is_sine_series(f), "plumb::h_norm: only sine series lie in H");
  return sqrt(space.domain().area()) * detail::h_norm(detail::symbol_of(space), f);
}

/// Encloses ‖f‖ in H⁻¹, the dual of `space`. It is tight for a sine series; for others it holds a tail.
template <IntervalScalar I>
I dual_norm(const Space<I>& space, const std::type_identity_t<MixedSeries<I>>& f) {
  const auto sum = detail::Composition<I>::of(detail::fields_of(f));
  const detail::Mode highest = detail::highest_of(sum.shapes());
  return detail::dual_norm(space, detail::sine_expansion(sum, highest[0] + 32, highest[1] + 32));
}

}  // namespace plumb

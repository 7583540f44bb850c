// g and the second eigenvalue on a whole cell of the proof for every rectangle: Lemmas 3, 6 and 7 of
// docs/rectangles.md.
#pragma once

#include <plumb/check/paper/existence.hpp>
#include <plumb/check/rectangles/cell.hpp>
#include <plumb/check/spectrum/projection.hpp>
#include <plumb/series/norms.hpp>

#include <cstdlib>
#include <optional>
#include <vector>

namespace plumb::detail::rectangles {

/// The waves of E in a box that holds all those with m_ij < level, or nothing if they are more than `limit`.
template <IntervalScalar I>
std::optional<Axes> waves_below(const ParameterBox& box, const I& level, int limit) {
  const Operator<I> A = corner_operators<I>(box)[0];
  Axes waves = waves_of(box, is_long(box) ? 0 : 1, 1);
  while (waves[0].size() * waves[1].size() <= limit) {
    if (!(A(waves[0].highest + 2, 1) >= level)) {
      waves[0].highest += 2;
    } else if (!(A(waves[0][0], waves[1].highest + 2) >= level)) {
      waves[1].highest += 2;
    } else {
      return waves;
    }
  }
  return std::nullopt;
}

/// Lemma 3: C with ‖v‖_{p+1} ≤ C‖v‖ for every member of the cell. With s = (p + 1)/(p − 1), at the least
/// corner,
///   C^(2s) = Σ B² (m^(−s) − R^(−s))₊ + ½(p + 1) (1 + √(1 + R/P)) (1 + √(1 + R/Q)) R^(−s).
template <IntervalScalar I>
I embedding(int p, const ParameterBox& box) {
  const Operator<I> A = corner_operators<I>(box)[0];
  const I R = 256, s = I(p + 1) / I(p - 1), floor = exp(-s * log(R));
  const Axes waves = waves_below(box, R, 1 << 20).value();
  I total = I(p + 1) / I(2) * (I(1) + sqrt(I(1) + R / A.P)) * (I(1) + sqrt(I(1) + R / A.Q)) * floor;
  Matrix<I> terms = A.on(waves);
  real_power_array(terms.data(), terms.data(), -s, terms.size());
  for (Index k = 0; k < terms.size(); ++k) terms(k) = max(I(0), terms(k) - floor);
  total += sum_array(with_amplitudes(terms, waves, 1).data(), terms.size());
  return sup(exp(log(total) / (I(2) * s)));
}

/// Holds every value of ω on the cell, and 0.
template <IntervalScalar I>
I values_of(const RectangleCell<I>& cell) {
  I values;
  for (const Series<I>& corner : cell.omega) values = hull(values, range(corner));
  return values;
}

/// Lemma 6: g(t) = pC² ((N + Ct)^(p−1) − N^(p−1)), where N is the greatest ‖ω‖_{p+1} of a corner.
template <IntervalScalar I>
LipschitzBound<I> lipschitz(int p, const RectangleCell<I>& cell, const I& values) {
  const I C = embedding<I>(p, cell.box);
  I N;
  for (const Series<I>& corner : cell.omega)
    N = max(N, sup(lq_norm(Rectangle<I>(), corner, p + 1, depth_of(values))));
  LipschitzBound<I> g;
  I factor = I(p) * sqr(C);
  for (int k = 1; k < p; ++k) {
    factor *= C * I(p - k) / I(k);
    g.coefficients.push_back(factor * pow(N, p - 1 - k));
  }
  return g;
}

/// The test of Lemma 7 at one corner, with W = pω^(p−1) and w ≥ sup|W|. All corners must have one z, which
/// has a coefficient for each orthonormal wave of the cut.
template <IntervalScalar I>
SchurForm<I> corner_form(const Operator<I>& A, const Samples<I>& W, const I& w, const Field<double>& z) {
  const Matrix<I> m = A.on(z.axes());
  return {W,
          w,
          Cut::whole(z.axes()),
          {m.data(), m.data() + m.size()},
          A.beyond(z.axes()),
          z.coefficients().reshaped()};
}

/// Any finite z will do. The best is a large multiple of the coefficients of Aω, which is about ω^p.
template <IntervalScalar I>
Field<double> functional_of(const Samples<I>& source, const Axes& cut) {
  Field<double> z = converted<double>(source.moments(cut));
  for (Index k = 0; k < z.size(); ++k)
    z[k] = std::abs(z[k]) < 1e300 ? 32 * std::sqrt(amplitude_square(z.mode(k))) * z[k] : 0;
  return z;
}

/// Lemma 7: θ with ν_2 ≤ θ for every member of the cell. It is the greatest t that a corner needs, plus
/// 2p ε^(p−1)/m_0 if p is even and ω ≥ −ε.
template <IntervalScalar I>
Result<I> second_eigenvalue(int p, const RectangleCell<I>& cell, const I& values) {
  const I w = I(p) * pow(sup(abs(values)), p - 1);
  const std::optional<Axes> cut = waves_below(cell.box, I(5) * w, 1500);
  if (!cut) return Failure{.inequality = "the second eigenvalue with at most 1500 waves"};
  const Axes shape = cell.omega[0].axes(), weight = power_of(shape, p - 1);
  Shapes integrands = projection_shapes({weight}, *cut);
  integrands.push_back(product_of(power_of(shape, p), *cut));
  const Grid grid = exact_grid(integrands);

  std::vector<Samples<I>> omega;
  Samples<I> source(grid);
  for (const Series<I>& corner : cell.omega) source.add(omega.emplace_back(grid, corner).power(p));
  const Field<double> z = functional_of(source, *cut);

  double t = 0.125;
  const std::vector<Operator<I>> corners = corner_operators<I>(cell.box);
  for (std::size_t c = 0; c < corners.size(); ++c) {
    Samples<I> W = omega[c].power(p - 1);
    W.scale(I(p));
    const SchurForm<I> form = corner_form(corners[c], W, w, z);
    while (!form.holds(t)) {
      t += (1 - t) / 20;
      if (t > 0.95) return Failure{.inequality = "that the second eigenvalue is below 1"};
    }
  }
  const I modulus = p % 2 == 0 ? I(2 * p) * pow(depth_of(values), p - 1) : I(0);
  return sup(I(t) + modulus / least_eigenvalue<I>(cell.box));
}

}  // namespace plumb::detail::rectangles

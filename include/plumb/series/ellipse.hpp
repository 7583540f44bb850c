// The values that a field takes near the box in the complex plane. Derivation: docs/series.md.
#pragma once

#include <cstddef>
#include <vector>

#include <plumb/series/range.hpp>

namespace plumb::detail {

/// A rectangle in the complex plane.
struct Complex {
  Interval re, im;
};

/// A few doubles wider than exp, and much quicker.
inline Interval quick_exp(Interval x) {
  exp_array(&x, &x, 1);
  return x;
}

/// The Bernstein ellipse e^τ of (0, 1) is made of the points (1 − cos(θ + it))/2 with |t| ≤ τ. This holds
/// those for which (1 − cos θ)/2 lies in `part`, a part of [0, 1].
inline Complex around_unit_interval(double tau, const Interval& part = Interval(0.0, 1.0)) {
  const Interval rho = quick_exp(Interval(tau)), offset = part - Interval(0.5);
  return {Interval(0.5) + offset * hull(Interval(1), (rho + 1 / rho) / 2),
          plus_minus(root(Interval(0.25) - sqr(offset)) * (rho - 1 / rho) / 2)};
}

/// What to add to the values of a field, at real points, to hold those where one coordinate lies in the
/// Bernstein ellipse e^τ. It takes the field's amplitudes on that axis. Where the angle of a wave, or the θ
/// of a polynomial, has the imaginary part t, its real part moves by at most cosh kt − 1, and its imaginary
/// part by sinh kt.
inline Complex off_real_line(const std::vector<Interval>& amplitudes, const Modes& modes, double tau) {
  require(!is_quarter(modes.wave), "plumb: a series of quarter waves has no bound on an ellipse");
  const Interval t =
      modes.wave == Wave::chebyshev ? Interval(tau) : Interval::pi() * sup(around_unit_interval(tau).im);
  const Interval step = quick_exp(t * (modes[1] - modes[0]));
  Interval growth = quick_exp(t * modes[0]), spread, height;
  for (const Interval& amplitude : amplitudes) {
    const Interval decay = 1 / growth;
    spread += amplitude * ((growth + decay) / 2 - 1);
    height += amplitude * (growth - decay) / 2;
    growth *= step;
  }
  return {plus_minus(spread), plus_minus(height)};
}

/// Holds the values of a field with this range at the real parts of that ellipse's angles. Beyond an end,
/// cosines repeat the range, and sines start from 0.
inline Interval range_past_ends(const Interval& range, const std::vector<Interval>& amplitudes,
                                const Modes& modes, double tau) {
  if (modes.wave != Wave::sine) return range;
  Interval slope;
  for (std::size_t k = 0; k < amplitudes.size(); ++k) slope += amplitudes[k] * modes[static_cast<Index>(k)];
  const Interval beyond = plus_minus(slope * Interval::pi() * (sup(around_unit_interval(tau).re) - 1));
  return hull(range, intersect(beyond, plus_minus(abs(range))));
}

}  // namespace plumb::detail

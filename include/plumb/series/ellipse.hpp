// The values that a field takes near the box in the complex plane. Derivation: docs/general-method.md.
#pragma once

#include <cstddef>
#include <vector>

#include <plumb/series/range.hpp>

namespace plumb::detail {

/// A rectangle in the complex plane.
struct Complex {
  Interval re, im;
};

/// Holds the Bernstein ellipse e^τ of (0, 1).
inline Complex around_unit_interval(double tau) {
  const Interval rho = exp(Interval(tau));
  return {Interval(0.5) + plus_minus((rho + 1 / rho) / 4), plus_minus((rho - 1 / rho) / 4)};
}

/// Holds the values of a field where one coordinate lies in `place` and the others in the box, from the range
/// and the amplitudes on that axis. With ξ = s + it, a wave's real part is within cosh kπt − 1 of its value
/// at s, and its imaginary part at most sinh kπt. Beyond an end, cosines repeat the range, and sines start
/// from 0.
inline Complex continued(const Interval& range, const std::vector<Interval>& amplitudes, const Modes& modes,
                         const Complex& place) {
  const Interval angle = Interval::pi() * sup(place.im), step = exp(angle * (modes[1] - modes[0]));
  Interval growth = exp(angle * modes[0]), spread, height, slope;
  for (std::size_t k = 0; k < amplitudes.size(); ++k, growth *= step) {
    const Interval decay = 1 / growth;
    spread += amplitudes[k] * ((growth + decay) / 2 - 1);
    height += amplitudes[k] * (growth - decay) / 2;
    slope += amplitudes[k] * modes[static_cast<Index>(k)];
  }
  const Interval beyond = plus_minus(slope * Interval::pi() * (sup(place.re) - 1));
  const Interval real =
      modes.wave == Wave::sine ? hull(range, intersect(beyond, plus_minus(abs(range)))) : range;
  return {real + plus_minus(spread), plus_minus(height)};
}

}  // namespace plumb::detail

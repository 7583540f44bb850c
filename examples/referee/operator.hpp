// The operator A on the left of an equation, and the embeddings of the space that it norms.
#pragma once

#include "grid.hpp"

namespace referee {

// A multiplies the wave with the modes (i, j) by m = x i² + y j² + c, with x, y > 0. The norm is ‖v‖² = Σ m
// v_ij².
struct Operator {
  Ball x, y, c;

  Ball operator()(int i, int j) const { return x * (i * i) + y * (j * j) + c; }
};

// The unit square, or each of the rectangles (0, l) × (0, 1) with l ≥ 1, with the unit square at its centre.
enum class Domain { square, longer };

// At least the sum of (a n² + c)^(-s) over the odd n from `first` on, for s > 1/2.
inline Ball odd_sum(const Ball& a, const Ball& c, const Ball& s, int first) {
  constexpr int last = 41;
  require(a * (first * first) + c > 0, "the linear part is not positive");
  Ball sum;
  for (int n = first; n <= last; n += 2) sum += pow(a * (n * n) + c, -s);
  // From `last` on, a t² + c ≥ slope·t², and each later term is at most half the integral over the step
  // before it.
  const Ball slope = a + min(c, 0) / (last * last);
  return sum + pow(slope, -s) * pow(last, 1 - 2 * s) / (2 * (2 * s - 1));
}

// At least the sum of m^(-s) over all odd i and j, for s > 1; on a longer domain, of that sum over l.
inline Ball mode_sum(Operator a, const Ball& s, Domain domain) {
  if (domain == Domain::square && a.y < a.x) std::swap(a.x, a.y);
  // For k > 0, the sum of (x i² + k)^(-s) over odd i is at most half the integral over i > 0: row·k^(1/2 -
  // s).
  const Ball half = Ball(1) / 2;
  const Ball row = sqrt(pi() / a.x) * gamma(s - half) / (4 * gamma(s));
  if (domain == Domain::longer) return row * odd_sum(a.y, a.c, s - half, 1);
  return odd_sum(a.x, a.y + a.c, s, 1) + row * odd_sum(a.y, a.c, s - half, 3);
}

// C with ‖v‖_q ≤ C‖v‖ for q > 2, by the inequalities of Hausdorff-Young and Hölder.
inline Ball embedding(const Operator& a, const Ball& q, Domain domain) {
  const Ball s = q / (q - 2);
  return upper(pow(4 * mode_sum(a, s, domain), 1 / (2 * s)));
}

}  // namespace referee

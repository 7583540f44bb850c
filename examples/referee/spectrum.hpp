// The second eigenvalue ν_2 of ∫ W v² against ‖v‖², with W = σ + p max(ω, 0)^(p-1), on a whole cell.
#pragma once

#include <cstdlib>

#include "power.hpp"

namespace referee {

// Waves of the unit square, by their indices. A longer domain leaves the ends in x free, so it has cosines
// there.
struct Cut {
  Wave along_x;
  std::vector<std::array<int, 2>> indices;
  int rows = 0, columns = 0;

  int size() const { return static_cast<int>(indices.size()); }
  int i(int n) const { return indices[static_cast<std::size_t>(n)][0]; }
  int j(int n) const { return indices[static_cast<std::size_t>(n)][1]; }
  Ball m(const Operator& a, int n) const { return a(mode(along_x, i(n)), mode(sine, j(n))); }
};

// Every wave that is left out has m > level at every corner.
inline Cut cut_at(const Cell& cell, const Ball& level) {
  Cut cut{cell.domain == Domain::square ? sine : cosine, {}};
  const auto is_kept = [&](int i, int j) {
    return !(cell.least([&](const Member& u) { return u.a(mode(cut.along_x, i), mode(sine, j)); }) > level);
  };
  for (int i = 0; is_kept(i, 0); ++i)
    for (int j = 0; is_kept(i, j); ++j) {
      require(cut.size() < 1500, "the second eigenvalue would need more than 1500 modes");
      cut.indices.push_back({i, j});
      cut.rows = i + 1;
      cut.columns = std::max(cut.columns, j + 1);
    }
  return cut;
}

// The integrals of V times two waves of the cut.
inline Matrix gram(const Cut& cut, const Grid& grid, const Values& V) {
  const Matrix c = coefficients(grid, V, cosine, 2 * cut.rows, cosine, 2 * cut.columns);
  const Matrix moments(c.rows(), c.columns(),
                       [&](int i, int j) { return c(i, j) / amplitude(i) / amplitude(j); });
  const Matrix scale(cut.size(), 1,
                     [&](int n, int) { return amplitude(mode(cut.along_x, cut.i(n))) / sqrt(2); });
  // 2 sin a sin b = cos(a - b) - cos(a + b), and 2 cos a cos b = cos(a - b) + cos(a + b).
  return {cut.size(), cut.size(), [&](int a, int b) {
            const auto along_y = [&](int i) {
              return moments(i, std::abs(cut.j(a) - cut.j(b))) - moments(i, cut.j(a) + cut.j(b) + 1);
            };
            const Ball difference = along_y(std::abs(cut.i(a) - cut.i(b)));
            const Ball sum = along_y(cut.i(a) + cut.i(b) + cut.along_x);
            return scale(a, 0) * scale(b, 0) * (cut.along_x == sine ? difference - sum : difference + sum);
          }};
}

// The weights W of a cell, as polynomials in ω.
struct Weights {
  std::array<Fit, 2> slopes;  // G(t, p) = p·max(t, 0)^(p-1) ≤ q(t) + error, at the least p and the greatest.
  Ball excess;  // How far G(ω, p) may lie above the mean of G over the corners' ω and the two p.
};

// G is convex in t for p ≥ 2. Below 2, with s = p - 1 ≥ 1/2, t^s is at most h^s (1 - s)/2 above a chord of
// length h. The second derivative of G in p is at least -1/p.
inline Weights weights_of(const Cell& cell, const Ball& dip, int effort) {
  const Exponents& p = cell.p;
  if (p.is_integer()) {
    const Fit slope{Polynomial::monomial(p.whole(), p.whole() - 1), p.whole() * pow(dip, p.whole() - 1)};
    return {{slope, slope}, 0};
  }
  Ball excess = square(Ball(Rational(p.high - p.low))) / (8 * Ball(p.low));
  if (p.low < 2) {
    const Ball h = cell.greatest([&](const Member& u) {
      return cell.greatest([&](const Member& v) { return sup_bound(u.omega - v.omega); });
    });
    excess +=
        Ball(p.high) * (2 - Ball(p.low)) / 2 * p.greatest([&](const Ball& at) { return pow(h, at - 1); });
  }
  return {slopes_for(p, span_of(cell, dip), effort), excess};
}

// True only if ν_2 ≤ θ on the whole cell, where ω ≥ -dip. A greater effort takes more modes.
//
// It shows ∫ (V + shift) v² ≤ θ‖v‖² + τ l(v)², with one functional l, for some V at each corner. For one p, V
// is q(ω). For a range, let ω_0, ω_1, q_0 and q_1 belong to its ends: V is q_0(ω_0), (q_0(ω_1) + q_1(ω_0))/2
// and q_1(ω_1) in turn. Each member's W is below a mean of the V + shift, and its A is the same mean of the
// A.
//
// Split v into a on the cut and b beyond it, and let Q project on the waves beyond it. With γ = θ·level -
// sup(V + shift),
//   ∫ V (2ab + b²) + shift ∫b² ≤ ∫(Q V a)²/γ + θ‖b‖²,   and   ∫(Q V a)² = aᵀ(gram(V²) - gram(V)²) a.
inline bool second_eigenvalue_is_below(const Ball& theta, const Cell& cell, const Ball& dip, int effort) {
  const Weights weights = weights_of(cell, dip, effort);
  const std::array<Fit, 2>& slopes = weights.slopes;
  const Ball error = max(slopes[0].error, slopes[1].error);
  const auto shift = [&](const Member& u) { return u.sigma + error + weights.excess; };
  const Ball sup = cell.greatest([&](const Member& u) {
    const Ball top = sup_bound(u.omega);
    return cell.p.greatest([&](const Ball& p) { return p * pow(top, p - 1); }) + error + shift(u);
  });
  const Ball gamma = (1 + effort) * sup;
  const Cut cut = cut_at(cell, (gamma + sup) / theta);
  const int n = cut.size();
  if (n == 0) return true;
  // If q has both even and odd powers, V² has a part in sines.
  const int degree = std::max(slopes[0].q.degree(), slopes[1].q.degree());
  const Grid grid = cell.grid(cell.p.is_integer() ? degree : 2 * degree - 1,
                              4 * cut.rows + 2 * cell.size()[0], 4 * cut.columns + 2 * cell.size()[1]);

  // Any l and τ will do. Near a solution ω is the first eigenfunction, so l(v) = ∫ ω^p v is the best.
  const Rational half(1, 2);
  const Member centre = cell.at({half, half, half});
  const Values power = compose((slopes[0].q + slopes[1].q).times_t(), grid.values(centre.omega));
  const Matrix f = coefficients(grid, power, cut.along_x, cut.rows, sine, cut.columns);
  const Matrix l(n, 1, [&](int a, int) { return upper(f(cut.i(a), cut.j(a))); });
  const Ball tau =
      upper(100 * cell.p.whole() / l.sum([&](int a, int) { return square(l(a, 0)) / cut.m(centre.a, a); }));

  const auto holds = [&](const Member& corner, const Values& V) {
    const Matrix first = gram(cut, grid, V);
    const Matrix coupling = gram(cut, grid, square(V)) - first * first;
    return Matrix(n, n,
                  [&](int a, int b) {
                    return (a == b ? theta * cut.m(corner.a, a) - shift(corner) : 0) +
                           tau * l(a, 0) * l(b, 0) - first(a, b) - coupling(a, b) / gamma;
                  })
        .is_positive_definite();
  };
  const std::size_t face = cell.corners.size() / (cell.p.is_range() ? 2 : 1);
  for (std::size_t k = 0; k < face; ++k) {
    const Member& corner = cell.corners[k];
    const Matrix low = grid.values(corner.omega);
    if (!holds(corner, compose(slopes[0].q, low))) return false;
    if (!cell.p.is_range()) continue;
    const Matrix high = grid.values(cell.corners[face + k].omega);
    Values mixed = compose(Ball(half) * slopes[1].q, low);
    for (const auto& [wave, values] : compose(Ball(half) * slopes[0].q, high))
      mixed[wave].add_multiple(1, values);
    if (!holds(corner, mixed) || !holds(corner, compose(slopes[1].q, high))) return false;
  }
  return true;
}

}  // namespace referee

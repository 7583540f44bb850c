// The second eigenvalue ν_2 of ∫ W v² against ‖v‖², with W = σ + p max(ω, 0)^(p-1), on a whole cell.
#pragma once

#include <cstdlib>

#include "cell.hpp"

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

// The integrals of V times two waves of the cut, from the values of V, a polynomial in the wave `of`.
inline Matrix gram(const Cut& cut, const Grid& grid, const Matrix& values, Wave of) {
  const Matrix c = grid.coefficients(values, of, cosine, 2 * cut.rows, cosine, 2 * cut.columns);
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

// True only if ν_2 ≤ θ on the whole cell, where ω ≥ -dip. A greater effort takes more modes.
//
// It shows ∫ W v² ≤ θ‖v‖² + τ l(v)² at each corner, with one functional l. The left side is convex on the
// cell, and the right side is linear in each coordinate. At a corner, W ≤ V + shift with V = p ω^(p-1). Split
// v into a on the cut and b beyond it, and let Q project on the waves beyond it. With γ = θ·level - sup W,
//   ∫ V (2ab + b²) + shift ∫b² ≤ ∫(Q V a)²/γ + θ‖b‖²,   and   ∫(Q V a)² = aᵀ(gram(V²) - gram(V)²) a.
inline bool second_eigenvalue_is_below(const Ball& theta, const Cell& cell, const Ball& dip, int effort) {
  const int p = cell.p;
  const auto shift = [&](const Member& u) { return u.sigma + p * pow(dip, p - 1); };
  const Ball sup =
      cell.greatest([&](const Member& u) { return p * pow(sup_bound(u.omega), p - 1) + shift(u); });
  const Ball gamma = (1 + effort) * sup;
  const Cut cut = cut_at(cell, (gamma + sup) / theta);
  const int n = cut.size();
  if (n == 0) return true;
  const Grid grid = cell.grid(p - 1, 4 * cut.rows + 2 * cell.size()[0], 4 * cut.columns + 2 * cell.size()[1]);

  // Any l and τ will do. Near a solution ω is the first eigenfunction, so l(v) = ∫ ω^p v is the best.
  const Member centre = cell.at(Ball(1) / 2, Ball(1) / 2);
  const Matrix f = grid.coefficients(entrywise_power(grid.values(centre.omega), p), wave_of_power(p),
                                     cut.along_x, cut.rows, sine, cut.columns);
  const Matrix l(n, 1, [&](int a, int) { return upper(f(cut.i(a), cut.j(a))); });
  const Ball tau = upper(100 * p / l.sum([&](int a, int) { return square(l(a, 0)) / cut.m(centre.a, a); }));

  return std::all_of(cell.corners.begin(), cell.corners.end(), [&](const Member& corner) {
    const Matrix power = entrywise_power(grid.values(corner.omega), p - 1);
    const Matrix first = gram(cut, grid, power, wave_of_power(p - 1));
    const Matrix second = gram(cut, grid, entrywise(power, power), cosine);
    const Matrix first_squared = first * first;
    const Ball coupling = p * p / gamma;
    return Matrix(n, n,
                  [&](int a, int b) {
                    return (a == b ? theta * cut.m(corner.a, a) - shift(corner) : 0) +
                           tau * l(a, 0) * l(b, 0) - p * first(a, b) -
                           coupling * (second(a, b) - first_squared(a, b));
                  })
        .is_positive_definite();
  });
}

}  // namespace referee

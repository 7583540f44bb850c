// Values and exact integrals of trigonometric polynomials on the unit square that are symmetric about both
// axes.
#pragma once

#include <map>
#include <tuple>

#include "polynomial.hpp"

namespace referee {

// The symmetric waves of an axis, orthonormal on (0, 1): √2 sin(nπx) for odd n, or 1 and √2 cos(nπx) for even
// n.
enum Wave { cosine = 0, sine = 1 };

inline int mode(Wave wave, int index) { return 2 * index + wave; }
inline Ball amplitude(int mode) { return mode == 0 ? Ball(1) : sqrt(2); }

// The wave of a product of so many sine series.
inline Wave wave_of_power(int power) { return power % 2 == 1 ? sine : cosine; }

// The midpoints below 1/2 of an even number of equal cells of (0, 1).
class Axis {
 public:
  // Integrates sine polynomials up to this degree exactly, and cosine polynomials up to twice it.
  explicit Axis(int degree) : cells_(degree / 8 * 8 + 8) {
    require(cells_ <= 2048, "a grid would need more than 2048 cells on an axis");
  }

  int cells() const { return cells_; }

  // Row k holds the first `count` waves at the k-th point.
  const Matrix& waves(Wave wave, int count) const {
    static std::map<std::tuple<int, Wave, int>, Matrix> known;
    Matrix& result = known[{cells_, wave, count}];
    if (result.rows() == 0)
      result = Matrix(cells_ / 2, count,
                      [&](int k, int n) { return amplitude(mode(wave, n)) * at(wave, mode(wave, n), k); });
    return result;
  }

  // Takes the values of a polynomial in the wave `of` to its integrals against the first `count` waves.
  const Matrix& integrals(Wave of, Wave against, int count) const {
    static std::map<std::tuple<int, Wave, Wave, int>, Matrix> known;
    Matrix& result = known[{cells_, of, against, count}];
    if (result.rows() == 0) {
      const Matrix& values = waves(against, count);
      const Matrix weights(cells_ / 2, 1,
                           [&](int k, int) { return weight(of == against ? cosine : sine, k); });
      result = Matrix(count, cells_ / 2, [&](int n, int k) { return values(k, n) * weights(k, 0); });
    }
    return result;
  }

 private:
  // sin(nπx) or cos(nπx) at the k-th point.
  Ball at(Wave wave, int n, int k) const {
    static std::map<std::pair<int, int>, Ball> sines;
    const int angle = (n * (2 * k + 1) + (wave == cosine ? cells_ : 0)) % (4 * cells_);
    const auto [entry, is_new] = sines.try_emplace({cells_, angle});
    if (is_new) entry->second = call(arb_sin_pi, (Ball(angle) / (2 * cells_)).get());
    return entry->second;
  }

  // The mean over the midpoints integrates cosines. A sine polynomial has the coefficient 2·mean(f sin nπx),
  // and sin nπx has the integral 2/(nπ). Each point also stands for its mirror image.
  Ball weight(Wave integrand, int k) const {
    if (integrand == cosine) return Ball(2) / cells_;
    Ball sum;
    for (int n = 1; n < cells_; n += 2) sum += at(sine, n, k) / n;
    return 8 * sum / (pi() * cells_);
  }

  int cells_;
};

struct Grid {
  Axis x, y;

  // The values of the series with these coefficients of the orthonormal sines.
  Matrix values(const Matrix& series) const {
    return x.waves(sine, series.rows()) * series * y.waves(sine, series.columns()).transposed();
  }

  // The coefficients of a polynomial in the wave `of` on both axes, in the waves `along_x` and `along_y`.
  Matrix coefficients(const Matrix& values, Wave of, Wave along_x, int rows, Wave along_y,
                      int columns) const {
    const Matrix& left = x.integrals(of, along_x, rows);
    const Matrix right = y.integrals(of, along_y, columns).transposed();
    return rows < columns ? left * values * right : left * (values * right);
  }

  Ball integral(const Matrix& values, Wave of) const {
    return coefficients(values, of, cosine, 1, cosine, 1)(0, 0);
  }
};

inline Matrix entrywise_power(const Matrix& values, int power) {
  return power == 1 ? values : entrywise(values, entrywise_power(values, power - 1));
}

// The values of a sum of a cosine polynomial and a sine polynomial, by their waves. A part that is 0 is left
// out.
using Values = std::map<Wave, Matrix>;

// q(ω), from the values of a sine series ω.
inline Values compose(const Polynomial& q, const Matrix& omega) {
  const Matrix squares = entrywise(omega, omega);
  Values result;
  for (const Wave wave : {cosine, sine}) {
    const Polynomial part = q.part(wave);
    if (part.c.empty()) continue;
    result[wave] = Matrix(omega.rows(), omega.columns(), [&](int i, int j) {
      return wave == sine ? part(squares(i, j)) * omega(i, j) : part(squares(i, j));
    });
  }
  return result;
}

inline Values square(const Values& f) {
  Values result;
  for (const auto& [a, x] : f)
    for (const auto& [b, y] : f) result[wave_of_power(a + b)].add_entrywise(x, y);
  return result;
}

// The first coefficients of f, in the waves `along_x` and `along_y`.
inline Matrix coefficients(const Grid& grid, const Values& f, Wave along_x, int rows, Wave along_y,
                           int columns) {
  Matrix result(rows, columns);
  for (const auto& [of, values] : f)
    result.add_multiple(1, grid.coefficients(values, of, along_x, rows, along_y, columns));
  return result;
}

// At least |ω| everywhere.
inline Ball sup_bound(const Matrix& omega) {
  return upper(2 * omega.sum([&](int i, int j) { return abs(omega(i, j)); }));
}

// At least 0 and -ω everywhere. Bilinear interpolation between the points, and the zeros on the boundary,
// errs by at most (h² sup|ω_xx| + k² sup|ω_yy|)/8, where h and k are the steps.
inline Ball dip_bound(const Matrix& omega, const Grid& grid) {
  const Matrix values = grid.values(omega);
  Ball least;
  for (int i = 0; i < values.rows(); ++i)
    for (int j = 0; j < values.columns(); ++j) least = min(least, values(i, j));
  const Ball curvature = omega.sum([&](int i, int j) {
    return 2 * abs(omega(i, j)) *
           (square(pi() * mode(sine, i) / grid.x.cells()) + square(pi() * mode(sine, j) / grid.y.cells()));
  });
  return upper(curvature / 8 - least);
}

}  // namespace referee

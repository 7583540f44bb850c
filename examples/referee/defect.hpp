// The residual A ω - σω - ω^p on a cell with one integer p. It is a polynomial in the cell's coordinates, so
// it is a convex combination of its Bernstein coefficients.
#pragma once

#include "cell.hpp"

namespace referee {

// The sum of M_ab s^a (1 - s)^(n - a) t^b (1 - t)^(n - b), by (a, b). On a segment, t is left out.
using Bernstein = std::map<std::array<int, 2>, Matrix>;

inline Bernstein operator*(const Bernstein& f, const Bernstein& g) {
  Bernstein result;
  for (const auto& [a, x] : f)
    for (const auto& [b, y] : g) result[{a[0] + b[0], a[1] + b[1]}].add_entrywise(x, y);
  return result;
}

// The polynomial of degree 1 that is value(corner) at the corners.
template <class Value>
Bernstein interpolant(const Cell& cell, Value value) {
  Bernstein result;
  for (int n = 0; n < std::ssize(cell.corners); ++n)
    result[{n % 2, n / 2}] = value(cell.corners[static_cast<std::size_t>(n)]);
  return result;
}

// So many more modes than ω has are summed on each axis.
inline constexpr int further_modes = 6;

// A residual or one of its Bernstein coefficients, on the unit square.
struct Residual {
  Operator a;    // That of A.
  Matrix omega;  // That of ω.
  Matrix head;   // That of the residual: its first sine coefficients,
  Ball tail;     // and the sum of the squares of the others.
};

inline std::vector<Residual> residuals(const Cell& cell) {
  const int p = cell.p.whole();
  const int rows = cell.size()[0];
  const int columns = cell.size()[1];
  const int head_rows = rows + further_modes;
  const int head_columns = columns + further_modes;
  const Grid grid = cell.grid(p, mode(sine, head_rows - 1), mode(sine, head_columns - 1));

  const auto by_mode = [&](auto entry) {
    return interpolant(cell, [&](const Member& corner) {
      return Matrix(rows, columns, [&](int i, int j) { return entry(corner, i, j); });
    });
  };
  const Bernstein one = by_mode([](const Member&, int, int) { return 1; });
  const Bernstein m =
      by_mode([](const Member& u, int i, int j) { return u.a(mode(sine, i), mode(sine, j)) - u.sigma; });
  const Bernstein values = interpolant(cell, [&](const Member& u) { return grid.values(u.omega); });
  Bernstein omega = by_mode([](const Member& u, int i, int j) { return u.omega(i, j); });
  Bernstein linear = m * omega;
  Bernstein power = values;
  for (int degree = 2; degree <= p; ++degree) {
    power = power * values;
    omega = omega * one;
    if (degree > 2) linear = linear * one;
  }

  std::vector<Residual> result;
  for (const auto& term : power) {
    const std::array<int, 2> index = term.first;
    const Ball scale = binomial(p, index[0]) * binomial(p, index[1]);
    const Matrix f = grid.coefficients(term.second, wave_of_power(p), sine, head_rows, sine, head_columns);
    const Ball tail = grid.integral(entrywise(term.second, term.second), cosine) - f.sum_of_squares();
    result.push_back({cell.at({Rational(index[0]) / p, Rational(index[1]) / p}).a,
                      Matrix(rows, columns, [&](int i, int j) { return omega.at(index)(i, j) / scale; }),
                      Matrix(head_rows, head_columns,
                             [&](int i, int j) { return (linear.at(index)(i, j) - f(i, j)) / scale; }),
                      tail / square(scale)});
  }
  return result;
}

// At least the dual norm. On a longer domain, ω has kinks at the ends of the square, which belong to the
// residual.
inline Ball dual_norm(const Residual& r, Domain domain) {
  const auto m = [&](int i, int j) { return r.a(mode(sine, i), mode(sine, j)); };
  Ball sum = r.head.sum([&](int i, int j) { return square(r.head(i, j)) / m(i, j); });
  if (domain == Domain::square) return sqrt(sum + r.tail / min(m(r.head.rows(), 0), m(0, r.head.columns())));

  // On the strip, the functions that vanish outside the square are orthogonal to one more for each j:
  // cosh κ(x - 1/2) inside, continued by exponentials, times sin jπy. Add the square of the residual on each.
  const auto kappa = [&](int j) { return pi() * sqrt(r.a(0, mode(sine, j)) / r.a.x); };
  for (int j = 0; j < r.head.columns(); ++j) {
    Ball slope;
    for (int i = 0; i < r.head.rows(); ++i) slope += mode(sine, i) * (r.head(i, j) / m(i, j) - r.omega(i, j));
    sum += 2 * r.a.x * square(slope) * (1 + exp(-kappa(j))) / kappa(j);
  }
  // The tail has later i, for which the same formula and Cauchy-Schwarz give a bound, or later j.
  const Ball later_i = 1 / m(r.head.rows(), 0) + 2 / (kappa(0) * r.a.x * mode(sine, r.head.rows() - 1));
  const Ball later_j = 1 / r.a(0, mode(sine, r.head.columns()));
  return sqrt(sum) + sqrt(r.tail * max(later_i, later_j));
}

// δ ≥ the dual norm of A ω - σω - max(ω, 0)^p on the whole cell, where ω ≥ -dip.
// The squared dual norm is convex in the pair of the functional and A.
inline Ball defect(const Cell& cell, const Ball& dip) {
  Ball most;
  for (const Residual& r : residuals(cell)) most = max(most, upper(dual_norm(r, cell.domain)));
  return upper(most + pow(dip, cell.p.whole()) / sqrt(cell.lowest()));
}

}  // namespace referee

// The residual A ω - σω - max(ω, 0)^p on a cell whose exponents are real. With Φ for the power, it is
// interpolated between a few members, and the interpolant is a convex combination of its control points.
#pragma once

#include "defect.hpp"
#include "power.hpp"

namespace referee {

// At least the norm in L² of the derivative of Φ(ω, z) of this order along the k-th coordinate. There ω
// changes at the rate h, a convex combination of its steps along the edges, and ‖h^j‖_2 ≤ sup|h|^(j-1) ‖h‖_2.
inline Ball derivative_along(const Cell& cell, const Power& power, std::size_t k, int order) {
  Ball sup;
  Ball norm;
  for (std::size_t n = 0; n < cell.corners.size(); ++n) {
    if ((n >> k) % 2 == 1) continue;
    const Matrix step = cell.corners[n + (std::size_t{1} << k)].omega - cell.corners[n].omega;
    sup = max(sup, sup_bound(step));
    norm = max(norm, sqrt(step.sum_of_squares()));
  }
  // Φ is at most quadratic in z, so the term without h is 0.
  const bool changes_p = cell.p.is_range() && k + 1 == cell.dimension();
  Ball sum;
  for (int j = changes_p ? 1 : order; j <= order; ++j)
    sum += binomial(order, j) * power.derivative(j, order - j) * pow(upper(sup), j - 1) * norm;
  return sum;
}

// Interpolation along all coordinates of a cell.
struct Interpolation {
  std::vector<Point> points{{}};
  Matrix control{1, 1, [](int, int) { return 1; }};  // Takes the values at the points to the control points.
  std::vector<Point> places{{}};                     // Where A and ω equal their own control points.
  Ball lebesgue = 1;
  Ball error;  // For Φ(ω, z), in L². A ω is at most quadratic in each coordinate, so it has none.

  // Adds the k-th coordinate. With Π for it and Π′ for the earlier ones, 1 - ΠΠ′ = (1 - Π) + Π(1 - Π′).
  void extend(std::size_t k, const Rule& by, const Ball& derivative) {
    const auto spread = [k](const std::vector<Point>& earlier, int steps) {
      std::vector<Point> result;
      for (int n = 0; n <= steps; ++n)
        for (const Point& x : earlier) result.emplace_back(x)[k] = Rational(n) / steps;
      return result;
    };
    points = spread(points, by.degree);
    places = spread(places, 2 * by.degree);
    control = kronecker(by.control, control);
    lebesgue *= by.lebesgue;
    error = by.remainder * derivative + by.lebesgue * error;
  }
};

// Quadratics where they are good enough, and cubics elsewhere.
inline Interpolation interpolation_for(const Cell& cell, const Power& power, int effort) {
  Interpolation result;
  for (std::size_t k = 0; k < cell.dimension(); ++k) {
    const double error = estimate(rule(2).remainder * derivative_along(cell, power, k, 3));
    const int degree = error < allowance(cell.p, effort) ? 2 : 3;
    result.extend(k, rule(degree), derivative_along(cell, power, k, degree + 1));
  }
  return result;
}

// The residual A ω - σω - q(ω) of one member. The even and the odd part of q have their tails bounded apart,
// or `together`, which is sharper and needs a grid that is twice as fine.
inline Residual residual_of(const Member& u, const Polynomial& q, const Grid& grid, int rows, int columns,
                            bool together) {
  Matrix head(rows, columns);
  head.add_multiple(1, {u.omega.rows(), u.omega.columns(), [&](int i, int j) {
                          return (u.a(mode(sine, i), mode(sine, j)) - u.sigma) * u.omega(i, j);
                        }});
  Ball tail;
  const auto subtract = [&](const Values& f) {
    const Matrix c = coefficients(grid, f, sine, rows, sine, columns);
    head.add_multiple(-1, c);
    tail += sqrt(coefficients(grid, square(f), cosine, 1, cosine, 1)(0, 0) - c.sum_of_squares());
  };
  Values f = compose(q, grid.values(u.omega));
  if (!together && f.size() == 2) {
    Values odd;
    odd.insert(f.extract(sine));
    subtract(odd);
  }
  subtract(f);
  return {u.a, u.omega, head, square(tail)};
}

// δ ≥ the dual norm of the residual on the whole cell, whose ω has its values in the span.
inline Ball interpolated_defect(const Cell& cell, const Span& span, int effort) {
  const Power& power = power_for(cell.p, span, effort);
  const Interpolation by = interpolation_for(cell, power, effort);
  const int rows = cell.size()[0] + further_modes * (1 + effort);
  const int columns = cell.size()[1] + further_modes * (1 + effort);
  const bool together = effort > 0;
  const Grid grid =
      cell.grid(power.degree() * (together ? 2 : 1), mode(sine, rows - 1), mode(sine, columns - 1));

  std::vector<Matrix> heads;
  Ball tail;
  for (const Point& x : by.points) {
    Residual r = residual_of(cell.at(x), power.at(Ball(cell.along_p(x))), grid, rows, columns, together);
    heads.push_back(std::move(r.head));
    tail = max(tail, upper(square(by.lebesgue) * r.tail));
  }
  const Matrix controls = by.control * Matrix(by.control.columns(), rows * columns, [&](int n, int entry) {
                            return heads[std::size_t(n)](entry / columns, entry % columns);
                          });
  // Each control point is given the member's own tail, so the member is still their convex combination.
  Ball most;
  for (int n = 0; n < controls.rows(); ++n) {
    const Member u = cell.at(by.places[std::size_t(n)]);
    const Matrix head(rows, columns, [&](int i, int j) { return controls(n, i * columns + j); });
    most = max(most, upper(dual_norm({u.a, u.omega, head, tail}, cell.domain)));
  }
  return upper(most + (power.error() + by.error) / sqrt(cell.lowest()));
}

}  // namespace referee

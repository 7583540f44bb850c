// The defect on the unit square for real exponents: Lemmas 13 and 14 of docs/rectangles.md.
#pragma once

#include <plumb/check/rectangles/cell.hpp>
#include <plumb/check/rectangles/real_power.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace plumb::detail::rectangles {

/// Lemma 13: a cubic through the points 0, ⅓, ⅔ and 1 is at most Λ times its greatest value there, and it is
/// within sup|y⁗|/1944 of the function y that it interpolates.
inline constexpr int cubic_points = 4, cubic_controls = 7, cubic_error_divisor = 1944;
inline Interval lebesgue_constant() { return Interval(164) / Interval(100); }

/// Lemma 13.3 in each of `directions`. `values` has a column for each point, in the order of their digits to
/// the base 4. The result has a row for each control point.
template <IntervalScalar I>
Matrix<I> control_points(Matrix<I> values, int directions) {
  constexpr std::array<std::array<int, cubic_points>, 4> first_half{
      {{48, 0, 0, 0}, {4, 72, -36, 8}, {-4, 54, 0, -2}, {-3, 27, 27, -3}}};
  Matrix<I> weights(cubic_points, cubic_controls);
  for (int c = 0; c < 4; ++c) {
    for (int i = 0; i < cubic_points; ++i) {
      weights(i, c) = I(first_half[std::size_t(c)][std::size_t(i)]) / I(48);
      weights(cubic_points - 1 - i, cubic_controls - 1 - c) = weights(i, c);
    }
  }
  const Index entries = values.rows();
  for (int d = 0; d < directions; ++d) {  // The slowest index is transformed, and becomes the fastest.
    values.resize(values.size() / cubic_points, cubic_points);
    values = Matrix<I>(multiply(values, weights).transpose());
  }
  values.resize(values.size() / entries, entries);
  return values;
}

/// The polynomials q_i of Lemma 14, at the one or four points of the slab. Their errors aim at a small part
/// of the defect that (3.4) usually allows.
inline std::vector<PowerPolynomial> powers_of(const Exponents& p, const Interval& range) {
  const double least = p.least().lower();
  const double aim = 0.0016 * std::pow(std::min(least - 1, 1.0), 6) / (least * least);
  std::vector<PowerPolynomial> powers;
  powers.reserve(cubic_points);
  for (int i = 0; i < (p.faces() == 1 ? 1 : cubic_points); ++i)
    powers.push_back(power_polynomial(p.at(Interval(i) / Interval(3)), range, aim));
  return powers;
}

/// E_0 ≥ |Φ(t, ϑ) − t^p| on `range`: Λe + Δ⁴ max(μ^p_2 log⁴μ, (4/(p_1 exp 1))⁴)/1944, or e for one exponent.
inline Interval power_error(const Exponents& p, const std::vector<PowerPolynomial>& powers,
                            const Interval& range) {
  Interval e;
  for (const PowerPolynomial& power : powers) e = max(e, power.error);
  if (p.faces() == 1) return sup(e);
  const Interval above_1 = pow(sup(range), p.greatest()) * pow(log(sup(range)), 4);
  const Interval below_1 = pow(Interval(4) / (p.least() * exp(Interval(1))), 4);
  return sup(lebesgue_constant() * e + pow(p.width(), 4) * max(above_1, below_1) / cubic_error_divisor);
}

/// Φ_j ≥ |∂_t^j ∂_ϑ^(4−j) Φ|, for j from 1 to 4. A derivative in ϑ of a polynomial of degree n has n times
/// the differences of its Bernstein coefficients.
inline Interval mixed_derivative_bound(const std::vector<PowerPolynomial>& powers, int j,
                                       const Interval& range) {
  if (powers.size() == 1) return j == 4 ? derivative_bound(powers[0].q, j, range) : Interval(0);
  std::size_t size = 0;
  for (const PowerPolynomial& power : powers) size = std::max(size, power.q.size());
  std::vector<Monomials> b(std::size_t(j), Monomials(size, Interval(0)));
  for (std::size_t k = 0; k < size; ++k) {
    const auto y = [&](std::size_t i) { return k < powers[i].q.size() ? powers[i].q[k] : Interval(0); };
    std::array<Interval, cubic_points> c{y(0), (-5 * y(0) + 18 * y(1) - 9 * y(2) + 2 * y(3)) / 6,
                                         (2 * y(0) - 9 * y(1) + 18 * y(2) - 5 * y(3)) / 6, y(3)};
    for (std::size_t degree = 3; degree >= b.size(); --degree) {
      for (std::size_t i = 0; i < degree; ++i) c[i] = Interval(degree) * (c[i + 1] - c[i]);
    }
    for (std::size_t i = 0; i < b.size(); ++i) b[i][k] = c[i];
  }
  Interval greatest;
  for (const Monomials& q : b) greatest = max(greatest, derivative_bound(q, j, range));
  return sup(greatest);
}

/// h_∞ and h_2 of a direction.
struct StepSize {
  Interval sup_norm, l2_norm;
};

/// For the direction in which two corners are `stride` apart in the list.
template <IntervalScalar I>
StepSize step_size(const RectangleCell<I>& cell, std::size_t stride) {
  StepSize size;
  for (std::size_t c = 0; c < cell.omega.size(); ++c) {
    if ((c & stride) != 0) continue;
    const Series<I> step = cell.omega[c + stride] - cell.omega[c];
    size.sup_norm = max(size.sup_norm, absolute_sum<I>(step));
    size.l2_norm = max(size.l2_norm, convert<Interval>(root(mean_product<I>(step, step))));
  }
  return size;
}

/// E_1 + ΛE_2 + Λ²E_3, which bounds in L² what the cubics miss of Φ(ω, ϑ).
template <IntervalScalar I>
Interval interpolation_error(const std::vector<PowerPolynomial>& powers, const RectangleCell<I>& cell,
                             const Interval& range) {
  constexpr std::array<int, 5> four_choose{1, 4, 6, 4, 1};
  Interval total, growth = 1;
  bool along_p = powers.size() > 1;
  for (std::size_t stride = cell.omega.size() / 2; stride > 0; stride /= 2, along_p = false) {
    const StepSize h = step_size(cell, stride);
    for (int j = along_p ? 1 : 4; j <= 4; ++j) {
      total += growth * four_choose[std::size_t(j)] * mixed_derivative_bound(powers, j, range) *
               pow(h.sup_norm, j - 1) * h.l2_norm;
    }
    growth *= lebesgue_constant();
  }
  return sup(total / cubic_error_divisor);
}

/// The one or four points of a range of P or Q.
template <IntervalScalar I>
std::vector<I> points_of(const ParameterRange& range) {
  const std::vector<double> ends = nodes(range);
  std::vector<I> points{I(ends[0])};
  for (int i = 1; i < cubic_points && ends.size() == 2; ++i)
    points.push_back(I(ends[0]) + I(i) * (I(ends[1]) - I(ends[0])) / I(3));
  return points;
}

/// The first term of Lemma 14, which bounds the cubics through the residuals Aω − Φ(ω, ϑ) at the points.
template <IntervalScalar I>
I cubic_defect(const std::vector<PowerPolynomial>& powers, const RectangleCell<I>& cell, const Axes& head) {
  const Axes shape = cell.omega[0].axes();
  const std::vector<I> Ps = points_of<I>(cell.box.x), Qs = points_of<I>(cell.box.y);
  const int directions = int(powers.size() > 1) + int(Ps.size() > 1) + int(Qs.size() > 1);
  check_size<I>(count_of(head), cubic_controls * cubic_controls * cubic_controls);
  Matrix<I> heads(count_of(head), Index(powers.size() * Ps.size() * Qs.size()));
  I* column = heads.data();
  I tail;
  for (std::size_t i = 0; i < powers.size(); ++i) {
    const Grid grid = residual_grid(polynomial_shapes(shape, powers[i].q.size()), shape, head);
    for (const I& P : Ps) {
      for (const I& Q : Qs) {
        const Operator<I> A{P, Q};
        const Series<I> omega = omega_at(cell, A, I(i) / I(3));
        const Expansion<I> parts =
            expand_sum(composed(powers[i].q, Samples<I>(grid, omega)), -applied(A, omega), head);
        column = std::copy_n(&parts.head[0], heads.rows(), column);
        tail = max(tail, parts.tail);
      }
    }
  }

  const Operator<I> least = corner_operators<I>(cell.box)[0];
  Matrix<I> squares = control_points(std::move(heads), directions),
            weights = dual_weights(head, least.on(head));
  power_array(squares.data(), squares.data(), 2, squares.size());
  weights.resize(weights.size(), 1);
  const Matrix<I> sums = multiply(squares, weights);
  I greatest;
  for (Index c = 0; c < sums.size(); ++c) greatest = max(greatest, sums(c));
  return sup(
      sqrt(greatest + sqr(convert<I>(pow(lebesgue_constant(), directions)) * tail) / least.beyond(head)));
}

/// The second term of Lemma 14: (E_0 + E_1 + ΛE_2 + Λ²E_3)/√m_0.
template <IntervalScalar I>
I remainder_defect(const Exponents& p, const std::vector<PowerPolynomial>& powers,
                   const RectangleCell<I>& cell, const Interval& range) {
  const Interval error = power_error(p, powers, range) + interpolation_error(powers, cell, range);
  return sup(convert<I>(error) / sqrt(least_eigenvalue<I>(cell.box)));
}

/// Any set of waves will do. Below 2 the coefficients of ω^p fall slowly, so m_out should be large.
template <IntervalScalar I>
Axes summed_waves(const Exponents& p, const RectangleCell<I>& cell) {
  constexpr int level = 2000, most_waves = 4000;
  const Axes head = summed_waves(cell);
  return p.from_2_on() ? head : sum_of(head, waves_below(cell.box, I(level), most_waves).value_or(head));
}

/// Lemma 14. `values` holds every value of ω.
template <IntervalScalar I>
I interpolated_defect(const Exponents& p, const RectangleCell<I>& cell, const I& values) {
  const Interval range = arguments_of(values);
  const std::vector<PowerPolynomial> powers = powers_of(p, range);
  return sup(cubic_defect(powers, cell, summed_waves(p, cell)) + remainder_defect(p, powers, cell, range));
}

}  // namespace plumb::detail::rectangles

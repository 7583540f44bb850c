// A real power max(t, 0)^s as a polynomial with a bound of its error: Lemma 12 of docs/rectangles.md.
#pragma once

#include <plumb/interval/arrays.hpp>
#include <plumb/series/samples.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace plumb::detail::rectangles {

/// The coefficients of 1, t, t², …
using Monomials = std::vector<Interval>;

inline constexpr int highest_degree = 12;

inline Interval value_of(const Monomials& q, const Interval& t) {
  Interval total;
  for (std::size_t k = q.size(); k-- > 0;) total = total * t + q[k];
  return total;
}

/// At least the size of the derivative of this order on `range`: its greatest Bernstein coefficient. These
/// come from Horner's rule, as t has the Bernstein coefficients inf(range) and sup(range).
inline Interval derivative_bound(const Monomials& q, int order, const Interval& range) {
  std::vector<Interval> b;
  for (int k = int(q.size()) - 1; k >= order; --k) {
    Interval c = q[std::size_t(k)];
    for (int j = 0; j < order; ++j) c *= Interval(k - j);
    std::vector<Interval> next(b.size() + 1, c);
    for (std::size_t i = 0; i < b.size(); ++i) {
      next[i] += b[i] * inf(range) * Interval(b.size() - i) / Interval(b.size());
      next[i + 1] += b[i] * sup(range) * Interval(i + 1) / Interval(b.size());
    }
    b = std::move(next);
  }
  Interval greatest;
  for (const Interval& coefficient : b) greatest = max(greatest, abs(coefficient));
  return sup(greatest);
}

/// [−ε, μ], which holds these values and has μ ≥ 1.
template <IntervalScalar I>
Interval arguments_of(const I& values) {
  return hull(convert<Interval>(values), Interval(0, 1));
}

/// Encloses the polynomial of this degree that equals t^s at the Chebyshev points of [0, μ].
inline Monomials interpolant(const Interval& s, const Interval& mu, int degree) {
  const auto count = std::size_t(degree) + 1;
  std::vector<Interval> t(count), differences(count);
  for (std::size_t i = 0; i < count; ++i) t[i] = Interval::pi() * Interval(2 * i + 1) / Interval(4 * count);
  sin_array(t.data(), t.data(), std::ssize(t));
  for (Interval& point : t) point = mu * sqr(point);
  real_power_array(differences.data(), t.data(), s, std::ssize(t));
  for (std::size_t k = 1; k < count; ++k) {
    for (std::size_t i = count - 1; i >= k; --i)
      differences[i] = (differences[i] - differences[i - 1]) / (t[i] - t[i - k]);
  }
  Monomials q;  // Newton's form, multiplied out from the inside.
  for (std::size_t k = count; k-- > 0;) {
    q.insert(q.begin(), differences[k]);
    for (std::size_t i = 0; i + 1 < q.size(); ++i) q[i] -= t[k] * q[i + 1];
  }
  return q;
}

/// |max(t, 0)^s − q(t)| ≤ error on a range [−ε, μ]. The coefficients are points.
struct PowerPolynomial {
  Monomials q;
  Interval error;
};

/// Lemma 12: the error of the interpolant is at most its size on [−ε, 0], if its degree is at least s − 1.
/// The degree is the least that makes |q(0)| less than `aim`; any aim gives a true bound.
inline PowerPolynomial power_polynomial(const Interval& s, const Interval& range, double aim) {
  int degree = std::max(int(std::ceil(s.upper())) - 1, 1);
  Monomials q = interpolant(s, sup(range), degree);
  while (degree < highest_degree && abs(q[0]).upper() > aim) q = interpolant(s, sup(range), ++degree);
  const Interval error = abs(value_of(q, hull(inf(range), Interval(0))));
  Monomials rounding;
  for (Interval& c : q) {
    rounding.push_back(c - mid(c));
    c = mid(c);
  }
  return {q, sup(error + abs(value_of(rounding, range)))};
}

/// The modes that a polynomial with so many coefficients has, of a series of this shape.
inline Shapes polynomial_shapes(const Axes& shape, std::size_t coefficients) {
  return {power_of(shape, int(coefficients) - 1), power_of(shape, int(coefficients) - 2)};
}

/// q(ω).
template <IntervalScalar I>
Samples<I> composed(const Monomials& q, const Samples<I>& omega) {
  std::vector<I> coefficients;
  coefficients.reserve(q.size());
  for (const Interval& c : q) coefficients.push_back(convert<I>(c));
  return omega.polynomial(coefficients);
}

}  // namespace plumb::detail::rectangles

// Polynomials in one variable, and those that stand in for a real power.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "ball.hpp"

namespace referee {

struct Polynomial {
  std::vector<Ball> c;  // From the constant term up.

  static Polynomial monomial(const Ball& factor, int power) {
    Polynomial result{std::vector<Ball>(static_cast<std::size_t>(power))};
    result.c.push_back(factor);
    return result;
  }

  int degree() const { return static_cast<int>(c.size()) - 1; }

  Ball operator()(const Ball& t) const {
    Ball sum = c.empty() ? Ball() : c.back();
    for (int k = degree() - 1; k >= 0; --k) (sum *= t) += c[static_cast<std::size_t>(k)];
    return sum;
  }

  // The values on a wide ball. Taylor's expansion about a point of it keeps large terms from adding up.
  Ball range(const Ball& t) const {
    const Ball point = upper(t);
    Polynomial shifted = *this;
    for (std::size_t n = 1; n < c.size(); ++n)
      for (std::size_t k = c.size() - 1; k >= n; --k) shifted.c[k - 1] += point * shifted.c[k];
    return shifted(t - point);
  }

  Polynomial derivative() const {
    Polynomial result;
    for (int k = 1; k <= degree(); ++k) result.c.push_back(k * c[static_cast<std::size_t>(k)]);
    return result;
  }

  Polynomial times_t() const {
    Polynomial result = *this;
    result.c.insert(result.c.begin(), Ball());
    return result;
  }

  // This is part(0)(t²) + t·part(1)(t²). A part that is 0 has no coefficients.
  Polynomial part(int parity) const {
    Polynomial result;
    for (int k = parity; k <= degree(); k += 2) result.c.push_back(c[static_cast<std::size_t>(k)]);
    while (!result.c.empty() && result.c.back().is_zero()) result.c.pop_back();
    return result;
  }
};

inline Polynomial operator*(const Ball& factor, Polynomial f) {
  for (Ball& c : f.c) c *= factor;
  return f;
}

inline Polynomial operator+(Polynomial f, const Polynomial& g) {
  f.c.resize(std::max(f.c.size(), g.c.size()));
  for (std::size_t k = 0; k < g.c.size(); ++k) f.c[k] += g.c[k];
  return f;
}

inline Polynomial operator-(const Polynomial& f, const Polynomial& g) { return f + -1 * g; }

// At least |f| between two numbers, where f″ lies in `second`. A chord errs by at most step²·sup|f″|/8.
template <class Function>
Ball sup_between(const Ball& from, const Ball& to, const Function& f, const Ball& second) {
  return upper(max(abs(f(from)), abs(f(to))) + square(to - from) / 8 * abs(second));
}

// The values [-dip, top] of an approximate solution.
struct Span {
  Ball dip, top;
};

// At least |q| on the span.
inline Ball sup_on(const Span& span, const Polynomial& q) {
  constexpr int steps = 32;
  const Polynomial second = q.derivative().derivative();
  const auto point = [&](int k) { return (span.top + span.dip) * k / steps - span.dip; };
  Ball most;
  for (int k = 0; k < steps; ++k)
    most = max(most, sup_between(point(k), point(k + 1), q, second.range(hull(point(k), point(k + 1)))));
  return upper(most);
}

// At least |q(t) - max(t, 0)^s| on the span, for s > 0. The steps are shortest near 0, where the power bends
// most. On the first, the power is only known to rise.
inline Ball distance_from_power(const Span& span, const Polynomial& q, const Ball& s) {
  constexpr int steps = 256;
  const Polynomial second = q.derivative().derivative();
  const auto point = [&](int k) { return span.top * k * k / (steps * steps); };
  const auto error = [&](const Ball& t) { return q(t) - pow(t, s); };
  Ball most = max(sup_on({span.dip, 0}, q), abs(q(hull(0, point(1))) - hull(0, pow(point(1), s))));
  for (int k = 1; k < steps; ++k) {
    const Ball from = point(k);
    const Ball to = point(k + 1);
    const Ball bend = second.range(hull(from, to)) - s * (s - 1) * hull(pow(from, s - 2), pow(to, s - 2));
    most = max(most, sup_between(from, to, error, bend));
  }
  return upper(most);
}

// A polynomial, and at least its distance from max(t, 0)^s on a span.
struct Fit {
  Polynomial q;
  Ball error;
};

// The Chebyshev series of the power, cut where it seems to be within the tolerance. Floating point only
// proposes it.
inline Fit fit_power(const Span& span, const Rational& s, double tolerance) {
  constexpr int most_degree = 16;
  constexpr std::size_t points = 200;
  const double dip = estimate(span.dip);
  const double half = (estimate(span.top) + dip) / 2;
  const auto angle = [](std::size_t k) { return std::numbers::pi * (static_cast<double>(k) + 0.5) / points; };
  std::vector<double> rest(points);
  for (std::size_t k = 0; k < points; ++k)
    rest[k] = std::pow(std::max(half * (1 + std::cos(angle(k))) - dip, 0.), s.get_d());

  const auto times_x = [&](const Polynomial& f) {
    return Ball(Rational(1 / half)) * f.times_t() + Ball(Rational(dip / half - 1)) * f;
  };
  Polynomial q;
  Polynomial chebyshev{{1}};
  Polynomial before;
  for (int n = 0; n <= most_degree; ++n) {
    double c = 0;
    for (std::size_t k = 0; k < points; ++k)
      c += rest[k] * std::cos(n * angle(k)) * (n == 0 ? 1 : 2) / points;
    q = q + Ball(Rational(c)) * chebyshev;
    double most = 0;
    for (std::size_t k = 0; k < points; ++k)
      most = std::max(most, std::abs(rest[k] -= c * std::cos(n * angle(k))));
    if (n > 0 && most < tolerance) break;
    before = std::exchange(chebyshev, (n == 0 ? 1 : 2) * times_x(chebyshev) - before);
  }
  for (Ball& c : q.c) c = upper(c);
  return {q, distance_from_power(span, q, Ball(s))};
}

}  // namespace referee

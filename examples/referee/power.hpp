// Polynomials in t that stand in for max(t, 0)^p and its derivative, for all the exponents of a cell.
#pragma once

#include <map>

#include "cell.hpp"

namespace referee {

// A span with coarse ends that holds the values of every ω of a cell, so that many cells share their
// polynomials.
inline Span span_of(const Cell& cell, const Ball& dip) {
  const Ball sup = cell.greatest([](const Member& u) { return sup_bound(u.omega); });
  require(sup < 8 && dip < 1, "the approximate solution is not shown to lie between -1 and 8");
  Span span{Ball(1) / 1024, 1};
  while (!(span.dip > dip)) span.dip *= 2;
  while (!(span.top > sup)) span.top += Ball(1) / 16;
  return span;
}

// make(), made once for these exponents, this span and this effort.
template <class Make>
const auto& remembered(const Exponents& p, const Span& span, int effort, Make make) {
  static std::map<std::tuple<Rational, Rational, double, double, int>, decltype(make())> known;
  const std::tuple key{p.low, p.high, estimate(span.dip), estimate(span.top), effort};
  if (!known.contains(key)) known.emplace(key, make());
  return known.at(key);
}

// Interpolation at the points 0, 1/degree, ..., 1, of a function y with values in any normed space.
struct Rule {
  int degree;
  Ball lebesgue;   // The interpolant is at most this times the greatest of the values.
  Ball remainder;  // It errs by at most this times the greatest derivative of y of order degree + 1.
  // Takes the values to the Bernstein coefficients on [0, 1/2] and [1/2, 1]. If y is linear, the k-th is
  // y(k/(2·degree)).
  Matrix control;
};

inline Rule rule(int degree) {
  using Table = std::vector<std::vector<int>>;
  const auto control = [&](const Table& first_half, int denominator) {
    return Matrix(2 * degree + 1, degree + 1, [&](int k, int n) {
      const bool is_first = k <= degree;
      return Ball(first_half[std::size_t(is_first ? k : 2 * degree - k)]
                            [std::size_t(is_first ? n : degree - n)]) /
             denominator;
    });
  };
  if (degree == 2) return {2, Ball(5) / 4, Ball(1) / 124, control({{4, 0, 0}, {1, 4, -1}, {0, 4, 0}}, 4)};
  return {3, Ball(164) / 100, Ball(1) / 1944,
          control({{48, 0, 0, 0}, {4, 72, -36, 8}, {-4, 54, 0, -2}, {-3, 27, 27, -3}}, 48)};
}

// Φ(t, z), a polynomial near max(t, 0)^p with p = low + z·(high - low), for t in a span and 0 ≤ z ≤ 1. It is
// quadratic in z, or constant for one exponent.
class Power {
 public:
  Power(const Exponents& p, const Span& span, double tolerance) {
    const auto fit = [&](const Rational& z) {
      const Fit f = fit_power(span, p.at(z), tolerance);
      error_ = max(error_, f.error);
      return f.q;
    };
    bernstein_ = {fit(0)};
    if (p.is_range()) {
      const Polynomial last = fit(1);
      bernstein_.push_back(2 * fit(Rational(1, 2)) - Ball(1) / 2 * (bernstein_[0] + last));
      bernstein_.push_back(last);
      // The third derivative of t^p in p is t^p log³t. For t < 1 its size is greatest at log t = -3/p.
      const Ball third =
          max(pow(span.top, Ball(p.high)) * pow(log(span.top), 3), pow(3 / (Ball(p.low) * exp(1)), 3));
      const Rule quadratic = rule(2);
      error_ =
          quadratic.lebesgue * error_ + quadratic.remainder * pow(Ball(Rational(p.high - p.low)), 3) * third;
    }
    // The derivative in z of a Bernstein form has the differences, times the degree, as its coefficients.
    std::vector<Polynomial> form = bernstein_;
    for (std::size_t m = 0; !form.empty(); ++m) {
      for (Polynomial q : form)
        for (Ball& bound : derivatives_[m]) {
          bound = max(bound, sup_on(span, q));
          q = q.derivative();
        }
      for (std::size_t k = 0; k + 1 < form.size(); ++k)
        form[k] = static_cast<int>(form.size() - 1) * (form[k + 1] - form[k]);
      form.pop_back();
    }
  }

  int degree() const { return at(0).degree(); }

  // Φ(·, z), with as many coefficients for each z.
  Polynomial at(const Ball& z) const {
    if (bernstein_.size() == 1) return bernstein_[0];
    return square(1 - z) * bernstein_[0] + 2 * z * (1 - z) * bernstein_[1] + square(z) * bernstein_[2];
  }

  // At least |Φ - max(t, 0)^p|.
  const Ball& error() const { return error_; }

  // At least the size of Φ's derivative of order j in t and m in z, for orders up to 4.
  const Ball& derivative(int j, int m) const { return derivatives_.at(std::size_t(m)).at(std::size_t(j)); }

 private:
  std::vector<Polynomial> bernstein_;  // In z.
  Ball error_;
  std::array<std::array<Ball, 5>, 5> derivatives_;
};

// What one approximation may add to the defect. Any choice is sound. This one is a small part of the defect
// that the contraction can bear, which falls about as 1/p³.
inline double allowance(const Exponents& p, int effort) {
  return 0.006 / std::pow(p.high.get_d(), 3) / std::pow(3, effort);
}

inline const Power& power_for(const Exponents& p, const Span& span, int effort) {
  return remembered(p, span, effort, [&] { return Power(p, span, allowance(p, effort)); });
}

// p·max(t, 0)^(p-1) ≤ q(t) + error on the span, at the least p and at the greatest.
inline const std::array<Fit, 2>& slopes_for(const Exponents& p, const Span& span, int effort) {
  const auto slope = [&](const Rational& at) {
    const Fit f = fit_power(span, at - 1, 0.02 / at.get_d() / std::pow(3, effort));
    return Fit{Ball(at) * f.q, Ball(at) * f.error};
  };
  return remembered(p, span, effort, [&] { return std::array{slope(p.low), slope(p.high)}; });
}

}  // namespace referee

// Not trusted: the numbers and the advice that the checks of the paper's method ask for. Any answer is sound.
#pragma once

#include <plumb/approx/projection.hpp>
#include <plumb/check/paper/candidate.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace plumb::detail {

/// 1, or less on a large rectangle.
template <IntervalScalar I>
double least_sigma(const Rectangle<I>& domain) {
  return std::min(1.0, std::exp2(std::floor(std::log2(domain.lambda1().lower() / 8))));
}

template <IntervalScalar I>
double default_sigma(const PolynomialEquation<I>& equation, const Series<I>& omega, const I& values) {
  constexpr double spare = 1.125;  // Keeps the weight clear of 0.
  const double base = least_sigma(equation.domain);
  const double least = is_finite(values) ? range_of(weight_of(equation, omega, I(0)), values).lower() : 0;
  if (!(least < -base / 2) || !std::isfinite(2 * least / base)) return base;
  return base * std::ceil(1 - spare * least / base);
}

template <IntervalScalar I>
double default_sigma(const PolynomialEquation<I>& equation, const Series<I>& omega) {
  const I crude = range_from_coefficients<I>({omega});
  const double base = least_sigma(equation.domain);
  if (is_finite(crude) && range_of(weight_of(equation, omega, I(0)), crude) > I(-base / 2)) return base;
  return default_sigma(equation, omega, signed_range_of(omega));
}

/// Just below the t > 0 at which Σ (1 + growth·j) c_j t^(j+1) reaches 1/K, by bisection of its logarithm.
template <IntervalScalar I>
double crossing(const I& K, const LipschitzBound<I>& g, double growth) {
  constexpr int bisections = 44;
  constexpr double nearly_one = 1 - 1e-9;
  std::vector<double> c;
  for (const I& coefficient : g.coefficients)
    c.push_back((1 + growth * double(c.size())) * coefficient.upper() * K.upper());
  double low = 0x1p-500, high = 0x1p300;
  for (int step = 0; step < bisections; ++step) {
    const double t = std::sqrt(low * high);
    double total = 0;
    for (std::size_t j = c.size(); j-- > 0;) total = (total + c[j]) * t;
    (total < nearly_one ? low : high) = t;
  }
  return low;
}

template <IntervalScalar I>
double propose_widest_alpha(const I& K, const LipschitzBound<I>& g) {
  return crossing(K, g, 0.5);
}

template <IntervalScalar I>
double propose_radius(const I& K, const LipschitzBound<I>& g) {
  return crossing(K, g, 0);
}

/// By Newton's method from 0, which rises to the least root of the concave α/K − G(α) − δ.
template <IntervalScalar I>
I least_alpha(const I& delta, const I& K, const LipschitzBound<I>& g) {
  LipschitzBound<I> derivative = g;
  for (std::size_t j = 0; j < g.coefficients.size(); ++j) derivative.coefficients[j] *= I(j + 2) / I(2);
  I alpha;
  for (int pass = 0; pass < 40; ++pass) {
    const I rate = I(1) / K - derivative(alpha);
    if (!(rate > I(0))) break;
    const I step = (delta - room_at(alpha, K, g)) / rate;
    alpha = sup(max(alpha, alpha + step));
    if (!(step > I(1e-13) * alpha)) break;
  }
  return alpha;
}

template <IntervalScalar I>
std::vector<I> propose_alphas(const I& delta, const I& K, const LipschitzBound<I>& g) {
  const I least = least_alpha(delta, K, g);
  std::vector<I> alphas;
  for (const double excess : {1e-12, 1e-9, 1e-6, 1e-3}) alphas.push_back(least * I(1 + excess));
  return alphas;
}

template <IntervalScalar I>
Failure diagnosed(Failure failure, const Candidate<I>& c, const I& delta) {
  constexpr double converged = 1e-6;  // Below this share of ω, a residual is not Newton's fault.
  const I on_own_modes = inf(dual_norm(
      c.space, sine_expansion(residual(c.equation, c.omega), c.omega.x().highest, c.omega.y().highest)));
  if (I(2) * on_own_modes > delta && on_own_modes > I(converged) * h_norm(c.space, c.omega)) {
    failure.advice = "omega is no solution even on its own modes: run Newton's method from another guess";
  } else if (I(2) * c.majorant.defect_error(c.depth) > delta && I(4) * c.depth > abs(c.values)) {
    failure.advice = "omega is far below 0, where an odd power of |u| is out of reach";
  }
  return failure;
}

}  // namespace plumb::detail

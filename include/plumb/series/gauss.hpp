// The Gauss-Legendre rule on (0, 1), enclosed. Derivations: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <memory>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/interval/mp_interval.hpp>
#include <plumb/matrix/proposals.hpp>
#include <plumb/series/ellipse.hpp>
#include <plumb/series/quadrature.hpp>

namespace plumb::detail {

/// Encloses the zero of P(θ) = Σ_j c_j cos 2jθ near `guess`, and P′ there, by the interval Newton method. P
/// is a Legendre polynomial in cos θ, so |P″| ≤ degree².
template <IntervalScalar I>
std::pair<I, I> legendre_zero(const std::vector<I>& c, double guess, double tolerance) {
  const int half = static_cast<int>(c.size()) - 1;
  I centre(guess);
  for (int pass = 0; pass < 12; ++pass) {
    const auto z = turns(cos(I(2) * centre), sin(I(2) * centre), half);
    I value, slope;
    for (std::size_t j = 0; j < c.size(); ++j) {
      value += c[j] * z[j].first;
      slope -= c[j] * I(2 * j) * z[j].second;
    }
    const I reach = hull(I(-2), I(2)) * sup(abs(value / slope));
    const I slopes = slope + sqr(I(2 * half)) * reach, step = value / slopes;
    if (contains(reach, step) && width(slopes / slope) < tolerance) return {centre - step, slopes};
    centre = mid(centre - step);
  }
  throw std::logic_error("plumb: a node of the Gauss-Legendre rule could not be enclosed");
}

/// The points, ascending, and the weights of the rule with an even number of points, as two columns.
template <Number T>
Matrix<T> make_gauss_rule(int count) {
  const Matrix<double> guesses = legendre_angles(count);
  Matrix<T> rule(count, 2);
  const auto set = [&](Index k, const T& point, const T& weight) {
    rule(k, 0) = point;
    rule(count - 1 - k, 0) = T(1) - point;
    rule(k, 1) = rule(count - 1 - k, 1) = weight;
  };
  if constexpr (std::same_as<T, double>) {
    for (Index k = 0; k < count / 2; ++k)
      set(k, std::pow(std::sin(guesses(k, 0) / 2), 2), 1 / std::pow(guesses(k, 1), 2));
  } else {
    // P_n(cos θ) = Σ a_k a_(n−k) cos (n − 2k)θ, with a_k = (2k choose k)/4^k.
    using Fine = MpInterval<T::digits + 75>;
    const auto half = static_cast<std::size_t>(count / 2);
    std::vector<Fine> a{Fine(1)}, c;
    for (int k = 1; k <= count; ++k) a.push_back(a.back() * Fine(2 * k - 1) / Fine(2 * k));
    for (std::size_t j = 0; j <= half; ++j) c.push_back(Fine(j == 0 ? 1 : 2) * a[half - j] * a[half + j]);
    Fine last(0);
    for (Index k = 0; k < count / 2; ++k) {
      const auto [angle, slope] =
          legendre_zero(c, guesses(k, 0), std::ldexp(1.0, std::max(23 - T::digits, -1000)));
      // count/2 disjoint enclosures in (0, π/2) hold all the zeros.
      if (!(last < angle && Fine(2) * angle < Fine::pi()))
        throw std::logic_error("plumb: the nodes of the Gauss-Legendre rule are not apart");
      last = angle;
      set(k, convert<T>(sqr(sin(angle / Fine(2)))), convert<T>(Fine(1) / sqr(slope)));
    }
  }
  return rule;
}

template <Number T>
std::shared_ptr<const Matrix<T>> gauss_rule(int count) {
  return remembered<Matrix<T>>({count}, [&] { return make_gauss_rule<T>(count); });
}

/// The rule of one axis, for a Quadrature.
struct GaussRule {
  int count;
  bool halved;

  [[nodiscard]] Index size() const { return halved ? count / 2 : count; }
  [[nodiscard]] static int variant() { return 0; }

  template <Number T>
  [[nodiscard]] std::vector<T> points() const {
    const auto rule = gauss_rule<T>(count);
    return {rule->data(), rule->data() + size()};
  }

  template <Number T>
  [[nodiscard]] Matrix<T> weights(Wave /*integrand*/) const {
    return gauss_rule<T>(count)->block(0, 1, size(), 1);
  }

  template <Number T>
  [[nodiscard]] Matrix<T> waves(const Modes& modes) const {
    const TableKey key{count, int(halved), int(modes.wave), int(modes.parity), modes.size()};
    return *remembered<Matrix<T>>(key, [&] {
      if (modes.wave == Wave::chebyshev) return polynomial_table<T>(modes);
      if constexpr (std::same_as<T, double>) {
        return basis_at(modes, points<T>());
      } else {
        return wave_table<T>(modes);
      }
    });
  }

 private:
  /// The points past ½ have lost digits, so their values are mirrored.
  template <Number T>
  [[nodiscard]] Matrix<T> polynomial_table(const Modes& modes) const {
    const Matrix<T> lower = basis_at(modes, GaussRule{count, true}.points<T>());
    Matrix<T> table(size(), modes.size());
    for (Index k = 0; k < table.cols(); ++k) {
      for (Index i = 0; i < size(); ++i) {
        const T& value = lower(std::min<Index>(i, count - 1 - i), k);
        table(i, k) = i >= count / 2 && modes[k] % 2 == 1 ? -value : value;
      }
    }
    return table;
  }

  /// basis_at, with two elementary functions for each point.
  template <IntervalScalar I>
  [[nodiscard]] Matrix<I> wave_table(const Modes& modes) const {
    const auto [sine, lag] = form_of(modes.wave);
    Matrix<I> table(size(), modes.size());
    Index i = 0;
    for (const I& point : points<I>()) {
      const I angle = I::pi() * point / I(1 + lag);
      const auto z = turns(cos(angle), sin(angle), (1 + lag) * modes.highest);
      for (Index k = 0; k < table.cols(); ++k) {
        const auto& [c, s] = z[static_cast<std::size_t>((1 + lag) * modes[k] - lag)];
        table(i, k) = within_one(sine ? s : c);
      }
      ++i;
    }
    return table;
  }
};

/// What its sums miss of an integral is bounded by their callers.
template <Number T>
using GaussGrid = Quadrature<T, GaussRule>;

/// The least of 8, 12, 16, 20, 24, 28, 32, 40, 48, … that is at least `count`. Few sizes keep few tables.
inline int usual_count(int count) {
  int step = 4;
  while (8 * step < count) step *= 2;
  return std::max(8, (count + step - 1) / step * step);
}

/// A function that is analytic and at most M in size within the Bernstein ellipse e^τ of an interval is
/// within M·bernstein(τ, count) of a polynomial of degree below `count`.
inline Interval bernstein(double tau, int count) {
  return 2 * quick_exp(Interval(-tau) * Interval(count - 1)) / (quick_exp(Interval(tau)) - 1);
}

/// No wave up to `highest` is farther than this from a polynomial of degree below `count` on (0, 1). On the
/// ellipse, it is at most exp(highest·π·sinh(τ)/2) in size.
inline Interval wave_error(int highest, int count) {
  if (highest == 0) return {};
  const double ratio = 2 * (count - 1) / (std::numbers::pi * highest),
               tau = std::acosh(std::max(ratio, 1.01));
  const Interval rho = quick_exp(Interval(tau));
  const Interval exponent = highest * Interval::pi() * (rho - 1 / rho) / 4 - Interval(tau) * (count - 1);
  return sup(min(2 * quick_exp(exponent) / (rho - 1), Interval(1)));
}

}  // namespace plumb::detail

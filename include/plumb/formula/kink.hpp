// A power |s|^q or sign(s)|s|^q whose argument reaches 0, and the polynomial that stands in for it.
#pragma once

#include <stdexcept>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/tape.hpp>
#include <plumb/series/ellipse.hpp>

namespace plumb::detail {

/// The Chebyshev series of the power on an interval around the argument's range, cut before a degree. Only
/// bounds of its coefficients are needed. On (−1, 1), those of |t|^r and of sign(t)|t|^r are
/// c_k = (4/π)∫ cos^r θ cos kθ dθ over (0, π/2), for even and for odd k. They satisfy
/// c_(k+2) = c_k (r − k)/(r + k + 2), so that for n ≥ r the sum of |c_k| from n on is |c_n|(n + r)/2r.
/// An argument of one sign is written S·t², which doubles r and halves the degree.
class Kink {
 public:
  /// For q > 0, and a range that is not just 0.
  template <class = OnUse>
  Kink(const Step& step, const Interval& range, const Interval& q, int degree) {
    const Interval zero(0);
    one_sided_ = range >= zero || range <= zero;
    // The polynomial grows fastest near the ends of the domain, so they are kept away where they can be.
    const Interval size((one_sided_ ? 1.1 : 1.5) * abs(range).upper());
    domain_ = hull(range >= zero ? zero : -size, range >= zero || !one_sided_ ? size : zero);
    const Interval r = one_sided_ ? 2 * q : q;
    first_ = !one_sided_ && step.op == Op::signed_power ? 1 : 0;
    // cos θ ≤ exp(−θ²/2) bounds the first.
    Interval c = pow(size, q) * min(Interval(2), sqrt(8 / (Interval::pi() * (r + first_))));
    int k = first_;
    for (; k < (one_sided_ ? 2 * degree : degree) || !(Interval(k) >= r); k += 2) {
      coefficients_.push_back(c);
      c *= abs(r - k) / (r + (k + 2));
    }
    error_ = sup(c * (r + k) / (2 * r));
    values_ = apply(step, domain_, q) + plus_minus(error_);
  }

  [[nodiscard]] const Interval& domain() const { return domain_; }
  /// At least the distance between the power and the polynomial on the domain.
  [[nodiscard]] const Interval& error() const { return error_; }

  /// Holds the polynomial's values on a rectangle. On the Bernstein ellipse ρ of the domain, T_k is within
  /// ρ^k − 1 of its value at a point of the domain, which is the same for all k.
  [[nodiscard]] Complex operator()(const Complex& s) const {
    const Interval radius = (sup(domain_) - inf(domain_)) / 2, centre = (sup(domain_) + inf(domain_)) / 2;
    const Interval x = sup(abs((s.re - centre) / radius)), y = sup(abs(s.im / radius));
    const Interval axis = sup((root(sqr(x - 1) + sqr(y)) + root(sqr(x + 1) + sqr(y))) / 2);
    const Interval rho = axis + root(sqr(axis) - 1), step = one_sided_ ? rho : sqr(rho);
    Interval growth, power = first_ == 1 ? rho : Interval(1);
    for (const Interval& c : coefficients_) {
      growth += c * (power - 1);
      power *= step;
    }
    return {values_ + plus_minus(abs(growth)), plus_minus(abs(growth))};
  }

 private:
  bool one_sided_;
  int first_;
  Interval domain_, error_, values_;
  std::vector<Interval> coefficients_;
};

}  // namespace plumb::detail

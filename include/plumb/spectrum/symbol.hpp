// The linear part A = (−Δ)^order + σ of one unknown on one class of waves, and the embeddings of its norm.
// All integrals are means over the box. Derivations: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/interval/functions.hpp>
#include <plumb/series/field.hpp>

namespace plumb::detail {

/// μ with −Δw = μw for the wave w.
template <Number T>
T laplace_eigenvalue(const std::vector<T>& sides, const Mode& mode) {
  T sum(0), pi(std::numbers::pi);
  if constexpr (IntervalScalar<T>) pi = T::pi();
  for (std::size_t a = 0; a < sides.size(); ++a) sum += T(mode[a]) / sides[a] * (T(mode[a]) / sides[a]);
  return pi * pi * sum;
}

/// μ^order, for an order from 0 to 2.
template <Number T>
T to_order(const T& mu, int order) {
  return order == 0 ? T(1) : order == 1 ? mu : mu * mu;
}

/// The norm is scale·(Σ m_k v_k²)^½ in orthonormal waves, with m = μ^order + σ. Order 0 has the constant
/// alone. A function g of a level stands for the functional (−Δ)^level g, and level 1 needs order 2.
class Symbol {
 public:
  Symbol(std::vector<Interval> sides, Axes waves, int order, double shift, double scale)
      : sides_(std::move(sides)), waves_(std::move(waves)), order_(order) {
    require(shift >= 0 && shift <= 1e100 && scale >= 1e-100 && scale <= 1e100,
            "plumb: a shift must be from 0 to 1e100, and a scale from 1e-100 to 1e100");
    shift_ = shift;
    scale_ = scale;
    Mode first{};
    for (std::size_t a = 0; a < waves_.size(); ++a) first[a] = waves_[a].highest = waves_[a][0];
    least_ = mu(first);
    require(m(least_) > Interval(0), "plumb: with Neumann ends on all axes, a shift must be positive");
  }

  [[nodiscard]] const Axes& waves() const { return waves_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] const Interval& shift() const { return shift_; }
  [[nodiscard]] const Interval& scale() const { return scale_; }
  [[nodiscard]] Interval mu(const Mode& mode) const { return laplace_eigenvalue(sides_, mode); }
  [[nodiscard]] Interval m(const Interval& mu) const { return to_order(mu, order_) + shift_; }
  /// The least μ of the class.
  [[nodiscard]] const Interval& least() const { return least_; }

  /// ‖v‖₂ ≤ this·‖v‖ for v made of waves with at least this μ.
  [[nodiscard]] Interval embedding(const Interval& mu) const { return 1 / (scale_ * sqrt(m(mu))); }
  /// The dual norm of g, on those waves, is at most this·‖g‖₂.
  [[nodiscard]] Interval gain(int level, const Interval& mu) const {
    return level == 0 ? scale_ / sqrt(m(mu)) : scale_;
  }

  /// The modes of the class up to this μ on each axis alone, and at least one.
  [[nodiscard]] Axes modes_below(double mu, int most = highest_mode_limit) const {
    Axes axes = waves_;
    for (std::size_t a = 0; a < axes.size() && order_ > 0; ++a) {
      const double highest = std::sqrt(mu) * sides_[a].upper() / std::numbers::pi;
      axes[a].highest = std::max(axes[a][0], highest < most ? static_cast<int>(highest) : most);
    }
    return axes;
  }

  /// The least μ of the modes that are not in `head`.
  [[nodiscard]] Interval least_beyond(const Axes& head) const {
    Interval least;
    for (std::size_t a = 0; a < head.size(); ++a) {
      Mode mode = mode_at(head, 0);
      mode[a] = head[a][head[a].size()];
      least = a == 0 ? mu(mode) : min(least, mu(mode));
    }
    return least;
  }

  /// ‖A⁻¹g‖_∞ ≤ this·‖g‖₂ for g with no modes in `head`. It bounds (Σ B_k² μ_k^(2 level)/m_k²)^½, where B_k
  /// is the sup of the orthonormal wave. A mode outside the head is past it on some axis; the sum over each
  /// other axis is at most its term at 0 and an integral, and leaves a polynomial in 1/κ, with κ = πk/side.
  [[nodiscard]] Interval peak_beyond(int level, const Axes& head) const {
    if (order_ == 0) return {};
    const Interval pi = Interval::pi();
    const std::size_t top = 4 * static_cast<std::size_t>(order_ - level);
    std::vector<Interval> integral{0, 0, pi / 2, 1};  // Of (1 + s²)^(−q/2) over s > 0.
    for (int q = 2; integral.size() <= top; ++q)
      integral.push_back(integral[integral.size() - 2] * (q - 1) / q);
    Interval sum;
    for (std::size_t a = 0; a < head.size(); ++a) {
      std::vector<Interval> c(top + 1);
      c[top] = 1;
      for (std::size_t b = 0; b < head.size(); ++b) {
        for (std::size_t q = 3; q <= top && b != a; ++q)
          c[q - 1] += c[q] * 2 * sides_[b] / (pi * (head[b][1] - head[b][0])) * integral[q];
      }
      const int first = head[a][head[a].size()], step = head[a][1] - head[a][0];
      for (int q = 2; std::cmp_less_equal(q, top); ++q)
        sum += c[static_cast<std::size_t>(q)] * 2 * pow(sides_[a] / (pi * first), q) *
               (1 + Interval(first) / (step * (q - 1)));
    }
    return sup(sqrt(sum));
  }

  /// The same for every g.
  [[nodiscard]] Interval peak(int level) const {
    const double reach = 64 * std::max(least_.upper(), std::pow(shift_.upper(), 1.0 / std::max(order_, 1)));
    const Axes head = modes_below(reach, std::array{4000, 200, 40}[waves_.size() - 1]);
    Interval sum = sqr(peak_beyond(level, head));
    for (Index k = 0; k < count_of(head); ++k) {
      const Mode mode = mode_at(head, k);
      const Interval here = mu(mode);
      sum += peak_square(mode) * sqr(to_order(here, level) / m(here));
    }
    return sup(sqrt(sum));
  }

 private:
  std::vector<Interval> sides_;
  Axes waves_;
  int order_;
  Interval shift_, scale_, least_;
};

}  // namespace plumb::detail

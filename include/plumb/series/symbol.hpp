// The linear part A = (−Δ)^order + σ of one unknown on one class of waves, and the embeddings of its norm.
// All integrals are means over the box. Derivations: docs/series.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/series/basis.hpp>

namespace plumb::detail {

/// μ with −Δw = μw for the wave w. With no axes given, the waves are sines and cosines.
template <Number T>
T laplace_eigenvalue(const std::vector<T>& sides, const Mode& mode, const Axes& axes = {}) {
  T sum(0);
  for (std::size_t a = 0; a < sides.size(); ++a) {
    const T number = T(axes.empty() ? mode[a] : frequency(axes[a].wave, mode[a])) / sides[a];
    sum += number * number;
  }
  return pi_of<T>() * pi_of<T>() * sum;
}

/// That of each mode, laid out as coefficients are. The first axes' are repeated for each mode of the next.
template <Number T>
Matrix<T> laplace_eigenvalues(const std::vector<T>& sides, const Axes& axes) {
  Matrix<T> mu(axes[0].size(), count_of(axes) / axes[0].size());
  mu(0) = T(0);
  Index known = 1;
  for (std::size_t a = 0; a < axes.size(); known *= axes[a++].size()) {
    const T first = laplace_eigenvalue<T>({sides.at(a)}, {1});
    for (Index k = axes[a].size(); k-- > 0;) {
      const double number = frequency(axes[a].wave, axes[a][k]);
      shift_array(&mu(k * known), mu.data(), first * T(number * number), known);
    }
  }
  return mu;
}

/// μ^order, for an order from 0 to 2.
template <Number T>
T to_order(const T& mu, int order) {
  return order == 0 ? T(1) : order == 1 ? mu : mu * mu;
}

template <Number T>
Matrix<T> to_order(Matrix<T> mu, int order) {
  if (order == 0) mu.fill(T(1));
  if (order == 2) multiply_arrays(mu.data(), mu.data(), mu.data(), mu.size());
  return mu;
}

/// In orthonormal waves, with m = μ^order + σ, the norm of an unknown is its scale times one of these.
enum class Norm {
  energy,  ///< (Σ m_k v_k²)^½, which bounds the derivatives up to the order.
  graph    ///< ‖Av‖₂ = (Σ m_k² v_k²)^½, which bounds all below twice the order.
};

/// The operator A on a class, and the norm of an unknown. Order 0 has the constant alone. A function g of a
/// level stands for the functional (−Δ)^level g. Level 1 needs order 2, and the energy norm.
template <IntervalScalar I>
class BasicSymbol {
 public:
  /// The shift is at least 0, and the scale positive.
  BasicSymbol(std::vector<I> sides, const Axes& waves, int order, I shift, I scale = 1,
              Norm norm = Norm::energy)
      : sides_(std::move(sides)),
        waves_(up_to(waves, {})),
        order_(order),
        shift_(std::move(shift)),
        scale_(std::move(scale)),
        least_(mu(mode_at(waves_, 0))),
        norm_(norm) {}

  /// The same on another class.
  [[nodiscard]] BasicSymbol with_waves(const Axes& waves) const {
    return {sides_, waves, order_, shift_, scale_, norm_};
  }

  [[nodiscard]] const std::vector<I>& sides() const { return sides_; }
  [[nodiscard]] const Axes& waves() const { return waves_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] const I& shift() const { return shift_; }
  [[nodiscard]] const I& scale() const { return scale_; }
  [[nodiscard]] Norm norm() const { return norm_; }
  [[nodiscard]] bool has_graph_norm() const { return norm_ == Norm::graph; }
  [[nodiscard]] I mu(const Mode& mode) const { return laplace_eigenvalue(sides_, mode, waves_); }
  [[nodiscard]] I m(const I& mu) const { return to_order(mu, order_) + shift_; }
  /// The m of each of these modes, in any scalar.
  template <IntervalScalar J = I>
  [[nodiscard]] Matrix<J> on(const Axes& axes) const {
    Matrix<I> all = to_order(laplace_eigenvalues(sides_, axes), order_);
    shift_array(all.data(), all.data(), shift_, all.size());
    if constexpr (std::same_as<I, J>) {
      return all;
    } else {
      return converted<J>(Field<I>(axes, std::move(all))).coefficients();
    }
  }
  /// The least m of the other modes of their class.
  [[nodiscard]] I beyond(const Axes& head) const { return m(least_beyond(head)); }
  /// The least μ of the class.
  [[nodiscard]] const I& least() const { return least_; }

  /// ‖∂v‖₂ ≤ this·‖v‖ for v made of waves with at least this μ, where ∂ is a derivative of an order that the
  /// norm bounds. It uses μ^order ≤ m, which leaves a power of m that does not rise.
  [[nodiscard]] I embedding(const I& mu, int derivative = 0) const {
    require(derivative <= (has_graph_norm() ? 2 : 1) * order_,
            "plumb: the norm does not bound this derivative");
    const I weight = has_graph_norm() ? m(mu) : sqrt(m(mu));
    return derivative == 0 ? 1 / (scale_ * weight) : growth(mu, derivative) / (scale_ * weight);
  }
  /// ‖A⁻¹(−Δ)^level g‖ ≤ this·‖g‖₂ for g made of those waves.
  [[nodiscard]] I dual_embedding(int level, const I& mu) const {
    require(level == 0 || !has_graph_norm(),
            "plumb: the graph norm does not serve a term under the Laplacian");
    return level == 0 && !has_graph_norm() ? scale_ / sqrt(m(mu)) : scale_;
  }
  /// ‖∂A⁻¹(−Δ)^level g‖₂ ≤ this·‖g‖₂ for g made of those waves, with 2·level + derivative < 2·order.
  [[nodiscard]] I smoothing(int level, const I& mu, int derivative = 0) const {
    return level == 0 ? growth(mu, derivative) / m(mu) : pow(sqrt(mu), derivative) / mu;
  }

  /// The modes of the class up to this μ on each axis alone, and at least one.
  [[nodiscard]] Axes modes_below(double mu, int most = highest_mode_limit) const {
    Mode highest{};
    for (std::size_t a = 0; a < waves_.size() && order_ > 0; ++a) {
      const double number = std::sqrt(mu) * sides_[a].upper() / std::numbers::pi;
      highest[a] = number < most ? static_cast<int>(number) : most;
    }
    return up_to(waves_, highest);
  }

  /// The least μ of the modes that are not in `head`.
  [[nodiscard]] I least_beyond(const Axes& head) const {
    I least;
    for (std::size_t a = 0; a < head.size(); ++a) {
      Mode mode = mode_at(head, 0);
      mode[a] = head[a][head[a].size()];
      least = a == 0 ? mu(mode) : min(least, mu(mode));
    }
    return least;
  }

  /// ‖∂A⁻¹(−Δ)^level g‖_∞ ≤ this·‖g‖₂ for g with no modes in `head`, where ∂ has the order j. It bounds
  /// (Σ B_k² μ_k^(2 level + j)/m_k²)^½, where B_k is the sup of the orthonormal wave. A mode outside the head
  /// is past it on some axis; the sum over each other axis is at most its term at 0 and an integral, and
  /// leaves a polynomial in 1/κ, with κ = πk/side.
  [[nodiscard]] I sup_embedding_beyond(int level, const Axes& head, int derivative = 0) const {
    if (order_ == 0) return {};
    const I pi = I::pi();
    const int decay = 4 * (order_ - level) - 2 * derivative;
    require(decay > std::ssize(head), "plumb: this derivative has no bound in the sup norm");
    const auto top = static_cast<std::size_t>(decay);
    std::vector<I> integral{0, 0, pi / 2, 1};  // Of (1 + s²)^(−q/2) over s > 0.
    for (int q = 2; integral.size() <= top; ++q)
      integral.push_back(integral[integral.size() - 2] * (q - 1) / q);
    I sum;
    for (std::size_t a = 0; a < head.size(); ++a) {
      std::vector<I> c(top + 1);
      c[top] = 1;
      for (std::size_t b = 0; b < head.size(); ++b) {
        for (std::size_t q = 3; q <= top && b != a; ++q)
          c[q - 1] += c[q] * 2 * sides_[b] / (pi * (head[b][1] - head[b][0])) * integral[q];
      }
      const double first = frequency(head[a].wave, head[a][head[a].size()]);
      const int step = head[a][1] - head[a][0];
      for (int q = 2; std::cmp_less_equal(q, top); ++q)
        sum += c[static_cast<std::size_t>(q)] * 2 * pow(sides_[a] / (pi * first), q) *
               (1 + I(first) / (step * (q - 1)));
    }
    return sup(sqrt(sum));
  }

  /// The same for every g, with the modes of `head` summed one by one.
  [[nodiscard]] I sup_embedding(int level, const Axes& head, int derivative = 0) const {
    const auto share = [](const auto& top, const auto& m) { return sqr(top / m); };
    const Matrix<I> mu = laplace_eigenvalues(sides_, head);
    Matrix<I> terms = to_order(mu, level);
    transform_arrays(terms.data(), terms.size(), share, terms.data(), on(head).data());
    for (int j = 0; j < derivative; ++j) multiply_arrays(terms.data(), terms.data(), mu.data(), mu.size());
    const I sum = sum_array(with_amplitudes(terms, head, 1).data(), terms.size());
    return sup(sqrt(sum + sqr(sup_embedding_beyond(level, head, derivative))));
  }

  /// The modes to sum one by one. Past them the shift matters little, and so does the choice.
  [[nodiscard]] Axes summed_modes() const {
    constexpr std::array most_by_dimension{4000, 200, 40};
    const double reach = 64 * std::max(least_.upper(), std::pow(shift_.upper(), 1.0 / std::max(order_, 1)));
    return modes_below(reach, most_by_dimension[waves_.size() - 1]);
  }

  [[nodiscard]] I sup_embedding(int level) const { return sup_embedding(level, summed_modes()); }

 private:
  /// m^(j/(2·order)), which is at least μ^(j/2).
  [[nodiscard]] I growth(const I& mu, int derivative) const {
    return derivative == 0 ? I(1) : pow(order_ == 1 ? sqrt(m(mu)) : sqrt(sqrt(m(mu))), derivative);
  }

  std::vector<I> sides_;
  Axes waves_;
  int order_;
  I shift_, scale_, least_;
  Norm norm_;
};

using Symbol = BasicSymbol<Interval>;

template <IntervalScalar To, IntervalScalar From>
BasicSymbol<To> converted(const BasicSymbol<From>& symbol) {
  std::vector<To> sides;
  for (const From& side : symbol.sides()) sides.push_back(convert<To>(side));
  return {
      sides,        symbol.waves(), symbol.order(), convert<To>(symbol.shift()), convert<To>(symbol.scale()),
      symbol.norm()};
}

}  // namespace plumb::detail

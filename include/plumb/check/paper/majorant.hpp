// Bounds for the derivatives of u ↦ f(x, u), by Hölder's inequality. Derivations: docs/method.md.
#pragma once

#include <plumb/check/paper/embedding.hpp>
#include <plumb/check/paper/existence.hpp>
#include <plumb/equation/calculus.hpp>

#include <map>

namespace plumb::detail {

/// For each power k ≥ 2, an upper bound of ‖ω‖_{k+1}.
template <IntervalScalar I>
using PowerNorms = std::map<int, I>;

/// k (k − 1) … (k − order + 1).
template <IntervalScalar I>
I falling(int k, int order) {
  I product = 1;
  for (int j = 0; j < order; ++j) product *= I(k - j);
  return product;
}

/// Bounds the derivatives of f in u, from the sizes of its terms and the embedding constants of H.
template <IntervalScalar I>
class Majorant {
 public:
  Majorant(const PolynomialEquation<I>& equation, const Space<I>& space) : Majorant(equation, space, {}) {}

  /// In the space of `known`, whose embedding constants serve again.
  Majorant(const PolynomialEquation<I>& equation, const Majorant& known)
      : Majorant(equation, known.space_, known.embeddings_) {}

  [[nodiscard]] const Space<I>& space() const { return space_; }

  /// The coefficients of B(t) = Σ sup|c_k| k!/(k − order)! C_{k+1}^(order+1) (‖ω‖_{k+1} + C_{k+1} t)^(k −
  /// order), which bounds the norm of the derivative of that order, from H to H⁻¹, where ‖u − ω‖_H ≤ t.
  [[nodiscard]] std::vector<I> derivative(int order, const PowerNorms<I>& norms) const {
    std::vector<I> b(1);
    for (const Part& part : parts_) {
      const int n = part.power - order;
      if (n < 0) continue;
      b.resize(std::max(b.size(), std::size_t(n + 1)));
      I factor = part.size * falling<I>(part.power, order) * pow(part.embedding, order + 1);
      for (int j = 0; j <= n; ++j) {
        b[std::size_t(j)] += j == n ? factor : factor * pow(norms.at(part.power), n - j);
        factor *= part.embedding * I(n - j) / I(j + 1);
      }
    }
    return b;
  }

  /// B(t).
  [[nodiscard]] I derivative(int order, const PowerNorms<I>& norms, const I& t) const {
    const std::vector<I> b = derivative(order, norms);
    return sup(b[0] + LipschitzBound<I>{{b.begin() + 1, b.end()}}(t));
  }

  /// g(t) = t·B(t) for the second derivative.
  [[nodiscard]] LipschitzBound<I> lipschitz(const PowerNorms<I>& norms) const {
    return {derivative(2, norms)};
  }

  /// Bounds |∂^order f/∂u^order| at every point where |u| ≤ height.
  [[nodiscard]] I pointwise(int order, const I& height) const {
    I total;
    for (const Part& part : parts_) {
      if (part.power >= order)
        total += part.size * falling<I>(part.power, order) * pow(height, part.power - order);
    }
    return sup(total);
  }

  /// Where u ≥ −depth, reading |u|^k as u^k changes f (order 0) or ∂f/∂u (order 1) by at most this at each
  /// point.
  [[nodiscard]] I modulus_error(int order, const I& depth) const {
    I total;
    for (const Part& part : parts_) {
      if (part.modulus)
        total += I(2) * part.size * falling<I>(part.power, order) * pow(depth, part.power - order);
    }
    return sup(total);
  }

  /// What that adds to the defect in H⁻¹.
  [[nodiscard]] I defect_error(const I& depth) const {
    return modulus_error(0, depth) * embedding_constant(space_, 1);
  }

  /// What that changes L by, as an operator from H to H⁻¹.
  [[nodiscard]] I operator_error(const I& depth) const {
    return modulus_error(1, depth) * sqr(embedding_constant(space_, 2));
  }

 private:
  struct Part {
    int power;
    bool modulus;
    I size;       ///< ≥ sup|c_k|
    I embedding;  ///< C_{k+1}
  };

  Majorant(const PolynomialEquation<I>& equation, const Space<I>& space, std::map<int, I> embeddings)
      : space_(space), embeddings_(std::move(embeddings)) {
    for (const Term<I>& term : equation.terms) {
      if (term.power == 0) continue;
      if (!embeddings_.contains(term.power))
        embeddings_[term.power] = embedding_constant(space, term.power + 1);
      parts_.push_back({term.power, term.modulus, sup_bound(term.coefficient), embeddings_[term.power]});
    }
  }

  Space<I> space_;
  std::map<int, I> embeddings_;  ///< C_{k+1} for each power k that has been met.
  std::vector<Part> parts_;
};

}  // namespace plumb::detail

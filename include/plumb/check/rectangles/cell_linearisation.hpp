// g and the second eigenvalue on a whole cell of the proof for every rectangle: Lemmas 3, 6, 7, 15 and 16 of
// docs/rectangles.md.
#pragma once

#include <plumb/check/paper/existence.hpp>
#include <plumb/check/rectangles/cell.hpp>
#include <plumb/check/rectangles/real_power.hpp>
#include <plumb/check/spectrum/projection.hpp>
#include <plumb/series/norms.hpp>

#include <cstdlib>
#include <optional>
#include <vector>

namespace plumb::detail::rectangles {

/// Lemma 3: C with ‖v‖_{p+1} ≤ C‖v‖ for every member of the cell. With s = (p + 1)/(p − 1), at the least
/// corner,
///   C^(2s) = Σ B² (m^(−s) − T^(−s))₊ + ½(p + 1) (1 + √(1 + T/P)) (1 + √(1 + T/Q)) T^(−s).
template <IntervalScalar I>
I embedding_at(const I& p, const ParameterBox& box) {
  constexpr int summed_below = 256, most_waves = 1 << 20;
  const Operator<I> A = corner_operators<I>(box)[0];
  const I T = summed_below, s = (p + I(1)) / (p - I(1)), floor = exp(-s * log(T));
  const Axes waves = waves_below(box, T, most_waves).value();
  I total = (p + I(1)) / I(2) * (I(1) + sqrt(I(1) + T / A.P)) * (I(1) + sqrt(I(1) + T / A.Q)) * floor;
  Matrix<I> terms = A.on(waves);
  real_power_array(terms.data(), terms.data(), -s, terms.size());
  for (Index k = 0; k < terms.size(); ++k) terms(k) = max(I(0), terms(k) - floor);
  total += sum_array(with_amplitudes(terms, waves, 1).data(), terms.size());
  return sup(exp(log(total) / (I(2) * s)));
}

/// Lemma 15: the greater C of the two ends serves the whole slab.
template <IntervalScalar I>
I embedding(const Exponents& p, const ParameterBox& box) {
  const I first = embedding_at(convert<I>(p.least()), box);
  return p.faces() == 1 ? first : max(first, embedding_at(convert<I>(p.greatest()), box));
}

/// At least ‖f‖_q, given f ≥ −depth. With k = ⌊q⌋ and y = q − k, ∫|f|^q ≤ (∫|f|^k)^(1−y) (∫|f|^(k+1))^y.
template <IntervalScalar I>
I real_norm(const Series<I>& f, double q, const I& depth) {
  const int k = int(q);
  I below = sup(lq_norm(Rectangle<I>(), f, k, depth));
  if (q == k) return below;
  const I above = sup(lq_norm(Rectangle<I>(), f, k + 1, depth)), share = (I(q) - I(k)) * I(k + 1) / I(q);
  return sup(pow(below, I(1) - share) * pow(above, share));
}

/// Lemmas 6 and 15, for p ≥ 2: g(t) = p_2 C² Σ_j (p_2 − 1 choose j) N^(p−1−j) (Ct)^j, where N is the greatest
/// ‖ω‖_{p_2+1} of a corner. It is pC² ((N + Ct)^(p−1) − N^(p−1)) for an integer.
template <IntervalScalar I>
LipschitzBound<I> lipschitz(const Exponents& p, const RectangleCell<I>& cell, const I& values) {
  const I C = embedding<I>(p, cell.box), top = p.greatest().upper();
  I N;
  for (const Series<I>& corner : cell.omega)
    N = max(N, real_norm(corner, (top + I(1)).upper(), depth_of(values)));
  LipschitzBound<I> g;
  I factor = top * sqr(C) * sup(pow(N, convert<I>(p.all()) - I(1)));
  for (int j = 1; I(j) < top; ++j) {
    factor *= C / N * (top - I(j)) / I(j);
    g.coefficients.push_back(factor);
  }
  return g;
}

/// A K and a polynomial g whose inequalities (3.4) and (3.5) imply those of Proposition 17.
template <IntervalScalar I>
struct Contraction {
  I K;
  LipschitzBound<I> g;
};

/// Lemma 15, for p ≤ 2: g(t) = p_2 C² (Ct)^s with s = p − 1. By its tangent at any Ct = x, it is at most
/// g_0 + g_1 t with g_0 = p_2 C² (1 − s) x^s and g_1 = p_2 C³ s x^(s−1). Then 1/K − g_0 takes the place of
/// 1/K.
template <IntervalScalar I>
Result<Contraction<I>> lipschitz_below_2(const Exponents& p, const ParameterBox& box, const I& K) {
  const I C = embedding<I>(p, box), factor = convert<I>(p.greatest()) * sqr(C),
          s = convert<I>(p.all()) - I(1);
  const I x = sup(pow(I(2) / (I(3) * K * factor), I(1) / inf(s)));  // Near this x, (3.4) has the most room.
  const I g0 = sup(factor * (I(1) - s) * pow(x, s)), g1 = sup(factor * C * s * pow(x, s - I(1)));
  if (!(g0 < I(1) / K)) return failed("K g(0) < 1 for the tangent of g", K * g0, I(1), "split the slab");
  return Contraction<I>{sup(I(1) / (I(1) / K - g0)), {{g1}}};
}

template <IntervalScalar I>
Result<Contraction<I>> contraction(const Exponents& p, const RectangleCell<I>& cell, const I& values,
                                   const I& K) {
  if (!p.from_2_on()) return lipschitz_below_2(p, cell.box, K);
  return Contraction<I>{K, lipschitz(p, cell, values)};
}

/// γ of Lemma 16: Δ²/(8p_1), and below 2 also ½p_2 (2 − p_1) h^(p−1), where no two corners differ by more
/// than h.
template <IntervalScalar I>
Interval convexity_defect(const Exponents& p, const RectangleCell<I>& cell) {
  const Interval in_p = sqr(p.width()) / (8 * p.least());
  if (p.from_2_on()) return sup(in_p);
  Interval h;
  for (std::size_t c = 0; c < cell.omega.size(); ++c) {
    for (std::size_t other = 0; other < c; ++other)
      h = max(h, absolute_sum<I>(cell.omega[c] - cell.omega[other]));
  }
  return sup(in_p + p.greatest() * (2 - p.least()) / 2 * pow(h, p.all() - 1));
}

/// The weights W of Lemma 7 for an integer, and of Lemma 16 for other exponents, as polynomials in ω.
template <IntervalScalar I>
class Weights {
 public:
  /// How closely a polynomial follows t^(p−1). It adds about as much to θ.
  static constexpr double aim = 0.004;

  Weights(const Exponents& p, const RectangleCell<I>& cell, const I& values) : whole_(p.whole()) {
    if (whole_) {
      height_ = I(*whole_) * pow(sup(abs(values)), *whole_ - 1);
      return;
    }
    const Interval range = arguments_of(values), gamma = convexity_defect(p, cell);
    for (std::size_t face = 0; face < p.faces(); ++face) {
      const Interval exponent = face == 0 ? p.least() : p.greatest();
      auto [q, error] = power_polynomial(exponent - 1, range, aim);
      for (Interval& c : q) c *= exponent;
      q[0] += exponent * error + gamma;
      height_ = max(height_, convert<I>(exponent * (pow(sup(range), exponent - 1) + 2 * error) + gamma));
      majorants_.push_back(std::move(q));
    }
  }

  /// w, which is at least every value of every weight.
  [[nodiscard]] I height() const { return sup(height_); }

  [[nodiscard]] Shapes shapes(const Axes& omega) const {
    if (whole_) return {power_of(omega, *whole_ - 1)};
    return polynomial_shapes(omega, std::max(majorants_.front().size(), majorants_.back().size()));
  }

  /// The one or three weights at a corner of the box, from its ω on the first face and on the last.
  [[nodiscard]] std::vector<Samples<I>> at(const Samples<I>& omega1, const Samples<I>& omega2) const {
    std::vector<Samples<I>> weights;
    weights.push_back(whole_ ? omega1.power(*whole_ - 1) : composed(majorants_[0], omega1));
    if (whole_) weights[0].scale(I(*whole_));
    if (majorants_.size() < 2) return weights;
    weights.push_back(composed(majorants_[1], omega1));
    weights[1].add(composed(majorants_[0], omega2));
    weights[1].scale(I(0.5));
    weights.push_back(composed(majorants_[1], omega2));
    return weights;
  }

 private:
  std::optional<int> whole_;
  std::vector<Monomials> majorants_;  ///< For each face, at least γ + p t^(p−1).
  I height_;
};

/// The test of Lemma 7 at one corner, with a weight W and w ≥ sup W. All corners must have one z, which
/// has a coefficient for each orthonormal wave of the cut.
template <IntervalScalar I>
SchurForm<I> corner_form(const Operator<I>& A, const Samples<I>& W, const I& w, const Field<double>& z) {
  const Matrix<I> m = A.on(z.axes());
  return {W,
          w,
          Cut::whole(z.axes()),
          {m.data(), m.data() + m.size()},
          A.beyond(z.axes()),
          z.coefficients().reshaped()};
}

/// Any finite z will do. The best is a large multiple of the coefficients of ω^p, or of Wω.
template <IntervalScalar I>
Field<double> functional_of(const Samples<I>& source, const Axes& cut) {
  constexpr double multiple = 32, largest = 1e300;
  Field<double> z = converted<double>(source.moments(cut));
  for (Index k = 0; k < z.size(); ++k)
    z[k] = std::abs(z[k]) < largest ? multiple * std::sqrt(amplitude_square(z.mode(k))) * z[k] : 0;
  return z;
}

/// The cut holds the waves with m_ij below this multiple of w, and at most so many.
inline constexpr int cut_level = 5, cut_waves_limit = 1500;

/// The values of t that are tried: from the first, in steps of a share of 1 − t, up to the last.
inline constexpr double first_level = 0.125, level_step = 0.05, last_level = 0.95;

/// The first of those values from `t` on at which the test holds. From the very first it goes in strides.
template <IntervalScalar I>
std::optional<double> least_level(const SchurForm<I>& form, double t) {
  constexpr int stride = 4;
  const auto after = [](double level, int steps) {
    for (int k = 0; k < steps; ++k) level += (1 - level) * level_step;
    return level;
  };
  std::optional<double> known;
  for (const bool far = t == first_level; far && !known && after(t, stride) <= last_level;) {
    if (const double ahead = after(t, stride - 1); form.holds(ahead)) {
      known = ahead;
    } else {
      t = after(t, stride);
    }
  }
  for (; t < known.value_or(last_level); t = after(t, 1)) {
    if (form.holds(t)) return t;
  }
  return known;
}

/// Lemmas 7 and 16: θ with ν_2 ≤ θ for every member of the cell. It is the greatest t that a weight needs,
/// plus 2p ε^(p−1)/m_0 if p is an even integer and ω ≥ −ε.
template <IntervalScalar I>
Result<I> second_eigenvalue(const Exponents& p, const RectangleCell<I>& cell, const I& values) {
  const Weights<I> weights(p, cell, values);
  const I w = weights.height();
  const std::optional<Axes> cut = waves_below(cell.box, I(cut_level) * w, cut_waves_limit);
  if (!cut) return Failure{.inequality = "the second eigenvalue with at most 1500 waves"};
  const Axes shape = cell.omega[0].axes();
  const Shapes sources = product_of(weights.shapes(shape), {product_of(shape, *cut)});
  const Grid grid = exact_grid(sum_of(projection_shapes(weights.shapes(shape), *cut), sources));

  const std::vector<Operator<I>> corners = corner_operators<I>(cell.box);
  std::vector<Samples<I>> omega;
  for (const Series<I>& corner : cell.omega) omega.emplace_back(grid, corner);
  std::vector<std::vector<Samples<I>>> W;
  Samples<I> source(grid);
  for (std::size_t c = 0, last_face = omega.size() - corners.size(); c < corners.size(); ++c) {
    W.push_back(weights.at(omega[c], omega[last_face + c]));
    source.add(W[c].front().times(omega[c]));
    if (last_face > 0) source.add(W[c].back().times(omega[last_face + c]));
  }
  source.scale(I(1) / convert<I>(p.least()));
  const Field<double> z = functional_of(source, *cut);

  double t = first_level;
  for (std::size_t c = 0; c < corners.size(); ++c) {
    for (const Samples<I>& weight : W[c]) {
      const std::optional<double> level = least_level(corner_form(corners[c], weight, w, z), t);
      if (!level) return Failure{.inequality = "that the second eigenvalue is below 1"};
      t = *level;
    }
  }
  const int whole = p.whole().value_or(1);
  const I modulus = whole % 2 == 0 ? I(2 * whole) * pow(depth_of(values), whole - 1) : I(0);
  return sup(I(t) + modulus / least_eigenvalue<I>(cell.box));
}

}  // namespace plumb::detail::rectangles

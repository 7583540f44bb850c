// The modes below a cut, and the matrix of a function between them. Derivation: docs/eigenvalues.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <vector>

#include <plumb/matrix/product.hpp>
#include <plumb/series/symbol.hpp>

namespace plumb::detail {

/// Some modes of a class.
struct Cut {
  Axes box;                 ///< Holds them all.
  std::vector<Mode> modes;  ///< In the order of the box. On each line, they are its first.

  static Cut whole(const Axes& box) {
    Cut cut{box, {}};
    for (Index k = 0; k < count_of(box); ++k) cut.modes.push_back(mode_at(box, k));
    return cut;
  }

  [[nodiscard]] Index size() const { return std::ssize(modes); }

  /// Where each line along the first axis starts, and then size().
  [[nodiscard]] std::vector<Index> lines() const {
    std::vector<Index> starts;
    for (Index k = 0; k <= size(); ++k) {
      if (k == size() || (*this)[k][0] == box[0][0]) starts.push_back(k);
    }
    return starts;
  }

  const Mode& operator[](Index k) const { return modes[static_cast<std::size_t>(k)]; }
};

template <IntervalScalar I>
struct Division {
  Cut cut;
  std::vector<I> mu;  ///< Of each of its modes.
  I beyond;           ///< The least μ of the other modes of the class.
};

/// The modes of a class up to about this μ, or nothing if there are more than `limit`.
template <IntervalScalar I>
std::optional<Division<I>> cut_below(const BasicSymbol<I>& symbol, double level, Index limit) {
  const Axes box = symbol.modes_below(std::max(level, 0.0));
  if (count_of(box) > 8 * limit) return std::nullopt;
  const Matrix<I> mu = laplace_eigenvalues(symbol.sides(), box);
  Division<I> result{{symbol.waves(), {}}, {}, symbol.least_beyond(box)};
  for (Index first = 0; first < mu.size(); first += mu.rows()) {
    Mode mode = mode_at(box, first);
    Index k = 0;
    for (; k < mu.rows() && !(mu(first + k).lower() > level); ++k) {
      mode[0] = box[0][k];
      result.cut.modes.push_back(mode);
      result.mu.push_back(mu(first + k));
    }
    if (k < mu.rows()) result.beyond = min(result.beyond, mu(first + k));  // The rest of the line is higher.
    if (k > 0) result.cut.box = sum_of(result.cut.box, up_to(box, mode));
  }
  return result.cut.size() <= limit ? std::optional(std::move(result)) : std::nullopt;
}

struct SignedMode {
  int number, sign;
};

/// Twice the product of two waves is a sum of two, as in 2 cos k cos l = cos(k − l) + cos(k + l). The sign of
/// sin 0 is 0. Frequencies are doubled here, so that those of quarter waves are whole.
inline std::array<SignedMode, 2> product_terms(WaveForm left, int k, WaveForm right, int l) {
  const int p = 2 * k - left.lag, q = 2 * l - right.lag, difference = left.sine ? p - q : q - p;
  const int sign = left.sine == right.sine ? 1 : (difference > 0 ? 1 : 0) - (difference < 0 ? 1 : 0);
  return {{{(std::abs(difference) + 1) / 2, sign}, {(p + q + 1) / 2, left.sine && right.sine ? -1 : 1}}};
}

/// The moments of V times twice the waves k and l on each axis but the first, against each wave of the first.
template <IntervalScalar I>
void sum_across(std::vector<I>& line, const Field<I>& moments, const Axes& left, const Mode& k,
                const Axes& right, const Mode& l) {
  std::fill(line.begin(), line.end(), I(0));
  for (unsigned choice = 0; choice < 1U << left.size(); choice += 2) {
    Mode mode{moments.axes()[0][0]};
    int sign = 1;
    for (std::size_t a = 1; a < left.size(); ++a) {
      const SignedMode term =
          product_terms(form_of(left[a].wave), k[a], form_of(right[a].wave), l[a])[choice >> a & 1U];
      mode[a] = term.number;
      sign *= term.sign;
    }
    if (sign == 0) continue;
    const I* const terms = &moments[place_of(moments.axes(), mode)];
    (sign > 0 ? add_arrays<I> : subtract_arrays<I>)(line.data(), line.data(), terms, std::ssize(line));
  }
}

/// M(V), the means of V e_k e_l for the orthonormal waves of two cuts, from the means of V against waves.
template <IntervalScalar I>
Matrix<I> wave_matrix(const Field<I>& moments, const Cut& rows, const Cut& columns) {
  const Axes& axes = moments.axes();
  require(sum_of(axes, product_of(rows.box, columns.box)) == axes &&
              same_waves(axes, product_of(rows.box, columns.box)),
          "plumb: the moments lack a product of two waves");
  const Modes along = axes[0];
  const WaveForm left = form_of(rows.box[0].wave), right = form_of(columns.box[0].wave);
  const int shift = along.parity == Parity::any ? 0 : 1, least = along[0];
  std::vector<I> line(static_cast<std::size_t>(along.size()));
  const auto value = [&](const SignedMode& term) {
    const I& x = line[term.sign == 0 ? 0 : static_cast<std::size_t>(term.number - least) >> shift];
    return term.sign > 0 ? x : term.sign < 0 ? -x : I(0);
  };
  Matrix<I> result(rows.size(), columns.size());
  const std::vector<Index> down = rows.lines(), across = columns.lines();
  for (std::size_t b = 0; b + 1 < across.size(); ++b) {
    Matrix<I> second(rows.size(), across[b + 1] - across[b]);
    for (std::size_t a = 0; a + 1 < down.size(); ++a) {
      sum_across(line, moments, rows.box, rows[down[a]], columns.box, columns[across[b]]);
      for (Index s = across[b]; s < across[b + 1]; ++s) {
        for (Index r = down[a]; r < down[a + 1]; ++r) {
          const auto terms = product_terms(left, rows[r][0], right, columns[s][0]);
          result(r, s) = value(terms[0]);
          second(r, s - across[b]) = value(terms[1]);
        }
      }
    }
    add_arrays(&result(0, across[b]), &result(0, across[b]), second.data(), second.size());
  }
  // That is right for waves with the amplitude √2 on each axis. The constant has the amplitude 1.
  const int full = 1 << axes.size();
  const auto correct = [&](const Mode& mode, auto&& entries) {
    if (amplitude_square(mode) == full) return;
    const I factor = sqrt(I(amplitude_square(mode)) / I(full));
    for (Index k = 0; k < entries.size(); ++k) entries(k) *= factor;
  };
  for (Index r = 0; r < rows.size(); ++r) correct(rows[r], result.row(r));
  for (Index s = 0; s < columns.size(); ++s) correct(columns[s], result.col(s));
  return result;
}

/// (PWQ)(PWQ)ᵀ = PW²P − (PWP)(PWP)ᵀ, what W takes past the cut, from M(W²) and M(W).
template <IntervalScalar I>
Matrix<I> tail_gram(Matrix<I> squares, const Matrix<I>& m) {
  const Index n = m.rows(), strip = std::max<Index>(128, n / 5 + 1);
  for (Index first = 0; first < n; first += strip) {
    const Matrix<I> kept = multiply(Matrix<I>(m.bottomRows(n - first)),
                                    Matrix<I>(m.middleRows(first, std::min(strip, n - first)).transpose()));
    for (Index s = 0; s < kept.cols(); ++s)
      subtract_arrays(&squares(first, first + s), &squares(first, first + s), &kept(0, s), n - first);
    for (Index r = first + kept.cols(); r < n; ++r) {
      for (Index s = first; s < first + kept.cols(); ++s) squares(s, r) = squares(r, s);
    }
  }
  return squares;
}

}  // namespace plumb::detail

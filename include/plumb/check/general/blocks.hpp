// The blocks of the linearisation 1 − T at a cut. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/check/general/moments.hpp>
#include <plumb/check/spectrum/cut.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/matrix/inertia.hpp>

namespace plumb::detail {

/// The modes of each unknown up to a value of μ.
struct Head {
  std::vector<Cut> cuts;
  std::vector<Interval> mu;      ///< Of all these modes, unknown by unknown.
  std::vector<Interval> beyond;  ///< The least μ of the others.
  std::vector<Index> first{0};   ///< The place of each unknown's modes among all, and then their number.
  Mode highest{};                ///< No lower than any of them, nor than the first sine of a class.
  [[nodiscard]] Index size() const { return first.back(); }
};

/// Each unknown has at least its first mode. Nothing if one has more than `cut_limit`.
template <class = OnUse>
std::optional<Head> head_of(const Symbols& symbols, double cut) {
  Head head;
  for (const std::optional<Symbol>& symbol : symbols) {
    const auto own = symbol ? cut_below(*symbol, std::max(cut, symbol->least().upper()), cut_limit)
                            : std::optional(Division<Interval>{});
    if (!own) return std::nullopt;
    head.cuts.push_back(own->cut);
    head.mu.insert(head.mu.end(), own->mu.begin(), own->mu.end());
    head.beyond.push_back(own->beyond);
    head.first.push_back(std::ssize(head.mu));
    const Mode highest = highest_of({own->cut.box});
    for (std::size_t a = 0; a < own->cut.box.size(); ++a)
      head.highest[a] = std::max({head.highest[a], highest[a], 2});
  }
  return head;
}

/// What a derivative ∂ makes of the modes of a cut: ∂e_k = factor·ẽ_k, for orthonormal waves ẽ. The image has
/// those ẽ_k, and may have waves that are constant along the axis. So ∂ of any other mode is orthogonal to
/// it.
template <std::same_as<Interval> I>
struct Image {
  Cut cut;
  std::vector<Index> sources;  ///< For each of its modes, the place of e_k in the first cut.
  std::vector<I> factors;      ///< 0 for a constant wave, whose source is then of no account.
};

template <std::same_as<Interval> I>
Image<I> image_of(const Cut& cut, const Variable& variable, const std::vector<I>& sides) {
  const std::size_t a = variable.axis;
  const Modes& modes = cut.box[a];
  // Each step from a cosine to a sine turns the sign.
  const int turned = (variable.order + (form_of(modes.wave).sine ? 0 : 1)) / 2;
  Image<I> image{{waves_of(cut.box, variable), {}}, {}, {}};
  std::map<Mode, Index> places;
  for (Index k = 0; k < cut.size(); ++k) places.emplace(cut[k], k);
  for (Index k = 0; k < count_of(image.cut.box); ++k) {
    const Mode mode = mode_at(image.cut.box, k);
    Mode source = mode;
    source[a] = std::max(mode[a], modes[0]);
    const auto place = places.find(source);
    if (place == places.end()) continue;
    const I wavenumber = I::pi() * I(frequency(modes.wave, mode[a])) / sides[a];
    image.cut.modes.push_back(mode);
    image.sources.push_back(place->second);
    image.factors.push_back(
        variable.order == 0 ? I(1) : I(turned % 2 == 0 ? 1 : -1) * pow(wavenumber, variable.order));
  }
  return image;
}

/// The blocks of 1 − T at a cut. P projects on the head and Q on the rest, and R is near the inverse of the
/// head's block G.
template <std::same_as<Interval> I>
class Blocks {
 public:
  Blocks(const Model& model, const Symbols& symbols, const Head& head, const std::vector<Moments<I>>& moments)
      : model_(model), symbols_(symbols), head_(head), moments_(moments), terms_(model.partials().size()) {
    g_ = Matrix<I>::Constant(head.size(), head.size(), I(0));
    for (std::size_t j = 0; j < symbols.size(); ++j) {
      for (Index k = head.first[j]; k < head.first[j + 1]; ++k) {
        const I& mu = head.mu[static_cast<std::size_t>(k)];
        g_(k, k) = to_order(mu, model.order(j)) / symbols[j]->m(mu);
        columns_.push_back(symbols[j]->embedding(mu));
        rows_[0].push_back(symbols[j]->dual_embedding(0, mu));
        rows_[1].push_back(mu * rows_[0].back());
      }
    }
    for (std::size_t t = 0; t < terms_.size(); ++t) subtract_partial(t);
    for (Index l = 0; l < g_.cols() && self_adjoint(); ++l) {
      for (Index k = 0; k < l; ++k) {
        if (!overlaps(g_(k, l), g_(l, k)))
          throw std::logic_error("plumb: a self-adjoint operator has a matrix that is not symmetric");
        g_(k, l) = g_(l, k) = hull(g_(k, l), g_(l, k));
      }
    }
    r_ = approximate_inverse(midpoints(g_));
    if (!(r_.template lpNorm<Eigen::Infinity>() < 1e100) || !r_.allFinite()) r_.setZero();
    norm_ = root(eigenvalue_ceiling(multiply(as_intervals<I>(r_), Matrix<double>(r_.transpose()))));
  }

  /// T is self-adjoint for one unknown in the energy norm, if each partial multiplies the unknown itself, or
  /// else is uniform and stands beside an even number of derivatives.
  [[nodiscard]] bool self_adjoint() const {
    const auto spoils = [&](const Partial& partial) {
      const int order = model_.variable_of(partial).order;
      return counts(partial) && (order % 2 == 1 || (partial.level + order > 0 && !partial.uniform));
    };
    const auto has_graph_norm = [](const auto& symbol) { return symbol && symbol->has_graph_norm(); };
    return std::ranges::count_if(symbols_, [](const auto& symbol) { return symbol.has_value(); }) == 1 &&
           std::ranges::none_of(symbols_, has_graph_norm) && std::ranges::none_of(model_.partials(), spoils);
  }

  /// G, but for the error of quadrature.
  [[nodiscard]] const Matrix<I>& matrix() const { return g_; }
  /// At least ‖R‖.
  [[nodiscard]] const I& norm() const { return norm_; }

  /// At least ‖G − matrix()‖.
  [[nodiscard]] I quadrature_error() const {
    std::vector<I> errors;
    for (std::size_t t = 0; t < terms_.size(); ++t) errors.push_back(moments_[t].error);
    return operator_bound(model_, symbols_, errors);
  }

  /// At least ‖1 − RX‖, for every X between matrix() and G.
  [[nodiscard]] I inverse_defect() const {
    Matrix<I> product = multiply(r_, g_);
    for (Index k = 0; k < product.rows(); ++k) product(k, k) -= 1;
    return norm_bound(product) + norm_ * quadrature_error();
  }

  /// At least ‖R·PTQ‖ and ‖QTP‖.
  [[nodiscard]] std::pair<I, I> couplings() const { return couplings(r_, norm_); }

  /// The same with any matrix in the place of R, whose norm is at most `left_norm`.
  [[nodiscard]] std::pair<I, I> couplings(const Matrix<double>& left, const I& left_norm) const {
    std::vector<I> from(symbols_.size()), into(symbols_.size());
    for (std::size_t t = 0; t < terms_.size(); ++t) {
      const Partial& partial = model_.partials()[t];
      if (!counts(partial) || stays_in_head(partial)) continue;
      const std::size_t i = partial.row, j = partial.column;
      const int level = partial.level, order = model_.variable_of(partial).order;
      const Symbol &row = *symbols_[i], &column = *symbols_[j];
      const Term& term = terms_[t];
      const Moments<I>&w = moments_[t], &square = moments_[terms_.size() + t];
      const I error = square.error + w.error * (2 * w.size + w.error);
      Matrix<I> gram;
      if (column.order() > 0) {
        gram = tail_gram(wave_matrix(square.sums, head_.cuts[i], head_.cuts[i]), term.matrix);
        const Matrix<double> r = left.middleCols(head_.first[i], gram.rows());
        const Matrix<I> inner =
            weighted(gram, rows_[static_cast<std::size_t>(level)].data() + head_.first[i]);
        const I most = eigenvalue_ceiling(multiply(multiply(r, inner), Matrix<double>(r.transpose())));
        from[j] += root(most + error * sqr(left_norm * row.dual_embedding(level, row.least()))) *
                   column.embedding(head_.beyond[j], order);
      }
      if (row.order() > 0 && term.cut.size() > 0) {
        if (i != j || order % 2 == 1)
          gram = tail_gram<I>(wave_matrix(square.sums, term.cut, term.cut), term.matrix.transpose());
        const I most = eigenvalue_ceiling(weighted(gram, term.weights.data()));
        into[i] += root(most + error * sqr(column.embedding(column.least(), order))) *
                   row.dual_embedding(level, head_.beyond[i]);
      }
    }
    return {length_of(from), length_of(into)};
  }

 private:
  /// The term W∂v of a partial W.
  struct Term {
    Cut cut;                 ///< The image of the column's head under ∂.
    std::vector<I> weights;  ///< ∂ of the unit vector of each source, as a multiple of the image's wave.
    Matrix<I> matrix;        ///< Of W, between the row's head and the image.
  };

  [[nodiscard]] bool counts(const Partial& partial) const {
    return symbols_[partial.row] && symbols_[partial.column];
  }

  /// A uniform partial joins like waves, and like classes have like heads.
  [[nodiscard]] bool stays_in_head(const Partial& partial) const {
    const Symbol &row = *symbols_[partial.row], &column = *symbols_[partial.column];
    return partial.uniform && row.waves() == column.waves() && row.order() > 0 && column.order() > 0 &&
           model_.variable_of(partial).order % 2 == 0;
  }

  void subtract_partial(std::size_t t) {
    const Partial& partial = model_.partials()[t];
    if (!counts(partial)) return;
    const std::size_t i = partial.row, j = partial.column;
    const Image<I> image = image_of(head_.cuts[j], model_.variable_of(partial), symbols_[j]->sides());
    Term& term = terms_[t] = {image.cut, {}, wave_matrix(moments_[t].sums, head_.cuts[i], image.cut)};
    for (std::size_t l = 0; l < image.sources.size(); ++l) {
      const Index column = head_.first[j] + image.sources[l];
      const I factor =
          -term.weights.emplace_back(image.factors[l] * columns_[static_cast<std::size_t>(column)]);
      I* const out = &g_(head_.first[i], column);
      transform_arrays(
          out, term.matrix.rows(),
          [&](const auto& g, const auto& w, const auto& row) { return g + w * row * factor; },
          static_cast<const I*>(out), static_cast<const I*>(&term.matrix(0, static_cast<Index>(l))),
          static_cast<const I*>(rows_[static_cast<std::size_t>(partial.level)].data() + head_.first[i]));
    }
  }

  /// DAD, for the diagonal matrix D.
  [[nodiscard]] static Matrix<I> weighted(Matrix<I> a, const I* diagonal) {
    for (Index l = 0; l < a.cols(); ++l) {
      multiply_arrays(&a(0, l), &a(0, l), diagonal, a.rows());
      scale_array(&a(0, l), &a(0, l), diagonal[l], a.rows());
    }
    return a;
  }

  const Model& model_;
  const Symbols& symbols_;
  const Head& head_;
  const std::vector<Moments<I>>& moments_;
  std::vector<Term> terms_;
  std::array<std::vector<I>, 2> rows_;  ///< By level.
  std::vector<I> columns_;
  Matrix<I> g_;
  Matrix<double> r_;
  I norm_;
};

}  // namespace plumb::detail

// K, a bound on the inverse of the linearisation 1 − T, from a matrix below a cut and bounds on the rest. It
// needs no symmetry, and gives the Morse index where there is one. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/moments.hpp>
#include <plumb/check/general/setting.hpp>
#include <plumb/check/spectrum/cut.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/interval/result.hpp>
#include <plumb/matrix/inertia.hpp>

namespace plumb::detail {

inline constexpr Index cut_limit = 2600;  ///< Modes below the cut, of all unknowns together.

struct Inverse {
  Interval K;
  std::optional<int> morse_index;
  Index modes = 0;  ///< Below the cut.
};

/// The modes of each unknown up to a value of μ.
struct Head {
  std::vector<Cut> cuts;
  std::vector<Interval> mu;      ///< Of all these modes, unknown by unknown.
  std::vector<Interval> beyond;  ///< The least μ of the others.
  std::vector<Index> first{0};   ///< The place of each unknown's modes among all, and then their number.
  Mode highest{};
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
    for (std::size_t a = 0; a < 3; ++a) head.highest[a] = std::max(head.highest[a], highest[a]);
  }
  return head;
}

/// The blocks of 1 − T at a cut. P projects on the head and Q on the rest, and R is near the inverse of the
/// head's block G.
template <std::same_as<Interval> I>
class Blocks {
 public:
  Blocks(const Model& model, const Symbols& symbols, const Head& head, const std::vector<Moments<I>>& moments)
      : model_(model), symbols_(symbols), head_(head), moments_(moments), partials_(model.partials().size()) {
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
    for (std::size_t t = 0; t < partials_.size(); ++t) subtract_partial(t);
    for (Index l = 0; l < g_.cols() && symmetric(); ++l) {
      for (Index k = 0; k < l; ++k) g_(k, l) = g_(l, k) = (g_(k, l) + g_(l, k)) * I(0.5);
    }
    r_ = approximate_inverse(midpoints(g_));
    if (!(r_.template lpNorm<Eigen::Infinity>() < 1e100) || !r_.allFinite()) r_.setZero();
    norm_ = root(eigenvalue_ceiling(multiply(as_intervals<I>(r_), Matrix<double>(r_.transpose()))));
  }

  /// T is symmetric for one unknown, unless a partial under the Laplacian varies.
  [[nodiscard]] bool symmetric() const {
    const auto spoils = [&](const Partial& partial) {
      return counts(partial) && partial.level == 1 && !partial.uniform;
    };
    return std::ranges::count_if(symbols_, [](const auto& symbol) { return symbol.has_value(); }) == 1 &&
           std::ranges::none_of(model_.partials(), spoils);
  }

  /// G, but for the error of quadrature.
  [[nodiscard]] const Matrix<I>& matrix() const { return g_; }
  /// At least ‖R‖.
  [[nodiscard]] const I& norm() const { return norm_; }

  /// At least ‖1 − RX‖, for every X between matrix() and G.
  [[nodiscard]] I inverse_defect() const {
    Matrix<I> product = multiply(r_, g_);
    for (Index k = 0; k < product.rows(); ++k) product(k, k) -= 1;
    std::vector<I> errors;
    for (std::size_t t = 0; t < partials_.size(); ++t) errors.push_back(moments_[t].error);
    return norm_bound(product) + norm_ * operator_bound(model_, symbols_, errors);
  }

  /// At least ‖R·PTQ‖ and ‖QTP‖.
  [[nodiscard]] std::pair<I, I> couplings() const {
    std::vector<I> from(symbols_.size()), into(symbols_.size());
    for (std::size_t t = 0; t < partials_.size(); ++t) {
      const auto [i, level, j, uniform] = model_.partials()[t];
      if (!counts(model_.partials()[t])) continue;
      const Symbol &row = *symbols_[i], &column = *symbols_[j];
      // A uniform partial joins like waves, and like classes have like heads.
      if (uniform && row.waves() == column.waves() && row.order() > 0 && column.order() > 0) continue;
      const Moments<I>& partial = moments_[t];
      const I error =
          moments_[partials_.size() + t].error + partial.error * (2 * partial.size + partial.error);
      Matrix<I> leak;
      if (column.order() > 0) {
        leak = tail_gram(between(partials_.size() + t, i, i), partials_[t]);
        const Matrix<double> r = r_.middleCols(head_.first[i], leak.rows());
        const Matrix<I> inner = weighted(leak, rows_[static_cast<std::size_t>(level)], i);
        const I square = eigenvalue_ceiling(multiply(multiply(r, inner), Matrix<double>(r.transpose())));
        from[j] += root(square + error * sqr(norm_ * row.dual_embedding(level, row.least()))) *
                   column.embedding(head_.beyond[j]);
      }
      if (row.order() > 0) {
        if (i != j) leak = tail_gram<I>(between(partials_.size() + t, j, j), partials_[t].transpose());
        const I square = eigenvalue_ceiling(weighted(leak, columns_, j));
        into[i] += root(square + error * sqr(column.embedding(column.least()))) *
                   row.dual_embedding(level, head_.beyond[i]);
      }
    }
    return {length_of(from), length_of(into)};
  }

 private:
  [[nodiscard]] bool counts(const Partial& partial) const {
    return symbols_[partial.row] && symbols_[partial.column];
  }

  [[nodiscard]] Matrix<I> between(std::size_t r, std::size_t i, std::size_t j) const {
    return wave_matrix(moments_[r].sums, head_.cuts[i], head_.cuts[j]);
  }

  void subtract_partial(std::size_t t) {
    const auto [i, level, j, uniform] = model_.partials()[t];
    if (!counts(model_.partials()[t])) return;
    partials_[t] = between(t, i, j);
    const Index count = partials_[t].rows();
    for (Index l = 0; l < partials_[t].cols(); ++l) {
      I* const out = &g_(head_.first[i], head_.first[j] + l);
      const I factor = -columns_[static_cast<std::size_t>(head_.first[j] + l)];
      transform_arrays(
          out, count, [&](const auto& g, const auto& w, const auto& row) { return g + w * row * factor; },
          static_cast<const I*>(out), static_cast<const I*>(&partials_[t](0, l)),
          static_cast<const I*>(rows_[static_cast<std::size_t>(level)].data() + head_.first[i]));
    }
  }

  /// DAD, with the diagonal of D from the weights of an unknown.
  [[nodiscard]] Matrix<I> weighted(Matrix<I> a, const std::vector<I>& weights, std::size_t j) const {
    const I* const diagonal = weights.data() + head_.first[j];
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
  std::vector<Matrix<I>> partials_;
  std::array<std::vector<I>, 2> rows_;  ///< By level.
  std::vector<I> columns_;
  Matrix<I> g_;
  Matrix<double> r_;
  I norm_;
};

/// Bounds the inverse of the linearisation at an approximate solution, in any of the classes that it keeps.
template <std::same_as<Interval> I>
class Inverter {
 public:
  /// Both must outlive it.
  Inverter(const Setting& setting, const Arguments& arguments)
      : setting_(setting),
        arguments_(arguments),
        bounds_(partial_bounds(setting, {Patch{arguments.variations()}})),
        steps_(variations(setting.model().squares(), arguments.variations(), 6)) {
    if (bounds_ && steps_) smoothness_.emplace(setting.model().squares(), arguments, *steps_);
  }

  /// If (1 − T)v = f, then (1 − z)‖Pv‖ ≤ ‖R‖‖Pf‖ + b₁‖Qv‖ and (1 − c)‖Qv‖ ≤ ‖Qf‖ + b₃‖Pv‖, with z the miss,
  /// c ≥ ‖QTQ‖ and b₁, b₃ the couplings. The cut rises until b₁b₃ ≤ share·(1 − z)(1 − c), for a share
  /// below 1. Shrinking the couplings to 0 meets no singular operator, so the Morse index is that of G.
  Result<Inverse> inverse(const Symbols& symbols, bool count, double share = 0.8, Index most = cut_limit) {
    if (!smoothness_) return undefined_near_solution();
    const Model& model = setting_.model();
    const auto dimension = static_cast<double>(model.dimension());
    Failure failure{.inequality = "that the linearisation is invertible",
                    .advice = "it needs more than " + std::to_string(most) + " modes below the cut"};
    const double growth = std::pow(1.6, 2 / dimension);
    double cut = first_cut(symbols), accuracy = first_accuracy();
    for (int hopeless = 0; hopeless < 3; accuracy = std::max(accuracy / 2, 1e-14)) {
      const std::optional<Head> found = cut < 1e30 ? head_of(symbols, cut) : std::nullopt;
      if (!found || found->size() > std::min(most, cut_limit) || !reach(found->highest, accuracy)) break;
      const Head& head = *found;
      const I c = operator_bound(model, symbols, bounds_->sizes, head.beyond);
      const Blocks<I> blocks(model, symbols, head, moments_);
      const I z = blocks.inverse_defect();
      const auto [b1, b3] = z < I(1) ? blocks.couplings() : std::pair<I, I>();
      const I room = (1 - z) * (1 - c);
      if (z < I(1) && c < I(1) && b1 * b3 <= I(std::min(share, 0.99)) * room) {
        // The norm of the 2 × 2 matrix that solves the two inequalities.
        const I p = sup((1 - c) * blocks.norm()), q = sup(b3 * blocks.norm()), s = sup(1 - z);
        const I twice = sqrt(sqr(p + s) + sqr(b1 - q)) + sqrt(sqr(p - s) + sqr(b1 + q));
        Inverse result{sup(twice / (2 * (room - b1 * b3))), std::nullopt, head.size()};
        if (count && blocks.symmetric()) result.morse_index = negative_count(blocks.matrix());
        return result;
      }
      failure =
          failed("that the linearisation is invertible", z < I(1) ? b1 * b3 : z, z < I(1) ? room : I(1),
                 blocks.norm() > I(0) ? "its inverse has a norm of about " + upper_decimal(blocks.norm(), 2) +
                                            " on " + std::to_string(head.size()) +
                                            " modes, so the solution may be degenerate, or nearly"
                                      : "the solution seems to be degenerate");
      if (smoothness_->rough() && !(z < I(1)) && blocks.norm() < I(100))
        failure.advice = "a power whose base reaches 0 may be too rough to be integrated well enough";
      // Beside so large an inverse, the error alone keeps the couplings too large at every cut.
      if (blocks.norm() > I(1e6) && head.size() > cut_limit / 8) break;
      const double gain = std::pow(static_cast<double>(head.size()) / cut_limit, 6 / dimension);
      hopeless = !(z < I(1)) || (b1 * b3).upper() * gain > 1 ? hopeless + 1 : 0;
      // While there is hope, the last cut comes just below the limit.
      const double to_limit = std::pow(0.96 * cut_limit / static_cast<double>(head.size()), 2 / dimension);
      cut *= hopeless == 0 && to_limit > 1.1 ? std::min(growth, to_limit) : growth;
    }
    return failure;
  }

 private:
  /// The relative error to allow the quadrature. It need not be far below the last modes of the series.
  [[nodiscard]] double first_accuracy() const {
    double edge = 0;
    for (const Field<I>& field : arguments_.fields) {
      for (std::size_t a = 0; a < field.axes().size() && field.size() > 1; ++a)
        edge = std::max(edge, amplitudes(field, a).back().upper() / (absolute_sum(field).upper() + 1e-300));
    }
    return smoothness_->rough() ? 4e-3 : std::clamp(edge, 1e-10, 1e-5);
  }

  /// Where ‖QTQ‖ is at most 0.4.
  [[nodiscard]] double first_cut(const Symbols& symbols) const {
    double cut = 0;
    for (const I& side : setting_.sides()) cut += 40 / sqr(side).upper();
    cut = std::min(cut, 400 / sqr(*std::ranges::max_element(setting_.sides(), {}, &I::upper)).upper());
    const auto tail = [&] {
      return operator_bound(setting_.model(), symbols, bounds_->sizes,
                            std::vector<I>(symbols.size(), I(cut)));
    };
    while (cut < 1e30 && !(tail() < I(0.4))) cut *= 1.2;
    return cut;
  }

  /// Makes the moments cover these modes, with room for the next class.
  bool reach(Mode highest, double accuracy) {
    const bool covered = std::ranges::equal(highest, highest_, std::less_equal<>());
    if (!moments_.empty() && covered && accuracy_ <= accuracy) return true;
    for (std::size_t a = 0; a < 3; ++a) highest[a] = std::max(highest_[a], highest[a] + 1);
    if (std::ranges::max(highest) > rule_limit / 2) return false;
    auto moments = partial_moments<I>(setting_, arguments_, *steps_, *smoothness_, highest, accuracy);
    if (!moments) return false;
    moments_ = std::move(*moments);
    highest_ = highest;
    accuracy_ = accuracy;
    return true;
  }

  const Setting& setting_;
  const Arguments& arguments_;
  std::optional<PartialBounds> bounds_;
  std::optional<std::vector<Variation>> steps_;
  std::optional<Smoothness> smoothness_;
  std::vector<Moments<I>> moments_;
  Mode highest_{};
  double accuracy_ = 1;
};

}  // namespace plumb::detail

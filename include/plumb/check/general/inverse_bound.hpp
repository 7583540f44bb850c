// K, a bound on the inverse of the linearisation 1 − T, from a matrix below a cut and bounds on the rest. It
// needs no symmetry, and gives the Morse index where there is one. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/general/blocks.hpp>
#include <plumb/check/general/proposals.hpp>
#include <plumb/interval/result.hpp>

namespace plumb::detail {

struct Inverse {
  Interval K;
  std::optional<int> morse_index;
  Index modes = 0;  ///< Below the cut.
};

/// If (1 − T)v = f, then (1 − ζ)‖Pv‖ ≤ ‖R‖‖Pf‖ + b₁‖Qv‖ and (1 − c)‖Qv‖ ≤ ‖Qf‖ + b₃‖Pv‖, where ζ ≥ ‖1 − RG‖,
/// c ≥ ‖QTQ‖, and b₁ and b₃ are the couplings. This is the norm of the 2 × 2 matrix that solves the two, if
/// its entries are positive.
template <std::same_as<Interval> I>
std::optional<I> inverse_norm(const I& norm, const I& zeta, const I& c, const I& b1, const I& b3) {
  const I determinant = (1 - zeta) * (1 - c) - b1 * b3;
  if (!(zeta < I(1) && c < I(1) && determinant > I(0))) return std::nullopt;
  const I p = sup((1 - c) * norm), q = sup(b3 * norm), s = sup(1 - zeta);
  return sup((sqrt(sqr(p + s) + sqr(b1 - q)) + sqrt(sqr(p - s) + sqr(b1 + q))) / (2 * determinant));
}

/// The linearisation at an approximate solution. It bounds the inverse in any of the classes that the
/// linearisation keeps, and keeps the moments from one to the next.
template <std::same_as<Interval> I>
class Inverter {
 public:
  /// Both must outlive it.
  Inverter(const Setting& setting, const Arguments& arguments)
      : setting_(setting),
        arguments_(arguments),
        bounds_(partial_bounds(setting, arguments.patches())),
        steps_(steps_of(setting.model().squares(), arguments)) {
    if (bounds_ && steps_) smoothness_.emplace(setting.model().squares(), arguments, *steps_);
  }

  /// Whether the partials are defined at ω. All that follows `inverse` needs that.
  [[nodiscard]] bool defined() const { return smoothness_.has_value(); }

  /// K, from the first cut with b₁b₃ ≤ share·(1 − ζ)(1 − c), and with `count` the Morse index. Shrinking the
  /// couplings to 0 meets no singular operator, so that is the index of G.
  Result<Inverse> inverse(const Symbols& symbols, bool count, double share = 0.8, Index most = cut_limit) {
    if (!defined()) return undefined_near_solution(setting_.model());
    std::optional<Inverse> result;
    const auto trial = [&](double cut, double accuracy) -> std::optional<CutTrial> {
      const std::optional<Head> head = head_at(symbols, cut, accuracy, most);
      if (!head) return std::nullopt;
      const Blocks<I> blocks(setting_.model(), symbols, *head, moments_);
      const I zeta = blocks.inverse_defect(), c = tail(symbols, *head), room = (1 - zeta) * (1 - c);
      const auto [b1, b3] = zeta < I(1) ? blocks.couplings() : std::pair<I, I>();
      if (const auto K = inverse_norm(blocks.norm(), zeta, c, b1, b3); K && b1 * b3 <= I(share) * room)
        result = {*K, count && blocks.self_adjoint() ? negative_count(blocks.matrix()) : std::nullopt,
                  head->size()};
      return CutTrial{head->size(), blocks.norm(), zeta, b1 * b3, room, result.has_value()};
    };
    const Failure failure = search_cut(start(symbols, most), trial);
    return result ? Result<Inverse>(*result) : failure;
  }

  /// Where a search for a cut begins.
  [[nodiscard]] CutSearch start(const Symbols& symbols, Index most = cut_limit) const {
    return {setting_.model().dimension(), first_cut(setting_, symbols, bounds().sizes),
            first_accuracy(arguments_, smoothness_.value()), most, smoothness_.value().rough()};
  }

  /// The modes below a cut, if there are at most `most`. It makes moments() cover them, with about this
  /// relative error, and with room for the next class.
  std::optional<Head> head_at(const Symbols& symbols, double cut, double accuracy, Index most = cut_limit) {
    std::optional<Head> head = head_of(symbols, cut);
    if (!head || head->size() > std::min(most, cut_limit)) return std::nullopt;
    Mode highest = head->highest;
    if (!moments_.empty() && std::ranges::equal(highest, highest_, std::less_equal<>()) &&
        accuracy_ <= accuracy)
      return head;
    for (std::size_t a = 0; a < highest.size(); ++a) highest[a] = std::max(highest_[a], highest[a] + 1);
    if (std::ranges::max(highest) > rule_limit / 2) return std::nullopt;
    auto moments =
        partial_moments<I>(setting_, arguments_, steps_.value(), smoothness_.value(), highest, accuracy);
    if (!moments) return std::nullopt;
    moments_ = std::move(*moments);
    highest_ = highest;
    accuracy_ = accuracy;
    return head;
  }

  [[nodiscard]] const std::vector<Moments<I>>& moments() const { return moments_; }
  /// Of the partials at ω.
  [[nodiscard]] const PartialBounds& bounds() const { return bounds_.value(); }
  /// c ≥ ‖QTQ‖.
  [[nodiscard]] I tail(const Symbols& symbols, const Head& head) const {
    return operator_bound(setting_.model(), symbols, bounds().sizes, head.beyond);
  }

 private:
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

// The ranges of formulas over a box of their variables, and how much they change between two points of it.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/tape.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/series/range.hpp>

namespace plumb::detail {

/// Two numbers that both lie in `range`, and at most `change` apart.
struct Variation {
  Interval range, change;
};

inline bool is_real_power(Op op) {
  return op == Op::real_power || op == Op::abs_power || op == Op::signed_power;
}

/// At least the change in |a|^q or sign(a)|a|^q: by the mean value theorem, or for 0 < q ≤ 1 by Hölder's
/// condition, whose constant is 1, and 2^(1−q) with the sign.
inline Interval power_change(Op op, const Variation& a, const Interval& q, Interval change) {
  const Interval size = q >= Interval(1) ? max(sup(abs(a.range)), Interval(1e-300)) : abs(a.range);
  if (size > Interval(0)) change = min(change, abs(q) * pow(size, q - 1) * a.change);
  if (q > Interval(0) && q <= Interval(1))
    change = min(change, op == Op::signed_power ? 2 * pow(a.change / 2, q) : pow(a.change, q));
  return change;
}

/// One operation on both pairs. Throws std::domain_error where it is not defined.
template <class = OnUse>
Variation variation_of(const Step& step, const Variation& a, const Variation& b) {
  const Interval range = apply(step, a.range, b.range), widest(sup(sup(range) - inf(range)));
  if (a.change <= Interval(0) && b.change <= Interval(0)) return {range, Interval(0)};
  const auto change = [&]() -> Interval {
    switch (step.op) {
      case Op::add:
      case Op::subtract:
        return a.change + b.change;
      case Op::multiply:
        return abs(a.range) * b.change + abs(b.range) * a.change;
      case Op::divide:
        return (a.change + abs(range) * b.change) / abs(b.range);
      case Op::power:
        return step.n * pow(abs(a.range), step.n - 1) * a.change;
      case Op::exp:
      case Op::cosh:
        return range * a.change;
      case Op::log:
        return a.change / a.range;
      case Op::sinh:
        return root(1 + sqr(range)) * a.change;
      case Op::sin:
      case Op::cos:
        return root(1 - sqr(range)) * a.change;
      case Op::tanh:
        return (1 - sqr(range)) * a.change;
      case Op::negate:
        return a.change;
      default:
        return power_change(step.op, a, b.range, widest);
    }
  };
  return {range, Interval(0.0, std::min(change().upper(), widest.upper()))};
}

/// For each variable, the squared number of steps that depend on it, over its size. It only guides the
/// slicing.
template <class = OnUse>
std::vector<double> influences(const Tape& tape, const std::vector<Interval>& box) {
  std::vector<double> result(box.size());
  // The variables that each step depends on, as bits. Those past the last bit share them, in turn.
  constexpr std::size_t bits = 64;
  std::vector<std::uint64_t> depends(tape.steps.size());
  const auto through = [&](int i) { return i < 0 ? 0 : depends[static_cast<std::size_t>(i)]; };
  std::array<int, bits> counts{};
  for (std::size_t i = 0; i < depends.size(); ++i) {
    const Step& step = tape.steps[i];
    depends[i] = step.op == Op::variable ? std::uint64_t{1} << static_cast<std::size_t>(step.n) % bits
                                         : through(step.a) | through(step.b);
    for (std::uint64_t rest = depends[i]; rest != 0; rest &= rest - 1)
      ++counts[static_cast<std::size_t>(std::countr_zero(rest))];
  }
  for (std::size_t v = 0; v < box.size(); ++v) {
    const double count = is_point(box[v]) ? 0 : counts[v % bits];
    result[v] = count * (count / (abs(box[v]).upper() + 1e-300));
  }
  return result;
}

/// Calls `visit` on boxes that cover `box`. The side that matters most is halved: `depth` times, up to four
/// more times where `visit` is allowed to decline a box and does, and again wherever it throws
/// std::domain_error. False if `budget` such failures do not suffice.
template <class = OnUse>
bool cover_with_slices(const Tape& tape, std::vector<Interval> box, int depth, int budget,
                       const std::function<bool(const std::vector<Interval>&, bool)>& visit) {
  const std::vector<double> weights = influences(tape, box);
  const std::size_t used = box.size() - static_cast<std::size_t>(std::ranges::count(weights, 0.0));
  const std::function<bool(std::size_t)> cover = [&](std::size_t level) {
    if (std::cmp_greater_equal(level, depth) || used == 0) {
      try {
        if (visit(box, used > 0 && std::cmp_less(level, depth + 4))) return true;
      } catch (const std::domain_error&) {
        if (--budget < 0 || level >= 12 * used) return false;
      }
    }
    std::size_t widest = 0;
    for (std::size_t v = 1; v < box.size(); ++v) {
      if (weights[v] * width(box[v]) > weights[widest] * width(box[widest])) widest = v;
    }
    Interval& side = box[widest];
    const Interval whole = side, middle = mid(whole);
    side = hull(inf(whole), middle);
    if (!cover(level + 1)) return false;
    side = hull(middle, sup(whole));
    const bool covered = cover(level + 1);
    side = whole;
    return covered;
  };
  return cover(0);
}

/// The variation of every step, given those of the variables, or nothing if a step may be undefined or is not
/// bounded. `errors`, if any, has for each step how far one of the two evaluations may be off in it.
template <class = OnUse>
std::optional<std::vector<Variation>> variations(const Tape& tape, const std::vector<Variation>& variables,
                                                 int depth, const std::vector<Interval>& errors = {}) {
  std::vector<Interval> box;
  box.reserve(variables.size());
  for (const Variation& variable : variables) {
    if (!is_finite(variable.range) || !is_finite(variable.change)) return std::nullopt;
    box.push_back(variable.range);
  }
  std::vector<Variation> all, here(tape.steps.size());
  const auto visit = [&](const std::vector<Interval>& slice, bool may_decline) {
    for (std::size_t i = 0; i < here.size(); ++i) {
      const Step& step = tape.steps[i];
      const auto n = static_cast<std::size_t>(step.n);
      if (step.op == Op::variable) {
        here[i] = {intersect(slice[n] + plus_minus(variables[n].change), variables[n].range),
                   variables[n].change};
      } else if (step.a < 0) {
        here[i] = {constant_of<Interval>(tape, step), Interval(0)};
      } else {
        const Variation &a = here[static_cast<std::size_t>(step.a)],
                        &b = here[static_cast<std::size_t>(step.b < 0 ? step.a : step.b)];
        // An exponential or a reciprocal of a wide range would magnify what the slice overstates.
        if (may_decline &&
            (step.op == Op::exp ? width(a.range) > 1
                                : step.op == Op::divide && width(b.range) > 0.25 * abs(b.range).lower()))
          return false;
        here[i] = variation_of(step, a, b);
      }
      if (!errors.empty()) here[i] = {here[i].range + plus_minus(errors[i]), here[i].change + errors[i]};
      if (!is_finite(here[i].range)) throw std::domain_error("plumb: a formula overflows");
    }
    if (all.empty()) all = here;
    for (std::size_t i = 0; i < here.size(); ++i)
      all[i] = {hull(all[i].range, here[i].range), hull(all[i].change, here[i].change)};
    return true;
  };
  if (!cover_with_slices(tape, box, depth, 2000, visit)) return std::nullopt;
  return all;
}

}  // namespace plumb::detail

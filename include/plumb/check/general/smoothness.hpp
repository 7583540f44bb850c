// How near a formula of fields is to a polynomial along each axis. That bounds all errors of quadrature.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/analytic.hpp>
#include <plumb/formula/kink.hpp>
#include <plumb/formula/variation.hpp>
#include <plumb/series/ellipse.hpp>
#include <plumb/series/gauss.hpp>

namespace plumb::detail {

/// Functions on a box, as the variables of a tape: first the coordinates, and then the fields.
struct Arguments {
  std::vector<Interval> sides;
  std::vector<Field<Interval>> fields;
  std::vector<Interval> ranges;  ///< Of the fields.

  /// With no shifts.
  template <class = OnUse>
  [[nodiscard]] std::vector<Variation> variations() const {
    std::vector<Variation> result;
    for (const Interval& side : sides) result.push_back({hull(Interval(0), side), Interval(0)});
    for (const Interval& range : ranges) result.push_back({range, Interval(0)});
    return result;
  }
};

class Smoothness {
 public:
  /// `steps` are the spreads of the tape's steps over the arguments.
  template <class = OnUse>
  Smoothness(const Tape& tape, const Arguments& arguments, const std::vector<Variation>& steps)
      : bounds_(arguments.sides.size()) {
    const std::vector<std::vector<Ellipse>> ellipses = ellipses_of(arguments);
    for (int degree = 6; degree <= 1536; degree += degree % 3 == 0 ? degree / 3 : degree / 2) {
      const Kinks kinks = kinks_of(tape, steps, degree);
      rough_ = !kinks.empty();
      if (const auto errors = errors_of(tape, arguments, kinks)) {
        const int depth = depth_for(tape, kinks, ellipses[0][0], steps);
        for (std::size_t a = 0; a < bounds_.size(); ++a) {
          for (const Ellipse& ellipse : ellipses[a]) {
            const auto sizes = sizes_on(tape, kinks, ellipse.variables, depth);
            if (!sizes) break;
            bounds_[a].push_back({ellipse.tau, *errors, *sizes});
          }
        }
      }
      if (!rough_) break;
    }
  }

  /// Whether a power is taken of an argument that reaches 0.
  [[nodiscard]] bool rough() const { return rough_; }

  /// On every line along the axis, the result is within this of a polynomial of degree below `count`.
  [[nodiscard]] Interval distance(std::size_t result, std::size_t axis, int count) const {
    const Bound* best = nullptr;
    double least = std::numeric_limits<double>::infinity();
    for (const Bound& bound : bounds_[axis]) {
      const double decay = std::exp(-bound.tau * (count - 1)) / std::expm1(bound.tau);
      const double estimate = bound.errors[result].upper() + 2 * bound.sizes[result].upper() * decay;
      if (estimate < least) best = &bound, least = estimate;
    }
    if (best == nullptr) return sup(Interval(0.0, least));
    return sup(best->errors[result] + best->sizes[result] * bernstein(best->tau, count));
  }

 private:
  struct Ellipse {
    double tau;
    std::vector<Complex> variables;
  };
  /// Each result is within its error of a function that is analytic, and at most its size, within the
  /// ellipse.
  struct Bound {
    double tau;
    std::vector<Interval> errors, sizes;
  };
  using Kinks = std::map<std::size_t, Kink>;  ///< By step.

  template <class = OnUse>
  static std::vector<std::vector<Ellipse>> ellipses_of(const Arguments& arguments) {
    std::vector<std::vector<Ellipse>> result(arguments.sides.size());
    for (std::size_t a = 0; a < result.size(); ++a) {
      std::vector<std::vector<Interval>> sizes;
      for (const Field<Interval>& field : arguments.fields) sizes.push_back(amplitudes(field, a));
      for (int rung = 0; rung < 36; ++rung) {
        Ellipse ellipse{0.002 * std::pow(1.25, rung), {}};
        const Complex place = around_unit_interval(ellipse.tau), real{Interval(0.0, 1.0), Interval(0)};
        for (std::size_t b = 0; b < result.size(); ++b)
          ellipse.variables.push_back(product(b == a ? place : real, {arguments.sides[b], Interval(0)}));
        for (std::size_t j = 0; j < sizes.size(); ++j)
          ellipse.variables.push_back(
              continued(arguments.ranges[j], sizes[j], arguments.fields[j].axes()[a], place));
        result[a].push_back(std::move(ellipse));
      }
    }
    return result;
  }

  template <class = OnUse>
  static Kinks kinks_of(const Tape& tape, const std::vector<Variation>& steps, int degree) {
    Kinks kinks;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const Step& step = tape.steps[i];
      if (!is_real_power(step.op)) continue;
      const Interval range = steps[static_cast<std::size_t>(step.a)].range;
      const Interval q = steps[static_cast<std::size_t>(step.b)].range;
      const bool reaches_zero = abs(range).lower() <= 1e-3 * abs(range).upper();
      // A range that is just 0 is widened, which costs nothing.
      if (q > Interval(0) && q < Interval(1e4) && reaches_zero)
        kinks.try_emplace(i, step, abs(range).upper() > 1e-100 ? range : hull(range, Interval(1e-100)), q,
                          degree);
    }
    return kinks;
  }

  /// How far the polynomials move each result.
  template <class = OnUse>
  static std::optional<std::vector<Interval>> errors_of(const Tape& tape, const Arguments& arguments,
                                                        const Kinks& kinks) {
    if (kinks.empty()) return std::vector<Interval>(tape.results.size());
    std::vector<Interval> errors(tape.steps.size()), result;
    for (const auto& [i, kink] : kinks) errors[i] = kink.error();
    const auto moved = variations(tape, arguments.variations(), 4, errors);
    if (!moved) return std::nullopt;
    for (const auto& [i, kink] : kinks) {
      if (!contains(kink.domain(), (*moved)[static_cast<std::size_t>(tape.steps[i].a)].range))
        return std::nullopt;
    }
    for (const int i : tape.results) result.push_back((*moved)[static_cast<std::size_t>(i)].change);
    return result;
  }

  /// The fewest halvings that keep the sizes on the thinnest ellipse near those on the real line.
  template <class = OnUse>
  static int depth_for(const Tape& tape, const Kinks& kinks, const Ellipse& thinnest,
                       const std::vector<Variation>& steps) {
    const auto is_near = [&](const Interval& size, int step) {
      return size < 1e4 * (sup(abs(steps[static_cast<std::size_t>(step)].range)) + 1);
    };
    for (const int depth : {0, 2, 4}) {
      const auto sizes = sizes_on(tape, kinks, thinnest.variables, depth);
      if (sizes && std::equal(sizes->begin(), sizes->end(), tape.results.begin(), is_near)) return depth;
    }
    return kinks.empty() ? 6 : 0;
  }

  template <class = OnUse>
  static std::optional<std::vector<Interval>> sizes_on(const Tape& tape, const Kinks& kinks,
                                                       const std::vector<Complex>& variables, int depth) {
    std::vector<Interval> box, sizes(tape.results.size());
    for (const Complex& z : variables) {
      if (!is_finite(z.re) || !is_finite(z.im)) return std::nullopt;
      box.push_back(z.re);
    }
    std::vector<Complex> z(tape.steps.size());
    const auto at = [&](int i) -> const Complex& { return z[static_cast<std::size_t>(i)]; };
    bool finite = true;
    const auto visit = [&](const std::vector<Interval>& slice, bool) {
      for (std::size_t i = 0; i < z.size() && finite; ++i) {
        const Step& step = tape.steps[i];
        if (step.op == Op::variable) {
          z[i] = {slice[static_cast<std::size_t>(step.n)], variables[static_cast<std::size_t>(step.n)].im};
        } else if (step.a < 0) {
          z[i] = {constant_of<Interval>(tape, step), Interval(0)};
        } else {
          z[i] = kinks.contains(i) ? kinks.at(i)(at(step.a))
                                   : complex_step(step, at(step.a), at(std::max(step.b, 0)));
        }
        finite = abs(z[i].re) + abs(z[i].im) < Interval(1e150);
      }
      for (std::size_t r = 0; r < sizes.size() && finite; ++r)
        sizes[r] = max(sizes[r], root(square_size(at(tape.results[r]))));
      return true;
    };
    if (!cover_with_slices(tape, box, depth, 200, visit) || !finite) return std::nullopt;
    return sizes;
  }

  std::vector<std::vector<Bound>> bounds_;  ///< For each axis.
  bool rough_ = false;
};

inline constexpr int rule_limit = 4096;
inline constexpr Index grid_limit = Index{1} << 24;  ///< Points times functions.

/// Whether the values of so many results, with so many digits, may be kept on the grid.
inline bool has_room(const std::vector<GaussRule>& rules, std::size_t results, int digits) {
  Index values = (static_cast<Index>(results) + 3) * (1 + digits / 80);
  for (const GaussRule& rule : rules) {
    values *= rule.size();
    if (rule.count > rule_limit || values > grid_limit) return false;
  }
  return true;
}

/// The smallest rules that bring each wave of `axes` within `accuracy`. They may pass the limits.
inline std::vector<GaussRule> wave_rules(const Axes& axes, double accuracy) {
  std::vector<GaussRule> rules;
  for (const Modes& modes : axes) {
    int count = usual_count(3 * modes.highest / 2);
    while (count <= rule_limit && wave_error(modes.highest, count).upper() > accuracy)
      count = usual_count(count + 1);
    rules.push_back({count, modes.parity != Parity::any});
  }
  return rules;
}

/// The smallest rules that bring each result within its target, or as near as the limits allow, and each wave
/// of `axes` within `accuracy`. Nothing if the waves alone pass the limits.
template <class = OnUse>
std::optional<std::vector<GaussRule>> rules_for(const Smoothness& smoothness,
                                                const std::vector<double>& targets, const Axes& axes,
                                                double accuracy, int digits = Interval::digits) {
  const std::vector<GaussRule> least = wave_rules(axes, accuracy);
  if (!has_room(least, targets.size(), digits)) return std::nullopt;
  const int most = std::array{rule_limit / 2, 1536, 128}[axes.size() - 1];
  const auto suffices = [&](std::size_t a, int count) {
    for (std::size_t r = 0; r < targets.size(); ++r) {
      if (smoothness.distance(r, a, count).upper() > targets[r]) return false;
    }
    return true;
  };
  std::vector<GaussRule> rules = least;
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::size_t a = 0; a < axes.size(); ++a) {
      if (rules[a].count >= std::max(most, 2 * least[a].count) || suffices(a, rules[a].count)) continue;
      std::vector<GaussRule> finer = rules;
      finer[a].count = usual_count(rules[a].count + 1);
      if (!has_room(finer, targets.size(), digits)) continue;
      rules = std::move(finer);
      grown = true;
    }
  }
  return rules;
}

}  // namespace plumb::detail

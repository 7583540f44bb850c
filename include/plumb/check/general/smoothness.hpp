// How near a formula of fields is to a polynomial along each axis. That bounds all errors of quadrature.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/general/arguments.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/formula/analytic.hpp>
#include <plumb/formula/kink.hpp>
#include <plumb/formula/variation.hpp>
#include <plumb/series/ellipse.hpp>
#include <plumb/series/gauss.hpp>

namespace plumb::detail {

/// For each result of a tape and each axis, the number δ of docs/general-method.md: on every line along the
/// axis, the result is within δ of a polynomial. Each ellipse, and each degree for the kinks, gives a true
/// bound of its own. A fixed ladder of them is kept, and the best is taken.
class Smoothness {
 public:
  /// `steps` are the ranges of the tape's steps over the arguments.
  template <class = OnUse>
  Smoothness(const Tape& tape, const Arguments& arguments, const std::vector<Variation>& steps)
      : bounds_(arguments.sides.size()) {
    for (const int degree : kink_degrees) {
      const Kinks kinks = kinks_of(tape, steps, degree);
      rough_ = !kinks.empty();
      if (const auto errors = errors_of(tape, arguments, kinks)) {
        for (std::size_t a = 0; a < bounds_.size(); ++a)
          climb(tape, kinks, Ellipses(arguments, a), steps, *errors);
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
      if (!(estimate < least)) continue;
      best = &bound;
      least = estimate;
    }
    if (best == nullptr) return sup(Interval(0.0, least));
    return sup(best->errors[result] + best->sizes[result] * bernstein(best->tau, count));
  }

 private:
  static constexpr double thinnest = 0.002, rung_factor = 1.25;
  static constexpr int rungs = 36;
  static constexpr std::array kink_degrees{6,   8,   12,  16,  24,  32,  48,   64,  96,
                                           128, 192, 256, 384, 512, 768, 1024, 1536};

  /// Lists of a rectangle for each variable. Together they hold all values that the variables take at once.
  using Cover = std::vector<std::vector<Complex>>;

  /// The variables, where the coordinate of one axis lies in a Bernstein ellipse and the others in the box.
  class Ellipses {
   public:
    Ellipses(const Arguments& arguments, std::size_t axis) : arguments_(arguments), axis_(axis) {
      for (const Field<Interval>& field : arguments.fields) amplitudes_.push_back(amplitudes(field, axis));
    }

    [[nodiscard]] std::size_t axis() const { return axis_; }

    /// A tile is a range of θ. For waves that is no range of their angle, so they take the whole box.
    [[nodiscard]] bool has_tiles() const {
      const auto has_waves = [](const Field<Interval>& f) {
        return !is_polynomial(f.axes()) && !is_constant(f.axes());
      };
      return !arguments_.tiles.empty() && std::ranges::none_of(arguments_.fields, has_waves);
    }

    [[nodiscard]] Cover at(double tau, bool by_tiles) const {
      const std::size_t d = arguments_.sides.size();
      Cover cover;
      for (const Patch& patch :
           by_tiles&& has_tiles() ? arguments_.tiles : std::vector{Patch{arguments_.variations()}}) {
        std::vector<Complex>& variables = cover.emplace_back();
        for (const Variation& variable : patch.variables) variables.push_back({variable.range, Interval(0)});
        const Interval& side = arguments_.sides[axis_];
        const Interval part = intersect(variables[axis_].re / side, Interval(0.0, 1.0));
        variables[axis_] = product(around_unit_interval(tau, part), {side, Interval(0)});
      }
      for (std::size_t j = 0; j < amplitudes_.size(); ++j) {
        const Modes& modes = arguments_.fields[j].axes()[axis_];
        const Complex off = off_real_line(amplitudes_[j], modes, tau);
        for (std::vector<Complex>& variables : cover)
          variables[d + j] = {range_past_ends(variables[d + j].re, amplitudes_[j], modes, tau) + off.re,
                              off.im};
      }
      return cover;
    }

   private:
    const Arguments& arguments_;
    std::size_t axis_;
    std::vector<std::vector<Interval>> amplitudes_;
  };

  /// Each result is within its error of a function that is analytic, and at most its size, within the
  /// ellipse.
  struct Bound {
    double tau;
    std::vector<Interval> errors, sizes;
  };
  using Kinks = std::map<std::size_t, Kink>;  ///< By step.

  /// Adds a bound for each rung, as far as the results are seen to be analytic. Tiles cost more than the
  /// whole box, so they take over only where that fails.
  template <class = OnUse>
  void climb(const Tape& tape, const Kinks& kinks, const Ellipses& ellipses,
             const std::vector<Variation>& steps, const std::vector<Interval>& errors) {
    constexpr int deepest = 6;
    const std::optional<int> enough = depth_for(tape, kinks, ellipses.at(thinnest, false), steps);
    bool by_tiles = !enough && ellipses.has_tiles();
    const int depth = enough.value_or(kinks.empty() ? deepest : 0);
    for (int rung = 0; rung < rungs;) {
      const double tau = thinnest * std::pow(rung_factor, rung);
      if (const auto sizes = sizes_on(tape, kinks, ellipses.at(tau, by_tiles), by_tiles ? 0 : depth)) {
        bounds_[ellipses.axis()].push_back({tau, errors, *sizes});
        ++rung;
      } else if (!ellipses.has_tiles() || std::exchange(by_tiles, true)) {
        return;
      }
    }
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

  /// The fewest halvings that keep the sizes on the thinnest ellipse near those on the real line, if a few
  /// do.
  template <class = OnUse>
  static std::optional<int> depth_for(const Tape& tape, const Kinks& kinks, const Cover& near,
                                      const std::vector<Variation>& steps) {
    const auto is_near = [&](const Interval& size, int step) {
      return size < 1e4 * (sup(abs(steps[static_cast<std::size_t>(step)].range)) + 1);
    };
    for (const int depth : {0, 2, 4}) {
      const auto sizes = sizes_on(tape, kinks, near, depth);
      if (sizes && std::equal(sizes->begin(), sizes->end(), tape.results.begin(), is_near)) return depth;
    }
    return std::nullopt;
  }

  /// At least the size of each result on the cover, if each is analytic there.
  template <class = OnUse>
  static std::optional<std::vector<Interval>> sizes_on(const Tape& tape, const Kinks& kinks,
                                                       const Cover& cover, int depth) {
    std::vector<Interval> sizes(tape.results.size());
    for (const std::vector<Complex>& variables : cover) {
      if (!raise_sizes(sizes, tape, kinks, variables, depth)) return std::nullopt;
    }
    return sizes;
  }

  template <class = OnUse>
  static bool raise_sizes(std::vector<Interval>& sizes, const Tape& tape, const Kinks& kinks,
                          const std::vector<Complex>& variables, int depth) {
    std::vector<Interval> box;
    for (const Complex& z : variables) {
      if (!is_finite(z.re) || !is_finite(z.im)) return false;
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
    constexpr int budget = 200;
    return cover_with_slices(tape, box, depth, budget, visit) && finite;
  }

  std::vector<std::vector<Bound>> bounds_;  ///< For each axis.
  bool rough_ = false;
};

}  // namespace plumb::detail

// A model together with the class and the norm in which it is solved.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <plumb/check/general/smoothness.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/model.hpp>
#include <plumb/series/range.hpp>
#include <plumb/series/symbol.hpp>

namespace plumb::detail {

/// At least the spectral norm of every matrix with entries no larger than these.
template <std::same_as<Interval> I>
I norm_bound(const Matrix<I>& a) {
  std::vector<I> rows(static_cast<std::size_t>(a.rows()));
  I squares, widest_column, widest_row;
  for (Index j = 0; j < a.cols(); ++j) {
    I column;
    for (Index i = 0; i < a.rows(); ++i) {
      const I size = abs(a(i, j));
      squares += sqr(size);
      column += size;
      rows[static_cast<std::size_t>(i)] += size;
    }
    widest_column = max(widest_column, column);
  }
  for (const I& row : rows) widest_row = max(widest_row, row);
  return sup(sqrt(min(squares, widest_row * widest_column)));
}

/// At least the Euclidean length. Scaling keeps the squares of tiny parts within the range of doubles.
inline Interval length_of(const std::vector<Interval>& parts) {
  Interval largest(1e-300), sum;
  for (const Interval& part : parts) largest = max(largest, sup(abs(part)));
  for (const Interval& part : parts) sum += sqr(part / largest);
  return sup(largest * sqrt(sum));
}

/// The symbol of each unknown, or nothing for one that is held fixed.
using Symbols = std::vector<std::optional<Symbol>>;

/// At least the norm, from the space to its dual, of multiplication by partials of these sizes. With
/// `beyond`, that holds on the waves of each unknown from that μ on.
template <std::same_as<Interval> I>
I operator_bound(const Model& model, const Symbols& symbols, const std::vector<I>& sizes,
                 const std::vector<I>& beyond = {}) {
  Matrix<I> blocks = Matrix<I>::Constant(std::ssize(symbols), std::ssize(symbols), I(0));
  const auto from = [&](std::size_t j) { return beyond.empty() ? symbols[j]->least() : beyond[j]; };
  const auto counts = [&](std::size_t j) {
    return symbols[j] && (beyond.empty() || symbols[j]->order() > 0);
  };
  for (std::size_t t = 0; t < sizes.size(); ++t) {
    const auto [i, level, j, uniform] = model.partials()[t];
    if (!counts(i) || !counts(j)) continue;
    blocks(static_cast<Index>(i), static_cast<Index>(j)) +=
        symbols[i]->dual_embedding(level, from(i)) * sizes[t] * symbols[j]->embedding(from(j));
  }
  return norm_bound(blocks);
}

class Setting {
 public:
  /// `waves` has the class of each unknown and given function. Throws std::invalid_argument unless they meet
  /// the boundary conditions, and the model maps their class into itself.
  template <class = OnUse>
  Setting(std::shared_ptr<const Model> model, std::vector<Axes> waves, Tuning tuning)
      : model_(std::move(model)),
        waves_(std::move(waves)),
        tuning_(std::move(tuning)),
        sides_(model_->sides<Interval>()) {
    require(waves_.size() == model_->names().size(), "plumb: there must be one series for each unknown");
    require(tuning_.shifts.size() == size() && tuning_.scales.size() == size(),
            "plumb: there must be one shift and one scale for each unknown");
    for (const Axes& axes : waves_)
      require(axes.size() == sides_.size(), "plumb: a series must have the axes of the box");
    for (std::size_t a = 0; a < sides_.size(); ++a) symmetric_.push_back(check_axis(a));
    for (std::size_t j = 0; j < size(); ++j) {
      const double shift = tuning_.shifts[j], scale = tuning_.scales[j];
      require(shift >= 0 && shift <= 1e100 && scale >= 1e-100 && scale <= 1e100,
              "plumb: a shift must be from 0 to 1e100, and a scale from 1e-100 to 1e100");
      const Symbol& symbol =
          symbols_.emplace_back(Symbol(sides_, waves_[j], model_->order(j), shift, scale)).value();
      Axes all = waves_[j];
      for (Modes& modes : all) modes.parity = Parity::any;
      const Symbol whole = symbol.with_waves(all);
      require(whole.m(whole.least()) > Interval(0),
              "plumb: with Neumann ends on all axes, a shift must be positive");
      whole_.push_back(symbol.order() > 0 ? std::optional(whole) : std::nullopt);
      sup_embeddings_.push_back(
          {symbol.sup_embedding(0), symbol.order() == 2 ? symbol.sup_embedding(1) : Interval(0)});
    }
  }

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] std::size_t size() const { return model_->size(); }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  [[nodiscard]] const std::vector<Interval>& sides() const { return sides_; }
  [[nodiscard]] const Symbols& symbols() const { return symbols_; }
  [[nodiscard]] const Symbol& symbol(std::size_t j) const { return symbols_[j].value(); }
  /// Without any symmetry, and with the unknowns of order 0 held fixed.
  [[nodiscard]] const Symbols& whole() const { return whole_; }
  /// Symbol::sup_embedding, kept.
  [[nodiscard]] const Interval& sup_embedding(std::size_t j, int level) const {
    return sup_embeddings_[j][level == 0 ? 0 : 1];
  }
  /// Whether the class has a symmetry on the axis.
  [[nodiscard]] bool symmetric(std::size_t axis) const { return symmetric_[axis]; }

  /// The linearisation at a function of the class keeps each class that is got by turning symmetry into
  /// antisymmetry, and back, on some of these axes. They are the bits of a number. Together they span the
  /// whole space.
  template <class = OnUse>
  [[nodiscard]] std::vector<unsigned> flips() const {
    std::vector<unsigned> result{0};
    for (std::size_t a = 0; a < sides_.size(); ++a) {
      for (std::size_t k = 0, count = result.size(); k < count && symmetric_[a]; ++k)
        result.push_back(result[k] | 1U << a);
    }
    return result;
  }

  /// Such a class, with the unknowns of order 0 held fixed.
  template <class = OnUse>
  [[nodiscard]] Symbols flipped(unsigned flip) const {
    Symbols result(size());
    for (std::size_t j = 0; j < size(); ++j) {
      if (model_->order(j) > 0) result[j] = symbol_of(j, flip);
    }
    return result;
  }

  /// Throws std::invalid_argument unless the fields are finite, and have the waves of the class.
  template <IntervalScalar I>
  [[nodiscard]] Arguments arguments(const std::vector<Field<I>>& fields) const {
    require(fields.size() == waves_.size(), "plumb: there must be one series for each unknown");
    Arguments result{sides_, converted<Interval>(fields), {}};
    const auto has_power = [](const Step& step) { return is_real_power(step.op); };
    const bool signs = std::ranges::any_of(model_->guarded().steps, has_power);
    for (std::size_t j = 0; j < fields.size(); ++j) {
      const Field<Interval>& field = result.fields[j];
      require(same_class(field.axes(), waves_[j]) && (!is_number(j) || field.size() == 1),
              "plumb: a series is not of the class");
      require(absolute_sum(field) < Interval(1e100),
              "plumb: the coefficients of a series must be below 1e100");
      result.ranges.push_back(signs ? signed_range_of(field, 1e-4) : range_of(field));
    }
    return result;
  }

 private:
  [[nodiscard]] bool is_number(std::size_t j) const {
    if (j < size()) return model_->order(j) == 0;
    return is_constant(waves_[j]);
  }

  template <class = OnUse>
  [[nodiscard]] bool check_axis(std::size_t a) const {
    std::vector<bool> odd;
    std::size_t functions = 0, plain = 0;
    for (std::size_t j = 0; j < waves_.size(); ++j) {
      const Modes& modes = waves_[j][a];
      odd.push_back(is_antisymmetric(modes));
      require(is_number(j) ? modes == constant_mode : modes.wave == model_->wave(a),
              "plumb: a series needs sines on a Dirichlet axis, and cosines on a Neumann axis");
      functions += is_number(j) ? 0U : 1U;
      plain += modes.parity == Parity::any ? 1U : 0U;
    }
    require(plain == functions || (plain == 0 && model_->respects(a, odd)),
            "plumb: the equations are not seen to keep the symmetry of these series; give them all modes on "
            "that axis");
    return plain == 0 && functions > 0;
  }

  template <class = OnUse>
  [[nodiscard]] Symbol symbol_of(std::size_t j, unsigned flip) const {
    Axes axes = waves_[j];
    for (std::size_t a = 0; a < axes.size(); ++a) {
      if ((flip >> a & 1U) != 0) axes[a].parity = axes[a].parity == Parity::odd ? Parity::even : Parity::odd;
    }
    return symbol(j).with_waves(axes);
  }

  std::shared_ptr<const Model> model_;
  std::vector<Axes> waves_;
  Tuning tuning_;
  std::vector<Interval> sides_;
  std::vector<bool> symmetric_;
  Symbols symbols_, whole_;
  std::vector<std::array<Interval, 2>> sup_embeddings_;
};

/// Cosines as high as any of these series, and even on each axis on which all have a symmetry.
inline Axes widest_of(const std::vector<Axes>& waves) {
  Axes widest(waves[0].size(), constant_mode);
  for (const Axes& axes : waves) {
    for (std::size_t a = 0; a < widest.size(); ++a) {
      widest[a].highest = std::max(widest[a].highest, axes[a].highest);
      if (axes[a].parity == Parity::any) widest[a].parity = Parity::any;
    }
  }
  return widest;
}

/// How near the grid of a residual brings each wave to a polynomial.
inline double wave_accuracy(int digits) { return std::ldexp(1.0, std::max(-digits - 4, -900)); }

/// Whether the residual of series with these modes has a grid within the limits. It takes no memory.
inline bool has_grid(const Model& model, const std::vector<Axes>& waves, int digits) {
  return has_room(wave_rules(widest_of(waves), wave_accuracy(digits)), model.parts().size(), digits);
}

inline Failure too_many_modes() {
  return {.inequality = "the residual within the limits of its grid", .advice = "use fewer modes"};
}

/// A part of the box: the values and shifts of the variables on it, and its share of the volume.
struct Patch {
  std::vector<Variation> variables;
  Interval share = 1;
};

/// What the partials do where each function moves by up to its shift.
struct PartialBounds {
  std::vector<Interval> sizes;    ///< Of each partial plus the shift of its row, if it has that.
  std::vector<Interval> changes;  ///< Of each partial.
  /// The means over the box of size⁴, of change², and of (change × the shift of the partial's column)².
  std::vector<Interval> fourths, squares, products;
};

/// On patches that cover the box, with the first functions moved further by up to `radii`. Nothing unless the
/// equations and their derivatives are defined throughout.
template <class = OnUse>
std::optional<PartialBounds> partial_bounds(const Setting& setting, const std::vector<Patch>& patches,
                                            const std::vector<Interval>& radii = {}) {
  const Model& model = setting.model();
  const int depth = patches.size() == 1 ? 6 : 1;
  const std::vector<Interval> none(model.partials().size());
  PartialBounds bounds{none, none, none, none, none};
  for (const auto& [given, share] : patches) {
    std::vector<Variation> variables = given;
    Variation* const functions = variables.data() + model.dimension();
    for (std::size_t j = 0; j < radii.size(); ++j)
      functions[j] = {functions[j].range + plus_minus(radii[j]), functions[j].change + radii[j]};
    const auto steps = variations(model.guarded(), variables, depth);
    if (!steps) return std::nullopt;
    const std::vector<Interval> limits = model.second_derivatives().changes(variables, depth);
    for (std::size_t t = 0; t < none.size(); ++t) {
      const Partial& partial = model.partials()[t];
      const auto [range, shift] = (*steps)[static_cast<std::size_t>(model.guarded().results[t])];
      const Interval size = sup(abs(partial.shifted() ? range + setting.symbol(partial.row).shift() : range));
      const Interval change = sup(limits.empty() ? shift : min(shift, limits[t]));
      bounds.sizes[t] = max(bounds.sizes[t], size);
      bounds.changes[t] = max(bounds.changes[t], change);
      bounds.fourths[t] += share * sqr(sqr(size));
      bounds.squares[t] += share * sqr(change);
      bounds.products[t] += share * sqr(change * functions[partial.column].change);
    }
  }
  return bounds;
}

inline Failure undefined_near_solution() {
  return {.inequality =
              "that the equations and their first derivatives are defined near the approximate solution",
          .advice =
              "keep its values away from where they are not; a real power of a function that reaches 0 is "
              "written abs(u)^p, with p > 1"};
}

}  // namespace plumb::detail

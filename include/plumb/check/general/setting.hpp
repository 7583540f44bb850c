// A model together with the class and the norm in which it is solved.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/arguments.hpp>
#include <plumb/core/cause.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/model.hpp>
#include <plumb/series/gauss.hpp>
#include <plumb/series/range.hpp>
#include <plumb/series/symbol.hpp>

namespace plumb::detail {

inline constexpr int rule_limit = 4096;   ///< Points of a rule.
inline constexpr Index cut_limit = 2600;  ///< Modes below a cut, of all unknowns together.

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
    const Partial& partial = model.partials()[t];
    const std::size_t i = partial.row, j = partial.column;
    if (!counts(i) || !counts(j)) continue;
    blocks(static_cast<Index>(i), static_cast<Index>(j)) +=
        symbols[i]->dual_embedding(partial.level, from(i)) * sizes[t] *
        symbols[j]->embedding(from(j), model.variable_of(partial).order);
  }
  return norm_bound(blocks);
}

/// The space in which a model is solved: a class for each unknown, which the model is checked to keep, and a
/// norm. It has the operator A of each unknown, and its embeddings.
class Setting {
 public:
  /// `waves` has the modes of each unknown and given function. Throws std::invalid_argument unless their
  /// bases suit the boundary conditions, and the model maps their class into itself.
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
    check_bases();
    for (std::size_t a = 0; a < sides_.size(); ++a) symmetric_.push_back(check_axis(a));
    for (std::size_t j = 0; j < size(); ++j) {
      const double shift = tuning_.shifts[j], scale = tuning_.scales[j];
      require(shift >= 0 && shift <= 1e100 && scale >= 1e-100 && scale <= 1e100,
              "plumb: a shift must be from 0 to 1e100, and a scale from 1e-100 to 1e100");
      Axes all = model_->waves_like(j, waves_[j]);
      const Symbol& symbol =
          symbols_.emplace_back(Symbol(sides_, all, model_->order(j), shift, scale, model_->norm(j))).value();
      for (Modes& modes : all) modes.parity = symbol.order() > 0 ? Parity::any : modes.parity;
      const Symbol whole = symbol.with_waves(all);
      require(whole.m(whole.least()) > Interval(0),
              "plumb: with Neumann ends on all axes, a shift must be positive");
      whole_.push_back(model_->anchored(j) ? std::nullopt : std::optional(whole));
    }
    sup_embeddings_.resize(model_->variables().size());
    for (std::size_t v = 0; v < sup_embeddings_.size(); ++v) {
      if (!model_->has_error(v)) continue;
      const Variable& variable = model_->variables()[v];
      const Symbol& own = symbol(variable.function);
      const std::size_t levels = own.order() == 2 && variable.order < 2 ? 2 : 1;
      for (std::size_t level = 0; level < levels; ++level)
        sup_embeddings_[v][level] =
            own.sup_embedding(static_cast<int>(level), own.summed_modes(), variable.order);
    }
  }

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] std::size_t size() const { return model_->size(); }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  [[nodiscard]] const std::vector<Interval>& sides() const { return sides_; }
  [[nodiscard]] const Symbols& symbols() const { return symbols_; }
  [[nodiscard]] const Symbol& symbol(std::size_t j) const { return symbols_[j].value(); }
  /// Without any symmetry, and with the unknowns of anchored rows held fixed.
  [[nodiscard]] const Symbols& whole() const { return whole_; }
  /// Symbol::sup_embedding, for a variable that has an error and a level of its row.
  [[nodiscard]] const Interval& sup_embedding(std::size_t v, int level) const {
    return sup_embeddings_[v][level == 0 ? 0 : 1];
  }
  /// ‖·‖₂ of a variable is at most this times the norm of its unknown.
  [[nodiscard]] Interval embedding(std::size_t v) const {
    const Variable& variable = model_->variables()[v];
    const Symbol& own = symbol(variable.function);
    return own.embedding(own.least(), variable.order);
  }
  /// Whether ω is made of polynomials.
  [[nodiscard]] bool polynomial() const { return std::ranges::any_of(waves_, is_polynomial); }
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

  /// Such a class, with the unknowns of anchored rows held fixed. Other numbers count as symmetric functions.
  template <class = OnUse>
  [[nodiscard]] Symbols flipped(unsigned flip) const {
    Symbols result(size());
    for (std::size_t j = 0; j < size(); ++j) {
      if (model_->order(j) > 0 || (flip == 0 && !model_->anchored(j))) result[j] = symbol_of(j, flip);
    }
    return result;
  }

  /// The grid with so many points, which is halved where the class has a symmetry.
  template <IntervalScalar I>
  [[nodiscard]] GaussGrid<I> grid(std::vector<GaussRule> rules) const {
    require(rules.size() == sides_.size(), "plumb: a grid needs a rule for each axis");
    for (std::size_t a = 0; a < rules.size(); ++a) {
      require(rules[a].count > 0 && rules[a].count % 2 == 0, "plumb: a rule needs an even number of points");
      rules[a].halved = symmetric(a);
    }
    return GaussGrid<I>(std::move(rules));
  }

  /// The unknowns and the given functions, with their derivatives. Throws std::invalid_argument unless they
  /// are finite and of the class, and each unknown encloses a series that meets its boundary conditions.
  template <IntervalScalar I>
  [[nodiscard]] Arguments arguments(const std::vector<Field<I>>& fields) const {
    require(fields.size() == waves_.size(), "plumb: there must be one series for each unknown");
    for (std::size_t j = 0; j < fields.size(); ++j) {
      const Field<I>& field = fields[j];
      require(same_class(field.axes(), waves_[j]) && (!is_number(j) || field.size() == 1),
              "plumb: a series is not of the class");
      require(absolute_sum(field) < Interval(1e100),
              "plumb: the coefficients of a series must be below 1e100");
      if (j >= size() || !is_polynomial(field.axes())) continue;
      const Field<I> exact = conformed(field, model_->waves(j), model_->order(j));
      require(std::equal(&field[0], &field[0] + field.size(), &exact[0],
                         [](const I& c, const I& e) { return contains(c, e); }),
              "plumb: a polynomial does not meet the boundary conditions");
    }
    Arguments result{sides_, with_derivatives(*model_, converted<Interval>(fields), sides_), {}};
    const std::vector<Step>& steps = model_->guarded().steps;
    const bool signs = std::ranges::any_of(steps, is_real_power, &Step::op);
    for (const Field<Interval>& field : result.fields)
      result.ranges.push_back(signs ? signed_range_of(field, 1e-4) : range_of(field));
    // Tiles pay where a formula joins the unknowns to a coordinate or to their derivatives.
    const auto is_joined = [&](const Step& step) {
      const auto n = static_cast<std::size_t>(step.n);
      return step.op == Op::variable &&
             (n < sides_.size() ? polynomial() : n >= sides_.size() + fields.size());
    };
    if (std::ranges::any_of(steps, is_joined)) result.tiles = tiles_of<Narrow<I>>(result);
    return result;
  }

 private:
  [[nodiscard]] bool is_number(std::size_t j) const {
    if (j < size()) return model_->order(j) == 0;
    return is_constant(waves_[j]);
  }

  void check_bases() const {
    require(
        !polynomial() || model_->admits_polynomials(),
        "plumb: polynomials do not serve a term under the Laplacian, nor fourth order on two or three axes");
    require(polynomial() || model_->admits_waves(),
            "plumb: an axis with ends of two kinds needs polynomials");
    for (std::size_t j = 0; j < waves_.size(); ++j) {
      for (std::size_t a = 0; a < sides_.size(); ++a) {
        const Modes& modes = waves_[j][a];
        const bool suits = polynomial() ? modes.wave == Wave::chebyshev
                           : j < size() ? modes.wave == model_->waves(j)[a]
                                        : has_whole_waves({modes});
        require(is_number(j) ? modes == constant_mode : suits,
                "plumb: a series needs sines on a Dirichlet axis, and cosines on a Neumann axis, or else all "
                "series need polynomials on all axes");
      }
    }
  }

  /// Whether the class has a symmetry on the axis.
  template <class = OnUse>
  [[nodiscard]] bool check_axis(std::size_t a) const {
    std::vector<bool> antisymmetric;
    std::size_t functions = 0, plain = 0;
    for (std::size_t j = 0; j < waves_.size(); ++j) {
      const Modes& modes = waves_[j][a];
      antisymmetric.push_back(is_antisymmetric(modes));
      functions += is_number(j) ? 0U : 1U;
      plain += modes.parity == Parity::any ? 1U : 0U;
    }
    require(plain == functions || (plain == 0 && model_->respects(a, antisymmetric)),
            "plumb: the equations are not seen to keep the symmetry of these series; give them all modes on "
            "that axis");
    return plain == 0 && functions > 0;
  }

  template <class = OnUse>
  [[nodiscard]] Symbol symbol_of(std::size_t j, unsigned flip) const {
    Axes axes = symbol(j).waves();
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

inline Failure too_many_modes() {
  return {.inequality = "the residual within the limits of its grid", .advice = "use fewer modes"};
}

/// What the partials do where each function moves by up to its change.
struct PartialBounds {
  std::vector<Interval> sizes;    ///< Of each partial plus the shift of its row, if it has that.
  std::vector<Interval> changes;  ///< Of each partial.
  /// The means over the box of size⁴, of change², and of (change × the change of the partial's variable)².
  std::vector<Interval> fourths, squares, products;
};

/// On patches that cover the box, with each variable moved further by up to its radius, if any are given.
/// Nothing unless the equations and their derivatives are defined throughout.
template <class = OnUse>
std::optional<PartialBounds> partial_bounds(const Setting& setting, const std::vector<Patch>& patches,
                                            const std::vector<Interval>& radii = {}) {
  const Model& model = setting.model();
  const std::size_t count = model.variables().size();
  require(radii.empty() || radii.size() == count, "plumb: there must be one radius for each variable");
  const int depth = slicing_depth(patches.size());
  const std::vector<Interval> none(model.partials().size());
  PartialBounds bounds{none, none, none, none, none};
  for (const auto& [given, share] : patches) {
    require(given.size() == model.dimension() + count, "plumb: a patch must have a range for each variable");
    std::vector<Variation> variables = given;
    Variation* const functions = variables.data() + model.dimension();
    for (std::size_t j = 0; j < radii.size(); ++j)
      functions[j] = {functions[j].range + plus_minus(radii[j]), functions[j].change + radii[j]};
    const auto steps = variations(model.guarded(), variables, depth);
    if (!steps) return std::nullopt;
    const std::vector<Interval> limits = model.second_derivatives().changes(variables, depth);
    for (std::size_t t = 0; t < none.size(); ++t) {
      const Partial& partial = model.partials()[t];
      const auto [range, moved] = (*steps)[static_cast<std::size_t>(model.guarded().results[t])];
      const Interval size = sup(abs(partial.shifted() ? range + setting.symbol(partial.row).shift() : range));
      const Interval change = sup(limits.empty() ? moved : min(moved, limits[t]));
      bounds.sizes[t] = max(bounds.sizes[t], size);
      bounds.changes[t] = max(bounds.changes[t], change);
      bounds.fourths[t] += share * sqr(sqr(size));
      bounds.squares[t] += share * sqr(change);
      bounds.products[t] += share * sqr(change * functions[partial.variable].change);
    }
  }
  return bounds;
}

namespace causes {
/// A formula could not be enclosed on the ranges of its variables.
inline constexpr Cause undefined{"keep its values away from where they are not"};
}  // namespace causes

/// Its advice names the likeliest cause.
template <class = OnUse>
Failure undefined_near_solution(const Model& model) {
  const std::vector<std::string> coordinates(coordinate_names.begin(),
                                             coordinate_names.begin() + std::ssize(model.lengths()));
  const Arguments box{model.sides<Interval>(), {}, {}};
  const auto has_pole = [&](const Formula& guard) {
    return std::ranges::includes(coordinates, guard.names()) && !steps_of(compile({guard}, coordinates), box);
  };
  std::string advice = causes::undefined.advice(
      "a divisor or the argument of a logarithm may reach 0, or else a range is too wide to enclose");
  if (std::ranges::any_of(model.form().guards, has_pole)) {
    advice = "a term in the coordinates alone has a pole, or is not defined, somewhere on the closed box";
  } else if (std::ranges::any_of(model.guarded().steps, is_real_power, &Step::op)) {
    advice =
        causes::undefined.advice("a real power of a function that reaches 0 is written abs(u)^p, with p > 1");
  }
  return {.inequality =
              "that the equations and their first derivatives are defined near the approximate solution",
          .advice = advice};
}

}  // namespace plumb::detail

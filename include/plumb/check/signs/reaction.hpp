// Reads an equation as −Δu = f(x, u) + b·∇u on the cells of a box. Derivation: docs/signs.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/signs/nodal_count.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/model.hpp>
#include <plumb/equation/translate.hpp>
#include <plumb/formula/affine.hpp>
#include <plumb/formula/variation.hpp>

namespace plumb::detail {

inline bool has_one_sign(const Interval& x) { return x >= Interval(0) || x <= Interval(0); }

/// The variables of a model's tapes.
inline std::vector<std::string> tape_variables(const Model& model) {
  std::vector<std::string> names(coordinate_names.begin(), coordinate_names.begin() + model.dimension());
  names.insert(names.end(), model.variable_names().begin(), model.variable_names().end());
  return names;
}

/// The sign of a formula in those variables, such as f(x, 0). Rounding hides it on a cell at a wall on which
/// the formula vanishes. There it is the sign of the inward derivative, taken once for each such wall.
class Source {
 public:
  template <class = OnUse>
  Source(const Model& model, const Formula& f, const Axes& waves) {
    const std::vector<std::string> variables = tape_variables(model);
    try {
      std::vector<Formula> derivatives{is_identically_zero(f) ? Formula(0) : f};
      tapes_.push_back(compile(derivatives, variables));
      for (std::size_t a = 0; a < waves.size() && !derivatives[0].is_zero(); ++a) {
        const Formula far = model.box().sides[a] / (waves[a].parity == Parity::any ? 1 : 2);
        for (std::size_t k = 0, count = derivatives.size(); k < count; ++k) {
          derivatives.push_back(derivative(derivatives[k], variables[a]));
          tapes_.push_back(compile({derivatives.back()}, variables));
        }
        zero_.push_back({is_identically_zero(substituted(f, variables[a], 0)),
                         is_identically_zero(substituted(f, variables[a], far))});
      }
    } catch (const std::invalid_argument&) {  // It is undefined or too long, and what was found stands.
    }
  }

  /// `point` has the ranges of the variables on the cell, where the formula must be defined.
  [[nodiscard]] Interval on(const Cells& cells, std::size_t cell, const std::vector<Interval>& point) const {
    for (std::size_t axes = 0; axes < tapes_.size() && axes >> zero_.size() == 0; ++axes) {
      int inward = 1;
      for (std::size_t a = 0; a < zero_.size(); ++a) {
        if ((axes >> a & 1U) == 0) continue;
        inward *= zero_[a][0] && cells.touches(cell, a, 0)   ? 1
                  : zero_[a][1] && cells.touches(cell, a, 1) ? -1
                                                             : 0;
      }
      if (inward == 0) continue;
      const Interval value = evaluate(tapes_[axes], point)[static_cast<std::size_t>(tapes_[axes].results[0])];
      if (has_one_sign(value)) return inward > 0 ? value : -value;
    }
    return {-1.0, 1.0};
  }

 private:
  std::vector<Tape> tapes_;                ///< The derivative along the axes that are the bits of the index.
  std::vector<std::array<bool, 2>> zero_;  ///< Whether it vanishes on each wall of the region.
};

/// One typed unknown of a solution of a model. The other variables count as coefficients, of which only the
/// range is used.
template <std::same_as<Interval> I>
class RowReader {
 public:
  /// There is an error for each variable of the model.
  RowReader(const Model& model, const std::vector<Field<I>>& omega, const std::vector<I>& errors,
            std::size_t row)
      : model_(model),
        row_(row),
        u_{model.sides<I>(), omega[row], errors[row]},
        names_(tape_variables(model)) {
    for (const I& side : u_.sides) ranges_.push_back(hull(I(0), side));
    const std::vector<Field<I>> fields = with_derivatives(model, omega, u_.sides);
    for (std::size_t v = 0; v < fields.size(); ++v) {
      const Variable& variable = model.variables()[v];
      ranges_.push_back(range_of(fields[v]) + (model.has_error(v) ? plus_minus(errors[v]) : I(0)));
      if (variable.function == row && variable.order == 1) {
        slopes_.insert(model.variable_names()[v]);
        if (model.has_error(v)) u_.slope_error = errors[v];
      } else if (!model.has_error(v)) {
        unbounded_.insert(model.variable_names()[v]);
      }
    }
    read_lift();
    if (model.order(row) != 1) return;
    u_.unread = "the equation is not linear in the derivative, or holds the gradient of another unknown";
    const Row& own = model.form().rows[row];
    if (symbolic::mentions(own.f0.tree(), unbounded_)) return;
    bound_laplacian(own.f0);
    read_reaction(own.unlifted.value_or(own.f0));
  }

  [[nodiscard]] const Enclosed& enclosed() const { return u_; }

 private:
  /// The ranges of the variables, with the coordinates of a cell.
  static std::vector<I> on_cell(std::vector<I> ranges, const std::vector<I>& sides, const Cells& cells,
                                std::size_t cell) {
    for (std::size_t a = 0; a < sides.size(); ++a) ranges[a] = cells.extent(cell, a) * sides[a];
    return ranges;
  }

  /// Holds f where the variables are in their ranges. It is all numbers if f is not seen to be defined.
  [[nodiscard]] I range(const Formula& f) const {
    constexpr int depth = 6;
    std::vector<Variation> variables;
    variables.reserve(ranges_.size());
    for (const I& values : ranges_) variables.push_back({values, I(0)});
    const Tape tape = compile({f}, names_);
    const auto steps = variations(tape, variables, depth);
    return steps ? (*steps)[static_cast<std::size_t>(tape.results[0])].range : all_numbers();
  }

  static I all_numbers() {
    return {-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  }

  /// ω gives up each symmetry that the lift is not seen to have.
  void read_lift() {
    const Form& form = model_.form();
    Axes axes = u_.omega.axes();
    for (std::size_t a = 0; a < axes.size(); ++a)
      if (axes[a].parity != Parity::any && !lift_has_parity(form, row_, a, is_antisymmetric(axes[a])))
        axes[a].parity = Parity::any;
    u_.omega = on_modes(u_.omega, axes);
    u_.waves = model_.waves_like(row_, axes);
    if (form.rows[row_].lift.is_zero()) return;
    std::vector<Tape> tapes{compile({form.rows[row_].lift}, names_)};
    for (std::size_t a = 0; a < axes.size(); ++a) {
      tapes.push_back(compile({lift_of(form, row_, a, 1)}, names_));
      for (int end = 0; end < (axes[a].parity == Parity::any ? 2 : 1); ++end) read_wall(a, end);
    }
    u_.lift = [tapes, ranges = ranges_, sides = u_.sides](const Cells& cells, std::size_t cell,
                                                          std::size_t k) {
      try {
        return evaluate(tapes[k],
                        on_cell(ranges, sides, cells, cell))[static_cast<std::size_t>(tapes[k].results[0])];
      } catch (const std::domain_error&) {
        return all_numbers();
      }
    };
  }

  void read_wall(std::size_t axis, int end) {
    const Form& form = model_.form();
    const bool value = is_dirichlet(ends_of(form, form.rows[row_], axis), static_cast<std::size_t>(end));
    const Formula data =
        simplified(substituted(lift_of(form, row_, axis, value ? 0 : 1), coordinate_names[axis],
                               end == 0 ? Formula(0) : form.box.sides[axis]));
    if (is_identically_zero(data)) return;
    const auto sign = [value, source = Source(model_, data, u_.waves), ranges = ranges_, sides = u_.sides](
                          const Cells& cells, std::size_t cell) {
      try {
        return value ? source.on(cells, cell, on_cell(ranges, sides, cells, cell)) : I(-1.0, 1.0);
      } catch (const std::domain_error&) {
        return I(-1.0, 1.0);
      }
    };
    u_.open_walls.push_back({axis, end, sign});
  }

  /// On two or three axes the ranges hold the derivatives of ω alone, and f0 is linear in them.
  void bound_laplacian(const Formula& f0) {
    u_.laplacian = sup(abs(range(f0)));
    for (const std::string& name : u_.slope_error ? symbolic::Names() : slopes_)
      u_.drift += sup(abs(range(derivative(f0, name))));
  }

  /// `typed` is f + b·∇u, for the typed unknowns.
  void read_reaction(const Formula& typed) {
    const std::optional<symbolic::Affine> linear = symbolic::affine_in(typed.tree(), slopes_);
    if (!linear) return;
    const std::string& name = model_.names()[row_];
    const Formula f(linear->rest);
    const Formula partial = derivative(f, name) * (linear->coefficients.empty() ? 1 : 2);
    Formula speed;  // |b|². It is taken at u and the partial at a mean value, so the two are enclosed apart.
    for (const auto& term : linear->coefficients) speed = speed + pow(Formula(term.second), 2);
    std::vector<symbolic::Tree> guards;
    symbolic::add_guards(typed.tree(), guards);
    std::vector<Formula> formulas{partial, speed, f};
    for (const symbolic::Tree& guard : guards) formulas.emplace_back(guard);
    const std::size_t d = u_.sides.size();
    std::vector<I> ranges = ranges_;
    for (std::size_t v = 0; v < model_.variables().size(); ++v) {
      const auto [function, axis, order] = model_.variables()[v];
      ranges[d + v] += range(lift_of(model_.form(), function, axis, order));
    }
    u_.reaction = [ranges, place = d + row_, sides = u_.sides, tape = compile(formulas, names_),
                   source = Source(model_, substituted(f, name, 0), u_.waves)](
                      const Cells& cells, std::size_t cell, const I& values) -> std::optional<Reaction> {
      std::vector<I> point = on_cell(ranges, sides, cells, cell);
      point[place] = values;
      try {
        const std::vector<I> steps = evaluate(tape, point);
        const auto result = [&](std::size_t k) { return steps[static_cast<std::size_t>(tape.results[k])]; };
        const I V = result(0) + result(1);
        return Reaction{source.on(cells, cell, point), V};
      } catch (const std::domain_error&) {
        return std::nullopt;
      }
    };
  }

  const Model& model_;
  std::size_t row_;
  Enclosed u_;
  std::vector<std::string> names_;
  std::vector<I> ranges_;      ///< Of the variables, for the solution less its lifts.
  symbolic::Names slopes_;     ///< The first derivatives of the row's unknown.
  symbolic::Names unbounded_;  ///< The other variables that have no error.
};

/// True only if 0 solves the rows, lies in a tube in which the solution is the only one, and has the lift 0
/// in this row.
template <std::same_as<Interval> I>
bool is_zero(const Model& model, const std::vector<Field<I>>& omega, const std::vector<I>& radii,
             std::size_t row) {
  const std::vector<Field<I>> fields = with_derivatives(model, omega, model.sides<I>());
  for (std::size_t v = 0; v < fields.size(); ++v)
    if (model.needs_radius(v) && !(absolute_sum(fields[v]) <= radii[v])) return false;
  const auto vanishes_at_zero = [&](Formula f) {
    for (const std::string& name : model.variable_names()) f = substituted(f, name, 0);
    return is_identically_zero(f);
  };
  const auto is_solved = [&](const Row& own) { return vanishes_at_zero(own.f0) && vanishes_at_zero(own.f1); };
  return vanishes_at_zero(model.form().rows[row].lift) && std::ranges::all_of(model.form().rows, is_solved);
}

/// For one typed unknown of the solution in a tube, with an error and a radius for each variable.
template <std::same_as<Interval> I>
NodalCount nodal_count(const Model& model, const std::vector<Field<I>>& omega, const std::vector<I>& errors,
                       const std::vector<I>& radii, std::size_t row) {
  if (is_zero(model, omega, radii, row)) return {.most = 0};
  return nodal_count<I>(RowReader<I>(model, omega, errors, row).enclosed());
}

}  // namespace plumb::detail

// A general form, compiled: its right sides and their derivatives as tapes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/equation/system.hpp>
#include <plumb/formula/compile.hpp>
#include <plumb/formula/identities.hpp>
#include <plumb/formula/second_derivatives.hpp>

namespace plumb::detail {

/// The rows of a form that has no parameters.
class Model : public System {
 public:
  template <class = OnUse>
  explicit Model(Form form, const std::vector<std::string>& given = {}) : form_(std::move(form)) {
    std::vector<std::string> variables(coordinate_names.begin(),
                                       coordinate_names.begin() + std::ssize(box().sides));
    lengths_ = sides<double>();
    for (const Row& row : form_.rows) {
      names_.push_back(row.unknown);
      orders_.push_back(row.order);
      std::vector<Wave>& waves = waves_.emplace_back(dimension(), Wave::cosine);
      for (std::size_t a = 0; a < dimension() && row.order > 0; ++a)
        waves[a] = wave_for(ends_of(form_, row, a));
    }
    names_.insert(names_.end(), given.begin(), given.end());
    list_variables();
    variables.insert(variables.end(), variable_names_.begin(), variable_names_.end());

    std::vector<Formula> values, derivatives;
    for (std::size_t i = 0; i < size(); ++i) {
      const Row& row = form_.rows[i];
      const auto is_in_row = [&](const std::string& name) { return row.f0.names().contains(name); };
      anchored_.push_back(row.order == 0 && std::ranges::any_of(given, is_in_row));
      for (int level = 0; level < (row.f1.is_zero() ? 1 : 2); ++level) {
        parts_.push_back({i, level});
        values.push_back(level == 0 ? row.f0 : row.f1);
        for (std::size_t v = 0; v < variables_.size(); ++v) {
          if (!can_move(v)) continue;
          const Formula partial = derivative(values.back(), variable_names_[v]);
          if (partial.is_zero() && (level != 0 || i != v)) continue;
          partials_.push_back({i, level, variables_[v].function, holds_only_numbers(partial), v});
          derivatives.push_back(partial);
        }
      }
    }
    check_derivatives(derivatives);
    values_ = compile(values, variables);
    derivatives_ = compile(derivatives, variables);
    if (!given.empty() && size() + form_.derivatives.size() <= few_unknowns)
      second_derivatives_ = SecondDerivatives(derivatives, variables, dimension());
    std::vector<Formula> all = derivatives;
    for (const Formula& partial : derivatives) all.push_back(pow(partial, 2));
    squares_ = compile(all, variables);
    derivatives.insert(derivatives.end(), values.begin(), values.end());
    derivatives.insert(derivatives.end(), form_.guards.begin(), form_.guards.end());
    guarded_ = compile(derivatives, variables);
  }

  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] const Box& box() const { return form_.box; }
  /// Of the unknowns and the given functions.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The unknowns, the given functions and the derivatives. A list of errors or radii has an entry for each.
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<std::string>& variable_names() const { return variable_names_; }
  /// Whether a variable depends on the unknowns. A given function does not, nor a derivative of a number.
  [[nodiscard]] bool can_move(std::size_t v) const {
    const Variable& variable = variables_[v];
    return variable.function < size() && (variable.order == 0 || order(variable.function) > 0);
  }
  /// An unknown, and those of its derivatives that can move.
  [[nodiscard]] std::vector<std::size_t> variables_of(std::size_t row) const {
    std::vector<std::size_t> own;
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      if (variables_[v].function == row && can_move(v)) own.push_back(v);
    }
    return own;
  }
  /// Whether the distance of a variable from that of ω is bounded at each point. On two or three axes, that
  /// of a derivative is not.
  [[nodiscard]] bool has_error(std::size_t v) const {
    return can_move(v) && (v < size() || dimension() == 1);
  }
  /// Whether a tube must confine a variable. It need not confine a derivative in which the rows are linear.
  [[nodiscard]] bool needs_radius(std::size_t v) const {
    return v < size() || (can_move(v) && nonlinear_.contains(variable_names_[v]));
  }
  /// Whether no partial and no guard depends on an unknown.
  [[nodiscard]] bool is_linear() const {
    return std::ranges::none_of(variable_names_,
                                [&](const std::string& name) { return nonlinear_.contains(name); });
  }
  /// Whether ω may be made of polynomials: no row has an f1, and fourth order is on a line.
  [[nodiscard]] bool admits_polynomials() const {
    return parts_.size() == size() && (dimension() == 1 || std::ranges::max(orders_) == 1);
  }
  /// Whether it may be made of waves: the two ends of each axis are of one kind.
  [[nodiscard]] bool admits_waves() const {
    return std::ranges::none_of(waves_,
                                [](const auto& waves) { return std::ranges::any_of(waves, is_quarter); });
  }
  /// Gives each partial, and then the square of each.
  [[nodiscard]] const Tape& squares() const { return squares_; }
  /// Of the partials, for the model of a curve with few unknowns.
  [[nodiscard]] const SecondDerivatives& second_derivatives() const { return second_derivatives_; }
  /// Gives each partial first, and is defined only where the equations, as typed, are.
  [[nodiscard]] const Tape& guarded() const { return guarded_; }

  template <Number T>
  [[nodiscard]] std::vector<T> sides() const {
    std::vector<T> result;
    for (const Formula& side : box().sides) result.push_back(side.value<T>());
    return result;
  }

  /// True only if the rows map the functions that are antisymmetric about the middle of this axis where the
  /// list says so, and otherwise symmetric, to functions of the same kind.
  template <class = OnUse>
  [[nodiscard]] bool respects(std::size_t axis, const std::vector<bool>& antisymmetric) const {
    const auto is_mixed = [&](const std::vector<Wave>& waves) { return is_quarter(waves[axis]); };
    return std::ranges::none_of(waves_, is_mixed) && respects(axis, antisymmetric, box().sides[axis]);
  }

  /// The same for the reflection x → mirror − x. It turns the sign of each odd derivative along the axis.
  template <class = OnUse>
  [[nodiscard]] bool respects(std::size_t axis, const std::vector<bool>& antisymmetric,
                              const Formula& mirror) const {
    std::set<std::string> turned;
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      const Variable& variable = variables_[v];
      if (antisymmetric[variable.function] != (variable.axis == axis && variable.order % 2 == 1))
        turned.insert(variable_names_[v]);
    }
    return std::ranges::all_of(parts_, [&](const Part& part) {
      const Row& row = form_.rows[part.row];
      return has_parity(part.level == 0 ? row.f0 : row.f1, coordinate_names[axis], mirror, turned,
                        antisymmetric[part.row] ? -1 : 1);
    });
  }

 private:
  /// With more variables than this, the second derivatives cost more than they gain.
  static constexpr std::size_t few_unknowns = 5;

  static Wave wave_for(Ends ends) {
    const bool mixed = ends == Ends::dirichlet_neumann || ends == Ends::neumann_dirichlet;
    return wave_of({ends == Ends::dirichlet || ends == Ends::dirichlet_neumann, mixed ? 1 : 0});
  }

  void list_variables() {
    variable_names_ = names_;
    first_derivative_ = names_.size();
    for (std::size_t j = 0; j < names_.size(); ++j) variables_.push_back({j});
    for (const Derivative& d : form_.derivatives) {
      const auto j = static_cast<std::size_t>(std::ranges::find(names_, d.unknown) - names_.begin());
      require(j < names_.size() && d.axis < dimension() && d.order > 0,
              "plumb: a derivative has no function");
      const bool moves = j < size() && order(j) > 0;
      require(!moves || d.order < (dimension() > 1 || !form_.rows[j].f1.is_zero() ? 2 : 2 * order(j)),
              "plumb: a derivative is of too high an order for its equation");
      derivative_variables_.push_back(variables_.emplace_back(Variable{j, d.axis, d.order}));
      variable_names_.push_back(d.name);
    }
  }

  /// Finds the variables that a partial or a guard depends on.
  void check_derivatives(const std::vector<Formula>& partials) {
    for (const Formula& f : partials) nonlinear_.merge(f.names());
    for (const Formula& f : form_.guards) nonlinear_.merge(f.names());
    for (std::size_t v = 0; v < variables_.size(); ++v)
      require(
          has_error(v) || !needs_radius(v),
          "plumb: on a rectangle or in space, the factor of a first derivative may not hold an unknown, a "
          "derivative or the parameter that is varied");
    for (const Partial& partial : partials_)
      require(partial.level == 0 || partial.variable == partial.column,
              "plumb: a term under the Laplacian may not hold a derivative");
  }

  [[nodiscard]] bool holds_only_numbers(const Formula& f) const {
    std::set<std::string> names = f.names();
    for (const Row& row : form_.rows) {
      if (row.order == 0) names.erase(row.unknown);
    }
    return names.empty();
  }

  Form form_;
  std::vector<std::string> names_, variable_names_;
  std::vector<Variable> variables_;
  std::set<std::string> nonlinear_;
  SecondDerivatives second_derivatives_;
  Tape squares_, guarded_;
};

}  // namespace plumb::detail

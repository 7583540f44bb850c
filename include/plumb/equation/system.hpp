// The rows of a general form, with their right sides and partials as tapes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/formula/tape.hpp>
#include <plumb/series/symbol.hpp>

namespace plumb {

/// The norm of a proof: ‖v‖² = Σ scale²·∫(v·(−Δ)^order v + shift·v²), with one of each for each unknown, or
/// the graph norm for one whose third derivative occurs (docs/general-method.md). Any
/// choice is sound, and a poor one may prove nothing. Shifts are from 0 to 1e100, and positive if no axis has
/// Dirichlet ends. Scales are from 1e-100 to 1e100.
struct Tuning {
  std::vector<double> shifts, scales;
};

namespace detail {

/// The function f_level in a row (−Δ)^order u = f_0 + (−Δ)f_1.
struct Part {
  std::size_t row;
  int level;
};

/// A variable of the rows that is a function: an unknown, a given function, or a derivative of one along an
/// axis.
struct Variable {
  std::size_t function;
  std::size_t axis = 0;
  int order = 0;
};

/// The derivative of a part with respect to a variable, which is the unknown `column` or a derivative of
/// that. A uniform one has one value on all of the box.
struct Partial {
  std::size_t row;
  int level;
  std::size_t column;
  bool uniform;
  std::size_t variable = column;
  /// Whether the row's shift is added to it.
  [[nodiscard]] bool shifted() const { return level == 0 && row == variable; }
};

/// All that Newton's method needs. Two more kinds of row serve for curves and their special points. One of
/// order 0 has a number u for its unknown, and says that u is the mean of f_0. If f_0 also holds a *given*
/// function, the row is *anchored*: it is linear, and says that u less that mean is the same as for the
/// approximate solution.
///
/// The variables of each tape are the coordinates, the unknowns, the given functions and the derivatives, in
/// that order.
class System {
 public:
  [[nodiscard]] std::size_t dimension() const { return lengths_.size(); }
  /// The waves that meet the boundary conditions of an unknown, on each axis.
  [[nodiscard]] const std::vector<Wave>& waves(std::size_t row) const { return waves_[row]; }
  /// The modes of an unknown with no symmetry, up to these numbers.
  [[nodiscard]] Axes axes(std::size_t row, bool polynomial, const Mode& highest) const {
    Axes result(dimension(), constant_mode);
    for (std::size_t a = 0; a < dimension() && order(row) > 0; ++a)
      result[a] = {polynomial ? Wave::chebyshev : waves_[row][a], Parity::any, highest[a]};
    return result;
  }
  /// The waves of an unknown that have the symmetry of these modes, and reach as high.
  [[nodiscard]] Axes waves_like(std::size_t row, Axes modes) const {
    for (std::size_t a = 0; a < dimension() && order(row) > 0; ++a)
      modes[a] = with_wave(modes[a], waves_[row][a]);
    return modes;
  }
  /// Near the sides of the box.
  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }
  /// The number of unknowns.
  [[nodiscard]] std::size_t size() const { return orders_.size(); }
  [[nodiscard]] int order(std::size_t row) const { return orders_[row]; }
  [[nodiscard]] bool anchored(std::size_t row) const { return anchored_[row]; }
  /// The derivatives that are variables.
  [[nodiscard]] const std::vector<Variable>& derivative_variables() const { return derivative_variables_; }
  /// The order of the derivative that a partial multiplies, and its axis.
  [[nodiscard]] Variable variable_of(const Partial& partial) const {
    if (partial.variable == partial.column) return {partial.column};
    return derivative_variables_[partial.variable - first_derivative_];
  }
  /// The energy norm, unless a partial multiplies a derivative of the unknown that it does not bound.
  [[nodiscard]] Norm norm(std::size_t row) const {
    const auto is_high = [&](const Partial& p) {
      return p.column == row && variable_of(p).order > order(row);
    };
    return std::ranges::any_of(partials_, is_high) ? Norm::graph : Norm::energy;
  }
  /// Row by row, and level by level.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  /// All that are not 0, and all that are shifted.
  [[nodiscard]] const std::vector<Partial>& partials() const { return partials_; }
  /// Gives each part.
  [[nodiscard]] const Tape& values() const { return values_; }
  /// Gives each partial.
  [[nodiscard]] const Tape& derivatives() const { return derivatives_; }

 protected:
  // NOLINTBEGIN(*-non-private-member-variables-in-classes): each kind of equation fills them in.
  std::vector<std::vector<Wave>> waves_;
  std::vector<Variable> derivative_variables_;
  std::size_t first_derivative_ = 0;  ///< Its place among the variables that are functions.
  std::vector<double> lengths_;
  std::vector<int> orders_;
  std::vector<bool> anchored_;
  std::vector<Part> parts_;
  std::vector<Partial> partials_;
  Tape values_, derivatives_;
  // NOLINTEND(*-non-private-member-variables-in-classes)
};

/// The derivative that a variable stands for, of its function. That of a number is the number 0.
template <Number T>
Field<T> derivative_of(Field<T> field, const Variable& variable, const std::vector<T>& sides) {
  if (is_constant(field.axes()) && variable.order > 0) return Field<T>(field.axes());
  for (int k = 0; k < variable.order; ++k) field = derivative_of(field, variable.axis, sides[variable.axis]);
  return field;
}

/// A field for each variable, from those of the unknowns and the given functions.
template <Number T>
std::vector<Field<T>> with_derivatives(const System& system, std::vector<Field<T>> fields,
                                       const std::vector<T>& sides) {
  for (const Variable& variable : system.derivative_variables())
    fields.push_back(derivative_of(fields.at(variable.function), variable, sides));
  return fields;
}

/// The fields, with each unknown that is a polynomial made to meet its boundary conditions.
template <Number T>
std::vector<Field<T>> conformed(const System& system, std::vector<Field<T>> fields) {
  for (std::size_t j = 0; j < std::min(system.size(), fields.size()); ++j) {
    if (fields[j].axes().size() == system.dimension())
      fields[j] = conformed(fields[j], system.waves(j), system.order(j));
  }
  return fields;
}

/// (−Δ)^order u for a polynomial u.
template <Number T>
Field<T> leading_term(Field<T> u, int order, const std::vector<T>& sides) {
  for (int k = 0; k < order; ++k) {
    Field<T> laplacian(u.axes());
    for (std::size_t a = 0; a < sides.size(); ++a)
      accumulate(laplacian, derivative_of(u, Variable{0, a, 2}, sides));
    u = scaled(std::move(laplacian), T(-1));
  }
  return u;
}

/// Turns u into f_0 − (−Δ)^order u at level 0, and adds (−Δ)f_1 to that at level 1. `f` is on the modes of u.
template <Number T>
void add_part(Field<T>& u, const Field<T>& f, int level, int order, const std::vector<T>& sides) {
  const Matrix<T> mu = to_order(laplace_eigenvalues(sides, u.axes()), level == 0 ? order : 1);
  const auto first = [](const auto& own, const auto& m, const auto& part) { return part - m * own; };
  const auto second = [](const auto& sum, const auto& m, const auto& part) { return sum + m * part; };
  if (level == 0) {
    transform_arrays(&u[0], u.size(), first, &u[0], mu.data(), &f[0]);
  } else {
    transform_arrays(&u[0], u.size(), second, &u[0], mu.data(), &f[0]);
  }
}

}  // namespace detail
}  // namespace plumb

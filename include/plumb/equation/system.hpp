// The rows of a general form, with their right sides and partials as tapes.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/formula/tape.hpp>
#include <plumb/series/symbol.hpp>

namespace plumb {

/// The norm of a proof: ‖v‖² = Σ scale²·∫(v·(−Δ)^order v + shift·v²), with one of each for each unknown. Any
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

/// The derivative of a part with respect to an unknown. A uniform one has one value on all of the box.
struct Partial {
  std::size_t row;
  int level;
  std::size_t column;
  bool uniform;
  /// Whether the row's shift is added to it.
  [[nodiscard]] bool shifted() const { return level == 0 && row == column; }
};

/// All that Newton's method needs. Two more kinds of row serve for curves and their special points. One of
/// order 0 has a number u for its unknown, and says that u is the mean of f_0. If f_0 also holds a *given*
/// function, the row is *anchored*: it is linear, and says that u less that mean is the same as for the
/// approximate solution.
///
/// The variables of each tape are the coordinates, the unknowns and the given functions, in that order.
class System {
 public:
  [[nodiscard]] std::size_t dimension() const { return waves_.size(); }
  /// The waves that meet the boundary conditions on an axis.
  [[nodiscard]] Wave wave(std::size_t axis) const { return waves_[axis]; }
  /// Near the sides of the box.
  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }
  /// The number of unknowns.
  [[nodiscard]] std::size_t size() const { return orders_.size(); }
  [[nodiscard]] int order(std::size_t row) const { return orders_[row]; }
  [[nodiscard]] bool anchored(std::size_t row) const { return anchored_[row]; }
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
  std::vector<Wave> waves_;
  std::vector<double> lengths_;
  std::vector<int> orders_;
  std::vector<bool> anchored_;
  std::vector<Part> parts_;
  std::vector<Partial> partials_;
  Tape values_, derivatives_;
  // NOLINTEND(*-non-private-member-variables-in-classes)
};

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

// A general form, compiled: its right sides and their derivatives as tapes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/bends.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/equation/symmetry.hpp>
#include <plumb/equation/tape.hpp>
#include <plumb/series/field.hpp>

namespace plumb::detail {

/// The function f_level in a row (−Δ)^order u = f_0 + (−Δ)f_1.
struct Part {
  std::size_t row;
  int level;
};

/// The derivative of a part with respect to an unknown. A uniform one has one value on all of the box.
struct Slope {
  std::size_t row;
  int level;
  std::size_t column;
  bool uniform;

  /// Whether the row's shift is added to it.
  [[nodiscard]] bool shifted() const { return level == 0 && row == column; }
};

/// The rows of a form that has no parameters. Two more kinds of row serve for curves and their special
/// points. One of order 0 has a number u for its unknown, and says that u is the mean of f_0. If f_0 also
/// holds a *given* function, the row is *anchored*: it is linear, and says that u less that mean is the same
/// as for the approximate solution.
///
/// The variables of each tape are the coordinates, the unknowns and the given functions, in that order.
class Model {
 public:
  template <class = OnUse>
  explicit Model(Form form, const std::vector<std::string>& given = {}) : form_(std::move(form)) {
    std::vector<std::string> variables(coordinate_names.begin(),
                                       coordinate_names.begin() + std::ssize(box().sides));
    for (const Row& row : form_.rows) names_.push_back(row.unknown);
    names_.insert(names_.end(), given.begin(), given.end());
    variables.insert(variables.end(), names_.begin(), names_.end());

    std::vector<Formula> values, derivatives;
    for (std::size_t i = 0; i < size(); ++i) {
      const Row& row = form_.rows[i];
      const auto is_in_row = [&](const std::string& name) { return row.f0.names().contains(name); };
      anchored_.push_back(row.order == 0 && std::ranges::any_of(given, is_in_row));
      for (int level = 0; level < (row.f1.is_zero() ? 1 : 2); ++level) {
        parts_.push_back({i, level});
        values.push_back(level == 0 ? row.f0 : row.f1);
        for (std::size_t j = 0; j < size(); ++j) {
          const Formula slope = derivative(values.back(), names_[j]);
          if (slope.is_zero() && (level != 0 || i != j)) continue;
          slopes_.push_back({i, level, j, holds_only_numbers(slope)});
          derivatives.push_back(slope);
        }
      }
    }
    values_ = compile(values, variables);
    derivatives_ = compile(derivatives, variables);
    if (!given.empty() && size() <= 5) bends_ = Bends(derivatives, variables, dimension());
    std::vector<Formula> all = derivatives;
    for (const Formula& slope : derivatives) all.push_back(pow(slope, 2));
    squares_ = compile(all, variables);
    derivatives.insert(derivatives.end(), values.begin(), values.end());
    derivatives.insert(derivatives.end(), form_.guards.begin(), form_.guards.end());
    guarded_ = compile(derivatives, variables);
  }

  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] const Box& box() const { return form_.box; }
  [[nodiscard]] std::size_t dimension() const { return box().sides.size(); }
  /// The number of unknowns.
  [[nodiscard]] std::size_t size() const { return form_.rows.size(); }
  /// Of the unknowns and the given functions.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] int order(std::size_t row) const { return form_.rows[row].order; }
  [[nodiscard]] bool anchored(std::size_t row) const { return anchored_[row]; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  /// All that are not 0, and all that are shifted.
  [[nodiscard]] const std::vector<Slope>& slopes() const { return slopes_; }

  /// Gives each part.
  [[nodiscard]] const Tape& values() const { return values_; }
  /// Gives each slope.
  [[nodiscard]] const Tape& derivatives() const { return derivatives_; }
  /// Gives each slope, and then the square of each.
  [[nodiscard]] const Tape& squares() const { return squares_; }
  /// Of the slopes, for the model of a curve with few unknowns.
  [[nodiscard]] const Bends& bends() const { return bends_; }
  /// Gives each slope first, and is defined only where the equations, as typed, are.
  [[nodiscard]] const Tape& guarded() const { return guarded_; }

  template <Number T>
  [[nodiscard]] std::vector<T> sides() const {
    std::vector<T> result;
    for (const Formula& side : box().sides) result.push_back(side.value<T>());
    return result;
  }

  /// The waves that meet the boundary conditions on an axis.
  [[nodiscard]] Wave wave(std::size_t axis) const {
    return box().ends[axis] == Boundary::dirichlet ? Wave::sine : Wave::cosine;
  }

  /// True only if the rows map the functions that are antisymmetric on this axis where `odd` says so, and
  /// otherwise symmetric, to functions of the same kind.
  template <class = OnUse>
  [[nodiscard]] bool respects(std::size_t axis, const std::vector<bool>& odd) const {
    std::set<std::string> odd_names;
    for (std::size_t j = 0; j < names_.size(); ++j) {
      if (odd[j]) odd_names.insert(names_[j]);
    }
    return std::ranges::all_of(parts_, [&](const Part& part) {
      const Row& row = form_.rows[part.row];
      return has_parity(part.level == 0 ? row.f0 : row.f1, coordinate_names[axis], box().sides[axis],
                        odd_names, odd[part.row] ? -1 : 1);
    });
  }

 private:
  [[nodiscard]] bool holds_only_numbers(const Formula& f) const {
    std::set<std::string> names = f.names();
    for (const Row& row : form_.rows) {
      if (row.order == 0) names.erase(row.unknown);
    }
    return names.empty();
  }

  Form form_;
  std::vector<std::string> names_;
  std::vector<bool> anchored_;
  std::vector<Part> parts_;
  std::vector<Slope> slopes_;
  Bends bends_;
  Tape values_, derivatives_, squares_, guarded_;
};

}  // namespace plumb::detail

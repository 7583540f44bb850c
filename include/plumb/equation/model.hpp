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
    for (const Boundary end : box().ends)
      waves_.push_back(end == Boundary::dirichlet ? Wave::sine : Wave::cosine);
    for (const Row& row : form_.rows) {
      names_.push_back(row.unknown);
      orders_.push_back(row.order);
    }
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
          const Formula partial = derivative(values.back(), names_[j]);
          if (partial.is_zero() && (level != 0 || i != j)) continue;
          partials_.push_back({i, level, j, holds_only_numbers(partial)});
          derivatives.push_back(partial);
        }
      }
    }
    values_ = compile(values, variables);
    derivatives_ = compile(derivatives, variables);
    if (!given.empty() && size() <= 5)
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

  SecondDerivatives second_derivatives_;
  Tape squares_, guarded_;
};

}  // namespace plumb::detail

// The models whose solutions are the points of a curve, and its special points. docs/diagrams.md explains
// them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/model.hpp>

namespace plumb {

/// What the solutions on a curve are sought among. Branches cross a curve of constant or zero solutions
/// within their own class, so such a curve is followed among numbers.
enum class CurveOf { functions, constants, zero };

namespace detail {

/// Whether every solution of the rows of base_of is one of the form.
template <class = OnUse>
bool has_base(const Form& form, CurveOf kind) {
  const auto suits = [&](Formula f) {
    if (kind == CurveOf::constants)
      return std::ranges::none_of(coordinate_names,
                                  [&](const char* name) { return f.names().contains(name); });
    for (const Row& row : form.rows) f = substituted(f, row.unknown, 0);
    try {
      return is_identically_zero(simplified(f));
    } catch (const std::invalid_argument&) {
      return false;  // It divides by 0.
    }
  };
  if (kind == CurveOf::functions) return true;
  if (kind == CurveOf::constants && std::ranges::count(form.box.ends, Boundary::dirichlet) > 0) return false;
  return std::ranges::all_of(form.rows, [&](const Row& row) { return suits(row.f0) && suits(row.f1); });
}

/// The rows for that kind of solution: u = u + f₀ among constants, or u = 0.
template <class = OnUse>
Form base_of(Form form, CurveOf kind) {
  require(has_base(form, kind), "plumb: the equations are not seen to have a curve of that kind");
  if (kind == CurveOf::functions) return form;
  for (Row& row : form.rows) {
    form.guards.insert(form.guards.end(), {row.f0, row.f1});
    row = {row.unknown, 0, kind == CurveOf::zero ? Formula(0) : Formula(row.unknown) + row.f0, 0};
  }
  return form;
}

/// A form with one free parameter, which these models make an unknown.
class CurveModels {
 public:
  template <class = OnUse>
  CurveModels(const Form& form, const std::string& parameter, CurveOf kind)
      : form_(fixed(form, parameter)), base_(base_of(form_, kind)), kind_(kind) {
    require(form_.parameters.size() == 1, "plumb: a curve needs the name of its parameter");
    parameter_ = form_.parameters.begin()->first;
    const auto is_taken = [&](const Row& row) { return row.unknown.starts_with(stem_); };
    while (parameter_.starts_with(stem_) || std::ranges::any_of(form_.rows, is_taken)) stem_ += 'q';
    curve_ = bordered(base_, 0, true);
    full_ = kind == CurveOf::functions ? curve_ : bordered(form_, 0, true);
  }

  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] const std::string& parameter() const { return parameter_; }
  [[nodiscard]] CurveOf kind() const { return kind_; }
  /// The number n of unknowns of the problem.
  [[nodiscard]] std::size_t size() const { return form_.rows.size(); }

  /// The n unknowns and the parameter. The last row fixes their product with n + 1 given functions.
  [[nodiscard]] const std::shared_ptr<const Model>& curve() const { return curve_; }
  /// The same among all functions, whatever the kind.
  [[nodiscard]] const std::shared_ptr<const Model>& full() const { return full_; }

  /// Moore and Spence's system: the n unknowns, n more in the kernel of the linearisation, and the parameter.
  /// The last row fixes the kernel's product with n given functions. At a fold, the kernel is of the curve's
  /// own kind.
  template <class = OnUse>
  [[nodiscard]] std::shared_ptr<const Model> special(bool fold) const {
    Form form = base_;
    const auto name = [&](std::size_t j) { return stem_ + "k" + std::to_string(j); };
    const auto linearised = [&](const Formula& f) {
      Formula sum = 0;
      for (std::size_t j = 0; j < size(); ++j)
        sum = sum + derivative(f, form_.rows[j].unknown) * Formula(name(j));
      return simplified(sum);
    };
    for (std::size_t i = 0; i < size(); ++i) {
      const Row& row = (fold ? base_ : form_).rows[i];
      form.rows.push_back({name(i), row.order, linearised(row.f0), linearised(row.f1)});
    }
    return bordered(std::move(form), size(), false);
  }

  /// The fields of curve() as fields of full(), in the class of each symmetry that the equations have.
  template <Number T>
  [[nodiscard]] std::vector<Field<T>> lifted(std::vector<Field<T>> fields) const {
    if (kind_ == CurveOf::functions) return fields;
    const Axes axes = symmetric_waves();
    for (std::size_t j = 0; j < fields.size(); ++j) {
      if (j % (size() + 1) < size()) fields[j] = on_modes(fields[j], axes);
    }
    return fields;
  }

 private:
  /// Adds the parameter's row, over the unknowns from `first` on.
  template <class = OnUse>
  [[nodiscard]] std::shared_ptr<const Model> bordered(Form form, std::size_t first, bool with_itself) const {
    form.parameters.clear();
    form.rows.push_back({parameter_, 0, Formula(parameter_), 0});
    std::vector<std::string> given;
    for (std::size_t j = first; j < first + size() + (with_itself ? 1 : 0); ++j) {
      const Formula weight = given.emplace_back(stem_ + std::to_string(j));
      form.rows.back().f0 = form.rows.back().f0 + weight * Formula(form.rows[j].unknown);
    }
    return std::make_shared<const Model>(std::move(form), given);
  }

  template <class = OnUse>
  [[nodiscard]] Axes symmetric_waves() const {
    Axes axes;
    for (std::size_t a = 0; a < full_->dimension(); ++a) {
      const Parity symmetric = full_->waves(0)[a] == Wave::sine ? Parity::odd : Parity::even;
      const bool kept = full_->respects(a, std::vector<bool>(full_->names().size()));
      axes.push_back({full_->waves(0)[a], kept ? symmetric : Parity::any, 2});
    }
    return axes;
  }

  Form form_, base_;
  CurveOf kind_;
  std::string parameter_, stem_ = "q";
  std::shared_ptr<const Model> curve_, full_;
};

}  // namespace detail
}  // namespace plumb

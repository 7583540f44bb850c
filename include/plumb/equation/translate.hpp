// Between a problem as it was typed and its general form: formulas, guesses, points and bounds.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/equation/scope.hpp>
#include <plumb/formula/identities.hpp>

namespace plumb::detail {

inline Formula origin_of(const Form& form, std::size_t axis) {
  return form.origin.empty() ? Formula(0) : form.origin[axis];
}
inline Formula stretch_of(const Form& form, std::size_t axis) {
  return form.stretch.empty() ? Formula(1) : form.stretch[axis];
}

/// The derivative of a row's lift along an axis of the form's box.
inline Formula lift_of(const Form& form, std::size_t row, std::size_t axis = 0, int order = 0) {
  Formula lift = form.rows.at(row).lift;
  for (int k = 0; k < order; ++k) lift = derivative(lift, coordinate_names.at(axis));
  return lift;
}

/// A formula in the coordinates of the form, in the typed ones. It is not simplified.
inline Formula on_typed_box(const Form& form, Formula f) {
  for (std::size_t a = 0; a < form.box.sides.size(); ++a)
    f = substituted(f, coordinate_names[a], (coordinate_names[a] - origin_of(form, a)) / stretch_of(form, a));
  return f;
}

/// True only if a row's lift is symmetric, or antisymmetric, about the middle of an axis.
template <class = OnUse>
bool lift_has_parity(const Form& form, std::size_t row, std::size_t axis, bool antisymmetric) {
  const Formula& lift = form.rows.at(row).lift;
  return lift.is_zero() ||
         has_parity(lift, coordinate_names[axis], form.box.sides[axis], {}, antisymmetric ? -1 : 1);
}

namespace symbolic {

/// f with a tree for each of some names, all at once.
inline Tree replaced(const Tree& f, const std::map<std::string, Tree>& values) {
  if (!f.has_names() || values.empty()) return f;
  if (f.is(Kind::name)) return values.contains(f.name()) ? values.at(f.name()) : f;
  return f.mapped([&](const Tree& operand) { return replaced(operand, values); });
}

/// A formula in the typed coordinates, in those of the form. It is not simplified.
template <class = OnUse>
Tree on_form_box(const Form& form, const Tree& f) {
  std::map<std::string, Tree> values;
  for (std::size_t a = 0; a < form.box.sides.size(); ++a) {
    const Tree x = Tree::named(coordinate_names[a]);
    const Tree typed = simplified(stretch_of(form, a).tree() * x + origin_of(form, a).tree());
    if (!typed.same(x)) values.emplace(x.name(), typed);
  }
  return replaced(f, values);
}

/// A formula in the typed coordinates and the derivatives of the typed unknowns, in the variables of the
/// form, whose lifts must be in place. The names of the derivatives stay. With `lifted` false, its unknowns
/// are those of the form already. It is not simplified.
template <class = OnUse>
Tree in_variables(const Form& form, const Scope& scope, const Tree& f, bool lifted = true) {
  std::map<std::string, Tree> values;
  for (const auto& [name, jet] : scope.jets_in(f)) {
    if (jet.order() != jet.orders[jet.axis()])
      reject("the mixed derivative " + quoted_text(jet.text()) + " cannot be used");
    const auto row = std::ranges::find(form.rows, jet.unknown, &Row::unknown) - form.rows.begin();
    const Formula lift = lifted ? lift_of(form, static_cast<std::size_t>(row), jet.axis(), jet.order()) : 0;
    const Tree unit(Kind::power, stretch_of(form, jet.axis()).tree(), jet.order());
    const Tree value = simplified((Tree::named(name) + lift.tree()) / unit);
    if (!value.is(Kind::name)) values.emplace(name, value);
  }
  return replaced(on_form_box(form, f), values);
}

/// Adds the derivatives in f that the list lacks.
template <class = OnUse>
void list_derivatives(const Scope& scope, const Tree& f, std::vector<Derivative>& list) {
  for (const auto& [name, jet] : scope.jets_in(f))
    if (jet.order() > 0 && std::ranges::count(list, name, &Derivative::name) == 0)
      list.push_back({name, jet.unknown, jet.axis(), jet.order()});
}

}  // namespace symbolic

/// A formula in the variables of a form. It is the typed one wherever the guards are defined.
struct InForm {
  Formula formula;
  std::vector<Derivative>
      derivatives;  ///< Those of the form, and then any others in the formula or the guards.
  std::vector<Formula> guards;
};

/// `typed` may hold the coordinates, the parameters, the unknowns and derivatives of any terms. Throws
/// std::invalid_argument for any other name, and if a mixed derivative is left.
template <class = OnUse>
InForm in_form(const Form& form, const Formula& typed) {
  using namespace symbolic;
  Scope scope(form.region.axes, form.parameters);
  for (const Row& row : form.rows)
    row.end_value ? scope.add_number(row.unknown) : scope.add_unknown(row.unknown);
  const Tree with_operators = scope.with_operators(typed.tree());
  for (const std::string& name : names_in(with_operators))
    if (!scope.is_given(name) && !scope.is_unknown(name))
      reject("in " + quoted(typed.tree()) + ", " + quoted_text(name) +
             " is not an unknown, a derivative of one, a coordinate or a parameter");
  for (const Derivative& d : form.derivatives) scope.add_jet(d.name, Jet{d.unknown}.along(d.axis, d.order));
  const Tree f = scope.worked_out(with_operators);
  scope.guard(f);
  InForm result{Formula(in_variables(form, scope, f)), form.derivatives, {}};
  list_derivatives(scope, f, result.derivatives);
  for (const Tree& guard : scope.guards()) {
    result.guards.emplace_back(in_variables(form, scope, guard));
    list_derivatives(scope, guard, result.derivatives);
  }
  return result;
}

/// A guess on a line, bent to 0 near each Dirichlet end. A jump there would give it a huge derivative.
template <class = OnUse>
Formula faded(const Form& form, std::size_t row, const Formula& guess) {
  constexpr int steepness = 4;
  const Formula xi = "x" / form.box.sides[0];
  Formula result = guess;
  for (const std::size_t end : {0U, 1U}) {
    const double jump = substituted(guess, "x", end == 0 ? Formula(0) : form.box.sides[0]).value<double>();
    if (is_dirichlet(ends_of(form, form.rows[row], 0), end) && bits::is_finite(jump))
      result = result - jump * pow(end == 0 ? 1 - xi : xi, steepness);
  }
  return result;
}

/// From a guess for each typed unknown, one for each row, with no parameter left. None gives none, which
/// starts each unknown at its lift.
template <class = OnUse>
std::vector<Formula> guesses_in_form(const Form& form, const std::vector<Formula>& typed) {
  using namespace symbolic;
  if (typed.empty()) return typed;
  if (typed.size() != typed_count(form)) reject("there must be one guess for each equation, or none");
  const Scope scope(form.region.axes, form.parameters);
  std::vector<Formula> guesses;
  for (const Formula& guess : typed) {
    if (guess.tree().has_lap()) reject("a guess may hold no derivative, unlike " + quoted(guess.tree()));
    for (const std::string& name : guess.names())
      if (!scope.is_given(name))
        reject("in a guess, " + quoted_text(name) + " is neither a coordinate of the box nor a parameter");
    guesses.emplace_back(on_form_box(form, scope.with_values(guess.tree())));
  }
  std::map<std::string, Tree> numbers;
  for (std::size_t i = typed.size(); i < form.rows.size(); ++i) {
    const auto& [row, order, end, scale] = *form.rows[i].end_value;
    Formula slope = guesses[row];
    for (int k = 0; k < order; ++k) slope = derivative(slope, "x");
    const double value =
        substituted(scale * slope, "x", end == 0 ? Formula(0) : form.box.sides[0]).value<double>();
    guesses.emplace_back(bits::is_finite(value) ? value : 0.0);
    numbers.emplace(form.rows[i].unknown, guesses.back().tree());
  }
  for (std::size_t j = 0; j < typed.size(); ++j)
    if (!form.rows[j].lift.is_zero())
      guesses[j] = guesses[j] - Formula(replaced(scope.with_values(form.rows[j].lift.tree()), numbers));
  for (std::size_t j = 0; j < typed.size() && form.box.sides.size() == 1 && !form.derivatives.empty(); ++j)
    guesses[j] = faded(form, j, guesses[j]);
  return guesses;
}

/// A point in the typed coordinates, in those of the form's box.
template <Number T>
std::vector<T> point_in_box(const Form& form, std::vector<T> point) {
  if (point.size() != form.box.sides.size())
    symbolic::reject("a point needs one coordinate for each axis of the box");
  for (std::size_t a = 0; a < point.size(); ++a) {
    if (!form.origin.empty()) point[a] = point[a] - form.origin[a].value<T>();
    if (!form.stretch.empty()) point[a] = point[a] / form.stretch[a].value<T>();
  }
  return point;
}

/// The other way.
template <Number T>
std::vector<T> typed_point(const Form& form, std::vector<T> point) {
  for (std::size_t a = 0; a < point.size(); ++a) {
    if (!form.stretch.empty()) point[a] = point[a] * form.stretch.at(a).value<T>();
    if (!form.origin.empty()) point[a] = point[a] + form.origin.at(a).value<T>();
  }
  return point;
}

/// f at a point or on a cell of the form's box. `values` has the unknowns of order 0, and any parameter that
/// is not to have its value in the form.
template <Number T>
T value_in_form(const Form& form, const Formula& f, const std::vector<T>& point,
                std::map<std::string, T> values) {
  for (std::size_t a = 0; a < form.box.sides.size(); ++a)
    values.insert_or_assign(coordinate_names[a], point.at(a));
  for (const auto& [name, value] : form.parameters) values.try_emplace(name, value.template value<T>());
  return f.value<T>(values);
}

/// That for a derivative of a row's lift.
template <Number T>
T lift_at(const Form& form, std::size_t row, const std::vector<T>& point,
          const std::map<std::string, T>& values = {}, std::size_t axis = 0, int order = 0) {
  const Formula lift = lift_of(form, row, axis, order);
  return lift.is_zero() ? T(0) : value_in_form(form, lift, point, values);
}

}  // namespace plumb::detail

// Integrals, maxima and minima of formulas in a true solution. Derivation: docs/enclosures.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/findings.hpp>
#include <plumb/check/general/identity.hpp>
#include <plumb/formula/quantity.hpp>

namespace plumb::detail {

/// Whether an integral is at most quadratic in the derivatives, and the energy norm bounds each in ‖·‖₂.
inline bool energy_suffices(const Form& form, Functional::Kind kind, const Integrand& integrand) {
  symbolic::Names derivatives;
  for (std::size_t v = 0; v < integrand.variables.size(); ++v) {
    const Variable& variable = integrand.variables[v];
    if (variable.order > form.rows[variable.function].order) return false;
    if (variable.order > 0) derivatives.insert(integrand.name_of(v));
  }
  return derivatives.empty() || (kind == Functional::Kind::integral && integrand.has_degree(2, derivatives));
}

/// Whether a variable is a second or third derivative of an unknown whose row has a term under the Laplacian.
inline bool needs_working_out(const Form& form, const std::vector<Variable>& variables) {
  return std::ranges::any_of(
      variables, [&](const Variable& v) { return v.order >= 2 && !form.rows[v.function].f1.is_zero(); });
}

/// Whether an unknown of second order stands under the Laplacian, which cannot be worked out then.
inline bool hides_highest_derivative(const Form& form) {
  return std::ranges::any_of(form.rows, [&](const Row& row) {
    const auto holds_it = [&](const Row& other) { return other.f1.names().contains(row.unknown); };
    return row.order == 1 && std::ranges::any_of(form.rows, holds_it);
  });
}

/// The formula of a functional, for a form that still lists its parameters. Throws std::invalid_argument
/// unless the proof of a solution bounds all that it needs.
template <class = OnUse>
Integrand integrand_of(const Form& form, const Functional& functional) {
  Integrand integrand(form, in_form(form, functional.argument));
  const std::string place =
      "in " + quoted_text(functional.word() + '(' + functional.argument.text() + ')') + ", ";
  const auto is_lower = [&](const Variable& v) {
    return v.order == 0 || v.order < 2 * form.rows[v.function].order;
  };
  if (!std::ranges::all_of(integrand.variables, is_lower))
    symbolic::reject(place + "a derivative must be of lower order than its equation");
  if (energy_suffices(form, functional.kind, integrand)) return integrand;
  if (form.box.sides.size() > 1) {
    symbolic::reject(
        place +
        "on a rectangle or in space, derivatives may stand only in int(...), up to their squares, "
        "and up to half the order of their equation");
  }
  if (needs_working_out(form, integrand.variables) && hides_highest_derivative(form)) {
    symbolic::reject(
        place +
        "a second derivative may stand only in int(...), up to its square, and a third not at all, since an "
        "equation of fourth order holds the Laplacian of an unknown of second order");
  }
  return integrand;
}

/// Throws std::invalid_argument unless the quantity can be enclosed for a solution of the form.
template <class = OnUse>
void require_quantity(const Form& form, const Quantity& quantity) {
  std::set<std::string> names = quantity.outer().names();
  for (const Functional& functional : quantity.functionals()) {
    static_cast<void>(integrand_of(form, functional));
    if (form.parameters.contains(functional.name))
      symbolic::reject("the parameter " + quoted_text(functional.name) +
                       " needs another name, as int, max and min are named so");
    names.erase(functional.name);
  }
  for (const std::string& name : names) {
    if (!form.parameters.contains(name)) {
      symbolic::reject("in " + quoted_text(quantity.text()) + ", " + quoted_text(name) +
                       " is no parameter, so it may stand only inside int(...), max(...) or min(...)");
    }
  }
  if (quantity.outer().tree().has_lap())
    symbolic::reject("in " + quoted_text(quantity.text()) + ", a derivative stands outside int, max and min");
}

/// The place of a variable among those of a model.
inline std::optional<std::size_t> place_in(const Model& model, const Variable& variable) {
  const auto is_it = [&](const Variable& v) {
    return v.function == variable.function && v.axis == variable.axis && v.order == variable.order;
  };
  const auto found = std::ranges::find_if(model.variables(), is_it);
  if (found == model.variables().end()) return std::nullopt;
  return static_cast<std::size_t>(found - model.variables().begin());
}

/// The same equations on a line, with these derivatives among their variables. The form has no parameters.
/// Where a variable needs it, −Δf₁ is worked out.
template <class = OnUse>
Form with_variables(Form form, const std::vector<Variable>& variables) {
  const auto name_of = [&](const std::string& unknown, int order) {
    const auto is_it = [&](const Derivative& d) { return d.unknown == unknown && d.order == order; };
    if (const auto found = std::ranges::find_if(form.derivatives, is_it); found != form.derivatives.end())
      return found->name;
    std::string name = "d" + std::to_string(form.derivatives.size());
    while (std::ranges::count(form.rows, name, &Row::unknown) +
               std::ranges::count(form.derivatives, name, &Derivative::name) >
           0)
      name += '0';
    return form.derivatives.emplace_back(Derivative{name, unknown, 0, order}).name;
  };
  const auto along_x = [&](const Formula& f) {
    Formula sum = derivative(f, coordinate_names[0]);
    std::vector<Derivative> functions = form.derivatives;
    for (const Row& row : form.rows) functions.push_back({row.unknown, row.unknown, 0, 0});
    for (const Derivative& d : functions) {
      if (f.names().contains(d.name))
        sum = sum + derivative(f, d.name) * Formula(symbolic::Tree::named(name_of(d.unknown, d.order + 1)));
    }
    return simplified(sum);
  };
  for (const Variable& variable : variables) {
    if (variable.order > 0) name_of(form.rows[variable.function].unknown, variable.order);
  }
  if (!needs_working_out(form, variables)) return form;
  for (Row& row : form.rows) row.f0 = row.f0 - along_x(along_x(std::exchange(row.f1, 0)));
  return form;
}

/// How far the variables of formulas are from those of ω, for the solution that `findings` prove.
template <IntervalScalar I>
class Distances {
 public:
  /// All three must outlive it.
  Distances(const Setting& setting, const std::vector<Field<I>>& omega, const Findings& findings)
      : setting_(setting), omega_(omega), findings_(findings) {}

  /// From the tube where it bounds a variable at each point, and else from its norm.
  [[nodiscard]] std::vector<Distance> in_energy(const std::vector<Variable>& variables) const {
    std::vector<Distance> distances;
    for (const Variable& variable : variables) {
      const Symbol& symbol = setting_.symbol(variable.function);
      const std::optional<std::size_t> v = place_in(setting_.model(), variable);
      if (v && setting_.model().has_error(*v)) {
        distances.push_back({findings_.tube.errors[*v]});
      } else {
        distances.push_back(
            {sup(symbol.embedding(symbol.least(), variable.order) * findings_.tube.alpha), false});
      }
    }
    return distances;
  }

  /// On a line. The proof is run again with the variables that the model lacks. Its solution lies in the
  /// first proof's tube of uniqueness, and in the same class, so it is the same one.
  [[nodiscard]] Result<std::vector<Distance>> pointwise(const std::vector<Variable>& variables) const {
    const Model& model = setting_.model();
    if (std::ranges::all_of(variables, [&](const Variable& v) { return place_in(model, v).has_value(); }))
      return in_energy(variables);
    const auto wider = std::make_shared<const Model>(with_variables(model.form(), variables));
    const Result<Findings> again = findings_for(wider, omega_, setting_.tuning());
    if (!again) return located(again.failure(), "for the derivatives");
    const auto error_of = [&](const Variable& v) { return again->tube.errors[place_in(*wider, v).value()]; };
    for (std::size_t v = 0; v < model.variables().size(); ++v) {
      const Interval error = error_of(model.variables()[v]);
      if (model.needs_radius(v) && !(error <= findings_.tube.radii[v]))
        return failed("that the bounds on the derivatives are those of the same solution", error,
                      findings_.tube.radii[v], causes::too_few_modes.advice());
    }
    std::vector<Distance> distances;
    distances.reserve(variables.size());
    for (const Variable& variable : variables) distances.push_back({error_of(variable)});
    return distances;
  }

 private:
  const Setting& setting_;
  const std::vector<Field<I>>& omega_;
  const Findings& findings_;
};

inline Failure undefined_formula(const std::string& text) {
  return {
      .inequality = "that " + quoted_text(text) + " is defined at the solution",
      .advice =
          "a divisor or an argument may reach 0; a real power of a function that does is written abs(u)^p"};
}

/// Encloses a functional at every function within these distances of ω. A maximum is sought to about `share`
/// of its size, or to the change that the distances make.
template <IntervalScalar I>
std::optional<I> functional_near(const Form& form, const std::vector<Field<I>>& omega, Functional::Kind kind,
                                 const Integrand& integrand, const std::vector<Distance>& distances,
                                 double share) {
  constexpr double aim = 0.1;  // Of that change.
  require(kind == Functional::Kind::integral || std::ranges::all_of(distances, &Distance::pointwise),
          "plumb: a maximum needs its variables at each point");
  const Composite<I> g(integrand, form, omega);
  const std::optional<Interval> change = g.change(distances);
  if (!change) return std::nullopt;
  if (kind == Functional::Kind::integral) {
    const std::optional<I> mean = g.mean(aim * change->upper());
    if (!mean) return std::nullopt;
    return (*mean + convert<I>(plus_minus(*change))) * volume_of<I>(form);
  }
  const int sign = kind == Functional::Kind::maximum ? 1 : -1;
  const std::optional<Interval> greatest = g.greatest(sign, aim * change->upper(), share);
  if (!greatest) return std::nullopt;
  return convert<I>(sign * *greatest + plus_minus(*change));
}

/// The formula around the functionals, given the distances that each needs.
template <IntervalScalar I>
Result<I> quantity_near(
    const Form& form, const std::vector<Field<I>>& omega, const Quantity& quantity,
    const std::function<Result<std::vector<Distance>>(Functional::Kind, const Integrand&)>& distances,
    double share) {
  require_quantity(form, quantity);
  std::map<std::string, I> values;
  for (const Functional& functional : quantity.functionals()) {
    const Integrand integrand = integrand_of(form, functional);
    const Result<std::vector<Distance>> near = distances(functional.kind, integrand);
    if (!near) return near.failure();
    const std::optional<I> value = functional_near(form, omega, functional.kind, integrand, *near, share);
    if (!value) return undefined_formula(functional.argument.text());
    values.emplace(functional.name, *value);
  }
  try {
    const I value = Integrand::with_values(form, quantity.outer()).value<I>(values);
    if (is_finite(value)) return value;
    return Failure{.inequality =
                       "that " + quoted_text(quantity.text()) + " lies within the range of doubles"};
  } catch (const std::domain_error&) {
    return undefined_formula(quantity.text());
  }
}

/// Encloses a quantity at the solution that `findings` prove. `form` still lists its parameters.
template <IntervalScalar I>
Result<I> quantity_at_solution(const Form& form, const Setting& setting, const std::vector<Field<I>>& omega,
                               const Findings& findings, const Quantity& quantity) {
  constexpr double rounding = 1e-14;
  const Distances<I> distances(setting, omega, findings);
  const auto needed = [&](Functional::Kind kind,
                          const Integrand& integrand) -> Result<std::vector<Distance>> {
    if (energy_suffices(form, kind, integrand)) return distances.in_energy(integrand.variables);
    return distances.pointwise(integrand.variables);
  };
  return quantity_near<I>(form, omega, quantity, needed, rounding);
}

/// Encloses a quantity at the series ω themselves, to a few digits, for a figure. It says nothing of a
/// solution. `form` lists its parameters, with the values that belong to ω, and ω starts with a series for
/// each of its rows.
template <std::same_as<Interval> I>
Result<I> quantity_at_series(const Form& form, const std::vector<Field<I>>& omega, const Quantity& quantity) {
  constexpr double share = 1e-4;
  const auto none = [](Functional::Kind, const Integrand& integrand) -> Result<std::vector<Distance>> {
    return std::vector<Distance>(integrand.variables.size());
  };
  return quantity_near<I>(form, omega, quantity, none, share);
}

}  // namespace plumb::detail

// Brings equations to the general form, or says why they have none. docs/formulas.md gives the steps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/flow.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/equation/lift.hpp>
#include <plumb/equation/reading.hpp>
#include <plumb/equation/real_powers.hpp>
#include <plumb/equation/rows.hpp>
#include <plumb/equation/translate.hpp>

namespace plumb::detail::symbolic {

/// The steps from typed equations to their form. The rows are first found for the typed unknowns, in the
/// typed coordinates. Then the lifts are taken off, and the box is moved to 0 and stretched.
class Reduction {
 public:
  template <class = OnUse>
  Reduction(const std::vector<Equality>& equations, const Region& region, const Parameters& parameters)
      : form_(first_form(equations, region, parameters)), scope_(form_.region.axes, form_.parameters) {
    std::vector<Tree> differences;
    differences.reserve(equations.size());
    for (const Equality& equation : equations)
      differences.push_back((equation.left() - equation.right()).tree());
    const Reading reading(scope_, differences);
    unknowns_ = reading.unknowns();
    const Conditions conditions(scope_, form_.region, unknowns_);
    note_conditions(conditions, differences);
    const Lifts lifts(scope_, unknowns_, conditions.constraints());
    start_rows(lifts);
    const RowFinder finder(scope_, form_, unknowns_, reading.parts());
    weights_ = finder.weights();
    form_.plain = form_.plain && reading.plain() && has_plain_names();
    form_.flow = !reading.time_factors().empty();
    if (form_.flow) set_rates(scope_, form_.rows, finder.matrix(), reading.time_factors());
    guards_ = worked_out_guards();
    extend_real_powers(scope_, form_, guards_);
    place_box();
    change_variables(lifts.number_rows());
  }

  [[nodiscard]] const Form& form() const { return form_; }

 private:
  template <class = OnUse>
  static Form first_form(const std::vector<Equality>& equations, const Region& region,
                         const Parameters& parameters) {
    if (equations.empty() || equations.size() > max_unknowns)
      reject("a problem has 1 to " + std::to_string(max_unknowns) + " equations, one for each unknown");
    Form form;
    form.region = checked_region(region);
    form.parameters = checked_parameters(parameters, equations, form.region);
    form.box.ends = form.region.ends;
    form.plain = region.conditions.empty() && !region.periodic &&
                 std::ranges::all_of(region.axes, [](const Span& span) { return span.from.is_zero(); });
    return form;
  }

  [[nodiscard]] bool has_plain_names() const {
    const auto is_used = [&](const char* name) {
      return form_.parameters.contains(name) || scope_.is_unknown(name);
    };
    return std::ranges::none_of(coordinate_names, is_used);
  }

  template <class = OnUse>
  void note_conditions(const Conditions& conditions, const std::vector<Tree>& differences) {
    if (!form_.region.conditions.empty()) form_.conditions = conditions.stated();
    form_.periodic = conditions.periodic();
    const auto has_x = [](const Tree& f) { return mentions(simplified(f), {"x"}); };
    if (form_.periodic.size() == unknowns_.size() && std::ranges::none_of(differences, has_x))
      reject(
          "a periodic problem with no x in it is degenerate by translation: each shift of a solution is a "
          "solution. For the even ones take Neumann ends on half the period, for the odd ones Dirichlet");
  }

  /// The box gets the ends that all unknowns have on an axis, if they are alike.
  template <class = OnUse>
  void start_rows(const Lifts& lifts) {
    form_.pinned = lifts.pinned();
    for (std::size_t j = 0; j < unknowns_.size(); ++j)
      form_.rows.push_back(
          {unknowns_[j].name, unknowns_[j].order, 0, 0, lifts.ends(j), Formula(lifts.lift(j))});
    bool alike = true;
    for (std::size_t a = 0; a < scope_.dimension(); ++a) {
      const auto all_have = [&](Ends ends) {
        return std::ranges::all_of(form_.rows, [&](const Row& row) { return row.ends[a] == ends; });
      };
      form_.box.ends[a] = all_have(Ends::neumann) ? Boundary::neumann : Boundary::dirichlet;
      alike = alike && (all_have(Ends::neumann) || all_have(Ends::dirichlet));
    }
    for (Row& row : form_.rows) row.ends.resize(alike ? 0 : row.ends.size());
  }

  /// Working a guard out may add others.
  template <class = OnUse>
  std::vector<Tree> worked_out_guards() {
    std::vector<Tree> guards;
    while (guards.size() < scope_.guards().size()) {
      const Tree guard = scope_.guards()[guards.size()];
      form_.plain = form_.plain && !guard.has_lap();
      guards.push_back(scope_.worked_out(guard));
    }
    return guards;
  }

  /// An axis with the weight w gets the stretch √w, which turns w·∂² into ∂².
  template <class = OnUse>
  void place_box() {
    const std::vector<Span>& axes = form_.region.axes;
    const bool moved = std::ranges::any_of(axes, [](const Span& span) { return !span.from.is_zero(); });
    const bool stretched = std::ranges::any_of(weights_, [](const Tree& weight) { return !weight.is(1); });
    form_.box.sides.clear();
    for (std::size_t a = 0; a < axes.size(); ++a) {
      Formula& side = form_.box.sides.emplace_back(length_of_span(axes[a]));
      if (moved) form_.origin.push_back(axes[a].from);
      if (!stretched) continue;
      for (const std::string& name : names_in(weights_[a]))
        form_.pinned.emplace(name, "it sets the ratio of the factors of the second derivatives");
      form_.stretch.emplace_back(square_root(simplified(scope_.with_values(weights_[a]))));
      side = detail::simplified(side / form_.stretch.back());
      if (!is_fair_length(constant_value(side, "a stretched side of the box")))
        reject("the factors of the second derivatives stretch a side of the box to " + quoted(side.tree()) +
               ", which is not between 1e-6 and 1e6");
    }
  }

  /// A rational root is written as a number.
  static Tree square_root(const Tree& f) {
    if (!f.is(Kind::number)) return {Kind::sqrt, f};
    Rational root = f.number();
    const bool exact = mpz_root(mpq_numref(root.get()), mpq_numref(root.get()), 2) != 0 &&
                       mpz_root(mpq_denref(root.get()), mpq_denref(root.get()), 2) != 0;
    return exact ? Tree(root) : Tree(Kind::sqrt, f);
  }

  /// With u = v + lift, the row of v has f0 − (−Δ)ⁿ lift.
  template <class = OnUse>
  void change_variables(const std::vector<Row>& numbers) {
    for (Row& row : form_.rows) {
      if (has_lift(form_))
        row.unlifted = Formula(simplified(in_variables(form_, scope_, row.f0.tree(), false)));
      if (row.lift.is_zero()) continue;
      Tree power = row.lift.tree();
      for (int k = 0; k < row.order; ++k) power = -scope_.laplacian(power, weights_);
      row.f0 = row.f0 - Formula(power);
      row.lift = Formula(simplified(on_form_box(form_, row.lift.tree())));
    }
    for (Row& row : form_.rows)
      for (Formula* f : {&row.f0, &row.f1, &row.factor, &row.rate})
        if (!form_.plain) *f = Formula(simplified(in_variables(form_, scope_, f->tree())));
    for (const Tree& guard : guards_) keep_guard(guard);
    for (Row row : numbers) {
      row.f0 = Formula(simplified(in_variables(form_, scope_, row.f0.tree(), false)));
      form_.rows.push_back(row);
    }
    for (const Row& row : form_.rows) list_derivatives(scope_, row.f0.tree(), form_.derivatives);
    for (const Formula& guard : form_.guards) list_derivatives(scope_, guard.tree(), form_.derivatives);
  }

  /// A constant guard is checked now, and kept if a parameter can change it.
  template <class = OnUse>
  void keep_guard(const Tree& guard) {
    for (const auto& [name, jet] : scope_.jets_in(guard)) {
      const int top = 2 * std::ranges::find(unknowns_, jet.unknown, &Unknown::name)->order;
      if (jet.order() >= top)
        reject("an equation must be linear in the highest derivatives, unlike with " + quoted(guard));
      if (jet.order() > 0 && scope_.dimension() > 1) reject_derivative("the equations hold " + quoted(guard));
    }
    if (scope_.is_constant(guard) && !scope_.range_of(guard))
      reject(quoted(guard) + " is undefined, or too nearly so");
    if (guard.has_names()) form_.guards.emplace_back(in_variables(form_, scope_, guard));
  }

  Form form_;
  Scope scope_;
  std::vector<Unknown> unknowns_;
  std::vector<Tree> guards_;
  std::vector<Tree> weights_;  ///< Of the second derivatives in the leading part, or none if they are all 1.
};

}  // namespace plumb::detail::symbolic

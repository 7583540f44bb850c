// Real powers of an unknown that is 0 on a side. See docs/formulas.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/conditions.hpp>

namespace plumb::detail::symbolic {

/// Whether a typed unknown is 0 on a whole side. Its lift is in the typed coordinates.
template <class = OnUse>
bool vanishes_on_a_side(const Scope& scope, const Form& form, const Row& row) {
  for (std::size_t a = 0; a < scope.dimension(); ++a)
    for (const std::size_t end : {0U, 1U})
      if (is_dirichlet(ends_of(form, row, a), end) &&
          is_identically_zero(Formula(on_face(scope, row.lift.tree(), {a, end}))))
        return true;
  return false;
}

/// Whether f is √u, or u^q for a constant q > 0 that is not an integer.
template <class = OnUse>
bool is_real_power_of(const Scope& scope, const Tree& f, const std::string& unknown) {
  if (!(f.is(Kind::sqrt) || f.is(Kind::power)) || !f.a().same(Tree::named(unknown))) return false;
  return f.is(Kind::sqrt) || (scope.is_constant(f.b()) && scope.sign_of(f.b()) > 0 &&
                              !simplified(scope.with_values(f.b())).integer());
}

/// f with |u| for the base of each such power.
template <class = OnUse>
Tree with_absolute_bases(const Scope& scope, const Tree& f, const std::string& unknown) {
  const bool power = is_real_power_of(scope, f, unknown);
  return f.mapped([&](const Tree& operand) {
    return power && operand.same(f.a()) ? Tree(Kind::abs, operand)
                                        : with_absolute_bases(scope, operand, unknown);
  });
}

/// No tube around a u that is 0 on a side keeps u^q defined. So the rows and the guards take |u|^q, and
/// Form::nonnegative says that u ≥ 0 is left to be verified.
template <class = OnUse>
void extend_real_powers(const Scope& scope, Form& form, std::vector<Tree>& guards) {
  for (std::size_t j = 0; j < form.rows.size(); ++j) {
    const std::string& name = form.rows[j].unknown;
    const auto is_power = [&](const Tree& guard) { return is_real_power_of(scope, guard, name); };
    if (std::ranges::none_of(guards, is_power) || !vanishes_on_a_side(scope, form, form.rows[j])) continue;
    form.nonnegative.push_back(j);
    for (Tree& guard : guards) guard = with_absolute_bases(scope, guard, name);
    for (Row& row : form.rows)
      for (Formula* f : {&row.f0, &row.f1, &row.factor, &row.rate})
        *f = Formula(simplified(with_absolute_bases(scope, f->tree(), name)));
  }
}

}  // namespace plumb::detail::symbolic

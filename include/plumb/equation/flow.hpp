// The rates of a flow, which must be parabolic. See docs/formulas.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/scope.hpp>
#include <plumb/formula/affine.hpp>

namespace plumb::detail::symbolic {

/// Refuses a given f that is not positive, and makes f > 0 a guard.
template <class = OnUse>
void require_parabolic(Scope& scope, const Tree& f, const std::string& what) {
  if (!mentions(f, scope.functions()) && scope.sign_of(f) <= 0)
    reject("the flow is not parabolic: " + what + " is " + quoted(f) + ", and must be positive");
  scope.guard({Kind::log, f});
}

/// `matrix` has the factor of Δⁿ of each unknown in each equation, and `time_factors` that of its u_t. The
/// flow is then u_t = −D·(−Δ)ⁿu + lower terms. A diagonal D must be positive, and gives the rates. Otherwise
/// the trace and the determinant must be, which for two unknowns says that the flow is parabolic.
template <class = OnUse>
void set_rates(Scope& scope, std::vector<Row>& rows, const TreeMatrix& matrix,
               const std::vector<Tree>& time_factors) {
  TreeMatrix D = matrix;
  Tree trace;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Tree& factor = time_factors[i];
    if (!mentions(factor, scope.functions()) && scope.sign_of(factor) == 0)
      reject("the factor " + quoted(factor) + " of " + quoted_text(rows[i].unknown + "_t") + " may be 0");
    scope.guard(1 / factor);
    for (std::size_t j = 0; j < rows.size(); ++j)
      D[i][j] = simplified((rows[j].order == 1 ? -matrix[i][j] : matrix[i][j]) / factor);
    trace = simplified(trace + D[i][i]);
  }
  const bool coupled = std::ranges::any_of(rows, [](const Row& row) { return row.factor.is_zero(); });
  if (coupled && std::ranges::count(rows, rows[0].order, &Row::order) == std::ssize(rows)) {
    require_parabolic(scope, trace, "the trace of its matrix of diffusion");
    require_parabolic(scope, determinant(D), "the determinant of its matrix of diffusion");
    return;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Formula u(Tree::named(rows[i].unknown)), leading = rows[i].order == 1 ? lap(u) : -lap(lap(u));
    require_parabolic(scope, D[i][i],
                      "the factor of " + quoted(leading.tree()) + " in " + quoted_text(u.text() + "_t"));
    if (!coupled) rows[i].rate = Formula(D[i][i]);
  }
}

}  // namespace plumb::detail::symbolic

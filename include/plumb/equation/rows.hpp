// The rows of the typed unknowns, in the typed coordinates. docs/formulas.md gives the steps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/highest.hpp>
#include <plumb/equation/limits.hpp>

namespace plumb::detail::symbolic {

[[noreturn]] inline void reject_derivative(const std::string& fault) {
  reject(
      "on two or three axes, lower derivatives may enter only as convection, b*u_x + c*u_y with no "
      "unknown in b and c, but " +
      fault + ". Any term works on a line");
}

/// Fills in f0, f1 and the factor of each row of a form, whose ends and lifts are known.
class RowFinder {
 public:
  template <class = OnUse>
  RowFinder(Scope& scope, Form& form, std::vector<Unknown> unknowns, const std::vector<Parts>& equations)
      : scope_(scope), form_(form), unknowns_(std::move(unknowns)) {
    if (!read_semilinear(equations)) {
      form_.plain = false;
      read_general(equations);
    }
    for (const Row& row : form_.rows) check_row(row);
  }

  /// The factor of Δⁿ of each unknown in each equation.
  [[nodiscard]] const TreeMatrix& matrix() const { return matrix_; }
  /// Of the second derivatives in that Δ, or none if they are all 1.
  [[nodiscard]] const std::vector<Tree>& weights() const { return weights_; }

 private:
  [[nodiscard]] bool has_derivative(const Tree& f, int least = 1) const {
    return std::ranges::any_of(scope_.jets_in(f),
                               [&](const auto& entry) { return entry.second.order() >= least; });
  }

  /// The constant c such that the highest part is c·u, if there is one.
  template <class = OnUse>
  [[nodiscard]] std::optional<Tree> leading_factor(const Parts& parts, const Unknown& unknown) const {
    const Tree& top = parts[static_cast<std::size_t>(unknown.order)];
    if (scope_.jets_in(top).size() != 1 || (unknown.order == 1 && !parts[2].is(0))) return std::nullopt;
    const Tree factor = differentiated(top, unknown.name);
    if (!scope_.is_constant(factor) ||
        !is_identically_zero(Formula(top - factor * Tree::named(unknown.name))))
      return std::nullopt;
    return factor;
  }

  [[nodiscard]] Tree at_zero(Tree f) const {
    for (const Unknown& unknown : unknowns_) f = replaced(f, unknown.name, 0);
    return f;
  }

  [[nodiscard]] bool has_end(const Row& row, std::size_t axis, Ends kind) const {
    return ends_of(form_, row, axis) != (kind == Ends::dirichlet ? Ends::neumann : Ends::dirichlet);
  }
  [[nodiscard]] bool has_dirichlet_end(const Row& row) const {
    for (std::size_t a = 0; a < scope_.dimension(); ++a)
      if (has_end(row, a, Ends::dirichlet)) return true;
    return false;
  }

  /// Why f1, less its value where the unknowns are 0, may not meet the row's boundary conditions.
  template <class = OnUse>
  [[nodiscard]] std::optional<std::string> obstacle(const Row& row, const Tree& f1) const {
    const std::string start = "lap(...) is taken of " + quoted(f1) + ", which ";
    if (has_derivative(f1)) return start + "may hold a derivative only on a line";
    for (std::size_t a = 0; a < scope_.dimension(); ++a)
      if (has_end(row, a, Ends::neumann) && mentions(f1, {coordinate_names[a]}))
        return start + "may not depend on " + coordinate_names[a] + ", as that axis has Neumann ends";
    for (const Row& other : form_.rows)
      if (mentions(f1, {other.unknown}) && (other.ends != row.ends || !other.lift.is_zero()))
        return start + "may hold " + quoted_text(other.unknown) +
               " only if that has zero data, of the kind that " + quoted_text(row.unknown) + " has";
    if (has_dirichlet_end(row) && !scope_.range_of(at_zero(f1)))
      return start + "may be undefined where the unknowns are 0";
    return std::nullopt;
  }

  /// Makes f1 meet the boundary conditions whenever the unknowns do, with f0 − Δf1 unchanged.
  template <class = OnUse>
  void set_sides(Row& row, Tree f0, Tree f1) {
    if (const auto reason = obstacle(row, f1)) reject(*reason);
    if (has_dirichlet_end(row)) {
      const Tree rest = at_zero(f1);
      scope_.guard(rest);
      f0 = simplified(f0 - scope_.laplacian(rest, weights_));
      f1 = simplified(f1 - rest);
    }
    row.f0 = Formula(f0);
    row.f1 = Formula(f1);
  }

  /// With p0 + Δp1 + Δ²p2 = 0: −Δu = p0/c if p1 = cu and p2 = 0, and Δ²u = −p0/c − Δ(p1/c) if p2 = cu. It is
  /// false, and changes nothing, unless all equations are so. On a line, p1 is kept only if no equation has a
  /// derivative in p0, and all unknowns have zero data of one kind.
  template <class = OnUse>
  bool read_semilinear(const std::vector<Parts>& all) {
    const bool line = scope_.dimension() == 1;
    const bool bare = !has_lift(form_) && form_.rows[0].ends.empty() &&
                      std::ranges::none_of(all, [&](const Parts& parts) { return has_derivative(parts[0]); });
    std::vector<Tree> factors;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::optional<Tree> factor = leading_factor(all[i], unknowns_[i]);
      const Tree f1 = unknowns_[i].order == 2 ? all[i][1] : Tree();
      if (!factor || has_derivative(all[i][0], 2) || has_derivative(f1)) return false;
      if (line && !f1.is(0) && (!bare || obstacle(form_.rows[i], simplified(f1 / *factor)))) return false;
      factors.push_back(*factor);
    }
    matrix_.assign(all.size(), std::vector<Tree>(all.size()));
    for (std::size_t i = 0; i < all.size(); ++i) {
      const Tree& factor = matrix_[i][i] = factors[i];
      if (scope_.sign_of(factor) == 0)
        reject("the factor " + quoted(factor) + " of the highest derivative may be 0");
      scope_.guard(1 / factor);
      const bool fourth = unknowns_[i].order == 2;
      set_sides(form_.rows[i], simplified((fourth ? -all[i][0] : all[i][0]) / factor),
                fourth ? simplified(all[i][1] / factor) : Tree());
      set_factor(i);
    }
    return true;
  }

  /// With every Laplacian worked out. On two or three axes, constant multiples of Δu go back to f1.
  template <class = OnUse>
  void read_general(const std::vector<Parts>& all) {
    std::vector<Tree> equations;
    equations.reserve(all.size());
    for (const Parts& p : all)
      equations.push_back(simplified(p[0] + scope_.laplacian(p[1] + scope_.laplacian(p[2]))));
    const HighestDerivatives highest(scope_, equations, unknowns_);
    weights_ = highest.weights();
    matrix_ = highest.matrix();
    for (std::size_t i = 0; i < all.size(); ++i) {
      Row& row = form_.rows[i];
      Tree f0 = row.order == 2 ? highest.solved(i) : simplified(-highest.solved(i)), f1;
      for (const Unknown& other :
           row.order == 2 && scope_.dimension() > 1 ? unknowns_ : std::vector<Unknown>()) {
        const auto split = split_laplacian(scope_, f0, other.name, 1, weights_);
        if (!split || !scope_.is_constant(split->first)) continue;
        f0 = split->second;
        f1 = simplified(f1 - split->first * Tree::named(other.name));
      }
      set_sides(row, f0, f1);
      row.factor = 0;
      if (highest.is_alone(i)) set_factor(i);
    }
  }

  template <class = OnUse>
  void set_factor(std::size_t i) {
    const Tree& factor = matrix_[i][i];
    form_.rows[i].factor = Formula(scope_.sign_of(factor) < 0 ? simplified(-factor) : factor);
  }

  /// On two or three axes, only first derivatives may be left, and only as b·∇u.
  template <class = OnUse>
  void check_row(const Row& row) const {
    for (const Formula& f : {row.f0, row.f1, row.lift})
      if (degree_of(simplified(scope_.with_values(f.tree()))) > max_degree)
        reject("the equation for " + row.unknown + " has a degree above " + std::to_string(max_degree));
    if (scope_.dimension() == 1) return;
    Names slopes;
    for (const auto& [name, jet] : scope_.jets_in(row.f0.tree())) {
      if (jet.order() > 1)
        reject_derivative("the equation for " + quoted_text(row.unknown) + " is left with " +
                          quoted_text(jet.text()));
      if (jet.order() == 1) slopes.insert(name);
    }
    const std::optional<Affine> linear = affine_in(row.f0.tree(), slopes);
    if (!linear) reject_derivative("the equation for " + quoted_text(row.unknown) + " is not linear in them");
    for (const auto& [name, factor] : linear->coefficients)
      if (mentions(factor, scope_.functions()))
        reject_derivative(quoted_text(name) + " has the factor " + quoted(factor));
  }

  Scope& scope_;
  Form& form_;
  std::vector<Unknown> unknowns_;
  TreeMatrix matrix_;
  std::vector<Tree> weights_;
};

}  // namespace plumb::detail::symbolic

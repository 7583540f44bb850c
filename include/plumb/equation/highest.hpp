// Solves equations for their highest derivatives. docs/formulas.md gives the steps.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/conditions.hpp>
#include <plumb/equation/scope.hpp>
#include <plumb/formula/affine.hpp>
#include <plumb/formula/identities.hpp>

namespace plumb::detail::symbolic {

/// Δⁿ of an unknown, for Δ = Σ weight·∂², as a combination of its derivatives.
template <class = OnUse>
Tree laplacian_power(Scope& scope, const std::string& unknown, int n, const std::vector<Tree>& weights = {}) {
  Tree f = Tree::named(unknown);
  for (int k = 0; k < n; ++k) f = scope.laplacian(f, weights);
  return f;
}

/// The derivatives of one unknown in f that have this order.
inline Names derivatives_in(const Scope& scope, const Tree& f, const std::string& unknown, int order) {
  Names names;
  for (const auto& [name, jet] : scope.jets_in(f))
    if (jet.unknown == unknown && jet.order() == order) names.insert(name);
  return names;
}

/// c and g with f = c·Δⁿu + g, if neither holds a derivative of u of order 2n.
template <class = OnUse>
std::optional<std::pair<Tree, Tree>> split_laplacian(Scope& scope, const Tree& f, const std::string& unknown,
                                                     int n, const std::vector<Tree>& weights = {}) {
  Names names = derivatives_in(scope, f, unknown, 2 * n);
  if (names.empty()) return {{0, f}};
  const Tree power = laplacian_power(scope, unknown, n, weights);
  names.merge(derivatives_in(scope, power, unknown, 2 * n));
  const std::optional<Affine> own = affine_in(f, names), wanted = affine_in(power, names);
  if (!own) return std::nullopt;
  const Tree c = own->coefficient(scope.name_of(Jet{unknown}.along(0, 2 * n)));
  for (const std::string& name : names) {
    const Tree gap = simplified(own->coefficient(name) - c * wanted->coefficient(name));
    if (!is_identically_zero(Formula(gap))) return std::nullopt;
  }
  return {{c, own->rest}};
}

/// f[0] + Δf[1] + Δ²f[2], with no operator in any f[k].
using Parts = std::array<Tree, 3>;

/// Sorts the terms of an equation by the power of Δ over them. It keeps each Laplacian that is only added and
/// multiplied by constants, and works all other operators out.
class PartReader {
 public:
  explicit PartReader(Scope& scope) : scope_(scope) {}

  /// Notes the guards of all that is typed.
  template <class = OnUse>
  Parts operator()(const Tree& typed) {
    const Tree f = expanded(typed);
    scope_.guard(f);
    Parts parts = parts_of(simplified(f));
    for (Tree& part : parts) part = simplified(part);
    for (std::size_t k = 0; k < 2; ++k) gather_laplacians(parts, k);
    return parts;
  }

  /// Whether all operators so far were Laplacians that could be kept, or were taken of given functions.
  [[nodiscard]] bool kept_all() const { return kept_all_; }

 private:
  /// f with no operator but Laplacians of terms with an unknown. On a line, dx(dx(g)) is one.
  template <class = OnUse>
  Tree expanded(const Tree& f) {
    if (!f.has_lap()) return f;
    const bool directed = is_operator(f.kind()) && !f.is(Kind::lap);
    kept_all_ = kept_all_ && !directed;
    if (directed && scope_.dimension() == 1 && f.a().is(Kind::dx)) return expanded({Kind::lap, f.a().a()});
    if (directed || !mentions(f, scope_.functions())) return scope_.worked_out(f);
    return f.mapped([&](const Tree& operand) { return expanded(operand); });
  }

  /// f as its terms with an unknown, and its terms with none.
  [[nodiscard]] std::pair<Tree, Tree> separated(const Tree& f) const {
    if (!mentions(f, scope_.functions())) return {0, f};
    if (f.is(Kind::add) || f.is(Kind::subtract)) {
      const auto a = separated(f.a()), b = separated(f.b());
      return {{f.kind(), a.first, b.first}, {f.kind(), a.second, b.second}};
    }
    if (const auto scaling = as_multiple(f)) {
      const auto [with, without] = separated(scaling->second);
      return {scaling->first * with, scaling->first * without};
    }
    return {f, 0};
  }

  /// f as a constant times something smaller, if it has that shape.
  [[nodiscard]] std::optional<std::pair<Tree, Tree>> as_multiple(const Tree& f) const {
    if (f.is(Kind::negate)) return {{-1, f.a()}};
    if (f.is(Kind::multiply) && scope_.is_constant(f.a())) return {{f.a(), f.b()}};
    if (f.is(Kind::multiply) && scope_.is_constant(f.b())) return {{f.b(), f.a()}};
    if (f.is(Kind::divide) && scope_.is_constant(f.b())) return {{1 / f.b(), f.a()}};
    return std::nullopt;
  }

  template <class = OnUse>
  Parts parts_of(const Tree& f) {
    if (!f.has_lap()) return {f, 0, 0};
    if (f.is(Kind::add) || f.is(Kind::subtract)) {
      const Parts a = parts_of(f.a()), b = parts_of(f.b());
      return {Tree(f.kind(), a[0], b[0]), Tree(f.kind(), a[1], b[1]), Tree(f.kind(), a[2], b[2])};
    }
    if (const auto scaling = as_multiple(f)) {
      const Parts a = parts_of(scaling->second);
      return {scaling->first * a[0], scaling->first * a[1], scaling->first * a[2]};
    }
    if (!f.is(Kind::lap)) {
      kept_all_ = false;
      return {scope_.worked_out(f), 0, 0};
    }
    const Parts a = parts_of(f.a());
    if (!simplified(a[2]).is(0)) reject(quoted(f) + " has an order above 4");
    const auto [with, without] = separated(simplified(a[0]));
    return {scope_.laplacian(without), with, a[1]};
  }

  /// Moves a constant multiple of u_xx + u_yy, or of its square, from one part to a higher one.
  template <class = OnUse>
  void gather_laplacians(Parts& parts, std::size_t k) {
    for (const auto& entry : scope_.jets_in(parts[k])) {
      const Jet& jet = entry.second;
      const std::size_t n = static_cast<std::size_t>(jet.order()) / 2;
      if (n == 0 || jet.orders[0] != static_cast<int>(2 * n) || k + n >= parts.size()) continue;
      const auto split = split_laplacian(scope_, parts[k], jet.unknown, static_cast<int>(n));
      if (!split || !scope_.is_constant(split->first)) continue;
      parts[k] = split->second;
      parts[k + n] = simplified(parts[k + n] + split->first * Tree::named(jet.unknown));
    }
  }

  Scope& scope_;
  bool kept_all_ = true;
};

/// The order of the highest derivative of each unknown in an equation.
inline std::map<std::string, int> orders_in(const Scope& scope, const Parts& parts) {
  std::map<std::string, int> orders;
  for (std::size_t k = 0; k < parts.size(); ++k)
    for (const auto& [name, jet] : scope.jets_in(parts[k]))
      orders[jet.unknown] = std::max(orders[jet.unknown], 2 * static_cast<int>(k) + jet.order());
  return orders;
}

/// Equations as matrix·(Δⁿu for each unknown u) + rest = 0, for Δ = Σ weight·∂².
class HighestDerivatives {
 public:
  /// Equation i belongs to unknown i. The equations hold no operator.
  template <class = OnUse>
  HighestDerivatives(Scope& scope, const std::vector<Tree>& equations, const std::vector<Unknown>& unknowns)
      : scope_(scope), unknowns_(unknowns) {
    read_weights(equations[0]);
    for (const Tree& equation : equations) read(equation);
    determinant_ = symbolic::determinant(matrix_);
    const std::string subject =
        (equations.size() == 1 ? "the factor " : "the determinant ") + quoted(determinant_) +
        (equations.size() == 1 ? " of the highest derivative" : " of the highest derivatives");
    if (!mentions(determinant_, scope_.functions()) && scope_.sign_of(determinant_) == 0)
      reject(subject + " may be 0" + (scope_.is_constant(determinant_) ? "" : " on the closed box"));
    scope_.guard(1 / determinant_);
  }

  /// One for each axis. The first is 1, and all are positive constants.
  [[nodiscard]] const std::vector<Tree>& weights() const { return weights_; }
  [[nodiscard]] const TreeMatrix& matrix() const { return matrix_; }

  /// Δⁿu for one unknown, by Cramer's rule.
  template <class = OnUse>
  [[nodiscard]] Tree solved(std::size_t j) const {
    if (is_alone(j)) return simplified(-rests_[j] / matrix_[j][j]);
    TreeMatrix changed = matrix_;
    for (std::size_t i = 0; i < changed.size(); ++i) changed[i][j] = rests_[i];
    return simplified(-symbolic::determinant(changed) / determinant_);
  }

  /// Whether an equation has the highest derivative of no other unknown.
  [[nodiscard]] bool is_alone(std::size_t i) const {
    for (std::size_t j = 0; j < matrix_.size(); ++j)
      if (j != i && !matrix_[i][j].is(0)) return false;
    return true;
  }

 private:
  [[noreturn]] static void reject_nonlinear(const std::string& unknown) {
    reject("an equation must be linear in the highest derivatives of " + quoted_text(unknown));
  }

  /// In c·(Σ weight·∂²)ⁿu, the term with ∂ₓ^(2n − 2)·∂² on another axis has the factor n·c·weight.
  template <class = OnUse>
  void read_weights(const Tree& equation) {
    const auto& [unknown, n] = unknowns_[0];
    const std::optional<Affine> top = affine_in(equation, derivatives_in(scope_, equation, unknown, 2 * n));
    if (!top) reject_nonlinear(unknown);
    const Jet below = Jet{unknown}.along(0, 2 * n - 2);
    const Tree first = top->coefficient(scope_.name_of(below.along(0, 2)));
    weights_ = {1};
    for (std::size_t a = 1; a < scope_.dimension(); ++a) {
      const Tree own = top->coefficient(scope_.name_of(below.along(a, 2)));
      const Tree weight = first.is(0) ? Tree() : simplified(own / (n * first));
      const std::string pair =
          quoted_text(below.along(0, 2).text()) + " and " + quoted_text(below.along(a, 2).text());
      if (!scope_.is_constant(weight))
        reject("the factors of " + pair + " must have a constant ratio, unlike " + quoted(weight));
      if (scope_.sign_of(weight) <= 0)
        reject("the equation is not elliptic on a box in dimension " + std::to_string(scope_.dimension()) +
               ": it needs " + pair + " with factors of one sign. For a line, give a box with one axis");
      weights_.push_back(weight);
    }
  }

  template <class = OnUse>
  void read(Tree rest) {
    std::vector<Tree>& row = matrix_.emplace_back();
    for (const auto& [unknown, n] : unknowns_) {
      if (!affine_in(rest, derivatives_in(scope_, rest, unknown, 2 * n))) reject_nonlinear(unknown);
      const auto split = split_laplacian(scope_, rest, unknown, n, weights_);
      if (!split)
        reject("the highest derivatives of " + quoted_text(unknown) +
               " must form a power of a*u_xx + b*u_yy (+ c*u_zz), with no mixed derivative and with the same "
               "ratios of a, b and c in all equations");
      row.push_back(split->first);
      rest = split->second;
    }
    for (const Tree& entry : row) {
      for (const auto& [unknown, n] : unknowns_)
        if (!derivatives_in(scope_, entry, unknown, 2 * n).empty()) reject_nonlinear(unknown);
      if (scope_.dimension() > 1 && mentions(entry, scope_.functions()))
        reject("the highest derivative has the factor " + quoted(entry) +
               ", which depends on an unknown: quasilinear equations work only on a line");
    }
    rests_.push_back(rest);
  }

  Scope& scope_;
  std::vector<Unknown> unknowns_;
  std::vector<Tree> weights_, rests_;
  TreeMatrix matrix_;
  Tree determinant_;
};

}  // namespace plumb::detail::symbolic

// Brings equations to the general form, or says why they have none. docs/formulas.md gives the steps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/formula/identities.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/interval.hpp>

namespace plumb::detail::symbolic {

inline constexpr std::size_t max_unknowns = 8;
inline constexpr int max_degree = 100;

/// The degree of a simplified polynomial. Any other function counts as its argument does.
inline double degree_of(const Tree& f) {
  if (f.operands() == 0) return f.is(Kind::name) ? 1 : 0;
  const double a = degree_of(f.a()), b = f.operands() == 2 ? degree_of(f.b()) : 0;
  if (f.is(Kind::multiply)) return a + b;
  if ((f.is(Kind::power) || f.is(Kind::signed_power)) && f.b().is(Kind::number))
    return a * std::max(1.0, std::abs(mpq_get_d(f.b().number().get())));
  return std::max(a, b);
}

class Reduction {
 public:
  template <class = OnUse>
  Reduction(const std::vector<Equality>& equations, Box box, const Parameters& parameters) {
    if (equations.empty() || equations.size() > max_unknowns)
      reject("a problem has 1 to " + std::to_string(max_unknowns) + " equations, one for each unknown");
    read_box(std::move(box));
    for (const auto& [name, value] : parameters) read_parameter(canonical_name(name), value);
    std::vector<Tree> differences;
    differences.reserve(equations.size());
    for (const Equality& equation : equations)
      differences.push_back(equation.left().tree() - equation.right().tree());
    read_names(differences);
    for (const Tree& difference : differences) add_row(difference);
    for (const std::string& name : unknowns_)
      if (!has_row(name)) reject_name(name);
    for (const Tree& guard : guards_) keep_guard(guard);
    for (const Row& row : fixed(form_).rows)
      if (std::max(degree_of(row.f0.tree()), degree_of(row.f1.tree())) > max_degree)
        reject("the equation for " + row.unknown + " has a degree above " + std::to_string(max_degree));
  }

  [[nodiscard]] const Form& form() const { return form_; }

 private:
  /// f[0] + Δf[1] + Δ²f[2], with no lap in any f[k].
  using Parts = std::array<Tree, 3>;

  /// Encloses f over the box at the values of the parameters, if it is seen to be defined there.
  template <class = OnUse>
  [[nodiscard]] std::optional<Interval> range_of(Tree f) const {
    for (const auto& [name, value] : form_.parameters) f = replaced(f, name, value.tree());
    try {
      return Formula(f).value<Interval>(ranges_);
    } catch (const std::domain_error&) {
      return std::nullopt;
    }
  }

  template <class = OnUse>
  [[nodiscard]] bool never_zero(const Tree& f) const {
    const std::optional<Interval> range = range_of(f);
    return range && abs(*range) > Interval(0);
  }

  template <class = OnUse>
  [[nodiscard]] Interval constant(const Formula& f, const std::string& what) const {
    const Tree& tree = f.tree();
    if (tree.has_names() || tree.has_lap()) reject(what + " must be a constant formula, not " + quoted(tree));
    const std::optional<Interval> value = range_of(tree);
    if (!value || !is_finite(*value)) reject(what + ", " + quoted(tree) + ", is undefined or too large");
    static_cast<void>(Formula(f.text()));  // Certificates store the text, so it must be within the limits.
    return *value;
  }

  template <class = OnUse>
  void read_box(Box box) {
    const std::size_t axes = box.sides.size();
    if (axes < 1 || axes > 3) reject("a box has 1 to 3 sides");
    if (box.ends.size() <= 1) box.ends.resize(axes, box.ends.empty() ? Boundary::dirichlet : box.ends[0]);
    if (box.ends.size() != axes) reject("a box has one kind of boundary for all its axes, or one for each");
    for (std::size_t i = 0; i < axes; ++i) {
      const Interval side = constant(box.sides[i], "a side of the box");
      if (!(side >= inf(Interval("1e-6")) && side <= Interval(1e6)))
        reject("a side of the box is a length between 1e-6 and 1e6, unlike " + quoted(box.sides[i].tree()) +
               "; each axis starts at 0");
      if (box.ends[i] != Boundary::dirichlet && box.ends[i] != Boundary::neumann)
        reject("a boundary is dirichlet or neumann");
      coordinates_.insert(coordinate_names[i]);
      ranges_[coordinate_names[i]] = hull(Interval(0), side);
    }
    form_.box = std::move(box);
  }

  static bool is_reserved(const std::string& name) { return name == "x" || name == "y" || name == "z"; }

  template <class = OnUse>
  void read_parameter(const std::string& name, const Formula& value) {
    if (is_reserved(name)) reject("a parameter cannot be named " + name + ", which is a coordinate");
    static_cast<void>(constant(value, "the value of " + quoted_text(name)));
    if (!form_.parameters.emplace(name, value).second) reject(quoted_text(name) + " is given two values");
  }

  [[noreturn]] static void reject_name(const std::string& name) {
    reject(quoted_text(name) + " is not a parameter, a coordinate or the unknown of an equation: " +
           (name == "e" ? "write exp(...) for a power of e, or " : "") +
           (name == "Pi" || name == "PI" ? "write pi for the number, or " : "") +
           "give it a value (--set on a command line), or add an equation with it under the highest "
           "derivative");
  }

  template <class = OnUse>
  void read_names(const std::vector<Tree>& differences) {
    Names all, under_lap;
    for (const Tree& f : differences) {
      all.merge(names_in(f));
      for_each_node(f, [&](const Tree& node) {
        if (node.is(Kind::lap)) under_lap.merge(names_in(node));
      });
    }
    for (const auto& parameter : form_.parameters)
      if (!all.contains(parameter.first))
        reject("the parameter " + quoted_text(parameter.first) + " is in none of the equations");
    if (under_lap.empty()) reject("an equation needs lap(...) of its unknown");
    for (const std::string& name : all) {
      if (form_.parameters.contains(name) || coordinates_.contains(name)) continue;
      if (is_reserved(name))
        reject(name + " is not a coordinate of a box in dimension " + std::to_string(coordinates_.size()));
      if (!under_lap.contains(name)) reject_name(name);
      unknowns_.insert(name);
    }
  }

  [[nodiscard]] bool is_constant(const Tree& f) const {
    return !f.has_lap() && !mentions(f, unknowns_) && !mentions(f, coordinates_);
  }

  [[nodiscard]] bool has_row(const std::string& name) const {
    return std::any_of(form_.rows.begin(), form_.rows.end(),
                       [&](const Row& row) { return row.unknown == name; });
  }

  /// Δf for an f with no unknown and no lap. It is analytic where it is defined and no base of abs or of a
  /// real power vanishes.
  template <class = OnUse>
  Tree laplacian(const Tree& typed) {
    const Tree f = simplified(typed);
    for_each_node(f, [&](const Tree& node) {
      const bool rough =
          node.is(Kind::abs) || node.is(Kind::signed_power) || (node.is(Kind::power) && !node.b().integer());
      if (!rough || is_constant(node)) return;
      if (!never_zero(node.a()))
        reject("lap(...) is taken of " + quoted(f) + ", which may not be smooth: " + quoted(node.a()) +
               " may vanish on the box");
      add_guards(1 / node.a(), guards_);
    });
    Tree sum;
    for (const std::string& name : coordinates_) sum = sum + differentiated(differentiated(f, name), name);
    return simplified(sum);
  }

  /// f with each Laplacian of a given function worked out. Notes the guards of all that is typed.
  template <class = OnUse>
  Tree expanded(const Tree& f) {
    if (!f.has_lap()) return f;
    Tree g = f.mapped([&](const Tree& operand) { return expanded(operand); });
    if (!g.is(Kind::lap) || mentions(g, unknowns_)) return g;
    add_guards(g.a(), guards_);
    return laplacian(g.a());
  }

  /// f as its terms with an unknown, and its terms with none.
  [[nodiscard]] std::pair<Tree, Tree> separated(const Tree& f) const {
    if (!mentions(f, unknowns_)) return {0, f};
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
    if (f.is(Kind::multiply) && is_constant(f.a())) return {{f.a(), f.b()}};
    if (f.is(Kind::multiply) && is_constant(f.b())) return {{f.b(), f.a()}};
    if (f.is(Kind::divide) && is_constant(f.b())) return {{1 / f.b(), f.a()}};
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
    if (!f.is(Kind::lap)) reject_nonlinear(f);
    const Parts a = parts_of(f.a());
    if (!simplified(a[2]).is(0)) reject(quoted(f) + " has an order above 4");
    const auto [with, without] = separated(simplified(a[0]));
    return {laplacian(without), with, a[1]};
  }

  [[noreturn]] static void reject_nonlinear(const Tree& f) {
    reject("lap(...) may only be added and multiplied by constants, unlike in " + quoted(f));
  }

  /// The unknown u and the constant c ≠ 0 such that the highest part is c·u.
  template <class = OnUse>
  std::pair<std::string, Tree> leading(const Tree& top) {
    Names names = names_in(top);
    std::erase_if(names, [&](const std::string& name) { return !unknowns_.contains(name); });
    if (names.empty())
      reject("an equation needs lap(...) of its unknown, and a parameter cannot be named like an unknown");
    const std::string unknown = *names.begin();
    if (names.size() > 1)
      reject("the highest derivative is taken of " + quoted(top) + ", which has two unknowns, " +
             quoted_text(unknown) + " and " + quoted_text(*names.rbegin()) +
             ": give a value to one that is a parameter, or combine the equations so that each has its own");
    const Tree factor = differentiated(top, unknown);
    if (!is_constant(factor) || !is_identically_zero(Formula(top - factor * Tree::named(unknown))))
      reject("the highest derivative must be linear with a constant factor, but it is taken of " +
             quoted(top));
    if (!never_zero(factor)) reject("the factor " + quoted(factor) + " of the highest derivative may be 0");
    if (has_row(unknown))
      reject("two equations have " + quoted_text(unknown) +
             " under their highest derivative: each unknown needs exactly one");
    add_guards(1 / factor, guards_);
    return {unknown, factor};
  }

  /// Makes f1 meet the boundary conditions whenever the unknowns do, with f0 − Δf1 unchanged.
  template <class = OnUse>
  void meet_boundary(Tree& f0, Tree& f1) {
    const std::vector<Boundary>& ends = form_.box.ends;
    for (std::size_t i = 0; i < ends.size(); ++i)
      if (ends[i] == Boundary::neumann && mentions(f1, {coordinate_names[i]}))
        reject("lap(...) is taken of " + quoted(f1) + ", which may not depend on " + coordinate_names[i] +
               ", as that axis has Neumann ends");
    if (std::count(ends.begin(), ends.end(), Boundary::dirichlet) == 0) return;
    Tree at_zero = f1;
    for (const std::string& name : unknowns_) at_zero = replaced(at_zero, name, 0);
    if (!range_of(at_zero))
      reject("lap(...) is taken of " + quoted(f1) + ", which may be undefined where the unknowns are 0");
    add_guards(at_zero, guards_);
    f0 = simplified(f0 - laplacian(at_zero));
    f1 = simplified(f1 - at_zero);
  }

  /// With p0 + Δp1 + Δ²p2 = 0: −Δu = p0/c if p1 = cu and p2 = 0, and Δ²u = −p0/c − Δ(p1/c) if p2 = cu.
  template <class = OnUse>
  void add_row(const Tree& difference) {
    const Tree f = expanded(difference);
    add_guards(f, guards_);
    Parts parts = parts_of(simplified(f));
    for (Tree& part : parts) part = simplified(part);
    const bool fourth = !parts[2].is(0);
    const auto [unknown, factor] = leading(parts[fourth ? 2 : 1]);
    Tree f0 = simplified((fourth ? -parts[0] : parts[0]) / factor);
    Tree f1 = fourth ? simplified(parts[1] / factor) : Tree();
    meet_boundary(f0, f1);
    form_.rows.push_back({unknown, fourth ? 2 : 1, Formula(f0), Formula(f1)});
  }

  /// A constant guard is checked now, and kept if a parameter can change it.
  template <class = OnUse>
  void keep_guard(const Tree& guard) {
    if (guard.has_lap()) reject_nonlinear(guard);
    if (is_constant(guard) && !range_of(guard)) reject(quoted(guard) + " is undefined, or too nearly so");
    if (guard.has_names()) form_.guards.emplace_back(guard);
  }

  Form form_;
  Names coordinates_, unknowns_;
  std::map<std::string, Interval> ranges_;  ///< Of the coordinates.
  std::vector<Tree> guards_;
};

}  // namespace plumb::detail::symbolic

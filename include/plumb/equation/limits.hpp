// Checks a typed box and the parameters, and the limits of a problem. docs/formulas.md lists them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/scope.hpp>

namespace plumb::detail::symbolic {

inline constexpr std::size_t max_unknowns = 8;
inline constexpr std::size_t max_conditions = 64;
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

/// The value of a formula that must be a constant.
template <class = OnUse>
Interval constant_value(const Formula& f, const std::string& what) {
  const Tree& tree = f.tree();
  if (tree.has_names() || tree.has_lap()) reject(what + " must be a constant formula, not " + quoted(tree));
  const std::optional<Interval> value = Scope({}, {}).range_of(tree);
  if (!value || !is_finite(*value)) reject(what + ", " + quoted(tree) + ", is undefined or too large");
  static_cast<void>(Formula(f.text()));  // Certificates store the text, so it must be within the limits.
  return *value;
}

inline bool is_fair_length(const Interval& side) {
  return side >= inf(Interval("1e-6")) && side <= Interval(1e6);
}

inline Formula length_of_span(const Span& span) {
  return span.from.is_zero() ? span.to : detail::simplified(span.to - span.from);
}

/// The region with one kind of end for each axis, and with its conditions as their texts read.
template <class = OnUse>
Region checked_region(Region region) {
  const std::size_t axes = region.axes.size();
  if (axes < 1 || axes > 3) reject("a box has 1 to 3 sides");
  if (region.ends.size() <= 1)
    region.ends.resize(axes, region.ends.empty() ? Boundary::dirichlet : region.ends[0]);
  if (region.ends.size() != axes) reject("a box has one kind of boundary for all its axes, or one for each");
  for (std::size_t a = 0; a < axes; ++a) {
    const Span& span = region.axes[a];
    if (!(abs(constant_value(span.from, "the start of an axis")) <= Interval(1e6)))
      reject("an axis starts between -1e6 and 1e6, unlike " + quoted(span.from.tree()));
    static_cast<void>(constant_value(span.to, "a side of the box"));
    if (!is_fair_length(constant_value(length_of_span(span), "a side of the box")))
      reject("a side of the box is a length between 1e-6 and 1e6, unlike " +
             quoted(length_of_span(span).tree()) + "; this axis goes from " + quoted(span.from.tree()) +
             " to " + quoted(span.to.tree()) + ", and on a command line one from 0 to 1 is 0:1");
    if (region.ends[a] != Boundary::dirichlet && region.ends[a] != Boundary::neumann)
      reject("a boundary is dirichlet or neumann");
  }
  if (region.periodic && axes > 1) reject("periodic boundary conditions work only on a line");
  if (region.conditions.size() > max_conditions)
    reject("a problem has at most " + std::to_string(max_conditions) + " boundary conditions");
  for (Condition& condition : region.conditions) condition = condition.text();
  return region;
}

/// The parameters under the names that formulas hold.
template <class = OnUse>
Parameters checked_parameters(const Parameters& typed, const std::vector<Equality>& equations,
                              const Region& region) {
  Names used;
  for (const Equality& equation : equations) used.merge((equation.left() - equation.right()).names());
  for (const Condition& c : region.conditions)
    used.merge((c.equation().left() - c.equation().right()).names());
  Parameters parameters;
  for (const auto& [text, value] : typed) {
    const std::string name = canonical_name(text);
    for (std::size_t a = 0; a < region.axes.size(); ++a)
      if (name == coordinate_names[a])
        reject("a parameter cannot be named " + name + ", which is a coordinate");
    static_cast<void>(constant_value(value, "the value of " + quoted_text(name)));
    if (!parameters.emplace(name, value).second) reject(quoted_text(name) + " is given two values");
    if (!used.contains(name)) reject("the parameter " + quoted_text(name) + " is in none of the equations");
  }
  return parameters;
}

}  // namespace plumb::detail::symbolic

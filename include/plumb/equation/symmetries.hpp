// The symmetries of a form: reflections of the box and changes of sign. docs/diagrams.md uses them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/formula/identities.hpp>
#include <plumb/series/field.hpp>

namespace plumb {

/// Reflects the box about its middle on some axes, and changes the sign of some unknowns. Bit k stands for
/// axis k, or for unknown k.
struct Mirror {
  unsigned axes = 0, signs = 0;
  friend bool operator==(const Mirror&, const Mirror&) = default;
};

namespace detail {

inline bool has_bit(unsigned bits, std::size_t k) { return (bits >> k & 1U) != 0; }

/// One after the other, in either order.
inline Mirror composed(const Mirror& a, const Mirror& b) { return {a.axes ^ b.axes, a.signs ^ b.signs}; }

/// True only if the rows commute with these changes of sign, together with the reflection of an axis.
template <class = OnUse>
bool commutes(const Form& form, std::optional<std::size_t> axis, unsigned signs) {
  std::set<std::string> negated;
  for (std::size_t j = 0; j < form.rows.size(); ++j) {
    const Row& row = form.rows[j];
    if (has_bit(signs, j)) negated.insert(row.unknown);
    if (!axis || row.order == 0) continue;
    const Ends ends = ends_of(form, row, *axis);
    if (ends != Ends::dirichlet && ends != Ends::neumann) return false;
  }
  for (const Derivative& d : form.derivatives) {
    if (negated.contains(d.unknown) != (d.axis == axis && d.order % 2 == 1)) negated.insert(d.name);
  }
  const std::string coordinate = axis ? coordinate_names[*axis] : "";
  return std::ranges::all_of(form.rows, [&](const Row& row) {
    const auto follows = [&](const Formula& f) {
      return has_parity(f, coordinate, form.box.sides[axis.value_or(0)], negated,
                        negated.contains(row.unknown) ? -1 : 1);
    };
    return follows(row.f0) && follows(row.f1);
  });
}

/// The group that is made by the changes of sign and the single reflections with which the rows are seen to
/// commute. The identity comes first.
template <class = OnUse>
std::vector<Mirror> mirrors_of(const Form& form) {
  constexpr std::size_t most_signs = 8;  // Further unknowns keep their sign.
  std::vector<Mirror> group{Mirror{}};
  const auto add = [&](std::optional<std::size_t> axis, unsigned signs) {
    const Mirror mirror{axis ? 1U << *axis : 0, signs};
    if (std::ranges::count(group, mirror) > 0 || !commutes(form, axis, signs)) return;
    for (std::size_t k = 0, count = group.size(); k < count; ++k) group.push_back(composed(group[k], mirror));
  };
  for (unsigned signs = 0; signs < 1U << std::min(form.rows.size(), most_signs); ++signs) {
    add(std::nullopt, signs);
    for (std::size_t a = 0; a < form.box.sides.size(); ++a) add(a, signs);
  }
  return group;
}

/// The image of one function for each unknown. It is exact.
template <Number T>
std::vector<Field<T>> mirrored(std::vector<Field<T>> fields, const Mirror& mirror) {
  for (std::size_t j = 0; j < fields.size(); ++j) {
    Field<T>& field = fields[j];
    for (Index k = 0; k < field.size(); ++k) {
      bool negative = has_bit(mirror.signs, j);
      for (std::size_t a = 0; a < field.axes().size(); ++a) {
        Modes alike = field.axes()[a];
        alike.parity = field.mode(k)[a] % 2 == 1 ? Parity::odd : Parity::even;
        if (has_bit(mirror.axes, a) && is_antisymmetric(alike)) negative = !negative;
      }
      if (negative) field[k] = -field[k];
    }
  }
  return fields;
}

/// True only if a solution on a part of the axis gives one on all of it, when it is continued by reflection
/// in its ends: evenly in a Neumann end, and oddly in a Dirichlet end.
template <class = OnUse>
bool has_mirrored_copies(const Form& form, std::size_t axis) {
  const std::string coordinate = coordinate_names[axis];
  unsigned signs = 0;
  for (std::size_t j = 0; j < form.rows.size(); ++j) {
    const Row& row = form.rows[j];
    if (row.order == 0 || row.f0.names().contains(coordinate) || row.f1.names().contains(coordinate))
      return false;
    if (ends_of(form, row, axis) == Ends::dirichlet) signs |= 1U << j;
  }
  return commutes(form, axis, signs);
}

}  // namespace detail
}  // namespace plumb

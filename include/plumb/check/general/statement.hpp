// The phrases of the theorems about problems in the general form.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <plumb/equation/problem_text.hpp>
#include <plumb/equation/typed_tube.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/series/field.hpp>

namespace plumb::detail {

inline std::string solution_noun(const Form& form) {
  return form.flow ? "weak steady state" : "weak solution";
}

/// Such as "u symmetric in x and antisymmetric in y about the middle of the box". Empty for the whole space.
inline std::string symmetry_text(const std::vector<std::string>& names, const std::vector<Axes>& waves) {
  std::vector<std::string> unknowns;
  for (std::size_t j = 0; j < names.size(); ++j) {
    std::vector<std::string> even, odd, kinds;
    for (std::size_t a = 0; a < waves[j].size(); ++a) {
      if (waves[j][a].parity != Parity::any)
        (is_antisymmetric(waves[j][a]) ? odd : even).emplace_back(coordinate_names[a]);
    }
    if (!even.empty()) kinds.push_back("symmetric in " + listed(even));
    if (!odd.empty()) kinds.push_back("antisymmetric in " + listed(odd));
    if (!kinds.empty()) unknowns.push_back(names[j] + " " + listed(kinds));
  }
  return unknowns.empty() ? "" : listed(unknowns) + " about the middle of the box";
}

/// The same for the typed unknowns of a form. The waves are those of each unknown less its lift, so it names
/// the unknown itself only if the lift is seen to have their symmetry.
template <class = OnUse>
std::string symmetry_text(const Form& form, const std::vector<Axes>& waves, const Notation& math = {}) {
  std::vector<std::string> names;
  for (std::size_t j = 0; j < typed_count(form); ++j) {
    bool shared = true;
    for (std::size_t a = 0; a < waves[j].size(); ++a)
      shared = shared && (waves[j][a].parity == Parity::any ||
                          lift_has_parity(form, j, a, is_antisymmetric(waves[j][a])));
    names.push_back(math.formula(form.rows[j].unknown) + (shared ? "" : " less its lift"));
  }
  return symmetry_text(names, waves);
}

/// What leads up to the radii. The solution is said to lie within them only if it does so when they are cut
/// to two digits, which takes off less than a tenth.
inline std::string uniqueness_phrase(const std::vector<TypedBound>& bounds) {
  const auto lies_within = [](const TypedBound& bound) {
    return !bound.radius || (bound.order == 0 && bound.error && *bound.error < Interval(0.9) * *bound.radius);
  };
  return std::ranges::all_of(bounds, lies_within) ? "the only solution with " : "no other solution has ";
}

/// Such as "|u - u~| <= 1.3e-12 and |u' - u~'| <= 2e-11": the errors, rounded up, or the radii, rounded down.
inline std::string tube_text(const std::vector<TypedBound>& bounds, bool errors) {
  std::vector<std::string> items;
  for (const auto& [unknown, order, error, radius] : bounds) {
    if (!(errors ? error : radius)) continue;
    const std::string primes(static_cast<std::size_t>(order), '\'');
    std::string& item = items.emplace_back("|");
    item.append(unknown).append(primes).append(" - ").append(unknown).append("~").append(primes).append(
        "| <= ");
    item += errors ? upper_decimal(*error, 2) : lower_decimal(*radius, 2);
  }
  return listed(items);
}

/// Such as "|u - u~| <= 1.3e-12", with each bound rounded up or down.
inline std::string distance_text(const std::vector<std::string>& names, const std::vector<Interval>& bounds,
                                 bool up) {
  std::vector<std::string> items;
  for (std::size_t j = 0; j < names.size(); ++j)
    items.push_back("|" + names[j] + " - " + names[j] +
                    "~| <= " + (up ? upper_decimal(bounds[j], 2) : lower_decimal(bounds[j], 2)));
  return listed(items);
}

/// The highest mode number on each axis.
inline std::string highest_text(const std::vector<Axes>& waves, const char* separator) {
  std::string text;
  for (std::size_t a = 0; a < waves[0].size(); ++a) {
    int highest = 0;
    for (const Axes& axes : waves) highest = std::max(highest, axes[a][axes[a].size() - 1]);
    text += (a == 0 ? "" : separator) + std::to_string(highest);
  }
  return text;
}

/// Such as " is the computed series with modes up to ".
inline std::string basis_text(std::size_t unknowns, const std::vector<Axes>& waves) {
  if (is_polynomial(waves[0]))
    return unknowns == 1 ? " is the computed polynomial of degree "
                         : " are the computed polynomials of degree ";
  return std::string(unknowns == 1 ? " is" : " are") + " the computed series with modes up to ";
}

/// Such as "u~ is the computed series with modes up to 31 x 31".
inline std::string centre_text(const std::vector<std::string>& names, const std::vector<Axes>& waves) {
  std::vector<std::string> centres;
  centres.reserve(names.size());
  for (const std::string& name : names) centres.push_back(name + "~");
  return listed(centres) + basis_text(names.size(), waves) + highest_text(waves, " x ");
}

/// What follows "the computed series ..." where the unknowns have lifts. It spells out the short ones.
template <class = OnUse>
std::string lift_text(const Form& form, const Notation& math = {}) {
  constexpr std::size_t longest = 60;
  if (!has_lift(form)) return "";
  if (typed_count(form) < form.rows.size()) return " plus the lift of the computed end data";
  std::vector<std::string> lifts;
  for (const Row& row : form.rows) {
    const Formula lift = simplified(on_typed_box(form, row.lift));
    if (lift.text().size() > longest) return " plus the lift of the boundary data";
    lifts.push_back(math.formula(lift));
  }
  return (lifts.size() == 1 ? " plus the lift " : " plus the lifts ") + listed(lifts) +
         " of the boundary data";
}

/// The same for the typed unknowns of a form.
template <class = OnUse>
std::string centre_text(const Form& form, const std::vector<Axes>& waves) {
  std::vector<std::string> names;
  for (std::size_t j = 0; j < typed_count(form); ++j) names.push_back(form.rows[j].unknown);
  return centre_text(names, waves) + lift_text(form);
}

/// A sentence with a space before it, or nothing.
template <class = OnUse>
std::string nonnegative_text(const Form& form, const Notation& math = {}) {
  std::vector<std::string> names;
  names.reserve(form.nonnegative.size());
  for (const std::size_t j : form.nonnegative) names.push_back(math.formula(form.rows[j].unknown));
  if (names.empty()) return "";
  return " The real powers are defined, since " + listed(names) + (names.size() == 1 ? " is" : " are") +
         " nowhere negative.";
}

}  // namespace plumb::detail

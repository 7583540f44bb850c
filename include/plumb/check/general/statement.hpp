// The phrases of the theorems about problems in the general form.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <plumb/equation/form.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/series/field.hpp>

namespace plumb::detail {

/// "a", "a and b" or "a, b and c".
inline std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t k = 0; k < items.size(); ++k)
    text += (k == 0 ? "" : k + 1 == items.size() ? " and " : ", ") + items[k];
  return text;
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

/// Such as "u~ is the computed series with modes up to 31 x 31".
inline std::string centre_text(const std::vector<std::string>& names, const std::vector<Axes>& waves) {
  std::vector<std::string> centres;
  centres.reserve(names.size());
  for (const std::string& name : names) centres.push_back(name + "~");
  return listed(centres) + (names.size() == 1 ? " is" : " are") + " the computed series with modes up to " +
         highest_text(waves, " x ");
}

}  // namespace plumb::detail

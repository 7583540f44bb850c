// The box, and the general form that every problem is brought to. docs/formulas.md describes both.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include <plumb/formula/formula.hpp>

namespace plumb {

enum class Boundary { dirichlet, neumann };

/// (0, sides[0]) × …, with one to three axes.
struct Box {
  std::vector<Formula> sides{1, 1};
  std::vector<Boundary> ends{};  ///< None for Dirichlet, one for all axes, or one for each.
};

/// A constant formula for each name.
using Parameters = std::map<std::string, Formula>;

namespace detail {

inline constexpr std::array<const char*, 3> coordinate_names{"x", "y", "z"};

/// (−Δ)^order unknown = f0 + (−Δ) f1. The order is 1 or 2, and f1 is the number 0 for order 1. Neither holds
/// lap. f1 is free of the coordinates of Neumann axes, and is 0 with the unknowns if there is a Dirichlet
/// axis.
struct Row {
  std::string unknown;
  int order;
  Formula f0, f1;
};

/// The rows are the typed equations for all functions on whose range every guard is defined.
struct Form {
  Box box;  ///< With one kind of end for each axis.
  std::vector<Row> rows;
  std::vector<Formula> guards;
  Parameters parameters;  ///< They stand in the rows and the guards by name.
};

/// The form with every parameter but `except` replaced by its value, and taken off the list.
inline Form fixed(Form form, const std::string& except = "") {
  const std::string kept = except.empty() ? except : symbolic::canonical_name(except);
  if (!kept.empty() && !form.parameters.contains(kept))
    symbolic::reject(quoted_text(kept) + " is not a parameter of the problem");
  const auto with_values = [&](Formula f) {
    for (const auto& [name, value] : form.parameters)
      if (name != kept) f = substituted(f, name, value);
    return f;
  };
  for (Row& row : form.rows) {
    row.f0 = simplified(with_values(row.f0));
    row.f1 = simplified(with_values(row.f1));
  }
  for (Formula& guard : form.guards) guard = with_values(guard);
  std::erase_if(form.parameters, [&](const auto& parameter) { return parameter.first != kept; });
  return form;
}

}  // namespace detail
}  // namespace plumb

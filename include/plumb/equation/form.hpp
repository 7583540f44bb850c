// The general form that every problem is brought to. docs/formulas.md describes both.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <plumb/equation/region.hpp>
#include <plumb/formula/formula.hpp>

namespace plumb {

/// A constant formula for each name.
using Parameters = std::map<std::string, Formula>;

namespace detail {

/// What is 0 at the lower and at the upper end of an axis: the value (Dirichlet) or the derivative (Neumann).
/// For order 2 the same holds of the Laplacian.
enum class Ends { dirichlet, neumann, dirichlet_neumann, neumann_dirichlet };

inline bool is_dirichlet(Ends ends, std::size_t end) {
  return ends == Ends::dirichlet || ends == (end == 0 ? Ends::dirichlet_neumann : Ends::neumann_dirichlet);
}

/// A number that is scale·∂ʲu at one end of a line, for the typed unknown u of a row and j = order.
struct EndValue {
  std::size_t row;
  int order;
  std::size_t end;  ///< 0 for the lower, and 1 for the upper.
  Formula scale;
};

/// (−Δ)^order unknown = f0 + (−Δ) f1, with zero boundary data. The order is 1 or 2, and f1 is the number 0
/// for order 1. Neither holds lap, and f1 holds no derivative. f1 is free of the coordinates of Neumann axes,
/// and is 0 with the unknowns if there is a Dirichlet axis. A row of order 0 has a number for its unknown,
/// and says that this number is the mean of f0. Such rows come last.
struct Row {
  std::string unknown;
  int order;
  Formula f0, f1;
  /// One for each axis, or none where they are those of the box.
  std::vector<Ends> ends{};
  /// The unknown as it was typed is this unknown plus the lift, a formula in the coordinates, the parameters
  /// and the unknowns of order 0.
  Formula lift = 0;
  /// Left − right as typed, without u_t, is ±factor·((−Δ)^order unknown − f0 − (−Δ) f1). It is
  /// the number 0 where the equation also has the highest derivative of another unknown.
  Formula factor = 1;
  /// In a flow, u_t = rate·(f0 + (−Δ) f1 − (−Δ)^order unknown). It is positive where the guards are
  /// defined. It is the number 0 outside a flow, and in all rows of one with a factor 0.
  Formula rate = 0;
  /// What the unknown stands for, in a row of order 0 that carries an end condition.
  std::optional<EndValue> end_value{};
  /// In a form with lifts, the f0 of the typed unknown, in which all names stand for the typed unknowns.
  std::optional<Formula> unlifted{};
};

/// The derivative of this order of an unknown along an axis. It stands in the rows and the guards by its
/// name. On a line the order is below twice that of the unknown's row. Elsewhere it is 1, and the rows are
/// linear in the derivative, with a coefficient that holds no unknown of positive order.
struct Derivative {
  std::string name, unknown;
  std::size_t axis;
  int order;
};

/// The rows are the typed equations for all functions on whose range every guard is defined.
struct Form {
  Box box;  ///< With one kind of end for each axis.
  std::vector<Row> rows;
  std::vector<Formula> guards;
  Parameters parameters;  ///< They stand in the rows and the guards by name.
  std::vector<Derivative> derivatives{};
  /// A coordinate as it was typed is origin + stretch·x, for the coordinate x of the box. Each has one
  /// constant for each axis, or none for the origin 0 and the stretch 1.
  std::vector<Formula> origin{}, stretch{};
  /// The parameters that cannot vary, as the form holds only at their values, each with the reason.
  std::map<std::string, std::string> pinned{};

  /// The typed unknowns, by their rows, whose real powers the rows take of the absolute value. The rows are
  /// the typed equations only where these are at least 0, which a proof must verify.
  std::vector<std::size_t> nonnegative{};

  // The rest says how the problem was typed.
  bool flow = false;
  /// Whether it is semilinear with lap(...) alone, and has zero data of one kind on each axis of a box from
  /// 0.
  bool plain = true;
  Region region{};  ///< With one kind of end for each axis.
  /// Unless the region has no conditions: all that hold, side by side, with those that its ends stand for.
  std::vector<Condition> conditions{};
  std::vector<std::string> periodic{};  ///< The unknowns that are.
};

/// The ends of a row's unknown on an axis.
inline Ends ends_of(const Form& form, const Row& row, std::size_t axis) {
  if (!row.ends.empty()) return row.ends[axis];
  return form.box.ends[axis] == Boundary::dirichlet ? Ends::dirichlet : Ends::neumann;
}

/// The number of unknowns that were typed. Their rows come first.
inline std::size_t typed_count(const Form& form) {
  return static_cast<std::size_t>(
      std::ranges::count_if(form.rows, [](const Row& row) { return !row.end_value; }));
}

inline bool has_lift(const Form& form) {
  return std::ranges::any_of(form.rows, [](const Row& row) { return !row.lift.is_zero(); });
}

/// The form with every parameter but `except` replaced by its value, and taken off the list.
inline Form fixed(Form form, const std::string& except = "") {
  const std::string kept = except.empty() ? except : symbolic::canonical_name(except);
  if (!kept.empty() && !form.parameters.contains(kept))
    symbolic::reject(quoted_text(kept) + " is not a parameter of the problem");
  if (form.pinned.contains(kept))
    symbolic::reject(quoted_text(kept) + " cannot be varied, since " + form.pinned.at(kept));
  const auto with_values = [&](Formula f) {
    for (const auto& [name, value] : form.parameters)
      if (name != kept) f = substituted(f, name, value);
    return f;
  };
  for (Row& row : form.rows) {
    row.f0 = simplified(with_values(row.f0));
    row.f1 = simplified(with_values(row.f1));
    for (Formula* f : {&row.lift, &row.factor, &row.rate}) *f = simplified(with_values(*f));
    if (row.unlifted) row.unlifted = simplified(with_values(*row.unlifted));
  }
  // Only the proof of one solution verifies a sign afterwards. Along a curve it stays a guard.
  for (const std::size_t j : kept.empty() ? std::vector<std::size_t>() : form.nonnegative)
    form.guards.push_back(sqrt(form.rows[j].unknown + form.rows[j].lift));
  for (Formula& guard : form.guards) guard = with_values(guard);
  std::erase_if(form.parameters, [&](const auto& parameter) { return parameter.first != kept; });
  return form;
}

}  // namespace detail
}  // namespace plumb

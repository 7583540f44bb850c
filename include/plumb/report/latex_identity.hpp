// What identifies a solution in LaTeX: its L² norm, its range and the leading coefficients of its series.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <numeric>
#include <string>
#include <vector>

#include <plumb/proof/proved_solution.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/latex_formula.hpp>
#include <plumb/series/field.hpp>

namespace plumb::detail {

inline constexpr std::size_t leading_count = 8;
inline constexpr int coefficient_digits = 10;

/// An interval that may break after its comma.
template <IntervalScalar I>
std::string latex_interval(const I& x, int most = report_digits_limit / 2) {
  const NumeralPair ends = outward_numerals(printable(x).get(), std::min(decimal_digits<I>, most));
  return '[' + latex_number(ends.lower) + ",\\allowbreak " + latex_number(ends.upper) + ']';
}

/// The sentences of identity_text.
template <IntervalScalar I>
std::string latex_identity(const ProvedSolution<I>& u, const LatexFormulas& math) {
  std::vector<std::string> items;
  for (std::size_t j = 0; j < u.problem().unknowns().size(); ++j) {
    const std::string name = math.name(u.problem().unknowns()[j]);
    items.push_back("$\\|" + name + "\\|_{L^2(\\Omega)}\\in" + latex_interval(u.l2_norm(j), norm_digits) +
                    '$');
    items.push_back('$' + name + "(\\Omega)\\subset" + latex_interval(u.range(j), range_digits) + '$');
  }
  return "It has " + listed(items) + ".\n";
}

/// The coordinates of the unit box. A hat cannot be typed, so they differ from every name of a problem.
inline std::string latex_unit_coordinate(std::size_t axis) {
  return std::string("\\hat{") + coordinate_names.at(axis) + '}';
}

/// Such as "\sin(3\pi\hat{x})\,T_{2}(1-2\hat{y})".
inline std::string latex_basis_function(const Axes& axes, const Mode& mode) {
  std::string out;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    if (mode[a] == 0) continue;
    const std::string x = latex_unit_coordinate(a);
    out += out.empty() ? "" : "\\,";
    if (axes[a].wave == Wave::chebyshev) {
      out += "T_{" + std::to_string(mode[a]) + "}(1-2" + x + ')';
    } else {
      const double number = frequency(axes[a].wave, mode[a]);
      out.append(form_of(axes[a].wave).sine ? "\\sin(" : "\\cos(")
          .append(number == 1 ? "" : nearest_decimal(number, 6));
      out += "\\pi" + x + ')';
    }
  }
  return out.empty() ? "1" : out;
}

inline std::string coefficient_text(double x) { return nearest_decimal(x, coefficient_digits); }

/// The places of the largest coefficients that are not 0, the largest first.
inline std::vector<Index> leading_places(const Field<double>& field) {
  std::vector<Index> places(static_cast<std::size_t>(field.size()));
  std::iota(places.begin(), places.end(), 0);
  std::erase_if(places, [&](Index k) { return field[k] == 0 && k > 0; });
  std::ranges::stable_sort(places, std::greater<>(), [&](Index k) { return std::abs(field[k]); });
  places.resize(std::min(places.size(), leading_count));
  return places;
}

/// A row's lift in the typed coordinates, with the computed values of the numbers in it.
template <class = OnUse>
Formula typed_lift(const Form& form, const std::vector<Field<double>>& omega, std::size_t row) {
  std::map<std::string, symbolic::Tree> values;
  for (std::size_t i = typed_count(form); i < form.rows.size(); ++i)
    values.emplace(form.rows[i].unknown, Formula(coefficient_text(omega[i][0])).tree());
  for (std::size_t a = 0; a < form.box.sides.size(); ++a) {
    const Formula x = simplified((Formula(coordinate_names[a]) - origin_of(form, a)) / stretch_of(form, a));
    values.emplace(coordinate_names[a], x.tree());
  }
  return Formula(symbolic::replaced(form.rows[row].lift.tree(), values));
}

/// A table of the largest coefficients of each unknown's series, and what is added to it.
template <class = OnUse>
std::string latex_coefficients(const Form& form, const std::vector<Field<double>>& omega,
                               const LatexFormulas& math) {
  LatexTable table("lll", {"series of", "term", "coefficient"});
  std::string lifts;
  for (std::size_t j = 0; j < typed_count(form); ++j) {
    const std::string name = '$' + math.name(form.rows[j].unknown) + '$';
    for (const Index k : leading_places(omega[j])) {
      mp::Number<53> value;
      mpfr_set_d(value.get(), omega[j][k], MPFR_RNDN);
      table.add(name, {{latex_basis_function(omega[j].axes(), omega[j].mode(k))},
                       {latex_number(numeral(value.get(), coefficient_digits, MPFR_RNDN))}});
    }
    if (!form.rows[j].lift.is_zero())
      lifts += "{\\raggedright The approximation of " + name + " is its series plus $" +
               math(typed_lift(form, omega, j)) + "$.\\par}\n\n";
  }
  std::string caption =
      "The largest coefficients of the computed series, rounded. A coordinate with a hat runs from 0 to 1 "
      "across the box.";
  if (std::ranges::any_of(omega, is_polynomial, &Field<double>::axes))
    caption += " $T_n$ is the Chebyshev polynomial.";
  return lifts + table.text(caption);
}

}  // namespace plumb::detail

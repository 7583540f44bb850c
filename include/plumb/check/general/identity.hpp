// What tells a solution from others: its L² norm, its range and its values on a grid.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <plumb/check/general/composite.hpp>
#include <plumb/interval/decimal.hpp>

namespace plumb::detail {

/// The volume of the box, as it was typed.
template <IntervalScalar I>
I volume_of(const Form& form) {
  I volume(1);
  for (std::size_t a = 0; a < form.box.sides.size(); ++a)
    volume *= Integrand::with_values(form, form.box.sides[a] * stretch_of(form, a)).value<I>();
  return volume;
}

/// An unknown as it was typed, in the variables of the form.
inline Formula typed_unknown(const Form& form, std::size_t row) {
  return Formula(symbolic::Tree::named(form.rows.at(row).unknown)) + form.rows[row].lift;
}

/// Encloses the L² norm over the typed box of every function within `error` of a typed unknown of ω.
template <std::same_as<Interval> I>
I l2_norm_of(const Form& form, const std::vector<Field<I>>& omega, std::size_t row, const I& error) {
  std::optional<I> square;
  if (form.rows.at(row).lift.is_zero()) {
    square = mean_product(omega.at(row), omega.at(row));
  } else {
    square = Composite<I>({form, {pow(typed_unknown(form, row), 2), {}, {}}}, form, omega).mean(0);
  }
  const I mean = root(square.value_or(I(0.0, std::numeric_limits<double>::infinity())));
  return max(mean + plus_minus(error), I(0)) * sqrt(volume_of<I>(form));
}

/// Holds every value of such a function. It overshoots by about 1e-4 of its size.
template <std::same_as<Interval> I>
I range_near(const Form& form, const std::vector<Field<I>>& omega, std::size_t row, const I& error) {
  constexpr double share = 2e-5;
  if (form.rows.at(row).lift.is_zero()) return signed_range_of(omega.at(row), share) + plus_minus(error);
  const Composite<I> u({form, {typed_unknown(form, row), {}, {}}}, form, omega);
  const I all(-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity());
  return hull(-u.greatest(-1, 0, share).value_or(all), u.greatest(1, 0, share).value_or(all)) +
         plus_minus(error);
}

/// A typed unknown of ω on the grid with these points of the unit interval on each axis.
template <Number T>
Matrix<T> typed_values(const Form& form, const std::vector<Field<T>>& omega, std::size_t row,
                       std::vector<std::vector<T>> points) {
  if (form.rows.at(row).lift.is_zero()) return values_at(omega.at(row), points);
  const Integrand u(form, {typed_unknown(form, row), {}, {}});
  std::vector<Matrix<T>> values;
  for (const Variable& variable : u.variables) {
    const Field<T>& field = omega.at(variable.function);
    values.push_back(is_constant(field.axes()) ? field.coefficients() : values_at(field, points));
  }
  for (std::size_t a = 0; a < points.size(); ++a) {
    const T side = Integrand::with_values(form, form.box.sides.at(a)).value<T>();
    for (T& x : points[a]) x *= side;
  }
  return on_grid(compile({u.g}, u.names), points, values)[0];
}

/// Such as "[0.1500331, 0.1500332]", rounded outward to two digits past the width, and to at most `most`.
template <IntervalScalar I>
std::string interval_text(const I& x, int most = decimal_digits<I>) {
  constexpr double least = 4;
  const double size = convert<Interval>(abs(x)).upper(), gap = convert<Interval>(sup(x) - inf(x)).upper();
  const double known = gap > 0 && std::isfinite(gap) ? std::log10(size) - std::log10(gap) + 3 : most;
  const int digits = static_cast<int>(std::clamp<double>(known, least, most));
  return '[' + lower_decimal(x, digits) + ", " + upper_decimal(x, digits) + ']';
}

/// The digits with which a verdict identifies its solution.
inline constexpr int norm_digits = 10, range_digits = 5;

/// Such as "The L2 norm of u lies in [0.16, 0.17], and its values lie in [-1e-12, 0.23]."
template <IntervalScalar I>
std::string identity_text(const std::string& name, const I& norm, const I& range) {
  return "The L2 norm of " + name + " lies in " + interval_text(norm, norm_digits) +
         ", and its values lie in [" + lower_decimal(range, range_digits) + ", " +
         upper_decimal(range, range_digits) + "].";
}

}  // namespace plumb::detail

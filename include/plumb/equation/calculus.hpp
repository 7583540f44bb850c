// What follows from the terms of an equation: its residual, its derivative and its symmetry.
// The compositions read |u|^k as u^k; check/paper/candidate.hpp bounds the difference.
#pragma once

#include <plumb/equation/equation.hpp>
#include <plumb/series/range.hpp>
#include <plumb/series/samples.hpp>

#include <optional>

namespace plumb::detail {

/// f(x, u).
template <IntervalScalar I>
Composition<I> right_side(const PolynomialEquation<I>& equation, const Series<I>& u) {
  Composition<I> result{{}, u};
  for (const Term<I>& term : equation.terms)
    result.monomials.push_back({term.power, fields_of(term.coefficient)});
  return result;
}

/// Δu + f(x, u).
template <IntervalScalar I>
Composition<I> residual(const PolynomialEquation<I>& equation, const Series<I>& u) {
  Composition<I> result = right_side(equation, u);
  result.monomials.push_back({0, {laplacian(equation.domain, u)}});
  return result;
}

/// The weight σ + ∂f/∂u(x, u) of the linearisation.
template <IntervalScalar I>
Composition<I> weight_of(const PolynomialEquation<I>& equation, const Series<I>& u, const I& sigma) {
  Composition<I> result{{{0, {}}}, u};
  MixedSeries<I> constant = sigma;
  for (const Term<I>& term : equation.terms) {
    if (term.power == 1) constant = std::move(constant) + term.coefficient;
    if (term.power > 1)
      result.monomials.push_back({term.power - 1, fields_of(I(int(term.power)) * term.coefficient)});
  }
  result.monomials[0].coefficient = fields_of(constant);
  return result;
}

/// Holds every value of `f`, given that `values` holds every value of f.u.
template <IntervalScalar I>
I range_of(const Composition<I>& f, const I& values) {
  constexpr int slices = 16;  // Terms of opposite signs cancel only within a slice.
  std::vector<I> coefficients;
  for (const auto& monomial : f.monomials) coefficients.push_back(range_of(monomial.coefficient));
  const auto end = [&](int k) { return inf(values) + (sup(values) - inf(values)) * I(k) / I(slices); };
  I result;
  for (int k = 0; k < slices; ++k) {
    const I slice = intersect(values, hull(end(k), end(k + 1)));
    I total;
    for (std::size_t n = 0; n < coefficients.size(); ++n)
      total += coefficients[n] * pow(slice, f.monomials[n].power);
    result = k == 0 ? total : hull(result, total);
  }
  return result;
}

template <IntervalScalar I>
bool has_modulus(const PolynomialEquation<I>& equation) {
  return std::any_of(equation.terms.begin(), equation.terms.end(),
                     [](const Term<I>& t) { return t.modulus; });
}

/// The smallest class around `symmetry` that u ↦ f(x, u) maps into itself. An odd power of |u| is taken to
/// preserve no antisymmetry.
template <IntervalScalar I>
Symmetry preserved_class(const PolynomialEquation<I>& equation, Symmetry symmetry) {
  const Axes shape = sine_shape(symmetry, 2, 2);
  const Symmetry image =
      symmetry_of(sum_of(right_side(equation, Series<I>(shape[0], shape[1])).shapes(), {shape}));
  const auto axis = [&](Parity p) { return p == Parity::even && has_modulus(equation) ? Parity::any : p; };
  return {axis(image.x), axis(image.y)};
}

/// The class in which to work near `u`: the one asked for, or else the smallest that will do.
template <IntervalScalar I>
Symmetry working_class(const PolynomialEquation<I>& equation, const Series<I>& u,
                       std::optional<Symmetry> asked) {
  require(is_sine_series(u), "plumb: an approximate solution must be a sine series");
  if (!asked) return preserved_class(equation, u.symmetry());
  require(preserved_class(equation, *asked) == *asked,
          "plumb: the equation does not preserve this symmetry class; leave the option out");
  require(in_class({u.axes()}, sine_shape(*asked)),
          "plumb: the series has modes outside this symmetry class");
  return *asked;
}

}  // namespace plumb::detail

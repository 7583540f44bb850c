// Equations whose coefficients depend linearly on a parameter.
#pragma once

#include <plumb/equation/equation.hpp>

namespace plumb {

/// −Δu = base(x, u) + s·slope(x, u), with the parameter s.
template <IntervalScalar I>
struct Family {
  std::vector<Term<I>> base{};
  std::vector<Term<I>> slope{};
  Rectangle<I> domain{};

  [[nodiscard]] PolynomialEquation<I> at(const I& s) const {
    PolynomialEquation<I> equation{base, domain};
    for (const Term<I>& term : slope)
      equation.terms.push_back({term.power, s * term.coefficient, term.modulus});
    return detail::normalised(equation);
  }
};

/// −Δu = λu + |u|^p, with λ as the parameter.
template <IntervalScalar I>
Family<I> power_family(detail::Whole p, const Rectangle<I>& domain = {}) {
  detail::require(p >= 2, "plumb::power_family: p must be at least 2");
  return {.base = {{p, 1, true}}, .slope = {{1, 1}}, .domain = domain};
}

/// An approximate solution at one value of the parameter.
template <IntervalScalar I>
struct Node {
  I parameter;
  Series<I> omega;
};

namespace detail {

/// An equation with every term that a member of the family can have.
template <IntervalScalar I>
PolynomialEquation<I> generic_member(const Family<I>& family) {
  return family.at(I(1.0, 2.0));
}

}  // namespace detail
}  // namespace plumb

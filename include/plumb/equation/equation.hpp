// What is solved: −Δu = f(x, u) on a rectangle, with u = 0 on its boundary.
#pragma once

#include <plumb/series/series.hpp>
#include <plumb/series/space.hpp>

#include <algorithm>
#include <concepts>
#include <stdexcept>
#include <vector>

namespace plumb {

/// One term of f: c(x)·u^power, or c(x)·|u|^power. The power is from 0 to 100, and not 1 with a modulus.
template <IntervalScalar I>
struct Term {
  detail::WholeMember power = 1;
  MixedSeries<I> coefficient = 1;
  bool modulus = false;
};

/// An equation names its scalar and its rectangle, and lists the terms of f.
template <class E>
concept Equation = IntervalScalar<typename E::Scalar> && requires(const E& equation) {
  { equation.domain } -> std::convertible_to<Rectangle<typename E::Scalar>>;
  { equation.nonlinearity() } -> std::convertible_to<std::vector<Term<typename E::Scalar>>>;
};

/// −Δu = Σ c_k(x) u^k.
template <IntervalScalar I>
struct PolynomialEquation {
  using Scalar = I;
  std::vector<Term<I>> terms{};
  Rectangle<I> domain{};

  [[nodiscard]] std::vector<Term<I>> nonlinearity() const { return terms; }
};

/// −Δu = λu + |u|^p, problem (2.1). For λ < λ1, every solution but 0 is positive.
template <IntervalScalar I>
struct PowerEquation {
  using Scalar = I;
  detail::WholeMember p = 3;
  I lambda = 0;
  Rectangle<I> domain{};

  [[nodiscard]] std::vector<Term<I>> nonlinearity() const {
    detail::require(p >= 2, "plumb::PowerEquation: p must be at least 2");
    return {{1, lambda}, {p, 1, true}};
  }
};

namespace detail {

inline constexpr int power_limit = 100;

template <IntervalScalar I>
void require_finite(const Series<I>& f) {
  require(has_finite_coefficients(f), "plumb: the coefficients of a series must be finite");
}

/// `f` without the parts that are exactly zero.
template <IntervalScalar I>
MixedSeries<I> without_zeros(const MixedSeries<I>& f) {
  MixedSeries<I> result;
  for (const Series<I>& part : f.parts()) {
    require_finite(part);
    const I* first = part.coefficients().data();
    if (std::any_of(first, first + part.coefficients().size(),
                    [](const I& c) { return !identical(c, I(0)); })) {
      result = std::move(result) + part;
    }
  }
  return result;
}

/// The form in which the library sees every equation: no zero terms, one term of each kind, and a modulus
/// only on odd powers.
template <Equation E>
PolynomialEquation<typename E::Scalar> normalised(const E& equation) {
  using I = typename E::Scalar;
  PolynomialEquation<I> result{.domain = equation.domain};
  for (Term<I> term : std::vector<Term<I>>(equation.nonlinearity())) {
    require(term.power >= 0, "plumb::Term: the power must not be negative");
    require(term.power != 1 || !term.modulus, "plumb::Term: |u| is not differentiable");
    if (term.power > power_limit) throw std::length_error("plumb::Term: the power is above the limit of 100");
    term.modulus = term.modulus && term.power % 2 == 1;
    term.coefficient = without_zeros(term.coefficient);
    if (term.coefficient.parts().empty()) continue;
    const auto known = std::find_if(result.terms.begin(), result.terms.end(), [&](const Term<I>& other) {
      return other.power == term.power && other.modulus == term.modulus;
    });
    if (known == result.terms.end()) {
      result.terms.push_back(term);
    } else {
      known->coefficient = known->coefficient + term.coefficient;
    }
  }
  return result;
}

template <IntervalScalar To, IntervalScalar From>
PolynomialEquation<To> converted(const PolynomialEquation<From>& equation) {
  PolynomialEquation<To> result{.domain = convert<To>(equation.domain)};
  for (const Term<From>& term : equation.terms) {
    result.terms.push_back({term.power, convert<To>(term.coefficient), term.modulus});
  }
  return result;
}

}  // namespace detail
}  // namespace plumb

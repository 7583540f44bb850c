// Identities between formulas, proved with an exact normal form. docs/formulas.md says why it is sound.
#pragma once

#include <gmp.h>

#include <cstdlib>
#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail {
namespace symbolic {

/// Writes trees as polynomials over ℚ in atoms and their reciprocals. An atom is a name, π, or a function of
/// such polynomials. The polynomial has the value of the tree wherever that is defined. Past its limits it
/// throws std::invalid_argument.
class NormalForm {
 public:
  using Monomial = std::map<int, long>;             ///< The exponent of each atom, never 0.
  using Polynomial = std::map<Monomial, Rational>;  ///< The coefficient of each monomial, never 0.
  using Values = std::map<std::string, Polynomial>;

  /// Unless `expand`, a sum under an integer power is an atom.
  explicit NormalForm(bool expand) : expand_(expand) {}

  /// f, with the given values for some of its names.
  template <class = OnUse>
  Polynomial of(const Tree& f, const Values& values = {}) {
    if (f.is(Kind::number)) return constant(f.number());
    if (f.is(Kind::name) && values.contains(f.name())) return values.at(f.name());
    if (f.operands() == 0) return atom(f.kind(), {}, {}, f.name());
    Polynomial a = of(f.a(), values);
    const Polynomial b = f.operands() == 2 ? of(f.b(), values) : Polynomial();
    switch (f.kind()) {
      case Kind::add:
        return sum(std::move(a), b, 1);
      case Kind::subtract:
        return sum(std::move(a), b, -1);
      case Kind::negate:
        return sum({}, a, -1);
      case Kind::multiply:
        return product(a, b);
      case Kind::divide:
        return product(a, integer_power(b, -1));
      case Kind::power:
        return power(a, b);
      case Kind::sqrt:
        return power(a, constant(raised(Rational(2), -1)));
      case Kind::sin:
      case Kind::cos:
        return wave(std::move(a), f.is(Kind::cos) ? 1 : 0);
      case Kind::abs:
        return is_number(a) ? sum({}, a, leading_sign(a)) : atom(f.kind(), sum({}, a, leading_sign(a)));
      case Kind::cosh:
        return a.empty() ? constant(Rational(1)) : atom(f.kind(), sum({}, a, leading_sign(a)));
      case Kind::sinh:
      case Kind::tanh:
      case Kind::signed_power:
        return a.empty() ? a : sum({}, atom(f.kind(), sum({}, a, leading_sign(a)), b), leading_sign(a));
      case Kind::exp:
        return exponential(a);
      case Kind::log:
        return a == constant(Rational(1)) ? Polynomial() : atom(f.kind(), a);
      default:
        reject("a differential operator has no normal form");
    }
  }

  /// a + sign·b.
  template <class = OnUse>
  Polynomial sum(Polynomial a, const Polynomial& b, int sign) {
    for (const auto& [monomial, c] : b) add_term(a, monomial, sign < 0 ? negated(c) : c);
    return a;
  }

 private:
  static constexpr long max_work = 200'000;

  template <class = OnUse>
  static Polynomial constant(const Rational& c) {
    return c.sign() == 0 ? Polynomial() : Polynomial{{Monomial(), c}};
  }
  static bool is_number(const Polynomial& a) {
    return a.empty() || (a.size() == 1 && a.begin()->first.empty());
  }
  /// Opposite for a and −a, unless a is 0.
  static int leading_sign(const Polynomial& a) { return a.empty() ? 1 : a.begin()->second.sign(); }

  template <class = OnUse>
  Polynomial atom(Kind kind, const Polynomial& a, const Polynomial& b = {}, const std::string& name = "") {
    const int index = atoms_.try_emplace({kind, name, a, b}, static_cast<int>(atoms_.size())).first->second;
    return {{Monomial{{index, 1}}, Rational(1)}};
  }

  template <class = OnUse>
  void add_term(Polynomial& a, const Monomial& monomial, const Rational& c) {
    work_ += 1 + static_cast<long>(monomial.size());
    if (work_ > max_work) reject("the normal form is too large");
    Rational& total = a[monomial];
    total = plus(total, c);
    if (total.sign() == 0) a.erase(monomial);
  }

  template <class = OnUse>
  Polynomial product(const Polynomial& a, const Polynomial& b) {
    Polynomial result;
    for (const auto& [left, c] : a) {
      for (const auto& [right, d] : b) {
        Monomial monomial = left;
        for (const auto& [index, n] : right)
          if ((monomial[index] += n) == 0) monomial.erase(index);
        add_term(result, monomial, times(c, d));
      }
    }
    return result;
  }

  template <class = OnUse>
  Polynomial integer_power(Polynomial a, long n) {
    if (n == 0) return constant(Rational(1));
    if (a.empty() && n < 0) reject("a formula divides by zero");
    if (a.size() > 1 && (n < 0 || !expand_)) {
      const Rational leading = a.begin()->second;
      a = product(constant(leading), atom(Kind::add, product(constant(raised(leading, -1)), a)));
    }
    if (a.size() == 1) {
      Monomial monomial = a.begin()->first;
      for (auto& factor : monomial)
        if (std::labs(factor.second *= n) > max_work) reject("the normal form is too large");
      return {{monomial, raised(a.begin()->second, n)}};
    }
    Polynomial result = a;
    for (long k = 1; k < n; ++k) result = product(result, a);
    return result;
  }

  template <class = OnUse>
  Polynomial power(const Polynomial& a, const Polynomial& b) {
    if (b.empty() || a == constant(Rational(1))) return constant(Rational(1));
    if (b.size() > 1 || !b.begin()->first.empty()) return atom(Kind::power, a, b);
    const Rational& q = b.begin()->second;
    if (q.is_integer() && magnitude(q) <= Rational(max_exponent)) return integer_power(a, *q.to_long());
    return integer_power(atom(Kind::power, a, constant(magnitude(q))), q.sign());
  }

  /// exp(Σ c·m) as the product of exp(m)^c over the terms with an integer c, and of exp(c·m) over the others.
  template <class = OnUse>
  Polynomial exponential(const Polynomial& a) {
    Polynomial result = constant(Rational(1));
    for (const auto& [monomial, c] : a) {
      const bool whole = c.is_integer() && magnitude(c) <= Rational(max_exponent);
      const Polynomial factor = atom(Kind::exp, {{monomial, whole ? Rational(1) : magnitude(c)}});
      result = product(result, integer_power(factor, whole ? *c.to_long() : c.sign()));
    }
    return result;
  }

  /// sin(a + quarters·π/2), as ± the sine or cosine of b + rπ with 0 ≤ r < ½ and a positive leading term in
  /// b.
  template <class = OnUse>
  Polynomial wave(Polynomial a, long quarters) {
    const Monomial pi = atom(Kind::pi, {}).begin()->first;
    Rational turns = plus(times(a[pi], Rational(2)), Rational(quarters)), whole;  // In units of π/2.
    a.erase(pi);
    const int sign = leading_sign(a);
    a = sum({}, a, sign);
    if (sign < 0) turns = negated(turns);
    mpz_fdiv_q(mpq_numref(whole.get()), mpq_numref(turns.get()), mpq_denref(turns.get()));
    const unsigned long k = mpz_fdiv_ui(mpq_numref(whole.get()), 4);
    add_term(a, pi, times(plus(turns, negated(whole)), raised(Rational(2), -1)));
    const Polynomial value =
        a.empty() ? constant(Rational(k % 2 == 0 ? 0 : 1)) : atom(k % 2 == 0 ? Kind::sin : Kind::cos, a);
    return sum({}, value, k < 2 ? sign : -sign);
  }

  bool expand_;
  long work_ = 0;
  std::map<std::tuple<Kind, std::string, Polynomial, Polynomial>, int> atoms_;
};

/// Whether `difference` gives the zero polynomial, with powers of sums left whole or else multiplied out.
template <class Difference>
bool vanishes(const Difference& difference) {
  for (const bool expand : {false, true}) {
    try {
      NormalForm normal(expand);
      if (difference(normal).empty()) return true;
    } catch (const std::invalid_argument&) {
      continue;  // Nothing is proved.
    }
  }
  return false;
}

}  // namespace symbolic

/// True only if f is 0 wherever it is defined.
template <class = OnUse>
bool is_identically_zero(const Formula& f) {
  return symbolic::vanishes([&](symbolic::NormalForm& normal) { return normal.of(f.tree()); });
}

/// True only if putting side − coordinate for the coordinate, and −name for each odd name, turns f into
/// sign·f wherever both are defined. The sign is 1 or −1.
template <class = OnUse>
bool has_parity(const Formula& f, const std::string& coordinate, const Formula& side,
                const std::set<std::string>& odd_names, int sign) {
  using symbolic::Tree;
  if (sign != 1 && sign != -1) symbolic::reject("has_parity needs a sign of 1 or -1");
  return symbolic::vanishes([&](symbolic::NormalForm& normal) {
    symbolic::NormalForm::Values mirror{{coordinate, normal.of(side.tree() - Tree::named(coordinate))}};
    for (const std::string& name : odd_names) mirror.emplace(name, normal.of(-Tree::named(name)));
    return normal.sum(normal.of(f.tree(), mirror), normal.of(f.tree()), -sign);
  });
}

}  // namespace plumb::detail

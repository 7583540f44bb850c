// Formulas with exact constants, from text or from operators. docs/formulas.md gives the grammar.
#pragma once
#pragma push_macro("I")
#undef I

#include <gmp.h>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <map>
#include <ostream>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <plumb/formula/differentiate.hpp>
#include <plumb/formula/lower.hpp>
#include <plumb/formula/parse.hpp>
#include <plumb/formula/print.hpp>
#include <plumb/formula/tape.hpp>
#include <plumb/formula/tree.hpp>
#include <plumb/interval/double_bits.hpp>

namespace plumb {

class Equality;

/// A real function of named variables, kept as it was written. Bad text, and anything past the limits of
/// docs/formulas.md, throws std::invalid_argument.
class Formula {
  using Kind = detail::symbolic::Kind;
  using Tree = detail::symbolic::Tree;

 public:
  Formula() = default;
  template <std::integral N>
  requires(!std::same_as<N, bool> && !std::same_as<N, char>) Formula(N n)
      : tree_(detail::exact_rational(std::to_string(n))) {}
  /// The exact value of the double: 0.1 is not "0.1".
  template <std::floating_point X>
  requires(!std::same_as<X, long double>) Formula(X x) : tree_(exact(x)) {}
  Formula(const char* text) : Formula(std::string(text == nullptr ? "" : text)) {}
  Formula(const std::string& text) : tree_(detail::symbolic::Parser(text).formula()) {}
  explicit Formula(Tree tree) : tree_(std::move(tree)) {}

  /// ASCII that reads back as the same function.
  [[nodiscard]] std::string text() const { return detail::symbolic::text_of(tree_); }
  /// The names in it, coordinates included. Greek letters are spelt out, and pi is not a name.
  [[nodiscard]] std::set<std::string> names() const { return detail::symbolic::names_in(tree_); }
  /// Whether it is the number 0 as it stands.
  [[nodiscard]] bool is_zero() const { return tree_.is(0); }
  /// For plumb::detail.
  [[nodiscard]] const Tree& tree() const { return tree_; }

  /// The value, given one for each name. Where any part is undefined, intervals throw std::domain_error and
  /// doubles give NaN.
  template <detail::Number T>
  [[nodiscard]] T value(const std::map<std::string, T>& values = {}) const {
    std::vector<std::string> variables;
    std::vector<T> point;
    for (const auto& [name, x] : values) {
      variables.push_back(detail::symbolic::canonical_name(name));
      point.push_back(x);
    }
    const detail::Tape tape = detail::symbolic::guarded_tape(tree_, variables);
    const std::vector<T> steps = detail::evaluate(tape, point);
    if constexpr (std::same_as<T, double>) {
      for (const int i : tape.results)
        if (!detail::bits::is_finite(steps[static_cast<std::size_t>(i)]))
          return std::numeric_limits<double>::quiet_NaN();
    }
    return steps[static_cast<std::size_t>(tape.results.back())];
  }

  friend Formula operator+(const Formula& f, const Formula& g) { return Formula(f.tree_ + g.tree_); }
  friend Formula operator-(const Formula& f, const Formula& g) { return Formula(f.tree_ - g.tree_); }
  friend Formula operator*(const Formula& f, const Formula& g) { return Formula(f.tree_ * g.tree_); }
  friend Formula operator/(const Formula& f, const Formula& g) { return Formula(f.tree_ / g.tree_); }
  friend Formula operator-(const Formula& f) { return f.under(Kind::negate); }
  friend Formula pow(const Formula& f, const Formula& g) {
    return Formula(Tree(Kind::power, f.tree_, g.tree_));
  }
  friend Formula abs(const Formula& f) { return f.under(Kind::abs); }
  friend Formula sqrt(const Formula& f) { return f.under(Kind::sqrt); }
  friend Formula exp(const Formula& f) { return f.under(Kind::exp); }
  friend Formula log(const Formula& f) { return f.under(Kind::log); }
  friend Formula sin(const Formula& f) { return f.under(Kind::sin); }
  friend Formula cos(const Formula& f) { return f.under(Kind::cos); }
  friend Formula sinh(const Formula& f) { return f.under(Kind::sinh); }
  friend Formula cosh(const Formula& f) { return f.under(Kind::cosh); }
  friend Formula tanh(const Formula& f) { return f.under(Kind::tanh); }
  friend Formula lap(const Formula& f) { return f.under(Kind::lap); }
  friend Formula dx(const Formula& f) { return f.under(Kind::dx); }
  friend Formula dy(const Formula& f) { return f.under(Kind::dy); }
  friend Formula dz(const Formula& f) { return f.under(Kind::dz); }
  /// The equation f = g. It compares nothing.
  friend Equality operator==(const Formula& f, const Formula& g);
  friend std::ostream& operator<<(std::ostream& out, const Formula& f) { return out << f.text(); }

 private:
  static detail::Rational exact(double x) {
    if (!detail::bits::is_finite(x)) detail::symbolic::reject("a number in a formula must be finite");
    detail::Rational value;
    mpq_set_d(value.get(), x);
    return value;
  }
  [[nodiscard]] Formula under(Kind kind) const { return Formula(Tree(kind, tree_)); }

  Tree tree_;
};

/// An equation: a text with "=" in it, or `left == right` of two formulas.
class Equality {
 public:
  Equality(const char* text) : Equality(std::string(text == nullptr ? "" : text)) {}
  Equality(const std::string& text) : sides_(detail::symbolic::Parser(text).equation()) {}

  [[nodiscard]] Formula left() const { return Formula(sides_.first); }
  [[nodiscard]] Formula right() const { return Formula(sides_.second); }
  [[nodiscard]] std::string text() const { return left().text() + " = " + right().text(); }

  friend Equality operator==(const Formula& f, const Formula& g) {
    Equality equation;
    equation.sides_ = {f.tree(), g.tree()};
    return equation;
  }

 private:
  Equality() = default;

  std::pair<detail::symbolic::Tree, detail::symbolic::Tree> sides_;
};

/// ∂f/∂name, simplified. It is the derivative on any segment along which both it and f are defined.
[[nodiscard]] inline Formula derivative(const Formula& f, const std::string& name) {
  return Formula(detail::symbolic::differentiated(f.tree(), detail::symbolic::canonical_name(name)));
}

/// f with g for the name. It is not simplified, so that it is undefined wherever f would be.
[[nodiscard]] inline Formula substituted(const Formula& f, const std::string& name, const Formula& g) {
  return Formula(detail::symbolic::replaced(f.tree(), detail::symbolic::canonical_name(name), g.tree()));
}

namespace detail {

/// Equal to f wherever f is defined.
inline Formula simplified(const Formula& f) { return Formula(symbolic::simplified(f.tree())); }

}  // namespace detail
}  // namespace plumb

#pragma pop_macro("I")

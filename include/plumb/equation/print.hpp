// Writes a tree as ASCII text that reads back as the same function.
#pragma once

#include <cstddef>
#include <string>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/tree.hpp>

namespace plumb::detail::symbolic {

/// A decimal if that is exact with at most 20 places, and a fraction otherwise.
inline std::string number_text(const Rational& x) {
  Rational scaled = magnitude(x);
  const Rational ten(10);
  for (std::size_t places = 0; places <= 20; ++places, mpq_mul(scaled.get(), scaled.get(), ten.get())) {
    if (!scaled.is_integer()) continue;
    std::string digits = fraction_text(scaled);
    if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
    if (places > 0) digits.insert(digits.size() - places, ".");
    return (x.sign() < 0 ? "-" : "") + digits;
  }
  return fraction_text(x);
}

/// How tightly a text holds together. A signed text is a product that starts with a minus.
enum class Binding { sum, signed_product, product, power, atom };

/// The text of f, in brackets if it binds less tightly than `needed`.
template <class = OnUse>
std::string text_of(const Tree& f, Binding needed = Binding::sum) {
  std::string text;
  Binding binding = Binding::atom;
  const auto join = [&](Binding whole, Binding left, const char* sign, Binding right) {
    binding = whole;
    text = text_of(f.a(), left) + sign + text_of(f.b(), right);
  };
  switch (f.kind()) {
    case Kind::number:
      text = number_text(f.number());
      if (text.find_first_of("-/") != std::string::npos) binding = Binding::product;
      break;
    case Kind::pi:
      return "pi";
    case Kind::name:
      return f.name();
    case Kind::add:
    case Kind::subtract:
      join(Binding::sum, Binding::sum, f.is(Kind::add) ? " + " : " - ", Binding::product);
      break;
    case Kind::multiply:
    case Kind::divide:
      join(Binding::product, Binding::signed_product, f.is(Kind::multiply) ? "*" : "/", Binding::power);
      break;
    case Kind::power:
      join(Binding::power, Binding::atom, "^", Binding::atom);
      break;
    case Kind::signed_power: {
      const Tree less = f.b().is(Kind::number) ? Tree(plus(f.b().number(), Rational(-1))) : f.b() - 1;
      const Tree size(Kind::abs, f.a());
      return text_of(f.a() * (less.is(1) ? size : Tree(Kind::power, size, less)), needed);
    }
    case Kind::negate:
      binding = Binding::product;
      text = "-" + text_of(f.a(), Binding::product);
      break;
    default:
      return std::string(function_name(f.kind())) + "(" + text_of(f.a()) + ")";
  }
  if (binding == Binding::product && text[0] == '-') binding = Binding::signed_product;
  return binding < needed ? "(" + text + ")" : text;
}

/// The start of the text of f in quotes, for a message.
inline std::string quoted(const Tree& f) { return quoted_text(text_of(f)); }

}  // namespace plumb::detail::symbolic

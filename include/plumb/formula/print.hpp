// Writes a tree as ASCII text that reads back as the same function.
#pragma once

#include <cstddef>
#include <string>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail::symbolic {

/// x as a plain decimal if that is exact with at most 20 places, or 20 zeros at its end. Otherwise the
/// shorter of a fraction and a decimal with an exponent.
inline std::string number_text(const Rational& x) {
  if (x.sign() == 0) return "0";
  // If any power of ten makes x an integer, this one does.
  const std::size_t shift = mpz_sizeinbase(mpq_denref(x.get()), 2);
  Rational scaled;
  mpz_ui_pow_ui(mpq_numref(scaled.get()), 10, shift);
  mpq_mul(scaled.get(), scaled.get(), magnitude(x).get());
  std::string fraction = fraction_text(x);
  if (!scaled.is_integer()) return fraction;
  std::string digits = fraction_text(scaled);
  const long first = std::ssize(digits) - 1 - static_cast<long>(shift);  // The places of the outer digits.
  digits.resize(digits.find_last_not_of('0') + 1);
  const long last = first + 1 - std::ssize(digits);
  if (last >= 0 && last <= 20) return fraction;
  const bool plain = last < 0 && (last >= -20 || first == 0);
  if (plain && first < 0) digits.insert(0, static_cast<std::size_t>(-first), '0');
  if (digits.size() > 1) digits.insert(plain && first > 0 ? static_cast<std::size_t>(first) + 1 : 1, ".");
  std::string decimal = (x.sign() < 0 ? "-" : "") + digits + (plain ? "" : 'e' + std::to_string(first));
  return (last < 0 && last >= -20) || decimal.size() < fraction.size() ? decimal : fraction;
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
      if (text[0] == '-' || text.find('/') != std::string::npos) binding = Binding::product;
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
    case Kind::prime:
      return (f.a().is(Kind::number) ? '(' + text_of(f.a()) + ')' : text_of(f.a(), Binding::atom)) + '\'';
    default:
      return std::string(function_name(f.kind())) + "(" + text_of(f.a()) + ")";
  }
  if (binding == Binding::product && text[0] == '-') binding = Binding::signed_product;
  return binding < needed ? "(" + text + ")" : text;
}

/// The start of the text of f in quotes, for a message.
inline std::string quoted(const Tree& f) { return quoted_text(text_of(f)); }

}  // namespace plumb::detail::symbolic

// The characters beyond ASCII that a formula may hold.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace plumb::detail::symbolic {

/// The one character that stands for all that look like c.
inline char32_t plain(char32_t c) {
  constexpr std::u32string_view from = U"−–·⋅∙×∗÷∕∆\u00b5ϵϕϑϱ\t\r\n\u00a0\u2009\u202f′’";
  constexpr std::u32string_view to = U"--*****//Δμεφθρ      ''";
  static_assert(from.size() == to.size());
  const std::size_t i = from.find(c);
  return i == std::u32string_view::npos ? c : to[i];
}

/// The digit that c is among `digits`, as ASCII, or 0.
inline char digit_among(std::u32string_view digits, char32_t c) {
  const std::size_t i = digits.find(c);
  return i == std::u32string_view::npos ? '\0' : static_cast<char>('0' + i);
}
inline char superscript(char32_t c) { return digit_among(U"⁰¹²³⁴⁵⁶⁷⁸⁹", c); }
inline char subscript(char32_t c) { return digit_among(U"₀₁₂₃₄₅₆₇₈₉", c); }

/// The letters that have a name in ASCII, which is also their name in TeX.
inline constexpr std::u32string_view spelt_letters = U"αβγδεζηθικλμνξπρστυφχψωΓΘΛΞΠΣΦΨΩℓ";
inline constexpr std::array<std::string_view, spelt_letters.size()> letter_names{
    "alpha", "beta",  "gamma", "delta",  "epsilon", "zeta",  "eta",   "theta",   "iota", "kappa", "lambda",
    "mu",    "nu",    "xi",    "pi",     "rho",     "sigma", "tau",   "upsilon", "phi",  "chi",   "psi",
    "omega", "Gamma", "Theta", "Lambda", "Xi",      "Pi",    "Sigma", "Phi",     "Psi",  "Omega", "ell"};

/// "lambda" for λ, and so on. Empty for any other character.
inline std::string_view spelt(char32_t c) {
  const std::size_t i = spelt_letters.find(c);
  return i == std::u32string_view::npos ? std::string_view() : letter_names[i];
}

}  // namespace plumb::detail::symbolic

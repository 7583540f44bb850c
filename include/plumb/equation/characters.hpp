// The characters beyond ASCII that a formula may hold.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace plumb::detail::symbolic {

inline constexpr char32_t bad_character = 0xfffd;

/// The characters of a UTF-8 text, with bad_character for each byte that belongs to none.
inline std::u32string decoded(std::string_view text) {
  constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
  std::u32string result;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t more = byte(i) >= 0xf0 ? 3 : byte(i) >= 0xe0 ? 2 : byte(i) >= 0xc0 ? 1 : 0;
    char32_t c = more == 0 ? byte(i) : byte(i) & (0x7fU >> more);
    bool valid = more > 0 || c < 0x80;
    for (std::size_t k = 1; k <= more; ++k) {
      valid = valid && (byte(i + k) & 0xc0) == 0x80;
      c = (c << 6) | (byte(i + k) & 0x3f);
    }
    valid = valid && c >= least[more] && c <= 0x10ffff && (c < 0xd800 || c > 0xdfff);
    result += valid ? c : bad_character;
    i += valid ? more + 1 : 1;
  }
  return result;
}

/// The start of a text in quotes, as one line of valid UTF-8 with no control characters.
inline std::string shown(std::u32string_view text, std::size_t length = 60) {
  std::string result = "\"";
  for (char32_t c : text.substr(0, length)) {
    if (c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069))
      c = c == '\t' || c == '\n' ? U' ' : bad_character;
    const int more = c >= 0x10000 ? 3 : c >= 0x800 ? 2 : c >= 0x80 ? 1 : 0;
    result += static_cast<char>(more == 0 ? c : ((0xff80U >> more) & 0xff) | (c >> (6 * more)));
    for (int k = more - 1; k >= 0; --k) result += static_cast<char>(0x80 | ((c >> (6 * k)) & 0x3f));
  }
  return result + (text.size() > length ? "...\"" : "\"");
}

/// The one character that stands for all that look like c.
inline char32_t plain(char32_t c) {
  constexpr std::u32string_view from = U"−–·⋅∙×∗÷∕∆\u00b5ϵϕϑϱ\t\r\n\u00a0\u2009\u202f";
  constexpr std::u32string_view to = U"--*****//Δμεφθρ      ";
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

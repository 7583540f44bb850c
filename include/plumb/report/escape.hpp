// A user's text, made safe for a terminal, for XML and for LaTeX.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include <plumb/core/quote.hpp>

namespace plumb::detail {

inline constexpr std::size_t title_limit = 300;

/// `bytes` as one line. White space shrinks to single spaces. Invalid bytes, control characters and what XML
/// forbids become U+FFFD.
inline std::u32string title_characters(std::string_view bytes, std::size_t limit = title_limit) {
  std::u32string line;
  while (!bytes.empty() && line.size() <= limit + 1) {
    const char32_t c = take_character(bytes);
    const auto in = [c](char32_t first, char32_t last) { return first <= c && c <= last; };
    if (c == ' ' || in('\t', '\r') || in(0x2028, 0x2029)) {
      if (!line.empty() && line.back() != ' ') line += U' ';
    } else {
      const bool control = c < ' ' || in(0x7F, 0x9F) || in(0x202A, 0x202E) || in(0x2066, 0x2069);
      line += control || in(0xFFFE, 0xFFFF) ? replacement_character : c;
    }
  }
  if (!line.empty() && line.back() == ' ') line.pop_back();
  return line.size() > limit ? line.substr(0, limit) + U'…' : line;
}

/// Character data in ASCII, for characters from `title_characters`.
inline std::string xml_text(std::u32string_view text) {
  std::string result;
  for (const char32_t c : text) {
    if (c < 0x80 && std::u32string_view(U"<>&\"'").find(c) == std::u32string_view::npos) {
      result += static_cast<char>(c);
    } else {
      result += "&#" + std::to_string(static_cast<unsigned>(c)) + ';';
    }
  }
  return result;
}

/// LaTeX for a Latin letter with an accent, or nothing.
inline std::string latex_accented(char32_t c) {
  struct Accent {
    char command;
    std::u32string_view letters;
    std::string_view bases;
  };
  static constexpr std::array<Accent, 10> accents{{{'`', U"ÀÈÌÒÙàèìòù", "AEIOUaeiou"},
                                                   {'\'', U"ÁĆÉÍŃÓŚÚÝŹáćéíńóśúýź", "ACEINOSUYZaceinosuyz"},
                                                   {'^', U"ÂÊÎÔÛâêîôû", "AEIOUaeiou"},
                                                   {'~', U"ÃÑÕãñõ", "ANOano"},
                                                   {'"', U"ÄËÏÖÜäëïöüÿ", "AEIOUaeiouy"},
                                                   {'r', U"ÅŮåů", "AUau"},
                                                   {'c', U"ÇŞçş", "CScs"},
                                                   {'v', U"ČĚŇŘŠŽčěňřšž", "CENRSZcenrsz"},
                                                   {'H', U"ŐŰőű", "OUou"},
                                                   {'.', U"Żż", "Zz"}}};
  for (const Accent& accent : accents) {
    const std::size_t k = accent.letters.find(c);
    if (k == std::u32string_view::npos) continue;
    return std::string{'\\', accent.command, '{'} + (accent.bases[k] == 'i' ? "\\" : "") + accent.bases[k] +
           '}';
  }
  return "";
}

/// The word of `words` at the place that c has in `characters`, or nothing.
inline std::string word_for(char32_t c, std::u32string_view characters, std::string_view words) {
  std::size_t place = characters.find(c);
  if (place == std::u32string_view::npos) return "";
  for (; place > 0; --place) words.remove_prefix(words.find(' ') + 1);
  return std::string(words.substr(0, words.find(' ')));
}

/// One character in the Computer Modern fonts, which every installation has; else its code, as [U+4E2D].
inline std::string latex_character(char32_t c) {
  if (c < 0x80) {
    const char plain = static_cast<char>(c);
    const auto among = [plain](std::string_view set) { return set.find(plain) != std::string_view::npos; };
    if (among("#%&")) return {'\\', plain};
    // The roman font has other glyphs in these places.
    if (among("\\{}$^_~<>|\"")) return "\\texttt{\\symbol{" + std::to_string(int{plain}) + "}}";
    if (among("-'`[]*")) return {'{', plain, '}'};  // No ligature, and no optional argument.
    return {plain};
  }
  if (std::string letter = latex_accented(c); !letter.empty()) return letter;
  if (const std::string text = word_for(c, U"ßÆæŒœØøŁł–—‘’“”…\u00A0",
                                        R"(\ss \AE \ae \OE \oe \O \o \L \l -- --- ` ' `` '' \dots ~)");
      !text.empty()) {
    return '{' + text + '}';
  }
  if (const std::string math = word_for(
          c, U"αβγδεζηθικλμνξοπρςστυφχψωΓΔΘΛΞΠΣΦΨΩ−×·±≤≥≠≈∞∈⊂∇∂‖→¹²³⁴⁵⁶⁷⁸⁹₀₁₂",
          R"(\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi )"
          R"(\rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi )"
          R"(\Pi \Sigma \Phi \Psi \Omega - \times \cdot \pm \leq \geq \neq \approx \infty \in \subset \nabla )"
          R"(\partial \| \to ^1 ^2 ^3 ^4 ^5 ^6 ^7 ^8 ^9 _0 _1 _2)");
      !math.empty()) {
    return "\\ensuremath{" + math + '}';
  }
  std::string code;
  for (char32_t rest = c; rest != 0 || code.size() < 4; rest >>= 4U)
    code.insert(code.begin(), "0123456789ABCDEF"[rest & 15U]);
  return "{[U+" + code + "]}";
}

/// ASCII that typesets characters from `title_characters`. A long word may break anywhere.
inline std::string latex_text(std::u32string_view text) {
  std::string result;
  std::size_t word = 0;
  for (const char32_t c : text) {
    word = c == ' ' ? 0 : word + (c < 0x80 ? 1 : 5);
    if (word > 24) result += "\\allowbreak{}";
    result += latex_character(c);
  }
  return result;
}

}  // namespace plumb::detail

// A user's text, as it is shown in a message.
#pragma once

#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>

namespace plumb::detail {

inline constexpr char32_t replacement_character = 0xFFFD;

/// Takes one character from the front of `bytes`. A byte that starts no UTF-8 sequence gives U+FFFD.
inline char32_t take_character(std::string_view& bytes) {
  const auto byte = [start = bytes](std::size_t k) -> char32_t {
    return k < start.size() ? static_cast<unsigned char>(start[k]) : 0U;
  };
  bytes.remove_prefix(1);
  if (byte(0) < 0x80) return byte(0);
  if (byte(0) < 0xC2 || byte(0) > 0xF4) return replacement_character;
  const std::size_t more = byte(0) < 0xE0 ? 1 : byte(0) < 0xF0 ? 2 : 3;
  char32_t c = byte(0) & (0x3FU >> more);
  for (std::size_t k = 1; k <= more; ++k) {
    if ((byte(k) & 0xC0U) != 0x80) return replacement_character;
    c = c << 6U | (byte(k) & 0x3FU);
  }
  const bool overlong = (more == 2 && c < 0x800) || (more == 3 && c < 0x10000);
  if (overlong || c > 0x10FFFF || (c >= 0xD800 && c <= 0xDFFF)) return replacement_character;
  bytes.remove_prefix(more);
  return c;
}

inline std::u32string characters_of(std::string_view bytes) {
  std::u32string text;
  while (!bytes.empty()) text += take_character(bytes);
  return text;
}

inline std::string utf8_text(std::u32string_view text) {
  std::string bytes;
  for (const char32_t c : text) {
    const unsigned more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    bytes += static_cast<char>(more == 0 ? c : (0xFF80U >> more & 0xFFU) | c >> 6 * more);
    for (unsigned k = more; k-- > 0;) bytes += static_cast<char>(0x80U | (c >> 6 * k & 0x3FU));
  }
  return bytes;
}

/// False of controls, of spaces other than ' ', and of marks that have no width or turn the text round.
inline bool is_visible(char32_t c) {
  const auto in = [c](char32_t first, char32_t last) { return first <= c && c <= last; };
  return !(c < ' ' || in(0x7F, 0xA0) || c == 0xAD || c == 0x61C || in(0x2000, 0x200F) || in(0x2028, 0x202F) ||
           in(0x205F, 0x206F) || c == 0x3000 || c == 0xFEFF || in(0xFFF0, 0xFFFF) || c >= 0xE0000);
}

/// The first characters of a text in quotes, as one line of UTF-8. What cannot be seen is named, as in
/// \x1b for a byte and <U+00A0> for a character.
inline std::string quoted_text(std::string_view text, int length = 60) {
  std::string result = "\"";
  for (int shown = 0; shown < length && !text.empty(); ++shown) {
    const std::string_view before = text;
    const char32_t c = take_character(text);
    const std::string_view bytes = before.substr(0, before.size() - text.size());
    if (is_visible(c)) {
      result += bytes;
      continue;
    }
    char name[16];
    if (bytes.size() == 1) {
      std::snprintf(name, sizeof name, "\\x%02x", static_cast<unsigned char>(bytes[0]));
    } else {
      std::snprintf(name, sizeof name, "<U+%04X>", static_cast<unsigned>(c));
    }
    result += name;
  }
  return result + (text.empty() ? "\"" : "...\"");
}

}  // namespace plumb::detail

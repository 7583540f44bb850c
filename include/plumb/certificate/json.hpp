// JSON (RFC 8259), read where it lies. Nothing is built, so the memory needed does not grow with the text,
// and a number keeps its exact digits whatever its size and the locale.
#pragma once

#include <plumb/certificate/limits.hpp>
#include <plumb/interval/text.hpp>

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>

namespace plumb::detail::certificates {

[[noreturn]] inline void refuse(const std::string& cause) {
  throw std::invalid_argument("plumb: bad certificate: " + cause);
}

/// Lines and columns count from 1, columns in bytes.
inline std::string line_and_column(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;  // 0 on the first line.
  return "line " + std::to_string(std::count(before.begin(), before.end(), '\n') + 1) + ", column " +
         std::to_string(offset - line_start + 1);
}

/// The grammar. Each function passes over one thing, or throws.
class JsonScanner {
 public:
  JsonScanner(std::string_view text, std::size_t offset) : text_(text), at_(offset) {}

  /// Passes over white space, and gives the offset of what follows.
  std::size_t next() {
    while (peek() == ' ' || peek() == '\n' || peek() == '\r' || peek() == '\t') ++at_;
    return at_;
  }

  /// Any value that lies inside `depth` arrays and objects. Gives its source text.
  std::string_view value(std::size_t depth = 0) {
    const std::size_t start = next();
    if (peek() == '[' || peek() == '{') {
      if (depth == nesting_limit) fail("the nesting is deeper than the limit of " + std::to_string(depth));
      if (peek() == '[') {
        array([&] { value(depth + 1); });
      } else {
        object([&](const std::string&) { value(depth + 1); });
      }
    } else if (peek() == '"') {
      string(nullptr);
    } else if (peek() == '-' || at_digit()) {
      number();
    } else if (!take("true") && !take("false") && !take("null")) {
      expected("a value");
    }
    return text_.substr(start, at_ - start);
  }

  /// An array; `element` must pass over each element.
  template <std::invocable Element>
  void array(const Element& element) {
    if (!token('[')) expected("'['");
    if (token(']')) return;
    do {
      element();
    } while (token(','));
    if (!token(']')) expected("',' or ']'");
  }

  /// An object; `member` is given each key, and must pass over its value.
  template <std::invocable<const std::string&> Member>
  void object(const Member& member) {
    if (!token('{')) expected("'{'");
    if (token('}')) return;
    std::set<std::string> keys;
    do {
      const std::size_t start = next();
      if (keys.size() == key_limit)
        fail("an object has more keys than the limit of " + std::to_string(key_limit));
      std::string key;
      string(&key);
      if (!keys.insert(key).second) JsonScanner(text_, start).fail("duplicate key " + quoted_text(key));
      if (!token(':')) expected("':'");
      member(key);
    } while (token(','));
    if (!token('}')) expected("',' or '}'");
  }

  /// A string. Its characters are added to `decoded`, unless that is null.
  void string(std::string* decoded) {
    const std::size_t start = at_;
    if (!take('"')) expected("a key in double quotes");
    while (!take('"')) {
      const std::size_t from = at_;
      if (take('\\')) {
        const unsigned code = escape();
        if (decoded != nullptr) append_utf8(*decoded, code);
      } else {
        character();
        if (decoded != nullptr) decoded->append(text_, from, at_ - from);
      }
      if (at_ - start - 1 > string_limit) {
        JsonScanner(text_, start).fail("a string is longer than the limit of 1 MiB");
      }
    }
  }

  void end() {
    if (next() < text_.size()) expected("the end of the file");
  }

 private:
  /// The next byte, or −1 at the end.
  [[nodiscard]] int peek() const { return at_ < text_.size() ? static_cast<unsigned char>(text_[at_]) : -1; }
  [[nodiscard]] bool at_digit() const { return peek() >= '0' && peek() <= '9'; }

  bool take(char c) {
    if (peek() != c) return false;
    ++at_;
    return true;
  }
  bool take(std::string_view word) {
    if (text_.substr(at_, word.size()) != word) return false;
    at_ += word.size();
    return true;
  }
  bool token(char c) {
    next();
    return take(c);
  }

  [[noreturn]] void fail(const std::string& cause) const {
    refuse(line_and_column(text_, at_) + ": " + cause);
  }
  [[noreturn]] void expected(const char* what) const {
    if (peek() < 0) fail(std::string("the file ends too early; expected ") + what);
    const std::string_view found = text_.substr(at_, 12);
    fail(std::string("expected ") + what + ", found " + quoted_text(found.substr(0, found.find('\n', 1))));
  }

  void digits() {
    if (!at_digit()) expected("a digit");
    while (at_digit()) ++at_;
  }

  void number() {
    take('-');
    if (!take('0')) digits();
    if (take('.')) digits();
    if (take('e') || take('E')) {
      if (!take('+')) take('-');
      digits();
    }
  }

  /// One character of a string, in UTF-8 (RFC 3629, Section 4).
  void character() {
    const int first = peek();
    if (first < 0x20) expected("the end of the string");
    if (first >= 0x80 && (first < 0xc2 || first > 0xf4)) expected("UTF-8");
    ++at_;
    if (first < 0x80) return;
    int low = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    int high = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    for (int left = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3; left > 0; --left, ++at_) {
      if (peek() < low || peek() > high) expected("UTF-8");
      low = 0x80;
      high = 0xbf;
    }
  }

  unsigned code_unit() {
    const std::string_view hex = text_.substr(at_, 4);
    unsigned unit = 0;
    if (std::from_chars(hex.data(), hex.data() + hex.size(), unit, 16).ptr - hex.data() != 4) {
      expected("four hexadecimal digits");
    }
    at_ += 4;
    return unit;
  }

  /// What follows a backslash, as a code point.
  unsigned escape() {
    constexpr std::string_view names = "\"\\/bfnrt", meanings = "\"\\/\b\f\n\r\t";
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (take(names[k])) return static_cast<unsigned char>(meanings[k]);
    }
    if (!take('u')) expected("an escape");
    const unsigned first = code_unit();
    if (first < 0xd800 || first > 0xdfff) return first;
    const unsigned second = first < 0xdc00 && take("\\u") ? code_unit() : 0;
    if (second < 0xdc00 || second > 0xdfff) fail("half of a surrogate pair is missing");
    return 0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00);
  }

  static void append_utf8(std::string& text, unsigned code) {
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(more == 0 ? code : (0xff80U >> more) | (code >> (6 * more)));
    for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80 | ((code >> (6 * k)) & 0x3f));
  }

  std::string_view text_;
  std::size_t at_;
};

/// A value inside a text that is valid JSON. The text must outlive it.
class Json {
 public:
  /// Checks all of `text`: the grammar, the limits, and that no object has a key twice.
  static Json parse(std::string_view text) {
    if (text.size() > byte_limit) refuse(too_many_bytes());
    if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
    const bool wide = text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff") ||
                      (text.size() >= 2 && (text[0] == '\0') != (text[1] == '\0'));
    if (wide) refuse("line 1, column 1: it looks like UTF-16 or binary data, but JSON must be UTF-8");
    JsonScanner scanner(text, 0);
    const Json root(text, scanner.next());
    scanner.value();
    scanner.end();
    return root;
  }

  /// Throws std::invalid_argument, with this value's path, line and column.
  [[noreturn]] void reject(const std::string& cause) const {
    const std::string path = Json(text_, JsonScanner(text_, 0).next()).path_to(offset_);
    refuse((path.empty() ? "the top level" : path.substr(path[0] == '.' ? 1 : 0)) + " (" +
           line_and_column(text_, offset_) + "): " + cause);
  }

  template <std::invocable<const Json&> Visit>
  void each_element(const Visit& visit) const {
    if (first() != '[') reject("expected an array");
    JsonScanner scanner(text_, offset_);
    scanner.array([&] {
      visit(Json(text_, scanner.next()));
      scanner.value();
    });
  }

  [[nodiscard]] std::map<std::string, Json> members() const {
    if (first() != '{') reject("expected an object");
    std::map<std::string, Json> result;
    JsonScanner scanner(text_, offset_);
    scanner.object([&](const std::string& key) {
      result.emplace(key, Json(text_, scanner.next()));
      scanner.value();
    });
    return result;
  }

  [[nodiscard]] bool is_array() const { return first() == '['; }
  [[nodiscard]] bool is_object() const { return first() == '{'; }

  [[nodiscard]] bool boolean() const {
    if (first() != 't' && first() != 'f') reject("expected true or false");
    return first() == 't';
  }

  /// The characters of a string, or the source text of a number. `wanted` goes into the error otherwise.
  [[nodiscard]] std::string text(const std::string& wanted) const {
    JsonScanner scanner(text_, offset_);
    std::string result;
    if (first() == '"') {
      scanner.string(&result);
    } else if (first() == '-' || (first() >= '0' && first() <= '9')) {
      result = scanner.value().substr(0, string_limit);  // Still too long for a number.
    } else {
      reject("expected " + wanted);
    }
    return result;
  }

 private:
  Json(std::string_view text, std::size_t offset) : text_(text), offset_(offset) {}

  [[nodiscard]] char first() const { return text_[offset_]; }

  /// The steps, such as ".nodes[3]", from here to the value that starts at `target`.
  [[nodiscard]] std::string path_to(std::size_t target) const {
    if (offset_ == target) return "";
    Json child = *this;
    std::string step;
    if (first() == '{') {
      for (const auto& [key, member] : members()) {
        if (member.offset_ > target || member.offset_ < child.offset_) continue;
        child = member;
        step = '.' + key;
      }
    } else {
      std::size_t count = 0;
      each_element([&](const Json& element) {
        if (element.offset_ > target) return;
        child = element;
        ++count;
      });
      step = '[' + std::to_string(count - 1) + ']';
    }
    return step + child.path_to(target);
  }

  std::string_view text_;
  std::size_t offset_;
};

/// The members of an object by their keys.
class JsonObject {
 public:
  explicit JsonObject(const Json& value) : value_(value), members_(value.members()) {}

  [[nodiscard]] bool has(const std::string& key) const { return members_.contains(key); }
  Json operator[](const std::string& key) const {
    if (!has(key)) value_.reject("the key \"" + key + "\" is missing");
    return members_.at(key);
  }

 private:
  Json value_;
  std::map<std::string, Json> members_;
};

}  // namespace plumb::detail::certificates

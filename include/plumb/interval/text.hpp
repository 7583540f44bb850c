// Reads text as exact rational numbers. docs/scalars.md gives the formats.
#pragma once

#include <gmp.h>

#include <compare>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include <plumb/core/quote.hpp>

namespace plumb::detail {

inline constexpr std::size_t max_text_length = 20'000;
inline constexpr long max_text_exponent = 100'000;

/// An exact rational number, in lowest terms.
class Rational {
 public:
  Rational() { mpq_init(value_); }
  explicit Rational(long n) : Rational() { mpq_set_si(value_, n, 1); }
  Rational(const Rational& other) : Rational() { mpq_set(value_, other.value_); }
  Rational(Rational&& other) noexcept : Rational() { mpq_swap(value_, other.value_); }
  Rational& operator=(Rational other) noexcept {
    mpq_swap(value_, other.value_);
    return *this;
  }
  ~Rational() { mpq_clear(value_); }

  [[nodiscard]] mpq_srcptr get() const { return value_; }
  mpq_ptr get() { return value_; }

  [[nodiscard]] int sign() const { return mpq_sgn(value_); }
  [[nodiscard]] bool is_integer() const { return mpz_cmp_ui(mpq_denref(value_), 1) == 0; }

  /// The number, if it is an integer that a long can hold.
  [[nodiscard]] std::optional<long> to_long() const {
    if (!is_integer() || mpz_fits_slong_p(mpq_numref(value_)) == 0) return std::nullopt;
    return mpz_get_si(mpq_numref(value_));
  }

  friend bool operator==(const Rational& x, const Rational& y) { return mpq_equal(x.value_, y.value_) != 0; }
  friend std::strong_ordering operator<=>(const Rational& x, const Rational& y) {
    return mpq_cmp(x.value_, y.value_) <=> 0;
  }

 private:
  mpq_t value_;
};

/// The ends that a text names. An infinite end is absent.
struct ExactEnds {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

/// U+2212 in UTF-8, which is read as '-'.
inline constexpr std::string_view minus_sign = "\xe2\x88\x92";

inline std::string with_ascii_minus(std::string text) {
  for (std::size_t at = 0; (at = text.find(minus_sign, at)) != std::string::npos;)
    text.replace(at, minus_sign.size(), 1, '-');
  return text;
}

/// Reads one text from left to right, without regard to the locale.
class TextReader {
 public:
  explicit TextReader(std::string_view text) : text_(text), rest_(text) {
    if (text.size() > max_text_length)
      throw std::length_error(
          message("it is longer than " + std::to_string(max_text_length) + " characters"));
  }

  /// The whole text as a number.
  Rational number() {
    Rational value = fraction();
    expect_end();
    return value;
  }

  /// The whole text as a number or as "[a, b]".
  ExactEnds interval() {
    skip_spaces();
    if (!take("[")) {
      const Rational value = number();
      return {value, value};
    }
    ExactEnds ends;
    skip_spaces();
    if (!take("-inf") && !take(std::string(minus_sign) + "inf")) ends.lower = fraction();
    expect(",");
    skip_spaces();
    if (!take("inf") && !take("+inf")) ends.upper = fraction();
    expect("]");
    expect_end();
    if (ends.lower && ends.upper && *ends.lower > *ends.upper) refuse("its lower end is above its upper end");
    return ends;
  }

 private:
  static char lowercase(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

  [[nodiscard]] std::string message(const std::string& reason) const {
    return "plumb: cannot read " + quoted_text(text_) + " as a number: " + reason;
  }
  [[noreturn]] void refuse(const std::string& reason) const { throw std::invalid_argument(message(reason)); }
  [[noreturn]] void refuse_here(const std::string& wanted) const {
    refuse("expected " + wanted + (rest_.empty() ? " at its end" : " at " + quoted_text(rest_)));
  }

  /// Passes over `word`, in either case, if it comes next.
  bool take(std::string_view word) {
    if (rest_.size() < word.size()) return false;
    for (std::size_t i = 0; i < word.size(); ++i)
      if (lowercase(rest_[i]) != word[i]) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  std::string_view take_all(std::string_view characters) {
    const std::string_view run = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(run.size());
    return run;
  }
  std::string_view take_digits(bool hex) { return take_all(hex ? "0123456789abcdefABCDEF" : "0123456789"); }
  void skip_spaces() { take_all(" \t\r\n"); }

  /// Passes over an optional sign, and tells whether it is a minus.
  bool take_sign() { return !take("+") && (take("-") || take(minus_sign)); }

  void expect(std::string_view word) {
    skip_spaces();
    if (!take(word)) refuse_here(quoted_text(word));
  }
  void expect_end() {
    skip_spaces();
    if (!rest_.empty()) refuse_here("nothing more");
  }

  long exponent() {
    const bool negative = take_sign();
    const std::string_view digits = take_digits(false);
    if (digits.empty()) refuse_here("an exponent");
    long value = 0;
    for (const char digit : digits) {
      value = 10 * value + (digit - '0');
      if (value > max_text_exponent)
        throw std::length_error(message("its exponent is beyond " + std::to_string(max_text_exponent)));
    }
    return negative ? -value : value;
  }

  /// A decimal or a hexadecimal float without a sign.
  Rational magnitude() {
    const bool hex = take("0x");
    std::string digits(take_digits(hex));
    const std::string_view places = take(".") ? take_digits(hex) : std::string_view();
    digits += places;
    if (digits.empty()) refuse_here("a digit");
    const long power =
        (take(hex ? "p" : "e") ? exponent() : 0) - (hex ? 4 : 1) * static_cast<long>(places.size());

    Rational value, scale;
    mpz_set_str(mpq_numref(value.get()), digits.c_str(), hex ? 16 : 10);
    mpz_ui_pow_ui(mpq_numref(scale.get()), hex ? 2 : 10, static_cast<unsigned long>(std::labs(power)));
    (power < 0 ? mpq_div : mpq_mul)(value.get(), value.get(), scale.get());
    return value;
  }

  Rational fraction() {
    skip_spaces();
    const bool negative = take_sign();
    Rational value = magnitude();
    skip_spaces();
    if (take("/")) {
      skip_spaces();
      const Rational denominator = magnitude();
      if (denominator.sign() == 0) refuse("it divides by zero");
      mpq_div(value.get(), value.get(), denominator.get());
    }
    if (negative) mpq_neg(value.get(), value.get());
    return value;
  }

  std::string_view text_;
  std::string_view rest_;
};

/// The number that a text such as "2.7", "27/10" or "0x1.8p1" stands for. Throws std::invalid_argument for
/// any other text, "[a, b]" included, and std::length_error beyond the limits above.
inline Rational exact_rational(std::string_view text) { return TextReader(text).number(); }

}  // namespace plumb::detail

// Reads a formula or an equation as people type it. docs/formulas.md gives the grammar.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include <plumb/core/quote.hpp>
#include <plumb/formula/characters.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail::symbolic {

/// The name that stands for a Δ with no operand, as in (1 + Δ)², until the operator is applied.
inline constexpr const char* bare_laplacian = "Δ";
inline constexpr long max_operator_power = 4;

inline bool is_bare(const Tree& f) { return mentions(f, {bare_laplacian}); }

/// A polynomial in Δ, applied to g. Nothing if it is no polynomial.
inline std::optional<Tree> applied(const Tree& polynomial, const Tree& g) {
  if (!is_bare(polynomial)) return polynomial.is(1) ? g : polynomial * g;
  if (polynomial.is(Kind::name)) return Tree(Kind::lap, g);
  if (polynomial.is(Kind::multiply)) {
    const std::optional<Tree> inner = applied(polynomial.b(), g);
    return inner ? applied(polynomial.a(), *inner) : inner;
  }
  std::optional<Tree> a = applied(polynomial.a(), g);
  if (!a) return a;
  if (polynomial.is(Kind::negate)) return -*a;
  if (polynomial.is(Kind::divide) && !is_bare(polynomial.b())) return *a / polynomial.b();
  if (polynomial.is(Kind::add) || polynomial.is(Kind::subtract)) {
    const std::optional<Tree> b = applied(polynomial.b(), g);
    return b ? Tree(polynomial.kind(), *a, *b) : b;
  }
  const long n = polynomial.is(Kind::power) ? polynomial.b().integer().value_or(0) : 0;
  if (n < 1 || n > max_operator_power) return std::nullopt;
  for (long k = 1; k < n; ++k) a = applied(polynomial.a(), *a);
  return a;
}

/// Recursive descent over one text. It refuses what has two readings, and never guesses.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(characters_of(text.substr(0, max_length))) {
    if (text.size() > max_length)
      reject("cannot read " + quoted_text(text) + ": it is longer than " + std::to_string(max_length) +
             " bytes");
  }

  Tree formula() {
    Tree f = sum();
    if (next() != end) unexpected("an operator");
    return complete(f);
  }

  std::pair<Tree, Tree> equation() {
    const Tree left = sum();
    if (next() == end) refuse("an equation needs \"=\" and a right side");
    if (!take('=')) unexpected("an operator or \"=\"");
    if (peek() == '=') ++at_;
    return {complete(left), formula()};
  }

 private:
  static constexpr char32_t end = 0x110000;

  static bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
  static bool is_letter(char32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
  static bool is_one_of(char32_t c, std::u32string_view set) { return set.find(c) != set.npos; }
  static bool starts_name(char32_t c) { return is_letter(c) || !spelt(c).empty(); }
  static bool starts_number(char32_t c) { return is_digit(c) || c == '.'; }
  static bool starts_operand(char32_t c) {
    return starts_name(c) || starts_number(c) || is_one_of(c, U"([|Δ∇√");
  }

  [[nodiscard]] char32_t peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? plain(text_[at_ + ahead]) : end;
  }
  /// Whether the point of MATLAB's .* ./ or .^ comes next.
  [[nodiscard]] bool elementwise() const { return peek() == '.' && is_one_of(peek(1), U"*/^"); }
  /// The next character that is neither a space nor such a point.
  char32_t next() {
    while (peek() == ' ' || elementwise()) ++at_;
    return peek();
  }
  bool take(char32_t c) {
    if (next() != c) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void refuse(const std::string& reason) const {
    const std::string place = at_ >= text_.size() ? "its end"
                                                  : "character " + std::to_string(at_ + 1) + ", " +
                                                        quoted_text(utf8_text(text_.substr(at_)), 16);
    reject("cannot read " + quoted_text(utf8_text(text_)) + " at " + place + ": " + reason);
  }
  [[noreturn]] void refuse_at(std::size_t place, const std::string& reason) {
    at_ = place;
    refuse(reason);
  }
  [[noreturn]] void unexpected(const std::string& wanted) const {
    if (is_one_of(peek(), U",;") && std::ranges::count(text_, U'=') > 1)
      refuse("give each equation as a text of its own");
    if (is_one_of(peek(), U"\\{$")) refuse("this is plain text, not TeX, as in -lap(u) = lambda*u^(3/2)");
    if (peek() == ',') refuse("a comma has no meaning here; write decimals with a point, as in 2.5");
    if (peek() == '\'') refuse("a prime comes right after a name or a bracket, as in u'^2 or (u^2)'");
    if (peek() == '"') refuse("write a second derivative with two primes, as in u''");
    if (peek() == U'∂') refuse("write a derivative as u_x or dx(...)");
    refuse("expected " + wanted);
  }

  [[nodiscard]] bool is_unapplied(const Tree& f) const { return has_bare_ && is_bare(f); }

  [[nodiscard]] Tree complete(const Tree& f) const {
    if (is_unapplied(f)) refuse("a Δ has nothing to act on; write lap(u), Δu or (1 + Δ)^2 u");
    return f;
  }

  /// f·g, or f applied to g if f is an operator. That ends the product.
  Tree times_or_applied(const Tree& f, const Tree& g) {
    if (!is_unapplied(f) || is_unapplied(g)) return f * g;
    const std::optional<Tree> result = applied(f, g);
    if (!result) refuse("an operator must be a polynomial in Δ, such as (1 + Δ)^2");
    if (is_one_of(next(), U"*/") || factor_follows())
      refuse("it is ambiguous how far the operator reaches; put its operand in brackets");
    return *result;
  }

  Tree sum() {
    Tree f = product();
    while (next() == '+' || next() == '-') {
      const Kind kind = plain(text_[at_++]) == '+' ? Kind::add : Kind::subtract;
      f = Tree(kind, f, product());
    }
    return f;
  }

  /// Whether a factor comes next with no operator before it. Between bars, a bar closes.
  bool factor_follows() { return starts_operand(next()) && !(in_bars_ && peek() == '|'); }

  Tree product() {
    Tree f = signed_factor();
    for (bool divided = false;;) {
      if (next() == '*' || next() == '/') {
        divided = plain(text_[at_++]) == '/';
        f = divided ? f / signed_factor() : times_or_applied(f, signed_factor());
      } else if (factor_follows()) {
        if (starts_number(peek())) refuse("expected an operator before this number");
        if (divided) refuse("a/b c is ambiguous; write (a/b)*c or a/(b*c)");
        if (peek() == '|' && (bar_might_open_ || is_one_of(peek(1), U"+-")))
          refuse("these bars can be paired in two ways; write abs(...)");
        f = times_or_applied(f, signed_factor());
      } else {
        return f;
      }
    }
  }

  /// Every recursion passes through here or through prefixed().
  Tree signed_factor() {
    descend();
    Tree f = take('-') ? -signed_factor() : take('+') ? signed_factor() : power();
    --nesting_;
    return f;
  }
  void descend() {
    if (++nesting_ > max_nesting) refuse("it is nested more than " + std::to_string(max_nesting) + " deep");
  }

  bool power_follows() {
    return next() == '^' || (peek() == '*' && peek(1) == '*') || peek() == U'⁻' || superscript(peek()) != 0;
  }

  Tree power() {
    Tree base = primary();
    if (!power_follows()) return base;
    const std::size_t start = at_;
    const Tree exponent = peek() == '^' || peek() == '*' ? caret_exponent(base) : raised_exponent();
    const Tree& size = exponent.is(Kind::negate) ? exponent.a() : exponent;
    if (size.is(Kind::number) && size.number() > Rational(max_exponent))
      refuse_at(start, "an exponent is at most " + std::to_string(max_exponent));
    return {Kind::power, base, exponent};
  }

  Tree caret_exponent(const Tree& base) {
    at_ += peek() == '^' ? 1U : 2U;
    Tree exponent = signed_factor();
    if (starts_name(peek()) && !is_one_of(plain(text_[at_ - 1]), U" )]") && !is_unapplied(base))
      refuse("a^bc is ambiguous; write a^b*c or a^(b*c)");
    return exponent;
  }

  Tree raised_exponent() {
    const std::size_t start = at_;
    const bool negative = take(U'⁻');
    std::string digits;
    for (; superscript(peek()) != 0; ++at_) digits += superscript(peek());
    if (digits.empty()) unexpected("a raised digit");
    if (power_follows()) refuse("a power of a power needs brackets");
    const Tree size = exact(digits, start);
    return negative ? -size : size;
  }

  Tree primary() {
    if (starts_number(next())) return number();
    if (starts_name(peek())) return with_primes(name_or_call());
    if (is_one_of(peek(), U"Δ∇√")) return prefixed();
    if (!is_one_of(peek(), U"([|")) unexpected("a number, a name or a bracket");
    return with_primes(bracket());
  }

  Tree with_primes(Tree f) {
    constexpr std::u32string_view primes = U"'″‴⁗";
    for (; is_one_of(peek(), primes); ++at_)
      for (std::size_t k = 0; k <= primes.find(peek()); ++k) f = Tree(Kind::prime, f);
    const std::size_t after = at_;
    if (f.is(Kind::prime) && is_one_of(next(), U"([") && !sum_follows())
      refuse("a derivative takes no argument; for a product, write * before the bracket");
    at_ = after;
    return f;
  }

  Tree bracket() {
    const char32_t open = text_[at_++];
    const char close = open == '(' ? ')' : open == '[' ? ']' : '|';
    const bool outer = std::exchange(in_bars_, open == '|');
    Tree f = sum();
    if (!take(static_cast<char32_t>(close))) unexpected(std::string("an operator or \"") + close + '"');
    in_bars_ = outer;
    if (open != '|') return f;
    bar_might_open_ = bar_might_open_ || factor_follows();
    return {Kind::abs, f};
  }

  /// Δa, Δ²a, ∇²a or √a.
  Tree prefixed() {
    descend();
    const char32_t symbol = plain(text_[at_++]);
    const bool caret = symbol != U'√' && peek() == '^' && peek(1) == '2' && !starts_number(peek(2));
    const bool squared = caret || (symbol != U'√' && peek() == U'²');
    if (squared) at_ += caret ? 2U : 1U;
    if (symbol == U'∇' && !squared) refuse("write derivatives as u_x, dx(...), lap(...), Δ or ∇²");
    if (symbol != U'√' && is_one_of(next(), U")]+-/")) {
      has_bare_ = true;
      --nesting_;
      const Tree bare = Tree::named(bare_laplacian);
      return symbol == U'Δ' && squared ? bare * bare : bare;
    }
    const bool bracketed = is_one_of(next(), U"([");
    Tree f(symbol == U'√' ? Kind::sqrt : Kind::lap, primary());
    if (power_follows() || (!bracketed && !f.a().is(Kind::lap) && factor_follows()))
      refuse("it is ambiguous how far Δ or √ reaches; write lap(...) or sqrt(...)");
    --nesting_;
    return symbol == U'Δ' && squared ? Tree(Kind::lap, f) : f;
  }

  Tree exact(const std::string& digits, std::size_t start) {
    try {
      return Tree(exact_rational(digits));
    } catch (const std::logic_error&) {
      refuse_at(start, "this is not a number of at most " + std::to_string(max_bits) + " bits");
    }
  }

  Tree number() {
    const std::size_t start = at_;
    std::string digits;
    const auto keep = [&] { digits += static_cast<char>(plain(text_[at_++])); };
    while (starts_number(peek()) && !elementwise()) keep();
    if (is_one_of(peek(), U"eE") && is_digit(peek(is_one_of(peek(1), U"+-") ? 2 : 1))) {
      keep();
      for (keep(); is_digit(peek());) keep();
    }
    return exact(digits, start);
  }

  /// A Greek letter is a name by itself, with any index: λu is a product, and λ₁ and λ_c are names.
  std::string word() {
    std::string name(spelt(peek()));
    bool letters = name.empty();
    if (!letters) ++at_;
    for (;; ++at_) {
      const char32_t c = peek();
      letters = letters || c == '_';
      if (subscript(c) != 0) {
        name += subscript(c);
        letters = false;
      } else if ((is_digit(c) && name != "pi") || c == '_' || (letters && is_letter(c))) {
        name += static_cast<char>(c);
      } else {
        return name;
      }
    }
  }

  Tree name_or_call() {
    const std::size_t start = at_;
    const std::string name = word();
    const std::size_t after = at_;
    const bool called = is_one_of(next(), U"([");
    if (const auto kind = function_named(name); kind && (called || *kind <= Kind::lap)) {
      if (!called) refuse("expected the argument of " + name + " in brackets");
      return {*kind, bracket()};
    }
    if (called && name != "pi" && !(is_one_letter(name) && sum_follows()))
      refuse_at(start,
                "this is not one of the functions abs sqrt exp log sin cos sinh cosh tanh lap dx dy dz; "
                "for a product, write * before the bracket");
    at_ = after;
    return name == "pi" ? Tree::pi() : Tree::named(name);
  }

  static bool is_one_letter(const std::string& name) {
    const std::string stem = name.substr(0, name.find_first_of("_0123456789"));
    return stem.size() == 1 ||
           std::find(letter_names.begin(), letter_names.end(), stem) != letter_names.end();
  }

  /// Whether the bracket that opens here holds a sum: u(1 − u) is a product, but f(u) and u(x) are not.
  [[nodiscard]] bool sum_follows() const {
    int depth = 0;
    char32_t last = '(';
    for (std::size_t i = 0; peek(i) != end; ++i) {
      const char32_t c = peek(i);
      depth += is_one_of(c, U"([") ? 1 : is_one_of(c, U")]") ? -1 : 0;
      if (depth == 0) break;
      if (depth == 1 && is_one_of(c, U"+-") && !is_one_of(last, U"([*/^")) return true;
      if (c != ' ') last = c;
    }
    return false;
  }

  std::u32string text_;
  std::size_t at_ = 0;
  int nesting_ = 0;
  bool in_bars_ = false;
  bool has_bare_ = false;        ///< Whether any Δ had no operand.
  bool bar_might_open_ = false;  ///< An earlier closing bar had an operand after it.
};

/// The name as formulas hold it: "lambda" for "λ". Throws for a text that is not one name.
inline std::string canonical_name(const std::string& text) {
  const Tree f = function_named(text).value_or(Kind::dx) <= Kind::lap ? Tree() : Parser(text).formula();
  if (!f.is(Kind::name)) reject(quoted_text(text) + " cannot be the name of a parameter or an unknown");
  return f.name();
}

}  // namespace plumb::detail::symbolic

// A number made of integrals, maxima and minima of formulas. docs/enclosures.md gives the grammar.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <plumb/formula/formula.hpp>

namespace plumb::detail {

/// The integral over the box, or the greatest or the least value on its closure, of a formula.
struct Functional {
  enum class Kind { integral, maximum, minimum };
  static constexpr std::array<std::string_view, 3> words{"int", "max", "min"};

  Kind kind;
  Formula argument;
  std::string name;  ///< Stands for it in the formula around it.

  [[nodiscard]] std::string word() const { return std::string(words.at(static_cast<std::size_t>(kind))); }
};

/// A formula in functionals, such as "int(u_x^2)/int(u^2)". Bad text throws std::invalid_argument.
class Quantity {
 public:
  static constexpr std::size_t functional_limit = 32;

  explicit Quantity(const std::string& text) {
    if (text.size() > symbolic::max_length)
      refuse(text, "it is longer than " + std::to_string(symbolic::max_length) + " bytes");
    for (const std::string_view word : Functional::words) {
      if (text.find(std::string(word) + '_') != std::string::npos)
        refuse(text,
               "no name in it may hold " + std::string(word) + "_; write int(...), max(...) or min(...)");
    }
    std::string outer;
    std::size_t done = 0;
    while (const std::optional<Call> call = next_call(text, done)) {
      const std::size_t close = closing_bracket(text, call->open);
      const std::string inner = text.substr(call->open + 1, close - call->open - 1);
      if (next_call(inner, 0)) refuse(text, "int, max and min may not stand inside each other");
      if (inner.find(',') != std::string::npos) {
        refuse(text, "int, max and min take one formula and range over the whole box; decimals have a point");
      }
      if (functionals_.size() == functional_limit)
        refuse(text, "it has more than " + std::to_string(functional_limit) + " of int, max and min");
      Functional& functional = functionals_.emplace_back(Functional{call->kind, inner, ""});
      functional.name = functional.word() + '_' + std::to_string(functionals_.size());
      outer += text.substr(done, call->start - done) + ' ' + functional.name + ' ';
      done = close + 1;
    }
    if (functionals_.empty()) refuse(text, "it needs int(...), max(...) or min(...), as in int(u^2)");
    outer_ = outer + text.substr(done);
  }

  /// In the names of the functionals, and in parameters.
  [[nodiscard]] const Formula& outer() const { return outer_; }
  [[nodiscard]] const std::vector<Functional>& functionals() const { return functionals_; }

  /// ASCII that reads back as the same number.
  [[nodiscard]] std::string text() const {
    std::string result = outer_.text();
    // Later names go first, since int_1 starts int_10.
    for (std::size_t k = functionals_.size(); k-- > 0;) {
      const Functional& each = functionals_[k];
      result.replace(result.find(each.name), each.name.size(),
                     each.word() + '(' + each.argument.text() + ')');
    }
    return result;
  }

 private:
  /// Where the word of a functional starts, and where its bracket opens.
  struct Call {
    Functional::Kind kind;
    std::size_t start, open;
  };

  [[noreturn]] static void refuse(const std::string& text, const std::string& reason) {
    symbolic::reject("cannot read " + quoted_text(text) + ": " + reason);
  }

  static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
  static bool is_in_name(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; }

  static std::optional<Call> next_call(const std::string& text, std::size_t from) {
    for (std::size_t start = from, end = from; start < text.size(); start = end) {
      for (end = start + 1; is_letter(text[start]) && end < text.size() && is_in_name(text[end]);) ++end;
      const auto* const word = std::ranges::find(Functional::words, text.substr(start, end - start));
      const std::size_t open = text.find_first_not_of(" \t", end);
      if (word != Functional::words.end() && open != std::string::npos &&
          (text[open] == '(' || text[open] == '['))
        return Call{static_cast<Functional::Kind>(word - Functional::words.begin()), start, open};
    }
    return std::nullopt;
  }

  static std::size_t closing_bracket(const std::string& text, std::size_t open) {
    int depth = 0;
    for (std::size_t k = open; k < text.size(); ++k) {
      depth += text[k] == '(' || text[k] == '[' ? 1 : text[k] == ')' || text[k] == ']' ? -1 : 0;
      if (depth > 0) continue;
      if (text[k] != (text[open] == '(' ? ')' : ']')) break;
      return k;
    }
    refuse(text, "a bracket of int, max or min is not closed");
  }

  Formula outer_;
  std::vector<Functional> functionals_;
};

}  // namespace plumb::detail

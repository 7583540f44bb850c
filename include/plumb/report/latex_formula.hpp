// Formulas and problems in LaTeX. It is written from the tree, so no character that was typed reaches it.
#pragma once

#include <plumb/equation/problem.hpp>
#include <plumb/report/latex_numbers.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace plumb::detail {

/// Writes for math mode. A long formula may break after any operation.
class LatexFormulas {
  using Binding = symbolic::Binding;
  using Kind = symbolic::Kind;
  using Tree = symbolic::Tree;

 public:
  /// `names` has all that will occur. If two would look alike, as u1 and u_1, none gets a subscript.
  explicit LatexFormulas(const std::vector<std::string>& names) {
    std::set<std::string> looks;
    for (const std::string& each : names) looks.insert(name(each));
    as_typed_ = looks.size() < names.size();
    known_.insert(names.begin(), names.end());
  }

  [[nodiscard]] std::string name(const std::string& typed) const {
    if (const std::size_t bar = typed.rfind('_'); is_derivative(typed, bar)) {
      const std::string unknown = name(typed.substr(0, bar));
      return (unknown.find('_') == std::string::npos ? unknown : '(' + unknown + ')') + "_{" +
             typed.substr(bar + 1) + '}';
    }
    const std::size_t end = std::min(typed.find_first_of("_0123456789"), typed.size());
    const std::string stem = typed.substr(0, end);
    const std::string index = typed.substr(end + (typed[end] == '_' && end + 1 < typed.size() ? 1 : 0));
    const bool greek = std::ranges::count(symbolic::letter_names, stem) > 0;
    if (as_typed_ || index.size() > 8 || (!greek && stem.size() > 1))
      return "\\mathrm{" + word(typed, "}\\allowbreak\\mathrm{") + '}';
    return (greek ? "{\\" + stem + '}' : stem) + (index.empty() ? "" : "_{" + word(index) + '}');
  }

  [[nodiscard]] std::string operator()(const Formula& f) const { return text(f.tree()); }

  /// Mathematics within a sentence.
  [[nodiscard]] Notation notation() const {
    return {
        [math = *this](const Formula& f) { return '$' + math(f) + '$'; },
        [math = *this](const Formula& f, const Formula& g) { return '$' + math(f) + '=' + math(g) + '$'; }};
  }

 private:
  /// Whether it is no name of its own, but a known one with a suffix such as _xx.
  [[nodiscard]] bool is_derivative(const std::string& typed, std::size_t bar) const {
    return bar != std::string::npos && !known_.contains(typed) && known_.contains(typed.substr(0, bar)) &&
           (typed.substr(bar) == "_t" || symbolic::spelt_jet(typed).order() > 0);
  }

  static std::string word(const std::string& characters, const char* gap = "\\allowbreak ") {
    std::string result;
    for (std::size_t k = 0; k < characters.size(); ++k) {
      if (k > 0 && k % 20 == 0) result += gap;
      result.append(characters[k] == '_' ? "\\" : "").append(1, characters[k]);
    }
    return result;
  }

  static std::string number(const std::string& text) {
    const std::size_t e = text.find('e');
    return word(text.substr(0, e)) +
           (e == std::string::npos ? "" : latex_power(std::stol(text.substr(e + 1))));
  }

  static bool starts_with_number(const Tree& f) {
    const bool infix = f.is(Kind::multiply) || f.is(Kind::divide) || f.is(Kind::power);
    return infix ? starts_with_number(f.a()) : f.is(Kind::number);
  }

  static bool is_letter(const Tree& f) {
    return f.is(Kind::power) ? is_letter(f.a())
                             : f.is(Kind::pi) || (f.is(Kind::name) && f.name().size() == 1);
  }

  /// A product is written without a sign only where that cannot be misread.
  [[nodiscard]] std::string product(const Tree& f) const {
    const Tree& last = f.a().is(Kind::multiply) || f.a().is(Kind::negate)
                           ? (f.a().is(Kind::negate) ? f.a().a() : f.a().b())
                           : f.a();
    const std::string left = text(f.a(), last.is(Kind::divide) ? Binding::atom : Binding::signed_product);
    const bool fraction = last.is(Kind::number) &&
                          symbolic::number_text(last.number()).find_first_of("/e") != std::string::npos;
    if (starts_with_number(f.b()) || last.is(Kind::lap) || fraction)
      return left + "\\cdot " + text(f.b(), Binding::power);
    const bool close = is_letter(f.b()) && (last.is(Kind::number) || is_letter(last));
    return left + (close ? "\\allowbreak " : "\\,\\allowbreak ") + text(f.b(), Binding::power);
  }

  /// In brackets if it binds less tightly than `needed`.
  [[nodiscard]] std::string text(const Tree& f, Binding needed = Binding::sum) const {
    std::string out;
    Binding binding = Binding::product;
    switch (f.kind()) {
      case Kind::number:
        out = symbolic::number_text(f.number());
        if (out.find_first_of("-/e") == std::string::npos) binding = Binding::atom;
        out = number(out);
        break;
      case Kind::pi:
        return "{\\pi}";
      case Kind::name:
        return name(f.name());
      case Kind::add:
      case Kind::subtract:
        binding = Binding::sum;
        out = text(f.a()) + (f.is(Kind::add) ? '+' : '-') + text(f.b(), Binding::product);
        break;
      case Kind::multiply:
        out = product(f);
        break;
      case Kind::divide:
        out = text(f.a(), Binding::signed_product) + "/\\allowbreak " + text(f.b(), Binding::power);
        break;
      case Kind::power:
        binding = Binding::power;
        out = text(f.a(), Binding::atom) + "^{" + text(f.b()) + '}';
        break;
      case Kind::signed_power:
        return text(Formula(symbolic::text_of(f)).tree(), needed);
      case Kind::negate:
        out = '-' + text(f.a(), Binding::product);
        break;
      case Kind::abs:
        return "\\mathopen|" + text(f.a()) + "\\mathclose|";
      case Kind::lap:
        binding = Binding::power;
        if (f.a().is(Kind::lap)) {
          out = "\\Delta^{2}" + text(f.a().a(), Binding::atom);
        } else {
          out = "\\Delta " + text(f.a(), Binding::atom);
        }
        break;
      case Kind::dx:
      case Kind::dy:
      case Kind::dz:
        binding = Binding::power;
        out = "\\partial_{" + std::string(symbolic::function_name(f.kind()).substr(1)) + "}(" + text(f.a()) +
              ')';
        break;
      case Kind::prime:
        binding = Binding::power;
        out = text(f.a(), f.a().is(Kind::prime) ? Binding::power : Binding::atom) + '\'';
        break;
      case Kind::sqrt:  // A root sign cannot break.
        out = text(f.a());
        binding = Binding::power;
        out = symbolic::text_of(f).size() < 40 ? "\\sqrt{" + out + '}' : '(' + out + ")^{1/2}";
        break;
      default:
        binding = Binding::power;
        out = '\\' + std::string(symbolic::function_name(f.kind())) + '(' + text(f.a()) + ')';
    }
    if (binding == Binding::product && out[0] == '-') binding = Binding::signed_product;
    return binding < needed ? '(' + out + ')' : out;
  }

  bool as_typed_ = false;
  std::set<std::string> known_;
};

/// The words of a problem, for a theorem.
class LatexProblem {
 public:
  template <IntervalScalar I>
  explicit LatexProblem(const Problem<I>& problem)
      : equations_(problem.equations()), form_(problem.form()), math_(names_of(form_)) {}

  [[nodiscard]] const LatexFormulas& math() const { return math_; }

  /// "Consider … ." The value of the parameter `varied` is left out.
  [[nodiscard]] std::string sentence(const std::string& varied = "") const {
    std::string out = "Consider\n\\begin{center}\n";
    for (const std::string& text : equations_) {
      const Equality equation(text);
      out += "% " + text + "\n$" + math_(equation.left()) + '=' + math_(equation.right()) + "$\\par\n";
    }
    out += "\\end{center}\n";
    const char* joint = "for $";
    for (const auto& [name, value] : form_.parameters) {
      if (name != varied) out += std::exchange(joint, "and $") + math_.name(name) + '=' + math_(value) + "$ ";
    }
    joint = "on $\\Omega=(";
    for (const auto& [from, to] : form_.region.axes)
      out += std::exchange(joint, "\\times(") + math_(from) + ',' + math_(to) + ')';
    return out + "$, with " + boundary_text(form_, math_.notation()) + ".\n";
  }

  /// A phrase of the library's own, with each word x, y and z set as mathematics.
  static std::string with_coordinates(const std::string& phrase) {
    std::string out;
    for (std::size_t k = 0; k < phrase.size(); ++k) {
      const bool alone = k > 0 && phrase[k - 1] == ' ' &&
                         (k + 1 == phrase.size() || phrase[k + 1] == ' ' || phrase[k + 1] == ',');
      out += alone && phrase[k] >= 'x' && phrase[k] <= 'z' ? std::string{'$', phrase[k], '$'}
                                                           : std::string{phrase[k]};
    }
    return out;
  }

 private:
  static std::vector<std::string> names_of(const Form& form) {
    std::vector<std::string> names;
    for (std::size_t j = 0; j < typed_count(form); ++j) names.push_back(form.rows[j].unknown);
    for (const auto& parameter : form.parameters) names.push_back(parameter.first);
    return names;
  }

  std::vector<std::string> equations_;
  Form form_;
  LatexFormulas math_;
};

}  // namespace plumb::detail

// The words with which a verdict restates its equation, its domain, its class and its norm.
#pragma once

#include <plumb/equation/family.hpp>

#include <array>
#include <string>

namespace plumb::detail {

/// Whether x is wider than rounding would make it.
template <IntervalScalar I>
bool is_range(const I& x) {
  return sup(x) - inf(x) > I(1e-12) * sup(abs(x));
}

/// A short decimal in x, or an interval in a wide x. Otherwise "~" marks a decimal that is only near.
template <IntervalScalar I>
std::string number_phrase(const I& x) {
  if (is_range(x)) return '[' + upper_decimal(inf(x), 15) + ", " + lower_decimal(sup(x), 15) + ']';
  if (has_decimal(x, 24)) return shortest_decimal(x);
  return '~' + shortest_decimal(x * I(1 - 1e-15, 1 + 1e-15));
}

/// The ends of a range of parameters. Each is in its interval, or else rounded towards the other.
template <IntervalScalar I>
std::string range_phrase(const I& from, const I& to) {
  return "from " + (has_decimal(from, 24) ? shortest_decimal(from) : upper_decimal(from, 17)) + " to " +
         (has_decimal(to, 24) ? shortest_decimal(to) : lower_decimal(to, 17));
}

/// The sides are numbers or intervals.
inline std::string rectangle_phrase(const std::string& width, const std::string& height) {
  return (width[0] == '[' || height[0] == '[' ? "every " : "the ") + width + " x " + height + " rectangle";
}

template <IntervalScalar I>
std::string rectangle_phrase(const Rectangle<I>& domain) {
  return rectangle_phrase(number_phrase(domain.width()), number_phrase(domain.height()));
}

/// Such as " sin(3 pi x/a)"; nothing for the constant mode. A `Series` has only sines and cosines.
inline std::string wave_phrase(Wave wave, int mode, const char* variable) {
  if (mode == 0) return "";
  return (wave == Wave::sine ? " sin(" : " cos(") + (mode == 1 ? "" : std::to_string(mode) + ' ') + "pi " +
         variable + ')';
}

/// Adds `factor` times `rest` to a sum, where `rest` is empty or starts with a space.
inline void add_phrase(std::string& sum, std::string factor, const std::string& rest) {
  const std::size_t sign = factor[0] == '~' ? 1 : 0;
  const bool negative = factor[sign] == '-';
  if (negative) factor.erase(sign, 1);
  sum += sum.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
  sum += factor == "1" && !rest.empty() ? rest.substr(1) : factor + rest;
}

/// A coefficient of more than twelve waves is only named.
template <IntervalScalar I>
std::string terms_phrase(const std::vector<Term<I>>& terms) {
  std::string sum;
  for (const Term<I>& term : terms) {
    std::string power = term.power == 0 ? "" : term.modulus ? " |u|" : " u", waves;
    if (term.power > 1) power += '^' + std::to_string(term.power);
    std::pair<std::string, std::string> last;
    int count = 0;
    for (const Series<I>& part : term.coefficient.parts()) {
      for (int k = 0; k < part.x().size(); ++k) {
        for (int l = 0; l < part.y().size(); ++l) {
          if (identical(part.coefficients()(k, l), I(0)) || ++count > 12) continue;
          last = {number_phrase(part.coefficients()(k, l)),
                  wave_phrase(part.x().wave, part.x()[k], "x/a") +
                      wave_phrase(part.y().wave, part.y()[l], "y/b")};
          add_phrase(waves, last.first, last.second);
        }
      }
    }
    if (count > 12) waves = "the given series of " + std::to_string(count) + " waves";
    if (count == 1) add_phrase(sum, last.first, last.second + power);
    if (count > 1) add_phrase(sum, '(' + waves + ')', power);
  }
  return sum.empty() ? "0" : sum;
}

inline std::string class_phrase(Symmetry symmetry) {
  if (symmetry == whole_space) return "the whole space";
  constexpr std::array<const char*, 3> names{"odd", "even", "any"};
  return std::string("the symmetry class ") + names.at(std::size_t(symmetry.x)) + '-' +
         names.at(std::size_t(symmetry.y));
}

template <IntervalScalar I>
std::string problem_phrase(const std::string& right_side, const Rectangle<I>& domain) {
  const bool waves = right_side.find("pi ") != std::string::npos;
  return "-Laplace u = " + right_side + " on " + rectangle_phrase(domain) +
         (waves ? " (0, a) x (0, b)" : "") + ", with u = 0 on its boundary,";
}

/// The indented lines that go on from a verdict's first, for −Δu = `right_side`.
template <IntervalScalar I>
std::string setting_lines(const std::string& right_side, const Space<I>& space, Symmetry symmetry) {
  return "  for " + problem_phrase(right_side, space.domain()) + "\n  in " + class_phrase(symmetry) +
         ", where H has the norm (|grad u|^2 + sigma |u|^2)^(1/2) with sigma = " +
         number_phrase(space.sigma()) + '\n';
}

}  // namespace plumb::detail

// Numbers and enclosures in LaTeX's math mode, in the paper's notation.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/report/numerals.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace plumb::detail {

/// The lines of one cell of a table.
using MathLines = std::vector<std::string>;

inline std::string latex_power(long exponent) {
  return exponent == 0 ? "" : "\\cdot10^{" + std::to_string(exponent) + '}';
}

inline std::string latex_number(const Numeral& x) {
  if (x.mantissa.ends_with("inf")) return x.mantissa[0] == '-' ? "-\\infty" : "\\infty";
  return x.mantissa + latex_power(x.exponent);
}

inline std::string latex_number(const NumberLabel& x) {
  return (x.exact ? "" : "{\\approx}") + latex_number(x.number);
}

/// `digits` in lines of at most 26, so that two columns fit the page, and then `end`.
inline MathLines broken_digits(const std::string& digits, const std::string& end) {
  constexpr std::size_t longest = 26;
  const std::size_t count = (digits.size() + longest - 1) / longest,
                    length = (digits.size() + count - 1) / count;
  MathLines lines;
  for (std::size_t first = 0; first < digits.size(); first += length)
    lines.push_back((first == 0 ? "" : "\\phantom{0.}") + digits.substr(first, length));
  lines.back() += end;
  return lines;
}

/// The shared digits, then the rest of the lower end as a subscript and of the upper end as a superscript.
/// Ends that share no decimal, or too few, as on both sides of 1, are written in full in brackets.
template <class = OnUse>
MathLines latex_enclosure(const NumeralPair& x) {
  const std::string &low = x.lower.mantissa, &high = x.upper.mantissa;
  const std::string power = latex_power(x.lower.exponent);
  if (x.lower == x.upper) return broken_digits(low, power);
  const auto shared = static_cast<std::size_t>(
      std::mismatch(low.begin(), low.end(), high.begin(), high.end()).first - low.begin());
  const std::size_t point = low.find('.');
  if (x.lower.exponent == x.upper.exponent && low.size() == high.size() && point != std::string::npos &&
      shared > point + 1 && low.size() - shared <= 8) {
    return broken_digits(low.substr(0, shared),
                         "_{" + low.substr(shared) + "}^{" + high.substr(shared) + '}' + power);
  }
  if (low.size() + high.size() <= 20)
    return {'[' + latex_number(x.lower) + ',' + latex_number(x.upper) + ']'};
  MathLines lines = broken_digits('[' + low, power + ',');
  const MathLines more = broken_digits(high, latex_power(x.upper.exponent) + ']');
  lines.push_back("\\mathopen{\\phantom{[}}" + more[0]);
  lines.insert(lines.end(), more.begin() + 1, more.end());
  return lines;
}

}  // namespace plumb::detail

// A number that a user has typed, either plainly or as a formula such as pi^2.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/core/quote.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/mp_interval.hpp>

#include <cstddef>
#include <stdexcept>
#include <string>

namespace plumb {

/// A plain number, in any form that a scalar reads, as one exact constant. Any other text is read as a
/// formula.
[[nodiscard]] inline Formula exact_formula(const std::string& text) {
  try {
    return Formula(detail::symbolic::Tree(detail::exact_rational(text)));
  } catch (const std::invalid_argument&) {  // It is no plain number.
    return text;
  }
}

/// A number or a formula without names, as a text that every scalar reads. That is the number itself if it is
/// plainly rational. Otherwise it is an enclosure "[a, b]", with enough digits for a scalar of so many bits,
/// up to 512. Throws std::invalid_argument for any other text, and for a formula of size 1e1000 or more, and
/// std::domain_error if it is not defined.
[[nodiscard]] inline std::string constant_text(const std::string& text, int bits = 512) {
  using Wide = MpInterval<640>;
  constexpr std::size_t longest_fraction = 200;
  constexpr int spare_digits = 4;
  if (bits < 1 || bits > 512) throw std::invalid_argument("plumb: the bits must be from 1 to 512");
  try {
    detail::exact_rational(text);
    return detail::with_ascii_minus(text);
  } catch (const std::logic_error&) {  // It is no plain number, or one beyond the limits.
  }
  const Formula formula(text);
  if (!formula.names().empty()) {
    throw std::invalid_argument("plumb: a number has no name in it but pi, and this has " +
                                detail::quoted_text(*formula.names().begin()));
  }
  const Wide value = formula.value<Wide>();
  // It is defined, or `value` would have thrown, so simplifying does not change it.
  const Formula simple = detail::simplified(formula);
  if (simple.tree().is(detail::symbolic::Kind::number)) {
    std::string fraction = detail::symbolic::fraction_text(simple.tree().number());
    if (fraction.size() <= longest_fraction) return fraction;
  }
  if (!(abs(value) < Wide("1e1000"))) {
    throw std::invalid_argument("plumb: a number must be below 1e1000 in size, not " +
                                detail::quoted_text(text));
  }
  const int digits = bits * 302 / 1000 + spare_digits;  // log₁₀ 2 < 0.302
  const std::string lower = lower_decimal(value, digits), upper = upper_decimal(value, digits);
  return lower == upper ? lower : '[' + lower + ", " + upper + ']';
}

}  // namespace plumb

#pragma pop_macro("I")

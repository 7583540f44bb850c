// The digits that a report prints for a bound, an enclosure or a parameter.
#pragma once

#include <plumb/interval/decimal.hpp>

#include <algorithm>
#include <cstddef>
#include <string>

namespace plumb::detail {

/// More would not fit a page. It is above what 256 bits hold.
inline constexpr int report_digits_limit = 80;

/// The number mantissa·10^exponent. The mantissa has its sign and its point, or is "inf" or "-inf".
struct Numeral {
  std::string mantissa;
  long exponent = 0;

  [[nodiscard]] std::string text() const {
    return exponent == 0 ? mantissa : mantissa + 'e' + std::to_string(exponent);
  }

  /// The same number with no zeros at the end of its fraction.
  [[nodiscard]] Numeral trimmed() const {
    if (mantissa.find('.') == std::string::npos) return *this;
    const std::size_t last = mantissa.find_last_not_of('0');
    return {mantissa.substr(0, mantissa[last] == '.' ? last : last + 1), exponent};
  }

  friend bool operator==(const Numeral&, const Numeral&) = default;
};

/// ⌊log10 |x|⌋, for x finite and not zero.
inline long decimal_exponent(mpfr_srcptr x) { return leading_digits(x, 10, 2, MPFR_RNDZ).exponent; }

/// x rounded to `count` significant digits, all of them written.
inline Numeral numeral(mpfr_srcptr x, int count, mpfr_rnd_t direction) {
  if (!mpfr_regular_p(x)) return {decimal(x, 1, direction)};
  Digits number = leading_digits(x, 10, count, direction);
  number.digits.resize(static_cast<std::size_t>(count), '0');
  if (number.exponent < -4 || number.exponent >= std::min(count, 7))
    return {number.sign + number.with_point_after(1), number.exponent};
  if (number.exponent >= 0)
    return {number.sign + number.with_point_after(static_cast<std::size_t>(number.exponent) + 1)};
  return {number.sign + "0." + std::string(static_cast<std::size_t>(-number.exponent) - 1, '0') +
          number.digits};
}

/// x to eight decimals, and to no fewer than five significant digits.
inline Numeral bound_numeral(mpfr_srcptr x, mpfr_rnd_t direction) {
  const long exponent = mpfr_regular_p(x) ? decimal_exponent(x) : 0;
  return numeral(x, static_cast<int>(std::clamp(exponent + 9, 5L, 15L)), direction);
}

/// At least all of x.
template <IntervalScalar I>
Numeral upper_numeral(const I& x) {
  return bound_numeral(&printable(x).get()->right, MPFR_RNDU);
}

/// At most all of x.
template <IntervalScalar I>
Numeral lower_numeral(const I& x) {
  return bound_numeral(&printable(x).get()->left, MPFR_RNDD);
}

/// The two ends of an enclosure, ready to print.
struct NumeralPair {
  Numeral lower, upper;

  [[nodiscard]] std::string text() const { return '[' + lower.text() + ", " + upper.text() + ']'; }
};

/// The ends of x, rounded outward at the third digit of its width, or else to `limit` digits.
inline NumeralPair outward_numerals(mpfi_srcptr x, int limit) {
  const mpfr_srcptr low = &x->left, high = &x->right;
  mp::Number<53> gap;
  mpfr_sub(gap.get(), high, low, MPFR_RNDU);
  int count = limit;
  if (mpfr_regular_p(gap.get())) {
    const long digits = decimal_exponent(mp::far_end(x)) - decimal_exponent(gap.get()) + 3;
    count = static_cast<int>(std::min<long>(std::max(digits, 4L), limit));
  } else if (!mpfr_zero_p(gap.get())) {
    count = std::min(limit, 8);
  }
  const NumeralPair ends{numeral(low, count, MPFR_RNDD), numeral(high, count, MPFR_RNDU)};
  return ends.lower == ends.upper ? NumeralPair{ends.lower.trimmed(), ends.upper.trimmed()} : ends;
}

template <IntervalScalar I>
NumeralPair outward_numerals(const I& x) {
  return outward_numerals(printable(x).get(), std::min(decimal_digits<I>, report_digits_limit));
}

/// The name of a parameter or a side. If it is not `exact`, it is only near the number.
struct NumberLabel {
  Numeral number;
  bool exact;

  [[nodiscard]] std::string text() const { return (exact ? "" : "~") + number.text(); }
};

/// The shortest decimal in x, if one has at most 15 digits.
template <IntervalScalar I>
NumberLabel number_label(const I& x) {
  const auto ends = printable(x);
  if (mp::holds_zero(ends.get())) return {{"0"}, true};
  if (!has_decimal(x, 15)) return {numeral(mp::far_end(ends.get()), 10, MPFR_RNDN).trimmed(), false};
  return {numeral(&MpInterval<64>(shortest_decimal(x)).get()->left, 15, MPFR_RNDN).trimmed(), true};
}

/// x to about `count` digits, for a scale.
inline std::string nearest_decimal(double x, int count) {
  mp::Number<53> value;
  mpfr_set_d(value.get(), x, MPFR_RNDN);
  return numeral(value.get(), count, MPFR_RNDN).trimmed().text();
}

}  // namespace plumb::detail

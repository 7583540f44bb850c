// Intervals as text, rounded outward and the same in every locale.
#pragma once
#pragma push_macro("I")
#undef I

#include <mpfr.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <ostream>
#include <stdexcept>
#include <string>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/convert.hpp>
#include <plumb/interval/mp_interval.hpp>

namespace plumb {
namespace detail {

inline constexpr int max_decimal_digits = 9000;

/// Enough decimal digits to tell any two ends of I apart: 17 for doubles.
template <IntervalScalar I>
inline constexpr int decimal_digits = I::digits * 30103 / 100000 + 2;

/// x in a form that MPFR can print.
template <IntervalScalar I>
MpInterval<std::max(I::digits, 53)> printable(const I& x) {
  return convert<MpInterval<std::max(I::digits, 53)>>(x);
}

/// The number ±d.ddd·baseᵉ, with no zeros at the end of its digits.
struct Digits {
  std::string sign;
  std::string digits;
  long exponent;

  /// "e+05".
  [[nodiscard]] std::string power_of_ten() const {
    return std::string(exponent < 0 ? "e-" : "e+") + (std::labs(exponent) < 10 ? "0" : "") +
           std::to_string(std::labs(exponent));
  }

  [[nodiscard]] std::string with_point_after(std::size_t count) const {
    if (digits.size() <= count) return digits + std::string(count - digits.size(), '0');
    return digits.substr(0, count) + '.' + digits.substr(count);
  }
};

/// The first `count` digits of x, which is finite and not zero.
inline Digits leading_digits(mpfr_srcptr x, int base, int count, mpfr_rnd_t direction) {
  mp::free_caches_with_thread();
  std::string text(static_cast<std::size_t>(count) + 8, '\0');
  mpfr_exp_t exponent = 0;
  mpfr_get_str(text.data(), &exponent, base, static_cast<std::size_t>(count), x, direction);
  text.resize(text.find('\0'));
  text.resize(text.find_last_not_of('0') + 1);
  const std::size_t first = text[0] == '-' ? 1 : 0;
  return {text.substr(0, first), text.substr(first), exponent - 1};
}

/// x rounded to `count` digits, laid out as printf's %g does.
inline std::string decimal(mpfr_srcptr x, int count, mpfr_rnd_t direction) {
  if (count < 1 || count > max_decimal_digits)
    throw std::invalid_argument("plumb: a decimal has from 1 to " + std::to_string(max_decimal_digits) +
                                " digits, not " + std::to_string(count));
  if (mpfr_zero_p(x)) return "0";
  if (mpfr_inf_p(x)) return mpfr_signbit(x) ? "-inf" : "inf";
  const Digits number = leading_digits(x, 10, count, direction);
  const auto places = static_cast<std::size_t>(std::labs(number.exponent));
  if (number.exponent < -4 || number.exponent >= count)
    return number.sign + number.with_point_after(1) + number.power_of_ten();
  if (number.exponent < 0) return number.sign + "0." + std::string(places - 1, '0') + number.digits;
  return number.sign + number.with_point_after(places + 1);
}

/// A finite x rounded to `places` digits after the point, laid out as printf's %e does.
inline std::string scientific(mpfr_srcptr x, int places, mpfr_rnd_t direction) {
  Digits number = mpfr_zero_p(x) ? Digits{"", "0", 0} : leading_digits(x, 10, places + 1, direction);
  number.digits.resize(static_cast<std::size_t>(places) + 1, '0');
  return number.sign + number.with_point_after(1) + number.power_of_ten();
}

/// The same as %f does, unless it has too many digits before the point. The direction is down or up.
inline std::string fixed(mpfr_srcptr x, int places, mpfr_rnd_t direction) {
  Digits number{"", "0", 0};
  if (!mpfr_zero_p(x)) {
    const Digits first = leading_digits(x, 10, 1, MPFR_RNDZ);
    if (first.exponent >= max_decimal_digits) return scientific(x, places, direction);
    if (first.exponent >= -places) {
      number = leading_digits(x, 10, static_cast<int>(first.exponent) + 1 + places, direction);
    } else if (first.sign.empty() == (direction == MPFR_RNDU)) {
      number = {first.sign, "1", -places};
    }
  }
  const auto whole = static_cast<std::size_t>(std::max(number.exponent, 0L) + 1);
  number.digits.insert(0, static_cast<std::size_t>(std::max(-number.exponent, 0L)), '0');
  number.digits.resize(whole + static_cast<std::size_t>(places), '0');
  return number.sign + number.with_point_after(whole);
}

/// A finite x as a hexadecimal float with the leading digit 1.
inline std::string hexadecimal(mpfr_srcptr x) {
  if (mpfr_zero_p(x)) return "0x0p+0";
  const Digits binary = leading_digits(x, 2, static_cast<int>(mpfr_get_prec(x)), MPFR_RNDN);
  std::string text = binary.sign + (binary.digits.size() > 1 ? "0x1." : "0x1");
  for (std::size_t first = 1; first < binary.digits.size(); first += 4) {
    std::string group = binary.digits.substr(first, 4);
    group.resize(4, '0');
    text += "0123456789abcdef"[std::stoi(group, nullptr, 2)];
  }
  return text + (binary.exponent < 0 ? "p" : "p+") + std::to_string(binary.exponent);
}

/// x in the notation and to the precision that a stream asks for.
inline std::string as_stream_asks(const std::ios_base& stream, mpfr_srcptr x, mpfr_rnd_t direction) {
  const auto digits =
      static_cast<int>(std::clamp<std::streamsize>(stream.precision(), 0, max_decimal_digits));
  const std::ios_base::fmtflags notation = stream.flags() & std::ios_base::floatfield;
  if (mpfr_inf_p(x) || notation == std::ios_base::fmtflags())
    return decimal(x, std::max(digits, 1), direction);
  if (notation == std::ios_base::fixed) return fixed(x, digits, direction);
  return notation == std::ios_base::scientific ? scientific(x, digits, direction) : hexadecimal(x);
}

/// Whether x, which does not hold 0, holds a decimal of `count` digits. The candidate is the end nearer to 0,
/// rounded away from 0. Rounded away again, it must not pass the other. `spare` has the precision of x.
inline bool decimal_inside(mpfi_srcptr x, int count, mpfr_ptr spare) {
  const mpfr_srcptr near = mp::end(x, mp::sign(&x->left) < 0), far = mp::far_end(x);
  const Digits number = leading_digits(near, 10, count, MPFR_RNDA);
  const long last_place = number.exponent + 1 - static_cast<long>(number.digits.size());
  mpfr_set_str(spare, (number.digits + 'e' + std::to_string(last_place)).c_str(), 10, MPFR_RNDU);
  return !(mpfr_cmpabs(spare, far) > 0);
}

/// A decimal in x with the fewest digits. `spare` has the precision of x.
inline std::string shortest_inside(mpfi_srcptr x, mpfr_ptr spare) {
  if (mp::holds_zero(x)) return "0";
  const mpfr_srcptr near = mp::end(x, mp::sign(&x->left) < 0);
  for (int count = 1; count <= max_decimal_digits; ++count) {
    if (!decimal_inside(x, count, spare)) continue;
    const Digits number = leading_digits(near, 10, count, MPFR_RNDA);
    if (number.exponent >= count && number.exponent < 17)
      return number.sign + number.with_point_after(static_cast<std::size_t>(number.exponent) + 1);
    return decimal(near, count, MPFR_RNDA);
  }
  throw std::length_error("plumb: no decimal of " + std::to_string(max_decimal_digits) +
                          " digits lies in the interval");
}

/// A point as a hexadecimal float, such as "0x1.8p+1". Throws std::invalid_argument if x is not a point.
template <IntervalScalar I>
std::string exact_hex(const I& x) {
  const auto point = printable(x);
  if (!(sup(point) <= inf(point))) throw std::invalid_argument("plumb: only a point can be written exactly");
  return hexadecimal(&point.get()->left);
}

/// Whether x holds a decimal of at most so many significant digits.
template <IntervalScalar I>
bool has_decimal(const I& x, int digits) {
  const auto ends = printable(x);
  if (mp::holds_zero(ends.get())) return true;
  mp::Number<std::max(I::digits, 53)> spare;
  return decimal_inside(ends.get(), digits, spare.get());
}

/// The shortest decimal in x: "2.7" for I("2.7").
template <IntervalScalar I>
std::string shortest_decimal(const I& x) {
  return shortest_inside(printable(x).get(), mp::Number<std::max(I::digits, 53)>().get());
}

}  // namespace detail

/// The greatest decimal of `digits` significant digits (1 to 9000) that is ≤ all of x, or "-inf". By default
/// it has all the digits of I.
template <IntervalScalar I>
[[nodiscard]] std::string lower_decimal(const I& x, int digits = detail::decimal_digits<I>) {
  return detail::decimal(&detail::printable(x).get()->left, digits, MPFR_RNDD);
}

/// The least such decimal that is ≥ all of x, or "inf".
template <IntervalScalar I>
[[nodiscard]] std::string upper_decimal(const I& x, int digits = detail::decimal_digits<I>) {
  return detail::decimal(&detail::printable(x).get()->right, digits, MPFR_RNDU);
}

/// Writes "[lower, upper]", rounded outward to the stream's precision and in its notation: the default,
/// std::fixed or std::scientific. std::hexfloat gives the ends exactly.
template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const I& x) {
  const auto ends = detail::printable(x);
  return out << '[' + detail::as_stream_asks(out, &ends.get()->left, MPFR_RNDD) + ", " +
                    detail::as_stream_asks(out, &ends.get()->right, MPFR_RNDU) + ']';
}

}  // namespace plumb

#pragma pop_macro("I")

// Intervals with double ends.
#pragma once
#pragma push_macro("I")
#undef I

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include <plumb/core/whole.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/double_bits.hpp>
#include <plumb/interval/errors.hpp>
#include <plumb/interval/limits.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/interval/rounding.hpp>

namespace plumb {

/// A closed interval of real numbers with double ends, which may be infinite but are never NaN. Every
/// operation encloses its exact result in any floating-point state, and all but small integer powers give the
/// tightest enclosure. An argument outside an operation's domain throws std::domain_error.
class Interval {
 public:
  static constexpr int digits = 53;

  /// Zero.
  constexpr Interval() = default;

  template <std::same_as<detail::Whole> N>
  constexpr Interval(N n) : Interval(int(n)) {}

  template <std::integral N>
  constexpr Interval(N n) {
    if (is_small(n)) {
      lower_ = upper_ = static_cast<double>(n);
    } else {
      *this = narrowed(Mp(n));
    }
  }

  /// Exactly x. Throws std::invalid_argument unless x is finite.
  constexpr Interval(double x) : lower_(x), upper_(x) {
    if (!detail::bits::is_finite(x)) detail::refuse::ends();
  }
  Interval(long double) = delete;

  /// Throws std::invalid_argument unless a real number lies between the ends.
  template <detail::PlainNumber A, detail::PlainNumber B>
  constexpr Interval(A lower, B upper) {
    if (is_small(lower) && is_small(upper)) {
      lower_ = static_cast<double>(lower);
      upper_ = static_cast<double>(upper);
      if (!detail::bits::are_ends(lower_, upper_)) detail::refuse::ends();
    } else {
      *this = narrowed(Mp(lower, upper));
    }
  }

  /// Encloses the exact number or interval that the text names, such as "2.7", "1/3" or "[1, 2]".
  explicit Interval(std::string_view text) : Interval(narrowed(Mp(text))) {}

  static constexpr Interval pi() { return between({0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1}); }

  [[nodiscard]] constexpr double lower() const { return lower_; }
  [[nodiscard]] constexpr double upper() const { return upper_; }

  Interval& operator+=(Interval y) { return *this = *this + y; }
  Interval& operator-=(Interval y) { return *this = *this - y; }
  Interval& operator*=(Interval y) { return *this = *this * y; }
  Interval& operator/=(Interval y) { return *this = *this / y; }

  friend constexpr Interval operator-(Interval x) { return between({-x.upper_, -x.lower_}); }
  friend Interval operator+(Interval x, Interval y) { return outward<Operation::add>(x.ends(), y.ends()); }
  friend Interval operator-(Interval x, Interval y) { return x + -y; }

  friend Interval operator*(Interval x, Interval y) {
    if (x.is_bounded() && y.is_bounded()) [[likely]] {
      if (y.has_one_sign()) [[likely]]
        return product_by_signs(x, y);
      if (x.has_one_sign()) return product_by_signs(y, x);
    }
    return general_product(x.lower_, x.upper_, y.lower_, y.upper_);
  }

  /// An infinite end of x meets the end of y that is nearer to 0, so ∞/∞ does not occur.
  friend Interval operator/(Interval x, Interval y) {
    if (y.holds_zero()) detail::refuse::division();
    const Ends top = x.ends_swapped_by(y.lower_);
    return outward<Operation::divide>(
        top, {y.ends_swapped_by(top.lower).upper, y.ends_swapped_by(top.upper).lower});
  }

  /// True if it is true of all members.
  friend constexpr bool operator<(Interval x, Interval y) { return rank(x.upper_) < rank(y.lower_); }
  friend constexpr bool operator<=(Interval x, Interval y) { return rank(x.upper_) <= rank(y.lower_); }
  friend constexpr bool operator>(Interval x, Interval y) { return y < x; }
  friend constexpr bool operator>=(Interval x, Interval y) { return y <= x; }

  /// An end as a point. An infinite end gives the interval from it to the nearest finite double.
  friend constexpr Interval inf(Interval x) {
    return between({x.lower_, detail::bits::is_finite(x.lower_) ? x.lower_ : -detail::bits::largest});
  }
  friend constexpr Interval sup(Interval x) {
    return between({detail::bits::is_finite(x.upper_) ? x.upper_ : detail::bits::largest, x.upper_});
  }

  friend constexpr Interval hull(Interval x, Interval y) {
    return between({detail::bits::min(x.lower_, y.lower_), detail::bits::max(x.upper_, y.upper_)});
  }

  friend constexpr Interval abs(Interval x) {
    const std::int64_t a = detail::bits::magnitude(x.lower_), b = detail::bits::magnitude(x.upper_);
    return between({detail::bits::to_double(x.has_one_sign() ? std::min(a, b) : 0),
                    detail::bits::to_double(std::max(a, b))});
  }

  friend Interval sqr(Interval x) {
    const Ends size = abs(x).ends();
    return outward<Operation::multiply>(size, size);
  }

  friend Interval sqrt(Interval x) {
    if (rank(x.lower_) < 0) detail::refuse::root();
    return outward<Operation::root>(x.ends(), x.ends());
  }

  friend Interval exp(Interval x) { return narrowed(exp(x.widened())); }
  friend Interval log(Interval x) { return narrowed(log(x.widened())); }
  friend Interval sin(Interval x) { return narrowed(sin(x.widened())); }
  friend Interval cos(Interval x) { return narrowed(cos(x.widened())); }

  template <std::same_as<detail::Whole> N>
  friend Interval pow(const Interval& x, N n) {
    return pow(x, int(n));
  }

  /// x⁰ is 1. A negative power needs an x without 0. For 2 < n ≤ 32 an end may be 2n doubles too far out.
  template <std::integral N>
  friend Interval pow(Interval x, N n) {
    if (n < 1 || n > 32) return n == 0 ? Interval(1) : narrowed(pow(x.widened(), n));
    const auto count = static_cast<unsigned>(n);
    if (count % 2 == 0 || rank(x.lower_) >= 0) return power_of_size(abs(x), count);
    if (rank(x.upper_) <= 0) return -power_of_size(abs(x), count);
    return between({-power_of_size(between({0, -x.lower_}), count).upper_,
                    power_of_size(between({0, x.upper_}), count).upper_});
  }

  /// Needs x > 0, or x ≥ 0 and y > 0.
  friend Interval pow(Interval x, Interval y) { return narrowed(pow(x.widened(), y.widened())); }

 private:
  using Ends = detail::rounding::Ends;
  using Operation = detail::rounding::Operation;
  using Mp = MpInterval<53>;

  static constexpr std::int64_t rank(double x) { return detail::bits::rank(x); }

  /// Whether n is sure to convert to double without rounding.
  template <class N>
  static constexpr bool is_small(N n) {
    if constexpr (std::floating_point<N> || sizeof(N) <= 4) {
      return true;
    } else {
      return n >> 53 == 0 || (std::is_signed_v<N> && ~n >> 53 == 0);
    }
  }

  static constexpr Interval between(Ends ends) {
    Interval result;
    result.lower_ = ends.lower;
    result.upper_ = ends.upper;
    return result;
  }

  template <Operation operation>
  [[gnu::always_inline]] static Interval outward(Ends x, Ends y) {
    return between(detail::rounding::outward<operation>(x, y));
  }

  static Interval narrowed(const Mp& x) { return between({x.lower(), x.upper()}); }
  [[nodiscard]] Mp widened() const { return {lower_, upper_}; }

  [[nodiscard]] constexpr Ends ends() const { return {lower_, upper_}; }
  [[nodiscard]] constexpr bool holds_zero() const { return rank(lower_) <= 0 && rank(upper_) >= 0; }

  [[nodiscard]] constexpr bool is_bounded() const {
    return detail::bits::is_finite(lower_) && detail::bits::is_finite(upper_);
  }

  /// Whether the ends have the same sign bit.
  [[nodiscard]] constexpr bool has_one_sign() const {
    return (detail::bits::of(lower_) ^ detail::bits::of(upper_)) >= 0;
  }

  /// The ends, exchanged if the sign bit of `factor` is set. Signs are hard to predict, so it does not
  /// branch.
  [[nodiscard]] constexpr Ends ends_swapped_by(double factor) const {
    const std::int64_t a = detail::bits::of(lower_), b = detail::bits::of(upper_);
    const std::int64_t change = (a ^ b) & (detail::bits::of(factor) >> 63);
    return {detail::bits::to_double(a ^ change), detail::bits::to_double(b ^ change)};
  }

  /// x·y for bounded x and y, where y has one sign.
  [[gnu::always_inline]] static Interval product_by_signs(Interval x, Interval y) {
    const Ends a = x.ends_swapped_by(y.lower_);
    return outward<Operation::multiply>(a,
                                        {y.ends_swapped_by(a.lower).lower, y.ends_swapped_by(a.upper).upper});
  }

  /// [a, b]·[c, d] as the hull of [a, b]·c and [a, b]·d. 0·∞ is 0, since an infinite end is not a member.
  [[gnu::noinline]] static Interval general_product(double a, double b, double c, double d) {
    const auto times = [a, b](double end) {
      if (detail::bits::is_zero(end)) return Interval();
      const Ends x = between({a, b}).ends_swapped_by(end);
      return outward<Operation::multiply>(
          x, {detail::bits::is_zero(x.lower) ? 0 : end, detail::bits::is_zero(x.upper) ? 0 : end});
    };
    return hull(times(c), times(d));
  }

  /// xⁿ for x ≥ 0 and n ≥ 1. Lower ends stay finite and upper ends keep off 0 unless x = 0: there is no 0·∞.
  static Interval power_of_size(Interval x, unsigned n) {
    Interval result = x;
    for (unsigned bit = std::bit_floor(n) / 2; bit != 0; bit /= 2) {
      result = outward<Operation::multiply>(result.ends(), result.ends());
      if ((n & bit) != 0) result = outward<Operation::multiply>(result.ends(), x.ends());
    }
    return result;
  }

  double lower_ = 0;
  double upper_ = 0;
};

}  // namespace plumb

template <>
struct std::numeric_limits<plumb::Interval> : plumb::detail::Limits<plumb::Interval, -1073, -1021, 1024> {};

#pragma pop_macro("I")

// Boost.Interval as a scalar of plumb: a model for adapting a type of your own.
#pragma once

#ifdef PLUMB_TEST_WITHOUT_BOOST
#include <plumb/interval/interval.hpp>

// The tests that list several scalars then take Interval twice.
namespace adapter {
using BoostInterval = plumb::Interval;
}
#else

#include <boost/numeric/interval.hpp>
#include <cmath>
#include <concepts>
#include <limits>
#include <stdexcept>
#include <string_view>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/interval.hpp>

namespace adapter {

/// Boost's own policy lets the optimiser fold an operation, or move it across the change of rounding mode.
/// Here the operands and the result pass through volatile variables.
struct Rounding : boost::numeric::interval_lib::rounded_arith_std<double> {
  static double pinned(double x) {
    const volatile double copy = x;
    return copy;
  }
  double add_down(double x, double y) { return downward(), pinned(pinned(x) + pinned(y)); }
  double add_up(double x, double y) { return upward(), pinned(pinned(x) + pinned(y)); }
  double sub_down(double x, double y) { return add_down(x, -y); }
  double sub_up(double x, double y) { return add_up(x, -y); }
  double mul_down(double x, double y) { return downward(), pinned(pinned(x) * pinned(y)); }
  double mul_up(double x, double y) { return upward(), pinned(pinned(x) * pinned(y)); }
  double div_down(double x, double y) { return downward(), pinned(pinned(x) / pinned(y)); }
  double div_up(double x, double y) { return upward(), pinned(pinned(x) / pinned(y)); }
  double sqrt_down(double x) { return downward(), pinned(std::sqrt(pinned(x))); }
  double sqrt_up(double x) { return upward(), pinned(std::sqrt(pinned(x))); }
};

/// Arithmetic is Boost's, which is not safe under flush-to-zero. Boost has no exact reader of text and relies
/// on the C library for exp, log, sin and cos, so plumb::Interval stands in for those.
class BoostInterval {
  using Value = boost::numeric::interval<
      double,
      boost::numeric::interval_lib::policies<boost::numeric::interval_lib::save_state<Rounding>,
                                             boost::numeric::interval_lib::checking_strict<double> > >;
  using Self = BoostInterval;

 public:
  static constexpr int digits = 53;

  BoostInterval() = default;
  template <std::integral N>
  BoostInterval(N n) : Self(from(n)) {}
  BoostInterval(double x) : Self(from(x)) {}
  BoostInterval(double lower, double upper) : Self(from({lower, upper})) {}
  explicit BoostInterval(std::string_view text) : Self(from(plumb::Interval(text))) {}

  static Self pi() { return wrap(boost::numeric::interval_lib::pi<Value>()); }

  [[nodiscard]] double lower() const { return value_.lower(); }
  [[nodiscard]] double upper() const { return value_.upper(); }

  Self& operator+=(const Self& y) { return *this = *this + y; }
  Self& operator-=(const Self& y) { return *this = *this - y; }
  Self& operator*=(const Self& y) { return *this = *this * y; }
  Self& operator/=(const Self& y) { return *this = *this / y; }

  friend Self operator-(const Self& x) { return wrap(-x.value_); }
  friend Self operator+(const Self& x, const Self& y) { return wrap(x.value_ + y.value_); }
  friend Self operator-(const Self& x, const Self& y) { return wrap(x.value_ - y.value_); }
  friend Self operator*(const Self& x, const Self& y) { return wrap(x.value_ * y.value_); }
  friend Self operator/(const Self& x, const Self& y) {
    if (zero_in(y.value_)) throw std::domain_error("division by an interval that holds 0");
    return wrap(x.value_ / y.value_);
  }

  friend bool operator<(const Self& x, const Self& y) { return x.upper() < y.lower(); }
  friend bool operator<=(const Self& x, const Self& y) { return x.upper() <= y.lower(); }
  friend bool operator>(const Self& x, const Self& y) { return y < x; }
  friend bool operator>=(const Self& x, const Self& y) { return y <= x; }

  friend Self inf(const Self& x) {
    return wrap(Value(x.lower(), x.lower() < -largest ? -largest : x.lower()));
  }
  friend Self sup(const Self& x) { return -inf(-x); }
  friend Self hull(const Self& x, const Self& y) { return wrap(hull(x.value_, y.value_)); }

  friend Self abs(const Self& x) { return wrap(abs(x.value_)); }
  friend Self sqr(const Self& x) { return wrap(square(x.value_)); }
  friend Self sqrt(const Self& x) {
    if (x.lower() < 0) throw std::domain_error("sqrt of an interval that holds a negative number");
    return wrap(sqrt(x.value_));
  }
  friend Self pow(const Self& x, int n) { return n > 0 ? wrap(pow(x.value_, n)) : from(pow(x.ours(), n)); }

  friend Self pow(const Self& x, double y) { return pow(x, Self(y)); }
  friend Self pow(const Self& x, const Self& y) { return from(pow(x.ours(), y.ours())); }
  friend Self exp(const Self& x) { return from(exp(x.ours())); }
  friend Self log(const Self& x) { return from(log(x.ours())); }
  friend Self sin(const Self& x) { return from(sin(x.ours())); }
  friend Self cos(const Self& x) { return from(cos(x.ours())); }

 private:
  static constexpr double largest = std::numeric_limits<double>::max();

  static Self wrap(const Value& value) {
    Self result;
    result.value_ = value;
    return result;
  }
  static Self from(plumb::Interval x) { return wrap(Value(x.lower(), x.upper())); }
  [[nodiscard]] plumb::Interval ours() const { return {lower(), upper()}; }

  Value value_;
};

static_assert(plumb::IntervalScalar<BoostInterval>);

}  // namespace adapter
#endif

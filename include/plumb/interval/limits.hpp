// The members of std::numeric_limits for the scalars. Without them, each would be 0.
#pragma once

#include <limits>

#include <plumb/interval/double_bits.hpp>

namespace plumb::detail {

/// The limits of an end of I, as points. The least positive normal end is 2^(MinExponent − 1), the least of
/// all 2^(LeastExponent − 1), and all finite ends are below 2^MaxExponent.
template <class I, int LeastExponent, int MinExponent, int MaxExponent>
struct Limits : std::numeric_limits<double> {
  static constexpr int digits = I::digits;
  static constexpr int digits10 = (digits - 1) * 30103 / 100000;
  static constexpr int max_digits10 = digits * 30103 / 100000 + 2;
  static constexpr int min_exponent = MinExponent;
  static constexpr int max_exponent = MaxExponent;
  static constexpr int min_exponent10 = static_cast<int>((MinExponent - 1) * 0.30102999566398120);
  static constexpr int max_exponent10 = static_cast<int>(MaxExponent * 0.30102999566398120);
  static constexpr bool is_iec559 = false;
  static constexpr auto round_style = std::round_indeterminate;
  static constexpr auto has_denorm = LeastExponent < MinExponent ? std::denorm_present : std::denorm_absent;

  static I max() { return inf(sup(I(0.0, bits::infinity))); }
  static I lowest() { return -max(); }
  static I min() { return pow(I(2), MinExponent - 1); }
  static I denorm_min() { return pow(I(2), LeastExponent - 1); }
  static I epsilon() { return pow(I(2), 1 - digits); }
  static I round_error() { return 1; }

  // The members of an interval are real numbers.
  static constexpr bool has_infinity = false;
  static constexpr bool has_quiet_NaN = false;
  static constexpr bool has_signaling_NaN = false;
  static I infinity() = delete;
  static I signaling_NaN() = delete;
#ifdef EIGEN_INITIALIZE_MATRICES_BY_NAN
  /// Eigen fills each new matrix with this. A new matrix of intervals is zero under that macro too.
  static I quiet_NaN() { return I(); }
#else
  static I quiet_NaN() = delete;
#endif
};

}  // namespace plumb::detail

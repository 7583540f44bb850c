// Intervals with ends of many digits.
#pragma once
#pragma push_macro("I")
#undef I

#include <mpfi.h>
#include <mpfr.h>

#include <concepts>
#include <string_view>

#include <plumb/core/whole.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/double_bits.hpp>
#include <plumb/interval/errors.hpp>
#include <plumb/interval/limits.hpp>
#include <plumb/interval/mp_number.hpp>
#include <plumb/interval/mp_operations.hpp>

namespace plumb {
namespace detail {

/// An integer, a float or a double. A long double would be rounded on its way in.
template <class T>
concept PlainNumber = std::integral<T> || std::same_as<T, double> || std::same_as<T, float>;

}  // namespace detail

/// An MPFI interval whose ends have `Bits` binary digits and are stored in the object. Each operation gives
/// the tightest enclosure. An argument outside an operation's domain throws std::domain_error.
template <int Bits>
class MpInterval {
  static_assert(Bits >= 53 && Bits <= 16384, "plumb::MpInterval has from 53 to 16384 bits");

 public:
  static constexpr int digits = Bits;

  /// Zero.
  MpInterval() {
    detail::mp::attach(&value_.left, Bits, lower_.data());
    detail::mp::attach(&value_.right, Bits, upper_.data());
  }

  template <std::same_as<detail::Whole> N>
  MpInterval(N n) : MpInterval(int(n)) {}

  template <std::integral N>
  MpInterval(N n) : MpInterval() {
    detail::mp::Number<128> exact;
    detail::mp::set_exactly(exact.get(), n);
    mpfr_set(left(), exact.get(), MPFR_RNDD);
    mpfr_set(right(), exact.get(), MPFR_RNDU);
  }

  /// Exactly x. Throws std::invalid_argument unless x is finite.
  MpInterval(double x) : MpInterval() {
    if (!detail::bits::is_finite(x)) detail::refuse::ends();
    detail::mp::set_double(left(), x);
    mpfr_set(right(), left(), MPFR_RNDU);
  }
  MpInterval(long double) = delete;

  /// Throws std::invalid_argument unless a real number lies between the ends.
  template <detail::PlainNumber A, detail::PlainNumber B>
  MpInterval(A lower, B upper) : MpInterval() {
    detail::mp::Number<128> low, high;
    detail::mp::set_exactly(low.get(), lower);
    detail::mp::set_exactly(high.get(), upper);
    detail::mp::set_ends(get(), low.get(), high.get());
  }

  /// Encloses the exact number or interval that the text names, such as "2.7", "1/3" or "[1, 2]".
  explicit MpInterval(std::string_view text) : MpInterval() { detail::mp::read(get(), text); }

  MpInterval(const MpInterval& other) noexcept { copy(other); }
  MpInterval& operator=(const MpInterval& other) noexcept {
    if (this != &other) copy(other);
    return *this;
  }
  ~MpInterval() = default;

  static MpInterval pi() {
    static const MpInterval value = [] {
      detail::mp::free_caches_with_thread();
      MpInterval result;
      mpfi_const_pi(result.get());
      return result;
    }();
    return value;
  }

  /// The ends, rounded outward.
  [[nodiscard]] double lower() const { return detail::mp::get_double(left(), MPFR_RNDD); }
  [[nodiscard]] double upper() const { return detail::mp::get_double(right(), MPFR_RNDU); }

  /// For calls to MPFI. Do not clear or swap it, change its precision, or leave it NaN or empty.
  [[nodiscard]] mpfi_srcptr get() const { return attached(); }
  [[nodiscard]] mpfi_ptr get() { return attached(); }

  MpInterval& operator+=(const MpInterval& y) {
    mpfr_add(left(), left(), y.left(), MPFR_RNDD);
    mpfr_add(right(), right(), y.right(), MPFR_RNDU);
    return *this;
  }
  MpInterval& operator-=(const MpInterval& y) { return *this = *this - y; }
  MpInterval& operator*=(const MpInterval& y) { return *this = *this * y; }
  MpInterval& operator/=(const MpInterval& y) { return *this = *this / y; }

  friend MpInterval operator-(const MpInterval& x) {
    MpInterval result;
    mpfr_neg(result.left(), x.right(), MPFR_RNDD);
    mpfr_neg(result.right(), x.left(), MPFR_RNDU);
    return result;
  }
  friend MpInterval operator+(const MpInterval& x, const MpInterval& y) {
    MpInterval result;
    mpfr_add(result.left(), x.left(), y.left(), MPFR_RNDD);
    mpfr_add(result.right(), x.right(), y.right(), MPFR_RNDU);
    return result;
  }
  friend MpInterval operator-(const MpInterval& x, const MpInterval& y) {
    MpInterval result;
    mpfr_sub(result.left(), x.left(), y.right(), MPFR_RNDD);
    mpfr_sub(result.right(), x.right(), y.left(), MPFR_RNDU);
    return result;
  }
  friend MpInterval operator*(const MpInterval& x, const MpInterval& y) {
    MpInterval result;
    if (detail::mp::straddles_zero(x.get()) && detail::mp::straddles_zero(y.get())) {
      detail::mp::multiply_straddling(result.get(), x.get(), y.get(), Spare().get());
    } else {
      detail::mp::multiply_by_signs(result.get(), x.get(), y.get());
    }
    return result;
  }
  friend MpInterval operator/(const MpInterval& x, const MpInterval& y) {
    return result_of(detail::mp::divide, x.get(), y.get());
  }

  /// True if it is true of all members.
  friend bool operator<(const MpInterval& x, const MpInterval& y) {
    return mpfr_less_p(x.right(), y.left()) != 0;
  }
  friend bool operator<=(const MpInterval& x, const MpInterval& y) {
    return mpfr_lessequal_p(x.right(), y.left()) != 0;
  }
  friend bool operator>(const MpInterval& x, const MpInterval& y) { return y < x; }
  friend bool operator>=(const MpInterval& x, const MpInterval& y) { return y <= x; }

  /// An end as a point. An infinite end gives the interval from it to the nearest finite number.
  friend MpInterval inf(const MpInterval& x) { return at(x.left()); }
  friend MpInterval sup(const MpInterval& x) { return at(x.right()); }

  friend MpInterval hull(const MpInterval& x, const MpInterval& y) {
    MpInterval result;
    mpfr_min(result.left(), x.left(), y.left(), MPFR_RNDD);
    mpfr_max(result.right(), x.right(), y.right(), MPFR_RNDU);
    return result;
  }

  friend MpInterval abs(const MpInterval& x) { return result_of(detail::mp::absolute, x.get()); }
  friend MpInterval sqr(const MpInterval& x) { return result_of(detail::mp::square, x.get()); }
  friend MpInterval sqrt(const MpInterval& x) {
    if (detail::mp::sign(x.left()) < 0) detail::refuse::root();
    return result_of(detail::mp::increasing, x.get(), mpfr_sqrt);
  }
  friend MpInterval exp(const MpInterval& x) { return result_of(detail::mp::increasing, x.get(), mpfr_exp); }
  friend MpInterval log(const MpInterval& x) {
    if (detail::mp::sign(x.left()) <= 0) detail::refuse::logarithm();
    return result_of(detail::mp::increasing, x.get(), mpfr_log);
  }
  friend MpInterval sin(const MpInterval& x) {
    return result_of(detail::mp::wave, x.get(), false, Spare().get());
  }
  friend MpInterval cos(const MpInterval& x) {
    return result_of(detail::mp::wave, x.get(), true, Spare().get());
  }

  template <std::same_as<detail::Whole> N>
  friend MpInterval pow(const MpInterval& x, N n) {
    return pow(x, int(n));
  }

  /// x⁰ is 1. A negative power needs an x without 0.
  template <std::integral N>
  friend MpInterval pow(const MpInterval& x, N n) {
    if (n == 2) return sqr(x);
    detail::mp::Number<128> exponent;
    detail::mp::set_exactly(exponent.get(), n);
    return result_of(detail::mp::integer_power, x.get(), exponent.get(), n % 2 != 0);
  }

  /// Needs x > 0, or x ≥ 0 and y > 0.
  friend MpInterval pow(const MpInterval& x, const MpInterval& y) {
    return result_of(detail::mp::real_power, x.get(), y.get(), Spare().get());
  }

 private:
  using Spare = detail::mp::Number<Bits>;

  template <class Operation, class... Arguments>
  static MpInterval result_of(Operation operation, Arguments... arguments) {
    MpInterval result;
    operation(result.get(), arguments...);
    return result;
  }

  static MpInterval at(mpfr_srcptr end) {
    MpInterval result;
    mpfr_set(result.left(), end, MPFR_RNDD);
    mpfr_set(result.right(), end, MPFR_RNDU);
    if (mpfr_inf_p(end) && mpfr_signbit(end)) mpfr_nextabove(result.right());
    if (mpfr_inf_p(end) && !mpfr_signbit(end)) mpfr_nextbelow(result.left());
    return result;
  }

  void copy(const MpInterval& other) {
    value_ = other.value_;
    lower_ = other.lower_;
    upper_ = other.upper_;
    mpfr_custom_move(&value_.left, lower_.data());
    mpfr_custom_move(&value_.right, upper_.data());
  }

  // Eigen's conservativeResize moves objects as bytes, so each use checks that an end points to its own
  // limbs.
  static mpfr_ptr attached(mpfr_ptr end, const detail::mp::Limbs<Bits>& limbs) {
    if (mpfr_custom_get_significand(end) != limbs.data()) [[unlikely]]
      mpfr_custom_move(end, const_cast<mp_limb_t*>(limbs.data()));
    return end;
  }
  mpfr_ptr left() const { return attached(&value_.left, lower_); }
  mpfr_ptr right() const { return attached(&value_.right, upper_); }
  mpfi_ptr attached() const {
    left();
    right();
    return &value_;
  }

  mutable __mpfi_struct value_;
  detail::mp::Limbs<Bits> lower_{};
  detail::mp::Limbs<Bits> upper_{};
};

}  // namespace plumb

template <int Bits>
struct std::numeric_limits<plumb::MpInterval<Bits>>
    : plumb::detail::Limits<plumb::MpInterval<Bits>, MPFR_EMIN_DEFAULT, MPFR_EMIN_DEFAULT,
                            MPFR_EMAX_DEFAULT> {};

#pragma pop_macro("I")

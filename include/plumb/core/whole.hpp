// An exponent or a mode number, which C++ must not cut from 3.5 to 3.
#pragma once

#include <plumb/core/result.hpp>

#include <compare>
#include <concepts>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>

namespace plumb::detail {

class Whole;

template <class... N>
concept IntsOrWholes = ((std::same_as<N, int> || std::same_as<N, Whole>)&&...);

/// A class that stands for one number, as std::atomic<int> does. A JSON value converts to text as well, and
/// makes a Whole by itself.
template <class N>
concept WrapsNumber =
    std::is_class_v<N> && !std::same_as<N, Whole> && !std::is_convertible_v<const N&, std::string> &&
    std::is_convertible_v<const N&, int> && std::is_convertible_v<const N&, double>;

/// Acts as an int, as far as C++ lets a class (docs/upgrading.md). It is made from any number that an int can
/// hold exactly, such as 4.0, and throws std::invalid_argument for any other.
class Whole {
 public:
  constexpr Whole() = default;

  template <class N>
  requires std::is_scalar_v<N> && std::convertible_to<N, int>
  constexpr Whole(N n) {
    if constexpr (std::is_arithmetic_v<N> && !std::same_as<N, int>) {
      using Limits = std::numeric_limits<int>;
      const auto x = static_cast<long double>(n);
      if (!(x >= Limits::min() && x <= Limits::max() && x == static_cast<int>(x)))
        require(false, "plumb: an exponent or a mode number must be a whole number that fits an int");
    }
    value_ = static_cast<int>(n);
  }

  template <WrapsNumber N>
  constexpr Whole(const N& n) : Whole(static_cast<double>(n)) {}

  constexpr operator int&() { return value_; }
  constexpr operator const int&() const { return value_; }
  constexpr int* operator&() { return &value_; }
  constexpr const int* operator&() const { return &value_; }

  template <std::convertible_to<Whole> N>
  constexpr Whole& operator+=(N n) {
    return *this = value_ + n;
  }
  template <std::convertible_to<Whole> N>
  constexpr Whole& operator-=(N n) {
    return *this = value_ - n;
  }
  template <std::convertible_to<Whole> N>
  constexpr Whole& operator*=(N n) {
    return *this = value_ * n;
  }

  /// nlohmann/json finds these two by their names.
  template <class Json>
  friend void to_json(Json& json, const Whole& n) {
    json = n.value_;
  }
  template <class Json>
  friend void from_json(const Json& json, Whole& n) {
    n = json.template get<double>();
  }

  /// The standard compares only pairs of one type, and std::pair(h.i, h.j) is no pair of ints.
  template <class A, class B, class C, class D>
  requires IntsOrWholes<A, B, C, D> &&(!std::same_as<std::pair<A, B>, std::pair<C, D>>)friend constexpr bool
  operator==(const std::pair<A, B>& x, const std::pair<C, D>& y) {
    return std::pair<int, int>(x) == std::pair<int, int>(y);
  }
  template <class A, class B, class C, class D>
  requires IntsOrWholes<A, B, C, D> &&
      (!std::same_as<std::pair<A, B>, std::pair<C, D>>)friend constexpr std::strong_ordering
      operator<=>(const std::pair<A, B>& x, const std::pair<C, D>& y) {
    return std::pair<int, int>(x) <=> std::pair<int, int>(y);
  }

 private:
  int value_ = 0;
};

/// The type of the members `p`, `power`, `i` and `j`. Both choices have one layout, and no function of the
/// library has this type in its signature, so plumb::compiled serves both.
#ifdef PLUMB_INT_EXPONENTS
using WholeMember = int;
#else
using WholeMember = Whole;
#endif

}  // namespace plumb::detail

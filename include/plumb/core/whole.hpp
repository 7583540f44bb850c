// An exponent or a mode number, which C++ must not cut from 3.5 to 3.
#pragma once

#include <plumb/core/result.hpp>

#include <concepts>
#include <limits>
#include <type_traits>

namespace plumb::detail {

/// Acts as an int. It is made from any number that an int can hold exactly, such as 4.0, and throws
/// std::invalid_argument for any other.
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

  constexpr operator int&() { return value_; }
  constexpr operator const int&() const { return value_; }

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

 private:
  int value_ = 0;
};

}  // namespace plumb::detail

// What the library asks of an interval type. docs/scalars.md gives the meaning of each operation.
#pragma once
#pragma push_macro("I")
#undef I

#include <concepts>
#include <string>

#include <plumb/interval/flags.hpp>

namespace plumb {
namespace detail {

template <class I>
concept HasConstants = requires {
  requires(I::digits > 0);
  { I::pi() } -> std::same_as<I>;
};

template <class I>
concept HasConstructors = std::semiregular<I> && std::convertible_to<int, I> &&
    std::convertible_to<long, I> && std::convertible_to<unsigned long, I> && std::convertible_to<double, I> &&
    std::constructible_from<I, double, double> && std::constructible_from<I, const char*> &&
    std::constructible_from<I, std::string>;

template <class I, class Other>
concept HasArithmeticWith = requires(I& target, const I& x, const Other& y) {
  { x + y } -> std::same_as<I>;
  { x - y } -> std::same_as<I>;
  { (x * y) } -> std::same_as<I>;
  { x / y } -> std::same_as<I>;
  { y + x } -> std::same_as<I>;
  { y - x } -> std::same_as<I>;
  { (y * x) } -> std::same_as<I>;
  { y / x } -> std::same_as<I>;
  target += y;
  target -= y;
  target *= y;
  target /= y;
};

template <class I>
concept HasFunctions = requires(const I& x) {
  { -x } -> std::same_as<I>;
  { abs(x) } -> std::same_as<I>;
  { sqr(x) } -> std::same_as<I>;
  { sqrt(x) } -> std::same_as<I>;
  { exp(x) } -> std::same_as<I>;
  { log(x) } -> std::same_as<I>;
  { sin(x) } -> std::same_as<I>;
  { cos(x) } -> std::same_as<I>;
  { pow(x, 2) } -> std::same_as<I>;
  { pow(x, x) } -> std::same_as<I>;
};

template <class I>
concept HasEnds = requires(const I& x, const I& y) {
  { x.lower() } -> std::same_as<double>;
  { x.upper() } -> std::same_as<double>;
  { inf(x) } -> std::same_as<I>;
  { sup(x) } -> std::same_as<I>;
  { hull(x, y) } -> std::same_as<I>;
  { x < y } -> std::same_as<bool>;
  { x <= y } -> std::same_as<bool>;
  { x > y } -> std::same_as<bool>;
  { x >= y } -> std::same_as<bool>;
};

}  // namespace detail

/// A closed interval of real numbers. The result of each operation holds the exact result for all members of
/// its arguments, and a comparison is true only if it is true of all members.
template <class I>
concept IntervalScalar = detail::HasConstants<I> && detail::HasConstructors<I> &&
    detail::HasArithmeticWith<I, I> && detail::HasArithmeticWith<I, int> &&
    detail::HasArithmeticWith<I, double> && detail::HasFunctions<I> && detail::HasEnds<I>;

}  // namespace plumb

#pragma pop_macro("I")

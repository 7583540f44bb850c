// Functions of any interval scalar, written with the operations of the concept alone.
#pragma once
#pragma push_macro("I")
#undef I

#include <stdexcept>
#include <type_traits>

#include <plumb/interval/concept.hpp>
#include <plumb/interval/convert.hpp>
#include <plumb/interval/double_bits.hpp>
#include <plumb/interval/interval.hpp>

namespace plumb {
namespace detail {

/// Whether x holds one number only.
template <IntervalScalar I>
bool is_point(const I& x) {
  return sup(x) <= inf(x);
}

/// Whether x lies within the range of finite doubles.
template <IntervalScalar I>
bool is_finite(const I& x) {
  return bits::is_finite(x.lower()) && bits::is_finite(x.upper());
}

/// Whether the lower end of x is at most that of y. An infinite end is the only one that is not a point.
template <IntervalScalar I>
bool reaches_as_low(const I& x, const I& y) {
  return inf(x) <= inf(y) || (!bits::is_finite(x.lower()) && !is_point(inf(x)));
}

/// Whether the upper end of x is at least that of y.
template <IntervalScalar I>
bool reaches_as_high(const I& x, const I& y) {
  return sup(x) >= sup(y) || (!bits::is_finite(x.upper()) && !is_point(sup(x)));
}

}  // namespace detail

/// Whether every member of `inner` is in `outer`.
template <IntervalScalar I>
[[nodiscard]] bool contains(const I& outer, const std::type_identity_t<I>& inner) {
  return detail::reaches_as_low(outer, inner) && detail::reaches_as_high(outer, inner);
}

/// Whether x and y have a member in common.
template <IntervalScalar I>
[[nodiscard]] bool overlaps(const I& x, const std::type_identity_t<I>& y) {
  return !(x < y) && !(y < x);
}

/// Holds min(a, b) for all a in x and b in y.
template <IntervalScalar I>
[[nodiscard]] I min(const I& x, const I& y) {
  return hull(inf(hull(x, y)), sup(detail::reaches_as_high(x, y) ? y : x));
}

/// Holds max(a, b) for all a in x and b in y.
template <IntervalScalar I>
[[nodiscard]] I max(const I& x, const I& y) {
  return hull(inf(detail::reaches_as_low(x, y) ? y : x), sup(hull(x, y)));
}

/// The common members of x and y. Throws std::domain_error if there are none.
template <IntervalScalar I>
[[nodiscard]] I intersect(const I& x, const I& y) {
  if (!overlaps(x, y)) throw std::domain_error("plumb::intersect: the intervals are disjoint");
  return hull(inf(detail::reaches_as_low(x, y) ? y : x), sup(detail::reaches_as_high(x, y) ? y : x));
}

/// A point of x near its middle, with all the digits of I. For an unbounded x it is the finite end, or 0.
template <IntervalScalar I>
[[nodiscard]] I mid(const I& x) {
  if (detail::is_point(x)) return x;
  I low = inf(x), high = sup(x);
  if (!detail::is_point(low)) return detail::is_point(high) ? high : I();
  if (!detail::is_point(high)) return low;
  const I half(0.5);
  I middle = inf(low * half + high * half);
  return low <= middle ? middle : low;
}

/// At least the distance between the ends of x.
template <IntervalScalar I>
[[nodiscard]] double width(const I& x) {
  return (sup(x) - inf(x)).upper();
}

namespace detail {

/// Whether x and y are the same set.
template <IntervalScalar I>
bool identical(const I& x, const I& y) {
  return contains(x, y) && contains(y, x);
}

/// A double near the middle of x, for approximations. It is infinite or NaN unless is_finite(x).
template <IntervalScalar I>
double to_double(const I& x) {
  const double lower = x.lower(), upper = x.upper();
  return bits::of(lower) == bits::of(upper) ? lower : 0.5 * lower + 0.5 * upper;
}

/// The square root of a quantity that is known to be ≥ 0, though its enclosure x may reach below 0. Throws
/// std::domain_error if all of x is negative.
template <IntervalScalar I>
I root(const I& x) {
  return sqrt(x >= I() || x < I() ? x : hull(I(), sup(x)));
}

}  // namespace detail
}  // namespace plumb

#pragma pop_macro("I")

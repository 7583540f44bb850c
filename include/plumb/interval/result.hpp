// Results that hold intervals, and failures that compare them.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/core/result.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/decimal.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace plumb {

/// Writes the enclosure or the failure, in whole lines.
template <detail::Printable I>
requires IntervalScalar<I> std::ostream& operator<<(std::ostream& out, const Result<I>& result) {
  if (!result) return out << result.failure();
  return out << *result << '\n';
}

/// Writes one enclosure a line.
template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Result<std::vector<I>>& result) {
  if (!result) return out << result.failure();
  for (const I& x : *result) out << x << '\n';
  return out;
}

namespace detail {

/// The failure of `left < right` or `left <= right`, with the two ends that were compared.
template <IntervalScalar I>
Failure failed(std::string inequality, const I& left, const I& right, std::string advice) {
  Failure failure;
  failure.inequality.swap(inequality);
  failure.left = upper_decimal(left, 7);
  failure.right = lower_decimal(right, 7);
  failure.advice.swap(advice);
  return failure;
}

}  // namespace detail
}  // namespace plumb

#pragma pop_macro("I")

// Products of series, in O(N³) operations.
#pragma once

#include <plumb/series/samples.hpp>
#include <plumb/series/series.hpp>

namespace plumb {

/// Encloses every coefficient of f·g; nothing is cut off.
template <IntervalScalar I>
Series<I> operator*(const Series<I>& f, const Series<I>& g) {
  return Series<I>(detail::Composition<I>{{{1, {f}}}, g}.projection(detail::product_of(f.axes(), g.axes())));
}

template <IntervalScalar I>
MixedSeries<I> operator*(const MixedSeries<I>& f, const MixedSeries<I>& g) {
  MixedSeries<I> result;
  for (const Series<I>& left : f.parts()) {
    for (const Series<I>& right : g.parts()) result = std::move(result) + left * right;
  }
  return result;
}

template <IntervalScalar I>
MixedSeries<I> operator*(const Series<I>& f, const MixedSeries<I>& g) {
  return MixedSeries<I>(f) * g;
}

template <IntervalScalar I>
MixedSeries<I> operator*(const MixedSeries<I>& f, const Series<I>& g) {
  return g * f;
}

}  // namespace plumb

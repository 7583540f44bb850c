// Uniqueness of the positive solution on every rectangle.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/search/paper/choices.hpp>
#include <plumb/search/rectangles/cells.hpp>

namespace plumb {

/// Chooses cells for −Δu = λu + u^p, with an exponent from 2 to 9, and hands them to prove_all_rectangles.
template <IntervalScalar I>
Result<AllRectangles<I>> cover_all_rectangles(detail::Whole exponent, const CoverOptions& options = {}) {
  return detail::rectangles::search<I>(detail::rectangles::checked_exponent(exponent), {0.65, 0.45}, options);
}

}  // namespace plumb

#pragma pop_macro("I")

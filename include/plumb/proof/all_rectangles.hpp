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
  using namespace detail::rectangles;
  return search<I>(checked_exponent(exponent), usual_shares(), options);
}

/// Chooses slabs and cells for every real p of a range within [1.5, 9], and hands them to
/// prove_exponent_cover.
template <IntervalScalar I>
Result<ExponentCover<I>> cover_exponents(const ExponentRange& p, const CoverOptions& options = {}) {
  using namespace detail::rectangles;
  const auto prove = [&](std::vector<ExponentSlab<I>> slabs) {
    return prove_exponent_cover(p, std::move(slabs), options);
  };
  return search<I, ExponentCover<I>>(slabs_of(checked_range(p)), usual_shares(), options, prove);
}

}  // namespace plumb

#pragma pop_macro("I")

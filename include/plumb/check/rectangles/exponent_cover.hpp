// The theorem on every rectangle for a range of real exponents: the check of its slabs. Section 9 of
// docs/rectangles.md.
#pragma once

#include <plumb/check/rectangles/theorem.hpp>

#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace plumb {

/// A proposal for all rectangles and each p of a range, which must not have 2 inside it.
template <IntervalScalar I>
struct ExponentSlab {
  ExponentRange p;
  std::vector<RectangleCell<I>> cells;
};

/// On every rectangle, for each real p of the range and each λ in [0, λ1), −Δu = λu + u^p has exactly one
/// positive solution.
template <IntervalScalar I>
struct ExponentCover {
  ExponentRange p;
  std::vector<ExponentSlab<I>> slabs;
  std::vector<std::vector<CellBounds<I>>> bounds;  ///< One for each cell of each slab.
  std::vector<std::string> assumes;                ///< The cited theorems that it rests on.

  [[nodiscard]] std::size_t cell_count() const {
    std::size_t count = 0;
    for (const ExponentSlab<I>& slab : slabs) count += slab.cells.size();
    return count;
  }

  /// The verdict in full. It ends with a newline.
  [[nodiscard]] std::string statement() const {
    using namespace detail::rectangles;
    return verdict("p", (is_one_number(p) ? "for " : "for every real ") + phrase_of(p) + ", ", cell_count(),
                   assumes);
  }
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const ExponentCover<I>& theorem) {
  return out << theorem.statement();
}

/// Verifies that the slabs leave no gap in the range `p`, and each slab as prove_all_rectangles does. Throws
/// std::invalid_argument unless each range lies in [1.5, 9], no slab has 2 inside it, and each cell has the
/// form that RectangleCell describes.
template <IntervalScalar I>
Result<ExponentCover<I>> prove_exponent_cover(const ExponentRange& p, std::vector<ExponentSlab<I>> slabs,
                                              const CoverOptions& options = {}) {
  using namespace detail::rectangles;
  detail::Workers workers(options.threads, options.progress);
  ExponentCover<I> theorem{checked_range(p), std::move(slabs), {}, detail::citations()};
  std::vector<ExponentRange> ranges;
  for (ExponentSlab<I>& slab : theorem.slabs) slab.p = ranges.emplace_back(checked_range(slab.p));
  if (const std::optional<Failure> gap = find_gap_in_exponents(theorem.p, ranges)) return *gap;
  for (const ExponentSlab<I>& slab : theorem.slabs) {
    const Result<std::vector<CellBounds<I>>> bounds = prove_slab(Exponents(slab.p), slab.cells, workers);
    if (!bounds) return in_slab(bounds.failure(), slab.p);
    theorem.bounds.push_back(*bounds);
  }
  return theorem;
}

/// As energy_norm for one integer, at the exponent `p`, which is an exact number as text. Throws
/// std::invalid_argument unless it lies in the theorem's range.
template <IntervalScalar I, IntervalScalar J>
J energy_norm(const ExponentCover<I>& theorem, const Rectangle<J>& domain,
              const std::type_identity_t<J>& lambda, const std::string& p) {
  using namespace detail::rectangles;
  for (std::size_t k = 0; k < theorem.slabs.size() && theorem.p.contains(p); ++k) {
    const ExponentSlab<I>& slab = theorem.slabs[k];
    if (!slab.p.contains(p)) continue;
    const I least(slab.p.from), width = I(slab.p.to) - least;
    const I theta = width > I(0) ? (I(p) - least) / width : hull(I(0), I(1));
    return energy_in_slab(slab.cells, theorem.bounds.at(k), J(p), theta, domain, lambda);
  }
  throw std::invalid_argument("plumb::energy_norm: the theorem is only for " + phrase_of(theorem.p));
}

}  // namespace plumb

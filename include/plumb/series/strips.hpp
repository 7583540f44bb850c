// Integrals on a grid that is too large to hold at once, as sums over strips of it.
#pragma once

#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/series/expansion.hpp>

namespace plumb::detail {

/// The most bytes of one function's values on a strip, and on the whole grid.
inline constexpr double strip_bytes = 24 << 20, grid_bytes = 768 << 20;

/// The grid, cut across its last axis. Each point lies in just one strip, so the moments and the means of
/// `Samples` on the strips add up to those on the grid.
template <IntervalScalar I>
std::vector<Grid> strips_of(const Grid& grid, double most_bytes = strip_bytes) {
  double bytes = sizeof(I);
  for (const EvenRule& rule : grid) bytes *= double(rule.size());
  if (bytes <= most_bytes) return {grid};
  if (bytes > grid_bytes)
    throw std::length_error("plumb: a grid is above the limit of 768 MB; lower the modes or the degree");
  const auto count = static_cast<int>(std::min(std::ceil(bytes / most_bytes), double(grid.back().size())));
  std::vector<Grid> strips(std::size_t(count), grid);
  for (int k = 0; k < count; ++k) {
    strips[std::size_t(k)].back().strip = k;
    strips[std::size_t(k)].back().strips = count;
  }
  return strips;
}

/// `expand`, for a function that is given strip by strip.
template <IntervalScalar I>
class ExpansionByStrips {
 public:
  /// Without `with_tail` the result has the head alone, and a coarser grid will do.
  explicit ExpansionByStrips(const Axes& modes, bool with_tail = true)
      : head_(modes), with_tail_(with_tail) {}

  void add(const Samples<I>& strip) {
    const Shapes modes{head_.axes()};
    Field<I> share = strip.projection(modes[0]);
    if (!std::exchange(is_empty_, false)) accumulate(share, head_);
    head_ = std::move(share);
    with_tail_ = with_tail_ && sum_of(modes, strip.shapes()) != modes;
    if (with_tail_) mean_square_ += strip.power(2).mean();
  }

  /// Once every strip is added. By Parseval, the tail is what the head leaves of the mean square.
  [[nodiscard]] Expansion<I> result() const {
    if (!with_tail_) return {head_};
    return {head_, root(mean_square_ - weighted_dot(mean_weights<I>(head_.axes()), head_, head_))};
  }

 private:
  Field<I> head_;
  bool with_tail_, is_empty_ = true;
  I mean_square_;
};

}  // namespace plumb::detail

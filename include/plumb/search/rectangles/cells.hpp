// Not trusted: chooses the slabs and the cells of the proof for every rectangle.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/rectangles/exponent_cover.hpp>
#include <plumb/search/rectangles/draft.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace plumb::detail::rectangles {

/// The share of the room in (3.4) that a cell's defect may take, at the first try and at the second.
inline std::vector<double> usual_shares() { return {0.65, 0.45}; }

inline constexpr std::size_t cell_limit = 20000;

/// Cuts a range into `count` parts of one ratio. From an unbounded range it takes one part off.
inline std::vector<ParameterRange> parts_of(const ParameterRange& range, int count) {
  if (range.to == unbounded) return {{range.from, 4 * range.from}, {4 * range.from, unbounded}};
  std::vector<ParameterRange> parts;
  double from = range.from;
  for (int k = 1; k < count; ++k) {
    const double to = shortened(range.from * std::pow(range.to / range.from, double(k) / count), 10);
    parts.push_back({std::exchange(from, to), to});
  }
  parts.push_back({from, range.to});
  return parts;
}

/// A cell that is expected to pass, or the boxes to try in its place.
struct Choice {
  std::optional<RectangleCell<Interval>> cell;
  std::vector<ParameterBox> parts;
};

/// Keeps a cell whose defect is expected to take at most `share` of the room. Else it splits the side that
/// causes more of it, by the rule that the defect falls as the square of a side.
inline Result<Choice> choose(const Exponents& p, const ParameterBox& box, double share) {
  constexpr double hopeless = 5, most_parts = 4, narrowest = 1.02, farthest = 1e9, negligible = 0.02;
  Draft found = draft(p, box);
  const bool along_P = found.parts[1] > found.parts[2];
  const double larger = found.parts[along_P ? 1 : 2], smaller = found.parts[along_P ? 2 : 1];
  const ParameterRange& side = along_P ? box.x : box.y;
  int count = 2;
  if (larger < hopeless * usual_room(p)) {
    const double allowed = std::max(share * room_of(p, found) - found.kinks - remainder_of(p, found), 0.0);
    if (found.defect <= allowed) return Choice{std::move(found.cell), {}};
    // The parts of the defect are nearly orthogonal, so their squares add up.
    const double left = allowed * allowed - std::pow(found.parts[0], 2) - std::pow(truncation(p), 2);
    const double target = left - std::min(smaller * smaller, left / 2);
    if (target > 0)
      count = int(std::clamp(std::ceil(std::sqrt(larger / std::sqrt(target))), 2.0, most_parts));
  }
  if (side.from == 0 || side.to < narrowest * side.from || side.from > farthest ||
      larger < negligible * truncation(p))
    return Failure{.inequality = "(3.4) on any cell", .where = "at " + place_of(box)};
  Choice choice;
  for (const ParameterRange& part : parts_of(side, count))
    choice.parts.push_back(along_P ? ParameterBox{part, box.y} : ParameterBox{box.x, part});
  return choice;
}

/// P_0 is about as large as the kinks of a long cell allow.
inline double long_end(const Exponents& p) {
  constexpr double share_of_kinks = 0.2, shrinking = 0.85, least = 1.0 / 256;
  double P0 = shortened(1 / (13 + 4 * p.greatest().upper()), 4);
  for (; !p.whole() && P0 > least; P0 = shortened(shrinking * P0, 4)) {
    const Draft found = draft(p, {{0, P0}, {1 - P0, 1}});
    if (found.kinks <= share_of_kinks * room_of(p, found)) break;
  }
  return P0;
}

/// One long cell and one other, which cover the region.
inline std::vector<ParameterBox> first_boxes(const Exponents& p) {
  const double P0 = long_end(p);
  return {{{0, P0}, {1 - P0, unbounded}}, {{P0, unbounded}, {0.5, unbounded}}};
}

/// Splits the boxes until each is expected to pass, and drops the parts that miss the region.
template <IntervalScalar I>
Result<std::vector<RectangleCell<I>>> refine(const Exponents& p, std::vector<ParameterBox> boxes,
                                             double share, Workers& workers) {
  const double P0 = std::ranges::find_if(boxes, is_long)->x.to;
  std::vector<RectangleCell<I>> cells;
  while (!boxes.empty()) {
    if (cells.size() + boxes.size() > cell_limit)
      return Failure{.inequality = "the theorem with at most " + std::to_string(cell_limit) + " cells"};
    std::vector<ParameterBox> next;
    for (const Result<Choice>& choice : workers.until_failure<Choice>(
             boxes.size(), [&](std::size_t k) { return choose(p, boxes[k], share); }, p.least(), p.greatest(),
             boxes, share)) {
      if (!choice) return choice.failure();
      if (const auto& cell = choice->cell) {
        cells.push_back({cell->box, {}});
        for (const Series<Interval>& corner : cell->omega) cells.back().omega.push_back(convert<I>(corner));
      }
      for (const ParameterBox& part : choice->parts) {
        if (!misses_region(part, P0)) next.push_back(part);
      }
    }
    boxes = std::move(next);
  }
  return cells;
}

/// The usual width of a slab that starts at p. Each end is a multiple of it.
inline double slab_width(double p) { return p < 1.75 ? 1.0 / 32 : p < 2 ? 1.0 / 16 : 0.25; }

inline std::vector<ExponentRange> slabs_of(const ExponentRange& range) {
  std::vector<ExponentRange> slabs{range};
  for (Interval end(least_exponent); end < highest_exponent; end += slab_width(end.lower())) {
    const std::string cut = shortest_decimal(end);
    if (exact_rational(cut) <= exact_rational(range.from) || exact_rational(cut) >= exact_rational(range.to))
      continue;
    slabs.back().to = cut;
    slabs.push_back({cut, range.to});
  }
  return slabs;
}

/// Gives `prove` the cells of each slab. If it fails, the cells that take more than the next share of their
/// room are split, and it tries again.
template <IntervalScalar I, class Theorem, std::invocable<std::vector<ExponentSlab<I>>> Prove>
Result<Theorem> search(const std::vector<ExponentRange>& ranges, const std::vector<double>& shares,
                       const CoverOptions& options, const Prove& prove) {
  Workers workers(options.threads, options.progress);
  std::vector<std::vector<ParameterBox>> boxes;
  boxes.reserve(ranges.size());
  for (const ExponentRange& range : ranges) boxes.push_back(first_boxes(Exponents(range)));
  Failure failure;
  for (const double share : shares) {
    std::vector<ExponentSlab<I>> slabs;
    for (std::size_t k = 0; k < ranges.size(); ++k) {
      const Result<std::vector<RectangleCell<I>>> cells =
          refine<I>(Exponents(ranges[k]), std::exchange(boxes[k], {}), share, workers);
      if (!cells) return in_slab(cells.failure(), ranges[k]);
      for (const RectangleCell<I>& cell : *cells) boxes[k].push_back(cell.box);
      slabs.push_back({ranges[k], *cells});
    }
    Result<Theorem> theorem = prove(std::move(slabs));
    if (theorem) return theorem;
    failure = theorem.failure();
  }
  return failure;
}

/// For one integer.
template <IntervalScalar I>
Result<AllRectangles<I>> search(int p, const std::vector<double>& shares, const CoverOptions& options) {
  const auto prove = [&](std::vector<ExponentSlab<I>> slabs) {
    return prove_all_rectangles(p, std::move(slabs[0].cells), options);
  };
  return search<I, AllRectangles<I>>({{std::to_string(p), std::to_string(p)}}, shares, options, prove);
}

}  // namespace plumb::detail::rectangles

#pragma pop_macro("I")

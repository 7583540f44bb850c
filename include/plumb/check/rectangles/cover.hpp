// Covers of a region of two parameters by closed boxes, which may be unbounded. Ends are only compared, never
// computed, so nothing is rounded.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/core/result.hpp>

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

namespace plumb {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The real numbers from `from` to `to`, with the finite ends.
struct ParameterRange {
  double from = 0, to = 0;
  friend bool operator==(const ParameterRange&, const ParameterRange&) = default;
};

struct ParameterBox {
  ParameterRange x, y;
  friend bool operator==(const ParameterBox&, const ParameterBox&) = default;
};

/// The points that lie in both boxes, if there is one. A shared corner counts.
inline std::optional<ParameterBox> common_part(const ParameterBox& a, const ParameterBox& b) {
  const ParameterBox both{{std::max(a.x.from, b.x.from), std::min(a.x.to, b.x.to)},
                          {std::max(a.y.from, b.y.from), std::min(a.y.to, b.y.to)}};
  if (both.x.from > both.x.to || both.y.from > both.y.to) return std::nullopt;
  return both;
}

/// Nothing only if `boxes` cover a region; else a box whose interior none of them meets. The region lies in
/// `whole` and is the closure of its interior. `misses` may be true only of a box whose interior does not
/// meet that of the region; by default the region is `whole`.
///
/// Between two neighbouring ends in x, a box spans the whole strip or none of it, so one sweep in y finds
/// what is left of the strip. The boxes are closed, so they hold the lines between the strips too.
inline std::optional<ParameterBox> find_gap(const ParameterBox& whole, std::vector<ParameterBox> boxes,
                                            const std::function<bool(const ParameterBox&)>& misses = {}) {
  detail::require(whole.x.from < whole.x.to && whole.y.from < whole.y.to,
                  "plumb::find_gap: the box around the region has no interior");
  std::vector<double> cuts{whole.x.from, whole.x.to};
  for (const ParameterBox& box : boxes) {
    detail::require(box.x.from <= box.x.to && box.y.from <= box.y.to,
                    "plumb::find_gap: the ends of a box are not in order");
    for (const double end : {box.x.from, box.x.to}) cuts.push_back(std::clamp(end, whole.x.from, whole.x.to));
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  boxes.push_back({whole.x, {whole.y.to, whole.y.to}});  // It ends each sweep.
  std::sort(boxes.begin(), boxes.end(),
            [](const ParameterBox& a, const ParameterBox& b) { return a.y.from < b.y.from; });

  for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
    double reached = whole.y.from;
    for (const ParameterBox& box : boxes) {
      if (box.x.from > cuts[k] || box.x.to < cuts[k + 1] || box.y.from > whole.y.to) continue;
      const ParameterBox gap{{cuts[k], cuts[k + 1]}, {reached, box.y.from}};
      if (reached < box.y.from && !(misses && misses(gap))) return gap;
      reached = std::max(reached, box.y.to);
    }
  }
  return std::nullopt;
}

}  // namespace plumb

#pragma pop_macro("I")

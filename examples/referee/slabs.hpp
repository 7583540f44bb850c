// Format 2: uniqueness on every rectangle for a range of real p, from a cover for each of some shorter
// ranges.
#pragma once

#include "rectangles.hpp"

namespace referee {

inline Exponents read_exponents(const Value& range) {
  const std::vector<Value> ends = range.list();
  if (ends.size() != 2) range.refuse("must have two ends");
  Exponents p{ends[0].number(), ends[1].number()};
  if (2 * p.low < 3 || p.high < p.low || p.high > 9)
    range.refuse("must lie in [1.5, 9], with its ends in order");
  return p;
}

// Each claimed exponent lies in one of the closed ranges.
inline void check_exponents(const Exponents& claimed, std::vector<Exponents> ranges) {
  std::sort(ranges.begin(), ranges.end(),
            [](const Exponents& a, const Exponents& b) { return a.low < b.low; });
  Rational reach = claimed.low;
  for (const Exponents& p : ranges) {
    if (p.low > reach || p.high < reach) continue;
    if (p.high >= claimed.high) return;
    reach = p.high;
  }
  throw NotProved("the slabs leave a gap at or just above p = " + reach.get_str());
}

inline Theorem check_slabs(const Value& file) {
  const Value range = file["problem"]["p_range"];
  const Exponents claimed = read_exponents(range);
  const std::vector<Value> slabs = file["slabs"].list();
  const auto name = [](std::size_t n) { return "slab " + std::to_string(n); };

  std::vector<Exponents> ranges;
  ranges.reserve(slabs.size());
  for (const Value& slab : slabs) ranges.push_back(read_exponents(slab["p"]));
  check_exponents(claimed, ranges);

  std::vector<std::vector<Patch>> covers(slabs.size());
  for (std::size_t n = 0; n < slabs.size(); ++n)
    at_place(name(n), [&] {
      require(ranges[n].low >= 2 || ranges[n].high <= 2, "it has exponents on both sides of 2");
      covers[n] = read_cover(ranges[n], slabs[n]["cells"]);
    });
  for (std::size_t n = 0; n < slabs.size(); ++n)
    at_place(name(n), [&] { prove_cover(std::move(covers[n])); });

  const std::string low = range.list()[0].source();
  const std::string high = range.list()[1].source();
  return on_every_rectangle(
      "p", claimed.is_range() ? " and every real p in [" + low + ", " + high + "]" : ", where p = " + low);
}

}  // namespace referee

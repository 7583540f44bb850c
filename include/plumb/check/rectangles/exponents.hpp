// The exponents of a cover of all rectangles: one integer, or a slab of real p. Section 9 of
// docs/rectangles.md.
#pragma once

#include <plumb/core/result.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/text.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace plumb {

/// The real exponents p with from ≤ p ≤ to. Each end is an exact number as text, such as "2.1" or "7/3".
struct ExponentRange {
  std::string from, to;

  /// By exact comparison. Throws std::invalid_argument unless `p` and the ends are numbers.
  [[nodiscard]] bool contains(const std::string& p) const {
    const detail::Rational exact = detail::exact_rational(p);
    return detail::exact_rational(from) <= exact && exact <= detail::exact_rational(to);
  }

  friend bool operator==(const ExponentRange&, const ExponentRange&) = default;
};

namespace detail::rectangles {

inline constexpr int highest_exponent = 9;
inline constexpr const char* least_exponent = "1.5";

/// The same range with no white space. Throws std::invalid_argument unless 1.5 ≤ from ≤ to ≤ 9.
inline ExponentRange checked_range(ExponentRange range) {
  const Rational from = exact_rational(range.from), to = exact_rational(range.to);
  require(exact_rational(least_exponent) <= from && from <= to && to <= Rational(highest_exponent),
          "plumb: for all rectangles, a range of p must rise and lie between 1.5 and 9");
  for (std::string* end : {&range.from, &range.to}) std::erase_if(*end, [](char c) { return c <= ' '; });
  return range;
}

inline bool is_one_number(const ExponentRange& range) {
  return exact_rational(range.from) == exact_rational(range.to);
}

/// "p = 2.5" or "p in [2, 3]".
inline std::string phrase_of(const ExponentRange& range) {
  return is_one_number(range) ? "p = " + range.from : "p in [" + range.from + ", " + range.to + ']';
}

inline Failure in_slab(Failure failure, const ExponentRange& slab) {
  failure.where += (failure.where.empty() ? "for " : ", for ") + phrase_of(slab);
  return failure;
}

/// Nothing only if each p of `whole` lies in a slab. Ends are compared exactly.
inline std::optional<Failure> find_gap_in_exponents(const ExponentRange& whole,
                                                    const std::vector<ExponentRange>& slabs) {
  std::vector<std::pair<Rational, Rational>> ends;
  ends.reserve(slabs.size());
  for (const ExponentRange& slab : slabs)
    ends.emplace_back(exact_rational(slab.from), exact_rational(slab.to));
  for (std::string reached = whole.from;;) {
    // Of the slabs that hold the point reached, take the one that goes farthest.
    const Rational start = exact_rational(reached);
    std::optional<Rational> end;
    for (std::size_t k = 0; k < slabs.size(); ++k) {
      if (start < ends[k].first || ends[k].second < end.value_or(start)) continue;
      end = ends[k].second;
      reached = slabs[k].to;
    }
    if (end && *end >= exact_rational(whole.to)) return std::nullopt;
    if (!end || *end == start)
      return Failure{.inequality = "that the slabs cover the range of p", .where = "from p = " + reached};
  }
}

/// The ends p_1 and p_2 of a slab, enclosed.
class Exponents {
 public:
  Exponents(int p) : least_(p), greatest_(p), single_(true) {}
  explicit Exponents(const ExponentRange& range)
      : least_(range.from), greatest_(range.to), single_(is_one_number(range)) {}

  [[nodiscard]] const Interval& least() const { return least_; }
  [[nodiscard]] const Interval& greatest() const { return greatest_; }
  /// Holds every p of the slab.
  [[nodiscard]] Interval all() const { return hull(least_, greatest_); }
  /// Δ.
  [[nodiscard]] Interval width() const { return single_ ? Interval(0) : greatest_ - least_; }
  /// p_1 + ϑΔ.
  [[nodiscard]] Interval at(const Interval& theta) const { return least_ + theta * width(); }
  [[nodiscard]] std::size_t faces() const { return single_ ? 1 : 2; }

  /// The exponent, if the slab is one integer. Then t^p is a polynomial, and Sections 4 and 5 apply.
  [[nodiscard]] std::optional<int> whole() const {
    const double p = least_.lower();
    return single_ && is_point(least_) && p == std::floor(p) ? std::optional(int(p)) : std::nullopt;
  }
  /// Whether t^(p−1) is convex for each p. In any other slab that is allowed, it is concave for each.
  [[nodiscard]] bool from_2_on() const { return least_ >= Interval(2); }
  [[nodiscard]] bool is_allowed() const { return from_2_on() || greatest_ <= Interval(2); }

 private:
  Interval least_, greatest_;
  bool single_;
};

}  // namespace detail::rectangles
}  // namespace plumb

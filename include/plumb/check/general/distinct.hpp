// The theorem that a problem has at least so many solutions.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/properties.hpp>

namespace plumb {
namespace detail {

inline constexpr std::size_t solution_limit = 200;

/// Encloses each unknown of the true solution at some points, which are the same for all solutions of a
/// problem. They lie on no line of symmetry of the box.
template <IntervalScalar I>
std::vector<Interval> witnesses_of(const ProvedSolution<I>& u) {
  constexpr std::array counts{61, 13, 7};
  constexpr std::array offsets{0.382, 0.293, 0.451};
  const auto d = static_cast<std::size_t>(u.problem().dimension());
  std::vector<std::vector<Interval>> points(d);
  for (std::size_t a = 0; a < d; ++a) {
    for (int k = 0; k < counts[d - 1]; ++k) points[a].emplace_back((k + offsets[a]) / counts[d - 1]);
  }
  std::vector<Interval> witnesses;
  for (std::size_t j = 0; j < u.problem().unknowns().size(); ++j) {
    const Matrix<Interval> values =
        typed_values(u.problem().form(), converted<Interval>(u.omega()), j, points);
    const Interval error = plus_minus(convert<Interval>(u.sup_error(j)));
    for (Index k = 0; k < values.size(); ++k) witnesses.push_back(values(k) + error);
  }
  return witnesses;
}

/// Two continuous functions differ if their enclosures at one point have no number in common.
inline bool are_apart(const std::vector<Interval>& a, const std::vector<Interval>& b) {
  require(a.size() == b.size(), "plumb: the solutions must be of one problem");
  return !std::ranges::equal(a, b, [](const Interval& x, const Interval& y) { return overlaps(x, y); });
}

/// Such as "at least 7 distinct weak solutions".
inline std::string count_text(const Form& form, std::size_t count) {
  return "at least " + std::to_string(count) + (count == 1 ? " " : " distinct ") + solution_noun(form) +
         (count == 1 ? "" : "s");
}

inline constexpr const char* others_text = "Nothing is claimed about others.";

}  // namespace detail

template <IntervalScalar I>
class DistinctSolutions;

/// Proves that no two of these solutions are equal. Throws std::invalid_argument unless there are 1 to 200,
/// all of one problem and with the same options.
template <IntervalScalar I>
Result<DistinctSolutions<I>> prove_distinct(std::vector<SolutionProperties<I>> solutions);

/// Solutions of one problem that are pairwise distinct. There may be others. Only a proof makes one.
template <IntervalScalar I>
class DistinctSolutions {
 public:
  [[nodiscard]] const Problem<I>& problem() const { return solutions_.front().solution().problem(); }
  [[nodiscard]] const std::vector<SolutionProperties<I>>& solutions() const { return solutions_; }

  /// The theorem on their number, in plain text. Each solution has a statement of its own.
  [[nodiscard]] std::string statement() const {
    return "The problem " + problem().text() + " has " +
           detail::count_text(problem().form(), solutions_.size()) + ". " + detail::others_text;
  }

  /// That theorem, and then a line for each solution.
  friend std::ostream& operator<<(std::ostream& out, const DistinctSolutions& all) {
    out << "proved: " << all.statement() << '\n';
    for (std::size_t k = 0; k < all.solutions_.size(); ++k)
      out << "solution " << std::to_string(k + 1) << ": " << all.solutions_[k].statement() << '\n';
    return out;
  }

 private:
  friend Result<DistinctSolutions> prove_distinct<I>(std::vector<SolutionProperties<I>>);

  explicit DistinctSolutions(std::vector<SolutionProperties<I>> solutions)
      : solutions_(std::move(solutions)) {}

  std::vector<SolutionProperties<I>> solutions_;
};

template <IntervalScalar I>
Result<DistinctSolutions<I>> prove_distinct(std::vector<SolutionProperties<I>> solutions) {
  using namespace detail;
  require(!solutions.empty() && solutions.size() <= solution_limit,
          "plumb: there must be 1 to 200 solutions");
  std::vector<std::vector<Interval>> witnesses;
  for (const SolutionProperties<I>& each : solutions) {
    const PropertyOptions &options = each.options(), &first = solutions[0].options();
    require(each.solution().problem().text() == solutions[0].solution().problem().text(),
            "plumb: the solutions must be of one problem");
    require(options.enclose == first.enclose && options.eigenvalues == first.eigenvalues,
            "plumb: the same properties must be proved of each solution");
    witnesses.push_back(witnesses_of(each.solution()));
    for (std::size_t k = 0; k + 1 < witnesses.size(); ++k) {
      if (are_apart(witnesses[k], witnesses.back())) continue;
      return Failure{.inequality = "that solutions " + std::to_string(k + 1) + " and " +
                                   std::to_string(witnesses.size()) + " differ",
                     .advice = "their enclosures meet at every point that was tried; leave one out"};
    }
  }
  return DistinctSolutions<I>(std::move(solutions));
}

}  // namespace plumb

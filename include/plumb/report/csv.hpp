// True solutions as a table of points, values and error bounds.
#pragma once
#pragma push_macro("I")
#undef I

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <plumb/check/general/distinct.hpp>
#include <plumb/proof/properties.hpp>
#include <plumb/report/numerals.hpp>

namespace plumb {
namespace detail {

/// Points from end to end of each axis. Each is a decimal that lies in the box.
template <IntervalScalar I>
struct DecimalGrid {
  std::vector<std::vector<std::string>> texts;
  std::vector<std::vector<I>> places;  ///< On the unit box.

  DecimalGrid(const Form& form, int count) {
    for (const auto& span : form.region.axes) {
      const I from = Integrand::with_values(form, span.from).template value<I>(),
              to = Integrand::with_values(form, span.to).template value<I>();
      // Enough digits to tell the points of a short side far from 0.
      const double offset = std::log10(to_double(max(abs(from), abs(to)) / (to - from)));
      const int digits = least_digits + static_cast<int>(std::clamp(offset, 0.0, 50.0));
      texts.emplace_back();
      places.emplace_back();
      for (int k = 0; k < count; ++k) {
        const I x = from + (to - from) * I(k) / I(count - 1);
        const bool exact = has_decimal(x, digits) &&
                           ((k > 0 && k + 1 < count) || is_decimal(form, k == 0 ? span.from : span.to, x));
        const std::string& text = texts.back().emplace_back(exact    ? shortest_decimal(x)
                                                            : k == 0 ? upper_decimal(x, digits)
                                                                     : lower_decimal(x, digits));
        places.back().push_back(intersect((I(text) - from) / (to - from), I(0.0, 1.0)));
      }
    }
  }

 private:
  static constexpr int least_digits = 12;

  /// Whether an end is exactly the shortest decimal in its enclosure.
  static bool is_decimal(const Form& form, const Formula& end, const I& x) {
    return simplified(Integrand::with_values(form, end) - Formula(shortest_decimal(x))).is_zero();
  }
};

/// `suffixes` has what follows the names of the unknowns, for each solution.
template <IntervalScalar I>
std::string csv_of(const std::vector<const ProvedSolution<I>*>& solutions,
                   const std::vector<std::string>& suffixes, int points) {
  constexpr std::array usual{201, 101, 21};
  constexpr double most_rows = 1e6;
  const Problem<I>& problem = solutions.at(0)->problem();
  const auto d = static_cast<std::size_t>(problem.dimension());
  if (points == 0) points = usual[d - 1];
  require(points >= 2 && std::pow(points, d) <= most_rows,
          "plumb: a table needs at least 2 points on an axis, and may have 1,000,000 rows");
  const DecimalGrid<I> grid(problem.form(), points);
  std::string header;
  std::vector<std::string> rows(static_cast<std::size_t>(std::lround(std::pow(points, d))));
  for (std::size_t a = 0, stride = 1; a < d; stride *= grid.texts[a++].size()) {
    header.append(a == 0 ? "" : ",").append(coordinate_names[a]);
    for (std::size_t k = 0; k < rows.size(); ++k)
      rows[k].append(a == 0 ? "" : ",").append(grid.texts[a][k / stride % grid.texts[a].size()]);
  }
  const std::vector<std::string> names = problem.unknowns();
  for (std::size_t n = 0; n < solutions.size(); ++n) {
    for (std::size_t j = 0; j < names.size(); ++j) {
      header += ',' + names[j] + suffixes[n] + ',' + names[j] + suffixes[n] + "_error";
      const Matrix<I> values = typed_values(problem.form(), solutions[n]->omega(), j, grid.places);
      const I error = solutions[n]->sup_error(j);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        const I& value = values(static_cast<Index>(k));
        const std::string text = contains(value, I(0)) ? "0" : lower_decimal(mid(value));
        rows[k] += ',' + text + ',' + upper_decimal(abs(value - I(text)) + error, 2);
      }
    }
  }
  for (const std::string& row : rows) header.append("\n").append(row);
  return header + '\n';
}

}  // namespace detail

/// CSV with a header, and a row for each point of an even grid: its coordinates, and for each unknown u a
/// value and `u_error`. At the point as it is printed, the true u is within that error of that value.
/// `points` is their number on an axis; with 0 it is 201, 101 or 21, by the dimension.
template <IntervalScalar I>
[[nodiscard]] std::string csv_table(const ProvedSolution<I>& u, int points = 0) {
  return detail::csv_of<I>({&u}, {""}, points);
}

/// The same, with the columns u_1, u_1_error, u_2 and so on.
template <IntervalScalar I>
[[nodiscard]] std::string csv_table(const DistinctSolutions<I>& all, int points = 0) {
  std::vector<const ProvedSolution<I>*> solutions;
  std::vector<std::string> suffixes;
  for (const SolutionProperties<I>& each : all.solutions()) {
    solutions.push_back(&each.solution());
    suffixes.push_back('_' + std::to_string(solutions.size()));
  }
  return detail::csv_of(solutions, suffixes, points);
}

}  // namespace plumb

#pragma pop_macro("I")

// What a table or a figure shows.
#pragma once

#include <plumb/formula/formula.hpp>

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace plumb {

/// The words, the rows and the points of a table or a figure.
struct ReportOptions {
  /// Plain UTF-8 text, never markup. It is cut after 300 characters.
  std::string title{};
  /// Indices into a branch's nodes: the rows of Table 1, or the solutions that a figure pictures. Empty means
  /// a few, evenly spread, with both ends. An index out of range throws std::invalid_argument.
  std::vector<std::size_t> nodes{};
  /// The same for its pieces, the rows of Table 2.
  std::vector<std::size_t> pieces{};
  /// For a Problem: points of its box, as constant formulas, at which values are shown. A point outside the
  /// box throws std::invalid_argument.
  std::vector<std::vector<Formula>> points{};
  /// For a Problem: plain text to follow the theorem in LaTeX. It is cut after 5000 characters.
  std::string note{};
  /// For a diagram: numbers made of int(…), max(…) and min(…). The figure plots the first, and the CSV has
  /// all.
  std::vector<std::string> quantities{};
};

namespace detail {

template <Number T>
std::vector<T> values_of(const std::vector<Formula>& constants) {
  std::vector<T> values;
  values.reserve(constants.size());
  for (const Formula& constant : constants) values.push_back(constant.value<T>());
  return values;
}

/// At most `count` ≥ 2 indices below `size`, evenly spread, with both ends.
inline std::vector<std::size_t> spread_indices(std::size_t size, std::size_t count) {
  count = std::min(count, size);
  std::vector<std::size_t> result(count);
  for (std::size_t k = 1; k < count; ++k) result[k] = (k * (size - 1) + (count - 1) / 2) / (count - 1);
  return result;
}

inline std::vector<std::size_t> chosen_rows(const std::vector<std::size_t>& asked, std::size_t size,
                                            const std::string& noun) {
  const auto bad = std::find_if(asked.begin(), asked.end(), [size](std::size_t k) { return k >= size; });
  if (bad != asked.end()) {
    throw std::invalid_argument("plumb::ReportOptions: there is no " + noun + ' ' + std::to_string(*bad) +
                                "; the branch has " + std::to_string(size) + ", counted from 0");
  }
  return asked.empty() ? spread_indices(size, 7) : asked;
}

}  // namespace detail
}  // namespace plumb

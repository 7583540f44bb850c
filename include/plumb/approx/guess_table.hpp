// Not trusted: functions that a table gives on a grid, and their values between its points.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <plumb/approx/table_text.hpp>

namespace plumb::detail::tables {

/// An axis of the box, in the coordinate that the table has.
struct Span {
  std::string name;
  double from, to;
};

inline std::string short_text(double x) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.8g", x);
  return text.data();
}

/// The weights of some neighbouring nodes, from `first` on, in the value at a point.
struct Stencil {
  std::size_t first;
  std::vector<double> weights;
};

/// Cubic interpolation. It is linear beyond the nodes, and where their steps differ so much that a cubic
/// would magnify the table's rounding.
inline Stencil stencil_at(const std::vector<double>& nodes, double x) {
  constexpr double largest_weight = 2;
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(nodes, x) - nodes.begin());
  const auto lagrange = [&](std::size_t count) {
    Stencil stencil{std::min(next - std::min(next, count / 2), nodes.size() - count),
                    std::vector(count, 1.0)};
    const double* const at = nodes.data() + stencil.first;
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < count; ++k)
        stencil.weights[i] *= k == i ? 1 : (x - at[k]) / (at[i] - at[k]);
    }
    return stencil;
  };
  const Stencil cubic = lagrange(std::min<std::size_t>(4, nodes.size()));
  const auto is_mild = [](double weight) { return std::abs(weight) <= largest_weight; };
  return next > 0 && next < nodes.size() && std::ranges::all_of(cubic.weights, is_mild) ? cubic : lagrange(2);
}

/// One or more functions on a full grid of a box. The steps need not be even.
class GridTable {
 public:
  /// The table has the values of one unknown, or of all. Throws std::invalid_argument with the cause, and
  /// with the line where there is one.
  GridTable(std::string_view text, const std::vector<Span>& box, const std::vector<std::string>& unknowns) {
    const NumberTable table(text);
    const std::vector<std::size_t> columns = choose_columns(table, box, unknowns);
    for (std::size_t a = 0; a < box.size(); ++a) nodes_.push_back(nodes_of(table, columns[a], box[a]));
    const std::vector<std::size_t> rows = rows_by_place(table, columns, box);
    for (std::size_t j = box.size(); j < columns.size(); ++j) {
      std::vector<double>& values = values_.emplace_back();
      for (const std::size_t row : rows) values.push_back(table(row, columns[j]));
    }
  }

  [[nodiscard]] std::size_t functions() const { return values_.size(); }
  /// The unknown that the header names, for a table of one function.
  [[nodiscard]] std::optional<std::size_t> named_unknown() const { return named_; }

  /// A function on the grid with these coordinates. The first axis runs fastest.
  [[nodiscard]] std::vector<double> on_grid(std::size_t function,
                                            const std::vector<std::vector<double>>& coordinates) const {
    std::vector<double> values = values_.at(function);
    std::size_t stride = 1;
    for (std::size_t a = 0; a < nodes_.size(); stride *= coordinates[a++].size()) {
      std::vector<Stencil> stencils;
      for (const double x : coordinates.at(a)) stencils.push_back(stencil_at(nodes_[a], x));
      std::vector<double> next;
      for (std::size_t block = 0; block < values.size(); block += stride * nodes_[a].size()) {
        for (const auto& [first, weights] : stencils) {
          for (std::size_t k = 0; k < stride; ++k) {
            double sum = 0;
            for (std::size_t i = 0; i < weights.size(); ++i)
              sum += weights[i] * values[block + (first + i) * stride + k];
            next.push_back(sum);
          }
        }
      }
      values = std::move(next);
    }
    return values;
  }

 private:
  /// Coordinates that differ by less than this share of the side are the same.
  static constexpr double same_node = 1e-9;
  /// A table may miss an end of the box, or pass it, by this share of the side beyond what its step allows.
  static constexpr double end_slack = 0.01;

  /// The only column with this name, which may have a unit or arguments after it, as in "u(x)" or "x [m]".
  static std::optional<std::size_t> column_named(const std::vector<std::string>& header,
                                                 const std::string& name) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; };
    for (const bool exact : {true, false}) {
      const auto matches = [&](std::string_view cell) {
        const std::string_view word = trimmed(cell.substr(0, cell.find_first_of("([")));
        return exact ? word == name : std::ranges::equal(word, name, {}, lower, lower);
      };
      if (std::ranges::count_if(header, matches) == 1)
        return static_cast<std::size_t>(std::ranges::find_if(header, matches) - header.begin());
    }
    return std::nullopt;
  }

  /// The columns of the coordinates and then of the values: by a header that names every coordinate, and
  /// otherwise in order.
  std::vector<std::size_t> choose_columns(const NumberTable& table, const std::vector<Span>& box,
                                          const std::vector<std::string>& unknowns) {
    std::vector<std::size_t> columns;
    std::vector<std::string> header;
    for (const std::vector<std::string>& names : table.headers()) {
      for (const Span& axis : box) {
        if (const auto column = column_named(names, axis.name)) columns.push_back(*column);
      }
      header = names;
      if (columns.size() == box.size()) break;
      columns.clear();
      header.clear();
    }
    const auto is_free = [&](std::size_t column) { return std::ranges::count(columns, column) == 0; };
    for (std::size_t j = 0; j < unknowns.size(); ++j) {
      const auto column = column_named(header, unknowns[j]);
      if (!column || !is_free(*column)) continue;
      columns.push_back(*column);
      named_ = j;
    }
    if (named_ && columns.size() == box.size() + unknowns.size()) return columns;
    if (named_ && (columns.size() > box.size() + 1 || table.columns() == box.size() + unknowns.size()))
      refuse("the header names some of the unknowns, but not all");
    for (std::size_t column = 0; column < table.columns() && !named_; ++column) {
      if (is_free(column) && (header.empty() || !header[column].empty())) columns.push_back(column);
    }
    if (columns.size() == box.size() + 1 || columns.size() == box.size() + unknowns.size()) return columns;
    std::string wanted;
    for (const Span& axis : box) wanted += axis.name + ", ";
    refuse(table.line(0),
           "there are " + std::to_string(table.columns()) + " columns, but a row needs " + wanted +
               "and then the value of " + (unknowns.size() == 1 ? unknowns[0] : "one unknown or of all") +
               (table.columns() > box.size() ? "; a header with these names picks them out" : ""));
  }

  /// The values of a coordinate, ascending. They must reach both ends of the box, to within a step.
  static std::vector<double> nodes_of(const NumberTable& table, std::size_t column, const Span& axis) {
    std::vector<std::pair<double, std::size_t>> all;
    for (std::size_t row = 0; row < table.rows(); ++row) all.emplace_back(table(row, column), row);
    std::ranges::sort(all);
    const double side = axis.to - axis.from;
    std::vector<double> nodes;
    for (const auto& [x, row] : all) {
      if (nodes.empty() || x > nodes.back() + same_node * side) nodes.push_back(x);
    }
    const std::string box =
        "the box has " + axis.name + " from " + short_text(axis.from) + " to " + short_text(axis.to);
    if (nodes.size() < 2)
      refuse(table.line(0), "every row has " + axis.name + " = " + short_text(nodes[0]) + ", but " + box);
    for (const bool upper : {false, true}) {
      const auto [x, row] = upper ? all.back() : all.front();
      const double step = upper ? nodes.back() - nodes[nodes.size() - 2] : nodes[1] - nodes[0];
      const double gap = upper ? axis.to - x : x - axis.from;
      if (gap > step + end_slack * side || -gap > end_slack * side) {
        refuse(table.line(row), std::string("the table ") + (upper ? "ends" : "starts") + " at " + axis.name +
                                    " = " + short_text(x) + ", but " + box);
      }
    }
    return nodes;
  }

  /// The row of each point of the grid. A point may be repeated with the same values.
  [[nodiscard]] std::vector<std::size_t> rows_by_place(const NumberTable& table,
                                                       const std::vector<std::size_t>& columns,
                                                       const std::vector<Span>& box) const {
    std::vector<std::pair<std::size_t, std::size_t>> places;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      std::size_t place = 0;
      for (std::size_t a = nodes_.size(); a-- > 0;) {
        const auto next = std::ranges::upper_bound(nodes_[a], table(row, columns[a]));
        place = place * nodes_[a].size() + static_cast<std::size_t>(next - nodes_[a].begin()) - 1;
      }
      places.emplace_back(place, row);
    }
    std::ranges::sort(places);
    std::vector<std::size_t> rows;
    for (const auto& [place, row] : places) {
      if (place > rows.size()) break;
      if (place == rows.size()) rows.push_back(row);
      for (std::size_t j = box.size(); j < columns.size(); ++j) {
        if (table(row, columns[j]) == table(rows.back(), columns[j])) continue;
        refuse(table.line(row), point_text(place, box) + " has another value on line " +
                                    std::to_string(table.line(rows.back())));
      }
    }
    std::size_t points = 1;
    for (const std::vector<double>& nodes : nodes_) points *= nodes.size();
    if (rows.size() == points) return rows;
    refuse(table.line(rows.empty() ? 0 : rows.back()),
           "the grid is incomplete near this row: none has " + point_text(rows.size(), box) +
               "; interpolate scattered values to a full grid first");
  }

  [[nodiscard]] std::string point_text(std::size_t place, const std::vector<Span>& box) const {
    std::string text;
    for (std::size_t a = 0; a < box.size(); place /= nodes_[a++].size())
      text += (a == 0 ? "" : ", ") + box[a].name + " = " + short_text(nodes_[a][place % nodes_[a].size()]);
    return text;
  }

  std::vector<std::vector<double>> nodes_, values_;
  std::optional<std::size_t> named_;
};

}  // namespace plumb::detail::tables

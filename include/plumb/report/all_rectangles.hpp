// The proof for every rectangle as a table, a figure and a certificate.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/rectangles_kind.hpp>
#include <plumb/report/certificate.hpp>
#include <plumb/report/cover_figure.hpp>
#include <plumb/report/latex.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace plumb {
namespace detail::rectangles {

/// The worst that any cell of one sort has.
struct SortRow {
  std::string name;
  std::size_t cells;
  int highest_mode;
  Numeral delta, K, alpha;
};

template <IntervalScalar I>
std::vector<SortRow> sort_rows(const AllRectangles<I>& theorem) {
  std::vector<SortRow> rows;
  for (const CellSort& sort : cell_sorts) {
    std::size_t count = 0;
    int highest = 1;
    I delta, K, alpha;
    for (std::size_t k = 0; k < theorem.cells.size(); ++k) {
      if (&sort_of(theorem.cells[k].box) != &sort) continue;
      const Series<I>& omega = theorem.cells[k].omega.at(0);
      const CellBounds<I>& bounds = theorem.bounds.at(k);
      ++count;
      highest = std::max({highest, omega.x().highest, omega.y().highest});
      delta = max(delta, bounds.delta);
      K = max(K, bounds.K);
      alpha = max(alpha, bounds.alpha);
    }
    rows.push_back({sort.name, count, highest, upper_numeral(delta), upper_numeral(K), upper_numeral(alpha)});
  }
  return rows;
}

}  // namespace detail::rectangles

/// For the bounded, the flat and the long cells: their number, their highest mode, and their greatest δ, K
/// and α.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const AllRectangles<I>& theorem) {
  std::vector<detail::TableRow> rows{{"cells", "number", "highest mode", "delta", "K", "alpha"}};
  for (const detail::rectangles::SortRow& row : detail::rectangles::sort_rows(theorem)) {
    rows.push_back({row.name, std::to_string(row.cells), std::to_string(row.highest_mode), row.delta.text(),
                    row.K.text(), row.alpha.text()});
  }
  return detail::aligned_rows(rows, 1);
}

/// The same as a document for pdflatex. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const AllRectangles<I>& theorem, const ReportOptions& options = {}) {
  using detail::latex_number;
  detail::LatexTable table("lrrrrr", {"cells", "number", "highest mode", "$\\delta$", "$K$", "$\\alpha$"});
  for (const detail::rectangles::SortRow& row : detail::rectangles::sort_rows(theorem)) {
    table.add(row.name, {{std::to_string(row.cells)},
                         {std::to_string(row.highest_mode)},
                         {latex_number(row.delta)},
                         {latex_number(row.K)},
                         {latex_number(row.alpha)}});
  }
  return detail::latex_document(
      options.title,
      table.text(
          "The cover of all rectangles and all $\\lambda\\in[0,\\lambda_1)$ for $-\\Delta u=\\lambda u+u^{" +
          std::to_string(theorem.p) +
          "}$. Each row has upper bounds of the defect, of the inverse of the linearisation and of the "
          "error, in the scaled norm and among functions that are symmetric about both axes."));
}

/// The cells in the plane of P and Q, with the paths of a few rectangles. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const AllRectangles<I>& theorem, const ReportOptions& options = {}) {
  std::vector<ParameterBox> boxes;
  boxes.reserve(theorem.cells.size());
  for (const RectangleCell<I>& cell : theorem.cells) boxes.push_back(cell.box);
  return detail::rectangles::cover_figure(theorem.p, boxes, options.title);
}

/// The cells of `theorem` as JSON, for `check_any_certificate`. No bound is stored. Throws std::length_error
/// beyond the limits of docs/certificates.md.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const AllRectangles<I>& theorem) {
  using namespace detail::certificates;
  const auto ends = [](const ParameterRange& range) {
    return '[' + in_quotes(exact_text(Interval(range.from))) + ", " +
           in_quotes(range.to == unbounded ? "inf" : exact_text(Interval(range.to))) + ']';
  };
  std::string out =
      opening(all_rectangles_kind) + R"("problem": {"p": )" + std::to_string(theorem.p) + "},\n\"cells\": [";
  const char* separator = "\n";
  for (const RectangleCell<I>& cell : theorem.cells) {
    out += std::exchange(separator, ",\n");
    out += "{\"P\": " + ends(cell.box.x) + ", \"Q\": " + ends(cell.box.y) + ", \"omega\": [";
    for (const Series<I>& corner : cell.omega) {
      if (&corner != cell.omega.data()) out += ", ";
      write_rows(out, corner, Form::number);
    }
    out += "]}";
  }
  return within_limits(out + "\n]\n}\n", read_cover);
}

}  // namespace plumb

#pragma pop_macro("I")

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
#include <string_view>
#include <utility>
#include <vector>

namespace plumb {
namespace detail::rectangles {

/// The worst that any cell of a group has.
template <IntervalScalar I>
struct GroupRow {
  std::string name;
  std::size_t cells = 0;
  int highest_mode = 1;
  I delta{}, K{}, alpha{};

  void add(const RectangleCell<I>& cell, const CellBounds<I>& bounds) {
    ++cells;
    highest_mode = std::max({highest_mode, cell.omega.at(0).x().highest, cell.omega.at(0).y().highest});
    delta = max(delta, bounds.delta);
    K = max(K, bounds.K);
    alpha = max(alpha, bounds.alpha);
  }
};

/// A row for each sort of cell.
template <IntervalScalar I>
std::vector<GroupRow<I>> rows_of(const AllRectangles<I>& theorem) {
  std::vector<GroupRow<I>> rows;
  for (const CellSort& sort : cell_sorts) {
    rows.push_back({sort.name});
    for (std::size_t k = 0; k < theorem.cells.size(); ++k) {
      if (&sort_of(theorem.cells[k].box) == &sort) rows.back().add(theorem.cells[k], theorem.bounds.at(k));
    }
  }
  return rows;
}

/// A row for each slab.
template <IntervalScalar I>
std::vector<GroupRow<I>> rows_of(const ExponentCover<I>& theorem) {
  std::vector<GroupRow<I>> rows;
  for (std::size_t n = 0; n < theorem.slabs.size(); ++n) {
    const ExponentSlab<I>& slab = theorem.slabs[n];
    rows.push_back({phrase_of(checked_range(slab.p))});
    for (std::size_t k = 0; k < slab.cells.size(); ++k)
      rows.back().add(slab.cells[k], theorem.bounds.at(n).at(k));
  }
  return rows;
}

template <IntervalScalar I>
std::string text_of(const std::vector<GroupRow<I>>& groups) {
  std::vector<TableRow> rows{{"cells", "number", "highest mode", "delta", "K", "alpha"}};
  for (const GroupRow<I>& row : groups) {
    rows.push_back({row.name, std::to_string(row.cells), std::to_string(row.highest_mode),
                    upper_numeral(row.delta).text(), upper_numeral(row.K).text(),
                    upper_numeral(row.alpha).text()});
  }
  return aligned_rows(rows, 1);
}

/// `power` is the exponent, and `exponents` says what it stands for.
template <IntervalScalar I>
std::string latex_of(const std::vector<GroupRow<I>>& groups, const std::string& power,
                     const std::string& exponents, const std::string& title) {
  LatexTable table("lrrrrr", {"cells", "number", "highest mode", "$\\delta$", "$K$", "$\\alpha$"});
  for (const GroupRow<I>& row : groups) {
    table.add(row.name, {{std::to_string(row.cells)},
                         {std::to_string(row.highest_mode)},
                         {latex_number(upper_numeral(row.delta))},
                         {latex_number(upper_numeral(row.K))},
                         {latex_number(upper_numeral(row.alpha))}});
  }
  return latex_document(
      title,
      table.text(
          "The cover of all rectangles and all $\\lambda\\in[0,\\lambda_1)$ for $-\\Delta u=\\lambda u+u^{" +
          power + "}$" + exponents +
          ". Each row has upper bounds of the defect, of the inverse of the linearisation and of the "
          "error, in the scaled norm and among functions that are symmetric about both axes."));
}

template <IntervalScalar I>
std::vector<ParameterBox> boxes_of(const std::vector<RectangleCell<I>>& cells) {
  std::vector<ParameterBox> boxes;
  boxes.reserve(cells.size());
  for (const RectangleCell<I>& cell : cells) boxes.push_back(cell.box);
  return boxes;
}

}  // namespace detail::rectangles

namespace detail::certificates {

/// The key "cells" and its list.
template <IntervalScalar I>
void write_cells(std::string& out, const std::vector<RectangleCell<I>>& cells) {
  const auto ends = [](const ParameterRange& range) {
    return '[' + in_quotes(exact_text(Interval(range.from))) + ", " +
           in_quotes(range.to == unbounded ? "inf" : exact_text(Interval(range.to))) + ']';
  };
  out += "\"cells\": [";
  const char* separator = "\n";
  for (const RectangleCell<I>& cell : cells) {
    out += std::exchange(separator, ",\n");
    out += "{\"P\": " + ends(cell.box.x) + ", \"Q\": " + ends(cell.box.y) + ", \"omega\": [";
    for (const Series<I>& corner : cell.omega) {
      if (&corner != cell.omega.data()) out += ", ";
      write_rows(out, corner, Form::number);
    }
    out += "]}";
  }
  out += "\n]";
}

inline std::string ends_text(const ExponentRange& range) {
  const ExponentRange ends = rectangles::checked_range(range);
  return '[' + in_quotes(ends.from) + ", " + in_quotes(ends.to) + ']';
}

}  // namespace detail::certificates

/// For the bounded, the flat and the long cells: their number, their highest mode, and their greatest δ, K
/// and α.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const AllRectangles<I>& theorem) {
  return detail::rectangles::text_of(detail::rectangles::rows_of(theorem));
}

/// The same for the cells of each slab.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const ExponentCover<I>& theorem) {
  return detail::rectangles::text_of(detail::rectangles::rows_of(theorem));
}

/// The same as a document for pdflatex. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const AllRectangles<I>& theorem, const ReportOptions& options = {}) {
  using namespace detail::rectangles;
  return latex_of(rows_of(theorem), std::to_string(checked_exponent(theorem.p)), "", options.title);
}

template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const ExponentCover<I>& theorem, const ReportOptions& options = {}) {
  using namespace detail::rectangles;
  const ExponentRange p = checked_range(theorem.p);
  const std::string exponents =
      is_one_number(p) ? " with $p=" + p.from + '$' : " and every real $p\\in[" + p.from + ',' + p.to + "]$";
  return latex_of(rows_of(theorem), "p", exponents, options.title);
}

/// The cells in the plane of P and Q, with the paths of a few rectangles. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const AllRectangles<I>& theorem, const ReportOptions& options = {}) {
  using namespace detail::rectangles;
  return cover_figure(std::to_string(checked_exponent(theorem.p)), "", {{"", boxes_of(theorem.cells)}},
                      options.title);
}

/// The same with a panel for each slab.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const ExponentCover<I>& theorem, const ReportOptions& options = {}) {
  using namespace detail::rectangles;
  std::vector<CoverPanel> panels;
  panels.reserve(theorem.slabs.size());
  for (const ExponentSlab<I>& slab : theorem.slabs)
    panels.push_back({phrase_of(checked_range(slab.p)), boxes_of(slab.cells)});
  return cover_figure("p", phrase_of(checked_range(theorem.p)) + " and ", panels, options.title);
}

/// The cells of `theorem` as JSON, for `check_any_certificate`. No bound is stored. Throws std::length_error
/// beyond the limits of docs/certificates.md.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const AllRectangles<I>& theorem) {
  using namespace detail::certificates;
  std::string out =
      opening(all_rectangles_kind) + R"("problem": {"p": )" + std::to_string(theorem.p) + "},\n";
  write_cells(out, theorem.cells);
  return within_limits(out + "\n}\n", read_cover);
}

/// The same for the slabs of real exponents.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const ExponentCover<I>& theorem) {
  using namespace detail::certificates;
  std::string out =
      opening(exponent_cover_kind) + R"("problem": {"p_range": )" + ends_text(theorem.p) + "},\n\"slabs\": [";
  const char* separator = "\n";
  for (const ExponentSlab<I>& slab : theorem.slabs) {
    out += std::exchange(separator, ",\n");
    out += "{\"p\": " + ends_text(slab.p) + ", ";
    write_cells(out, slab.cells);
    out += '}';
  }
  out += "\n]\n}\n";
  return within_limits(std::move(out), read_exponent_cover);
}

/// As check_any_certificate, for the kind "all_rectangles_real", and with its whole theorem.
template <IntervalScalar I>
Result<ExponentCover<I>> check_exponent_cover_certificate(std::string_view text,
                                                          const CheckOptions& options = {}) {
  using namespace detail::certificates;
  require_threads(options);
  return check_exponent_cover_file<I>(root_of_kind(text, exponent_cover_kind), options);
}

}  // namespace plumb

#pragma pop_macro("I")

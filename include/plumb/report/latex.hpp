// Tables for a paper, as a LaTeX document. They need no package.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/core/on_use.hpp>
#include <plumb/proof/solution.hpp>
#include <plumb/report/latex_numbers.hpp>
#include <plumb/report/tables.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// A table, continued in further ones where a page would not hold it.
class LatexTable {
 public:
  /// `columns` has one of l, c and r for each heading.
  LatexTable(const std::string& columns, const TableRow& headings) {
    head_ = "\\begin{table}[!htbp]\n\\centering\n\\renewcommand{\\arraystretch}{1.5}\n\\begin{tabular}{|";
    for (const char column : columns) head_ += {column, '|'};
    head_ += "}\n\\hline\n" + row_of(headings) + "\\hline\n";
  }

  /// The first cell is text, and the others are mathematics.
  void add(const std::string& name, const std::vector<MathLines>& values) {
    TableRow cells{name};
    std::size_t height = 1;
    for (const MathLines& lines : values) {
      cells.push_back(cell_of(lines));
      height = std::max(height, lines.size());
    }
    if (lines_ + height > 24) {
      bodies_.emplace_back();
      lines_ = 0;
    }
    bodies_.back() += row_of(cells);
    lines_ += height;
  }

  [[nodiscard]] std::string text(const std::string& caption) const {
    std::string result;
    for (const std::string& body : bodies_) {
      if (!result.empty()) result += "\\clearpage\n";
      result.append(head_).append(body).append("\\end{tabular}\n\\caption{");
      result.append(&body == bodies_.data() ? caption : "Continued.").append("}\n\\end{table}\n\n");
    }
    return result;
  }

 private:
  static std::string joined_by(const std::vector<std::string>& parts, const char* separator) {
    std::string result;
    for (const std::string& part : parts) result.append(&part == parts.data() ? "" : separator).append(part);
    return result;
  }

  static std::string row_of(const TableRow& cells) { return joined_by(cells, " & ") + " \\\\\n\\hline\n"; }

  static std::string cell_of(const MathLines& lines) {
    if (lines.size() <= 1) return lines.empty() ? "" : '$' + lines[0] + '$';
    return "$\\begin{array}[t]{@{}l@{}}" + joined_by(lines, "\\\\[-1ex] ") + "\\end{array}$";
  }

  std::string head_;
  std::vector<std::string> bodies_{""};
  std::size_t lines_ = 0;
};

inline std::string latex_document(const std::string& title, const std::string& body) {
  const std::string heading = latex_text(title_characters(title));
  return "\\documentclass{article}\n\\setlength{\\textwidth}{6.5in}\n\\setlength{\\oddsidemargin}{0in}\n"
         "\\begin{document}\n\n" +
         (heading.empty() ? "" : "\\begin{center}\n\\Large{}" + heading + "\n\\end{center}\n\n") + body +
         "\\end{document}\n";
}

/// The functions of a class, for a caption.
inline std::string latex_class(Symmetry symmetry) {
  if (symmetry == whole_space) return "in all of $H^1_0(\\Omega)$";
  const auto name = [](Parity p) { return p == Parity::odd ? "odd" : p == Parity::even ? "even" : "all"; };
  return std::string("in the symmetry class with ") + name(symmetry.x) + " modes in $x$ and " +
         name(symmetry.y) + " modes in $y$";
}

/// The rectangle and the norm, for a caption.
template <IntervalScalar I>
std::string latex_space(const Space<I>& space) {
  const NumberLabel sigma = number_label(space.sigma());
  return "Here $\\Omega=(0," + latex_number(number_label(space.domain().width())) + ")\\times(0," +
         latex_number(number_label(space.domain().height())) +
         ")$ and $\\|u\\|_H^2=\\|\\nabla u\\|^2+\\sigma\\|u\\|^2$ with $\\sigma" +
         (sigma.exact ? "=" : "\\approx") + latex_number(sigma.number) + "$.";
}

inline constexpr const char* latex_notation =
    " In an enclosure, the subscript completes the lower bound and the superscript the upper.";

/// Table 1, two eigenvalues at a time, and Table 2.
template <class = OnUse>
std::string latex_of(const BranchTables& tables, Symmetry symmetry, const std::string& space) {
  std::string text;
  for (std::size_t first = 0; first < tables.eigenvalues; first += 2) {
    const std::size_t end = std::min(first + 2, tables.eigenvalues);
    TableRow headings{""};
    for (std::size_t k = first; k < end; ++k) headings.push_back("$\\kappa_{" + std::to_string(k + 1) + "}$");
    LatexTable table(end - first == 2 ? "cll" : "cl", headings);
    for (const BranchTables::NodeRow& node : tables.nodes) {
      std::vector<MathLines> cells(end - first);
      for (std::size_t k = first; k < std::min(end, node.kappa.size()); ++k)
        cells[k - first] = latex_enclosure(node.kappa[k]);
      table.add("$\\omega_{" + latex_number(node.parameter) + "}$", cells);
    }
    if (first > 0) text += "\\clearpage\n";
    text += table.text(first > 0 ? "Further eigenvalues."
                                 : "The lowest eigenvalues at $\\omega_\\lambda$, " + latex_class(symmetry) +
                                       '.' + latex_notation);
  }
  LatexTable table("crrr",
                   {"$\\lambda$-interval", "$\\delta_\\lambda$", "$K_\\lambda$", "$\\alpha_\\lambda$"});
  for (const BranchTables::PieceRow& piece : tables.pieces) {
    table.add("$[" + latex_number(piece.from) + ',' + latex_number(piece.to) + "]$",
              {{latex_number(piece.delta)}, {latex_number(piece.K)}, {latex_number(piece.alpha)}});
  }
  return text + table.text(
                    "Upper bounds of the defect, of the inverse of the linearisation, and of the error "
                    "$\\|u_\\lambda-\\omega_\\lambda\\|_H$. " +
                    space);
}

}  // namespace detail

/// The paper's Tables 1 and 2 as a document for pdflatex, rounded outward to at most 80 digits. A character
/// of the title that the standard fonts lack is shown by its code, as [U+4E2D].
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const Branch<I>& branch, const ReportOptions& options = {}) {
  return detail::latex_document(options.title,
                                detail::latex_of(detail::branch_tables(branch, options), branch.symmetry,
                                                 detail::latex_space(branch.space)));
}

/// The same for the bounds and enclosures of one solution. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const Solution<I>& u, const ReportOptions& options = {}) {
  detail::LatexTable table("ll", {"quantity", "bound or enclosure"});
  const auto at_most = [&](const std::string& name, const I& x) {
    table.add(name, {{"\\leq " + detail::latex_number(detail::upper_numeral(x))}});
  };
  const auto at_least = [&](const std::string& name, const I& x) {
    table.add(name, {{"\\geq " + detail::latex_number(detail::lower_numeral(x))}});
  };
  const auto enclosure = [&](const std::string& name, const I& x) {
    table.add(name, {detail::latex_enclosure(detail::outward_numerals(x))});
  };
  at_most("defect $\\delta$", u.delta);
  at_most("inverse bound $K$", u.K);
  at_most("error $\\|u-\\omega\\|_H$, $\\alpha$", u.alpha);
  at_most("error $\\|u-\\omega\\|_\\infty$", u.sup_error);
  at_least("radius of uniqueness", u.uniqueness_radius);
  enclosure("$u$ at the centre", u(I(0.5), I(0.5)));
  enclosure("$\\|\\nabla u\\|$", u.gradient_norm);
  for (std::size_t k = 0; k < u.kappa.size(); ++k)
    enclosure("$\\kappa_{" + std::to_string(k + 1) + "}$ at $\\omega$", u.kappa[k]);
  for (std::size_t k = 0; k < u.true_kappa.size(); ++k)
    enclosure("$\\kappa_{" + std::to_string(k + 1) + "}$ at $u$", u.true_kappa[k]);
  if (u.whole_space) {
    at_most("$K$ in all of $H^1_0$", u.whole_space->K);
    at_least("radius of uniqueness in all of $H^1_0$", u.whole_space->uniqueness_radius);
    table.add("Morse index in all of $H^1_0$", {{std::to_string(u.whole_space->morse_index)}});
  }
  return detail::latex_document(
      options.title,
      table.text("A true solution $u$ near the approximation $\\omega$, " + detail::latex_class(u.symmetry) +
                 ". " + detail::latex_space(u.space) + detail::latex_notation));
}

}  // namespace plumb

#pragma pop_macro("I")

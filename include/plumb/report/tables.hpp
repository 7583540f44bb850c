// The paper's two tables, as plain text.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/core/on_use.hpp>
#include <plumb/proof/branch.hpp>
#include <plumb/report/escape.hpp>
#include <plumb/report/numerals.hpp>
#include <plumb/report/options.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// The numbers of Tables 1 and 2, rounded outward.
struct BranchTables {
  struct NodeRow {
    NumberLabel parameter;
    std::vector<NumeralPair> kappa;
  };
  struct PieceRow {
    NumberLabel from, to;
    Numeral delta, K, alpha;
  };
  std::vector<NodeRow> nodes;
  std::vector<PieceRow> pieces;
  std::size_t eigenvalues = 0;  ///< The most that a row has.
};

template <IntervalScalar I>
BranchTables branch_tables(const Branch<I>& branch, const ReportOptions& options) {
  BranchTables tables;
  for (const std::size_t k : chosen_rows(options.nodes, branch.nodes.size(), "node")) {
    const BranchNode<I>& node = branch.nodes[k];
    tables.nodes.push_back({number_label(node.parameter), {}});
    for (const I& kappa : node.kappa) tables.nodes.back().kappa.push_back(outward_numerals(kappa));
    tables.eigenvalues = std::max(tables.eigenvalues, node.kappa.size());
  }
  for (const std::size_t k : chosen_rows(options.pieces, branch.pieces.size(), "piece")) {
    const Piece<I>& piece = branch.pieces[k];
    tables.pieces.push_back({number_label(piece.from), number_label(piece.to), upper_numeral(piece.delta),
                             upper_numeral(piece.K), upper_numeral(piece.alpha)});
  }
  return tables;
}

using TableRow = std::vector<std::string>;

/// The first row is the heading, and none is longer. Columns before `left` are flush left, the rest flush
/// right.
inline std::string aligned_rows(const std::vector<TableRow>& rows, std::size_t left) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const TableRow& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size());
  }
  std::string text;
  for (const TableRow& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::size_t room = widths[k] - row[k].size();
      text.append(k < left ? 2 : 2 + room, ' ').append(row[k]).append(k < left ? room : 0, ' ');
    }
    text.resize(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

template <class = OnUse>
std::string text_of(const BranchTables& tables, Symmetry symmetry, const std::string& title) {
  std::vector<TableRow> first{{"lambda"}}, second{{"piece", "delta", "K", "alpha"}};
  for (std::size_t k = 1; k <= tables.eigenvalues; ++k) first[0].push_back("kappa_" + std::to_string(k));
  for (const BranchTables::NodeRow& node : tables.nodes) {
    first.push_back({node.parameter.text()});
    for (const NumeralPair& kappa : node.kappa) first.back().push_back(kappa.text());
  }
  for (const BranchTables::PieceRow& piece : tables.pieces) {
    second.push_back({'[' + piece.from.text() + ", " + piece.to.text() + ']', piece.delta.text(),
                      piece.K.text(), piece.alpha.text()});
  }
  const std::string heading = utf8_text(title_characters(title));
  return (heading.empty() ? "" : heading + "\n\n") + "Table 1: enclosures of the lowest eigenvalues" +
         (symmetry == whole_space ? "\n" : " in the symmetry class\n") +
         aligned_rows(first, first[0].size()) + "\nTable 2: upper bounds on pieces of the branch\n" +
         aligned_rows(second, 1);
}

}  // namespace detail

/// The paper's Table 1 (the eigenvalues κ at nodes) and Table 2 (δ, K and α on pieces), as aligned text.
/// Every enclosure and bound is rounded outward. A parameter with no decimal of 15 digits is marked with
/// "~".
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const Branch<I>& branch, const ReportOptions& options = {}) {
  return detail::text_of(detail::branch_tables(branch, options), branch.symmetry, options.title);
}

}  // namespace plumb

#pragma pop_macro("I")

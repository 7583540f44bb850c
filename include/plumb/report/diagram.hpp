// A proved diagram as a table, as a theorem in LaTeX, as a figure and as CSV.
#pragma once

#include <plumb/proof/diagram.hpp>
#include <plumb/report/diagram_plot.hpp>
#include <plumb/report/proved_solution.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// One curve is a whole diagram with no join.
template <IntervalScalar I>
WholeDiagram<I> alone(const Diagram<I>& diagram) {
  return join_curves<I>({diagram}, {}).value();
}

/// An arc, a stretch, a special point or an end.
struct DiagramRow {
  std::size_t sample;
  std::string part;
  NumeralPair from;  ///< For a special point, its parameter.
  std::optional<NumeralPair> to{};
  std::string index{};
};

inline NumeralPair range_numerals(const Interval& x) {
  const auto ends = printable(x);
  return {numeral(&ends.get()->left, 7, MPFR_RNDD).trimmed(),
          numeral(&ends.get()->right, 7, MPFR_RNDU).trimmed()};
}

inline const char* index_heading(const Form& form) { return form.flow ? "unstable" : "Morse index"; }

/// In order along a curve. A stretch comes before its special points, which get at most `digits`, and with
/// `labels`, their names.
template <IntervalScalar I>
std::vector<DiagramRow> diagram_rows(const WholeDiagram<I>& diagram, std::size_t k, int digits, bool labels) {
  const Diagram<I>& curve = diagram.curves()[k];
  std::vector<DiagramRow> rows;
  const auto at = [&](std::size_t sample) { return range_numerals(curve.samples()[sample].parameter); };
  const auto at_point = [&](const DiagramPoint<I>& point) {
    return outward_numerals(printable(point.parameter).get(), std::min(digits, decimal_digits<I>));
  };
  const auto add = [&](const Stretch& part, const char* name, const std::string& index) {
    rows.push_back({part.first, name, at(part.first), at(part.last), index});
  };
  const auto add_end = [&](bool last) {
    const std::size_t sample = last ? curve.samples().size() - 1 : 0;
    if (curve.ends_early(last))
      rows.push_back({sample, last ? "ends early at" : "starts loose at", at(sample)});
    for (const DiagramPoint<I>& point : diagram.points()) {
      for (const Join& join : point.joins) {
        if (join.curve != k || join.last != last) continue;
        rows.push_back(
            {sample, (join.mirror == Mirror() ? "joined to " : "mirrored, joined to ") + point.label + " at",
             at_point(point)});
      }
    }
  };
  add_end(false);
  for (std::size_t a = 0; a < curve.arcs().size(); ++a) {
    const std::optional<int> index = index_of(curve, a);
    add(curve.arcs()[a], "arc",
        (index ? std::to_string(*index) : "n/a") + (curve.arcs()[a].whole_space ? "" : ", in the class"));
  }
  for (std::size_t s = 0; s < curve.unresolved().size(); ++s)
    add(curve.unresolved()[s], curve.is_nondegenerate(s) ? "nondegenerate stretch" : "unresolved stretch",
        "");
  for (const DiagramPoint<I>& point : diagram.points()) {
    if (point.curve != k) continue;
    const Stretch& around = curve.points()[point.point].neighbourhood;
    if (point.point == 0 || curve.points()[point.point - 1].neighbourhood.first != around.first)
      add(around, "stretch", "");
    rows.push_back({around.first,
                    std::string("with a ") + name_of(point.kind) + (labels ? ' ' + point.label : "") + " at",
                    at_point(point)});
  }
  add_end(true);
  std::ranges::stable_sort(rows, {}, &DiagramRow::sample);
  return rows;
}

/// Calls add(parameter, point, unknown, value) at the samples `options.nodes`, for each of `options.points`.
template <IntervalScalar I, std::invocable<NumeralPair, std::vector<Formula>, std::string, NumeralPair> Add>
void each_value(const Diagram<I>& diagram, const ReportOptions& options, const Add& add) {
  const std::vector<std::string> names = diagram.problem().unknowns();
  for (const std::size_t k : chosen_rows(options.nodes, diagram.samples().size(), "node")) {
    for (const std::vector<Formula>& point : options.points) {
      for (std::size_t j = 0; j < names.size(); ++j) {
        add(outward_numerals(diagram.samples()[k].parameter), point, names[j],
            outward_numerals(diagram(k, values_of<Interval>(point), j)));
      }
    }
  }
}

/// With `whole`, a first column has the number of the curve, and the points have their labels.
template <IntervalScalar I>
std::string diagram_text_tables(const WholeDiagram<I>& diagram, const ReportOptions& options, bool whole) {
  const std::string& t = diagram.curves()[0].parameter();
  std::vector<TableRow> parts{
      {"curve", "part", "from " + t, "to " + t, index_heading(diagram.curves()[0].problem().form())}},
      values{{"curve", t, "value", "enclosure"}};
  for (std::size_t k = 0; k < diagram.curves().size(); ++k) {
    const std::string number = std::to_string(k + 1);
    for (const DiagramRow& row : diagram_rows(diagram, k, 17, whole))
      parts.push_back({number, row.part, row.from.text(), row.to ? row.to->text() : "", row.index});
    each_value(diagram.curves()[k], options,
               [&](const auto& at, const auto& point, const auto& name, const auto& value) {
                 values.push_back({number, at.text(), name + point_text(point), value.text()});
               });
  }
  const auto aligned = [&](std::vector<TableRow> rows) {
    for (TableRow& row : rows) row.erase(row.begin(), row.begin() + (whole ? 0 : 1));
    return aligned_rows(rows, rows[0].size());
  };
  return aligned(parts) + (values.size() > 1 ? '\n' + aligned(values) : "");
}

/// Words of the library's own, in LaTeX.
inline std::string latex_words(const std::string& words) {
  return latex_text(title_characters(words, words.size() + 1));
}

/// Diagram::description, without the list of parts.
template <IntervalScalar I>
std::string latex_description(const Diagram<I>& curve, const LatexProblem& problem) {
  const LatexFormulas& math = problem.math();
  const CurveModels& models = curve.facts().models;
  const auto place = [&](const CurveSample& sample) {
    const NumeralPair ends = range_numerals(sample.parameter);
    return '$' + math.name(curve.parameter()) + "\\in[" + latex_number(ends.lower) + ',' +
           latex_number(ends.upper) + "]$";
  };
  const CurveSample& first = curve.samples().front();
  const LatexSeries series{math, curve.problem().unknowns(), waves_of(first.omega)},
      typed{math, series.unknowns, series.waves, &models.form()};
  return "a continuous curve of " + solutions_text(models) + typed.symmetry() + " from " + place(first) +
         " to " + place(curve.samples().back()) + '.' + copies_text(models) + "\nAt its start " +
         series.distances(first.errors, true) + ", where " + series.centres() + own_lift_text(models.form()) +
         '.';
}

/// What the table of parts claims.
template <IntervalScalar I>
std::string latex_parts_text(const std::vector<Diagram<I>>& curves) {
  const bool all = std::ranges::all_of(
      curves, [](const Diagram<I>& curve) { return std::ranges::all_of(curve.arcs(), &Arc::whole_space); });
  return std::string(curves.size() == 1 ? "It" : "Each") +
         " consists of the parts in Table~1, in that order. Each solution on an arc is nondegenerate" +
         (all ? "" : ", but only among functions of that symmetry where the table says ``in the class''") +
         ". On a stretch, solutions may be degenerate." +
         (curves[0].problem().form().flow
              ? " ``Unstable'' is the number of eigenvalues of the linearised flow with a positive real part."
              : "");
}

/// The tables that follow the theorem. With `whole`, they number the curves.
template <IntervalScalar I>
std::string diagram_latex_tables(const WholeDiagram<I>& diagram, const LatexFormulas& math,
                                 const ReportOptions& options, bool whole) {
  const std::string t = '$' + math.name(diagram.curves()[0].parameter()) + '$',
                    first = whole ? "curve: " : "";
  LatexTable parts(
      "llll", {first + "part", "from " + t, "to " + t, index_heading(diagram.curves()[0].problem().form())}),
      values("lll", {first + "value", t, "enclosure"});
  for (std::size_t k = 0; k < diagram.curves().size(); ++k) {
    const std::string number = whole ? std::to_string(k + 1) + ": " : "";
    for (const DiagramRow& row : diagram_rows(diagram, k, report_digits_limit, whole))
      parts.add(number + row.part, {latex_enclosure(row.from),
                                    row.to ? latex_enclosure(*row.to) : MathLines{},
                                    {"\\mbox{" + row.index + '}'}});
    each_value(diagram.curves()[k], options,
               [&](const auto& at, const auto& point, const auto& name, const auto& value) {
                 values.add(number + '$' + math.name(name) + point_text(point, math) + '$',
                            {latex_enclosure(at), latex_enclosure(value)});
               });
  }
  const std::string curve = whole ? "curves" : "curve";
  return parts.text("The parts of the " + curve + ", with enclosures of " + t + '.' + latex_notation) +
         (options.points.empty() ? "" : values.text("Some solutions on the " + curve + '.'));
}

/// Each remark is a paragraph after the theorem.
inline std::string latex_remarks(const std::vector<std::string>& remarks) {
  std::string text;
  for (const std::string& remark : remarks)
    text += "{\\raggedright\\noindent " + latex_words(remark) + "\\par}\n\n";
  return text;
}

template <IntervalScalar I>
std::string diagram_svg(const WholeDiagram<I>& diagram, const ReportOptions& options, bool whole) {
  Canvas canvas(whole ? 800 : 640, options.title,
                whole ? "A proved bifurcation diagram" : "A proved curve of solutions");
  canvas.paragraph(diagram.curves()[0].problem_text());
  return figure::svg_of(canvas, DiagramPlot<I>(diagram, options, whole).data());
}

}  // namespace detail

/// The parts of the curve in order, with enclosures of the parameter at their ends. With `options.points`,
/// also the values there at the samples `options.nodes`.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  return detail::diagram_text_tables(detail::alone(diagram), options, false);
}

/// The same for each curve in turn, with its joins.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const WholeDiagram<I>& diagram, const ReportOptions& options = {}) {
  return detail::diagram_text_tables(diagram, options, true);
}

/// The theorem and those tables as a document for pdflatex.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  using namespace detail;
  const LatexProblem problem(diagram.problem());
  const WholeDiagram<I> whole = alone(diagram);
  const std::string claims = "This problem has " + latex_description(diagram, problem) + '\n' +
                             latex_parts_text(whole.curves()) + diagram.grounds() + '\n';
  return latex_document(options.title,
                        latex_theorem(problem.sentence(diagram.parameter()) + claims, options.note) +
                            latex_remarks(diagram.remarks()) +
                            diagram_latex_tables(whole, problem.math(), options, false));
}

template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const WholeDiagram<I>& diagram, const ReportOptions& options = {}) {
  using namespace detail;
  const Diagram<I>& first = diagram.curves()[0];
  const LatexProblem problem(first.problem());
  std::string claims = "This problem has these curves of solutions.\n\\begin{enumerate}\n";
  for (std::size_t k = 0; k < diagram.curves().size(); ++k) {
    claims += "\\item Curve " + std::to_string(k + 1) + " is " +
              latex_description(diagram.curves()[k], problem) + latex_words(diagram.links(k)) + '\n';
  }
  claims += "\\end{enumerate}\n" + latex_parts_text(diagram.curves()) + diagram.grounds() + '\n';
  return latex_document(options.title,
                        latex_theorem(problem.sentence(first.parameter()) + claims, options.note) +
                            latex_remarks(diagram.remarks()) +
                            diagram_latex_tables(diagram, problem.math(), options, true));
}

/// Against the parameter: the first of `options.quantities`, or else the first unknown at the first of
/// `options.points`, or else the L² norm. The style of an arc shows its index, and the special points are
/// labelled. Throws std::invalid_argument for a quantity that is not defined all along the curve.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  return detail::diagram_svg(detail::alone(diagram), options, false);
}

/// The same, with each mirror image that does not coincide with its curve there.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const WholeDiagram<I>& diagram, const ReportOptions& options = {}) {
  return detail::diagram_svg(diagram, options, true);
}

/// A line for each node and each special point, with approximate numbers: the parameter, the L² norm, the
/// unknowns at `options.points`, `options.quantities`, and the index.
template <IntervalScalar I>
[[nodiscard]] std::string csv_table(const WholeDiagram<I>& diagram, const ReportOptions& options = {}) {
  return detail::diagram_csv(diagram, options);
}

template <IntervalScalar I>
[[nodiscard]] std::string csv_table(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  return detail::diagram_csv(detail::alone(diagram), options);
}

}  // namespace plumb

// A proved diagram as a table, as a theorem in LaTeX and as a figure.
#pragma once

#include <plumb/proof/diagram.hpp>
#include <plumb/report/diagram_figure.hpp>
#include <plumb/report/proved_solution.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// An arc, a stretch or a special point.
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

inline std::string index_text(const Arc& arc) {
  if (!arc.morse_index) return arc.whole_space ? "none" : "none, in the class";
  return std::to_string(*arc.morse_index) + (arc.whole_space ? "" : ", in the class");
}

/// In order along the curve. A stretch comes before its special points, which get at most `digits`.
template <IntervalScalar I>
std::vector<DiagramRow> diagram_rows(const Diagram<I>& diagram, int digits) {
  std::vector<DiagramRow> rows;
  const auto add = [&](const Stretch& part, const char* name, const std::string& index) {
    rows.push_back({part.first, name, range_numerals(diagram.samples()[part.first].parameter),
                    range_numerals(diagram.samples()[part.last].parameter), index});
  };
  for (const Arc& arc : diagram.arcs()) add(arc, "arc", index_text(arc));
  for (const Stretch& stretch : diagram.unresolved()) add(stretch, "unresolved stretch", "");
  for (const SpecialPoint<I>& point : diagram.points()) {
    const Stretch& around = point.neighbourhood;
    if (rows.empty() || rows.back().sample != around.first) add(around, "stretch", "");
    rows.push_back({around.first, std::string("with a ") + name_of(point.kind) + " at",
                    outward_numerals(printable(point.parameter).get(), std::min(digits, decimal_digits<I>))});
  }
  std::ranges::stable_sort(rows, {}, &DiagramRow::sample);
  return rows;
}

/// The first unknown at the first of the points, or else the L² norm of all unknowns.
template <IntervalScalar I, IntervalScalar J>
double height_of(const Problem<I>& problem, const std::vector<Field<J>>& fields,
                 const ReportOptions& options) {
  const std::vector<J> sides = values_of<J>(problem.box().sides);
  if (!options.points.empty())
    return to_double(value_in_box(fields[0], sides, values_of<J>(options.points[0])));
  double sum = 0;
  for (std::size_t j = 0; j < problem.equations().size(); ++j)
    sum += to_double(mean_product(fields[j], fields[j]));
  for (const J& side : sides) sum *= to_double(side);
  return std::sqrt(sum);
}

template <IntervalScalar I>
std::string height_name(const Problem<I>& problem, const ReportOptions& options) {
  const std::vector<std::string> unknowns = problem.unknowns();
  if (!options.points.empty()) {
    return figure::svg_name(unknowns[0]) + point_text(options.points[0], [](const Formula& x) {
             return nearest_decimal(x.value<double>(), 5);
           });
  }
  std::string names;
  for (const std::string& name : unknowns) names += (names.empty() ? "" : ", ") + figure::svg_name(name);
  return "&#8214;" + (unknowns.size() > 1 ? '(' + names + ')' : names) + "&#8214;&#8322;";
}

template <IntervalScalar I>
figure::DiagramFigure diagram_figure(const Diagram<I>& diagram, const ReportOptions& options) {
  const Problem<I>& problem = diagram.problem();
  figure::DiagramFigure data{figure::svg_name(diagram.parameter()), height_name(problem, options)};
  Polyline curve;
  for (const CurveSample& sample : diagram.samples())
    curve.push_back({to_double(sample.parameter), height_of(problem, sample.omega, options)});
  const auto part = [&](const Stretch& stretch) {
    return Polyline(curve.begin() + std::ptrdiff_t(stretch.first),
                    curve.begin() + std::ptrdiff_t(stretch.last) + 1);
  };
  for (const Arc& arc : diagram.arcs()) {
    data.lines.push_back(
        {part(arc), figure::arc_line(arc.morse_index, arc.whole_space),
         (arc.morse_index ? "Morse index " + std::to_string(*arc.morse_index) : "nondegenerate") +
             (arc.whole_space ? "" : ", in the symmetry class")});
  }
  for (const Stretch& stretch : diagram.unresolved())
    data.lines.push_back({part(stretch), figure::unresolved_line, "may hold degenerate solutions"});
  std::array<int, 3> counts{};
  for (const SpecialPoint<I>& point : diagram.points()) {
    data.lines.push_back({part(point.neighbourhood), figure::neighbourhood_line, ""});
    const auto kind = std::size_t(point.kind);
    // The label goes to the side on which the curve is not.
    const PlanePoint before = curve[std::max<std::size_t>(point.neighbourhood.first, 2) - 2],
                     after = curve[std::min(point.neighbourhood.last + 2, curve.size() - 1)];
    const bool left = point.kind == PointKind::fold ? before.x > to_double(point.parameter)
                                                    : (after.x - before.x) * (after.y - before.y) > 0;
    data.marks.push_back({{to_double(point.parameter),
                           height_of(problem, diagram.plan().points[point.proposal].fields, options)},
                          "FPB"[kind] + std::to_string(++counts.at(kind)),
                          name_of(point.kind) + (" at " + data.x_name) + " in " +
                              outward_numerals(printable(point.parameter).get(), 15).text(),
                          left});
  }
  return data;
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

/// The sentences of Diagram::statement that follow the problem, with a table in place of the list of parts.
template <IntervalScalar I>
std::string latex_claims(const Diagram<I>& diagram, const LatexFormulas& math) {
  const std::string t = math.name(diagram.parameter());
  const auto place = [&](const CurveSample& sample) {
    const NumeralPair ends = range_numerals(sample.parameter);
    return '$' + t + "\\in[" + latex_number(ends.lower) + ',' + latex_number(ends.upper) + "]$";
  };
  const CurveSample& first = diagram.samples().front();
  const LatexSeries series{math, diagram.problem().unknowns(), waves_of(first.omega)};
  const bool all = std::ranges::all_of(diagram.arcs(), &Arc::whole_space);
  return std::string("This problem has a continuous curve of ") +
         std::array{"weak", "constant", "zero"}[std::size_t(diagram.plan().kind)] + " solutions" +
         series.symmetry() + " from " + place(first) + " to " + place(diagram.samples().back()) +
         ".\nAt its start " + series.distances(first.errors, true) + ", where " + series.centres() +
         ".\nIt consists of the parts in Table~1, in that order. Each solution on an arc is nondegenerate" +
         (all ? "" : ", but only among functions of that symmetry where the table says ``in the class''") +
         ". On a stretch, solutions may be degenerate." + diagram.grounds() + '\n';
}

}  // namespace detail

/// The parts of the curve in order, with enclosures of the parameter at their ends. With `options.points`,
/// also the values there at the samples `options.nodes`.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  const std::string& t = diagram.parameter();
  std::vector<detail::TableRow> parts{{"part", "from " + t, "to " + t, "Morse index"}},
      values{{t, "value", "enclosure"}};
  for (const detail::DiagramRow& row : detail::diagram_rows(diagram, 17))
    parts.push_back({row.part, row.from.text(), row.to ? row.to->text() : "", row.index});
  detail::each_value(diagram, options,
                     [&](const auto& at, const auto& point, const auto& name, const auto& value) {
                       values.push_back({at.text(), name + detail::point_text(point), value.text()});
                     });
  return detail::aligned_rows(parts, 4) + (values.size() > 1 ? '\n' + detail::aligned_rows(values, 3) : "");
}

/// The theorem and those tables as a document for pdflatex.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  using detail::latex_enclosure;
  const detail::LatexProblem problem(diagram.problem());
  const detail::LatexFormulas& math = problem.math();
  std::string note;
  for (const std::string& remark : diagram.remarks()) note += remark + ' ';
  std::string body = detail::latex_theorem(
      problem.sentence(diagram.parameter()) + detail::latex_claims(diagram, math), note + options.note);
  const std::string t = '$' + math.name(diagram.parameter()) + '$';
  detail::LatexTable parts("llll", {"part", "from " + t, "to " + t, "Morse index"}),
      values("lll", {"value", t, "enclosure"});
  for (const detail::DiagramRow& row : detail::diagram_rows(diagram, detail::report_digits_limit))
    parts.add(row.part, {latex_enclosure(row.from),
                         row.to ? latex_enclosure(*row.to) : detail::MathLines{},
                         {"\\mbox{" + row.index + '}'}});
  body += parts.text("The parts of the curve, with enclosures of " + t + '.' + detail::latex_notation);
  detail::each_value(diagram, options,
                     [&](const auto& at, const auto& point, const auto& name, const auto& value) {
                       values.add('$' + math.name(name) + detail::point_text(point, math) + '$',
                                  {latex_enclosure(at), latex_enclosure(value)});
                     });
  if (!options.points.empty()) body += values.text("Some solutions on the curve.");
  return detail::latex_document(options.title, body);
}

/// The first unknown at the first of `options.points`, or else the L² norm, against the parameter. The style
/// of an arc shows its Morse index, and the special points are labelled.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  detail::Canvas canvas(640, options.title, "A proved curve of solutions");
  detail::Form form = diagram.problem().form();
  form.parameters.erase(diagram.parameter());
  canvas.paragraph(detail::problem_text(diagram.problem().equations(), form));
  return detail::figure::svg_of(canvas, detail::diagram_figure(diagram, options));
}

}  // namespace plumb

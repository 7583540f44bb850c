// Distinct solutions of a Problem as one table, one theorem in LaTeX and one figure.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/distinct.hpp>
#include <plumb/report/properties.hpp>

namespace plumb {
namespace detail {

/// One fact about a solution, for a table.
struct Fact {
  std::string name, latex_name;
  std::string text;
  MathLines latex;
};

/// The same facts for each solution of a theorem, in one order. A count that is not proved is "?".
template <IntervalScalar I>
std::vector<Fact> facts_of(const SolutionProperties<I>& properties, const LatexFormulas& math,
                           const ReportOptions& options, bool with_index) {
  const ProvedSolution<I>& u = properties.solution();
  std::vector<Fact> facts;
  const auto add = [&](const std::string& name, const std::string& latex_name, const I& x,
                       int digits = norm_digits) {
    const NumeralPair ends = outward_numerals(printable(x).get(), digits);
    facts.push_back({name, '$' + latex_name + '$', ends.text(), latex_enclosure(ends)});
  };
  const auto add_count = [&](const std::string& name, const std::optional<int>& count) {
    const std::string text = count ? std::to_string(*count) : "?";
    facts.push_back({name, name, text, {text}});
  };
  const std::vector<std::string> names = u.problem().unknowns();
  for (std::size_t j = 0; j < names.size(); ++j) {
    add("L2 norm of " + names[j], "\\|" + math.name(names[j]) + "\\|_2", u.l2_norm(j));
    add("values of " + names[j], math.name(names[j]) + "(\\Omega)", u.range(j), range_digits);
  }
  facts.push_back({"error", "error", upper_decimal(u.sup_error(), 2), {latex_bound(u.sup_error(), true)}});
  if (with_index) add_count("Morse index", u.morse_index());
  if (const auto& unstable = properties.unstable())
    add_count("unstable", *unstable ? std::optional(**unstable) : std::nullopt);
  for (const std::vector<Formula>& point : options.points) {
    for (std::size_t j = 0; j < names.size(); ++j)
      add(names[j] + point_text(point), math.name(names[j]) + point_text(point, math),
          u(values_of<I>(point), j));
  }
  for (std::size_t k = 0; k < properties.enclosures().size(); ++k) {
    const std::string& text = properties.options().enclose[k];
    add(text, "Q_{" + std::to_string(k + 1) + '}', properties.enclosures()[k]);
  }
  for (std::size_t k = 0; k < properties.eigenvalues().size(); ++k)
    add("eigenvalue " + std::to_string(k + 1), "\\mu_{" + std::to_string(k + 1) + '}',
        properties.eigenvalues()[k]);
  return facts;
}

/// A point on no line of symmetry of the box. Values there tell a solution from its mirror images.
inline std::vector<Formula> point_off_centre(const Form& form) {
  constexpr std::array shares{"0.3", "0.2", "0.1"};
  std::vector<Formula> point;
  for (const auto& [from, to] : form.region.axes)
    point.push_back(
        simplified(Integrand::with_values(form, from + Formula(shares.at(point.size())) * (to - from))));
  return point;
}

template <IntervalScalar I>
std::vector<std::vector<Fact>> facts_of(const DistinctSolutions<I>& all, const LatexFormulas& math,
                                        ReportOptions options) {
  if (options.points.empty()) options.points.push_back(point_off_centre(all.problem().form()));
  const bool with_index = std::ranges::any_of(all.solutions(), [](const SolutionProperties<I>& each) {
    return each.solution().morse_index().has_value();
  });
  std::vector<std::vector<Fact>> rows;
  for (const SolutionProperties<I>& each : all.solutions())
    rows.push_back(facts_of(each, math, options, with_index));
  return rows;
}

namespace figure {

/// Small pictures of one unknown of several solutions, on one scale.
class Panels {
 public:
  static constexpr int columns = 4;

  /// Each solution has its values on an even grid: on a line, on a rectangle, or on one plane of a box.
  Panels(std::vector<Matrix<double>> values, PlanePoint sides) : values_(std::move(values)), sides_(sides) {
    least_ = greatest_ = values_.at(0)(0);
    for (const Matrix<double>& each : values_) {
      least_ = std::min(least_, each.minCoeff());
      greatest_ = std::max(greatest_, each.maxCoeff());
    }
  }

  /// Draws across the page from `top`, and gives the place where it ends. `name` is markup.
  double draw(Canvas& canvas, double top, const std::string& name) const {
    constexpr double gap = 14, label = 26, graph_height = 90, bar_room = 70;
    const bool line = values_[0].cols() == 1;
    const double cell = (canvas.width() - 2 * Canvas::margin) / columns;
    PixelBox box =
        line ? PixelBox{0, 0, cell - gap, graph_height} : fitted_box(sides_, cell - gap, cell - gap);
    const ColourScale scale(least_, greatest_);
    for (std::size_t k = 0; k < values_.size(); ++k) {
      const std::size_t row = k / columns;
      box.x = Canvas::margin + (static_cast<double>(k % columns) + 0.5) * cell - box.width / 2;
      box.y = top + label + static_cast<double>(row) * (box.height + label);
      canvas.text({box.centre(), box.y - 6}, std::to_string(k + 1), Canvas::centred);
      line ? draw_curve(canvas, box, values_[k]) : scale.draw_map(canvas, box, Relief(values_[k]));
    }
    if (line) {
      canvas.text(
          {canvas.width() / 2, box.bottom() + label},
          "Each panel shows " + name + " from " + scale_label(least_) + " to " + scale_label(greatest_) + '.',
          Canvas::centred);
    } else {
      scale.draw_bar(canvas, {canvas.width() / 2 - 200, box.bottom() + label, 400, 12}, name);
    }
    return box.bottom() + bar_room;
  }

 private:
  void draw_curve(Canvas& canvas, const PixelBox& box, const Matrix<double>& values) const {
    const Plot plot = plot_around(box, {{0, least_}, {1, greatest_}}, {0, 0.05});
    Polyline curve;
    for (Index k = 0; k < values.size(); ++k)
      curve.push_back({static_cast<double>(k) / static_cast<double>(values.size() - 1), values(k)});
    if (least_ < 0 && 0 < greatest_)
      canvas.line(plot.at(Polyline{{0, 0}, {1, 0}}), R"(stroke="#57606a" stroke-opacity="0.3")");
    canvas.line(plot.at(curve), R"(stroke="#0b5cad" stroke-width="1.5")");
    canvas.rectangle(box, Canvas::outline);
  }

  std::vector<Matrix<double>> values_;
  PlanePoint sides_;
  double least_, greatest_;
};

}  // namespace figure
}  // namespace detail

/// One table, with a row for each solution and its values at `options.points`, or else at one point off the
/// centre. Intervals are rounded outward.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const DistinctSolutions<I>& all, const ReportOptions& options = {}) {
  using namespace detail;
  const auto rows = facts_of(all, LatexProblem(all.problem()).math(), options);
  std::vector<std::string> lines{"solution"};
  for (std::size_t k = 0; k < rows.size(); ++k) lines.push_back(std::to_string(k + 1));
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    const std::size_t width = std::ranges::max(lines, {}, &std::string::size).size() + 2;
    for (std::size_t k = 0; k < lines.size(); ++k) {
      lines[k].resize(width, ' ');
      lines[k] += k == 0 ? rows[0][column].name : rows[k - 1][column].text;
    }
  }
  std::string out;
  for (const std::string& line : lines) out += line + '\n';
  return out;
}

/// The theorem as a document for pdflatex. Its table is cut into parts of a few columns.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const DistinctSolutions<I>& all, const ReportOptions& options = {}) {
  using namespace detail;
  constexpr std::size_t first_columns = 4, later_columns = 3;
  const LatexProblem problem(all.problem());
  std::string claims = "This problem has " + count_text(all.problem().form(), all.solutions().size()) +
                       ", with the properties in the table. " + others_text + '\n';
  const SolutionProperties<I>& first = all.solutions().front();
  for (std::size_t k = 0; k < first.enclosures().size(); ++k) {
    claims += "There $Q_{" + std::to_string(k + 1) +
              "}=" + latex_quantity(Quantity(first.options().enclose[k]), problem.math()) + "$.\n";
  }
  if (!first.eigenvalues().empty())
    claims +=
        "The $\\mu_k$ are the least eigenvalues of the linearisation, with multiplicity, and with the sign "
        "that makes its leading part positive.\n";
  if (first.unstable())
    claims += "``Unstable'' counts the eigenvalues of the linearised flow with a positive real part.\n";
  std::string body = latex_theorem(problem.sentence() + claims, options.note);
  const auto rows = facts_of(all, problem.math(), options);
  for (std::size_t from = 0, to = 0; from < rows[0].size(); from = to) {
    to = std::min(from + (from == 0 && all.problem().unknowns().size() == 1 ? first_columns : later_columns),
                  rows[0].size());
    TableRow headings{""};
    for (std::size_t c = from; c < to; ++c) headings.push_back(rows[0][c].latex_name);
    LatexTable table(std::string(headings.size(), 'l'), headings);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      std::vector<MathLines> cells;
      for (std::size_t c = from; c < to; ++c) cells.push_back(rows[k][c].latex);
      table.add(std::to_string(k + 1), cells);
    }
    const std::string caption =
        std::string(
            "The true solutions. The error bounds the distance from the computed series everywhere.") +
        latex_notation;
    body += from == 0 ? table.text(caption) : "\\clearpage\n" + table.text("Continued.");
  }
  return latex_document(options.title, body);
}

/// A small picture of each solution: a graph on a line, a map on a rectangle, and in three dimensions a map
/// of the plane at three tenths of the height. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const DistinctSolutions<I>& all, const ReportOptions& options = {}) {
  using namespace detail;
  constexpr std::array steps{160, 40, 40};
  constexpr double plane = 0.3;
  const Form& form = all.problem().form();
  const std::size_t d = form.box.sides.size();
  Canvas canvas(640, options.title, "Proved solutions");
  canvas.paragraph(all.problem().text());
  canvas.paragraph("There are " + count_text(form, all.solutions().size()) + ", near these approximations. " +
                   others_text + (d == 3 ? " The maps show the plane at 0.3 of the side in z." : ""));
  std::vector<std::vector<double>> points(d);
  for (std::size_t a = 0; a < d; ++a) {
    for (int k = 0; k <= (a < 2 ? steps[d - 1] : 0); ++k)
      points[a].push_back(a < 2 ? double(k) / steps[d - 1] : plane);
  }
  const auto side = [&](std::size_t a) {
    return a < d ? Integrand::with_values(form, form.box.sides[a] * stretch_of(form, a))
                       .template value<double>()
                 : 1;
  };
  double top = canvas.top() + 8;
  for (std::size_t j = 0; j < typed_count(form); ++j) {
    std::vector<Matrix<double>> values;
    for (const SolutionProperties<I>& each : all.solutions())
      values.push_back(typed_values(form, converted<double>(each.solution().omega()), j, points));
    top = figure::Panels(std::move(values), {side(0), side(1)})
              .draw(canvas, top, figure::svg_name(form.rows[j].unknown));
  }
  return canvas.document(top);
}

}  // namespace plumb

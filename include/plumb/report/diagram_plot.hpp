// What the figure of a diagram plots, and the same numbers as CSV. They are approximate.
#pragma once

#include <plumb/check/curve/whole_diagram.hpp>
#include <plumb/check/general/enclosure.hpp>
#include <plumb/report/diagram_figure.hpp>
#include <plumb/report/proved_solution.hpp>
#include <plumb/search/curve/choices.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace plumb::detail {

/// A number for each approximate solution: a quantity, or an unknown at a point, or the L² norm of all
/// unknowns.
class Height {
 public:
  /// The first quantity of the options, or else the first unknown at their first point, or else the norm.
  static Height plotted(const Form& form, const ReportOptions& options) {
    if (!options.quantities.empty()) return of_quantity(form, options.quantities[0]);
    return options.points.empty() ? norm(form) : at_point(form, options.points[0], 0);
  }

  static Height of_quantity(const Form& form, const std::string& text) {
    Height height(form);
    require_quantity(form, height.quantity_.emplace(text));
    height.name_ = height.quantity_->text();
    height.markup_ = xml_text(title_characters(height.name_, 60));
    return height;
  }

  static Height at_point(const Form& form, const std::vector<Formula>& point, std::size_t unknown) {
    Height height(form);
    height.point_ = values_of<Interval>(point);
    height.unknown_ = unknown;
    const std::string place =
        point_text(point, [](const Formula& x) { return nearest_decimal(x.value<double>(), 5); });
    height.name_ = form.rows[unknown].unknown + place;
    height.markup_ = figure::svg_name(form.rows[unknown].unknown) + place;
    return height;
  }

  static Height norm(const Form& form) {
    Height height(form);
    std::string names, squares;
    for (std::size_t j = 0; j < typed_count(form); ++j) {
      names += (j == 0 ? "" : ", ") + figure::svg_name(form.rows[j].unknown);
      squares += (j == 0 ? "" : " + ") + form.rows[j].unknown + "^2";
    }
    if (has_lift(form) || !form.stretch.empty()) height.quantity_.emplace("int(" + squares + ")");
    height.is_norm_ = true;
    height.name_ = "norm";
    height.markup_ = "&#8214;" + (typed_count(form) > 1 ? '(' + names + ')' : names) + "&#8214;&#8322;";
    return height;
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& markup() const { return markup_; }
  /// Whether mirror images have the same height, as far as is known without a look at them.
  [[nodiscard]] bool is_symmetric() const { return is_norm_ && !quantity_; }

  /// Throws std::invalid_argument where a quantity is not defined.
  template <std::same_as<Interval> I>
  [[nodiscard]] double of(const std::vector<Field<I>>& omega, double parameter) const {
    Form form = form_;
    form.parameters.begin()->second = parameter;
    if (!point_.empty()) return to_double(centre_at(form, omega, unknown_, point_));
    double value = 0;
    if (quantity_) {
      const Result<I> found = quantity_at_series(form, omega, *quantity_);
      if (!found || !is_finite(*found))
        throw std::invalid_argument("plumb: " + quoted_text(quantity_->text()) +
                                    " is not defined on all of the diagram");
      value = to_double(*found);
    } else {
      for (std::size_t j = 0; j < typed_count(form); ++j)
        value += to_double(mean_product(omega[j], omega[j]));
      for (const Formula& side : form.box.sides) value *= side.value<double>();
    }
    return is_norm_ ? std::sqrt(std::max(value, 0.0)) : value;
  }

 private:
  /// The form has one free parameter.
  explicit Height(Form form) : form_(std::move(form)) {}

  Form form_;
  std::string name_, markup_;
  std::optional<Quantity> quantity_;
  std::vector<Interval> point_;
  std::size_t unknown_ = 0;
  bool is_norm_ = false;
};

/// The approximate solution at a special point.
template <IntervalScalar I>
std::vector<Field<Interval>> solution_at(const Diagram<I>& curve, const SpecialPoint<I>& point) {
  const CurveModels& models = curve.facts().models;
  return models.lifted(
      converted<Interval>(part_of(curve.plan().points[point.proposal].fields, 0, models.size())));
}

/// What tells the arcs apart: for a flow the number of unstable eigenvalues, and otherwise the Morse index.
template <IntervalScalar I>
std::optional<int> index_of(const Diagram<I>& curve, std::size_t arc) {
  return curve.problem().form().flow ? curve.unstable(arc) : curve.arcs()[arc].morse_index;
}

/// The lines and the marks of a whole diagram.
template <IntervalScalar I>
class DiagramPlot {
 public:
  /// With `images`, the mirror images of the curves are drawn too.
  DiagramPlot(const WholeDiagram<I>& diagram, const ReportOptions& options, bool images)
      : diagram_(diagram),
        height_(Height::plotted(diagram.curves()[0].facts().models.form(), options)),
        figure_{figure::svg_name(diagram.curves()[0].parameter()), height_.markup()} {
    for (std::size_t k = 0; k < diagram.curves().size(); ++k) {
      std::vector<Polyline> drawn;
      std::vector<Mirror> mirrors{Mirror()};
      if (images && !height_.is_symmetric())
        std::ranges::copy(diagram.mirror_images(k), std::back_inserter(mirrors));
      for (const Mirror& mirror : mirrors) {
        const Polyline line = line_of(diagram.curves()[k], mirror);
        if (std::ranges::any_of(drawn, [&](const Polyline& other) { return coincide(line, other); }))
          continue;
        add_curve(k, mirror, drawn.emplace_back(line));
      }
    }
  }

  [[nodiscard]] const figure::DiagramFigure& data() const { return figure_; }

 private:
  static constexpr int last_rank = 1'000'000;

  static bool coincide(const Polyline& a, const Polyline& b) {
    double size = 0, gap = 0;
    for (std::size_t k = 0; k < a.size(); ++k) {
      size = std::max(size, std::abs(a[k].y));
      gap = std::max(gap, std::abs(a[k].y - b[k].y));
    }
    return gap <= 1e-3 * size;
  }

  [[nodiscard]] PlanePoint place(const std::vector<Field<Interval>>& omega, double t,
                                 const Mirror& mirror) const {
    return {t, height_.of(mirrored(omega, mirror), t)};
  }

  [[nodiscard]] PlanePoint place(const DiagramPoint<I>& point, const Mirror& mirror) const {
    const Diagram<I>& curve = diagram_.curves()[point.curve];
    return place(solution_at(curve, curve.points()[point.point]), to_double(point.parameter), mirror);
  }

  [[nodiscard]] Polyline line_of(const Diagram<I>& curve, const Mirror& mirror) const {
    Polyline line;
    for (const CurveSample& sample : curve.samples())
      line.push_back(place(sample.omega, to_double(sample.parameter), mirror));
    return line;
  }

  void add_stretch(const Polyline& points) {
    figure_.lines.push_back({points, figure::neighbourhood_line, "the stretch next to a point", last_rank});
  }

  void add_arc(const Diagram<I>& curve, std::size_t k, const Polyline& points) {
    const std::optional<int> index = index_of(curve, k);
    const bool whole = curve.arcs()[k].whole_space;
    const std::string count = std::to_string(index.value_or(0));
    const std::string meaning = !index                         ? "nondegenerate"
                                : !curve.problem().form().flow ? "Morse index " + count
                                : *index == 0                  ? "stable"
                                              : count + " unstable eigenvalue" + (*index == 1 ? "" : "s");
    figure_.lines.push_back({points, figure::arc_line(index, whole),
                             meaning + (whole ? "" : ", in the symmetry class"),
                             index ? 2 * *index + (whole ? 0 : 1) : last_rank - 1});
  }

  void add_curve(std::size_t k, const Mirror& mirror, const Polyline& line) {
    const Diagram<I>& curve = diagram_.curves()[k];
    const auto part = [&](const Stretch& stretch) {
      return part_of(line, stretch.first, stretch.last - stretch.first + 1);
    };
    std::array<bool, 2> joined{};
    for (const DiagramPoint<I>& point : diagram_.points()) {
      for (const Join& join : point.joins) {
        if (join.curve != k) continue;
        joined.at(join.last ? 1 : 0) = true;
        add_stretch({place(point, composed(mirror, join.mirror)), join.last ? line.back() : line.front()});
      }
      if (point.curve != k) continue;
      add_stretch(part(curve.points()[point.point].neighbourhood));
      figure_.marks.push_back({place(point, mirror), mirror == Mirror() ? point.label : "",
                               name_of(point.kind) + (" at " + figure_.x_name) + " in " +
                                   outward_numerals(printable(point.parameter).get(), 15).text()});
    }
    for (std::size_t a = 0; a < curve.arcs().size(); ++a) add_arc(curve, a, part(curve.arcs()[a]));
    for (std::size_t s = 0; s < curve.unresolved().size(); ++s) {
      const Stretch& stretch = curve.unresolved()[s];
      if ((joined[0] && stretch.first == 0) || (joined[1] && stretch.last + 1 == line.size())) {
        add_stretch(part(stretch));
      } else if (curve.is_nondegenerate(s)) {
        figure_.lines.push_back(
            {part(stretch), figure::transition_line, "nondegenerate; stability may change", last_rank + 1});
      } else {
        figure_.lines.push_back(
            {part(stretch), figure::unresolved_line, "may hold degenerate solutions", last_rank + 2});
      }
    }
    for (const bool last : {false, true}) {
      if (curve.ends_early(last)) figure_.loose_ends.push_back(last ? line.back() : line.front());
    }
  }

  const WholeDiagram<I>& diagram_;
  Height height_;
  figure::DiagramFigure figure_;
};

/// The text of csv_table.
template <IntervalScalar I>
std::string diagram_csv(const WholeDiagram<I>& diagram, const ReportOptions& options) {
  constexpr int digits = 15;
  const Form& form = diagram.curves()[0].facts().models.form();
  std::vector<Height> heights{Height::norm(form)};
  for (const std::vector<Formula>& point : options.points) {
    for (std::size_t j = 0; j < typed_count(form); ++j) heights.push_back(Height::at_point(form, point, j));
  }
  for (const std::string& quantity : options.quantities)
    heights.push_back(Height::of_quantity(form, quantity));
  std::string text = "curve,point," + diagram.curves()[0].parameter();
  // A spreadsheet would take a name that starts with a sign for a formula.
  for (const Height& height : heights)
    text += height.name().starts_with('-') || height.name().starts_with('+') ? ",\"(" + height.name() + ")\""
                                                                             : ",\"" + height.name() + '"';
  text += form.flow ? ",unstable\n" : ",morse_index\n";

  for (std::size_t k = 0; k < diagram.curves().size(); ++k) {
    const Diagram<I>& curve = diagram.curves()[k];
    const auto add = [&](const std::string& label, const std::vector<Field<Interval>>& omega, double t,
                         std::optional<int> index) {
      text += std::to_string(k + 1) + ',' + label + ',' + nearest_decimal(t, digits);
      for (const Height& height : heights) text += ',' + nearest_decimal(height.of(omega, t), digits);
      text += ',' + (index ? std::to_string(*index) : "") + '\n';
    };
    const auto add_point = [&](const DiagramPoint<I>& point, const Mirror& mirror) {
      const Diagram<I>& parent = diagram.curves()[point.curve];
      add(point.label, mirrored(solution_at(parent, parent.points()[point.point]), mirror),
          to_double(point.parameter), {});
    };
    const auto add_joins = [&](bool last) {
      for (const DiagramPoint<I>& point : diagram.points()) {
        for (const Join& join : point.joins) {
          if (join.curve == k && join.last == last) add_point(point, join.mirror);
        }
      }
    };
    add_joins(false);
    for (std::size_t s = 0; s < curve.samples().size(); ++s) {
      std::optional<int> index;
      for (std::size_t a = 0; a < curve.arcs().size(); ++a) {
        const Arc& arc = curve.arcs()[a];
        if (arc.whole_space && arc.first <= s && s <= arc.last) index = index_of(curve, a);
      }
      add("", curve.samples()[s].omega, to_double(curve.samples()[s].parameter), index);
      for (const DiagramPoint<I>& point : diagram.points()) {
        if (point.curve == k && curve.points()[point.point].sample == s) add_point(point, Mirror());
      }
    }
    add_joins(true);
  }
  return text;
}

}  // namespace plumb::detail

// A proof about a problem in the general form as a certificate. Not trusted.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/solution_kind.hpp>
#include <plumb/certificate/whole_diagram_kind.hpp>
#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/search/curve/choices.hpp>
#include <plumb/search/general/proposals.hpp>

#include <concepts>
#include <string>
#include <utility>
#include <vector>

namespace plumb {
namespace detail::certificates {

/// A JSON array of what `text` makes of each item.
template <class Item, std::invocable<const Item&> Text>
std::string list_text(const std::vector<Item>& items, const Text& text, const char* separator = ", ") {
  std::string out = "[";
  for (const Item& item : items) out.append(&item == items.data() ? "" : separator).append(text(item));
  return out + ']';
}

/// The text of a formula needs no escape.
inline std::string formula_text(const Formula& f) { return in_quotes(f.text()); }

template <IntervalScalar I>
std::string problem_object(const Problem<I>& problem) {
  std::string parameters;
  for (const auto& [name, value] : problem.parameters())
    parameters += (parameters.empty() ? "" : ", ") + in_quotes(name) + ": " + formula_text(value);
  const auto kind = [](Boundary end) { return in_quotes(boundary_names.at(std::size_t(end))); };
  const auto span = [](const Span& axis) {
    return '[' + formula_text(axis.from) + ", " + formula_text(axis.to) + ']';
  };
  const auto condition = [](const Condition& c) { return in_quotes(c.text()); };
  const Region& region = problem.region();
  const std::string place = problem.is_plain()
                                ? "\"box\": " + list_text(problem.box().sides, formula_text)
                                : "\"axes\": " + list_text(region.axes, span) +
                                      ", \"periodic\": " + (region.periodic ? "true" : "false") +
                                      ", \"conditions\": " + list_text(region.conditions, condition);
  return "{\"equations\": " + list_text(problem.equations(), in_quotes) + ", " + place +
         ", \"boundary\": " + list_text(region.ends, kind) + ", \"parameters\": {" + parameters + "}}";
}

inline std::string double_text(double x) { return in_quotes(exact_text(Interval(x))); }

inline std::string tuning_object(const Tuning& tuning) {
  return "{\"shifts\": " + list_text(tuning.shifts, double_text) +
         ", \"scales\": " + list_text(tuning.scales, double_text) + '}';
}

/// A line for each run of the first axis. A constant is a number.
template <IntervalScalar I>
std::string field_object(const Field<I>& field) {
  if (is_constant(field.axes())) return in_quotes(exact_hex(mid(field[0])));
  const auto wave = [](const Modes& modes) { return in_quotes(wave_names.at(std::size_t(modes.wave))); };
  std::string out =
      "{\"parity\": " + list_text(field.axes(), [](const Modes& modes) { return name_of(modes.parity); }) +
      (is_polynomial(field.axes()) ? ", \"degree\": "
                                   : ", \"waves\": " + list_text(field.axes(), wave) + ", \"highest\": ") +
      list_text(field.axes(), [](const Modes& modes) { return std::to_string(modes.highest); }) +
      ", \"coefficients\": [";
  for (Eigen::Index k = 0; k < field.size(); ++k) {
    out.append(k == 0 ? "" : ",").append(k % field.axes()[0].size() == 0 ? "\n " : "");
    out += in_quotes(exact_hex(mid(field[k])));
  }
  return out + "]}";
}

/// The keys of a curve.
template <IntervalScalar I>
std::string curve_members(const Diagram<I>& diagram) {
  const DiagramPlan<I>& plan = diagram.plan();
  const auto node_object = [&](const CurveNode& node) {
    return "{\"tuning\": " + tuning_object(node.tuning) +
           (plan.kind == CurveOf::functions ? "" : ", \"full_tuning\": " + tuning_object(node.full_tuning)) +
           ", \"series\": " + list_text(node.fields, field_object<Interval>) + '}';
  };
  const auto point_object = [&](const PointProposal<I>& point) {
    const bool unfolded = !PointFields<I>::of(point.fields, diagram.facts().models.size()).unfolding.empty();
    return std::string("{\"fold\": ") + (point.fold ? "true" : "false") +
           (unfolded ? ", \"unfolded\": true" : "") + ", \"tuning\": " + tuning_object(point.tuning) +
           ", \"series\": " + list_text(point.fields, field_object<I>) + '}';
  };
  return "\"among\": " + in_quotes(curve_names.at(std::size_t(plan.kind))) +
         ",\n\"nodes\": " + list_text(plan.nodes, node_object, ",\n") +
         ",\n\"points\": " + list_text(plan.points, point_object, ",\n");
}

/// The problem and the parameter, each with its comma.
template <IntervalScalar I>
std::string curve_head(const Diagram<I>& diagram) {
  return "\"problem\": " + problem_object(diagram.problem()) +
         ",\n\"parameter\": " + in_quotes(diagram.parameter()) + ",\n";
}

/// The keys after the kind.
template <IntervalScalar I>
std::string diagram_members(const Diagram<I>& diagram) {
  return curve_head(diagram) + curve_members(diagram) + "\n}\n";
}

template <class = OnUse>
std::string join_object(const JoinProposal& join) {
  const auto series = [](const std::vector<Field<Interval>>& fields) {
    return list_text(fields, field_object<Interval>);
  };
  return "{\"curve\": " + std::to_string(join.curve) + ", \"last\": " + (join.last ? "true" : "false") +
         ", \"parent\": " + std::to_string(join.parent) + ", \"point\": " + std::to_string(join.point) +
         ", \"mirror\": {\"axes\": " + std::to_string(join.mirror.axes) +
         ", \"signs\": " + std::to_string(join.mirror.signs) +
         "}, \"tuning\": " + tuning_object(join.tuning) +
         ", \"base_tuning\": " + tuning_object(join.base_tuning) +
         ",\n\"unfolding\": " + series(join.unfolding) +
         ",\n\"nodes\": " + list_text(join.nodes, series, ",\n") + '}';
}

}  // namespace detail::certificates

/// The problem, the norm and ω as JSON, for `check_any_certificate`. No bound is stored. Throws
/// std::length_error beyond the limits of docs/certificates.md.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const ProvedSolution<I>& u) {
  using namespace detail::certificates;
  return within_limits(opening(solution_kind) + "\"problem\": " + problem_object(u.problem()) +
                           ",\n\"tuning\": " + tuning_object(u.tuning()) +
                           ",\n\"omega\": " + list_text(u.omega(), field_object<I>, ",\n") + "\n}\n",
                       read_solution<I>);
}

/// The same for the nodes and the special points of a curve. Its remarks are left out.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const Diagram<I>& diagram) {
  using namespace detail::certificates;
  return within_limits(opening(diagram_kind) + diagram_members(diagram), read_diagram<I>);
}

/// The same for all the curves, and for the joins.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const WholeDiagram<I>& diagram) {
  using namespace detail::certificates;
  const auto curve_object = [](const Diagram<I>& curve) { return '{' + curve_members(curve) + '}'; };
  return within_limits(opening(whole_diagram_kind) + curve_head(diagram.curves()[0]) +
                           "\"curves\": " + list_text(diagram.curves(), curve_object, ",\n") +
                           ",\n\"joins\": " + list_text(diagram.join_proposals(), join_object<>, ",\n") +
                           "\n}\n",
                       read_whole_diagram<I>);
}

/// The same for the curve that this theorem rests on.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const CurveUniqueness<I>& theorem) {
  using namespace detail::certificates;
  return within_limits(opening(curve_uniqueness_kind) + diagram_members(theorem.curve()), read_diagram<I>);
}

}  // namespace plumb

#pragma pop_macro("I")

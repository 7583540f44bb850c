// The certificates of the kinds "diagram", a curve of solutions with its special points, and
// "curve_uniqueness", which draws Corollary 2.2 from such a curve.
#pragma once

#include <plumb/certificate/check.hpp>
#include <plumb/certificate/typed_problem.hpp>
#include <plumb/check/curve/curve_uniqueness.hpp>
#include <plumb/check/curve/diagram.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace plumb::detail::certificates {

inline constexpr std::string_view diagram_kind = "diagram";
inline constexpr std::string_view curve_uniqueness_kind = "curve_uniqueness";

/// In the order of CurveOf.
inline constexpr std::array<std::string_view, 3> curve_names{"functions", "constants", "zero"};

/// It refers to the text that it was read from.
template <IntervalScalar I>
struct DiagramClaim {
  struct Node {
    std::vector<FieldData> fields;
    Tuning tuning, full_tuning;
  };
  struct Point {
    bool fold;
    std::vector<FieldData> fields;
    Tuning tuning;
  };

  Problem<I> problem;
  std::string parameter;
  CurveOf kind;
  std::vector<Node> nodes{};
  std::vector<Point> points{};
};

/// The problem and the parameter.
template <IntervalScalar I>
DiagramClaim<I> read_curve_head(const JsonObject& root) {
  DiagramClaim<I> claim{read_problem<I>(root["problem"]), root["parameter"].text("a name"),
                        CurveOf::functions};
  claim.parameter = at_place(root["parameter"], [&] { return symbolic::canonical_name(claim.parameter); });
  if (!claim.problem.parameters().contains(claim.parameter))
    root["parameter"].reject("the problem has no parameter of this name");
  return claim;
}

/// Adds the rest to that.
template <IntervalScalar I>
DiagramClaim<I> read_curve(DiagramClaim<I> claim, const JsonObject& curve, FieldReader& reader) {
  const std::size_t n = claim.problem.form().rows.size();
  claim.kind = read_name<CurveOf>(curve["among"], curve_names);
  claim.nodes = read_list(curve["nodes"], 2, node_limit, [&](const Json& value) {
    const JsonObject node(value);
    return typename DiagramClaim<I>::Node{
        reader.fields(node["series"], 2 * n + 2), read_tuning(node["tuning"], n + 1),
        claim.kind == CurveOf::functions ? Tuning{} : read_tuning(node["full_tuning"], n + 1)};
  });
  claim.points = read_list(curve["points"], 0, node_limit, [&](const Json& value) {
    const JsonObject point(value);
    const bool unfolded = point.has("unfolded") && point["unfolded"].boolean();
    return typename DiagramClaim<I>::Point{point["fold"].boolean(),
                                           reader.fields(point["series"], (unfolded ? 4 : 3) * n + 1),
                                           read_tuning(point["tuning"], 2 * n + (unfolded ? 2 : 1))};
  });
  return claim;
}

template <IntervalScalar I>
DiagramClaim<I> read_diagram(const JsonObject& root) {
  const DiagramClaim<I> head = read_curve_head<I>(root);
  FieldReader reader(head.problem.box().ends, head.problem.form().rows.size());
  DiagramClaim<I> claim = read_curve(head, root, reader);
  reader.check_coefficients();
  return claim;
}

template <IntervalScalar I>
DiagramPlan<I> plan_of(const DiagramClaim<I>& claim) {
  DiagramPlan<I> plan{claim.parameter, claim.kind};
  for (const auto& node : claim.nodes)
    plan.nodes.push_back({enclosures<Narrow<I>>(node.fields), node.tuning, node.full_tuning});
  for (const auto& point : claim.points)
    plan.points.push_back({point.fold, enclosures<I>(point.fields), point.tuning});
  return plan;
}

template <IntervalScalar I>
Result<Diagram<I>> check_diagram_file(const JsonObject& root) {
  const DiagramClaim<I> claim = read_diagram<I>(root);
  return from_file([&] { return prove_diagram(claim.problem, plan_of(claim)); });
}

template <IntervalScalar I>
Result<CurveUniqueness<I>> check_curve_uniqueness(const JsonObject& root) {
  const Result<Diagram<I>> curve = check_diagram_file<I>(root);
  if (!curve) return curve.failure();
  return from_file([&] { return prove_uniqueness(*curve); });
}

}  // namespace plumb::detail::certificates

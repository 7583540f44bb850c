// The certificates of the kind "whole_diagram": curves of solutions, and the joins between them.
#pragma once

#include <plumb/certificate/diagram_kind.hpp>
#include <plumb/check/curve/whole_diagram.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace plumb::detail::certificates {

inline constexpr std::string_view whole_diagram_kind = "whole_diagram";
inline constexpr std::size_t curve_limit = 1000;

/// It refers to the text that it was read from.
struct JoinData {
  JoinProposal proposal;  ///< Without its series.
  std::vector<std::vector<FieldData>> nodes;
  std::vector<FieldData> unfolding;
};

/// It refers to the text that it was read from.
template <IntervalScalar I>
struct WholeDiagramClaim {
  std::vector<DiagramClaim<I>> curves;
  std::vector<JoinData> joins;
};

template <IntervalScalar I>
JoinData read_join(const JsonObject& join, const std::vector<DiagramClaim<I>>& curves, FieldReader& reader) {
  const auto place_among = [](const Json& value, std::size_t count) {
    if (count == 0) value.reject("the curve has no special point");
    return std::size_t(read_integer(value, 0, int(count) - 1));
  };
  const std::size_t parent = place_among(join["parent"], curves.size()),
                    n = curves[0].problem.form().rows.size();
  const bool unfolded = curves[parent].kind == CurveOf::functions;
  const JsonObject mirror(join["mirror"]);
  // One member at a time: GCC 12 destroys an inner aggregate twice if a later initialiser throws.
  JoinData data{};
  JoinProposal& proposal = data.proposal;
  proposal.curve = place_among(join["curve"], curves.size());
  proposal.last = join["last"].boolean();
  proposal.parent = parent;
  proposal.point = place_among(join["point"], curves[parent].points.size());
  proposal.mirror = {unsigned(read_integer(mirror["axes"], 0, 7)),
                     unsigned(read_integer(mirror["signs"], 0, 255))};
  proposal.tuning = read_tuning(join["tuning"], 2 * n + (unfolded ? 3 : 2));
  proposal.base_tuning = read_tuning(join["base_tuning"], n + 1);
  data.nodes = read_list(join["nodes"], 1, node_limit,
                         [&](const Json& node) { return reader.fields(node, 2 * n + 2); });
  data.unfolding = reader.fields(join["unfolding"], unfolded ? n : 0);
  return data;
}

template <IntervalScalar I>
WholeDiagramClaim<I> read_whole_diagram(const JsonObject& root) {
  const DiagramClaim<I> head = read_curve_head<I>(root);
  FieldReader reader(head.problem.box().ends, head.problem.form().rows.size());
  WholeDiagramClaim<I> claim;
  claim.curves = read_list(root["curves"], 1, curve_limit,
                           [&](const Json& curve) { return read_curve(head, JsonObject(curve), reader); });
  claim.joins = read_list(root["joins"], 0, 2 * claim.curves.size(), [&](const Json& join) {
    return read_join(JsonObject(join), claim.curves, reader);
  });
  reader.check_coefficients();
  return claim;
}

template <IntervalScalar I>
Result<WholeDiagram<I>> check_whole_diagram_file(const JsonObject& root, const CheckOptions& options) {
  const WholeDiagramClaim<I> claim = read_whole_diagram<I>(root);
  return from_file([&] {
    WholeDiagramPlan<I> plan;
    for (const DiagramClaim<I>& curve : claim.curves) plan.curves.push_back(plan_of(curve));
    for (const JoinData& data : claim.joins) {
      JoinProposal& join = plan.joins.emplace_back(data.proposal);
      for (const std::vector<FieldData>& node : data.nodes) join.nodes.push_back(enclosures<Narrow<I>>(node));
      join.unfolding = enclosures<Narrow<I>>(data.unfolding);
    }
    return prove_whole_diagram(claim.curves[0].problem, plan, options.threads, options.progress);
  });
}

}  // namespace plumb::detail::certificates

// Results as JSON. This header needs nlohmann/json, and plumb.hpp does not include it. The keys:
// docs/examples.md.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/proof/point_kind.hpp>
#include <plumb/report/options.hpp>
#include <plumb/report/paper_json.hpp>

#include <nlohmann/json.hpp>

namespace plumb {

// Whoever holds one of these has included its header. Others need not compile the general method.
template <IntervalScalar I>
struct AllRectangles;
template <IntervalScalar I>
struct ExponentCover;
template <IntervalScalar I>
class CurveUniqueness;
template <IntervalScalar I>
class Diagram;
template <IntervalScalar I>
class ProvedSolution;
template <IntervalScalar I>
class WholeDiagram;
template <IntervalScalar I>
class SolutionProperties;
template <IntervalScalar I>
class DistinctSolutions;

namespace detail {

template <IntervalScalar I>
Json json_keys(const AllRectangles<I>& theorem) {
  return {{"p", theorem.p}, {"assumes", theorem.assumes}, {"cells", theorem.cells.size()}};
}

/// The numbers are near the exact ends, which the statement has.
template <IntervalScalar I>
Json json_keys(const ExponentCover<I>& theorem) {
  const auto number = [](const std::string& end) { return Formula(end).value<double>(); };
  Json keys{{"statement", theorem.statement()}};
  if (exact_rational(theorem.p.from) == exact_rational(theorem.p.to)) {
    keys["p"] = number(theorem.p.from);
  } else {
    keys["p_range"] = {number(theorem.p.from), number(theorem.p.to)};
  }
  keys.update(
      {{"assumes", theorem.assumes}, {"slabs", theorem.slabs.size()}, {"cells", theorem.cell_count()}});
  return keys;
}

/// For each of `options.points`, the enclosure value(point, j) of each unknown j.
template <IntervalScalar I, std::invocable<std::vector<I>, std::size_t> Value>
Json json_values(const ReportOptions& options, std::size_t unknowns, const Value& value) {
  Json values = Json::array();
  for (const std::vector<Formula>& point : options.points) {
    Json& row = values.emplace_back(Json::array());
    for (std::size_t j = 0; j < unknowns; ++j) row.push_back(json_enclosure(value(values_of<I>(point), j)));
  }
  return values;
}

template <IntervalScalar I>
Json json_keys(const ProvedSolution<I>& u, const ReportOptions& options = {}) {
  Json errors = Json::array(), radii = Json::array();
  for (std::size_t j = 0; j < u.problem().unknowns().size(); ++j) {
    errors.push_back(upper_decimal(u.sup_error(j)));
    radii.push_back(lower_decimal(u.uniqueness_radius(j)));
  }
  Json keys{{"statement", u.statement()},
            {"unknowns", u.problem().unknowns()},
            {"alpha", upper_decimal(u.alpha())},
            {"sup_error", upper_decimal(u.sup_error())},
            {"sup_errors", std::move(errors)},
            {"uniqueness_radii", std::move(radii)},
            {"whole_space", u.whole_space()},
            {"values", json_values<I>(options, u.problem().unknowns().size(), u)}};
  if (u.morse_index()) keys["morse_index"] = *u.morse_index();
  for (std::size_t j = 0; j < u.problem().unknowns().size(); ++j) {
    keys["l2_norms"].push_back(json_enclosure(u.l2_norm(j)));
    keys["ranges"].push_back(json_enclosure(u.range(j)));
  }
  if (u.tube().size() == u.problem().unknowns().size()) return keys;
  for (const auto& [unknown, order, error, radius] : u.tube()) {
    Json& bound = keys["tube"].emplace_back(Json{{"unknown", unknown}, {"derivative", order}});
    if (error) bound["sup_error"] = upper_decimal(*error);
    if (radius) bound["uniqueness_radius"] = lower_decimal(*radius);
  }
  return keys;
}

template <IntervalScalar I>
Json json_keys(const SolutionProperties<I>& properties, const ReportOptions& options = {}) {
  Json keys = json_keys(properties.solution(), options);
  keys["statement"] = properties.statement();
  if (!properties.enclosures().empty()) keys["enclosures"] = json_enclosures(properties.enclosures());
  if (!properties.eigenvalues().empty()) keys["eigenvalues"] = json_enclosures(properties.eigenvalues());
  if (const auto& unstable = properties.unstable(); unstable && *unstable) {
    keys["unstable"] = **unstable;
  } else if (unstable) {
    keys["stability_reason"] = unstable->failure().message();
  }
  return keys;
}

template <IntervalScalar I>
Json json_keys(const DistinctSolutions<I>& all, const ReportOptions& options = {}) {
  Json solutions = Json::array();
  for (const SolutionProperties<I>& each : all.solutions())
    solutions.emplace_back(Json{{"proved", true}}).update(json_keys(each, options));
  return {{"statement", all.statement()}, {"solutions", std::move(solutions)}};
}

template <IntervalScalar I>
Json json_keys(const Diagram<I>& diagram, const ReportOptions& options = {}) {
  const auto stretch = [&](const auto& part) {
    return Json{{"first", part.first},
                {"last", part.last},
                {"from", json_enclosure(diagram.samples()[part.first].parameter)},
                {"to", json_enclosure(diagram.samples()[part.last].parameter)},
                {"parameter", json_enclosure(part.parameter)}};
  };
  Json points = Json::array(), arcs = Json::array(), unresolved = Json::array(), samples = Json::array();
  for (const auto& point : diagram.points()) {
    points.push_back({{"kind", name_of(point.kind)},
                      {"parameter", json_enclosure(point.parameter)},
                      {"breaks", point.broken},
                      {"neighbourhood", stretch(point.neighbourhood)}});
  }
  for (const auto& arc : diagram.arcs()) {
    arcs.emplace_back(stretch(arc))["whole_space"] = arc.whole_space;
    if (arc.morse_index)
      arcs.back()[arc.whole_space ? "morse_index" : "class_morse_index"] = *arc.morse_index;
    if (const auto count = diagram.unstable(arcs.size() - 1)) arcs.back()["unstable"] = *count;
  }
  for (const auto& part : diagram.unresolved()) {
    const bool nondegenerate = diagram.is_nondegenerate(unresolved.size());
    unresolved.push_back(stretch(part));
    if (nondegenerate) unresolved.back()["nondegenerate"] = true;
  }
  for (std::size_t k = 0; k < diagram.samples().size(); ++k) {
    const auto value = [&](const std::vector<Interval>& point, std::size_t j) {
      return diagram(k, point, j);
    };
    samples.push_back(
        {{"parameter", json_enclosure(diagram.samples()[k].parameter)},
         {"values", json_values<Interval>(options, diagram.problem().unknowns().size(), value)}});
  }
  return {{"statement", diagram.statement()},
          {"unknowns", diagram.problem().unknowns()},
          {"points", std::move(points)},
          {"arcs", std::move(arcs)},
          {"unresolved", std::move(unresolved)},
          {"remarks", diagram.remarks()},
          {"ends_early", Json::array({diagram.ends_early(false), diagram.ends_early()})},
          {"samples", std::move(samples)}};
}

template <IntervalScalar I>
Json json_keys(const WholeDiagram<I>& diagram, const ReportOptions& options = {}) {
  Json curves = Json::array(), points = Json::array(), unfollowed = Json::array();
  for (const auto& curve : diagram.curves()) {
    Json keys{{"proved", true}};
    keys.update(json_keys(curve, options));
    Json& images = keys["mirror_images"] = Json::array();
    for (const auto& mirror : diagram.mirror_images(curves.size())) images.push_back(diagram.name_of(mirror));
    curves.push_back(std::move(keys));
  }
  for (const auto& point : diagram.points()) {
    Json joins = Json::array();
    for (const auto& join : point.joins) {
      joins.push_back({{"curve", join.curve}, {"end", join.last ? "last" : "first"}});
      if (join.mirror.axes != 0 || join.mirror.signs != 0)
        joins.back()["mirror"] = diagram.name_of(join.mirror);
    }
    points.push_back({{"label", point.label},
                      {"kind", name_of(point.kind)},
                      {"parameter", json_enclosure(point.parameter)},
                      {"curves", point.curves()},
                      {"joins", std::move(joins)}});
  }
  for (const auto& branch : diagram.unfollowed())
    unfollowed.push_back({{"point", branch.point}, {"reason", branch.reason}});
  return {{"statement", diagram.statement()}, {"unknowns", diagram.curves()[0].problem().unknowns()},
          {"points", std::move(points)},      {"unfollowed", std::move(unfollowed)},
          {"remarks", diagram.remarks()},     {"curves", std::move(curves)}};
}

template <IntervalScalar I>
Json json_keys(const CurveUniqueness<I>& theorem) {
  return {{"statement", theorem.statement()},
          {"p", theorem.curve().problem().parameters().at("p").template value<double>()},
          {"lambda_bar", to_double(theorem.lambda_bar())},
          {"sup_bound", upper_decimal(theorem.sup_bound())},
          {"sup_limit", lower_decimal(theorem.sup_limit())},
          {"assumes", theorem.assumes()},
          {"arcs", json_keys(theorem.curve()).at("arcs")}};
}

}  // namespace detail

/// As in report/paper_json.hpp, for the other theorems: an AllRectangles, a ProvedSolution, a Diagram or a
/// CurveUniqueness.
template <class T>
requires(!detail::HasPaperKeys<T>) && requires(const T& value) { detail::json_keys(value); }
nlohmann::ordered_json as_json(const Result<T>& result) {
  if (!result) return as_json(result.failure());
  nlohmann::ordered_json object{{"proved", true}};
  object.update(detail::json_keys(*result));
  return object;
}

/// The same for a theorem about a Problem, with its values at `options.points`.
template <class T>
requires requires(const T& value, const ReportOptions& options) { detail::json_keys(value, options); }
nlohmann::ordered_json as_json(const Result<T>& result, const ReportOptions& options) {
  if (!result) return as_json(result.failure());
  nlohmann::ordered_json object{{"proved", true}};
  object.update(detail::json_keys(*result, options));
  return object;
}

}  // namespace plumb

#pragma pop_macro("I")

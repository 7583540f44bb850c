// The theorem about a curve of solutions: its arcs, their Morse indices, and its special points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/curve/special_point.hpp>

namespace plumb {

/// All that the proof of a diagram starts from. It may be wrong in any way.
template <IntervalScalar I>
struct DiagramPlan {
  std::string parameter;
  CurveOf kind = CurveOf::functions;
  std::vector<CurveNode> nodes{};
  std::vector<PointProposal<I>> points{};
};

/// The solution on the curve at a node.
struct CurveSample {
  Interval parameter;
  std::vector<Field<Interval>> omega;  ///< One for each unknown.
  std::vector<Interval> errors;        ///< At least the distance of each from the solution, everywhere.
};

/// The part of a curve between two samples.
struct Stretch {
  std::size_t first, last;
  Interval parameter;  ///< Holds every value on it.
};

/// A stretch on which every solution is nondegenerate.
struct Arc : Stretch {
  bool whole_space;                ///< Otherwise that, and the index, hold only in the class of the curve.
  std::optional<int> morse_index;  ///< For one equation with a symmetric linearisation.
};

template <IntervalScalar I>
struct SpecialPoint {
  PointKind kind;
  I parameter;
  /// For each class in which there is such a point, the axes whose reflection it breaks, such as "x" or "x
  /// and y".
  std::vector<std::string> broken;
  Stretch neighbourhood;  ///< It lies here, and nothing is claimed of the other points here.
  std::size_t sample;     ///< The nearest.
  std::size_t proposal;   ///< In DiagramPlan::points.
};

template <IntervalScalar I>
class Diagram;

namespace detail {

/// How much is known of a stride: nothing, that it is regular in the curve's class, or in all classes.
enum class Regular { unknown, in_class, everywhere };

/// Fewer than four strides between less regular ones join those, so that a neighbourhood is in one piece.
inline void close_gaps(std::vector<Regular>& levels) {
  for (const Regular level : {Regular::everywhere, Regular::in_class}) {
    const auto is_below = [&](Regular other) { return other < level; };
    for (auto low = std::ranges::find_if(levels, is_below); low != levels.end();) {
      const auto next = std::find_if(low + 1, levels.end(), is_below);
      if (next != levels.end() && next - low <= 4) std::fill(low + 1, next, std::max(*low, *next));
      low = next;
    }
  }
}

template <IntervalScalar I>
Diagram<I> diagram_of(const Problem<I>& problem, const Curve<Narrow<I>>& curve,
                      std::vector<PointProposal<I>> proposals, const std::vector<Located<I>>& places,
                      std::vector<std::string> remarks);

}  // namespace detail

/// A continuous curve of weak solutions. Its arcs, the neighbourhoods of its points and its unresolved
/// stretches cover it. Only a proof makes one.
template <IntervalScalar I>
class Diagram {
 public:
  /// Its value for the parameter of the curve means nothing.
  [[nodiscard]] const Problem<I>& problem() const { return problem_; }
  [[nodiscard]] const DiagramPlan<I>& plan() const { return plan_; }
  [[nodiscard]] const std::string& parameter() const { return plan_.parameter; }
  /// These four are in order along the curve.
  [[nodiscard]] const std::vector<CurveSample>& samples() const { return samples_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }
  [[nodiscard]] const std::vector<SpecialPoint<I>>& points() const { return points_; }
  /// Where the solutions may be degenerate, and no special point is proved.
  [[nodiscard]] const std::vector<Stretch>& unresolved() const { return unresolved_; }
  /// Why the curve ends early, or a point is not proved. They are advice, and no part of the theorem.
  [[nodiscard]] const std::vector<std::string>& remarks() const { return remarks_; }

  /// Encloses one unknown of the solution of samples()[sample] at a point. Throws std::invalid_argument for a
  /// point outside the box.
  [[nodiscard]] Interval operator()(std::size_t sample, const std::vector<Interval>& point,
                                    std::size_t unknown = 0) const {
    using Bound = detail::Narrow<I>;
    std::vector<Bound> sides;
    for (const Formula& side : problem_.box().sides) sides.push_back(side.value<Bound>());
    const CurveSample& at = detail::entry_of(samples_, sample, "sample");
    const Interval error = detail::entry_of(at.errors, unknown, "unknown");
    return detail::value_in_box(at.omega[unknown], sides, point) + detail::plus_minus(error);
  }

  /// What the labels of its points mean and rest on. Each sentence starts with a space.
  [[nodiscard]] std::string grounds() const {
    std::string text;
    const auto has = [&](PointKind kind) {
      return std::ranges::count(points_, kind, &SpecialPoint<I>::kind) > 0;
    };
    if (has(PointKind::fold))
      text +=
          " A fold is a nondegenerate solution of Moore and Spence's system: a quadratic turning point, "
          "among the "
          "functions of the curve's kind and symmetry.";
    if (has(PointKind::pitchfork) || has(PointKind::bifurcation))
      text +=
          " That a second curve crosses at a pitchfork or a bifurcation is cited: Crandall and Rabinowitz's "
          "theorem on "
          "bifurcation from a simple eigenvalue, whose hypotheses are verified.";
    return text;
  }

  /// The theorem, in plain text, and the remarks.
  [[nodiscard]] std::string statement() const {
    using namespace detail;
    detail::Form form = problem_.form();
    form.parameters.erase(parameter());
    const std::vector<std::string> names = problem_.unknowns();
    const CurveSample& first = samples_.front();
    const std::string symmetry = symmetry_text(names, waves_of(first.omega));
    std::string text =
        "The problem " + detail::problem_text(problem_.equations(), form) + " has a continuous curve of " +
        std::array{"weak", "constant", "zero"}[static_cast<std::size_t>(plan_.kind)] + " solutions";
    if (!symmetry.empty()) text += ", with " + symmetry + ",";
    text += " from " + values(first.parameter) + " to " + values(samples_.back().parameter) +
            ". At its start " + distance_text(names, first.errors, true) + ", where " +
            centre_text(names, waves_of(first.omega)) + ". In order, it consists of";
    std::vector<std::pair<std::size_t, std::string>> parts;
    for (const Arc& arc : arcs_) parts.emplace_back(arc.first, words(arc));
    for (const Stretch& stretch : unresolved_)
      parts.emplace_back(stretch.first, "a stretch with " + values(stretch.parameter) +
                                            " that may hold degenerate solutions");
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const Stretch& around = points_[k].neighbourhood;
      if (k > 0 && points_[k - 1].neighbourhood.first == around.first) {
        parts.back().second += " and " + words(points_[k]);
      } else {
        parts.emplace_back(around.first,
                           "a stretch with " + values(around.parameter) + " that holds " + words(points_[k]));
      }
    }
    std::ranges::sort(parts);
    for (std::size_t k = 0; k < parts.size(); ++k) text += (k == 0 ? " " : "; ") + parts[k].second;
    text += ".";
    text += grounds();
    for (const std::string& remark : remarks_) text += " " + remark;
    return text;
  }

  friend std::ostream& operator<<(std::ostream& out, const Diagram& diagram) {
    return out << "proved: " << diagram.statement() << '\n';
  }

 private:
  friend Diagram detail::diagram_of<I>(const Problem<I>&, const detail::Curve<Interval>&,
                                       std::vector<PointProposal<I>>, const std::vector<detail::Located<I>>&,
                                       std::vector<std::string>);

  explicit Diagram(Problem<I> problem) : problem_(std::move(problem)) {}

  /// Such as "t in [3.51382, 3.51384]", with two digits past the width.
  template <IntervalScalar J>
  [[nodiscard]] std::string values(const J& x, int most = 8) const {
    const double ratio = (abs(x).upper() + 1e-300) / (width(x) + 1e-300);
    const int digits = static_cast<int>(std::clamp<double>(std::log10(ratio) + 3, 3, most));
    return parameter() + " in [" + lower_decimal(x, digits) + ", " + upper_decimal(x, digits) + "]";
  }

  [[nodiscard]] std::string words(const Arc& arc) const {
    std::string text = "an arc from " + values(samples_[arc.first].parameter) + " to " +
                       values(samples_[arc.last].parameter) + " whose solutions are nondegenerate";
    if (arc.morse_index) text += " with Morse index " + std::to_string(*arc.morse_index);
    return arc.whole_space ? text : text + ", but only among functions of that symmetry";
  }

  [[nodiscard]] std::string words(const SpecialPoint<I>& point) const {
    std::string text = std::string("a ") + detail::name_of(point.kind);
    text += " at " + values(point.parameter, detail::decimal_digits<I>);
    for (std::size_t k = 0; k < point.broken.size(); ++k)
      text +=
          (k == 0 ? " that breaks the reflection in " : ", and within those bounds one that breaks it in ") +
          point.broken[k];
    return text;
  }

  Problem<I> problem_;
  DiagramPlan<I> plan_;
  std::vector<CurveSample> samples_;
  std::vector<Arc> arcs_;
  std::vector<SpecialPoint<I>> points_;
  std::vector<Stretch> unresolved_;
  std::vector<std::string> remarks_;
};

namespace detail {

/// The strides from `first` up to `last`.
template <std::same_as<Interval> I>
Stretch stretch_of(const Curve<I>& curve, std::size_t first, std::size_t last) {
  const std::size_t n = curve.models().size();
  Stretch stretch{first, last, curve.stop(first).node.fields[n][0]};
  for (std::size_t half = 2 * first; half < 2 * last; ++half) {
    const CurveSegment& stride = curve.strides()[half / 2];
    stretch.parameter =
        hull(stretch.parameter, stride.ends[half % 2]->node.fields[n][0] + plus_minus(stride.shifts[n]));
  }
  return stretch;
}

/// The index is that at the first node, since no eigenvalue crosses 0 on the way.
template <std::same_as<Interval> I>
Arc arc_of(const Curve<I>& curve, const Stretch& stretch, bool whole_space) {
  const auto& classes = curve.strides()[stretch.first].ends[0]->classes;
  Arc arc{stretch, whole_space, 0};
  for (std::size_t c = 0; c < (whole_space ? classes.size() : 1) && arc.morse_index; ++c) {
    const std::optional<int> index = classes[c].value().morse_index;
    arc.morse_index = index ? std::optional(*arc.morse_index + *index) : std::nullopt;
  }
  return arc;
}

/// Lists a point, or adds it to a pitchfork of another class that cannot be told from it.
template <IntervalScalar I>
void list_point(std::vector<SpecialPoint<I>>& points, const Located<I>& place, const Stretch& around,
                std::size_t proposal) {
  std::vector<std::string> axes, broken;
  for (std::size_t a = 0; a < 3; ++a) {
    if ((place.flip >> a & 1U) != 0) axes.emplace_back(coordinate_names[a]);
  }
  if (!axes.empty()) broken.push_back(listed(axes));
  for (SpecialPoint<I>& known : points) {
    if (known.kind != place.kind || known.neighbourhood.first != around.first ||
        !overlaps(known.parameter, place.parameter))
      continue;
    known.parameter = hull(known.parameter, place.parameter);
    if (!broken.empty() && std::ranges::count(known.broken, broken[0]) == 0)
      known.broken.push_back(broken[0]);
    return;
  }
  points.push_back({place.kind, place.parameter, broken, around, place.last, proposal});
}

template <IntervalScalar I>
Diagram<I> diagram_of(const Problem<I>& problem, const Curve<Narrow<I>>& curve,
                      std::vector<PointProposal<I>> proposals, const std::vector<Located<I>>& places,
                      std::vector<std::string> remarks) {  // NOLINT(performance-unnecessary-value-param)
  const std::size_t n = curve.models().size(), count = curve.strides().size();
  Diagram<I> diagram(problem);
  diagram.plan_ = {curve.models().parameter(), curve.models().kind(), {}, std::move(proposals)};
  diagram.remarks_ = std::move(remarks);
  for (std::size_t k = 0; k <= count; ++k) {
    const ProvedNode& stop = curve.stop(k);
    const std::vector<Field<Interval>>& fields = stop.full.point.fields;
    diagram.plan_.nodes.push_back(stop.node);
    diagram.samples_.push_back({fields[n][0] + plus_minus(stop.errors[n]),
                                {fields.begin(), fields.begin() + static_cast<Index>(n)},
                                {stop.errors.begin(), stop.errors.begin() + static_cast<Index>(n)}});
  }
  std::vector<Regular> levels;
  for (const CurveSegment& stride : curve.strides()) {
    const bool all = std::ranges::all_of(stride.rates, [](double rate) { return rate < 1; });
    levels.push_back(all ? Regular::everywhere : stride.rates[0] < 1 ? Regular::in_class : Regular::unknown);
  }
  close_gaps(levels);
  // Each point must lie within one stretch.
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Located<I>& place : places) {
      const auto from = levels.begin() + static_cast<Index>(place.first),
                 to = levels.begin() + static_cast<Index>(place.last) + 1;
      const Regular least = std::min(*std::min_element(from, to), Regular::in_class);
      changed = changed || std::count(from, to, least) < to - from;
      std::fill(from, to, least);
    }
  }
  std::vector<std::size_t> order(places.size());
  for (std::size_t p = 0; p < order.size(); ++p) order[p] = p;
  std::ranges::stable_sort(order, {}, [&](std::size_t p) { return places[p].first; });
  for (std::size_t first = 0, last = 0; first < count; first = last) {
    while (last < count && levels[last] == levels[first]) ++last;
    const Stretch stretch = stretch_of(curve, first, last);
    const std::size_t known = diagram.points_.size();
    for (const std::size_t p : order) {
      if (first <= places[p].first && places[p].first < last)
        list_point(diagram.points_, places[p], stretch, p);
    }
    if (diagram.points_.size() > known) continue;
    if (levels[first] == Regular::unknown) {
      diagram.unresolved_.push_back(stretch);
    } else {
      diagram.arcs_.push_back(arc_of(curve, stretch, levels[first] == Regular::everywhere));
    }
  }
  return diagram;
}

}  // namespace detail

/// Proves all of a plan, with no search. Throws std::invalid_argument for one that does not fit the problem.
template <IntervalScalar I>
Result<Diagram<I>> prove_diagram(const Problem<I>& problem, const DiagramPlan<I>& plan) {
  using namespace detail;
  detail::require(plan.nodes.size() >= 2, "plumb: a diagram needs two nodes");
  const auto start = Curve<Narrow<I>>::start({problem.form(), plan.parameter, plan.kind}, plan.nodes[0]);
  if (!start) return detail::located(start.failure(), "at the first node");
  Curve<Narrow<I>> curve = *start;
  for (std::size_t k = 1; k < plan.nodes.size(); ++k) {
    const Result<CurveSegment> stride = curve.extend(plan.nodes[k], [](const CurveSegment&) { return true; });
    if (!stride)
      return detail::located(stride.failure(),
                             "between nodes " + std::to_string(k) + " and " + std::to_string(k + 1));
  }
  std::vector<Located<I>> places;
  for (const PointProposal<I>& point : plan.points) {
    const Result<Located<I>> place = locate(curve, point);
    if (!place)
      return detail::located(place.failure(), "at special point " + std::to_string(places.size() + 1));
    places.push_back(*place);
  }
  return diagram_of(problem, curve, plan.points, places, {});
}

}  // namespace plumb

// The theorem about a curve of solutions: its arcs, their Morse indices, and its special points.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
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
  std::vector<Field<Interval>> omega;  ///< One for each unknown, less its lift; then any numbers of the ends.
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

template <IntervalScalar I>
class CurveProof;

/// The solution at an end of a curve, with errors for its unknowns and then their derivatives.
struct CurveEnd {
  std::vector<Field<Interval>> solution;
  Interval parameter;
  std::vector<Interval> errors;
};

inline CurveEnd end_at(const CurveModels& models, const ProvedNode& node) {
  return {part_of(node.full.point.fields, 0, models.size()), node.parameter(),
          picked(node.errors, models.variables(*models.curve()))};
}

/// Encloses an unknown as it was typed, at a typed point. The form has one free parameter.
template <std::same_as<Interval> I>
I value_of_sample(const Form& form, const CurveSample& sample, std::size_t unknown,
                  const std::vector<I>& typed) {
  std::vector<I> sides, point = point_in_box(form, typed);
  for (const Formula& side : form.box.sides) sides.push_back(side.value<I>());
  const I value = value_in_box(sample.omega[unknown], sides, point) + plus_minus(sample.errors[unknown]);
  for (std::size_t a = 0; a < sides.size(); ++a) point[a] = intersect(point[a], hull(I(0), sides[a]));
  std::map<std::string, I> numbers{{form.parameters.begin()->first, sample.parameter}};
  for (std::size_t j = typed_count(form); j < form.rows.size(); ++j)
    numbers.emplace(form.rows[j].unknown, sample.omega[j][0] + plus_minus(sample.errors[j]));
  return value + lift_at(form, unknown, point, numbers);
}

/// What a join needs of a proved curve.
template <IntervalScalar I>
struct CurveFacts {
  CurveModels models;
  std::array<CurveEnd, 2> ends;
  std::vector<Located<I>> places;   ///< For each point of the plan.
  std::vector<std::size_t> listed;  ///< Where Diagram::points has each.
};

/// What the search has to say of a curve. It is no part of the theorem.
struct CurveNotes {
  std::vector<std::string> remarks{};
  std::string advice{};         ///< About options.
  std::array<bool, 2> early{};  ///< Whether the first and the last node lie within the range, at a loose end.
};

/// Such as "t in [3.51382, 3.51384]", with two digits past the width.
template <IntervalScalar I>
std::string values_text(const std::string& name, const I& x, int most = 8) {
  const double ratio = (abs(x).upper() + 1e-300) / (width(x) + 1e-300);
  const int digits = static_cast<int>(std::clamp<double>(std::log10(ratio) + 3, 3, most));
  return name + " in [" + lower_decimal(x, digits) + ", " + upper_decimal(x, digits) + "]";
}

/// Such as "x and y".
inline std::string axes_text(unsigned bits) {
  std::vector<std::string> axes;
  for (std::size_t a = 0; a < coordinate_names.size(); ++a) {
    if (has_bit(bits, a)) axes.emplace_back(coordinate_names[a]);
  }
  return listed(axes);
}

/// What these kinds of point mean. Each sentence starts with a space.
inline std::string definitions_of(const std::vector<PointKind>& kinds) {
  const auto has = [&](PointKind kind) { return std::ranges::count(kinds, kind) > 0; };
  std::string text;
  if (!kinds.empty())
    text +=
        " A stretch may hold further degenerate solutions, and no order is claimed among the points of one "
        "stretch. Those of one kind whose parameters overlap there are listed as one, though they may "
        "differ.";
  if (has(PointKind::fold))
    text +=
        " A fold is a nondegenerate solution of Moore and Spence's system: a quadratic turning point, among "
        "the "
        "functions of the curve's kind and symmetry.";
  if (has(PointKind::pitchfork))
    text +=
        " A pitchfork is a nondegenerate solution of Moore and Spence's system whose null function breaks a "
        "reflection of the box: an eigenvalue that is simple in that class crosses 0 transversally.";
  if (has(PointKind::bifurcation))
    text +=
        " A bifurcation is a nondegenerate solution of Moore and Spence's system whose null function lies in "
        "the curve's symmetry class: an eigenvalue that is simple in that class crosses 0 transversally, "
        "along "
        "this curve or, if this is a curve of constants that turns there, along the curve that it meets.";
  return text;
}

inline constexpr const char* crossing_theorem =
    "Crandall and Rabinowitz's theorem on bifurcation from a simple eigenvalue, whose hypotheses are "
    "verified";

/// Such as "constant solutions". With a lift, the unknown as typed is not constant, and seldom 0.
inline std::string solutions_text(const CurveModels& models) {
  const bool zero = models.kind() == CurveOf::zero,
             lifted = !std::ranges::all_of(models.form().rows, [&](const Row&row) {
               return row.lift.is_zero() || (zero && vanishes_at_zero(models.form(), row.lift));
             });
  return std::string(lifted || models.kind() == CurveOf::functions ? "weak"
                     : zero                                        ? "zero"
                                                                   : "constant") +
         (models.form().flow ? " steady states" : " solutions");
}

/// What follows "the computed series …". The lift depends on the parameter and on the ends.
inline std::string own_lift_text(const Form& form) {
  return has_lift(form) ? " plus the lift of that solution's own boundary data" : "";
}

/// Such as " Each solution on it is made of 3 mirrored copies in x."
inline std::string copies_text(const CurveModels& models) {
  std::vector<std::string> items;
  for (std::size_t a = 0; a < models.form().box.sides.size(); ++a) {
    const int copies = models.pattern().copies[a];
    const std::string axis = std::string(" in ") + coordinate_names[a];
    if (copies == countless_copies) continue;
    if (copies > 1) items.push_back(std::to_string(copies) + " mirrored copies" + axis);
  }
  const bool lifted = has_lift(models.form());
  return items.empty() || lifted ? "" : " Each solution on it is made of " + listed(items) + ".";
}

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
  /// These four are in order along the curve. The order of points with one neighbourhood is not proved.
  [[nodiscard]] const std::vector<CurveSample>& samples() const { return samples_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }
  [[nodiscard]] const std::vector<SpecialPoint<I>>& points() const { return points_; }
  /// Where the solutions may be degenerate, and no special point is proved.
  [[nodiscard]] const std::vector<Stretch>& unresolved() const { return unresolved_; }
  /// What the points do not explain, and why the curve ends early. They are no part of the theorem.
  [[nodiscard]] const std::vector<std::string>& remarks() const { return remarks_; }
  /// For a flow, how many eigenvalues of the linearised flow have a positive real part, all along arcs()[arc]
  /// and in the whole space. None lies on the imaginary axis.
  [[nodiscard]] std::optional<int> unstable(std::size_t arc) const {
    return detail::entry_of(unstable_, arc, "arc");
  }
  /// Whether all solutions on unresolved()[stretch] are nondegenerate, and only their stability is not
  /// resolved.
  [[nodiscard]] bool is_nondegenerate(std::size_t stretch) const {
    return std::ranges::count(transitions_,
                              detail::entry_of(unresolved_, stretch, "unresolved stretch").first) > 0;
  }
  /// Whether the search had to stop within the range: at the last sample, or else at the first.
  [[nodiscard]] bool ends_early(bool last = true) const { return notes_.early[last ? 1 : 0]; }

  /// Encloses one unknown of the solution of samples()[sample] at a point. Throws std::invalid_argument for a
  /// point outside the box.
  [[nodiscard]] Interval operator()(std::size_t sample, const std::vector<Interval>& point,
                                    std::size_t unknown = 0) const {
    static_cast<void>(detail::entry_of(problem_.unknowns(), unknown, "unknown"));
    return detail::value_of_sample<detail::Narrow<I>>(
        facts_->models.form(), detail::entry_of(samples_, sample, "sample"), unknown, point);
  }

  /// What the labels of its points mean and rest on. Each sentence starts with a space.
  [[nodiscard]] std::string grounds() const {
    std::vector<PointKind> kinds;
    for (const SpecialPoint<I>& point : points_) kinds.push_back(point.kind);
    std::string text = detail::definitions_of(kinds);
    if (std::ranges::count(kinds, PointKind::fold) < std::ssize(kinds))
      text += std::string(" That a second curve crosses at a pitchfork or a bifurcation is cited: ") +
              detail::crossing_theorem + ".";
    return text;
  }

  /// The theorem, in plain text, and the remarks.
  [[nodiscard]] std::string statement() const {
    std::string text = "The problem " + problem_text() + " has " + description() + grounds();
    if (!remarks_.empty()) text += " The rest is no part of the theorem.";
    for (const std::string& remark : remarks_) text += " " + remark;
    return notes_.advice.empty() ? text : text + " " + notes_.advice;
  }

  friend std::ostream& operator<<(std::ostream& out, const Diagram& diagram) {
    return out << "proved: " << diagram.statement() << '\n';
  }

  // The rest is for plumb::detail.

  [[nodiscard]] const detail::CurveFacts<I>& facts() const { return *facts_; }
  [[nodiscard]] const std::shared_ptr<const detail::CurveFacts<I>>& shared_facts() const { return facts_; }
  [[nodiscard]] const detail::CurveNotes& notes() const { return notes_; }

  /// The same theorem, with other notes.
  [[nodiscard]] Diagram with_notes(detail::CurveNotes notes) const {
    Diagram other = *this;
    other.remarks_.resize(remarks_.size() - notes_.remarks.size());
    other.remarks_.insert(other.remarks_.end(), notes.remarks.begin(), notes.remarks.end());
    other.notes_ = std::move(notes);
    return other;
  }

  /// The problem, without a value for the parameter of the curve.
  [[nodiscard]] std::string problem_text() const {
    detail::Form form = problem_.form();
    form.parameters.erase(parameter());
    return detail::problem_text(problem_.equations(), form);
  }

  /// "a continuous curve of …", and its parts.
  [[nodiscard]] std::string description() const {
    using namespace detail;
    const std::vector<std::string> names = problem_.unknowns();
    const CurveSample& first = samples_.front();
    const std::string symmetry = symmetry_text(facts_->models.form(), waves_of(first.omega));
    std::string text = "a continuous curve of " + solutions_text(facts_->models);
    if (!symmetry.empty()) text += ", with " + symmetry + ",";
    text += " from " + values(first.parameter) + " to " + values(samples_.back().parameter) + "." +
            copies_text(facts_->models) + " At its start " + distance_text(names, first.errors, true) +
            ", where " + centre_text(names, waves_of(first.omega)) + own_lift_text(problem_.form()) +
            ". In order, it consists of";
    std::vector<std::pair<std::size_t, std::string>> parts;
    for (std::size_t k = 0; k < arcs_.size(); ++k) parts.emplace_back(arcs_[k].first, arc_text(k));
    for (std::size_t k = 0; k < unresolved_.size(); ++k)
      parts.emplace_back(unresolved_[k].first, stretch_text(k));
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const Stretch& around = points_[k].neighbourhood;
      if (k > 0 && points_[k - 1].neighbourhood.first == around.first) {
        parts.back().second += " and " + point_text(points_[k]);
      } else {
        parts.emplace_back(around.first, "a stretch with " + values(around.parameter) + " that holds " +
                                             point_text(points_[k]));
      }
    }
    std::ranges::sort(parts);
    for (std::size_t k = 0; k < parts.size(); ++k) text += (k == 0 ? " " : "; ") + parts[k].second;
    return text + ".";
  }

 private:
  friend class detail::CurveProof<I>;

  explicit Diagram(Problem<I> problem) : problem_(std::move(problem)) {}

  [[nodiscard]] std::string values(const Interval& x) const { return detail::values_text(parameter(), x); }

  [[nodiscard]] std::string arc_text(std::size_t k) const {
    const Arc& arc = arcs_[k];
    std::string text = "an arc from " + values(samples_[arc.first].parameter) + " to " +
                       values(samples_[arc.last].parameter) + " whose solutions are nondegenerate";
    if (arc.morse_index) text += " with Morse index " + std::to_string(*arc.morse_index);
    if (const std::optional<int> count = unstable_[k])
      text += *count == 0 ? ", and linearly stable"
                          : ", and have " + std::to_string(*count) +
                                (*count == 1 ? " eigenvalue" : " eigenvalues") + " with a positive real part";
    return arc.whole_space ? text : text + ", but only among functions of that symmetry";
  }

  [[nodiscard]] std::string stretch_text(std::size_t k) const {
    const Stretch& stretch = unresolved_[k];
    const std::string text = "a stretch with " + values(stretch.parameter);
    if (!is_nondegenerate(k)) return text + " that may hold degenerate solutions";
    const auto after =
        static_cast<std::size_t>(std::ranges::find(arcs_, stretch.last, &Arc::first) - arcs_.begin());
    const bool changes = after > 0 && after < arcs_.size() && arcs_[after - 1].last == stretch.first &&
                         unstable_[after - 1] && unstable_[after] && unstable_[after - 1] != unstable_[after];
    return text + " whose solutions are nondegenerate, and " +
           (changes ? "on which eigenvalues other than 0 cross the imaginary axis"
                    : "whose stability is not resolved");
  }

  [[nodiscard]] std::string point_text(const SpecialPoint<I>& point) const {
    std::string text = std::string("a ") + detail::name_of(point.kind);
    text += " at " + detail::values_text(parameter(), point.parameter, detail::decimal_digits<I>);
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
  std::vector<std::optional<int>> unstable_;  ///< For each arc.
  std::vector<std::size_t>
      transitions_;                   ///< The first sample of each unresolved stretch that is nondegenerate.
  std::vector<std::string> remarks_;  ///< Those of the notes come last.
  detail::CurveNotes notes_;
  std::shared_ptr<const detail::CurveFacts<I>> facts_;
};

namespace detail {

/// How much is known of a segment: nothing, that it is regular in the curve's class, or in all classes,
/// or also the count of a flow that needs one for each segment.
enum class Regular { unknown, in_class, everywhere, counted };

/// Fewer than four segments between less regular ones join those, so that a neighbourhood is in one piece.
inline void close_gaps(std::vector<Regular>& levels) {
  for (const Regular level : {Regular::counted, Regular::everywhere, Regular::in_class}) {
    const auto is_below = [&](Regular other) { return other < level; };
    for (auto low = std::ranges::find_if(levels, is_below); low != levels.end();) {
      const auto next = std::find_if(low + 1, levels.end(), is_below);
      if (next != levels.end() && next - low <= 4) std::fill(low + 1, next, std::max(*low, *next));
      low = next;
    }
  }
}

/// The segments from `first` up to `last`.
template <std::same_as<Interval> I>
Stretch stretch_of(const Curve<I>& curve, std::size_t first, std::size_t last) {
  const std::size_t n = curve.models().size();
  Stretch stretch{first, last, named(curve.node(first).node.fields).parameter()};
  for (std::size_t half = 2 * first; half < 2 * last; ++half) {
    const CurveSegment& segment = curve.segments()[half / 2];
    const I centre = named(segment.ends[half % 2]->node.fields).parameter();
    stretch.parameter = hull(stretch.parameter, centre + plus_minus(segment.distances[n]));
  }
  return stretch;
}

/// Whether the parameter takes only a small share of its values there. Such segments are not listed as an
/// arc.
template <std::same_as<Interval> I>
bool is_short(const Curve<I>& curve, std::size_t first, std::size_t last) {
  constexpr double share = 0.05;
  return width(stretch_of(curve, first, last).parameter) <
         share * width(stretch_of(curve, 0, curve.segments().size()).parameter);
}

/// At most what is known of each segment, and such that each point lies within one stretch.
template <IntervalScalar I>
std::vector<Regular> levels_of(const Curve<Narrow<I>>& curve, const std::vector<Located<I>>& places) {
  std::vector<Regular> levels;
  for (const CurveSegment& segment : curve.segments()) {
    const bool all = std::ranges::all_of(segment.rates, [](double rate) { return rate < 1; });
    levels.push_back(all                    ? (segment.loss < 1 ? Regular::counted : Regular::everywhere)
                     : segment.rates[0] < 1 ? Regular::in_class
                                            : Regular::unknown);
  }
  close_gaps(levels);
  // Next to a special point, what is not counted belongs to its neighbourhood.
  for (std::size_t first = 0, last = 0; first < levels.size(); first = last) {
    while (last < levels.size() && levels[last] == levels[first]) ++last;
    const Regular beside =
        std::min(levels[first - (first > 0 ? 1 : 0)], levels[std::min(last, levels.size() - 1)]);
    if (levels[first] == Regular::everywhere && beside < Regular::everywhere && is_short(curve, first, last))
      std::fill(&levels[first], &levels[last - 1] + 1, beside);
  }
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Located<I>& place : places) {
      const auto from = levels.begin() + static_cast<Index>(place.first),
                 to = levels.begin() + static_cast<Index>(place.last) + 1;
      const Regular least = std::min(*std::min_element(from, to), Regular::in_class);
      changed = changed || std::count(from, to, least) < to - from;
      std::fill(from, to, least);
    }
  }
  return levels;
}

/// The index is that at the first node, since no eigenvalue crosses 0 on the way.
template <std::same_as<Interval> I>
Arc arc_of(const Curve<I>& curve, const Stretch& stretch, bool whole_space) {
  const auto& classes = curve.segments()[stretch.first].ends[0]->classes;
  Arc arc{stretch, whole_space, 0};
  for (std::size_t c = 0; c < (whole_space ? classes.size() : 1) && arc.morse_index; ++c) {
    const std::optional<int> index = classes[c].value().morse_index;
    arc.morse_index = index ? std::optional(*arc.morse_index + *index) : std::nullopt;
  }
  return arc;
}

/// The count of a flow on an arc whose segments are all counted. With a real spectrum one node tells it, and
/// the one that is farthest from singular is asked.
template <std::same_as<Interval> I>
std::optional<int> unstable_on(const Curve<I>& curve, const Arc& arc) {
  const ProvedNode& start = *curve.segments()[arc.first].ends[0];
  const Model& model = start.full.setting->model();
  if (!model.form().flow || !rates_of(model, start.full.point.patches())) return std::nullopt;
  if (!has_real_spectrum(model)) return start.inertia ? std::optional(start.inertia->unstable) : std::nullopt;
  if (is_self_adjoint(model) && arc.morse_index) return arc.morse_index;
  const auto greatest_K = [](const CurveSegment& segment) {
    double K = 0;
    for (const std::optional<Inverse>& inverse : segment.ends[0]->classes)
      K = std::max(K, inverse.value().K.upper());
    return K;
  };
  const auto segments = curve.segments().begin();
  const ProvedNode& node = *std::ranges::min_element(segments + static_cast<Index>(arc.first),
                                                     segments + static_cast<Index>(arc.last), {}, greatest_K)
                                ->ends[0];
  return count_at(node.full, node.errors);
}

/// Lists a point, or adds it to one of its kind that cannot be told from it. Gives its place in the list.
template <IntervalScalar I>
std::size_t list_point(std::vector<SpecialPoint<I>>& points, const Located<I>& place, const Stretch& around,
                       std::size_t proposal) {
  auto known = std::ranges::find_if(points, [&](const SpecialPoint<I>& point) {
    return point.kind == place.kind && point.neighbourhood.first == around.first &&
           overlaps(point.parameter, place.parameter);
  });
  if (known == points.end())
    known = points.insert(known, {place.kind, place.parameter, {}, around, place.last, proposal});
  known->parameter = hull(known->parameter, place.parameter);
  if (place.flip != 0 && std::ranges::count(known->broken, axes_text(place.flip)) == 0)
    known->broken.push_back(axes_text(place.flip));
  return static_cast<std::size_t>(known - points.begin());
}

/// The index of the linearisation at a node, in one class.
inline std::optional<int> class_index(const ProvedNode& node, std::size_t c) {
  return node.classes[c] ? node.classes[c]->morse_index : std::nullopt;
}

/// Whether so many simple crossings can change an index by this much.
inline bool explains(int crossings, int change) {
  return std::abs(change) <= crossings && (crossings - change) % 2 == 0;
}

/// A remark for each class whose index changes, between two nodes, otherwise than the listed points explain.
template <IntervalScalar I>
std::vector<std::string> unexplained(const Curve<Narrow<I>>& curve, const Stretch& stretch,
                                     const std::vector<SpecialPoint<I>>& points,
                                     const std::vector<Located<I>>& places) {
  const std::vector<unsigned> flips = curve.node(0).full.setting->flips();
  std::vector<std::string> remarks;
  for (std::size_t c = 0; c < flips.size(); ++c) {
    const std::optional<int> before = class_index(curve.node(stretch.first), c),
                             after = class_index(curve.node(stretch.last), c);
    const auto crossings = std::ranges::count_if(points, [&](const SpecialPoint<I>& point) {
      // Where the curve turns as it meets 0, the eigenvalue only touches 0.
      return places[point.proposal].errors && stretch.first <= point.neighbourhood.first &&
             point.neighbourhood.last <= stretch.last &&
             (c == 0 ? point.broken.empty() : std::ranges::count(point.broken, axes_text(flips[c])) > 0);
    });
    if (!before || !after || explains(static_cast<int>(crossings), *after - *before)) continue;
    remarks.push_back("The listed points do not explain how the Morse index " +
                      (c == 0 ? "in the curve's class"
                              : "in the class that breaks the reflection in " + axes_text(flips[c])) +
                      " goes from " + std::to_string(*before) + " to " + std::to_string(*after) + " for " +
                      values_text(curve.models().parameter(), stretch.parameter) +
                      ": a multiple point, or a further one, is not resolved there.");
  }
  return remarks;
}

/// The proof of a diagram, as it grows. It takes nothing but proposals, so no search can change what the
/// theorem says.
template <IntervalScalar I>
class CurveProof {
 public:
  /// Proves the first node. Throws std::invalid_argument for a kind or a pattern that the equations lack.
  static Result<CurveProof> start(const Problem<I>& problem, const std::string& parameter, CurveOf kind,
                                  const Pattern& pattern, const CurveNode& node) {
    const auto curve = Curve<Narrow<I>>::start({problem.form(), parameter, kind, pattern}, node);
    if (!curve) return curve.failure();
    return CurveProof(problem, *curve);
  }

  [[nodiscard]] const Curve<Narrow<I>>& curve() const { return curve_; }
  [[nodiscard]] const std::vector<Located<I>>& places() const { return places_; }

  /// As Curve::extend.
  Result<CurveSegment> extend(const CurveNode& node, const std::function<bool(const CurveSegment&)>& wanted) {
    return curve_.extend(node, wanted);
  }

  /// Proves a special point on the curve so far, and adds it.
  Result<Located<I>> add(const PointProposal<I>& proposal) {
    const PointProposal<I> point = conformed(curve_.models(), proposal);
    Result<Located<I>> place = locate(curve_, point);
    if (place) {
      points_.push_back(point);
      places_.push_back(*place);
    }
    return place;
  }

  /// Leaves a point out again.
  void drop(std::size_t point) {
    require(point < points_.size(), "plumb: there is no such point");
    points_.erase(points_.begin() + static_cast<Index>(point));
    places_.erase(places_.begin() + static_cast<Index>(point));
  }

  /// The curve must have a segment.
  [[nodiscard]] Diagram<I> diagram() const {
    const CurveModels& models = curve_.models();
    const std::size_t n = models.size(), count = curve_.segments().size();
    require(count > 0, "plumb: a diagram needs two nodes");
    Diagram<I> diagram(problem_);
    diagram.plan_ = {models.parameter(), models.kind(), {}, points_};
    for (std::size_t k = 0; k <= count; ++k) {
      const ProvedNode& node = curve_.node(k);
      diagram.plan_.nodes.push_back(node.node);
      diagram.samples_.push_back(
          {node.parameter(), part_of(node.full.point.fields, 0, n), part_of(node.errors, 0, n)});
    }
    CurveFacts<I> facts{models,
                        {end_at(models, curve_.node(0)), end_at(models, curve_.last())},
                        places_,
                        std::vector<std::size_t>(places_.size())};
    const std::vector<Regular> levels = levels_of(curve_, places_);
    for (std::size_t first = 0, last = 0; first < count; first = last) {
      while (last < count && levels[last] == levels[first]) ++last;
      const Stretch stretch = stretch_of(curve_, first, last);
      const std::vector<std::size_t> held = points_on(stretch);
      for (const std::size_t p : held) facts.listed[p] = list_point(diagram.points_, places_[p], stretch, p);
      if (!held.empty()) continue;
      const bool transition = levels[first] == Regular::everywhere && is_short(curve_, first, last);
      if (transition) diagram.transitions_.push_back(first);
      if (levels[first] == Regular::unknown || transition) {
        diagram.unresolved_.push_back(stretch);
      } else {
        diagram.arcs_.push_back(arc_of(curve_, stretch, levels[first] >= Regular::everywhere));
        diagram.unstable_.push_back(
            levels[first] == Regular::counted ? unstable_on(curve_, diagram.arcs_.back()) : std::nullopt);
      }
    }
    for (std::size_t first = 0, last = 0; first < count; first = last + 1) {
      for (last = first; last < count && levels[last] < Regular::everywhere;) ++last;
      if (first == 0 || first == last || last == count) continue;
      for (std::string& remark :
           unexplained(curve_, stretch_of(curve_, first, last), diagram.points_, places_))
        diagram.remarks_.push_back(std::move(remark));
    }
    diagram.facts_ = std::make_shared<const CurveFacts<I>>(std::move(facts));
    return diagram;
  }

 private:
  CurveProof(Problem<I> problem, Curve<Narrow<I>> curve)
      : problem_(std::move(problem)), curve_(std::move(curve)) {}

  /// By their segments, and on one segment as the parameter goes.
  [[nodiscard]] std::vector<std::size_t> points_on(const Stretch& stretch) const {
    std::vector<std::size_t> held;
    for (std::size_t p = 0; p < places_.size(); ++p) {
      if (stretch.first <= places_[p].first && places_[p].first < stretch.last) held.push_back(p);
    }
    std::ranges::stable_sort(held, {}, [&](std::size_t p) {
      const Located<I>& place = places_[p];
      const double start = to_double(named(curve_.node(place.first).node.fields).parameter());
      return std::pair(place.first, std::abs(to_double(place.parameter) - start));
    });
    return held;
  }

  Problem<I> problem_;
  Curve<Narrow<I>> curve_;
  std::vector<PointProposal<I>> points_;
  std::vector<Located<I>> places_;
};

/// prove_diagram, with the curve followed among the functions of a pattern.
template <IntervalScalar I>
Result<Diagram<I>> prove_with_pattern(const Problem<I>& problem, const DiagramPlan<I>& plan,
                                      const Pattern& pattern) {
  const auto start = CurveProof<I>::start(problem, plan.parameter, plan.kind, pattern, plan.nodes[0]);
  if (!start) return located(start.failure(), "at the first node");
  CurveProof<I> proof = *start;
  for (std::size_t k = 1; k < plan.nodes.size(); ++k) {
    const Result<CurveSegment> segment =
        proof.extend(plan.nodes[k], [](const CurveSegment&) { return true; });
    if (!segment)
      return located(segment.failure(),
                     "between nodes " + std::to_string(k) + " and " + std::to_string(k + 1));
  }
  for (const PointProposal<I>& point : plan.points) {
    const Result<Located<I>> place = proof.add(point);
    if (!place)
      return located(place.failure(), "at special point " + std::to_string(proof.places().size() + 1));
  }
  return proof.diagram();
}

}  // namespace detail

/// Proves all of a plan, with no search. Throws std::invalid_argument for one that does not fit the problem.
template <IntervalScalar I>
Result<Diagram<I>> prove_diagram(const Problem<I>& problem, const DiagramPlan<I>& plan) {
  using namespace detail;
  detail::require(plan.nodes.size() >= 2, "plumb: a diagram needs two nodes");
  std::vector<std::vector<Field<Interval>>> solutions;
  for (const CurveNode& node : plan.nodes)
    solutions.push_back(part_of(node.fields, 0, problem.form().rows.size()));
  const Pattern pattern = pattern_of(detail::fixed(problem.form(), plan.parameter), plan.kind, solutions);
  Result<Diagram<I>> diagram = prove_with_pattern(problem, plan, pattern);
  // The norms of a plan may have been chosen for the rows as they stand, and not for their factors.
  if (diagram || !pattern.has_factors()) return diagram;
  Result<Diagram<I>> plain = prove_with_pattern(problem, plan, Pattern());
  return plain ? plain : diagram;
}

}  // namespace plumb

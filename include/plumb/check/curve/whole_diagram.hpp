// The theorem about several curves of solutions, and the points at which they are joined.
#pragma once

#include <algorithm>
#include <cstddef>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/curve/join.hpp>
#include <plumb/core/workers.hpp>

namespace plumb {

/// All that the proof of a whole diagram starts from. It may be wrong in any way.
template <IntervalScalar I>
struct WholeDiagramPlan {
  std::vector<DiagramPlan<I>> curves;
  std::vector<JoinProposal> joins{};
};

/// A continuous curve of solutions leads from a special point to this end of a curve, or of its mirror image.
struct Join {
  std::size_t curve;
  bool last;  ///< Whether it is the last sample, or the first.
  Mirror mirror;
};

/// A special point of a whole diagram.
template <IntervalScalar I>
struct DiagramPoint {
  std::string label;  ///< Such as "P2", for the second pitchfork.
  PointKind kind;
  I parameter;
  std::size_t curve, point;  ///< It is curves()[curve].points()[point].
  std::vector<Join> joins;
  bool cited;  ///< Whether a crossing here rests on Crandall and Rabinowitz's theorem, for want of a join.

  /// The curve that it lies on, and those that reach it, each once.
  [[nodiscard]] std::vector<std::size_t> curves() const {
    std::vector<std::size_t> all{curve};
    for (const Join& join : joins) {
      if (std::ranges::count(all, join.curve) == 0) all.push_back(join.curve);
    }
    return all;
  }
};

/// A branch that the search left. It is no part of the theorem.
struct Unfollowed {
  std::size_t point;  ///< In WholeDiagram::points.
  std::string reason;
};

template <IntervalScalar I>
class WholeDiagram;

namespace detail {

/// Proves that each path reaches its end. Throws std::invalid_argument unless the curves have one problem and
/// one parameter, and the claims fit them.
template <IntervalScalar I>
Result<WholeDiagram<I>> join_curves(std::vector<Diagram<I>> curves, const std::vector<JoinClaim<I>>& claims,
                                    std::vector<Unfollowed> unfollowed = {});

/// Such as "the reflection in x with the change of sign of u".
inline std::string mirror_text(const Form& form, const Mirror& mirror) {
  std::vector<std::string> names;
  bool lifted = false;
  for (std::size_t j = 0; j < form.rows.size(); ++j) {
    if (has_bit(mirror.signs, j) && form.rows[j].order > 0) names.push_back(form.rows[j].unknown);
    lifted = lifted || !vanishes_at_zero(form, form.rows[j].lift);
  }
  const std::string reflection = mirror.axes == 0 ? "" : "the reflection in " + axes_text(mirror.axes),
                    signs = names.empty() ? "" : "the change of sign of " + listed(names);
  return reflection + (reflection.empty() || signs.empty() ? "" : " with ") + signs +
         (lifted ? ", apart from the boundary data" : "");
}

/// One mirror for each image of these functions that differs from them.
template <class = OnUse>
std::vector<Mirror> distinct_images(const std::vector<Mirror>& group,
                                    const std::vector<Field<Interval>>& fields) {
  const auto is_kept = [&](const Mirror& mirror) {
    return std::ranges::equal(fields, mirrored(fields, mirror), [](const auto& u, const auto& v) {
      return std::equal(&u[0], &u[0] + u.size(), &v[0],
                        [](const Interval& a, const Interval& b) { return overlaps(a, b); });
    });
  };
  std::vector<Mirror> found{Mirror()};
  for (const Mirror& mirror : group) {
    if (std::ranges::none_of(found, [&](const Mirror& known) { return is_kept(composed(known, mirror)); }))
      found.push_back(mirror);
  }
  return {found.begin() + 1, found.end()};
}

}  // namespace detail

/// Curves of solutions of one problem, and the joins between them. Only a proof makes one.
template <IntervalScalar I>
class WholeDiagram {
 public:
  /// There is at least one.
  [[nodiscard]] const std::vector<Diagram<I>>& curves() const { return curves_; }
  /// Those of each curve in turn.
  [[nodiscard]] const std::vector<DiagramPoint<I>>& points() const { return points_; }
  [[nodiscard]] const std::vector<Unfollowed>& unfollowed() const { return unfollowed_; }
  [[nodiscard]] const std::vector<JoinProposal>& join_proposals() const { return joins_; }

  [[nodiscard]] WholeDiagramPlan<I> plan() const {
    WholeDiagramPlan<I> plan{{}, joins_};
    for (const Diagram<I>& curve : curves_) plan.curves.push_back(curve.plan());
    return plan;
  }

  /// Each makes another curve of solutions of this one, wherever the equations are defined on it.
  [[nodiscard]] std::vector<Mirror> mirror_images(std::size_t curve) const {
    const std::vector<CurveSample>& samples = detail::entry_of(curves_, curve, "curve").samples();
    return detail::distinct_images(mirrors_, samples[samples.size() / 2].omega);
  }

  /// Such as "the reflection in x".
  [[nodiscard]] std::string name_of(const Mirror& mirror) const {
    return detail::mirror_text(curves_[0].facts().models.form(), mirror);
  }

  /// The sentences on the joins and the mirror images of a curve. Each starts with a space.
  [[nodiscard]] std::string links(std::size_t curve) const {
    std::string text;
    for (const bool last : {false, true}) {
      for (const DiagramPoint<I>& point : points_) {
        for (const Join& join : point.joins) {
          if (join.curve != curve || join.last != last) continue;
          const std::string end =
              std::string(last ? "end" : "start") + " of curve " + std::to_string(curve + 1);
          text += (join.mirror == Mirror() ? " The " + end
                                           : " The image of the " + end + " under " + name_of(join.mirror)) +
                  " is joined to " + point.label + " on curve " + std::to_string(point.curve + 1) + ".";
        }
      }
    }
    std::vector<std::string> images;
    for (const Mirror& mirror : mirror_images(curve)) images.push_back("under " + name_of(mirror));
    if (images.empty()) return text;
    return text + " Curve " + std::to_string(curve + 1) +
           (images.size() == 1 ? " has a mirror image " : " has mirror images ") + detail::listed(images) +
           ".";
  }

  /// What its words mean and rest on. Each sentence starts with a space.
  [[nodiscard]] std::string grounds() const {
    std::vector<PointKind> kinds;
    std::vector<std::string> cited;
    for (const DiagramPoint<I>& point : points_) {
      kinds.push_back(point.kind);
      if (point.cited) cited.push_back(point.label);
    }
    std::string text = detail::definitions_of(kinds);
    if (!joins_.empty())
      text +=
          " An end is joined to a point if a continuous curve of weak solutions leads from the point to that "
          "end, "
          "and leaves the point along its null function.";
    if (mirrors_.size() > 1)
      text += " A mirror image is a curve of solutions too, wherever the equations are defined on it.";
    if (!cited.empty())
      text += " That a second curve crosses at " + detail::listed(cited) +
              " is cited: " + detail::crossing_theorem + ".";
    return text;
  }

  /// Those of the curves, and what was left unfollowed. They are no part of the theorem.
  [[nodiscard]] std::vector<std::string> remarks() const {
    std::vector<std::string> all;
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      for (const std::string& remark : curves_[k].remarks())
        all.push_back("Curve " + std::to_string(k + 1) + ": " + remark);
    }
    for (const Unfollowed& branch : unfollowed_)
      all.push_back("A branch at " + points_[branch.point].label + " is not followed, since " +
                    branch.reason + ".");
    return all;
  }

  /// The theorem, in plain text with a line for each curve, and the remarks.
  [[nodiscard]] std::string statement() const {
    std::string text = "The problem " + curves_[0].problem_text() + " has these curves of solutions.";
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      text += "\nCurve " + std::to_string(k + 1) + " is " + curves_[k].description();
      std::vector<std::string> labels;
      for (const DiagramPoint<I>& point : points_) {
        if (point.curve == k) labels.push_back(point.label);
      }
      if (!labels.empty())
        text += (labels.size() == 1 ? " Its point is called " : " Its points are called ") +
                detail::listed(labels) + ".";
      text += links(k);
    }
    if (const std::string meaning = grounds(); !meaning.empty()) text += "\n" + meaning.substr(1);
    const std::vector<std::string> notes = remarks();
    if (!notes.empty()) text += "\nThe rest is no part of the theorem.";
    for (const std::string& remark : notes) text += " " + remark;
    return text;
  }

  friend std::ostream& operator<<(std::ostream& out, const WholeDiagram& diagram) {
    return out << "proved: " << diagram.statement() << '\n';
  }

 private:
  friend Result<WholeDiagram> detail::join_curves<I>(std::vector<Diagram<I>>,
                                                     const std::vector<detail::JoinClaim<I>>&,
                                                     std::vector<Unfollowed>);

  /// The joins are proved.
  WholeDiagram(std::vector<Diagram<I>> curves, std::vector<JoinProposal> joins,
               std::vector<Unfollowed> unfollowed)
      : curves_(std::move(curves)),
        joins_(std::move(joins)),
        unfollowed_(std::move(unfollowed)),
        mirrors_(detail::mirrors_of(curves_[0].facts().models.form())) {
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      const std::size_t first = points_.size();
      for (const SpecialPoint<I>& point : curves_[k].points()) {
        const auto number = std::ranges::count(points_, point.kind, &DiagramPoint<I>::kind) + 1;
        points_.push_back({detail::letter_of(point.kind) + std::to_string(number),
                           point.kind,
                           point.parameter,
                           k,
                           points_.size() - first,
                           {},
                           false});
      }
      const std::vector<std::size_t>& listed = curves_[k].facts().listed;
      for (std::size_t p = 0; p < listed.size(); ++p) {
        DiagramPoint<I>& point = points_[first + listed[p]];
        const std::size_t before = point.joins.size();
        for (const JoinProposal& join : joins_) {
          if (join.parent == k && join.point == p)
            point.joins.push_back({join.curve, join.last, join.mirror});
        }
        point.cited = point.cited || (point.kind != PointKind::fold && point.joins.size() == before);
      }
    }
    for (const Unfollowed& branch : unfollowed_)
      static_cast<void>(detail::entry_of(points_, branch.point, "point"));
  }

  std::vector<Diagram<I>> curves_;
  std::vector<JoinProposal> joins_;
  std::vector<Unfollowed> unfollowed_;
  std::vector<Mirror> mirrors_;
  std::vector<DiagramPoint<I>> points_;
};

template <IntervalScalar I>
Result<WholeDiagram<I>> detail::join_curves(std::vector<Diagram<I>> curves,
                                            const std::vector<JoinClaim<I>>& claims,
                                            std::vector<Unfollowed> unfollowed) {
  detail::require(!curves.empty(), "plumb: a diagram needs a curve");
  for (const Diagram<I>& curve : curves) {
    detail::require(
        curve.problem_text() == curves[0].problem_text() && curve.parameter() == curves[0].parameter(),
        "plumb: the curves of a diagram must have one problem and one parameter");
  }
  std::vector<JoinProposal> joins;
  for (const JoinClaim<I>& claim : claims) {
    require(claim.path.starts_on(entry_of(curves, claim.parent, "curve")),
            "plumb: a join must start on its parent");
    const CurveEnd& end = entry_of(curves, claim.curve, "curve").facts().ends[claim.last ? 1 : 0];
    if (const Result<Interval> s = claim.path.reaches(end, claim.mirror, claim.base_tuning); !s)
      return located(s.failure(), "at the end of join " + std::to_string(joins.size() + 1));
    joins.push_back(claim.proposal());
  }
  return WholeDiagram<I>(std::move(curves), std::move(joins), std::move(unfollowed));
}

/// Proves all of a plan, with no search, on 1 to 1024 threads. Throws std::invalid_argument for one that does
/// not fit the problem.
template <IntervalScalar I>
Result<WholeDiagram<I>> prove_whole_diagram(const Problem<I>& problem, const WholeDiagramPlan<I>& plan,
                                            int threads = 1, const Progress& progress = {}) {
  using namespace detail;
  Workers workers(threads, progress);
  const auto prove_curve = [&](std::size_t k) { return prove_diagram(problem, plan.curves[k]); };
  std::vector<Diagram<I>> curves;
  for (const Result<Diagram<I>>& curve : workers.until_failure<Diagram<I>>(plan.curves.size(), prove_curve)) {
    if (!curve)
      return located(curve.failure(),
                     curve.failure().where + " of curve " + std::to_string(curves.size() + 1));
    curves.push_back(*curve);
  }
  const auto prove_join = [&](std::size_t k) {
    return prove_path(entry_of(curves, plan.joins[k].parent, "curve"), plan.joins[k]);
  };
  std::vector<JoinClaim<I>> claims;
  for (const Result<JoinPath<I>>& path : workers.until_failure<JoinPath<I>>(plan.joins.size(), prove_join)) {
    if (!path) return located(path.failure(), "on join " + std::to_string(claims.size() + 1));
    const JoinProposal& join = plan.joins[claims.size()];
    claims.push_back({*path, join.curve, join.last, join.parent, join.mirror, join.base_tuning});
  }
  return join_curves(std::move(curves), claims);
}

}  // namespace plumb

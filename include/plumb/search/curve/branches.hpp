// Not trusted: follows the branches that leave the points of a diagram, and proposes their joins.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/curve/whole_diagram.hpp>
#include <plumb/search/curve/follow.hpp>
#include <plumb/search/curve/joins.hpp>

namespace plumb::detail {

/// Follows each branch of each proved point, generation by generation. What a branch knows of the others is
/// fixed when its generation starts, and the branches are taken in order, so the threads change nothing.
template <IntervalScalar I>
class DiagramSearch {
 public:
  DiagramSearch(const Diagram<I>& first, const Interval& range, const SolveOptions& options,
                std::size_t curve_limit, int threads)
      : problem_(first.problem()),
        form_(first.facts().models.form()),
        full_(first.facts().models.full()),
        mirrors_(mirrors_of(form_)),
        range_(range),
        options_(options),
        tolerance_(point_tolerance(problem_, options)),
        curve_limit_(curve_limit),
        threads_(threads),
        curves_{first} {}

  Result<WholeDiagram<I>> run() {
    for (std::size_t first = 0; first < curves_.size();) {
      const std::size_t known = points_.size(), last = curves_.size();
      for (; first < last; ++first) add_points(first);
      join_loose_ends(known);
      std::vector<Half> halves;
      for (std::size_t p = known; p < points_.size(); ++p) halves.insert(halves.end(), {{p, 1}, {p, -1}});
      follow_all(halves);
    }
    std::vector<Unfollowed> unfollowed;
    for (const auto& [half, reason] : left_) {
      if (!is_among(half, reached_)) unfollowed.push_back({listed(points_[half.point]), reason});
    }
    return join_curves(curves_, joins_, unfollowed);
  }

 private:
  /// A join ends at this s, or sooner if its parameter has moved by that share of the range.
  static constexpr double join_distance = 0.04, join_share = 3e-3;
  /// A branch that cannot be joined farther out than the first starts at the second, with no join.
  static constexpr double least_distance = 1e-5, unjoined_distance = 0.01;
  static constexpr double least_step = 1e-8;
  static constexpr double total_work_limit = 8 * work_limit;

  /// What leaves points_[point] on one side of its kernel.
  struct Half {
    std::size_t point;
    double side;
  };

  /// A join that is proved, and what it reaches.
  struct FoundJoin {
    JoinClaim<I> claim;
    Half half;
  };

  struct Branch {
    std::optional<Diagram<I>> curve{};
    std::string reason{};  ///< Why there is none.
    std::optional<FoundJoin> start{}, end{};
    double work = 0;
  };

  void add_points(std::size_t curve) {
    const std::vector<Located<I>>& places = curves_[curve].facts().places;
    std::vector<BranchPoint> found;
    for (std::size_t p = 0; p < places.size(); ++p) {
      if (places[p].kind != PointKind::fold) found.push_back(branch_point(curves_[curve], curve, p));
    }
    std::ranges::stable_sort(found, {}, [&](const BranchPoint& point) { return listed(point); });
    points_.insert(points_.end(), found.begin(), found.end());
  }

  /// Its place in WholeDiagram::points.
  [[nodiscard]] std::size_t listed(const BranchPoint& point) const {
    std::size_t place = curves_[point.curve].facts().listed[point.proposal];
    for (std::size_t k = 0; k < point.curve; ++k) place += curves_[k].points().size();
    return place;
  }

  /// The values that the parameter may take on a join of this point.
  [[nodiscard]] Interval near(const BranchPoint& point, double factor) const {
    const double t = point.fields.parameter,
                 reach = factor * join_share * std::min(width(range_), 10 * (1 + std::abs(t)));
    return {t - reach, t + reach};
  }

  /// Leads a join from a point to this image of an end.
  [[nodiscard]] std::optional<FoundJoin> join_to(std::size_t p, const CurveEnd& end,
                                                 const Mirror& mirror) const {
    const BranchPoint& point = points_[p];
    const auto start = JoinWalk<I>::start(curves_[point.curve], point, waves_of(end.solution));
    if (!start) return std::nullopt;
    JoinWalk<I> walk = *start;
    const State<double> image = mirrored(converted<double>(end.solution), mirror);
    // The s of the end depends a little on the node from which it is seen.
    for (int pass = 0; pass < 2; ++pass) {
      const double s = walk.s_of(image);
      if (std::abs(s - walk.node().s) > 1e-9 * std::abs(s) && !walk.go_to(s, near(point, 4)))
        return std::nullopt;
    }
    const Result<JoinClaim<I>> claim = walk.claim(end, mirror);
    return claim ? std::optional(FoundJoin{*claim, {p, std::copysign(1.0, walk.node().s)}}) : std::nullopt;
  }

  /// How far a solution is from a point, beside the size of the kernel and the parameter.
  [[nodiscard]] double distance(const State<double>& solution, double t, const BranchPoint& point) const {
    const double scale = std::min(width(range_), 1 + std::abs(point.fields.parameter));
    return distance_of(solution, point.solution) / size_of(point.fields.kernel) +
           std::abs(t - point.fields.parameter) / scale;
  }

  /// The product of the image of one half's direction with another's, if the mirror takes point to point.
  [[nodiscard]] double agreement(const Half& half, const Mirror& mirror, const Half& other) const {
    constexpr double same_point = 1e-6;
    const BranchPoint &from = points_[half.point], &to = points_[other.point];
    if (distance(mirrored(from.solution, mirror), from.fields.parameter, to) > same_point) return 0;
    const State<double> kernel = mirrored(from.fields.kernel, mirror);
    double product = 0;
    for (std::size_t j = 0; j < kernel.size(); ++j) product += mean_product(kernel[j], to.fields.kernel[j]);
    return half.side * other.side * product / (size_of(kernel) * size_of(to.fields.kernel));
  }

  /// Whether it is one of these, or a mirror image of one.
  [[nodiscard]] bool is_among(const Half& half, const std::vector<Half>& halves) const {
    return std::ranges::any_of(halves, [&](const Half& other) {
      return std::ranges::any_of(mirrors_,
                                 [&](const Mirror& mirror) { return agreement(half, mirror, other) > 0.9; });
    });
  }

  /// A few at a time, one for each thread. One that an earlier one has reached in the meantime is dropped.
  void follow_all(const std::vector<Half>& halves) {
    for (std::size_t next = 0; next < halves.size();) {
      std::vector<Half> batch;
      std::size_t end = next;
      for (; end < halves.size() && std::cmp_less(batch.size(), threads_) && !why_not_more(); ++end) {
        if (!is_among(halves[end], settled_) && !is_among(halves[end], batch)) batch.push_back(halves[end]);
      }
      const auto follow = [&](std::size_t k) { return Result<Branch>(branch_of(batch[k])); };
      const std::vector<Result<Branch>> branches =
          Workers(threads_, {}).until_failure<Branch>(batch.size(), follow);
      end = std::max(end, next + 1);
      for (std::size_t k = 0; next < end; ++next) {
        const Half& half = halves[next];
        const bool followed = k < batch.size() && batch[k].point == half.point && batch[k].side == half.side;
        if (!is_among(half, settled_))
          take(half, why_not_more() ? Branch{.reason = *why_not_more()}
                     : followed     ? *branches[k]
                                    : branch_of(half));
        k += followed ? 1 : 0;
      }
    }
  }

  [[nodiscard]] std::optional<std::string> why_not_more() const {
    if (curves_.size() >= curve_limit_)
      return "the diagram has its limit of " + std::to_string(curve_limit_) +
             (curve_limit_ == 1 ? " curve" : " curves");
    if (work_ > total_work_limit) return "the diagram has reached its limit of work";
    return std::nullopt;
  }

  void take(const Half& half, const Branch& branch) {
    settled_.push_back(half);
    work_ += branch.work;
    if (!branch.curve) return left_.push_back({half, branch.reason});
    curves_.push_back(*branch.curve);
    if (branch.start) add_join(*branch.start, curves_.size() - 1, false);
    if (branch.end) add_join(*branch.end, curves_.size() - 1, true);
  }

  void add_join(FoundJoin join, std::size_t curve, bool last) {
    join.claim.curve = curve;
    join.claim.last = last;
    join.claim.parent = points_[join.half.point].curve;
    joins_.push_back(join.claim);
    reached_.push_back(join.half);
    settled_.push_back(join.half);
  }

  /// A curve that had to stop may have come close to a point that was not known then.
  void join_loose_ends(std::size_t first_new_point) {
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      if (!curves_[k].ends_early()) continue;
      Approach approach(*this, first_new_point, 1);
      const std::optional<FoundJoin> join = approach(curves_[k].facts().ends[1]);
      if (!join) continue;
      add_join(*join, k, true);
      CurveNotes notes = curves_[k].notes();
      notes.remarks.pop_back();
      notes.advice.clear();
      notes.early[1] = false;
      curves_[k] = curves_[k].with_notes(notes);
    }
  }

  /// Tries a join whenever a curve has come nearer again to some image of a point.
  class Approach {
   public:
    /// The curve has been `so_far` from each point.
    Approach(const DiagramSearch& search, std::size_t first_point, double so_far)
        : search_(search), first_(first_point), farthest_(search.points_.size(), so_far) {}

    std::optional<FoundJoin> operator()(const CurveEnd& end) {
      const State<double> solution = converted<double>(end.solution);
      for (std::size_t p = first_; p < farthest_.size(); ++p) {
        const BranchPoint& point = search_.points_[p];
        if (!same_waves(solution[0].axes(), point.solution[0].axes())) continue;
        std::vector<double> distances;
        for (const Mirror& mirror : search_.mirrors_)
          distances.push_back(search_.distance(mirrored(solution, mirror), to_double(end.parameter), point));
        const double least = std::ranges::min(distances);
        farthest_[p] = std::max(farthest_[p], least);
        if (least > 2 * join_distance || least > farthest_[p] / 2 ||
            !contains(search_.near(point, 2), end.parameter))
          continue;
        farthest_[p] = least;
        const auto nearest =
            std::ranges::find_if(distances, [&](double apart) { return apart <= 1.01 * least; });
        const Mirror& mirror = search_.mirrors_[static_cast<std::size_t>(nearest - distances.begin())];
        if (auto join = search_.join_to(p, end, mirror)) return join;
      }
      return std::nullopt;
    }

   private:
    const DiagramSearch& search_;
    std::size_t first_;
    std::vector<double> farthest_;  ///< From each point, since the last attempt at it.
  };

  /// u + sψ, in the class of the branch.
  [[nodiscard]] State<double> start_at(const BranchPoint& point, const JoinFields<double>& node) const {
    return in_class_of_curve(
        form_, moved(beside_kernel(curves_[point.curve].facts().models, node.solution, node.kernel), node.s,
                     node.kernel));
  }

  /// Proves the first node of a branch near this node of its join.
  [[nodiscard]] Result<CurveSearch<I>> set_out(const Half& half, const JoinFields<double>& node) const {
    const BranchPoint& point = points_[half.point];
    const std::size_t n = form_.rows.size();
    const std::optional<State<double>> state =
        on_branch(*full_, start_at(point, node), node.parameter, point.fields.weights);
    if (!state) return no_convergence();
    const State<double> solution = part_of(*state, 0, n);
    const double t = state->back()[0], distance = std::abs(node.s);
    State<double> heading;
    for (std::size_t j = 0; j < n; ++j)
      heading.push_back(scaled(on_modes(point.fields.weights[j], solution[j].axes()), half.side));
    const std::shared_ptr<const CurveModels> models = models_through(form_, solution);
    // Among numbers the weights may be blind to the branch, as they are to 0.
    const bool by_parameter =
        models->kind() != CurveOf::functions && std::abs(t - point.fields.parameter) > 1e-3 * distance;
    for (Field<double>& field : heading) field = scaled(field, by_parameter ? 0 : 1);
    heading.push_back(constant_field(full_->dimension(),
                                     by_parameter ? std::copysign(1.0, t - point.fields.parameter) : 0));

    SolveOptions options = options_;
    if (options_.progress) {
      options.progress = [this](const std::string& stage) {
        const std::lock_guard lock(mutex_);
        options_.progress("after " + std::to_string(curves_.size()) +
                          (curves_.size() == 1 ? " curve: " : " curves: ") + stage);
      };
    }
    CurveSearch<I> search(problem_, range_, options, least_step);
    if (const auto failure =
            search.start_near_point(Walker(models, solution, t, width(range_), heading), distance))
      return *failure;
    return search;
  }

  /// Leads a join away from the point, and proves the first node of the branch at its end.
  [[nodiscard]] Result<CurveSearch<I>> set_out_joined(const Half& half, Branch& branch) const {
    const BranchPoint& point = points_[half.point];
    const JoinFields<double> ahead{point.fields.solution, point.fields.kernel, point.fields.parameter,
                                   join_distance};
    const auto start = JoinWalk<I>::start(curves_[point.curve], point, waves_of(start_at(point, ahead)));
    if (!start) return start.failure();
    JoinWalk<I> walk = *start;
    const bool arrived = walk.go_to(half.side * join_distance, near(point, 1));
    branch.work += walk.work();
    const bool moved_on = !contains(near(point, 0.1), Interval(walk.node().parameter));
    if (!arrived && !moved_on && std::abs(walk.node().s) < least_distance) return walk.failure();
    Result<CurveSearch<I>> search = set_out(half, walk.node());
    if (!search) return search;
    const Result<JoinClaim<I>> claim =
        walk.claim(end_at(search->curve().models(), search->curve().last()), Mirror());
    if (!claim) return claim.failure();
    branch.start = {*claim, half};
    return search;
  }

  /// If the join fails, the branch is followed without it.
  [[nodiscard]] Branch branch_of(const Half& half) const {
    const BranchPoint& point = points_[half.point];
    const Diagram<I>& parent = curves_[point.curve];
    if (!parent.facts().places[point.proposal].errors) return {.reason = "its curve turns there too"};
    Branch branch;
    const Result<CurveSearch<I>> joined = set_out_joined(half, branch);
    const Failure failure = joined ? Failure() : joined.failure();
    const Result<CurveSearch<I>> start =
        joined ? joined
               : set_out(half, {point.fields.solution, point.fields.kernel, point.fields.parameter,
                                half.side * unjoined_distance});
    if (!start)
      return {.reason = "the proof could not verify " + start.failure().inequality, .work = branch.work};
    CurveSearch<I> search = *start;

    Approach approach(*this, 0, 0);
    search.follow([&](const CurveEnd& end) { return (branch.end = approach(end)).has_value(); });
    const Result<Diagram<I>> curve = search.finish(tolerance_);
    if (!curve)
      return {.reason = "the proof could not verify " + curve.failure().inequality, .work = search.work()};
    CurveNotes notes = curve->notes();
    if (!branch.start)
      notes.remarks.insert(
          notes.remarks.begin(),
          "It starts near the point with " +
              values_text(parent.parameter(), parent.facts().places[point.proposal].parameter) +
              ", but for a join the proof could not verify " + failure.inequality + ".");
    notes.early[0] = !branch.start;
    branch.curve = curve->with_notes(notes);
    branch.work += search.work();
    return turned_to_its_end(half, branch);
  }

  /// If only an image of the branch reaches the point at its end, and that image starts at the same point,
  /// then it takes the place of the branch.
  [[nodiscard]] Branch turned_to_its_end(const Half& half, const Branch& branch) const {
    if (!branch.end || !branch.start || branch.end->claim.mirror == Mirror()) return branch;
    const Half& far = branch.end->half;
    const auto mirror = std::ranges::find_if(mirrors_, [&](const Mirror& each) {
      return agreement(half, each, half) != 0 &&
             agreement(far, composed(each, branch.end->claim.mirror), far) != 0;
    });
    if (mirror == mirrors_.end()) return branch;
    const Result<Diagram<I>> image =
        prove_diagram(problem_, mirrored_plan(branch.curve.value().plan(), *mirror));
    if (!image) return branch;
    const std::optional<FoundJoin> start = join_to(half.point, image->facts().ends[0], Mirror()),
                                   end = join_to(far.point, image->facts().ends[1], Mirror());
    if (!start || !end) return branch;
    return {image->with_notes(branch.curve.value().notes()), "", start, end, 2 * branch.work};
  }

  [[nodiscard]] DiagramPlan<I> mirrored_plan(DiagramPlan<I> plan, const Mirror& mirror) const {
    const std::size_t n = form_.rows.size();
    for (CurveNode& node : plan.nodes) {
      for (const std::size_t first : {std::size_t{0}, n + 1})
        std::ranges::copy(mirrored(part_of(node.fields, first, n), mirror), &node.fields[first]);
    }
    for (PointProposal<I>& proposal : plan.points) {
      PointFields<I> point = PointFields<I>::of(proposal.fields, n);
      for (auto* fields : {&point.solution, &point.kernel, &point.weights, &point.unfolding})
        *fields = mirrored(*fields, mirror);
      proposal.fields = point.list();
    }
    return plan;
  }

  Problem<I> problem_;
  Form form_;
  std::shared_ptr<const Model> full_;
  std::vector<Mirror> mirrors_;
  Interval range_;
  const SolveOptions& options_;
  double tolerance_;
  std::size_t curve_limit_;
  int threads_;
  mutable std::mutex mutex_;  ///< For the progress.

  std::vector<Diagram<I>> curves_;
  std::vector<JoinClaim<I>> joins_;
  std::vector<BranchPoint> points_;
  std::vector<Half> reached_;  ///< By a join.
  std::vector<Half> settled_;  ///< Reached, followed or left.
  std::vector<std::pair<Half, std::string>> left_;
  double work_ = 0;
};

}  // namespace plumb::detail

// Not trusted: chooses the nodes of a diagram. Each step is proved before the next is taken, so that none can
// jump to another curve.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/curve/diagram.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/search/curve/points.hpp>
#include <plumb/search/curve/walker.hpp>

namespace plumb {

/// A parameter of a problem, the value at which a curve starts, and the one that it heads for.
struct Vary {
  std::string name;
  Formula from, to;
};

namespace detail {

inline constexpr std::size_t node_limit = 5000;
/// Work is counted in about seconds, without a clock, so that each run ends alike.
inline constexpr double work_limit = 75;

/// The work of proving a node.
inline double work_of(const CurveModels& models, const ProvedNode& node) {
  const auto modes = static_cast<double>(node.modes), classes = static_cast<double>(node.classes.size() + 1);
  double work = 4e-3 + classes * modes * modes * (2e-7 + 1e-9 * modes);
  for (const Step& step : models.curve()->squares().steps) work += is_real_power(step.op) ? 0.01 : 0;
  for (const Field<Interval>& field : node.node.fields)
    work += (field.axes().size() == 3 ? 5e-5 : 1.5e-5) * static_cast<double>(field.size());
  return work;
}

/// Tells when a curve runs away: its linearisation changes much and takes much work, while its parameter
/// hardly moves, and would not reach the end of the range at that pace.
class RunawayWatch {
 public:
  /// Starts again from here.
  void restart(const Walker& at, double work) {
    since_ = at;
    work_ = work;
  }

  /// `end` is the value that the parameter heads for.
  bool runs_away(const Walker& at, double work, double end) {
    constexpr double hardly = 0.01, patience = 1;
    const double t = at.parameter();
    seen_ = since_ ? hull(seen_, Interval(t)) : Interval(t);
    if (!since_ || std::abs(t - since_->parameter()) > hardly * width(seen_)) restart(at, work);
    const double spent = work - work_;
    if (spent < patience + work_ / 4 || since_->change_to(at) < 0.2) return false;
    const bool same_sign = t * end > 0 && t * since_->parameter() > 0;
    return !same_sign || spent * std::abs(std::log(end / t)) >
                             (work_limit - work) * std::abs(std::log(t / since_->parameter()));
  }

 private:
  std::optional<Walker> since_;
  double work_ = 0;
  Interval seen_;
};

/// Follows one curve within a range of its parameter, and proves it on the way.
template <IntervalScalar I>
class CurveSearch {
 public:
  /// Asked at each new node whether the curve has come to its end.
  using Arrived = std::function<bool(const CurveEnd&)>;

  /// Lengths are measured as a Tracer does. Steps below `least_length` are not taken.
  CurveSearch(const Problem<I>& problem, const Interval& range, SolveOptions options,
              double least_length = 1e-6)
      : problem_(problem), range_(range), options_(std::move(options)), least_length_(least_length) {}

  [[nodiscard]] const Curve<Narrow<I>>& curve() const { return proof_.value().curve(); }
  [[nodiscard]] double work() const { return work_; }

  /// Proves the first node at the walker's own parameter, with more modes if need be.
  std::optional<Failure> start(const Walker& rough) {
    constexpr int attempts = 3;
    std::optional<Failure> failure = begin_at(rough.step(0, edge_, options_.modes, true));
    for (int attempt = 1; attempt < attempts && failure; ++attempt)
      failure = begin_at(rough.step(0, edge_ /= 16, options_.modes, true));
    return failure;
  }

  /// Proves the first node of a branch, at about this distance from the point that it leaves.
  std::optional<Failure> start_near_point(const Walker& rough, double distance) {
    edge_ = std::max(first_edge * distance, least_edge);
    length_ = distance / 8;
    open_[0] = true;
    std::optional<Failure> failure = begin_at(rough.step(0, edge_, options_.modes));
    if (failure || node_error() > distance * distance / 16)
      failure = begin_at(rough.step(0, edge_ /= 64, options_.modes));
    return proof_ ? std::nullopt : failure;
  }

  /// Moves the first node just outside the range, if it can, so that the curve covers the range's end.
  void step_outside() {
    const double length = -margin(walker_->parameter()) / std::abs(walker_->speed());
    static_cast<void>(begin_at(walker_->step(length, edge_, options_.modes, true)));
  }

  /// Goes on until the parameter leaves the range, or the curve arrives, or it has to stop.
  void follow(const Arrived& arrived = {}) {
    if (closed_) return;
    const std::optional<std::string> reason = go_on(arrived);
    if (!reason) return;
    open_[1] = notes_.early[1] = true;
    notes_.remarks.push_back(end_remark + *reason + ".");
  }

  /// Follows the curve the other way first, and then comes back to the first node. The nodes are proved
  /// again, in the order that the plan has them.
  void follow_backward() {
    const Walker home = *walker_;
    const double first_length = length_;
    Walker back = home;
    back.turn_round();
    if (begin_at(back)) return;
    home_ = back;
    std::optional<std::string> reason = go_on({});
    home_.reset();
    if (closed_)
      return notes_.remarks.push_back("The curve comes back to its first node, and is followed once round.");

    const std::vector<CurveSegment> segments = curve().segments();
    proof_.reset();
    const auto turned = [](CurveNode node, const CurveNode& norm) {
      for (std::size_t j = node.fields.size() / 2; j < node.fields.size(); ++j)
        node.fields[j] = scaled(node.fields[j], Interval(-1));
      return CurveNode{node.fields, norm.tuning, norm.full_tuning};
    };
    for (std::size_t k = segments.size(); k-- > 0;) {
      const CurveNode &near = segments[k].ends[0]->node, &far = segments[k].ends[1]->node;
      if (!proof_) static_cast<void>(begin_with(turned(far, far)));
      if (proof_ && proof_->extend(turned(near, far), [](const CurveSegment&) { return true; })) continue;
      proof_.reset();
      reason = "the step beyond was proved in one direction only";
    }
    if (!proof_ && begin_at(home)) begin_at(back);
    walker_ = home;
    length_ = first_length;
    work_ = 0;
    irregular_ = 0;
    if (!reason) return;
    open_[0] = notes_.early[0] = true;
    notes_.remarks.push_back("The curve starts within the range, since on the way back " + *reason + ".");
  }

  /// Adds the special points, whose parameters are to have this width.
  Result<Diagram<I>> finish(double tolerance) {
    if (curve().segments().empty())
      return Failure{
          .inequality = "a first step",
          .advice = last_failure_ ? "the proof " + last_failure_->message() : "there may be no curve"};
    CurveNotes notes = notes_;
    notes.remarks = PointSearch<I>(*proof_, tolerance, options_).run(open_);
    const Diagram<I> diagram = proof_->diagram();
    for (const Stretch& stretch : stretches_of(diagram)) {
      if (width(stretch.parameter) > long_stretch * width(range_)) notes.remarks.push_back(why_long(stretch));
    }
    notes.remarks.insert(notes.remarks.end(), notes_.remarks.begin(), notes_.remarks.end());
    return diagram.with_notes(std::move(notes));
  }

  /// With which the last remark starts, if the curve ends early.
  static constexpr const char* end_remark = "The curve ends within the range, since ";

 private:
  static constexpr double first_edge = 1e-3, least_edge = 1e-12, longest_step = 0.05;
  static constexpr double long_stretch = 0.02;  ///< As a share of the range.

  std::optional<Failure> begin_with(const CurveNode& node) {
    const CurveModels& models = walker_->models();
    const auto proof =
        CurveProof<I>::start(problem_, models.parameter(), models.kind(), models.pattern(), node);
    if (!proof) return proof.failure();
    proof_ = *proof;
    return std::nullopt;
  }

  /// A failure leaves all as it was.
  std::optional<Failure> begin_at(const std::optional<Walker>& walker) {
    if (!walker) return no_convergence();
    const std::optional<Walker> before = std::exchange(walker_, walker);
    std::optional<Failure> failure = begin_with(walker->node());
    if (failure && before) walker_ = before;
    return failure;
  }

  /// How far past this end of the range a node must lie.
  [[nodiscard]] double margin(double end) const {
    return 1.5 * width(curve().last().parameter()) + 1e-9 * std::abs(end) +
           1e-12 * std::min(width(range_), 1.0);
  }

  /// The end of the range that the parameter heads for.
  [[nodiscard]] double end() const { return walker_->speed() > 0 ? range_.upper() : range_.lower(); }

  /// The last node's own error, as a length.
  [[nodiscard]] double node_error() const {
    double length = 0;
    for (std::size_t j = 0; j < walker_->sizes().size(); ++j)
      length = std::max(length, curve().last().errors[j].upper() / walker_->sizes()[j]);
    return length;
  }

  /// Gives the reason, if it had to stop.
  std::optional<std::string> go_on(const Arrived& arrived) {
    constexpr int refinement_limit = 5;
    constexpr double least_unit = 1e-12;
    RunawayWatch watch;
    for (int refinements = 0; curve().segments().size() < node_limit;) {
      if (work_ > work_limit) return "it takes too much work to go on";
      const int irregular = irregular_;
      if (advance()) {
        const Interval t = curve().last().parameter();
        if (walker_->speed() > 0 ? t > range_ : t < range_) return std::nullopt;
        open_[1] = arrived && arrived(end_at(curve().models(), curve().last()));
        if (open_[1] || closes()) return std::nullopt;
        if (irregular > 0 && irregular_ == 0) watch.restart(*walker_, work_);
        if (watch.runs_away(*walker_, work_, end()) || unit_ < least_unit)
          return "its parameter hardly moves any more, as where a curve runs off to infinity or to the edge "
                 "of a "
                 "function's domain";
      }
      // A step far shorter than the node's own error gains nothing, and more modes are tried.
      if (length_ >= std::max(least_length_ * unit_, node_error() / 8)) continue;
      if (++refinements > refinement_limit || options_.modes > 0) return why_steps_are_short();
      edge_ /= 8;
      length_ = std::max(20 * least_length_ * unit_, node_error() / 2);
    }
    return "it has reached the limit of " + std::to_string(node_limit) + " nodes";
  }

  /// Tries the step to the first node, if that lies just ahead.
  bool closes() {
    if (!home_) return false;
    const double chord = walker_->chord_to(*home_);
    farthest_ = std::max(farthest_, chord);
    return closed_ = chord < 1.2 * length_ && 4 * chord < farthest_ &&
                     proof_->extend(home_->node(), [](const CurveSegment&) { return true; }).proved();
  }

  std::string why_steps_are_short() {
    constexpr double growth_at_a_crossing = 30;
    double least = curve().last().K.upper();
    for (const CurveSegment& segment : curve().segments())
      least = std::min(least, segment.ends[0]->K.upper());
    if (last_failure_) notes_.advice = "At the end of the curve, the proof " + last_failure_->message() + ".";
    if (curve().last().K.upper() < growth_at_a_crossing * least) return "its steps have become too short";
    notes_.advice.clear();
    return "its steps have become too short as its system nears a singular one: another curve seems to cross "
           "it near " +
           curve().models().parameter() + " = " + lower_decimal(curve().last().parameter(), 6) +
           ", within its class";
  }

  /// The length to which a step is shortened for the sake of a class. What is left is the neighbourhood of a
  /// special point.
  [[nodiscard]] double floor() const {
    const double share = curve().models().kind() == CurveOf::functions ? 3e-4 : 4e-5;
    return std::max(share * unit_, 2 * node_error());
  }

  /// One attempt at a step. Below the floor a class that is far nearer to singular than the curve no longer
  /// counts. Such steps grow while that lasts, in case it is no point.
  bool advance() {
    constexpr double patience = 20, doubling = 5, aim_in_classes = 0.75, work_of_newton = 0.02,
                     numbers_change = 0.15;
    const double speed = walker_->speed(),
                 rest = (end() + std::copysign(margin(end()), speed) - walker_->parameter()) / speed,
                 length = rest > 0 ? std::min(length_, rest) : length_;
    const std::optional<Walker> next = walker_->step(length, edge_, options_.modes);
    last_failure_.reset();
    length_ = length / 2;
    const double change = next ? walker_->change_to(*next) : 0;
    if (next) unit_ = std::min(1.0, length / (change + 1e-300));
    if (!next || change > (curve().models().kind() == CurveOf::functions ? 1 : 2 * numbers_change)) {
      work_ += next ? 0 : work_of_newton;
      return false;
    }
    const double leap = floor() * std::exp2(std::max(irregular_ - patience, 0.0) / doubling);
    double rate = 0;  // The greatest of the classes. It is infinite where one has no K.
    bool special = false, taken = false;
    const Result<CurveSegment> segment = proof_->extend(next->node(), [&](const CurveSegment& proved) {
      rate = std::max(std::ranges::max(proved.rates), proved.loss);
      special = rate > 8 * proved.rate || length < node_error() / 3;
      taken = rate < 1 || (special && length <= 1.01 * leap);
      return taken;
    });
    work_ += work_of(curve().models(), segment ? *segment->ends[1] : curve().last());
    if (!segment) {
      last_failure_ = segment.failure();
      return false;
    }
    const double aim = length < 4 * node_error() ? 0.85 : 0.4;
    const double for_curve = length * std::clamp(aim / (segment->rate + 1e-9), 0.7, 1.5);
    const double for_classes = length * (std::isfinite(rate) ? aim_in_classes / (rate + 1e-9)
                                         : taken             ? 0
                                                             : 0.25);
    if (taken)
      irregular_ = rate < 1 || for_classes > floor() ? 0 : irregular_ + (std::isfinite(rate) ? 1 : 4);
    length_ = std::min(
        {for_curve, std::max(special ? irregular_ > 0 ? leap : floor() : 0, for_classes), longest_step});
    // Among numbers a norm centres the linearisation, and serves only nearby.
    if (curve().models().kind() != CurveOf::functions)
      length_ = std::min(length_, numbers_change * length / (change + 1e-300));
    if (!taken) return false;
    if (!special && length_ < 2 * node_error() && curve().segments().size() % 4 == 0)
      edge_ = std::max(edge_ / 2, least_edge);
    walker_ = next;
    if (options_.progress)
      options_.progress(curve().models().parameter() + " = " + lower_decimal(curve().last().parameter(), 6) +
                        " at node " + std::to_string(curve().segments().size()));
    return true;
  }

  static std::vector<Stretch> stretches_of(const Diagram<I>& diagram) {
    std::vector<Stretch> stretches = diagram.unresolved();
    for (const SpecialPoint<I>& point : diagram.points()) {
      if (std::ranges::count(stretches, point.neighbourhood.first, &Stretch::first) == 0)
        stretches.push_back(point.neighbourhood);
    }
    return stretches;
  }

  [[nodiscard]] std::string why_long(const Stretch& stretch) const {
    const auto is_bounded = [](const std::optional<Inverse>& inverse) { return inverse.has_value(); };
    std::size_t unbounded = 0;
    for (std::size_t k = stretch.first; k <= stretch.last; ++k)
      unbounded += std::ranges::all_of(curve().node(k).classes, is_bounded) ? 0U : 1U;
    return "The stretch with " + values_text(curve().models().parameter(), stretch.parameter) +
           " is long, since " +
           (2 * unbounded > stretch.last - stretch.first
                ? "the inverse of the linearisation is not bounded there within the limit on modes."
                : "an eigenvalue stays too near to 0 there, beside the steps and the errors of the nodes.");
  }

  const Problem<I>& problem_;
  Interval range_;
  SolveOptions options_;
  double least_length_;
  std::optional<CurveProof<I>> proof_;
  std::optional<Walker> walker_,
      home_;  ///< The second is the first node, while the curve may come back to it.
  std::optional<Failure> last_failure_;
  CurveNotes notes_;
  std::array<bool, 2> open_{};  ///< Whether each end lies near something singular.
  double edge_ = first_edge, length_ = 0.02, work_ = 0, farthest_ = 0;
  double unit_ = 1;    ///< The length, if below 1, over which the linearisation changes by its own size.
  int irregular_ = 0;  ///< For how long the steps have not been regular.
  bool closed_ = false;
};

/// The range of a Vary. Throws std::invalid_argument for one that is too short or too far out.
inline Interval range_of_parameter(const Vary& vary) {
  const Interval from = vary.from.value<Interval>(), to = vary.to.value<Interval>();
  require(abs(to - from) > Interval(1e-9) * abs(hull(from, to)) && abs(hull(from, to)) < Interval(1e50),
          "plumb: the ends of the parameter's range must differ by 1e-9 of their size, and be below 1e50");
  return hull(from, to);
}

/// The width to aim at for the parameters of special points.
template <IntervalScalar I>
double point_tolerance(const Problem<I>& problem, const SolveOptions& options) {
  return tolerance_of<I>(Model(fixed(problem.form())), options, 1e-7);
}

/// The curve through the guess: from the start of the range, or both ways from a value within it.
template <IntervalScalar I>
Result<Diagram<I>> curve_through(const Problem<I>& problem, const Vary& vary,
                                 const std::optional<Formula>& within, const Guess& guess,
                                 const SolveOptions& options) {
  const Interval range = range_of_parameter(vary);
  const Formula start = within.value_or(vary.from);
  require(overlaps(range, start.value<Interval>()), "plumb: the start must lie within the parameter's range");
  const Problem<I> first = problem.with(vary.name, start);
  const Form form = fixed(first.form(), vary.name);
  const double tolerance = point_tolerance(first, options),
               span = vary.to.value<double>() - vary.from.value<double>();
  const Model model(fixed(first.form()));
  CurveSearch<I> search(first, range, options);
  const auto start_in = [&](Basis basis) -> std::optional<Failure> {
    SolveOptions chosen = options;
    chosen.basis = basis;
    const auto [found, converged] = first_solution(model, first.parameters(), guess, chosen);
    if (!converged) return no_convergence(model, found);
    const State<double> solution = in_class_of_curve(form, found);
    const std::optional<Failure> failure =
        search.start(Walker(models_through(form, solution), solution, start.value<double>(), span));
    return failure ? std::optional(located(*failure, "at the start")) : std::nullopt;
  };
  const bool polynomial = takes_polynomials(ordinary_model(form), options.basis);
  const std::optional<Failure> failure = start_in(polynomial ? Basis::polynomials : Basis::waves);
  const bool waves_may_serve = polynomial && options.basis == Basis::automatic && first.is_plain();
  if (failure && (!waves_may_serve || start_in(Basis::waves))) return *failure;
  if (within) {
    search.follow_backward();
  } else {
    search.step_outside();
  }
  search.follow();
  return search.finish(tolerance);
}

}  // namespace detail

}  // namespace plumb

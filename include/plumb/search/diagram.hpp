// Chooses the nodes and the special points of a diagram. Each step is proved before the next is taken, so
// that none can jump to another curve.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/approx/curve.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/proof/diagram.hpp>
#include <plumb/search/problem.hpp>

namespace plumb {

/// A parameter of a problem, the value at which a curve starts, and the one that it heads for.
struct Vary {
  std::string name;
  Formula from, to;
};

namespace detail {

inline constexpr std::size_t node_limit = 5000;

template <class = OnUse>
CurveOf kind_of(const Form& form, const State<double>& solution) {
  double size = 0, waves = 0;
  for (const Field<double>& u : solution) {
    for (Index k = 0; k < u.size(); ++k) (peak_square(u.mode(k)) == 1 ? size : waves) += std::abs(u[k]);
  }
  if (size + waves < 1e-13 && has_base(form, CurveOf::zero)) return CurveOf::zero;
  return waves <= 1e-11 * size + 1e-100 && has_base(form, CurveOf::constants) ? CurveOf::constants
                                                                              : CurveOf::functions;
}

template <std::same_as<Interval> I>
class CurveSearch {
 public:
  CurveSearch(const CurveModels& models, const I& from, const I& to, const SolveOptions& options)
      : models_(models), range_(hull(from, to)), forward_(from < to ? 1 : -1), options_(options) {}

  [[nodiscard]] const Curve<I>& curve() const { return curve_.value(); }

  /// Proves the first node, just outside the range if it can, so that the curve covers the range's end.
  std::optional<Failure> start(const State<double>& solution, double from) {
    const Walker rough(models_, solution, from, forward_ * width(range_));
    Failure failure = no_convergence();
    for (int attempt = 0; attempt < 3 && !curve_; ++attempt, edge_ /= curve_ ? 1 : 16) {
      if (const auto result = begin_at(rough.step(0, edge_, options_.modes, true))) failure = *result;
    }
    if (!curve_) return failure;
    static_cast<void>(
        begin_at(walker_->step(-margin() / std::abs(walker_->speed()), edge_, options_.modes, true)));
    return std::nullopt;
  }

  /// Goes on until the parameter leaves the range. Otherwise, it gives the reason why it stopped.
  std::optional<std::string> follow() {
    for (int refinements = 0; curve_->strides().size() < node_limit;) {
      if (work_ > 75)
        return "it takes too much work to go on, as where a curve runs off to infinity or to the edge of a "
               "function's domain";
      if (advance() && !overlaps(range_, parameter())) return std::nullopt;
      // A step far shorter than the node's own error gains nothing, and more modes are tried.
      if (length_ >= std::max(1e-6, blur() / 8)) continue;
      if (++refinements > 5 || options_.modes > 0)
        return "its steps have become too short, as where another curve crosses it within its class, or "
               "where it "
               "needs more modes" +
               (last_failure_ ? "; the proof " + last_failure_->message() : "");
      edge_ /= 8;
      length_ = std::max(2e-5, blur() / 2);
    }
    return "it has reached the limit of " + std::to_string(node_limit) + " nodes";
  }

 private:
  std::optional<Failure> begin_at(const std::optional<Walker>& walker) {
    if (!walker) return no_convergence();
    const Result<Curve<I>> curve = Curve<I>::start(models_, walker->node());
    if (!curve) return curve.failure();
    curve_ = *curve;
    walker_ = walker;
    return std::nullopt;
  }

  [[nodiscard]] I parameter() const {
    const std::size_t n = models_.size();
    return curve_->last().node.fields[n][0] + plus_minus(curve_->last().errors[n]);
  }

  [[nodiscard]] double margin() const { return 1.5 * width(parameter()) + 1e-9 * abs(range_).upper(); }

  /// The last node's own error, as a length.
  [[nodiscard]] double blur() const {
    double length = 0;
    for (std::size_t j = 0; j <= models_.size(); ++j)
      length = std::max(length, curve_->last().errors[j].upper() / walker_->sizes()[j]);
    return length;
  }

  /// One attempt. A step is shortened for the sake of a class until it reaches a floor, and that class is far
  /// nearer to singular than the curve; what is left is the neighbourhood of a special point. The floor rises
  /// while that lasts, in case it is no point.
  bool advance() {
    const double speed = walker_->speed(),
                 end = speed > 0 ? range_.upper() + margin() : range_.lower() - margin();
    const double rest = (end - walker_->parameter()) / speed,
                 length = rest > 0 ? std::min(length_, rest) : length_;
    const double floor = std::max(3e-4, 2 * blur()) * std::exp2(std::max(irregular_ - 30, 0) / 5.0);
    const std::optional<Walker> next = walker_->step(length, edge_, options_.modes);
    last_failure_.reset();
    length_ = length / 2;
    if (!next) return work_ += 0.02, false;
    double rate = 0;
    bool regular = true, special = false, taken = false;
    const Result<Stride> stride = curve_->extend(next->node(), [&](const Stride& proved) {
      for (const double other : proved.rates) {
        regular = regular && other < 1;
        rate = std::isfinite(other) ? std::max(rate, other) : rate;
      }
      special = rate > 8 * proved.rate || length < blur() / 3;
      return taken = rate < 1 || (special && length <= 1.01 * floor);
    });
    charge(stride ? *stride->ends[1] : curve_->last());
    if (!stride) return last_failure_ = stride.failure(), false;
    const double aim = length < 4 * blur() ? 0.85 : 0.4;
    const double for_curve = length * std::clamp(aim / (stride->rate + 1e-9), 0.7, 1.5);
    length_ = std::min({for_curve, std::max(special ? floor : 0, length * 0.75 / (rate + 1e-9)), 0.05});
    if (!taken) return false;
    irregular_ = regular ? 0 : irregular_ + 1;
    if (!special && length_ < 2 * blur() && curve_->strides().size() % 4 == 0)
      edge_ = std::max(edge_ / 2, 1e-12);
    walker_ = next;
    if (options_.progress)
      options_.progress(models_.parameter() + " = " + lower_decimal(parameter(), 6) + " at node " +
                        std::to_string(curve_->strides().size()));
    return true;
  }

  /// Counts the work of a node, in about seconds, without a clock, so that each run ends alike.
  void charge(const Stop& stop) {
    const auto modes = static_cast<double>(stop.modes),
               classes = static_cast<double>(stop.classes.size() + 1);
    work_ += 4e-3 + classes * modes * modes * (2e-7 + 1e-9 * modes);
    for (const Step& step : models_.curve()->squares().steps) work_ += is_real_power(step.op) ? 0.01 : 0;
    for (const Field<I>& field : stop.node.fields)
      work_ += (field.axes().size() == 3 ? 5e-5 : 1.5e-5) * static_cast<double>(field.size());
  }

  const CurveModels& models_;
  I range_;
  double forward_;
  const SolveOptions& options_;
  std::optional<Curve<I>> curve_;
  std::optional<Walker> walker_;
  std::optional<Failure> last_failure_;
  double edge_ = 1e-3, length_ = 0.02, work_ = 0;
  int irregular_ = 0;
};

/// Seeks a special point in one class, from a stop, and adds modes until its parameter has the width
/// `tolerance`.
template <IntervalScalar I>
Result<std::pair<PointProposal<I>, Located<I>>> special_near(const Curve<Narrow<I>>& curve, const Stop& stop,
                                                             unsigned flip, double tolerance,
                                                             const SolveOptions& options) {
  const auto [fold, guess] = point_guess(curve.models(), stop, flip);
  const std::shared_ptr<const Model> model = curve.models().special(fold);
  const int slow = slow_modes(*model, options);
  if (!std::ranges::all_of(guess, [](const Field<double>& f) { return f.coefficients().allFinite(); }))
    return no_convergence();
  State<I> state = converted<I>(guess);
  if (!refine(*model, state, tolerance / 10, slow, options)) return no_convergence();
  std::optional<std::pair<PointProposal<I>, Located<I>>> best;
  for (int attempt = 0; attempt < 3; ++attempt) {
    report(options, "proving a special point", highest_of(state));
    const PointProposal<I> point{fold, state, Tangent(*model, converted<double>(state)).tuning()};
    const Result<Located<I>> place = locate(curve, point);
    if (!place && !best) return place.failure();
    if (!place || (best && 2 * width(place->parameter) > width(best->second.parameter))) break;
    best.emplace(point, *place);
    const Mode more = more_modes(*model, converted<double>(state), 0, I::digits + 4, slow);
    if (width(place->parameter) <= tolerance || options.modes > 0 || more == highest_of(state) ||
        !solve_on(*model, state, more))
      break;
  }
  return *best;
}

/// For each run of strides that are not regular in a class, its stop that is nearest to singular.
template <std::same_as<Interval> I>
std::vector<std::size_t> suspects(const Curve<I>& curve, std::size_t c) {
  const auto size = [&](std::size_t k) {
    const std::optional<Inverse>& inverse = curve.stop(k).classes[c];
    return inverse ? inverse->K.upper() : 1e300;
  };
  std::vector<std::size_t> result;
  for (std::size_t k = 0, last = 0; k < curve.strides().size(); ++k) {
    if (curve.strides()[k].rates[c] < 1) continue;
    if (result.empty() || k > last + 4) result.push_back(k);
    if (size(k + 1) > size(result.back())) result.back() = k + 1;
    last = k;
  }
  return result;
}

}  // namespace detail

/// Follows the curve of solutions through the guess at `vary.from` towards `vary.to`, round its folds, until
/// the parameter leaves that range, and proves it with its special points. If it has to stop sooner, it gives
/// what was proved, with a remark. The tolerance is for the special points, and 1e-7 by default.
template <IntervalScalar I>
Result<Diagram<I>> follow_curve(const Problem<I>& problem, const Vary& vary, const Guess& guess = {},
                                const SolveOptions& options = {}) {
  using namespace detail;
  const Interval from = vary.from.value<Interval>(), to = vary.to.value<Interval>();
  detail::require(
      abs(to - from) > Interval(1e-9) * abs(hull(from, to)) && abs(hull(from, to)) < Interval(1e50),
      "plumb: the ends of the parameter's range must differ by 1e-9 of their size, and be below 1e50");
  const Problem<I> first = problem.with(vary.name, vary.from);
  const Model model(detail::fixed(first.form()));
  const double tolerance = tolerance_of<I>(model, options, 1e-7);
  const auto [solution, converged] = first_solution(model, first.parameters(), guess, options);
  if (!converged) return no_convergence();
  const CurveModels models(first.form(), vary.name,
                           kind_of(detail::fixed(first.form(), vary.name), solution));
  CurveSearch<Narrow<I>> search(models, from, to, options);
  if (const auto failure = search.start(solution, detail::to_double(from)))
    return detail::located(*failure, "at the start");
  const std::optional<std::string> reason = search.follow();
  const auto& curve = search.curve();
  if (curve.strides().empty()) return Failure{.inequality = "a first step", .advice = reason.value_or("")};

  std::vector<PointProposal<I>> proposals;
  std::vector<Located<I>> places;
  std::vector<std::string> remarks;
  const std::vector<unsigned> flips = curve.stop(0).full.setting->flips();
  for (std::size_t c = 0; c < flips.size(); ++c) {
    for (const std::size_t k : suspects(curve, c)) {
      if (remarks.size() == 8) break;  // Each miss takes its time.
      const auto found = special_near<I>(curve, curve.stop(k), flips[c], tolerance, options);
      if (found) {
        proposals.push_back(found->first);
        places.push_back(found->second);
      } else {
        remarks.push_back(
            "For a special point near " + models.parameter() + " = " +
            lower_decimal(curve.stop(k).node.fields[models.size()][0], 6) + ", the proof could not verify " +
            found.failure().inequality +
            "; it needs a simple eigenvalue in its class, and equations that are twice differentiable.");
      }
    }
  }
  if (reason) remarks.push_back("The curve ends within the range, since " + *reason + ".");
  return diagram_of(first, curve, std::move(proposals), places, std::move(remarks));
}

namespace approx {

/// A solution on the curve that leaves a pitchfork or a bifurcation, and its parameter.
struct Departure {
  double parameter;
  Guess guess;
};

/// For diagram.points()[point]. The solution differs from that point's by `distance` times the kernel, in
/// relation to the solution's own size, or to 1 if that is 0; the sign chooses the half. Nothing if Newton's
/// method does not converge.
template <IntervalScalar I>
std::optional<Departure> departure(const Diagram<I>& diagram, std::size_t point, double distance = 0.1) {
  using namespace detail;
  const SpecialPoint<I>& special = entry_of(diagram.points(), point, "special point");
  detail::require(special.kind != PointKind::fold, "plumb::approx::departure: no second curve leaves a fold");
  const CurveModels models(diagram.problem().form(), diagram.parameter(), CurveOf::functions);
  const State<double> at = converted<double>(diagram.plan().points[special.proposal].fields);
  const std::size_t n = models.size(), d = models.curve()->dimension();
  const Mode highest = highest_of(at);
  Axes axes;
  for (std::size_t a = 0; a < d; ++a)
    axes.push_back(
        {models.curve()->wave(a), Parity::any, std::min(highest[a], std::array{255, 63, 23}[d - 1])});
  State<double> state;
  for (std::size_t j = 0; j < n; ++j)
    state.push_back(combined(on_modes(at[j], axes), distance, on_modes(at[n + j], axes)));
  state.push_back(at[2 * n]);
  for (std::size_t j = 0; j < n; ++j) state.push_back(on_modes(at[2 * n + 1 + j], axes));
  state.push_back(constant_field<double>(d, 0));
  if (!newton(*models.curve(), state)) return std::nullopt;
  return Departure{state[n][0], State<double>(state.begin(), state.begin() + static_cast<Index>(n))};
}

}  // namespace approx
}  // namespace plumb

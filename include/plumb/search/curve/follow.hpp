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

#include <plumb/check/curve/diagram.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/search/curve/walker.hpp>
#include <plumb/search/general/solve.hpp>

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
    for (Index k = 0; k < u.size(); ++k) (amplitude_square(u.mode(k)) == 1 ? size : waves) += std::abs(u[k]);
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
    const Result<CurveSegment> stride = curve_->extend(next->node(), [&](const CurveSegment& proved) {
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
  void charge(const ProvedNode& stop) {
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
Result<std::pair<PointProposal<I>, Located<I>>> special_near(const Curve<Narrow<I>>& curve,
                                                             const ProvedNode& stop, unsigned flip,
                                                             double tolerance, const SolveOptions& options) {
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
    const PointProposal<I> point{fold, state, Jacobian(*model, converted<double>(state)).tuning()};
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

}  // namespace plumb

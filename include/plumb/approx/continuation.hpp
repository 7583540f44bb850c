// Not trusted: following a solution of a Family while the parameter moves (Section 6).
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/approx/solution.hpp>
#include <plumb/approx/tracer.hpp>
#include <plumb/equation/family.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace plumb {
namespace detail {

/// A node of a family, on the Tracer of its curve.
template <IntervalScalar I>
class FamilyPoint {
 public:
  /// `span` is the signed length of the range ahead. The family preserves the class of ω, and must outlive
  /// this.
  FamilyPoint(const Family<I>& family, Node<I> node, double span, const approx::Options& options)
      : family_(&family),
        options_(options),
        node_(std::move(node)),
        system_(std::make_shared<const PolynomialSystem>(family, node_.omega)),
        tracer_(*system_, {converted<double>(node_.omega)}, to_double(node_.parameter), span,
                system_->given()) {}

  [[nodiscard]] const Node<I>& node() const { return node_; }

  /// How long the way to this parameter seems to be.
  [[nodiscard]] double distance(const I& goal) const { return std::abs(rest(goal)); }

  /// A step of this length towards `goal`, or to it if that is nearer. Nothing if Newton's method fails, if
  /// the curve turns back, or if it ends further from the tangent than `leeway` times the solution's size.
  [[nodiscard]] std::optional<FamilyPoint> step(double length, const I& goal, double leeway = 0.2) const {
    const bool arrives = distance(goal) <= length;
    FamilyPoint next = *this;
    const auto correct = [&](State<double>& state) {
      const Field<double> predicted = state[0];
      if (!arrives && !newton(*system_, state, {.steps = 8, .tolerance = 1e-6})) return false;
      if (!state[0].coefficients().allFinite() || !std::isfinite(state[1][0])) return false;
      const I s = arrives ? goal : I(state[1][0]);
      const Approximation<I> found = solve(family_->at(s), Series<I>(converted<I>(state[0])), options_);
      next.node_ = {s, found.omega};
      state[0] = converted<double>(found.omega);
      const double size = std::max(tracer_.sizes()[0], mean_size(state[0]));
      return found.converged && mean_size(combined(predicted, -1.0, state[0])) <= leeway * size;
    };
    const bool done =
        next.tracer_.advance(arrives ? rest(goal) : std::copysign(length, rest(goal)), arrives, correct);
    return done && next.tracer_.speed() * tracer_.speed() > 0 ? std::optional(std::move(next)) : std::nullopt;
  }

 private:
  [[nodiscard]] double rest(const I& goal) const {
    return (to_double(goal) - tracer_.parameter()) / tracer_.speed();
  }

  const Family<I>* family_;
  approx::Options options_;
  Node<I> node_;
  std::shared_ptr<const PolynomialSystem> system_;
  Tracer tracer_;
};

/// The solution at `goal`, from the polynomial through the last nodes. On a fine, even grid that is a far
/// better start than the tangent. Nothing if there are too few nodes, or if Newton's method has far to go
/// from it.
template <IntervalScalar I>
std::optional<Series<I>> extrapolated(const Family<I>& family, const std::vector<Node<I>>& nodes,
                                      const I& goal, const approx::Options& options) {
  constexpr std::size_t points = 8;
  constexpr double most_amplification = 300, most_correction = 0.01;
  if (nodes.size() < points) return std::nullopt;
  const std::span<const Node<I>> last = std::span(nodes).last(points);
  const Field<double> previous = converted<double>(last.back().omega);
  Field<double> predicted(previous.axes());
  double amplification = 0;
  for (const Node<I>& node : last) {
    double weight = 1;
    for (const Node<I>& other : last) {
      const double s = to_double(other.parameter);
      if (&other != &node) weight *= (to_double(goal) - s) / (to_double(node.parameter) - s);
    }
    amplification += std::abs(weight);
    predicted = combined(predicted, weight, converted<double>(node.omega));
  }
  if (!(amplification < most_amplification) || !predicted.coefficients().allFinite()) return std::nullopt;
  const Approximation<I> found = solve(family.at(goal), Series<I>(converted<I>(predicted)), options);
  const auto distance = [&](const Field<double>& from) {
    return mean_size(combined(from, -1.0, converted<double>(found.omega)));
  };
  if (!found.converged || !(distance(predicted) <= most_correction * distance(previous))) return std::nullopt;
  return found.omega;
}

/// `approx::continuation`, and whether the branch was lost.
template <IntervalScalar I>
std::pair<std::vector<Node<I>>, bool> trace(const Family<I>& family, const std::vector<I>& parameters,
                                            const Series<I>& guess, approx::Options options) {
  require(!parameters.empty(), "plumb::approx::continuation: there is no parameter");
  options.symmetry = working_class(generic_member(family), guess, options.symmetry);
  std::vector<Node<I>> nodes{{parameters[0], solve(family.at(parameters[0]), guess, options).omega}};
  I all = parameters[0];
  for (const I& s : parameters) all = hull(all, s);
  const double span = std::max(width(all), 1e-100);
  FamilyPoint<I> point(family, nodes[0], span, options);
  bool lost = false, is_behind = false;
  while (nodes.size() < parameters.size()) {
    const I& goal = parameters[nodes.size()];
    if (std::optional<Series<I>> omega = lost ? std::nullopt : extrapolated(family, nodes, goal, options)) {
      nodes.push_back({goal, std::move(*omega)});
      is_behind = true;
      continue;
    }
    if (std::exchange(is_behind, false)) point = FamilyPoint<I>(family, nodes.back(), span, options);
    double length = point.distance(goal);
    for (int attempts = 0; !lost && !identical(point.node().parameter, goal); ++attempts) {
      const bool shortest = !(length > 1e-3);
      const std::optional<FamilyPoint<I>> next = point.step(length, goal, shortest ? HUGE_VAL : 0.2);
      if (next) point = *next;
      lost = (shortest && !next) || attempts == 200;
      length = next ? 2 * length : std::min({length, point.distance(goal), 4.0}) / 2;
    }
    nodes.push_back({goal, point.node().omega});
  }
  return {std::move(nodes), lost};
}

}  // namespace detail

namespace approx {

/// An approximate solution at each of `parameters`, in their order. The first is reached from `guess`, and
/// each later one from those before it, in shorter steps where needed. Where the branch is lost, as at a
/// fold, the remaining nodes repeat the last series, and no proof will accept them.
template <IntervalScalar I>
std::vector<Node<I>> continuation(const Family<I>& family, const std::vector<I>& parameters,
                                  const Series<I>& guess, Options options = {}) {
  return detail::trace(family, parameters, guess, options).first;
}

}  // namespace approx
}  // namespace plumb

#pragma pop_macro("I")

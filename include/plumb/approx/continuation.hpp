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

/// `approx::continuation`, and whether the branch was lost.
template <IntervalScalar I>
std::pair<std::vector<Node<I>>, bool> trace(const Family<I>& family, const std::vector<I>& parameters,
                                            const Series<I>& guess, approx::Options options) {
  require(!parameters.empty(), "plumb::approx::continuation: there is no parameter");
  options.symmetry = working_class(generic_member(family), guess, options.symmetry);
  std::vector<Node<I>> nodes{{parameters[0], solve(family.at(parameters[0]), guess, options).omega}};
  I all = parameters[0];
  for (const I& s : parameters) all = hull(all, s);
  FamilyPoint<I> point(family, nodes[0], std::max(width(all), 1e-100), options);
  bool lost = false;
  while (nodes.size() < parameters.size()) {
    const I& goal = parameters[nodes.size()];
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

// Not trusted: following a solution while the parameter moves (Section 6).
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/approx/solution.hpp>
#include <plumb/equation/family.hpp>

namespace plumb {
namespace detail {

/// The point series at `s` on the line through two nodes.
template <IntervalScalar I>
Series<I> interpolated(const Node<I>& a, const Node<I>& b, const I& s) {
  const double t = to_double(s - a.parameter) / to_double(b.parameter - a.parameter);
  if (!std::isfinite(t)) return b.omega;
  return Series<I>(moved<I>({a.omega}, t, {converted<double>(b.omega - a.omega)})[0]);
}

template <IntervalScalar I>
double coefficient_norm(const Series<I>& f) {
  return converted<double>(f).coefficients().norm();
}

}  // namespace detail

namespace approx {

/// An approximate solution at each of `parameters`, in their order. The first is reached from `guess`, and
/// each later one from those before it, in shorter steps where needed. Where the branch is lost, as at a
/// fold, the remaining nodes repeat the last series, and no proof will accept them.
template <IntervalScalar I>
std::vector<Node<I>> continuation(const Family<I>& family, const std::vector<I>& parameters,
                                  const Series<I>& guess, Options options = {}) {
  detail::require(!parameters.empty(), "plumb::approx::continuation: there is no parameter");
  options.symmetry = detail::working_class(detail::generic_member(family), guess, options.symmetry);
  Node<I> last{parameters[0], solution(family.at(parameters[0]), guess, options)}, before = last;
  std::vector<Node<I>> nodes{last};
  bool lost = false;
  while (nodes.size() < parameters.size()) {
    const I& goal = parameters[nodes.size()];
    const I start = last.parameter;
    for (double done = 0, step = 1; done < 1 && !lost;) {
      const I s = done + step < 1 ? mid(start + I(done + step) * (goal - start)) : goal;
      const Series<I> predicted = detail::interpolated(before, last, s);
      const detail::Approximation<I> found = detail::solve(family.at(s), predicted, options);
      const bool near =
          detail::coefficient_norm(found.omega - predicted) <= 0.2 * detail::coefficient_norm(last.omega);
      const bool shortest = step <= 1.0 / 64;
      if (found.converged && (near || shortest)) {
        before = std::exchange(last, {s, found.omega});
        done += step;
      } else {
        lost = shortest;
        step /= 2;
      }
    }
    nodes.push_back({goal, last.omega});
  }
  return nodes;
}

}  // namespace approx
}  // namespace plumb

#pragma pop_macro("I")

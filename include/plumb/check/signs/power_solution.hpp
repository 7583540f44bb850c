// A positive solution of −Δu = λu + u^p on a rectangle, for a real p.
#pragma once

#include <plumb/check/curve/curve_uniqueness.hpp>
#include <plumb/check/signs/signs.hpp>
#include <plumb/core/cause.hpp>
#include <plumb/series/norms.hpp>

#include <ostream>
#include <string>
#include <utility>

namespace plumb {

template <IntervalScalar I>
class PowerSolution;

namespace detail {
/// Verifies that a solution of `power_problem` is positive. Any other problem throws std::invalid_argument.
template <IntervalScalar I>
Result<PowerSolution<I>> as_positive(const ProvedSolution<I>& u);
}  // namespace detail

/// A solution u of `power_problem` that is positive inside the rectangle. Only a proof makes one.
template <IntervalScalar I>
class PowerSolution {
 public:
  [[nodiscard]] const ProvedSolution<I>& solution() const { return solution_; }
  /// The sentence that says that u is positive.
  [[nodiscard]] const std::string& finding() const { return finding_; }
  [[nodiscard]] std::string statement() const { return solution_.statement() + ' ' + finding_; }

  /// Holds u at the centre of the rectangle.
  [[nodiscard]] I center() const { return solution_({side(0) / I(2), side(1) / I(2)}); }

  /// Holds ‖∇u‖, which differs from ‖∇ω‖ by ‖∇(u − ω)‖ ≤ α at most.
  [[nodiscard]] I gradient_norm() const {
    const I of_omega = h_norm(Space<I>({side(0), side(1)}, 0), Series<I>(solution_.omega()[0]));
    const I alpha = solution_.alpha();
    return max(of_omega + hull(-alpha, alpha), I(0));
  }

  friend std::ostream& operator<<(std::ostream& out, const PowerSolution& u) {
    return out << "proved: " << u.statement() << '\n';
  }

 private:
  friend Result<PowerSolution> detail::as_positive<I>(const ProvedSolution<I>&);
  PowerSolution(ProvedSolution<I> solution, std::string finding)
      : solution_(std::move(solution)), finding_(std::move(finding)) {}

  [[nodiscard]] I side(std::size_t axis) const {
    return solution_.problem().box().sides[axis].template value<I>();
  }

  ProvedSolution<I> solution_;
  std::string finding_;
};

template <IntervalScalar I>
Result<PowerSolution<I>> detail::as_positive(const ProvedSolution<I>& u) {
  const Problem<I>& problem = u.problem();
  const Problem<I> model = power_problem<I>(2);
  require(problem.is_plain() && !is_polynomial(u.omega()[0].axes()) &&
              problem.equations() == model.equations() && problem.box().ends == model.box().ends &&
              problem.unknowns() == model.unknowns(),
          "plumb: this needs a solution of power_problem, in sine series");
  const Result<NodalDomains> signs = nodal_domains(u);
  const bool positive = signs && signs->positive;
  if (!positive)
    return Failure{.inequality = "that the solution is positive", .advice = causes::too_few_modes.advice()};
  return PowerSolution<I>(u, signs->finding);
}

}  // namespace plumb

// The sphere bound: a rough lower bound of one eigenvalue, with its index, for a weight with one sharp peak
// in the middle of a rectangle. Its cost hardly grows with the peak. Derivation: docs/eigenvalues.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <plumb/check/spectrum/proposal.hpp>
#include <plumb/series/range.hpp>

namespace plumb::detail {

/// Whether the problem is for −Δ + σ with Dirichlet ends on a rectangle, in a class with a parity on each
/// axis, and |u| is symmetric.
template <IntervalScalar I>
bool fits_the_sphere(const WeightedProblem<I>& problem) {
  const auto fits = [](const Axes& axes) {
    return axes.size() == 2 && std::ranges::all_of(axes, [](const Modes& modes) {
             return modes.wave == Wave::sine && modes.parity != Parity::any;
           });
  };
  return problem.symbol.order() == 1 && fits(problem.symbol.waves()) && fits(problem.weight.u.axes());
}

/// How many spherical harmonics of a lower degree have the symmetry of the class. Those of degree l are cos
/// mθ for 0 ≤ m ≤ l and sin mθ for 0 < m ≤ l, each times a function of the radius.
inline int harmonics_below(int degree, const Axes& waves) {
  const int antisymmetric_axes = int(waves[0].parity == Parity::even) + int(waves[1].parity == Parity::even);
  int count = 0;
  for (int l = antisymmetric_axes; l < degree; ++l) count += (l - antisymmetric_axes) / 2 + 1;
  return count;
}

/// b ≥ 0, at least the part of W that does not depend on u.
template <IntervalScalar I>
I background_of(const Composition<I>& weight) {
  I total;
  for (const auto& monomial : weight.monomials) {
    if (monomial.power == 0) total += range_of(monomial.coefficient);
  }
  return sup(max(I(0), total));
}

/// c with W − b ≤ c·4ε²/(ε² + r²)² everywhere, where r is the distance from the centre. On each cell of one
/// quarter, W − b is at most Σ sup|c_k|·|u|^k, and r is greatest at the corner that is nearest to the origin.
template <std::same_as<Interval> I>
I peak_ratio(const WeightedProblem<I>& problem, const I& epsilon, int cells) {
  const Field<I>& u = problem.weight.u;
  const EvenRule rule{.count = cells, .halved = true, .ends = true};
  const Matrix<I> corners = Quadrature<I, EvenRule>({rule, rule}).values(u);
  const I interpolation_error =
      (second_derivative_bound(u, 0) + second_derivative_bound(u, 1)) / (I(8) * sqr(I(cells)));
  std::vector<std::pair<int, I>> terms;
  for (const auto& [power, coefficient] : problem.weight.monomials) {
    if (power > 0) terms.emplace_back(power, sup(abs(range_of(coefficient))));
  }
  std::vector<I> x_squared, y_squared;
  for (int k = 0; k < cells / 2; ++k) {
    x_squared.push_back(sqr(problem.symbol.sides()[0] * (I(0.5) - I(k) / I(cells))));
    y_squared.push_back(sqr(problem.symbol.sides()[1] * (I(0.5) - I(k) / I(cells))));
  }
  I greatest;
  for (Index j = 0; j < cells / 2; ++j) {
    const I across = sqr(epsilon) + y_squared[std::size_t(j)];
    for (Index i = 0; i < cells / 2; ++i) {
      const I at_corners =
          hull(hull(corners(i, j), corners(i + 1, j)), hull(corners(i, j + 1), corners(i + 1, j + 1)));
      const I size = abs(at_corners) + interpolation_error;
      I peak;
      for (const auto& [power, factor] : terms) peak += factor * pow(size, power);
      greatest = hull(greatest, peak * sqr(across + x_squared[std::size_t(i)]));
    }
  }
  return sup(greatest / (I(4) * sqr(epsilon)));
}

/// 1/κ_{n+1} ≤ b/(μ_1 + σ) + c/(L(L + 1)), for the n harmonics of the class below the degree L. It fails
/// unless that is at most `claim.t`.
template <std::same_as<Interval> I>
Result<Floor<I>> sphere_floor(const WeightedProblem<I>& problem, const SphereClaim& claim) {
  constexpr int cell_limit = 4096;
  if (!fits_the_sphere(problem) || claim.degree < 1 || claim.degree > 100 || claim.cells < 2 ||
      claim.cells > cell_limit || claim.cells % 2 != 0 ||
      !(claim.epsilon > 1e-100 && claim.epsilon < 1e100) || !std::isfinite(claim.t))
    return Failure{.inequality = "that the sphere bound applies"};
  const I bound = background_of(problem.weight) / problem.symbol.m(problem.symbol.least()) +
                  peak_ratio(problem, I(claim.epsilon), claim.cells) / I(claim.degree * (claim.degree + 1));
  const int n = harmonics_below(claim.degree, problem.symbol.waves());
  if (!(bound <= I(claim.t) && sup(bound) > I(0)))
    return failed("the sphere bound for eigenvalue " + std::to_string(n + 1), bound, I(claim.t),
                  "the weight is too peaked or the eigenvalues are too close for this method");
  return Floor<I>{n, inf(I(1) / sup(bound))};
}

}  // namespace plumb::detail

// The two solutions of −Δu = 6 e^u on the unit square, by the general method.
#include <plumb/plumb.hpp>

#include <iostream>

using I = plumb::Interval;

int main() {
  const plumb::Problem<I> problem("-lap(u) = 6*exp(u)");

  // Newton's method proposes a series from each guess. Nothing here is trusted.
  const auto low = plumb::approx::solution(problem, "0", {.modes = 63});
  const auto high = plumb::approx::solution(problem, "2*sin(pi*x)*sin(pi*y)", {.modes = 63});

  // Bound the residual and the inverse of the linearisation, and find a ball in which Newton's map contracts.
  const plumb::Result<plumb::ProvedSolution<I>> u = plumb::prove_solution(problem, low);
  const plumb::Result<plumb::ProvedSolution<I>> v = plumb::prove_solution(problem, high);
  std::cout << u << v;
  if (!u || !v) return 1;

  // An inequality between intervals is true only if it holds for all their members.
  const I at_u = (*u)({I("1/2"), I("1/2")}), at_v = (*v)({I("1/2"), I("1/2")});
  const bool differ = at_u < at_v;
  std::cout << (differ ? "proved" : "not proved") << ": they differ, with " << at_u << " and " << at_v
            << " at the centre\n";
  return differ ? 0 : 1;
}

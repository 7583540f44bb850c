// Four solutions of Δu + u² = 800 sin πx sin πy on the unit square, none a reflection of another.
#include <plumb/approx/solution.hpp>
#include <plumb/proof/solution.hpp>

#include <iomanip>
#include <iostream>
#include <vector>

using I = plumb::Interval;
using Solutions = std::vector<plumb::Solution<I>>;

/// An equation of one's own names its scalar and its rectangle, and lists the terms of f in −Δu = f(x, u).
struct Forced {
  using Scalar = I;
  plumb::Rectangle<I> domain{};
  I forcing = 800;

  [[nodiscard]] std::vector<plumb::Term<I>> nonlinearity() const {
    return {{.power = 2, .coefficient = 1},
            {.power = 0, .coefficient = plumb::sine_series<I>({{1, 1, -forcing}})}};
  }
};

plumb::Result<Solutions> four_solutions() {
  const Forced equation;
  const std::vector<plumb::Series<I>> guesses{
      plumb::sine_series<I>({{1, 1, -22}}),
      plumb::sine_series<I>({{1, 1, 31}, {1, 2, 23}, {2, 1, 23}, {2, 2, 11}}),
      plumb::sine_series<I>({{1, 1, 37}, {2, 1, 26}}), plumb::sine_series<I>({{1, 1, 45}})};

  Solutions solutions;
  for (const plumb::Series<I>& guess : guesses) {
    const plumb::Series<I> omega = plumb::approx::solution(equation, guess, {.modes = 48});
    const plumb::Steps steps(equation, omega);  // One σ and one class for all the bounds.
    const plumb::Result<plumb::Solution<I>> u = steps.solution();
    if (!u) return u.failure();
    if (!u->whole_space) return u->whole_space.failure();
    // Reflections and rotations keep ‖∇u‖, so solutions with different norms are not images of each other.
    for (const plumb::Solution<I>& v : solutions) {
      if (plumb::overlaps(u->gradient_norm, v.gradient_norm))
        return plumb::Failure{.inequality = "that the norms of the gradients differ"};
    }
    solutions.push_back(*u);
  }
  return solutions;
}

bool print_four_solutions(const plumb::Result<Solutions>& solutions) {
  if (!solutions) {
    std::cout << solutions.failure();
    return false;
  }
  int number = 0;
  for (const plumb::Solution<I>& u : *solutions)
    std::cout << "solution " << ++number << ": |grad u| in " << std::setprecision(10) << u.gradient_norm
              << '\n'
              << u << '\n';
  std::cout << "proved: " << number << " distinct solutions\n"
            << "none is a reflection of another, as the norms of their gradients differ\n";
  return true;
}

#ifndef EXAMPLE_WITH_OPTIONS  // examples/cli has a main that reads options.
int main() { return print_four_solutions(four_solutions()) ? 0 : 1; }
#endif

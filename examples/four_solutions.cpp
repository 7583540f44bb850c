// Four solutions of Δu + u² = 800 sin πx sin πy on the unit square, none a reflection of another.
#include <plumb/plumb.hpp>

#include <iostream>
#include <vector>

#include "support/output.hpp"

using I = plumb::Interval;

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

bool prove(const example::Arguments& args) {
  const Forced equation;
  const std::vector<plumb::Series<I>> guesses{
      plumb::sine_series<I>({{1, 1, -22}}),
      plumb::sine_series<I>({{1, 1, 31}, {1, 2, 23}, {2, 1, 23}, {2, 2, 11}}),
      plumb::sine_series<I>({{1, 1, 37}, {2, 1, 26}}), plumb::sine_series<I>({{1, 1, 45}})};

  std::vector<plumb::Solution<I>> solutions;
  for (const plumb::Series<I>& guess : guesses) {
    const plumb::Series<I> omega = plumb::approx::solution(equation, guess, {.modes = 48});
    const plumb::Steps steps(equation, omega);  // One σ and one class for all the bounds.
    const plumb::Result<plumb::Solution<I>> u = steps.solution();
    if (!u) return example::print(args, u.failure());
    // Reflections and rotations keep ‖∇u‖.
    for (const plumb::Solution<I>& v : solutions) {
      if (plumb::overlaps(u->gradient_norm, v.gradient_norm)) {
        return example::print(args, plumb::Failure{.inequality = "that the norms of the gradients differ"});
      }
    }
    solutions.push_back(*u);
  }
  const bool proved = example::print(args, solutions);
  if (proved && !args.json)
    std::cout << "none is a reflection of another, as the norms of their gradients differ\n";
  return proved;
}

int main(int argc, char** argv) {
  return example::run(
      argc, argv, "Proves four solutions of Laplace u + u^2 = 800 sin(pi x) sin(pi y) on the unit square.",
      {}, prove);
}

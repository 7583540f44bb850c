// Four solutions of −Δu = 100 (u − u³) on the unit square, with Morse indices 0 to 3.
#include <plumb/approx/solution.hpp>
#include <plumb/proof/signs.hpp>
#include <plumb/proof/solution.hpp>

#include <iomanip>
#include <iostream>
#include <vector>

using I = plumb::Interval;
using Solutions = std::vector<plumb::Solution<I>>;

bool is_proved_positive(const plumb::Solution<I>& u) {
  const plumb::Result<plumb::NodalDomains> domains = plumb::nodal_domains(u);
  return domains && domains->positive;
}

plumb::Result<Solutions> allen_cahn() {
  const plumb::PolynomialEquation<I> equation{
      .terms = {{.power = 1, .coefficient = 100}, {.power = 3, .coefficient = -100}}};

  // Each guess lists terms {i, j, c} of Σ c sin(iπx) sin(jπy). Its modes decide the symmetry class.
  const std::vector<plumb::Series<I>> guesses{
      plumb::sine_series<I>({{1, 1, 1}}), plumb::sine_series<I>({{2, 1, 1}}),
      plumb::sine_series<I>({{2, 1, 1}, {1, 2, 1}}), plumb::sine_series<I>({{2, 2, 1}})};

  Solutions solutions;
  for (const plumb::Series<I>& guess : guesses) {
    // Near ω lies a solution that is not 0, has a Morse index in the whole space, and is none of the others.
    const plumb::Steps steps(equation, plumb::approx::solution(equation, guess));
    if (const plumb::Result<I> norm = steps.nontrivial(); !norm) return norm.failure();
    const plumb::Result<plumb::Solution<I>> u = steps.solution();
    if (!u) return u.failure();
    if (!u->whole_space) return u->whole_space.failure();
    for (const plumb::Solution<I>& v : solutions) {
      if (const plumb::Result<I> distance = plumb::prove_distinct(v, *u); !distance)
        return distance.failure();
    }
    solutions.push_back(*u);
  }
  if (!is_proved_positive(solutions[0]))
    return plumb::Failure{.inequality = "that the first solution is positive"};
  return solutions;
}

bool print_allen_cahn(const plumb::Result<Solutions>& solutions) {
  if (!solutions) {
    std::cout << solutions.failure();
    return false;
  }
  int number = 0;
  for (const plumb::Solution<I>& u : *solutions)
    std::cout << "solution " << ++number << ": |grad u| in " << std::setprecision(10) << u.gradient_norm
              << '\n'
              << u << '\n';
  std::cout << "proved: " << number << " distinct solutions\n";
  number = 0;
  for (const plumb::Solution<I>& u : *solutions) {
    if (++number == 1 || is_proved_positive(u)) std::cout << "solution " << number << " is positive\n";
  }
  return true;
}

#ifndef EXAMPLE_WITH_OPTIONS  // examples/cli has a main that reads options.
int main() { return print_allen_cahn(allen_cahn()) ? 0 : 1; }
#endif

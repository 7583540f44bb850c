// Four solutions of −Δu = 100 (u − u³) on the unit square, with Morse indices 0 to 3.
#include <plumb/plumb.hpp>

#include <iostream>
#include <vector>

#include "support/output.hpp"

using I = plumb::Interval;

bool is_proved_positive(const plumb::Solution<I>& u) {
  const plumb::Result<plumb::NodalDomains> domains = plumb::nodal_domains(u);
  return domains && domains->positive;
}

bool prove(const example::Arguments& args) {
  const plumb::PolynomialEquation<I> equation{
      .terms = {{.power = 1, .coefficient = 100}, {.power = 3, .coefficient = -100}}};

  // Each guess lists terms {i, j, c} of Σ c sin(iπx) sin(jπy). Its modes decide the symmetry class.
  const std::vector<plumb::Series<I>> guesses{
      plumb::sine_series<I>({{1, 1, 1}}), plumb::sine_series<I>({{2, 1, 1}}),
      plumb::sine_series<I>({{2, 1, 1}, {1, 2, 1}}), plumb::sine_series<I>({{2, 2, 1}})};

  std::vector<plumb::Solution<I>> solutions;
  for (const plumb::Series<I>& guess : guesses) {
    const plumb::Steps steps(equation, plumb::approx::solution(equation, guess));
    if (const plumb::Result<I> norm = steps.nontrivial(); !norm) return example::print(args, norm.failure());
    const plumb::Result<plumb::Solution<I>> u = steps.solution();
    if (!u) return example::print(args, u.failure());
    solutions.push_back(*u);
  }
  if (!is_proved_positive(solutions[0]))
    return example::print(args, plumb::Failure{.inequality = "that the first solution is positive"});
  const bool proved = example::print(args, solutions);
  for (std::size_t k = 0; proved && !args.json && k < solutions.size(); ++k) {
    if (k == 0 || is_proved_positive(solutions[k])) std::cout << "solution " << k + 1 << " is positive\n";
  }
  return proved;
}

int main(int argc, char** argv) {
  return example::run(argc, argv, "Proves four solutions of -Laplace u = 100 (u - u^3) on the unit square.",
                      {}, prove);
}

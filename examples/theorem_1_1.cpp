// Theorem 1.1 of McKenna, Pacella, Plum and Roth, on their grid and with their estimates: −Δu = λu + u³ has
// exactly one positive solution on the unit square, for every λ in [0, 2π²).
// plumb.hpp would do, but these headers compile sooner.
#include <plumb/approx/continuation.hpp>
#include <plumb/proof/uniqueness_search.hpp>
#include <plumb/report/tables.hpp>

#include <iostream>
#include <vector>

template <plumb::IntervalScalar I>
plumb::Result<plumb::Uniqueness<I>> theorem_1_1(int threads = 1, const plumb::Progress& progress = {}) {
  // Formulate: −Δu = λu + |u|³ on the unit square, at λ = 0, 0.1, 0.3, …, 18.5.
  const plumb::Family<I> family = plumb::power_family<I>(3);
  std::vector<I> grid{0};
  for (int tenths = 1; tenths <= 185; tenths += 2) grid.push_back(I(tenths) / I(10));

  // Approximate (Section 6). Nothing here is trusted.
  const plumb::Series<I> start =
      plumb::approx::positive_solution(plumb::PowerEquation<I>{.p = 3}, {.modes = 31});
  const std::vector<plumb::Node<I>> nodes = plumb::approx::continuation(family, grid, start, {.modes = 31});

  // Bound δ and K on each half-interval and check Theorem 3.1 there (Sections 6 to 8), among symmetric
  // functions.
  const plumb::Symmetry odd_odd{plumb::Parity::odd, plumb::Parity::odd};
  const plumb::Result<plumb::Branch<I>> branch =
      plumb::prove_branch(family, nodes,
                          {.proof = {.symmetry = odd_odd, .eigenvalues = 2},
                           .estimates = plumb::Estimates::paper,
                           .threads = threads,
                           .progress = progress});

  // Conclude by Corollary 2.2. Here (2.4) is (2.5).
  return plumb::prove_uniqueness(branch);
}

const plumb::ReportOptions rows_of_the_paper{.nodes = {0, 14, 34, 54, 74, 93},
                                             .pieces = {0, 21, 61, 101, 141, 161, 185}};

/// The paper's two tables and the theorem, or the inequality that failed.
template <plumb::IntervalScalar I>
bool print_theorem_1_1(const plumb::Result<plumb::Uniqueness<I>>& theorem) {
  if (theorem) {
    std::cout << plumb::text_tables(theorem->branch, rows_of_the_paper)
              << "\nFor p = 3 on the unit square, (2.4) is (2.5).\n";
  }
  std::cout << theorem;
  return theorem.proved();
}

#ifndef EXAMPLE_WITH_OPTIONS  // examples/cli has a main that reads options.
int main() { return print_theorem_1_1(theorem_1_1<plumb::Interval>()) ? 0 : 1; }
#endif

// Proved solutions, for the tests of their properties.
#pragma once

#include <plumb/proof/properties.hpp>

#include "check/general/posed.hpp"

namespace plain {

using Solved = plumb::ProvedSolution<I>;

inline const plumb::Box unit_line{{1}}, free_line{{1}, {Boundary::neumann}};

inline Solved solved(const Problem& problem, const plumb::Guess& guess = {}) {
  return *plumb::prove(problem, guess, {.basis = plumb::Basis::automatic});
}

/// The unit interval with these conditions.
inline plumb::Region line_with(const Texts& conditions) {
  return {{{0, 1}}, {}, {conditions.begin(), conditions.end()}};
}

/// Whether x holds a number that is known to about 13 digits, and is no wider than `most`.
inline bool pins(const I& x, double value, double most) {
  const double slack = 1e-13 * std::abs(value) + 1e-15;
  const bool good = x.lower() <= value + slack && value - slack <= x.upper() && plumb::width(x) <= most;
  if (!good) MESSAGE(detail::interval_text(x, 17), " should hold ", detail::interval_text(I(value), 17));
  return good;
}

}  // namespace plain

// Chooses the norm and the modes for the proof of one solution of a Problem.
#pragma once

#include <plumb/approx/problem.hpp>
#include <plumb/check/general/proved_solution.hpp>

namespace plumb::detail {

inline Failure no_convergence() {
  return {.inequality = "a solution near the guess, since Newton's method found none",
          .advice = "change the guess, or let it relax first; there may be no solution"};
}

}  // namespace plumb::detail

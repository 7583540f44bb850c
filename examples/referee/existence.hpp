// Each member of a cell has a nondegenerate positive solution near its ω, and no other as near.
#pragma once

#include <optional>

#include "defect.hpp"
#include "spectrum.hpp"

namespace referee {

// What the contraction needs: the defect δ, the embedding constant C of L^(p+1), and N ≥ ‖ω‖_(p+1).
struct Bounds {
  int p;
  Ball delta, C, N;

  // At the distance r from ω, the linearisation has moved by at most g(r). G is the integral of g.
  Ball g(const Ball& r) const { return p * square(C) * (pow(N + C * r, p - 1) - pow(N, p - 1)); }
  Ball G(const Ball& r) const { return C * (pow(N + C * r, p) - pow(N, p) - p * pow(N, p - 1) * C * r); }

  // If no eigenvalue is within `gap` of 1, Newton's map contracts the ball of this radius into itself.
  std::optional<Ball> radius(const Ball& gap) const {
    Ball r;
    for (int step = 0; step < 12 && g(r) < gap; ++step) r = upper((delta + G(r)) / gap);
    r = upper(r * 101 / 100);
    if (r > 0 && delta + G(r) < gap * r && g(r) < gap) return r;
    return std::nullopt;
  }
};

// A radius that serves every member of the cell.
inline Ball prove_at_once(const Cell& cell, int effort) {
  const int p = cell.p;
  const Ball lowest = cell.least([&](const Member& u) { return cell.lowest(u.a); });
  const Ball first = cell.least([](const Member& u) { return u.omega(0, 0); });
  const Ball share = cell.least([&](const Member& u) { return 1 - u.sigma / cell.lowest(u.a); });
  require(lowest > 0 && share > 0, "the linear part is not positive");
  require(first > 0, "the approximate solution is not positive");

  const Grid grid = cell.grid(p + 1, 16, 16);
  const Ball dip = cell.greatest([&](const Member& u) { return dip_bound(u.omega, grid); });
  const Ball C = cell.greatest([&](const Member& u) { return embedding(u.a, p + 1, cell.domain); });
  const Ball N = cell.greatest([&](const Member& u) {
    const Ball integral = grid.integral(entrywise_power(grid.values(u.omega), p + 1), wave_of_power(p + 1));
    return pow(integral + 2 * pow(dip, p + 1), Ball(1) / (p + 1));
  });
  const Bounds bounds{p, defect(cell, dip), C, N};

  // Ask of the eigenvalues little more than the defect needs.
  for (int percent = 10; percent < 100; ++percent) {
    const Ball gap = Ball(percent) / 100;
    const std::optional<Ball> radius = bounds.radius(gap);
    if (!radius) continue;
    // The Rayleigh quotient of ω is at least 1 + (p - 1)·share - pδ/‖ω‖.
    require((p - 1) * share - p * bounds.delta / (sqrt(lowest) * first) > gap,
            "the approximate solution is too near 0: the first eigenvalue is not shown to be above " +
                text(1 + gap));
    require(second_eigenvalue_is_below(1 - gap, cell, dip, effort),
            "the defect " + text(bounds.delta) + " needs a second eigenvalue below " + text(1 - gap));
    return *radius;
  }
  throw NotProved("the defect " + text(bounds.delta) + " is too large");
}

// Halves a cell that fails. Two parts have the same A, σ and ω where they meet, so they hold the same
// solution there.
inline void prove(const Cell& cell, int halvings = 0) {
  try {
    prove_at_once(cell, halvings);
    return;
  } catch (const NotProved&) {
    if (halvings == 4) throw;
  }
  const int count = static_cast<int>(cell.corners.size());
  for (int part = 0; part < count; ++part) {
    Cell smaller{cell.p, cell.domain, {}};
    for (int n = 0; n < count; ++n)
      smaller.corners.push_back(cell.at(Ball(part % 2 + n % 2) / 2, Ball(part / 2 + n / 2) / 2));
    prove(smaller, halvings + 1);
  }
}

// Runs a step, and says in a failure where it was.
template <class Step>
void at_place(const std::string& place, Step step) {
  try {
    step();
  } catch (const NotProved& failure) {
    throw NotProved(place + ": " + failure.what());
  }
}

}  // namespace referee

// Each member of a cell has a nondegenerate positive solution near its ω, and no other as near.
#pragma once

#include <optional>

#include "interpolation.hpp"
#include "spectrum.hpp"

namespace referee {

// The solution is within `near` of ω, and no other is within `alone`.
struct Radii {
  Ball near, alone;
};

// What the contraction needs: the defect δ, the embedding constant C of L^(p+1), and N ≥ ‖ω‖_(p+1). The
// exponents are all at least 2, or all at most 2.
struct Bounds {
  Exponents p;
  Ball delta, C, N;
  // The greatest N^(p-1).
  Ball size = p.greatest([&](const Ball& at) { return pow(N, at - 1); });

  // At the distance r from ω, the linearisation has moved by at most g(r).
  Ball g(const Ball& r) const {
    const Ball top(p.high);
    if (p.low < 2) return top * square(C) * p.greatest([&](const Ball& at) { return pow(C * r, at - 1); });
    return top * square(C) * size * (pow(1 + C * r / N, top - 1) - 1);
  }

  // At least the integral of g from 0 to r.
  Ball G(const Ball& r) const {
    const Ball top(p.high);
    if (p.low < 2) return r * g(r) / Ball(p.low);
    return C * N * size * (pow(1 + C * r / N, top) - 1 - top * C * r / N);
  }

  // If no eigenvalue is within `gap` of 1, Newton's map contracts both balls, and keeps the smaller.
  std::optional<Radii> radii(const Ball& gap) const {
    Ball r = upper(delta / gap);
    for (int step = 0; step < 12 && g(r) < gap; ++step) r = upper((delta + G(r)) / gap);
    r = upper(r * 101 / 100);
    if (!(r > 0 && delta + G(r) < gap * r && g(r) < gap)) return std::nullopt;
    Ball alone = r;
    for (int step = 0; step < 100; ++step) {
      const Ball further = upper(alone * 103 / 100);
      if (!(g(further) < gap)) break;
      alone = further;
    }
    return Radii{r, alone};
  }
};

// At least ‖ω‖_(p+1) on the whole cell, where ω ≥ -dip. The square has area 1, so the norm rises with p, and
// Hölder's inequality puts it between those for two integers.
inline Ball norm_bound(const Cell& cell, const Ball& dip) {
  const int k = cell.p.whole() + 1;
  const Rational part = cell.p.high - cell.p.whole();
  const Grid grid = cell.grid(part == 0 ? k : k + 1, 0, 0);
  return cell.greatest([&](const Member& u) {
    const Matrix values = grid.values(u.omega);
    const auto integral = [&](int n) {
      return upper(grid.integral(entrywise_power(values, n), wave_of_power(n)) + 2 * pow(dip, n));
    };
    Ball product = pow(integral(k), 1 - Ball(part));
    if (part != 0) product *= pow(integral(k + 1), Ball(part));
    return pow(product, 1 / (Ball(cell.p.high) + 1));
  });
}

// Radii that serve every member of the cell.
inline Radii prove_at_once(const Cell& cell, int effort) {
  const Exponents& p = cell.p;
  const Ball lowest = cell.lowest();
  const Ball first = cell.least([](const Member& u) { return u.omega(0, 0); });
  const Ball share = cell.least([&](const Member& u) { return 1 - u.sigma / cell.lowest(u.a); });
  require(lowest > 0 && share > 0, "the linear part is not positive");
  require(first > 0, "the approximate solution is not positive");

  const Grid grid = cell.grid(p.whole() + 1, 16, 16);
  const Ball dip = cell.greatest([&](const Member& u) { return dip_bound(u.omega, grid); });
  const Ball C = cell.greatest([&](const Member& u) {
    return p.greatest([&](const Ball& at) { return embedding(u.a, at + 1, cell.domain); });
  });
  const Ball delta =
      p.is_integer() ? defect(cell, dip) : interpolated_defect(cell, span_of(cell, dip), effort);
  const Bounds bounds{p, delta, C, norm_bound(cell, dip)};

  // Ask of the eigenvalues little more than the defect needs.
  for (int percent = 10; percent < 100; ++percent) {
    const Ball gap = Ball(percent) / 100;
    const std::optional<Radii> radii = bounds.radii(gap);
    if (!radii) continue;
    // The Rayleigh quotient of ω is at least 1 + (p - 1)·share - pδ/‖ω‖, which is linear in p.
    const auto shortfall = [&](const Ball& at) {
      return at * delta / (sqrt(lowest) * first) - (at - 1) * share;
    };
    require(-p.greatest(shortfall) > gap,
            "the approximate solution is too near 0: the first eigenvalue is not shown to be above " +
                text(1 + gap));
    require(second_eigenvalue_is_below(1 - gap, cell, dip, effort),
            "the defect " + text(delta) + " needs a second eigenvalue below " + text(1 - gap));
    return *radii;
  }
  throw NotProved("the defect " + text(delta) + " is too large");
}

// Halves a cell that fails. Two parts have the same A, σ, ω and p where they meet, so they hold the same
// solution there.
inline Radii prove(const Cell& cell, int halvings = 0) {
  try {
    return prove_at_once(cell, halvings);
  } catch (const NotProved&) {
    if (halvings == 4) throw;
  }
  Radii all = prove(cell.half(0), halvings + 1);
  for (std::size_t n = 1; n < cell.corners.size(); ++n) {
    const Radii part = prove(cell.half(n), halvings + 1);
    all = {max(all.near, part.near), min(all.alone, part.alone)};
  }
  return all;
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

// A cell: a family of equations A u = σu + max(u, 0)^p, each with an approximate solution ω.
#pragma once

#include <array>
#include <vector>

#include "operator.hpp"

namespace referee {

struct Member {
  Operator a;
  Matrix omega;  // The coefficients of the orthonormal odd sines of the unit square. Beyond it, ω is 0.
  Ball sigma{};  // σ ≥ 0. Adding one number to A and σ keeps the equation and changes the norm.
};

inline Member between(const Member& a, const Member& b, const Ball& t) {
  return {between(a.a, b.a, t), between(a.omega, b.omega, t), (1 - t) * a.sigma + t * b.sigma};
}

// A, σ and ω are linear in each coordinate of a point, a segment or a square.
struct Cell {
  int p;
  Domain domain;
  std::vector<Member> corners;  // 1, 2 or 4: at (0, 0), (1, 0), (0, 1) and (1, 1).

  // The member at (s, t).
  Member at(const Ball& s, const Ball& t) const {
    const auto edge = [&](std::size_t first) {
      return between(corners[first % corners.size()], corners[(first + 1) % corners.size()], s);
    };
    return between(edge(0), edge(2), t);
  }

  // The greatest f(corner), which bounds a convex f on the whole cell.
  template <class Function>
  Ball greatest(Function f) const {
    Ball result = upper(f(corners[0]));
    for (std::size_t n = 1; n < corners.size(); ++n) result = max(result, upper(f(corners[n])));
    return upper(result);
  }

  template <class Function>
  Ball least(Function f) const {
    return -greatest([&](const Member& corner) { return -f(corner); });
  }

  // The most rows and columns of an ω.
  std::array<int, 2> size() const {
    std::array<int, 2> result{};
    for (const Member& corner : corners)
      result = {std::max(result[0], corner.omega.rows()), std::max(result[1], corner.omega.columns())};
    return result;
  }

  // A grid for ω^power times waves up to the given modes, and for the square of ω^power.
  Grid grid(int power, int mode_x, int mode_y) const {
    return {Axis(power * mode(sine, size()[0] - 1) + mode_x),
            Axis(power * mode(sine, size()[1] - 1) + mode_y)};
  }

  // The least value of Σ m v²/Σ v² on the domain.
  Ball lowest(const Operator& a) const { return a(domain == Domain::square ? 1 : 0, 1); }
};

}  // namespace referee

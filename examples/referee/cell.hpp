// A cell: a family of equations A u = σu + max(u, 0)^p, each with an approximate solution ω.
#pragma once

#include <array>
#include <bit>
#include <vector>

#include "operator.hpp"

namespace referee {

// One exponent p, or a range of them.
struct Exponents {
  Rational low, high;

  Exponents(int p) : low(p), high(p) {}
  Exponents(Rational from, Rational to) : low(std::move(from)), high(std::move(to)) {}

  bool is_range() const { return low != high; }
  bool is_integer() const { return !is_range() && low.get_den() == 1; }
  Rational at(const Rational& t) const { return low + t * (high - low); }

  // The whole part of the greatest.
  int whole() const { return static_cast<int>(mpz_class(high).get_si()); }

  // The greater f(p) of the two ends.
  template <class Function>
  Ball greatest(Function f) const {
    return is_range() ? max(f(Ball(low)), f(Ball(high))) : f(Ball(low));
  }
};

struct Member {
  Operator a;
  Matrix omega;  // The coefficients of the orthonormal odd sines of the unit square. Beyond it, ω is 0.
  Ball sigma{};  // σ ≥ 0. Adding one number to A and σ keeps the equation and changes the norm.
};

// A point of the unit cube. A cell of lower dimension reads only its first coordinates.
using Point = std::array<Rational, 3>;

// A, σ, ω and p are linear in each coordinate of a point, a segment, a square or a cube. Only the last
// coordinate may change p, and if it does, it leaves A and σ as they are.
struct Cell {
  Exponents p;
  Domain domain;
  std::vector<Member> corners;  // 1, 2, 4 or 8. Bit k of the index is the k-th coordinate.

  std::size_t dimension() const { return static_cast<std::size_t>(std::countr_zero(corners.size())); }

  // The place of a point in the range of p, from 0 to 1.
  Rational along_p(const Point& x) const { return p.is_range() ? x[dimension() - 1] : Rational(); }

  Member at(const Point& x) const {
    Member u{{}, Matrix(size()[0], size()[1])};
    for (std::size_t n = 0; n < corners.size(); ++n) {
      Rational weight = 1;
      for (std::size_t k = 0; k < dimension(); ++k) weight *= (n >> k) % 2 == 1 ? x[k] : Rational(1 - x[k]);
      if (weight == 0) continue;
      const Ball b(weight);
      const Member& corner = corners[n];
      u.a = {u.a.x + b * corner.a.x, u.a.y + b * corner.a.y, u.a.c + b * corner.a.c};
      u.omega.add_multiple(b, corner.omega);
      u.sigma += b * corner.sigma;
    }
    return u;
  }

  // The part at the n-th corner, when each coordinate is halved.
  Cell half(std::size_t n) const {
    const auto point = [n](std::size_t corner) {
      Point x;
      for (std::size_t k = 0; k < x.size(); ++k) x[k] = Rational((n >> k) % 2 + (corner >> k) % 2) / 2;
      return x;
    };
    Cell part{{p.at(along_p(point(0))), p.at(along_p(point(corners.size() - 1)))}, domain, {}};
    for (std::size_t corner = 0; corner < corners.size(); ++corner) part.corners.push_back(at(point(corner)));
    return part;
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
  Ball lowest() const {
    return least([&](const Member& u) { return lowest(u.a); });
  }
};

}  // namespace referee

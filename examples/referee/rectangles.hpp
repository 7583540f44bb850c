// Format 2: uniqueness on every rectangle, from a cover of the members (P, Q) of docs/rectangles.md, by
// Corollary 1 of docs/uniqueness.md.
#pragma once

#include <set>

#include "existence.hpp"
#include "file.hpp"
#include "theorem.hpp"

namespace referee {

// Stands for an infinite end. It is only compared, and every finite end is below it.
inline Rational infinite() { return mpz_class(1) << 64; }

struct Range {
  Rational low, high;

  bool is_long() const { return low == 0; }
  bool is_unbounded() const { return high == infinite(); }

  std::vector<Rational> nodes() const {
    if (is_long()) return {high};
    if (is_unbounded()) return {low};
    return {low, high};
  }

  // The weight of the second node at x.
  Rational weight(const Rational& x) const {
    return nodes().size() == 1 ? Rational() : Rational((x - low) / (high - low));
  }
};

inline Operator operator_at(const Rational& P, const Rational& Q) {
  return {Ball(P), Ball(Q), Ball(Rational(1 - P - Q))};
}

// A box of members. Beyond the node of an unbounded range, A ω stays as it is and the norm only rises, so all
// bounds of the cell hold there too.
struct Patch {
  Range P, Q;
  Cell cell;      // Its coordinates are those of Q, P and p that have two nodes, in that order.
  Radii radii{};  // Once the cell is proved.

  // The member at (x, y) with the least p, on the unit square.
  Member at(const Rational& x, const Rational& y) const {
    const Member u = Q.is_unbounded() ? cell.at({P.weight(x)}) : cell.at({Q.weight(y), P.weight(x)});
    return {operator_at(x, y), u.omega};
  }
};

inline Range read_range(const Value& range) {
  const std::vector<Value> ends = range.list();
  if (ends.size() != 2) range.refuse("must have two ends");
  const auto read = [](const Value& end) -> Rational {
    if (end.source() == "inf") return infinite();
    if (end.number() >= infinite()) end.refuse("must be below 2^64, or \"inf\"");
    return end.number();
  };
  return {read(ends[0]), read(ends[1])};
}

inline Patch read_patch(const Exponents& p, const Value& entry) {
  const Range P = read_range(entry["P"]);
  const Range Q = read_range(entry["Q"]);
  Cell cell{p, P.is_long() ? Domain::longer : Domain::square, {}};
  for (const Value& omega : entry["omega"].list()) cell.corners.push_back({{}, omega.series()});

  require(0 <= P.low && P.low < P.high && 0 < Q.low && Q.low < Q.high,
          "its ranges are not positive and rising");
  const std::size_t faces = p.is_range() ? 2 : 1;
  require(cell.corners.size() == faces * P.nodes().size() * Q.nodes().size(),
          "it has not one matrix for each corner");
  require(!P.is_unbounded() || cell.size()[0] == 1, "P is unbounded, but there is more than one row");
  require(!Q.is_unbounded() || cell.size()[1] == 1, "Q is unbounded, but there is more than one column");
  auto corner = cell.corners.begin();
  for (std::size_t face = 0; face < faces; ++face)
    for (const Rational& x : P.nodes())
      for (const Rational& y : Q.nodes()) corner++->a = operator_at(x, y);
  return {P, Q, cell};
}

// P_0, at which all long cells end, and below which no other starts.
inline Rational end_of_long_cells(const std::vector<Patch>& patches) {
  const auto first =
      std::find_if(patches.begin(), patches.end(), [](const Patch& c) { return c.P.is_long(); });
  require(first != patches.end(), "the cover has a gap: no cell starts at P = 0");
  Rational P0 = first->P.high;
  require(2 * P0 <= 1, "the long cells end above 1/2");
  for (const Patch& c : patches)
    require(c.P.is_long() ? c.P.high == P0 : c.P.low >= P0,
            "the long cells do not end at one P_0, below all others");
  return P0;
}

// The cells cover 0 ≤ P ≤ Q, max(P, P_0) + Q ≥ 1. Between two neighbouring ends of P, that region is covered
// if the cells reach from its least Q to infinity.
inline void check_cover(const std::vector<Patch>& patches) {
  std::set<Rational> ends{end_of_long_cells(patches), infinite()};
  for (const Patch& c : patches) ends.insert(c.P.high);
  for (const Patch& c : patches) ends.insert(c.P.low);
  ends.erase(0);
  Rational left = 0;
  for (const Rational& right : ends) {
    Rational reach = std::max<Rational>({left, 1 - right, Rational(1, 2)});
    while (reach < infinite()) {
      const auto next = std::find_if(patches.begin(), patches.end(), [&](const Patch& c) {
        return c.P.low <= left && right <= c.P.high && c.Q.low <= reach && reach < c.Q.high;
      });
      require(next != patches.end(),
              "the cover has a gap just above P = " + left.get_str() + ", Q = " + reach.get_str());
      reach = next->Q.high;
    }
    left = right;
  }
}

// At one common member, the solution of one cell lies where the other allows only its own. Failing that,
// deform one ω into the other: the solution near it moves continuously and is isolated, so it stays the same.
// The cells then agree at all common members, which form a connected set.
inline void check_agreement(const Patch& a, const Patch& b) {
  const Rational y = std::max(a.Q.low, b.Q.low);
  const Rational x = a.P.is_long() && b.P.is_long() ? a.P.high : std::max(a.P.low, b.P.low);
  if (x > std::min(a.P.high, b.P.high) || y > std::min(a.Q.high, b.Q.high)) return;
  const Member u = a.at(x, y);
  const Member v = b.at(x, y);
  const Matrix step = u.omega - v.omega;
  const Ball distance =
      sqrt(step.sum([&](int i, int j) { return u.a(mode(sine, i), mode(sine, j)) * square(step(i, j)); }));
  if (distance + a.radii.near < b.radii.alone || distance + b.radii.near < a.radii.alone) return;
  prove({{a.cell.p.low, a.cell.p.low}, Domain::square, {u, v}});
}

inline std::string cell_name(std::size_t n) { return "cell " + std::to_string(n); }

// Cells that have the right form, and cover the region.
inline std::vector<Patch> read_cover(const Exponents& p, const Value& cells) {
  std::vector<Patch> patches;
  for (const Value& entry : cells.list())
    at_place(cell_name(patches.size()), [&] { patches.push_back(read_patch(p, entry)); });
  check_cover(patches);
  return patches;
}

inline void prove_cover(std::vector<Patch> patches) {
  for (std::size_t n = 0; n < patches.size(); ++n) {
    at_place(cell_name(n), [&] { patches[n].radii = prove(patches[n].cell); });
    for (std::size_t k = 0; k < n; ++k)
      at_place("where " + cell_name(k) + " meets " + cell_name(n),
               [&] { check_agreement(patches[k], patches[n]); });
  }
}

inline Theorem on_every_rectangle(const std::string& p, const std::string& for_which = "") {
  return {"on every rectangle, -Laplace u = lambda u + u^" + p +
              ", with u = 0 on the boundary, has exactly one positive solution for every lambda in [0, "
              "lambda_1)" +
              for_which,
          {symmetry}};
}

inline Theorem check_rectangles(const Value& file) {
  const int p = file["problem"]["p"].integer(2, 100);
  prove_cover(read_cover(p, file["cells"]));
  return on_every_rectangle(std::to_string(p));
}

}  // namespace referee

// Format 1: uniqueness on one rectangle, from a branch in λ, by Corollary 2 of docs/uniqueness.md.
#pragma once

#include "existence.hpp"
#include "file.hpp"
#include "theorem.hpp"

namespace referee {

// At least sup|u|, for the solution near the one member of this cell. With v = u - ω,
// sup|v| ≤ (4 Σ m^(-2))^(1/2) ‖A v‖_2, and A v is the change in σu + max(u, 0)^p less the residual.
inline Ball sup_of_solution(const Cell& point) {
  const int p = point.p.whole();
  const Member& u = point.corners[0];
  const Ball sup = sup_bound(u.omega);
  const Ball distance = embedding(u.a, 2 * p, Domain::square) * prove_at_once(point, 1).near;  // in L^(2p)
  const Residual r = residuals(point)[0];
  const Ball residual =
      sqrt(r.tail + r.head.sum_of_squares()) + pow(dip_bound(u.omega, point.grid(p, 64, 64)), p);
  return sup + sqrt(4 * mode_sum(u.a, 2, Domain::square)) *
                   (residual + (u.sigma + p * pow(sup + distance, p - 1)) * distance);
}

inline Theorem check_branch(const Value& file) {
  const int p = file["problem"]["p"].integer(2, 100);
  const Value width = file["problem"]["width"];
  const Value height = file["problem"]["height"];
  const Ball x = square(pi() / width.positive_interval());
  const Ball y = square(pi() / height.positive_interval());
  std::vector<Rational> lambda;
  std::vector<Member> nodes;
  for (const Value& node : file["nodes"].list()) {
    lambda.push_back(node["lambda"].number());
    // Any σ ≥ 0 will do. This one keeps the first eigenvalue at about 2 or above.
    const Ball at(lambda.back());
    const Ball sigma = upper(max(0, min(at, (p - 2) * (x + y - at))));
    nodes.push_back({{x, y, sigma - at}, node["coefficients"].series(), sigma});
  }

  require(nodes.size() >= 2, "there are fewer than two nodes");
  require(lambda.front() == 0, "the first node is not at lambda = 0");
  require(std::adjacent_find(lambda.begin(), lambda.end(), std::greater_equal<>()) == lambda.end(),
          "lambda does not rise from node to node");
  require(Ball(lambda.back()) < x + y, "the last node is not below lambda_1");

  for (std::size_t n = 1; n < nodes.size(); ++n)
    at_place("between nodes " + std::to_string(n - 1) + " and " + std::to_string(n), [&] {
      prove({p, Domain::square, {nodes[n - 1], nodes[n]}});
    });

  at_place("at the last node", [&] {
    // λ_1 = x + y, and λ_2 - λ_1 = 3 min(x, y).
    const Ball limit = pow(3 * min(x, y) / p * Ball(lambda.back()) / (x + y), Ball(1) / (p - 1));
    const Ball sup = sup_of_solution({p, Domain::square, {nodes.back()}});
    require(sup < limit, "(2.4) fails: the bound " + text(sup) + " of sup u is not below " + text(limit));
  });

  return {"-Laplace u = lambda u + u^" + std::to_string(p) + " on the " + width.source() + " x " +
              height.source() +
              " rectangle, with u = 0 on the boundary, has exactly one positive solution for every lambda in "
              "[0, lambda_1)",
          {symmetry}};
}

}  // namespace referee

// Polygons of approximate solutions, and the true defect and K along them.
#pragma once

#include <plumb/approx/continuation.hpp>
#include <plumb/proof/branch_search.hpp>

#include "equation/dense.hpp"

namespace checks {

using Family = plumb::Family<I>;
using Nodes = std::vector<plumb::Node<I>>;

struct Extremes {
  double delta = 0, K = 0, least_norm = infinity;
};

/// Over nine parameters from `from` to `to`, at the ω of (8.1) between the nodes a and b.
template <class Node>
Extremes extremes(const Family& family, const Dense& dense, Symmetry symmetry, const Node& a, const Node& b,
                  const I& from, const I& to) {
  Extremes result;
  for (int k = 0; k <= 8; ++k) {
    const I s = from + (to - from) * k / 8, t = (s - a.parameter) / (b.parameter - a.parameter);
    const Sines omega = (1 - t) * a.omega + t * b.omega;
    Terms terms = family.base;
    for (const auto& term : family.slope) terms.push_back({term.power, s * term.coefficient, term.modulus});
    result.delta = std::max(result.delta, dense.defect(terms, omega));
    result.K = std::max(result.K, dense.inverse(terms, omega, symmetry, 7));
    result.least_norm = std::min(result.least_norm, dense.h_norm(omega));
  }
  return result;
}

/// Nodes with their bounds, however far apart they are.
struct Path {
  Path(const Family& family, const Nodes& nodes, const plumb::ProofOptions& options = {.symmetry = odd_odd})
      : setting(detail::branch_setting<I>(family, nodes,
                                          {.proof = options, .estimates = plumb::Estimates::paper},
                                          detail::propose_eigenvalues<I>)),
        dense(Dense::of(setting.space)) {
    for (const auto& node : nodes) stations.push_back(detail::verify_node(setting, node).value());
  }

  [[nodiscard]] detail::PieceBounds<I> sharp() const {
    return detail::sharp_bounds(setting, stations[0], stations[1]);
  }

  [[nodiscard]] std::vector<detail::PieceBounds<I>> paper(std::size_t k = 0) const {
    std::vector<const detail::VerifiedNode<I>*> all(stations.size());
    for (std::size_t n = 0; n < all.size(); ++n) all[n] = &stations[n];
    return detail::paper_bounds(setting, all, k);
  }

  /// For a piece of the first segment.
  [[nodiscard]] Extremes truth(const detail::PieceBounds<I>& piece) const {
    return extremes(setting.family, dense, setting.symmetry, stations[0].node, stations[1].node, piece.from,
                    piece.to);
  }

  detail::BranchSetting<I> setting;
  Dense dense;
  std::vector<detail::VerifiedNode<I>> stations;
};

inline Nodes positive_nodes(const std::vector<I>& lambdas, int modes = 15, int p = 3) {
  Nodes nodes;
  for (const I& lambda : lambdas)
    nodes.push_back({lambda, approx::positive_solution(Power{p, lambda}, {.modes = modes})});
  return nodes;
}

inline Nodes zero_nodes(const std::vector<I>& parameters) {
  Nodes nodes;
  for (const I& s : parameters) nodes.push_back({s, first_mode(0)});
  return nodes;
}

/// −Δu = 5u + |u|³ + s (8 s_11 + u − u²/2 + u³/4), whose slope is not linear in u.
inline Family nonlinear_family() {
  return {{{1, 5}, {3, 1, true}}, {{0, first_mode(8)}, {1, 1}, {2, -0.5}, {3, 0.25}}};
}

}  // namespace checks

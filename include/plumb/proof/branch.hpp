// A branch of true solutions along given nodes (Sections 4 and 8).
#pragma once

#include <plumb/core/workers.hpp>
#include <plumb/proof/paper_estimates.hpp>
#include <plumb/proof/sharp_estimates.hpp>
#include <plumb/series/wire.hpp>

#include <ostream>

namespace plumb {

/// `paper` is Section 8 as printed, with two pieces between neighbouring nodes. `sharp` has one, and allows
/// far longer steps.
enum class Estimates { sharp, paper };

struct BranchOptions {
  /// The class is the whole space by default. In a smaller one, bifurcations that break the symmetry go
  /// unseen.
  ProofOptions proof{};
  Estimates estimates = Estimates::sharp;
  /// From 1 to 1024. The result does not depend on it.
  int threads = 1;
  Progress progress{};
};

/// A continuously differentiable curve of solutions, one for each parameter from the first node's to the
/// last's. Each is nondegenerate and locally unique in the class `symmetry`, and lies within its piece's α of
/// the ω of (8.1).
template <IntervalScalar I>
struct Branch {
  Family<I> family;
  Space<I> space;
  Symmetry symmetry;
  Estimates estimates;
  int morse_index;  ///< In that class, the same all along.
  std::vector<BranchNode<I>> nodes;
  std::vector<Piece<I>> pieces;
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Branch<I>& branch) {
  I alpha;
  for (const Piece<I>& piece : branch.pieces) alpha = max(alpha, piece.alpha);
  return out << "proved: a branch of nondegenerate solutions with Morse index " << branch.morse_index
             << (branch.symmetry == whole_space ? "" : " in their symmetry class")
             << ", for the parameters from " << detail::shortest_decimal(branch.nodes.front().parameter)
             << " to " << detail::shortest_decimal(branch.nodes.back().parameter) << ", in "
             << branch.pieces.size() << " pieces, within " << upper_decimal(alpha, 4) << " of omega\n";
}

namespace detail {

/// Gives all nodes one class and one parity of modes, so that their weights split alike.
template <IntervalScalar I>
void align(std::vector<Node<I>>& nodes) {
  Shapes shapes;
  for (const Node<I>& node : nodes) {
    require(is_sine_series(node.omega), "plumb: an approximate solution must be a sine series");
    require(is_finite(node.parameter), "plumb: the parameter of a node must be finite");
    require_finite(node.omega);
    include(shapes, shape_of(node.omega));
  }
  const Symmetry symmetry = symmetry_of(shapes);
  for (Node<I>& node : nodes) {
    if (node.omega.symmetry() == symmetry) continue;
    node.omega = reshaped(node.omega, sine_shape(symmetry, node.omega.x().highest, node.omega.y().highest));
  }
}

/// One σ and one class for the whole branch, as the pieces' balls must be comparable where they meet.
template <IntervalScalar I>
BranchSetting<I> branch_setting(const Family<I>& family, const std::vector<Node<I>>& nodes,
                                const BranchOptions& options) {
  const PolynomialEquation<I> generic = generic_member(family);
  const Symmetry symmetry =
      working_class(generic, nodes[0].omega, options.proof.symmetry.value_or(whole_space));
  double sigma = options.proof.sigma.value_or(0);
  if (!options.proof.sigma) {
    for (const Node<I>& node : nodes) {
      const PolynomialEquation<I> equation = family.at(node.parameter);
      sigma = std::max(sigma, default_sigma(equation, node.omega, signed_range(node.omega)));
    }
  }
  const Space<I> space(family.domain, sigma);
  return {family,
          space,
          symmetry,
          options.proof,
          options.estimates == Estimates::paper ? 0 : 1e-4,
          Majorant<I>(normalised(PolynomialEquation<I>{family.slope, family.domain}), space)};
}

/// What determines the setting, for loops that are shared among processes.
template <IntervalScalar I>
auto inputs_of(const BranchSetting<I>& setting) {
  return std::tuple(setting.family, setting.space, setting.symmetry, setting.options, setting.tolerance);
}

template <IntervalScalar I>
Failure index_changes(const I& from, const I& to) {
  return {.inequality = "that the solutions stay nondegenerate",
          .where = between_parameters(from, to),
          .advice = "there may be a fold or a bifurcation"};
}

template <IntervalScalar I>
Branch<I> assemble(const BranchSetting<I>& setting, Estimates estimates,
                   const std::vector<const Station<I>*>& stations, std::vector<Piece<I>> pieces) {
  Branch<I> branch{setting.family,   setting.space, setting.symmetry, estimates, stations[0]->morse_index, {},
                   std::move(pieces)};
  for (const Station<I>* station : stations) branch.nodes.push_back(station->node);
  return branch;
}

}  // namespace detail

/// Proves that true solutions follow the polygon through `nodes`: two or more, with rising parameters. A
/// parameter that is an interval stands for any one number in it, the same for both pieces that meet there. A
/// failure says where.
template <IntervalScalar I>
Result<Branch<I>> prove_branch(const Family<I>& family, std::vector<Node<I>> nodes,
                               const BranchOptions& options = {}) {
  using detail::Station;
  detail::require(nodes.size() >= 2, "plumb::prove_branch: it needs at least two nodes");
  detail::align(nodes);
  for (std::size_t k = 1; k < nodes.size(); ++k) {
    if (nodes[k - 1].parameter < nodes[k].parameter) continue;
    return detail::failed("that the parameters rise from node to node", nodes[k - 1].parameter,
                          nodes[k].parameter, "");
  }
  detail::Workers workers(options.threads, options.progress);
  const detail::BranchSetting<I> setting = detail::branch_setting(family, nodes, options);
  const std::vector<Result<Station<I>>> found = workers.until_failure<Station<I>>(
      nodes.size(), [&](std::size_t k) { return detail::station_at(setting, nodes[k]); },
      detail::inputs_of(setting), nodes);
  std::vector<const Station<I>*> stations;
  for (const Result<Station<I>>& station : found) {
    if (!station) return station.failure();
    if (station->morse_index != found[0]->morse_index) {
      return detail::index_changes(stations.back()->node.parameter, station->node.parameter);
    }
    stations.push_back(&*station);
  }

  const auto prove_segment = [&](std::size_t k) -> Result<std::vector<Piece<I>>> {
    std::vector<Piece<I>> pieces;
    for (const detail::PieceBounds<I>& bounds :
         options.estimates == Estimates::paper
             ? detail::paper_bounds(setting, stations, k)
             : std::vector{detail::sharp_bounds(setting, *stations[k], *stations[k + 1])}) {
      const Result<Piece<I>> piece = detail::prove_piece(bounds);
      if (!piece) return piece.failure();
      pieces.push_back(*piece);
    }
    return pieces;
  };
  std::vector<Piece<I>> pieces;
  for (const auto& segment :
       workers.until_failure<std::vector<Piece<I>>>(nodes.size() - 1, prove_segment, options.estimates)) {
    if (!segment) return segment.failure();
    pieces.insert(pieces.end(), segment->begin(), segment->end());
  }
  return detail::assemble(setting, options.estimates, stations, std::move(pieces));
}

}  // namespace plumb

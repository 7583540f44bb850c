// Choosing the nodes of a branch, which check/paper/branch.hpp then proves.
#pragma once

#include <plumb/approx/continuation.hpp>
#include <plumb/check/paper/branch.hpp>
#include <plumb/search/paper/degeneracy.hpp>

#include <cmath>

namespace plumb {
namespace detail {

/// A number with few binary digits, within step/32 of s.
inline double rounded_parameter(double s, double step) {
  const double unit = std::exp2(std::floor(std::log2(step / 16)));
  return unit > 0 ? std::round(s / unit) * unit : s;
}

/// Splits every piece that fails, round after round. Each node has only the modes that the room in (3.4) asks
/// for.
template <IntervalScalar I>
class BranchSearch {
 public:
  /// The search stops before the nodes hold more than so many coefficients, or their grids so many points,
  /// together.
  static constexpr double coefficient_limit = 1e7, work_limit = 2e9;
  static constexpr double node_limit = 20000;
  static constexpr int round_limit = 40;

  BranchSearch(const Family<I>& family, const std::vector<Node<I>>& nodes, const BranchOptions& options,
               Workers& workers)
      : nodes_(nodes),
        chain_(branch_setting<I>(family, nodes, options, propose_eigenvalues<I>), Estimates::sharp, workers) {
    require(options.estimates == Estimates::sharp,
            "plumb: only the sharp estimates can choose their own grid");
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      require(nodes[k - 1].parameter < nodes[k].parameter,
              "plumb: the parameter must rise by more than its own width");
    }
  }

  Result<Branch<I>> run() {
    const auto review = [this](const VerifiedNode<I>& verified, int pass) {
      return improved(verified, pass);
    };
    std::optional<Failure> failure = chain_.add(
        nodes_.size(), [&](std::size_t k) { return nodes_[k]; }, review, nodes_);
    for (int round = 0; round < round_limit && !failure; ++round) {
      const Result<std::vector<Request>> requests = try_pieces();
      if (!requests) return requests.failure();
      if (requests->empty()) return chain_.branch();
      failure = chain_.add(
          requests->size(), [&](std::size_t n) { return node_for((*requests)[n]); }, review, *requests);
    }
    if (!failure)
      return Failure{.inequality = "the branch in " + std::to_string(round_limit) + " rounds of refinement"};
    // The modes are not the caller's to raise.
    return causes::eigenvalue_near_one.explains(*failure)
               ? with_advice(*failure, "the solution may be degenerate")
               : *failure;
  }

  /// A fold or a bifurcation past what is proved, if floating point finds one.
  [[nodiscard]] std::optional<Failure> degeneracy() const {
    const Result<VerifiedNode<I>> start =
        chain_.size() > 0 ? chain_[chain_.proved()] : verify_node(chain_.setting(), nodes_[0]);
    if (!start) return std::nullopt;
    return find_degeneracy(chain_.setting(), *start, to_double(nodes_.back().parameter));
  }

 private:
  /// Shares of the defect that (3.4) allows: the error that a new node aims at, what its own defect may take,
  /// and what the length of a piece should.
  static constexpr double aim_share = 0.1, node_share = 0.2, length_share = 0.7;
  /// A piece is kept only if it would pass with so many times its defect.
  static constexpr double spare = 1.05;
  /// No piece is cut below this share of the branch.
  static constexpr double shortest_share = 1e-9;

  /// A node to put at this parameter, after the node with that index.
  struct Request {
    std::size_t after;
    I parameter;
  };

  /// The largest δ that (3.4) allows at a node.
  static double room_of(const VerifiedNode<I>& verified) { return room(verified.node.K, verified.g).lower(); }

  [[nodiscard]] Node<I> solved(const I& s, const Series<I>& guess, double error) const {
    constexpr double tightest = 1e-13, loosest = 1e-3;
    const double relative = error / h_norm(chain_.setting().space, guess).upper();
    return {s, solve(chain_.setting().family.at(s), guess,
                     {.tolerance = relative < loosest ? std::max(relative, tightest) : loosest})
                   .omega};
  }

  [[nodiscard]] Node<I> node_for(const Request& request) const {
    const VerifiedNode<I>&a = chain_[request.after], &b = chain_[request.after + 1];
    const I& s = request.parameter;
    const I share = (s - a.node.parameter) / mid(b.node.parameter - a.node.parameter);
    return solved(s, a.node.omega + mid(share) * (b.node.omega - a.node.omega),
                  aim_share * std::min(room_of(a), room_of(b)));
  }

  /// Solves again with more modes until the node's own defect leaves most of the room to the pieces.
  [[nodiscard]] Result<std::optional<Node<I>>> improved(const VerifiedNode<I>& verified, int pass) const {
    const BranchNode<I>& node = verified.node;
    const double most = room_of(verified);
    if (node.delta.upper() < node_share * most) return std::optional<Node<I>>();
    if (pass < 2) return std::optional(solved(node.parameter, node.omega, most / (pass == 0 ? 16 : 128)));
    return located(failed("that the defect is below a fifth of what (3.4) allows", node.delta,
                          room(node.K, verified.g) * I(node_share),
                          "the most modes that the search takes are too few, or there is no solution near"),
                   at_parameter(node.parameter));
  }

  /// How many pieces a segment seems to need. One is enough only with some room to spare, so that a check in
  /// another scalar or build passes too.
  [[nodiscard]] double parts_for(const typename Chain<I>::Tried& tried) const {
    const PieceBounds<I>& bounds = tried.bounds[0];
    if (tried.pieces && I(spare) * bounds.delta < room(*bounds.K, bounds.g)) return 1;
    const VerifiedNode<I>&a = chain_[tried.after], &b = chain_[tried.after + 1];
    const double from_length = bounds.delta.upper() - max(a.node.delta, b.node.delta).upper();
    // The defect falls as the square of the length.
    const double parts =
        std::ceil(std::sqrt(from_length / (length_share * std::min(room_of(a), room_of(b)))));
    return parts > 2 ? parts : 2;
  }

  /// Proves what it can, and asks for nodes inside the other pieces.
  Result<std::vector<Request>> try_pieces() {
    const double span = to_double(nodes_.back().parameter - nodes_[0].parameter);
    std::vector<double> nodes(chain_.size(), 1);
    std::vector<Request> requests;
    for (const auto& tried : chain_.try_segments()) {
      const double needed = parts_for(tried);
      if (needed == 1) continue;
      const PieceBounds<I>& bounds = tried.bounds[0];
      const double from = to_double(bounds.from), length = to_double(bounds.to) - from;
      if (length < shortest_share * span) {
        return Failure{.inequality = "that the nodes lie on one branch",
                       .where = between_parameters(bounds.from, bounds.to)};
      }
      // An estimate for a long piece is poor, so such a piece is first cut into a few.
      constexpr int many = 12, few = 4;
      const int parts = needed > many ? few : static_cast<int>(needed);
      nodes[tried.after] = std::max(double(parts), std::min(needed / 16, 64.0));
      for (int j = 1; j < parts; ++j)
        requests.push_back({tried.after, rounded_parameter(from + j * length / parts, length / parts)});
    }
    if (requests.empty() || affordable(nodes)) return requests;
    return Failure{.inequality = "the branch within the limits of the search",
                   .where = between_parameters(chain_[requests[0].after].node.parameter,
                                               chain_[requests.back().after + 1].node.parameter),
                   .advice = "it needs too many nodes for their size"};
  }

  /// `nodes[k]` is how many like node k there will be.
  [[nodiscard]] bool affordable(const std::vector<double>& nodes) const {
    int degree = 1;
    for (const Term<I>& term : generic_member(chain_.setting().family).terms)
      degree = std::max<int>(degree, term.power);
    double count = 0, coefficients = 0;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      count += nodes[k];
      coefficients += nodes[k] * double(chain_[k].node.omega.coefficients().size());
    }
    return count <= node_limit && coefficients <= coefficient_limit &&
           coefficients * degree * degree <= work_limit;
  }

  std::vector<Node<I>> nodes_;  ///< The first ones.
  Chain<I> chain_;
};

}  // namespace detail

}  // namespace plumb

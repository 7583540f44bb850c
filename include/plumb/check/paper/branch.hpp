// A branch of true solutions along given nodes (Sections 4 and 8).
#pragma once

#include <plumb/check/paper/paper_estimates.hpp>
#include <plumb/check/paper/sharp_estimates.hpp>
#include <plumb/core/workers.hpp>
#include <plumb/series/wire.hpp>

#include <memory>
#include <ostream>

namespace plumb {

/// `paper` is Section 8 as printed, with two pieces between neighbouring nodes. `sharp` has one, and allows
/// far longer steps.
enum class Estimates { sharp, paper };

/// How a branch is proved, and on how many threads.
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
  const auto phrase = [&](const std::vector<Term<I>>& terms) {
    return detail::terms_phrase(detail::normalised(PolynomialEquation<I>{terms, branch.family.domain}).terms);
  };
  return out << "proved: a branch of nondegenerate solutions with Morse index " << branch.morse_index
             << (branch.symmetry == whole_space ? "" : " in their symmetry class") << ", for the parameters "
             << detail::range_phrase(branch.nodes.front().parameter, branch.nodes.back().parameter) << ", in "
             << branch.pieces.size() << " pieces, within " << upper_decimal(alpha, 4) << " of omega in H\n"
             << detail::setting_lines(
                    phrase(branch.family.base) + " + parameter (" + phrase(branch.family.slope) + ')',
                    branch.space, branch.symmetry);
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
    include(shapes, node.omega.axes());
  }
  const Symmetry symmetry = symmetry_of(shapes);
  for (Node<I>& node : nodes) {
    if (node.omega.symmetry() == symmetry) continue;
    node.omega =
        Series<I>(on_modes(node.omega, sine_shape(symmetry, node.omega.x().highest, node.omega.y().highest)));
  }
}

/// The sharp estimates need only so narrow an enclosure of each κ.
inline constexpr double sharp_tolerance = 1e-4;

/// One σ and one class for the whole branch, as the pieces' balls must be comparable where they meet.
template <IntervalScalar I>
BranchSetting<I> branch_setting(const Family<I>& family, const std::vector<Node<I>>& nodes,
                                const BranchOptions& options, const Proposer<I>& propose) {
  const PolynomialEquation<I> generic = generic_member(family);
  const Symmetry symmetry =
      working_class(generic, nodes[0].omega, options.proof.symmetry.value_or(whole_space));
  double sigma = options.proof.sigma.value_or(0);
  if (!options.proof.sigma) {
    for (const Node<I>& node : nodes)
      sigma = std::max(sigma, default_sigma(family.at(node.parameter), node.omega));
  }
  const Space<I> space(family.domain, sigma);
  return {family,
          space,
          symmetry,
          options.proof,
          options.estimates == Estimates::paper ? 0 : sharp_tolerance,
          Majorant<I>(normalised(PolynomialEquation<I>{family.slope, family.domain}),
                      Majorant<I>(generic, space)),
          propose};
}

/// What determines the setting, for loops that are shared among processes.
template <IntervalScalar I>
auto inputs_of(const BranchSetting<I>& setting) {
  return std::tuple(setting.family, setting.space, setting.symmetry, setting.options, setting.tolerance);
}

/// The nodes and pieces of a branch that are proved so far. A search may offer nodes and read the bounds, but
/// cannot change them.
template <IntervalScalar I>
class Chain {
 public:
  /// Looks at a proved node, in its first or a later pass, and gives one to take its place or nothing.
  using Review = std::function<Result<std::optional<Node<I>>>(const VerifiedNode<I>&, int pass)>;

  /// The bounds of the segment after node `after`.
  struct Tried {
    std::size_t after;
    std::vector<PieceBounds<I>> bounds;
    Result<std::vector<Piece<I>>> pieces;
  };

  Chain(BranchSetting<I> setting, Estimates estimates, Workers& workers)
      : setting_(std::move(setting)), estimates_(estimates), workers_(workers) {}

  [[nodiscard]] const BranchSetting<I>& setting() const { return setting_; }
  [[nodiscard]] std::size_t size() const { return links_.size(); }
  [[nodiscard]] const VerifiedNode<I>& operator[](std::size_t k) const { return *links_.at(k).verified; }

  /// How many segments are proved, from the first node on.
  [[nodiscard]] std::size_t proved() const {
    std::size_t k = 0;
    while (k < size() && links_[k].pieces && links_[k].pieces->proved()) ++k;
    return k;
  }

  /// Proves the nodes node(0) … node(count − 1), which `inputs` determine, and puts each in its place. It
  /// stops at the first that fails.
  template <class Inputs>
  std::optional<Failure> add(std::size_t count, const std::function<Node<I>(std::size_t)>& node,
                             const Review& review, const Inputs& inputs) {
    using Shared = std::shared_ptr<const VerifiedNode<I>>;
    const auto prove = [&](std::size_t k) -> Result<Shared> {
      Node<I> next = node(k);
      for (int pass = 0;; ++pass) {
        const Result<VerifiedNode<I>> verified = verify_node(setting_, next);
        if (!verified) return verified.failure();
        const Result<std::optional<Node<I>>> better =
            review ? review(*verified, pass) : std::optional<Node<I>>();
        if (!better) return better.failure();
        if (!better->has_value()) return std::make_shared<const VerifiedNode<I>>(*verified);
        next = **better;
      }
    };
    for (const Result<Shared>& verified :
         workers_.until_failure<Shared>(count, prove, inputs_of(setting_), inputs)) {
      if (!verified) return verified.failure();
      if (std::optional<Failure> failure = insert(*verified)) return failure;
    }
    return std::nullopt;
  }

  /// Tries each segment that has not been tried.
  std::vector<Tried> try_segments() {
    std::vector<const VerifiedNode<I>*> verified_nodes;
    std::vector<std::size_t> open;
    for (const Link& link : links_) {
      if (!link.pieces && verified_nodes.size() + 1 < size()) open.push_back(verified_nodes.size());
      verified_nodes.push_back(link.verified.get());
    }
    const auto attempt = [&](std::size_t n) -> Result<Tried> {
      const std::size_t k = open[n];
      const std::vector<PieceBounds<I>> bounds =
          estimates_ == Estimates::paper
              ? paper_bounds(setting_, verified_nodes, k)
              : std::vector{sharp_bounds(setting_, *verified_nodes[k], *verified_nodes[k + 1])};
      std::vector<Piece<I>> pieces;
      for (const PieceBounds<I>& part : bounds) {
        const Result<Piece<I>> piece = prove_piece(part);
        if (!piece) return Tried{k, bounds, piece.failure()};
        pieces.push_back(*piece);
      }
      return Tried{k, bounds, pieces};
    };
    std::vector<Tried> result;
    for (const Result<Tried>& tried : workers_.until_failure<Tried>(open.size(), attempt, open, estimates_)) {
      links_[tried->after].pieces = tried->pieces;
      result.push_back(*tried);
    }
    return result;
  }

  /// The branch from the first node to the last, or the failure of its first segment that is not proved.
  Result<Branch<I>> branch() {
    if (size() < 2) return Failure{.inequality = "a branch from fewer than two nodes"};
    try_segments();
    Branch<I> result{
        setting_.family, setting_.space, setting_.symmetry, estimates_, (*this)[0].morse_index, {}, {}};
    for (const Link& link : links_) {
      result.nodes.push_back(link.verified->node);
      if (&link == &links_.back()) break;
      const Result<std::vector<Piece<I>>>& pieces = link.pieces.value();
      if (!pieces) return pieces.failure();
      result.pieces.insert(result.pieces.end(), pieces->begin(), pieces->end());
    }
    return result;
  }

 private:
  struct Link {
    std::shared_ptr<const VerifiedNode<I>> verified;
    std::optional<Result<std::vector<Piece<I>>>> pieces{};  ///< From here to the next, once tried.
  };

  /// The parameters must rise, and all nodes have one Morse index. The segment that is split loses its
  /// pieces.
  std::optional<Failure> insert(const std::shared_ptr<const VerifiedNode<I>>& verified) {
    const I& s = verified->node.parameter;
    const auto next = std::partition_point(
        links_.begin(), links_.end(), [&](const Link& link) { return link.verified->node.parameter < s; });
    if (next != links_.end() && !(s < next->verified->node.parameter))
      return failed("that the parameters rise from node to node", s, next->verified->node.parameter, "");
    if (!links_.empty()) {
      const VerifiedNode<I>& neighbour = *(next == links_.begin() ? next : next - 1)->verified;
      if (verified->morse_index != neighbour.morse_index) {
        return Failure{
            .inequality = "that the solutions stay nondegenerate",
            .where = between_parameters(min(neighbour.node.parameter, s), max(neighbour.node.parameter, s)),
            .advice =
                "the Morse index changes from one node to the next, so they lie on different branches "
                "or an eigenvalue passes 1"};
      }
    }
    if (next != links_.begin()) (next - 1)->pieces.reset();
    links_.insert(next, {verified});
    return std::nullopt;
  }

  BranchSetting<I> setting_;
  Estimates estimates_;
  Workers& workers_;
  std::vector<Link> links_;
};

/// The check behind `plumb::prove_branch`.
template <IntervalScalar I>
Result<Branch<I>> check_branch(const Family<I>& family, std::vector<Node<I>> nodes,
                               const BranchOptions& options, const Proposer<I>& propose) {
  require(nodes.size() >= 2, "plumb::prove_branch: it needs at least two nodes");
  align(nodes);
  for (std::size_t k = 1; k < nodes.size(); ++k) {
    if (nodes[k - 1].parameter < nodes[k].parameter) continue;
    return failed("that the parameters rise from node to node", nodes[k - 1].parameter, nodes[k].parameter,
                  "");
  }
  Workers workers(options.threads, options.progress);
  Chain<I> chain(branch_setting(family, nodes, options, propose), options.estimates, workers);
  if (const std::optional<Failure> failure = chain.add(
          nodes.size(), [&](std::size_t k) { return nodes[k]; }, {}, nodes))
    return *failure;
  return chain.branch();
}

}  // namespace detail
}  // namespace plumb

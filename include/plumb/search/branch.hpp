// Choosing the nodes of a branch. The choice is not trusted: every piece is proved as in branch.hpp. What is
// trusted here is that the parameters rise and that each pair of neighbours has its piece.
#pragma once

#include <plumb/approx/continuation.hpp>
#include <plumb/proof/branch.hpp>

#include <cmath>
#include <memory>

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
  static constexpr double coefficient_limit = 1e7, work_limit = 4e8;
  static constexpr double node_limit = 20000;

  BranchSearch(BranchSetting<I> setting, Workers& workers)
      : setting_(std::move(setting)), workers_(workers) {}

  Result<Branch<I>> run(const std::vector<Node<I>>& nodes) {
    span_ = to_double(nodes.back().parameter - nodes[0].parameter);
    for (const Result<Stop>& stop : workers_.until_failure<Stop>(
             nodes.size(), [&](std::size_t k) { return settle(nodes[k]); }, inputs_of(setting_), nodes)) {
      if (stops_.empty() && !stop) return stop.failure();
      if (!stops_.empty() && !continues(stop))
        return narrow_down(stops_.back(), nodes[stops_.size()].parameter, stop);
      stops_.push_back(*stop);
    }
    for (int round = 0; round < 40; ++round) {
      const Result<std::vector<Request>> requests = try_pieces();
      if (!requests) return requests.failure();
      if (requests->empty()) return finished();
      if (std::optional<Failure> failure = insert(*requests)) return *failure;
    }
    return Failure{.inequality = "the branch in 40 rounds of refinement"};
  }

 private:
  struct Stop {
    std::shared_ptr<const Station<I>> station;
    double room;                      ///< The largest δ that (3.4) allows at the node.
    std::optional<Piece<I>> piece{};  ///< From here to the next, once proved.
  };
  struct Request {
    std::size_t after;
    I parameter;
  };
  struct Attempt {
    std::optional<Piece<I>> piece;
    double parts;  ///< How many pieces it seems to need.
  };

  static Node<I> node_of(const Stop& stop) {
    return {stop.station->node.parameter, stop.station->node.omega};
  }

  [[nodiscard]] bool continues(const Result<Stop>& stop) const {
    return stop && stop->station->morse_index == stops_[0].station->morse_index;
  }

  [[nodiscard]] Node<I> solved(const I& s, const Series<I>& guess, double error) const {
    const double relative = error / h_norm(setting_.space, guess).upper();
    return {s, solve(setting_.family.at(s), guess,
                     {.tolerance = relative < 1e-3 ? std::max(relative, 1e-13) : 1e-3})
                   .omega};
  }

  /// Solves again with more modes until the node's own defect leaves most of the room to the pieces.
  [[nodiscard]] Result<Stop> settle(Node<I> node) const {
    for (int pass = 0;; ++pass) {
      const Result<Station<I>> station = station_at(setting_, node);
      if (!station) return station.failure();
      const I most = room(station->node.K, station->g);
      if (I(5) * station->node.delta < most)
        return Stop{std::make_shared<const Station<I>>(*station), most.lower()};
      if (pass == 2) {
        return located(failed("that the defect is below a fifth of what (3.4) allows", station->node.delta,
                              most / I(5), "255 modes an axis are too few, or there is no solution near"),
                       at_parameter(node.parameter));
      }
      node = solved(node.parameter, node.omega, most.lower() / (pass == 0 ? 16 : 128));
    }
  }

  /// Bisects between a good node and a parameter at which the branch was lost, to tell where it ends.
  [[nodiscard]] Failure narrow_down(Stop good, I bad, const Result<Stop>& cause) const {
    for (int step = 0; step < 12; ++step) {
      const I s = mid(hull(good.station->node.parameter, bad));
      // From the good node alone, Newton's method may turn onto a crossing branch of the same index.
      const Series<I> guess =
          cause ? interpolated(node_of(good), node_of(*cause), s) : good.station->node.omega;
      const Result<Stop> stop = settle(solved(s, guess, good.room / 64));
      if (continues(stop)) {
        good = *stop;
      } else {
        bad = s;
      }
    }
    Failure failure = index_changes(good.station->node.parameter, bad);
    if (!cause) failure.advice += "; further on, " + cause.failure().message();
    return failure;
  }

  /// A piece is kept only with some room to spare, so that a check in another scalar or build passes too.
  [[nodiscard]] Result<Attempt> attempt(std::size_t k) const {
    const PieceBounds<I> bounds = sharp_bounds(setting_, *stops_[k].station, *stops_[k + 1].station);
    const double ends = max(stops_[k].station->node.delta, stops_[k + 1].station->node.delta).upper();
    const double most = std::min(stops_[k].room, stops_[k + 1].room), bend = bounds.delta.upper() - ends;
    const Result<Piece<I>> piece = prove_piece(bounds);
    if (piece && I(1.05) * bounds.delta < room(*bounds.K, bounds.g)) {
      return Attempt{*piece, 1};
    }
    if (to_double(bounds.to - bounds.from) < 1e-9 * span_) return index_changes(bounds.from, bounds.to);
    const double parts =
        std::ceil(std::sqrt(bend / (0.7 * most)));  // The defect falls as the square of the length.
    return Attempt{std::nullopt, parts > 2 ? parts : 2};
  }

  /// Proves what it can, and asks for nodes inside the other pieces.
  Result<std::vector<Request>> try_pieces() {
    std::vector<std::size_t> open;
    for (std::size_t k = 0; k + 1 < stops_.size(); ++k) {
      if (!stops_[k].piece) open.push_back(k);
    }
    std::vector<double> nodes(stops_.size(), 1);
    std::vector<Request> requests;
    const auto attempts = workers_.until_failure<Attempt>(
        open.size(), [&](std::size_t n) { return attempt(open[n]); }, open);
    for (std::size_t n = 0; n < attempts.size(); ++n) {
      if (!attempts[n]) return attempts[n].failure();
      const std::size_t k = open[n];
      stops_[k].piece = attempts[n]->piece;
      // An estimate for a long piece is poor, so such a piece is first cut into a few.
      const int parts = attempts[n]->parts > 12 ? 4 : static_cast<int>(attempts[n]->parts);
      nodes[k] = std::max(double(parts), std::min(attempts[n]->parts / 16, 64.0));
      const double from = to_double(stops_[k].station->node.parameter);
      const double step = (to_double(stops_[k + 1].station->node.parameter) - from) / parts;
      for (int j = 1; j < parts; ++j) requests.push_back({k, rounded_parameter(from + j * step, step)});
    }
    if (!affordable(nodes)) {
      return Failure{.inequality = "the branch within the limits of the search",
                     .where = between_parameters(stops_[open[0]].station->node.parameter,
                                                 stops_[open.back() + 1].station->node.parameter),
                     .advice = "it needs too many nodes for their size"};
    }
    return requests;
  }

  /// `nodes[k]` is how many like stop k there will be.
  [[nodiscard]] bool affordable(const std::vector<double>& nodes) const {
    int degree = 1;
    for (const Term<I>& term : generic_member(setting_.family).terms) degree = std::max(degree, term.power);
    double count = 0, coefficients = 0;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      count += nodes[k];
      coefficients += nodes[k] * double(stops_[k].station->node.omega.coefficients().size());
    }
    return count <= node_limit && coefficients <= coefficient_limit &&
           coefficients * degree * degree <= work_limit;
  }

  std::optional<Failure> insert(const std::vector<Request>& requests) {
    const auto added = workers_.until_failure<Stop>(
        requests.size(),
        [&](std::size_t n) {
          const Stop &a = stops_[requests[n].after], &b = stops_[requests[n].after + 1];
          const I& s = requests[n].parameter;
          return settle(solved(s, interpolated(node_of(a), node_of(b), s), std::min(a.room, b.room) / 10));
        },
        requests);
    std::vector<Stop> merged;
    for (std::size_t k = 0, n = 0; k < stops_.size(); ++k) {
      merged.push_back(stops_[k]);
      for (; n < added.size() && requests[n].after == k; ++n) {
        const I &before = merged.back().station->node.parameter, &s = requests[n].parameter;
        const I& after = stops_[k + 1].station->node.parameter;
        if (!(before < s && s < after)) return index_changes(before, after);
        if (!continues(added[n])) return narrow_down(merged.back(), s, added[n]);
        merged.push_back(*added[n]);
      }
    }
    stops_ = std::move(merged);
    return std::nullopt;
  }

  [[nodiscard]] Branch<I> finished() const {
    std::vector<const Station<I>*> stations;
    std::vector<Piece<I>> pieces;
    for (const Stop& stop : stops_) {
      stations.push_back(stop.station.get());
      if (stop.piece) pieces.push_back(*stop.piece);
    }
    return assemble(setting_, Estimates::sharp, stations, std::move(pieces));
  }

  BranchSetting<I> setting_;
  Workers& workers_;
  std::vector<Stop> stops_;
  double span_ = 0;
};

template <IntervalScalar I>
Result<Branch<I>> refine_branch(const Family<I>& family, const std::vector<Node<I>>& nodes,
                                const BranchOptions& options, Workers& workers) {
  require(options.estimates == Estimates::sharp, "plumb: only the sharp estimates can choose their own grid");
  for (std::size_t k = 1; k < nodes.size(); ++k) {
    require(nodes[k - 1].parameter < nodes[k].parameter,
            "plumb: the parameter must rise by more than its own width");
  }
  return BranchSearch<I>(branch_setting(family, nodes, options), workers).run(nodes);
}

}  // namespace detail

/// Follows the solution that Newton's method reaches from `guess` at the parameter `from`, and proves the
/// branch up to `to` > `from`. It chooses the nodes and their modes. At a fold or a bifurcation it fails, and
/// says where.
template <IntervalScalar I>
Result<Branch<I>> follow_branch(const Family<I>& family, const std::type_identity_t<I>& from,
                                const std::type_identity_t<I>& to, const Series<I>& guess,
                                const BranchOptions& options = {}) {
  detail::require(from < to && detail::is_finite(to - from),
                  "plumb::follow_branch: it needs finite from < to");
  detail::Workers workers(options.threads, options.progress);
  constexpr int steps = 8;
  const double step = detail::to_double(to - from) / steps;
  std::vector<I> parameters{from};
  for (int k = 1; k < steps; ++k)
    parameters.push_back(detail::rounded_parameter(detail::to_double(from) + k * step, step));
  parameters.push_back(to);
  return detail::refine_branch(family, approx::continuation(family, parameters, guess, {.tolerance = 1e-5}),
                               options, workers);
}

}  // namespace plumb

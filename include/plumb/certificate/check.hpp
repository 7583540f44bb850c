// Proves the theorem of a certificate again, from its data alone. docs/certificates.md gives the format.
#pragma once

#include <plumb/certificate/reader.hpp>
#include <plumb/certificate/statement.hpp>

#include <concepts>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace plumb {

/// The threads of a check, and who is told of its progress. The result depends on neither.
struct CheckOptions {
  /// From 1 to 1024. The result does not depend on it.
  int threads = 1;
  Progress progress{};
};

/// A solution, and the equation that it solves.
template <IntervalScalar I>
struct CertifiedSolution {
  PolynomialEquation<I> equation;
  Solution<I> solution;
};

/// What a certificate proves. That need not be what its sender claims, so read `statement`.
template <IntervalScalar I>
struct Certified {
  std::variant<Uniqueness<I>, CertifiedSolution<I>> theorem;
  std::string statement;  ///< In full, with the equation and the exact sides. It ends with a newline.
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const Certified<I>& certified) {
  return out << certified.statement;
}

namespace detail::certificates {

template <IntervalScalar I>
Series<I> enclosure(const SeriesData& data) {
  Matrix<I> c = Series<I>(data.x, data.y).coefficients();
  data.each_coefficient([&](int k, int l, const Json& value) { c(k, l) = I(number_text(value)); });
  return {data.x, data.y, std::move(c)};
}

template <IntervalScalar I>
Result<Certified<I>> check_uniqueness(const CertificateData& data, const CheckOptions& options,
                                      const Proposer<I>& propose) {
  const auto& claim = std::get<UniquenessData>(data.claim);
  if (claim.nodes.size() < 2) return Failure{.inequality = "a branch from fewer than two nodes"};
  std::vector<Node<I>> nodes;
  nodes.reserve(claim.nodes.size());
  for (const NodeData& node : claim.nodes) nodes.push_back({I(node.lambda), enclosure<I>(node.omega)});
  if (!identical(nodes[0].parameter, I(0))) {
    return Failure{.inequality = "that the branch starts at lambda = 0, as its first node is at " +
                                 quoted_text(claim.nodes[0].lambda)};
  }
  const Result<Uniqueness<I>> theorem = prove_uniqueness(check_branch(
      power_family<I>(claim.p, {I(data.width), I(data.height)}), std::move(nodes),
      {.proof = {.symmetry = Symmetry{}}, .threads = options.threads, .progress = options.progress},
      propose));
  if (!theorem) return theorem.failure();
  return Certified<I>{*theorem, statement(data, *theorem)};
}

template <IntervalScalar I>
Result<Certified<I>> check_one_solution(const CertificateData& data, const Proposers<I>& propose) {
  const auto& claim = std::get<SolutionData>(data.claim);
  PolynomialEquation<I> equation{.domain = {I(data.width), I(data.height)}};
  for (const TermData& term : claim.terms) {
    MixedSeries<I> coefficient;
    for (const SeriesData& part : term.parts) coefficient = std::move(coefficient) + enclosure<I>(part);
    equation.terms.push_back({term.power, std::move(coefficient), term.modulus});
  }
  const ProofOptions options{.sigma = I(claim.sigma).upper(), .symmetry = claim.symmetry};
  const Result<Solution<I>> u =
      check_solution(Candidate<I>::of(equation, enclosure<I>(claim.omega), options), options, propose);
  if (!u) return u.failure();
  return Certified<I>{CertifiedSolution<I>{equation, *u}, statement(data, equation, *u)};
}

/// Runs a proof from a well-formed file. What it refuses, such as a number that overflows, is not wrong use.
template <std::invocable Proof>
std::invoke_result_t<Proof> from_file(const Proof& proof) {
  const auto unusable = [](const std::logic_error& error) {
    return Failure{.inequality = "the theorem from these data (" + cause_of(error) + ')'};
  };
  try {
    return proof();
  } catch (const std::invalid_argument& error) {
    return unusable(error);
  } catch (const std::domain_error& error) {
    return unusable(error);
  } catch (const std::length_error& error) {
    return unusable(error);
  }
}

inline void require_threads(const CheckOptions& options) {
  require(options.threads >= 1 && options.threads <= 1024,
          "plumb: the number of threads must be between 1 and 1024");
}

template <IntervalScalar I>
Result<Certified<I>> check_format_1(const CertificateData& data, const CheckOptions& options,
                                    const Proposers<I>& propose) {
  for (const std::string& side : {data.width, data.height}) {
    if (I(1e-100) < I(side) && I(side) < I(1e100)) continue;  // The eigenvalues of −Δ must not overflow.
    return Failure{.inequality = "that the side " + quoted_text(side) + " lies between 1e-100 and 1e100"};
  }
  return from_file([&] {
    return std::holds_alternative<UniquenessData>(data.claim)
               ? check_uniqueness<I>(data, options, propose.own)
               : check_one_solution<I>(data, propose);
  });
}

}  // namespace detail::certificates

}  // namespace plumb

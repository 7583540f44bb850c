// The certificates of the kind "solution": one solution of a problem in the general form.
#pragma once

#include <plumb/certificate/check.hpp>
#include <plumb/certificate/typed_problem.hpp>
#include <plumb/check/general/proved_solution.hpp>

#include <string_view>
#include <utility>
#include <vector>

namespace plumb::detail::certificates {

inline constexpr std::string_view solution_kind = "solution";

/// It refers to the text that it was read from.
template <IntervalScalar I>
struct SolutionClaim {
  Problem<I> problem;
  Tuning tuning;
  std::vector<FieldData> omega;
};

template <IntervalScalar I>
SolutionClaim<I> read_solution(const JsonObject& root) {
  const Problem<I> problem = read_problem<I>(root["problem"]);
  const std::size_t unknowns = problem.form().rows.size();
  FieldReader reader(problem.box().ends, unknowns);
  SolutionClaim<I> claim{problem, read_tuning(root["tuning"], unknowns),
                         reader.fields(root["omega"], unknowns)};
  reader.check_coefficients();
  return claim;
}

template <IntervalScalar I>
Result<ProvedSolution<I>> check_solution_file(const JsonObject& root) {
  const SolutionClaim<I> claim = read_solution<I>(root);
  return from_file([&] { return prove_solution(claim.problem, enclosures<I>(claim.omega), claim.tuning); });
}

}  // namespace plumb::detail::certificates

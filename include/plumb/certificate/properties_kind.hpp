// The certificates of the kinds "properties" and "solutions": one solution or several, with what is proved of
// each.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <plumb/certificate/solution_kind.hpp>
#include <plumb/check/general/distinct.hpp>

namespace plumb::detail::certificates {

inline constexpr std::string_view properties_kind = "properties", solutions_kind = "solutions";

/// It refers to the text that it was read from.
template <IntervalScalar I>
struct PropertiesClaim {
  struct Centre {
    Tuning tuning;
    std::vector<FieldData> omega;
  };

  Problem<I> problem;
  PropertyOptions options;
  std::vector<Centre> solutions;
};

template <IntervalScalar I>
PropertyOptions read_property_options(const JsonObject& root, const Problem<I>& problem) {
  PropertyOptions options;
  options.enclose = read_list(root["enclose"], 0, enclosure_limit, [&](const Json& value) {
    std::string text = value.text("a formula in a string");
    at_place(value, [&] { validate(problem, {.enclose = {text}}); });
    return text;
  });
  options.eigenvalues = read_integer(root["eigenvalues"], 0, eigenvalue_limit);
  at_place(root["eigenvalues"], [&] { validate(problem, {.eigenvalues = options.eigenvalues}); });
  return options;
}

/// One solution has its keys at the root, and several have them in the list "solutions".
template <IntervalScalar I, bool several>
PropertiesClaim<I> read_properties(const JsonObject& root) {
  const Problem<I> problem = read_problem<I>(root["problem"]);
  PropertiesClaim<I> claim{problem, read_property_options(root, problem), {}};
  const std::size_t rows = problem.form().rows.size();
  FieldReader reader(problem.box().ends, rows);
  const auto read_centre = [&](const JsonObject& object) {
    claim.solutions.push_back({read_tuning(object["tuning"], rows), reader.fields(object["omega"], rows)});
  };
  if constexpr (several) {
    for (const Json& value :
         read_list(root["solutions"], 1, solution_limit, [](const Json& each) { return each; }))
      read_centre(JsonObject(value));
  } else {
    read_centre(root);
  }
  reader.check_coefficients();
  return claim;
}

template <IntervalScalar I>
Result<SolutionProperties<I>> check_centre(const PropertiesClaim<I>& claim, std::size_t k) {
  return from_file([&]() -> Result<SolutionProperties<I>> {
    const auto u =
        prove_solution(claim.problem, enclosures<I>(claim.solutions[k].omega), claim.solutions[k].tuning);
    if (!u) return u.failure();
    return prove_properties(*u, claim.options);
  });
}

template <IntervalScalar I>
Result<SolutionProperties<I>> check_properties_file(const JsonObject& root) {
  return check_centre(read_properties<I, false>(root), 0);
}

template <IntervalScalar I>
Result<DistinctSolutions<I>> check_solutions_file(const JsonObject& root) {
  const PropertiesClaim<I> claim = read_properties<I, true>(root);
  std::vector<SolutionProperties<I>> solutions;
  for (std::size_t k = 0; k < claim.solutions.size(); ++k) {
    const Result<SolutionProperties<I>> proved = check_centre(claim, k);
    if (!proved) return located(proved.failure(), "for solution " + std::to_string(k + 1));
    solutions.push_back(*proved);
  }
  return prove_distinct(std::move(solutions));
}

template <IntervalScalar I>
const ProvedSolution<I>& first_solution_of(const SolutionProperties<I>& properties) {
  return properties.solution();
}

template <IntervalScalar I>
const ProvedSolution<I>& first_solution_of(const DistinctSolutions<I>& all) {
  return all.solutions().front().solution();
}

}  // namespace plumb::detail::certificates

#include <plumb/proof/many_solutions.hpp>

#include "check/general/solved.hpp"

namespace many_test {

using namespace plain;

TEST_CASE(
    "the search finds all five solutions of Chafee and Infante's equation, and stops where it is told") {
  const Problem problem("-lap(u) = 50*(u - u^3)", unit_line);
  std::string stages, notes;
  plumb::ManyOptions options{.starts = 6};
  options.solve.progress = [&](const std::string& stage) { stages += stage + '\n'; };
  options.solve.note = [&](const std::string& sentence) { notes += sentence; };
  const auto all = plumb::prove_many(problem, options);
  REQUIRE(all);
  std::vector<int> indices;
  for (const auto& each : all->solutions()) indices.push_back(each.solution().morse_index().value());
  CHECK(indices == std::vector{2, 1, 1, 0, 0});
  CHECK(all->statement().find("has at least 5 distinct weak solutions") != std::string::npos);
  CHECK(stages.find("start 6 of 6") != std::string::npos);
  CHECK(notes == "The search took 6 of 6 random starts, with the seed 1.");

  CHECK(plumb::prove_many(problem, {.starts = 6, .most = 2})->solutions().size() == 2);
  CHECK(
      plumb::prove_many(problem, {.guesses = {"sin(pi*x)", "sin(pi*x)"}, .starts = 0})->solutions().size() ==
      3);
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_many(problem, {.most = 0})), std::invalid_argument);
  CHECK_FALSE(plumb::prove_many(Problem("-lap(u) = 4*exp(u)", unit_line), {.starts = 1}));
}

TEST_CASE("one solution from two series does not count twice") {
  const Problem problem("-lap(u) = 1 - u^2", free_line);
  const auto near = [&](double value, const plumb::PropertyOptions& options = {}) {
    return *plumb::prove_properties(
        *plumb::prove_solution(problem, Fields{field_of({cosine(2)}, {{{0}, value}})}), options);
  };
  CHECK(plumb::prove_distinct<I>({near(1.01), near(-1)})->solutions().size() == 2);
  CHECK_FALSE(plumb::prove_distinct<I>({near(1.01), near(-1), near(0.99)}));
  const auto other = *plumb::prove_properties(solved(Problem("-lap(u) = 2 - u", free_line)));
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_distinct<I>({near(1), other})), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_distinct<I>({near(1), near(-1, {.eigenvalues = 1})})),
                  std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(plumb::prove_distinct<I>({})), std::invalid_argument);
}

}  // namespace many_test

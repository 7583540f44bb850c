// Certificates of solutions with polynomials, boundary data and derivatives.
#include <plumb/report/problem_certificate.hpp>

#include <fstream>
#include <sstream>

#include <plumb/proof/certificate.hpp>
#include <plumb/proof/proved_solution.hpp>

#include "check/general/posed.hpp"

namespace typed_certificate_test {

using namespace plain;
using Solution = plumb::ProvedSolution<I>;

plumb::Result<Solution> checked(const std::string& text) {
  const auto result = plumb::check_any_certificate<I>(text);
  if (!result) return result.failure();
  return std::get<Solution>(result->theorem);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  return text.replace(text.find(from), from.size(), to);
}

TEST_CASE("a stored polynomial is defined by its higher coefficients, and proves u = 4 − x²") {
  std::ostringstream file;
  file << std::ifstream("report/format_2_polynomial.json").rdbuf();
  const std::string text = file.str();
  for (const std::string& lowest : Texts{"\"0\", \"-0.5\"", "\"7\", \"-0.5\""})
    CHECK(encloses(checked(replaced(text, "\"0\", \"-0.5\"", lowest)).value()({0.5}), 3.75, 1e-12));
  CHECK_FALSE(checked(replaced(text, "\"-0.5\"", "\"-1.5\"")));
  CHECK(fails_with(checked(replaced(text, "\"degree\"", "\"waves\": [\"cosine\"], \"highest\"")),
                   "needs sines"));
  CHECK(fails_with(checked(replaced(text, "u_x^2 =", "u_x =")), "symmetry"));
  const std::vector<std::pair<std::string, std::string>> spoilt{
      {"\"degree\": [2]", "\"degree\": [2], \"highest\": [2]"},
      {"\"periodic\": false", "\"periodic\": false, \"box\": [\"2\"]"},
      {"[\"-1\", \"1\"]", "[\"1\", \"-1\"]"},
      {"x=1: u = 3", "x=2: u = 3"}};
  for (const auto& change : spoilt)
    CHECK_THROWS_AS(static_cast<void>(checked(replaced(text, change.first, change.second))),
                    std::invalid_argument);
}

TEST_CASE("a certificate gives back its theorem, and lacks a key that an older checker needs") {
  const plumb::Region robin{.axes = {{1, 2}}, .conditions = {"x=1: u_x = u", "x=2: u = 1"}},
      unlike{.axes = {{0, 1}}, .conditions = {"v_x = 0"}};
  const std::vector<std::pair<Problem, plumb::Basis>> cases{
      {Problem("-lap(u) = exp(u)", {{1}}), plumb::Basis::polynomials},
      {Problem(plumb::Equality("-u'' = u*u' + 1"), robin), plumb::Basis::polynomials},
      {Problem(Texts{"-lap(u) = 1 + v", "-lap(v) = u - v"}, unlike), plumb::Basis::waves}};
  for (const auto& [problem, basis] : cases) {
    const Solution u = prove(problem, {}, {.modes = 12, .basis = basis}).value();
    const std::string text = plumb::certificate(u);
    CHECK(checked(text).value().statement() == u.statement());
    CHECK((text.find("\"box\"") != std::string::npos) == problem.is_plain());
    CHECK((text.find("\"highest\"") != std::string::npos) == (basis == plumb::Basis::waves));
  }
}

}  // namespace typed_certificate_test

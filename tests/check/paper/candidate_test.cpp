#include <plumb/search/solution.hpp>

#include "equation/dense.hpp"

namespace candidate_test {

using namespace checks;

TEST_CASE("the Lipschitz bound for a power is that of (3.5)") {
  const Dense dense{2, 1, 3};
  const Sines omega = sines({{1, 1, 3}, {3, 1, 0.2}});
  for (const int p : {2, 3, 4, 5}) {
    const double c = dense.embedding(p + 1), gamma = p * (p - 1) * c * c * c / 2, t = 0.75;
    const auto g = plumb::lipschitz_bound(Power{p, 2, dense.domain()}, omega, {.sigma = 3});
    CHECK(near(g(t), 2 * gamma * t * std::pow(dense.norm(field(omega), p + 1) + c * t, p - 2)));
  }
}

TEST_CASE("the Lipschitz bound holds the true change of the linearisation") {
  const Dense dense;
  const Sines v = sines({{1, 1, 0.1}, {3, 1, -0.007}, {1, 3, -0.007}});
  const auto check = [&](const Terms& terms, const Sines& omega, double slack) {
    const std::vector<double> nu = dense.reciprocals(
        nonlinearity(terms, field(omega + v), 1) - nonlinearity(terms, field(omega), 1), whole_space, 7);
    const auto g = plumb::lipschitz_bound(Polynomial{terms}, omega, {.sigma = 1});
    CHECK(bounds_above(g(dense.h_norm(v)), std::max(nu.front(), -nu.back()), slack));
  };
  check({{2, -1}}, first_mode(2), 2.2);
  check({{3, 1, true}}, I(30) * v, 3);
  check({{3, 1, true}}, I(-30) * v, 3);
  check({{2, cosines({{2, 0, 1}})}, {4, 1}}, sines({{1, 1, 2}, {2, 1, 2}}), 30);
}

TEST_CASE("the norms of a series that changes sign are bounded above") {
  const Sines omega = sines({{2, 1, 2}});
  const auto c = detail::Candidate<I>::of(Polynomial{{{2, 1}, {3, 1}, {4, 1}}}, omega, {});
  CHECK(bounds_above(c.depth, 2, 1.01));
  for (const auto& [power, norm] : c.norms(c.equation.terms))
    CHECK(bounds_above(norm, Dense{}.norm(field(omega), power + 1), 1.02));
}

TEST_CASE("sigma is 1, less on a large rectangle, and more where the weight needs it") {
  const auto sigma = [](const Power& equation, const plumb::ProofOptions& options = {}) {
    return plumb::space_for(equation, first_mode(1), options).sigma().upper();
  };
  CHECK(sigma({}) == 1);
  CHECK(sigma({.domain = {100, 100}}) < lambda1 / 1e4);
  CHECK(sigma({.lambda = -30}) > 30);
  CHECK(sigma({.lambda = -30}) < 40);
  CHECK(sigma({}, {.sigma = 2.5}) == 2.5);
  CHECK_THROWS_AS(sigma({}, {.sigma = -1}), std::invalid_argument);
  CHECK_THROWS_AS(sigma({}, {.sigma = infinity}), std::invalid_argument);
}

TEST_CASE("an approximate solution must be a finite sine series") {
  CHECK_THROWS_AS(plumb::lipschitz_bound(Power{}, plumb::cosine_series<I>({{0, 0, 1}})),
                  std::invalid_argument);
  CHECK_THROWS_AS(plumb::lipschitz_bound(Power{}, first_mode(I(0.0, infinity))), std::invalid_argument);
}

}  // namespace candidate_test

#include <plumb/proof/branch_search.hpp>

#include "check/paper/paths.hpp"

namespace branch_search_test {

using namespace checks;
using plumb::follow_branch;

/// At five parameters of each piece, `exact` is within α of ω.
void check_against_exact(const plumb::Branch<I>& branch, const std::function<Sines(const I&)>& exact) {
  REQUIRE(branch.pieces.size() + 1 == branch.nodes.size());
  for (std::size_t k = 0; k < branch.pieces.size(); ++k) {
    const auto &a = branch.nodes[k], &b = branch.nodes[k + 1];
    CHECK(detail::identical(branch.pieces[k].from, a.parameter));
    CHECK(detail::identical(branch.pieces[k].to, b.parameter));
    for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const Sines error =
          I(1 - t) * a.omega + I(t) * b.omega - exact((1 - t) * a.parameter + t * b.parameter);
      CHECK(inf(plumb::h_norm(branch.space, error)) <= branch.pieces[k].alpha);
    }
  }
}

/// The failure is placed between two parameters that are both near `parameter`.
Verdict fails_near(const plumb::Result<plumb::Branch<I>>& branch, double parameter, double tolerance) {
  if (branch) return {false, "proved"};
  std::istringstream where(branch.failure().where);
  std::string word;
  double from = 0, to = 0;
  where >> word >> word >> word >> from >> word >> to;
  const bool placed = near(from, parameter, tolerance) && near(to, parameter, tolerance);
  return {placed && fails_with(branch, "a fold or a bifurcation"),
          branch.failure().message() + " against " + std::to_string(parameter)};
}

/// −Δu = s λ1 s_11 + u² − s s_11 u has the solution s·s_11, and there ∂f/∂u = s·s_11.
Family straight_family() { return {{{2, 1}}, {{0, first_mode(Domain{}.lambda1())}, {1, first_mode(-1)}}}; }

TEST_CASE("a followed branch holds the exact solutions of a curved family") {
  const Family family{{{0, sines({{2, 1, 1}})}}, {{1, 1}}, {2, 1}};
  const auto branch = follow_branch(family, I("-0.1"), I("12.1"), sines({{2, 1, 1}})).value();
  CHECK(detail::identical(branch.pieces.front().from, I("-0.1")));
  CHECK(detail::identical(branch.pieces.back().to, I("12.1")));
  CHECK(branch.morse_index == 0);
  check_against_exact(branch, [](const I& s) { return sines({{2, 1, 1 / (Domain{}.lambda1() - s)}}); });
}

TEST_CASE("a followed branch holds the exact solutions of nonlinear families") {
  check_against_exact(follow_branch(straight_family(), -3, 20, first_mode(-2.5)).value(), first_mode);
  const Family cubic{{{3, 1}}, {{0, first_mode(Domain{}.lambda1())}, {2, first_mode(-1)}}};
  check_against_exact(follow_branch(cubic, 0, 4, first_mode(0.1)).value(), first_mode);
}

TEST_CASE("a branch may start from a linear equation and a solution with no symmetry") {
  const Family family{{{0, sines({{1, 1, 20}, {2, 1, 20}})}}, {{3, -1}}};
  const auto branch = follow_branch(family, 0, 2, first_mode(1)).value();
  CHECK(branch.morse_index == 0);
  CHECK(near(branch.nodes[0].omega(0.5, 0.5), 20 / lambda1, 1e-4));
}

TEST_CASE("across a bifurcation the branch fails, and says where") {
  CHECK(fails_near(follow_branch(plumb::power_family<I>(3), 10, 25, first_mode(0)), lambda1, 1e-4));
  const double crossing = 1 / Dense{1, 1, 0}.reciprocals(field(first_mode(1)), odd_odd)[0];
  CHECK(fails_near(follow_branch(straight_family(), 20, 30, first_mode(20), {.proof = {.symmetry = odd_odd}}),
                   crossing, 1e-2));
}

TEST_CASE("a bifurcation is placed where it is, and not where Newton's method turns onto the other branch") {
  CHECK(fails_near(follow_branch(plumb::power_family<I>(3), 10, 25, first_mode(4)), lambda1, 1e-4));
}

TEST_CASE("a bifurcation is placed where it is, and not where the modes run out" *
          doctest::test_suite("slow")) {
  const Family family{{{2, 1}}, {{0, first_mode(-1)}}};
  CHECK(fails_near(follow_branch(family, 0, 800, first_mode(30)), 592.3838, 1e-4));
}

TEST_CASE("a branch that fails for another reason speaks of no fold") {
  const auto branch =
      follow_branch(Family{{{3, -1}}, {{1, -1}}}, 0, 8, first_mode(0), {.proof = {.sigma = 4.5}});
  CHECK(fails_with(branch, "raise sigma"));
  CHECK_FALSE(fails_with(branch, "fold"));
}

TEST_CASE("a search that starts at a degenerate solution does not ask for more modes") {
  const auto branch = follow_branch(plumb::power_family<I>(3), Domain{}.lambda1(), 25, first_mode(0));
  CHECK(fails_with(branch, "may be degenerate"));
  CHECK_FALSE(fails_with(branch, "modes"));
}

TEST_CASE("a bifurcation that breaks the symmetry is seen in the whole space only") {
  const Family family{{{3, -1}}, {{1, 1}}};
  CHECK(fails_near(follow_branch(family, 30, 60, first_mode(0)), 5 * pi * pi, 1e-4));
  const auto symmetric = follow_branch(family, 30, 60, first_mode(0), {.proof = {.symmetry = odd_odd}});
  std::ostringstream text;
  text << symmetric;
  CHECK(text.str().find("Morse index 1 in their symmetry class") != std::string::npos);
}

/// The largest s for which −Δu = u² + s·s_11 has a solution. With the first coefficient fixed, the others
/// follow by iteration and s from the first equation.
double fold() {
  const Eigen::MatrixXd table = waves(sine_modes(Parity::odd, 11));
  Eigen::MatrixXd c = Eigen::MatrixXd::Zero(6, 6);
  double largest = 0;
  for (int step = 0; step < 40; ++step) {
    const double amplitude = 12 + step / 16.0;
    c(0, 0) = amplitude;
    const Sampled u = between(table, c, table).array();
    c = 4 * moments(u * u, table, table);
    if (step >= 8) largest = std::max(largest, lambda1 * amplitude - c(0, 0));
    for (int k = 0; k < 36; ++k) c(k) /= Dense{1, 1, 0}.mu(1 + 2 * (k % 6), 1 + 2 * (k / 6));
  }
  return largest;
}

TEST_CASE("a branch goes close to a fold, fails across it, and says where") {
  const Family family{{{2, 1}}, {{0, first_mode(1)}}};
  const plumb::BranchOptions options{.proof = {.symmetry = odd_odd}};
  CHECK(follow_branch(family, 100, 0.99 * fold(), first_mode(6), options).proved());
  CHECK(fails_near(follow_branch(family, 100, 200, first_mode(6), options), fold(), 2e-3));
}

TEST_CASE("one thread and two give the same branch, and the same failure") {
  const auto follow = [](double to, int threads) {
    return follow_branch(plumb::power_family<I>(3), 16, to, first_mode(2.5),
                         {.proof = {.symmetry = odd_odd}, .threads = threads});
  };
  const auto one = follow(19.5, 1).value(), two = follow(19.5, 2).value();
  REQUIRE(one.pieces.size() > 8);
  REQUIRE(one.pieces.size() == two.pieces.size());
  for (std::size_t k = 0; k < one.pieces.size(); ++k) {
    for (const auto member :
         {&plumb::Piece<I>::to, &plumb::Piece<I>::delta, &plumb::Piece<I>::K, &plumb::Piece<I>::alpha})
      CHECK(detail::identical(one.pieces[k].*member, two.pieces[k].*member));
  }
  CHECK(follow(22, 1).failure().message() == follow(22, 2).failure().message());
}

TEST_CASE("bad input to follow_branch is refused, and a start with no solution fails") {
  const Family family = plumb::power_family<I>(3);
  CHECK_THROWS_AS((void)follow_branch(family, 1, 1, first_mode(0)), std::invalid_argument);
  CHECK_THROWS_AS((void)follow_branch(family, 2, 1, first_mode(0)), std::invalid_argument);
  CHECK_THROWS_AS((void)follow_branch(family, 0, I(1.0, infinity), first_mode(0)), std::invalid_argument);
  CHECK_THROWS_AS((void)follow_branch(family, 0, 1, first_mode(0), {.estimates = plumb::Estimates::paper}),
                  std::invalid_argument);
  CHECK(fails_with(follow_branch(Family{{{2, 1}}, {{0, first_mode(1)}}}, 200, 210, first_mode(6)),
                   "at the parameter 200"));
}

}  // namespace branch_search_test

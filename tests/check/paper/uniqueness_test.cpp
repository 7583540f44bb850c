#include <plumb/proof/uniqueness.hpp>

#include "check/paper/paths.hpp"

namespace uniqueness_test {

using namespace checks;
using plumb::prove_uniqueness;

const plumb::BranchOptions symmetric{.proof = {.symmetry = odd_odd}};

/// The positive branch for p = 3, in steps of 1 from `first` to 15 and then through `rest`.
plumb::Result<plumb::Branch<I>> branch_through(const std::vector<I>& rest, const I& first = 0,
                                               double last_scale = 1) {
  std::vector<I> lambdas{first};
  for (int k = 1; k <= 15; ++k) lambdas.emplace_back(k);
  lambdas.insert(lambdas.end(), rest.begin(), rest.end());
  Nodes nodes = positive_nodes(lambdas, 11);
  nodes.back().omega = I(last_scale) * nodes.back().omega;
  return plumb::prove_branch(plumb::power_family<I>(3), nodes, symmetric);
}

const plumb::Branch<I>& good_branch() {
  static const plumb::Branch<I> branch = branch_through({I("15.6")}).value();
  return branch;
}

TEST_CASE("(2.4) holds for lambda_bar = 15.6, and not for 15.5") {
  const auto theorem = prove_uniqueness(good_branch()).value();
  CHECK(theorem.p == 3);
  REQUIRE(theorem.assumes.size() == 1);
  CHECK(theorem.assumes[0].starts_with("Berestycki and Nirenberg"));
  CHECK(detail::identical(theorem.lambda_bar, I("15.6")));
  CHECK(near(theorem.sup_limit, std::sqrt(15.6 / 2)));
  CHECK(theorem.sup_limit <= sqrt(I("7.8")));
  CHECK(fails_with(prove_uniqueness(branch_through({15.5})), "(2.4)"));
  std::ostringstream text;
  text << theorem;
  for (const std::string& cited : theorem.assumes) CHECK(text.str().find(cited) != std::string::npos);
}

TEST_CASE("(2.4) is about the true solution, not about a last node that is too low") {
  const auto branch = branch_through({15.5}, 0, 0.99).value();
  REQUIRE(branch.nodes.back().height < I(std::sqrt(15.5 / 2)));
  CHECK(fails_with(prove_uniqueness(branch), "(2.4)"));
  const auto theorem = prove_uniqueness(branch_through({16, 17, 17.5, 18, 18.375, 18.5}, 0, 0.995)).value();
  CHECK(bounds_above(theorem.sup_bound, 1.4932424623, 1.05));
}

TEST_CASE("(2.4) is strict, and its sup error is that of the branch's class") {
  plumb::Branch<I> branch = good_branch();
  const auto theorem = prove_uniqueness(branch).value();
  branch.symmetry = whole_space;
  I& height = branch.nodes.back().height;
  const I error = theorem.sup_bound - height;
  CHECK(near(prove_uniqueness(branch)->sup_bound - height, middle(error) * 0.13201 / 0.10771, 2e-2));
  branch.symmetry = odd_odd;
  int proved = 0;
  for (int ulps = -3; ulps <= 3; ++ulps) {
    height = middle(theorem.sup_limit - error) + ulps * 0x1p-51;
    const auto edge = prove_uniqueness(branch);
    if (edge) CHECK(edge->sup_bound < edge->sup_limit);
    proved += edge ? 1 : 0;
  }
  CHECK(proved > 0);
  CHECK(proved < 7);
}

TEST_CASE("(2.4) is true as printed, however near its two sides are") {
  auto theorem = prove_uniqueness(good_branch()).value();
  const auto printed = [&](double bound, double limit) {
    theorem.sup_bound = bound;
    theorem.sup_limit = limit;
    std::ostringstream text;
    text << theorem;
    return text.str();
  };
  CHECK(printed(1.0 / 3, 2.0 / 3).find("sup u <= 0.33333334 < 0.66666666\n") != std::string::npos);
  CHECK(printed(1 + 0x1p-40, 1 + 0x1p-39).find("<= 1.00000000000091 < 1.000000000001818\n") !=
        std::string::npos);
}

TEST_CASE("the right side of (2.4) on rectangles") {
  // On 2 × 1, λ1 = 5π²/4 and λ2 = 2π².
  for (const Domain& domain : {Domain{2, 1}, Domain{1, 2}}) {
    CHECK(near(detail::sup_limit(2, domain, I(10)), 0.6 * 10 / 2));
    CHECK(near(detail::sup_limit(5, domain, I(10)), std::pow(0.6 * 10 / 5, 0.25)));
  }
}

TEST_CASE("a gap in the grid proves nothing") {
  for (const std::size_t k : {std::size_t{0}, std::size_t{7}, good_branch().pieces.size() - 1}) {
    plumb::Branch<I> branch = good_branch();
    branch.pieces.erase(branch.pieces.begin() + std::ptrdiff_t(k));
    CHECK(fails_with(prove_uniqueness(branch), "no gap between the parameters " + std::to_string(k)));
  }
  CHECK(fails_with(prove_uniqueness(branch_through({16}, 1e-9)), "no gap"));
  CHECK(fails_with(prove_uniqueness(branch_through({16}, I(0.0, 1e-9))), "no gap"));
}

TEST_CASE("the branch of zero solutions, or one piece that may hold zero, proves nothing") {
  CHECK(fails_with(
      prove_uniqueness(plumb::prove_branch(plumb::power_family<I>(3), zero_nodes({0, 10, 18.5}), symmetric)),
      "Corollary 3.1"));
  plumb::Branch<I> branch = good_branch();
  branch.pieces[5].omega_norm = branch.pieces[5].alpha;
  CHECK(fails_with(prove_uniqueness(branch), "Corollary 3.1"));
}

TEST_CASE("lambda_bar must lie between 0 and lambda_1") {
  plumb::Branch<I> branch = good_branch();
  branch.nodes.back().parameter = branch.pieces.back().to = Domain{}.lambda1();
  CHECK(fails_with(prove_uniqueness(branch), "lambda_bar < lambda_1"));
  branch.pieces.clear();
  branch.nodes.back().parameter = 0;
  CHECK(fails_with(prove_uniqueness(branch), "0 < lambda_bar"));
}

TEST_CASE("only the power family has the uniqueness theorem") {
  const Terms cube{{3, 1, true}}, linear{{1, 1}};
  for (const Family& family :
       {Family{{{3, 1}}, linear}, Family{{{3, 2, true}}, linear}, Family{{{3, I(1.0, 1.5), true}}, linear},
        Family{{{3, cosines({{0, 0, 1}, {2, 0, 0.5}}), true}}, linear},
        Family{{{3, 1, true}, {0, 1}}, linear}, Family{cube, {{1, 2}}}, Family{cube, {{2, 1}}},
        Family{cube, {{1, 1}, {2, 1}}}, Family{cube, {}}, Family{linear, linear}, Family{{{0, 1}}, linear}}) {
    plumb::Branch<I> branch = good_branch();
    branch.family = family;
    CHECK_THROWS_AS((void)prove_uniqueness(branch), std::invalid_argument);
  }
  CHECK(detail::power_of_family(Family{{{4, 1}}, linear}) == 4);
}

TEST_CASE("a failure of the branch is the failure of the theorem") {
  CHECK(fails_with(prove_uniqueness(branch_through({19.7})), "refine the grid"));
}

}  // namespace uniqueness_test

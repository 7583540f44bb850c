#include <plumb/proof/branch.hpp>

#include "check/paper/paths.hpp"

namespace branch_test {

using namespace checks;
using plumb::Estimates;
using plumb::prove_branch;

TEST_CASE("the first half-interval has the figures of the paper's Table 2") {
  const auto branch = prove_branch(plumb::power_family<I>(3), positive_nodes({0, I("0.1"), I("0.3")}, 31),
                                   {.proof = {.symmetry = odd_odd}, .estimates = Estimates::paper})
                          .value();
  REQUIRE(branch.pieces.size() == 4);
  CHECK(branch.morse_index == 1);
  CHECK(encloses(branch.pieces[0].to, 0.05, 1e-14));
  CHECK(bounds_below(branch.pieces[0].delta, 0.0005944, 0.98));
  CHECK(near(branch.pieces[0].K, 1.7443526, 2e-7));
  CHECK(bounds_below(branch.pieces[0].alpha, 0.0010379, 0.98));
}

TEST_CASE("every piece of a proved branch holds the true defect and K, in the whole space by default") {
  const Family power = plumb::power_family<I>(3), other = nonlinear_family();
  for (const auto& [family, nodes] :
       {std::pair{power, positive_nodes({5, 5.25, 5.625})},
        std::pair{other, approx::continuation<I>(other, {0, 0.5, 1.25}, first_mode(0), {.modes = 7})}}) {
    for (const Estimates estimates : {Estimates::sharp, Estimates::paper}) {
      const auto branch = prove_branch(family, nodes, {.estimates = estimates}).value();
      CHECK(branch.symmetry == whole_space);
      const std::size_t parts = estimates == Estimates::sharp ? 1 : 2;
      REQUIRE(branch.pieces.size() == 2 * parts);
      I reached = nodes[0].parameter;
      for (std::size_t k = 0; k < branch.pieces.size(); ++k) {
        const plumb::Piece<I>& piece = branch.pieces[k];
        const Extremes truth = extremes(family, Dense::of(branch.space), whole_space, nodes[k / parts],
                                        nodes[k / parts + 1], piece.from, piece.to);
        CHECK(detail::identical(std::exchange(reached, piece.to), piece.from));
        CHECK(bounds_above(piece.delta, truth.delta));
        CHECK(bounds_above(piece.K, truth.K, 1.9, 1e-4));
        CHECK(bounds_above(piece.alpha, middle(piece.K * piece.delta), 2));
      }
      CHECK(detail::identical(reached, nodes.back().parameter));
    }
  }
}

TEST_CASE("a grid that is too coarse fails, and says where") {
  for (const Estimates estimates : {Estimates::sharp, Estimates::paper}) {
    const auto branch = prove_branch(plumb::power_family<I>(3), positive_nodes({0, 18.5}),
                                     {.proof = {.symmetry = odd_odd}, .estimates = estimates});
    CHECK(fails_with(branch, "between the parameters 0"));
    CHECK(fails_with(branch, "refine the grid"));
  }
}

TEST_CASE("nodes on two different branches are not joined") {
  Nodes nodes = positive_nodes({5, 5.125});
  nodes[1].omega = I(-1) * nodes[1].omega;
  for (const Estimates estimates : {Estimates::sharp, Estimates::paper})
    CHECK_FALSE(prove_branch(Family{{{3, 1}}, {{1, 1}}}, nodes, {.estimates = estimates}).proved());
}

TEST_CASE("a branch fails at or across a degenerate solution") {
  const Family family = plumb::power_family<I>(3);
  CHECK(
      fails_with(prove_branch(family, zero_nodes({10, 19, 20})), "nondegenerate between the parameters 19"));
  CHECK(fails_with(prove_branch(family, zero_nodes({10, Domain{}.lambda1()})), "at the parameter 19.739"));
}

TEST_CASE("one sigma serves the whole branch, and nodes of different classes are aligned") {
  const Family family{{{3, -1}}, {{1, 1}}};
  const auto branch =
      prove_branch(family, Nodes{{-20, first_mode(0)}, {-10, sines({{2, 1, 1e-3}})}, {0, first_mode(0)}})
          .value();
  CHECK(branch.space.sigma() > I(20));
  CHECK(branch.nodes[0].omega.symmetry() == any_odd);
  CHECK(bounds_above(branch.pieces[0].alpha, Dense::of(branch.space).h_norm(sines({{2, 1, 1e-3}})), 5));
}

TEST_CASE("a branch may pass a parameter at which the equation has more symmetry") {
  const Family family{{{1, 26}}, {{1, cosines({{1, 0, 4}})}}};
  const Nodes nodes = zero_nodes({-1, 0, 1});
  const auto branch = prove_branch(family, nodes).value();
  const Extremes truth = extremes(family, Dense::of(branch.space), whole_space, nodes[1], nodes[2], 0, 1);
  CHECK(bounds_above(branch.pieces[1].K, truth.K, 1.1));
}

TEST_CASE("bad nodes and options of a branch") {
  const Family family = plumb::power_family<I>(3);
  CHECK(fails_with(prove_branch(family, zero_nodes({1, 1})), "rise"));
  CHECK(fails_with(prove_branch(family, zero_nodes({0, 2, 1})), "rise"));
  CHECK(fails_with(prove_branch(family, zero_nodes({I(0.0, 2.0), I(1.0, 3.0)})), "rise"));
  CHECK_THROWS_AS((void)prove_branch(family, zero_nodes({0})), std::invalid_argument);
  CHECK_THROWS_AS((void)prove_branch(family, zero_nodes({0, I(1.0, infinity)})), std::invalid_argument);
  CHECK_THROWS_AS((void)prove_branch(family, zero_nodes({0, 1}), {.threads = 0}), std::invalid_argument);
  const Family forced{{}, {{0, sines({{2, 1, 1}})}}};
  CHECK_THROWS_AS((void)prove_branch(forced, zero_nodes({0, 1}), {.proof = {.symmetry = odd_odd}}),
                  std::invalid_argument);
  CHECK_THROWS_AS((void)prove_branch(family, Nodes{{0, first_mode(0)}, {1, sines({{2, 1, 0}})}},
                                     {.proof = {.symmetry = odd_odd}}),
                  std::invalid_argument);
}

}  // namespace branch_test

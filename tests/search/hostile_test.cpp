// The checks are handed proposals that no honest search would make.
#include <plumb/proof/certificate.hpp>
#include <plumb/search/solution.hpp>

#include "check/paper/paths.hpp"
#include "check/spectrum/problems.hpp"

namespace hostile_test {

using namespace checks;
using Proposal = detail::ClassProposal<I>;
using Plan = detail::HomotopyPlan;
using Spoil = std::function<void(Proposal&)>;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

detail::Symbol odd_symbol() { return detail::symbol_of(plumb::Space<I>(), odd_odd); }

/// The library's proposals, changed by `spoil`.
detail::Proposer<I> spoilt(const Spoil& spoil) {
  return [spoil](const detail::WeightedProblem<I>& problem, const plumb::EigenOptions& options,
                 bool past_one) -> plumb::Result<Proposal> {
    Proposal proposal = detail::propose_eigenvalues(problem, options, past_one).value();
    spoil(proposal);
    return proposal;
  };
}

Spoil each_claim(const std::function<void(detail::ProjectionClaim&)>& spoil) {
  return [spoil](Proposal& p) {
    for (auto& claim : p.claims) spoil(claim);
  };
}

Spoil with_modes(plumb::Wave wave, Parity parity) {
  return [=](Proposal& p) {
    for (plumb::Field<I>& f : p.trial) {
      plumb::Modes x{wave, parity, 0};
      x.highest = x[f.axes()[0].size() - 1];
      f = Sines(x, f.axes()[1], f.coefficients());
    }
  };
}

/// Each spoils a proposal for the odd-odd class that has two trial functions or more.
std::vector<Spoil> hostile_changes() {
  return {with_modes(plumb::Wave::sine, Parity::even), with_modes(plumb::Wave::sine, Parity::any),
          with_modes(plumb::Wave::cosine, Parity::even), [](Proposal& p) { p.trial.back() = first_mode(1); },
          [](Proposal& p) { p.trial[0] = detail::scaled(p.trial[0], I(1.0, infinity)); },
          [](Proposal& p) { p.trial[0] = detail::scaled(p.trial[0], I(0)); },
          [](Proposal& p) { p.trial[1] = p.trial[0]; }, [](Proposal& p) { p.trial.erase(p.trial.begin()); },
          [](Proposal& p) { p.trial = {p.trial[0]}; }, [](Proposal& p) { p.trial.clear(); },
          [](Proposal& p) { p.claims.clear(); },
          [](Proposal& p) {
            p = {p.trial, plumb::Separation::homotopy, {}, {not_a_number}};
          },
          [](Proposal& p) {
            p = {p.trial, plumb::Separation::homotopy, {}, {12}};
          },
          each_claim([](auto& claim) { claim.t = not_a_number; }),
          each_claim([](auto& claim) { claim.t = -claim.t; }), each_claim([](auto& claim) { claim.t /= 4; }),
          each_claim([](auto& claim) { claim.cutoff = not_a_number; }),
          each_claim([](auto& claim) { claim.cutoff = 0; }), each_claim([](auto& claim) { claim.below = 0; }),
          each_claim([](auto& claim) { claim.below = -1; }),
          each_claim([](auto& claim) { claim.below += 50; }),
          // The first eigenfunction is left out, and the count is lowered to match.
          [](Proposal& p) {
            p.trial.erase(p.trial.begin());
            for (auto& claim : p.claims) --claim.below;
          }};
}

TEST_CASE("hostile proposals give only failures, for eigenvalues, a solution, a branch and a certificate") {
  const Nodes nodes = positive_nodes({5, 5.125}, 11);
  const plumb::ProofOptions options{.symmetry = odd_odd, .eigenvalues = 2};
  const auto candidate = detail::Candidate<I>::of(Power{3, 5}, nodes[0].omega, options);
  const std::string text = R"({"format": 1, "problem": {"width": "1", "height": "1", "terms": [{"power": 1,
    "modulus": false, "coefficient": [{"x": {"wave": "cosine", "parity": "even"},
    "y": {"wave": "cosine", "parity": "even"}, "coefficients": [["60"]]}]}]},
    "solution": {"sigma": "1", "symmetry": {"x": "odd", "y": "odd"}, "omega": {"x": {"wave": "sine",
    "parity": "odd"}, "y": {"wave": "sine", "parity": "odd"}, "coefficients": [["0"]]}}})";
  const auto outcomes = [&](const Spoil& spoil) {
    const detail::Proposers<I> propose{spoilt(spoil), detail::propose_eigenvalues<I>};
    return std::vector{
        detail::check_eigenvalues(odd_symbol(), detail::fields_of(bump()), {.count = 2}, propose.own)
            .proved(),
        detail::check_solution(candidate, options, propose).proved(),
        detail::check_branch(plumb::power_family<I>(3), nodes, {.proof = options}, propose.own).proved(),
        detail::certificates::check_any(text, {}, propose).proved()};
  };
  CHECK(outcomes([](Proposal&) {}) == std::vector(4, true));
  const std::vector<Spoil> changes = hostile_changes();
  for (std::size_t k = 0; k < changes.size(); ++k) {
    CAPTURE(k);
    CHECK(outcomes(changes[k]) == std::vector(4, false));
  }
}

TEST_CASE("an eigenvalue past the proposed count has rho as its lower end, and no more") {
  auto problem = weighted({}, 10, odd_odd);
  const double first = Dense{}.mu(1, 1) / 10, second = Dense{}.mu(3, 1) / 10;
  Proposal proposal{.trial = {sines({{1, 1, 1}, {3, 1, 0}}), sines({{3, 1, 1}})},
                    .claims = {{1, 1.01 / second, 50}}};
  const std::vector<I> kappa = detail::class_bounds(problem, proposal)->kappa;
  CHECK(encloses(kappa.at(0), first, 1e-10));
  CHECK(near(inf(kappa.at(1)), second / 1.01));
  proposal.trial[1] = detail::scaled(proposal.trial[1], I(1.0, infinity));
  CHECK(fails_with(detail::class_bounds(problem, proposal), "trial functions are finite"));
}

TEST_CASE("a proposal for fewer eigenvalues than were asked for fails") {
  const auto fewer = [](const detail::WeightedProblem<I>& problem, plumb::EigenOptions options,
                        bool past_one) {
    options.count = 1;
    return detail::propose_eigenvalues(problem, options, past_one);
  };
  CHECK(fails_with(detail::check_eigenvalues<I>(odd_symbol(), detail::fields_of(bump()), {.count = 6}, fewer),
                   "each eigenvalue asked for"));
}

TEST_CASE("hostile plans for the homotopy give only failures") {
  const auto problem = weighted({}, bump(), odd_odd);
  const Plan honest = detail::plan_homotopy(problem, detail::sine_shape(odd_odd, 15, 15), 6)->first;
  REQUIRE(honest.steps.size() >= 2);
  REQUIRE(detail::homotopy_floor(problem, honest).proved());
  const auto outcome = [&](const std::function<void(std::vector<Plan::Step>&)>& spoil) {
    Plan plan = honest;
    spoil(plan.steps);
    return detail::homotopy_floor(problem, plan);
  };
  CHECK(fails_with(outcome([](auto& steps) { steps.back().s = 0; }), "rises"));
  CHECK(fails_with(outcome([](auto& steps) { steps.back().s = 1.01; }), "rises"));
  CHECK(fails_with(outcome([](auto& steps) { steps[0].s = not_a_number; }), "rises"));
  CHECK(fails_with(outcome([](auto& steps) { steps[0].trial = {sines({{2, 1, 1}})}; }), "of the class"));
  CHECK(fails_with(outcome([](auto& steps) { steps[0].trial.clear(); }), "a trial function"));
  CHECK(fails_with(outcome([](auto& steps) { steps[0].trial.resize(30, steps[0].trial[0]); }),
                   "for each trial"));
  CHECK_FALSE(outcome([](auto& steps) { steps[0].trial.push_back(steps[0].trial[0]); }).proved());
}

TEST_CASE("a chain takes nodes in any order, and keeps no piece of a segment that it splits") {
  const Nodes nodes = positive_nodes({5, 5.25, 5.125}, 11);
  detail::Workers workers(1, {});
  detail::Chain<I> chain(Path(plumb::power_family<I>(3), nodes).setting, plumb::Estimates::sharp, workers);
  const auto add = [&](const plumb::Node<I>& node) {
    return chain.add(
        1, [&](std::size_t) { return node; }, {}, 0);
  };
  REQUIRE_FALSE(add(nodes[1]));
  CHECK(fails_with(chain.branch(), "fewer than two"));
  REQUIRE_FALSE(add(nodes[0]));
  CHECK(chain.branch()->pieces.size() == 1);
  CHECK(add(nodes[0]));
  CHECK(add({I(5.2, 5.3), nodes[1].omega}));
  CHECK(add({5.2, first_mode(0)}));
  REQUIRE_FALSE(add({nodes[2].parameter, nodes[2].omega}));
  CHECK(detail::identical(chain.branch()->pieces.at(0).to, nodes[2].parameter));
  REQUIRE_FALSE(add({5.0625, I(1.1) * nodes[0].omega}));
  CHECK(fails_with(chain.branch(), "between the parameters 5 and 5.0625"));
}

}  // namespace hostile_test

// Steps that are mismatched give no theorem, and each verdict says what it is about.
#include <plumb/proof/branch_search.hpp>
#include <plumb/search/solution.hpp>

#include "equation/dense.hpp"

namespace steps_test {

using namespace checks;
using plumb::defect_bound;
using plumb::inverse_bound;
using plumb::lipschitz_bound;
using plumb::prove_existence;
using plumb::Steps;

template <class T>
Verdict prints(const T& result, const std::string& words) {
  std::ostringstream out;
  out << result;
  return {out.str().find(words) != std::string::npos, out.str()};
}

TEST_CASE("the steps are those of the free functions, given one sigma and one class") {
  const Power equation{3, I("2.7")};
  const Sines omega = approx::positive_solution(equation, {.modes = 11});
  const plumb::ProofOptions options{.sigma = 5, .symmetry = odd_odd};
  const Steps steps(equation, omega, {.sigma = 5});
  CHECK(steps.symmetry() == odd_odd);
  CHECK(detail::identical(steps.space().sigma(), I(5)));
  CHECK(detail::identical(steps.defect(), defect_bound(equation, omega, options)));
  CHECK(near(*steps.inverse(), middle(*inverse_bound(equation, omega, options)), 1e-8));
  const I alpha = steps.existence()->alpha;
  CHECK(detail::identical(prove_existence(steps.defect(), steps.inverse(), steps.lipschitz())->alpha, alpha));
  CHECK(near(*steps.nontrivial(), Dense{1, 1, 5}.h_norm(omega) - middle(alpha)));
  CHECK(detail::identical(*steps.sup_error(), plumb::sup_error_bound(equation, omega, alpha, options)));
  CHECK(prints(
      steps.existence(),
      "  for -Laplace u = 2.7 u + |u|^3 on the 1 x 1 rectangle, with u = 0 on its boundary,\n  in the "
      "symmetry class odd-odd, where H has the norm (|grad u|^2 + sigma |u|^2)^(1/2) with sigma = 5\n"));
}

TEST_CASE("a solution that is nondegenerate in its class only is not called nondegenerate without that") {
  const Polynomial equation{{{1, Domain{}.lambda2()}, {3, -1}}};
  const Sines zero = first_mode(0);
  const plumb::ProofOptions options{.symmetry = odd_odd};
  CHECK(prints(prove_existence(defect_bound(equation, zero, options), inverse_bound(equation, zero, options),
                               lipschitz_bound(equation, zero, options)),
               "in the class in which K holds, and conditional on the given delta, K and g"));
  const Steps steps(equation, zero);
  CHECK(prints(steps.existence(), "in the symmetry class odd-odd"));
  CHECK(prints(steps.linearisation(), "in the symmetry class odd-odd"));
  CHECK(prints(steps.solution(), "u - u^3 on the 1 x 1 rectangle"));
  CHECK(prints(plumb::linearise(equation, zero, {.symmetry = even_even}), "class even-even"));
  CHECK(fails_with(Steps(equation, zero, {.symmetry = whole_space}).existence(), "1 is not an eigenvalue"));
}

TEST_CASE("Corollary 3.1 takes the norm of the steps, and finds no solution but 0") {
  const Steps steps(Polynomial{{{3, -1}}, {2, 2}}, first_mode(0.01));
  REQUIRE(steps.existence()->alpha < plumb::h_norm(plumb::Space<I>({2, 2}), first_mode(0.01)));
  CHECK(fails_with(steps.nontrivial(), "Corollary 3.1"));
}

TEST_CASE("a K from a class that the equation leaves proves no solution") {
  const Polynomial equation{{{1, Domain{}.lambda2()}, {0, sines({{2, 1, 1}})}}};
  const Sines zero = first_mode(0);
  const I K = plumb::linearise(equation, zero, {.symmetry = odd_odd})->K;
  CHECK(fails_with(prove_existence(defect_bound(equation, zero), K, lipschitz_bound(equation, zero)),
                   "at most K"));
  CHECK_THROWS_AS(Steps(equation, zero, {.symmetry = odd_odd}), std::invalid_argument);
  const Steps steps(equation, zero);
  CHECK_FALSE(steps.existence().proved());
  CHECK_FALSE(steps.nontrivial().proved());
  CHECK_FALSE(steps.sup_error().proved());
}

TEST_CASE("a delta or a K of another norm, or the two swapped, are refused") {
  const Sines omega = approx::positive_solution(Power{}, {.modes = 11});
  const I delta = defect_bound(Power{}, omega), K = *inverse_bound(Power{}, omega, {.symmetry = odd_odd});
  const auto g = lipschitz_bound(Power{}, omega);
  CHECK(prove_existence(delta, K, g).proved());
  CHECK(fails_with(prove_existence(K, delta, g), "at most K"));
  CHECK(fails_with(prove_existence(delta, 0.999 * K, g), "at most K"));
  CHECK(fails_with(prove_existence(defect_bound(Power{}, omega, {.sigma = 100}), K, g), "at most delta"));
  const plumb::ProofOptions stiff{.sigma = 100};
  CHECK(fails_with(prove_existence(delta, K, lipschitz_bound(Power{}, omega, stiff)), "at most K"));

  const Polynomial wide{{{0, first_mode(1)}}, {20, 20}};
  const Sines zero = first_mode(0);
  CHECK(fails_with(prove_existence(plumb::l2_defect_bound(wide, zero), inverse_bound(wide, zero),
                                   lipschitz_bound(wide, zero)),
                   "at most delta"));
}

TEST_CASE("a ball is printed to its safe sides") {
  CHECK(prints(plumb::Ball<I>{I(1) / 3, I(2) / 3, ""},
               "within 0.3333334 of omega in H, and no other within 0.6666666\n"));
}

TEST_CASE("numbers in a verdict are exact, or marked as near, and the ends of a branch claim no more") {
  const Terms terms{
      {3, cosines({{0, 0, 1}, {1, 0, I("-0.5")}})}, {0, sines({{2, 1, -19.7}})}, {1, I("[4.99, 5.01]")}};
  CHECK(detail::terms_phrase(terms) ==
        "(1 - 0.5 cos(pi x/a)) u^3 - ~19.7 sin(2 pi x/a) sin(pi y/b) + [4.99, 5.01] u");
  CHECK(detail::rectangle_phrase(Domain{I(1, 2), I("0.1")}) == "every [1, 2] x 0.1 rectangle");
  CHECK(detail::range_phrase(I(0.1), I(19.7)) == "from 0.10000000000000001 to 19.699999999999999");
  CHECK(detail::range_phrase(I("0.1"), I("19.7")) == "from 0.1 to 19.7");
  CHECK(prints(
      plumb::follow_branch(plumb::power_family<I>(3), 1, 2, {}),
      "for -Laplace u = |u|^3 + parameter (u) on the 1 x 1 rectangle, with u = 0 on its boundary,\n  in "
      "the whole space"));
}

}  // namespace steps_test

#include <plumb/proof/existence.hpp>

#include "equation/checks.hpp"

namespace existence_test {

using namespace checks;
using Lipschitz = plumb::LipschitzBound<I>;

plumb::Result<plumb::Existence<I>> prove(const I& delta, const I& K, const std::vector<I>& g) {
  return plumb::prove_existence(delta, K, Lipschitz{g});
}

TEST_CASE("Theorem 3.1 is sharp for the equation x/K - c x^2/2 = delta") {
  const double K = 2, c = 3, fold = 1 / (2 * c * K * K);
  for (const double share : {1e-200, 1e-12, 0.1, 0.9, 0.999999}) {
    const double delta = share * fold, root = 2 * K * delta / (1 + std::sqrt(1 - share));
    const auto existence = prove(delta, K, {c}).value();
    CHECK(bounds_above(existence.alpha, root, 1 + 1e-8, 1e-12));
    CHECK(bounds_below(existence.uniqueness_radius, 1 / (c * K), 1 - 1e-8, 0));
  }
  CHECK(fails_with(prove(1.000001 * fold, K, {c}), "(3.4)"));
  CHECK_FALSE(prove(0.5, 1, {1}).proved());  // The root is double, and so degenerate.
}

TEST_CASE("alpha is nearly least for a g of higher degree") {
  // α/2 − α(α + 4α³)/2 rises up to α = 0.2949, where it is 0.08884.
  const auto room = [](double alpha) { return alpha / 2 - alpha * (alpha + 4 * std::pow(alpha, 3)) / 2; };
  for (const double alpha : {0.01, 0.28}) {
    const auto existence = prove(room(alpha), 2, {1, 0, 4}).value();
    CHECK(bounds_above(existence.alpha, alpha, 1 + 1e-8, 1e-14));
    const double r = existence.uniqueness_radius.upper();
    CHECK(bounds_below(2 * (r + 4 * r * r * r), 1, 1 - 1e-8, 0));
  }
  CHECK(prove(0.0888, 2, {1, 0, 4}).proved());
  CHECK(fails_with(prove(0.0889, 2, {1, 0, 4}), "(3.4)"));
}

TEST_CASE("Theorem 3.1 takes the upper ends of delta, K and g") {
  const auto wide = prove(I(0.0, 0.03), I(1.0, 2.0), {I(0.0, 3.0)}).value(),
             ends = prove(0.03, 2, {3}).value();
  CHECK(detail::identical(wide.alpha, ends.alpha));
  CHECK(detail::identical(wide.uniqueness_radius, ends.uniqueness_radius));
}

TEST_CASE("Theorem 3.1 for a linear equation and for an exact solution") {
  CHECK(bounds_above(prove(1e6, 3, {})->alpha, 3e6, 1 + 1e-10, 0));
  CHECK(prove(1e6, 3, {0})->uniqueness_radius > I(1e80));
  CHECK(prove(0, 3, {1})->alpha.upper() == 0);
}

TEST_CASE("(3.5) is strict") {
  CHECK(fails_with(detail::uniqueness_radius(I(0.25), I(2), Lipschitz{{2}}), "(3.5)"));
  const I alpha = 0.25 - 1e-14;
  CHECK(detail::identical(detail::uniqueness_radius(alpha, I(2), Lipschitz{{2}}).value(), alpha));
}

TEST_CASE("Theorem 3.1 fails for infinite or huge bounds, and refuses negative ones") {
  const I unbounded(1.0, infinity);
  CHECK(fails_with(prove(unbounded, 1, {1}), "finite"));
  CHECK(fails_with(prove(0, unbounded, {1}), "finite"));
  CHECK(fails_with(prove(0, 1, {1, unbounded}), "finite"));
  CHECK_FALSE(prove(1e300, 1e300, {1e300}).proved());
  CHECK_FALSE(prove(1e300, 1e300, {}).proved());
  CHECK_THROWS_AS((void)prove(-1, 1, {1}), std::invalid_argument);
  CHECK_THROWS_AS((void)prove(1, 0, {1}), std::invalid_argument);
  CHECK_THROWS_AS((void)prove(1, 1, {1, -1}), std::invalid_argument);
  const plumb::Result<I> no_K = plumb::Failure{.inequality = "a bound K"};
  CHECK(fails_with(plumb::prove_existence(I(0), no_K, Lipschitz{{1}}), "a bound K"));
}

TEST_CASE("Corollary 3.1 needs alpha strictly below the norm") {
  CHECK(detail::identical(plumb::prove_nontrivial(I(1.0, 2.0), I(3.0, 5.0)).value(), I(1)));
  CHECK(fails_with(plumb::prove_nontrivial(I(2), I(2)), "Corollary 3.1"));
  CHECK(fails_with(plumb::prove_nontrivial(I(1.0, 3.5), I(3.0, 5.0)), "Corollary 3.1"));
}

TEST_CASE("the statement of existence is rounded to its safe sides") {
  std::ostringstream text;
  text << plumb::Existence<I>{1.00000001, 2.99999999};
  CHECK(text.str().find("within 1.000001 ") != std::string::npos);
  CHECK(text.str().find("within 2.999999\n") != std::string::npos);
}

}  // namespace existence_test

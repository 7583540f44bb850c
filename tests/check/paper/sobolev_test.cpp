#include <plumb/approx/solution.hpp>
#include <plumb/search/solution.hpp>

#include "check/paper/known_values.hpp"
#include "equation/dense.hpp"

namespace sobolev_test {

using namespace checks;
using plumb::sobolev_constant;

Sines extremal(int q, int modes, const Domain& domain = {}) {
  return approx::positive_solution(Power{q - 1, 0, domain}, {.modes = modes});
}

TEST_CASE("the best Sobolev constants hold the known values, with many modes and with few") {
  struct Case {
    int q, modes;
    const char* digits;
    double width;
  };
  for (const Case& c : {Case{3, 3, "0.2571247501761", 1e-3}, Case{3, 63, "0.2571247501761", 1e-12},
                        Case{4, 7, "0.285244460719258966", 1e-5}, Case{4, 31, "0.285244460719258966", 1e-13},
                        Case{6, 21, "0.3338404215110", 1e-5}, Case{6, 47, "0.3338404215110", 1e-12}}) {
    CAPTURE(c.q);
    CAPTURE(c.modes);
    const auto found = sobolev_constant<I>(c.q, {}, extremal(c.q, c.modes)).value();
    CHECK(overlaps(found.constant, beginning_with<I>(c.digits)));
    CHECK(width(found.constant) < c.width);
    CHECK(found.assumes.size() == 1);
  }
}

TEST_CASE("the Sobolev enclosure is the energy of omega, widened by its formula") {
  const Dense dense, flat{1, 1, 0};
  const Sines omega = extremal(4, 15) + sines({{3, 1, 0.006}, {1, 3, 0.006}});
  const I delta = plumb::defect_bound(Power{}, omega);
  const auto g = plumb::lipschitz_bound(Power{}, omega);
  const I alpha =
      plumb::prove_existence(delta, plumb::inverse_bound(Power{}, omega, {.symmetry = odd_odd}), g)->alpha;
  const double energy = std::pow(flat.h_norm(omega), 2) / 2 - std::pow(dense.norm(field(omega), 4), 4) / 4;
  const double error = middle(delta * alpha / 2 + g(alpha) * sqr(alpha) / 4);
  const I constant = sobolev_constant<I>(4, {}, omega)->constant;
  CHECK(near(inf(constant), std::pow(4 * (energy + error), -0.25), 1e-9));
  CHECK(near(sup(constant), std::pow(4 * (energy - error), -0.25), 1e-9));
  CHECK(encloses(constant, 0.285244460719258966));
  CHECK(constant.upper() - 0.285244460719258966 < 0.35 * width(constant));
}

TEST_CASE("the best constant scales with the rectangle, and is attained") {
  const Dense dense{0.2, 0.1, 0};
  const Sines omega = extremal(4, 31, dense.domain());
  const I small = sobolev_constant<I>(4, dense.domain(), omega)->constant;
  CHECK(near(small, dense.norm(field(omega), 4) / dense.h_norm(omega), 1e-8));
  CHECK(
      near(sobolev_constant<I>(4, {10, 20}, extremal(4, 31, {10, 20}))->constant, 10 * middle(small), 1e-8));
}

TEST_CASE("no Sobolev constant follows from a poor series or from one near zero") {
  CHECK(fails_with(sobolev_constant<I>(4, {}, extremal(4, 1)), "(3.4)"));
  CHECK(fails_with(sobolev_constant<I>(4, {}, first_mode(0.01)), "Corollary 3.1"));
  CHECK_THROWS_AS((void)sobolev_constant<I>(2, {}, first_mode(1)), std::invalid_argument);
}

TEST_CASE("the energy allows for a series that is not proved positive") {
  // Far from the middle of a long rectangle, the truncated series changes its sign.
  const Domain domain{20, 1};
  const Sines omega = approx::positive_solution(Power{3, 0, domain}, {.tolerance = 1e-9});
  const double depth = middle(detail::depth_of(detail::signed_range_of(omega)));
  REQUIRE(depth > 1e-3);
  const I constant = sobolev_constant<I>(4, domain, omega)->constant;
  const double best = constant.upper(), energy = std::pow(best, -4) / 4,
               allowance = 20 * 2 * std::pow(depth, 4) / 4;
  CHECK(near(best - inf(constant), best * allowance / (4 * energy), 0.1));
}

TEST_CASE("off the square, the constant rests on the same one theorem") {
  const auto best = sobolev_constant<I>(4, {2, 1}, extremal(4, 15, {2, 1})).value();
  CHECK(best.assumes == detail::citations());
}

}  // namespace sobolev_test

#include <plumb/equation/family.hpp>

#include "equation/dense.hpp"

namespace family_test {

using namespace checks;

TEST_CASE("a member of a family is base + s slope") {
  const plumb::Family<I> family{{{0, 2}, {3, 1, true}}, {{3, first_mode(2), true}, {2, -1}}, {2, 1}};
  const Sampled u = field(sines({{2, 1, 3}})), s11 = field(first_mode(1));
  const Sampled expected = 2 + (1 - 3 * s11) * u.abs() * u * u + 1.5 * u * u;
  CHECK((nonlinearity(family.at(-1.5).terms, u, 0) - expected).abs().maxCoeff() < 1e-12);
  CHECK(near(family.at(1).domain.width(), 2));
  CHECK(family.at(0).terms.size() == 2);
  CHECK(detail::generic_member(family).terms.size() == 3);
}

TEST_CASE("the power family is the power equation at each lambda") {
  const Sampled u = field(sines({{2, 1, 3}}));
  const Sampled expected = 4 * u + u.abs() * u * u;
  CHECK((nonlinearity(plumb::power_family<I>(3).at(4).terms, u, 0) - expected).abs().maxCoeff() < 1e-12);
  CHECK_THROWS_AS(plumb::power_family<I>(1), std::invalid_argument);
}

TEST_CASE("a member at an interval holds the members at all its numbers") {
  const plumb::Family<I> family{{{1, 1}}, {{1, 2}}};
  CHECK(detail::identical(plumb::range(family.at(I(-1.0, 3.0)).terms.at(0).coefficient), I(-1.0, 7.0)));
}

}  // namespace family_test

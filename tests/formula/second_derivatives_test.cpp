#include <plumb/formula/second_derivatives.hpp>

#include <doctest/doctest.h>

#include <vector>

namespace bends_test {

using I = plumb::Interval;

/// The bound for x in [0, 1], u in `range` with a change of 1/100, and t in [2, 3] with one of 1/10.
I change_of(const char* formula, const I& range) {
  const std::vector<I> changes = plumb::detail::SecondDerivatives({"t*u", formula}, {"x", "u", "t"}, 1)
                                     .changes({{I(0, 1), 0}, {range, I("0.01")}, {I(2, 3), I("0.1")}}, 6);
  return changes.empty() ? I(100) : sup(changes.at(1));
}

TEST_CASE("the bound from derivatives holds the greatest change, and is near it") {
  // From (u, t) = (1.99, 2.9) to (2, 3), at x = 1.
  const I greatest = 12 - I("2.9") * sqr(I("1.99"));
  CHECK(contains(greatest * I(1, 1.01), change_of("-x*t*u^2", I(1, 2))));
  CHECK(contains(I("0.01") * (1 / sqr(I("10.01"))) * I(1, 1.2), change_of("u/(1 + u)", I(9, 10))));
}

TEST_CASE("a derivative that is not defined bounds nothing") {
  CHECK(change_of("abs(u)^0.5", I(-1, 1)) >= I(100));
  CHECK(change_of("abs(u)", I(-1, 1)) >= I("0.01"));
}

}  // namespace bends_test

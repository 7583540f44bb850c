#include <plumb/check/paper/majorant.hpp>

#include "equation/dense.hpp"

namespace majorant_test {

using namespace checks;

constexpr Dense dense{2, 1.5, 3};

/// 9 − 2u + 3 cos(πξ) u² − 4|u|³ + u⁵/2.
detail::Majorant<I> majorant() {
  return {{{{0, 9}, {1, -2}, {2, cosines({{1, 0, 3}})}, {3, -4, true}, {5, 0.5}}, dense.domain()},
          dense.space()};
}

TEST_CASE("the bounds of the derivatives from H to its dual are Hoelder's") {
  const detail::PowerNorms<I> norms{{2, 1.5}, {3, 2}, {5, 3}};
  const double c2 = dense.embedding(2), c3 = dense.embedding(3), c4 = dense.embedding(4),
               c6 = dense.embedding(6);
  using std::pow;
  for (const double t : {0.0, 0.7}) {
    const double n3 = 1.5 + c3 * t, n4 = 2 + c4 * t, n6 = 3 + c6 * t;
    const double first = 2 * c2 * c2 + 6 * c3 * c3 * n3 + 12 * pow(c4 * n4, 2) + 2.5 * c6 * c6 * pow(n6, 4);
    const double second = 6 * pow(c3, 3) + 24 * pow(c4, 3) * n4 + 10 * pow(c6 * n6, 3);
    CHECK(near(majorant().derivative(1, norms, t), first));
    CHECK(near(majorant().derivative(2, norms, t), second));
    CHECK(near(majorant().derivative(3, norms, t), 24 * pow(c4, 4) + 30 * pow(c6, 4) * n6 * n6));
    CHECK(near(majorant().lipschitz(norms)(t), t * second));
  }
}

TEST_CASE("the pointwise bounds are the derivatives with every sign positive") {
  CHECK(near(majorant().pointwise(1, 2), 2 + 6 * 2 + 12 * 4 + 2.5 * 16));
  CHECK(near(majorant().pointwise(2, 2), 6 + 24 * 2 + 10 * 8));
}

TEST_CASE("reading |u|^k as u^k costs exactly the difference at the lowest value") {
  const double u = -0.5, value = 4 * (std::abs(u) * u * u - u * u * u),
               slope = 12 * (u * u - std::abs(u) * u);
  CHECK(near(majorant().modulus_error(0, 0.5), value));
  CHECK(near(majorant().modulus_error(1, 0.5), slope));
  CHECK(majorant().modulus_error(1, 0).upper() == 0);
  const Sampled one = field(Mixed(1));
  CHECK(bounds_above(majorant().defect_error(0.5), value * std::sqrt(dense.dual_product(one, one)), 1.2));
  CHECK(near(majorant().defect_error(0.5), value * dense.embedding(1)));
  CHECK(near(majorant().operator_error(0.5), slope / dense.mu(1, 1)));
}

}  // namespace majorant_test

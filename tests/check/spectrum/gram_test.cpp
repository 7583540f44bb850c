#include <plumb/check/spectrum/gram.hpp>

#include "check/spectrum/problems.hpp"

namespace gram_test {

using namespace checks;

TEST_CASE("the tail of A2 is exact when it is the first mode left out, the same for every function") {
  // (4 + 2 cos 2πξ) s_11 = 3 s_11 + s_31.
  const Dense dense{2, 1, 3};
  const double exact = 9 / dense.mu(1, 1) + 1 / dense.mu(3, 1);
  for (const std::size_t m : {1U, 3U}) {
    const auto gram = detail::gram_matrices(weighted(dense, cosines({{0, 0, 4}, {2, 0, 2}})),
                                            std::vector<plumb::Field<I>>(m, first_mode(1)));
    I form;
    for (Eigen::Index k = 0; k < gram.a2.size(); ++k) form += gram.a2(k);
    CHECK(near(4 * gram.a0(0, 0), dense.mu(1, 1)));
    CHECK(near(4 * gram.a1(0, 0), 3));
    CHECK(near(4 * form, double(m * m) * exact));
  }
}

TEST_CASE("A0 and A1 are the integrals, and the matrix for A2 exceeds it as a form") {
  const Dense dense{1, 1.5, 2};
  const std::vector<Sines> v{sines({{1, 1, 1}, {2, 2, 0.5}}), sines({{1, 2, 1}, {2, 1, -2}})};
  const auto gram = detail::gram_matrices(weighted(dense, lopsided()), {v.begin(), v.end()});
  const auto quick = detail::gram_matrices(weighted(dense, lopsided()), {v.begin(), v.end()}, false);
  const double unit = 1.5;
  const Sampled weight = field(lopsided());
  Eigen::MatrixXd excess(2, 2);
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) {
      const Sampled f = field(v[std::size_t(i)]), g = field(v[std::size_t(j)]);
      const double a0 = dense.integral(f * (dense.minus_laplacian(v[std::size_t(j)]) + 2 * g)) / unit;
      CHECK(std::abs(middle(gram.a0(i, j)) - a0) < 1e-10);
      CHECK(near(gram.a1(i, j), dense.integral(weight * f * g) / unit));
      CHECK(near(quick.a1(i, j), middle(gram.a1(i, j))));
      excess(i, j) = middle(gram.a2(i, j)) - dense.dual_product(weight * f, weight * g) / unit;
    }
    CHECK(excess(i, i) > 0);
    CHECK(excess(i, i) < 0.1 * middle(gram.a2(i, i)));
  }
  CHECK(excess(0, 0) * excess(1, 1) > excess(0, 1) * excess(1, 0));
}

TEST_CASE("Gram matrices refuse a weight that leaves the class") {
  CHECK_THROWS_AS(detail::gram_matrices(weighted({}, lopsided()), {first_mode(1)}), std::logic_error);
}

}  // namespace gram_test

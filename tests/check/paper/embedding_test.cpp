#include <plumb/proof/embedding.hpp>

#include "equation/dense.hpp"

namespace embedding_test {

using namespace checks;
using plumb::embedding_constant;
using plumb::sup_embedding_constant;

TEST_CASE("the embedding constants are those of their derivation, and hold for peaked functions") {
  for (const Dense& dense : {Dense{}, Dense{3, 0.5, 40}, Dense{0.1, 0.1, 0}}) {
    const Sines peaked = sines({{1, 1, 1}, {3, 1, -0.1}, {1, 3, -0.1}, {3, 3, 0.03}});
    for (int q = 1; q <= 12; ++q) {
      const I c = embedding_constant(dense.space(), q);
      CHECK(near(c, dense.embedding(q)));
      CHECK(bounds_above(c, dense.norm(field(peaked), q) / dense.h_norm(peaked)));
    }
    const double h = dense.h_norm(first_mode(1));
    CHECK(bounds_above(embedding_constant(dense.space(), 1), dense.norm(field(first_mode(1)), 1) / h, 1.24));
    CHECK(bounds_above(embedding_constant(dense.space(), 2), dense.norm(field(first_mode(1)), 2) / h,
                       1 + 1e-10));
  }
}

TEST_CASE("the embedding constants are a little above the best ones") {
  const plumb::Space<I> space({}, 0);
  CHECK(bounds_above(embedding_constant(space, 3), 0.2571247501761, 1.3));
  CHECK(bounds_above(embedding_constant(space, 4), 0.2852444607192, 1.5));
  CHECK(bounds_above(embedding_constant(space, 6), 0.3338404215110, 1.15));
  // Moser's functions min(log(R/r), q/2) on the inscribed disc come near the constants for large q.
  for (const int q : {13, 40, 200}) {
    const double plateau = q / 2.0, norm = plateau * std::pow(pi / 4 * std::exp(-2 * plateau), 1.0 / q);
    CHECK(bounds_above(embedding_constant(space, q), norm / std::sqrt(2 * pi * plateau), 1.4));
  }
  CHECK(detail::is_finite(embedding_constant(space, 1000)));
  CHECK_THROWS_AS(embedding_constant(space, 0), std::invalid_argument);
  CHECK_THROWS_AS(embedding_constant(space, 1001), std::invalid_argument);
}

/// (4/|Ω|) Σ μ⁻² over the modes of a class up to `x` and `y`.
double partial_sum(const Dense& dense, Symmetry symmetry, int x, int y) {
  const plumb::Modes across = sine_modes(symmetry.x, x), along = sine_modes(symmetry.y, y);
  double total = 0;
  for (int k = 0; k < across.size(); ++k)
    for (int l = 0; l < along.size(); ++l) total += 1 / std::pow(dense.mu(across[k], along[l]), 2);
  return 4 * total / (dense.a * dense.b);
}

TEST_CASE("the sup embedding constant is just above its infinite sum") {
  for (const Dense& dense : {Dense{1, 1, 0}, Dense{3, 1, 0}, Dense{0.2, 0.5, 0}}) {
    for (const Symmetry symmetry : {odd_odd, even_odd, even_even, any_odd, whole_space}) {
      CHECK(bounds_above(sup_embedding_constant(dense.domain(), symmetry),
                         std::sqrt(partial_sum(dense, symmetry, 500, 500)), 1.002));
    }
  }
  CHECK(near(sup_embedding_constant(Domain{}), 0.13201, 3e-4));
  CHECK(near(sup_embedding_constant(Domain{}, odd_odd), 0.10771, 3e-4));
}

TEST_CASE("the tails of the sup embedding constant are a first term and an integral") {
  // On 2 × 1 the first modes left out are 65 and 33, where iπ/a = 32.5π and jπ/b = 33π.
  const auto beyond = [](double first, double step, double side, double other, double other_step) {
    const double x = pi * first / side;
    return 2 * (1 + first / (3 * step)) / std::pow(x, 4) +
           other / other_step * (1 + first / (2 * step)) / std::pow(x, 3);
  };
  const double tails = (beyond(65, 1, 2, 1, 2) + beyond(33, 2, 1, 2, 1)) / 4;
  CHECK(near(sup_embedding_constant(Domain{2, 1}, any_odd),
             std::sqrt(partial_sum({2, 1, 0}, any_odd, 64, 31) + 2 * tails)));
}

}  // namespace embedding_test

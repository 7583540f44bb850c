#include <plumb/spectrum/bounds.hpp>

#include "equation/checks.hpp"

namespace bounds_test {

using namespace checks;
using Vectors = std::vector<std::vector<double>>;

/// The Gram matrices of vectors that are given in an orthonormal basis of eigenvectors.
struct Model {
  Model(const std::vector<double>& kappa, const Vectors& v) {
    const auto gram = [&](int power) {
      plumb::Matrix<I> a(v.size(), v.size());
      for (std::size_t i = 0; i < v.size(); ++i) {
        for (std::size_t j = 0; j < v.size(); ++j) {
          I total;
          for (std::size_t k = 0; k < kappa.size(); ++k)
            total += I(v[i][k]) * v[j][k] / pow(I(kappa[k]), power);
          a(Eigen::Index(i), Eigen::Index(j)) = total;
        }
      }
      return a;
    };
    a0 = gram(0);
    a1 = gram(1);
    a2 = gram(2);
  }

  [[nodiscard]] std::vector<I> upper() const { return plumb::rayleigh_ritz(a0, a1).value(); }
  [[nodiscard]] plumb::Result<std::vector<I>> lower(const I& rho) const {
    return plumb::lehmann_goerisch(a0, a1, a2, rho);
  }

  plumb::Matrix<I> a0, a1, a2;
};

TEST_CASE("for a mixture of two eigenvectors the Ritz value is their mean, and Lehmann-Goerisch is exact") {
  const Model model({2, 5}, {{2, 1}});
  CHECK(near(model.upper().at(0), 5 / 2.2));
  CHECK(bounds_below(model.lower(5)->at(0), 2, 1 - 1e-12, 0));
  CHECK(near(model.lower(4)->at(0), (5 - 4 * 2.2) / (2.2 - 4 * 1.04)));
}

TEST_CASE("Lehmann-Goerisch uses the safe ends of rho and of A2") {
  Model model({2, 5}, {{2, 1}});
  CHECK(near(model.lower(I(4.0, 50.0))->at(0), (5 - 4 * 2.2) / (2.2 - 4 * 1.04)));
  model.a2(0, 0) = I(1.04, 1.5);
  const double tau = (5 - 5 * 2.2) / (5 - 10 * 2.2 + 25 * 1.5);
  CHECK(near(model.lower(5)->at(0), 5 - 5 / (1 - tau)));
}

TEST_CASE("both bounds keep the index of a double eigenvalue") {
  const std::vector<double> kappa{1, 3, 3, 7, 9};
  const Model model(kappa, {{1, 1, 0, 0.05, 0.02}, {0, 1, 1, -0.1, 0.1}, {1, 0, 2, 0.1, -0.2}});
  const std::vector<I> upper = model.upper(), lower = model.lower(7).value();
  REQUIRE(lower.size() == 3);
  for (std::size_t k = 0; k < 3; ++k) {
    CHECK(bounds_above(sup(upper[k]), kappa[k], 1.1, 0));
    CHECK(bounds_below(lower[k], kappa[k], 0.9, 0));
  }
}

TEST_CASE("with fewer functions than eigenvalues below rho, the last ones are bounded") {
  const std::vector<I> lower = Model({1, 2, 3, 8}, {{0, 1, 0, 0}, {0, 0, 1, 0.5}}).lower(8).value();
  REQUIRE(lower.size() == 2);
  CHECK(bounds_below(lower[0], 2, 1 - 1e-12, 0));
  CHECK(bounds_below(lower[1], 3, 1 - 1e-12, 0));
}

TEST_CASE("a rho that is not above every Ritz value separates nothing") {
  const Model model({1, 2, 5}, {{1, 0, 0}, {0, 2, 1}});
  CHECK(model.lower(2.28).proved());
  CHECK(fails_with(model.lower(2.27), "tau < 0"));
  CHECK(fails_with(model.lower(0.5), "tau < 0"));
  CHECK(fails_with(Model({1, 4}, {{1, 2}}).lower(2.5), "tau < 0"));  // The Ritz value itself.
}

TEST_CASE("dependent trial functions fail, and wrong arguments are refused") {
  const Model twice({1, 2}, {{1, 1}, {1, 1}}), once({1, 2}, {{1, 0}});
  CHECK_FALSE(plumb::rayleigh_ritz(twice.a0, twice.a1).proved());
  CHECK_FALSE(twice.lower(2).proved());
  CHECK_THROWS_AS((void)once.lower(0), std::invalid_argument);
  CHECK_THROWS_AS((void)once.lower(I(2.0, infinity)), std::invalid_argument);
  CHECK_THROWS_AS((void)plumb::lehmann_goerisch(once.a0, once.a1, twice.a2, 2), std::invalid_argument);
}

}  // namespace bounds_test

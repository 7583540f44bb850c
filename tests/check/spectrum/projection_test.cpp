#include <plumb/check/spectrum/projection.hpp>
#include <plumb/spectrum/eigenvalues.hpp>

#include "check/spectrum/problems.hpp"

namespace projection_test {

using namespace checks;

/// `projection_floor` on the modes below `level`.
plumb::Result<detail::Floor<I>> floor_of(const Dense& dense, const Mixed& weight, Symmetry symmetry,
                                         double level, int n, double t) {
  const auto problem = weighted(dense, weight, symmetry);
  detail::TrialFunctions trial(problem, detail::sine_shape(symmetry, 15, 15));
  trial.converge(n + 4, n + 1, 1e-6);
  return detail::projection_floor(problem, {n, t, level}, trial.functions<I>(0, n));
}

TEST_CASE("a cut has the modes below its level, and knows the least of the others") {
  for (const Dense& dense : {Dense{}, Dense{3, 1, 7}, Dense{0.5, 2, 0}}) {
    for (const Symmetry symmetry : {odd_odd, even_odd, odd_even, whole_space}) {
      for (const double level : {1.0, 150.0, 420.0}) {
        std::size_t count = 0;
        double outside = infinity;
        for (int k = 0; k < 30; ++k) {
          for (int l = 0; l < 30; ++l) {
            const double mu = dense.mu(sine_modes(symmetry.x, 99)[k], sine_modes(symmetry.y, 99)[l]);
            count += mu < level ? 1 : 0;
            if (mu >= level) outside = std::min(outside, mu);
          }
        }
        const auto cut = detail::cut_at(detail::symbol_of(dense.space(), symmetry), level, 2400).value();
        CHECK(cut.cut.modes.size() == count);
        CHECK(near(cut.beyond + dense.sigma, outside));
      }
    }
  }
  for (const double level : {1e9, 3000.0, std::nan("")})
    CHECK_FALSE(detail::cut_at(detail::symbol_of(Dense{}.space(), odd_odd), level, 50).has_value());
}

TEST_CASE("the mass matrix holds the integrals") {
  const Dense dense;
  for (const Symmetry symmetry : {even_odd, any_odd, whole_space}) {
    const Mixed weight = symmetry == whole_space ? lopsided() : bump() + first_mode(9);
    const auto cut = detail::cut_at(detail::symbol_of(dense.space(), symmetry), 140, 2400).value().cut;
    const detail::Samples<I> samples({{32}, {32}}, detail::fields_of(weight));
    const plumb::Matrix<I> mass =
        detail::wave_matrix(samples.moments(detail::power_of(cut.box, 2)), cut, cut);
    std::vector<Sampled> modes;
    for (const auto& mode : cut.modes) modes.push_back(field(sines({{mode[0], mode[1], 1}})));
    const Sampled w = field(weight);
    for (std::size_t r = 0; r < modes.size(); ++r) {
      for (std::size_t s = 0; s < modes.size(); ++s) {
        const I entry = mass(Eigen::Index(r), Eigen::Index(s));
        CHECK(abs(entry - 4 * dense.integral(w * modes[r] * modes[s])) < I(1e-10));
      }
    }
  }
}

TEST_CASE("the leak is M(W^2) - M(W) M(W)^T in every entry, past the first strip too") {
  Eigen::MatrixXd m(300, 7);
  for (Eigen::Index k = 0; k < m.size(); ++k) m(k) = double(k * k % 11) - 5;
  const Eigen::MatrixXd truth = Eigen::MatrixXd::Ones(300, 300) - detail::times(m, m.transpose());
  const auto leak =
      detail::tail_gram<I>(plumb::Matrix<I>::Constant(300, 300, I(1)), detail::as_intervals<I>(m));
  CHECK((detail::midpoints(leak) - truth).norm() < 1e-9);
}

TEST_CASE("the projection bound is sharp for the first eigenvalue outside the cut") {
  const Dense dense{2, 1, 3};
  for (const auto& [level, n, nu] :
       {std::tuple{20, 1, 10 / dense.mu(3, 1)}, std::tuple{1, 0, 10 / dense.mu(1, 1)}}) {
    CHECK(bounds_below(floor_of(dense, 10, odd_odd, level, n, 1.0001 * nu)->rho, 1 / nu, 0.999));
    CHECK_FALSE(floor_of(dense, 10, odd_odd, level, n, 0.9999 * nu).proved());
  }
}

TEST_CASE("the projection bound counts the coupling to the modes outside the cut") {
  // On s_11 alone, W = 50 + 10 cos 2πξ has M(W) = 45, and Ws_11 has the part 5 s_31 outside.
  const Dense dense;
  const Mixed weight = cosines({{0, 0, 50}, {2, 0, 10}});
  const double low = dense.mu(1, 1), high = dense.mu(3, 1), nu = dense.reciprocals(field(weight), odd_odd)[0];
  // The root of (t·low − 45)(t·high − 60) = 25.
  const double half = (45 / low + 60 / high) / 2,
               t = half + std::sqrt(half * half - (45 * 60 - 25) / low / high);
  REQUIRE(45 / low < 0.998 * nu);
  CHECK(bounds_below(floor_of(dense, weight, odd_odd, 50, 0, 1.00001 * t)->rho, 1 / nu, 0.999));
  CHECK(fails_with(floor_of(dense, weight, odd_odd, 50, 0, 0.99999 * t), "eigenvalue 1"));
}

TEST_CASE("on a coarse cut the projection bound holds no t below the true eigenvalue") {
  const Dense dense;
  for (const Mixed& weight : {bump(), lopsided()}) {
    const std::vector<double> nu = dense.reciprocals(field(weight), whole_space, 14);
    for (const int n : {0, 1, 3}) {
      for (const double level : {60.0, 150.0, 400.0})
        CHECK_FALSE(floor_of(dense, weight, whole_space, level, n, 0.9999 * nu[std::size_t(n)]).proved());
      CHECK(floor_of(dense, weight, whole_space, 600, n, 1.01 * nu[std::size_t(n)]).proved());
    }
  }
}

TEST_CASE("the projection bound fails for a t that is too low, and so for a missed eigenvalue") {
  const Dense dense;
  const std::vector<double> nu = dense.reciprocals(field(bump()), whole_space);
  REQUIRE(near(nu[1], nu[2]));
  for (const int n : {1, 3}) {
    const double next = nu[std::size_t(n)];
    const auto floor = floor_of(dense, bump(), whole_space, 1000, n, 1.01 * next).value();
    CHECK(floor.below == n);
    CHECK(bounds_below(floor.rho, 1 / next, 0.8));
    CHECK_FALSE(floor_of(dense, bump(), whole_space, 1000, n, 0.99 * next).proved());
  }
  CHECK(fails_with(floor_of(dense, bump(), whole_space, 1000, 2, 1.01 * nu[3]), "eigenvalue 3"));
}

TEST_CASE("the projection bound fails for a negative t, which a small cut cannot refute") {
  CHECK_FALSE(floor_of({}, 10, odd_odd, 1, 0, -0.1).proved());
  CHECK_FALSE(floor_of({}, 10, odd_odd, 50, 1, -0.01).proved());
}

TEST_CASE("the projection bound holds for every weight and side in wide intervals") {
  const plumb::Space<I> space({I(1.0, 1.0001), 1});
  const I weight(30.0, 30.003);
  const auto kappa = plumb::weighted_eigenvalues(space, weight, {.count = 2, .symmetry = odd_odd});
  REQUIRE(kappa.proved());
  for (const double side : {1.0, 1.0001}) {
    for (const double w : {30.0, 30.003}) {
      CHECK(encloses((*kappa)[0], Dense{side}.mu(1, 1) / w, 0.001));
      CHECK(encloses((*kappa)[1], Dense{side}.mu(3, 1) / w, 0.01));
    }
  }
}

}  // namespace projection_test

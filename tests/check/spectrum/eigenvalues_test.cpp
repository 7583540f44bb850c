#include <plumb/spectrum/eigenvalues.hpp>

#include "check/spectrum/problems.hpp"

namespace eigenvalues_test {

using namespace checks;
using plumb::Separation;
using plumb::weighted_eigenvalues;

TEST_CASE("a constant weight gives the known eigenvalues, with their multiplicity") {
  for (const Dense& dense : {Dense{}, Dense{2, 1, 0}, Dense{0.01, 0.03, 5}}) {
    for (const Symmetry symmetry : {odd_odd, even_odd, odd_even, even_even, any_odd, whole_space}) {
      std::vector<double> exact;
      exact.reserve(64);
      for (int k = 0; k < 64; ++k)
        exact.push_back(dense.mu(sine_modes(symmetry.x, 99)[k / 8], sine_modes(symmetry.y, 99)[k % 8]) / 7);
      std::sort(exact.begin(), exact.end());
      const std::vector<I> kappa =
          weighted_eigenvalues(dense.space(), 7, {.count = 5, .symmetry = symmetry}).value();
      REQUIRE(kappa.size() == 5);
      for (std::size_t k = 0; k < 5; ++k) CHECK(encloses(kappa[k], exact[k], 1e-10, 1e-15));
    }
  }
}

TEST_CASE("the projection bound and the homotopy agree with each other and with dense matrices") {
  for (const Dense& dense : {Dense{}, Dense{1.5, 1, 4}}) {
    for (const Symmetry symmetry : {odd_odd, even_odd, odd_even, even_even}) {
      const std::vector<double> nu = dense.reciprocals(field(bump()), symmetry);
      const std::vector<I> projection =
          weighted_eigenvalues(dense.space(), bump(), {.count = 3, .symmetry = symmetry}).value();
      const std::vector<I> homotopy =
          weighted_eigenvalues(dense.space(), bump(),
                               {.count = 3, .symmetry = symmetry, .separation = Separation::homotopy})
              .value();
      for (std::size_t k = 0; k < 3; ++k) {
        CHECK(encloses(projection[k], 1 / nu[k], 1e-5, 1e-10));
        CHECK(encloses(homotopy[k], 1 / nu[k], 1e-5, 1e-10));
        CHECK(overlaps(projection[k], homotopy[k]));
      }
    }
  }
}

TEST_CASE("the whole space, for a weight that splits it and for one that does not") {
  for (const Mixed& weight : {bump(), lopsided()}) {
    const Dense dense{1, 1.25};
    const std::vector<double> nu = dense.reciprocals(field(weight), whole_space, 14);
    for (const Separation separation : {Separation::projection, Separation::homotopy}) {
      const std::vector<I> kappa =
          weighted_eigenvalues(dense.space(), weight, {.count = 4, .separation = separation}).value();
      for (std::size_t k = 0; k < 4; ++k) CHECK(encloses(kappa[k], 1 / nu[k], 1e-4, 1e-6));
    }
  }
}

TEST_CASE("trial functions that cannot resolve the weight give wide enclosures, which still hold") {
  const Dense dense;
  const Mixed weight = cosines({{0, 0, 50}, {18, 0, 45}});
  const std::vector<double> nu = dense.reciprocals(field(weight), odd_odd, 55, 5);
  const std::vector<I> kappa =
      weighted_eigenvalues(dense.space(), weight, {.count = 2, .symmetry = odd_odd, .modes = 15}).value();
  for (std::size_t k = 0; k < 2; ++k) {
    CHECK(encloses(kappa[k], 1 / nu[k], 0.3));
    CHECK(kappa[k].upper() > 1.001 / nu[k]);
  }
}

TEST_CASE("each lower bound serves as rho for the one before it, and for no other") {
  // Eigenvalues 1, 2, 4, 8, and the trial functions e_1 + e_2/4, e_2 and e_3, with a poor bound of A2.
  const auto gram = [](const I& second, const I& third, double excess) {
    plumb::Matrix<I> a = plumb::Matrix<I>::Constant(3, 3, I(0));
    a(0, 0) = 1 + second / 16;
    a(0, 1) = a(1, 0) = second / 4;
    a(1, 1) = second + excess;
    a(2, 2) = third;
    return a;
  };
  const std::vector<I> lower =
      detail::lower_bounds<I>({gram(1, 1, 0), gram(0.5, 0.25, 0), gram(0.25, 0.0625, 0.02)}, 3, 8).value();
  REQUIRE(lower.size() == 3);
  CHECK(bounds_below(lower[0], 1, 0.99, 0));
  CHECK(bounds_below(lower[1], 2, 0.9, 0));
  CHECK(bounds_below(lower[2], 4, 0.99, 0));
}

TEST_CASE("where only 1 can be separated from the eigenvalues, each has rho as its lower end") {
  auto problem = weighted({}, 1);
  problem.range = I(1.0, 1200.0);
  const auto bounds = [&](bool past_one) {
    return detail::bounds_by_class<I>(problem, {.count = 3, .symmetry = odd_odd, .modes = 15}, past_one,
                                      detail::propose_eigenvalues<I>);
  };
  CHECK(fails_with(bounds(false), "2400 modes"));
  const std::vector<I> kappa = bounds(true)->at(0).kappa;
  REQUIRE(kappa.size() == 3);
  CHECK(encloses(kappa[0], lambda1 + 1));
  CHECK(encloses(kappa[2], 5 * lambda1 + 1));
  for (const I& k : kappa) CHECK(contains(I(1.0, lambda1), inf(k)));
}

TEST_CASE("merging classes: beyond its list, a class may have eigenvalues anywhere above its last bound") {
  const detail::ClassBounds<I> few{{I(1.0, 1.5), I(3.0, 4.0)}, {}};
  const detail::ClassBounds<I> many{{I(0.5, 2.0), I(2.5, 2.75), I(5.0, 6.0), I(7.0, 8.0)}, {}};
  const std::vector<I> expected{I(0.5, 1.5), I(1.0, 2.0), I(2.5, 2.75),
                                I(3.0, 4.0), I(3.0, 6.0), I(3.0, 8.0)};
  for (const std::vector<I>& kappa : {detail::merged<I>({few, many}), detail::merged<I>({many, few})}) {
    REQUIRE(kappa.size() == expected.size());
    for (std::size_t k = 0; k < kappa.size(); ++k) CHECK(detail::identical(kappa[k], expected[k]));
  }
}

TEST_CASE("a weight that is not positive everywhere fails") {
  const plumb::Space<I> space;
  for (const Mixed& weight : {Mixed(0), Mixed(-1), Mixed(first_mode(1)), cosines({{0, 0, 1}, {2, 0, 1.001}})})
    CHECK(fails_with(weighted_eigenvalues(space, weight), "0 < W"));
  CHECK(fails_with(weighted_eigenvalues(space, 1e200), "W < 1e100"));
}

TEST_CASE("a class that the weight does not preserve, and bad options, are refused") {
  const plumb::Space<I> space;
  const Mixed tilted = cosines({{0, 0, 3}, {1, 0, 1}});
  CHECK(weighted_eigenvalues(space, tilted, {.symmetry = any_odd}).proved());
  CHECK_THROWS_AS((void)weighted_eigenvalues(space, tilted, {.symmetry = odd_odd}), std::invalid_argument);
  CHECK_THROWS_AS((void)weighted_eigenvalues(space, Mixed(3) + sines({{1, 2, 1}}), {.symmetry = any_odd}),
                  std::invalid_argument);
  for (const plumb::EigenOptions& options : std::vector<plumb::EigenOptions>{
           {.count = 0}, {.count = 61}, {.modes = 14}, {.modes = 1024}, {.tolerance = -1}, {.tolerance = 1}})
    CHECK_THROWS_AS((void)weighted_eigenvalues(space, 1, options), std::invalid_argument);
}

TEST_CASE("the same bounds hold on any box, for any ends and order") {
  using plumb::Modes, plumb::Wave;
  const Modes sine{Wave::sine, Parity::any}, cosine{Wave::cosine, Parity::any};
  for (const detail::Axes& waves : {detail::Axes{cosine}, {sine}, {cosine, sine}, {cosine, sine, cosine}}) {
    for (const int order : {1, 2}) {
      std::vector<I> sides{1.5, 1, 0.75};
      sides.resize(waves.size());
      const detail::Symbol symbol(sides, waves, order, 3);
      const Eigen::MatrixXd m = detail::midpoints(symbol.on(detail::up_to(waves, {5, 5, 5})));
      std::vector<double> truth(m.data(), m.data() + m.size());
      std::ranges::sort(truth);
      const auto kappa = detail::check_eigenvalues<I>(symbol, {detail::constant_field(waves.size(), I(40))},
                                                      {.count = 2}, detail::propose_eigenvalues<I>)
                             .value();
      for (std::size_t k = 0; k < 2; ++k) CHECK(encloses(kappa.at(k), truth[k] / 40, 1e-7));
    }
  }
  // −u″ + 3u = κ(6 + 4 cos 2πξ)u with Neumann ends. Among symmetric u, the matrix of the weight has 6 on its
  // diagonal and 2 beside it, but 2√2 beside the constant.
  Eigen::MatrixXd t = Eigen::MatrixXd::Zero(12, 12);
  const auto root = [](int k) { return std::sqrt(4 * k * k * pi * pi + 3); };
  for (int k = 0; k < 12; ++k) {
    t(k, k) = 6 / (root(k) * root(k));
    if (k > 0) t(k, k - 1) = t(k - 1, k) = (k == 1 ? std::sqrt(8.0) : 2) / (root(k) * root(k - 1));
  }
  plumb::Field<I> weight({{Wave::cosine, Parity::even, 2}});
  weight[0] = 6;
  weight[1] = 4;
  const auto kappa = detail::check_eigenvalues<I>(detail::Symbol({1}, weight.axes(), 1, 3), {weight},
                                                  {.count = 2}, detail::propose_eigenvalues<I>)
                         .value();
  const Eigen::VectorXd nu = detail::approximate_eigenpairs(t).values;
  for (int k = 0; k < 2; ++k) CHECK(encloses(kappa.at(std::size_t(k)), 1 / nu(11 - k), 1e-9));
}

}  // namespace eigenvalues_test

#include <plumb/check/paper/sharp_estimates.hpp>

#include "check/paper/paths.hpp"
#include "check/spectrum/problems.hpp"

namespace sharp_estimates_test {

using namespace checks;

TEST_CASE("the sharp estimates are just above the true defect and K of coarse pieces") {
  const Family family = nonlinear_family();
  for (const Path& path :
       {Path(plumb::power_family<I>(3), positive_nodes({2, 5}, 23)),
        Path(plumb::power_family<I>(3), positive_nodes({14, 17})),
        Path(plumb::power_family<I>(2), positive_nodes({10, 14}, 31, 2)),
        Path(family, approx::continuation<I>(family, {0.5, 2}, first_mode(0.3), {.modes = 15}))}) {
    const auto piece = path.sharp();
    const Extremes truth = path.truth(piece);
    CHECK(bounds_above(piece.delta, truth.delta, 1.9));
    CHECK(bounds_above(*piece.K, truth.K, 2, 1e-6));
    CHECK(bounds_below(piece.omega_norm, truth.least_norm, 0.9));
  }
}

TEST_CASE("the defect of a piece counts the worse of its ends") {
  for (const auto& [from, to] : {std::pair{-3, 1}, std::pair{-1, 3}}) {
    const Path path({{}, {{0, first_mode(1)}}}, zero_nodes({from, to}));
    const auto piece = path.sharp();
    CHECK(near(piece.delta, path.truth(piece).delta * 4 / 3));
  }
}

// On ω = s·s_11 for −1 ≤ s ≤ 1, both families have a residual that vanishes at s = −1, 0 and 1, and their
// largest K at s = 0. The samples that the estimates take see neither.
TEST_CASE("the remainders cover what happens between the samples") {
  const Mixed s11 = first_mode(1), linear = first_mode(Domain{}.lambda1() - 12);
  const Nodes nodes{{-1, first_mode(-1)}, {1, first_mode(1)}};
  const Dense dense{1, 1, 1};
  const double d = dense.h_norm(first_mode(2));
  const double cubic = 3 * std::pow(dense.embedding(4), 4), mixed = 2 * std::pow(dense.embedding(3), 3);
  struct Case {
    Family family;
    double third, second;
  };
  for (const Case& c :
       {Case{{{{1, 12}, {3, -0.5}}, {{0, linear + I(0.5) * (s11 * s11 * s11)}}},
             cubic * d * d * d,
             cubic * d * d},
        Case{{{{1, 12}}, {{2, -1}, {0, linear + s11 * s11}}}, 3 * 2 * mixed * d * d, 2 * 2 * mixed * d}}) {
    const Path path(c.family, nodes);
    const auto piece = path.sharp();
    const Extremes truth = path.truth(piece);
    const double end = dense.inverse(c.family.at(1).terms, first_mode(1), odd_odd);
    REQUIRE(truth.K > 1.05 * end);
    CHECK(bounds_above(piece.delta, truth.delta, 5));
    CHECK(bounds_above(*piece.K, truth.K, 2.5));
    CHECK(near(piece.delta, std::sqrt(3.0) / 216 * c.third, 1e-4));
    CHECK(near(*piece.K, 1 / (1 / end - c.second / 8), 1e-6));
  }
}

TEST_CASE("a remainder above the margin leaves no K") {
  // With the coefficient c, the margin is about 0.373 − 0.083c and the remainder 0.358c.
  const auto K = [](double c) {
    return Path({{{1, 12}, {3, c}}, {}}, {{0, first_mode(-1)}, {1, first_mode(1)}}).sharp().K;
  };
  CHECK(K(0.8).proved());
  CHECK(fails_with(K(0.9), "stay away from 1"));
}

TEST_CASE("the remainders take the larger norm of the two ends") {
  const Family family{{{4, 0.25}}, {{3, 0.5}}};
  for (const auto& [first, second] : {std::pair{0.5, 1.0}, std::pair{1.0, 0.5}}) {
    const Path path(family, {{-1, first_mode(first)}, {1, first_mode(second)}},
                    {.sigma = 2, .symmetry = odd_odd});
    const Dense& dense = path.dense;
    const double c4 = dense.embedding(4), c5 = dense.embedding(5), d = dense.h_norm(first_mode(0.5));
    const double n4 = dense.norm(field(first_mode(1)), 4), n5 = dense.norm(field(first_mode(1)), 5);
    const double b3 = 6 * std::pow(c5, 4) * n5 + 3 * std::pow(c4, 4), s2 = 3 * std::pow(c4, 3) * n4;
    const auto &a = path.stations[0].node, &b = path.stations[1].node;
    const double samples = middle(max(a.delta, b.delta)) + dense.defect(family.base, first_mode(0.75));
    const auto piece = path.sharp();
    CHECK(near(piece.delta, samples + std::sqrt(3.0) / 216 * (b3 * d + 6 * s2) * d * d, 1e-7));
    CHECK(near(*piece.K, 1 / (1 / middle(max(a.K, b.K)) - (b3 * d + 4 * s2) * d / 8), 1e-7));
    CHECK(near(piece.g(1e-9), 1e-9 * (3 * std::pow(c5, 3) * n5 * n5 + s2), 1e-7));
  }
}

TEST_CASE("a piece accounts for the modulus where either end is negative") {
  const Family with{{{1, 12}, {3, -1, true}}, {}}, without{{{1, 12}, {3, -1}}, {}};
  for (const auto& [first, second] : {std::pair{-0.6, 0.01}, std::pair{0.01, -0.6}}) {
    const Nodes nodes{{0, first_mode(first)}, {1, first_mode(second)}};
    const Path path(with, nodes), plain(without, nodes);
    const auto piece = path.sharp();
    const Extremes truth = path.truth(piece);
    CHECK(bounds_above(piece.delta, truth.delta));
    CHECK(bounds_above(*piece.K, truth.K, 1.5));
    // Once at the negative end, and once inside.
    CHECK(near(piece.delta - plain.sharp().delta, 2 * 2 * std::pow(0.6, 3) * path.dense.embedding(1), 1e-2));
    CHECK(near(1 / *plain.sharp().K - 1 / *piece.K, 6 * 0.36 / path.dense.mu(1, 1), 1e-2));
  }
}

TEST_CASE("the concave margin, for a trial function that is no eigenfunction") {
  const Dense dense;
  const double low = dense.mu(1, 1), high = dense.mu(3, 1);
  for (const double weight : {30.0, 80.0}) {
    const double ritz = weight * (1 + 0.01) / (low + 0.01 * high);
    const std::vector<I> kappa{I(0.99 * low / weight, low / weight), I(0.98 * high / weight, 9.0)};
    const I margin =
        detail::concave_margin(weighted(dense, weight), kappa, {sines({{1, 1, 1}, {3, 1, 0.1}})}).value();
    CHECK(near(margin, weight == 30 ? ritz - 1 : 1 - (weight / low / 0.99 + weight / high / 0.98 - ritz)));
  }
  CHECK(near(detail::concave_margin<I>(weighted(dense, 5), {I(4.0, 5.0)}, {}).value(), 0.75));
  const std::vector<I> kappa{low / 55, dense.mu(2, 1) / 55, high / 55};
  const std::vector<plumb::Field<I>> two{sines({{1, 1, 1}, {2, 1, 0}}), sines({{1, 1, 0}, {2, 1, 1}})};
  CHECK(near(detail::concave_margin(weighted(dense, 55), kappa, two).value(), 55 / dense.mu(2, 1) - 1));
}

// The weight λ + s·c·cos πξ has the same eigenvalues at s = ±1, and other eigenfunctions.
TEST_CASE("K holds where an eigenvalue comes nearest to 1 inside a piece") {
  const auto tilted = [](double lambda, double c) {
    return Path({{{1, lambda}}, {{1, cosines({{1, 0, c}})}}}, zero_nodes({-1, 1}), {.symmetry = any_odd});
  };
  const Path clear = tilted(26, 8), crossing = tilted(19, 15);
  const auto piece = clear.sharp();
  const double K = clear.truth(piece).K;
  REQUIRE(clear.stations[0].node.K < I(0.95 * K));
  CHECK(bounds_above(*piece.K, K, 1.9));
  REQUIRE(crossing.stations[0].morse_index == 1);
  REQUIRE(crossing.stations[1].morse_index == 1);
  CHECK(fails_with(crossing.sharp().K, "stay away from 1"));
}

TEST_CASE("a piece fails where eigenvalues of two classes cross 1 in opposite directions") {
  const Family family{{{1, 5 * pi * pi}}, {{1, cosines({{2, 0, 1}, {0, 2, -1}})}}};
  const Path path(family, zero_nodes({-2, 2}), {});
  REQUIRE(path.stations[0].morse_index == path.stations[1].morse_index);
  CHECK(fails_with(path.sharp().K, "crosses 1"));
}

TEST_CASE("K on a piece is that of the worse end and the worst class") {
  for (const int sign : {1, -1}) {
    const Path path({{{1, 42}}, {{1, sign}}}, zero_nodes({-3, 3}), {});
    CHECK(bounds_above(*path.sharp().K, path.dense.mu(2, 1) / (path.dense.mu(2, 1) - 46), 1.001));
  }
}

}  // namespace sharp_estimates_test

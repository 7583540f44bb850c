#include <plumb/check/paper/paper_estimates.hpp>

#include "check/paper/paths.hpp"

namespace paper_estimates_test {

using namespace checks;

TEST_CASE("Section 8 holds at every parameter of coarse half-intervals") {
  const Family family = nonlinear_family();
  for (const Path& path :
       {Path(plumb::power_family<I>(3), positive_nodes({2, 3})),
        Path(plumb::power_family<I>(2), positive_nodes({10, 11}, 15, 2)),
        Path(family, approx::continuation<I>(family, {0.5, 1.25}, first_mode(0.3), {.modes = 9}))}) {
    for (const auto& piece : path.paper()) {
      const Extremes truth = path.truth(piece);
      CHECK(bounds_above(piece.delta, truth.delta, 100));
      CHECK(bounds_above(*piece.K, truth.K, 2, 1e-6));
      CHECK(bounds_below(piece.omega_norm, truth.least_norm, 0.5));
    }
  }
}

TEST_CASE("(8.7) and (8.10) are nearly sharp for a linear equation") {
  const Family family{{{0, first_mode(10)}}, {{1, 1}}};
  const Path path(family, {{4, first_mode(10 / (lambda1 - 4))}, {14, first_mode(10 / (lambda1 - 14))}});
  const auto pieces = path.paper();
  CHECK(near(pieces[0].to, 9));
  CHECK(near(pieces[1].from, 9));
  CHECK(bounds_above(pieces[0].delta, path.truth(pieces[0]).delta, 2.01));
  CHECK(bounds_above(*pieces[0].K, path.truth(pieces[0]).K, 1 + 1e-8));
  CHECK(near(*pieces[1].K, (lambda1 + 1) / (lambda1 - 19), 1e-8));
}

TEST_CASE("(8.9) takes the longer of the two steps at a node, and fails when they reach an eigenvalue") {
  const Path path({{}, {{1, 1}}}, zero_nodes({0, 6, 8, 12, 19}));
  const auto pieces = path.paper(1);
  CHECK(near(*pieces[0].K, (lambda1 + 1) / (lambda1 - 6 - 3), 1e-8));
  CHECK(near(*pieces[1].K, (lambda1 + 1) / (lambda1 - 8 - 2), 1e-8));
  CHECK(fails_with(path.paper(3)[1].K, "(8.9)"));
  CHECK(Path({{}, {{1, 1}}}, zero_nodes({0, 13.15})).paper()[1].K.proved());
  CHECK(fails_with(Path({{}, {{1, 1}}}, zero_nodes({0, 13.17})).paper()[1].K, "(8.9)"));
}

TEST_CASE("(8.9) takes the larger of the two changes of omega at a node") {
  const Dense dense;
  const double margin = 1 / dense.inverse({{2, 1}}, first_mode(2), odd_odd);
  const double K = 1 / (margin - 2 * std::pow(dense.embedding(3), 3) * dense.h_norm(first_mode(0.5)));
  for (const auto& [first, last] : {std::pair{1.0, 2.5}, std::pair{1.5, 3.0}}) {
    const Path path({{{2, 1}}, {}}, {{0, first_mode(first)}, {1, first_mode(2)}, {2, first_mode(last)}});
    CHECK(near(*path.paper(0)[1].K, K, 1e-6));
    CHECK(near(*path.paper(1)[0].K, K, 1e-6));
  }
}

TEST_CASE("(8.5) to (8.10) follow their formulas") {
  const Family family{{{1, 5}, {3, 1}}, {{1, 2}, {2, 0.5}}};
  for (const auto& [first, second] : {std::pair{0.5, 1.0}, std::pair{1.0, 0.5}}) {
    const Path path(family, {{1, first_mode(first)}, {1.5, first_mode(second)}});
    const Dense& dense = path.dense;
    const double c2 = dense.embedding(2), c3 = dense.embedding(3), c4 = dense.embedding(4);
    const double unit3 = dense.norm(field(first_mode(1)), 3), unit4 = dense.norm(field(first_mode(1)), 4);
    const double rho = (6 + 1.5) * 0.25 / 8, tau = 0.5 * (2 + 1) * 0.5 / 4,
                 nu = dense.h_norm(first_mode(0.25));
    const double ends = std::max(dense.defect(family.at(1).terms, first_mode(first)),
                                 dense.defect(family.at(1.5).terms, first_mode(second)));
    const auto pieces = path.paper();
    for (std::size_t k = 0; k < 2; ++k) {
      const double s = k == 0 ? 1 : 1.5, amplitude = k == 0 ? first : second;
      const auto g = [&](double at, double size, double t) {
        return t * (at * std::pow(c3, 3) + 6 * std::pow(c4, 3) * (size * unit4 + c4 * t));
      };
      const double K = dense.inverse(family.at(s).terms, first_mode(amplitude), odd_odd);
      const double zeta =
          K * (0.25 * (2 * c2 * c2 + c3 * c3 * (amplitude * unit3 + c3 * nu)) + g(s, amplitude, nu));
      CHECK(near(pieces[k].delta, ends + dense.embedding(1) * (rho + tau), 1e-6));
      CHECK(near(*pieces[k].K, K / (1 - zeta), 1e-6));
      CHECK(near(pieces[k].g(2), g(1.5, std::max(amplitude, 0.75), 2)));
    }
  }
}

}  // namespace paper_estimates_test

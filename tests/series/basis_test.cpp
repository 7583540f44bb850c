#include <plumb/series/basis.hpp>

#include <plumb/approx/dense.hpp>
#include <plumb/series/cells.hpp>
#include <plumb/series/series.hpp>
#include <plumb/series/symbol.hpp>

#include "series/plain.hpp"

namespace basis_test {

using namespace plain;

std::vector<Modes> every_basis(int highest) {
  std::vector<Modes> all{{Wave::quarter_sine, Parity::any, highest},
                         {Wave::quarter_cosine, Parity::any, highest}};
  for (const Parity parity : {Parity::any, Parity::odd, Parity::even})
    all.insert(all.end(), {sine(highest, parity), cosine(highest, parity), chebyshev(highest, parity)});
  return all;
}

TEST_CASE("values, grids and derivatives agree with the definition of each basis") {
  Dice dice(1);
  for (const Modes& modes : every_basis(7)) {
    INFO(int(modes.wave), " ", int(modes.parity));
    const Field<I> field = dice.field({modes, modes});
    for (const double x : {0.0, 0.3, 0.5, 1.0})
      CHECK(holds(detail::value_at<I>(field, {x, 0.8}), value_of(field, Point{x, 0.8})));

    const detail::GaussGrid<I> grid({{8, false}, {12, false}});
    const plumb::Matrix<I> values = grid.values(field);
    const std::vector<double> xs = grid.rules()[0].points<double>(), ys = grid.rules()[1].points<double>();
    for (const std::size_t i : {0U, 3U, 4U, 7U})
      CHECK(holds(values(Index(i), 9), value_of(field, Point{xs[i], ys[9]})));

    // A step along the imaginary axis gives a derivative with no cancellation.
    const double step = 1e-7, side = 2;
    const double dx = value_of<Complex>(field, {Complex(0.3, step), 0.8, 0}).imag() / step,
                 dy = value_of<Complex>(field, {0.3, Complex(0.8, step), 0}).imag() / step;
    CHECK(holds(detail::value_at<I>(detail::derivative_of(field, 0, side), {0.3, 0.8}), dx / side, 1e-7));
    CHECK(holds(detail::value_at<I>(detail::derivative_of(field, 1), {0.3, 0.8}), dy, 1e-7));
  }
}

TEST_CASE("the mean of a product of polynomials is exact") {
  // 1 − 2ξ and its square, which is (T_0 + T_2)/2.
  const Field<I> line = field_of({chebyshev(1)}, {{{1}, 1}}),
                 square = field_of({chebyshev(4, Parity::even)}, {{{0}, 0.5}, {{2}, 0.5}});
  CHECK(encloses(detail::mean_product(line, line), 1 / 3.0, 1e-15));
  CHECK(encloses(detail::mean_product(square, square), 1 / 5.0, 1e-15));
  CHECK(holds(detail::mean_product(line, square), 0));
  Dice dice(2);
  const Field<I> u = dice.field({chebyshev(5), chebyshev(4, Parity::even)}),
                 v = dice.field({chebyshev(3, Parity::odd), chebyshev(7)});
  const detail::GaussGrid<I> grid({{8, false}, {8, false}});
  const I mean = grid.mean(grid.values(u).cwiseProduct(grid.values(v)));
  CHECK(near(detail::mean_product(u, v), mean.upper(), 1e-11));
  CHECK(near(detail::mean_product(v, u), mean.upper(), 1e-11));
}

TEST_CASE("a conformed polynomial meets the conditions of its waves, and keeps its other coefficients") {
  Dice dice(3);
  for (const Wave wave : all_waves) {
    for (const int n : {1, 2}) {
      for (const Parity parity : {Parity::any, Parity::odd, Parity::even}) {
        if (detail::is_quarter(wave) && parity != Parity::any) continue;
        INFO(int(wave), " ", n, " ", int(parity));
        const Field<I> given = dice.field({chebyshev(9, parity), chebyshev(5)});
        const Field<I> u = detail::conformed(given, {wave, Wave::sine}, n);
        CHECK(holds(detail::value_at<I>(u, {0.3, 1}), 0, 1e-9));
        CHECK(detail::identical(u[u.size() - 1], given[u.size() - 1]));
        Field<I> derivative = u;
        for (int order = 0; order < 2 * n; ++order, derivative = detail::derivative_of(derivative, 0)) {
          for (const double end : {0.0, 1.0}) {
            // The first wave tells which derivatives vanish where.
            const bool vanishes = (std::abs(plain::wave_at(wave, 1, end)) < 0.5) == (order % 2 == 0);
            CHECK(vanishes == (abs(detail::value_at<I>(derivative, {end, 0.3})) < I(1e-5)));
          }
        }
      }
    }
  }
}

TEST_CASE("ranges, cells and ellipses hold the values of a polynomial") {
  Dice dice(4);
  const Field<I> field = dice.field({chebyshev(9)}), top = field_of({chebyshev(6, Parity::even)}, {{{6}, 1}});
  CHECK(bounds_above(sup(detail::range_of(top)), 1, 1.001));
  detail::Cells cells(field.axes());
  while (cells.count(0) < 64) cells.halve(0);
  const std::vector<I> ranges = detail::cell_ranges(field, cells), sizes = detail::amplitudes(field, 0);
  I volume;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    volume += cells.share(c);
    const I extent = cells.extent(c, 0);
    CHECK(near(cells.share(c), width(extent), 1e-9));
    for (const double share : {0.01, 0.5, 0.99}) {
      const double x = extent.lower() + share * width(extent), angle = std::acos(1 - 2 * x), tau = 0.2;
      REQUIRE(holds(ranges[c], value_of(field, Point{x})));
      const Complex z = (1.0 - std::cos(Complex(angle, tau))) / 2.0;
      REQUIRE(holds(detail::around_unit_interval(tau, extent), z));
      const detail::Complex off = detail::off_real_line(sizes, field.axes()[0], tau);
      REQUIRE(holds(detail::Complex{ranges[c] + off.re, off.im}, value_of<Complex>(field, {z, 0, 0})));
    }
  }
  CHECK(encloses(volume, 1, 1e-12));
  const detail::Complex off = detail::off_real_line(detail::amplitudes(top, 0), top.axes()[0], 0.5);
  CHECK(near(sup(off.re), std::cosh(3.0) - 1));
  CHECK(near(sup(off.im), std::sinh(3.0)));
  CHECK_THROWS_AS(detail::cell_ranges(Field<I>({sine(3)}), cells), std::invalid_argument);
}

TEST_CASE("the embeddings of derivatives are nearly attained, for every kind of end") {
  for (const Wave wave : all_waves) {
    for (const int order : {1, 2}) {
      const double side = 2, shift = 3, scale = 4;
      const detail::Symbol symbol({side}, {{wave, Parity::any, 1}}, order, shift, scale, detail::Norm::graph);
      const Axes head = detail::up_to(symbol.waves(), {20});
      for (int j = 0; j < 2 * order; ++j) {
        INFO(int(wave), " ", order, " ", j);
        double all = 0, beyond = 0, first = 0;
        for (int k = 20000; k >= head[0][0]; --k) {
          const double kappa = pi * (detail::is_quarter(wave) ? k - 0.5 : k) / side;
          const double share = std::pow(kappa, j) / (std::pow(kappa, 2 * order) + shift);
          all += (k > 0 ? 2 : 1) * share * share;
          if (k == 21) beyond = all, first = share;
        }
        CHECK(bounds_above(symbol.sup_embedding(0, head, j), std::sqrt(all), 1.01));
        CHECK(bounds_above(symbol.sup_embedding_beyond(0, head, j), std::sqrt(beyond), 1.1));
        CHECK(bounds_above(sup(symbol.smoothing(0, symbol.least_beyond(head), j)), first, 1.01));
        CHECK(bounds_above(sup(symbol.embedding(symbol.least_beyond(head), j)), first / scale, 1.01));
      }
      CHECK(near(symbol.dual_embedding(0, 100), scale));
    }
  }
  const detail::Symbol energy({1}, {sine(1)}, 2, 0), square({1, 1}, {sine(1), sine(1)}, 1, 0);
  CHECK(near(energy.embedding(100, 2), 1));
  CHECK(near(energy.smoothing(1, 100, 1), 0.1));
  CHECK_THROWS_AS(static_cast<void>(energy.embedding(100, 3)), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(square.sup_embedding(0, square.waves(), 1)), std::invalid_argument);
}

TEST_CASE("what needs waves refuses polynomials") {
  CHECK_THROWS_AS(plumb::Series<I>(chebyshev(3), chebyshev(3)), std::invalid_argument);
  CHECK_THROWS_AS(plumb::Series<I>(sine(3), {Wave::quarter_sine, Parity::any, 3}), std::invalid_argument);
  CHECK_THROWS_AS(Field<I>({{Wave::quarter_sine, Parity::odd, 3}}), std::invalid_argument);
  CHECK_THROWS_AS(detail::laplace_eigenvalues<I>({1}, {chebyshev(3)}), std::invalid_argument);
  CHECK_THROWS_AS(detail::product_of(chebyshev(3), sine(3)), std::invalid_argument);
  CHECK_THROWS_AS(detail::mean_product(Field<I>({chebyshev(3)}), Field<I>({cosine(3)})),
                  std::invalid_argument);
  CHECK_THROWS_AS(detail::range_of(field_of({{Wave::quarter_sine, Parity::any, 2}}, {{{1}, 1}})),
                  std::invalid_argument);
}

}  // namespace basis_test

#include <doctest/doctest.h>

#include <plumb/approx/solution.hpp>
#include <plumb/proof/proved_solution.hpp>
#include <plumb/proof/signs.hpp>
#include <plumb/search/solution.hpp>

#include <random>

namespace signs_test {

using I = plumb::Interval;
using namespace plumb::detail;
using plumb::Boundary;
using plumb::Box;
using plumb::Field;
using plumb::Modes;
using plumb::Parity;
using plumb::Wave;

constexpr Modes sines{Wave::sine, Parity::any, 9}, cosines{Wave::cosine, Parity::any, 9};
constexpr Modes quarter_sines{Wave::quarter_sine, Parity::any, 9},
    quarter_cosines{Wave::quarter_cosine, Parity::any, 9};
constexpr Modes even_sines{Wave::sine, Parity::even, 8}, odd_sines{Wave::sine, Parity::odd, 9};
constexpr Modes even_cosines{Wave::cosine, Parity::even, 8}, odd_cosines{Wave::cosine, Parity::odd, 9};

Field<I> series(const Axes& axes, const std::vector<std::pair<Mode, double>>& terms) {
  Field<I> field(axes);
  for (const auto& [mode, c] : terms) field[place_of(axes, mode)] = I(c);
  return field;
}

Cells grid(const Axes& axes, int halvings) {
  Cells cells(axes);
  for (std::size_t a = 0; a < axes.size(); ++a) {
    for (int k = 0; k < halvings; ++k) cells.halve(a);
  }
  return cells;
}

/// What is known of a solution of −Δu = source + slope·u.
Enclosed linear(const std::vector<I>& sides, const Field<I>& omega, double error, const I& slope,
                const I& source = I(0)) {
  return {sides, omega, I(error), sup(abs(source) + abs(slope) * (absolute_sum(omega) + error)),
          [=](const Cells&, std::size_t, const I&) {
            return std::optional(Reaction{source, slope});
          }};
}

bool holds(const NodalCount& count, int truth) {
  return count.least <= truth && count.most.value_or(truth) >= truth;
}

TEST_CASE("the range of a cell holds the values of a field and of its derivatives in it") {
  const Axes axes{sines, even_cosines};
  const Field<I> field = series(axes, {{{3, 2}, 1}, {{2, 0}, -0.5}});
  const Cells cells = grid(axes, 3);
  const std::vector<I> values = cell_ranges(field, cells), dx = cell_ranges(derivative_of(field, 0), cells),
                       dy = cell_ranges(derivative_of(field, 1), cells);
  REQUIRE(values.size() == 256);
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    for (int k = 0; k < 25; ++k) {
      const int i = k % 5, j = k / 5;
      const I pi = I::pi(), x = pi * (cells.index(cell, 0) + I(i) / 4) / 16,
              y = pi * (cells.index(cell, 1) + I(j) / 4) / 32;
      CHECK(overlaps(values[cell], sin(3 * x) * cos(2 * y) - sin(2 * x) / 2));
      CHECK(overlaps(dx[cell], pi * (3 * cos(3 * x) * cos(2 * y) - cos(2 * x))));
      CHECK(overlaps(dy[cell], -2 * pi * sin(3 * x) * sin(2 * y)));
    }
  }
}

TEST_CASE("a strip is thin only below its first eigenvalue, with each kind of wall") {
  struct Strip {
    Modes waves;
    int from, to;
    double waves_across;  // The first eigenvalue is (π·this/width)².
  };
  for (const auto& [waves, from, to, across] :
       {Strip{sines, 0, 8, 1}, Strip{cosines, 5, 13, 1}, Strip{cosines, 0, 8, 0.5},
        Strip{cosines, 24, 32, 0.5}, Strip{odd_sines, 24, 32, 0.5}, Strip{even_sines, 24, 32, 1},
        Strip{odd_cosines, 24, 32, 1}, Strip{even_cosines, 24, 32, 0.5}, Strip{sines, 7, 8, 1},
        Strip{quarter_sines, 24, 32, 0.5}, Strip{quarter_cosines, 24, 32, 1}, Strip{sines, 0, 32, 1},
        Strip{odd_sines, 0, 32, 0.5}}) {
    const std::string strip = "from " + std::to_string(from) + ", across " + std::to_string(across);
    CAPTURE(strip);
    const Cells cells = grid({cosines, waves}, 4);
    const double first = std::pow(std::numbers::pi * across * cells.parts(1) / (3 * (to - from)), 2);
    const auto thin = [&, low = from, high = to](double V) {
      CellWeights weights(cells.size());
      std::fill(weights.begin() + 32 * low, weights.begin() + 32 * high, V);
      return is_thin(cells, {I(1), I(3)}, weights);
    };
    CHECK(thin((to - from == 32 ? 0.999 : 0.4) * first));
    CHECK(!thin(1.001 * first));
  }
}

TEST_CASE("a set that fills a Neumann box is thin only for a negative weight") {
  const Cells cells = grid({cosines, even_cosines}, 1);
  CellWeights weights(cells.size(), -1e-9);
  CHECK(is_thin(cells, {I(1), I(1)}, weights));
  weights.assign(cells.size(), 0.0);
  CHECK(!is_thin(cells, {I(1), I(1)}, weights));
  // One cell less leaves cells on no run, and a bump on them.
  weights[0].reset();
  weights.back() = 1e6;
  CHECK(!is_thin(cells, {I(1), I(1)}, weights));
}

TEST_CASE("a negative weight does not make up for a positive one, and crossing planes are thin") {
  const Cells line = grid({sines}, 3);
  CellWeights weights(16, -1e9);
  std::fill_n(weights.begin(), 8, 40.0);
  CHECK(!is_thin(line, {I(1)}, weights));

  const Cells cube = grid({sines, sines, sines}, 4);
  weights.assign(cube.size(), std::nullopt);
  for (std::size_t cell = 0; cell < cube.size(); ++cell) {
    if (cube.index(cell, 0) == 16 || cube.index(cell, 1) == 16) weights[cell] = 60;
  }
  CHECK(is_thin(cube, {I(1), I(1), I(1)}, weights));
}

TEST_CASE("the bounds hold the count of an eigenfunction, on any grid and from any series near it") {
  std::mt19937 random(1);
  const std::array kinds{sines, cosines, even_sines, odd_sines, even_cosines, odd_cosines};
  int bounded = 0;
  for (unsigned trial = 0; trial < 300; ++trial) {
    Axes axes;
    Mode mode{}, other{};
    std::vector<I> sides;
    int truth = 1;
    for (std::size_t a = 0; a <= trial % 3; ++a) {
      const Modes& modes = axes.emplace_back(kinds[random() % 6]);
      mode[a] = modes[static_cast<Index>(random() % 3)];
      other[a] = modes[static_cast<Index>(random() % 4)];
      sides.emplace_back(0.25 * static_cast<double>(1 + random() % 12));
      truth *= mode[a] + (modes.wave == Wave::cosine ? 1 : 0);
    }
    const double error = std::array{1e-9, 1e-2, 0.3, 2.0}[random() % 4];
    Field<I> omega = series(axes, {{mode, 1}});
    omega[place_of(axes, other)] += I(trial % 2 == 0 ? error : -error);
    const Enclosed u = linear(sides, omega, error, laplace_eigenvalue(sides, mode));
    CAPTURE(trial);
    for (int halvings = 0; halvings < std::array{8, 6, 4}[trial % 3]; ++halvings) {
      const NodalCount count = SignChart<I>(u, grid(axes, halvings)).count();
      CHECK(holds(count, truth));
      CHECK((count.sign == 0 || (count.sign == 1 && truth == 1)));
      bounded += count.most == truth ? 1 : 0;
    }
  }
  CHECK(bounded > 300);
}

TEST_CASE("the bound on the gradient is that of a wave made of parabolas") {
  // v = t(2 − |t|) on (−2, 2), and periodic, has |v| ≤ 1, |v″| = 2 and v′(0) = 2.
  CHECK(gradient_error(linear({I(2)}, Field<I>({sines}), 1, I(0), I(2))).value() >= I(2));
  // The same v, with v″ bounded by its slope.
  Enclosed drifting = linear({I(2)}, Field<I>({sines}), 1, I(0));
  drifting.drift = I(1);
  CHECK(gradient_error(drifting).value() >= I(2));
  // u = 0 and ω = sin 90πx.
  CHECK(gradient_error(linear({I(0.1)}, series({sines}, {{{9}, 1}}), 1, I(0))).value() > 90 * I::pi());
}

TEST_CASE("a slope at a wall within that bound gives no sign") {
  // u = (0.01 sin 9πξ − 0.001 sin πξ) starts upwards, and ω is its second term.
  const I side(1000);
  const Enclosed u{{side}, series({sines}, {{{1}, -0.001}}), I(0.01), sqr(I::pi() / side)};
  CHECK(SignChart<I>(u, grid({sines}, 5)).sign(0) == 0);
}

TEST_CASE("the greatest slope on a cell counts, and a chart with no sign proves nothing") {
  // u = 0.1 sin 2πx, with a slope that is known only roughly.
  CHECK(!nodal_count<I>(linear({I(1)}, Field<I>({sines}), 0.1, I(0.0, 40.0))).most);
  CHECK(nodal_count<I>(linear({I(1)}, Field<I>({sines}), 0.1, I(0.0, 9.8))).most == 0);
}

TEST_CASE("a row of a system is read on the whole range of the other unknowns") {
  const Model model(plumb::Problem<I>({"-lap(u) = v*u^3", "-lap(v) = 1"}, {{1}}).form());
  const Field<I> wave = series({sines}, {{{1}, 1}});
  const Enclosed u = RowReader<I>(model, {wave, wave}, {I(1), I(0.5)}, 0).enclosed();
  const Reaction f = u.reaction(Cells({sines}), 0, I(0.0, 2.0)).value();
  CHECK(contains(f.potential, I(-6.0, 18.0)));
  CHECK(contains(I(0), f.source));
  CHECK(u.laplacian.value() >= I(12));
}

TEST_CASE("cells that share only a corner join the signs that are known, and not those that are not") {
  const Cells cells = grid({sines, odd_sines}, 0);
  const std::vector<bool> diagonal{true, false, false, true};
  const std::vector<Component> apart = components(cells, diagonal, Contact::face);
  REQUIRE(apart.size() == 2);
  CHECK(apart[0].copies == 2);
  CHECK(apart[1].copies == 1);
  CHECK(components(cells, diagonal, Contact::point).size() == 1);
}

TEST_CASE("a source may make a domain that no cell shows") {
  // u = s(0.999 − cos 2πx) has the sign −s near the ends, and −u″ = 4π²(u − 0.999s).
  for (const double s : {1, -1}) {
    const Field<I> omega = series({cosines}, {{{0}, s * 1.001}, {{2}, -s}});
    const I mu = sqr(2 * I::pi());
    const NodalCount count = nodal_count<I>(linear({I(1)}, omega, 0.0021, mu, -s * 0.999 * mu));
    CHECK(count.least == 1);
    CHECK(!count.most);
    CHECK(count.sign == 0);
    // Nor does a source of unknown sign allow a bound.
    CHECK(!nodal_count<I>(linear({I(1)}, omega, 0.0021, mu, hull(-mu, mu))).most);
  }
}

plumb::Result<plumb::NodalDomains> domains(const std::vector<std::string>& equations,
                                           const plumb::Guess& guess, const Box& box = {}, int modes = 0,
                                           std::size_t unknown = 0) {
  return nodal_domains(prove(plumb::Problem<I>(equations, box), guess, {.modes = modes}).value(), unknown);
}

TEST_CASE("solutions of one sign are proved to have it") {
  struct Row {
    const char *equation, *guess;
    Box box;
    int modes, sign;
  };
  const Box neumann{{1, 1}, {Boundary::neumann}};
  for (const Row& row : std::vector<Row>{{"-lap(u) = abs(u)^2.5", "10*sin(pi*x)*sin(pi*y)", {}, 7, 1},
                                         {"-lap(u) = ((x - 1/2)^2 + (y - 1/2)^2)*u^3",
                                          "270*sin(pi*x)*sin(pi*y)*exp(-3.3*(x + y))",
                                          {},
                                          40,
                                          1},
                                         {"-lap(u) = 1", "0", {}, 3, 1},
                                         {"-lap(u) = -1", "0", {{1, 1, 1}}, 7, -1},
                                         {"-lap(u) = 6*exp(u)", "2*sin(pi*x)*sin(pi*y)", {}, 15, 1},
                                         {"-lap(u) = (x^2 - x)*sin(pi*y)*(1 + y)", "0", {}, 7, -1},
                                         {"-lap(u) = 1 - log(u)", "2", neumann, 0, 1},
                                         {"lap(lap(u)) + u = 2 + cos(pi*x)", "0", neumann, 0, 1}}) {
    CAPTURE(std::string(row.equation));
    const plumb::NodalDomains found = domains({row.equation}, row.guess, row.box, row.modes).value();
    CHECK(found.least == 1);
    CHECK(found.most == 1);
    CHECK(found.positive == (row.sign > 0));
    CHECK(found.negative == (row.sign < 0));
  }
}

TEST_CASE("solutions that change sign have their true counts") {
  struct Row {
    const char *equation, *guess;
    Box box;
    int count;
  };
  const Boundary d = Boundary::dirichlet, n = Boundary::neumann;
  for (const Row& row :
       std::vector<Row>{{"-lap(u) = 100*(u - u^3)", "0.6*sin(2*pi*x)*sin(2*pi*y)", {}, 4},
                        {"-lap(u) = 100*(u - u^3)", "sin(2*pi*x)*sin(pi*y) + sin(pi*x)*sin(2*pi*y)", {}, 2},
                        {"-lap(u) = 40*(u - u^3)", "0.5*sin(3*pi*x/2)*sin(pi*y)", {{2, 1}}, 3},
                        {"-lap(u) = 300*(u - u^3)", "0.5*sin(5*pi*x)", {{1}}, 5},
                        {"-lap(u) = 60*(u - u^3)", "0.6*cos(2*pi*x)*sin(pi*y)", {{1, 1}, {n, d}}, 3},
                        {"-lap(u) = 15*(u - u^3)", "0.4*(cos(pi*x) + cos(pi*y))", {{1, 1}, {n}}, 2},
                        {"-lap(u) = 70*(u - u^3)", "0.5*sin(2*pi*x)*sin(pi*y)*sin(pi*z)", {{1, 1, 1}}, 2},
                        {"-lap(u) = sin(3*pi*x)", "0", {{1}}, 3},
                        {"-lap(u) = u^3", "0", {}, 0}}) {
    CAPTURE(std::string(row.guess));
    const plumb::NodalDomains found = domains({row.equation}, row.guess, row.box).value();
    CHECK(found.least == row.count);
    CHECK(found.most == row.count);
    CHECK(!found.positive);
    CHECK(!found.negative);
  }
}

TEST_CASE("a polynomial has its ranges on equal cells") {
  const Axes axes{{Wave::chebyshev, Parity::any, 5}, {Wave::chebyshev, Parity::even, 4}};
  const Field<I> field = series(axes, {{{1, 0}, 1}, {{3, 2}, 0.125}});
  const Cells cells = grid({sines, odd_sines}, 4);
  const std::vector<I> ranges = equal_cell_ranges(field, cells);
  REQUIRE(ranges.size() == cells.size());
  for (std::size_t cell = 0; cell < cells.size(); cell += 3) {
    for (const int corner : {0, 1, 2, 3})
      CHECK(contains(ranges[cell], value_at(field, {I(cells.index(cell, 0) + corner % 2) / 32,
                                                    I(cells.index(cell, 1) + corner / 2) / 64})));
    CHECK(ranges[cell].upper() - ranges[cell].lower() < 0.3);
  }
  // T₂(1 − 2ξ) has the second derivative 16.
  CHECK(curvature_bound(series({axes[0]}, {{{2}, 1}}), 0) >= I(16));
}

TEST_CASE("signs are those of the typed unknown, with any boundary data") {
  struct Row {
    const char* equation;
    plumb::Region region;
    int least, most, sign;  // No upper bound is −1.
  };
  const auto line = [](std::vector<plumb::Condition> conditions) {
    return plumb::Region{.axes = {{-1, 1}}, .conditions = std::move(conditions)};
  };
  for (const Row& row : std::vector<Row>{
           {"-u'' = exp(u)/2", line({}), 1, 1, 1},
           {"u'' = 1", line({"u = 1"}), 1, 1, 1},  // The series is negative.
           {"u'' = 4", line({"u = 1"}), 3, 3, 0},
           {"u'' = x", line({"u = 1"}), 1, 1, 1},         // The series is antisymmetric.
           {"u'' = -1", line({"u = x"}), 2, 2, 0},        // The series is symmetric.
           {"u'' = 0", line({"x=1: u = -2"}), 1, 1, -1},  // The series is 0.
           {"u'' = -1", line({"x=1: u' = 0"}), 1, 1, 1},
           {"u'' = 1", line({"x=-1: u' = 0"}), 1, 1, -1},
           {"u'' = 1 + u'^2/4", line({"x=1: u' = -u"}), 1, 1, -1},
           {"u'' = u^3", line({"u' = 3*u"}), 0, 0, 0},
           {"u'' = -2", line({"x=1: u = -1e-20"}), 1, -1, 0},  // A second domain that no cell shows.
           {"-lap(u) + 3*u_x = 1", {}, 1, 1, 1},
           {"lap(u) = u", {.conditions = {"x=1: u = sin(pi*y)"}}, 1, 1, 1}}) {
    const plumb::Problem<I> problem(row.equation, row.region);
    CAPTURE(problem);
    const plumb::NodalDomains found = nodal_domains(prove(problem, {}, {.modes = 16}).value()).value();
    CAPTURE(found.finding);
    CHECK(found.least == row.least);
    CHECK(found.most.value_or(-1) == row.most);
    CHECK(int(found.positive) - int(found.negative) == row.sign);
  }
}

TEST_CASE("convection counts against a thin set") {
  const Model model(plumb::Problem<I>("-lap(u) = 3*u + 2*u_x - u_y").form());
  const Enclosed u = RowReader<I>(model, {Field<I>({sines, sines})}, {I(1), I(0), I(0)}, 0).enclosed();
  CHECK(contains(u.reaction(Cells({sines, sines}), 0, I(0.0, 1.0)).value().potential, 11));
  CHECK(u.drift >= I(3));
  // Here 2f/u + b² = 24u², although 2·∂f/∂u + b² is 0.
  const Model line(plumb::Problem<I>("-u_xx = 6*u*u_x - 6*u^3", {{1}}).form());
  const Enclosed w = RowReader<I>(line, {Field<I>({sines})}, {I(1), I(1)}, 0).enclosed();
  CHECK(contains(w.reaction(Cells({sines}), 0, I(0.0, 1.0)).value().potential, 24));
  const Model system(plumb::Problem<I>({"-lap(u) = v_x", "-lap(v) = 1"}).form());
  const Field<I> zero({sines, sines});
  CHECK(!RowReader<I>(system, {zero, zero}, {I(1), I(1), I(0)}, 0).enclosed().laplacian);
}

TEST_CASE("a real power of an unknown that is 0 on a side needs its sign") {
  const auto proof = [](const char* equation) {
    return prove(plumb::Problem<I>(equation, {{1}}), {}, {.modes = 31});
  };
  CHECK(proof("-lap(u) = 1 + u^2.5").value().statement().find("u is nowhere negative") != std::string::npos);
  CHECK(proof("-lap(u) = u*sqrt(u)"));
  for (const char* equation :
       {"-lap(u) = u^2.5 - 1", "-lap(u) = u^2.5 + 6*x - 2.04", "-lap(u) = 0*sqrt(u) - 1"})
    CHECK(proof(equation).failure().inequality.starts_with("that u >= 0"));
  const plumb::Problem<I> varied("-lap(u) = t + u^2.5", {{1}}, {{"t", 1}});
  CHECK(fixed(varied.form(), "t").guards.back().text() == "sqrt(u + 0)");
}

TEST_CASE("a small domain that few modes miss is not denied") {
  // u = ±x(1 − x)(x − 1/50), and the same from the other end.
  for (const char* equation : {"-lap(u) = 6*x - 2.04", "-lap(u) = 2.04 - 6*x", "-lap(u) = 3.96 - 6*x"}) {
    for (const int modes : {2, 5, 20, 200}) {
      const plumb::NodalDomains found = domains({equation}, "0", {{1}}, modes).value();
      CHECK(found.least <= 2);
      CHECK(found.most.value_or(2) == 2);
      if (modes == 200) CHECK(found.least == 2);
    }
  }
  // Neither a solution near 0 nor one of an equation that 0 solves need be 0.
  CHECK(domains({"-lap(u) = 1e-30"}, "0")->positive);
  CHECK(domains({"-lap(u) = 10*(u - u^3)"}, "0.1*sin(pi*x)", {{1}})->positive);
}

TEST_CASE("the source has its sign up to the walls on which it vanishes") {
  const auto sign = [](const char* equation, std::size_t cell) {
    const Model model(plumb::Problem<I>(equation, {{2}}).form());
    const Cells cells = grid({sines}, 2);
    const I value = Source(model, substituted(model.form().rows[0].f0, "u", 0), {sines})
                        .on(cells, cell, {2 * cells.extent(cell, 0), I(0)});
    return value >= I(0) ? 1 : value <= I(0) ? -1 : 0;
  };
  for (const std::size_t cell : {0U, 7U}) {
    CHECK(sign("-lap(u) = u + 2*x - x^2", cell) == 1);
    CHECK(sign("-lap(u) = u - 2*x + x^2", cell) == -1);
    CHECK(sign("-lap(u) = 2*x - x^2 - 1e-9", cell) == 0);
  }
  CHECK(sign("-lap(u) = x*(x - 0.4)", 1) == 0);
  CHECK(sign("-lap(u) = (2 - x)*(x - 1.6)", 6) == 0);
}

TEST_CASE("the statement stands alone, and says what is not proved") {
  const plumb::NodalDomains torsion = domains({"-lap(u) = 1"}, "0", {}, 3).value();
  CHECK(torsion.statement.starts_with("The problem -lap(u) = 1 on (0, 1) x (0, 1) with Dirichlet"));
  CHECK(torsion.statement.ends_with(torsion.finding));
  CHECK(
      torsion.finding ==
      "The function u is positive inside the box, so it has exactly 1 nodal domain. This rests on the strong "
      "maximum principle.");

  const plumb::NodalDomains beam = domains({"lap(lap(u)) = sin(2*pi*x)"}, "0", {{1}}).value();
  CHECK(!beam.most);
  CHECK(
      beam.finding ==
      "The function u has at least 2 nodal domains. No upper bound is proved: the equation is not of second "
      "order.");

  const std::vector<std::string> system{"-lap(u) = 1", "-lap(v) = (40 + u)*v - v^3"};
  const plumb::Guess guess{"0", "sin(2*pi*x)"};
  CHECK(domains(system, guess, {{1}}, 30, 0)->positive);
  CHECK(domains(system, guess, {{1}}, 30, 1)
            ->finding.starts_with("The function v has exactly 2 nodal domains."));
  CHECK_THROWS_AS(static_cast<void>(domains(system, guess, {{1}}, 30, 2)), std::invalid_argument);

  CHECK(!domains({"-lap(u) = sin(9*pi*x)"}, "0", {{1}}, 1));
}

TEST_CASE("a solution on a rectangle has the same step") {
  using Equation = plumb::PolynomialEquation<I>;
  const auto solved = [](const Equation& equation, const plumb::Series<I>& guess) {
    return prove_solution(equation, plumb::approx::solution(equation, guess, {.modes = 31})).value();
  };
  const Equation cubic{.terms = {{.power = 1, .coefficient = 60}, {.power = 3, .coefficient = -60}}};
  CHECK(nodal_domains(solved(cubic, plumb::sine_series<I>({{1, 1, 1}})))->positive);
  CHECK(nodal_domains(solved(cubic, plumb::sine_series<I>({{1, 1, -1}})))->negative);
  plumb::Solution<I> u = solved(cubic, plumb::sine_series<I>({{2, 1, 0.6}}));
  CHECK(nodal_domains(u)->least == 2);
  CHECK(nodal_domains(u)->most == 2);
  CHECK(!nodal_domains(u)->positive);
  CHECK(nodal_domains(u)->statement.starts_with(
      "The problem -Laplace u = 60 u - 60 u^3 on the 1 x 1 rectangle"));
  u.equation.reset();
  CHECK_THROWS_AS(static_cast<void>(nodal_domains(u)), std::invalid_argument);

  // f = 3 − 2u + |u|³, on values of u from −2 to −1.
  const Equation mixed{.terms = {{0, 3}, {1, -2}, {3, 1, true}}};
  const Axes axes{sines, sines};
  const Enclosed v = enclosed(mixed, series(axes, {{{1, 1}, -1}}), I(1));
  const Reaction f = v.reaction(Cells(axes), 0, I(-2.0, -1.0)).value();
  CHECK(contains(f.source, I(3)));
  CHECK(contains(f.potential, I(-14.0, -5.0)));
  CHECK(v.laplacian.value() >= I(15));
}

}  // namespace signs_test

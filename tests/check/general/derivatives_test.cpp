// The residual, the blocks, K and the tube for rows that hold derivatives, and for every kind of end.
#include <plumb/check/general/findings.hpp>

#include <Eigen/Eigenvalues>

#include "check/general/posed.hpp"

namespace derivatives_test {

using namespace plain;
using detail::Ends;
using Eigen::MatrixXd;
using plumb::Formula;

constexpr std::array all_ends{Ends::dirichlet, Ends::neumann, Ends::dirichlet_neumann,
                              Ends::neumann_dirichlet};
constexpr double side = 2;

/// (−Δ)^order u = f on (0, 2), where f may hold u and its derivatives u1, u2 and u3.
std::shared_ptr<const detail::Model> model_of(int order, const Formula& f, std::size_t kind) {
  detail::Form form{{{2}, {Boundary::dirichlet}}, {{"u", order, f, 0, {all_ends[kind]}}}, {}, {}};
  for (int j = 1; j < 2 * order; ++j) {
    if (const std::string name = "u" + std::to_string(j); f.names().contains(name))
      form.derivatives.push_back({name, "u", 0, j});
  }
  return std::make_shared<const detail::Model>(form);
}

/// The orthonormal waves of (0, 2), and the means of functions against them.
struct Waves {
  static constexpr Index count = 70;
  Modes modes;
  std::vector<double> points = detail::GaussRule{256, false}.points<double>();
  MatrixXd weights = detail::GaussRule{256, false}.weights<double>(Wave::cosine);

  [[nodiscard]] double kappa(Index k) const {
    return pi * (modes[k] - (detail::is_quarter(modes.wave) ? 0.5 : 0)) / side;
  }
  [[nodiscard]] double at(Index k, int derivative, double x) const {
    const double phase = modes.wave == Wave::sine || modes.wave == Wave::quarter_sine ? 0 : 1;
    return std::sqrt(modes[k] > 0 ? 2 : 1) * std::pow(kappa(k), derivative) *
           std::sin(kappa(k) * x + (phase + derivative) * pi / 2);
  }
  /// With a row for each point.
  [[nodiscard]] MatrixXd table(int derivative, const Function& factor, bool weighted) const {
    MatrixXd values(std::ssize(points), count);
    for (Index i = 0; i < values.rows(); ++i) {
      const double x = side * points[static_cast<std::size_t>(i)],
                   w = factor(x) * (weighted ? weights(i) : 1);
      for (Index k = 0; k < count; ++k) values(i, k) = w * at(k, derivative, x);
    }
    return values;
  }
};

Function function_of(const Formula& f) {
  return [tape = detail::compile({f}, {"x"})](double x) {
    return detail::evaluate<double>(tape, {x})[static_cast<std::size_t>(tape.results[0])];
  };
}

Eigen::VectorXd singular_values(const MatrixXd& a) {
  return Eigen::SelfAdjointEigenSolver<MatrixXd>(detail::times(a.transpose(), a), Eigen::EigenvaluesOnly)
      .eigenvalues()
      .cwiseAbs()
      .cwiseSqrt();
}

/// A linear row at 0, and its 1 − T on the first waves, in the norm of its setting.
struct Linear {
  Linear(int order, const Formula& f, std::size_t kind, double shift)
      : setting(model_of(order, f, kind), {{chebyshev(6)}}, {{shift}, {4}}),
        point(setting.arguments(Fields{Field<I>({chebyshev(6)})})) {
    const Waves waves{{all_waves[kind], Parity::any, 1}};
    const MatrixXd tests = waves
                               .table(
                                   0, [](double) { return 1; }, true)
                               .transpose();
    dense = MatrixXd::Zero(Waves::count, Waves::count);
    for (int j = 0; j < 2 * order; ++j) {
      const Formula w = plumb::derivative(f, j == 0 ? "u" : "u" + std::to_string(j));
      if (!w.is_zero()) dense -= detail::times(tests, waves.table(j, function_of(w), false));
    }
    for (Index k = 0; k < Waves::count; ++k) dense(k, k) += std::pow(waves.kappa(k), 2 * order);
    for (Index k = 0; k < Waves::count; ++k) {
      const double m = std::pow(waves.kappa(k), 2 * order) + shift,
                   weight = f.names().contains("u3") ? m : std::sqrt(m);
      dense.row(k) *= weight / m;
      dense.col(k) /= weight;
    }
  }

  [[nodiscard]] plumb::Result<detail::Inverse> inverse() const {
    return detail::Inverter<I>(setting, point).inverse(setting.symbols(), true, 0.5);
  }

  detail::Setting setting;
  detail::Arguments point;
  MatrixXd dense;
};

TEST_CASE("K bounds the true norm under strong convection, with each kind of end") {
  const std::vector<std::pair<int, const char*>> rows{
      {1, "8*u1 - u"}, {1, "(5 - 7*x)*u1 + 9*u"}, {2, "6*u3 - u"}, {2, "x*u3 - 30*u2 + 40*cos(x)*u1 + 50*u"}};
  for (const auto& row : rows) {
    const int order = row.first;
    const char* const f = row.second;
    for (std::size_t kind = 0; kind < all_ends.size(); ++kind) {
      INFO(std::string(f), " ", kind);
      // An outflow through a Dirichlet end alone would make the inverse grow exponentially.
      const bool turned = all_ends[kind] == Ends::neumann_dirichlet && std::string(f) == rows[0].second;
      const Linear linear(order, turned ? "-8*u1 - u" : f, kind, 2);
      const detail::Inverse inverse = linear.inverse().value();
      CHECK(bounds_above(inverse.K, 1 / singular_values(linear.dense).minCoeff(), 4));
      CHECK_FALSE(inverse.morse_index);
    }
  }
}

TEST_CASE("the blocks of a derivative are those of its dense matrix") {
  const std::vector<std::pair<int, const char*>> rows{
      {1, "3*u1"},     {1, "x*u1"}, {1, "9*cos(3*pi*x)*u"}, {2, "3*u1"}, {2, "9*cos(2*pi*x)*u2"},
      {2, "exp(x)*u3"}};
  for (const auto& row : rows) {
    const int order = row.first;
    const char* const f = row.second;
    for (std::size_t kind = 0; kind < all_ends.size(); ++kind) {
      INFO(std::string(f), " ", kind);
      const Linear linear(order, f, kind, 0.5);
      detail::Inverter<I> inverter(linear.setting, linear.point);
      const detail::Symbols& symbols = linear.setting.symbols();
      const detail::Head head = inverter.head_at(symbols, std::pow(6.2 * pi / side, 2), 1e-12).value();
      const detail::Blocks<I> blocks(linear.setting.model(), symbols, head, inverter.moments());
      const Index low = head.size(), high = Waves::count - low;
      CHECK((detail::midpoints(blocks.matrix()) - linear.dense.topLeftCorner(low, low)).norm() < 1e-9);
      const auto [b1, b3] = blocks.couplings(MatrixXd::Identity(low, low), 1);
      const MatrixXd rest = MatrixXd::Identity(high, high) - linear.dense.bottomRightCorner(high, high);
      CHECK(bounds_above(b1, singular_values(linear.dense.topRightCorner(low, high).transpose()).maxCoeff(),
                         3.5));
      CHECK(bounds_above(b3, singular_values(linear.dense.bottomLeftCorner(high, low)).maxCoeff(), 3.5));
      CHECK(bounds_above(inverter.tail(symbols, head), singular_values(rest).maxCoeff(), 3.5));
    }
  }
}

TEST_CASE("a linearisation that is singular through a derivative, or between ends of two kinds, has no K") {
  // exp(x)·sin(πx/2), sin(3πx/4) and cos(πx/4) are in the kernels.
  CHECK(fails_with(Linear(1, "-2*u1 + (1 + pi^2/4)*u", 0, 1).inverse(), "invertible"));
  CHECK(fails_with(Linear(1, "9*pi^2/16*u", 2, 1).inverse(), "invertible"));
  CHECK(fails_with(Linear(2, "-pi^2/16*u2", 3, 1).inverse(), "invertible"));
}

TEST_CASE("a uniform even derivative keeps the Morse index, and no other does") {
  CHECK(Linear(2, "-30*u2 + u", 0, 1).inverse().value().morse_index == 3);
  CHECK(Linear(1, "6*u", 2, 1).inverse().value().morse_index == 2);
  CHECK_FALSE(Linear(2, "-x*u2", 0, 1).inverse().value().morse_index);
}

TEST_CASE("the residual of a polynomial is nearly attained, for each derivative") {
  for (const int order : {1, 2}) {
    for (std::size_t kind = 0; kind < all_ends.size(); ++kind) {
      INFO(order, " ", kind);
      const double shift = 2, scale = 8;
      const Formula source = "exp(x) + 3*sin(17*x)";
      const auto model = model_of(order, source + Formula(order == 1 ? "u1" : "u1 + u2 + u3"), kind);
      const Fields omega =
          detail::conformed(*model, Fields{field_of({chebyshev(6)}, {{{5}, std::pow(0.003, order)}})});
      const detail::Setting setting(model, detail::waves_of(omega), {{shift}, {scale}});
      const detail::Residual residual = detail::residual_of(setting, omega, setting.arguments(omega)).value();

      const Waves waves{{all_waves[kind], Parity::any, 1}};
      Fields jets = omega;
      for (int j = 0; j < 2 * order; ++j) jets.push_back(detail::derivative_of(jets.back(), 0, side));
      const Function r = [&, g = function_of(source)](double x) {
        double sum = g(x) + (order == 1 ? 1 : -1) * value_of(jets.back(), Point{x / side});
        for (std::size_t j = 1; j + 1 < jets.size(); ++j) sum += value_of(jets[j], Point{x / side});
        return sum;
      };
      const Eigen::VectorXd c = waves.table(0, r, true).colwise().sum();
      const int highest = detail::residual_modes(omega[0].axes())[0];
      for (int j = 0; j < 2 * order; ++j) {
        double head = 0, tail = 0, mean = 0, most = 0;
        std::array<double, 41> z{};
        for (Index k = 0; k < Waves::count; ++k) {
          const double m = std::pow(waves.kappa(k), 2 * order) + shift;
          (waves.modes[k] <= highest ? head : tail) += c(k) * c(k) / (order == 1 ? m : 1);
          mean += waves.modes[k] <= highest ? 0 : std::pow(c(k) * std::pow(waves.kappa(k), j) / m, 2);
          for (std::size_t i = 0; i < z.size(); ++i)
            z[i] += c(k) / m * waves.at(k, j, side * static_cast<double>(i) / 40);
        }
        for (const double value : z) most = std::max(most, std::abs(value));
        const detail::Residual::Row& row = residual.rows[static_cast<std::size_t>(j)];
        CHECK(bounds_above(row.head, j == 0 ? scale * std::sqrt(head) : 0, 1.001, 1e-9));
        CHECK(bounds_above(row.tail, j == 0 ? scale * std::sqrt(tail) : 0, 2, 1e-9));
        CHECK(bounds_above(row.mean, std::sqrt(mean), 8));
        CHECK(bounds_above(row.sup_norm, most, 4));
      }
    }
  }
}

TEST_CASE("the tube has a radius for a derivative") {
  // At 0 the partial by u′ is 2u′, and that by u is its shift.
  const auto model = model_of(1, "u1^2", 0);
  const detail::Setting setting(model, {{sine(1)}}, {{3}, {8}});
  const detail::Arguments point = setting.arguments(Fields{Field<I>({sine(1)})});
  const double K = 2, head = 0.01, mean = 0.002, root_m = std::sqrt(pi * pi / 4 + 3), radius = 0.125;
  const detail::Hypotheses<I> hypotheses{
      setting, {{point.variations()}}, K, {{{head, 0, 0, 0.001}, {0, 0, mean, 0.003}}}};
  const detail::Tube tube = hypotheses.estimate({1, radius}).value();
  const double w = K * (head + 8 / root_m * 2 * radius * mean) / (1 - K * 2 * radius / root_m);
  const double force = 3 * w / (8 * root_m) + 2 * radius * (mean + w / 8);
  CHECK(near(tube.alpha, w));
  CHECK(near(tube.errors[0], 0.001 + setting.sup_embedding(0, 0).upper() * force));
  CHECK(near(tube.errors[1], 0.003 + setting.sup_embedding(1, 0).upper() * force));
  CHECK(setting.sup_embedding(1, 0) > 1.5 * setting.sup_embedding(0, 0));
  CHECK(hypotheses.verify({1, radius}).proved());
  CHECK(fails_with(hypotheses.verify({1, 0.003}), "stays in its tube"));
  CHECK(fails_with(hypotheses.verify({1, 0.6}), "contracts"));
  CHECK_THROWS_AS(static_cast<void>(hypotheses.verify({1})), std::invalid_argument);
  CHECK(model->needs_radius(1));
  CHECK_FALSE(model_of(1, "x*u1 + u^2", 0)->needs_radius(1));
  CHECK(model_of(1, "u*u1", 0)->needs_radius(1));
}

TEST_CASE("a concentrated partial does no better than its sup beside a derivative, or in the graph norm") {
  // On 1/64 of the line the partial changes by 2, and elsewhere not at all.
  const auto rate = [](int order, const char* f) {
    const detail::Setting setting(model_of(order, f, 0), {{sine(1)}}, {{0}, {1}});
    const std::size_t count = setting.model().partials().size();
    detail::PartialBounds bounds{{}, std::vector<I>(count), {}, std::vector<I>(count), {}};
    const std::size_t t = order == 1 ? count - 1 : 0;
    bounds.changes[t] = 2;
    bounds.squares[t] = 4.0 / 64;
    return contraction(setting.model(), setting.symbols(), I(1), bounds);
  };
  CHECK(near(rate(1, "u1^2"), 2 / (pi / side)));
  CHECK(near(rate(2, "u^2 + u3"), 2 / std::pow(pi / side, 4)));
  const detail::Setting graph(model_of(2, "u3", 0), {{sine(1)}}, {{3}, {4}});
  CHECK(near(detail::energy_factor(graph), 0.25 / std::sqrt(std::pow(pi / side, 4) + 3)));
}

TEST_CASE("a residual is added to for each variable, and two are bounded by the greater") {
  const detail::Setting setting(model_of(1, "u1", 0), {{sine(1)}}, {{0}, {1}});
  detail::Residual residual{std::vector<detail::Residual::Row>(2)};
  residual.add(setting, 0, 0, 3);
  // For −u″ = 3 on (0, 2), the slope at an end is 3.
  CHECK(bounds_above(residual.rows[1].sup_norm, 3, 1.2));
  const detail::Residual::Row row =
      detail::greater_of({{{1, 4, 1, 8}}}, detail::Residual{{{2, 3, 5, 6}}}).rows[0];
  CHECK(near(row.head * 1000 + row.tail * 100 + row.mean * 10 + row.sup_norm, 2458));
}

TEST_CASE("a problem's own numbers take part in its class and in the whole space, and in no other class") {
  const detail::Form form{{{1}, {Boundary::dirichlet}}, {{"u", 1, "c", 0}, {"c", 0, "u", 0}}, {}, {}};
  const detail::Setting setting(std::make_shared<const detail::Model>(form),
                                {{sine(1, Parity::odd)}, {detail::constant_mode}}, {{0, 0}, {1, 1}});
  CHECK(setting.flipped(0)[1].has_value());
  CHECK(setting.whole()[1].has_value());
  CHECK_FALSE(setting.flipped(1)[1].has_value());
}

TEST_CASE("the two inequalities give K only where their matrix is positive") {
  CHECK(near(detail::inverse_norm<I>(3, 0.5, 0, 0, 0).value(), 6));
  CHECK_FALSE(detail::inverse_norm<I>(3, 0.5, 0.5, 1, 0.3));
  CHECK_FALSE(detail::inverse_norm<I>(3, 2, 2, 0, 0));
}

TEST_CASE("a reflection turns the sign of an odd derivative") {
  const auto keeps = [](int order, const char* f, bool antisymmetric, std::size_t kind = 0) {
    return model_of(order, f, kind)->respects(0, {antisymmetric});
  };
  CHECK_FALSE(keeps(1, "u1 + 1", false));
  CHECK_FALSE(keeps(1, "u1", true));
  CHECK(keeps(1, "u1^2 + (x - 1)*u1", false));
  CHECK(keeps(1, "u*u1", true));
  CHECK_FALSE(keeps(1, "u*u1", false));
  CHECK(keeps(2, "u2 + u1*u3", false));
  CHECK_FALSE(keeps(2, "u3", false));
  CHECK_FALSE(keeps(1, "u", false, 2));
}

TEST_CASE("a setting refuses a series that does not meet the conditions") {
  const Tuning one{{1}, {1}};
  const auto model = model_of(1, "u", 0);
  const detail::Setting setting(model, {{chebyshev(4)}}, one);
  const Fields free{field_of({chebyshev(4)}, {{{2}, 1}})};
  CHECK_THROWS_AS(static_cast<void>(setting.arguments(free)), std::invalid_argument);
  CHECK(holds(setting.arguments(detail::conformed(*model, free)).ranges[0], -2));
  CHECK_THROWS_AS(detail::Setting(model_of(1, "u", 2), {{{Wave::quarter_sine, Parity::any, 3}}}, one),
                  std::invalid_argument);
  CHECK_THROWS_AS(detail::Setting(model_of(1, "u", 2), {{chebyshev(4, Parity::even)}}, one),
                  std::invalid_argument);
  CHECK_THROWS_AS(Posed({"lap(lap(u)) = lap(u^3)"}, {Field<I>({chebyshev(6)})}, one), std::invalid_argument);
  detail::Form plane{
      {{1, 1}, {Boundary::dirichlet, Boundary::dirichlet}}, {{"u", 1, "u*w", 0}}, {}, {}, {{"w", "u", 1, 1}}};
  CHECK_THROWS_AS(detail::Model{plane}, std::invalid_argument);
}

TEST_CASE("tiles hold the values that occur together") {
  const auto model = model_of(1, "x*u + u1^2", 0);
  Dice dice(5);
  const Fields omega = detail::conformed(*model, Fields{dice.field({chebyshev(8)})});
  const detail::Arguments point =
      detail::Setting(model, detail::waves_of(omega), {{1}, {1}}).arguments(omega);
  REQUIRE(point.tiles.size() > 1);
  I volume;
  for (const detail::Patch& tile : point.tiles) {
    volume += tile.share;
    const I x = tile.variables[0].range;
    for (const double share : {0.001, 0.3, 0.999}) {
      for (const std::size_t v : {0U, 1U})
        REQUIRE(holds(tile.variables[v + 1].range,
                      value_of(point.fields[v], Point{(x.lower() + share * width(x)) / side})));
    }
    CHECK(width(tile.variables[1].range) < width(point.ranges[0]) / 2);
  }
  CHECK(encloses(volume, 1, 1e-12));
  const I range = detail::steps_of(detail::compile({"x"}, {"x", "u", "u1"}), point).value().back().range;
  CHECK((holds(range, 0) && holds(range, side)));
}

}  // namespace derivatives_test

#include <plumb/check/general/inverse_bound.hpp>

#include <Eigen/Eigenvalues>

#include "check/general/posed.hpp"

namespace inverter_test {

using namespace plain;
using Eigen::MatrixXd;
using Moments = std::vector<detail::Moments<I>>;

Eigen::VectorXd squared_singular_values(const MatrixXd& a) {
  return Eigen::SelfAdjointEigenSolver<MatrixXd>(a.transpose().lazyProduct(a), Eigen::EigenvaluesOnly)
      .eigenvalues();
}
double norm_of(const MatrixXd& a) { return std::sqrt(squared_singular_values(a).maxCoeff()); }

/// The means of W e_k e_l on a line, for the first `count` waves.
MatrixXd integrals(const Function& w, const Modes& left, const Modes& right, Index count, int points = 200) {
  MatrixXd a(points, count), b(points, count);
  for (int i = 0; i < points; ++i) {
    const double x = (i + 0.5) / points, weight = w(x) / points;
    for (Index k = 0; k < count; ++k) {
      a(i, k) = unit_wave(left.wave, left[k], x);
      b(i, k) = unit_wave(right.wave, right[k], x) * weight;
    }
  }
  return a.transpose().lazyProduct(b);
}

/// A linear problem on (0, 1) at 0, and its 1 − T on the first waves of each unknown.
struct Linear : Posed {
  static constexpr Index count = 40;

  Linear(const Texts& equations, const Modes& modes, const Tuning& tuning)
      : Linear(equations, Fields(equations.size(), Field<I>({modes})), tuning) {}
  Linear(const Texts& equations, const Fields& zeros, const Tuning& tuning)
      : Posed(equations, zeros, tuning) {
    const detail::Model& model = setting.model();
    const auto size = static_cast<Index>(model.size());
    const auto modes = [&](std::size_t j) { return zeros[j].axes()[0]; };
    const auto mu = [&](std::size_t j, Index k) { return std::pow(pi * modes(j)[k], 2); };
    const auto m = [&](std::size_t j, Index k) {
      return std::pow(mu(j, k), model.order(j)) + tuning.shifts[j];
    };
    dense = MatrixXd::Identity(size * count, size * count);
    for (std::size_t t = 0; t < model.partials().size(); ++t) {
      const detail::Partial partial = model.partials()[t];
      const std::size_t i = partial.row, j = partial.column;
      const auto w = [&](double x) {
        return detail::evaluate<double>(
                   model.derivatives(),
                   {x, 0, 0, 0, 0})[static_cast<std::size_t>(model.derivatives().results[t])] +
               (partial.shifted() ? tuning.shifts[i] : 0);
      };
      const MatrixXd block = integrals(w, modes(i), modes(j), count);
      for (Index k = 0; k < count; ++k) {
        for (Index l = 0; l < count; ++l)
          dense(static_cast<Index>(i) * count + k, static_cast<Index>(j) * count + l) -=
              block(k, l) * std::pow(mu(i, k), partial.level) * tuning.scales[i] / tuning.scales[j] /
              std::sqrt(m(i, k) * m(j, l));
      }
    }
  }

  [[nodiscard]] double true_K() const { return norm_of(detail::approximate_inverse(dense)); }
  [[nodiscard]] plumb::Result<detail::Inverse> inverse(double share = 0.8) const {
    return detail::Inverter<I>(setting, point).inverse(setting.symbols(), true, share);
  }

  MatrixXd dense;
};

Moments moments_of(const Posed& posed, const Mode& highest, double accuracy) {
  const detail::Tape& tape = posed.setting.model().squares();
  const auto steps = detail::variations(tape, posed.point.variations(), 6).value();
  return detail::partial_moments<I>(posed.setting, posed.point, steps,
                                    detail::Smoothness(tape, posed.point, steps), highest, accuracy)
      .value();
}

MatrixXd matrix_of(const detail::Moments<I>& moments, const Modes& left, const Modes& right, Index count) {
  const auto first = [&](const Modes& modes) {
    return detail::Cut::whole(detail::up_to({modes}, {modes[count - 1]}));
  };
  return detail::midpoints(detail::wave_matrix(moments.sums, first(left), first(right)));
}

TEST_CASE("a partial's matrix is within its slack of the integrals, on a grid that is too coarse") {
  const std::vector<std::pair<const char*, Function>> partials{
      {"abs(x - 1/3)", [](double x) { return std::abs(x - 1.0 / 3); }},
      {"cos(90*pi*x)", [](double x) { return std::cos(90 * pi * x); }},
      {"exp(x)", [](double x) { return std::exp(x); }}};
  for (const auto& [text, w] : partials) {
    for (const Modes& modes : {sine(4), cosine(4)}) {
      const Posed posed({"-lap(u) = u*" + std::string(text)}, {Field<I>({modes})}, {{1}, {1}});
      const detail::Moments<I> moments = moments_of(posed, {4}, 1e300)[0];
      const double error = norm_of(matrix_of(moments, modes, modes, 4) - integrals(w, modes, modes, 4, 6000));
      CHECK(error <= moments.error.lower() + 1e-6);
      CHECK(moments.size.lower() >= w(1) - 1e-12);
      CHECK(moments_of(posed, {4}, 1e-10)[0].error.upper() < (text[0] == 'a' ? 0.01 : 1e-8));
    }
  }
}

TEST_CASE("the slack counts the waves that a rule does not resolve") {
  const Posed posed({"-lap(u) = u"}, {Field<I>({cosine(1), cosine(1)})}, {{1}, {1}});
  const detail::Tape& tape = posed.setting.model().squares();
  const detail::Smoothness constant(tape, posed.point,
                                    detail::variations(tape, posed.point.variations(), 0).value());
  const double w = 10 * detail::wave_error(8, 16).upper();
  CHECK(near(detail::quadrature_error(constant, 0, 1, {{16, false}, {16, false}}, {cosine(8), cosine(8)}),
             4 * w * std::pow(1 + 2 * w, 2)));
}

TEST_CASE("moments give the matrix between any waves") {
  const Function w = [](double x) { return x * x + 1; };
  const detail::GaussGrid<I> grid({{48, false}});
  plumb::Matrix<I> values(48, 1);
  for (Index i = 0; i < 48; ++i)
    values(i) = w(grid.rules()[0].points<I>()[static_cast<std::size_t>(i)].lower());
  for (const Modes& left : {sine(8), cosine(8), sine(8, Parity::even)}) {
    for (const Modes& right : {sine(8), cosine(8, Parity::odd)}) {
      const detail::Moments<I> moments{grid.moments(values, {detail::product_of(left, right)}), 2, 0};
      CHECK(norm_of(matrix_of(moments, left, right, 4) - integrals(w, left, right, 4, 6000)) < 1e-6);
    }
  }
  const detail::Moments<I> symmetric{Field<I>({cosine(8, Parity::even)}), 0, 0};
  CHECK_THROWS_AS(matrix_of(symmetric, sine(4), sine(4), 4), std::invalid_argument);
  CHECK_THROWS_AS(matrix_of(symmetric, sine(4, Parity::even), cosine(4, Parity::even), 2),
                  std::invalid_argument);
}

/// The bounds at a cut after the fourth mode, against the blocks of the dense matrix.
void check_blocks(const Linear& linear, const std::function<void(Moments&)>& spoil, double slack) {
  const detail::Head head = detail::head_of(linear.setting.symbols(), std::pow(4.5 * pi, 2)).value();
  Moments moments = moments_of(linear, head.highest, 1e-12);
  spoil(moments);
  const detail::Blocks<I> blocks(linear.setting.model(), linear.setting.symbols(), head, moments);
  std::vector<Index> low, high;
  for (Index k = 0; k < linear.dense.rows(); ++k)
    (k % Linear::count < head.cuts[static_cast<std::size_t>(k / Linear::count)].size() ? low : high)
        .push_back(k);
  const auto block = [&](const std::vector<Index>& rows, const std::vector<Index>& columns) {
    return MatrixXd(linear.dense(rows, columns));
  };
  const MatrixXd r = detail::approximate_inverse(detail::midpoints(blocks.matrix()));
  const auto [b1, b3] = blocks.couplings();
  CHECK(bounds_above(blocks.norm(), norm_of(r), 1.2));
  CHECK(blocks.inverse_defect().lower() >=
        norm_of(MatrixXd::Identity(r.rows(), r.rows()) - r.lazyProduct(block(low, low))) - 1e-10);
  CHECK(bounds_above(b1, norm_of(r.lazyProduct(block(low, high))), slack));
  CHECK(bounds_above(b3, norm_of(block(high, low)), slack));
}

TEST_CASE("the couplings are nearly attained by a partial that leads just past the cut") {
  const auto exact = [](Moments&) {};
  const Linear scalar({"-lap(u) = (2 + 30*cos(5*pi*x))*u"}, cosine(1), {{1}, {1}});
  check_blocks(scalar, exact, 1.2);
  check_blocks(Linear({"lap(lap(u)) = 90*u - lap(3*cos(4*pi*x)*u)"}, sine(1), {{2}, {8}}), exact, 1.6);
  check_blocks(Linear({"-lap(u) = u + 30*cos(5*pi*x)*v", "-lap(v) = 2*cos(5*pi*x)*u - v"}, cosine(1),
                      {{1, 3}, {1, 4}}),
               exact, 1.6);
  check_blocks(Linear({"-lap(u) = u + 9*cos(5*pi*x)*(u + v)", "lap(lap(v)) = 90*cos(5*pi*x)*(u + v) - v"},
                      cosine(1), {{1, 1}, {1, 1}}),
               exact, 2.5);
  const Fields unlike{Field<I>({cosine(2, Parity::even)}), Field<I>({cosine(1, Parity::odd)})};
  check_blocks(Linear({"-lap(u) = u", "-lap(v) = 30*cos(5*pi*x)*u"}, unlike, {{1, 1}, {1, 1}}), exact, 1.2);

  // Moments that are off by their slacks.
  const auto scaled = [](std::size_t r, double factor) {
    return [=](Moments& moments) {
      for (Index k = 0; k < moments[r].sums.size(); ++k) moments[r].sums[k] *= factor;
      moments[r].error += std::abs(factor - 1) * moments[r].size;
    };
  };
  const Linear near_cut({"-lap(u) = (20 + 9*cos(4*pi*x))*u"}, sine(1), {{0}, {1}});
  check_blocks(near_cut, scaled(0, 1.2), infinity);
  check_blocks(near_cut, scaled(1, 0.5), infinity);
}

TEST_CASE("the least mode beyond a cut may lie in the corner of its box") {
  const Posed posed({"-lap(u) = u"}, {Field<I>({sine(1), sine(1)})}, {{0}, {1}});
  const detail::Head head = detail::head_of(posed.setting.symbols(), 5.5 * pi * pi).value();
  CHECK(head.size() == 3);
  CHECK(encloses(head.beyond[0], 8 * pi * pi, 1e-14));
}

TEST_CASE("K is the norm of the matrix that solves the two inequalities") {
  const Linear linear({"-lap(u) = (2 + 30*cos(4*pi*x))*u"}, cosine(1), {{1}, {1}});
  const detail::Inverse inverse = linear.inverse().value();
  const double beyond = std::pow(pi * static_cast<double>(inverse.modes), 2), c = 33 / (beyond + 1);
  const detail::Head head = detail::head_of(linear.setting.symbols(), beyond - 1).value();
  const Moments moments = moments_of(linear, head.highest, 1e-10);
  const detail::Blocks<I> blocks(linear.setting.model(), linear.setting.symbols(), head, moments);
  const auto [b1, b3] = blocks.couplings();
  MatrixXd system(2, 2);
  system << 1 / blocks.norm().upper(), -(b1 / blocks.norm()).upper(), -b3.upper(), 1 - c;
  CHECK(near(inverse.K, norm_of(detail::approximate_inverse(system)), 1e-5));
}

TEST_CASE("K bounds the inverse for constant partials, also far from normal") {
  const std::vector<std::tuple<Texts, Modes, Tuning, double>> cases{
      {{"-lap(u) = 3*pi^2*u"}, sine(1, Parity::odd), {{0}, {1}}, 1.001},  // The worst mode is past the cut.
      {{"-lap(u) = 400*u"}, sine(1), {{7}, {0.25}}, 1.001},
      {{"-lap(u) = -u/1000"}, cosine(1), {{1}, {1}}, 1.001},
      {{"lap(lap(u)) + 100*lap(u) = -900*u"}, cosine(1), {{500}, {1}}, 1.001},
      {{"-lap(u) = 9*u + 500*v", "-lap(v) = 9*v"}, sine(1), {{0, 0}, {1, 1}}, 1.1},
      {{"-lap(u) = 9*u + 500*v", "-lap(v) = 9*v"}, sine(1), {{0, 0}, {1, 512}}, 1.1},
      {{"-lap(u) = 40*u - 900*v", "-lap(v)*1000 = 7*u - 8000*v"}, cosine(1), {{9, 2}, {1, 64}}, 1.1},
      {{"-lap(a) = 90*b", "-lap(b) = 90*c", "lap(lap(c)) = -lap(20*d)", "-lap(d) = a/100"},
       sine(1),
       {{0, 0, 0, 0}, {1, 1, 1, 1}},
       1.1}};
  for (const auto& [equations, modes, tuning, slack] : cases) {
    const Linear linear(equations, modes, tuning);
    CHECK(bounds_above(linear.inverse().value().K, linear.true_K(), slack));
  }
}

TEST_CASE("K bounds the inverse where modes past the cut bring it near to singular") {
  for (const int k : {6, 9, 12}) {
    for (const double share : {0.4, 0.65, 0.8, 0.9, 1.1}) {
      // The partial lowers the first eigenvalue by about 60²/2(kπ)².
      const double lambda = -1800 / std::pow(k * pi, 2) / share;
      const Linear linear(
          {"-lap(u) = (" + std::to_string(lambda) + " + 60*cos(" + std::to_string(k) + "*pi*x))*u"},
          cosine(1), {{1}, {1}});
      const detail::Inverse inverse = linear.inverse(0.99).value();
      INFO(k, " ", share);
      CHECK(bounds_above(inverse.K, linear.true_K(), 100));
      CHECK(inverse.morse_index == (share > 1 ? 1 : 0));
    }
  }
}

TEST_CASE("K bounds the inverse of random systems") {
  Dice dice(6);
  for (int trial = 0; trial < 12; ++trial) {
    const bool fourth = trial % 3 == 0;
    const auto partial = [&](int size) {
      return "(" + std::to_string(dice.whole(-size, size)) + " + " + std::to_string(dice.whole(-size, size)) +
             "*cos(" + std::to_string(dice.whole(1, 9)) + "*pi*x))";
    };
    std::array<std::string, 5> w{partial(40), partial(40), partial(40), partial(40), partial(9)};
    const Texts equations{
        "-lap(u) = " + w[0] + "*u + " + w[1] + "*v",
        (fourth ? "lap(lap(v)) + lap(" + w[4] + "*u) = " : "-lap(v) = ") + w[2] + "*u + " + w[3] + "*v"};
    const Linear linear(equations, fourth || trial % 2 == 0 ? sine(1) : cosine(1),
                        {{dice.real(1, 30), dice.real(1, 30)}, {1, dice.real(0.5, 2)}});
    const detail::Inverse inverse = linear.inverse().value();
    CHECK(bounds_above(inverse.K, linear.true_K(), 10));
    CHECK_FALSE(inverse.morse_index);
  }
}

TEST_CASE("a linearisation that is singular in a high mode, or through its coupling, has no K") {
  const Tuning one{{1}, {1}}, two{{1, 1}, {1, 1}};
  CHECK(fails_with(Linear({"-lap(u) = (30*pi)^2*u"}, sine(1), one).inverse(), "invertible"));
  CHECK(fails_with(Linear({"lap(lap(u)) = -lap((20*pi)^2*u)"}, sine(1), one).inverse(), "invertible"));
  CHECK(fails_with(Linear({"-lap(u) = 25*pi^2*v", "-lap(v) = 25*pi^2*u"}, cosine(1), two).inverse(),
                   "invertible"));
  CHECK(fails_with(Linear({"-lap(u) = 0"}, cosine(1), one).inverse(), "invertible"));
  // 30 + cos 20πx is in the kernel.
  CHECK(
      fails_with(Linear({"-lap(u) = 400*pi^2*cos(20*pi*x)/(30 + cos(20*pi*x))*u"}, cosine(1), one).inverse(),
                 "invertible"));
  CHECK(fails_with(Linear({"-lap(u) = 1e9*u"}, sine(1), one).inverse(), "modes below the cut"));
}

TEST_CASE("only a symmetric linearisation has a Morse index") {
  const Tuning one{{1}, {1}};
  CHECK(Linear({"lap(lap(u)) + 100*lap(u) = cos(pi*x)*u"}, sine(1), one).inverse().value().morse_index == 3);
  CHECK_FALSE(Linear({"lap(lap(u)) + lap(cos(pi*x)*u) = u"}, sine(1), one).inverse().value().morse_index);
}

}  // namespace inverter_test

#include <plumb/series/symbol.hpp>

#include "check/general/posed.hpp"

namespace symbol_test {

using namespace plain;
using detail::Symbol;

const std::vector<double> sides{1.5, 1, 2};

Symbol symbol_on(const Axes& axes, int order, double shift) {
  return {{sides.begin(), sides.begin() + std::ssize(axes)}, axes, order, shift, 4};
}

/// (Σ B²μ^(2 level)/m²)^½ over many modes outside the head. With Neumann ends, the function with the
/// coefficients Bμ^level/m attains this in a corner.
double attained_peak(const Axes& head, int order, int level, double shift, bool whole) {
  Axes many = head;
  for (Modes& modes : many) modes.highest = std::array{4000, 300, 60}[head.size() - 1];
  double sum = 0;
  for (Index k = 0; k < detail::count_of(many); ++k) {
    const Mode mode = detail::mode_at(many, k);
    if (!whole && detail::place_of(head, mode) >= 0) continue;
    double mu = 0, peak = 1;
    for (std::size_t a = 0; a < head.size(); ++a) {
      mu += std::pow(pi * mode[a] / sides[a], 2);
      peak *= mode[a] > 0 ? 2 : 1;
    }
    sum += peak * std::pow((level == 0 ? 1 : mu) / ((order == 1 ? mu : mu * mu) + shift), 2);
  }
  return std::sqrt(sum);
}

TEST_CASE("the embedding and the gain are attained by one wave") {
  const double mu = pi * pi * (4 / 2.25 + 1);
  for (const int order : {1, 2}) {
    const Symbol symbol = symbol_on({sine(8, Parity::even), cosine(5, Parity::odd)}, order, 3);
    const double m = std::pow(mu, order) + 3;
    CHECK(encloses(symbol.least(), mu, 1e-14));
    CHECK(encloses(symbol.embedding(symbol.least()), 1 / (4 * std::sqrt(m)), 1e-14));
    CHECK(encloses(symbol.dual_embedding(0, symbol.least()), 4 / std::sqrt(m), 1e-14));
    CHECK(encloses(symbol.least_beyond({sine(8, Parity::even), cosine(2, Parity::odd)}), mu + 8 * pi * pi,
                   1e-14));
    CHECK(encloses(symbol.least_beyond({sine(3, Parity::even), cosine(9, Parity::odd)}),
                   pi * pi * (16 / 2.25 + 1), 1e-14));
  }
  // High waves come near the gain of level 1.
  CHECK(bounds_above(symbol_on({cosine(1)}, 2, 3).dual_embedding(1, 0), 4 * 1e4 / std::sqrt(1e8 + 3), 1.001));
}

TEST_CASE("the bounds on the sup norm are nearly attained") {
  for (const Axes& head :
       {Axes{cosine(0)}, Axes{sine(1, Parity::odd)}, Axes{cosine(30)}, Axes{cosine(1), cosine(0)},
        Axes{cosine(18), cosine(12)}, Axes{sine(19, Parity::odd), cosine(12, Parity::even)},
        Axes{cosine(6), cosine(4), cosine(8)}}) {
    for (const auto& [order, level] : {std::pair{1, 0}, {2, 0}, {2, 1}}) {
      INFO(head.size(), " ", head[0].highest);
      const Symbol symbol = symbol_on(head, order, 0.5);
      const double slack = head[0].highest < 6 ? 2 : head.size() == 1 ? 1.05 : 1.6;
      CHECK(bounds_above(symbol.sup_embedding_beyond(level, head),
                         attained_peak(head, order, level, 0.5, false), slack));
      CHECK(bounds_above(symbol.sup_embedding(level), attained_peak(head, order, level, 0.5, true), 1.3));
    }
  }
}

TEST_CASE("norms of small matrices and vectors") {
  const auto norm = [](int a, int b, int c, int d) {
    plumb::Matrix<I> matrix(2, 2);
    matrix << I(a), I(b), I(c), I(d);
    return detail::norm_bound(matrix);
  };
  CHECK(bounds_above(norm(3, -4, 0, 0), 5, 1.001));
  CHECK(bounds_above(norm(3, 0, -4, 0), 5, 1.001));
  CHECK(bounds_above(norm(1, -2, -2, 1), 3, 1.001));
  CHECK(bounds_above(norm(3, 0, 0, 2), 3, 1.001));
  for (const double unit : {1e-250, 1.0, 1e250})
    CHECK(bounds_above(detail::length_of({3 * unit, -4 * unit}), 5 * unit, 1.001));
}

TEST_CASE("a setting refuses a class that the equations do not keep, and a norm that is none") {
  const auto refused = [](const Texts& equations, const Fields& omega, const Tuning& tuning) {
    try {
      const Posed posed(equations, omega, tuning);
      return std::string("accepted");
    } catch (const std::invalid_argument& error) {
      return std::string(error.what());
    }
  };
  const auto says = [](const std::string& text, const char* words) {
    return Verdict{text.find(words) != std::string::npos, text};
  };
  const Field<I> even({sine(3, Parity::odd)}), odd({sine(4, Parity::even)}), any({sine(3)});
  const Tuning one{{1}, {1}}, two{{1, 1}, {1, 1}};
  CHECK(says(refused({"-lap(u) = u^3 + cos(2*pi*x)*u"}, {odd}, one), "accepted"));
  CHECK(says(refused({"-lap(u) = u^2"}, {odd}, one), "symmetry"));
  CHECK(says(refused({"-lap(u) = u^2 + x/10^30"}, {even}, one), "symmetry"));
  CHECK(says(refused({"lap(lap(u)) = lap(u^2)"}, {odd}, one), "symmetry"));
  const Texts pair{"-lap(u) = v^2", "-lap(v) = u*v"};
  CHECK(says(refused(pair, {even, odd}, two), "accepted"));
  CHECK(says(refused(pair, {odd, even}, two), "symmetry"));
  CHECK(says(refused(pair, {even, any}, two), "symmetry"));
  CHECK(says(refused(pair, {any, Field<I>({cosine(3)})}, two), "sines on a Dirichlet axis"));
  CHECK(says(refused(pair, {any, Field<I>({sine(3), sine(3)})}, two), "axes of the box"));
  CHECK(says(refused(pair, {any}, two), "one series for each"));
  CHECK(says(refused(pair, {any, any}, one), "one shift and one scale"));

  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const double bad : {-1.0, nan, infinity, 1e101}) {
    CHECK(says(refused({"-lap(u) = u"}, {any}, {{bad}, {1}}), "a shift must be from"));
    CHECK(says(refused({"-lap(u) = u"}, {any}, {{1}, {bad}}), "a scale from"));
  }
  CHECK(says(refused({"-lap(u) = u"}, {any}, {{1}, {1e-320}}), "a scale from"));
  CHECK(says(refused({"-lap(u) = u"}, {Field<I>({cosine(1, Parity::odd)})}, {{0}, {1}}), "must be positive"));
  CHECK(says(refused({"-lap(u) = u"}, {field_of({sine(1)}, {{{1}, I(0.0, infinity)}})}, one), "below 1e100"));
  const Posed posed({"-lap(u) = u"}, {even}, one);
  CHECK_THROWS_AS(static_cast<void>(posed.setting.arguments(Fields{odd})), std::invalid_argument);
}

}  // namespace symbol_test

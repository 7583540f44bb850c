#include <plumb/series/gauss.hpp>

#include "series/plain.hpp"

namespace gauss_test {

using namespace plain;

template <class T>
void check_rule(int count, double tolerance) {
  const auto rule = detail::gauss_rule<T>(count);
  for (const int n : {0, 1, count, 2 * count - 1}) {
    T sum;
    for (Index i = 0; i < count; ++i) sum += (*rule)(i, 1) * pow((*rule)(i, 0), n);
    CHECK(overlaps(sum * T(n + 1), T(1)));
    CHECK(width(sum) < tolerance);
  }
}

TEST_CASE("the Gauss rule holds the integral of each power up to its degree") {
  for (const int count : {2, 8, 20, 160}) check_rule<I>(count, 1e-10);
  check_rule<plumb::MpInterval<256>>(12, 1e-65);
}

TEST_CASE("a zero of a Legendre polynomial is enclosed from a poor guess, with the slope there") {
  const double zero = std::acos(1 / std::sqrt(3.0));
  for (const double guess : {0.88, 0.95, 1.02}) {
    const auto [angle, slope] = detail::legendre_zero<I>({0.25, 0.75}, guess, 10);
    CHECK(encloses(angle, zero, 0.2));
    CHECK(encloses(slope, -std::sqrt(2.0), 1));
  }
}

TEST_CASE("Bernstein's bound is nearly attained by a Chebyshev polynomial") {
  // T_n is at most cosh nτ on the ellipse, and 1 from every polynomial of lower degree.
  for (const int n : {1, 8, 20}) CHECK(bounds_above(std::cosh(3.0 * n) * detail::bernstein(3, n), 1, 1.06));
}

TEST_CASE("no wave is farther from a polynomial than its error") {
  for (const auto& [k, n] : {std::pair{1, 2}, {1, 8}, {3, 8}, {5, 8}, {16, 8}, {10, 24}, {40, 80}}) {
    double truth = 0;
    for (const Wave wave : {Wave::sine, Wave::cosine})
      truth = std::max(truth, least_distance([&, k = k](double x) { return wave_at(wave, k, x); }, n));
    CHECK(bounds_above(detail::wave_error(k, n), truth, 60));
  }
  CHECK(detail::wave_error(0, 8).upper() == 0);
}

TEST_CASE("a field goes to the grid and back, on whole and on halved rules") {
  Dice dice(1);
  for (int trial = 0; trial < 12; ++trial) {
    const Field<I> field = dice.field(1 + trial % 3);
    std::vector<detail::GaussRule> rules;
    for (const Modes& modes : field.axes()) rules.push_back({28, modes.parity != Parity::any});
    const detail::GaussGrid<I> grid(rules);
    const Field<I> back = grid.series(grid.values(field), field.axes());
    for (Index k = 0; k < field.size(); ++k) CHECK(abs(back[k] - field[k]).upper() < 1e-10);
    const Point point = dice.point();
    CHECK(holds(detail::value_at<I>(field, {point[0], point[1], point[2]}), value_of(field, point)));
  }
  const detail::GaussGrid<I> halved({{8, true}});
  CHECK_THROWS_AS(static_cast<void>(halved.values(Field<I>({sine(2)}))), std::invalid_argument);
}

}  // namespace gauss_test

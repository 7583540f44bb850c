#include <plumb/series/field.hpp>

#include "series/plain.hpp"

namespace field_test {

using namespace plain;

TEST_CASE("a field past the limits is refused") {
  for (const Axes& axes :
       {Axes{}, Axes(4, sine(1)), Axes{sine(0)}, Axes{sine(1, Parity::even)}, Axes{cosine(-1)}})
    CHECK_THROWS_AS(static_cast<void>(Field<I>(axes)), std::invalid_argument);
  for (const Axes& axes : {Axes{sine(8192)}, Axes(3, sine(8191)), Axes(2, sine(2897))})
    CHECK_THROWS_AS(static_cast<void>(Field<I>(axes)), std::length_error);
  CHECK_THROWS_AS(plumb::Series<I>(Field<I>({sine(3)})), std::invalid_argument);
  CHECK_THROWS_AS(Field<I>({sine(3), sine(2)}, plumb::Matrix<I>(2, 3)), std::invalid_argument);
  CHECK_THROWS_AS(Field<I>({sine(3)}, plumb::Matrix<I>(2, 1)), std::invalid_argument);
}

TEST_CASE("sums and means of fields") {
  const Field<I> u = field_of({sine(3, Parity::odd), cosine(2)}, {{{1, 0}, 2}, {{3, 2}, -1}});
  const Field<I> v = field_of({sine(3), cosine(4, Parity::even)}, {{{1, 0}, 3}, {{3, 2}, 8}, {{2, 4}, 1}});
  const Point point{0.3, 0.8, 0};
  CHECK(near(value_of(detail::combined(u, I(2), v), point), value_of(u, point) + 2 * value_of(v, point)));
  CHECK(encloses(detail::mean_product(u, v), 1, 1e-15));
  CHECK(bounds_above(detail::absolute_sum(u), 3, 1.001));
  CHECK(detail::place_of(u.axes(), {2, 0}) == -1);
  CHECK(encloses(detail::amplitudes(v, 1).at(1), 8, 1e-15));
  const Field<I> number(Axes(2, detail::constant_mode));
  CHECK_THROWS_AS(detail::mean_product(u, number), std::invalid_argument);
  CHECK_THROWS_AS(detail::combined(u, I(1), number), std::invalid_argument);
}

TEST_CASE("the range holds every value, however few the cells") {
  Dice dice(2);
  for (int trial = 0; trial < 18; ++trial) {
    const Field<I> field = dice.field(1 + trial % 3);
    const I range = detail::range_of(field, trial % 2 == 0 ? 10 : 0.02);
    for (int k = 0; k < 200; ++k) REQUIRE(holds(range, value_of(field, dice.point())));
  }
  // This wave is 0 at every corner, the next is positive on the half that is looked at, and the last peaks
  // in the middle.
  CHECK(contains(detail::range_of(field_of({sine(8)}, {{{8}, 1}}), 10), I(-1, 1)));
  CHECK(contains(detail::range_of(field_of({sine(2, Parity::even)}, {{{2}, 1}})), I(-1, 1)));
  const I arch = detail::range_of(field_of({sine(1, Parity::odd)}, {{{1}, 1}}));
  CHECK(contains(arch, I(0, 1)));
  CHECK(width(arch) < 1.002);
}

TEST_CASE("a range ends at 0 only for a field of one sign") {
  Dice dice(3);
  for (int trial = 0; trial < 18; ++trial) {
    const Field<I> field = dice.field(1 + trial % 3);
    const Point point = dice.point();
    double product = value_of(detail::over_first_wave(field), point);
    for (std::size_t a = 0; a < field.axes().size(); ++a)
      product *= field.axes()[a].wave == Wave::sine ? std::sin(pi * point[a]) : 1;
    CHECK(holds(product, value_of(field, point)));
  }
  for (const int sign : {1, -1}) {
    const auto range = [&](double third) {
      return sign * detail::signed_range_of(field_of({sine(3)}, {{{1}, sign}, {{3}, sign * third}}));
    };
    CHECK(range(-0.33).lower() == 0);
    CHECK(holds(range(-0.33), 1.33));
    CHECK(holds(range(-0.34), std::sin(0.07) - 0.34 * std::sin(0.21)));
  }
}

TEST_CASE("a field stays in its rectangle on a Bernstein ellipse") {
  Dice dice(4);
  std::vector<Field<I>> fields{field_of({sine(1)}, {{{1}, 1}}),
                               field_of({cosine(6, Parity::even)}, {{{6}, 1}})};
  for (int trial = 0; trial < 6; ++trial) fields.push_back(dice.field(1 + trial % 2));
  for (const Field<I>& field : fields) {
    for (const double tau : {0.05, 0.3, 1.0}) {
      const detail::Complex place = detail::around_unit_interval(tau);
      const std::vector<I> sizes = detail::amplitudes(field, 0);
      detail::Complex values = detail::off_real_line(sizes, field.axes()[0], tau);
      values.re += detail::range_past_ends(detail::range_of(field), sizes, field.axes()[0], tau);
      for (const double s : {place.re.lower(), 0.0, 0.25, 0.5, place.re.upper()}) {
        for (const double t : {0.0, place.im.upper()})
          REQUIRE(holds(values, value_of<Complex>(field, {Complex(s, t), dice.real(0, 1), 0})));
      }
      for (int k = 0; k < 8; ++k) REQUIRE(holds(place, (1.0 + std::cosh(Complex(tau, k * pi / 4))) / 2.0));
    }
  }
  // This ellipse reaches 0.1 past the ends, where the first sine is negative.
  CHECK(encloses(inf(detail::range_past_ends(I(0, 1), {1}, sine(1), std::acosh(1.2))), -0.1 * pi, 1e-9));
}

}  // namespace field_test

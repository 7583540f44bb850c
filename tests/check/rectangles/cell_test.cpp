// Each bound of docs/rectangles.md against the true value, on each sort of cell.
#include <plumb/proof/all_rectangles.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "check/rectangles/members.hpp"

namespace cell_tests {

namespace lemmas = plumb::detail::rectangles;
using checks::Member, checks::check_on_members;
using plumb::ParameterBox, plumb::unbounded;
using I = plumb::Interval;
using Cell = plumb::RectangleCell<I>;

/// The corners and the middle of a cell, and its far ends.
std::vector<Member> members_of(int p, const Cell& cell) {
  const auto places = [](const plumb::ParameterRange& range) -> std::vector<double> {
    if (range.to == unbounded) return {range.from, 2 * range.from, 1e9};
    return {range.from, (range.from + range.to) / 2, range.to};
  };
  std::vector<Member> members;
  for (const double Q : places(cell.box.y)) {
    if (lemmas::is_long(cell.box)) {
      for (const int length : {1, 3}) members.emplace_back(p, cell, cell.box.x.to, Q, length);
    } else {
      for (const double P : places(cell.box.x)) members.emplace_back(p, cell, P, Q);
    }
  }
  return members;
}

/// With solutions at its corners.
Cell cell_on(int p, const ParameterBox& box) { return lemmas::draft(p, box, 0).cell; }

I defect_of(int p, const Cell& cell) { return lemmas::defect(p, cell, lemmas::values_of(cell)); }

Cell one_wave(const ParameterBox& box, int i, double c) {
  return {box, {plumb::sine_series<I>({{i, 1, c}})}};
}

std::string reason(int p, const Cell& cell) {
  const auto bounds = lemmas::prove_cell(p, cell);
  return bounds ? "proved" : bounds.failure().inequality;
}

const ParameterBox last{{64, unbounded}, {128, unbounded}};

TEST_CASE("rectangles: the bounds of a cell hold inside it and at its far ends") {
  const std::vector<std::pair<int, ParameterBox>> cases{
      {3, {{0.25, 0.32}, {0.75, 1}}},    {2, {{0.25, 0.4}, {64, unbounded}}},
      {3, {{64, unbounded}, {32, 128}}}, {4, {{512, unbounded}, {512, unbounded}}},
      {3, {{0, 0.04}, {1, 1.3}}},        {2, {{0, 0.05}, {256, unbounded}}}};
  for (const auto& [p, box] : cases) {
    const std::string place = lemmas::place_of(box);
    CAPTURE(place);
    const Cell cell = cell_on(p, box);
    const std::vector<Member> members = members_of(p, cell);
    const plumb::CellBounds<I> bounds = lemmas::prove_cell(p, cell).value();
    check_on_members(bounds.delta, members, 2.5, [](const Member& m) { return m.defect(); });
    check_on_members(bounds.K, members, 1.25,
                     [](const Member& m) { return 1 / std::min(m.eigenvalue(1) - 1, 1 - m.eigenvalue(2)); });
    check_on_members(bounds.alpha, members, 8,
                     [](const Member& m) { return m.norm(m.solution() - m.omega()); });
    const plumb::LipschitzBound<I> g = lemmas::lipschitz(p, cell, lemmas::values_of(cell));
    for (const double t : {0.01, 2.0})
      check_on_members(g(t), members, 3.5, [t](const Member& m) { return m.change(t); });
  }
}

TEST_CASE("rectangles: the defect of a coarse cell is bounded closely") {
  const auto defect = [](const Member& m) { return m.defect(); };
  for (const int p : {2, 3, 4, 5}) {
    CAPTURE(p);
    for (const ParameterBox& box :
         {ParameterBox{{0.25, 1}, {1, 1.1}}, {{1, 1.1}, {0.5, 4}}, {{1, unbounded}, {2, unbounded}}}) {
      const Cell cell = cell_on(p, box);
      check_on_members(defect_of(p, cell), members_of(p, cell), 4, defect);
    }
  }
  // This residual lies in the first wave that is not summed.
  const lemmas::Operator<I> A{1, 1};
  const plumb::Series<I> r = plumb::sine_series<I>({{1, 1, 0}, {3, 1, 6}});
  const plumb::detail::Samples<I> samples({{16, true}, {16, true}}, r);
  CHECK(std::abs(plumb::detail::dual_norm(A, expand(samples, lemmas::waves_of(last, 1, 3))).upper() - 1) <
        1e-12);

  // On a short domain the kinks are most of the defect.
  Cell stub = cell_on(3, {{0, 0.5}, {0.5, 0.6}});
  check_on_members(defect_of(3, stub), members_of(3, stub), 1.4, defect);
  stub.omega[1] = I(0) * stub.omega[1];
  CHECK(defect_of(3, stub) >
        lemmas::inner_defect(3, stub) + I(0.99) * lemmas::line_defect<I>({0.5, 0.5}, stub.omega[0]));
  const Cell exact = cell_on(3, {{0, 0.5}, {1e6, unbounded}});
  check_on_members(lemmas::line_defect<I>({0.5, 1e6}, exact.omega[0]), {Member(3, exact, 0.5, 1e6, 6)}, 1.03,
                   defect);
}

TEST_CASE("rectangles: a long cell measures a residual against cosines") {
  const ParameterBox box{{0, 0.25}, {1, unbounded}};
  plumb::Matrix<I> c(2, 1);
  c << I(1), I(2);
  const plumb::detail::Axes head = lemmas::waves_of(box, 2, 1);
  const plumb::detail::Samples<I> r({{16, true}, {16, true}}, plumb::Series<I>(head[0], head[1], c));
  const double square = 0.5 / 0.75 + 1 / 1.75;
  CHECK(std::abs(plumb::detail::dual_norm(lemmas::Operator<I>{0.25, 1}, expand(r, head)).upper() -
                 std::sqrt(square)) < 1e-12);
  CHECK(contains(lemmas::least_eigenvalue<I>(box), I(0.75)));
}

TEST_CASE("rectangles: the embedding constant is above its sum, and above the best one") {
  for (const int p : {2, 3, 7}) {
    for (const ParameterBox& box : {ParameterBox{{0.25, 1}, {1, 2}}, {{0, 0.125}, {1, 2}}, last}) {
      const double s = (p + 1.0) / (p - 1), P = lemmas::nodes(box.x)[0], Q = box.y.from;
      double sum = 0;
      for (int i = lemmas::is_long(box) ? 0 : 1; i < 600; i += 2) {
        for (int j = 1; j < 300; j += 2)
          sum += (i == 0 ? 2 : 4) * std::pow(1 + P * (i * i - 1) + Q * (j * j - 1), -s);
      }
      const double C = lemmas::embedding<I>(p, box).upper();
      CHECK(std::pow(sum, 0.5 / s) <= C);
      CHECK(C <= 1.03 * std::pow(sum, 0.5 / s));
      if (p == 7) continue;
      const Member member(p, cell_on(p, box), P, Q, lemmas::is_long(box) ? 3 : 1);
      const Member::Array best = member.solution();
      CHECK(member.lq_norm(best) / member.norm(best) <= C);
    }
  }
}

TEST_CASE("rectangles: the second eigenvalue is bounded at each corner and between them") {
  const auto second = [](const Member& m) { return m.eigenvalue(2); };
  for (const int p : {2, 3, 4}) {
    for (const ParameterBox& box : {ParameterBox{{0.125, 0.5}, {1, 2}}, {{0, 0.25}, {1, 2}}}) {
      Cell cell = cell_on(p, box);
      cell.omega.back() = I(1.15) * cell.omega.back();
      const I theta = lemmas::second_eigenvalue(p, cell, lemmas::values_of(cell)).value();
      check_on_members(theta, members_of(p, cell), lemmas::is_long(box) ? 2 : 1.2, second);
    }
  }

  // Between a positive and a negative corner, an odd power is above its chord.
  Cell cell = cell_on(4, {{1, 2}, {1, unbounded}});
  cell.omega[1] = I(-0.25) * cell.omega[1];
  const I values = lemmas::values_of(cell);
  CHECK(values.lower() <= cell.omega[1](0.5, 0.5).lower());
  CHECK(lemmas::second_eigenvalue(4, cell, values)->upper() >= 0.125 + 8 * std::pow(-values.lower(), 3));
}

TEST_CASE("rectangles: the test at a corner holds only above the second eigenvalue, even on a small cut") {
  for (const ParameterBox& box : {ParameterBox{{0.125, 1}, {1, 2}}, {{0, 0.125}, {1, 2}}}) {
    const Cell cell = cell_on(3, box);
    const lemmas::Operator<I> A = lemmas::corner_operators<I>(box)[0];
    const double truth = Member(3, cell, A.P.lower(), 1, lemmas::is_long(box) ? 3 : 1).eigenvalue(2);
    const plumb::detail::Samples<I> omega({{96, true}, {96, true}}, cell.omega[0]);
    plumb::detail::Samples<I> W = omega.power(2);
    W.scale(3);
    const I w = I(3) * sqr(plumb::sup_bound(cell.omega[0]));
    for (const auto& [x, y] : {std::pair{3, 1}, {15, 3}, {15, 5}, {31, 11}}) {
      const plumb::detail::Axes cut = lemmas::waves_of(box, x - int(lemmas::is_long(box)), y);
      const auto form = lemmas::corner_form(A, W, w, lemmas::functional_of(omega.power(3), cut));
      for (int k = 1; k <= 20; ++k) CHECK_FALSE(form.holds(truth * k / 20));
      if (x == 31) CHECK(form.holds(truth * (lemmas::is_long(box) ? 1.15 : 1.02)));
    }
  }
}

TEST_CASE("rectangles: K takes the nearer of the two eigenvalues, and needs 1 between them") {
  CHECK(lemmas::inverse<I>(3, 0.25, 1, 0.75)->upper() == 4);
  CHECK(lemmas::inverse<I>(2, 0.75, 2, 0.5)->upper() == 4);
  CHECK_FALSE(lemmas::inverse<I>(2, 1.5, 2, 0.5));
  CHECK_FALSE(lemmas::inverse<I>(3, 0, 1, 1.5));
  CHECK(contains(
      lemmas::first_coefficient<I>({{}, {one_wave(last, 1, 3).omega[0], one_wave(last, 1, 1).omega[0]}}),
      I(0.5)));
}

TEST_CASE("rectangles: a cell that holds another solution, or none, is refused") {
  CHECK(reason(3, one_wave(last, 1, 4.0 / 3)) == "proved");
  CHECK(reason(3, one_wave(last, 1, -4.0 / 3)) == "that the first coefficient of omega is positive");
  CHECK(reason(3, one_wave(last, 1, 1e-9)) == "that the first eigenvalue is above 1");
  CHECK(reason(3, one_wave(last, 1, 1.25)).starts_with("(3.4)"));
  CHECK(reason(3, one_wave(last, 1, 1e9)) == "that omega is below 1e6");
  CHECK(reason(3, cell_on(3, {{0.25, 1}, {1, 4}})).starts_with("(3.4)"));

  CHECK(lemmas::prove_sign<I>({{0, 0.4375}, {1, 2}}, 0.74, 1));
  CHECK_FALSE(lemmas::prove_sign<I>({{0, 0.4375}, {1, 2}}, 0.76, 1));

  // Three humps of alternating sign solve the equation as well as one does.
  const Cell hump = cell_on(3, {{1, 1.01}, {1024, unbounded}});
  Cell humps{{{1.0 / 17, 1.001 / 17}, hump.box.y}, {}};
  std::vector<plumb::Harmonic<I>> waves{{1, 1, 1e-9}};
  const I factor = sqrt(I(25) / I(17));
  const Cell third = cell_on(3, {{9.0 / 25, 9.001 / 25}, {1024 * 17.0 / 25, unbounded}});
  for (int k = 0; k < third.omega[0].x().size(); ++k)
    waves.push_back({6 * k + 3, 1, mid(factor * third.omega[0].coefficients()(k, 0))});
  humps.omega.assign(2, plumb::sine_series(waves));
  CHECK(defect_of(3, humps) < I(0.01));
  CHECK(reason(3, humps) == "that the second eigenvalue is below 1");
}

TEST_CASE("rectangles: two cells agree only if one ball lies within the other's radius of uniqueness") {
  // The two differ by 1 in the norm of (P, Q) = (3, 128), and meet only there.
  const Cell a{{{1, 3}, {64, 128}}, std::vector(4, plumb::sine_series<I>({{3, 1, 0}}))};
  Cell b{{{3, 4}, {128, 256}}, std::vector(4, plumb::sine_series<I>({{3, 1, 0}}))};
  b.omega[0] = plumb::sine_series<I>({{3, 1, I("0.4")}});
  const auto differ = [&](double alpha_a, double radius_a, double alpha_b, double radius_b) {
    return lemmas::find_mismatch<I>(3, a, {0, 1, alpha_a, radius_a}, b, {0, 1, alpha_b, radius_b})
        .has_value();
  };
  CHECK_FALSE(differ(0.5, 1.11, 0.1, 0.2));
  CHECK_FALSE(differ(0.1, 0.2, 0.5, 1.11));
  CHECK(differ(0, 1.09, 0.1, 0.2));
  CHECK(differ(0.1, 0.2, 0, 1.09));
  b.box.x.from = 3.5;
  CHECK_FALSE(differ(0, 0, 0, 0));
}

}  // namespace cell_tests

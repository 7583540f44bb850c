#include <plumb/plumb.hpp>
#include <plumb/proof/all_rectangles.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include "check/rectangles/members.hpp"

namespace all_rectangles_tests {

namespace lemmas = plumb::detail::rectangles;
using plumb::ParameterBox, plumb::unbounded;
using I = plumb::Interval;
using Cells = std::vector<plumb::RectangleCell<I>>;

const plumb::AllRectangles<I>& theorem_for(int p) {
  static const std::vector theorems{*plumb::cover_all_rectangles<I>(2), *plumb::cover_all_rectangles<I>(3)};
  return theorems.at(std::size_t(p - 2));
}

std::string reason(const Cells& cells, int p = 2) {
  const auto theorem = plumb::prove_all_rectangles(p, cells);
  return theorem ? "proved" : theorem.failure().inequality;
}

TEST_CASE("all rectangles: a sample holds the value of the solution that is proved on that rectangle") {
  struct Case {
    int p;
    double width, height, share;
  };
  for (const Case& at : {Case{3, 1, 1, 0},
                         {3, 2.5, 1, 0.35},
                         {2, 0.5, 3, 0.9},
                         {3, 3, 2, 0.9999},
                         {2, 7, 1, 0.5},
                         {3, 12, 1, 0.99},
                         {3, 12, 1, 0.5}}) {
    CAPTURE(at.width);
    const plumb::Rectangle<I> domain(at.width, at.height);
    const I lambda = at.share * domain.lambda1().lower();
    const plumb::PowerEquation<I> equation{at.p, lambda, domain};
    const plumb::Solution<I> u =
        *plumb::prove_positive_solution(equation, plumb::approx::positive_solution(equation));
    const I gradient = plumb::h_norm(plumb::Space<I>(domain, 0), u.omega);
    const I truth =
        sqrt(sqr(gradient) - lambda * sqr(plumb::l2_norm(domain, u.omega))) + hull(-u.alpha, u.alpha);
    const I sample = plumb::energy_norm(theorem_for(at.p), domain, lambda);
    CHECK(contains(sample, truth));
    CHECK(width(sample) < sample.lower() / 4);
  }
}

TEST_CASE("all rectangles: samples reach the strip and the first eigenvalue") {
  const auto sample = [](const char* side, const char* lambda) {
    return plumb::energy_norm(theorem_for(3), plumb::Rectangle<I>(I(side), 1), I(lambda));
  };
  CHECK(contains(sample("1000", "0"), I("10.250731")));
  CHECK(contains(sample("1e100", "0"), I("10.250731")));
  CHECK(contains(sample("1000", "9.869"), I("0.007268538")));
  CHECK(contains(sample("1000", "9.86961"), I("8.947671e-5")));
  // Near λ1, u is (4/3)√d times the first wave.
  const I d = I(2) * sqr(I::pi()) - I("19.7392088");
  CHECK(contains(sample("1", "19.7392088"), I(2) * d / I(3)));
  CHECK_THROWS_AS(sample("1", "19.73920881"), std::invalid_argument);
  CHECK_THROWS_AS(sample("1", "-0.1"), std::invalid_argument);

  // An interval of λ that runs through long cells and others gives the hull.
  const I both = sample("10", "[0, 9.9]");
  CHECK(contains(both, hull(mid(sample("10", "0")), mid(sample("10", "9.9")))));
  plumb::AllRectangles<I> reversed = theorem_for(3);
  std::reverse(reversed.cells.begin(), reversed.cells.end());
  std::reverse(reversed.bounds.begin(), reversed.bounds.end());
  CHECK(plumb::detail::identical(both,
                                 plumb::energy_norm(reversed, plumb::Rectangle<I>(10, 1), I("[0, 9.9]"))));
}

TEST_CASE("all rectangles: a cover is refused without any one of its cells") {
  std::vector<ParameterBox> boxes;
  for (const auto& cell : theorem_for(3).cells) boxes.push_back(cell.box);
  CHECK_FALSE(lemmas::find_flaw_in_cover(boxes));
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    std::vector<ParameterBox> fewer = boxes;
    fewer.erase(fewer.begin() + std::ptrdiff_t(k));
    CHECK(lemmas::find_flaw_in_cover(fewer));
  }
  Cells cells = theorem_for(2).cells;
  cells.pop_back();
  CHECK(reason(cells) == "that the cells cover the region");
  CHECK(reason({}) == "a cover without long cells");
}

TEST_CASE("all rectangles: the region is the whole of R, with one P_0") {
  const auto flawed = [](const std::vector<ParameterBox>& boxes) {
    return lemmas::find_flaw_in_cover(boxes).has_value();
  };
  const ParameterBox strip{{0, 0.25}, {0.75, unbounded}}, rest{{0.25, unbounded}, {0.5, unbounded}};
  CHECK_FALSE(flawed({strip, rest}));
  CHECK(flawed({{strip.x, {0.7501, unbounded}}, rest}));
  CHECK(flawed({strip, {rest.x, {0.5001, unbounded}}}));
  CHECK_FALSE(flawed({strip, {{0.25, 2}, rest.y}, {{2, unbounded}, {2, unbounded}}}));
  CHECK(flawed({strip, {{0.25, 2}, rest.y}, {{2, unbounded}, {2.001, unbounded}}}));
  CHECK(flawed({strip, rest, {{0, 0.5}, {1, 2}}}));
  CHECK(flawed({strip, rest, {{0.125, 0.5}, {1, 2}}}));
}

TEST_CASE("all rectangles: each cell and each join is verified") {
  const Cells& cells = theorem_for(2).cells;
  CHECK(reason(cells) == "proved");
  CHECK(reason(cells, 3) != "proved");
  for (const std::size_t k : {std::size_t{0}, cells.size() - 1}) {
    Cells changed = cells;
    changed[k].omega.back() = I(1.2) * changed[k].omega.back();
    CHECK(reason(changed) != "proved");
  }

  // Two cells that only just pass, with errors of opposite sign, are too far apart to be joined.
  Cells apart = cells;
  for (const double direction : {1, -1}) {
    plumb::RectangleCell<I> cell{{{1e6, unbounded}, {1e6, unbounded}}, {}};
    double c = 1.3879, step = direction / 8;
    for (int pass = 0; pass < 20; ++pass, step /= 2) {
      cell.omega = {plumb::sine_series<I>({{1, 1, c + step}})};
      if (lemmas::prove_cell(2, cell)) c += step;
    }
    cell.omega = {plumb::sine_series<I>({{1, 1, c}})};
    apart.push_back(cell);
  }
  CHECK(reason(apart) == "that two cells hold the same solution");
}

TEST_CASE("all rectangles: a search whose cells are too large fails, or refines them") {
  CHECK(lemmas::search<I>(2, {2}, {}).failure().inequality.starts_with("(3.4)"));
  CHECK(lemmas::search<I>(2, {2, 0.65}, {}));
}

TEST_CASE("all rectangles: data of the wrong form are wrong use") {
  const auto wave = [](int i, int j) { return plumb::sine_series<I>({{i, j, 1}}); };
  const ParameterBox last{{1, unbounded}, {1, unbounded}};
  for (const plumb::RectangleCell<I>& cell : Cells{{last, {}},
                                                   {last, {wave(1, 1), wave(1, 1)}},
                                                   {last, {wave(3, 1)}},
                                                   {last, {wave(1, 3)}},
                                                   {last, {wave(2, 1)}},
                                                   {last, {plumb::cosine_series<I>({{1, 1, 1}})}},
                                                   {{{1, 2}, last.y}, {wave(1, 1), wave(1, 3)}},
                                                   {{{2, 1}, last.y}, {wave(1, 1), wave(1, 1)}},
                                                   {{{0, 0.75}, last.y}, {wave(1, 1)}},
                                                   {{last.x, {0, 1}}, {wave(1, 1)}},
                                                   {{{-1, unbounded}, last.y}, {wave(1, 1)}}}) {
    CHECK_THROWS_AS(reason({cell}), std::invalid_argument);
  }
  for (const double p : {1.0, 3.5, 10.0}) {
    CHECK_THROWS_AS((void)plumb::prove_all_rectangles<I>(p, {}), std::invalid_argument);
    CHECK_THROWS_AS((void)plumb::cover_all_rectangles<I>(p), std::invalid_argument);
  }
}

const plumb::ExponentCover<I>& short_range() {
  static const plumb::ExponentCover<I> theorem = *plumb::cover_exponents<I>({"2.01", " 2.2 "});
  return theorem;
}

TEST_CASE("all rectangles: a sample holds the true value at both ends of a range of p, and inside it") {
  CHECK(short_range().p == plumb::ExponentRange{"2.01", "2.2"});
  const plumb::RectangleCell<I> start{{{1, unbounded}, {1, unbounded}}, {plumb::sine_series<I>({{1, 1, 1}})}};
  for (const char* text : {"2.01", "2.13", "2.2"}) {
    for (const auto& [side, lambda] : {std::pair{1.0, 0.0}, {4.0, 3.0}}) {
      const double p = I(text).lower(), pi = std::numbers::pi, d = pi * pi * (1 + 1 / (side * side)) - lambda;
      const double Q = pi * pi / d, P = Q / (side * side);
      const checks::Member member(p, start, P, Q, 1, 0);
      const double truth =
          std::pow(d, 1 / (p - 1)) * pi * std::pow(P * Q, -0.25) * member.norm(member.solution());
      const I sample = plumb::energy_norm(short_range(), plumb::Rectangle<I>(side, 1), I(lambda), text);
      CHECK(contains(sample, I(truth)));
      CHECK(width(sample) < truth / 8);
    }
  }
  plumb::ExponentCover<I> narrower = short_range();
  narrower.p.to = "2.1";
  for (const char* outside : {"2.00999999999999999999", "2.11", "[2.05, 2.06]"})
    CHECK_THROWS_AS((void)plumb::energy_norm(narrower, plumb::Rectangle<I>(), I(0), outside),
                    std::invalid_argument);
}

TEST_CASE("all rectangles: each slab is verified, on both faces, and a gap between two is refused") {
  const Cells& cells = short_range().slabs.at(0).cells;
  const auto refusal = [](const plumb::ExponentRange& p, std::vector<plumb::ExponentSlab<I>> slabs) {
    return plumb::prove_exponent_cover(p, std::move(slabs)).failure();
  };
  CHECK(refusal({"2.01", "2.3"}, {{{"2.01", "2.2"}, cells}, {{"2.21", "2.3"}, cells}}).where ==
        "from p = 2.2");
  CHECK(refusal({"2.01", "4"}, {{{"2.01", "2.2"}, cells}, {{"2.2", "4"}, cells}})
            .where.ends_with("p in [2.2, 4]"));
  Cells changed = cells;
  changed[0].omega.back() = I(1.2) * changed[0].omega.back();
  CHECK(refusal({"2.1", "2.1"}, {{{"2.01", "2.2"}, changed}}).where.starts_with("on the cell"));

  CHECK_THROWS_AS(refusal({"2", "2"}, {{{"1.99", "2.2"}, cells}}), std::invalid_argument);
  CHECK_THROWS_AS(refusal({"2.1", "2.1"}, {{{"2.1", "2.1"}, cells}}), std::invalid_argument);
  CHECK_THROWS_AS(refusal({"2", "2.1"}, {{{"2", "2.1"}, theorem_for(2).cells}}), std::invalid_argument);
  for (const plumb::ExponentRange& p :
       {plumb::ExponentRange{"1.49", "2"}, {"3", "2"}, {"2", "9.01"}, {"", "2"}, {"2", "[2, 3]"}})
    CHECK_THROWS_AS((void)plumb::cover_exponents<I>(p), std::invalid_argument);
}

TEST_CASE("all rectangles: the slabs of a range are short, and one ends at 2") {
  using Ranges = std::vector<plumb::ExponentRange>;
  CHECK(lemmas::slabs_of({"1.9", "7/3"}) ==
        Ranges{{"1.9", "1.9375"}, {"1.9375", "2"}, {"2", "2.25"}, {"2.25", "7/3"}});
  CHECK(lemmas::slabs_of({"2.5", "2.5"}) == Ranges{{"2.5", "2.5"}});
}

}  // namespace all_rectangles_tests

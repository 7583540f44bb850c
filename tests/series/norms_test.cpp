#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <numbers>

#include <plumb/series/norms.hpp>
#include <plumb/series/product.hpp>

#include "exact.hpp"

namespace norms_test {

using namespace exact_series;
using plumb::cosine_series;
using plumb::Interval;
using plumb::MixedSeries;
using plumb::Rectangle;
using plumb::Series;
using plumb::sine_series;
using plumb::Space;
using std::numbers::pi;
namespace detail = plumb::detail;

/// ∫∫ f⁶ for a sine series, as the paper sums it: over all signs σ, ρ and all six-tuples of modes whose
/// signed sums are 0, split into two triples.
Rational sixth_power_by_the_paper(const Exact& f) {
  using Sums = std::map<std::pair<int, int>, Rational>;
  const auto append = [&](const Sums& sums) {
    Sums result;
    for (const auto& [k, sum] : sums)
      for (const auto& [n, alpha] : f.terms)
        for (const int sigma : {-1, 1})
          for (const int rho : {-1, 1})
            result[{k.first + sigma * n.first, k.second + rho * n.second}] += sigma * rho * alpha * sum;
    return result;
  };
  const Sums first = append(append(f.terms));
  Sums second = append(append(append({{{0, 0}, 1}})));
  Rational total;
  for (const auto& [k, sum] : first) total += sum * second[{-k.first, -k.second}];
  return total / 1024;
}

TEST_CASE_TEMPLATE("norms: integrals and even norms of all waves and parities", I, Interval, Wide) {
  Random random(1);
  const Rectangle<I> domain(I(3) / 10, 5);
  for (unsigned long kinds = 0; kinds < 36; ++kinds) {
    INFO("kinds ", kinds);
    const Modes x = random_modes(random, kinds, 6), y = random_modes(random, kinds / 6, 4);
    const Twin<I> f = random_series<I>(random, x, y);
    const Exact square = f.exact * f.exact;
    CHECK(holds_tightly(integral(domain, f.series), 1.5 * mean(f.exact)));
    CHECK(holds_tightly(l2_norm(domain, f.series), sqrt(1.5 * mean(square))));
    CHECK(holds_tightly(lq_norm(domain, f.series, 4), sqrt(sqrt(1.5 * mean(square * square)))));
    CHECK(holds_tightly(detail::mean_power(f.series, 3), mean(square * f.exact), 16));
  }
}

TEST_CASE_TEMPLATE("norms: sums of different waves are not orthogonal", I, Interval, Wide) {
  Random random(2);
  for (int trial = 0; trial < 24; ++trial) {
    MixedSeries<I> f;
    std::vector<Exact> parts;
    for (int part = 0; part < 2 + trial % 3; ++part) {
      const unsigned kinds = trial < 18 ? 4 : 6;  // At first only symmetric and antisymmetric parts.
      const Modes x = random_modes(random, random() % kinds, 7),
                  y = random_modes(random, random() % kinds, 4);
      const Twin<I> twin = random_series<I>(random, x, y);
      f = f + twin.series;
      parts.push_back(twin.exact);
    }
    Truth sum, squares;
    for (const Exact& g : parts) {
      sum += mean(g);
      for (const Exact& h : parts) squares += mean(g * h);
    }
    CHECK(holds_tightly(integral(Rectangle<I>(), f), sum));
    CHECK(holds_tightly(l2_norm(Rectangle<I>(), f), sqrt(squares)));
  }
}

TEST_CASE_TEMPLATE("norms: the sixth power against the paper's direct sum", I, Interval, Wide) {
  Random random(3);
  for (const Modes& modes : {Modes{Wave::sine, Parity::odd, 7}, Modes{Wave::sine, Parity::any, 3}}) {
    const Twin<I> f = random_series<I>(random, modes, modes);
    const Truth expected = truth(sixth_power_by_the_paper(f.exact));
    CHECK(holds_tightly(detail::mean_power(f.series, 6), expected));
    CHECK(holds_tightly(sqr(l2_norm(Rectangle<I>(), f.series * f.series * f.series)), expected, 18));
  }
}

TEST_CASE_TEMPLATE("norms: H, its dual and the Laplacian on a rectangle", I, Interval, Wide) {
  const Space<I> space({2, I(1) / 3}, 5);
  const auto f = sine_series<I>({{1, 2, 3}, {4, 1, -2}});
  const Truth first = sqr(Truth::pi()) * 36.25, second = sqr(Truth::pi()) * 13;
  CHECK(holds_tightly(h_norm(space, f), sqrt((9 * (first + 5) + 4 * (second + 5)) / 6)));
  CHECK(holds_tightly(dual_norm(space, f), sqrt((9 / (first + 5) + 4 / (second + 5)) / 6)));
  CHECK(holds_tightly(detail::laplacian(space.domain(), f).coefficients()(0, 1), -3 * first));
  CHECK(holds_tightly(space.domain().lambda1(), sqr(Truth::pi()) * 9.25));
  CHECK(holds_tightly(space.domain().lambda2(), sqr(Truth::pi()) * 10));
  CHECK(holds_tightly(Rectangle<I>(I(1) / 3, 2).lambda2(), sqr(Truth::pi()) * 10));
}

TEST_CASE_TEMPLATE("norms: the tail of the dual norm is attained by the first mode left out", I, Interval,
                   Wide) {
  struct Case {
    int width, height, i, j, next_i, next_j;
  };
  for (const Case& c : {Case{2, 1, 1, 1, 3, 1}, Case{1, 2, 1, 1, 1, 3}, Case{2, 1, 2, 2, 4, 2},
                        Case{1, 2, 2, 1, 2, 3}, Case{3, 1, 1, 2, 2, 2}, Case{1, 3, 1, 1, 1, 2}}) {
    const Space<I> space({c.width, c.height}, 3);
    const auto f = detail::Composition<I>::of({sine_series<I>({{c.i, c.j, 1}, {c.next_i, c.next_j, 2}})});
    const auto share = [&](int i, int j) {
      return c.width * c.height / (4 * (Rectangle<Truth>(c.width, c.height).eigenvalue(i, j) + 3));
    };
    const I norm = detail::dual_norm(space, detail::sine_expansion(f, c.i, c.j));
    const Truth whole = sqrt(share(c.i, c.j) + 4 * share(c.next_i, c.next_j));
    CHECK(holds(norm, whole));
    CHECK(norm.upper() < whole.upper() + 1e-12);
    CHECK(norm.lower() > sqrt(share(c.i, c.j)).lower() - 1e-12);
  }
}

TEST_CASE_TEMPLATE("norms: the dual norm of 1, whose sine series does not end", I, Interval, Wide) {
  // For each mode in x, −w'' + k²w = 1 has ∫w = (b − 2 tanh(kb/2)/k)/k².
  const double a = 2, b = 1, sigma = 3;
  double square = 0;
  for (int i = 99999; i > 0; i -= 2) {
    const double k = std::sqrt(std::pow(i * pi / a, 2) + sigma);
    square += 8 * a / std::pow(i * pi, 2) * (b - 2 * std::tanh(k * b / 2) / k) / (k * k);
  }
  const I expected = std::sqrt(square) + I(-1e-13, 1e-13);
  const Space<I> space({a, b}, sigma);
  for (const int cut : {1, 3, 9}) {
    const I norm = detail::dual_norm(
        space,
        detail::sine_expansion(detail::Composition<I>::of({detail::constant_field(2, I(1))}), cut, cut));
    CHECK(plumb::contains(norm, expected));
    CHECK(plumb::width(norm) < 0.08 / (cut * cut));
  }
  CHECK(plumb::contains(dual_norm(space, 1), expected));
  CHECK(plumb::width(dual_norm(space, 1)) < 4e-5);
}

TEST_CASE_TEMPLATE("norms: odd exponents", I, Interval, Wide) {
  const Rectangle<I> domain(2, 4);
  const Truth first = 8 * sqr(2 / Truth::pi()), third = pow(8 * sqr(4 / (3 * Truth::pi())), Truth(1) / 3);
  CHECK(holds_tightly(lq_norm(domain, sine_series<I>({{1, 1, 1}}), 1), first));
  CHECK(holds_tightly(lq_norm(domain, sine_series<I>({{1, 1, 1}}), 3), third));
  for (const auto& f :
       {sine_series<I>({{1, 1, -1}}), sine_series<I>({{2, 1, 1}}), sine_series<I>({{3, 1, 1}})}) {
    CHECK(holds(lq_norm(domain, f, 1), first));
    CHECK(holds(lq_norm(domain, f, 3), third));
    CHECK(lq_norm(domain, f, 3).upper() < 1.02 * third.upper());
  }
}

TEST_CASE_TEMPLATE("norms: odd exponents, where the negative part is nearly as large as its bound", I,
                   Interval, Wide) {
  // 2 cos¹⁶(πξ) − 1 is near −1 on most of the square.
  Series<I> power = cosine_series<I>({{1, 0, 1}});
  for (int k = 0; k < 4; ++k) power = power * power;
  const Series<I> f = 2 * power - cosine_series<I>({{0, 0, 1}});
  for (const int q : {1, 3, 5}) {
    double sum = 0;
    for (int k = 0; k < 20000; ++k)
      sum += std::pow(std::abs(2 * std::pow(std::cos(pi * (k + 0.5) / 20000), 16) - 1), q);
    const double expected = std::pow(sum / 20000, 1.0 / q);
    const I norm = lq_norm(Rectangle<I>(), f, q);
    CHECK(plumb::contains(norm, expected + I(-1e-6, 1e-6)));
    CHECK(norm.upper() < 1.05 * expected);
  }
}

TEST_CASE_TEMPLATE("norms: zero, a coefficient that straddles 0, and an unbounded one", I, Interval, Wide) {
  const Space<I> space;
  const auto norms = [&](const Series<I>& f) {
    return std::vector<I>{l2_norm(space.domain(), f), h_norm(space, f), dual_norm(space, f),
                          lq_norm(space.domain(), f, 3), lq_norm(space.domain(), f, 4)};
  };
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const I& norm : norms(sine_series<I>({{3, 1, 0}}))) CHECK(detail::identical(norm, I(0)));
  for (const I& norm : norms(sine_series<I>({{1, 1, I(-1e-15, 1e-15)}}))) {
    CHECK(plumb::contains(norm, I(0, 1e-16)));
    CHECK(plumb::contains(I(0, 1e-14), norm));
  }
  for (const I& c : {I(1, infinity), I(-infinity, 1)}) {
    for (const I& norm : norms(sine_series<I>({{1, 1, c}}))) CHECK(plumb::contains(norm, I(3, infinity)));
  }
  CHECK(detail::identical(integral(space.domain(), {}), I(0)));
  CHECK(detail::identical(dual_norm(space, {}), I(0)));
}

TEST_CASE("norms: sigma must not be able to be negative") {
  CHECK_THROWS_AS(Space<Interval>({}, Interval(-1e-300, 1)), std::invalid_argument);
}

TEST_CASE("the weights of a grid with ends are not taken for those of one without") {
  for (const bool ends : {false, true}) {
    const plumb::detail::EvenRule axis{.count = 6, .ends = ends};
    CHECK(axis.weights<plumb::Interval>(plumb::Wave::cosine).size() == axis.size());
  }
}

}  // namespace norms_test

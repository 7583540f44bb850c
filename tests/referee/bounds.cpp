// The second checker's bounds against values from plain quadrature in doubles, on coarse input.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "../../examples/referee/branch.hpp"
#include "../../examples/referee/rectangles.hpp"

namespace referee::testing {

double value(const Ball& x) { return arf_get_d(arb_midref(x.get()), ARF_RND_NEAR); }
Ball ball(double x) { return Ball(Rational(x)); }

using Table = std::vector<std::vector<double>>;

Matrix series(const Table& c) {
  return {static_cast<int>(c.size()), static_cast<int>(c[0].size()),
          [&](int i, int j) { return ball(c[std::size_t(i)][std::size_t(j)]); }};
}

// With m_11 = 1 + σ.
Member member(double x, double y, const Table& omega, double sigma = 0) {
  return {{ball(x), ball(y), ball(1 - x - y + sigma)}, series(omega), ball(sigma)};
}

// A member on (0, length) × (0, 1), sampled at midpoints, in the orthonormal odd sines of that rectangle.
class Sampled {
 public:
  Sampled(int p, const Member& u, std::size_t length = 1)
      : p_(p), u_(u), length_(static_cast<double>(length)), omega_(200 * length, std::vector<double>(60)) {
    x_ = waves(50 * length, omega_.size(), length_);
    y_ = waves(10, 60, 1);
    const Table inner = waves(x_.size(), 200, 1);
    for (int i = 0; i < u.omega.rows(); ++i)
      for (int j = 0; j < u.omega.columns(); ++j) {
        const double c = value(u.omega(i, j));
        for (std::size_t k = 0; k < 200; ++k)
          for (std::size_t l = 0; l < 60; ++l)
            omega_[k + 100 * (length - 1)][l] += c * inner[std::size_t(i)][k] * y_[std::size_t(j)][l];
      }
  }

  double least() const {
    double result = 0;
    for (const std::vector<double>& row : omega_)
      result = std::min(result, *std::min_element(row.begin(), row.end()));
    return result;
  }

  double defect() const {
    const Table omega = project(omega_);
    const Table f =
        project(map(omega_, [&](double w, auto, auto) { return value(u_.sigma) * w + power(w, p_); }));
    const Table v = map(f, [&](double c, auto i, auto j) { return omega[i][j] - c / m(i, j); });
    return std::sqrt(dot(v, v));
  }

  // By the power method, orthogonal to the first eigenfunction.
  double second_eigenvalue() const {
    Table first = project(omega_);
    Table second = map(first, [](double, auto i, auto j) { return i + j == 1 ? 1. : 0.; });
    double result = 0;
    for (int step = 0; step < 40; ++step) {
      first = apply(first);
      normalise(first);
      second = apply(second);
      const double along = dot(first, second);
      second = map(second, [&](double c, auto i, auto j) { return c - along * first[i][j]; });
      result = normalise(second);
    }
    return result;
  }

  // The first modes of the solution, if σ = 0, by Petviashvili's iteration.
  Table solution(std::size_t rows, std::size_t columns) const {
    Table u = project(omega_);
    double norm = 0;
    for (int step = 0; step < 40; ++step) {
      u = map(project(map(values(u), [&](double w, auto, auto) { return power(w, p_); })),
              [&](double c, auto i, auto j) { return c / m(i, j); });
      norm = normalise(u);
    }
    return map(Table(rows, std::vector<double>(columns)),
               [&](double, auto i, auto j) { return u[i][j] * std::pow(norm, -1. / (p_ - 1)); });
  }

  template <class Function>
  static Table map(Table t, Function f) {
    for (std::size_t i = 0; i < t.size(); ++i)
      for (std::size_t j = 0; j < t[i].size(); ++j) t[i][j] = f(t[i][j], i, j);
    return t;
  }

 private:
  static double power(double w, int p) { return std::pow(std::max(w, 0.), p); }
  static Table waves(std::size_t count, std::size_t points, double length) {
    return map(Table(count, std::vector<double>(points)), [&](double, auto n, auto k) {
      return std::sqrt(2 / length) *
             std::sin(double((2 * n + 1) * (2 * k + 1)) * std::numbers::pi / double(2 * points));
    });
  }
  static Table times(const Table& a, const Table& b) {
    Table c(a.size(), std::vector<double>(b[0].size()));
    for (std::size_t i = 0; i < a.size(); ++i)
      for (std::size_t k = 0; k < b.size(); ++k)
        for (std::size_t j = 0; j < b[0].size(); ++j) c[i][j] += a[i][k] * b[k][j];
    return c;
  }
  static Table turned(const Table& a) {
    return map(Table(a[0].size(), std::vector<double>(a.size())),
               [&](double, auto i, auto j) { return a[j][i]; });
  }
  Table project(const Table& f) const {
    return map(times(x_, times(f, turned(y_))), [](double c, auto, auto) { return c / (200 * 60); });
  }
  Table values(const Table& c) const { return times(turned(times(turned(c), x_)), y_); }
  double m(std::size_t i, std::size_t j) const {
    return value(u_.a.x) * std::pow(double(2 * i + 1) / length_, 2) + value(u_.a.y) * std::pow(2 * j + 1, 2) +
           value(u_.a.c);
  }
  double dot(const Table& a, const Table& b) const {
    double sum = 0;
    map(a, [&](double c, auto i, auto j) { return sum += m(i, j) * c * b[i][j]; });
    return sum;
  }
  double normalise(Table& v) const {
    const double norm = std::sqrt(dot(v, v));
    v = map(v, [&](double c, auto, auto) { return c / norm; });
    return norm;
  }
  Table apply(const Table& v) const {
    const double sigma = value(u_.sigma);
    const Table weighted = map(
        values(v), [&](double c, auto k, auto l) { return c * (sigma + p_ * power(omega_[k][l], p_ - 1)); });
    return map(project(weighted), [&](double c, auto i, auto j) { return c / m(i, j); });
  }

  int p_;
  Member u_;
  double length_;
  Table omega_, x_, y_;
};

Member solved(int p, double x, double y, std::size_t rows, std::size_t columns, double sigma = 0) {
  return member(x, y, Sampled(p, member(x, y, {{1}})).solution(rows, columns), sigma);
}

Member scaled(Member u, double factor) {
  u.omega = between(Matrix(), u.omega, ball(factor));
  return u;
}

Ball dip_of(const Cell& cell) {
  return cell.greatest([&](const Member& u) { return dip_bound(u.omega, cell.grid(1, 200, 200)); });
}

// The greatest true value on a net of members.
double on_net(const Cell& cell, double (Sampled::*quantity)() const, int steps) {
  double most = 0;
  for (int s = 0; s <= (cell.corners.size() > 1 ? steps : 0); ++s)
    for (int t = 0; t <= (cell.corners.size() > 2 ? steps : 0); ++t) {
      const Sampled u(cell.p, cell.at(Ball(s) / steps, Ball(t) / steps),
                      cell.domain == Domain::square ? 1 : 3);
      most = std::max(most, (u.*quantity)());
    }
  return most;
}

void check_between(double least, const Ball& bound, double factor) {
  CHECK(value(bound) >= least);
  CHECK(value(bound) <= least * factor);
}

TEST_CASE("referee: integrals are exact") {
  const Cell cell{2, Domain::square, {member(1, 1, {{0, 0}, {0, 0}, {0, 0.5}})}};  // sin 5πx sin 3πy
  const auto integral = [&](int power) {
    const Grid grid = cell.grid(power, 0, 0);
    return grid.integral(entrywise_power(grid.values(cell.corners[0].omega), power), wave_of_power(power));
  };
  CHECK(abs(integral(3) - 16 / (9 * 15 * square(pi()))) < ball(1e-15));
  CHECK(abs(integral(4) - Ball(9) / 64) < ball(1e-15));
}

TEST_CASE("referee: the range") {
  // The least value, at the centre, is not at a point of the grid.
  const Member u = member(1, 1, {{0.25}, {0.5}});
  check_between(1.5, sup_bound(series({{0.25}, {-0.5}})), 1.0001);
  check_between(0.5, dip_bound(u.omega, {Axis(15), Axis(15)}), 1.15);
}

TEST_CASE("referee: the sums over modes, and the embedding") {
  for (const auto& [x, y] : {std::pair{0.5, 0.5}, {0.01, 3.}, {3., 0.01}, {50., 50.}}) {
    double sum = 0;
    double strip = 0;
    for (int i = 1; i < 4000; i += 2)
      for (int j = 1; j < 2000; j += 2) {
        sum += std::pow(1 + x * (i * i - 1) + y * (j * j - 1), -2);
        strip += std::pow(1 + x * (i * i / 16. - 1) + y * (j * j - 1), -2) / 4;
      }
    const Operator a = member(x, y, {{1}}).a;
    check_between(sum, mode_sum(a, 2, Domain::square), 1.001);
    check_between(std::pow(4 * sum, 0.25), embedding(a, 4, Domain::square), 1.001);
    if (x < 0.1) check_between(strip, mode_sum(a, 2, Domain::longer), 1.001);
  }
  check_between(std::pow(std::numbers::pi, 2) / 8, odd_sum(1, 0, 1, 1), 1.001);
  double shifted = 0;
  for (int n = 39; n < 4000; n += 2) shifted += std::pow(n * n - 1500, -2);
  check_between(shifted, odd_sum(1, -1500, 2, 39), 1.1);
}

TEST_CASE("referee: the defect") {
  const auto check = [](const Cell& cell, double factor) {
    check_between(on_net(cell, &Sampled::defect, 4) * 0.9999, defect(cell, dip_of(cell)), factor);
  };
  for (const int p : {2, 3, 4}) {
    CAPTURE(p);
    const auto node = [&](double x, double y) { return solved(p, x, y, 8, 6, x); };
    check({p, Domain::square, {solved(p, 0.5, 0.5, 1, 1)}}, 1.01);
    check({p, Domain::square, {node(0.3, 1), node(0.6, 1)}}, 2.3);
    check({p, Domain::square, {node(0.3, 1), node(0.3, 2), node(0.6, 1), node(0.6, 2)}}, 2.3);
    check({p, Domain::longer, {solved(p, 0.1, 1, 8, 6)}}, 1.2);
    check({p, Domain::longer, {solved(p, 0.4, 1, 1, 1), solved(p, 0.4, 2, 2, 2)}}, 1.1);
  }
  // The greatest defect is where the norm is least.
  const Member low = member(1, 0.5, {{0.6}});
  const Member high = member(1, 20, {{0.6}});
  check({3, Domain::square, {low, low, high, high}}, 1.1);
  // Here ω is negative, so max(ω, 0)³ is far from ω³.
  check({3, Domain::square, {member(9, 9, {{-0.6}})}}, 4);
}

TEST_CASE("referee: the defect beyond the modes that are summed, and at the kinks") {
  // 2 sin²πx has the squared norm 3/2, and the coefficients 8√2/(πn(4 - n²)).
  const Residual r = residuals({2, Domain::square, {member(1, 1, {{1}})}})[0];
  double head = 0;
  for (int n = 1; n < 2 * r.head.rows(); n += 2)
    head += 128 / std::pow(std::numbers::pi * n * (4 - n * n), 2);
  check_between((2.25 - head * head) * 0.9999, r.tail, 1.001);

  // The worst tail is the next wave.
  const Residual tail{{1, 2, 0}, Matrix(1, 1), Matrix(1, 1), 1};
  check_between(0.9999 / std::sqrt(11), dual_norm(tail, Domain::square), 1.001);

  // On a longer domain it is nearly 1/i beyond the last i, or the next j. Summing those modes gives the true
  // value.
  const auto check_tail = [](const Operator& a, const Matrix& head, const Matrix& r, double factor) {
    const Ball squares = r.sum([&](int i, int j) { return square(r(i, j)); });
    check_between(value(dual_norm({a, Matrix(), r, 0}, Domain::longer)),
                  dual_norm({a, Matrix(), head, squares}, Domain::longer), factor);
  };
  check_tail({1, ball(0.01), 0}, Matrix(8, 100),
             {500, 1, [](int i, int) { return Ball(i < 8 ? 0 : 1) / (2 * i + 1); }}, 1.2);
  check_tail({ball(1e-4), 1, 0}, Matrix(2000, 1), series({{0, 1}}), 1.01);

  // Two sources of strength √2/π at distance 1, and Green's function π² exp(-|x|)/2 of (1 - ∂²)/π².
  const Residual kinks{{1, 1 / square(pi()), 0}, series({{1}}), Matrix(1, 1), 0};
  check_between(0.9999 * std::sqrt(2 * (1 + std::exp(-1))), dual_norm(kinks, Domain::longer), 1.001);
}

TEST_CASE("referee: the second eigenvalue") {
  const auto check = [](const Cell& cell, double factor) {
    const double truth = on_net(cell, &Sampled::second_eigenvalue, 2);
    for (const int effort : {0, 3})
      CHECK(!second_eigenvalue_is_below(ball(truth * 0.999), cell, dip_of(cell), effort));
    CHECK(second_eigenvalue_is_below(ball(truth * factor), cell, dip_of(cell), 3));
  };
  for (const int p : {2, 3, 5}) {
    CAPTURE(p);
    check({p, Domain::square, {solved(p, 0.3, 1, 6, 4, 0.5)}}, 1.01);
    check({p, Domain::square, {solved(p, 0.6, 1, 6, 4), solved(p, 0.4, 1, 6, 4)}}, 1.05);
    check({p, Domain::longer, {solved(p, 0.05, 1, 10, 4)}}, 1.05);
  }
  // Without the shift, the negative part of ω would lower the weight.
  check({2, Domain::square, {member(0.3, 1, {{0.3}, {0.9}})}}, 3);
}

TEST_CASE("referee: the radius") {
  // For p = 2 and C = 1, δ + r² = gap·r has a root only if 4δ ≤ gap².
  const Bounds bounds{2, ball(0.04), 1, 1};
  check_between(0.1, bounds.radius(ball(0.5)).value_or(0), 1.02);
  CHECK(!bounds.radius(ball(0.399)));
  const Bounds cubic{3, 0, 2, 5};
  check_between(3 * 4 * (49 - 25), cubic.g(1), 1.0001);
  check_between(2 * (343 - 125 - 150), cubic.G(1), 1.0001);

  for (const double sigma : {0., 1.}) {
    const Member u = solved(3, 0.5, 0.5, 12, 10, sigma);
    const double norm = std::sqrt(
        value(u.omega.sum([&](int i, int j) { return u.a(2 * i + 1, 2 * j + 1) * square(u.omega(i, j)); })));
    const Cell near{3, Domain::square, {scaled(u, 0.999)}};
    check_between(0.001 * norm, prove_at_once(near, 1), 25);
    check_between(value(sup_bound(u.omega)), sup_of_solution(near), 1.3);
    for (const double factor : {0., 1e-9, -1., 1.1})
      CHECK_THROWS_AS(prove({3, Domain::square, {u, scaled(u, factor)}}), NotProved);
    CHECK_THROWS_AS(prove_at_once({3, Domain::square, {scaled(u, 1e-9)}}, 1), NotProved);
  }
}

TEST_CASE("referee: the radius needs the second eigenvalue") {
  const Cell far{3, Domain::square, {scaled(solved(3, 0.5, 0.5, 6, 6), 0.975)}};
  CHECK_THROWS_WITH(prove_at_once(far, 3), doctest::Contains("second eigenvalue"));
}

TEST_CASE("referee: cells that meet must agree") {
  const auto patch = [](const Range& P, const Range& Q, double factor) {
    Cell cell{3, Domain::square, {}};
    for (const Rational& x : P.nodes())
      for (const Rational& y : Q.nodes())
        cell.corners.push_back(scaled(solved(3, x.get_d(), y.get_d(), 6, 6), factor));
    return Patch{P, Q, cell};
  };
  const Patch middle = patch({1, 2}, {2, 3}, 1);
  CHECK_NOTHROW(check_agreement(middle, patch({2, 3}, {2, 3}, 1.001)));
  CHECK_NOTHROW(check_agreement(middle, patch({3, 4}, {2, 3}, -1)));
  CHECK_THROWS_AS(check_agreement(middle, patch({2, 3}, {3, 4}, -1)), NotProved);
  CHECK_THROWS_AS(check_agreement(patch({1, 2}, {3, infinite()}, -1), middle), NotProved);
}

}  // namespace referee::testing

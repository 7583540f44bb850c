// The second checker's bounds against values from plain quadrature in doubles, on coarse input.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "../../examples/referee/branch.hpp"
#include "../../examples/referee/slabs.hpp"

namespace referee::testing {

double value(const Ball& x) { return estimate(x); }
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
  Sampled(double p, const Member& u, std::size_t length = 1)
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
  static double power(double w, double p) { return std::pow(std::max(w, 0.), p); }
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

  double p_;
  Member u_;
  double length_;
  Table omega_, x_, y_;
};

Member solved(double p, double x, double y, std::size_t rows, std::size_t columns, double sigma = 0) {
  return member(x, y, Sampled(p, member(x, y, {{1}})).solution(rows, columns), sigma);
}

Member scaled(Member u, double factor) {
  u.omega.add_multiple(ball(factor) - 1, u.omega);
  return u;
}

Ball dip_of(const Cell& cell) {
  return cell.greatest([&](const Member& u) { return dip_bound(u.omega, cell.grid(1, 200, 200)); });
}

// The points of a net in a cell.
std::vector<Point> net(const Cell& cell, int steps) {
  std::vector<Point> points{{}};
  for (std::size_t k = 0; k < cell.dimension(); ++k)
    for (Point x : std::exchange(points, {}))
      for (int n = 0; n <= steps; ++n) {
        x[k] = Rational(n) / steps;
        points.push_back(x);
      }
  return points;
}

// The greatest true value on a net of members.
double on_net(const Cell& cell, double (Sampled::*quantity)() const, int steps) {
  double most = 0;
  for (const Point& x : net(cell, steps)) {
    const Sampled u(cell.p.at(cell.along_p(x)).get_d(), cell.at(x), cell.domain == Domain::square ? 1 : 3);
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

double positive_power(double t, double s) { return std::pow(std::max(t, 0.), s); }

// The greatest |f| at many points from `from` to `to`.
template <class Function>
double sampled_sup(double from, double to, Function f, int steps = 2000) {
  double most = 0;
  for (int k = 0; k <= steps; ++k) most = std::max(most, std::abs(f(from + (to - from) * k / steps)));
  return most;
}

TEST_CASE("referee: a polynomial's distance from a power") {
  // The greatest value lies between two points of the mesh.
  check_between(1, sup_on({0, 1}, {{ball(1 - 1. / 4096), ball(1. / 32), -1}}), 1.0001);
  check_between(0.25, distance_from_power({0, 1}, {{0, 1}}, 2), 1.0001);
  check_between(0.25, distance_from_power({0, 1}, {{0, 1}}, ball(0.5)), 1.0001);
  check_between(0.5, distance_from_power({ball(0.5), 1}, {{0, 1}}, 1), 1.0001);
  for (const double s : {0.5, 1.25, 2.5, 4.75, 9.})
    for (const double tolerance : {0.1, 1e-3}) {
      CAPTURE(s);
      const Fit fit = fit_power({ball(1. / 64), ball(1.5)}, s, tolerance);
      const auto error = [&](double t) { return value(fit.q(ball(t))) - positive_power(t, s); };
      const double truth = std::max(sampled_sup(-1. / 64, 0, error), sampled_sup(0, 1.5, error));
      CHECK(value(fit.error) >= truth * 0.999999);
      if (s > 1) CHECK(value(fit.error) < 2 * tolerance + (s < 2 ? 0.002 : 0));
    }
}

TEST_CASE("referee: the rules of interpolation") {
  for (const int degree : {2, 3}) {
    const Rule by = rule(degree);
    const auto lagrange = [&](int i, double x) {
      double product = 1;
      for (int k = 0; k <= degree; ++k) product *= k == i ? 1 : (degree * x - k) / (i - k);
      return product;
    };
    const auto sum_of_sizes = [&](double x) {
      double sum = 0;
      for (int i = 0; i <= degree; ++i) sum += std::abs(lagrange(i, x));
      return sum;
    };
    check_between(sampled_sup(0, 1, sum_of_sizes) * 0.999999, by.lebesgue, 1.01);
    // x^(degree + 1)/(degree + 1)! errs by the product of the distances from the points, over that factorial.
    const auto error = [&](double x) { return x * lagrange(0, x) / std::pow(degree, degree) / (degree + 1); };
    check_between(sampled_sup(0, 1, error) * 0.999999, by.remainder, 1.01);

    for (int i = 0; i <= degree; ++i)
      for (const int half : {0, 1}) {
        const auto mismatch = [&](double x) {
          double sum = 0;
          for (int k = 0; k <= degree; ++k)
            sum += value(by.control(half * degree + k, i) * binomial(degree, k)) * std::pow(x, k) *
                   std::pow(1 - x, degree - k);
          return sum - lagrange(i, (half + x) / 2);
        };
        CHECK(sampled_sup(0, 1, mismatch, 10) < 1e-14);
      }
  }
}

TEST_CASE("referee: the power for a range of exponents") {
  const auto check = [](double high, double top, double tolerance) {
    CAPTURE(high);
    const Power power({2, high}, {ball(1. / 1024), ball(top)}, tolerance);
    const auto sup = [&](auto f) {
      return sampled_sup(
          0, 1,
          [&](double z) {
            return sampled_sup(
                0, top, [&](double t) { return f(t, z); }, 40);
          },
          20);
    };
    const auto phi = [&](double t, double z, int order = 0) {
      Polynomial q = power.at(ball(z));
      while (order-- > 0) q = q.derivative();
      return value(q(ball(t)));
    };
    check_between(sup([&](double t, double z) { return phi(t, z) - positive_power(t, 2 + z * (high - 2)); }),
                  power.error(), 2.2);
    for (const int j : {1, 2, 3}) {
      // Differences are exact for a quadratic.
      const std::array truth{
          sup([&](double t, double z) { return phi(t, z, j); }),
          sup([&](double t, double z) { return (phi(t, z + 1, j) - phi(t, z - 1, j)) / 2; }),
          sup([&](double t, double) { return phi(t, 1, j) - 2 * phi(t, 0, j) + phi(t, -1, j); })};
      for (const int m : {0, 1, 2})
        check_between(truth[std::size_t(m)] * 0.999999, power.derivative(j, m), 3);
    }
  };
  // The fits cause the error here, and the length of the range in the others: above t = 1, and below.
  check(2.25, 1.5, 1e-2);
  check(4, 2, 1e-4);
  check(2.75, 1, 1e-5);
}

TEST_CASE("referee: the error of interpolation in a cell") {
  const auto node = [](double c) { return member(1, 1, {{c}}); };
  for (const Cell& cell : {Cell{{3.5, 3.5}, Domain::square, {node(0.3), node(0.7)}},
                           Cell{{3, 4}, Domain::square, {node(0.6), node(0.7)}},
                           Cell{{3, 3.5}, Domain::square, {node(0.45), node(0.451)}},
                           Cell{{3, 3.5}, Domain::square, {node(0.2), node(0.7), node(0.21), node(0.71)}}}) {
    const Power power(cell.p, span_of(cell, 0), 1e-3);
    Interpolation by;
    for (std::size_t k = 0; k < cell.dimension(); ++k)
      by.extend(k, rule(2), derivative_along(cell, power, k, 3));
    const Grid grid = cell.grid(2 * power.degree(), 0, 0);
    const auto values = [&](const Point& x) {
      const Matrix omega = grid.values(cell.at(x).omega);
      const Polynomial q = power.at(Ball(cell.along_p(x)));
      return Matrix(omega.rows(), omega.columns(), [&](int i, int j) { return q(omega(i, j)); });
    };
    // A third difference along the last coordinate is a mean of the third derivative.
    Matrix difference;
    for (int n = 0; n <= 3; ++n) {
      Point at;
      at[cell.dimension() - 1] = Rational(n) / 10;
      difference.add_multiple((n % 2 == 0 ? 1000 : -1000) * binomial(3, n), values(at));
    }
    CHECK(sqrt(grid.integral(entrywise(difference, difference), cosine)) <
          derivative_along(cell, power, cell.dimension() - 1, 3));

    const Point x{0.2, 0.2};
    Matrix error = values(x);
    for (const Point& at : by.points) {
      Rational weight = 1;
      for (std::size_t k = 0; k < cell.dimension(); ++k)
        for (const double other : {0., 0.5, 1.})
          if (at[k] != other) weight *= (x[k] - other) / (at[k] - other);
      error.add_multiple(-Ball(weight), values(at));
    }
    check_between(value(sqrt(grid.integral(entrywise(error, error), cosine))), by.error, 5.5);
  }
}

// A cell with these P and Q, and a face for each end of the exponents.
Cell slab_cell(const Exponents& p, Domain domain, const std::vector<std::array<double, 2>>& nodes) {
  Cell cell{p, domain, {}};
  for (const Rational& at : std::set{p.low, p.high})
    for (const auto& [x, y] : nodes) cell.corners.push_back(solved(at.get_d(), x, y, 8, 6));
  return cell;
}

TEST_CASE("referee: the defect for real exponents") {
  const auto check = [](const Cell& cell, double factor) {
    const double truth = on_net(cell, &Sampled::defect, 2) * 0.9999;
    CAPTURE(cell.p.low.get_d());
    for (const int effort : {0, 1})
      check_between(truth, interpolated_defect(cell, span_of(cell, dip_of(cell)), effort), factor);
  };
  check({{2.5, 2.5}, Domain::square, {solved(2.5, 0.5, 0.5, 1, 1)}}, 1.03);
  check(slab_cell({1.5, 2}, Domain::square, {{0.5, 0.5}}), 1.8);
  check(slab_cell({2, 3}, Domain::square, {{0.3, 1}}), 1.55);
  check(slab_cell({3.25, 3.5}, Domain::square, {{0.3, 1}, {0.3, 2}, {0.6, 1}, {0.6, 2}}), 1.3);
  check(slab_cell({2.25, 2.5}, Domain::longer, {{0.1, 1}, {0.1, 2}}), 1.4);
  // Here much of the power lies beyond the modes that are summed.
  Table ripple(8, {0.});
  ripple.back() = {0.48};
  check({{2.5, 2.5}, Domain::square, {member(1e-4, 5, ripple)}}, 1.04);
  // Here the polynomial's error is all of the defect: at one of these, A ω is nearly q(ω).
  for (const double c : {-2e-4, -1e-4, -5e-5, 5e-5, 1e-4, 2e-4})
    check({{2.5, 2.5}, Domain::square, {member(9, 9, {{c}})}}, 15);
  // Here ω is negative, so that only A ω is left.
  check({{2.5, 2.5}, Domain::square, {member(9, 9, {{-0.4}})}}, 1.06);

  // The tail of one member, against the sum of many more modes.
  const Member u = member(1, 1, {{0.7}, {-0.2}});
  const Grid grid{Axis(200), Axis(200)};
  const Polynomial q{{0, 0, 1, 1}};
  const Ball all = residual_of(u, q, grid, 60, 60, true).head.sum_of_squares();
  for (const bool together : {false, true}) {
    const Residual few = residual_of(u, q, grid, 2, 1, together);
    check_between(value(all - few.head.sum_of_squares()), few.tail, together ? 1.001 : 1.1);
  }
}

TEST_CASE("referee: the weights lie above those of the members") {
  // At the centre of the square, for members whose ω is t times the first wave.
  const auto check = [](double low, double high, double from, double to, double factor) {
    const Cell cell{{low, high}, Domain::square, {member(1, 1, {{from / 2}}), member(1, 1, {{to / 2}})}};
    const auto G = [](double t, double p) { return p * std::pow(t, p - 1); };
    const auto above = [&](double z) {
      const auto mean = [&](double t) { return (1 - z) * G(t, low) + z * G(t, high); };
      return std::max(G(from + z * (to - from), low + z * (high - low)) - (1 - z) * mean(from) - z * mean(to),
                      0.);
    };
    check_between(sampled_sup(0, 1, above) * 0.999999, weights_of(cell, 0, 0).excess, factor);
  };
  check(1.5, 1.5, 0, 1, 1.01);
  check(1.5, 2, 0, 0.25, 4);
  check(2, 3, 0.6, 0.6, 3);

  const std::array<Fit, 2>& slopes = slopes_for({2.25, 3.5}, {0, ball(1.5)}, 0);
  for (const std::size_t end : {0U, 1U}) {
    const double p = end == 0 ? 2.25 : 3.5;
    const auto error = [&](double t) { return value(slopes[end].q(ball(t))) - p * std::pow(t, p - 1); };
    check_between(sampled_sup(0, 1.5, error) * 0.999999, slopes[end].error, 1.1);
  }
}

TEST_CASE("referee: the second eigenvalue") {
  const auto check = [](const Cell& cell, double factor) {
    const double truth = on_net(cell, &Sampled::second_eigenvalue, 2);
    const int most = cell.p.is_integer() ? 3 : 1;
    CAPTURE(truth);
    CAPTURE(cell.p.low.get_d());
    for (const int effort : {0, most})
      CHECK(!second_eigenvalue_is_below(ball(truth * 0.999), cell, dip_of(cell), effort));
    CHECK(second_eigenvalue_is_below(ball(truth * factor), cell, dip_of(cell), most));
  };
  for (const int p : {2, 3, 5}) {
    CAPTURE(p);
    check({p, Domain::square, {solved(p, 0.3, 1, 6, 4, 0.5)}}, 1.01);
    check({p, Domain::square, {solved(p, 0.6, 1, 6, 4), solved(p, 0.4, 1, 6, 4)}}, 1.05);
    check({p, Domain::longer, {solved(p, 0.05, 1, 10, 4)}}, 1.05);
  }
  check(slab_cell({1.75, 1.75}, Domain::square, {{0.3, 1}}), 1.06);
  check(slab_cell({2.25, 2.5}, Domain::square, {{0.6, 1}, {0.4, 1}}), 1.05);
  check(slab_cell({3.5, 3.75}, Domain::longer, {{0.05, 1}}), 1.05);
  // The greatest weight is on one face, on the other, and between them.
  const Member u = solved(3, 0.3, 1, 6, 4);
  check({{2.5, 2.625}, Domain::square, {u, scaled(u, 0.8)}}, 1.05);
  check({{2.5, 2.625}, Domain::square, {scaled(u, 0.8), u}}, 1.05);
  check({{2, 3}, Domain::square, {scaled(u, 4), scaled(u, 1.3)}}, 4);
  // Without the shift, the negative part of ω would lower the weight.
  check({2, Domain::square, {member(0.3, 1, {{0.3}, {0.9}})}}, 3);
}

TEST_CASE("referee: the radius") {
  // For p = 2 and C = 1, δ + r² = gap·r has a root only if 4δ ≤ gap².
  const Bounds bounds{2, ball(0.04), 1, 1};
  const Radii radii = bounds.radii(ball(0.5)).value_or(Radii{});
  check_between(0.1, radii.near, 1.02);
  check_between(0.24, radii.alone, 0.25 / 0.24);
  CHECK(!bounds.radii(ball(0.399)));
  const Bounds cubic{3, 0, 2, 5};
  check_between(3 * 4 * (49 - 25) - 1e-9, cubic.g(1), 1.0001);
  check_between(2 * (343 - 125 - 150) - 1e-9, cubic.G(1), 1.0001);

  for (const double sigma : {0., 1.}) {
    const Member u = solved(3, 0.5, 0.5, 12, 10, sigma);
    const double norm = std::sqrt(
        value(u.omega.sum([&](int i, int j) { return u.a(2 * i + 1, 2 * j + 1) * square(u.omega(i, j)); })));
    const Cell near{3, Domain::square, {scaled(u, 0.999)}};
    check_between(0.001 * norm, prove_at_once(near, 1).near, 25);
    check_between(value(sup_bound(u.omega)), sup_of_solution(near), 1.3);
    for (const double factor : {0., 1e-9, -1., 1.1})
      CHECK_THROWS_AS(prove({3, Domain::square, {u, scaled(u, factor)}}), NotProved);
    CHECK_THROWS_AS(prove_at_once({3, Domain::square, {scaled(u, 1e-9)}}, 1), NotProved);
  }
}

TEST_CASE("referee: the contraction for a range of exponents") {
  for (const double N : {0.5, 2.})
    for (const double r : {0.1, 1.})
      for (const double low : {1.5, 2.25}) {
        const auto g = [&](double t) {
          const auto at = [&](double p) {
            return 4 * p *
                   (p <= 2 ? std::pow(2 * t, p - 1) : std::pow(N + 2 * t, p - 1) - std::pow(N, p - 1));
          };
          return sampled_sup(low, low + 0.125, at, 10);
        };
        double integral = 0;
        for (int k = 0; k < 1000; ++k) integral += g(r * (k + 0.5) / 1000) * r / 1000;
        const Bounds bounds{{low, low + 0.125}, 0, 2, ball(N)};
        check_between(g(r) * 0.9999, bounds.g(ball(r)), 1.1);
        check_between(integral * 0.9999, bounds.G(ball(r)), 1.15);
      }

  // The norm of sin πx sin πy in L^3.5.
  const Cell cell{{2.25, 2.5}, Domain::square, {member(1, 1, {{0.5}}), member(1, 1, {{0.25}})}};
  const double mean = std::tgamma(2.25) / std::tgamma(2.75) / std::sqrt(std::numbers::pi);
  check_between(std::pow(mean, 2 / 3.5), norm_bound(cell, 0), 1.01);
}

TEST_CASE("referee: the halves of a cell") {
  const Cell cell = slab_cell({2, 3}, Domain::square, {{1, 1}, {1, 2}});
  for (std::size_t n = 0; n < 4; ++n) {
    const Cell part = cell.half(n);
    CHECK(part.p.low.get_d() == (n < 2 ? 2 : 2.5));
    CHECK(part.p.high.get_d() == (n < 2 ? 2.5 : 3));
    const Member u = part.at({0.5, 0.25});
    const Member v = cell.at({n % 2 == 0 ? 0.25 : 0.75, n < 2 ? 0.125 : 0.625});
    CHECK(sup_bound(u.omega - v.omega) + abs(u.a(3, 5) - v.a(3, 5)) < ball(1e-15));
  }
}

TEST_CASE("referee: slabs must hold every exponent") {
  CHECK_NOTHROW(check_exponents({2, 4}, {{3, 5}, {2.25, 2.5}, {1.5, 1.75}, {2, 3}}));
  CHECK_NOTHROW(check_exponents(3, {{2, 3}}));
  CHECK_NOTHROW(check_exponents(3, {3}));
  CHECK_THROWS_AS(check_exponents(3, {}), NotProved);
  CHECK_THROWS_AS(check_exponents(3, {2, 4}), NotProved);
  CHECK_THROWS_AS(check_exponents({2, 3}, {2, 3}), NotProved);
  CHECK_THROWS_AS(check_exponents({2, 4}, {{2, 3}, {3.001, 4}}), NotProved);
  CHECK_THROWS_AS(check_exponents({2, 4}, {{2.001, 4}}), NotProved);
  CHECK_THROWS_AS(check_exponents({2, 4}, {{2, 3.999}}), NotProved);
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
    return Patch{P, Q, cell, {ball(0.01), ball(0.02)}};
  };
  const Patch middle = patch({1, 2}, {2, 3}, 1);
  CHECK_NOTHROW(check_agreement(middle, patch({2, 3}, {2, 3}, 1.001)));
  CHECK_NOTHROW(check_agreement(middle, patch({3, 4}, {2, 3}, -1)));
  CHECK_THROWS_AS(check_agreement(middle, patch({2, 3}, {3, 4}, -1)), NotProved);
  CHECK_THROWS_AS(check_agreement(patch({1, 2}, {3, infinite()}, -1), middle), NotProved);
}

}  // namespace referee::testing

// Not trusted: proposes ω for one cell of the proof for every rectangle, and estimates in floating point what
// the check will find.
#pragma once

#include <plumb/approx/dense.hpp>
#include <plumb/approx/petviashvili.hpp>
#include <plumb/check/rectangles/theorem.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace plumb::detail::rectangles {

/// About the largest δ that (3.4) allows on the hardest cell.
inline double usual_room(const Exponents& p) {
  return 0.25 / std::pow(p.greatest().upper(), 3) * std::pow(std::min(p.least().lower() - 1, 1.0), 7);
}

/// The defect that the modes left out may cause.
inline double truncation(const Exponents& p) { return usual_room(p) / 10; }

/// Rounds to a few bits, which keeps a certificate short.
inline double shortened(double x, int bits) {
  int exponent = 0;
  const double fraction = std::frexp(x, &exponent);
  return std::ldexp(std::round(std::ldexp(fraction, bits)), exponent - bits);
}

/// A member of a cell.
struct Member {
  double p, P, Q;
};

/// The places 0, ½ and 1 of each direction of a cell, numbered as digits to the base 3 in the order ϑ, σ, τ.
class Places {
 public:
  Places(const Exponents& p, const ParameterBox& box)
      : ends_{std::vector{to_double(p.least())}, nodes(box.x), nodes(box.y)} {
    if (p.faces() == 2) ends_[0].push_back(to_double(p.greatest()));
    for (std::size_t d = ends_.size(); d-- > 0;) {
      if (ends_[d].size() == 2) strides_[d] = std::exchange(count_, 3 * count_);
    }
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] std::size_t centre() const { return count_ / 2; }
  /// From a place to the next in this direction, or 0 if its range has one node.
  [[nodiscard]] std::size_t stride(std::size_t d) const { return strides_[d]; }
  [[nodiscard]] std::size_t digit(std::size_t place, std::size_t d) const {
    return strides_[d] == 0 ? 0 : place / strides_[d] % 3;
  }

  [[nodiscard]] Member operator[](std::size_t place) const {
    const auto at = [&](std::size_t d) {
      return std::lerp(ends_[d].front(), ends_[d].back(), double(digit(place, d)) / 2);
    };
    return {at(0), at(1), at(2)};
  }

  /// In the order of ω.
  [[nodiscard]] std::vector<std::size_t> corners() const {
    std::vector<std::size_t> result;
    for (std::size_t place = 0; place < count_; ++place) {
      if (digit(place, 0) != 1 && digit(place, 1) != 1 && digit(place, 2) != 1) result.push_back(place);
    }
    return result;
  }

  /// Fills in the other places from the corners, linearly.
  void interpolate(std::vector<Eigen::MatrixXd>& values) const {
    for (std::size_t d = 0; d < strides_.size(); ++d) {
      for (std::size_t place = 0; place < count_; ++place) {
        if (digit(place, d) == 1) values[place] = (values[place - stride(d)] + values[place + stride(d)]) / 2;
      }
    }
  }

 private:
  std::array<std::vector<double>, 3> ends_;
  std::array<std::size_t, 3> strides_{};
  std::size_t count_ = 1;
};

/// A v = v^p in floating point for the members of a cell, with modes to spare. A function is the matrix of
/// its coefficients for the odd sines.
class ScaledProblem {
 public:
  using Coefficients = Eigen::MatrixXd;

  ScaledProblem(const Exponents& p, const ParameterBox& box)
      : box_(box),
        modes_(modes(plenty(p, nodes(box.x)[0]), plenty(p, box.y.from))),
        grid_({rule(modes_[0].size()), rule(modes_[1].size())}),
        least_(symbol({0, nodes(box.x)[0], box.y.from})),
        tolerance_(truncation(p) / 8) {}

  static Axes modes(Index rows, Index columns) {
    return sine_shape({}, int(2 * rows - 1), int(2 * columns - 1));
  }

  [[nodiscard]] Coefficients first_wave() const {
    Coefficients v = Coefficients::Zero(least_.rows(), least_.cols());
    v(0) = 1;
    return v;
  }

  [[nodiscard]] Coefficients symbol(const Member& at) const {
    return Operator<double>{at.P, at.Q}.on(modes_);
  }

  /// The terms of the squared dual norm, at the least corner.
  [[nodiscard]] Coefficients squares(const Coefficients& r) const {
    return r.cwiseProduct(r).cwiseQuotient(least_) / 4;
  }
  [[nodiscard]] double dual_norm(const Coefficients& r) const { return std::sqrt(squares(r).sum()); }

  [[nodiscard]] Coefficients residual(const Member& at, const Coefficients& v) const {
    return symbol(at).cwiseProduct(v) - power_series(grid_, values(v), 1, at.p, modes_).coefficients();
  }

  /// The solution, with the index 1 alone along an unbounded range.
  [[nodiscard]] Coefficients solution(const Member& at, const Coefficients& start) const {
    const Axes kept =
        modes(box_.x.to == unbounded ? 1 : least_.rows(), box_.y.to == unbounded ? 1 : least_.cols());
    const Field<double> v = petviashvili(grid_, Operator<double>{at.P, at.Q}.on(kept), at.p,
                                         on_modes<double>({modes_, start}, kept), tolerance_);
    return on_modes(v, modes_).coefficients();
  }

  [[nodiscard]] Coefficients values(const Coefficients& v) const { return grid_.values({modes_, v}); }

  /// About ν_2(v) in the comparison space, by the power method among the functions orthogonal to Av.
  [[nodiscard]] double second_eigenvalue(const Member& at, const Coefficients& v) const {
    constexpr int steps = 8;
    const Axes waves = waves_of(box_, modes_[0].highest, modes_[1].highest);
    const Coefficients m = Operator<double>{at.P, at.Q}.on(waves), energy = with_amplitudes(m, waves, -1);
    const auto dot = [&](const Coefficients& x, const Coefficients& y) {
      return energy.cwiseProduct(x).cwiseProduct(y).sum();
    };
    const auto solved = [&](const Coefficients& f) -> Coefficients {
      return grid_.series(f, waves).coefficients().cwiseQuotient(m);
    };
    const Coefficients weight = at.p * ((at.p - 1) * values(v).array().max(1e-30).log()).exp();
    const Coefficients first = solved(values(symbol(at).cwiseProduct(v)));
    Coefficients x = m.cwiseInverse();
    double quotient = 0;
    for (int step = 0; step < steps; ++step) {
      x -= dot(x, first) / dot(first, first) * first;
      x /= std::sqrt(dot(x, x));
      const Coefficients next = solved(weight.cwiseProduct(grid_.values({waves, x})));
      quotient = dot(x, next);
      x = next;
    }
    return quotient;
  }

 private:
  /// The number of modes on an axis whose parameter is at least `least`. The solution narrows as p rises, and
  /// below 2 it is less smooth at the boundary.
  static Index plenty(const Exponents& p, double least) {
    const double top = p.greatest().upper(), rough = p.from_2_on() ? 1 : 3;
    return Index(rough * ((0.3 * top + 0.4) * top / std::sqrt(least) + top / 2 + 3));
  }
  static EvenRule rule(Index modes) { return {.count = int(2 * (modes + modes / 2 + 2)), .halved = true}; }

  ParameterBox box_;
  Axes modes_;
  Quadrature<double, EvenRule> grid_;
  Coefficients least_;
  double tolerance_;
};

/// A cell, and what floating point expects of it.
struct Draft {
  RectangleCell<Interval> cell;
  double defect = 0;              ///< δ_1, without the second term of Lemma 14.
  std::array<double, 3> parts{};  ///< Its parts that are due to the ranges of p, of P and of Q.
  double kinks = 0;               ///< δ_2.
  double height = 0;              ///< sup ω.
  double second_eigenvalue = 0;   ///< At the least P and Q.
};

/// The fewest rows and columns for which the other entries of `squares` add up to at most `allowed` each.
inline std::pair<Index, Index> size_needed(const Eigen::MatrixXd& squares, double allowed) {
  Index rows = squares.rows(), columns = squares.cols();
  for (double dropped = 0; rows > 1 && (dropped += squares.row(rows - 1).sum()) <= allowed;) --rows;
  for (double dropped = 0; columns > 1 && (dropped += squares.col(columns - 1).sum()) <= allowed;) --columns;
  return {rows, columns};
}

/// Along an edge the residual is nearly a parabola. The control points that bound it rise above it by this
/// factor.
inline double excess(const Exponents& exponents) {
  const int p = exponents.whole().value_or(0);
  return p == 0 ? 1 : p % 2 == 0 ? p / (p - 1.0) : (p + 1.0) / p;
}

/// ω at each place. The solutions at the corners are all moved towards the one at the centre, so that the
/// residual is as large at the corners as it is there, with the other sign. That halves the defect.
inline std::vector<Eigen::MatrixXd> balanced_solutions(const Exponents& p, const ScaledProblem& problem,
                                                       const Places& places, double balance) {
  const Eigen::MatrixXd centre = problem.solution(places[places.centre()], problem.first_wave());
  std::vector<Eigen::MatrixXd> v(places.size(), centre);
  for (const std::size_t corner : places.corners()) {
    // The opposite corner is the centre itself until it is solved. After that it gives a close start.
    v[corner] = problem.solution(places[corner], 2 * centre - v[places.size() - 1 - corner]);
  }
  places.interpolate(v);
  const Eigen::MatrixXd offset = balance * excess(p) / 2 * (centre - v[places.centre()]);
  for (Eigen::MatrixXd& omega : v) omega += offset;
  return v;
}

/// Sets the defect of a draft and its parts, from ω at each place.
inline void estimate_defect(Draft& result, const Exponents& p, const ScaledProblem& problem,
                            const Places& places, const std::vector<Eigen::MatrixXd>& v) {
  std::vector<Eigen::MatrixXd> r;
  r.reserve(places.size());
  for (std::size_t place = 0; place < places.size(); ++place)
    r.push_back(problem.residual(places[place], v[place]));
  std::vector<Eigen::MatrixXd> linear = r;
  places.interpolate(linear);
  for (std::size_t place = 0; place < places.size(); ++place) {
    const Eigen::MatrixXd bulge = excess(p) * (r[place] - linear[place]);
    result.defect = std::max(result.defect, problem.dual_norm(linear[place] + bulge));
    for (std::size_t d = 0; d < result.parts.size(); ++d) {
      if (place > 0 && place == places.stride(d)) result.parts[d] = problem.dual_norm(bulge) / 2;
    }
  }
  const Eigen::MatrixXd squares = problem.squares(r[places.centre()]);
  const ParameterBox& box = result.cell.box;
  if (box.x.to == unbounded) result.parts[1] = std::sqrt(squares.bottomRows(squares.rows() - 1).sum());
  if (box.y.to == unbounded) result.parts[2] = std::sqrt(squares.rightCols(squares.cols() - 1).sum());
}

/// Solves with modes to spare, and keeps those that matter. With a `balance` of 0, ω is not moved.
inline Draft draft(const Exponents& p, const ParameterBox& box, double balance = 1) {
  constexpr int coefficient_bits = 20;
  const ScaledProblem problem(p, box);
  const Places places(p, box);
  std::vector<Eigen::MatrixXd> v = balanced_solutions(p, problem, places, balance);

  Eigen::MatrixXd content = 0 * v[0];
  for (const std::size_t corner : places.corners())
    content = content.cwiseMax(problem.squares(problem.symbol(places[corner]).cwiseProduct(v[corner])));
  const auto [rows, columns] = size_needed(content, std::pow(truncation(p), 2));
  for (Eigen::MatrixXd& omega : v) {
    omega.bottomRows(omega.rows() - rows).setZero();
    omega.rightCols(omega.cols() - columns).setZero();
  }

  Draft result{.cell = {box, {}}};
  for (const std::size_t corner : places.corners()) {
    Matrix<Interval> c(rows, columns);
    for (Index k = 0; k < c.size(); ++k) c(k) = shortened(v[corner](k % rows, k / rows), coefficient_bits);
    const Series<Interval>& omega =
        result.cell.omega.emplace_back(Field<Interval>(ScaledProblem::modes(rows, columns), std::move(c)));
    if (is_long(box))
      result.kinks = std::max(result.kinks, line_defect(corner_operators<Interval>(box)[0], omega).upper());
    if (places.digit(corner, 1) != 0 || places.digit(corner, 2) != 0) continue;
    result.height = std::max(result.height, problem.values(v[corner]).maxCoeff());
    result.second_eigenvalue =
        std::max(result.second_eigenvalue, problem.second_eigenvalue(places[corner], v[corner]));
  }
  estimate_defect(result, p, problem, places, v);
  return result;
}

/// About the largest δ that (3.4) will allow on a drafted cell, or 0.
inline double room_of(const Exponents& p, const Draft& found) {
  constexpr double slack_of_test = 0.02, usual_least_theta = 0.25, usual_defect = 0.01;
  constexpr double share_in_theta = 0.6;  // Of a constant that is added to the weight.
  const RectangleCell<Interval>& cell = found.cell;
  const Interval values(0, found.height);
  double theta = std::max(found.second_eigenvalue + slack_of_test, usual_least_theta);
  if (!p.whole()) {
    const Interval error =
        power_polynomial(p.least() - 1, arguments_of(values), Weights<Interval>::aim).error;
    theta += (convexity_defect(p, cell) + p.least() * error).upper() * share_in_theta;
  }
  const Result<Interval> K = inverse<Interval>(p.least(), usual_defect, 1, theta);
  if (!K) return 0;
  // The norms of ω change little with P and Q.
  const RectangleCell<Interval> some{cell.box, {cell.omega.front(), cell.omega.back()}};
  const Result<Contraction<Interval>> bounds = contraction(p, some, values, *K);
  return bounds ? room(bounds->K, bounds->g).lower() : 0;
}

/// About the second term of Lemma 14.
inline double remainder_of(const Exponents& p, const Draft& found) {
  if (p.whole()) return 0;
  constexpr double usual_depth = 2e-3;
  const Interval range = arguments_of(Interval(-usual_depth, found.height));
  return remainder_defect(p, powers_of(p, range), found.cell, range).upper();
}

}  // namespace plumb::detail::rectangles

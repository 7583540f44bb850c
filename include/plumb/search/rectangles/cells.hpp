// Not trusted: chooses the cells of the proof for every rectangle, their modes and their ω.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/approx/dense.hpp>
#include <plumb/approx/petviashvili.hpp>
#include <plumb/check/rectangles/theorem.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

namespace plumb {
namespace detail::rectangles {

/// A v = v^p in floating point, on the odd modes of a coefficient matrix of a given size.
class ScaledProblem {
 public:
  ScaledProblem(int p, Index rows, Index columns)
      : p_(p), modes_(modes(rows, columns)), grid_({rule(rows), rule(columns)}) {}

  static Axes modes(Index rows, Index columns) {
    return sine_shape({}, int(2 * rows - 1), int(2 * columns - 1));
  }

  [[nodiscard]] Eigen::MatrixXd symbol(double P, double Q) const { return Operator<double>{P, Q}.on(modes_); }

  /// The coefficients of v^p.
  [[nodiscard]] Eigen::MatrixXd power(const Eigen::MatrixXd& v) const {
    return power_series(grid_, grid_.values({modes_, v}), 1, p_, modes_).coefficients();
  }

  /// The solution on the first `rows` × `columns` modes.
  [[nodiscard]] Eigen::MatrixXd solution(double P, double Q, Index rows, Index columns) const {
    Field<double> v(modes(rows, columns));
    v[0] = 1;
    return on_modes(petviashvili(grid_, Operator<double>{P, Q}.on(v.axes()), p_, v, 1e-6), modes_)
        .coefficients();
  }

 private:
  static EvenRule rule(Index modes) { return {.count = int(2 * (modes + modes / 2 + 2)), .halved = true}; }

  int p_;
  Axes modes_;
  Quadrature<double, EvenRule> grid_;
};

/// About the largest δ that (3.4) allows on the hardest cell.
inline double usual_room(int p) { return 0.25 / (p * p * p); }

/// The defect that the modes left out may cause.
inline double truncation(int p) { return usual_room(p) / 10; }

/// A cell, and what floating point expects of its defect.
struct Draft {
  RectangleCell<Interval> cell;
  std::array<double, 2> removable{};  ///< The parts that go if the range of P, or that of Q, is split.
  double kinks = 0;                   ///< The part of a long cell that stays.
};

/// Rounds to a few bits, which keeps a certificate short.
inline double shortened(double x, int bits) {
  int exponent = 0;
  const double fraction = std::frexp(x, &exponent);
  return std::ldexp(std::round(std::ldexp(fraction, bits)), exponent - bits);
}

/// The fewest rows and columns for which the other entries of `squares` add up to at most `allowed` each.
inline std::pair<Eigen::Index, Eigen::Index> size_needed(const Eigen::MatrixXd& squares, double allowed) {
  Eigen::Index rows = squares.rows(), columns = squares.cols();
  while (rows > 1 && squares.bottomRows(squares.rows() - rows + 1).sum() <= allowed) --rows;
  while (columns > 1 && squares.rightCols(squares.cols() - columns + 1).sum() <= allowed) --columns;
  return {rows, columns};
}

/// Solves at the corners with modes to spare, and keeps those that matter.
inline Draft draft(int p, const ParameterBox& box) {
  using Eigen::MatrixXd;
  const std::vector<double> Ps = nodes(box.x), Qs = nodes(box.y);
  const auto plenty = [p](double least) { return Eigen::Index(3.5 * p / std::sqrt(least)) + p / 2 + 3; };
  const ScaledProblem problem(p, plenty(Ps[0]), plenty(Qs[0]));
  const MatrixXd least = problem.symbol(Ps[0], Qs[0]);
  const auto squares = [&](const MatrixXd& r) -> MatrixXd {
    return r.cwiseProduct(r).cwiseQuotient(least) / 4;
  };
  const auto residual = [&](double P, double Q, const MatrixXd& v) -> MatrixXd {
    return problem.symbol(P, Q).cwiseProduct(v) - problem.power(v);
  };
  const bool flat_x = box.x.to == unbounded, flat_y = box.y.to == unbounded;

  std::vector<MatrixXd> v, r;
  MatrixXd content = MatrixXd::Zero(least.rows(), least.cols());
  for (const double P : Ps) {
    for (const double Q : Qs) {
      v.push_back(problem.solution(P, Q, flat_x ? 1 : least.rows(), flat_y ? 1 : least.cols()));
      r.push_back(residual(P, Q, v.back()));
      content = content.cwiseMax(squares(problem.symbol(P, Q).cwiseProduct(v.back())));
    }
  }
  const auto [rows, columns] = size_needed(content, std::pow(truncation(p), 2));
  Draft result{.cell = {box, {}}};
  for (const MatrixXd& corner : v) {
    Matrix<Interval> c(rows, columns);
    for (Eigen::Index k = 0; k < c.size(); ++k) c(k) = shortened(corner(k % rows, k / rows), 20);
    result.cell.omega.emplace_back(Field<Interval>(ScaledProblem::modes(rows, columns), std::move(c)));
    if (is_long(box)) {
      const Interval line = line_defect(corner_operators<Interval>(box)[0], result.cell.omega.back());
      result.kinks = std::max(result.kinks, line.upper());
    }
  }

  // Along an edge the residual is nearly a parabola, whose Bernstein coefficients rise above it by `excess`.
  const double excess = p % 2 == 0 ? p / (p - 1.0) : (p + 1.0) / p;
  const auto bulge = [&](std::size_t a, std::size_t b) {
    const auto middle = [](double s, double t) { return (s + t) / 2; };
    const MatrixXd between = residual(middle(Ps[a / Qs.size()], Ps[b / Qs.size()]),
                                      middle(Qs[a % Qs.size()], Qs[b % Qs.size()]), (v[a] + v[b]) / 2);
    return excess * std::sqrt(squares(between - (r[a] + r[b]) / 2).sum());
  };
  if (Ps.size() == 2) result.removable[0] = bulge(0, Qs.size());
  if (Qs.size() == 2) result.removable[1] = bulge(0, 1);
  if (flat_x) result.removable[0] = std::sqrt(squares(r[0]).bottomRows(least.rows() - 1).sum());
  if (flat_y) result.removable[1] = std::sqrt(squares(r[0]).rightCols(least.cols() - 1).sum());
  return result;
}

/// The largest δ that (3.4) allows at the least corner of a cell, or 0.
inline double room_of(int p, const RectangleCell<Interval>& whole) {
  const ParameterBox& box = whole.box;
  const RectangleCell<Interval> cell{{{box.x.from, nodes(box.x)[0]}, {box.y.from, box.y.from}},
                                     {whole.omega[0]}};
  const Interval values = values_of(cell);
  const Result<Interval> theta = second_eigenvalue(p, cell, values);
  if (!theta) return 0;
  const Result<Interval> K = inverse(p, Interval(0.05), Interval(1), *theta);
  return K ? room(*K, lipschitz(p, cell, values)).lower() : 0;
}

/// Cuts a range into `count` parts of one ratio. From an unbounded range it takes one part off.
inline std::vector<ParameterRange> parts_of(const ParameterRange& range, int count) {
  if (range.to == unbounded) return {{range.from, 4 * range.from}, {4 * range.from, unbounded}};
  std::vector<ParameterRange> parts;
  double from = range.from;
  for (int k = 1; k < count; ++k) {
    const double to = shortened(range.from * std::pow(range.to / range.from, double(k) / count), 10);
    parts.push_back({std::exchange(from, to), to});
  }
  parts.push_back({from, range.to});
  return parts;
}

/// A cell that is expected to pass, or the boxes to try in its place.
struct Choice {
  std::optional<RectangleCell<Interval>> cell;
  std::vector<ParameterBox> parts;
};

/// Keeps a cell whose defect is expected to take at most `share` of the room. Else it splits the side that
/// causes more of it, by the rule that the defect falls as the square of a side.
inline Result<Choice> choose(int p, const ParameterBox& box, double share) {
  Draft found = draft(p, box);
  const std::size_t worse = found.removable[0] > found.removable[1] ? 0 : 1;
  const double larger = found.removable[worse], smaller = found.removable[1 - worse];
  const ParameterRange& side = worse == 0 ? box.x : box.y;
  int count = 2;
  if (larger < 25 * usual_room(p)) {
    // The parts of the defect are nearly orthogonal, so their squares add up.
    const double allowed =
        std::pow(std::max(share * room_of(p, found.cell) - found.kinks, 0.0), 2) - std::pow(truncation(p), 2);
    if (larger * larger + smaller * smaller <= allowed) return Choice{std::move(found.cell), {}};
    const double target = allowed - std::min(smaller * smaller, allowed / 2);
    if (target > 0) count = int(std::min(std::sqrt(larger / std::sqrt(target)), 4.0)) + 1;
  }
  if (side.from == 0 || side.to < 1.02 * side.from || side.from > 1e9)
    return Failure{.inequality = "(3.4) on any cell", .where = "at " + place_of(box)};
  Choice choice;
  for (const ParameterRange& part : parts_of(side, std::max(count, 2)))
    choice.parts.push_back(worse == 0 ? ParameterBox{part, box.y} : ParameterBox{box.x, part});
  return choice;
}

/// P_0 is about as large as the kinks of a long cell allow.
inline double long_end(int p) { return shortened(1.0 / (13 + 4 * p), 4); }

/// Splits the boxes until each is expected to pass, and drops the parts that miss the region.
inline Result<std::vector<RectangleCell<Interval>>> refine(int p, std::vector<ParameterBox> boxes,
                                                           double share, Workers& workers) {
  std::vector<RectangleCell<Interval>> cells;
  while (!boxes.empty()) {
    if (cells.size() + boxes.size() > 20000)
      return Failure{.inequality = "the theorem with at most 20000 cells"};
    std::vector<ParameterBox> next;
    for (const Result<Choice>& choice : workers.until_failure<Choice>(
             boxes.size(), [&](std::size_t k) { return choose(p, boxes[k], share); }, p, boxes, share)) {
      if (!choice) return choice.failure();
      if (const auto& cell = choice->cell) cells.push_back(*cell);
      for (const ParameterBox& part : choice->parts) {
        if (!misses_region(part, long_end(p))) next.push_back(part);
      }
    }
    boxes = std::move(next);
  }
  return cells;
}

/// If the check fails, the cells that take more than the next share of their room are split, and it tries
/// again.
template <IntervalScalar I>
Result<AllRectangles<I>> search(int p, const std::vector<double>& shares, const CoverOptions& options) {
  Workers workers(options.threads, options.progress);
  const double P0 = long_end(p);
  std::vector<ParameterBox> boxes{{{0, P0}, {1 - P0, unbounded}}, {{P0, unbounded}, {0.5, unbounded}}};
  Failure failure;
  for (const double share : shares) {
    const Result<std::vector<RectangleCell<Interval>>> found =
        refine(p, std::exchange(boxes, {}), share, workers);
    if (!found) return found.failure();
    std::vector<RectangleCell<I>> cells;
    for (const RectangleCell<Interval>& cell : *found) {
      boxes.push_back(cell.box);
      cells.push_back({cell.box, {}});
      for (const Series<Interval>& corner : cell.omega) cells.back().omega.push_back(convert<I>(corner));
    }
    Result<AllRectangles<I>> theorem = prove_all_rectangles(p, std::move(cells), options);
    if (theorem) return theorem;
    failure = theorem.failure();
  }
  return failure;
}

}  // namespace detail::rectangles

}  // namespace plumb

#pragma pop_macro("I")

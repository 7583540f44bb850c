// Not trusted: approximate solutions, and the choice of their modes.
#pragma once

#include <plumb/approx/galerkin.hpp>

#include <optional>

namespace plumb {
namespace approx {

struct Options {
  /// The highest mode on each axis, up to 1023. With 0, each axis gets what `tolerance` needs: up to 255, or
  /// more where the other needs few.
  int modes = 0;
  /// The relative error in H to aim at. 0 means 1e-13 where f(x, u) is a sine series, so that the modes decay
  /// exponentially, and else 1e-7; with a wide scalar it means more modes and all the digits that they give.
  double tolerance = 0;
  /// The class to solve in. By default, the smallest that holds the guess and that the equation preserves.
  std::optional<Symmetry> symmetry{};
};

}  // namespace approx

namespace detail {

template <IntervalScalar I>
struct Approximation {
  Series<I> omega;
  bool converged;
};

/// The fewest modes of an axis that leave out at most `allowed` of the energies.
inline int modes_needed(const Modes& modes, const Eigen::VectorXd& energies, double allowed) {
  Eigen::Index last = energies.size() - 1;
  for (double dropped = energies(last); last > 0 && dropped <= allowed;) dropped += energies(--last);
  return modes[last];
}

/// The widest step from one mode that matters to the next, where the first counts as a step from its mirror
/// image. A solution such as that near s_44 has only every eighth mode, so fewer empty ones show nothing.
inline int widest_step(const Modes& modes, const Eigen::VectorXd& energies, double allowed) {
  int widest = 0, last = 0;
  for (Eigen::Index k = 0; k < energies.size(); ++k) {
    if (!(energies(k) > allowed)) continue;
    widest = std::max(widest, last == 0 ? 2 * modes[k] : modes[k] - last);
    last = modes[k];
  }
  return widest;
}

/// Throws now, and not after minutes of Newton's method, if the defect of `omega` would be over a limit on
/// size.
template <IntervalScalar I>
void require_provable_size(const PolynomialEquation<I>& equation, const Series<I>& omega) {
  const Shapes shapes = right_side(equation, omega).shapes();
  const Grid grid = grid_for(product_of(shapes, shapes));
  check_size<I>(grid.x.size(), grid.y.size());
}

/// The most modes to choose on both axes. High powers have peaked solutions and get more, as far as the grid
/// of the defect stays within the limit on size.
template <IntervalScalar I>
int most_modes(const PolynomialEquation<I>& equation, Symmetry symmetry) {
  int degree = 1;
  for (const Term<I>& term : equation.terms) degree = std::max<int>(degree, term.power);
  return Wide<I> || symmetry != Symmetry{} || degree < 12 ? 255 : std::max(255, 5200 / (degree + 1));
}

/// Solves on more and more modes until the top fifth of each axis is negligible, and drops what is.
/// `prepare` may improve the coefficients before each run of Newton's method.
template <IntervalScalar I>
Approximation<I> solve(const PolynomialEquation<I>& equation, const Series<I>& guess,
                       const approx::Options& options,
                       const std::function<void(const Galerkin&, Matrix<double>&)>& prepare = {}) {
  require(options.modes >= 0 && options.modes <= 1023, "plumb::approx: the modes must be between 1 and 1023");
  require(options.tolerance >= 0 && options.tolerance < 1, "plumb::approx: the tolerance must be in [0, 1)");
  require_finite(guess);
  const Symmetry symmetry = working_class(equation, guess, options.symmetry);
  const Composition<I> f = right_side(equation, guess);
  const bool analytic = sum_of(f.shapes(), {shape_of(guess)}).size() == 1;
  const double tolerance = options.tolerance > 0 ? std::max(options.tolerance, 1e-14)
                           : analytic            ? 1e-13
                                                 : 1e-7;
  const auto grown = [](int n) { return std::max(15, n + n / 3 + 4); };
  const auto [x, y] = degrees_of(data_of(f));
  Shape shape = options.modes > 0
                    ? sine_shape(symmetry, options.modes, options.modes)
                    : affordable_shape(symmetry, grown(x), grown(y), most_modes(equation, symmetry));
  Approximation<I> result{guess, false};
  for (bool resolved = false; !resolved;) {
    result.omega = reshaped(result.omega, shape);
    if (options.modes > 0) require_provable_size(equation, result.omega);
    const Galerkin galerkin(equation, result.omega);
    Matrix<double> c = midpoints(result.omega.coefficients());
    const double start = galerkin.norm(c);
    if (prepare) prepare(galerkin, c);
    const double floor = prepare ? 0 : 1e-2 * start;  // Near u = 0 only noise is left to resolve.
    result.converged = galerkin.newton(c, options.tolerance > 0 ? tolerance / 100 : 1e-15);
    result.omega = Series<I>(shape.x, shape.y, points<I>(c));
    if (options.modes > 0 || !(result.converged || prepare)) break;

    const Matrix<double> energies = galerkin.energies(c);
    const double allowed = std::pow(tolerance * std::max(floor, galerkin.norm(c)), 2) / 2;
    const Eigen::VectorXd across = energies.rowwise().sum(), along = energies.colwise().sum();
    const Shape needed =
        sine_shape(symmetry, modes_needed(shape.x, across, allowed), modes_needed(shape.y, along, allowed));
    const auto next = [&](const Modes& has, int needs, const Eigen::VectorXd& shares) {
      const bool clear =
          5 * needs <= 4 * has.highest && needs + widest_step(has, shares, allowed) <= has.highest;
      return clear ? has.highest : grown(has.highest);
    };
    const Shape larger = sum_of(
        shape, affordable_shape(symmetry, next(shape.x, needed.x.highest, across),
                                next(shape.y, needed.y.highest, along), most_modes(equation, symmetry)));
    resolved = std::exchange(shape, larger) == larger;
    if (resolved) result.omega = reshaped(result.omega, needed);
  }
  if constexpr (Wide<I>) {
    if (options.tolerance >= 1e-13 || !result.converged) return result;
    if (options.modes == 0 && analytic) {
      const auto widened = [](const Modes& m) { return m.highest * std::max(85, I::digits) / 85; };
      result.omega = reshaped(
          result.omega, sum_of(shape_of(result.omega), affordable_shape(symmetry, widened(result.omega.x()),
                                                                        widened(result.omega.y()))));
    }
    result.omega = refined(equation, result.omega);
  }
  return result;
}

}  // namespace detail

namespace approx {

/// What Newton's method reaches from `guess`, a sine series; if it does not converge, its best iterate.
template <Equation E>
Series<typename E::Scalar> solution(const E& equation, const Series<typename E::Scalar>& guess,
                                    const Options& options = {}) {
  return detail::solve(detail::normalised(equation), guess, options).omega;
}

/// An approximation of the positive solution, for λ < λ1. It needs no guess.
template <IntervalScalar I>
Series<I> positive_solution(const PowerEquation<I>& equation, const Options& options = {}) {
  const PolynomialEquation<I> terms = detail::normalised(equation);
  detail::require(!(equation.lambda >= equation.domain.lambda1()),
                  "plumb::approx::positive_solution: lambda must be below the first eigenvalue");
  const auto prepare = [&](const detail::Galerkin& galerkin, Matrix<double>& c) {
    galerkin.petviashvili(c, equation.p, detail::to_double(equation.lambda));
  };
  return detail::solve<I>(terms, sine_series<I>({{1, 1, 1}}), options, prepare).omega;
}

}  // namespace approx
}  // namespace plumb

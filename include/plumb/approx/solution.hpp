// Not trusted: approximate solutions of a polynomial equation, and the choice of their modes.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/approx/newton.hpp>
#include <plumb/approx/petviashvili.hpp>
#include <plumb/approx/polynomial.hpp>
#include <plumb/equation/calculus.hpp>

#include <functional>
#include <optional>

namespace plumb {
namespace approx {

/// The modes, the accuracy and the class of an approximate solution.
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

/// What Newton's method reached.
template <IntervalScalar I>
struct Approximation {
  Series<I> omega;
  bool converged;
};

inline int grown(int highest) { return std::max(15, highest + highest / 3 + 4); }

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

/// Throws now, and not after minutes of Newton's method, if the defect of `omega` would need a grid above
/// the limit for one matrix.
template <IntervalScalar I>
void require_provable_size(const PolynomialEquation<I>& equation, const Series<I>& omega) {
  const Shapes shapes = right_side(equation, omega).shapes();
  check_size<I>(exact_grid(product_of(shapes, shapes)));
}

/// The most modes to choose on both axes. High powers have peaked solutions and get more, as far as the grid
/// of the defect stays within the limit on size. Past the degree 17 that would not resolve the peak, and a
/// failure should come soon.
template <IntervalScalar I>
int most_modes(const PolynomialEquation<I>& equation, Symmetry symmetry) {
  int degree = 1;
  for (const Term<I>& term : equation.terms) degree = std::max<int>(degree, term.power);
  constexpr int usual = 255, modes_times_degree = 11000;
  return Wide<I> || symmetry != Symmetry{} || degree < 12 || degree > 17 ? usual
                                                                         : modes_times_degree / degree;
}

/// The modes that leave out at most `allowed` of the energies on each axis, and those to try next: more on an
/// axis whose top fifth is needed.
template <class = OnUse>
std::pair<Mode, Mode> modes_for(const Axes& shape, const Matrix<double>& energies, double allowed) {
  Mode needed{}, next{};
  for (std::size_t a = 0; a < 2; ++a) {
    const Eigen::VectorXd shares =
        a == 0 ? Eigen::VectorXd(energies.rowwise().sum()) : energies.colwise().sum().transpose();
    const int has = shape[a].highest;
    needed[a] = modes_needed(shape[a], shares, allowed);
    const bool clear = 5 * needed[a] <= 4 * has && needed[a] + widest_step(shape[a], shares, allowed) <= has;
    next[a] = clear ? has : grown(has);
  }
  return {needed, next};
}

/// Takes a solution in doubles to the digits of I. Few are worth having while its last modes matter.
template <IntervalScalar I>
Series<I> polished(const PolynomialEquation<I>& equation, const PolynomialSystem& system,
                   const Series<I>& u) {
  const Matrix<double> c = converted<double>(u).coefficients();
  const double edge =
      std::max(c.row(c.rows() - 1).lpNorm<Eigen::Infinity>(), c.col(c.cols() - 1).lpNorm<Eigen::Infinity>());
  const auto exact = [&](const State<I>& at) {
    return State<I>{residual(equation, Series<I>(at[0])).projection(u.axes())};
  };
  State<I> state{u};
  polish(Jacobian(system, system.state(u)), state, exact,
         edge > 1e-12 * c.lpNorm<Eigen::Infinity>() ? 2 : I::digits / 20);
  return Series<I>(state[0]);
}

/// Solves on more and more modes until the top fifth of each axis is negligible, and drops what is.
/// `prepare` may improve the series before each run of Newton's method.
template <IntervalScalar I>
Approximation<I> solve(const PolynomialEquation<I>& equation, const Series<I>& guess,
                       const approx::Options& options,
                       const std::function<Field<double>(const Field<double>&)>& prepare = {}) {
  require(options.modes >= 0 && options.modes <= 1023, "plumb::approx: the modes must be between 1 and 1023");
  require(options.tolerance >= 0 && options.tolerance < 1, "plumb::approx: the tolerance must be in [0, 1)");
  require_finite(guess);
  const Symmetry symmetry = working_class(equation, guess, options.symmetry);
  const Composition<I> f = right_side(equation, guess);
  const PolynomialSystem system(symbol_of(Space<I>(equation.domain, 0)), f, weight_of(equation, guess, I(0)));
  const bool analytic = sum_of(f.shapes(), {guess.axes()}).size() == 1;
  const double tolerance = options.tolerance > 0 ? std::max(options.tolerance, 1e-14)
                           : analytic            ? 1e-13
                                                 : 1e-7;
  const Effort effort{
      .steps = 40, .tolerance = options.tolerance > 0 ? tolerance / 100 : 1e-15, .bold = true};
  const int most = most_modes(equation, symmetry);
  const Mode data = highest_of(f.data());
  Axes shape = options.modes > 0 ? sine_shape(symmetry, options.modes, options.modes)
                                 : affordable(sine_shape(symmetry), {grown(data[0]), grown(data[1])}, most);
  if (options.modes > 0) require_provable_size(equation, Series<I>(shape[0], shape[1]));

  State<double> state = system.state(guess);
  bool converged = false;
  for (bool resolved = false; !resolved;) {
    state[0] = on_modes(state[0], shape);
    const Matrix<double> mu = laplace_eigenvalues(system.lengths(), shape);
    const auto energies = [&]() -> Matrix<double> {
      return state[0].coefficients().cwiseProduct(state[0].coefficients()).cwiseProduct(mu);
    };
    const double floor = prepare ? 0 : 1e-4 * energies().sum();  // Near u = 0 only noise is left to resolve.
    if (prepare) state[0] = prepare(state[0]);
    converged = newton(system, state, effort);
    if (options.modes > 0 || !(converged || prepare)) break;
    const auto [needed, next] =
        modes_for(shape, energies(), tolerance * tolerance * std::max(floor, energies().sum()) / 2);
    const Axes larger = sum_of(shape, affordable(shape, next, most));
    resolved = std::exchange(shape, larger) == larger;
    if (resolved) state[0] = on_modes(state[0], up_to(shape, needed));
  }

  Series<I> omega(converted<I>(state[0]));
  if constexpr (Wide<I>) {
    if (options.tolerance >= 1e-13 || !converged) return {omega, converged};
    if (options.modes == 0 && analytic) {
      const auto widened = [](const Modes& m) { return m.highest * std::max(85, I::digits) / 85; };
      omega = Series<I>(
          on_modes(omega, sum_of(omega.axes(), affordable(shape, {widened(omega.x()), widened(omega.y())}))));
    }
    omega = polished(equation, system, omega);
  }
  return {omega, converged};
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
  const auto prepare = [&](const Field<double>& v) {
    using namespace detail;
    Matrix<double> m = laplace_eigenvalues<double>(
        {to_double(equation.domain.width()), to_double(equation.domain.height())}, v.axes());
    m.array() -= to_double(equation.lambda);
    return petviashvili(grid_for<double>({v.axes()}), m, equation.p, v, 1e-3 / equation.p);
  };
  return detail::solve<I>(terms, sine_series<I>({{1, 1, 1}}), options, prepare).omega;
}

}  // namespace approx
}  // namespace plumb

#pragma pop_macro("I")

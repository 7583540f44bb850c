// Not trusted: an approximate solution of a Problem, from a guess.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/approx/modes.hpp>
#include <plumb/approx/newton.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/problem.hpp>

namespace plumb {

/// Where Newton's method starts: a formula for each unknown, in the coordinates and the parameters, or a
/// series for each. With none, it starts from 0.
class Guess {
 public:
  Guess() = default;
  Guess(const char* formula) : formulas_{formula} {}
  Guess(const std::string& formula) : formulas_{formula} {}
  Guess(const Formula& formula) : formulas_{formula} {}
  Guess(std::initializer_list<Formula> formulas) : formulas_(formulas) {}
  Guess(std::vector<Formula> formulas) : formulas_(std::move(formulas)) {}
  template <detail::Number T>
  Guess(const std::vector<Field<T>>& series) : series_(detail::converted<double>(series)) {}

  [[nodiscard]] const std::vector<Formula>& formulas() const { return formulas_; }
  [[nodiscard]] const std::vector<Field<double>>& series() const { return series_; }

 private:
  std::vector<Formula> formulas_;
  std::vector<Field<double>> series_;
};

struct SolveOptions {
  int modes = 0;         ///< The highest mode number on each axis. With 0, it is chosen.
  double tolerance = 0;  ///< The width of values to aim at. With 0 it is 1e-9, or 1e-7 in three dimensions,
                         ///< or less in a wide scalar.
  bool relax = false;    ///< Whether the guess follows the parabolic flow first.
  std::function<void(const std::string&)> progress{};  ///< Told of each stage.
};

namespace detail {

inline void report(const SolveOptions& options, const std::string& stage, const Mode& highest) {
  if (!options.progress) return;
  std::string text = stage + " with modes up to " + std::to_string(highest[0]);
  for (std::size_t a = 1; a < 3 && highest[a] > 0; ++a) text += " x " + std::to_string(highest[a]);
  options.progress(text);
}

/// Refuses options past the limits, and gives the width to aim at.
template <IntervalScalar I>
double tolerance_of(const Model& model, const SolveOptions& options, double usual) {
  const int most = std::array{2047, 1023, 127}[model.dimension() - 1];
  const double count = std::pow(options.modes, model.dimension()) * static_cast<double>(model.size());
  if (options.modes < 0 || options.modes > most || count > static_cast<double>(field_limit))
    throw std::invalid_argument("plumb: on this box, the modes must be from 1 to " + std::to_string(most) +
                                ", and all unknowns together may have 2^21 coefficients");
  require(options.tolerance >= 0 && options.tolerance < 1e100, "plumb: the tolerance must be positive");
  if (options.tolerance > 0) return options.tolerance;
  return Wide<I> ? std::ldexp(1.0, -std::min(3 * I::digits / 5, 800)) : usual;
}

/// The guess on all modes up to these.
template <class = OnUse>
State<double> projected(const Model& model, const Parameters& parameters, const Guess& guess,
                        const Mode& highest) {
  const std::size_t given = guess.formulas().size() + guess.series().size();
  require(given == 0 || given == model.size(), "plumb: there must be one guess for each equation, or none");
  Axes axes;
  for (std::size_t a = 0; a < model.dimension(); ++a)
    axes.push_back({model.wave(a), Parity::any, highest[a]});
  State<double> state(model.size(), Field<double>(axes));
  for (std::size_t j = 0; j < guess.series().size(); ++j) {
    require(std::ranges::equal(guess.series()[j].axes(), axes, {}, &Modes::wave, &Modes::wave),
            "plumb: a guess needs sines on each Dirichlet axis, and cosines on each Neumann axis");
    state[j] = on_modes(guess.series()[j], axes);
  }
  const GaussGrid<double> grid = grid_for<double>({axes});
  for (std::size_t j = 0; j < guess.formulas().size(); ++j) {
    Formula formula = guess.formulas()[j];
    for (const auto& [name, value] : parameters) formula = substituted(formula, name, value);
    const std::vector<std::string> coordinates(coordinate_names.begin(),
                                               coordinate_names.begin() + std::ssize(axes));
    for (const std::string& name : formula.names()) {
      if (std::ranges::count(coordinates, name) == 0)
        throw std::invalid_argument("plumb: in a guess, " + quoted_text(name) +
                                    " is neither a coordinate of the box nor a parameter");
    }
    const Tape tape = compile({formula}, coordinates);
    state[j] = grid.series(on_grid<double>(tape, grid, model.lengths(), {})[0], axes);
  }
  for (const Field<double>& field : state) {
    require(field.coefficients().allFinite() && field.coefficients().lpNorm<Eigen::Infinity>() < 1e50,
            "plumb: a guess must be defined on the box, and below 1e50");
  }
  return state;
}

/// The state in the smallest class that holds it and that the model is seen to keep.
template <class = OnUse>
State<double> in_its_class(const Model& model, State<double> state) {
  for (std::size_t a = 0; a < model.dimension(); ++a) {
    const auto in_class = [&](const Field<double>& field, bool odd) {
      Axes axes = field.axes();
      axes[a].parity = odd == (axes[a].wave == Wave::sine) ? Parity::even : Parity::odd;
      axes[a].highest = std::max(axes[a].highest, 2);
      return on_modes(field, axes);
    };
    std::vector<std::array<bool, 2>> fits;
    for (const Field<double>& field : state) {
      const double even = in_class(field, false).coefficients().norm(),
                   odd = in_class(field, true).coefficients().norm();
      fits.push_back({odd <= 1e-11 * even, even <= 1e-11 * odd});
    }
    for (unsigned choice = 0; choice < 1U << state.size(); ++choice) {
      std::vector<bool> odd;
      bool possible = true;
      for (std::size_t j = 0; j < state.size(); ++j) {
        odd.push_back((choice >> j & 1U) != 0);
        possible = possible && fits[j][odd[j] ? 1 : 0];
      }
      if (!possible || !model.respects(a, odd)) continue;
      for (std::size_t j = 0; j < state.size(); ++j) state[j] = in_class(state[j], odd[j]);
      break;
    }
  }
  return state;
}

/// Enough modes for waves three times as short as the partials at the guess favour.
template <class = OnUse>
Mode first_modes(const Model& model, const Parameters& parameters, const Guess& guess) {
  const std::size_t d = model.dimension();
  const int least = std::array{31, 23, 11}[d - 1], most = std::array{511, 127, 31}[d - 1];
  const State<double> coarse = projected(model, parameters, guess, {least, least, least});
  const Jacobian jacobian(model, coarse);
  double wavenumber = 0;
  for (std::size_t t = 0; t < model.partials().size(); ++t) {
    const auto [i, level, j, uniform] = model.partials()[t];
    const double size = std::max(-jacobian.ranges()[t].first, jacobian.ranges()[t].second);
    if (i == j) wavenumber = std::max(wavenumber, std::pow(size, 0.5 / (model.order(i) - level)));
  }
  const std::vector<double>& sides = model.lengths();
  Mode highest{};
  for (std::size_t a = 0; a < d; ++a) {
    highest[a] = static_cast<int>(std::clamp<double>(wavenumber * sides[a], least, most)) | 7;
    if (!guess.series().empty())
      highest[a] = std::max(highest[a], std::min(highest_of(guess.series())[a], most));
  }
  return highest;
}

/// The first solution in floating point. It is the best iterate if Newton's method does not converge.
template <class = OnUse>
std::pair<State<double>, bool> first_solution(const Model& model, const Parameters& parameters,
                                              const Guess& guess, const SolveOptions& options) {
  Mode highest = first_modes(model, parameters, guess);
  for (int attempt = 0;; ++attempt) {
    report(options, "Newton's method", highest);
    State<double> state = in_its_class(model, projected(model, parameters, guess, highest));
    if (options.relax) relax(model, state);
    const bool converged = newton(model, state);
    if (converged || attempt == 1) return {state, converged};
    for (int& number : highest) number += number / 2;
  }
}

/// Solves again on these modes. Whether Newton's method converged.
template <IntervalScalar I>
bool solve_on(const Model& model, State<I>& state, const Mode& highest) {
  State<double> rough = with_highest(converted<double>(state), highest);
  const bool converged = newton(model, rough);
  if (!std::ranges::all_of(rough,
                           [](const Field<double>& field) { return field.coefficients().allFinite(); }))
    return false;
  state = converted<I>(rough);
  if constexpr (Wide<I>) {
    try {
      const auto residual = [&](const State<I>& at) {
        return galerkin_residual(model, at, model.sides<I>());
      };
      if (converged) polish(Jacobian(model, rough), state, residual);
    } catch (const std::domain_error&) {
      return false;
    }
  }
  return converged;
}

/// Where slowly falling coefficients stop paying. A tolerance that was asked for is worth more.
inline int slow_modes(const Model& model, const SolveOptions& options = {}) {
  const auto is_power = [](const Step& step) {
    return step.op == Op::abs_power || step.op == Op::signed_power;
  };
  const bool rough = std::ranges::any_of(model.values().steps, is_power);
  return std::array{511, 255, 63}[model.dimension() - 1] * (options.tolerance > 0 ? 2 : 1) / (rough ? 2 : 1);
}

/// Takes a solution to `options.modes`, or else adds modes until the last ones are below `edge`.
template <IntervalScalar I>
bool refine(const Model& model, State<I>& state, double edge, int slow, const SolveOptions& options) {
  Mode highest = highest_of(state);
  if (options.modes > 0) {
    std::fill_n(highest.begin(), model.dimension(), options.modes);
    require(has_grid(model, waves_up_to(state, highest), I::digits),
            "plumb: so many modes need a grid with more than 2^24 values; use fewer");
  }
  for (;;) {
    report(options, "Newton's method", highest);
    if (!solve_on(model, state, highest)) return false;
    const Mode next = more_modes(model, converted<double>(state), edge, I::digits, slow);
    if (options.modes > 0 || std::exchange(highest, next) == next) return true;
  }
}

/// Newton's method from the guess, on as many modes as the options ask for.
template <IntervalScalar I>
struct Solver {
  Solver(const Problem<I>& problem, const Guess& guess, const SolveOptions& options)
      : model(fixed(problem.form())),
        tolerance(tolerance_of<I>(model, options, model.dimension() == 3 ? 1e-7 : 1e-9)),
        slow(slow_modes(model, options)) {
    const auto [first, found] = first_solution(model, problem.parameters(), guess, options);
    omega = converted<I>(first);
    converged = found && refine(model, omega, tolerance / 10, slow, options);
  }

  Model model;
  double tolerance;
  int slow;
  State<I> omega;
  bool converged;
};

}  // namespace detail

namespace approx {

/// What Newton's method reaches from the guess, one series for each unknown; if it does not converge, its
/// best iterate. The series have each symmetry that the guess has and the equations keep.
template <IntervalScalar I>
std::vector<Field<I>> solution(const Problem<I>& problem, const Guess& guess = {},
                               const SolveOptions& options = {}) {
  return detail::Solver<I>(problem, guess, options).omega;
}

}  // namespace approx
}  // namespace plumb

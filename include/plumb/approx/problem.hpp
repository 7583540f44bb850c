// Not trusted: an approximate solution of a Problem, from a guess.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/approx/guess.hpp>
#include <plumb/approx/modes.hpp>
#include <plumb/approx/newton.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/problem.hpp>

namespace plumb {

/// What the approximate solution ω is made of.
enum class Basis {
  standard,    ///< Waves for a problem that `is_plain()`, and for any other as `automatic`.
  automatic,   ///< Waves if the solution is seen to go on smoothly past the sides, and else polynomials if
               ///< they serve.
  waves,       ///< Sines and cosines.
  polynomials  ///< `modes` is then the degree.
};

struct SolveOptions {
  int modes = 0;         ///< The highest mode number on each axis. With 0, it is chosen.
  double tolerance = 0;  ///< The width of values to aim at. With 0 it is 1e-9, or 1e-7 in three dimensions,
                         ///< or less in a wide scalar.
  bool relax = false;    ///< Whether the guess follows the parabolic flow first.
  std::function<void(const std::string&)> progress{};  ///< Told of each stage.
  Basis basis = Basis::standard;
  /// Told in a sentence of each wish that was not met, though the proof stands.
  std::function<void(const std::string&)> note{};
};

namespace detail {

inline void report(const SolveOptions& options, const std::string& stage, const Mode& highest) {
  if (!options.progress) return;
  std::string text = stage + " with modes up to " + std::to_string(highest[0]);
  for (std::size_t a = 1; a < 3 && highest[a] > 0; ++a) text += " x " + std::to_string(highest[a]);
  options.progress(text);
}

inline void note(const SolveOptions& options, const std::string& sentence) {
  if (options.note) options.note(sentence);
}

/// Whether a power of an absolute value is taken.
inline bool is_rough(const Model& model) {
  const auto is_power = [](const Step& step) {
    return step.op == Op::abs_power || step.op == Op::signed_power;
  };
  return std::ranges::any_of(model.values().steps, is_power);
}

/// Whether the equations are seen to keep the reflection in each side. A solution then goes on smoothly past
/// the sides, and its waves fall geometrically.
template <class = OnUse>
bool suits_waves(const Model& model) {
  for (std::size_t a = 0; a < model.dimension(); ++a) {
    std::vector<bool> antisymmetric(model.names().size());
    for (std::size_t j = 0; j < model.size(); ++j) antisymmetric[j] = model.waves(j)[a] == Wave::sine;
    if (!model.respects(a, antisymmetric, 0) || !model.respects(a, antisymmetric, 2 * model.box().sides[a]))
      return false;
  }
  return true;
}

/// Whether ω is to be made of polynomials. Throws std::invalid_argument for a basis that does not serve.
template <class = OnUse>
bool takes_polynomials(const Model& model, Basis basis) {
  require(basis != Basis::waves || model.admits_waves(),
          "plumb: an axis with ends of two kinds needs polynomials");
  require(
      basis != Basis::polynomials || model.admits_polynomials(),
      "plumb: polynomials do not serve a term under the Laplacian, nor fourth order on two or three axes");
  if (basis == Basis::waves || basis == Basis::polynomials) return basis == Basis::polynomials;
  if (!model.admits_waves()) return true;
  if (basis == Basis::standard && model.form().plain) return false;
  return model.admits_polynomials() && !is_rough(model) && !suits_waves(model);
}

/// Refuses options past the limits, and gives the width to aim at.
template <IntervalScalar I>
double tolerance_of(const Model& model, const SolveOptions& options, double usual) {
  constexpr std::array most_waves{2047, 1023, 127}, most_degrees{1023, 255, 63};
  const int most =
      (takes_polynomials(model, options.basis) ? most_degrees : most_waves)[model.dimension() - 1];
  const double count = std::pow(options.modes, model.dimension()) * static_cast<double>(model.size());
  if (options.modes < 0 || options.modes > most || count > static_cast<double>(field_limit))
    throw std::invalid_argument("plumb: on this box, the modes must be from 1 to " + std::to_string(most) +
                                ", and all unknowns together may have 2^21 coefficients");
  require(options.tolerance >= 0 && options.tolerance < 1e100, "plumb: the tolerance must be positive");
  if (options.tolerance > 0) return options.tolerance;
  return Wide<I> ? std::ldexp(1.0, -std::min(3 * I::digits / 5, 800)) : usual;
}

/// Enough modes for waves three times as short as the partials at the guess favour.
template <class = OnUse>
Mode first_modes(const Model& model, const Parameters& parameters, const Guess& guess,
                 bool polynomial = false) {
  const std::size_t d = model.dimension();
  constexpr std::array least_by_dimension{31, 23, 11}, most_by_dimension{511, 127, 31};
  const int least = least_by_dimension[d - 1], most = most_by_dimension[d - 1] / (polynomial ? 2 : 1);
  const State<double> coarse = projected(model, parameters, guess, {least, least, least}, polynomial);
  const Jacobian jacobian(model, coarse);
  double wavenumber = 0;
  for (std::size_t t = 0; t < model.partials().size(); ++t) {
    const Partial& partial = model.partials()[t];
    const double size = std::max(-jacobian.ranges()[t].first, jacobian.ranges()[t].second);
    const int gap = 2 * (model.order(partial.row) - partial.level) - model.variable_of(partial).order;
    if (partial.row == partial.column && gap > 0)
      wavenumber = std::max(wavenumber, std::pow(size, 1.0 / gap));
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
  const bool polynomial = takes_polynomials(model, options.basis);
  Mode highest = first_modes(model, parameters, guess, polynomial);
  for (int attempt = 0;; ++attempt) {
    report(options, "Newton's method", highest);
    State<double> state = in_its_class(model, projected(model, parameters, guess, highest, polynomial));
    if (options.relax && !relax(model, state) && attempt == 0)
      note(options,
           "The flow from the guess blew up, so Newton's method started from the guess itself, and the "
           "solution need not be stable.");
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
  constexpr std::array by_dimension{511, 255, 63};
  return by_dimension[model.dimension() - 1] * (options.tolerance > 0 ? 2 : 1) / (is_rough(model) ? 2 : 1);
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
    // On a line more terms cost little, and the residual magnifies the last of a polynomial.
    const double margin = has_polynomials(state) && model.dimension() == 1 ? 1e-3 : 1;
    const Mode next = more_modes(model, converted<double>(state), margin * edge, I::digits, slow);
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
  const detail::Solver<I> solver(problem, guess, options);
  return detail::conformed(solver.model, solver.omega);
}

}  // namespace approx
}  // namespace plumb

// Not trusted: from a user's guess to the series that Newton's method starts with.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/approx/modes.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/problem.hpp>
#include <plumb/equation/translate.hpp>

namespace plumb {
namespace detail {
/// The values of an unknown, as it was typed, on the grid with these coordinates of the unit box.
using Sampler = std::function<Matrix<double>(std::size_t, const std::vector<std::vector<double>>&)>;
}  // namespace detail

/// Where Newton's method starts: a formula for each unknown, in the coordinates and the parameters, or a
/// series for each. With none, it starts from 0.
class Guess {
 public:
  Guess() = default;
  Guess(const char* formula) : formulas_{formula} {}
  /// Without this, a literal 0 would be taken for a null text.
  template <std::same_as<int> Whole>
  Guess(Whole constant) : formulas_{Formula(constant)} {}
  Guess(const std::string& formula) : formulas_{formula} {}
  Guess(const Formula& formula) : formulas_{formula} {}
  Guess(std::initializer_list<Formula> formulas) : formulas_(formulas) {}
  Guess(std::vector<Formula> formulas) : formulas_(std::move(formulas)) {}
  template <detail::Number T>
  Guess(const std::vector<Field<T>>& series) : series_(detail::converted<double>(series)) {}
  explicit Guess(detail::Sampler sampler) : sampler_(std::move(sampler)) {}

  [[nodiscard]] const std::vector<Formula>& formulas() const { return formulas_; }
  [[nodiscard]] const std::vector<Field<double>>& series() const { return series_; }

  [[nodiscard]] const detail::Sampler& sampler() const { return sampler_; }

 private:
  std::vector<Formula> formulas_;
  detail::Sampler sampler_;
  std::vector<Field<double>> series_;
};

namespace detail {

/// The series of a row's unknown for these values. For polynomials, it keeps the trial functions that are
/// like waves, since the others would make spikes at an end whose condition the values miss.
template <class = OnUse>
Field<double> fitted(const System& system, std::size_t row, const GaussGrid<double>& grid,
                     const Matrix<double>& values, const Axes& axes) {
  if (!is_polynomial(axes)) return tested(grid, values, axes);
  const TrialSpace space(system, row, axes);
  Matrix<double> coordinates = space.coordinates(tested(grid, values, axes), true);
  Mode resolved = highest_of({axes});
  for (int& number : resolved) number = number / 2 + 1;
  const double most = laplace_eigenvalue(system.lengths(), resolved);
  for (Index k = 0; k < coordinates.size(); ++k) coordinates(k) = space.mu()(k) > most ? 0 : coordinates(k);
  return space.field(std::move(coordinates));
}

/// The values of a formula in the coordinates of the form.
template <class = OnUse>
Matrix<double> values_of_guess(const Model& model, const Formula& formula, const GaussGrid<double>& grid) {
  const std::vector<std::string> coordinates(coordinate_names.begin(),
                                             coordinate_names.begin() + std::ssize(model.lengths()));
  return on_grid<double>(compile({formula}, coordinates), grid, model.lengths(), {})[0];
}

/// The values of a sampled unknown, less its lift.
template <class = OnUse>
Matrix<double> values_of_samples(const Model& model, const Sampler& sampler, std::size_t row,
                                 const GaussGrid<double>& grid) {
  std::vector<std::vector<double>> coordinates;
  for (const GaussRule& rule : grid.rules()) coordinates.push_back(rule.points<double>());
  Formula lift = model.form().rows[row].lift;
  for (const Row& other : model.form().rows) lift = substituted(lift, other.unknown, 0);
  return sampler(row, coordinates) - values_of_guess(model, lift, grid);
}

/// The guess on all modes up to these, in polynomials if they are asked for or needed.
template <class = OnUse>
State<double> projected(const Model& model, const Parameters& parameters, const Guess& guess,
                        const Mode& highest, bool polynomial = false) {
  Form form = model.form();
  form.parameters = parameters;
  const std::vector<Formula> formulas = guesses_in_form(form, guess.formulas());
  const std::vector<Field<double>>& series = guess.series();
  const std::size_t given = formulas.size() + series.size();
  require(given == 0 || given == model.size(), "plumb: there must be one guess for each equation, or none");
  State<double> state;
  for (std::size_t j = 0; j < model.size(); ++j)
    state.emplace_back(model.axes(j, polynomial || !model.admits_waves(), highest));
  const GaussGrid<double> grid = grid_for<double>(waves_of(state));
  for (std::size_t j = 0; j < model.size(); ++j) {
    const Axes axes = state[j].axes();
    if (!formulas.empty()) {
      state[j] = fitted(model, j, grid, values_of_guess(model, formulas[j], grid), axes);
    } else if (guess.sampler() && model.order(j) > 0) {
      state[j] = fitted(model, j, grid, values_of_samples(model, guess.sampler(), j, grid), axes);
    } else if (!series.empty()) {
      const Axes& own = series[j].axes();
      require(
          own.size() == axes.size() && (is_polynomial(own) || same_waves(own, model.axes(j, false, highest))),
          "plumb: a guess needs sines on each Dirichlet axis, and cosines on each Neumann axis");
      state[j] = same_waves(own, axes) ? on_modes(series[j], axes)
                                       : fitted(model, j, grid, grid.values(series[j]), axes);
    }
    require(state[j].coefficients().allFinite() && state[j].coefficients().lpNorm<Eigen::Infinity>() < 1e50,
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
      if (is_constant(axes)) return odd ? Field<double>(axes) : field;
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
    std::size_t functions = 0;  // The numbers come after them, and count as symmetric.
    while (functions < state.size() && model.order(functions) > 0) ++functions;
    for (unsigned choice = 0; choice < 1U << functions; ++choice) {
      std::vector<bool> odd;
      bool possible = true;
      for (std::size_t j = 0; j < state.size(); ++j) {
        odd.push_back(j < functions && (choice >> j & 1U) != 0);
        possible = possible && fits[j][odd[j] ? 1 : 0];
      }
      if (!possible || !model.respects(a, odd)) continue;
      for (std::size_t j = 0; j < state.size(); ++j) state[j] = in_class(state[j], odd[j]);
      break;
    }
  }
  return state;
}

}  // namespace detail
}  // namespace plumb

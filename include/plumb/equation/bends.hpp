// A second bound on the changes of formulas, from their derivatives. It sees terms that cancel, which the
// shifts of spread.hpp do not, and so allows longer steps on a curve.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/equation/spread.hpp>
#include <plumb/equation/tape.hpp>

namespace plumb::detail {

class Bends {
 public:
  /// Bounds nothing.
  Bends() = default;

  /// The first `fixed` variables are never shifted. Derivatives past the limits of a formula bound nothing.
  Bends(const std::vector<Formula>& formulas, const std::vector<std::string>& variables, std::size_t fixed) {
    std::vector<Formula> derivatives;
    try {
      for (std::size_t f = 0; f < formulas.size(); ++f) {
        for (std::size_t v = fixed; v < variables.size(); ++v) {
          const Formula bend = derivative(formulas[f], variables[v]);
          if (bend.is_zero()) continue;
          derivatives.push_back(bend);
          places_.emplace_back(f, v);
        }
      }
      tape_ = compile(derivatives, variables);
      fixed_ = fixed;
    } catch (const std::invalid_argument&) {
      places_.clear();
    }
  }

  /// Lowers each change to Σ sup|derivative|·shift, where the derivatives are defined. The formulas must be.
  void sharpen(std::vector<Interval>& changes, const std::vector<Spread>& variables) const {
    std::vector<Spread> ranges = variables;
    bool moves = false;
    for (std::size_t v = fixed_; v < ranges.size(); ++v)
      moves = std::exchange(ranges[v].shift, 0).upper() > 0 || moves;
    if (places_.empty() || !moves) return;
    for (std::size_t v = 0; v < fixed_; ++v)
      require(variables[v].shift <= Interval(0), "plumb: a coordinate is shifted");
    const auto steps = spreads(tape_, ranges, 6);
    if (!steps) return;
    std::vector<Interval> sums(changes.size());
    for (std::size_t r = 0; r < places_.size(); ++r) {
      const auto [f, v] = places_[r];
      sums.at(f) += abs((*steps)[static_cast<std::size_t>(tape_.results[r])].range) * variables[v].shift;
    }
    for (std::size_t f = 0; f < changes.size(); ++f) changes[f] = sup(min(changes[f], sums[f]));
  }

 private:
  Tape tape_;
  std::vector<std::pair<std::size_t, std::size_t>> places_;  ///< The formula and the variable of each result.
  std::size_t fixed_ = 0;
};

}  // namespace plumb::detail

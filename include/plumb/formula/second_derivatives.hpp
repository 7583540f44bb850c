// A second bound on the changes of formulas, from their derivatives. It sees terms that cancel, which the
// changes of variation.hpp do not, and so allows longer steps on a curve.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/formula/compile.hpp>
#include <plumb/formula/variation.hpp>

namespace plumb::detail {

class SecondDerivatives {
 public:
  /// Bounds nothing.
  SecondDerivatives() = default;

  /// The first `fixed` variables are never changed. Derivatives past the limits of a formula bound nothing.
  SecondDerivatives(const std::vector<Formula>& formulas, const std::vector<std::string>& variables,
                    std::size_t fixed)
      : fixed_(fixed) {
    std::vector<Formula> derivatives;
    try {
      for (const Formula& formula : formulas) {
        for (std::size_t v = fixed; v < variables.size(); ++v)
          derivatives.push_back(derivative(formula, variables[v]));
      }
      tape_ = compile(derivatives, variables);
    } catch (const std::invalid_argument&) {
      tape_ = {};
    }
  }

  /// Σ sup|derivative|·change for each formula, which must be defined. Empty unless the derivatives are
  /// defined.
  [[nodiscard]] std::vector<Interval> changes(const std::vector<Variation>& variables, int depth) const {
    std::vector<Variation> ranges = variables;
    bool moves = false;
    for (Variation& variable : ranges) moves = std::exchange(variable.change, 0).upper() > 0 || moves;
    const auto steps = moves && !tape_.results.empty() ? variations(tape_, ranges, depth) : std::nullopt;
    if (!steps) return {};
    for (std::size_t v = 0; v < fixed_; ++v)
      require(variables[v].change <= Interval(0), "plumb: a coordinate is changed");
    const std::size_t count = variables.size() - fixed_;
    std::vector<Interval> sums(tape_.results.size() / count);
    for (std::size_t r = 0; r < tape_.results.size(); ++r)
      sums[r / count] += abs((*steps)[static_cast<std::size_t>(tape_.results[r])].range) *
                         variables[fixed_ + r % count].change;
    return sums;
  }

 private:
  Tape tape_;
  std::size_t fixed_ = 0;
};

}  // namespace plumb::detail

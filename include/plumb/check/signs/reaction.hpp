// Reads an equation as −Δu = f(x, u) on the cells of a box. Derivation: docs/signs.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/signs/nodal_count.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/equation/equation.hpp>
#include <plumb/equation/model.hpp>
#include <plumb/formula/variation.hpp>

namespace plumb::detail {

inline bool has_one_sign(const Interval& x) { return x >= Interval(0) || x <= Interval(0); }

/// The sign of f(x, 0) in one row of a model. Rounding hides it on a cell at a wall on which f(x, 0)
/// vanishes. There it is the sign of the inward derivative, taken once for each such wall.
class Source {
 public:
  template <class = OnUse>
  Source(const Model& model, std::size_t row, const Axes& waves) {
    std::vector<std::string> variables(coordinate_names.begin(),
                                       coordinate_names.begin() + std::ssize(waves));
    variables.insert(variables.end(), model.names().begin(), model.names().end());
    try {
      const Formula f = substituted(model.form().rows[row].f0, model.names()[row], 0);
      std::vector<Formula> derivatives{is_identically_zero(f) ? Formula(0) : f};
      tapes_.push_back(compile(derivatives, variables));
      for (std::size_t a = 0; a < waves.size() && !derivatives[0].is_zero(); ++a) {
        const Formula far = model.box().sides[a] / (waves[a].parity == Parity::any ? 1 : 2);
        for (std::size_t k = 0, count = derivatives.size(); k < count; ++k) {
          derivatives.push_back(derivative(derivatives[k], variables[a]));
          tapes_.push_back(compile({derivatives.back()}, variables));
        }
        zero_.push_back({is_identically_zero(substituted(f, variables[a], 0)),
                         is_identically_zero(substituted(f, variables[a], far))});
      }
    } catch (const std::invalid_argument&) {  // It is undefined or too long, and what was found stands.
    }
  }

  /// `point` has the ranges of the variables on the cell, where f(x, 0) must be defined.
  [[nodiscard]] Interval on(const Cells& cells, std::size_t cell, const std::vector<Interval>& point) const {
    for (std::size_t axes = 0; axes < tapes_.size() && axes >> zero_.size() == 0; ++axes) {
      int inward = 1;
      for (std::size_t a = 0; a < zero_.size(); ++a) {
        if ((axes >> a & 1U) == 0) continue;
        inward *= zero_[a][0] && cells.touches(cell, a, 0)   ? 1
                  : zero_[a][1] && cells.touches(cell, a, 1) ? -1
                                                             : 0;
      }
      if (inward == 0) continue;
      const Interval value = evaluate(tapes_[axes], point)[static_cast<std::size_t>(tapes_[axes].results[0])];
      if (has_one_sign(value)) return inward > 0 ? value : -value;
    }
    return {-1.0, 1.0};
  }

 private:
  std::vector<Tape> tapes_;                ///< The derivative along the axes that are the bits of the index.
  std::vector<std::array<bool, 2>> zero_;  ///< Whether it vanishes on each wall of the region.
};

/// One unknown of a solution of the model. The others count as coefficients, of which only the range is used.
template <std::same_as<Interval> I>
Enclosed enclosed(const Model& model, const std::vector<Field<I>>& omega, const std::vector<I>& errors,
                  std::size_t row) {
  Enclosed u{model.sides<I>(), omega[row], errors[row]};
  if (model.order(row) != 1) return u;
  std::vector<Variation> variables;
  for (const I& side : u.sides) variables.push_back({hull(I(0), side), I(0)});
  for (std::size_t j = 0; j < omega.size(); ++j)
    variables.push_back({range_of(omega[j]) + plus_minus(errors[j]), I(0)});
  const auto place = [](const auto& list, const auto& wanted) {
    return static_cast<std::size_t>(std::ranges::find_if(list, wanted) - list.begin());
  };
  if (const auto steps = variations(model.values(), variables, 6)) {
    const int f = model.values().results[place(model.parts(), [&](const Part& p) { return p.row == row; })];
    u.laplacian = sup(abs((*steps)[static_cast<std::size_t>(f)].range));
  }
  const std::size_t slope =
      place(model.partials(), [&](const Partial& s) { return s.row == row && s.shifted(); });
  u.reaction = [=, sides = u.sides, tape = model.guarded(), source = Source(model, row, omega[row].axes())](
                   const Cells& cells, std::size_t cell, const I& values) -> std::optional<Reaction> {
    std::vector<I> point;
    for (std::size_t a = 0; a < variables.size(); ++a)
      point.push_back(a < sides.size() ? cells.extent(cell, a) * sides[a] : variables[a].range);
    point[sides.size() + row] = values;
    try {
      const I V = evaluate(tape, point)[static_cast<std::size_t>(tape.results[slope])];
      return Reaction{source.on(cells, cell, point), V};
    } catch (const std::domain_error&) {
      return std::nullopt;
    }
  };
  return u;
}

/// A solution of a polynomial equation, in the class of ω. Only the range of each coefficient is used.
template <IntervalScalar I>
Enclosed enclosed(const PolynomialEquation<I>& equation, const Field<Interval>& omega, const I& error) {
  Enclosed u{{convert<Interval>(equation.domain.width()), convert<Interval>(equation.domain.height())},
             omega,
             convert<Interval>(error),
             Interval(0)};
  const Interval size = absolute_sum(omega) + u.error;
  std::vector<Interval> coefficients;
  for (const Term<I>& term : equation.terms) {
    Interval& c = coefficients.emplace_back();
    for (const Series<I>& part : term.coefficient.parts()) c += signed_range_of(converted<Interval>(part));
    *u.laplacian += abs(c) * pow(size, static_cast<int>(term.power));
  }
  u.reaction = [coefficients, terms = equation.terms](const Cells&, std::size_t, const Interval& values) {
    Reaction f;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const int n = terms[k].power;
      if (n == 0) {
        f.source += coefficients[k];
      } else {
        f.slope +=
            coefficients[k] * n * (terms[k].modulus ? values * pow(abs(values), n - 2) : pow(values, n - 1));
      }
    }
    return std::optional(f);
  };
  return u;
}

}  // namespace plumb::detail

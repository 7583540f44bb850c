// Theorem 3.1 for a model, in a tube around the approximate solution. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <plumb/check/general/residual.hpp>
#include <plumb/check/general/setting.hpp>
#include <plumb/interval/result.hpp>

namespace plumb::detail {

/// There is a solution u with ‖u − ω‖ ≤ alpha and |u − ω| ≤ errors, and no other with |u − ω| ≤ radii.
struct Tube {
  Interval alpha;
  std::vector<Interval> errors, radii;
  PartialBounds partials;  ///< Between the point of the linearisation and any function in the tube.
};

/// A constant that may stand for a function g in the bound on ∫gvw, for v and w of two classes. It is sup|g|,
/// or less where g is concentrated: |∫gvw| ≤ ‖g‖₂(peak·peak′)^½ for v and w of norm 1 before their scales.
template <std::same_as<Interval> I>
I effective_size(const Symbol& a, const Symbol& b, const I& most, const I& mean_square) {
  if (!(I(1.1) * mean_square < sqr(most))) return most;
  const auto focus = [](const Symbol& symbol) { return symbol.sup_embedding(0) * symbol.m(symbol.least()); };
  return sup(
      min(most, root(a.order() == 0 || b.order() == 0 ? mean_square : mean_square * focus(a) * focus(b))));
}

/// Whether the linearisation, with this K at its point, is invertible throughout the tube: K·e < 1, where e
/// bounds its change.
template <std::same_as<Interval> I>
I contraction(const Model& model, const Symbols& symbols, const I& K, const PartialBounds& partials) {
  std::vector<I> changes = partials.changes;
  for (std::size_t t = 0; t < changes.size(); ++t) {
    const auto [i, level, j, uniform] = model.partials()[t];
    if (level == 0 && symbols[i] && symbols[j])
      changes[t] = effective_size(*symbols[i], *symbols[j], changes[t], partials.squares[t]);
  }
  return K * operator_bound(model, symbols, changes);
}

/// What Theorem 3.1 starts from. K belongs to the linearisation at one point, and the residual to an ω. The
/// patches hold the values of both, and their shifts the distance between them.
template <std::same_as<Interval> I>
struct Hypotheses {
  const Setting& setting;
  std::vector<Patch> patches;
  I K;
  Residual residual;

  /// Freeze the nonlinearity outside the tube. The error is then z + w with (1 − Ke)‖w‖ ≤ K(‖h‖ + ‖Wz‖), and
  /// at most ‖A⁻¹r‖_∞ + ‖A⁻¹W(z + w)‖_∞ everywhere. The caller must see that this is within the radii.
  [[nodiscard]] Result<Tube> estimate(const std::vector<I>& radii) const {
    const Model& model = setting.model();
    const auto partials = partial_bounds(setting, patches, radii);
    if (!partials) return undefined_near_solution();
    const I rate = contraction(model, setting.symbols(), K, *partials);
    if (!(rate < I(1))) return failed("that Newton's map contracts", rate, I(1), "raise the number of modes");

    std::vector<I> forces;
    for (const Residual::Row& row : residual.rows) forces.push_back(row.head);
    for (std::size_t t = 0; t < model.partials().size(); ++t) {
      const auto [i, level, j, uniform] = model.partials()[t];
      const Symbol& symbol = setting.symbol(i);
      forces[i] += symbol.dual_embedding(level, symbol.least()) * partials->sizes[t] * residual.rows[j].mean;
    }
    std::vector<I> tails;
    for (const Residual::Row& row : residual.rows) tails.push_back(row.tail);
    const I w = K * length_of(forces) / (1 - rate);
    const auto mean_of_w = [&](std::size_t j) {
      return setting.symbol(j).embedding(setting.symbol(j).least()) * w;
    };
    Tube tube{sup(w + length_of(tails)), {}, radii, *partials};
    for (const Residual::Row& row : residual.rows) tube.errors.push_back(row.sup_norm);
    for (std::size_t t = 0; t < model.partials().size(); ++t) {
      const auto [i, level, j, uniform] = model.partials()[t];
      const I square =
          effective_size(setting.symbol(j), setting.symbol(j), sqr(partials->sizes[t]), partials->fourths[t]);
      tube.errors[i] += setting.sup_embedding(i, level) *
                        (partials->sizes[t] * residual.rows[j].mean + root(square) * mean_of_w(j));
    }
    for (std::size_t j = 0; j < model.size(); ++j)
      tube.errors[j] = sup(model.order(j) == 0 ? mean_of_w(j) : tube.errors[j]);
    return tube;
  }

  /// The theorem for these radii.
  [[nodiscard]] Result<Tube> verify(const std::vector<I>& radii) const {
    return within(estimate(radii), radii);
  }

  /// An estimate for these radii, if its errors are below them.
  [[nodiscard]] static Result<Tube> within(Result<Tube> tube, const std::vector<I>& radii) {
    for (std::size_t j = 0; tube && j < radii.size(); ++j) {
      if (!(tube->errors[j] < radii[j]))
        return failed("that the solution stays in its tube", tube->errors[j], radii[j],
                      "raise the number of modes");
    }
    return tube;
  }

  /// The theorem for the least radii that are found to do, from `least` on. Cut to two digits, they still
  /// exceed the errors.
  [[nodiscard]] Result<Tube> narrowest(std::vector<I> least = {}) const {
    const auto is_well_within = [](const I& error, const I& radius) { return I(1.12) * error < radius; };
    least.resize(setting.size());
    std::vector<I> radii = least;
    for (int pass = 0; pass < 10; ++pass) {
      const Result<Tube> trial = estimate(radii);
      if (!trial) return trial.failure();
      if (std::ranges::equal(trial->errors, radii, is_well_within)) return within(trial, radii);
      for (std::size_t j = 0; j < radii.size(); ++j) {
        if (!(trial->errors[j] < I(1e300))) return Failure{.inequality = "that the residual is finite"};
        radii[j] = max(least[j], I(1.25 * trial->errors[j].upper() + 1e-300));
      }
    }
    return Failure{.inequality = "that the solution stays in its tube",
                   .advice = "raise the number of modes"};
  }
};

}  // namespace plumb::detail

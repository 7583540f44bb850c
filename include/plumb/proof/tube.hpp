// Theorem 3.1 for a model, in a tube around the approximate solution. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <plumb/interval/result.hpp>
#include <plumb/proof/residual.hpp>
#include <plumb/spectrum/setting.hpp>

namespace plumb::detail {

/// There is a solution u with ‖u − ω‖ ≤ alpha and |u − ω| ≤ errors, and no other with |u − ω| ≤ radii.
struct Tube {
  Interval alpha;
  std::vector<Interval> errors, radii;
  SlopeBounds slopes;  ///< Between the point of the linearisation and any function in the tube.
};

/// Whether the linearisation, with this K at its point, is invertible throughout the tube: K·e < 1, where e
/// bounds its change.
template <std::same_as<Interval> I>
I contraction(const Model& model, const Symbols& symbols, const I& K, const SlopeBounds& slopes) {
  return K * operator_bound(model, symbols, slopes.changes);
}

/// What Theorem 3.1 starts from. K belongs to the linearisation at `point`, and the residual to any ω whose
/// unknowns and given functions are within `offsets` of it.
template <std::same_as<Interval> I>
struct Hypotheses {
  const Setting& setting;
  const Arguments& point;
  I K;
  Residual residual;
  std::vector<I> offsets = std::vector<I>(point.fields.size());

  /// Freeze the nonlinearity outside the tube. The error is then z + w with (1 − Ke)‖w‖ ≤ K(‖h‖ + ‖Wz‖), and
  /// at most ‖A⁻¹r‖_∞ + ‖A⁻¹W(z + w)‖_∞ everywhere. The caller must see that this is within the radii.
  [[nodiscard]] Result<Tube> estimate(const std::vector<I>& radii) const {
    const Model& model = setting.model();
    std::vector<I> shifts = offsets;
    for (std::size_t j = 0; j < radii.size(); ++j) shifts[j] += radii[j];
    const auto slopes = slope_bounds(setting, point.spreads(shifts));
    if (!slopes) return undefined_near_solution();
    const I rate = contraction(model, setting.symbols(), K, *slopes);
    if (!(rate < I(1))) return failed("that Newton's map contracts", rate, I(1), "raise the number of modes");

    std::vector<I> forces;
    for (const Residual::Row& row : residual.rows) forces.push_back(row.head);
    for (std::size_t t = 0; t < model.slopes().size(); ++t) {
      const auto [i, level, j, uniform] = model.slopes()[t];
      const Symbol& symbol = setting.symbol(i);
      forces[i] += symbol.gain(level, symbol.least()) * slopes->sizes[t] * residual.rows[j].mean;
    }
    std::vector<I> tails, means;
    for (const Residual::Row& row : residual.rows) tails.push_back(row.tail);
    const I w = K * length_of(forces) / (1 - rate);
    Tube tube{sup(w + length_of(tails)), {}, radii, *slopes};
    for (std::size_t j = 0; j < model.size(); ++j) {
      means.push_back(residual.rows[j].mean + setting.symbol(j).embedding(setting.symbol(j).least()) * w);
      tube.errors.push_back(residual.rows[j].peak);
    }
    for (std::size_t t = 0; t < model.slopes().size(); ++t) {
      const auto [i, level, j, uniform] = model.slopes()[t];
      tube.errors[i] += setting.peak(i, level) * slopes->sizes[t] * means[j];
    }
    for (std::size_t j = 0; j < model.size(); ++j)
      tube.errors[j] = sup(model.order(j) == 0 ? means[j] : tube.errors[j]);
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

  /// The theorem for the least radii that are found to do. Cut to two digits, they still exceed the errors.
  [[nodiscard]] Result<Tube> narrowest() const {
    const auto is_well_within = [](const I& error, const I& radius) { return I(1.12) * error < radius; };
    std::vector<I> radii(setting.size());
    for (int pass = 0; pass < 10; ++pass) {
      const Result<Tube> trial = estimate(radii);
      if (!trial) return trial.failure();
      if (std::ranges::equal(trial->errors, radii, is_well_within)) return within(trial, radii);
      for (std::size_t j = 0; j < radii.size(); ++j) {
        if (!(trial->errors[j] < I(1e300))) return Failure{.inequality = "that the residual is finite"};
        radii[j] = I(1.25 * trial->errors[j].upper() + 1e-300);
      }
    }
    return Failure{.inequality = "that the solution stays in its tube",
                   .advice = "raise the number of modes"};
  }
};

}  // namespace plumb::detail

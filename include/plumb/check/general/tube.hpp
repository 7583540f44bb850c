// Theorem 3.1 for a model, in a tube around the approximate solution. Derivation: docs/general-method.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include <plumb/check/general/residual.hpp>
#include <plumb/core/cause.hpp>
#include <plumb/interval/result.hpp>

namespace plumb::detail {

/// There is a solution u with ‖u − ω‖ ≤ alpha and |u − ω| ≤ errors, and no other with |u − ω| ≤ radii. Each
/// list has an entry for each variable. See Model::has_error and Model::needs_radius for those that count.
struct Tube {
  Interval alpha;
  std::vector<Interval> errors, radii;
  PartialBounds partials;  ///< Between the point of the linearisation and any function in the tube.
};

/// The greater of each pair.
inline std::vector<Interval> greater_of(std::vector<Interval> a, const std::vector<Interval>& b) {
  require(a.size() == b.size(), "plumb: there must be one radius for each variable");
  for (std::size_t v = 0; v < a.size(); ++v) a[v] = max(a[v], b[v]);
  return a;
}

/// A constant that may stand for a function g in the bound on ∫gvw, for v and w of two classes. It is sup|g|,
/// or less where g is concentrated: |∫gvw| ≤ ‖g‖₂(C·C′)^½ for v and w of energy norm 1 before their
/// scales, where C and C′ are their sup embeddings.
template <std::same_as<Interval> I>
I effective_size(const Symbol& a, const Symbol& b, const I& most, const I& mean_square) {
  if (!(I(1.1) * mean_square < sqr(most)) || a.has_graph_norm() || b.has_graph_norm()) return most;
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
    const Partial& partial = model.partials()[t];
    const std::size_t i = partial.row, j = partial.column;
    if (partial.level == 0 && partial.variable == j && symbols[i] && symbols[j])
      changes[t] = effective_size(*symbols[i], *symbols[j], changes[t], partials.squares[t]);
  }
  return K * operator_bound(model, symbols, changes);
}

/// What Theorem 3.1 starts from. K belongs to the linearisation at one point, and the residual to an ω. The
/// patches hold the values of both, and their changes the distance between them.
template <std::same_as<Interval> I>
struct Hypotheses {
  const Setting& setting;
  std::vector<Patch> patches;
  I K;
  Residual residual;

  /// Freeze the nonlinearity outside the tube. The error is then z + y₁ with (1 − Ke)‖y₁‖ ≤ K‖A⁻¹(h + Wz)‖.
  /// Its derivative ∂ is at most ‖∂A⁻¹r‖_∞ + ‖∂A⁻¹W(z + y₁)‖_∞ everywhere. The caller must see that this is
  /// within the radii.
  [[nodiscard]] Result<Tube> estimate(const std::vector<I>& radii) const {
    const Model& model = setting.model();
    require(radii.size() == model.variables().size() && residual.rows.size() == radii.size(),
            "plumb: there must be one radius and one residual for each variable");
    const auto partials = partial_bounds(setting, patches, radii);
    if (!partials) return undefined_near_solution(model);
    const I rate = contraction(model, setting.symbols(), K, *partials);
    if (!(rate < I(1)))
      return failed("that Newton's map contracts", rate, I(1), causes::too_few_modes.advice());

    std::vector<I> forces, tails;
    for (const Residual::Row& row : residual.rows) {
      forces.push_back(row.head);
      tails.push_back(row.tail);
    }
    for (std::size_t t = 0; t < model.partials().size(); ++t) {
      const Partial& partial = model.partials()[t];
      const Symbol& symbol = setting.symbol(partial.row);
      forces[partial.row] += symbol.dual_embedding(partial.level, symbol.least()) * partials->sizes[t] *
                             residual.rows[partial.variable].mean;
    }
    const I w = K * length_of(forces) / (1 - rate);

    Tube tube{sup(w + length_of(tails)), {}, radii, *partials};
    for (const Residual::Row& row : residual.rows) tube.errors.push_back(row.sup_norm);
    for (std::size_t t = 0; t < model.partials().size(); ++t) {
      const Partial& partial = model.partials()[t];
      const Symbol& column = setting.symbol(partial.column);
      const I& size = partials->sizes[t];
      const I square = partial.variable == partial.column
                           ? effective_size(column, column, sqr(size), partials->fourths[t])
                           : sqr(size);
      const I force = size * residual.rows[partial.variable].mean +
                      root(square) * setting.embedding(partial.variable) * w;
      for (const std::size_t v : model.variables_of(partial.row))
        tube.errors[v] += setting.sup_embedding(v, partial.level) * force;
    }
    for (std::size_t v = 0; v < radii.size(); ++v) {
      const bool is_number = v < model.size() && model.order(v) == 0;
      tube.errors[v] = model.has_error(v) ? sup(is_number ? setting.embedding(v) * w : tube.errors[v]) : I(0);
    }
    return tube;
  }

  /// The theorem for these radii.
  [[nodiscard]] Result<Tube> verify(const std::vector<I>& radii) const { return within(estimate(radii)); }

  /// The theorem for the least radii that the search finds, which are at least `least`.
  [[nodiscard]] Result<Tube> narrowest(std::vector<I> least = {}) const {
    if (least.empty()) least.resize(setting.model().variables().size());
    Result<Tube> last = Failure{.inequality = "that the residual is finite"};
    search_narrow_radii(setting.model(), least, [&](const Radii& proposed) -> std::optional<Radii> {
      const Result<Tube> tube = estimate(greater_of(least, proposed));
      const auto is_moderate = [](const I& error) { return error < I(1e300); };
      if (tube && !std::ranges::all_of(tube->errors, is_moderate)) return std::nullopt;
      last = within(tube);
      return tube ? std::optional(tube->errors) : std::nullopt;
    });
    return last;
  }

 private:
  /// An estimate, if its errors are below its radii.
  [[nodiscard]] Result<Tube> within(Result<Tube> tube) const {
    for (std::size_t v = 0; tube && v < tube->radii.size(); ++v) {
      if (setting.model().needs_radius(v) && !(tube->errors[v] < tube->radii[v]))
        return failed("that the solution stays in its tube", tube->errors[v], tube->radii[v],
                      causes::too_few_modes.advice());
    }
    return tube;
  }
};

}  // namespace plumb::detail

// A formula of fields: its mean, its extreme values, and how far these move with the fields. Derivation:
// docs/enclosures.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/extremum.hpp>
#include <plumb/check/general/property_proposals.hpp>
#include <plumb/equation/translate.hpp>
#include <plumb/formula/on_grid.hpp>

namespace plumb::detail {

/// How far a variable is from its value at ω: everywhere, or else only in ‖·‖₂.
struct Distance {
  Interval bound;
  bool pointwise = true;
};

/// Stands for the degree of all that is no polynomial. No formula reaches it otherwise without being refused.
inline constexpr long no_degree = 1'000'000;

/// At least the degree of f as a polynomial in these names, whose coefficients may hold any others.
inline long degree_in(const symbolic::Tree& f, const symbolic::Names& names) {
  using symbolic::Kind;
  if (!symbolic::mentions(f, names)) return 0;
  if (f.is(Kind::name)) return 1;
  const long a = degree_in(f.a(), names), b = f.operands() == 2 ? degree_in(f.b(), names) : 0;
  if (f.is(Kind::add) || f.is(Kind::subtract) || f.is(Kind::negate)) return std::max(a, b);
  if (f.is(Kind::multiply)) return std::min(a + b, no_degree);
  if (f.is(Kind::divide) && b == 0) return a;
  const long n = f.is(Kind::power) ? std::min(f.b().integer().value_or(0), no_degree) : 0;
  if (n <= 0) return no_degree;
  return std::min(n * (f.a().is(Kind::abs) && n % 2 == 0 ? degree_in(f.a().a(), names) : a), no_degree);
}

/// A formula g in the variables of a form, with no parameter left.
struct Integrand {
  Formula g;
  std::vector<Formula> guards;      ///< g is the typed formula wherever they are defined.
  std::vector<std::string> names;   ///< Of the coordinates, and then of the variables that occur.
  std::vector<Variable> variables;  ///< Those.

  template <class = OnUse>
  Integrand(const Form& form, const InForm& typed) : g(simplified(with_values(form, typed.formula))) {
    std::set<std::string> used = g.names();
    for (const Formula& guard : typed.guards)
      used.merge(guards.emplace_back(with_values(form, guard)).names());
    names.assign(coordinate_names.begin(), coordinate_names.begin() + std::ssize(form.box.sides));
    const auto list = [&](const std::string& name, const Variable& variable) {
      if (!used.contains(name)) return;
      names.push_back(name);
      variables.push_back(variable);
    };
    for (std::size_t j = 0; j < form.rows.size(); ++j) {
      list(form.rows[j].unknown, {j});
      for (const Derivative& d : typed.derivatives) {
        if (d.unknown == form.rows[j].unknown) list(d.name, {j, d.axis, d.order});
      }
    }
  }

  [[nodiscard]] const std::string& name_of(std::size_t variable) const {
    return names[names.size() - variables.size() + variable];
  }

  /// Whether g is a polynomial of at most this degree in some variables, and its guards do not restrict them.
  [[nodiscard]] bool has_degree(long most, const symbolic::Names& free) const {
    const auto allows = [&](const Formula& guard) {
      return degree_in(simplified(guard).tree(), free) < no_degree;
    };
    return degree_in(g.tree(), free) <= most && std::ranges::all_of(guards, allows);
  }

  static Formula with_values(const Form& form, Formula f) {
    for (const auto& [name, value] : form.parameters) f = substituted(f, name, value);
    return f;
  }
};

/// An integrand at the fields ω, which has one for each row of its form.
template <IntervalScalar I>
class Composite {
 public:
  Composite(Integrand integrand, const Form& form, const std::vector<Field<I>>& omega)
      : integrand_(std::move(integrand)), tape_(compile({integrand_.g}, integrand_.names)) {
    for (const Formula& side : form.box.sides) {
      sides_.push_back(Integrand::with_values(form, side).value<I>());
      arguments_.sides.push_back(convert<Interval>(sides_.back()));
    }
    for (const Variable& variable : integrand_.variables) {
      fields_.push_back(derivative_of(omega.at(variable.function), variable, sides_));
      const Field<Interval>& field = arguments_.fields.emplace_back(converted<Interval>(fields_.back()));
      arguments_.ranges.push_back(signed_range_of(field, range_tolerance));
    }
    if (!fields_.empty() && integrand_.g.names().size() > 1)
      arguments_.tiles = tiles_of<Narrow<I>>(arguments_);
  }

  /// With the variables p that are near only in ‖·‖₂, g(u) − g(ω) is its change at the p of ω, plus
  /// Σ g_p δp + ½ Σ g_pq δp δq. So this bounds its mean size, and if there is no such p, its size everywhere.
  /// Nothing if g may be undefined at u.
  [[nodiscard]] std::optional<Interval> change(const std::vector<Distance>& distances) const {
    require(distances.size() == fields_.size(), "plumb: there must be one distance for each variable");
    std::vector<Formula> terms{integrand_.g};
    std::vector<Interval> weights;
    symbolic::Names free;
    for (std::size_t p = 0; p < distances.size(); ++p) {
      if (distances[p].pointwise) continue;
      free.insert(integrand_.name_of(p));
      const Formula partial = terms.emplace_back(derivative(integrand_.g, integrand_.name_of(p)));
      weights.push_back(distances[p].bound);
      for (std::size_t q = 0; q < distances.size(); ++q) {
        if (distances[q].pointwise) continue;
        terms.push_back(derivative(partial, integrand_.name_of(q)));
        weights.push_back(distances[p].bound * distances[q].bound / 2);
      }
    }
    require(integrand_.has_degree(2, free), "plumb: the formula is not quadratic in the derivatives");
    terms.insert(terms.end(), integrand_.guards.begin(), integrand_.guards.end());
    const std::optional<std::vector<Variation>> results = near(compile(terms, integrand_.names), distances);
    if (!results) return std::nullopt;
    Interval sum = sup(results->front().change);
    for (std::size_t k = 0; k < weights.size(); ++k) sum += abs((*results)[k + 1].range) * weights[k];
    return sup(sum);
  }

  /// Encloses the mean of g(ω), to about `tolerance`. A rule with m points is exact below the degree 2m, and
  /// has positive weights. So each axis adds twice the distance of g from such polynomials.
  [[nodiscard]] std::optional<I> mean(double tolerance) const {
    const auto steps = steps_of(tape_, arguments_);
    if (!steps) return std::nullopt;
    const Smoothness smoothness(tape_, arguments_, *steps);
    const double size = abs((*steps)[static_cast<std::size_t>(tape_.results[0])].range).upper();
    const double target = std::max(tolerance, std::ldexp(size, std::max(-I::digits, -900)));
    const std::vector<int> counts = points_for_mean(smoothness, arguments_, target, I::digits);
    std::vector<GaussRule> rules;
    Interval error;
    for (std::size_t a = 0; a < sides_.size(); ++a) {
      require(counts.at(a) > 0 && counts[a] % 2 == 0, "plumb: a rule needs an even number of points");
      rules.push_back({counts[a], false});
      error += 2 * smoothness.distance(0, a, 2 * counts[a]);
    }
    const I range = convert<I>((*steps)[static_cast<std::size_t>(tape_.results[0])].range);
    if (!is_finite(error)) return range;
    const GaussGrid<I> grid(rules);
    try {
      return intersect(grid.mean(on_grid(tape_, grid, sides_, fields_)[0]) + convert<I>(plus_minus(error)),
                       range);
    } catch (const std::domain_error&) {
      return range;  // An enclosure on the grid may be wider than a slice of the range.
    }
  }

  /// Encloses the greatest value of sign·g(ω), to about `tolerance`, or that share of its size.
  [[nodiscard]] std::optional<Interval> greatest(int sign, double tolerance, double share) const {
    const auto steps = steps_of(tape_, arguments_);
    if (!steps) return std::nullopt;
    const Interval range = sign * (*steps)[static_cast<std::size_t>(tape_.results[0])].range;
    return greatest_value(sign * integrand_.g, integrand_.names, arguments_, range,
                          std::max(tolerance, share * abs(range).upper()), cell_budget(arguments_));
  }

 private:
  static constexpr double range_tolerance = 1e-4;

  /// The results of a tape, where each variable that is near everywhere moves by up to its distance.
  [[nodiscard]] std::optional<std::vector<Variation>> near(const Tape& tape,
                                                           const std::vector<Distance>& distances) const {
    std::vector<Patch> patches = arguments_.patches();
    std::vector<Variation> results;
    for (Patch& patch : patches) {
      for (std::size_t v = 0; v < distances.size(); ++v) {
        Variation& variable = patch.variables[sides_.size() + v];
        if (distances[v].pointwise)
          variable = {variable.range + plus_minus(distances[v].bound), distances[v].bound};
      }
      const auto steps = variations(tape, patch.variables, slicing_depth(patches.size()));
      if (!steps) return std::nullopt;
      for (std::size_t r = 0; r < tape.results.size(); ++r) {
        const Variation& here = (*steps)[static_cast<std::size_t>(tape.results[r])];
        if (r == results.size()) results.push_back(here);
        results[r] = {hull(results[r].range, here.range), hull(results[r].change, here.change)};
      }
    }
    return results;
  }

  Integrand integrand_;
  Tape tape_;
  std::vector<I> sides_;
  std::vector<Field<I>> fields_;
  Arguments arguments_;
};

}  // namespace plumb::detail

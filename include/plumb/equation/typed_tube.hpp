// A tube in the variables of a form, as bounds for the typed unknowns. Derivation:
// docs/boundary-conditions.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/translate.hpp>

namespace plumb::detail {

/// For the derivative of this order along x of a typed unknown u, with u~ the lift at ω plus ω.
struct TypedBound {
  std::string unknown;
  int order;
  std::optional<Interval> error;  ///< At least |∂ʲ(u − u~)| everywhere, for the solution that is proved.
  std::optional<Interval> radius;  ///< A function that is within all radii of u~ lies in the form's tube.
};

/// By the names of rows and of derivatives.
using NamedBounds = std::map<std::string, Interval>;

/// At least sup|∂ʲℓ| on the line, for the polynomial ℓ that a number multiplies in its unknown's lift.
template <class = OnUse>
Interval carrier_size(const Form& form, const Row& number, int order) {
  constexpr int cells = 64;
  const Formula shape = derivative(lift_of(form, number.end_value->row, 0, order), number.unknown);
  const Tape tape = symbolic::guarded_tape(shape.tree(), {"x"});
  const Interval step = form.box.sides[0].value<Interval>() / cells;
  Interval size;
  for (int k = 0; k < cells; ++k) {
    const std::vector<Interval> cell{Interval(k, k + 1) * step};
    size = max(size, abs(evaluate(tape, cell)[static_cast<std::size_t>(tape.results.back())]));
  }
  return sup(size);
}

/// The bounds for one typed unknown u = v + lift. With the numbers c = s·∂ᵏu(end) in the lift,
///   |∂ʲ(u − u~)| ≤ |∂ʲ(v − ω)| + Σ sup|∂ʲℓ|·|c − c~|,
/// the same holds with u and v exchanged, and |c − c~| ≤ s·sup|∂ᵏ(u − u~)|.
class TypedTube {
 public:
  template <class = OnUse>
  TypedTube(const Form& form, std::size_t row) : form_(form), unknown_(form.rows[row].unknown) {
    names_[0] = unknown_;
    for (const Derivative& d : form.derivatives)
      if (d.unknown == unknown_ && form.box.sides.size() == 1) names_[d.order] = d.name;
    for (const Row& number : form.rows) {
      if (!number.end_value || number.end_value->row != row) continue;
      numbers_.push_back(&number);
      names_.try_emplace(number.end_value->order);
    }
  }

  template <class = OnUse>
  [[nodiscard]] std::vector<TypedBound> bounds(const NamedBounds& errors, const NamedBounds& radii) const {
    const std::map<int, Interval> typed = typed_radii(radii);
    std::vector<TypedBound> result;
    for (const auto& [order, name] : names_) {
      TypedBound bound{unknown_, order, std::nullopt, std::nullopt};
      if (errors.contains(name)) {
        Interval error = errors.at(name);
        for (const Row* number : numbers_)
          error += carrier_size(form_, *number, order) * errors.at(number->unknown);
        bound.error = sup(error);
      }
      if (typed.contains(order)) bound.radius = typed.at(order);
      if (bound.error || bound.radius) result.push_back(bound);
    }
    return result;
  }

 private:
  /// Σ weight·(the typed radius of that order) must be at most `limit`.
  struct Demand {
    std::map<int, Interval> weights;
    Interval limit;
  };

  template <class = OnUse>
  [[nodiscard]] std::vector<Demand> demands(const NamedBounds& radii) const {
    const auto scale = [](const Row* number) { return number->end_value->scale.value<Interval>(); };
    std::vector<Demand> all;
    for (const Row* number : numbers_)
      if (radii.contains(number->unknown))
        all.push_back({{{number->end_value->order, scale(number)}}, radii.at(number->unknown)});
    for (const auto& [order, name] : names_) {
      if (!radii.contains(name)) continue;
      Demand& demand = all.emplace_back(Demand{{{order, Interval(1)}}, radii.at(name)});
      for (const Row* number : numbers_)
        demand.weights[number->end_value->order] += carrier_size(form_, *number, order) * scale(number);
    }
    return all;
  }

  /// Each term of a demand gets an equal share of its limit.
  template <class = OnUse>
  [[nodiscard]] std::map<int, Interval> typed_radii(const NamedBounds& radii) const {
    std::map<int, Interval> result;
    for (const auto& [weights, limit] : demands(radii)) {
      for (const auto& [order, weight] : weights) {
        if (weight <= Interval(0)) continue;
        const Interval share = inf(limit / (static_cast<int>(weights.size()) * sup(weight)));
        Interval& least = result.try_emplace(order, share).first->second;
        least = min(least, share);
      }
    }
    return result;
  }

  const Form& form_;
  std::string unknown_;
  std::map<int, std::string> names_;  ///< Of each derivative of v that counts. Empty if the form has none.
  std::vector<const Row*> numbers_;
};

/// `errors` bound |variable − its value at ω|, and `radii` are those of a tube around ω. A variable with no
/// radius is free in that tube. The bounds of order 0 come first, one for each typed unknown.
template <class = OnUse>
std::vector<TypedBound> typed_tube(const Form& form, const NamedBounds& errors, const NamedBounds& radii) {
  std::vector<TypedBound> all;
  for (std::size_t j = 0; j < typed_count(form); ++j) {
    const std::vector<TypedBound> own = TypedTube(form, j).bounds(errors, radii);
    all.insert(all.end(), own.begin(), own.end());
  }
  std::stable_partition(all.begin(), all.end(), [](const TypedBound& bound) { return bound.order == 0; });
  return all;
}

}  // namespace plumb::detail

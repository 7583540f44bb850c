// Text and JSON for the theorems on −Δu = λu + u^p with a real p. This header needs nlohmann/json.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/proof/power_solution.hpp>
#include <plumb/report/diagram.hpp>
#include <plumb/report/json.hpp>

#include <string>

namespace plumb {

/// The parts of the curve, and the two sides of (2.4).
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const CurveUniqueness<I>& theorem) {
  return text_tables(theorem.curve()) + '\n' +
         detail::printed_condition(theorem.lambda_bar(), theorem.sup_bound(), theorem.sup_limit()) + '\n';
}

/// `statement`, and those keys of a Solution that have the same meaning here.
template <IntervalScalar I>
nlohmann::ordered_json as_json(const Result<PowerSolution<I>>& result) {
  using namespace detail;
  if (!result) return as_json(result.failure());
  const ProvedSolution<I>& u = result->solution();
  const Series<I> series(u.omega()[0]);
  Json keys{{"proved", true},
            {"statement", result->statement()},
            {"sigma", u.tuning().shifts[0]},
            {"K", upper_decimal(u.K())},
            {"alpha", upper_decimal(u.alpha())},
            {"sup_error", upper_decimal(u.sup_error())},
            {"center", json_enclosure(result->center())},
            {"gradient_norm", json_enclosure(result->gradient_norm())},
            {"whole_space", {{"proved", u.whole_space()}}}};
  if (!u.whole_space()) keys["whole_space"]["reason"] = "could not verify nondegeneracy outside the class";
  if (u.morse_index()) keys["morse_index"] = *u.morse_index();
  keys["symmetry"] = keys["parity"] = json_parities(series.x().parity, series.y().parity);
  keys["coefficients"] = json_coefficients(series);
  return keys;
}

}  // namespace plumb

#pragma pop_macro("I")

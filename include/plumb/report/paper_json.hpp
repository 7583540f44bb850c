// Results of the paper's method as JSON. This header needs nlohmann/json. The keys: docs/examples.md.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/proof/sobolev.hpp>
#include <plumb/proof/solution.hpp>
#include <plumb/proof/uniqueness.hpp>
#include <plumb/report/numerals.hpp>

#include <nlohmann/json.hpp>

namespace plumb {
namespace detail {

using Json = nlohmann::ordered_json;

template <IntervalScalar I>
Json json_enclosure(const I& x) {
  return Json::array({lower_decimal(x), upper_decimal(x)});
}

template <IntervalScalar I>
Json json_enclosures(const std::vector<I>& list) {
  Json result = Json::array();
  for (const I& x : list) result.push_back(json_enclosure(x));
  return result;
}

/// A parameter as a plain number, such as 0.1 for an enclosure of 1/10, if that number or its double lies in
/// x. Otherwise it is a string with a member of x: a decimal, or a point too long for one in hexadecimal.
template <IntervalScalar I>
Json json_number(const I& x) {
  if (!has_decimal(x, max_decimal_digits)) return exact_hex(inf(x));
  const std::string text = shortest_decimal(x);
  if (!is_finite(x)) return text;
  Json number = Json::parse(text);
  return contains(x, I(number.get<double>())) || contains(x, I(number.dump())) ? number : Json(text);
}

inline Json json_parities(Parity x, Parity y) {
  const auto name = [](Parity p) { return p == Parity::odd ? "odd" : p == Parity::even ? "even" : "any"; };
  return Json::array({name(x), name(y)});
}

template <IntervalScalar I>
Json json_coefficients(const Series<I>& series) {
  Json coefficients = Json::array();
  for (int k = 0; k < series.x().size(); ++k) {
    Json& row = coefficients.emplace_back(Json::array());
    for (int l = 0; l < series.y().size(); ++l) {
      const I& c = series.coefficients()(k, l);
      row.push_back(is_point(c) ? exact_hex(c) : '[' + exact_hex(inf(c)) + ", " + exact_hex(sup(c)) + ']');
    }
  }
  return coefficients;
}

template <IntervalScalar I>
Json json_keys(const Solution<I>& u) {
  Json keys{{"sigma", u.space.sigma().upper()},
            {"delta", upper_decimal(u.delta)},
            {"K", upper_decimal(u.K)},
            {"alpha", upper_decimal(u.alpha)},
            {"uniqueness_radius", lower_decimal(u.uniqueness_radius)},
            {"sup_error", upper_decimal(u.sup_error)},
            {"center", json_enclosure(u(I(0.5), I(0.5)))},
            {"gradient_norm", json_enclosure(u.gradient_norm)},
            {"kappa", json_enclosures(u.kappa)},
            {"true_kappa", json_enclosures(u.true_kappa)}};
  if (u.whole_space) {
    keys["morse_index"] = u.whole_space->morse_index;
    keys["whole_space"] = {{"proved", true},
                           {"K", upper_decimal(u.whole_space->K)},
                           {"uniqueness_radius", lower_decimal(u.whole_space->uniqueness_radius)}};
  } else {
    keys["whole_space"] = {{"proved", false}, {"reason", u.whole_space.failure().message()}};
  }
  keys["symmetry"] = json_parities(u.symmetry.x, u.symmetry.y);
  keys["parity"] = json_parities(u.omega.x().parity, u.omega.y().parity);
  keys["coefficients"] = json_coefficients(u.omega);
  return keys;
}

template <IntervalScalar I>
Json json_keys(const Branch<I>& branch) {
  Json nodes = Json::array(), pieces = Json::array();
  for (const BranchNode<I>& node : branch.nodes) {
    nodes.push_back({{"lambda", json_number(node.parameter)},
                     {"modes", Json::array({node.omega.x().highest, node.omega.y().highest})},
                     {"kappa", json_enclosures(node.kappa)}});
  }
  for (const Piece<I>& piece : branch.pieces) {
    pieces.push_back({{"from", json_number(piece.from)},
                      {"to", json_number(piece.to)},
                      {"delta", upper_decimal(piece.delta)},
                      {"K", upper_decimal(piece.K)},
                      {"alpha", upper_decimal(piece.alpha)}});
  }
  return {{"sigma", branch.space.sigma().upper()},
          {"symmetry", json_parities(branch.symmetry.x, branch.symmetry.y)},
          {"nodes", std::move(nodes)},
          {"pieces", std::move(pieces)}};
}

template <IntervalScalar I>
Json json_keys(const Uniqueness<I>& theorem) {
  Json keys{{"p", theorem.p},
            {"lambda_bar", json_number(theorem.lambda_bar)},
            {"sup_bound", upper_decimal(theorem.sup_bound)},
            {"sup_limit", lower_decimal(theorem.sup_limit)},
            {"assumes", theorem.assumes}};
  keys.update(json_keys(theorem.branch));
  return keys;
}

template <IntervalScalar I>
Json json_keys(const SobolevConstant<I>& best) {
  return {{"constant", json_enclosure(best.constant)}, {"assumes", best.assumes}};
}

/// The name is looked up here, so only the four overloads above count.
template <class T>
concept HasPaperKeys = requires(const T& value) {
  detail::json_keys(value);
};

}  // namespace detail

/// {"proved": false, "reason": …}.
inline nlohmann::ordered_json as_json(const Failure& failure) {
  return {{"proved", false}, {"reason", failure.message()}};
}

/// One object, with "proved" and either "reason" or the bounds, each rounded to its safe side, for a
/// Solution, a Branch, a Uniqueness or a SobolevConstant. report/json.hpp serves the other theorems.
template <class T>
requires detail::HasPaperKeys<T> nlohmann::ordered_json as_json(const Result<T>& result) {
  if (!result) return as_json(result.failure());
  nlohmann::ordered_json object{{"proved", true}};
  object.update(detail::json_keys(*result));
  return object;
}

}  // namespace plumb

#pragma pop_macro("I")

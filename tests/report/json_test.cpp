#include <doctest/doctest.h>

#include <plumb/report/json.hpp>

#include <string>

#include "report/made_up.hpp"

namespace json_test {

using I = plumb::Interval;
using Json = nlohmann::ordered_json;

/// The number in a JSON string, read with more digits than it has.
plumb::MpInterval<128> number(const Json& text) { return plumb::MpInterval<128>(text.get<std::string>()); }

bool is_upper_end(const Json& text, const I& x) {
  return number(text) >= x.upper() && number(text) < x.upper() * (1 + 1e-15);
}

bool is_lower_end(const Json& text, const I& x) {
  return number(text) <= x.lower() && number(text) > x.lower() * (1 - 1e-15);
}

TEST_CASE("each bound of a solution is rounded to its safe side in JSON") {
  plumb::Solution<I> u = made_up::solution(plumb::sine_series<I>({{1, 1, 1}}));
  u.sup_error = I(1) / 70;
  u.true_kappa = {I(1) / 3};
  const Json object = plumb::as_json<plumb::Solution<I>>(u);
  CHECK(is_upper_end(object.at("delta"), u.delta));
  CHECK(is_upper_end(object.at("K"), u.K));
  CHECK(is_upper_end(object.at("alpha"), u.alpha));
  CHECK(is_upper_end(object.at("sup_error"), u.sup_error));
  CHECK(is_lower_end(object.at("uniqueness_radius"), u.uniqueness_radius));
  CHECK(is_upper_end(object.at("whole_space").at("K"), u.whole_space->K));
  CHECK(is_lower_end(object.at("whole_space").at("uniqueness_radius"), u.whole_space->uniqueness_radius));
  CHECK(is_lower_end(object.at("true_kappa").at(0).at(0), u.true_kappa[0]));
  CHECK(is_upper_end(object.at("true_kappa").at(0).at(1), u.true_kappa[0]));
}

TEST_CASE("each bound of a branch and of (2.4) is rounded to its safe side in JSON") {
  const plumb::Uniqueness<I> theorem{3, made_up::branch<I>(2), I(1) / 10, I(1) / 3, I(2) / 3, {}};
  const Json object = plumb::as_json<plumb::Uniqueness<I>>(theorem);
  const plumb::Piece<I>& piece = theorem.branch.pieces.at(0);
  CHECK(is_upper_end(object.at("pieces").at(0).at("delta"), piece.delta));
  CHECK(is_upper_end(object.at("pieces").at(0).at("K"), piece.K));
  CHECK(is_upper_end(object.at("pieces").at(0).at("alpha"), piece.alpha));
  CHECK(is_upper_end(object.at("sup_bound"), theorem.sup_bound));
  CHECK(is_lower_end(object.at("sup_limit"), theorem.sup_limit));
}

TEST_CASE("a parameter is a number in JSON only where that claims no more than was proved") {
  using Wide = plumb::MpInterval<256>;
  using plumb::detail::json_number;
  CHECK(json_number(I("0.1")).dump() == "0.1");
  CHECK(json_number(I(19.7)).dump() == "19.7");
  CHECK(json_number(Wide("0.1")).dump() == "0.1");
  CHECK(json_number(Wide("2.99999999999999999999")).dump() == R"("2.99999999999999999999")");
  CHECK(plumb::contains(Wide("1/3"), Wide(json_number(Wide("1/3")).get<std::string>())));
}

TEST_CASE("a branch in JSON names the class in which its K and eigenvalues hold") {
  plumb::Branch<I> branch = made_up::branch<I>(2);
  branch.symmetry = {plumb::Parity::any, plumb::Parity::odd};
  CHECK(plumb::as_json<plumb::Branch<I>>(branch).at("symmetry").dump() == R"(["any","odd"])");
}

}  // namespace json_test

// What programs for the release 0fec7af do with the members that were `int` there. tests/parts/compatibility
// builds and runs it with and without -DPLUMB_INT_EXPONENTS.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <plumb/equation/family.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <numeric>
#include <sstream>

namespace uses {

using I = plumb::Interval;
using Power = plumb::PowerEquation<I>;
using Harmonic = plumb::Harmonic<I>;

TEST_CASE("an exponent is read, written and pointed at as an int") {
  Power equation;
  std::istringstream("5") >> equation.p;
  CHECK(std::to_string(equation.p) == "5");
  CHECK(std::sscanf("6", "%d", &equation.p) == 1);
  int* const pointer = &equation.p;
  int& reference = equation.p;
  ++*pointer;
  reference *= 2;
  auto copy = equation.p;
  copy >>= 1;
  copy /= 7;
  CHECK(std::abs(equation.p) + copy == 15);
}

TEST_CASE("an exponent is taken from a class that stands for a number") {
  const int four = 4;
  const std::atomic<int> five = 5;
  Power equation{.p = std::integral_constant<int, 2>()};
  CHECK(equation.p == 2);
  equation.p = std::cref(four);
  CHECK(equation.p == 4);
  CHECK(plumb::power_family<I>(five).base[0].power == 5);
}

TEST_CASE("an exponent goes into JSON as an integer, and comes back") {
  Power equation{.p = 7};
  nlohmann::json json{{"i", Harmonic().i}};
  json["p"] = equation.p;
  CHECK(json.dump() == R"({"i":1,"p":7})");
  equation.p = json["i"];
  CHECK(equation.p == 1);
  json.at("p").get_to(equation.p);
  CHECK(equation.p == 7);
  CHECK(plumb::power_family<I>(json["p"]).base[0].power == 7);
  CHECK_THROWS_AS(plumb::power_family<I>(nlohmann::json(3.5)), std::invalid_argument);
}

TEST_CASE("mode numbers are sizes, indices and keys") {
  const Harmonic h{2, 3, 1};
  Eigen::MatrixXd m(h.i, h.j);
  CHECK(m.cols() == 3);
  CHECK(plumb::Vector<I>(h.j).size() == 3);
  m = Eigen::MatrixXd::Identity(4, 4);
  m(h.i, h.j) = 5;
  CHECK(m(h.i, 3) + m(h.j, h.j) == 6);
  const bool ordered = std::pair(h.i, h.j) == std::pair(2, 3) && std::pair(2, 4) != std::pair(h.i, h.j) &&
                       std::pair(h.i, 1) < std::pair(2, h.j) && std::pair(h.i, h.j) == std::pair(h.i, h.j);
  CHECK(ordered);
  const std::map<std::pair<int, int>, int> keyed{{{h.i, h.j}, 1}};
  CHECK(keyed.count({2, 3}) == 1);
}

#ifdef PLUMB_INT_EXPONENTS
const char* kind_of(int) { return "int"; }
const char* kind_of(const I&) { return "interval"; }

TEST_CASE("with PLUMB_INT_EXPONENTS, what only an int can do") {
  static_assert(std::is_same_v<decltype(Power::p), int> && std::is_same_v<decltype(Harmonic::j), int> &&
                std::is_same_v<decltype(plumb::Term<I>::power), int>);
  Harmonic h{4, 6, 1};
  int n = 9;
  std::swap(h.i, n);
  CHECK(std::string(kind_of(h.i)) == "int");
  CHECK(std::max(h.i, 1) + std::gcd(h.i, h.j) + (n > 0 ? h.j : 0) == 18);
  CHECK(std::pow(2, h.j) + std::sqrt(h.i) == 67);
}
#else
TEST_CASE("without PLUMB_INT_EXPONENTS, a member takes 4.0 and refuses 3.5") {
  Power equation{.p = 4.0};
  CHECK(equation.p == 4);
  CHECK_THROWS_AS(equation.p = nlohmann::json(3.5), std::invalid_argument);
  const double fraction = 3.5;
  CHECK_THROWS_AS(equation.p = std::cref(fraction), std::invalid_argument);
}
#endif

}  // namespace uses

#include <plumb/formula/identities.hpp>

#include "formula/random_formulas.hpp"

namespace symmetry_test {

using namespace random_formulas;
using plumb::detail::has_parity;
using plumb::detail::is_identically_zero;

/// 1 or −1 if that parity is proved with u odd, and 0 if neither or both are.
int parity(const Formula& f, const Formula& side = 1) {
  return (has_parity(f, "x", side, {"u"}, 1) ? 1 : 0) - (has_parity(f, "x", side, {"u"}, -1) ? 1 : 0);
}

TEST_CASE("the parities of common terms are proved") {
  for (const char* f : {"(x - 1/2)^2", "x*(1 - x)", "x - x^2", "sin(pi*x)", "cos(2*pi*x)", "abs(u)^1.5",
                        "abs(u)^p", "cosh(t*u)", "exp(x) + exp(1 - x)", "u*cos(pi*x)", "sqrt(x - x^2)*v",
                        "(1 + y + v + t + u^2)^40", "cos(pi*x/2)*sin(pi*x/2)", "1/(x*(1 - x) + 2)"}) {
    CAPTURE(f);
    CHECK(parity(f) == 1);
  }
  for (const char* f :
       {"cos(pi*x)", "sin(2*pi*x)", "tanh(u)", "u/(1 + u^2)", "exp(u) - exp(-u)", "1/(u + u^3)",
        "t*(u - u^3)", "abs(u)^0.5*u", "sinh(x - 0.5)", "sin(u + pi)", "cos(u + pi/2)"}) {
    CAPTURE(f);
    CHECK(parity(f) == -1);
    CHECK(parity(plumb::detail::simplified(f)) == -1);
  }
  CHECK(parity("cos(2*x)", "pi") == 1);
  CHECK(parity("cos(1.1*x)", "pi/1.1") == -1);
  CHECK(parity("sin(pi*x/sqrt(2))", "sqrt(2)") == 1);
  CHECK(parity(plumb::detail::simplified("sin(pi*x/sqrt(2))"), "sqrt(2)") == 1);
}

TEST_CASE("no parity is proved that does not hold") {
  for (const char* f :
       {"x", "exp(u)", "u^p", "sqrt(u)", "u + 1e-300", "sin(3.141592653589793*x)", "lap(u)", "sin(t*pi*x)",
        "sin(pi*x/2)", "sin(u + pi/4)", "1/(1 - u)", "log(u)", "u/0", "(1 + x + y + u + v)^1000"}) {
    CAPTURE(f);
    CHECK(!has_parity(f, "x", 1, {"u"}, 1));
    CHECK(!has_parity(f, "x", 1, {"u"}, -1));
  }
}

TEST_CASE("identities are proved, and near identities are not") {
  for (const char* f :
       {"(u + 1)^2 - u^2 - 2*u - 1", "cos(pi) + 1", "sin(x - pi/2) + cos(x)", "sin(-3*pi/2) - 1",
        "cos(pi/3 - x) - cos(x - pi/3)", "pi/pi - 1", "1/(2 + 2*u) - 0.5/(u + 1)"})
    CHECK_MESSAGE(is_identically_zero(f), f);
  for (const char* f : {"sqrt(u^2) - u", "abs(u) - u", "sin(pi/3)", "u^0.5 - u^-0.5", "u^0.5 - u^1.5",
                        "1e-999", "sin(x + pi/3) - sin(x)", "sinh(u) - tanh(u)", "u^t - u^v"})
    CHECK_MESSAGE(!is_identically_zero(f), f);
}

TEST_CASE("every proved parity holds at a random point") {
  Source source(3,
                {"u", "u", "x - 1/2", "x*(1 - x)", "x", "pi*x", "2*pi*x", "pi/2", "pi/3", "v", "cos(pi*x)"});
  int compared = 0;
  for (int i = 0; i < 1000; ++i) {
    const Formula typed = source.text(1 + i % 3), f = i % 2 == 0 ? typed : plumb::detail::simplified(typed);
    const double x = source.between(0, 1), u = source.between(-1, 1);
    const double here = directly(f, {{"x", x}, {"u", u}, {"v", 0.3}});
    const double there = directly(f, {{"x", 1 - x}, {"u", -u}, {"v", 0.3}});
    if (!(std::abs(here) < 1e6 && std::abs(there) < 1e6)) continue;
    INFO(f.text());
    for (const int sign : {1, -1}) {
      if (!has_parity(f, "x", 1, {"u"}, sign)) continue;
      CHECK(close(there, sign * here, 1e-7));
      ++compared;
    }
  }
  CHECK(compared > 300);
}

}  // namespace symmetry_test

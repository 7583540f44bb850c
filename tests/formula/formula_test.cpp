#include <plumb/formula/formula.hpp>

#include <cstdint>
#include <set>
#include <type_traits>

#include <plumb/interval/functions.hpp>

#include "formula/random_formulas.hpp"

namespace formula_test {

using namespace random_formulas;
using I = plumb::Interval;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += text;
  return result;
}

TEST_CASE("formulas are read as people type them") {
  // clang-format off
  for (const auto& [typed, meant] : Pairs{
      {"-u^2", "-u^2"}, {"2^3^2", "2^(3^2)"}, {"u**3", "u^3"}, {"u^-2*v", "u^(-2)*v"}, {"(-u)^2", "(-u)^2"},
      {"a-(b-c)", "a - (b - c)"}, {"a/b/c", "a/b/c"}, {"a/(b*c)", "a/(b*c)"}, {"a - -b", "a - (-b)"},
      {"2.5E1", "25"}, {".5e−2", "0.005"}, {"2exp(u)", "2*exp(u)"}, {"25(u − u³)", "25*(u - u^3)"},
      {"2u", "2*u"}, {"λu", "lambda*u"}, {"uλ₁v", "u*lambda1*v"}, {"λ_c", "lambda_c"}, {"2πx", "2*pi*x"},
      {"−Δu", "-lap(u)"}, {"Δ²u", "lap(lap(u))"}, {"Δ^2 u", "lap(lap(u))"}, {"ΔΔu", "lap(lap(u))"},
      {"∇²u", "lap(u)"}, {"ε²Δ(u+v)", "epsilon^2*lap(u + v)"}, {"u⁻¹²", "u^(-12)"}, {"a·b×c", "a*b*c"},
      {"|u|u", "abs(u)*u"}, {"2|u|^1.5 u", "2*abs(u)^1.5*u"}, {"||u|-1|", "abs(abs(u) - 1)"},
      {"|u|+2|v|", "abs(u) + 2*abs(v)"}, {"u(1-u)[u+1]", "u*(1 - u)*(u + 1)"}, {"u²v", "u^2*v"},
      {"u^2(1-u)", "u^2*(1 - u)"}, {"√2 + √(u)v", "sqrt(2) + sqrt(u)*v"}, {"1/2*u v", "1/2*u*v"},
      {"sin(x)²", "sin(x)^2"}, {"lambda(u-1)", "lambda*(u - 1)"},
      {"u.^2", "u^2"}, {"x.*u./2.5.^v", "x*u/2.5^v"}, {"2.*u .^ 2", "2*u^2"}, {"u'^2", "u'^2"}, {"u″ + u‴", "u'' + u'''"},
      {"(u^2)''", "(u^2)''"}, {"u'(1-u)", "u'*(1 - u)"}, {"2u u'", "2*u*u'"}, {"(2)'", "(2)'"}, {"dx*dx(u_x)", "dx*dx(u_x)"},
      {"(1 + Δ)u", "u + lap(u)"}, {"(a - Δ/2)*u", "a*u - lap(u)/2"}, {"-(Δ² - 1)(u + v)", "-(lap(lap(u + v)) - (u + v))"},
      {"(1 + Δ)^2u", "u + lap(u) + lap(u + lap(u))"}, {"(Δ + 1)(2Δ)u", "lap(2*lap(u)) + 2*lap(u)"},
      {"u*1E-200", "u*1e-200"}, {"12.5e199^u", "1.25e200^u"}, {"u/.0125e-19", "u/1.25e-21"}, {"1e21", "1e21"},
      {"1e20", "100000000000000000000"}, {"1e-20", "0.00000000000000000001"}, {"120.50", "120.5"}, {"0e9", "0"},
      {"1.0000000000000000000001", "1.0000000000000000000001"},
      {"10.0000000000000000000001", "1.00000000000000000000001e1"}}) {
    // clang-format on
    CHECK(Formula(typed).text() == meant);
    CHECK(Formula(meant).text() == meant);
  }
  CHECK(Formula("λ*sin(π*x) + u_1").names() == std::set<std::string>{"lambda", "u_1", "x"});
  CHECK(Formula("-2^2").value<double>() == -4);
  CHECK(Formula("λ/2").value<double>({{"λ", 3}}) == 1.5);
}

TEST_CASE("a text with no reading, or with two, is refused at its place") {
  // clang-format off
  for (const auto& [typed, reason] : Pairs{
      {"2,5", "character 2, \",5\": a comma"}, {"λ + 1/2u", "\"λ + 1/2u\" at character 8, \"u\": a/b c"},
      {"1/2(u+1)", "ambiguous"}, {"u^2v", "ambiguous"}, {"Δu²", "ambiguous"}, {"Δλu", "ambiguous"},
      {"√2u", "ambiguous"}, {"|a|b|c|", "two ways"}, {"|2|-u|+1|", "two ways"}, {"u²^3", "brackets"},
      {"1 + tan(u-1)", "character 5, \"tan(u-1)\": this is not one of the functions"},
      {"u(x)", "functions"}, {"f(-u)", "functions"}, {"sin x", "brackets"}, {"sin²(x)", "brackets"},
      {"", "its end"}, {"u +", "its end"}, {"(u", "\")\""}, {"(u]", "\")\""}, {"u)", "operator"},
      {"2 3", "operator"}, {"1.2.3", "not a number"}, {"u^2'", "prime"}, {"∇u", "lap"},
      {"u'(0)", "no argument"}, {"u '", "prime"}, {"u\"", "two primes"}, {"∂u", "dx("}, {"1 + Δ", "expected"},
      {"(1 + Δ)", "nothing to act on"}, {"u(1 + Δ)", "nothing to act on"}, {"(1 + Δ)u v", "ambiguous"},
      {"exp(Δ)u", "polynomial in Δ"}, {"(1 + Δ)^-1 u", "polynomial in Δ"}, {"1/(1 + Δ)*u", "polynomial in Δ"},
      {"u = 1", "operator"},
      {"u⁻", "digit"}, {"é", "\"é\""}, {"u\xff\x1b", "\"u<U+FFFD>\\x1b\""}, {"u\u200b", "\"u<U+200B>\""},
      {"\xc0\xb1", "expected a number"},
      {"\\lambda u", "not TeX"}, {"u^{3}", "not TeX"},
      {"1e2000", "4096 bits"}, {"1e9999999999", "4096 bits"}, {"u^1001", "at most 1000"},
      {repeated("(", 5000), "nested"}, {repeated("-", 5000), "nested"}, {repeated("Δ", 4000), "nested"},
      {repeated("u^", 4000), "nested"}, {repeated("u+", 4000) + "u", "too large"},
      {repeated(" ", 10000) + "u", "longer than"}}) {
    // clang-format on
    const std::string& text = typed;
    check_says(refusal([&] { return Formula(text); }), reason);
  }
  for (const char* text : {"9^9^9", "(u^1000)^1000", "1e1000^1000", "v", "lap(u)"})
    CHECK_THROWS_AS(static_cast<void>(Formula(text).value<double>({{"u", 1}})), std::invalid_argument);
  const auto square_often = [] {
    Formula f = "u";
    for (int i = 0; i < 64; ++i) f = f * f;
  };
  check_says(refusal(square_often), "too large");
}

TEST_CASE("formulas are built from numbers and operators") {
  const Formula u = "u";
  CHECK((Formula().is_zero() && Formula(0).is_zero() && Formula(-0.0).is_zero() && !u.is_zero()));
  CHECK(Formula(UINT64_MAX).text() == "18446744073709551615");
  CHECK(Formula(0.1).text() == "3602879701896397/36028797018963968");
  CHECK(Formula(0.1).value<double>() == 0.1);
  CHECK(Formula(-0.0625).text() == "-0.0625");
  for (const double x : {0x1p-1074, -0x1p-21, 0x1p-20, 1e22, -1e300, 1e-5, 123.456, 0x1.00001p9})
    CHECK(plumb::detail::identical(Formula(Formula(x).text()).value<I>(), I(x)));
  CHECK(plumb::contains(Formula("0.1").value<I>(), I("0.1")));
  CHECK(plumb::contains(Formula("1e-30").value<I>(), I("1e-30")));
  CHECK(plumb::contains(Formula("9007199254740993").value<I>(), I("9007199254740993")));
  CHECK(plumb::contains(Formula("pi").value<I>(), I::pi()));
  CHECK((-lap(u) == 2 * pow(abs(u), 1.5) - exp(u) / -3).text() == "-lap(u) = 2*abs(u)^1.5 - exp(u)/(-3)");
  CHECK(pow(Formula(-2), u).text() == "(-2)^u");
  CHECK(substituted("λ^2*u", "λ", "1 - u").text() == "(1 - u)^2*u");
  CHECK_THROWS_AS(Formula{std::numeric_limits<double>::infinity()}, std::invalid_argument);
  CHECK_THROWS_AS(Formula{std::numeric_limits<double>::quiet_NaN()}, std::invalid_argument);
  static_assert(!std::is_convertible_v<bool, Formula> && !std::is_convertible_v<char, Formula> &&
                !std::is_convertible_v<long double, Formula> &&
                !std::is_convertible_v<plumb::Equality, bool>);
}

TEST_CASE("simplifying never hides that a formula is undefined") {
  for (const char* text : {"0*log(u)", "u/u", "sqrt(u - 1)^2", "(1/u)^0", "u*abs(u)^-0.5", "1/(1/u)", "0/0",
                           "log(u) - log(u)", "u^-1*u", "(u - 1)^0.5*(u - 1)^0.5", "(u - 1)^pi/(u - 1)^pi"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(static_cast<void>(Formula(text).value<I>({{"u", I(0)}})), std::domain_error);
    CHECK(std::isnan(Formula(text).value<double>({{"u", 0}})));
  }
  CHECK_THROWS_AS(static_cast<void>((pow(Formula("u"), -1) * "u").value<I>({{"u", I(0)}})),
                  std::domain_error);
}

TEST_CASE("derivatives of linear terms vanish, and those of a kink do not") {
  const auto second = [](const Formula& f) { return derivative(derivative(f, "u"), "u"); };
  CHECK(derivative("exp(v)/abs(v)", "u").is_zero());
  CHECK(second("(3*u - sin(x)*(u + v))/t + abs(x)").is_zero());
  CHECK(derivative("3*u*abs(u)", "u").text() == "6*abs(u)");

  CHECK(substituted(derivative("abs(w)", "w"), "w", -2 * Formula("u")).value<double>({{"u", 1}}) == -1);
  for (const char* text : {"abs(u)^0.5*u", "abs(2*u)^1.5", "abs(-u/3)*u", "(u^2)^0.75", "abs(u - v)*(u - v)"})
    CHECK(derivative(text, "u").value<I>({{"u", I(0)}, {"v", I(0)}}).upper() == 0);
  for (const Formula& f : {second("abs(u)"), second("3*(v*abs(u) + u^2) - 3*(abs(u) + u^2)"),
                           plumb::detail::simplified(substituted(second("abs(u)^p"), "p", 1))}) {
    CHECK(f.value<double>({{"u", 1}, {"v", 2}}) == 0);
    CHECK_THROWS_AS(static_cast<void>(f.value<I>({{"u", I(-1, 1)}, {"v", I(2)}})), std::domain_error);
  }
  CHECK_THROWS_AS(static_cast<void>(derivative("lap(u)", "u")), std::invalid_argument);
}

TEST_CASE("derivatives agree with difference quotients") {
  int compared = 0;
  const auto check = [&](const Formula& f, double u, double v) {
    const auto quotient = [&](double h) {
      return (directly(f, {{"u", u + h}, {"v", v}}) - directly(f, {{"u", u - h}, {"v", v}})) / (2 * h);
    };
    const Formula slope = derivative(f, "u");
    const Point point{{"u", u}, {"v", v}};
    if (!close(quotient(1e-5), quotient(2e-5), 1e-7) || !std::isfinite(directly(slope, point))) return;
    INFO(f.text());
    CHECK(close(slope.value<double>(point), quotient(1e-5), 1e-6));
    CHECK(close(directly(Formula(slope.text()), point), quotient(1e-5), 1e-6));
    ++compared;
  };
  for (const char* text : {"u^u", "2^u", "v^(u*v)", "abs(u - 2)^u*(u - 2)", "abs(u - 2)^v*(u - 2)"})
    check(text, 0.7, 1.3);
  CHECK(compared == 5);
  Source source(1, {"u", "u", "u", "v", "2", "-3*u", "pi"});
  for (int i = 0; i < 600; ++i) {
    const Formula f = source.text(1 + i % 3);
    const double u = source.between(-2, 2);
    check(f, u, 0.8);
    check(derivative(f, "u"), u, 0.8);
  }
  CHECK(compared > 900);
}

TEST_CASE("values hold those of the formula as typed, and exist only where it does") {
  Source source(2, {"u", "u", "u", "v", "0", "2", "-u/2", "abs(u)"});
  int held = 0, undefined = 0;
  for (int i = 0; i < 1500; ++i) {
    const Formula f = source.text(1 + i % 3);
    INFO(f.text());
    const Point point{{"u", source.pick<double>({0, 0, 1, -1, 0.75, -1.25})}, {"v", -0.375}};
    const double exact = directly(f, point), u = point.at("u"), radius = source.pick<double>({0, 0, 0.01, 1});
    const double again = directly(Formula(f.text()), point);
    CHECK((std::isfinite(exact) ? close(again, exact) : !std::isfinite(again)));
    if (std::abs(exact) < 1e6) CHECK(close(f.value<double>(point), exact, 1e-6));
    try {
      const I value = f.value<I>({{"u", I(u - radius, u + radius)}, {"v", I(-0.375)}});
      if (!plumb::detail::is_finite(value)) continue;
      REQUIRE(std::isfinite(exact));
      CHECK(plumb::overlaps(value, exact * I(1 - 1e-15, 1 + 1e-15) + I(-1e-17, 1e-17)));
      ++held;
    } catch (const std::domain_error&) {
      undefined += std::isfinite(exact) ? 0 : 1;
    }
  }
  CHECK(held > 900);
  CHECK(undefined > 200);
}

}  // namespace formula_test

// Numbers in and out.

#include <doctest/doctest.h>

#include <array>
#include <cstdio>
#include <iomanip>
#include <locale>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>

#include <plumb/interval/decimal.hpp>
#include <plumb/interval/functions.hpp>

#include "exact.hpp"
#include "opaque_interval.hpp"

namespace text_test {

using adapter::OpaqueInterval;
using exact::has_ends;
using exact::infinity;
using plumb::Interval;
using plumb::lower_decimal;
using plumb::upper_decimal;
using plumb::detail::exact_hex;
using plumb::detail::exact_rational;
using plumb::detail::shortest_decimal;
using Wide = plumb::MpInterval<256>;

mpq_class value_of(const std::string& text) { return mpq_class(exact_rational(text).get()); }

template <class Error>
std::string error_of(const std::string& text) {
  try {
    (void)Interval(text);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST_CASE_TEMPLATE("text is read exactly", I, Interval, Wide) {
  for (const char* text : {"2.7", "+2.70", " 2.7 ", "27E-1", "27/10", ".27e+1", "027.e-01", "5.4 / 2",
                           "0x1B/0XAp0", "\t2.7\r\n", "[2.7,27/10]", " [ 2.7 , 2.7 ] "})
    CHECK_MESSAGE(exact::is_tightest(I(text), mpq_class(27, 10), mpq_class(27, 10)), std::string(text));
  CHECK(has_ends(I("0.1"), 0x1.9999999999999p-4, 0x1.999999999999ap-4));
  CHECK(has_ends(I("-1/3"), -0x1.5555555555556p-2, -0x1.5555555555555p-2));
  CHECK(has_ends(I("-0x1.8p+1"), -3, -3));
  CHECK(has_ends(I("0x1e"), 30, 30));
  CHECK(has_ends(I("-0"), 0, 0));
  CHECK(has_ends(I("[-inf, Inf]"), -infinity, infinity));
  CHECK(has_ends(I("1e100000"), exact::largest, infinity));
  CHECK(has_ends(I("1e-100000"), 0, 0x1p-1074));
  CHECK(has_ends(I("1." + std::string(19'000, '0') + "1"), 1, 0x1.0000000000001p0));
}

TEST_CASE("other text is refused and quoted") {
  for (const std::string text :
       {"",     " ",    "abc",    "2,7",       "[2,1]",    "nan",
        "inf",  "1/0",  "1/-3",   "1/2/3",     "--1",      "+-1",
        "- 1",  "1 2",  ".",      "1e",        "e5",       "1e1.5",
        "0x",   "1p3",  "1.2.3",  "2.7f",      "[1]",      "[1,2",
        "[,1]", "1,2]", "[1,2]x", "[inf,inf]", "[0,-inf]", "[1.00000000000000000001,1]"})
    CHECK_MESSAGE(error_of<std::invalid_argument>(text).find('"' + text + '"') != std::string::npos, text);
  CHECK(error_of<std::invalid_argument>(std::string("1\0\x1b", 3)).find(R"("1\x00\x1b")") !=
        std::string::npos);
  for (const std::string& text :
       {std::string("1e100001"), std::string("0x1p-99999999999999999999999"), std::string(20'001, '1')}) {
    const std::string message = error_of<std::length_error>(text);
    CHECK(message.find(text.substr(0, 8)) != std::string::npos);
    CHECK(message.size() < 200);
  }
}

TEST_CASE("the Unicode minus is read, and messages show what can be seen") {
  CHECK(exact_rational("−3") == exact_rational("-3"));
  CHECK(exact_rational("−25e−1") == exact_rational("-5/2"));
  CHECK(has_ends(Interval("[−inf, −1]"), -infinity, -1));
  CHECK(plumb::detail::with_ascii_minus("−1e−2") == "-1e-2");
  for (const std::string text : {"−−1", "1−", "2π", "–3"})
    CHECK(error_of<std::invalid_argument>(text).find('"' + text + '"') != std::string::npos);
  using plumb::detail::quoted_text;
  CHECK(quoted_text("1\u00a0\u2028\xe2\x88") == R"("1<U+00A0><U+2028>\xe2\x88")");
  CHECK(quoted_text(std::string(59, '1') + "ππ") == '"' + std::string(59, '1') + "π...\"");
}

TEST_CASE_TEMPLATE("a stream's notation is kept, and rounded outward", I, Interval, Wide) {
  const auto shown = [](const I& x, auto notation, int precision) {
    std::ostringstream out;
    out << notation << std::setprecision(precision) << x;
    return out.str();
  };
  CHECK(shown(I("[-100/3, 2000/3]"), std::fixed, 2) == "[-33.34, 666.67]");
  CHECK(shown(I("[2/300, 1/30]"), std::fixed, 3) == "[0.006, 0.034]");
  CHECK(shown(I("1e-300"), std::fixed, 3) == "[0.000, 0.001]");
  CHECK(shown(I("-1e-4"), std::fixed, 3) == "[-0.001, 0.000]");
  CHECK(shown(I("9.9999"), std::fixed, 2) == "[9.99, 10.00]");
  CHECK(shown(I("0.0999"), std::fixed, 2) == "[0.09, 0.10]");
  CHECK(shown(I(0.5), std::fixed, 0) == "[0, 1]");
  CHECK(shown(I(0, 1e20), std::fixed, 1) == "[0.0, 100000000000000000000.0]");
  CHECK(shown(I(-infinity, 2.5), std::fixed, 2) == "[-inf, 2.50]");
  CHECK(shown(I("[-100/3, 1/3000]"), std::scientific, 2) == "[-3.34e+01, 3.34e-04]");
  CHECK(shown(I(0, 99.5), std::scientific, 1) == "[0.0e+00, 1.0e+02]");
  CHECK(shown(I(2.5), std::scientific, 0) == "[2e+00, 3e+00]");
  CHECK(shown(I(0.1, 3), std::hexfloat, 2) == "[0x1.999999999999ap-4, 0x1.8p+1]");
  CHECK(shown(pow(I(10), 100000), std::fixed, 2).size() < 400);
}

TEST_CASE("texts are compared as rationals") {
  CHECK(exact_rational("2.70") == exact_rational("27/10"));
  CHECK(exact_rational("0.3333333333333333333333333") < exact_rational("1/3"));
  CHECK(exact_rational("-30e-1").to_long() == -3);
  CHECK_FALSE(exact_rational("3.0000000000000000000001").is_integer());
  CHECK(exact_rational("1e30").is_integer());
  CHECK_FALSE(exact_rational("1e30").to_long().has_value());
  CHECK_THROWS_AS(exact_rational("[1,1]"), std::invalid_argument);
}

struct Commas : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\1"; }
};

TEST_CASE_TEMPLATE("printing rounds outward in any locale", I, Interval, Wide, OpaqueInterval) {
  using plumb::operator<<;
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Commas));
  std::ostringstream out;
  out << sin(I("0.1")) << I(2.5) << I(-infinity, 0) << I(1234.5, 1e100) << std::setprecision(2)
      << std::setw(16) << I("-2/3");
  std::locale::global(before);
  CHECK(out.str() == "[0.0998334, 0.0998335][2.5, 2.5][-inf, 0][1234.5, 1.00001e+100]  [-0.67, -0.66]");
  CHECK(lower_decimal(I(1, 2)) + upper_decimal(I(1, 2)) == "12");
  CHECK(upper_decimal(I("9.9999"), 3) == "10");
  CHECK(upper_decimal(I("999.9"), 3) == "1e+03");
  CHECK(lower_decimal(I("1/30000"), 1) == "3e-05");
  CHECK(lower_decimal(I("1/3000"), 2) == "0.00033");
  CHECK_THROWS_AS((void)lower_decimal(I(), 0), std::invalid_argument);
  CHECK_THROWS_AS((void)upper_decimal(I(), 9001), std::invalid_argument);
}

TEST_CASE_TEMPLATE("a wide scalar prints all its digits", I, Wide, OpaqueInterval) {
  CHECK(lower_decimal(I("1/3"), 58) == "0." + std::string(58, '3'));
  CHECK(upper_decimal(I("1e-500/3"), 58) == "3." + std::string(56, '3') + "4e-501");
  CHECK(exact_hex(I(1) + 0x1p-190) == "0x1." + std::string(47, '0') + "4p+0");
  CHECK(plumb::width(I("[" + lower_decimal(I::pi()) + "," + upper_decimal(I::pi()) + "]")) <=
        3 * plumb::width(I::pi()));
}

TEST_CASE_TEMPLATE("exact and shortest forms", I, Interval, Wide, OpaqueInterval) {
  for (const std::string text : {"2.7", "-0.1", "0", "100", "18.5", "1e-07", "1.5e+30"})
    CHECK(shortest_decimal(I(text)) == text);
  CHECK(shortest_decimal(I(1.234, 1.35)) == "1.3");
  CHECK(shortest_decimal(I(-infinity, -1.5)) == "-2");
  CHECK(shortest_decimal(I(0.1)) == "0.1000000000000000055511151231257827021181583404541015625");
  for (const std::string text : {"0x0p+0", "0x1p+0", "-0x1.8p+1", "0x1.999999999999ap-4", "0x1p-1074"})
    CHECK(exact_hex(I(text)) == text);
  CHECK_THROWS_AS(exact_hex(I("0.1")), std::invalid_argument);
}

TEST_CASE("random doubles print between their decimal neighbours, and read back") {
  std::mt19937_64 random(5);
  for (int i = 0; i < 1000; ++i) {
    const double x = exact::random_double(random);
    const int digits = 1 + i % 25;
    const std::string low = lower_decimal(Interval(x), digits), high = upper_decimal(Interval(x), digits);
    CAPTURE(i);
    CHECK((value_of(low) <= x && x <= value_of(high)));
    std::array<char, 64> nearest{};
    std::snprintf(nearest.data(), nearest.size(), "%.*g", digits, x == 0 ? 0.0 : x);
    CHECK((low == nearest.data() || high == nearest.data()));
    CHECK(value_of(exact_hex(Interval(x))) == x);
  }
}

}  // namespace text_test

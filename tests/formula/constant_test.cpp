#include <plumb/formula/constant.hpp>
#include <plumb/report/message.hpp>

#include <doctest/doctest.h>

#include <stdexcept>
#include <string>

namespace constant_test {

using plumb::constant_text;
using Wide = plumb::MpInterval<640>;

TEST_CASE("a rational constant stays exact") {
  CHECK(constant_text("2.7") == "2.7");
  CHECK(constant_text("(1 + 2)/6") == "1/2");
  CHECK(plumb::exact_formula("0x1.8p1").value<double>() == 3);
  CHECK(plumb::exact_formula("2*pi").text() == "2*pi");
}

TEST_CASE("any other constant is enclosed, with digits for the scalar") {
  const Wide square = sqr(Wide::pi()), rough(constant_text("pi^2", 53)), fine(constant_text("pi^2"));
  CHECK(contains(rough, square));
  CHECK(contains(fine, square));
  CHECK(abs(rough - square) < Wide("1e-17"));
  CHECK(abs(fine - square) < Wide("1e-155"));
}

TEST_CASE("what is no constant is refused") {
  for (const char* text : {"x", "", "2*", "pi*10^1000"})
    CHECK_THROWS_AS(static_cast<void>(constant_text(text)), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(constant_text("0/(pi - pi)")), std::domain_error);
  CHECK_THROWS_AS(static_cast<void>(constant_text("1", 0)), std::invalid_argument);
  CHECK(plumb::quoted_input("a\nb") == "\"a\\x0ab\"");
}

}  // namespace constant_test

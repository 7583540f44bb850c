#include <doctest/doctest.h>

#include <plumb/formula/quantity.hpp>

namespace quantity_test {

using plumb::detail::Functional;
using plumb::detail::Quantity;

TEST_CASE("a quantity is cut into its functionals, and its text reads back") {
  const Quantity q("2int [u_x^2] / max((u+1)*u) - λ min(u)^2");
  REQUIRE(q.functionals().size() == 3);
  CHECK(q.functionals()[0].kind == Functional::Kind::integral);
  CHECK(q.functionals()[1].kind == Functional::Kind::maximum);
  CHECK(q.functionals()[2].kind == Functional::Kind::minimum);
  CHECK(q.text() == "2*int(u_x^2)/max((u + 1)*u) - lambda*min(u)^2");
  CHECK(Quantity(q.text()).text() == q.text());

  std::string sum = "int(u)";
  for (int k = 2; k <= 12; ++k) sum += " + int(u^" + std::to_string(k) + ')';
  CHECK(Quantity(sum).text() == sum);
  CHECK(Quantity("mint*int(hint*u)").functionals().size() == 1);
}

TEST_CASE("a bad quantity is refused with the cause") {
  std::string many = "0";
  for (int k = 0; k < 33; ++k) many += "+int(u)";
  for (const auto& [text, cause] :
       std::vector<std::pair<std::string, std::string>>{{"u^2", "it needs int"},
                                                        {"", "it needs int"},
                                                        {"int(u", "not closed"},
                                                        {"int(u]", "not closed"},
                                                        {"int()", "cannot read"},
                                                        {"int(u))", "cannot read"},
                                                        {"int(max(u))", "inside each other"},
                                                        {"max(u, 0)", "one formula"},
                                                        {"int(u) + int_1", "no name"},
                                                        {many, "more than 32"}}) {
    std::string message;
    try {
      message = Quantity(text).text();
    } catch (const std::invalid_argument& error) {
      message = error.what();
    }
    CHECK_MESSAGE(message.find(cause) != std::string::npos, message);
  }
}

}  // namespace quantity_test

#include <plumb/report/all_rectangles.hpp>
#include <plumb/report/file.hpp>

#include <doctest/doctest.h>

#include <stdexcept>
#include <string>
#include <variant>

namespace cover_report_tests {

using I = plumb::Interval;

std::string stored() { return plumb::read_certificate_file("report/format_2_all_rectangles.json"); }

TEST_CASE("certificate: a cover is written again as it was read") {
  const plumb::AnyCertified<I> certified = *plumb::check_any_certificate<I>(stored());
  const auto& theorem = std::get<plumb::AllRectangles<I>>(certified.theorem);
  CHECK(plumb::certificate(theorem) == stored());
  CHECK(certified.statement.starts_with("proved: on every rectangle, -Laplace u = lambda u + u^2 "));
  for (const std::string& cited : theorem.assumes)
    CHECK(certified.statement.find(cited) != std::string::npos);
}

TEST_CASE("certificate: the end of a cell is never rounded") {
  std::string text = stored();
  text.replace(text.find(R"("0.5")"), 5, R"("0.50000000000000000001")");
  CHECK_THROWS_AS((void)plumb::check_any_certificate<I>(text), std::invalid_argument);
}

}  // namespace cover_report_tests

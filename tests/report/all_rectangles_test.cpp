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

std::string stored_slab() { return plumb::read_certificate_file("report/format_2_all_rectangles_real.json"); }

std::string changed_slab(const std::string& from, const std::string& to) {
  std::string text = stored_slab();
  return text.replace(text.find(from), from.size(), to);
}

TEST_CASE("certificate: a cover for real exponents is written again as it was read") {
  const plumb::ExponentCover<I> theorem = *plumb::check_exponent_cover_certificate<I>(stored_slab());
  CHECK(plumb::certificate(theorem) == stored_slab());
  CHECK(theorem.statement().starts_with("proved: on every rectangle, for every real p in [1.9375, 2], "));

  // The variant has no place for the range, so what it holds names no exponent.
  const plumb::AnyCertified<I> certified = *plumb::check_any_certificate<I>(stored_slab());
  CHECK(certified.statement == theorem.statement());
  const auto& marker = std::get<plumb::AllRectangles<I>>(certified.theorem);
  CHECK(marker.p == 0);
  CHECK_THROWS_AS((void)plumb::energy_norm(marker, plumb::Rectangle<I>(), I(0)), std::invalid_argument);
  CHECK_THROWS_AS((void)plumb::latex_tables(marker), std::invalid_argument);

  CHECK_THROWS_AS((void)plumb::check_exponent_cover_certificate<I>(stored()), std::invalid_argument);
}

TEST_CASE("certificate: the exponents of a cover are exact, and within the limits") {
  const std::string claim = R"("p_range": ["1.9375", "2"])", slab = R"("p": ["1.9375", "2"])";
  const auto reason = [](const std::string& text) {
    return plumb::check_any_certificate<I>(text).failure().inequality;
  };
  CHECK(reason(changed_slab(claim, R"("p_range": ["1.9375", "2.00000000000000000001"])")) ==
        "that the slabs cover the range of p");
  CHECK(reason(changed_slab(slab, R"("p": ["1.9375", "2.00000000000000000001"])")).find("p = 2 inside") !=
        std::string::npos);
  for (const char* ends : {R"(["1.4", "2"])", R"(["2", "1.9375"])", R"(["2", "9.1"])", R"(["2"])",
                           R"(["[1.9, 2]", "2"])", R"(["2", "2"])"}) {
    CAPTURE(ends);
    CHECK_THROWS_AS(reason(changed_slab(slab, std::string(R"("p": )") + ends)), std::invalid_argument);
  }
}

}  // namespace cover_report_tests

#include <doctest/doctest.h>

#include <plumb/report/latex_formula.hpp>

#include <string>
#include <vector>

namespace latex_formula_test {

/// Without the marks for spaces and breaks.
std::string typeset(const plumb::Formula& f, const std::vector<std::string>& names = {}) {
  std::string text = plumb::detail::LatexFormulas(names)(f);
  for (const std::string mark : {"\\allowbreak ", "\\,"}) {
    for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark))
      text.erase(at, mark.size());
  }
  return text;
}

TEST_CASE("a formula in LaTeX keeps its grouping") {
  CHECK(typeset("a - (b - c)") == "a-(b-c)");
  CHECK(typeset("a + -b") == "a+(-b)");
  CHECK(typeset("-u^2") == "-u^{2}");
  CHECK(typeset("(-u)^2") == "(-u)^{2}");
  CHECK(typeset("(a^b)^c") == "(a^{b})^{c}");
  CHECK(typeset("a^b^c") == "a^{b^{c}}");
  CHECK(typeset("a/(b*c)") == "a/(bc)");
  CHECK(typeset("a/b*c") == "(a/b)c");
  CHECK(typeset("-a/b*c") == "(-a/b)c");
  CHECK(typeset("a*(-b)") == "a(-b)");
  CHECK(typeset("sin(x)^2") == "(\\sin(x))^{2}");
  CHECK(typeset("lap(lap(u) + u)") == "\\Delta (\\Delta u+u)");
  CHECK(typeset("lap(lap(u))") == "\\Delta^{2}u");
  CHECK(typeset("lap(u^2)") == "\\Delta (u^{2})");
}

TEST_CASE("a product in LaTeX has a dot where it could be misread") {
  CHECK(typeset("150*6*u") == "150\\cdot 6u");
  CHECK(typeset("2*3^x") == "2\\cdot 3^{x}");
  CHECK(typeset("lap(u)*t") == "\\Delta u\\cdot t");
}

TEST_CASE("different names look different in LaTeX") {
  CHECK(typeset("D*u + Du") == "Du+\\mathrm{Du}");
  CHECK(typeset("λ₁ + d_v") == "{\\lambda}_{1}+d_{v}");
  CHECK(typeset("u1 + u_1", {"u1", "u_1"}) == "\\mathrm{u1}+\\mathrm{u\\_1}");
  CHECK(typeset("input") == "\\mathrm{input}");
}

}  // namespace latex_formula_test

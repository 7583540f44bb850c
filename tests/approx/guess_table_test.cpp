#include <doctest/doctest.h>

#include <cmath>
#include <string>
#include <vector>

#include <plumb/approx/guess_table.hpp>

namespace guess_table_test {

using plumb::detail::tables::GridTable;
using plumb::detail::tables::Span;
using Names = std::vector<std::string>;

const std::vector<Span> line{{"x", 0, 1}}, square{{"x", 0, 1}, {"y", -1, 1}};

std::string refusal(const std::string& text, const std::vector<Span>& box = line,
                    const Names& names = {"u"}) {
  try {
    return "read " + std::to_string(GridTable(text, box, names).functions());
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

TEST_CASE("a table reads the same however it was saved") {
  const std::string plain = "0,1\n0.25,-1.5\n1,2\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) utf16 += {c == ',' ? '\t' : c, '\0'};
  for (const std::string& text :
       Names{plain, utf16, "\xEF\xBB\xBFx,u\r\n0,1\r\n0.25,-1.5\r\n1,2", "0,1\r0.25,-1.5\r1,2\r",
             "sep=;\nRun 7 of 2024;\n;\nx;u\n0;1\n0,25;-1,5\n1;2\n;\n", "0\t1\n0,25\t−1,5\n1\t2\n",
             "   0.0000000e+00   1.0000000e+00\n   2.5000000e-01  -1.5000000e+00\n   1.0D0 +2.\n",
             "# u x\n2 1\n1 0 # the end\n% a remark\n-1.5 .25\n", "\"0\",\"1\"\n\"0,25\",\"-1,5\"\n1,2,,\n",
             ",x,u\n0,0,1\n1,0.25,-1.5\n2,1,2\n", "u(x), error, X [m]\n1, 9, 0\n-1.5, 9, 0.25\n2, 9, 1\n",
             ",0,1\n,0.25,-1.5\n,1,2\n,1,2\n", "0 1\n0,25 -1,5\n1 2\n", "x,height\n0,1\n0.25,-1.5\n1,2\n"}) {
    CAPTURE(text);
    CHECK(GridTable(text, line, {"u"}).on_grid(0, {{0, 0.25, 1}}) == std::vector<double>{1, -1.5, 2});
  }
}

TEST_CASE("a table on an uneven grid, in any order, gives a cubic back") {
  const auto f = [](double x, double y) { return x * x * x - 2 * x * y * y + y; };
  std::string text = "y,x,v,u\n";
  for (const double x : {0.5, 0.0, 1.0, 0.25, 0.875}) {
    for (const double y : {1.0, -0.5, 0.25, -1.0})
      text += std::to_string(y) + ',' + std::to_string(x) + ",7," + std::to_string(f(x, y)) + '\n';
  }
  const GridTable table(text, square, {"u", "v"});
  const std::vector<double> xs{0.1, 0.6, 0.9}, ys{-0.8, 0.7}, values = table.on_grid(0, {xs, ys});
  REQUIRE(values.size() == 6);
  for (std::size_t k = 0; k < 6; ++k) CHECK(std::abs(values[k] - f(xs[k % 3], ys[k / 3])) < 1e-5);
  CHECK(table.on_grid(1, {{0.3}, {0.3}})[0] == doctest::Approx(7));
}

TEST_CASE("a table may leave out the ends, and close points do not magnify its rounding") {
  CHECK(GridTable("0.25 1\n0.5 2\n0.75 3\n", line, {"u"}).on_grid(0, {{0, 1}}) == std::vector<double>{0, 4});
  const GridTable close("0 1\n0.5 1\n0.500001 1.001\n1 1\n", line, {"u"});
  CHECK(std::abs(close.on_grid(0, {{0.25}})[0] - 1) < 0.01);
  CHECK(GridTable("x,v\n0,1\n1,1\n", line, {"u", "v"}).named_unknown() == 1);
}

TEST_CASE("a bad table is refused with the line and the cause") {
  const auto says = [](const std::string& message, const std::string& part) {
    CAPTURE(message);
    CHECK(message.find(part) != std::string::npos);
  };
  says(refusal(""), "no line is a row of numbers");
  says(refusal("1\n2\n3\n"), "no line is a row of numbers");
  says(refusal(std::string("\x93NUMPY\1\0", 8)), "not text");
  says(refusal("0,1\n0.5,NaN\n1,2\n"), "line 2: \"NaN\" is not a finite number");
  says(refusal("x,u\n0,#N/A\n0.5,1\n1,2\n"), "line 2: \"#N/A\" is not");
  says(refusal("0,1\n0.5,1e60\n1,2\n"), "line 2: \"1e60\" is not below");
  says(refusal("0,1\r\n0.5,\r\n1,2\r\n"), "line 2: column 2 has no entry");
  says(refusal("0,1\n0,5,1,5\n1,2\n"), "line 2: column 3 has an entry");
  says(refusal("0;1\n0,5;1.234\n1;2\n"), "line 2: \"1.234\" is ambiguous");
  says(refusal("0,1\n1,2\ntotal,3\n"), "line 3: \"total\"");
  says(refusal("0,1\n1,2\n0,3\n"), "line 3: x = 0 has another value on line 1");
  says(refusal("0,1\n0.1,2\n0.2,3\n"), "line 3: the table ends at x = 0.2");
  says(refusal("0,1\n1,2\n2,3\n"), "line 3: the table ends at x = 2");
  says(refusal("0,1\n"), "every row has x = 0");
  says(refusal("0 0.5 1\n1 2 3\n"), "line 1: there are 3 columns");
  says(refusal("0 1\n1 2\n", square), "there are 2 columns, but a row needs x, y, and then");
  says(refusal("0 -1 5\n1 -1 5\n1 1 5\n", square), "none has x = 0, y = 1");
  says(refusal("x,w,u\n0,1,1\n1,2,2\n", line, {"u", "v"}), "some of the unknowns");
  says(refusal(std::string(plumb::detail::tables::byte_limit + 1, ' ')), "64 MiB");
  std::string wide = "0";
  for (int k = 0; k < 40; ++k) wide += ",1";
  says(refusal(wide), "line 1: there are more than 32 columns");
}

}  // namespace guess_table_test

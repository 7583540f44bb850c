#include <doctest/doctest.h>

#include <plumb/report/tables.hpp>

#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "interval/exact.hpp"
#include "report/made_up.hpp"

namespace tables_test {

using made_up::occurrences;
using plumb::Interval;
using plumb::text_tables;
using Wide = plumb::MpInterval<256>;

TEST_CASE("the tables are aligned and rounded outward") {
  auto branch = made_up::branch<Interval>(2);
  branch.nodes[0].kappa = {Interval("0.34350814513834") + Interval(1e-15, 1.255e-13), Interval(2.5)};
  branch.nodes[1].kappa = {Interval(-0.33333, -0.33301)};
  CHECK(text_tables(branch, {.title = "A title"}) ==
        "A title\n\n"
        "Table 1: enclosures of the lowest eigenvalues in the symmetry class\n"
        "  lambda  kappa_1                                 kappa_2\n"
        "  0       [0.343508145138340, 0.343508145138466]  [2.5, 2.5]\n"
        "  0.1     [-0.333331, -0.333009]\n"
        "\nTable 2: upper bounds on pieces of the branch\n"
        "  piece          delta            K       alpha\n"
        "  [0, 0.1]  0.00033334  13.33333334  3.3334e-10\n");
  branch.symmetry = plumb::whole_space;
  CHECK(text_tables(branch).starts_with("Table 1: enclosures of the lowest eigenvalues\n"));
}

TEST_CASE("rows are spread evenly, or chosen") {
  using Rows = std::vector<std::size_t>;
  CHECK(plumb::detail::chosen_rows({}, 61, "node") == Rows{0, 10, 20, 30, 40, 50, 60});
  CHECK(plumb::detail::chosen_rows({}, 3, "node") == Rows{0, 1, 2});
  CHECK(plumb::detail::chosen_rows({}, 1, "node") == Rows{0});
  CHECK(plumb::detail::chosen_rows({}, 0, "node").empty());

  const auto branch = made_up::branch<Interval>(30);
  const std::string text = text_tables(branch, {.nodes = {27}, .pieces = {28, 3}});
  CHECK(occurrences(text, "\n") == 8);
  CHECK(occurrences(text, "\n  2.7     [27.333") == 1);
  CHECK(text.find("[2.8, 2.9]") < text.find("[0.3, 0.4]"));
  CHECK_THROWS_WITH_AS((void)text_tables(branch, {.nodes = {0, 30}}),
                       "plumb::ReportOptions: there is no node 30; the branch has 30, counted from 0",
                       std::invalid_argument);
  CHECK_THROWS_AS((void)text_tables(branch, {.pieces = {29}}), std::invalid_argument);
}

TEST_CASE("a parameter is exact, or marked") {
  const auto label = [](const auto& x) { return plumb::detail::number_label(x).text(); };
  CHECK(label(Interval("2.7")) == "2.7");
  CHECK(label(Wide("-2.7")) == "-2.7");
  CHECK(label(Interval(100000)) == "100000");
  CHECK(label(Interval(1e16)) == "1e16");
  CHECK(label(Interval(0.096832275390625)) == "0.096832275390625");
  CHECK(label(Interval("1e-300")) == "1e-300");
  CHECK(label(Interval(0.1)) == "~0.1");
  CHECK(label(Interval(1e-300)) == "~1e-300");
  CHECK(label(Wide(2) / 3) == "~0.6666666667");
}

TEST_CASE("printed ends enclose, and add at most 3% to the width") {
  std::mt19937_64 random(1);
  for (int k = 0; k < 2000; ++k) {
    const double start = exact::random_double(random) / 4;
    const Interval x = k % 2 == 0 ? exact::random_interval(random)
                                  : start * Interval(1.0, 1 + std::ldexp(1.37, -int(random() % 40)));
    const auto [lower, upper] = plumb::detail::outward_numerals(x);
    const Wide low(lower.text()), high(upper.text()), ends = plumb::convert<Wide>(x);
    CAPTURE(x);
    CHECK(inf(low) <= inf(ends));
    CHECK(sup(ends) <= sup(high));
    CHECK(inf(Wide(plumb::detail::lower_numeral(x).text())) <= inf(ends));
    CHECK(sup(ends) <= sup(Wide(plumb::detail::upper_numeral(x).text())));
    CHECK(inf(high - low) <= (sup(ends) - inf(ends)) * 1.03 + sup(abs(ends)) * 2e-16);
  }
}

TEST_CASE("a wide scalar prints its digits") {
  CHECK(occurrences(text_tables(made_up::branch<Wide>(2)), "[0." + std::string(75, '3')) == 1);
}

TEST_CASE("a title is one line of valid UTF-8 with no control character") {
  const auto clean = [](const std::string& title) {
    return plumb::detail::utf8_text(plumb::detail::title_characters(title));
  };
  CHECK(clean("é λ 中 😀") == "é λ 中 😀");
  CHECK(clean(" a\r\n\tb ") == "a b");
  CHECK(clean(std::string("\x1b[2J\0\x7f\xc2\x9b", 8)) == "�[2J���");
  CHECK(clean("\xc0\xaf|\xe0\x80\xaf|\xed\xa0\x80|\xf4\x90\x80\x80|\xef\xbf\xbf|\xff|\xe4\xb8") ==
        "��|���|���|����|�|�|��");
  CHECK(clean(std::string(300, 'x')) == std::string(300, 'x'));
  CHECK(clean(std::string(300, 'x') + " y") == std::string(300, 'x') + "…");
  CHECK(clean(std::string(1000000, 'x')) == std::string(300, 'x') + "…");
}

TEST_CASE("the tables are the same in every locale") {
  const auto branch = made_up::branch<Interval>(30);
  const std::string expected = text_tables(branch);
  const made_up::CommaLocale commas;
  CHECK(text_tables(branch) == expected);
}

TEST_CASE("a point with more digits than can be written is labelled as near") {
  CHECK(plumb::detail::number_label(inf(plumb::MpInterval<16384>("1/3"))).text() == "~0.3333333333");
}

}  // namespace tables_test

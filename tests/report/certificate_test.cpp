#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>
#include <plumb/report/file.hpp>

#include <algorithm>
#include <functional>
#include <sstream>
#include <string>

namespace certificate_test {

using I = plumb::Interval;
using Json = nlohmann::json;
using Edit = std::function<void(Json&)>;
using plumb::detail::identical;
namespace certificates = plumb::detail::certificates;

/// CTest runs the tests in tests/. These two files must never change.
std::string stored(const std::string& kind) {
  return plumb::read_certificate_file("report/format_1_" + kind + ".json");
}

std::string edited(const std::string& kind, const Edit& edit) {
  Json file = Json::parse(stored(kind));
  edit(file);
  return file.dump();
}

/// The stored file with the JSON text `value` at a JSON pointer.
std::string with(const std::string& kind, const std::string& pointer, const std::string& value) {
  std::string text = edited(kind, [&](Json& file) { file[Json::json_pointer(pointer)] = "@"; });
  return text.replace(text.find("\"@\""), 3, value);
}

/// What checking prints, or "refused: " and the error.
std::string verdict(const std::string& text, const plumb::CheckOptions& options = {}) {
  try {
    std::ostringstream out;
    out << plumb::check_certificate<I>(text, options);
    return out.str();
  } catch (const std::invalid_argument& error) {
    return std::string("refused: ") + error.what();
  }
}

void expect(const std::string& text, const std::string& start, const std::string& part) {
  const std::string found = verdict(text);
  INFO(found, "\nexpected: ", start, " ... ", part);
  CHECK(found.starts_with(start));
  CHECK(found.find(part) != std::string::npos);
}
void proves(const std::string& text, const std::string& part) {
  expect(text, "", "\nproved: ");
  expect(text, "", part);
}
void fails(const std::string& text, const std::string& part = "") { expect(text, "not proved: ", part); }
void refused(const std::string& text, const std::string& part) { expect(text, "refused: ", part); }

/// A JSON array of `count` copies.
std::string copies(const std::string& item, std::size_t count) {
  std::string text = "[" + item;
  while (--count > 0) text.append(",").append(item);
  return text + "]";
}

bool same(const plumb::Series<I>& f, const plumb::Series<I>& g) {
  const I *a = f.coefficients().data(), *b = g.coefficients().data();
  return f.x() == g.x() && f.y() == g.y() && std::equal(a, a + f.coefficients().size(), b, identical<I>);
}

TEST_CASE("certificate: the stored files of format 1 are proved") {
  proves(stored("uniqueness"), "u^3 on the 1 x 1 rectangle has exactly one positive solution");
  proves(stored("solution"), "-Laplace u = c1 + c2 u + c3 u^3 on the 3/2 x 1 rectangle");
  proves(stored("solution"), "c1 = 5 + [0.09, 0.11] sin(2 pi x/a) sin(pi y/b)\n  c2 = 1/3\n  c3 = -1\n");
}

TEST_CASE("certificate: a proof of uniqueness comes back exactly") {
  const auto theorem = plumb::prove_uniqueness(plumb::positive_branch<I>(2, {I("1/3"), I("0.5")}));
  REQUIRE(theorem.proved());
  const std::string text = plumb::certificate(*theorem, {.width = " 1 /\n3"});
  const Json file = Json::parse(text);
  CHECK(file.size() == 3);
  CHECK(file["format"] == 1);
  CHECK(file["problem"] == Json{{"p", 2}, {"width", "1/3"}, {"height", "0.5"}});

  const auto checked = plumb::check_certificate<I>(text);
  REQUIRE(checked.proved());
  const auto& nodes = std::get<plumb::Uniqueness<I>>(checked->theorem).branch.nodes;
  REQUIRE(nodes.size() == theorem->branch.nodes.size());
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    CHECK(identical(nodes[k].parameter, theorem->branch.nodes[k].parameter));
    CHECK(same(nodes[k].omega, theorem->branch.nodes[k].omega));
  }
  // The first index runs along x, and the rectangle is not a square.
  const I entry(file["nodes"][0]["coefficients"][1][0].get<std::string>());
  CHECK(identical(entry, nodes[0].omega.coefficients()(1, 0)));
  CHECK(!identical(entry, nodes[0].omega.coefficients()(0, 1)));

  proves(text, "u^2 on the 1/3 x 0.5 rectangle");
  proves(plumb::certificate(*theorem), "every [0x1.5555555555555p-2, 0x1.5555555555556p-2] x 0.5 rectangle");
  for (const char* width : {"0.333", "0.5", "a third", "[0, 1]"}) {
    CHECK_THROWS_AS((void)plumb::certificate(*theorem, {.width = width}), std::invalid_argument);
  }
}

TEST_CASE("certificate: on the unit square the statement is that of the theorem itself") {
  const auto checked = plumb::check_certificate<I>(stored("uniqueness"));
  std::ostringstream out;
  out << std::get<plumb::Uniqueness<I>>(checked->theorem);
  CHECK(checked->statement == out.str());
}

TEST_CASE("certificate: a solution of a user's equation comes back exactly") {
  const plumb::MixedSeries<I> source = plumb::MixedSeries<I>(I("0.1")) + plumb::sine_series<I>({{2, 1, 3}});
  const plumb::PolynomialEquation<I> equation{{{0, source}, {2, -1, true}, {2, -1}, {5, 0}}, {2, 1}};
  const auto u = plumb::prove_solution(equation, plumb::sine_series<I>({{2, 1, 0.15}, {1, 1, 0.01}}),
                                       {.sigma = 2.5, .symmetry = plumb::whole_space});
  REQUIRE(u.proved());
  const auto checked = plumb::check_certificate<I>(plumb::certificate(equation, *u));
  REQUIRE(checked.proved());
  const auto& [read, v] = std::get<plumb::CertifiedSolution<I>>(checked->theorem);
  CHECK(same(v.omega, u->omega));
  CHECK(v.symmetry == plumb::whole_space);
  CHECK(identical(v.space.sigma(), I(2.5)));
  CHECK(identical(v.alpha, u->alpha));
  REQUIRE(read.terms.size() == 2);
  CHECK(same(read.terms[0].coefficient.parts().at(0), source.parts()[0]));
  CHECK(same(read.terms[0].coefficient.parts().at(1), source.parts()[1]));
  CHECK(checked->statement.find("(about 0.1) + 3 sin(2 pi x/a) sin(pi y/b)\n  c2 = -2\n") !=
        std::string::npos);
  CHECK_THROWS_AS((void)plumb::certificate(plumb::PolynomialEquation<I>{equation.terms}, *u),
                  std::invalid_argument);
}

TEST_CASE("certificate: a solution is called positive only where that follows") {
  const auto positive = [](const std::vector<plumb::Term<I>>& terms, const plumb::Series<I>& omega) {
    const plumb::PolynomialEquation<I> equation{terms};
    const std::string text = plumb::certificate(equation, *plumb::prove_solution(equation, omega));
    return plumb::check_certificate<I>(text)->statement.ends_with("it is positive\n");
  };
  const auto omega = plumb::approx::positive_solution(plumb::PowerEquation<I>{3, 10}, {.modes = 11});
  const auto wave = [](double c) { return plumb::sine_series<I>({{1, 1, c}}); };
  CHECK(positive({{1, 10}, {3, 1, true}}, omega));
  CHECK(!positive({{1, 10}, {3, 1, true}}, wave(0)));
  CHECK(!positive({{1, 10}, {3, 1}}, I(-1) * omega));
  CHECK(positive({{0, 1}}, wave(0.08)));
  CHECK(!positive({{0, -1}}, wave(-0.08)));
  CHECK(!positive({{0, 1}, {1, 25}}, wave(-0.31)));
  CHECK(!positive({{0, wave(-1)}}, wave(-0.05)));
}

TEST_CASE("certificate: layout, spelling, unknown keys and threads change nothing") {
  for (const std::string kind : {"uniqueness", "solution"}) {
    const std::string text = stored(kind), expected = verdict(text);
    std::string crlf;
    for (const char c : text) crlf += c == '\n' ? std::string("\r\n") : std::string(1, c);
    CHECK(verdict("\xef\xbb\xbf" + crlf) == expected);
    CHECK(verdict(Json::parse(text).dump(1, '\t')) == expected);  // This sorts the keys.
    CHECK(verdict(with(kind, "/format", "\"1.0\"")) == expected);
    CHECK(verdict(with(kind, "/problem/height", "1")) == expected);
    CHECK(verdict(with(kind, "/problem/height", "\"\\u0031\\n\"")) == expected);
    CHECK(verdict(with(kind, "/note", R"({"é\ud83d\ude00": [1e99999, null, true], "nodes": 0})")) ==
          expected);
    CHECK(verdict(text, {.threads = 3}) == expected);
  }
  std::size_t calls = 0;
  verdict(stored("uniqueness"), {.progress = [&](std::size_t, std::size_t) { ++calls; }});
  CHECK(calls == 11);  // Six nodes and five pieces.
  CHECK(verdict(stored("uniqueness"), {.threads = 0}).starts_with("refused: plumb: the number of threads"));
}

TEST_CASE("certificate: a JSON number means its source text, not the nearest double") {
  const auto checked =
      plumb::check_certificate<I>(with("uniqueness", "/problem/width", "1.00000000000000000000001"));
  REQUIRE(checked.proved());
  CHECK(std::get<0>(checked->theorem).branch.space.domain().width().upper() > 1);
  CHECK(checked->statement.find("the 1.00000000000000000000001 x 1 rectangle") != std::string::npos);
  fails(with("uniqueness", "/nodes/0/lambda", "1e-400"), "starts at lambda = 0");
}

TEST_CASE("certificate: a change after which the theorem does not follow is not proved") {
  const auto change = [](const Edit& edit) { return edited("uniqueness", edit); };
  for (const char* p : {"2", "4", "5"}) fails(with("uniqueness", "/problem/p", p));
  for (const char* side : {"2", "0.5", "\"[0.5, 2]\"", "1e-99", "1e300", "1e-300", "1e400", "1e-400"}) {
    fails(with("uniqueness", "/problem/width", side));
  }
  for (const char* c : {"0", "-5", "9", "1e100", "\"0x1p+1023\"", "1e1000", "\"-0x1p+4000\""}) {
    for (const std::string node : {"0", "3", "5"})
      fails(with("uniqueness", "/nodes/" + node + "/coefficients/0/0", c));
  }
  for (const char* lambda : {"0.001", "-0.001"})
    fails(with("uniqueness", "/nodes/0/lambda", lambda), "lambda = 0");
  for (const char* lambda : {"19", "20", "1e300", "1e400"})
    fails(with("uniqueness", "/nodes/5/lambda", lambda));
  fails(change([](Json& f) { f["nodes"].erase(0); }), "starts at lambda = 0");
  fails(change([](Json& f) { f["nodes"].erase(5); }), "(2.4)");
  fails(change([](Json& f) { f["nodes"] = {f["nodes"][0], f["nodes"][5]}; }), "between the parameters");
  fails(change([](Json& f) { std::swap(f["nodes"][1], f["nodes"][2]); }), "rise");
  fails(change([](Json& f) { f["nodes"].push_back(f["nodes"][5]); }), "rise");
  fails(change([](Json& f) { f["nodes"] = Json::array({f["nodes"][0]}); }), "two nodes");
  fails(with("uniqueness", "/nodes", "[]"), "two nodes");
  // A branch of zeros consists of true solutions, and meets (2.4).
  fails(with("uniqueness", "/nodes",
             R"([{"lambda": 0, "coefficients": [[0]]}, {"lambda": 1, "coefficients": [[0]]}])"));
  fails(change([](Json& f) {
    f["nodes"].erase(5);
    f.update({{"proved", true}, {"sup_bound", "0"}, {"lambda_bar", 19}});
  }));

  for (const char* c : {"3", "1e300", "1e1000"})
    fails(with("solution", "/solution/omega/coefficients/0/0", c));
  for (const char* sigma : {"0", "1e400"}) fails(with("solution", "/solution/sigma", sigma));
  fails(with("solution", "/solution/symmetry/x", "\"odd\""), "symmetry class");
  fails(with("solution", "/problem/terms/0/coefficient/0/coefficients/0/0", "1e6"));
}

TEST_CASE("certificate: every cut file is refused with a place") {
  for (const std::string kind : {"uniqueness", "solution"}) {
    const std::string text = stored(kind);
    std::size_t located = 0;
    for (std::size_t size = 0; size <= text.rfind('}'); ++size) {
      located += verdict(text.substr(0, size)).starts_with("refused: plumb: bad certificate: line ") ? 1 : 0;
    }
    CHECK(located == text.rfind('}') + 1);
  }
  refused("{\r\n \"format\": 1,\r\n", "line 3, column 1: the file ends too early");
}

TEST_CASE("certificate: what is not JSON is refused") {
  refused("{\n  \"format\": 1,}", "line 2, column 15: expected a key in double quotes, found \"}\"");
  refused(stored("uniqueness") + "x", "expected the end of the file");
  refused(stored("uniqueness") + '\0', "expected the end of the file");
  refused(std::string("\xff\xfe{\0}\0", 6), "UTF-16");
  for (const char* value : {"NaN",
                            "01",
                            "+1",
                            "1.",
                            ".5",
                            "1e",
                            "-",
                            "tru",
                            "'a'",
                            "[1,]",
                            "[1 2]",
                            "{1: 2}",
                            "{\"a\" 1}",
                            "1 /* c */",
                            "\"\n\"",
                            "\"\\x\"",
                            "\"\\u12\"",
                            "\"\\u-123\"",
                            "\"\\ud800\"",
                            "\"\\udc00\"",
                            "\"\xe9\"",
                            "\"\xc0\x80\"",
                            "\"\xed\xa0\x80\"",
                            "\"\xf4\x90\x80\x80\""}) {
    refused(with("uniqueness", "/note", value), "line 1, column ");
  }
  refused(with("uniqueness", "/problem/p", "3, \"p\": 3"), "duplicate key \"p\"");
  refused(with("uniqueness", "/problem/p", "3, \"\\u0070\": 5"), "duplicate key \"p\"");
  refused(with("uniqueness", "/note", R"({"é€😀": 1, "\u00e9\u20ac\ud83d\ude00": 2})"), "duplicate key");
}

TEST_CASE("certificate: a wrong value is refused with its path") {
  const auto wrong = [](const char* kind, const char* pointer, const char* value, const char* path,
                        const char* cause) {
    refused(with(kind, pointer, value), std::string(": ") + path + " (line 1, column ");
    refused(with(kind, pointer, value), cause);
  };
  for (const char* p : {"1", "101", "2.5", "4294967299", "1e30"})
    wrong("uniqueness", "/problem/p", p, "problem.p", "integer");
  for (const char* side : {"0", "-1", "\"[0, 1]\""})
    wrong("uniqueness", "/problem/height", side, "problem.height", "positive");
  wrong("uniqueness", "/problem/width", "\"[1, inf]\"", "problem.width", "finite");
  for (const char* c :
       {"null", "true", "[1]", "\"nan\"", "\"inf\"", "\"\"", "\"1,5\"", "\"1/0\"", "\"[1, 2]\""}) {
    wrong("uniqueness", "/nodes/2/coefficients/1/0", c, "nodes[2].coefficients[1][0]", "number");
    wrong("uniqueness", "/nodes/5/lambda", c, "nodes[5].lambda", "number");
  }
  wrong("uniqueness", "/nodes/1/coefficients", "[[1, 2], [3]]", "nodes[1].coefficients[1]",
        "length 1, the first 2");
  wrong("uniqueness", "/nodes/1/coefficients", "[[]]", "nodes[1].coefficients[0]", "no coefficient");
  wrong("uniqueness", "/nodes/1/coefficients", "[]", "nodes[1].coefficients", "no row");
  wrong("uniqueness", "/nodes/1", "{\"lambda\": 1}", "nodes[1]", "\"coefficients\" is missing");
  wrong("uniqueness", "/nodes", "{}", "nodes", "expected an array");
  wrong("uniqueness", "", "[]", "the top level", "expected an object");
  wrong("uniqueness", "", "{}", "the top level", "\"format\" is missing");
  wrong("solution", "/solution/sigma", "-1", "solution.sigma", "negative");
  wrong("solution", "/solution/symmetry/y", "\"Odd\"", "solution.symmetry.y", R"("odd" or "even" or "any")");
  wrong("solution", "/solution/omega/x/wave", "\"cosine\"", "solution.omega", "sine series");
  wrong("solution", "/problem/terms/1/modulus", "true", "problem.terms[1].modulus", "odd power");
  wrong("solution", "/problem/terms/1/modulus", "0", "problem.terms[1].modulus", "true or false");
  wrong("solution", "/problem/terms/1/power", "0", "problem.terms[1]", "earlier term");
  refused(edited("solution",
                 [](Json& f) {
                   Json& parts = f["problem"]["terms"][0]["coefficient"];
                   parts[1] = parts[0];
                 }),
          "an earlier series has these waves");
}

TEST_CASE("certificate: a later version is named as such, whatever its other keys") {
  refused(R"({"problem": 7, "nodes": "elsewhere", "format": 3})", "\"3\" is a later version");
  refused(R"({"format": 2, "kind": "all_rectangles"})", "use check_any_certificate");
  refused(with("uniqueness", "/format", "0"), "is not one that this release reads");
}

TEST_CASE("certificate: each limit is where the manual says") {
  const auto at_limit = [](const char* pointer, const std::function<std::string(std::size_t)>& value,
                           std::size_t limit, const char* cause) {
    CHECK_NOTHROW(certificates::read(with("uniqueness", pointer, value(limit))));
    refused(with("uniqueness", pointer, value(limit + 1)), cause);
  };
  using Size = std::size_t;
  const char *entry = "/nodes/0/coefficients/0/0", *matrix = "/nodes/0/coefficients";
  at_limit(
      "/note", [](Size n) { return std::string(n - 1, '[') + std::string(n - 1, ']'); }, 32, "nesting");
  at_limit(
      "/note", [](Size n) { return '"' + std::string(n, 'a') + '"'; }, 1 << 20, "1 MiB");
  at_limit(
      entry, [](Size n) { return std::string(n, '1'); }, 20000, "longer than 20000");
  at_limit(
      entry, [](Size n) { return "1E-" + std::to_string(n); }, 1000, "limit of 1000");
  at_limit(
      entry, [](Size n) { return "\"0x1e9999p0/1e+" + std::to_string(n) + '"'; }, 1000, "limit of 1000");
  at_limit(
      entry, [](Size n) { return "\"0X1P" + std::to_string(n) + '"'; }, 4000, "limit of 4000");
  at_limit(
      matrix, [](Size n) { return copies("[0]", n); }, 1024, "mode 2049");
  at_limit(
      matrix, [](Size n) { return copies(copies("0", n), 1); }, 1024, "mode 2049");
  const auto keys = [](Size n) {
    Json object;
    while (n > 0) object[std::to_string(n--)] = 0;
    return object.dump();
  };
  at_limit("/note", keys, 1000, "more keys");
  refused(with("uniqueness", entry, "1e99999999999999999999999"), "limit of 1000");
  refused(with("uniqueness", "/nodes", copies("{}", 50000)), "\"lambda\" is missing");
  refused(with("uniqueness", "/nodes", copies("{}", 50001)), "more nodes than the limit of 50000");
}

TEST_CASE("certificate: the writer refuses what the reader would") {
  auto theorem = std::get<0>(plumb::check_certificate<I>(stored("uniqueness"))->theorem);
  theorem.branch.nodes[0].omega = plumb::sine_series<I>({{2049, 1, 1}});
  CHECK_THROWS_AS((void)plumb::certificate(theorem), std::length_error);
}

TEST_CASE("certificate: an interval is proved and printed whole") {
  const auto checked = plumb::check_certificate<I>(with("solution", "/problem/width", "\"[1.5, 1.5001]\""));
  REQUIRE(checked.proved());
  CHECK(identical(std::get<1>(checked->theorem).solution.space.domain().width(), I("[1.5, 1.5001]")));
  proves(with("solution", "/problem/terms/1/coefficient/0/coefficients/0/0", "\"[0, 1e-9]\""),
         "c2 = [0, 1e-9]\n");
}

}  // namespace certificate_test

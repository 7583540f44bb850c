// A second checker of uniqueness certificates. It shares no code with the library: docs/referee.md has its
// proofs.
#include <fstream>
#include <iostream>

#include "branch.hpp"
#include "slabs.hpp"

namespace {

using referee::Json;

constexpr const char* usage =
    R"(Checks a uniqueness certificate with a second program, in Arb's ball arithmetic.
Usage: referee [--json] [--] FILE

  FILE      written by theorem_1_1, uniqueness or all_rectangles, with --certificate
  --json    print one JSON object
  --help    print this

Exits with 0 for proved, 1 for not proved and 2 for bad input.
)";

std::string read(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string text;
  std::array<char, 4096> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    text.append(block.data(), static_cast<std::size_t>(file.gcount()));
    if (text.size() > (512U << 20U)) throw std::invalid_argument("the file is larger than 512 MiB");
  }
  if (!file.eof()) throw std::invalid_argument("cannot read '" + path + "'");
  return text;
}

referee::Theorem check(const referee::Value& file) {
  const referee::Rational format = file["format"].number();
  if (format == 1 && (file.has("nodes") || !file.has("solution"))) return referee::check_branch(file);
  if (format == 2 && file["kind"].source() == "all_rectangles") return referee::check_rectangles(file);
  if (format == 2 && file["kind"].source() == "all_rectangles_real") return referee::check_slabs(file);
  file.refuse("is not a uniqueness certificate of a format that this program knows");
}

int report(const Json& file, bool as_json) {
  try {
    const referee::Theorem theorem = check(referee::Value(file));
    if (as_json) {
      std::cout << Json{{"proved", true}, {"statement", theorem.statement}, {"assumes", theorem.assumes}}
                << '\n';
    } else {
      std::cout << "proved: " << theorem.statement << "\nthis rests on:\n";
      for (const std::string& cited : theorem.assumes) std::cout << "  - " << cited << '\n';
    }
    return 0;
  } catch (const referee::NotProved& failure) {
    if (as_json)
      std::cout << Json{{"proved", false}, {"reason", failure.what()}} << '\n';
    else
      std::cout << "not proved: " << failure.what() << '\n';
    return 1;
  }
}

int run(const std::vector<std::string>& arguments) {
  std::vector<std::string> paths;
  bool as_json = false;
  bool only_paths = false;
  for (const std::string& argument : arguments) {
    if (only_paths || !argument.starts_with('-')) {
      paths.push_back(argument);
    } else if (argument == "--") {
      only_paths = true;
    } else if (argument == "--json") {
      as_json = true;
    } else if (argument == "--help" || argument == "-h") {
      std::cout << usage;
      return 0;
    } else {
      throw std::invalid_argument("there is no option '" + argument + "'; see --help");
    }
  }
  if (paths.size() != 1) throw std::invalid_argument("name one certificate; see --help");
  return report(referee::ExactParser::parse(read(paths[0])), as_json);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const int code = run({argv + 1, argv + argc});
    if (!std::cout.flush()) throw std::runtime_error("cannot write the verdict");
    return code;
  } catch (const std::exception& error) {
    std::cerr << "referee: " << error.what() << '\n';
    return 2;
  }
}

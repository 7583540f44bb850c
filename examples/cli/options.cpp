#include "options.hpp"

#include <plumb/formula/constant.hpp>
#include <plumb/interval/result.hpp>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string_view>

namespace cli {
namespace {

/// Wider than every scalar that --bits offers.
using Wide = plumb::MpInterval<640>;

constexpr int most_modes = 1023, most_threads = 1024;

[[noreturn]] void must_be(const Arguments& args, const std::string& option, const std::string& rule) {
  throw std::invalid_argument(option + " must be " + rule + ", not " + plumb::quoted_input(args.one(option)));
}

Wide wide_value(const Arguments& args, const std::string& option, const char* otherwise) {
  return Wide(constant(option, args.one(option, otherwise)));
}

/// Empty unless the value is an integer, of size `highest_exponent` at most.
std::optional<int> integer(const Arguments& args, const std::string& option) {
  const Wide value = wide_value(args, option, "0");
  if (!(abs(value) <= Wide(highest_exponent))) return std::nullopt;
  const auto nearest =
      static_cast<int>(std::lround(std::strtod(plumb::lower_decimal(value).c_str(), nullptr)));
  return value >= Wide(nearest) && value <= Wide(nearest) ? std::optional(nearest) : std::nullopt;
}

std::optional<int> read_p(const Arguments& args) {
  if (!args.has("--p")) return 3;
  const Wide p = wide_value(args, "--p", "3");
  if (!(p >= Wide(2) && p <= Wide(highest_exponent)))
    must_be(args, "--p", "a number from 2 to " + std::to_string(highest_exponent));
  return integer(args, "--p");
}

std::string read_side(const Arguments& args, const std::string& option) {
  const Wide side = wide_value(args, option, "1");
  if (!(side > Wide(0)) || side < Wide("1e-6") || side > Wide(1000000))
    must_be(args, option, "positive, from 1e-6 to 1e6");
  return constant(option, args.one(option, "1"), args.bits);
}

/// The sides have been checked.
std::string read_lambda(const Arguments& args) {
  const Wide lambda = wide_value(args, "--lambda", "0");
  if (!(lambda > Wide("-1e31")) || lambda < Wide("-1e30")) must_be(args, "--lambda", "at least -1e30");
  const Wide lambda1 = sqr(Wide::pi() / wide_value(args, "--width", "1")) +
                       sqr(Wide::pi() / wide_value(args, "--height", "1"));
  if (!(lambda < lambda1))
    must_be(args, "--lambda",
            "below the first eigenvalue, lambda_1 = " + plumb::lower_decimal(lambda1, 12) + "...");
  return constant("--lambda", args.one("--lambda", "0"), args.bits);
}

}  // namespace

Options modes_option() {
  return {{"--modes", "INTEGER", "The highest mode on each axis, from 1 to 1023 (default: chosen)"}};
}

Options bits_option() {
  return {{"--bits", "INTEGER",
           "53 for hardware intervals (default), or 256; examples/run also has 128 and 512"}};
}

Options threads_option() {
  return {{"--threads", "INTEGER", "From 1 to 1024 (default: all cores, or 1 under mpirun)"}};
}

Options one_thread_option() {
  return {{"--threads", "INTEGER", "No effect: this proof uses one thread. From 1 to 1024"}};
}

Options file_options() {
  return {{"--certificate", "FILE", "Write a certificate for the command check"},
          {"--latex", "FILE", "Write the result as a LaTeX document"},
          {"--svg", "FILE", "Draw a figure"},
          {"--title", "TEXT", "A title for that document and the figure"}};
}

void read_shared_options(Arguments& args) {
  if (args.has("--bits")) {
    args.bits = integer(args, "--bits").value_or(0);
    if (args.bits != 53 && args.bits != 128 && args.bits != 256 && args.bits != 512)
      must_be(args, "--bits", "53, 128, 256 or 512");
  }
  args.modes = read_integer(args, "--modes", 1, most_modes, args.modes);
  args.threads = read_integer(args, "--threads", 1, most_threads, args.threads);
  args.title = args.one("--title");
}

void open_files(Arguments& args) {
  std::map<std::filesystem::path, std::string> taken;
  for (const auto& [name, file] : {std::pair{"--certificate", &args.certificate},
                                   {"--latex", &args.latex},
                                   {"--svg", &args.svg},
                                   {"--csv", &args.csv}}) {
    if (!args.has(name)) continue;
    const std::filesystem::path path = args.one(name);
    file->emplace(path);
    if (std::filesystem::is_other(path)) continue;  // A device or a pipe.
    const auto [other, fresh] =
        taken.emplace(std::filesystem::weakly_canonical(std::filesystem::absolute(path)), name);
    if (!fresh) throw std::invalid_argument(other->second + " and " + name + " name the same file");
  }
}

Options real_p_option() {
  return {{"--p", "NUMBER", "The exponent, at least 2, as in 3 or 2.5 (default 3)"}};
}

Options lambda_option() {
  return {{"--lambda", "NUMBER",
           "Below the first eigenvalue; read exactly, as in 2.7, 27/10 or pi^2 (default 0)"}};
}

Options side_options() {
  return {{"--width", "NUMBER", "The side along x, from 1e-6 to 1e6, as in 1.5 or sqrt(2) (default 1)"},
          {"--height", "NUMBER", "The side along y, from 1e-6 to 1e6 (default 1)"}};
}

PowerArguments read_power(const Arguments& args) {
  PowerArguments power;
  power.p = read_p(args);
  power.width = read_side(args, "--width");
  power.height = read_side(args, "--height");
  power.lambda = read_lambda(args);
  return power;
}

bool print_constants(const Arguments& args) {
  for (const std::string option : {"--lambda", "--width", "--height"}) {
    if (args.json || !args.has(option)) continue;
    const std::string value = constant(option, args.one(option), args.bits), name = option.substr(2);
    if (!value.starts_with('[')) continue;
    std::cout << name << " = " << plumb::Formula(args.one(option)) << " lies in " << value
              << ", and all of this holds for every " << name << " there\n";
  }
  return true;
}

std::string constant(const std::string& option, const std::string& text, int bits) {
  try {
    return plumb::constant_text(text, bits);
  } catch (const std::logic_error& error) {
    const std::string cause = cause_of(error);
    throw std::invalid_argument(option + ": " + cause.substr(0, cause.find('\n')));
  }
}

int read_integer(const Arguments& args, const std::string& option, int least, int most, int otherwise) {
  if (!args.has(option)) return otherwise;
  const std::optional<int> n = integer(args, option);
  if (!n || *n < least || *n > most)
    must_be(args, option, "an integer from " + std::to_string(least) + " to " + std::to_string(most));
  return *n;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

void refuse_value(const std::string& option, const std::string& text, const std::string& rule) {
  throw std::invalid_argument(option + ' ' + plumb::quoted_input(text) + ": " + rule);
}

std::string cause_of(const std::exception& error) {
  constexpr std::string_view prefix = "plumb: ";
  const std::string_view message = error.what();
  return std::string(message.substr(message.starts_with(prefix) ? prefix.size() : 0));
}

}  // namespace cli

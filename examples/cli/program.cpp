#include "program.hpp"

#include <plumb/version.hpp>

#include <nlohmann/json.hpp>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <stdexcept>

#include "options.hpp"
#include "processes.hpp"
#include "progress.hpp"
#include "words.hpp"

namespace cli {
namespace {

enum ExitCode { proved, not_proved, bad_input };

using Words = std::vector<std::string>;

int refuse(const std::string& called, const std::string& reason) {
  show_stage("");
  std::cerr << called << ": " << reason << '\n';
  return bad_input;
}

int give_up(const Arguments& args, const std::string& reason) {
  show_stage("");
  const nlohmann::ordered_json object{{"proved", false}, {"reason", reason}};
  std::cout << (args.json ? object.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace)
                          : "not proved: " + reason)
            << '\n';
  return not_proved;
}

/// Fills `args`, and gives the name of the command that takes them.
std::string read_arguments(const Command& command, const Words& words, Arguments& args) {
  args.typed = read_words(options_of(command), words);
  if (args.has("--help")) return command.name;
  args.json = args.has("--json");
  args.threads = Processes::threads();
  read_shared_options(args);
  const std::string other = command.hand_over ? command.hand_over(args) : "";
  return other.empty() ? command.name : other;
}

const Driver& driver_of(const std::string& name, int bits) {
  if (!commands().contains(name)) throw std::invalid_argument("this build lacks the command " + name);
  const Drivers& drivers = commands().at(name).drivers;
  if (drivers.contains(bits)) return drivers.at(bits);
  std::string held;
  for (const auto& each : drivers) held += (held.empty() ? "" : " and ") + std::to_string(each.first);
  throw std::invalid_argument("--bits: this build has no scalar of " + std::to_string(bits) + " bits, only " +
                              held + "; the CMake variable PLUMB_CLI_BITS chooses them");
}

int attempt(const Command& command, const std::string& called, const Words& words, bool writes_files) {
  Arguments args;
  try {
    const std::string name = read_arguments(command, words, args);
    if (args.has("--help")) {
      std::cout << help_of(command, called);
      return proved;
    }
    const Driver& driver = driver_of(name, args.bits);
    if (writes_files) open_files(args);
    return driver(args) ? proved : not_proved;
  } catch (const std::invalid_argument& error) {
    return refuse(called, cause_of(error));
  } catch (const std::runtime_error& error) {  // A file could not be read or written.
    return refuse(called, error.what());
  } catch (const std::bad_alloc&) {
    return give_up(args, "out of memory");
  } catch (const std::exception& error) {  // A limit on size, or a number beyond the range of the scalar.
    return give_up(args, std::string("out of reach: ") + error.what());
  }
}

/// A program of examples/run holds one command in one scalar. This tells that script which of them the
/// arguments need. It prints nothing if any will do, as for bad input.
int print_build(const Command& command, const Words& words) {
  try {
    Arguments args;
    const std::string name = read_arguments(command, words, args);
    if (!args.has("--help")) std::cout << name << ' ' << args.bits << '\n';
    return proved;
  } catch (const std::exception&) {
    return bad_input;
  }
}

int run_command(const Command& command, const std::string& called, const Words& words) {
#ifdef __GLIBC__
  // Matrices of samples come and go by the thousand. Keep their memory, in place of asking the kernel each
  // time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
  Processes processes;
  return processes.finish(attempt(command, called, words, processes.is_first()));
}

int run_program(const Words& words) {
  if (words.empty()) {
    std::cerr << program_help();
    return bad_input;
  }
  const std::string& first = words.front();
  if (commands().contains(first))
    return run_command(commands().at(first), "plumb " + first, {words.begin() + 1, words.end()});
  const bool help = first == "--help" || first == "-h" || first == "help";
  if (help && words.size() == 2 && commands().contains(words[1]))
    return run_command(commands().at(words[1]), "plumb " + words[1], {"--help"});
  if (!help && first != "--version" && first != "--manual")
    return refuse("plumb", "there is no command " + plumb::quoted_input(first) + "; see plumb --help");
  if (words.size() > 1)
    return refuse("plumb", plumb::quoted_input(words[1]) + " was not expected; see plumb --help");
  std::cout << (help                  ? program_help()
                : first == "--manual" ? manual_page()
                                      : "plumb " PLUMB_VERSION_STRING "\n");
  return proved;
}

int run_as(const std::string& name, const Words& words) {
  if (!commands().contains(name)) return run_program(words);
  if (std::getenv("PLUMB_WHICH_BUILD") != nullptr) return print_build(commands().at(name), words);
  return run_command(commands().at(name), name, words);
}

}  // namespace

int start(int argc, char** argv) {
  const std::string name = argc > 0 ? std::filesystem::path(argv[0]).filename() : "plumb";
  const int code = run_as(name, argc > 0 ? Words(argv + 1, argv + argc) : Words());
  return std::cout.flush() ? code : refuse(name, "cannot write to standard output");
}

}  // namespace cli

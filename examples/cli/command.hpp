// What a command is: its options, and a driver for each scalar. Each file of commands/ and examples/ lists
// one.
#pragma once

#include <plumb/interval/interval.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/report/file.hpp>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace cli {

/// One row of --help and of the manual page. The driver checks its text, and refuses it by throwing
/// std::invalid_argument.
struct Option {
  std::string name;    ///< As "--at". Without the dashes it is positional, and may start with one minus.
  std::string kind{};  ///< What --help calls its value. An option without one is a flag.
  std::string help{};
  bool repeated = false;
  bool required = false;

  [[nodiscard]] bool is_positional() const { return !name.starts_with("--"); }
};

using Options = std::vector<Option>;

inline Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// What was typed. The named members are the options of options.hpp, after they have been checked.
struct Arguments {
  int modes = 0;
  int bits = 53;
  int threads = 1;
  bool json = false;
  std::string title;
  std::optional<plumb::OutputFile> certificate, latex, svg, csv;

  /// The values of each option that was given, as they were typed.
  std::map<std::string, std::vector<std::string>> typed;

  [[nodiscard]] bool has(const std::string& name) const { return typed.contains(name); }
  [[nodiscard]] std::string one(const std::string& name, const std::string& otherwise = "") const {
    return has(name) ? typed.at(name).front() : otherwise;
  }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const {
    return has(name) ? typed.at(name) : std::vector<std::string>{};
  }
};

/// Prints what it found, and tells whether it proved it.
using Driver = std::function<bool(const Arguments&)>;

/// A driver for each value of --bits that is compiled in.
using Drivers = std::map<int, Driver>;

struct Command {
  std::string name;     ///< That of its file.
  std::string summary;  ///< For the list of commands, which leaves it out if this is empty.
  std::string description;
  Options options;  ///< --json and --help are added.
  Drivers drivers;
  std::string example{};  ///< Arguments for a first try, as they are typed in a shell.
  /// The name of another command that takes these arguments in its place, or "".
  std::function<std::string(const Arguments&)> hand_over{};
};

/// The commands that were linked in, by name.
inline std::map<std::string, Command>& commands() {
  static std::map<std::string, Command> all;
  return all;
}

/// A constant of this type adds its command to the program.
struct Listed {
  explicit Listed(const Command& command) { commands().emplace(command.name, command); }
};

template <int bits>
struct ScalarOf {
  using Type = plumb::MpInterval<bits>;
};
template <>
struct ScalarOf<53> {
  using Type = plumb::Interval;
};

template <int... bits, class Run>
Drivers drivers_for(Run run) {
  return {{bits, [run](const Arguments& args) { return run(ScalarOf<bits>{}, args); }}...};
}

#ifndef CLI_BITS
#define CLI_BITS 53, 256
#endif

/// The Drivers of a function template, for each scalar of CLI_BITS.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a template.
#define CLI_DRIVERS(run)      \
  cli::drivers_for<CLI_BITS>( \
      [](auto scalar, const cli::Arguments& args) { return run<typename decltype(scalar)::Type>(args); })
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace cli

// From the words of a command line to the values of options, and from the options to help.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "command.hpp"

namespace cli {

/// A command's own options, with --json and --help.
[[nodiscard]] Options options_of(const Command& command);

/// The values of each option, as they were typed. A word that does not start with two dashes is positional,
/// as is every word after "--", so an equation may start with a minus. Throws std::invalid_argument, unless
/// --help comes before the fault.
[[nodiscard]] std::map<std::string, std::vector<std::string>> read_words(
    const Options& options, const std::vector<std::string>& words);

/// `called` is how the user calls the command, as "plumb prove".
[[nodiscard]] std::string help_of(const Command& command, const std::string& called);
[[nodiscard]] std::string program_help();
/// plumb(1), for troff.
[[nodiscard]] std::string manual_page();

}  // namespace cli

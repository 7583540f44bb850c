// The options that several commands have, and the reading of numbers and lists.
#pragma once

#include <plumb/report/message.hpp>

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"

namespace cli {

// A command that lists one of these finds its value among the members of Arguments.
[[nodiscard]] Options modes_option();
[[nodiscard]] Options bits_option();
[[nodiscard]] Options threads_option();
/// A --threads that has no effect.
[[nodiscard]] Options one_thread_option();
/// --certificate, --latex, --svg and --title.
[[nodiscard]] Options file_options();

/// Checks those options, but for the files.
void read_shared_options(Arguments& args);
/// Refuses a file that cannot be written, or that two options name.
void open_files(Arguments& args);

// The options of −Δu = λu + u^p on a rectangle.
[[nodiscard]] Options real_p_option();
[[nodiscard]] Options lambda_option();
/// --width and --height.
[[nodiscard]] Options side_options();

/// Those options after they have been checked. Real numbers are texts from `constant`.
struct PowerArguments {
  std::optional<int> p;  ///< Empty if it is no integer.
  std::string lambda, width, height;
};
[[nodiscard]] PowerArguments read_power(const Arguments& args);

/// A verdict prints its numbers as decimals, so this ties them to the formulas that were typed. Gives true.
bool print_constants(const Arguments& args);

inline constexpr int highest_exponent = 1000000000;

/// plumb::constant_text, but what it throws is std::invalid_argument and names the option.
[[nodiscard]] std::string constant(const std::string& option, const std::string& text, int bits = 512);

/// The value of an option, which must be an integer from `least` to `most`.
[[nodiscard]] int read_integer(const Arguments& args, const std::string& option, int least, int most,
                               int otherwise);

[[nodiscard]] std::vector<std::string> split(const std::string& text, char separator);

/// Throws std::invalid_argument with `OPTION "TEXT": RULE`.
[[noreturn]] void refuse_value(const std::string& option, const std::string& text, const std::string& rule);

/// The message of one of the library's exceptions, to go inside another.
[[nodiscard]] std::string cause_of(const std::exception& error);

}  // namespace cli

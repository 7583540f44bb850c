// What the examples share: their options, their exit codes and their progress line.
#pragma once

#include <plumb/core/result.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/report/file.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace example {

using plumb::detail::cause_of;

/// The options that several examples have. `sides` stands for --width and --height, and `outputs` for
/// --certificate, --latex, --svg and --title. With `real_p`, an example NAME hands a --p that is no integer
/// over to the example NAME_real. `one_thread` is a --threads that has no effect.
enum class Option { p, real_p, q, lambda, sides, modes, threads, one_thread, outputs, file };

/// An option that an example declares for itself. Its driver checks the text, and refuses it by throwing
/// std::invalid_argument.
struct Own {
  std::string name;    ///< As "--at". Without the dashes it is positional, and may start with one minus.
  std::string kind{};  ///< What --help calls its value. An option without one is a flag.
  std::string help{};
  bool repeated = false;
  bool required = false;
};

using Options = std::vector<std::variant<Option, Own>>;

/// A number or a constant formula, such as pi^2, as a text that a scalar of so many bits reads: the number
/// itself if it is plainly rational, or an enclosure "[a, b]". Throws std::invalid_argument, with the `name`
/// of the option.
[[nodiscard]] std::string constant(const std::string& name, const std::string& text, int bits = 512);

/// The options after they have been checked. Real numbers are texts from `constant`.
struct Arguments {
  int p = 3;  ///< 0 if it is no integer.
  int q = 4;
  std::string lambda = "0";
  std::string width = "1";
  std::string height = "1";
  int modes = 0;
  int bits = 53;
  int threads = 1;
  bool json = false;
  std::string title;
  std::string file;
  std::optional<plumb::OutputFile> certificate, latex, svg;

  /// The values of each option that was given, as they were typed.
  std::map<std::string, std::vector<std::string>> typed;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::string one(const std::string& name, const std::string& otherwise = "") const;
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  /// A number among the shared options, as a constant formula.
  [[nodiscard]] plumb::Formula exact(const std::string& name, const std::string& otherwise) const;
};

/// Prints what it found, and tells whether it proved it.
using Driver = std::function<bool(const Arguments&)>;

/// A driver for each value of --bits that is compiled in.
struct Scalars {
  std::map<int, Driver> drivers;
};

// The Scalars of a function template. examples/run sets EXAMPLE_BITS, to compile only the one asked for.
// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a template.
#if !defined(EXAMPLE_BITS)
#define EXAMPLE_SCALARS(prove) example::Scalars{{{53, prove<plumb::Interval>}, {256, prove<plumb::MpInterval<256>>}}}
#elif EXAMPLE_BITS == 53
#define EXAMPLE_SCALARS(prove) example::Scalars{{{53, prove<plumb::Interval>}}}
#else
#define EXAMPLE_SCALARS(prove) example::Scalars{{{EXAMPLE_BITS, prove<plumb::MpInterval<EXAMPLE_BITS>>}}}
#endif
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

/// Reads the options and runs the driver that --bits names. Gives the exit code: 0 for proved, 1 for not
/// proved and 2 for bad input.
int run(int argc, char** argv, const std::string& description, const Options& options,
        const Scalars& scalars);

/// The same with `hardware` for 53 bits and `wide` for 256. Without `wide` there is no --bits.
int run(int argc, char** argv, const std::string& description, const Options& options, const Driver& hardware,
        const Driver& wide = {});

/// Shows progress on standard error, if that is a terminal.
void show_progress(std::size_t done, std::size_t total);

/// The same in words. An empty text clears the line.
void show_stage(const std::string& stage);

}  // namespace example

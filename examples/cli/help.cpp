// --help and the manual page, both from the commands' own tables.
#include <plumb/version.hpp>

#include <algorithm>
#include <cstddef>
#include <sstream>

#include "words.hpp"

namespace cli {
namespace {

constexpr std::size_t line_width = 100, option_column = 28, command_column = 18;

constexpr const char* purpose = "computer-assisted proofs for semilinear elliptic equations";
constexpr const char* exit_codes = "Exits 0 for proved, 1 for not proved and 2 for bad input.";

/// `label`, and beside it `text` in lines that start at `column`.
std::string row(const std::string& label, const std::string& text, std::size_t column) {
  std::string lines, line = label;
  const auto next_line = [&] {
    lines += line + '\n';
    line.clear();
  };
  if (!line.empty() && line.size() + 2 > column) next_line();
  std::istringstream words(text);
  for (std::string word; words >> word; line += word) {
    if (line.size() > column && line.size() + 1 + word.size() > line_width) next_line();
    line.resize(line.size() > column ? line.size() + 1 : column, ' ');
  }
  return lines + line + '\n';
}

std::string label_of(const Option& option) {
  if (option.is_positional()) return option.name + (option.repeated ? "..." : "");
  return option.kind.empty() ? option.name : option.name + ' ' + option.kind;
}

/// What follows the command's name.
std::string synopsis_of(const Command& command) {
  std::string text;
  for (const Option& option : command.options) {
    if (option.required) text += label_of(option) + ' ';
  }
  return text + "[OPTIONS]";
}

/// A line that troff sets as it stands, so that it can be copied into a shell.
std::string troff_line(const std::string& text) {
  static const std::map<char, std::string> escapes{{'\\', "\\e"},  {'-', "\\-"},   {'\'', "\\(aq"},
                                                   {'"', "\\(dq"}, {'`', "\\(ga"}, {'^', "\\(ha"},
                                                   {'~', "\\(ti"}, {'\n', " "}};
  std::string line = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) line += escapes.contains(c) ? escapes.at(c) : std::string(1, c);
  return line + '\n';
}

std::string manual_section(const Command& command) {
  std::string text = ".SS\n" + troff_line("plumb " + command.name + ' ' + synopsis_of(command)) +
                     troff_line(command.description);
  for (const Option& option : command.options)
    text += ".TP\n.B " + troff_line(label_of(option)) + troff_line(option.help);
  if (command.example.empty()) return text;
  return text + ".PP\nFor example:\n.IP\n" + troff_line("plumb " + command.name + ' ' + command.example);
}

}  // namespace

std::string help_of(const Command& command, const std::string& called) {
  std::string text =
      "Usage: " + called + ' ' + synopsis_of(command) + "\n\n" + row("", command.description, 0) + '\n';
  for (const Option& option : options_of(command))
    text += row("  " + label_of(option), option.help, option_column);
  if (!command.example.empty()) text += "\nFor example:\n  " + called + ' ' + command.example + '\n';
  return text + '\n' + exit_codes + '\n';
}

std::string program_help() {
  std::string text = std::string("Usage: plumb COMMAND [OPTIONS]\n\nplumb makes ") + purpose + ".\n\n";
  for (const auto& [name, command] : commands()) {
    if (!command.summary.empty()) text += row("  " + name, command.summary, command_column);
  }
  return text + '\n' + row("  COMMAND --help", "Print the options of a command", command_column) +
         row("  --version", "Print the version", command_column) +
         row("  --manual", "Print the manual page, for man -l -", command_column) + '\n' + exit_codes + '\n';
}

std::string manual_page() {
  std::string text =
      ".\\\" -*- coding: UTF-8 -*-\n.TH PLUMB 1 \"\" \"plumb " PLUMB_VERSION_STRING "\" \"User Commands\"\n";
  text += std::string(".nh\n.ad l\n.SH NAME\nplumb \\- ") + purpose + R"(
.SH SYNOPSIS
.B plumb
.I COMMAND
.RI [ OPTIONS ]
.br
.B plumb
.BR \-\-help " | " \-\-version " | " \-\-manual
.SH DESCRIPTION
Type an equation, and get a theorem.
Floating point proposes a solution, and interval arithmetic verifies that a true one lies near it.
A verdict that starts with "proved" states the theorem and names those that it cites.
"Not proved" says nothing about whether a statement is true.
.PP
Numbers are read exactly: 2.7 and 27/10 are the same.
A constant formula such as pi\(ha2 stands wherever a number does.
Files are written only after a proof, each whole or not at all.
Every command has
.BR \-\-json ,
which prints one JSON object, and
.BR \-\-help .
.SH COMMANDS
)";
  for (const auto& [name, command] : commands()) {
    if (!command.summary.empty()) text += manual_section(command);
  }
  return text + R"(.SH EXIT STATUS
.TP
.B 0
Proved.
.TP
.B 1
Not proved, or out of reach. The output names the inequality that failed and what to change.
.TP
.B 2
Bad input, or a file that cannot be read or written. The cause is on standard error.
.SH SEE ALSO
The full manual is in share/doc/plumb under the prefix of the installation. Start with docs/tutorial.md.
)";
}

}  // namespace cli

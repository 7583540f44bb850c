#include "words.hpp"

#include <plumb/report/message.hpp>

#include <algorithm>
#include <cstddef>
#include <stdexcept>

namespace cli {
namespace {

using Typed = std::map<std::string, std::vector<std::string>>;

[[noreturn]] void misuse(const std::string& cause) { throw std::invalid_argument(cause + "; see --help"); }

const Option* named(const Options& options, const std::string& name) {
  const auto found = std::find_if(options.begin(), options.end(), [&](const Option& option) {
    return !option.is_positional() && option.name == name;
  });
  return found == options.end() ? nullptr : &*found;
}

/// Takes the option that starts at words[k], and gives the index of its last word.
std::size_t take_option(const Options& options, const std::vector<std::string>& words, std::size_t k,
                        Typed& typed) {
  const std::string word = words[k] == "-h" ? "--help" : words[k], name = word.substr(0, word.find('='));
  const Option* option = named(options, name);
  if (option == nullptr) misuse("there is no option " + plumb::quoted_input(name));
  std::vector<std::string>& values = typed[name];
  if (option->kind.empty()) {
    if (word != name && word != name + "=true" && word != name + '=') misuse(name + " takes no value");
    values = {"true"};
    return k;
  }
  if (!values.empty() && !option->repeated) misuse(name + " may be given only once");
  if (word != name) {
    values.push_back(word.substr(name.size() + 1));
    return k;
  }
  if (k + 1 == words.size() || (option->kind == "FILE" && named(options, words[k + 1]) != nullptr))
    misuse(name + " needs a value");
  values.push_back(words[k + 1]);
  return k + 1;
}

void take_positionals(const Options& options, const std::vector<std::string>& words, Typed& typed) {
  auto next = words.begin();
  for (const Option& option : options) {
    if (!option.is_positional() || next == words.end()) continue;
    const auto end = option.repeated ? words.end() : next + 1;
    typed[option.name].assign(next, end);
    next = end;
  }
  if (next != words.end()) misuse(plumb::quoted_input(*next) + " was not expected");
}

}  // namespace

Options options_of(const Command& command) {
  return command.options + Options{{.name = "--json", .help = "Print one JSON object"},
                                   {.name = "--help", .help = "Print these options; also -h"}};
}

Typed read_words(const Options& options, const std::vector<std::string>& words) {
  Typed typed;
  std::vector<std::string> positionals;
  bool after_options = false;
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (after_options || !(words[k].starts_with("--") || words[k] == "-h")) {
      positionals.push_back(words[k]);
    } else if (words[k] == "--") {
      after_options = true;
    } else {
      k = take_option(options, words, k, typed);
      if (typed.contains("--help")) return typed;
    }
  }
  take_positionals(options, positionals, typed);
  for (const Option& option : options) {
    if (option.required && !typed.contains(option.name)) misuse(option.name + " is required");
  }
  return typed;
}

}  // namespace cli

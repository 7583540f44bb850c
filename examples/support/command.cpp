#include "command.hpp"

#include <plumb/interval/functions.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/interval/result.hpp>

#include <unistd.h>
#include <CLI/CLI.hpp>
#include <nlohmann/json.hpp>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <map>
#include <thread>

namespace example {
namespace {

using plumb::detail::Rational;

[[noreturn]] void refuse(const std::string& name, const std::string& text, const std::string& rule) {
  throw std::invalid_argument(name + " must be " + rule + ", not " + plumb::detail::quoted_text(text));
}

/// The value of an option, with a hyphen for each minus sign.
std::string number_text(const Arguments& args, const std::string& name) {
  const std::string minus = "−";
  std::string text = args.one(name);
  for (auto at = text.find(minus); at != std::string::npos; at = text.find(minus, at))
    text.replace(at, minus.size(), "-");
  return text;
}

Rational number(const std::string& name, const std::string& text) {
  try {
    return plumb::detail::exact_rational(text);
  } catch (const std::logic_error& error) {
    throw std::invalid_argument(name + ": " + error.what());
  }
}

void read_integer(const Arguments& args, const std::string& name, int least, int most, int& value) {
  if (!args.has(name)) return;
  const std::string text = number_text(args, name);
  const std::optional<long> n = number(name, text).to_long();
  if (!n || *n < least || *n > most)
    refuse(name, text, "an integer from " + std::to_string(least) + " to " + std::to_string(most));
  value = static_cast<int>(*n);
}

void read_side(const Arguments& args, const std::string& name, std::string& value) {
  if (!args.has(name)) return;
  value = number_text(args, name);
  const Rational side = number(name, value);
  if (side < number(name, "1e-6") || side > Rational(1000000))
    refuse(name, value, "positive, from 1e-6 to 1e6");
}

void read_lambda(Arguments& args) {
  if (!args.has("--lambda")) return;
  args.lambda = number_text(args, "--lambda");
  if (number("--lambda", args.lambda) < number("--lambda", "-1e30"))
    refuse("--lambda", args.lambda, "at least -1e30");
  using I = plumb::MpInterval<256>;
  const I lambda1 = sqr(I::pi() / I(args.width)) + sqr(I::pi() / I(args.height));
  if (I(args.lambda) >= lambda1) {
    refuse("--lambda", args.lambda,
           "below the first eigenvalue, lambda_1 = " + plumb::lower_decimal(lambda1, 12) + "...");
  }
}

int read_bits(const Arguments& args) {
  if (!args.has("--bits")) return 53;
  const std::string text = number_text(args, "--bits");
  const long bits = number("--bits", text).to_long().value_or(0);
  if (bits != 53 && bits != 128 && bits != 256 && bits != 512) refuse("--bits", text, "53, 128, 256 or 512");
  return static_cast<int>(bits);
}

void open_outputs(Arguments& args) {
  std::map<std::filesystem::path, std::string> taken;
  for (const auto& [name, file] :
       {std::pair{"--certificate", &args.certificate}, {"--latex", &args.latex}, {"--svg", &args.svg}}) {
    if (!args.has(name)) continue;
    const std::filesystem::path path = args.one(name);
    file->emplace(path);
    if (std::filesystem::is_other(path)) continue;  // A device or a pipe.
    const auto [other, fresh] =
        taken.emplace(std::filesystem::weakly_canonical(std::filesystem::absolute(path)), name);
    if (!fresh) throw std::invalid_argument(other->second + " and " + name + " name the same file");
  }
}

std::vector<Own> declarations(Option option) {
  switch (option) {
    case Option::p:
      return {{"--p", "INTEGER", "The exponent, at least 2 (default 3)"}};
    case Option::q:
      return {{"--q", "INTEGER", "The exponent of the L^q norm, at least 3 (default 4)"}};
    case Option::lambda:
      return {
          {"--lambda", "NUMBER", "Below the first eigenvalue; read exactly, as in 2.7 or 27/10 (default 0)"}};
    case Option::sides:
      return {{"--width", "NUMBER", "The side along x, from 1e-6 to 1e6 (default 1)"},
              {"--height", "NUMBER", "The side along y, from 1e-6 to 1e6 (default 1)"}};
    case Option::modes:
      return {{"--modes", "INTEGER", "The highest mode on each axis, from 1 to 1023 (default: chosen)"}};
    case Option::threads:
      return {{"--threads", "INTEGER", "From 1 to 1024 (default: all cores)"}};
    case Option::outputs:
      return {{"--certificate", "FILE", "Write a certificate for `check`"},
              {"--latex", "FILE", "Write the tables as a LaTeX document"},
              {"--svg", "FILE", "Draw a figure"},
              {"--title", "TEXT", "A title for the tables and the figure"}};
    case Option::file:
      return {{.name = "FILE", .kind = "TEXT", .help = "The certificate", .required = true}};
  }
  return {};
}

void check(Option option, Arguments& args) {
  constexpr int highest_exponent = 1000000000;
  if (option == Option::p) read_integer(args, "--p", 2, highest_exponent, args.p);
  if (option == Option::q) read_integer(args, "--q", 3, highest_exponent, args.q);
  if (option == Option::modes) read_integer(args, "--modes", 1, 1023, args.modes);
  if (option == Option::threads) read_integer(args, "--threads", 1, 1024, args.threads);
  if (option == Option::lambda) read_lambda(args);
  if (option == Option::sides) {
    read_side(args, "--width", args.width);
    read_side(args, "--height", args.height);
  }
}

/// Checks the shared options that the example has. The sides come before λ, whose limit depends on them.
void read(const Options& options, Arguments& args) {
  args.threads = static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 1024U));
  args.title = args.one("--title");
  args.file = args.one("FILE");
  using enum Option;
  for (const Option shared : {p, q, modes, threads, sides, lambda}) {
    for (const auto& option : options) {
      if (option.index() == 0 && std::get<Option>(option) == shared) check(shared, args);
    }
  }
}

void declare(CLI::App& app, const Own& own) {
  const bool positional = !own.name.starts_with("--");
  if (own.kind.empty() && !positional) {
    app.add_flag(own.name, own.help)->disable_flag_override();
    return;
  }
  CLI::Option* option = app.add_option(own.name, own.help)->type_name(own.kind)->required(own.required);
  if (own.repeated) option->take_all();
  if (own.repeated && positional) option->expected(1, -1)->allow_extra_args();
}

/// The arguments in a form that CLI11 reads as they are meant, and in its order, from the last to the first.
/// It would take the word after `--title=` for the title, and `-lap(u)` for options.
std::vector<std::string> plain_words(const CLI::App& app, int argc, char** argv) {
  std::vector<std::string> words, positionals;
  for (int k = 1; k < argc; ++k) {
    const std::string word = argv[k], name = word.substr(0, word.find('='));
    const CLI::Option* option = word.starts_with("--") ? app.get_option_no_throw(name) : nullptr;
    if (word == "--") {
      positionals.insert(positionals.end(), argv + k + 1, argv + argc);
      break;
    }
    if (option != nullptr && option->get_items_expected_max() > 0) {
      if (name == word && k + 1 == argc) throw CLI::ArgumentMismatch(name + " needs a value");
      words.insert(words.end(), {name, name == word ? argv[++k] : word.substr(name.size() + 1)});
    } else {
      (word.starts_with("--") || word == "-h" ? words : positionals).push_back(word);
    }
  }
  if (!positionals.empty()) words.emplace_back("--");
  words.insert(words.end(), positionals.begin(), positionals.end());
  return {words.rbegin(), words.rend()};
}

void parse(CLI::App& app, const Options& options, int argc, char** argv, Arguments& args) {
  std::vector<Own> declared;
  for (const auto& option : options) {
    for (const Own& own :
         option.index() == 0 ? declarations(std::get<Option>(option)) : std::vector{std::get<Own>(option)})
      declared.push_back(own);
  }
  declared.push_back({.name = "--json", .help = "Print one JSON object"});
  for (const Own& own : declared) declare(app, own);
  app.footer("Exits 0 for proved, 1 for not proved and 2 for bad input.");
  app.parse(plain_words(app, argc, argv));
  for (const Own& own : declared) {
    if (app.count(own.name) > 0) args.typed[own.name] = app.get_option(own.name)->results();
  }
  args.json = args.has("--json");
}

/// Hands over to examples/run, which builds this example in another scalar and runs that.
[[noreturn]] void run_in_another_build([[maybe_unused]] const std::string& name, int bits,
                                       [[maybe_unused]] char** argv) {
#ifdef EXAMPLE_RUNNER
  std::vector<const char*> command{EXAMPLE_RUNNER, name.c_str()};
  while (command.back() != nullptr) command.push_back(*++argv);
  if (std::getenv("PLUMB_BITS") == nullptr && setenv("PLUMB_BITS", std::to_string(bits).c_str(), 1) == 0)
    execv(command[0], const_cast<char**>(command.data()));
#endif
  throw std::invalid_argument("this build has no scalar of " + std::to_string(bits) + " bits");
}

void clear_progress() {
  if (isatty(STDERR_FILENO) != 0) std::cerr << "\r\x1b[K";
}

int stop(int code, const std::string& name, const std::string& reason, bool json) {
  clear_progress();
  if (code == 2) {
    std::cerr << name << ": " << reason << '\n';
  } else if (json) {
    const nlohmann::ordered_json object{{"proved", false}, {"reason", reason}};
    std::cout << object.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) << '\n';
  } else {
    std::cout << "not proved: " << reason << '\n';
  }
  return code;
}

int run_driver(int argc, char** argv, const std::string& description, const Options& options,
               const std::map<int, Driver>& drivers) {
#ifdef __GLIBC__
  // Matrices of samples come and go by the thousand. Keep their memory, in place of asking the kernel each
  // time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
  const std::string name = std::filesystem::path(argv[0]).filename();
  CLI::App app(description, name);
  Arguments args;
  try {
    parse(app, options, argc, argv, args);
    const int bits = read_bits(args);
    read(options, args);
    if (!drivers.contains(bits)) run_in_another_build(name, bits, argv);
    open_outputs(args);
    const bool proved = drivers.at(bits)(args);
    if (!std::cout.flush()) return stop(2, name, "cannot write to standard output", false);
    return proved ? 0 : 1;
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    return stop(2, name, error.what() + std::string("; see --help"), args.json);
  } catch (const std::invalid_argument& error) {
    return stop(2, name, error.what(), args.json);
  } catch (const std::runtime_error& error) {  // A file could not be read or written.
    return stop(2, name, error.what(), args.json);
  } catch (const std::bad_alloc&) {
    return stop(1, name, "out of memory", args.json);
  } catch (const std::exception& error) {  // A limit on size, or a number beyond the range of the scalar.
    return stop(1, name, std::string("out of reach: ") + error.what(), args.json);
  }
}

}  // namespace

bool Arguments::has(const std::string& name) const { return typed.contains(name); }

std::string Arguments::one(const std::string& name, const std::string& otherwise) const {
  return has(name) ? typed.at(name).front() : otherwise;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? typed.at(name) : std::vector<std::string>{};
}

void show_progress(std::size_t done, std::size_t total) {
  if (isatty(STDERR_FILENO) == 0) return;
  clear_progress();
  if (done < total) std::cerr << "proving: " << done << " of " << total << " steps";
}

int run(int argc, char** argv, const std::string& description, const Options& options,
        const Scalars& scalars) {
  Options all = options;
  all.emplace_back(Own{"--bits", "INTEGER", "53 for hardware intervals (default), 128, 256 or 512"});
  return run_driver(argc, argv, description, all, scalars.drivers);
}

int run(int argc, char** argv, const std::string& description, const Options& options, const Driver& hardware,
        const Driver& wide) {
  if (wide) return run(argc, argv, description, options, Scalars{{{53, hardware}, {256, wide}}});
  return run_driver(argc, argv, description, options, {{53, hardware}});
}

}  // namespace example

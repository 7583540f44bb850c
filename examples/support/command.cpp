#include "command.hpp"

#include <plumb/formula/formula.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/interval/result.hpp>
#ifdef PLUMB_MPI
#include <plumb/mpi.hpp>
#endif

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
#include <sstream>
#include <thread>

namespace example {
namespace {

/// Wider than every scalar that --bits offers.
using Wide = plumb::MpInterval<640>;

[[noreturn]] void refuse(const std::string& name, const std::string& text, const std::string& rule) {
  throw std::invalid_argument(name + " must be " + rule + ", not " + plumb::detail::quoted_text(text));
}

std::optional<long> integer(const Arguments& args, const std::string& name) {
  const std::string text = constant(name, args.one(name));
  return text.starts_with('[') ? std::nullopt : plumb::detail::exact_rational(text).to_long();
}

void read_integer(const Arguments& args, const std::string& name, int least, int most, int& value) {
  if (!args.has(name)) return;
  const std::optional<long> n = integer(args, name);
  if (!n || *n < least || *n > most)
    refuse(name, args.one(name), "an integer from " + std::to_string(least) + " to " + std::to_string(most));
  value = static_cast<int>(*n);
}

Wide wide_value(const Arguments& args, const std::string& name, const char* otherwise) {
  return Wide(constant(name, args.one(name, otherwise)));
}

void read_side(const Arguments& args, const std::string& name, std::string& value) {
  const Wide side = wide_value(args, name, "1");
  if (!(side > Wide(0)) || side < Wide("1e-6") || side > Wide(1000000))
    refuse(name, args.one(name), "positive, from 1e-6 to 1e6");
  value = constant(name, args.one(name, "1"), args.bits);
}

void read_lambda(Arguments& args) {
  const Wide lambda = wide_value(args, "--lambda", "0");
  if (!(lambda > Wide("-1e31")) || lambda < Wide("-1e30"))
    refuse("--lambda", args.one("--lambda"), "at least -1e30");
  const Wide lambda1 = sqr(Wide::pi() / wide_value(args, "--width", "1")) +
                       sqr(Wide::pi() / wide_value(args, "--height", "1"));
  if (!(lambda < lambda1)) {
    refuse("--lambda", args.one("--lambda"),
           "below the first eigenvalue, lambda_1 = " + plumb::lower_decimal(lambda1, 12) + "...");
  }
  args.lambda = constant("--lambda", args.one("--lambda", "0"), args.bits);
}

int read_bits(const Arguments& args) {
  if (!args.has("--bits")) return 53;
  const long bits = integer(args, "--bits").value_or(0);
  if (bits != 53 && bits != 128 && bits != 256 && bits != 512)
    refuse("--bits", args.one("--bits"), "53, 128, 256 or 512");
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
    case Option::real_p:
      return {{"--p", "NUMBER", "The exponent, at least 2, as in 3 or 2.5 (default 3)"}};
    case Option::q:
      return {{"--q", "INTEGER", "The exponent of the L^q norm, at least 3 (default 4)"}};
    case Option::lambda:
      return {{"--lambda", "NUMBER",
               "Below the first eigenvalue; read exactly, as in 2.7, 27/10 or pi^2 (default 0)"}};
    case Option::sides:
      return {{"--width", "NUMBER", "The side along x, from 1e-6 to 1e6, as in 1.5 or sqrt(2) (default 1)"},
              {"--height", "NUMBER", "The side along y, from 1e-6 to 1e6 (default 1)"}};
    case Option::modes:
      return {{"--modes", "INTEGER", "The highest mode on each axis, from 1 to 1023 (default: chosen)"}};
    case Option::threads:
      return {{"--threads", "INTEGER", "From 1 to 1024 (default: all cores, or 1 under mpirun)"}};
    case Option::one_thread:
      return {{"--threads", "INTEGER", "From 1 to 1024, but it has no effect: this proof uses one thread"}};
    case Option::outputs:
      return {{"--certificate", "FILE", "Write a certificate for `check`"},
              {"--latex", "FILE", "Write the result as a LaTeX document"},
              {"--svg", "FILE", "Draw a figure"},
              {"--title", "TEXT", "A title for that document and the figure"}};
    case Option::file:
      return {{.name = "FILE", .kind = "TEXT", .help = "The certificate", .required = true}};
  }
  return {};
}

void check(Option option, Arguments& args) {
  constexpr int highest_exponent = 1000000000;
  if (option == Option::p) read_integer(args, "--p", 2, highest_exponent, args.p);
  if (option == Option::real_p && args.has("--p")) {
    const Wide p = wide_value(args, "--p", "3");
    if (!(p >= Wide(2) && p <= Wide(highest_exponent)))
      refuse("--p", args.one("--p"), "a number from 2 to " + std::to_string(highest_exponent));
    args.p = static_cast<int>(integer(args, "--p").value_or(0));
  }
  if (option == Option::q) read_integer(args, "--q", 3, highest_exponent, args.q);
  if (option == Option::modes) read_integer(args, "--modes", 1, 1023, args.modes);
  if (option == Option::threads || option == Option::one_thread)
    read_integer(args, "--threads", 1, 1024, args.threads);
  if (option == Option::lambda) read_lambda(args);
  if (option == Option::sides) {
    read_side(args, "--width", args.width);
    read_side(args, "--height", args.height);
  }
}

#ifdef PLUMB_MPI
/// Every process runs the example. The first one speaks for all, and only when all have reached the end.
class Processes {
 public:
  static int threads() { return 1; }

  /// MPI starts here, for until then the program may hand over to another build.
  bool is_first() {
    if (!ranks_) ranks_.emplace();
    return ranks_->rank() == 0;
  }

  int finish(int code) {
    const bool first = is_first();
    ranks_.reset();
    std::cout.rdbuf(real_out_);
    std::cerr.rdbuf(real_errors_);
    if (!first) return 0;
    std::cerr << errors_.str();
    std::cout << out_.str();
    return code;
  }

 private:
  std::optional<plumb::MpiRanks> ranks_;
  std::stringbuf out_, errors_;
  std::streambuf* real_out_ = std::cout.rdbuf(&out_);
  std::streambuf* real_errors_ = std::cerr.rdbuf(&errors_);
};
#else
struct Processes {
  static int threads() {
    return static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 1024U));
  }
  static bool is_first() { return true; }
  static int finish(int code) { return code; }
};
#endif

/// Checks the shared options that the example has. The sides come before λ, whose limit depends on them.
void read(const Options& options, Arguments& args) {
  args.bits = read_bits(args);
  args.threads = Processes::threads();
  args.title = args.one("--title");
  args.file = args.one("FILE");
  using enum Option;
  for (const Option shared : {p, real_p, q, modes, threads, one_thread, sides, lambda}) {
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
  const auto is_option = [&](const std::string& word) {
    return word.starts_with("--") && app.get_option_no_throw(word) != nullptr;
  };
  for (int k = 1; k < argc; ++k) {
    const std::string word = argv[k], name = word.substr(0, word.find('='));
    const CLI::Option* option = word.starts_with("--") ? app.get_option_no_throw(name) : nullptr;
    if (word == "--") {
      positionals.insert(positionals.end(), argv + k + 1, argv + argc);
      break;
    }
    if (option == nullptr && word.starts_with("--"))
      throw CLI::ArgumentMismatch("there is no option " + plumb::detail::quoted_text(name));
    if (option != nullptr && option->get_items_expected_max() > 0) {
      if (name == word && (k + 1 == argc || (option->get_type_name() == "FILE" && is_option(argv[k + 1]))))
        throw CLI::ArgumentMismatch(name + " needs a value");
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

/// Hands over to another example: through examples/run, or else to the program of that name beside this one.
[[noreturn]] void run_another_example(const std::string& name, [[maybe_unused]] int bits, char** argv) {
#ifdef EXAMPLE_RUNNER
  std::vector<const char*> command{EXAMPLE_RUNNER, name.c_str()};
  setenv("PLUMB_BITS", std::to_string(bits).c_str(), 1);
#else
  const std::string program = std::filesystem::path(argv[0]).replace_filename(name);
  std::vector<const char*> command{program.c_str()};
#endif
  while (command.back() != nullptr) command.push_back(*++argv);
  execvp(command[0], const_cast<char**>(command.data()));
  throw std::runtime_error("a --p that is no integer needs the program " + name +
                           ", which could not be started");
}

void clear_progress() {
  if (isatty(STDERR_FILENO) != 0) std::clog << "\r\x1b[K" << std::flush;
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

/// A verdict prints its numbers as decimals, so this ties them to the formulas that were typed.
void print_constants(const Arguments& args) {
  for (const auto& [name, value] :
       {std::pair{"--lambda", &args.lambda}, {"--width", &args.width}, {"--height", &args.height}}) {
    if (!value->starts_with('[')) continue;
    std::cout << name + 2 << " = " << plumb::Formula(args.one(name)) << " lies in " << *value
              << ", and all of this holds for every " << name + 2 << " there\n";
  }
}

int attempt(CLI::App& app, int argc, char** argv, const Options& options,
            const std::map<int, Driver>& drivers, Processes& processes) {
  const std::string& name = app.get_name();
  Arguments args;
  try {
    parse(app, options, argc, argv, args);
    read(options, args);
    if (args.p == 0 && !name.ends_with("_real")) run_another_example(name + "_real", args.bits, argv);
    if (!drivers.contains(args.bits)) run_in_another_build(name, args.bits, argv);
    if (processes.is_first()) open_outputs(args);
    if (!drivers.at(args.bits)(args)) return 1;
    if (!args.json) print_constants(args);
    return 0;
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ExtrasError&) {
    return stop(2, name, plumb::detail::quoted_text(app.remaining().back()) + " was not expected; see --help",
                args.json);
  } catch (const CLI::ParseError& error) {
    return stop(2, name, error.what() + std::string("; see --help"), args.json);
  } catch (const std::invalid_argument& error) {
    return stop(2, name, cause_of(error), args.json);
  } catch (const std::runtime_error& error) {  // A file could not be read or written.
    return stop(2, name, error.what(), args.json);
  } catch (const std::bad_alloc&) {
    return stop(1, name, "out of memory", args.json);
  } catch (const std::exception& error) {  // A limit on size, or a number beyond the range of the scalar.
    return stop(1, name, std::string("out of reach: ") + error.what(), args.json);
  }
}

int run_driver(int argc, char** argv, const std::string& description, const Options& options,
               const std::map<int, Driver>& drivers) {
#ifdef __GLIBC__
  // Matrices of samples come and go by the thousand. Keep their memory, in place of asking the kernel each
  // time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
  CLI::App app(description, std::filesystem::path(argv[0]).filename());
  Processes processes;
  const int code = processes.finish(attempt(app, argc, argv, options, drivers, processes));
  return std::cout.flush() ? code : stop(2, app.get_name(), "cannot write to standard output", false);
}

}  // namespace

std::string constant(const std::string& name, const std::string& text, int bits) {
  try {
    plumb::detail::exact_rational(text);
    return plumb::detail::with_ascii_minus(text);
  } catch (const std::logic_error&) {  // It is no plain number, or one beyond the limits.
  }
  Wide value;
  try {
    const plumb::Formula formula(text);
    if (!formula.names().empty())
      throw std::invalid_argument("a number has no name in it but pi, and this has " +
                                  plumb::detail::quoted_text(*formula.names().begin()));
    value = formula.value<Wide>();
    // It is defined, or `value` would have thrown, so simplifying does not change it.
    const plumb::Formula simple = plumb::detail::simplified(formula);
    if (simple.tree().is(plumb::detail::symbolic::Kind::number)) {
      std::string fraction = plumb::detail::symbolic::fraction_text(simple.tree().number());
      if (fraction.size() <= 200) return fraction;
    }
  } catch (const std::logic_error& error) {
    const std::string cause = cause_of(error);
    throw std::invalid_argument(name + ": " + cause.substr(0, cause.find('\n')));
  }
  if (!(abs(value) < Wide("1e1000"))) refuse(name, text, "below 1e1000 in size");
  const int digits = bits * 302 / 1000 + 4;
  const std::string lower = plumb::lower_decimal(value, digits), upper = plumb::upper_decimal(value, digits);
  return lower == upper ? lower : '[' + lower + ", " + upper + ']';
}

bool Arguments::has(const std::string& name) const { return typed.contains(name); }

std::string Arguments::one(const std::string& name, const std::string& otherwise) const {
  return has(name) ? typed.at(name).front() : otherwise;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? typed.at(name) : std::vector<std::string>{};
}

plumb::Formula Arguments::exact(const std::string& name, const std::string& otherwise) const {
  try {
    return plumb::Formula(plumb::detail::symbolic::Tree(plumb::detail::exact_rational(one(name, otherwise))));
  } catch (const std::invalid_argument&) {  // It is no plain number.
    return one(name, otherwise);
  }
}

void show_progress(std::size_t done, std::size_t total) {
  show_stage(done < total ? "proving: " + std::to_string(done) + " of " + std::to_string(total) + " steps"
                          : "");
}

void show_stage(const std::string& stage) {
  clear_progress();
  if (isatty(STDERR_FILENO) != 0) std::clog << stage.substr(0, 79) << std::flush;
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

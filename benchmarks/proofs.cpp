// proofs PART EXAMPLES YARDSTICK: the cost of whole proofs, against the yardstick and against one another.
#include <plumb/paper.hpp>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <sstream>

#include "direct_sum.hpp"
#include "timing.hpp"

namespace {

using I = plumb::Interval;
using bench::at_least;
using bench::at_most;

struct Cost {
  double processor = HUGE_VAL;
  double wall = HUGE_VAL;
  double megabytes = 0;
  std::string output;
};

/// The least cost of `repeats` runs of a program, which must exit 0. `arguments` are separated by spaces.
Cost cost_of(const std::string& program, const std::string& arguments, int repeats,
             const std::string& working_folder = ".") {
  std::vector<std::string> words{program};
  std::istringstream list(arguments);
  for (std::string word; list >> word;) words.push_back(word);
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t k = 0; k < words.size(); ++k) argv[k] = words[k].data();
  const std::string failed = program + " " + arguments + " failed: ";
  Cost cost;
  for (int run = 0; run < repeats; ++run) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
    const double start = bench::wall_seconds();
    const pid_t child = fork();
    if (child == 0) {
      dup2(ends[1], STDOUT_FILENO);
      if (chdir(working_folder.c_str()) == 0) execvp(argv[0], argv.data());
      _exit(127);
    }
    close(ends[1]);
    cost.output.clear();
    std::array<char, 4096> buffer{};
    for (ssize_t got = 0; (got = read(ends[0], buffer.data(), buffer.size())) > 0;)
      cost.output.append(buffer.data(), std::size_t(got));
    close(ends[0]);
    int status = 1;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
      throw std::runtime_error(failed + cost.output.substr(0, 300));
    const auto seconds = [](const timeval& t) { return double(t.tv_sec) + 1e-6 * double(t.tv_usec); };
    cost.wall = std::min(cost.wall, bench::wall_seconds() - start);
    cost.processor = std::min(cost.processor, seconds(usage.ru_utime) + seconds(usage.ru_stime));
    cost.megabytes = std::max(cost.megabytes, double(usage.ru_maxrss) / 1024);
  }
  return cost;
}

/// Prints the processor time of examples, in yardsticks.
class Yardstick {
 public:
  Yardstick(std::string folder, const std::string& yardstick)
      : folder_(std::move(folder)), unit_(cost_of(yardstick, "", 3).processor) {}

  /// The programs for 256 bits are in the folder beside the plain one.
  Cost row(const std::string& name, const std::string& arguments, double limit, int repeats = 3) const {
    const std::string folder = arguments.ends_with("--bits 256") ? folder_ + "-256" : folder_;
    Cost cost = cost_of(folder + "/" + name, arguments, repeats);
    bench::print_row(name + " " + arguments, cost.processor / unit_, at_most(limit),
                     bench::duration(cost.processor) + " / " + bench::duration(unit_) + ", " +
                         std::to_string(std::lround(cost.megabytes)) + " MB");
    return cost;
  }

 private:
  std::string folder_;
  double unit_;
};

void whole_proofs(const Yardstick& against) {
  against.row("theorem_1_1", "--threads 1", 0.2);
  for (const auto& [p, limit] :
       {std::pair{2, 100.0}, {3, 0.1}, {4, 100}, {5, 100}, {6, 100}, {7, 20}, {9, 1.5}})
    against.row("uniqueness", "--threads 1 --p " + std::to_string(p), limit);
  against.row("uniqueness", "--threads 1 --p 3 --width 2", 100);
  against.row("uniqueness", "--threads 1 --p 3 --width 4", 100);
  against.row("solution", "--modes 95 --bits 256", 5);
  against.row("all_rectangles", "--threads 1 --p 3", 10);
  against.row("allen_cahn", "", 40);
  against.row("four_solutions", "", 40);
}

void hardest_proofs(const Yardstick& against) {
  against.row("uniqueness", "--threads 1 --p 12", 60, 1);
  const Cost cost = against.row("uniqueness", "--threads 1 --p 13", 500, 1);
  bench::print_row("the same, memory in GB", cost.megabytes / 1024, at_most(2));
}

/// By the clock, with MPI's start. Its build of the examples is in the folder beside the plain one.
void speed_up(const std::string& folder, const std::string& name, const std::string& arguments) {
  const auto with = [&](const std::string& threads) { return arguments + " --json --threads " + threads; };
  const Cost one = cost_of(folder + "/" + name, with("1"), 3);
  const auto row = [&](const std::string& work, const Cost& two, double limit) {
    if (one.output != two.output) throw std::runtime_error("the output changes with " + work);
    bench::print_time_row(name + " " + arguments + ": one thread / " + work, one.wall, two.wall,
                          at_least(limit));
  };
  row("two threads", cost_of(folder + "/" + name, with("2"), 3), 1.7);
  row("two processes", cost_of("mpirun", "-n 2 ./" + name + " " + with("1"), 3, folder + "-mpi"), 1);
}

void widths(const std::string& folder) {
  using Wide = plumb::MpInterval<320>;
  const auto width = [](const nlohmann::json& ends) {
    return (Wide(ends[1].get<std::string>()) - Wide(ends[0].get<std::string>())).upper();
  };
  std::printf(
      "\nsolution --lambda 2.7: widths of the enclosures for the true solution\n%5s %5s %9s %9s %9s %9s "
      "%9s\n",
      "bits", "modes", "u(centre)", "kappa_1", "kappa_2", "time", "memory");
  for (const auto& [bits, modes] :
       {std::pair{53, 15}, {53, 31}, {53, 63}, {256, 31}, {256, 63}, {256, 95}, {256, 127}, {256, 191}}) {
    const std::string arguments =
        "--json --lambda 2.7 --bits " + std::to_string(bits) + " --modes " + std::to_string(modes);
    const Cost cost = cost_of(folder + (bits == 53 ? "" : "-256") + "/solution", arguments, 2);
    const nlohmann::json u = nlohmann::json::parse(cost.output);
    std::printf("%5d %5d %9.1e %9.1e %9.1e %9s %6.0f MB\n", bits, modes, width(u["center"]),
                width(u["true_kappa"][0]), width(u["true_kappa"][1]), bench::duration(cost.processor).c_str(),
                cost.megabytes);
  }
}

void defect_against_direct_sum() {
  const plumb::PowerEquation<I> equation{};
  const plumb::Series<I> omega = plumb::approx::positive_solution(equation, {.modes = 31});
  I direct, fast;
  const std::vector<double> seconds =
      bench::best_seconds({[&] { direct = bench::direct_defect(omega, equation.lambda); },
                           [&] { fast = plumb::l2_defect_bound(equation, omega); }},
                          {.repeats = 3});
  if (!(inf(direct) <= fast && fast < I(2) * sup(direct)))
    throw std::runtime_error("the two defects disagree");
  bench::print_time_row("the direct sum against l2_defect_bound, modes 31", seconds[0], seconds[1],
                        at_least(1000));
}

/// Prints the processor time of the defect and K, and the growth of the peak memory in KB. Each size gets a
/// process of its own, so that no table is left from another.
void defect_and_inverse(int modes) {
  const auto peak = [] {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") continue;
    double kilobytes = 0;
    status >> kilobytes;
    return kilobytes;
  };
  const plumb::PowerEquation<I> equation{};
  const double before = peak();
  const plumb::Series<I> omega = plumb::approx::positive_solution(equation, {.modes = modes});
  const auto job = [&] {
    bench::keep(plumb::defect_bound(equation, omega));
    bench::keep(*plumb::inverse_bound(equation, omega));
  };
  const double seconds = bench::best_seconds({job}, {.repeats = 3})[0];
  std::printf("%g %g\n", seconds, peak() - before);
}

void growth(const std::string& self) {
  std::array<double, 2> seconds{}, kilobytes{};
  for (const std::size_t k : {0U, 1U})
    std::istringstream(cost_of(self, k == 0 ? "31" : "311", 1).output) >> seconds[k] >> kilobytes[k];
  const auto exponent = [](const std::array<double, 2>& y) {
    return std::log(y[1] / y[0]) / std::log(311.0 / 31);
  };
  bench::print_row("defect and K, modes 31 to 311: the power of N in time", exponent(seconds), at_most(3),
                   bench::duration(seconds[0]) + " to " + bench::duration(seconds[1]));
  bench::print_row("defect and K, modes 31 to 311: the power of N in memory", exponent(kilobytes), at_most(2),
                   std::to_string(std::lround(kilobytes[0])) + " KB to " +
                       std::to_string(std::lround(kilobytes[1])) + " KB");
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc == 2) {
      defect_and_inverse(std::stoi(argv[1]));
      return 0;
    }
    if (argc != 4) throw std::invalid_argument("usage: proofs PART EXAMPLES YARDSTICK");
    const std::string part = argv[1], folder = argv[2];
    if (part == "hardest") {
      hardest_proofs({folder, argv[3]});
    } else if (part == "parallel") {
      speed_up(folder, "uniqueness", "--p 10");
    } else {
      whole_proofs({folder, argv[3]});
      defect_against_direct_sum();
      growth(argv[0]);
      widths(folder);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "proofs: %s\n", error.what());
    return 1;
  }
}

// The processes that run a command: one, or those of mpirun.
#pragma once

#ifdef PLUMB_MPI
#include <plumb/mpi.hpp>
#endif

#include <algorithm>
#include <iostream>
#include <optional>
#include <sstream>
#include <thread>

namespace cli {

#ifdef PLUMB_MPI
/// Every process runs the command. The first one speaks for all, and only when all have reached the end.
class Processes {
 public:
  static int threads() { return 1; }
  [[nodiscard]] bool is_first() const { return first_; }

  int finish(int code) {
    ranks_.reset();
    std::cout.rdbuf(real_out_);
    std::cerr.rdbuf(real_errors_);
    if (!first_) return 0;
    std::cerr << errors_.str();
    std::cout << out_.str();
    return code;
  }

 private:
  std::optional<plumb::MpiRanks> ranks_{std::in_place};
  bool first_ = ranks_->rank() == 0;
  std::stringbuf out_, errors_;
  std::streambuf* real_out_ = std::cout.rdbuf(&out_);
  std::streambuf* real_errors_ = std::cerr.rdbuf(&errors_);
};
#else
/// One process, with a thread for each core.
struct Processes {
  static int threads() {
    return static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 1024U));
  }
  static bool is_first() { return true; }
  static int finish(int code) { return code; }
};
#endif

}  // namespace cli

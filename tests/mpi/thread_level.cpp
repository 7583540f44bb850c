// MpiRanks under the level of thread support that the argument names: single or funneled.

#include <plumb/core/workers.hpp>
#include <plumb/mpi.hpp>

#include <condition_variable>
#include <cstdio>
#include <set>

namespace thread_level {

/// How many threads take part in a loop that asks for two. Each task waits a while for a second thread.
std::size_t threads_used() {
  std::mutex mutex;
  std::condition_variable joined;
  std::set<std::thread::id> seen;
  plumb::detail::Workers(2, {}).until_failure<int>(2, [&](std::size_t) {
    std::unique_lock lock(mutex);
    seen.insert(std::this_thread::get_id());
    joined.notify_all();
    const auto patience = std::chrono::seconds(plumb::detail::Ranks::one_thread_only ? 1 : 60);
    joined.wait_for(lock, patience, [&] { return seen.size() == 2; });
    return 0;
  });
  return seen.size();
}

const char* attempt() {
  try {
    const plumb::MpiRanks ranks;
    return "accepted";
  } catch (const std::invalid_argument&) {
    return "refused";
  }
}

}  // namespace thread_level

int main(int argc, char** argv) {
  using namespace thread_level;
  const bool single = argc > 1 && std::string(argv[1]) == "single";
  int provided = 0;
  MPI_Init_thread(&argc, &argv, single ? MPI_THREAD_SINGLE : MPI_THREAD_FUNNELED, &provided);
  {
    const plumb::MpiRanks ranks;
    std::printf("threads: %zu", threads_used());
  }
  if (!single) std::thread([] { std::printf(", another thread: %s", attempt()); }).join();
  MPI_Finalize();
  std::printf(", after the end: %s\n", attempt());
}

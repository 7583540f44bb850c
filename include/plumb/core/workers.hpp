// Independent tasks on several threads and processes, with results that do not depend on their number.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/core/ranks.hpp>
#include <plumb/core/result.hpp>

#include <mpfr.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace plumb {

/// Told how many of the tasks known so far are done. Calls never overlap.
using Progress = std::function<void(std::size_t done, std::size_t total)>;

namespace detail {

/// Runs the loops of one proof, and counts their tasks for its `Progress`.
class Workers {
 public:
  Workers(int threads, Progress progress) : threads_(std::size_t(threads)), progress_(std::move(progress)) {
    require(threads >= 1 && threads <= 1024, "plumb: the number of threads must be between 1 and 1024");
    require(threads == 1 || mpfr_buildopt_tls_p() != 0,
            "plumb: this MPFR was built without thread-local storage, so only one thread can be used");
  }

  /// task(0), task(1), … up to task(count − 1), or up to the first that fails or throws. Tasks start in
  /// order, so that one is the same in every run. With one thread, none is started.
  ///
  /// A loop that names its `inputs` is shared among MPI's processes. With the inputs and results of earlier
  /// loops they must determine all that the tasks read: it throws std::runtime_error unless every process has
  /// the same. A task must change nothing.
  template <class T, class... Inputs>
  std::vector<Result<T>> until_failure(std::size_t count, const std::function<Result<T>(std::size_t)>& task,
                                       [[maybe_unused]] const Inputs&... inputs) {
    std::size_t rank = 0, size = 1;
    if constexpr (is_shared<Inputs...>) {
      if (Ranks* const ranks = Ranks::current) {
        ranks->require_the_same(count, inputs...);
        rank = std::size_t(ranks->rank());
        size = std::size_t(ranks->size());
      }
    }
    std::vector<Outcome<T>> outcomes(count);
    const std::vector<std::exception_ptr> errors = run((count + size - 1 - rank) / size, [&](std::size_t n) {
      const std::size_t k = rank + n * size;
      return outcomes[k].result.emplace(task(k)).proved();
    });
    std::vector<Result<T>> results;
    for (std::size_t k = 0; k < count && (k == 0 || results.back()); ++k) {
      if (k % size == rank) outcomes[k].error = errors[k / size];
      if constexpr (is_shared<Inputs...>) {
        if (Ranks::current) Ranks::current->share(outcomes[k], int(k % size));
      }
      if (outcomes[k].error) std::rethrow_exception(outcomes[k].error);
      results.push_back(std::move(*outcomes[k].result));
    }
    return results;
  }

 private:
  template <class... Inputs>
#ifdef PLUMB_MPI
  static constexpr bool is_shared = sizeof...(Inputs) > 0;
#else
  static constexpr bool is_shared = false;
#endif

  template <class = OnUse>
  std::vector<std::exception_ptr> run(std::size_t count, const std::function<bool(std::size_t)>& task) {
    std::vector<std::exception_ptr> errors(count);
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    total_ += count;
    const auto work = [&] {
      for (std::size_t k = next++; k < count; k = next++) {
        try {
          if (!task(k)) next = count;
          const std::lock_guard lock(mutex);
          if (progress_) progress_(++done_, total_);
        } catch (...) {
          errors[k] = std::current_exception();
          next = count;
        }
      }
    };
    std::vector<std::thread> helpers;
    helpers.reserve(threads_);
    const std::size_t allowed = Ranks::one_thread_only ? 1 : threads_;
    try {
      while (helpers.size() + 1 < std::min(allowed, count)) {
        helpers.emplace_back([&work] {
          work();
          mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
        });
      }
    } catch (const std::system_error&) {  // The threads that did start share the work.
    }
    // A loop inside a task is this process's own.
    Ranks* const ranks = std::exchange(Ranks::current, nullptr);
    work();
    Ranks::current = ranks;
    for (std::thread& helper : helpers) helper.join();
    return errors;
  }

  std::size_t threads_, done_ = 0, total_ = 0;
  Progress progress_;
};

}  // namespace detail
}  // namespace plumb

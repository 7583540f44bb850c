#include <plumb/core/workers.hpp>

#include "equation/checks.hpp"

namespace parallel_test {

using namespace checks;
using Outcome = plumb::Result<std::size_t>;

TEST_CASE("tasks give their results in order, up to the first failure, on any number of threads") {
  for (const int threads : {1, 2, 5}) {
    std::size_t calls = 0;
    detail::Workers workers(threads,
                            [&](std::size_t done, std::size_t) { calls += done == calls + 1 ? 1 : 0; });
    const auto all = workers.until_failure<std::size_t>(50, [](std::size_t k) -> Outcome { return k * k; });
    REQUIRE(all.size() == 50);
    for (std::size_t k = 0; k < 50; ++k) CHECK(*all[k] == k * k);
    CHECK(calls == 50);
    const auto some = workers.until_failure<std::size_t>(50, [](std::size_t k) -> Outcome {
      if (k == 8) throw std::domain_error("after the failure");
      if (k >= 7) return plumb::Failure{.inequality = "task " + std::to_string(k)};
      return k;
    });
    REQUIRE(some.size() == 8);
    CHECK(fails_with(some.back(), "task 7"));
  }
}

TEST_CASE("a task's exception reaches the caller, and one thread means the caller's own") {
  const auto throwing = [](std::size_t k) -> Outcome {
    if (k == 3) throw std::domain_error("task 3");
    return k;
  };
  CHECK_THROWS_AS(detail::Workers(2, {}).until_failure<std::size_t>(9, throwing), std::domain_error);
  const auto caller = std::this_thread::get_id();
  for (const auto& same : detail::Workers(1, {}).until_failure<std::size_t>(
           9, [&](std::size_t) -> Outcome { return std::size_t{std::this_thread::get_id() == caller}; }))
    CHECK(*same == 1);
  CHECK_THROWS_AS(detail::Workers(0, {}), std::invalid_argument);
  CHECK_THROWS_AS(detail::Workers(1025, {}), std::invalid_argument);
}

}  // namespace parallel_test

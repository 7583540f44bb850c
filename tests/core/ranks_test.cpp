#include <plumb/core/workers.hpp>
#include <plumb/series/wire.hpp>

#include <barrier>
#include <limits>
#include <map>

#include "equation/checks.hpp"

namespace ranks_test {

using namespace checks;

template <class T>
T sent(const T& x) {
  std::string bytes;
  detail::wire::put(bytes, x);
  std::string_view in = bytes;
  T arrived = detail::wire::take<T>(in);
  CHECK(in.empty());
  in = std::string_view(bytes).substr(0, bytes.size() - 1);
  CHECK_THROWS_AS(static_cast<void>(detail::wire::take<T>(in)), std::runtime_error);
  return arrived;
}

TEST_CASE_TEMPLATE("an interval arrives with the same ends", J, plumb::Interval, plumb::MpInterval<256>) {
  const double infinity = std::numeric_limits<double>::infinity();
  for (const J& x :
       {J(0), J("1/3"), -J::pi(), J("[-1e-310, 1e400]"), J(-infinity, 0.0), J(-infinity, infinity)}) {
    const J y = sent(x);
    CHECK(plumb::lower_decimal(y, 100) == plumb::lower_decimal(x, 100));
    CHECK(plumb::upper_decimal(y, 100) == plumb::upper_decimal(x, 100));
  }
}

struct Parcel {
  plumb::Result<int> result;
  std::optional<plumb::Space<plumb::Interval>> space;
  std::map<int, std::string> names;
  std::shared_ptr<const plumb::MixedSeries<plumb::Interval>> f;
};

TEST_CASE("a struct arrives with all its members") {
  using J = plumb::Interval;
  const plumb::MixedSeries<J> f = plumb::MixedSeries<J>(3) + plumb::sine_series<J>({{1, 2, 5}, {3, 4, 7}});
  const Parcel parcel = sent(Parcel{plumb::Failure{.inequality = "this", .advice = "that"},
                                    plumb::Space<J>({2, 3}, 4),
                                    {{7, "seven"}},
                                    std::make_shared<const plumb::MixedSeries<J>>(f)});
  CHECK(parcel.result.failure().message() == "could not verify this; that");
  CHECK(parcel.space->domain().width().upper() == 2);
  CHECK(parcel.space->domain().height().upper() == 3);
  CHECK(parcel.space->sigma().upper() == 4);
  CHECK(parcel.names.at(7) == "seven");
  CHECK(detail::identical((*parcel.f)(0.3, 0.1), f(0.3, 0.1)));
}

/// Three threads stand for three processes.
class Simulated final : public detail::Ranks {
 public:
  static void run(const std::function<void(Simulated&)>& program) {
    Shared shared;
    std::vector<std::thread> threads;
    for (const int rank : {0, 1, 2}) {
      threads.emplace_back([&, rank] {
        Simulated ranks(shared, rank);
        program(ranks);
      });
    }
    for (std::thread& thread : threads) thread.join();
  }
  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return 3; }

 private:
  struct Shared {
    std::barrier<> all{3};
    std::string message;
  };
  Simulated(Shared& shared, int rank) : shared_(shared), rank_(rank) {}

  void broadcast(std::string& bytes, int from) override {
    if (from == rank_) shared_.message = bytes;
    shared_.all.arrive_and_wait();
    bytes = shared_.message;
    shared_.all.arrive_and_wait();
  }

  Shared& shared_;
  int rank_;
};

TEST_CASE("if one process has other values, all throw") {
  for (const int odd : {0, 1, 2}) {
    Simulated::run([&](Simulated& ranks) {
      CHECK_NOTHROW(ranks.require_the_same(1.5, std::string("same")));
      CHECK_THROWS_AS(ranks.require_the_same(1.5, ranks.rank() == odd), std::runtime_error);
      CHECK_THROWS_AS(ranks.require_the_same(1.5), std::runtime_error);
    });
  }
}

#ifdef PLUMB_MPI
TEST_CASE("processes deal out the tasks, and each gets all results up to the first failure or exception") {
  Simulated::run([](Simulated& ranks) {
    detail::Workers workers(ranks.rank() + 1, {});
    for (const std::size_t count : {0U, 2U, 20U}) {
      const auto owners = workers.until_failure<int>(
          count, [&](std::size_t) { return ranks.rank(); }, 0);
      CHECK(owners.size() == count);
      for (std::size_t k = 0; k < owners.size(); ++k) CHECK(*owners[k] == int(k % 3));
    }
    const auto task = [](std::size_t fails, std::size_t throws) {
      return [=](std::size_t k) -> plumb::Result<std::size_t> {
        if (k == throws) throw std::domain_error("thrown");
        if (k >= fails) return plumb::Failure{.inequality = "task " + std::to_string(k)};
        return k;
      };
    };
    const auto some = workers.until_failure<std::size_t>(20, task(7, 8), 0);
    CHECK(some.size() == 8);
    CHECK(fails_with(some.back(), "task 7"));
    CHECK_THROWS_WITH_AS(workers.until_failure<std::size_t>(20, task(8, 7), 0), "thrown", std::domain_error);
    CHECK_THROWS_AS(workers.until_failure<std::size_t>(20, task(8, 7), ranks.rank()), std::runtime_error);
  });
}

TEST_CASE("a loop inside a task is not shared") {
  Simulated::run([](Simulated& ranks) {
    const auto own = [&](std::size_t) { return ranks.rank(); };
    const auto outer = detail::Workers(1, {}).until_failure<int>(
        2, [&](std::size_t) { return detail::Workers(1, {}).until_failure<int>(3, own, 0).back(); }, 0);
    CHECK(*outer[1] == 1);
  });
}
#endif

}  // namespace ranks_test

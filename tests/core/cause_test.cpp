#include <doctest/doctest.h>

#include <plumb/core/cause.hpp>
#include <plumb/version.hpp>

namespace cause_test {

using plumb::Failure;
using plumb::detail::Cause;

TEST_CASE("a cause knows its own failures, with or without particulars, and no others") {
  constexpr Cause coarse{"refine"}, very_coarse{"refine twice"};
  const Failure plain{.advice = coarse.advice()}, with_number{.advice = coarse.advice("now 63")};
  CHECK(with_number.advice == "refine: now 63");
  CHECK(coarse.explains(plain));
  CHECK(coarse.explains(plumb::detail::located(with_number, "at t = 1")));
  CHECK(coarse.explains(plumb::Result<int>(plain)));
  CHECK_FALSE(coarse.explains(plumb::Result<int>(1)));
  CHECK_FALSE(coarse.explains(Failure{}));
  CHECK_FALSE(coarse.explains(Failure{.advice = very_coarse.advice()}));
  CHECK_FALSE(very_coarse.explains(plain));
}

TEST_CASE("the version's string spells its numbers") {
  CHECK(std::to_string(PLUMB_VERSION / 10000) + '.' + std::to_string(PLUMB_VERSION / 100 % 100) + '.' +
            std::to_string(PLUMB_VERSION % 100) ==
        PLUMB_VERSION_STRING);
}

}  // namespace cause_test

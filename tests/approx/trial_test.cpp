#include <plumb/approx/trial.hpp>

#include "check/spectrum/problems.hpp"

namespace trial_test {

using namespace checks;

TEST_CASE("trial functions are eigenfunctions of the dense problem") {
  const Dense dense{1.5, 1, 2};
  const Mixed weight = cosines({{0, 0, 60}, {1, 2, 30}});
  detail::TrialFunctions trial(weighted(dense, weight, any_odd), detail::sine_shape(any_odd, 10, 19));
  trial.converge(7, 4, 1e-8);
  REQUIRE(trial.finite());
  const std::vector<double> nu = dense.reciprocals(field(weight), any_odd);
  const std::vector<plumb::Field<I>> fields = trial.functions<I>(1, 4);
  const std::vector<Sines> v(fields.begin(), fields.end());
  REQUIRE(v.size() == 3);
  for (std::size_t k = 0; k < 3; ++k) {
    const Sampled values = field(v[k]);
    CHECK(near(trial.value(int(k) + 1), nu[k + 1]));
    CHECK(near(dense.h_norm(v[k]), std::sqrt(1.5)));
    CHECK(near(dense.integral(field(weight) * values * values), nu[k + 1] * 1.5));
  }
}

}  // namespace trial_test

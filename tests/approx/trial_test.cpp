#include <plumb/approx/trial.hpp>

#include "equation/dense.hpp"

namespace trial_test {

using namespace checks;

TEST_CASE("trial functions are eigenfunctions of the dense problem") {
  const Dense dense{1.5, 1, 2};
  const Mixed weight = cosines({{0, 0, 60}, {1, 2, 30}});
  detail::TrialFunctions trial(dense.space(), detail::Composition<I>::of(weight),
                               detail::sine_shape(any_odd, 10, 19));
  trial.converge(7, 4, 1e-8);
  REQUIRE(trial.finite());
  const std::vector<double> nu = dense.reciprocals(field(weight), any_odd);
  const std::vector<Sines> v = trial.functions<I>(1, 4);
  REQUIRE(v.size() == 3);
  for (std::size_t k = 0; k < 3; ++k) {
    const Sampled values = field(v[k]);
    CHECK(near(trial.value(int(k) + 1), nu[k + 1]));
    CHECK(near(dense.h_norm(v[k]), std::sqrt(1.5 / 4)));
    CHECK(near(dense.integral(field(weight) * values * values), nu[k + 1] * 1.5 / 4));
  }
}

}  // namespace trial_test

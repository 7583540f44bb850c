#include <plumb/approx/transform.hpp>

#include "equation/checks.hpp"

namespace transform_test {

using namespace checks;

TEST_CASE("the Gauss-Legendre rule of n points integrates powers below 2n") {
  const Eigen::MatrixXd rule = *detail::gauss_rule<double>(8);
  for (int n = 0; n < 16; ++n) {
    double total = 0;
    for (int k = 0; k < 8; ++k) total += rule(k, 1) * std::pow(rule(k, 0), n);
    CHECK(near(total, 1.0 / (n + 1), 1e-13));
  }
}

TEST_CASE("the transform goes to values and back in each class") {
  for (const Symmetry symmetry : {odd_odd, even_odd, even_even, any_odd, whole_space}) {
    const detail::Shape shape = detail::sine_shape(symmetry, 21, 8);
    const detail::Transform transform(shape, {shape});
    Eigen::MatrixXd c(shape.x.size(), shape.y.size());
    for (Eigen::Index k = 0; k < c.size(); ++k) c(k) = std::cos(double(k * k));
    CHECK((transform.coefficients(transform.values(c)) - c).norm() < 1e-11);
  }
}

TEST_CASE("the transform gives the sine coefficients of a constant") {
  const detail::Shape shape = detail::sine_shape(odd_odd, 7, 7);
  const detail::Transform transform(shape, {shape});
  CHECK(near(transform.coefficients(transform.values(Mixed(1)))(1, 2), 16 / (15 * pi * pi)));
}

}  // namespace transform_test

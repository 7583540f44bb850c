// Interval arithmetic and matrix products, beside Boost.Interval, Eigen and Arb.

#include <algorithm>
#include <boost/numeric/interval.hpp>
#include <cstddef>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include <plumb/interval/arrays.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/linalg/product.hpp>

// FLINT defines macros such as ulong, so it comes last.
#include <arb_mat.h>

#include "timing.hpp"

namespace {

using Eigen::Index;
using plumb::Interval;
using plumb::Matrix;
using Wide = plumb::MpInterval<256>;

constexpr Index side = 256;

/// Operands of random signs for one scalar operation, the same for each type of interval.
template <class I>
class Operands {
 public:
  static constexpr std::size_t count = 1024;

  Operands() : results_(count) {
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> uniform(-1, 1);
    for (std::size_t i = 0; i < 2 * count; ++i) {
      const double lower = uniform(random);
      values_.emplace_back(lower, lower + 1e-10);
    }
  }

  template <class Operation>
  void apply(Operation operation) {
    for (std::size_t i = 0; i < count; ++i) results_[i] = operation(values_[i], values_[count + i]);
    bench::keep(*this);
  }

  template <class Operation>
  void apply_to_arrays(Operation operation) {
    operation(results_.data(), values_.data(), values_.data() + count, std::ptrdiff_t{count});
    bench::keep(*this);
  }

 private:
  std::vector<I> values_, results_;
};

template <class Operation>
void scalar_row(const std::string& name, Operation operation) {
  Operands<Interval> ours;
  Operands<boost::numeric::interval<double>> theirs;
  const auto seconds =
      bench::best_seconds({[&] { theirs.apply(operation); }, [&] { ours.apply(operation); }});
  constexpr double count = Operands<Interval>::count;
  bench::print_time_row("Interval " + name + ": Boost.Interval's time / ours", seconds[0] / count,
                        seconds[1] / count, bench::at_least(2));
}

template <class Operation, class ArrayOperation>
void array_row(const std::string& name, Operation operation, ArrayOperation over_arrays, double target) {
  Operands<Interval> x;
  const auto seconds =
      bench::best_seconds({[&] { x.apply(operation); }, [&] { x.apply_to_arrays(over_arrays); }});
  constexpr double count = Operands<Interval>::count;
  bench::print_time_row("Interval " + name + ": one by one / over an array", seconds[0] / count,
                        seconds[1] / count, bench::at_least(target));
}

void array_rows() {
  using namespace plumb::detail;
  const auto unary = [](auto function) {
    return
        [function](Interval* out, const Interval* a, const Interval* /*b*/, Index n) { function(out, a, n); };
  };
  array_row("add", std::plus<>(), add_arrays<Interval>, 5);
  array_row("multiply", std::multiplies<>(), multiply_arrays<Interval>, 5);
  array_row(
      "exp", [](Interval x, Interval /*y*/) { return exp(x); }, unary(exp_array<Interval>), 20);
  array_row(
      "sin", [](Interval x, Interval /*y*/) { return sin(x); }, unary(sin_array<Interval>), 20);
}

/// Enclosures, one unit in the last place wide, of random numbers in [−1, 1] that use every bit.
template <class I>
Matrix<I> random_matrix(unsigned seed) {
  std::mt19937_64 random(seed);
  std::uniform_int_distribution<int> numerator(-1000002, 1000002);
  Matrix<I> a(side, side);
  for (Index i = 0; i < a.size(); ++i) a(i) = I(numerator(random)) / I(1000003);
  return a;
}

class ArbMatrix {
 public:
  ArbMatrix() { arb_mat_init(value_, side, side); }
  template <class I>
  explicit ArbMatrix(const Matrix<I>& a) : ArbMatrix() {
    for (Index i = 0; i < side; ++i) {
      for (Index j = 0; j < side; ++j) {
        const auto x = plumb::convert<Wide>(a(i, j));
        // One more bit holds the midpoint exactly, so that both libraries start from the same intervals.
        arb_set_interval_mpfr(arb_mat_entry(value_, i, j), &x.get()->left, &x.get()->right, I::digits + 1);
      }
    }
  }
  ~ArbMatrix() { arb_mat_clear(value_); }
  ArbMatrix(const ArbMatrix&) = delete;
  ArbMatrix& operator=(const ArbMatrix&) = delete;

  void set_product(const ArbMatrix& a, const ArbMatrix& b, long bits) {
    arb_mat_mul(value_, a.value_, b.value_, bits);
  }
  [[nodiscard]] double width(Index i, Index j) const {
    return 2 * mag_get_d(arb_radref(arb_mat_entry(value_, i, j)));
  }

 private:
  arb_mat_t value_;
};

void hardware_rows() {
  const Matrix<Interval> a = random_matrix<Interval>(2), b = random_matrix<Interval>(3);
  const ArbMatrix arb_a(a), arb_b(b);
  ArbMatrix arb_c;
  Eigen::MatrixXd plain_a(side, side), plain_b(side, side), plain_c(side, side);
  for (Index i = 0; i < a.size(); ++i) {
    plain_a(i) = a(i).lower();
    plain_b(i) = b(i).lower();
  }
  const auto seconds = bench::best_seconds({[&] { bench::keep(plumb::multiply(a, b)); },
                                            [&] { bench::keep(plain_c.noalias() = plain_a * plain_b); },
                                            [&] { arb_c.set_product(arb_a, arb_b, 53); }},
                                           {.repeats = 15});
  bench::print_time_row("256x256 Interval product: our time / a plain Eigen product's", seconds[0],
                        seconds[1], bench::at_most(3.5));
  bench::print_time_row("256x256 Interval product: arb_mat_mul's time / ours", seconds[2], seconds[0],
                        bench::at_least(15));
}

void wide_rows() {
  const Matrix<Wide> a = random_matrix<Wide>(4), b = random_matrix<Wide>(5);
  const ArbMatrix arb_a(a), arb_b(b);
  Matrix<Wide> c;
  ArbMatrix arb_c;
  const auto seconds = bench::best_seconds(
      {[&] { c = plumb::multiply(a, b); }, [&] { arb_c.set_product(arb_a, arb_b, Wide::digits); }});
  double worst = 0;
  for (Index i = 0; i < side; ++i)
    for (Index j = 0; j < side; ++j) worst = std::max(worst, plumb::width(c(i, j)) / arb_c.width(i, j));
  bench::print_time_row("256x256 product at 256 bits: our time / arb_mat_mul's", seconds[0], seconds[1],
                        bench::at_most(0.5));
  bench::print_row("256x256 product at 256 bits: our width / arb_mat_mul's", worst, bench::at_most(16),
                   "the worst entry");
}

}  // namespace

int main() {
  scalar_row("add", std::plus<>());
  scalar_row("multiply", std::multiplies<>());
  array_rows();
  hardware_rows();
  wide_rows();
}

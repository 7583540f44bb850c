// tests/parts/flags runs this under Valgrind, which rounds to nearest whatever the mode says, and without it.
// It prints each enclosure in full, and fails unless it holds the exact value.

#include <cstdio>
#include <vector>

#include <plumb/interval/arrays.hpp>
#include <plumb/linalg/product.hpp>

namespace emulated {

using I = plumb::Interval;
using Wide = plumb::MpInterval<256>;

const I third_before_main = I(1) / 3;
bool all_hold = true;

void expect(const char* name, const I& found, const Wide& exact) {
  const bool holds = plumb::contains(plumb::convert<Wide>(found), exact);
  std::printf("%s %a %a%s\n", name, found.lower(), found.upper(), holds ? "" : " misses");
  all_hold = all_hold && holds;
}

void scalars() {
  expect("static", third_before_main, Wide(1) / 3);
  expect("sum", I(1) + I(1e-30), Wide(1) + 1e-30);
  expect("difference", I(1) - I(1e-30), Wide(1) - 1e-30);
  expect("product", I(0.1) * I(-0.1), Wide(0.1) * -0.1);
  expect("underflow", I(1e-200) * I(1e-200), Wide(1e-200) * 1e-200);
  expect("overflow", I(1e200) * I(1e200), Wide(1e200) * 1e200);
  expect("quotient", I(1) / 3, Wide(1) / 3);
  expect("root", sqrt(I(2)), sqrt(Wide(2)));
  expect("power", pow(I(0.1), 5), pow(Wide(0.1), 5));
}

void arrays() {
  using namespace plumb::detail;
  constexpr int count = 19;
  const std::vector<I> a(count, 0.1), b(count, 3);
  std::vector<I> out(count);
  const auto expect_each = [&](const char* name, const Wide& exact) {
    for (const I& x : out) expect(name, x, exact);
  };
  add_arrays(out.data(), a.data(), b.data(), count);
  expect_each("sums", Wide(0.1) + 3);
  multiply_arrays(out.data(), a.data(), b.data(), count);
  expect_each("products", Wide(0.1) * 3);
  divide_arrays(out.data(), a.data(), b.data(), count);
  expect_each("quotients", Wide(0.1) / 3);
  exp_array(out.data(), a.data(), count);
  expect_each("exp", exp(Wide(0.1)));
  log_array(out.data(), a.data(), count);
  expect_each("log", log(Wide(0.1)));
  sin_array(out.data(), a.data(), count);
  expect_each("sin", sin(Wide(0.1)));
  expect("total", sum_array(a.data(), count), Wide(0.1) * count);
  expect("dot", dot_arrays(a.data(), b.data(), count), Wide(0.1) * 3 * count);
}

void products() {
  constexpr int size = 9;
  for (const double entry : {0.1, 1e-200, 1e150}) {  // The last two go by the plain loop.
    const plumb::Matrix<I> a = plumb::Matrix<I>::Constant(size, size, entry);
    expect("multiply", plumb::multiply(a, a)(1, 2), sqr(Wide(entry)) * size);
    expect("Eigen", a.row(0).dot(a.col(1)), sqr(Wide(entry)) * size);
  }
}

}  // namespace emulated

int main() {
  emulated::scalars();
  emulated::arrays();
  emulated::products();
  return emulated::all_hold ? 0 : 1;
}

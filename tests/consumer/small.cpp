// A program that is quick to compile, and still needs Eigen, MPFI, MPFR, GMP and threads.
#include <plumb/interval/eigen.hpp>
#include <plumb/interval/mp_interval.hpp>

#include <thread>

int main() {
  using I = plumb::MpInterval<256>;
  plumb::Matrix<I> a(1, 1);
  std::thread([&a] { a(0, 0) = I::pi() * I("1/3"); }).join();
  return a(0, 0) > I(1) && a(0, 0) < I("1.05") ? 0 : 1;
}

// One proof in two scalars: the positive solution of −Δu = 2.7 u + u³ on the unit square, at its centre.
#include <plumb/approx/solution.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/proof/solution.hpp>

#include <iomanip>
#include <iostream>

template <plumb::IntervalScalar I>
bool prove(int modes) {
  const plumb::PowerEquation<I> equation{.p = 3, .lambda = I("2.7")};  // A text is exact, and 2.7 is not.
  const plumb::Series<I> omega = plumb::approx::positive_solution(equation, {.modes = modes});
  const plumb::Result<plumb::Solution<I>> u = plumb::prove_positive_solution(equation, omega);
  if (!u) {
    std::cout << u;
    return false;
  }
  const int digits = I::digits * 3 / 10;
  std::cout << "proved with " << I::digits << " bits: u(centre) in " << std::setprecision(digits)
            << (*u)(I(0.5), I(0.5)) << '\n';
  return true;
}

// Two more modes gain about one digit, until the scalar has no more.
int main() { return prove<plumb::Interval>(31) && prove<plumb::MpInterval<256>>(95) ? 0 : 1; }

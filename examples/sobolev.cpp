// The best constant S in ‖u‖_q ≤ S ‖∇u‖, for functions that vanish on the boundary of a rectangle.
#include <plumb/plumb.hpp>

#include <iomanip>
#include <iostream>

#include "support/output.hpp"

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  // The constant is attained by the positive solution of −Δu = u^(q−1).
  const plumb::PowerEquation<I> equation{.p = args.q - 1, .domain = {I(args.width), I(args.height)}};
  const plumb::Series<I> omega = plumb::approx::positive_solution(equation, {.modes = args.modes});
  const plumb::Result<plumb::SobolevConstant<I>> best =
      plumb::sobolev_constant(args.q, equation.domain, omega);
  if (!best) return example::print(args, best.failure());

  if (args.json) return example::print(plumb::as_json(best));
  std::cout << "proved: the best constant S_" << args.q << " lies in "
            << std::setprecision(I::digits * 3 / 10 + 1) << best->constant
            << "\n  for the embedding of H^1_0 on the " << args.width << " x " << args.height
            << " rectangle, with the norm |grad u|\nthis rests on:\n";
  for (const std::string& theorem : best->assumes) std::cout << "  - " << theorem << '\n';
  return true;
}

int main(int argc, char** argv) {
  using enum example::Option;
  return example::run(argc, argv,
                      "Encloses the best constant of the embedding of H^1_0 into L^q on a rectangle.",
                      {q, sides, modes}, EXAMPLE_SCALARS(prove));
}

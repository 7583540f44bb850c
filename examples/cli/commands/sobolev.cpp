// The best constant S in ‖u‖_q ≤ S ‖∇u‖, for functions that vanish on the boundary of a rectangle.
#include <plumb/approx/solution.hpp>
#include <plumb/proof/sobolev.hpp>

#include <iomanip>
#include <iostream>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::sobolev {

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const int q = read_integer(args, "--q", 3, highest_exponent, 4);
  const PowerArguments power = read_power(args);

  // The constant is attained by the positive solution of −Δu = u^(q−1).
  const plumb::PowerEquation<I> equation{.p = q - 1, .domain = {I(power.width), I(power.height)}};
  const plumb::Series<I> omega = plumb::approx::positive_solution(equation, {.modes = args.modes});
  const plumb::Result<plumb::SobolevConstant<I>> best = plumb::sobolev_constant(q, equation.domain, omega);
  if (!best) return print(args, best.failure());

  if (args.json) return print(plumb::as_json(best));
  std::cout << "proved: the best constant S_" << q << " lies in " << std::setprecision(I::digits * 3 / 10 + 1)
            << best->constant << "\n  for the embedding of H^1_0 on the " << power.width << " x "
            << power.height << " rectangle, with the norm |grad u|\nthis rests on:\n";
  for (const std::string& theorem : best->assumes) std::cout << "  - " << theorem << '\n';
  return print_constants(args);
}

const Listed listed({
    .name = "sobolev",
    .summary = "Enclose the best Sobolev constant of a rectangle",
    .description = "Encloses the best constant of the embedding of H^1_0 into L^q on a rectangle.",
    .options = Options{{"--q", "INTEGER", "The exponent of the L^q norm, at least 3 (default 4)"}} +
               side_options() + modes_option() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "--q 4 --width 2",
});

}  // namespace cli::sobolev

// One positive solution of −Δu = λu + u^p on a rectangle.
#include <plumb/approx/solution.hpp>
#include <plumb/proof/solution.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/report/svg.hpp>

#include <iomanip>
#include <iostream>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::solution {

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const PowerArguments power = read_power(args);
  const plumb::PowerEquation<I> equation{
      .p = *power.p, .lambda = I(power.lambda), .domain = {I(power.width), I(power.height)}};
  const plumb::Series<I> omega = plumb::approx::positive_solution(equation, {.modes = args.modes});
  const plumb::Result<plumb::Solution<I>> u =
      plumb::prove_positive_solution(equation, omega, {.eigenvalues = 2});
  if (!u) return print(args, u.failure());

  if (args.certificate)
    args.certificate->write(plumb::certificate(equation, *u, {power.width, power.height}));
  const std::string name = "−Δu = λu + u^" + std::to_string(*power.p) + ", λ = " + args.one("--lambda", "0");
  const plumb::ReportOptions report{.title = args.title.empty() ? name : args.title};
  if (args.latex) args.latex->write(plumb::latex_tables(*u, report));
  if (args.svg) args.svg->write(plumb::svg_figure(*u, report));
  if (args.json) return print(plumb::as_json(u));

  std::cout << std::setprecision(I::digits * 3 / 10 + 1) << "modes up to " << omega.x().highest << " x "
            << omega.y().highest << ", sigma = " << u->space.sigma().upper()
            << "\ndelta <= " << plumb::upper_decimal(u->delta, 7)
            << "\nalpha <= " << plumb::upper_decimal(u->alpha, 7)
            << "\nK <= " << plumb::upper_decimal(u->K, 7) << " in the odd-odd class\n";
  if (u->whole_space)
    std::cout << "K <= " << plumb::upper_decimal(u->whole_space->K, 7) << " in the whole space\n";
  std::cout << "for the true solution, which is positive:\n  u(centre) in " << (*u)(I(0.5), I(0.5)) << '\n';
  for (std::size_t k = 0; k < u->true_kappa.size(); ++k) {
    std::cout << "  kappa_" << k + 1 << " in " << u->true_kappa[k] << '\n';
  }
  std::cout << u;
  return print_constants(args);
}

const Listed listed({
    .name = "solution",
    .summary = "Enclose a positive solution of -Laplace u = lambda u + u^p on a rectangle",
    .description = "Encloses a positive solution of -Laplace u = lambda u + u^p on a rectangle.",
    .options = real_p_option() + lambda_option() + side_options() + modes_option() + file_options() +
               bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "--p 3 --lambda 2.7",
    .hand_over = [](const Arguments& args) { return read_power(args).p ? "" : "solution_real"; },
});

}  // namespace cli::solution

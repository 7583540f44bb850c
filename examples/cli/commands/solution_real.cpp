// One positive solution of −Δu = λu + u^p for a real p. `solution` hands over to this command for a p that is
// no integer, so that it need not compile the general method.
#include <plumb/formula/constant.hpp>
#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>
#include <plumb/report/power_equation.hpp>

#include <iomanip>
#include <iostream>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::solution_real {

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  static_cast<void>(read_power(args));
  const plumb::Formula width = plumb::exact_formula(args.one("--width", "1")),
                       height = plumb::exact_formula(args.one("--height", "1"));
  const plumb::Result<plumb::PowerSolution<I>> positive = plumb::prove_power_solution<I>(
      plumb::exact_formula(args.one("--p", "3")), plumb::exact_formula(args.one("--lambda", "0")), width,
      height, {.modes = args.modes, .progress = show_stage});
  if (!positive) return print(args, positive.failure());
  show_stage("");

  const plumb::ProvedSolution<I>& u = positive->solution();
  const plumb::ReportOptions report{
      .title = args.title, .points = {{width / 2, height / 2}}, .note = positive->finding()};
  if (args.certificate) args.certificate->write(plumb::certificate(u));
  if (args.latex) args.latex->write(plumb::latex_tables(u, report));
  if (args.svg) args.svg->write(plumb::svg_figure(u, report));

  if (args.json) return print(plumb::as_json(positive));
  std::cout << std::setprecision(I::digits * 3 / 10 + 1) << "alpha <= " << plumb::upper_decimal(u.alpha(), 7)
            << "\nK <= " << plumb::upper_decimal(u.K(), 7)
            << " in its class\nfor the true solution, which is positive:\n  u(centre) in "
            << positive->center() << '\n'
            << positive;
  return print_constants(args);
}

const Listed listed({
    .name = "solution_real",
    .summary = "",
    .description = "Encloses a positive solution of -Laplace u = lambda u + u^p, by the general method.",
    .options = real_p_option() + lambda_option() + side_options() + modes_option() + file_options() +
               bits_option(),
    .drivers = CLI_DRIVERS(run),
});

}  // namespace cli::solution_real

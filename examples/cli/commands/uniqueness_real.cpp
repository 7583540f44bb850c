// The theorem of `uniqueness` for a real p. That command hands over to this one for a p that is no integer.
#include <plumb/formula/constant.hpp>
#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>
#include <plumb/report/power_equation.hpp>

#include <iostream>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::uniqueness_real {

template <plumb::IntervalScalar I>
std::string conclusion(const plumb::CurveUniqueness<I>& theorem) {
  std::string text =
      "There is exactly one positive solution for every λ from 0 to below the first eigenvalue. This rests "
      "on the following.";
  for (const std::string& cited : theorem.assumes()) text += ' ' + cited + '.';
  return text;
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  static_cast<void>(read_power(args));
  const plumb::Formula p = plumb::exact_formula(args.one("--p", "3"));
  if (p.value<double>() > 100) throw std::length_error("p is above the limit of 100");

  // Choose λ̄, and prove the curve from there down to 0. Then conclude by Corollary 2.2.
  const plumb::Result<plumb::CurveUniqueness<I>> theorem = plumb::prove_power_uniqueness<I>(
      p, plumb::exact_formula(args.one("--width", "1")), plumb::exact_formula(args.one("--height", "1")),
      {.progress = show_stage});
  if (!theorem) return print(args, theorem.failure());
  show_stage("");

  const plumb::ReportOptions report{.title = args.title, .note = conclusion(*theorem)};
  if (args.certificate) args.certificate->write(plumb::certificate(*theorem));
  if (args.latex) args.latex->write(plumb::latex_tables(theorem->curve(), report));
  if (args.svg) args.svg->write(plumb::svg_figure(theorem->curve(), report));
  if (args.json) return print(plumb::as_json(theorem));
  std::cout << plumb::text_tables(*theorem) << theorem;
  return print_constants(args);
}

const Listed listed({
    .name = "uniqueness_real",
    .summary = "",
    .description = "Proves that -Laplace u = lambda u + u^p on a rectangle has exactly one positive "
                   "solution for every lambda in [0, lambda_1), by the general method.",
    .options = real_p_option() + side_options() + one_thread_option() + file_options(),
    .drivers = {{53, run<plumb::Interval>}},
});

}  // namespace cli::uniqueness_real

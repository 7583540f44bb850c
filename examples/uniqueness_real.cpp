// The theorem of `uniqueness` for a real p. That example hands over to this one for a p that is no integer.
#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>

#include <iostream>

#include "support/output.hpp"

template <plumb::IntervalScalar I>
std::string conclusion(const plumb::CurveUniqueness<I>& theorem) {
  std::string text =
      "By Corollary 2.2 of McKenna, Pacella, Plum and Roth, there is exactly one positive solution for every "
      "λ from "
      "0 to below the first eigenvalue. This rests on the following.";
  for (const std::string& cited : theorem.assumes()) text += ' ' + cited + '.';
  return text;
}

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  const plumb::Formula p = args.exact("--p", "3");
  if (p.value<double>() > 100) throw std::length_error("p is above the limit of 100");

  // Choose λ̄, and prove the curve from there down to 0. Then conclude by Corollary 2.2.
  const plumb::Result<plumb::CurveUniqueness<I>> theorem = plumb::prove_power_uniqueness<I>(
      p, args.exact("--width", "1"), args.exact("--height", "1"), {.progress = example::show_stage});
  if (!theorem) return example::print(args, theorem.failure());
  example::show_stage("");

  const plumb::ReportOptions report{.title = args.title, .note = conclusion(*theorem)};
  if (args.certificate) args.certificate->write(plumb::certificate(*theorem));
  if (args.latex) args.latex->write(plumb::latex_tables(theorem->curve(), report));
  if (args.svg) args.svg->write(plumb::svg_figure(theorem->curve(), report));
  if (args.json) return example::print(plumb::as_json(theorem));
  std::cout << plumb::text_tables(theorem->curve()) << '\n'
            << plumb::detail::printed_condition(theorem->lambda_bar(), theorem->sup_bound(),
                                                theorem->sup_limit())
            << '\n'
            << theorem;
  return true;
}

int main(int argc, char** argv) {
  using enum example::Option;
  return example::run(argc, argv,
                      "Proves that -Laplace u = lambda u + u^p on a rectangle has exactly one positive "
                      "solution for every lambda in [0, lambda_1), by the general method.",
                      {real_p, sides, one_thread, outputs}, prove<plumb::Interval>);
}

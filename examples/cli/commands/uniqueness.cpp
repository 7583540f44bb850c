// −Δu = λu + u^p has exactly one positive solution on a rectangle, for every λ in [0, λ1).
#include <plumb/proof/uniqueness_search.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/report/svg.hpp>

#include <iostream>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::uniqueness {

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const PowerArguments power = read_power(args);
  const plumb::Rectangle<I> domain{I(power.width), I(power.height)};

  // Choose λ̄, the nodes and their modes, and prove the branch on [0, λ̄]. Then conclude by Corollary 2.2.
  const plumb::Result<plumb::Branch<I>> branch =
      plumb::positive_branch(*power.p, domain, {.threads = args.threads, .progress = show_progress});
  const plumb::Result<plumb::Uniqueness<I>> theorem = plumb::prove_uniqueness(branch);
  if (!theorem) return print(args, theorem.failure());

  if (args.certificate) args.certificate->write(plumb::certificate(*theorem, {power.width, power.height}));
  if (args.latex) args.latex->write(plumb::latex_tables(*branch, {.title = args.title}));
  if (args.svg) args.svg->write(plumb::svg_figure(*theorem, {.title = args.title}));
  if (args.json) return print(plumb::as_json(theorem));
  std::cout << plumb::text_tables(*branch) << '\n' << branch << theorem;
  return print_constants(args);
}

const Listed listed({
    .name = "uniqueness",
    .summary = "Prove that -Laplace u = lambda u + u^p has one positive solution on a rectangle",
    .description = "Proves that -Laplace u = lambda u + u^p on a rectangle has exactly one positive "
                   "solution for every lambda in [0, lambda_1).",
    .options = real_p_option() + side_options() + threads_option() + file_options(),
    .drivers = {{53, run<plumb::Interval>}},
    .example = "--p 4 --width 1.5",
    .hand_over = [](const Arguments& args) { return read_power(args).p ? "" : "uniqueness_real"; },
});

}  // namespace cli::uniqueness

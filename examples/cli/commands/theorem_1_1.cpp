// The options of examples/theorem_1_1.cpp.
#define EXAMPLE_WITH_OPTIONS
#include "../../theorem_1_1.cpp"  // NOLINT(bugprone-suspicious-include)
#undef EXAMPLE_WITH_OPTIONS

#include <plumb/report/latex.hpp>
#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/report/svg.hpp>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::theorem_1_1 {

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const plumb::Result<plumb::Uniqueness<I>> theorem = ::theorem_1_1<I>(args.threads, show_progress);
  if (!theorem) return print(args, theorem.failure());

  plumb::ReportOptions rows = rows_of_the_paper;
  rows.title = args.title;
  if (args.certificate) args.certificate->write(plumb::certificate(*theorem));
  if (args.latex) args.latex->write(plumb::latex_tables(theorem->branch, rows));
  if (args.svg) args.svg->write(plumb::svg_figure(*theorem, {.title = args.title}));
  return args.json ? print(plumb::as_json(theorem)) : print_theorem_1_1(theorem);
}

const Listed listed({
    .name = "theorem_1_1",
    .summary = "Prove Theorem 1.1 of McKenna, Pacella, Plum and Roth, as they do",
    .description = "Proves that -Laplace u = lambda u + u^3 on the unit square has exactly one positive "
                   "solution for every lambda in [0, 2 pi^2).",
    .options = threads_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
});

}  // namespace cli::theorem_1_1

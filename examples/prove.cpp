// One solution of equations that are typed on the command line.
#include <plumb/plumb.hpp>
#include <plumb/report/problem_certificate.hpp>

#include <iostream>

#include "support/output.hpp"
#include "support/problem.hpp"

/// The sentences on the signs of all unknowns. Their numbers go into `object`.
template <plumb::IntervalScalar I>
std::string signs(const plumb::ProvedSolution<I>& u, nlohmann::ordered_json& object) {
  std::string text;
  for (std::size_t j = 0; j < u.omega().size(); ++j) {
    example::show_stage("counting the nodal domains");
    const plumb::Result<plumb::NodalDomains> count = plumb::nodal_domains(u, j);
    nlohmann::ordered_json& bounds = object["all_nodal_domains"].emplace_back();
    if (count) bounds = {count->least, count->most ? nlohmann::ordered_json(*count->most) : nullptr};
    if (count && j == 0) object["nodal_domains"] = nlohmann::ordered_json(bounds);
    text += j == 0 ? "" : " ";
    text += count ? count->finding
                  : "On the sign of " + u.problem().unknowns()[j] + ", the proof " +
                        count.failure().message() + '.';
  }
  object["statement"] = u.statement() + ' ' + text;
  return text;
}

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  const plumb::Problem<I> problem = example::read_problem<I>(args);
  plumb::ReportOptions report = example::read_report(args, problem.box());

  const plumb::Result<plumb::ProvedSolution<I>> u =
      plumb::prove(problem, example::read_guess(args, problem), example::read_solve_options(args));
  if (!u) return example::print(args, u.failure());
  nlohmann::ordered_json object = plumb::as_json(u, report);
  if (args.has("--sign")) report.note = signs(*u, object);
  example::show_stage("");

  if (args.certificate) args.certificate->write(plumb::certificate(*u));
  if (args.latex) args.latex->write(plumb::latex_tables(*u, report));
  if (args.svg) args.svg->write(plumb::svg_figure(*u, report));
  if (args.json) return example::print(object);
  std::cout << u << report.note << (report.note.empty() ? "" : "\n") << plumb::text_tables(*u, report);
  return true;
}

int main(int argc, char** argv) {
  return example::run(argc, argv,
                      "Proves that equations have a solution near a guess, on a box of one to three axes.",
                      example::problem_options({"--sign", "", "Also bound the number of nodal domains"},
                                               "Enclose the true solution at this point; may be repeated"),
                      EXAMPLE_SCALARS(prove));
}

// −Δu = λu + u^p has exactly one positive solution on a rectangle, for every λ in [0, λ1).
#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>

#include <iostream>

#include "support/output.hpp"

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  const plumb::Rectangle<I> domain{I(args.width), I(args.height)};

  // Choose λ̄, the nodes and their modes, and prove the branch on [0, λ̄]. Then conclude by Corollary 2.2.
  const plumb::Result<plumb::Branch<I>> branch =
      plumb::positive_branch(args.p, domain, {.threads = args.threads, .progress = example::show_progress});
  const plumb::Result<plumb::Uniqueness<I>> theorem = plumb::prove_uniqueness(branch);
  if (!theorem) return example::print(args, theorem.failure());

  if (args.certificate) args.certificate->write(plumb::certificate(*theorem, {args.width, args.height}));
  example::write_reports(args, *theorem);
  if (args.json) return example::print(plumb::as_json(theorem));
  std::cout << plumb::text_tables(*branch) << '\n' << branch << theorem;
  return true;
}

int main(int argc, char** argv) {
  using enum example::Option;
  return example::run(argc, argv,
                      "Proves that -Laplace u = lambda u + u^p on a rectangle has exactly one positive "
                      "solution for every lambda in [0, lambda_1).",
                      {real_p, sides, threads, outputs}, prove<plumb::Interval>);
}

// Proves the theorem of a certificate again, from its data alone.
#include <plumb/report/certificate.hpp>

#include <iostream>
#include <variant>

#include "support/output.hpp"

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  const plumb::Result<plumb::Certified<I>> certified = plumb::check_certificate<I>(
      plumb::read_certificate_file(args.file), {.threads = args.threads, .progress = example::show_progress});
  if (!certified) return example::print(args, certified.failure());
  if (!args.json) {
    std::cout << certified;
    return true;
  }
  const auto* theorem = std::get_if<plumb::Uniqueness<I>>(&certified->theorem);
  nlohmann::ordered_json object =
      theorem != nullptr ? plumb::as_json<plumb::Uniqueness<I>>(*theorem)
                         : plumb::as_json<plumb::Solution<I>>(
                               std::get<plumb::CertifiedSolution<I>>(certified->theorem).solution);
  object["statement"] = certified->statement;
  return example::print(object);
}

int main(int argc, char** argv) {
  using enum example::Option;
  return example::run(argc, argv, "Proves the theorem of a certificate again, and prints the statement.",
                      {file, threads}, EXAMPLE_SCALARS(prove));
}

// Proves the theorem of a certificate again, from its data alone.
#include <plumb/report/certificate.hpp>

#include <iostream>
#include <variant>

#include "support/output.hpp"

template <class Theorem>
nlohmann::ordered_json json_of(const Theorem& theorem) {
  return plumb::as_json<Theorem>(theorem);
}

template <plumb::IntervalScalar I>
nlohmann::ordered_json json_of(const plumb::CertifiedSolution<I>& certified) {
  return json_of(certified.solution);
}

template <plumb::IntervalScalar I>
bool prove(const example::Arguments& args) {
  const plumb::Result<plumb::AnyCertified<I>> certified = plumb::check_any_certificate<I>(
      plumb::read_certificate_file(args.file), {.threads = args.threads, .progress = example::show_progress});
  if (!certified) return example::print(args, certified.failure());
  if (!args.json) {
    std::cout << certified;
    return true;
  }
  nlohmann::ordered_json object =
      std::visit([](const auto& theorem) { return json_of(theorem); }, certified->theorem);
  object["statement"] = certified->statement;
  return example::print(object);
}

int main(int argc, char** argv) {
  using enum example::Option;
  return example::run(argc, argv, "Proves the theorem of a certificate again, and prints the statement.",
                      {file, threads}, EXAMPLE_SCALARS(prove));
}

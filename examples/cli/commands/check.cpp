// Proves the theorem of a certificate again, from its data alone.
#include <plumb/report/all_rectangles.hpp>
#include <plumb/report/certificate.hpp>

#include <iostream>
#include <variant>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::check {

template <class Theorem>
nlohmann::ordered_json json_of(const Theorem& theorem) {
  return plumb::as_json<Theorem>(theorem);
}

template <plumb::IntervalScalar I>
nlohmann::ordered_json json_of(const plumb::CertifiedSolution<I>& certified) {
  return json_of(certified.solution);
}

/// The JSON of a theorem that AnyCertified does not hold whole.
template <class Theorem>
bool print_json(const plumb::Result<Theorem>& theorem) {
  return print(plumb::as_json(theorem));
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const std::string text = plumb::read_certificate_file(args.one("FILE"));
  const plumb::CheckOptions options{.threads = args.threads, .progress = show_progress};
  const std::string kind = args.json ? plumb::certificate_kind(text) : "";
  if (kind == "properties") return print_json(plumb::check_properties_certificate<I>(text));
  if (kind == "solutions") return print_json(plumb::check_solutions_certificate<I>(text));
  if (kind == "all_rectangles_real")
    return print_json(plumb::check_exponent_cover_certificate<I>(text, options));
  if (kind == "whole_diagram") return print_json(plumb::check_whole_diagram_certificate<I>(text, options));
  const plumb::Result<plumb::AnyCertified<I>> certified = plumb::check_any_certificate<I>(text, options);
  if (!certified) return print(args, certified.failure());
  if (!args.json) {
    std::cout << certified;
    return true;
  }
  nlohmann::ordered_json object =
      std::visit([](const auto& theorem) { return json_of(theorem); }, certified->theorem);
  object["statement"] = certified->statement;
  return print(object);
}

const Listed listed({
    .name = "check",
    .summary = "Prove the theorem of a certificate again",
    .description = "Proves the theorem of a certificate again, and prints the statement.",
    .options = Options{{.name = "FILE", .kind = "TEXT", .help = "The certificate", .required = true}} +
               threads_option() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "proof.json",
});

}  // namespace cli::check

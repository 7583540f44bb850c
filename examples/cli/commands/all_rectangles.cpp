// −Δu = λu + u^p has exactly one positive solution on every rectangle, for every λ in [0, λ1).
#include <plumb/proof/all_rectangles.hpp>
#include <plumb/report/all_rectangles.hpp>

#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::all_rectangles {

using Wide = plumb::MpInterval<512>;  // λ may be very close to λ1.

struct Sample {
  std::string text;
  plumb::Rectangle<Wide> domain;
  Wide lambda;
};

Sample read_sample(const std::string& text) {
  const auto refusal = [&](const std::string& rule) {
    return std::invalid_argument("--sample " + plumb::quoted_input(text) + ": " + rule);
  };
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos || comma != text.rfind(',')) throw refusal("expected A,LAMBDA");
  const Wide side(constant("--sample", text.substr(0, comma)));
  const Wide lambda(constant("--sample", text.substr(comma + 1)));
  if (!(side > Wide(0))) throw refusal("A must be positive");
  const plumb::Rectangle<Wide> domain(side, 1);
  if (!(lambda >= Wide(0) && lambda < domain.lambda1())) {
    throw refusal("LAMBDA must be at least 0 and below the first eigenvalue, lambda_1 = " +
                  plumb::lower_decimal(domain.lambda1(), 12) + "...");
  }
  return {text, domain, lambda};
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const int p = read_integer(args, "--p", 2, highest_exponent, 3);
  std::vector<Sample> samples;
  for (const std::string& text : args.all("--sample")) samples.push_back(read_sample(text));

  // Choose the cells and their ω, and then verify each cell, the cover and the joins.
  const plumb::Result<plumb::AllRectangles<I>> theorem =
      plumb::cover_all_rectangles<I>(p, {.threads = args.threads, .progress = show_progress});
  if (!theorem) return print(args, theorem.failure());

  if (args.certificate) args.certificate->write(plumb::certificate(*theorem));
  if (args.latex) args.latex->write(plumb::latex_tables(*theorem, {.title = args.title}));
  if (args.svg) args.svg->write(plumb::svg_figure(*theorem, {.title = args.title}));

  nlohmann::ordered_json object = plumb::as_json(theorem);
  object["samples"] = nlohmann::ordered_json::array();
  if (!args.json) std::cout << plumb::text_tables(*theorem) << '\n' << theorem;
  for (const Sample& sample : samples) {
    const Wide value = plumb::energy_norm(*theorem, sample.domain, sample.lambda);
    const std::string lower = plumb::lower_decimal(value, 7), upper = plumb::upper_decimal(value, 7);
    object["samples"].push_back(nlohmann::ordered_json::array({lower, upper}));
    if (args.json) continue;
    std::cout << "at A,lambda = " << sample.text << ", (|grad u|^2 - lambda |u|^2)^(1/2) lies in [" << lower
              << ", " << upper << "]\n";
  }
  return !args.json || print(object);
}

const Options own_options{
    {"--p", "INTEGER", "The exponent, at least 2 (default 3)"},
    {.name = "--sample",
     .kind = "A,LAMBDA",
     .help = "Enclose (|grad u|^2 - lambda |u|^2)^(1/2) on (0,A) x (0,1); may be repeated",
     .repeated = true}};

const Listed listed({
    .name = "all_rectangles",
    .summary = "Prove that -Laplace u = lambda u + u^p has one positive solution on every rectangle",
    .description = "Proves that -Laplace u = lambda u + u^p, for a p from 2 to 9, has exactly one positive "
                   "solution on every rectangle and for every lambda in [0, lambda_1).",
    .options = own_options + threads_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "--p 3 --svg cover.svg",
});

}  // namespace cli::all_rectangles

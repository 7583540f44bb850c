// −Δu = λu + u^p has exactly one positive solution on every rectangle, for every λ in [0, λ1).
#include <plumb/proof/all_rectangles.hpp>
#include <plumb/report/all_rectangles.hpp>

#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::all_rectangles {

using Wide = plumb::MpInterval<512>;  // λ may be very close to λ1.

/// A constant formula whose value is rational, as text. A plain number stays as it was typed.
std::string exact_number(const std::string& option, const std::string& text) {
  std::string value = constant(option, text);
  if (value.starts_with('['))
    refuse_value(option, text, "an exponent must be a rational number, such as 2.1 or 7/3");
  return value;
}

plumb::ExponentRange read_exponents(const std::string& text) {
  const std::vector<std::string> ends = split(text, ':');
  if (ends.empty() || ends.size() > 2) refuse_value("--p", text, "expected one exponent, or a range A:B");
  plumb::ExponentRange range{exact_number("--p", ends.front()), exact_number("--p", ends.back())};
  if (!plumb::ExponentRange{"1.5", "9"}.contains(range.from) ||
      !plumb::ExponentRange{range.from, "9"}.contains(range.to))
    refuse_value("--p", text, "an exponent must lie between 1.5 and 9, and a range A:B must have A <= B");
  return range;
}

/// The exponent, if the range is one integer.
std::optional<int> one_integer(const plumb::ExponentRange& range) {
  const int p = int(plumb::Interval(range.from).lower());
  const plumb::ExponentRange point{std::to_string(p), std::to_string(p)};
  return point.contains(range.from) && point.contains(range.to) ? std::optional(p) : std::nullopt;
}

struct Sample {
  std::string heading;
  plumb::Rectangle<Wide> domain;
  Wide lambda;
  std::string p;
};

Sample read_sample(const std::string& text, const plumb::ExponentRange& range) {
  const std::vector<std::string> parts = split(text, ',');
  const bool single = plumb::ExponentRange{range.from, range.from}.contains(range.to);
  if (parts.size() != 3 && !(single && parts.size() == 2))
    refuse_value("--sample", text, single ? "expected A,LAMBDA" : "for a range of p, expected A,LAMBDA,P");
  const Wide side(constant("--sample", parts[0])), lambda(constant("--sample", parts[1]));
  if (!(side > Wide(0))) refuse_value("--sample", text, "A must be positive");
  const plumb::Rectangle<Wide> domain(side, 1);
  if (!(lambda >= Wide(0) && lambda < domain.lambda1())) {
    refuse_value("--sample", text,
                 "LAMBDA must be at least 0 and below the first eigenvalue, lambda_1 = " +
                     plumb::lower_decimal(domain.lambda1(), 12) + "...");
  }
  if (parts.size() == 2) return {"A,lambda = " + text, domain, lambda, range.from};
  const std::string p = exact_number("--sample", parts[2]);
  if (!range.contains(p)) refuse_value("--sample", text, "P must be an exponent that --p names");
  return {"A,lambda,p = " + text, domain, lambda, p};
}

template <plumb::IntervalScalar I>
Wide value_at(const plumb::AllRectangles<I>& theorem, const Sample& sample) {
  return plumb::energy_norm(theorem, sample.domain, sample.lambda);
}

template <plumb::IntervalScalar I>
Wide value_at(const plumb::ExponentCover<I>& theorem, const Sample& sample) {
  return plumb::energy_norm(theorem, sample.domain, sample.lambda, sample.p);
}

template <class Theorem>
bool report(const Arguments& args, const plumb::Result<Theorem>& theorem,
            const std::vector<Sample>& samples) {
  if (!theorem) return print(args, theorem.failure());

  if (args.certificate) args.certificate->write(plumb::certificate(*theorem));
  if (args.latex) args.latex->write(plumb::latex_tables(*theorem, {.title = args.title}));
  if (args.svg) args.svg->write(plumb::svg_figure(*theorem, {.title = args.title}));

  nlohmann::ordered_json object = plumb::as_json(theorem);
  object["samples"] = nlohmann::ordered_json::array();
  if (!args.json) std::cout << plumb::text_tables(*theorem) << '\n' << theorem;
  for (const Sample& sample : samples) {
    const Wide value = value_at(*theorem, sample);
    const std::string lower = plumb::lower_decimal(value, 7), upper = plumb::upper_decimal(value, 7);
    object["samples"].push_back(nlohmann::ordered_json::array({lower, upper}));
    if (args.json) continue;
    std::cout << "at " << sample.heading << ", (|grad u|^2 - lambda |u|^2)^(1/2) lies in [" << lower << ", "
              << upper << "]\n";
  }
  return !args.json || print(object);
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  const plumb::ExponentRange range = read_exponents(args.one("--p", "3"));
  std::vector<Sample> samples;
  for (const std::string& text : args.all("--sample")) samples.push_back(read_sample(text, range));

  // Each chooses the cells and their ω, and then verifies each cell, the cover and the joins.
  const plumb::CoverOptions options{.threads = args.threads, .progress = show_progress};
  if (const std::optional<int> p = one_integer(range))
    return report(args, plumb::cover_all_rectangles<I>(*p, options), samples);
  return report(args, plumb::cover_exponents<I>(range, options), samples);
}

const Options own_options{
    {"--p", "P|A:B", "The exponent, or every real one from A to B (default 3)"},
    {.name = "--sample",
     .kind = "A,LAMBDA[,P]",
     .help =
         "Enclose (|grad u|^2 - lambda |u|^2)^(1/2) on (0,A) x (0,1), for the exponent P; may be repeated",
     .repeated = true}};

const Listed listed({
    .name = "all_rectangles",
    .summary = "Prove that -Laplace u = lambda u + u^p has one positive solution on every rectangle",
    .description = "Proves that -Laplace u = lambda u + u^p, for one p or every real p of a range within "
                   "[1.5, 9], has exactly one positive solution on every rectangle and for every lambda in "
                   "[0, lambda_1).",
    .options = own_options + threads_option() + file_options() + bits_option(),
    .drivers = CLI_DRIVERS(run),
    .example = "--p 3 --svg cover.svg",
});

}  // namespace cli::all_rectangles

// A guess from a table or a certificate: docs/guesses.md. Not trusted.
#pragma once
#pragma push_macro("I")
#undef I

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <plumb/approx/guess_table.hpp>
#include <plumb/report/file.hpp>
#include <plumb/report/properties_certificate.hpp>

namespace plumb {

/// A formula in the coordinates and the parameters, or a file.
using GuessPart = std::variant<Formula, std::filesystem::path>;

namespace detail {

using UnitPoints = std::vector<std::vector<double>>;  ///< Those of a grid, on each axis of the unit box.

/// Some unknowns of a guess, counted from 0.
struct GuessSource {
  std::size_t count;
  Sampler sampler;
  std::optional<std::size_t> named{};  ///< The unknown that a table of one function says it holds.
};

inline std::vector<tables::Span> spans_of(const Form& form) {
  std::vector<tables::Span> spans;
  for (const auto& [from, to] : form.region.axes) {
    spans.push_back({coordinate_names[spans.size()], Integrand::with_values(form, from).value<double>(),
                     Integrand::with_values(form, to).value<double>()});
  }
  return spans;
}

inline UnitPoints typed_points(const std::vector<tables::Span>& spans, UnitPoints points) {
  for (std::size_t a = 0; a < spans.size(); ++a) {
    for (double& x : points[a]) x = spans[a].from + x * (spans[a].to - spans[a].from);
  }
  return points;
}

template <class = OnUse>
GuessSource table_source(const Form& form, const std::vector<std::string>& unknowns, std::string_view text) {
  const std::vector<tables::Span> spans = spans_of(form);
  const auto table = std::make_shared<const tables::GridTable>(text, spans, unknowns);
  const auto sampler = [table, spans](std::size_t j, const UnitPoints& points) -> Matrix<double> {
    const std::vector<double> values = table->on_grid(j, typed_points(spans, points));
    const Index rows = std::ssize(points[0]);
    return Eigen::Map<const Matrix<double>>(values.data(), rows, std::ssize(values) / rows);
  };
  return {table->functions(), sampler, table->functions() == 1 ? table->named_unknown() : std::nullopt};
}

template <class = OnUse>
GuessSource formula_source(const Form& form, const Formula& formula) {
  const std::vector<tables::Span> spans = spans_of(form);
  if (formula.tree().has_lap())
    symbolic::reject("a guess may hold no derivative, unlike " + quoted_text(formula.text()));
  const Tape tape = compile({Integrand::with_values(form, formula)},
                            {coordinate_names.begin(), coordinate_names.begin() + std::ssize(spans)});
  return {1, [tape, spans](std::size_t, const UnitPoints& points) {
            return on_grid<double>(tape, typed_points(spans, points), {})[0];
          }};
}

/// The unknowns are matched by name if both problems have the same names, and otherwise by order.
template <class = OnUse>
GuessSource certificate_source(const Form& form, const std::vector<std::string>& unknowns,
                               std::string_view text) {
  using namespace certificates;
  const JsonObject root(certificates::Json::parse(text));
  const std::string kind = kind_of(root);
  if (kind != solution_kind && kind != properties_kind)
    tables::refuse("a guess needs the certificate of one solution, as prove --certificate writes it");
  const SolutionClaim<Interval> claim = read_solution<Interval>(root);
  const std::vector<std::string> names = claim.problem.unknowns();
  if (names.size() != unknowns.size() || claim.problem.box().sides.size() != form.box.sides.size())
    tables::refuse("the certificate's problem must have as many axes and unknowns as this one");
  std::vector<std::size_t> rows;
  for (const std::string& name : unknowns) {
    const auto namesake = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    rows.push_back(std::ranges::is_permutation(names, unknowns) ? namesake : rows.size());
  }
  const auto sampler =
      [own = claim.problem.form(), omega = converted<double>(enclosures<Interval>(claim.omega)), rows](
          std::size_t j, const UnitPoints& points) { return typed_values(own, omega, rows.at(j), points); };
  return {rows.size(), sampler};
}

template <class = OnUse>
GuessSource text_source(const Form& form, const std::vector<std::string>& unknowns, std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  const bool is_json = start != std::string_view::npos && text[start] == '{';
  return is_json ? certificate_source(form, unknowns, text) : table_source(form, unknowns, text);
}

template <class = OnUse>
GuessSource file_source(const Form& form, const std::vector<std::string>& unknowns,
                        const std::filesystem::path& path) {
  const std::string text = read_certificate_file(path);
  try {
    return text_source(form, unknowns, text);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(files::complaint("take a guess from", path, cause_of(error)));
  }
}

inline constexpr const char* guess_count_rule =
    "plumb: there must be one guess for each equation, or none, or one file that has all unknowns";

inline Guess guess_of(const std::vector<GuessSource>& sources, const std::vector<std::string>& unknowns) {
  if (sources.size() == 1 && sources[0].count == unknowns.size()) return Guess(sources[0].sampler);
  const auto is_single = [](const GuessSource& source) { return source.count == 1; };
  require(sources.size() == unknowns.size() && std::ranges::all_of(sources, is_single), guess_count_rule);
  for (std::size_t j = 0; j < sources.size(); ++j) {
    const std::size_t named = sources[j].named.value_or(j);
    if (named != j)
      tables::refuse("the table for " + unknowns[j] + " has the header " + unknowns[named] +
                     "; give the guesses in the order " + listed(unknowns));
  }
  return Guess(Sampler(
      [sources](std::size_t j, const UnitPoints& points) { return sources.at(j).sampler(0, points); }));
}

}  // namespace detail

/// From the text of a table of all unknowns, or of a certificate. Throws std::invalid_argument with the
/// cause, and the line where there is one.
template <IntervalScalar I>
[[nodiscard]] Guess guess_from_text(const Problem<I>& problem, std::string_view text) {
  return detail::guess_of({detail::text_source(problem.form(), problem.unknowns(), text)},
                          problem.unknowns());
}

/// Several guesses in a row, each a formula or a table for each unknown, or one file for all. Throws as
/// guess_from_text does, and names the file.
template <IntervalScalar I>
[[nodiscard]] std::vector<Guess> guesses_from(const Problem<I>& problem,
                                              const std::vector<GuessPart>& parts) {
  using namespace detail;
  const std::vector<std::string> unknowns = problem.unknowns();
  std::vector<Guess> guesses;
  std::vector<GuessSource> sources;
  std::vector<Formula> formulas;
  for (const GuessPart& part : parts) {
    const Formula* const formula = std::get_if<Formula>(&part);
    if (formula != nullptr) formulas.push_back(*formula);
    sources.push_back(formula != nullptr
                          ? formula_source(problem.form(), *formula)
                          : file_source(problem.form(), unknowns, std::get<std::filesystem::path>(part)));
    if (sources.size() < unknowns.size() && sources.back().count == 1 && &part != &parts.back()) continue;
    guesses.push_back(formulas.size() == unknowns.size() ? Guess(formulas) : guess_of(sources, unknowns));
    sources.clear();
    formulas.clear();
  }
  return guesses;
}

/// One such guess. With no parts, it is 0.
template <IntervalScalar I>
[[nodiscard]] Guess guess_from(const Problem<I>& problem, const std::vector<GuessPart>& parts) {
  const std::vector<Guess> guesses = guesses_from(problem, parts);
  detail::require(guesses.size() <= 1, detail::guess_count_rule);
  return guesses.empty() ? Guess() : guesses[0];
}

}  // namespace plumb

#pragma pop_macro("I")

// Any text is refused with one short line, or survives printing and keeps its value when simplified.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <plumb/equation/problem.hpp>

namespace {

using plumb::Formula;
using plumb::Interval;

void expect(bool condition) {
  if (!condition) std::abort();
}

std::optional<Interval> value_of(const Formula& f) {
  std::map<std::string, Interval> point;
  for (const std::string& name : f.names()) point[name] = Interval(name[0] % 5 - 2) / 2;
  try {
    return f.value<Interval>(point);
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

void try_formula(const Formula& f) {
  const std::string text = f.text();
  for (const char c : text) expect(c >= ' ' && c <= '~');
  try {
    expect(Formula(text).text() == text);
  } catch (const std::invalid_argument&) {
    expect(text.size() > 100);  // Only a limit may refuse it.
  }
  const std::optional<Interval> value = value_of(f), simple = value_of(plumb::detail::simplified(f));
  if (value && simple) expect(plumb::overlaps(*value, *simple));
  if (value && plumb::detail::is_identically_zero(f)) expect(plumb::contains(*value, 0));
  value_of(derivative(f, "u"));
}

/// Equations and conditions have ";" between them. A condition has a colon, which comes first if it has no
/// side.
void try_problem(const std::string& text, plumb::Region region) {
  std::vector<std::string> equations;
  std::istringstream parts(text);
  for (std::string part; std::getline(parts, part, ';');) {
    if (part.find(':') == std::string::npos) {
      equations.push_back(part);
    } else {
      region.conditions.emplace_back(part.starts_with(':') ? part.substr(1) : part);
    }
  }
  const plumb::Problem<Interval> problem(equations, region);
  expect(plumb::Problem<Interval>(problem.equations(), problem.region()).text() == problem.text());
  const plumb::detail::Form& form = problem.form();
  std::set<std::string> known(plumb::detail::coordinate_names.begin(),
                              plumb::detail::coordinate_names.begin() + problem.dimension());
  for (const auto& row : form.rows) expect(known.insert(row.unknown).second);
  for (const auto& derivative : form.derivatives) expect(known.insert(derivative.name).second);
  std::vector<Formula> formulas = form.guards;
  for (const auto& row : form.rows)
    formulas.insert(formulas.end(), {row.f0, row.f1, row.lift, row.factor, row.rate});
  for (const Formula& f : formulas) expect(!f.tree().has_lap() && std::ranges::includes(known, f.names()));
}

template <class Action>
void expect_short_refusal(const Action& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    const std::string_view message = error.what();
    expect(message.size() < 800 && message.starts_with("plumb: "));
    for (const char c : message) expect(static_cast<unsigned char>(c) >= ' ');
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  if (text.find('=') == std::string::npos) {
    expect_short_refusal([&] { try_formula(text); });
    return 0;
  }
  for (const plumb::Region& region :
       {plumb::Region(), plumb::Region{.axes = {{-1, 1}}}, plumb::Region{.axes = {{0, 1}}, .periodic = true}})
    expect_short_refusal([&] { try_problem(text, region); });
  return 0;
}

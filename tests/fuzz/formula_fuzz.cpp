// Any text is refused with one short line, or survives printing and keeps its value when simplified.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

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

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  try {
    if (text.find('=') == std::string::npos) {
      try_formula(text);
    } else {
      const plumb::Problem<Interval> problem(text);
      expect(plumb::Problem<Interval>(problem.equations()).text() == problem.text());
    }
  } catch (const std::invalid_argument& error) {
    const std::string_view message = error.what();
    expect(message.size() < 800 && message.starts_with("plumb: "));
    for (const char c : message) expect(static_cast<unsigned char>(c) >= ' ');
  }
  return 0;
}

// Any text is refused as a table with a short message, or gives finite values on the whole box.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string_view>
#include <vector>

#include <plumb/approx/guess_table.hpp>

namespace {

void expect(bool condition) {
  if (!condition) std::abort();
}

void read(std::string_view text, const std::vector<plumb::detail::tables::Span>& box) {
  try {
    const plumb::detail::tables::GridTable table(text, box, {"u", "v"});
    expect(table.functions() == 1 || table.functions() == 2);
    const std::vector<double> values =
        table.on_grid(table.functions() - 1, std::vector(box.size(), std::vector{0.0, 0.3, 1.0}));
    expect(values.size() == (box.size() == 1 ? 3 : 9));
    for (const double value : values) expect(std::isfinite(value));
  } catch (const std::invalid_argument& error) {
    const std::string_view message = error.what();
    expect(message.size() < 600);
    for (std::string_view rest = message; !rest.empty();)
      expect(plumb::detail::is_visible(plumb::detail::take_character(rest)));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  read(text, {{"x", 0, 1}});
  read(text, {{"x", 0, 1}, {"y", 0, 1}});
  return 0;
}

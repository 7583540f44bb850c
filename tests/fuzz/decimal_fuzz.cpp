// Any text is refused with a short message, or is enclosed alike by both scalars and survives printing.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include <plumb/interval/decimal.hpp>
#include <plumb/interval/functions.hpp>

namespace {

using plumb::Interval;
using Wide = plumb::MpInterval<256>;

void expect(bool condition) {
  if (!condition) std::abort();
}

std::optional<Wide> accepted(std::string_view text) {
  try {
    return Wide(text);
  } catch (const std::logic_error& error) {
    const std::string_view message = error.what();
    expect(message.size() < 1200 && message.find('"') != std::string_view::npos);
    for (std::string_view rest = message; !rest.empty();)
      expect(plumb::detail::is_visible(plumb::detail::take_character(rest)));
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  const std::optional<Wide> wide = accepted(text);
  if (!wide) return 0;
  const Interval x(text);
  expect(plumb::contains(plumb::convert<Wide>(x), *wide));

  const int digits = 1 + static_cast<int>(size % 20);
  const Interval printed("[" + plumb::lower_decimal(x, digits) + "," + plumb::upper_decimal(x, digits) + "]");
  expect(plumb::contains(printed, x));

  // Where the C library reads the whole text, its nearest double lies between the ends.
  char* end = nullptr;
  const double nearest = std::strtod(text.c_str(), &end);
  if (end == text.c_str() + size) expect(x.lower() <= nearest && nearest <= x.upper());
  return 0;
}

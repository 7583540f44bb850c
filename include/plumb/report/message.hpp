// For a program that words its own messages as the library does.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/core/quote.hpp>

#include <string>
#include <string_view>

namespace plumb {

/// The first 60 characters of a user's text in quotes, as one line of UTF-8. What cannot be seen is named, as
/// in \x1b for a byte and <U+00A0> for a character.
[[nodiscard]] inline std::string quoted_input(std::string_view text) { return detail::quoted_text(text); }

}  // namespace plumb

#pragma pop_macro("I")

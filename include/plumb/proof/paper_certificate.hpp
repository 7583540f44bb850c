// Checking a certificate of the paper's method, with the library's own proposals for the eigenvalue bounds.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/check.hpp>
#include <plumb/search/paper/eigenvalue_proposals.hpp>

namespace plumb {

/// Proves the theorem of a certificate of format 1 in the scalar I, with no search for solutions and no
/// stored bound. A well-formed text from which it does not follow gives a Failure. A text that is cut,
/// malformed, over a limit or of a later version throws std::invalid_argument, with the place and the cause.
template <IntervalScalar I>
Result<Certified<I>> check_certificate(std::string_view text, const CheckOptions& options = {}) {
  using namespace detail::certificates;
  require_threads(options);
  return check_format_1<I>(read(text), options, detail::own_proposers<I>());
}

}  // namespace plumb

#pragma pop_macro("I")

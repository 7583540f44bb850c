// Checking a certificate, with the library's own proposals for the eigenvalue bounds.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/kinds.hpp>
#include <plumb/proof/paper_certificate.hpp>
#include <plumb/search/general/proposals.hpp>

namespace plumb {

/// As check_certificate, for format 1 and for each kind of format 2.
template <IntervalScalar I>
Result<AnyCertified<I>> check_any_certificate(std::string_view text, const CheckOptions& options = {}) {
  return detail::certificates::check_any(text, options, detail::own_proposers<I>());
}

}  // namespace plumb

#pragma pop_macro("I")

// Checking a certificate, with the library's own proposals for the eigenvalue bounds.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/kinds.hpp>
#include <plumb/proof/paper_certificate.hpp>
#include <plumb/search/curve/choices.hpp>
#include <plumb/search/general/proposals.hpp>

namespace plumb {

/// As check_certificate, for format 1 and for each kind of format 2.
template <IntervalScalar I>
Result<AnyCertified<I>> check_any_certificate(std::string_view text, const CheckOptions& options = {}) {
  return detail::certificates::check_any(text, options, detail::own_proposers<I>());
}

/// As check_any_certificate, for the kind "whole_diagram" alone. It gives all the curves, where the other
/// gives the first.
template <IntervalScalar I>
Result<WholeDiagram<I>> check_whole_diagram_certificate(std::string_view text,
                                                        const CheckOptions& options = {}) {
  using namespace detail::certificates;
  require_threads(options);
  const JsonObject root(Json::parse(text));
  detail::require(root.has("kind") && read_format(root["format"]) == latest_format &&
                      root["kind"].text("the name of a kind") == whole_diagram_kind,
                  "plumb: the certificate is not of a whole diagram");
  return check_whole_diagram_file<I>(root, options);
}

}  // namespace plumb

#pragma pop_macro("I")

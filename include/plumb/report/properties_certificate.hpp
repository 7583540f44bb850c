// Solutions with their properties as certificates, and the checks that give those theorems whole.
#pragma once
#pragma push_macro("I")
#undef I

#include <string>
#include <string_view>

#include <plumb/certificate/properties_kind.hpp>
#include <plumb/proof/properties.hpp>
#include <plumb/report/problem_certificate.hpp>

namespace plumb {
namespace detail::certificates {

/// The keys from the kind up to the solutions.
template <IntervalScalar I>
std::string properties_opening(std::string_view kind, const SolutionProperties<I>& first) {
  return opening(kind) + "\"problem\": " + problem_object(first.solution().problem()) +
         ",\n\"enclose\": " + list_text(first.options().enclose, in_quotes) +
         ",\n\"eigenvalues\": " + std::to_string(first.options().eigenvalues) + ",\n";
}

template <IntervalScalar I>
std::string centre_members(const ProvedSolution<I>& u) {
  return "\"tuning\": " + tuning_object(u.tuning()) +
         ",\n\"omega\": " + list_text(u.omega(), field_object<I>, ",\n");
}

inline std::string kind_of(const JsonObject& root) {
  const bool has_kind = root.has("format") && read_format(root["format"]) > format && root.has("kind");
  return has_kind ? root["kind"].text("the name of a kind") : "";
}

/// Refuses a text that is no certificate of this kind.
inline JsonObject root_of_kind(std::string_view text, std::string_view kind) {
  JsonObject root(Json::parse(text));
  if (kind_of(root) != kind)
    root["format"].reject("this is not a certificate of the kind " + quoted_text(kind));
  return root;
}

}  // namespace detail::certificates

/// The solution, and what was asked of it. No bound is stored. If nothing was asked and the problem is no
/// flow, it is the certificate of the solution alone. Throws std::length_error beyond the limits of
/// docs/certificates.md.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const SolutionProperties<I>& properties) {
  using namespace detail::certificates;
  if (properties.enclosures().empty() && properties.eigenvalues().empty() && !properties.unstable())
    return certificate(properties.solution());
  return within_limits(
      properties_opening(properties_kind, properties) + centre_members(properties.solution()) + "\n}\n",
      read_properties<I, false>);
}

/// The same for all the solutions.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const DistinctSolutions<I>& all) {
  using namespace detail::certificates;
  const auto object = [](const SolutionProperties<I>& each) {
    return '{' + centre_members(each.solution()) + '}';
  };
  return within_limits(properties_opening(solutions_kind, all.solutions().front()) +
                           "\"solutions\": " + list_text(all.solutions(), object, ",\n") + "\n}\n",
                       read_properties<I, true>);
}

/// The key "kind" of a certificate, or "" if it has none. Throws std::invalid_argument for a malformed text.
[[nodiscard]] inline std::string certificate_kind(std::string_view text) {
  using namespace detail::certificates;
  return kind_of(JsonObject(Json::parse(text)));
}

/// As check_any_certificate, for the kind "properties".
template <IntervalScalar I>
Result<SolutionProperties<I>> check_properties_certificate(std::string_view text) {
  using namespace detail::certificates;
  return check_properties_file<I>(root_of_kind(text, properties_kind));
}

/// As check_any_certificate, for the kind "solutions".
template <IntervalScalar I>
Result<DistinctSolutions<I>> check_solutions_certificate(std::string_view text) {
  using namespace detail::certificates;
  return check_solutions_file<I>(root_of_kind(text, solutions_kind));
}

}  // namespace plumb

#pragma pop_macro("I")

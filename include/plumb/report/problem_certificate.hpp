// A proof about a problem in the general form as a certificate. Not trusted.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/solution.hpp>
#include <plumb/report/certificate.hpp>

#include <concepts>
#include <string>
#include <utility>
#include <vector>

namespace plumb {
namespace detail::certificates {

/// A JSON array of what `text` makes of each item.
template <class Item, std::invocable<const Item&> Text>
std::string list_text(const std::vector<Item>& items, const Text& text, const char* separator = ", ") {
  std::string out = "[";
  for (const Item& item : items) out.append(&item == items.data() ? "" : separator).append(text(item));
  return out + ']';
}

/// The text of a formula needs no escape.
inline std::string formula_text(const Formula& f) { return in_quotes(f.text()); }

template <IntervalScalar I>
std::string problem_object(const Problem<I>& problem) {
  std::string parameters;
  for (const auto& [name, value] : problem.parameters())
    parameters += (parameters.empty() ? "" : ", ") + in_quotes(name) + ": " + formula_text(value);
  const auto kind = [](Boundary end) { return in_quotes(boundary_names.at(std::size_t(end))); };
  return "{\"equations\": " + list_text(problem.equations(), in_quotes) +
         ", \"box\": " + list_text(problem.box().sides, formula_text) +
         ", \"boundary\": " + list_text(problem.box().ends, kind) + ", \"parameters\": {" + parameters + "}}";
}

inline std::string double_text(double x) { return in_quotes(exact_text(Interval(x))); }

inline std::string tuning_object(const Tuning& tuning) {
  return "{\"shifts\": " + list_text(tuning.shifts, double_text) +
         ", \"scales\": " + list_text(tuning.scales, double_text) + '}';
}

/// A line for each run of the first axis.
template <IntervalScalar I>
std::string field_object(const Field<I>& field) {
  std::string out =
      "{\"parity\": " + list_text(field.axes(), [](const Modes& modes) { return name_of(modes.parity); }) +
      ", \"highest\": " +
      list_text(field.axes(), [](const Modes& modes) { return std::to_string(modes.highest); }) +
      ", \"coefficients\": [";
  for (Eigen::Index k = 0; k < field.size(); ++k) {
    out.append(k == 0 ? "" : ",").append(k % field.axes()[0].size() == 0 ? "\n " : "");
    out += in_quotes(exact_hex(mid(field[k])));
  }
  return out + "]}";
}

}  // namespace detail::certificates

/// The problem, the norm and ω as JSON, for `check_any_certificate`. No bound is stored. Throws
/// std::length_error beyond the limits of docs/certificates.md.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const ProvedSolution<I>& u) {
  using namespace detail::certificates;
  return within_limits(opening(solution_kind) + "\"problem\": " + problem_object(u.problem()) +
                           ",\n\"tuning\": " + tuning_object(u.tuning()) +
                           ",\n\"omega\": " + list_text(u.omega(), field_object<I>, ",\n") + "\n}\n",
                       read_solution<I>);
}

}  // namespace plumb

#pragma pop_macro("I")

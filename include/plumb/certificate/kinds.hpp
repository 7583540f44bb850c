// Checks a certificate of any format and kind. docs/certificates.md gives the formats.
//
// A kind of format 2 has a header of its own, with a function from the file's root to a printable theorem.
// Here it takes one alternative of AnyCertified and one line of check_any.
#pragma once

#include <plumb/certificate/check.hpp>
#include <plumb/certificate/diagram_kind.hpp>
#include <plumb/certificate/properties_kind.hpp>
#include <plumb/certificate/rectangles_kind.hpp>
#include <plumb/certificate/solution_kind.hpp>
#include <plumb/certificate/whole_diagram_kind.hpp>

#include <locale>
#include <ostream>
#include <sstream>
#include <string>
#include <string_view>
#include <variant>

namespace plumb {

/// What a certificate proves. That need not be what its sender claims, so read `statement`.
template <IntervalScalar I>
struct AnyCertified {
  /// Each new kind adds an alternative, so look for one with std::get_if.
  std::variant<Uniqueness<I>, CertifiedSolution<I>, AllRectangles<I>, ProvedSolution<I>, Diagram<I>,
               CurveUniqueness<I>>
      theorem;
  std::string statement;  ///< In full. It ends with a newline.
};

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const AnyCertified<I>& certified) {
  return out << certified.statement;
}

namespace detail::certificates {

/// The statement of a theorem of format 2 is what it prints.
template <IntervalScalar I, Printable Theorem>
Result<AnyCertified<I>> stated(const Result<Theorem>& theorem) {
  if (!theorem) return theorem.failure();
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << *theorem;
  return AnyCertified<I>{*theorem, out.str()};
}

/// The same for a theorem that the variant lacks. It holds the first solution.
template <IntervalScalar I, Printable Theorem>
Result<AnyCertified<I>> stated_by_solution(const Result<Theorem>& theorem) {
  if (!theorem) return theorem.failure();
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << *theorem;
  return AnyCertified<I>{first_solution_of(*theorem), out.str()};
}

/// The variant has no alternative for real exponents, so it gets an AllRectangles with p = 0 and no cell.
template <IntervalScalar I>
Result<AnyCertified<I>> stated_cover(const Result<ExponentCover<I>>& theorem) {
  if (!theorem) return theorem.failure();
  return AnyCertified<I>{AllRectangles<I>{0, {}, {}, theorem->assumes}, theorem->statement()};
}

/// The check behind `plumb::check_any_certificate`.
template <IntervalScalar I>
Result<AnyCertified<I>> check_any(std::string_view text, const CheckOptions& options,
                                  const Proposers<I>& propose) {
  require_threads(options);
  const JsonObject root(Json::parse(text));
  if (!root.has("format") && root.has("proved"))
    root["proved"].reject("this is a result, as --json prints it; --certificate writes a certificate");
  if (read_format(root["format"]) == format) {
    const Result<Certified<I>> certified = check_format_1<I>(Reader().read(root), options, propose);
    if (!certified) return certified.failure();
    return std::visit(
        [&](const auto& theorem) {
          return AnyCertified<I>{theorem, certified->statement};
        },
        certified->theorem);
  }
  if (!root.has("kind")) root["format"].reject("a later version than format 1 needs the key \"kind\"");
  const std::string kind = root["kind"].text("the name of a kind");
  if (kind == all_rectangles_kind) return stated<I>(check_all_rectangles<I>(root, options));
  if (kind == exponent_cover_kind) return stated_cover(check_exponent_cover_file<I>(root, options));
  if (kind == solution_kind) return stated<I>(check_solution_file<I>(root));
  if (kind == properties_kind) return stated_by_solution<I>(check_properties_file<I>(root));
  if (kind == solutions_kind) return stated_by_solution<I>(check_solutions_file<I>(root));
  if (kind == diagram_kind) return stated<I>(check_diagram_file<I>(root));
  if (kind == curve_uniqueness_kind) return stated<I>(check_curve_uniqueness<I>(root));
  if (kind == whole_diagram_kind) {  // The variant holds its first curve.
    const Result<WholeDiagram<I>> whole = check_whole_diagram_file<I>(root, options);
    if (!whole) return whole.failure();
    return AnyCertified<I>{whole->curves()[0], "proved: " + whole->statement() + '\n'};
  }
  root["kind"].reject("this release does not know the kind " + quoted_text(kind));
}

}  // namespace detail::certificates
}  // namespace plumb

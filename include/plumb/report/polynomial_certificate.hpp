// A proof about a polynomial equation as a certificate. Not trusted: a checker proves what the file says,
// whoever wrote it.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/check.hpp>
#include <plumb/proof/solution.hpp>
#include <plumb/proof/uniqueness.hpp>

#include <stdexcept>
#include <string>
#include <utility>

namespace plumb {

/// The sides as exact text, such as "0.1" or "1/3". Each must lie in the rectangle's enclosure of that side.
/// If it is empty, that enclosure is written.
struct CertificateOptions {
  std::string width{};
  std::string height{};
};

namespace detail::certificates {

/// For texts that need no escape.
inline std::string in_quotes(std::string_view text) { return '"' + std::string(text) + '"'; }

/// Exactly the set x: a short decimal, a hexadecimal float, or "[a, b]" with two of those.
template <IntervalScalar I>
std::string exact_text(const I& x) {
  const auto point = [](const I& end) {
    const std::string below = lower_decimal(end, 17);
    return below == upper_decimal(end, 17) ? below : exact_hex(end);
  };
  return is_point(x) ? point(x) : '[' + point(inf(x)) + ", " + point(sup(x)) + ']';
}

template <IntervalScalar I>
std::string side_text(const std::string& given, const I& side) {
  if (given.empty()) return exact_text(side);
  if (!contains(side, I(given))) {
    throw std::invalid_argument("plumb::certificate: the rectangle of the proof has no side " +
                                quoted_text(given));
  }
  return evenly_spaced(with_ascii_minus(given));
}

/// The start of either kind, up to the sides.
template <IntervalScalar I>
std::string opening(const Rectangle<I>& domain, const CertificateOptions& options) {
  return "{\n\"format\": " + std::to_string(format) +
         ",\n\"problem\": {\"width\": " + in_quotes(side_text(options.width, domain.width())) +
         ", \"height\": " + in_quotes(side_text(options.height, domain.height()));
}

/// A row a line. As a number, an interval is written as a point of it.
template <IntervalScalar I>
void write_rows(std::string& out, const Series<I>& f, Form form) {
  out += '[';
  for (int k = 0; k < f.x().size(); ++k) {
    out += k == 0 ? "\n [" : ",\n [";
    for (int l = 0; l < f.y().size(); ++l) {
      const I& c = f.coefficients()(k, l);
      if (l > 0) out += ',';
      out += in_quotes(form == Form::number ? exact_hex(mid(c)) : exact_text(c));
    }
    out += ']';
  }
  out += ']';
}

template <IntervalScalar I>
void write_coefficients(std::string& out, const Series<I>& f, Form form) {
  out += "\"coefficients\": ";
  write_rows(out, f, form);
}

/// The start of a file of format 2.
inline std::string opening(std::string_view kind) {
  return "{\n\"format\": " + std::to_string(latest_format) + ",\n\"kind\": " + in_quotes(kind) + ",\n";
}

inline std::string name_of(Parity parity) { return in_quotes(parity_names.at(std::size_t(parity))); }

template <IntervalScalar I>
void write_series(std::string& out, const Series<I>& f, Form form) {
  const auto axis = [](const Modes& modes) {
    return "{\"wave\": " + in_quotes(wave_names.at(std::size_t(modes.wave))) +
           ", \"parity\": " + name_of(modes.parity) + '}';
  };
  out += "{\"x\": " + axis(f.x()) + ", \"y\": " + axis(f.y()) + ", ";
  write_coefficients(out, f, form);
  out += '}';
}

template <IntervalScalar I>
void write_term(std::string& out, const Term<I>& term) {
  out += "{\"power\": " + std::to_string(term.power) + ", \"modulus\": " + (term.modulus ? "true" : "false") +
         ", \"coefficient\": [";
  const char* separator = "\n";
  for (const Series<I>& part : term.coefficient.parts()) {
    out += std::exchange(separator, ",\n");
    write_series(out, part, Form::interval);
  }
  out += "]}";
}

/// No file is handed out that its reader would refuse.
template <std::invocable<const JsonObject&> Read>
std::string within_limits(std::string text, const Read& reader) {
  try {
    reader(JsonObject(Json::parse(text)));
  } catch (const std::invalid_argument& error) {
    throw std::length_error("plumb::certificate: the proof does not fit the format: " + cause_of(error));
  }
  return text;
}

inline std::string within_limits(std::string text) {
  return within_limits(std::move(text), [](const JsonObject& root) { Reader().read(root); });
}

}  // namespace detail::certificates

/// The problem and the nodes of `theorem` as JSON, for `check_certificate`. No bound is stored. Throws
/// std::length_error beyond the limits of docs/certificates.md.
template <IntervalScalar I>
[[nodiscard]] std::string certificate(const Uniqueness<I>& theorem, const CertificateOptions& options = {}) {
  using namespace detail::certificates;
  std::string out = opening(theorem.branch.space.domain(), options) +
                    ", \"p\": " + std::to_string(theorem.p) + "},\n\"nodes\": [";
  const char* separator = "\n";
  for (const BranchNode<I>& node : theorem.branch.nodes) {
    out += std::exchange(separator, ",\n");
    out += "{\"lambda\": " + in_quotes(detail::shortest_decimal(node.parameter)) + ", ";
    const detail::Axes odd = detail::sine_shape({}, node.omega.x().highest, node.omega.y().highest);
    write_coefficients(out, Series<I>(detail::on_modes(node.omega, odd)), Form::number);
    out += '}';
  }
  out += "\n]\n}\n";
  return within_limits(std::move(out));
}

/// The same for one solution of `equation`: its terms, σ, the class and ω.
template <Equation E>
[[nodiscard]] std::string certificate(const E& equation, const Solution<typename E::Scalar>& solution,
                                      const CertificateOptions& options = {}) {
  using namespace detail::certificates;
  using I = typename E::Scalar;
  const PolynomialEquation<I> normal = detail::normalised(equation);
  detail::require(detail::identical(normal.domain.width(), solution.space.domain().width()) &&
                      detail::identical(normal.domain.height(), solution.space.domain().height()),
                  "plumb::certificate: the equation and the solution must be on one rectangle");
  std::string out = opening(normal.domain, options) + ", \"terms\": [";
  const char* separator = "\n";
  for (const Term<I>& term : normal.terms) {
    out += std::exchange(separator, ",\n");
    write_term(out, term);
  }
  out += "\n]},\n\"solution\": {\"sigma\": " + in_quotes(exact_text(sup(solution.space.sigma()))) +
         ", \"symmetry\": {\"x\": " + name_of(solution.symmetry.x) +
         ", \"y\": " + name_of(solution.symmetry.y) + "}, \"omega\":\n";
  write_series(out, solution.omega, Form::number);
  out += "}\n}\n";
  return within_limits(std::move(out));
}

}  // namespace plumb

#pragma pop_macro("I")

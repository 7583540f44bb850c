// What a checked certificate proves, in words. The problem's numbers appear as the file has them.
#pragma once

#include <plumb/certificate/reader.hpp>
#include <plumb/check/paper/steps.hpp>
#include <plumb/check/paper/uniqueness.hpp>

#include <locale>
#include <sstream>
#include <string>

namespace plumb::detail::certificates {

inline std::string rectangle_phrase(const CertificateData& data) {
  return detail::rectangle_phrase(data.width, data.height);
}

template <IntervalScalar I>
std::string statement(const CertificateData& data, const Uniqueness<I>& theorem) {
  return uniqueness_statement(theorem, rectangle_phrase(data));
}

/// The sum of the waves of a coefficient. A long one is named by its place in the file.
template <IntervalScalar I>
std::string coefficient_phrase(const TermData& term, std::size_t index) {
  constexpr int longest = 100;
  std::string text;
  int count = 0;
  for (const SeriesData& part : term.parts) {
    part.each_coefficient([&](int k, int l, const Json& value) {
      const std::string exact = evenly_spaced(number_text(value));
      if (count > longest || identical(I(exact), I(0))) return;
      text += (count++ == 0 ? "" : " + ") + exact;
      if (exact.find_first_of("xX") != std::string::npos) {
        text += " (about " + shortest_decimal(plumb::convert<Interval>(I(exact))) + ')';
      }
      text += wave_phrase(part.x.wave, part.x[k], "x/a") + wave_phrase(part.y.wave, part.y[l], "y/b");
    });
  }
  if (count > longest) return "the series at problem.terms[" + std::to_string(index) + "] in the certificate";
  return count == 0 ? "0" : text;
}

template <IntervalScalar I>
std::string equation_phrase(const CertificateData& data, const std::vector<TermData>& terms) {
  std::string sum, coefficients;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    const std::string name = 'c' + std::to_string(k + 1);
    sum += (k == 0 ? "" : " + ") + name;
    if (terms[k].power > 0) sum += terms[k].modulus ? " |u|" : " u";
    if (terms[k].power > 1) sum += '^' + std::to_string(terms[k].power);
    coefficients += "  " + name + " = " + coefficient_phrase<I>(terms[k], k) + '\n';
  }
  std::string text = "-Laplace u = " + (sum.empty() ? "0" : sum) + " on " + rectangle_phrase(data) +
                     " (0, a) x (0, b), with u = 0 on its boundary\n" + coefficients;
  if (text.find('[') != std::string::npos) text += "  an interval stands for each number in it\n";
  return text;
}

/// Whether f = λu + (terms ≥ 0) with a constant λ < λ1. By the maximum principle, every solution but 0 is
/// then positive.
template <IntervalScalar I>
bool forces_positivity(const PolynomialEquation<I>& equation) {
  return std::all_of(equation.terms.begin(), equation.terms.end(), [&](const Term<I>& term) {
    const I* c = as_constant(term.coefficient.parts());
    if (c == nullptr) return false;
    if (term.power == 1) return *c < equation.domain.lambda1();
    return *c >= I(0) && (term.modulus || term.power % 2 == 0);
  });
}

template <IntervalScalar I>
std::string statement(const CertificateData& data, const PolynomialEquation<I>& equation,
                      const Solution<I>& u) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(12);
  out << equation_phrase<I>(data, std::get<SolutionData>(data.claim).terms)
      << "omega is the certificate's series, H has sigma = " << number_phrase(u.space.sigma())
      << ", and the symmetry class is " << parity_names.at(std::size_t(u.symmetry.x)) << '-'
      << parity_names.at(std::size_t(u.symmetry.y)) << '\n'
      << error_line(u) << whole_space_line(u) << "the norm of its gradient lies in " << u.gradient_norm
      << ", its value at the centre in " << u(I(0.5), I(0.5)) << '\n';
  if (u.gradient_norm > I(0) && forces_positivity(equation)) out << "it is positive\n";
  return out.str();
}

}  // namespace plumb::detail::certificates

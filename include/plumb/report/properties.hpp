// A solution with its properties as text, as a theorem in LaTeX and as a figure.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <plumb/proof/properties.hpp>
#include <plumb/report/proved_solution.hpp>

namespace plumb {
namespace detail {

/// Such as "\int_\Omega u^{2}", for math mode.
inline std::string latex_quantity(const Quantity& quantity, const LatexFormulas& math) {
  std::string out = math(quantity.outer());
  const bool alone = quantity.outer().tree().is(symbolic::Kind::name);
  for (const Functional& functional : quantity.functionals()) {
    const symbolic::Tree& argument = functional.argument.tree();
    const bool is_sum = argument.is(symbolic::Kind::add) || argument.is(symbolic::Kind::subtract) ||
                        argument.is(symbolic::Kind::negate);
    std::string own = functional.kind == Functional::Kind::integral
                          ? "\\int_{\\Omega}"
                          : '\\' + functional.word() + "_{\\overline{\\Omega}}";
    own += is_sum ? '(' + math(functional.argument) + ')' : math(functional.argument);
    const std::string name = math.name(functional.name);
    out.replace(out.find(name), name.size(), alone ? own : '(' + own + ')');
  }
  return out;
}

/// The sentences of SolutionProperties::statement that follow those of the solution. The eigenvalues go in a
/// table.
template <IntervalScalar I>
std::string latex_properties(const SolutionProperties<I>& properties, const LatexFormulas& math) {
  std::vector<std::string> items;
  for (std::size_t k = 0; k < properties.enclosures().size(); ++k) {
    items.push_back('$' + latex_quantity(Quantity(properties.options().enclose[k]), math) + "\\in" +
                    latex_interval(properties.enclosures()[k]) + '$');
  }
  std::string out = items.empty() ? "" : "Moreover, " + listed(items) + ".\n";
  if (!properties.eigenvalues().empty())
    out += eigenvalues_text(properties.eigenvalues().size()) + " as the table of eigenvalues shows.\n";
  if (properties.unstable() && *properties.unstable()) out += stability_text(*properties.unstable()) + '\n';
  return out;
}

template <IntervalScalar I>
std::string latex_eigenvalues(const std::vector<I>& eigenvalues) {
  LatexTable table("ll", {"eigenvalue", "enclosure"});
  for (std::size_t k = 0; k < eigenvalues.size(); ++k)
    table.add("$\\mu_{" + std::to_string(k + 1) + "}$", {latex_enclosure(outward_numerals(eigenvalues[k]))});
  return eigenvalues.empty() ? "" : table.text(std::string("The least eigenvalues.") + latex_notation);
}

}  // namespace detail

/// The lines of the solution, and one for each enclosure and eigenvalue.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const SolutionProperties<I>& properties,
                                      const ReportOptions& options = {}) {
  std::string out = text_tables(properties.solution(), options);
  for (std::size_t k = 0; k < properties.enclosures().size(); ++k)
    out += properties.options().enclose[k] + " in " +
           detail::outward_numerals(properties.enclosures()[k]).text() + '\n';
  for (std::size_t k = 0; k < properties.eigenvalues().size(); ++k)
    out += "eigenvalue " + std::to_string(k + 1) + " in " +
           detail::outward_numerals(properties.eigenvalues()[k]).text() + '\n';
  return out;
}

/// The document of the solution, with the properties in its theorem and a table of the eigenvalues.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const SolutionProperties<I>& properties,
                                       const ReportOptions& options = {}) {
  using namespace detail;
  const ProvedSolution<I>& u = properties.solution();
  const LatexProblem problem(u.problem());
  const std::string claims = latex_claims(u, problem.math()) + latex_identity(u, problem.math()) +
                             latex_properties(properties, problem.math());
  return latex_document(options.title, latex_theorem(problem.sentence() + claims, options.note) +
                                           latex_eigenvalues(properties.eigenvalues()) +
                                           latex_solution_tables(u, problem.math(), options));
}

/// That of the solution.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const SolutionProperties<I>& properties,
                                     const ReportOptions& options = {}) {
  return svg_figure(properties.solution(), options);
}

}  // namespace plumb

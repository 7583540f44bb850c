// A proved solution of a Problem as text, as a theorem in LaTeX and as a figure.
#pragma once

#include <plumb/proof/proved_solution.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/latex_formula.hpp>
#include <plumb/report/latex_identity.hpp>
#include <plumb/report/options.hpp>
#include <plumb/report/solution_figure.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// Such as "(0.5, 1/3)".
template <std::invocable<const Formula&> Write>
std::string point_text(const std::vector<Formula>& point, const Write& write) {
  std::string text;
  for (const Formula& coordinate : point) text += (text.empty() ? "(" : ", ") + write(coordinate);
  return text + ')';
}

inline std::string point_text(const std::vector<Formula>& point) {
  return point_text(point, [](const Formula& f) { return f.text(); });
}

/// Two digits of a bound, rounded up or down.
template <IntervalScalar I>
std::string latex_bound(const I& x, bool up) {
  const auto ends = printable(x);
  return latex_number(up ? numeral(&ends.get()->right, 2, MPFR_RNDU)
                         : numeral(&ends.get()->left, 2, MPFR_RNDD));
}

inline std::string latex_theorem(const std::string& body, const std::string& note) {
  return "\\newtheorem{theorem}{Theorem}\n\\begin{theorem}\n\\raggedright\n" + body + "\\end{theorem}\n\n" +
         (note.empty() ? "" : "{\\raggedright " + latex_text(title_characters(note, 5000)) + "\\par}\n\n");
}

/// The phrases of check/general/statement.hpp, in LaTeX.
struct LatexSeries {
  const LatexFormulas& math;
  std::vector<std::string> unknowns;
  std::vector<Axes> waves;
  const Form* form = nullptr;  ///< It must be given if it has a lift.

  /// Such as ", with u symmetric in x about the middle of the box,".
  [[nodiscard]] std::string symmetry() const {
    const std::string text =
        form != nullptr ? symmetry_text(*form, waves, math.notation())
                        : symmetry_text(each([&](std::size_t j) { return math.name(unknowns[j]); }), waves);
    return text.empty() ? "" : ", with " + LatexProblem::with_coordinates(text) + ',';
  }

  template <IntervalScalar I>
  [[nodiscard]] std::string distances(const std::vector<I>& bounds, bool up) const {
    return listed(each([&](std::size_t j) {
      return "\\|" + math.name(unknowns[j]) + '-' + centre(j) + "\\|_\\infty\\leq" +
             latex_bound(bounds[j], up);
    }));
  }

  /// The errors, rounded up, or the radii, rounded down.
  [[nodiscard]] std::string tube(const std::vector<TypedBound>& bounds, bool errors) const {
    std::vector<std::string> items;
    for (const auto& [unknown, order, error, radius] : bounds) {
      if (!(errors ? error : radius)) continue;
      const auto j = static_cast<std::size_t>(std::ranges::find(unknowns, unknown) - unknowns.begin());
      const std::string gap = math.name(unknown) + '-' + centre(j), primes(std::size_t(order), '\'');
      items.push_back("$\\|" + (order == 0 ? gap : ('(' + gap + ')').append(primes)) + "\\|_\\infty\\leq" +
                      latex_bound(errors ? *error : *radius, errors) + '$');
    }
    return listed(items);
  }

  [[nodiscard]] std::string centres() const {
    return listed(each([&](std::size_t j) { return centre(j); })) + basis_text(unknowns.size(), waves) + '$' +
           highest_text(waves, "\\times") + '$' + (form != nullptr ? lift_text(*form, math.notation()) : "");
  }

 private:
  /// Mathematics for each unknown.
  template <std::invocable<std::size_t> Write>
  [[nodiscard]] std::vector<std::string> each(const Write& write) const {
    std::vector<std::string> items(unknowns.size());
    for (std::size_t j = 0; j < items.size(); ++j) items[j] = '$' + write(j) + '$';
    return items;
  }

  /// What is under an accent cannot break.
  [[nodiscard]] std::string centre(std::size_t j) const {
    const std::string name = math.name(unknowns[j]);
    return unknowns[j].size() > 12 ? name + "{}^{\\sim}" : "\\widetilde{" + name + '}';
  }
};

/// The sentences of ProvedSolution::statement that follow the problem.
template <IntervalScalar I>
std::string latex_claims(const ProvedSolution<I>& u, const LatexFormulas& math) {
  const Form form = fixed(u.problem().form());
  const LatexSeries series{math, u.problem().unknowns(), waves_of(u.omega()), &form};
  std::string out = "This problem has a " + solution_noun(form) + series.symmetry() + " such that " +
                    series.tube(u.tube(), true) + ", where " + series.centres() + ".\n" +
                    (u.whole_space() ? "It" : "Among functions of that symmetry, it") +
                    " is nondegenerate, and " + uniqueness_phrase(u.tube()) + series.tube(u.tube(), false) +
                    '.' + nonnegative_text(form, math.notation()) + '\n';
  if (u.morse_index()) return out + "Its Morse index is $" + std::to_string(*u.morse_index()) + "$.\n";
  if (!u.class_morse_index()) return out;
  return out + "Its Morse index among functions of that symmetry is $" +
         std::to_string(*u.class_morse_index()) + "$.\n";
}

/// The true solution at `options.points`, and the leading coefficients of ω.
template <IntervalScalar I>
std::string latex_solution_tables(const ProvedSolution<I>& u, const LatexFormulas& math,
                                  const ReportOptions& options) {
  const std::vector<std::string> names = u.problem().unknowns();
  LatexTable table("ll", {"value", "enclosure"});
  for (const std::vector<Formula>& point : options.points) {
    for (std::size_t j = 0; j < names.size(); ++j) {
      table.add('$' + math.name(names[j]) + point_text(point, math) + '$',
                {latex_enclosure(outward_numerals(u(values_of<I>(point), j)))});
    }
  }
  return (options.points.empty() ? "" : table.text(std::string("The true solution.") + latex_notation)) +
         latex_coefficients(u.problem().form(), converted<double>(u.omega()), math);
}

}  // namespace detail

/// A line for each unknown of the true solution at each of `options.points`, rounded outward.
template <IntervalScalar I>
[[nodiscard]] std::string text_tables(const ProvedSolution<I>& u, const ReportOptions& options = {}) {
  const std::vector<std::string> names = u.problem().unknowns();
  std::string out;
  for (const std::vector<Formula>& point : options.points) {
    for (std::size_t j = 0; j < names.size(); ++j) {
      out += names[j] + detail::point_text(point) + " in " +
             detail::outward_numerals(u(detail::values_of<I>(point), j)).text() + '\n';
    }
  }
  return out;
}

/// The theorem as a document for pdflatex, with a table of the true solution at `options.points`.
template <IntervalScalar I>
[[nodiscard]] std::string latex_tables(const ProvedSolution<I>& u, const ReportOptions& options = {}) {
  const detail::LatexProblem problem(u.problem());
  const std::string claims =
      detail::latex_claims(u, problem.math()) + detail::latex_identity(u, problem.math());
  return detail::latex_document(options.title,
                                detail::latex_theorem(problem.sentence() + claims, options.note) +
                                    detail::latex_solution_tables(u, problem.math(), options));
}

/// Each unknown of the approximate solution: a graph on a line, a map on a rectangle, and five slices in
/// three dimensions. Of the options it uses the title.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const ProvedSolution<I>& u, const ReportOptions& options = {}) {
  detail::Canvas canvas(640, options.title, "A proved solution");
  canvas.paragraph(u.problem().text());
  canvas.paragraph("The true solution is within " + upper_decimal(u.sup_error(), 2) +
                   " of this approximation at every point.");
  const std::vector<std::string> names = u.problem().unknowns();
  double top = canvas.top() + 16;
  for (std::size_t j = 0; j < names.size(); ++j) {
    const detail::figure::Picture picture(u.problem().form(), detail::converted<double>(u.omega()), j);
    top = detail::figure::draw_field(canvas, top, picture, detail::figure::svg_name(names[j]));
  }
  return canvas.document(top);
}

}  // namespace plumb

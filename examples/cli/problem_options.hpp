// The options of the commands that take equations as text.
#pragma once

#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>
#include <plumb/report/guess_file.hpp>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "options.hpp"
#include "output.hpp"

namespace cli {

inline Options problem_options(const std::string& at_help, const std::string& sign_help) {
  const Options own{
      {"EQUATION", "TEXT", "One for each unknown, such as \"-lap(u) = 6*exp(u)\"", true, true},
      {"--box", "[A:]B[,...]",
       "One to three axes, each from A (default 0) to B, as constant formulas (default 1,1)"},
      {"--boundary", "KIND[,KIND...]",
       "dirichlet (default) or neumann: one for all axes, or one for each; or periodic, on a line"},
      {"--bc", "\"[x=A:] EQUATION\"",
       "A condition such as \"x=1: u_x = -5*u\", in place of --boundary for its side and its unknowns; with "
       "no "
       "side, for all that are left; may be repeated",
       true},
      {"--set", "NAME=VALUE", "A parameter; may be repeated", true},
      {"--guess", "FORMULA|@FILE",
       "Where Newton's method starts: a formula or a table for each equation, or one table or certificate "
       "for all (default 0)",
       true},
      {"--at", "X[,Y[,Z]]", at_help, true},
      {"--sign", "", sign_help},
      {"--relax", "", "Let the guess follow the parabolic flow first"},
      {"--basis", "KIND",
       "What the approximate solution is made of: waves or polynomials (default: chosen; with --modes, waves "
       "for a plain problem)"},
      {"--tolerance", "WIDTH", "The width of enclosures to aim at (default: chosen)"}};
  return own + modes_option();
}

inline plumb::Formula formula(const std::string& option, const std::string& text) {
  try {
    return text;
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(option + ": " + cause_of(error));
  }
}

inline plumb::Formula constant_formula(const std::string& option, const std::string& text) {
  plumb::Formula value = formula(option, text);
  static_cast<void>(constant(option, value.text()));
  return value;
}

inline std::vector<std::string> list_items(const std::string& option, const std::string& text) {
  std::vector<std::string> items = split(text, ',');
  for (const std::string& item : items) {
    if (item != text && item.find_first_of("([") != std::string::npos &&
        item.find_first_of(")]") == std::string::npos)
      refuse_value(option, text, "expected numbers with commas between them, and no brackets around them");
  }
  return items;
}

inline std::vector<plumb::Formula> constant_formulas(const std::string& option, const std::string& text) {
  std::vector<plumb::Formula> values;
  for (const std::string& item : list_items(option, text)) values.push_back(constant_formula(option, item));
  return values;
}

/// The name, as formulas hold it, and the rest of "NAME=…".
inline std::pair<std::string, std::string> assignment(const std::string& option, const std::string& text,
                                                      const std::string& form) {
  const std::vector<std::string> sides = split(text, '=');
  if (sides.size() != 2) refuse_value(option, text, "expected " + form + " for one parameter");
  const plumb::Formula name = formula(option, sides[0]);
  if (!name.names().contains(name.text())) refuse_value(option, text, "expected a name before the =");
  return {name.text(), sides[1]};
}

inline plumb::Region read_region(const Arguments& args) {
  plumb::Region region{.axes = {}};
  for (const std::string& axis : list_items("--box", args.one("--box", "1,1"))) {
    const std::vector<std::string> ends = split(axis, ':');
    if (ends.size() > 2) refuse_value("--box", args.one("--box"), "an axis is B or A:B");
    const plumb::Formula to = constant_formula("--box", ends.back());
    region.axes.push_back({ends.size() == 2 ? constant_formula("--box", ends[0]) : 0, to});
  }
  const std::vector<std::string> kinds = split(args.one("--boundary", "dirichlet"), ',');
  for (std::string kind : kinds) {
    std::erase(kind, ' ');
    for (char& c : kind) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    region.periodic = region.periodic || kind == "periodic";
    if (kind != "dirichlet" && kind != "neumann" && kind != "periodic")
      refuse_value("--boundary", args.one("--boundary"),
                   "each kind is dirichlet or neumann, or periodic on a line");
    region.ends.push_back(kind == "neumann" ? plumb::Boundary::neumann : plumb::Boundary::dirichlet);
  }
  for (const std::string& text : args.all("--bc")) {
    try {
      region.conditions.emplace_back(text);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("--bc: " + cause_of(error));
    }
  }
  return region;
}

/// Adds the equation in `text`, or each of a list "[EQUATION, EQUATION]". Brackets that do not enclose the
/// whole text belong to its formulas.
inline void add_equations(const std::string& text, std::vector<std::string>& equations, int levels) {
  std::vector<std::string> items(1);
  std::size_t end = 1;
  for (int depth = 1; text.starts_with('[') && end < text.size(); ++end) {
    const char c = text[end];
    depth += c == '[' || c == '(' ? 1 : c == ']' || c == ')' ? -1 : 0;
    if (depth == 0) break;
    if (depth == 1 && c == ',') {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  if (levels == 0 || !text.starts_with('[') || !text.ends_with(']') || end + 1 != text.size()) {
    equations.push_back(text);
    return;
  }
  for (const std::string& item : items) {
    if (!item.empty()) add_equations(item, equations, levels - 1);
  }
}

inline std::vector<std::string> read_equations(const Arguments& args) {
  constexpr int deepest_list = 8;
  std::vector<std::string> equations;
  for (const std::string& text : args.all("EQUATION")) {
    if (text.find('=') == std::string::npos) {
      throw std::invalid_argument(plumb::quoted_input(text) +
                                  " is neither an option nor an equation with \"=\"; put each equation in "
                                  "quotes, and give each option one value");
    }
    add_equations(text, equations, deepest_list);
  }
  return equations;
}

/// The parameters are those of --set, and these.
template <plumb::IntervalScalar I>
plumb::Problem<I> read_problem(const Arguments& args, plumb::Parameters parameters = {}) {
  for (const std::string& text : args.all("--set")) {
    const auto [name, value] = assignment("--set", text, "NAME=VALUE");
    if (!parameters.emplace(name, constant_formula("--set", value)).second)
      refuse_value("--set", text, "that name already has a value");
  }
  const std::vector<std::string> equations = read_equations(args);
  return plumb::Problem<I>(equations, read_region(args), parameters);
}

/// The formulas and the files of --guess.
template <plumb::IntervalScalar I>
std::vector<plumb::GuessPart> read_guess_parts(const Arguments& args, const plumb::Problem<I>& problem) {
  std::vector<plumb::GuessPart> parts;
  const std::string coordinates = std::string("xyz").substr(0, problem.box().sides.size());
  for (const std::string& text : args.all("--guess")) {
    if (text.starts_with('@')) {
      parts.emplace_back(std::filesystem::path(text.substr(1)));
      continue;
    }
    const plumb::Formula guess = formula("--guess", text);
    if (guess.text().find("lap(") != std::string::npos)
      refuse_value("--guess", text, "it may not hold lap(...)");
    for (const std::string& name : guess.names()) {
      if (problem.parameters().contains(name)) continue;
      if (name.size() > 1 || coordinates.find(name) == std::string::npos)
        refuse_value("--guess", text, name + " is neither a coordinate of the box nor a parameter");
    }
    parts.emplace_back(guess);
  }
  return parts;
}

template <plumb::IntervalScalar I>
plumb::Guess read_guess(const Arguments& args, const plumb::Problem<I>& problem) {
  return plumb::guess_from(problem, read_guess_parts(args, problem));
}

/// The title, and the points of --at, which are checked to lie in the box.
inline plumb::ReportOptions read_report(const Arguments& args, const plumb::Region& region) {
  plumb::ReportOptions report{.title = args.title};
  const auto negative = [](const plumb::Formula& f) {
    return plumb::MpInterval<64>(constant("--at", f.text())) < plumb::MpInterval<64>(0);
  };
  for (const std::string& text : args.all("--at")) {
    const std::vector<plumb::Formula>& point = report.points.emplace_back(constant_formulas("--at", text));
    if (point.size() != region.axes.size())
      refuse_value("--at", text, "a point has one coordinate for each side of --box");
    for (std::size_t a = 0; a < point.size(); ++a) {
      if (negative(point[a] - region.axes[a].from) || negative(region.axes[a].to - point[a]))
        refuse_value("--at", text, "the point lies outside the box");
    }
  }
  return report;
}

inline plumb::Basis read_basis(const Arguments& args) {
  if (!args.has("--basis")) return args.modes > 0 ? plumb::Basis::standard : plumb::Basis::automatic;
  const std::string kind = args.one("--basis");
  if (kind != "waves" && kind != "polynomials") refuse_value("--basis", kind, "it is waves or polynomials");
  return kind == "waves" ? plumb::Basis::waves : plumb::Basis::polynomials;
}

inline plumb::SolveOptions read_solve_options(const Arguments& args) {
  plumb::SolveOptions options{
      .modes = args.modes, .relax = args.has("--relax"), .progress = show_stage, .basis = read_basis(args)};
  if (!args.has("--tolerance")) return options;
  using Wide = plumb::MpInterval<64>;
  const std::string tolerance = constant("--tolerance", args.one("--tolerance"));
  if (Wide(tolerance) < Wide("1e-300") || Wide(tolerance) > Wide("1e100"))
    refuse_value("--tolerance", args.one("--tolerance"), "it must lie between 1e-300 and 1e100");
  options.tolerance = plumb::Interval(tolerance).lower();
  return options;
}

/// The sentences on the signs of all unknowns. Their numbers go into `object`.
template <plumb::IntervalScalar I>
std::string signs(const plumb::ProvedSolution<I>& u, nlohmann::ordered_json& object) {
  std::string text;
  for (std::size_t j = 0; j < u.problem().unknowns().size(); ++j) {
    show_stage("counting the nodal domains");
    const plumb::Result<plumb::NodalDomains> count = plumb::nodal_domains(u, j);
    nlohmann::ordered_json& bounds = object["all_nodal_domains"].emplace_back();
    if (count) bounds = {count->least, count->most ? nlohmann::ordered_json(*count->most) : nullptr};
    if (count && j == 0) object["nodal_domains"] = nlohmann::ordered_json(bounds);
    text += j == 0 ? "" : " ";
    text += count ? count->finding
                  : "On the sign of " + u.problem().unknowns()[j] + ", the proof " +
                        count.failure().message() + '.';
  }
  return text;
}

/// Writes the files that were asked for, and prints the theorem with `report.note` after it.
template <class Theorem>
bool publish(const Arguments& args, const Theorem& theorem, const plumb::ReportOptions& report,
             nlohmann::ordered_json object) {
  show_stage("");
  if (args.certificate) args.certificate->write(plumb::certificate(theorem));
  if (args.latex) args.latex->write(plumb::latex_tables(theorem, report));
  if (args.svg) args.svg->write(plumb::svg_figure(theorem, report));
  const std::string statement = theorem.statement() + (report.note.empty() ? "" : " ") + report.note;
  object["statement"] = statement;
  if (args.json) return print(object);
  std::cout << "proved: " << statement << '\n' << plumb::text_tables(theorem, report);
  return true;
}

}  // namespace cli

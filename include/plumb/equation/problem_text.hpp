// A problem in words, as it was typed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>

namespace plumb::detail {

/// "a", "a and b" or "a, b and c".
inline std::string listed(const std::vector<std::string>& items, const std::string& last = " and ") {
  std::string text;
  for (std::size_t k = 0; k < items.size(); ++k)
    text += (k == 0 ? "" : k + 1 == items.size() ? last : ", ") + items[k];
  return text;
}

/// How a text shows mathematics: a formula, and an equation between two.
struct Notation {
  std::function<std::string(const Formula&)> formula = [](const Formula& f) { return f.text(); };
  std::function<std::string(const Formula&, const Formula&)> equation =
      [](const Formula& f, const Formula& g) { return (f == g).text(); };
};

/// Such as "u = 1 where x = 0; u_x = 0 where x = 1", with each equation once.
template <class = OnUse>
std::string conditions_text(const Form& form, const Notation& math) {
  std::vector<std::pair<std::string, std::vector<std::string>>> groups;
  for (const Condition& condition : form.conditions) {
    const std::string equation = math.equation(condition.equation().left(), condition.equation().right());
    auto group = std::ranges::find(groups, equation, [](const auto& entry) { return entry.first; });
    if (group == groups.end()) group = groups.insert(group, {equation, {}});
    group->second.push_back(
        math.equation(coordinate_names[condition.place()->axis], condition.place()->value));
  }
  std::string text;
  for (const auto& [equation, sides] : groups) {
    const bool all = form.box.sides.size() > 1 && sides.size() == 2 * form.box.sides.size();
    text +=
        (text.empty() ? "" : "; ") + equation + (all ? " on all sides" : " where " + listed(sides, " or "));
  }
  return text;
}

/// Such as "Dirichlet boundary conditions", or "Dirichlet conditions in x and Neumann conditions in y".
template <class = OnUse>
std::string boundary_text(const Form& form, const Notation& math = {}) {
  if (!form.conditions.empty()) {
    std::vector<std::string> periodic;
    for (const std::string& name : form.periodic) periodic.push_back(math.formula(name));
    return "the boundary conditions [" + conditions_text(form, math) +
           (periodic.empty() ? "" : "; periodic for " + listed(periodic)) + ']';
  }
  if (form.region.periodic) return "periodic boundary conditions";
  const std::vector<Boundary>& ends = form.box.ends;
  const bool alike = std::equal(ends.begin() + 1, ends.end(), ends.begin());
  const bool fourth = std::ranges::any_of(form.rows, [](const Row& row) { return row.order == 2; });
  std::vector<std::string> kinds;
  for (std::size_t a = 0; a < (alike ? 1 : ends.size()); ++a) {
    kinds.push_back((ends[a] == Boundary::dirichlet ? "Dirichlet" : "Neumann") +
                    (alike ? " boundary conditions" : " conditions in " + math.formula(coordinate_names[a])));
  }
  return listed(kinds) + (fourth ? " (also on the Laplacian of each unknown of fourth order)" : "");
}

template <class = OnUse>
std::string problem_text(const std::vector<std::string>& equations, const Form& form) {
  std::string text;
  for (const std::string& equation : equations) text += (text.empty() ? "" : ", ") + equation;
  const char* joint = " for ";
  for (const auto& [name, value] : form.parameters)
    text += std::exchange(joint, ", ") + name + " = " + value.text();
  joint = " on (";
  for (const auto& [from, to] : form.region.axes)
    text += std::exchange(joint, " x (") + from.text() + ", " + to.text() + ")";
  return text + " with " + boundary_text(form);
}

}  // namespace plumb::detail

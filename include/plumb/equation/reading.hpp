// Finds the unknowns of typed equations, and the one that each equation belongs to. See docs/formulas.md.
#pragma once

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/highest.hpp>

namespace plumb::detail::symbolic {

[[noreturn]] inline void reject_name(const std::string& name, std::size_t dimension) {
  if (name == "y" || name == "z")
    reject(name + " is not a coordinate of a box in dimension " + std::to_string(dimension) +
           ", a parameter or the unknown of an equation");
  reject(quoted_text(name) + " is not a parameter, a coordinate or the unknown of an equation: " +
         (name == "e" ? "write exp(...) for a power of e, or " : "") +
         (name == "Pi" || name == "PI" ? "write pi for the number, or " : "") +
         "give it a value (--set on a command line), or add an equation with it under the highest "
         "derivative");
}

/// Each equation as parts, with its unknown, and with the factor of u_t if it is a flow.
class Reading {
 public:
  /// Adds the unknowns to the scope. Each difference is the left side less the right.
  template <class = OnUse>
  Reading(Scope& scope, const std::vector<Tree>& differences) : scope_(scope) {
    find_unknowns(differences);
    PartReader reader(scope_);
    for (const Tree& difference : differences)
      parts_.push_back(reader(without_time(scope_.with_operators(difference))));
    plain_ = plain_ && reader.kept_all();
    find_orders();
    assign();
  }

  [[nodiscard]] const std::vector<Parts>& parts() const { return parts_; }
  /// One for each equation.
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
  /// The factor of u_t in each equation, or none.
  [[nodiscard]] const std::vector<Tree>& time_factors() const { return time_factors_; }
  /// Whether all derivatives are Laplacians that are only added and multiplied by constants.
  [[nodiscard]] bool plain() const { return plain_; }

 private:
  /// If there are as many free names as equations, each under lap(…), they are the unknowns however they are
  /// spelt. Otherwise u_x and u_t are derivatives of u.
  template <class = OnUse>
  void find_unknowns(const std::vector<Tree>& differences) {
    Names free, under_lap;
    for (const Tree& f : differences) {
      free.merge(names_in(f));
      for_each_node(f, [&](const Tree& node) {
        if (node.is(Kind::lap)) under_lap.merge(names_in(node));
      });
    }
    std::erase_if(free, [&](const std::string& name) { return scope_.is_given(name); });
    plain_ = free.size() == differences.size() && std::ranges::includes(under_lap, free);
    for (const std::string& name : free) {
      const bool time = !plain_ && name.size() > 2 && name.ends_with("_t");
      const std::string stem = plain_ ? name
                               : time ? name.substr(0, name.size() - 2)
                                      : spelt_jet(name).unknown;
      const bool is_name = stem != "pi" && function_named(stem).value_or(Kind::dx) > Kind::lap;
      if (scope_.is_given(stem) || !is_name || (stem != name && !plain_ && is_derivative(stem)))
        reject_name(name, scope_.dimension());
      if (time) times_.emplace(name, stem);
      spellings_.emplace(stem, name);
      scope_.add_unknown(stem);
    }
  }

  static bool is_derivative(const std::string& name) {
    return name.ends_with("_t") || spelt_jet(name).order() > 0;
  }

  /// The equation without its term in u_t.
  template <class = OnUse>
  Tree without_time(const Tree& f) {
    if (times_.empty()) return f;
    Names names;
    for (const auto& time : times_) names.insert(time.first);
    const std::optional<Affine> linear = raw_affine(f, names);
    if (!linear || linear->coefficients.size() != 1)
      reject(
          "in a flow, each equation has the time derivative of one unknown, such as u_t, as a term of its "
          "own "
          "or with a factor");
    const auto& [name, factor] = *linear->coefficients.begin();
    if (std::ranges::count(owners_, times_.at(name)) > 0)
      reject("two equations have " + quoted_text(name) + ": each unknown needs exactly one");
    owners_.push_back(times_.at(name));
    const Tree worked = scope_.worked_out(factor);
    scope_.guard(worked);
    time_factors_.push_back(simplified(worked));
    return linear->rest;
  }

  template <class = OnUse>
  void find_orders() {
    for (const auto& spelling : spellings_) orders_[spelling.first] = 0;
    for (const Parts& parts : parts_)
      for (const auto& [name, order] : orders_in(scope_, parts))
        orders_[name] = std::max(orders_[name], order);
    const auto lowest = std::ranges::min_element(orders_, {}, [](const auto& entry) { return entry.second; });
    const bool has_derivative =
        std::ranges::any_of(orders_, [](const auto& entry) { return entry.second > 0; });
    if (!has_derivative) reject_underived();
    if (lowest->second == 0 || orders_.size() > parts_.size())
      reject_name(spellings_.at(lowest->first), scope_.dimension());
    for (const auto& [name, order] : orders_) {
      if (order > 4) reject("the equations have an order above 4 in " + quoted_text(name));
      if (order % 2 != 0)
        reject("the highest derivative of " + quoted_text(name) + " has the order " + std::to_string(order) +
               ", and must have 2 or 4");
    }
  }

  [[noreturn]] static void reject_underived() {
    reject(
        "an equation needs lap(...) or another highest derivative of its unknown, and a parameter cannot be "
        "named like an unknown");
  }

  /// The unknowns whose highest derivative is in an equation: by falling order, and then by the alphabet.
  template <class = OnUse>
  [[nodiscard]] std::vector<std::string> candidates(std::size_t i) const {
    std::vector<std::string> names;
    for (const auto& [name, order] : orders_in(scope_, parts_[i]))
      if (order == orders_.at(name) && (owners_.empty() || name == owners_[i])) names.push_back(name);
    std::ranges::stable_sort(names, {}, [&](std::string name) {
      const int order = orders_.at(name);
      for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
      return std::pair(-order, name);
    });
    if (names.empty() && !owners_.empty())
      reject("the flow is not parabolic: the equation with " + quoted_text(owners_[i] + "_t") +
             " lacks the highest derivative of that unknown");
    if (names.empty()) reject_underived();
    return names;
  }

  /// Gives each equation from the next on its first candidate that leaves one for each of the later ones.
  template <class = OnUse>
  bool match(const std::vector<std::vector<std::string>>& choices) {
    if (unknowns_.size() == choices.size()) return true;
    for (const std::string& name : choices[unknowns_.size()]) {
      if (std::ranges::count(unknowns_, name, &Unknown::name) > 0) continue;
      unknowns_.push_back({name, orders_.at(name) / 2});
      if (match(choices)) return true;
      unknowns_.pop_back();
    }
    return false;
  }

  template <class = OnUse>
  void assign() {
    std::vector<std::vector<std::string>> choices;
    for (std::size_t i = 0; i < parts_.size(); ++i) choices.push_back(candidates(i));
    if (match(choices)) return;
    const auto is_shared = [&](const std::vector<std::string>& names) {
      return std::ranges::count(choices, names[0], [](const auto& other) { return other[0]; }) > 1;
    };
    reject("two equations have " + quoted_text(std::ranges::find_if(choices, is_shared)->front()) +
           " under their highest derivative: each unknown needs exactly one");
  }

  Scope& scope_;
  std::map<std::string, std::string> times_;      ///< The unknown of each name such as u_t.
  std::map<std::string, std::string> spellings_;  ///< A name in which each unknown was typed.
  std::map<std::string, int> orders_;
  std::vector<std::string> owners_;  ///< In a flow, the unknown of each equation's u_t.
  std::vector<Parts> parts_;
  std::vector<Tree> time_factors_;
  std::vector<Unknown> unknowns_;
  bool plain_ = true;
};

}  // namespace plumb::detail::symbolic

// Reads the boundary conditions of a problem, side by side. See docs/boundary-conditions.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/scope.hpp>
#include <plumb/formula/affine.hpp>
#include <plumb/formula/identities.hpp>

namespace plumb::detail::symbolic {

/// An unknown, and half the order of its equation.
struct Unknown {
  std::string name;
  int order;
};

/// The lower (0) or the upper (1) end of an axis.
struct Face {
  std::size_t axis, end;
  friend bool operator==(const Face&, const Face&) = default;
};

/// The normal derivative of this order, on a side, of the unknown with this index. Order 0 is the value.
struct Trace {
  std::size_t unknown;
  Face face;
  int order;
  friend bool operator==(const Trace&, const Trace&) = default;
};

/// Σ coefficient·trace = data. The coefficients and the data hold no unknown, nor the side's coordinate.
struct Constraint {
  std::vector<std::pair<Trace, Tree>> terms;
  Tree data;
  std::string text;  ///< For messages.
};

/// Such as "x = 1".
inline std::string face_text(const Scope& scope, Face face) {
  return coordinate_names[face.axis] + (" = " + text_of(scope.end(face.axis, face.end)));
}

/// f on a side. It is not simplified.
inline Tree on_face(const Scope& scope, const Tree& f, Face face) {
  return replaced(f, coordinate_names[face.axis], scope.end(face.axis, face.end));
}

/// All the conditions of a region as constraints: those that were typed, and those that its ends stand for.
class Conditions {
 public:
  template <class = OnUse>
  Conditions(Scope& scope, const Region& region, std::vector<Unknown> unknowns)
      : scope_(scope), unknowns_(std::move(unknowns)), named_(unknowns_.size()) {
    for (const Condition& condition : region.conditions)
      if (condition.place()) add(condition, face_of(condition));
    const std::vector<std::vector<Face>> sided = named_;
    for (const Condition& condition : region.conditions)
      if (!condition.place()) add_where_free(condition, sided);
    for (std::size_t j = 0; j < unknowns_.size(); ++j) {
      if (!region.periodic) {
        add_defaults(j, region.ends);
      } else if (named_[j].empty()) {
        add_periodic(j);
      }
    }
    check_counts(region);
  }

  [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_; }
  [[nodiscard]] const std::vector<std::string>& periodic() const { return periodic_; }
  /// All but the periodic ones, each with its side, in the order of the sides.
  [[nodiscard]] std::vector<Condition> stated() const {
    std::vector<Condition> result;
    for (const Face face : faces())
      for (const auto& [where, equation] : stated_)
        if (where == face) result.push_back(placed(face, equation));
    return result;
  }

 private:
  [[nodiscard]] std::vector<Face> faces() const {
    std::vector<Face> all;
    for (std::size_t a = 0; a < scope_.dimension(); ++a) all.insert(all.end(), {{a, 0}, {a, 1}});
    return all;
  }

  [[nodiscard]] Condition placed(Face face, const Equality& equation) const {
    return {{face.axis, Formula(scope_.end(face.axis, face.end))}, equation};
  }

  [[nodiscard]] std::size_t index_of(const std::string& name) const {
    return static_cast<std::size_t>(std::ranges::find(unknowns_, name, &Unknown::name) - unknowns_.begin());
  }

  template <class = OnUse>
  [[nodiscard]] Face face_of(const Condition& condition) const {
    const auto& [axis, value] = *condition.place();
    const std::string start =
        "the condition " + quoted_text(condition.text()) + " is on no side of the box: ";
    if (axis >= scope_.dimension()) reject(start + coordinate_names[axis] + " is not one of its coordinates");
    for (const std::size_t end : {0U, 1U})
      if (value.names().empty() && is_identically_zero(value - Formula(scope_.end(axis, end)))) {
        if (!scope_.range_of(value.tree())) reject(start + quoted(value.tree()) + " is undefined");
        return {axis, end};
      }
    reject(start + "that axis has the ends " + quoted(scope_.end(axis, 0)) + " and " +
           quoted(scope_.end(axis, 1)));
  }

  /// Left − right, with its derivatives worked out.
  template <class = OnUse>
  Tree difference_of(const Condition& condition, Scope& scope) const {
    const Tree f = scope.with_operators((condition.equation().left() - condition.equation().right()).tree());
    for (const std::string& name : names_in(f))
      if (!scope.is_given(name) && !scope.is_unknown(name))
        reject("in the condition " + quoted_text(condition.text()) + ", " + quoted_text(name) +
               " is not an unknown, a derivative of one, a coordinate or a parameter");
    return scope.worked_out(f);
  }

  template <class = OnUse>
  void add_where_free(const Condition& condition, const std::vector<std::vector<Face>>& sided) {
    Scope scratch(scope_.axes(), scope_.parameters(), unknown_names());
    const std::map<std::string, Jet> jets = scratch.jets_in(difference_of(condition, scratch));
    const std::size_t before = constraints_.size();
    for (const Face face : faces()) {
      const auto is_named = [&](const auto& jet) {
        return std::ranges::count(sided[index_of(jet.second.unknown)], face) > 0;
      };
      if (std::ranges::none_of(jets, is_named)) add(condition, face);
    }
    if (constraints_.size() == before)
      reject("the condition " + quoted_text(condition.text()) + " holds nowhere, since all sides are named");
  }

  [[nodiscard]] Names unknown_names() const {
    Names names;
    for (const Unknown& unknown : unknowns_) names.insert(unknown.name);
    return names;
  }

  /// The guards of a condition are needed only on its side, so it is read in a scope of its own.
  template <class = OnUse>
  void add(const Condition& condition, Face face) {
    std::vector<Span> side = scope_.axes();
    side[face.axis].from = side[face.axis].to = Formula(scope_.end(face.axis, face.end));
    Scope local(side, scope_.parameters(), unknown_names());
    const Tree f = difference_of(condition, local);
    local.guard(f);
    const std::string text = quoted_text(placed(face, condition.equation()).text());
    const auto refuse = [&](const std::string& reason) { reject("the condition " + text + ' ' + reason); };
    const std::string nonlinear = "must be linear in the unknowns and their derivatives";
    for (const Tree& guard : local.guards()) {
      if (mentions(guard, local.functions())) refuse(nonlinear);
      if (!local.range_of(guard)) refuse("may be undefined on its side, because of " + quoted(guard));
      scope_.guard(on_face(scope_, guard, face));
    }
    const std::optional<Affine> linear = affine_in(on_face(scope_, f, face), local.functions());
    if (!linear) refuse(nonlinear);
    Constraint constraint{{}, simplified(-linear->rest), text};
    for (const auto& [name, jet] : local.jets_in(f)) {
      if (!linear->coefficients.contains(name)) continue;
      const std::size_t j = index_of(jet.unknown);
      if (scope_.dimension() > 1 && unknowns_[j].order > 1)
        refuse("names an unknown of fourth order, which takes conditions only on a line");
      if (jet.order() != jet.orders[face.axis])
        refuse("has " + jet.text() + ", which is not a derivative across that side");
      if (jet.order() >= 2 * unknowns_[j].order)
        refuse("has " + jet.text() + ", but may hold only derivatives below the order of the equation");
      constraint.terms.emplace_back(Trace{j, face, jet.order()}, linear->coefficient(name));
      named_[j].push_back(face);
    }
    if (constraint.terms.empty()) refuse("says nothing about an unknown");
    if (scope_.dimension() > 1 && constraint.terms.size() > 1)
      refuse(
          "must give one value or one normal derivative: Robin and coupled conditions work only on a line");
    constraints_.push_back(std::move(constraint));
    stated_.emplace_back(face, condition.equation());
  }

  template <class = OnUse>
  void add_defaults(std::size_t j, const std::vector<Boundary>& ends) {
    for (const Face face : faces()) {
      if (std::ranges::count(named_[j], face) > 0) continue;
      const int lowest = ends[face.axis] == Boundary::dirichlet ? 0 : 1;
      for (int k = lowest; k < 2 * unknowns_[j].order; k += 2) {
        const Equality equation = Formula(shown(j, face.axis, k)) == Formula(0);
        constraints_.push_back({{{Trace{j, face, k}, 1}}, 0, quoted_text(placed(face, equation).text())});
        stated_.emplace_back(face, equation);
      }
    }
  }

  /// u, u_x, lap(u) or dx(lap(u)), as it could be typed.
  [[nodiscard]] Tree shown(std::size_t j, std::size_t axis, int order) const {
    const std::string& name = unknowns_[j].name;
    const std::string slope = Jet{name}.along(axis).text();
    if (order == 1 && !scope_.is_given(slope) && !scope_.is_unknown(slope)) return Tree::named(slope);
    const Tree even = order < 2 ? Tree::named(name) : Tree(Kind::lap, Tree::named(name));
    return order % 2 == 0 ? even : Tree(std::array{Kind::dx, Kind::dy, Kind::dz}[axis], even);
  }

  template <class = OnUse>
  void add_periodic(std::size_t j) {
    periodic_.push_back(unknowns_[j].name);
    for (int k = 0; k < 2 * unknowns_[j].order; ++k)
      constraints_.push_back({{{Trace{j, {0, 1}, k}, 1}, {Trace{j, {0, 0}, k}, -1}}, 0, "of periodicity"});
  }

  /// On a line, unknowns that conditions link need as many conditions as their orders add up to. Elsewhere
  /// an unknown of second order needs one on each side.
  template <class = OnUse>
  void check_counts(const Region& region) const {
    for (std::size_t j = 0; j < unknowns_.size(); ++j) {
      for (const Face face : scope_.dimension() > 1 ? faces() : std::vector<Face>()) {
        if (const auto count = std::ranges::count(named_[j], face); count > 1)
          reject(quoted_text(unknowns_[j].name) + " needs 1 condition on the side " +
                 face_text(scope_, face) + ", and has " + std::to_string(count));
      }
      if (scope_.dimension() == 1) check_count(linked_with(j), region);
    }
  }

  [[nodiscard]] static bool touches(const Constraint& constraint, const std::vector<bool>& group) {
    return std::ranges::any_of(constraint.terms, [&](const auto& term) { return group[term.first.unknown]; });
  }

  template <class = OnUse>
  [[nodiscard]] std::vector<bool> linked_with(std::size_t j) const {
    std::vector<bool> group(unknowns_.size());
    group[j] = true;
    for (std::size_t round = 0; round < unknowns_.size(); ++round)
      for (const Constraint& constraint : constraints_)
        if (touches(constraint, group))
          for (const auto& term : constraint.terms) group[term.first.unknown] = true;
    return group;
  }

  template <class = OnUse>
  void check_count(const std::vector<bool>& group, const Region& region) const {
    std::string names;
    int needed = 0;
    for (std::size_t j = 0; j < group.size(); ++j) {
      if (!group[j]) continue;
      names += (names.empty() ? "" : " with ") + quoted_text(unknowns_[j].name);
      needed += 2 * unknowns_[j].order;
    }
    std::array<int, 2> counts{};
    for (const Constraint& constraint : constraints_)
      if (touches(constraint, group)) ++counts[constraint.terms[0].first.face.end];
    if (counts[0] + counts[1] == needed) return;
    reject(names + " needs " + std::to_string(needed) + " end conditions, and has " +
           std::to_string(counts[0] + counts[1]) + ": " + std::to_string(counts[0]) + " at " +
           face_text(scope_, {0, 0}) + " and " + std::to_string(counts[1]) + " at " +
           face_text(scope_, {0, 1}) +
           (region.periodic
                ? ". An unknown that a condition names is not periodic"
                : ". At an end, the conditions that name an unknown replace all of its default ones"));
  }

  Scope& scope_;
  std::vector<Unknown> unknowns_;
  std::vector<std::vector<Face>> named_;  ///< For each unknown, the side of each typed condition with it.
  std::vector<Constraint> constraints_;
  std::vector<std::pair<Face, Equality>> stated_;
  std::vector<std::string> periodic_;
};

}  // namespace plumb::detail::symbolic

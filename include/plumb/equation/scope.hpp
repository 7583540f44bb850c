// What the names of a problem stand for, and the derivatives of terms in them. See docs/formulas.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/interval.hpp>

namespace plumb::detail::symbolic {

inline constexpr int max_derivative =
    8;  ///< Of any term while it is worked out. An equation keeps at most 4.

/// A partial derivative of an unknown, or with all orders 0 the unknown itself.
struct Jet {
  std::string unknown;
  std::array<int, 3> orders{};

  [[nodiscard]] int order() const { return orders[0] + orders[1] + orders[2]; }
  /// The first axis along which it is taken.
  [[nodiscard]] std::size_t axis() const { return orders[0] > 0 || order() == 0 ? 0 : orders[1] > 0 ? 1 : 2; }
  [[nodiscard]] Jet along(std::size_t a, int times = 1) const {
    Jet result = *this;
    result.orders[a] += times;
    return result;
  }
  /// Such as "u_xxy".
  [[nodiscard]] std::string text() const {
    std::string name = unknown + (order() > 0 ? "_" : "");
    for (std::size_t a = 0; a < orders.size(); ++a)
      name.append(static_cast<std::size_t>(orders[a]), coordinate_names[a][0]);
    return name;
  }
};

/// The derivative that a name such as u_xy spells, or the name with no derivative.
inline Jet spelt_jet(const std::string& name) {
  const std::size_t bar = name.rfind('_');
  if (bar == std::string::npos || bar + 1 == name.size() ||
      name.find_first_not_of("xyz", bar + 1) != std::string::npos)
    return {name};
  Jet jet{name.substr(0, bar)};
  for (const char letter : name.substr(bar + 1)) ++jet.orders[static_cast<std::size_t>(letter - 'x')];
  return jet;
}

/// The coordinates, parameters and unknowns of one problem. It gives each derivative of an unknown a name,
/// and collects the guards under which the derivatives that it works out are the true ones.
class Scope {
 public:
  template <class = OnUse>
  Scope(std::vector<Span> axes, Parameters parameters, const Names& unknowns = {})
      : axes_(std::move(axes)), parameters_(std::move(parameters)) {
    for (const std::string& name : unknowns) add_unknown(name);
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      coordinates_.insert(coordinate_names[a]);
      extents_.push_back(hull(axes_[a].from.value<Interval>(), axes_[a].to.value<Interval>()));
    }
  }

  [[nodiscard]] const std::vector<Span>& axes() const { return axes_; }
  [[nodiscard]] std::size_t dimension() const { return axes_.size(); }
  [[nodiscard]] const Tree& end(std::size_t axis, std::size_t which) const {
    return (which == 0 ? axes_[axis].from : axes_[axis].to).tree();
  }
  [[nodiscard]] Tree length(std::size_t axis) const { return simplified(end(axis, 1) - end(axis, 0)); }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Names& coordinates() const { return coordinates_; }
  /// The names of the unknowns, and of their derivatives so far.
  [[nodiscard]] const Names& functions() const { return functions_; }
  /// The unknowns of order 0.
  [[nodiscard]] const Names& numbers() const { return numbers_; }
  [[nodiscard]] const std::vector<Tree>& guards() const { return guards_; }

  [[nodiscard]] bool is_given(const std::string& name) const {
    return parameters_.contains(name) || coordinates_.contains(name);
  }
  [[nodiscard]] bool is_unknown(const std::string& name) const {
    return jets_.contains(name) && jets_.at(name).order() == 0;
  }
  [[nodiscard]] bool is_constant(const Tree& f) const {
    return !f.has_lap() && !mentions(f, functions_) && !mentions(f, coordinates_);
  }

  void add_unknown(const std::string& name) { add_jet(name, {name}); }
  void add_number(const std::string& name) {
    numbers_.insert(name);
    reserved_.insert(name);
  }
  void add_jet(const std::string& name, const Jet& jet) {
    functions_.insert(name);
    jets_.emplace(name, jet);
  }
  /// A name like `wanted` that nothing else has, or will get.
  std::string fresh(std::string wanted) {
    while (is_given(wanted) || functions_.contains(wanted) || !reserved_.insert(wanted).second) wanted += '_';
    return wanted;
  }

  /// The name of a derivative: its text, unless a parameter or an unknown is called so.
  const std::string& name_of(const Jet& jet) {
    for (const auto& [name, known] : jets_)
      if (known.unknown == jet.unknown && known.orders == jet.orders) return name;
    if (jet.order() > max_derivative) reject(quoted_text(jet.text()) + " has an order above 4");
    const std::string name = fresh(jet.text());
    add_jet(name, jet);
    return jets_.find(name)->first;
  }
  Tree tree_of(const Jet& jet) { return Tree::named(name_of(jet)); }

  /// The unknowns and derivatives in f, by their names.
  [[nodiscard]] std::map<std::string, Jet> jets_in(const Tree& f) const {
    std::map<std::string, Jet> found;
    for (const std::string& name : names_in(f))
      if (jets_.contains(name)) found.emplace(name, jets_.at(name));
    return found;
  }

  void guard(const Tree& f) { add_guards(f, guards_); }

  [[nodiscard]] Tree with_values(Tree f) const {
    for (const auto& [name, value] : parameters_) f = replaced(f, name, value.tree());
    return f;
  }

  /// Encloses f, which holds no unknown, on each of some cells that cover the box. The cells are made smaller
  /// until `suits` holds of each enclosure. Nothing if that fails, or if f is not seen to be defined.
  template <class Suits>
  [[nodiscard]] std::optional<Interval> range_where(const Tree& f, const Suits& suits) const {
    const std::vector<std::string> variables(coordinates_.begin(), coordinates_.end());
    std::vector<std::size_t> axes;
    for (std::size_t a = 0; a < dimension(); ++a)
      if (mentions(f, {coordinate_names[a]})) axes.push_back(a);
    const Tape tape = guarded_tape(with_values(f), variables);
    std::optional<Interval> range;
    std::vector<std::pair<std::vector<Interval>, std::size_t>> cells{{extents_, 0}};
    while (!cells.empty()) {
      auto [cell, depth] = std::move(cells.back());
      cells.pop_back();
      const std::optional<Interval> value = value_on(tape, cell);
      if (value && suits(*value)) {
        range = range ? hull(*range, *value) : *value;
        continue;
      }
      if (axes.empty() || depth == max_halvings) return std::nullopt;
      const std::size_t a = axes[depth % axes.size()];
      const double low = cell[a].lower(), high = cell[a].upper(), middle = std::midpoint(low, high);
      for (const Interval& half : {Interval(low, middle), Interval(middle, high)}) {
        cell[a] = half;
        cells.emplace_back(cell, depth + 1);
      }
    }
    return range;
  }

  /// Encloses f over the box at the values of the parameters, if it is seen to be defined there.
  template <class = OnUse>
  [[nodiscard]] std::optional<Interval> range_of(const Tree& f) const {
    return range_where(f, [](const Interval&) { return true; });
  }

  /// 1 or −1 if f is seen to have that sign on the closed box, and otherwise 0.
  template <class = OnUse>
  [[nodiscard]] int sign_of(const Tree& f) const {
    if (mentions(f, functions_)) return 0;
    const auto range = range_where(f, [](const Interval& value) { return abs(value) > Interval(0); });
    return !range ? 0 : *range > Interval(0) ? 1 : *range < Interval(0) ? -1 : 0;
  }

  /// A typed formula with dx(…), dy(…) and dz(…) for each prime and each name such as u_xy.
  template <class = OnUse>
  [[nodiscard]] Tree with_operators(const Tree& f) const {
    if (f.is(Kind::name) && !is_given(f.name()) && !is_unknown(f.name())) {
      const Jet jet = spelt_jet(f.name());
      if (!is_unknown(jet.unknown)) return f;
      Tree g = Tree::named(jet.unknown);
      for (std::size_t a = 0; a < jet.orders.size(); ++a)
        for (int k = 0; k < jet.orders[a]; ++k) g = Tree(operator_along(a, f), g);
      return g;
    }
    if (!f.has_names() && !f.has_lap()) return f;
    Tree g = f.mapped([&](const Tree& operand) { return with_operators(operand); });
    if (f.is(Kind::prime) && dimension() > 1)
      reject(quoted(f) +
             " has a prime, which needs a box with one axis; write u_x or dx(...), or give a line");
    if (!is_operator(f.kind()) || f.is(Kind::lap)) return g;
    return {operator_along(axis_of(f.kind()), f), g.a()};
  }

  /// The derivative along an axis of an f with no operator, by the chain rule. f is analytic where it is
  /// defined and no base of abs or of a real power vanishes, so the guards say that.
  template <class = OnUse>
  Tree derivative(const Tree& typed, std::size_t axis, int times = 1) {
    Tree f = simplified(typed);
    if (times > 0) guard_smoothness(f);
    for (int k = 0; k < times; ++k) {
      Tree sum = differentiated(f, coordinate_names[axis]);
      for (const auto& [name, jet] : jets_in(f))
        sum = sum + differentiated(f, name) * tree_of(jet.along(axis));
      f = mentions(f, functions_) ? simplified(sum) : sum;
    }
    return f;
  }

  /// Σ weight·∂²f over the axes. No weights stand for Δf.
  template <class = OnUse>
  Tree laplacian(const Tree& f, const std::vector<Tree>& weights = {}) {
    Tree sum;
    for (std::size_t a = 0; a < dimension(); ++a)
      sum = sum + (weights.empty() ? derivative(f, a, 2) : weights[a] * derivative(f, a, 2));
    return simplified(sum);
  }

  /// f with every operator worked out.
  template <class = OnUse>
  Tree worked_out(const Tree& f) {
    if (!f.has_lap()) return f;
    Tree g = f.mapped([&](const Tree& operand) { return worked_out(operand); });
    if (!is_operator(g.kind())) return g;
    guard(g.a());
    return g.is(Kind::lap) ? laplacian(g.a()) : derivative(g.a(), axis_of(g.kind()));
  }

 private:
  static constexpr std::size_t max_halvings = 10;

  static std::size_t axis_of(Kind kind) { return kind == Kind::dy ? 1 : kind == Kind::dz ? 2 : 0; }

  [[nodiscard]] Kind operator_along(std::size_t axis, const Tree& typed) const {
    if (axis >= dimension())
      reject(quoted(typed) + " is a derivative in " + coordinate_names[axis] +
             ", which is not a coordinate of a box in dimension " + std::to_string(dimension()));
    return std::array{Kind::dx, Kind::dy, Kind::dz}[axis];
  }

  template <class = OnUse>
  static std::optional<Interval> value_on(const Tape& tape, const std::vector<Interval>& cell) {
    try {
      return evaluate(tape, cell)[static_cast<std::size_t>(tape.results.back())];
    } catch (const std::domain_error&) {
      return std::nullopt;
    }
  }

  template <class = OnUse>
  void guard_smoothness(const Tree& f) {
    for_each_node(f, [&](const Tree& node) {
      const bool rough =
          node.is(Kind::abs) || node.is(Kind::signed_power) || (node.is(Kind::power) && !node.b().integer());
      if (!rough || is_constant(node)) return;
      if (!mentions(node.a(), functions_) && sign_of(node.a()) == 0)
        reject("a derivative is taken of " + quoted(f) + ", which may not be smooth: " + quoted(node.a()) +
               " may vanish on the box");
      guard(1 / node.a());
    });
  }

  std::vector<Span> axes_;
  std::vector<Interval> extents_;
  Parameters parameters_;
  Names coordinates_, functions_, numbers_, reserved_;
  std::map<std::string, Jet> jets_;
  std::vector<Tree> guards_;
};

}  // namespace plumb::detail::symbolic

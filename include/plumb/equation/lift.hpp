// Writes each unknown as a lift plus a function with zero boundary data. Derivation:
// docs/boundary-conditions.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/conditions.hpp>

namespace plumb::detail::symbolic {

/// The polynomial on (0, 1) whose derivative of this order, from 0 to 3, is 1 at the upper end. The other one
/// of that parity is 0 there. At the lower end, the two even ones (Dirichlet) or the two odd ones (Neumann)
/// are 0. Between two Neumann ends its mean is 0.
inline Formula cardinal_polynomial(int order, Boundary lower) {
  constexpr std::array<std::array<const char*, 2>, 4> polynomials{
      {{"x", "1"},
       {"x", "x^2/2 - 1/6"},
       {"(x^3 - x)/6", "(x^2 - 1)/2"},
       {"x^3/6 - x/2", "x^4/24 - x^2/12 + 7/360"}}};
  return polynomials.at(static_cast<std::size_t>(order))[lower == Boundary::dirichlet ? 0 : 1];
}

/// From the constraints: the ends of each unknown, its lift, and the rows of order 0. All is in the typed
/// coordinates. In the rows of order 0, the name of an unknown stands for it less its lift.
class Lifts {
 public:
  template <class = OnUse>
  Lifts(Scope& scope, std::vector<Unknown> unknowns, std::vector<Constraint> constraints)
      : scope_(scope), unknowns_(std::move(unknowns)), constraints_(std::move(constraints)) {
    for (std::size_t j = 0; j < unknowns_.size(); ++j) {
      kinds_.emplace_back();
      for (std::size_t a = 0; a < scope_.dimension(); ++a)
        kinds_[j].push_back({kind_of(j, {a, 0}), kind_of(j, {a, 1})});
    }
    std::vector<Constraint> others;
    for (const Constraint& constraint : constraints_)
      if (!gives_data(constraint) && !joins_ends(constraint)) others.push_back(constraint);
    for (std::size_t j = 0; j < unknowns_.size(); ++j) {
      for (std::size_t a = 0; a < scope_.dimension(); ++a)
        for (const Trace& trace : carried(j, a))
          if (!data_of(trace)) data_.emplace_back(trace, new_number(trace));
      check_corners(j);
      lifts_.push_back(interpolant(j));
    }
    for (const Constraint& constraint : others) add_row(constraint);
  }

  [[nodiscard]] const Tree& lift(std::size_t j) const { return lifts_[j]; }
  [[nodiscard]] const std::vector<Row>& number_rows() const { return numbers_; }
  [[nodiscard]] const std::map<std::string, std::string>& pinned() const { return pinned_; }

  [[nodiscard]] std::vector<Ends> ends(std::size_t j) const {
    std::vector<Ends> result;
    for (const auto& [lower, upper] : kinds_[j]) {
      if (lower == Boundary::dirichlet) {
        result.push_back(lower == upper ? Ends::dirichlet : Ends::dirichlet_neumann);
      } else {
        result.push_back(lower == upper ? Ends::neumann : Ends::neumann_dirichlet);
      }
    }
    return result;
  }

 private:
  /// A number is (L/4)^j·∂ʲu at an end, which gives its polynomial a size near 1.
  static constexpr long quarter = 4;

  /// Dirichlet where the conditions give each even derivative by itself, and nothing else.
  template <class = OnUse>
  [[nodiscard]] Boundary kind_of(std::size_t j, Face face) const {
    int count = 0;
    for (const Constraint& constraint : constraints_) {
      for (const auto& [trace, coefficient] : constraint.terms) {
        if (trace.unknown != j || trace.face != face) continue;
        if (constraint.terms.size() > 1 || trace.order % 2 != 0) return Boundary::neumann;
        ++count;
      }
    }
    return count == unknowns_[j].order ? Boundary::dirichlet : Boundary::neumann;
  }

  /// The traces that are 0 for the unknown less its lift, so that the lift carries them.
  [[nodiscard]] std::vector<Trace> carried(std::size_t j, std::size_t axis) const {
    std::vector<Trace> traces;
    for (const std::size_t end : {0U, 1U})
      for (int k = kinds_[j][axis][end] == Boundary::dirichlet ? 0 : 1; k < 2 * unknowns_[j].order; k += 2)
        traces.push_back({j, {axis, end}, k});
    return traces;
  }
  [[nodiscard]] bool is_carried(const Trace& trace) const {
    return std::ranges::count(carried(trace.unknown, trace.face.axis), trace) > 0;
  }

  [[nodiscard]] std::optional<Tree> data_of(const Trace& trace) const {
    for (const auto& [known, data] : data_)
      if (known == trace) return data;
    return std::nullopt;
  }

  /// Takes a condition on one carried trace as the data of that trace.
  template <class = OnUse>
  bool gives_data(const Constraint& constraint) {
    const auto& [trace, coefficient] = constraint.terms[0];
    if (constraint.terms.size() > 1 || !is_carried(trace)) return false;
    if (data_of(trace)) reject_dependent(constraint);
    if (scope_.sign_of(coefficient) == 0)
      reject("in the condition " + constraint.text + ", the factor " + quoted(coefficient) + " may be 0");
    scope_.guard(1 / coefficient);
    data_.emplace_back(trace, simplified(constraint.data / coefficient));
    return true;
  }

  /// Gives an odd derivative of a periodic unknown one number for both ends.
  template <class = OnUse>
  bool joins_ends(const Constraint& constraint) {
    const Trace &first = constraint.terms.front().first, &last = constraint.terms.back().first;
    if (first.face == last.face || !is_carried(first)) return false;
    const Tree data = new_number(first);
    data_.insert(data_.end(), {{first, data}, {last, data}});
    return true;
  }

  [[noreturn]] static void reject_dependent(const Constraint& constraint) {
    reject("the condition " + constraint.text + " repeats or contradicts the others");
  }

  [[nodiscard]] Tree scale_of(int order) const {
    return simplified({Kind::power, scope_.length(0) / quarter, order});
  }

  /// A new unknown of order 0 for the trace. Gives the trace in terms of it.
  template <class = OnUse>
  Tree new_number(const Trace& trace) {
    const Jet jet = Jet{unknowns_[trace.unknown].name}.along(0, trace.order);
    Row row{scope_.fresh(jet.text() + std::to_string(trace.face.end)), 0, 0, 0};
    row.end_value = {trace.unknown, trace.order, trace.face.end, Formula(scale_of(trace.order))};
    scope_.add_number(row.unknown);
    numbers_.push_back(row);
    return simplified(Tree::named(row.unknown) / row.end_value->scale.tree());
  }

  /// The trace of a given function.
  template <class = OnUse>
  Tree trace_of(const Tree& f, const Trace& trace) {
    return simplified(on_face(scope_, scope_.derivative(f, trace.face.axis, trace.order), trace.face));
  }

  /// Where two sides meet, each one's trace of the other's data must be the same.
  template <class = OnUse>
  void check_corners(std::size_t j) {
    for (std::size_t a = 0; a < scope_.dimension(); ++a)
      for (std::size_t b = a + 1; b < scope_.dimension(); ++b)
        for (const Trace& first : carried(j, a))
          for (const Trace& second : carried(j, b)) check_corner(first, second);
  }

  template <class = OnUse>
  void check_corner(const Trace& first, const Trace& second) {
    const Tree one = trace_of(*data_of(first), second), other = trace_of(*data_of(second), first);
    const Tree gap = simplified(one - other);
    if (gap.is(0) || is_identically_zero(Formula(gap))) return;
    const std::string sides = face_text(scope_, first.face) + ", " + face_text(scope_, second.face);
    const std::string place = (scope_.dimension() == 2 ? "in the corner " : "on the edge ") + sides;
    if (is_identically_zero(Formula(simplified(scope_.with_values(gap))))) {
      for (const std::string& name : names_in(gap))
        if (scope_.parameters().contains(name))
          pinned_.emplace(name, "the boundary data agree " + place + " only for some of its values");
      return;
    }
    const Jet jet = Jet{unknowns_[first.unknown].name}
                        .along(first.face.axis, first.order)
                        .along(second.face.axis, second.order);
    reject(std::string("the boundary data ") +
           (scope_.sign_of(gap) != 0 ? "disagree " : "are not seen to agree ") + place + ": there " +
           quoted_text(jet.text()) + " is " + quoted(one) + " by the side " + face_text(scope_, first.face) +
           ", and " + quoted(other) + " by the side " + face_text(scope_, second.face));
  }

  /// Axis by axis, it adds the polynomial that has the part of the data that is still missing.
  template <class = OnUse>
  Tree interpolant(std::size_t j) {
    Tree lift;
    for (std::size_t a = 0; a < scope_.dimension(); ++a) {
      std::vector<std::pair<Trace, Tree>> missing;
      for (const Trace& trace : carried(j, a)) {
        const Tree gap = simplified(*data_of(trace) - trace_of(lift, trace));
        if (!gap.is(0) && !is_identically_zero(Formula(gap))) missing.emplace_back(trace, gap);
      }
      if (!missing.empty()) lift = simplified(lift + polynomial_with(missing, a));
    }
    return lift;
  }

  /// The table would give such an unknown a linear lift, which v must cancel. A cubic that is 0 at both ends
  /// is five times smaller, and so are the errors that it passes on.
  [[nodiscard]] bool is_periodic_second_order(std::size_t j) const {
    return unknowns_[j].order == 1 && std::ranges::any_of(constraints_, [&](const Constraint& constraint) {
             const Trace &first = constraint.terms.front().first, &last = constraint.terms.back().first;
             return first.unknown == j && first.face != last.face;
           });
  }

  /// The polynomial along an axis with these traces, and 0 for the other carried ones. Unless it is linear,
  /// it is written in powers of the distance from the middle, which keeps its enclosures narrow.
  template <class = OnUse>
  [[nodiscard]] Tree polynomial_with(const std::vector<std::pair<Trace, Tree>>& traces,
                                     std::size_t axis) const {
    const Tree length = scope_.length(axis), x = Tree::named("x");
    const auto& kinds = kinds_[traces[0].first.unknown][axis];
    const bool linear = std::ranges::count(kinds, Boundary::dirichlet) > 0 &&
                        std::ranges::all_of(traces, [](const auto& trace) { return trace.first.order < 2; });
    const Tree centre = linear ? Tree() : simplified(Tree(1) / 2);
    std::vector<Tree> coefficients(5);
    for (const auto& [trace, data] : traces) {
      const bool upper = trace.face.end == 1;
      Tree shape = cardinal_polynomial(trace.order, kinds[upper ? 0 : 1]).tree();
      if (trace.order == 1 && is_periodic_second_order(trace.unknown)) shape = Formula("x^3 - x^2").tree();
      if (!upper) shape = replaced(shape, "x", 1 - x);
      const Tree weight = Tree(Kind::power, upper ? length : -length, trace.order) * data;
      for (std::size_t p = 0; p < coefficients.size(); ++p) {
        coefficients[p] = coefficients[p] + simplified(replaced(shape, "x", centre)) * weight;
        shape = differentiated(shape, "x") / static_cast<long>(p + 1);
      }
    }
    const Tree place = (Tree::named(coordinate_names[axis]) - scope_.end(axis, 0)) / length - centre;
    Tree sum;
    for (std::size_t p = 0; p < coefficients.size(); ++p)
      sum = sum + coefficients[p] * Tree(Kind::power, place, static_cast<long>(p));
    return simplified(sum);
  }

  /// The size of a constant at the values of the parameters. It only chooses a scale.
  template <class = OnUse>
  [[nodiscard]] double size_of(const Tree& f) const {
    const std::optional<Interval> value = scope_.range_of(f);
    return value ? abs(*value).upper() : 0;
  }

  /// A condition is r = 0, with r the mean of a function on (A, B), since w(e) = mean(w + (x − e′)w′) for an
  /// end e and the other end e′. The row of a number c says that c is the mean of c − κr. Any κ ≠ 0 will do.
  template <class = OnUse>
  void add_row(const Constraint& constraint) {
    Tree ends = -constraint.data;                                       // The part of r that the lifts give.
    std::map<std::string, std::pair<Jet, std::array<Tree, 2>>> values;  // The factor of w at each end.
    double size = 0;
    for (const auto& [trace, coefficient] : constraint.terms) {
      size = std::max(size, size_of(coefficient / scale_of(trace.order)));
      ends = ends + coefficient * data_of(trace).value_or(trace_of(lifts_[trace.unknown], trace));
      if (is_carried(trace)) continue;
      const Jet w = Jet{unknowns_[trace.unknown].name}.along(0, trace.order);
      values[w.text()].first = w;
      values[w.text()].second[trace.face.end] = coefficient;
    }
    if (!(size > 1e-200 && size < 1e200))
      reject("the factors in the condition " + constraint.text + " are 0, or not between 1e-200 and 1e200");
    Tree r = ends;
    for (const auto& entry : values) {
      const auto& [w, factors] = entry.second;
      const Tree both = factors[0] + factors[1];
      const Tree weight =
          both * Tree::named("x") - factors[0] * scope_.end(0, 1) - factors[1] * scope_.end(0, 0);
      r = r + both * scope_.tree_of(w) + weight * scope_.tree_of(w.along(0));
    }
    if (values.empty() && !mentions(simplified(r), scope_.numbers())) reject_dependent(constraint);
    Row& row = free_row(ends);
    const Tree slope = differentiated(ends, row.unknown);
    const Tree kappa(raised(Rational(2), -std::ilogb(std::max(size, size_of(slope)))));
    const Tree f0 = Tree::named(row.unknown) - (scope_.sign_of(slope) < 0 ? -kappa : kappa) * r;
    row.f0 = Formula(affine_in(f0, scope_.numbers()).value().tree());
    paired_.insert(row.unknown);
  }

  /// Of the numbers that have no condition yet, the one that weighs most in `ends`. The count of the
  /// conditions leaves one for each.
  template <class = OnUse>
  Row& free_row(const Tree& ends) {
    return *std::ranges::max_element(numbers_, {}, [&](const Row& row) {
      return paired_.contains(row.unknown) ? -1.0 : size_of(differentiated(ends, row.unknown));
    });
  }

  Scope& scope_;
  std::vector<Unknown> unknowns_;
  std::vector<Constraint> constraints_;
  std::vector<std::vector<std::array<Boundary, 2>>> kinds_;  ///< By unknown, axis and end.
  std::vector<std::pair<Trace, Tree>> data_;
  std::vector<Tree> lifts_;
  std::vector<Row> numbers_;
  Names paired_;
  std::map<std::string, std::string> pinned_;
};

}  // namespace plumb::detail::symbolic

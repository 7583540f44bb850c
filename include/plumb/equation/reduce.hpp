// Brings equations to the general form, or says why they have none. docs/formulas.md gives the steps.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/form.hpp>
#include <plumb/equation/lift.hpp>
#include <plumb/equation/reading.hpp>
#include <plumb/equation/translate.hpp>

namespace plumb::detail::symbolic {

inline constexpr std::size_t max_unknowns = 8;
inline constexpr int max_degree = 100;

/// The degree of a simplified polynomial. Any other function counts as its argument does.
inline double degree_of(const Tree& f) {
  if (f.operands() == 0) return f.is(Kind::name) ? 1 : 0;
  const double a = degree_of(f.a()), b = f.operands() == 2 ? degree_of(f.b()) : 0;
  if (f.is(Kind::multiply)) return a + b;
  if ((f.is(Kind::power) || f.is(Kind::signed_power)) && f.b().is(Kind::number))
    return a * std::max(1.0, std::abs(mpq_get_d(f.b().number().get())));
  return std::max(a, b);
}

/// The value of a formula that must be a constant.
template <class = OnUse>
Interval constant_value(const Formula& f, const std::string& what) {
  const Tree& tree = f.tree();
  if (tree.has_names() || tree.has_lap()) reject(what + " must be a constant formula, not " + quoted(tree));
  const std::optional<Interval> value = Scope({}, {}).range_of(tree);
  if (!value || !is_finite(*value)) reject(what + ", " + quoted(tree) + ", is undefined or too large");
  static_cast<void>(Formula(f.text()));  // Certificates store the text, so it must be within the limits.
  return *value;
}

inline bool is_fair_length(const Interval& side) {
  return side >= inf(Interval("1e-6")) && side <= Interval(1e6);
}

inline Formula length_of_span(const Span& span) {
  return span.from.is_zero() ? span.to : detail::simplified(span.to - span.from);
}

/// The region with one kind of end for each axis, and with its conditions as their texts read.
template <class = OnUse>
Region checked_region(Region region) {
  const std::size_t axes = region.axes.size();
  if (axes < 1 || axes > 3) reject("a box has 1 to 3 sides");
  if (region.ends.size() <= 1)
    region.ends.resize(axes, region.ends.empty() ? Boundary::dirichlet : region.ends[0]);
  if (region.ends.size() != axes) reject("a box has one kind of boundary for all its axes, or one for each");
  for (std::size_t a = 0; a < axes; ++a) {
    const Span& span = region.axes[a];
    if (!(abs(constant_value(span.from, "the start of an axis")) <= Interval(1e6)))
      reject("an axis starts between -1e6 and 1e6, unlike " + quoted(span.from.tree()));
    static_cast<void>(constant_value(span.to, "a side of the box"));
    if (!is_fair_length(constant_value(length_of_span(span), "a side of the box")))
      reject("a side of the box is a length between 1e-6 and 1e6, unlike " +
             quoted(length_of_span(span).tree()) + "; this axis goes from " + quoted(span.from.tree()) +
             " to " + quoted(span.to.tree()));
    if (region.ends[a] != Boundary::dirichlet && region.ends[a] != Boundary::neumann)
      reject("a boundary is dirichlet or neumann");
  }
  if (region.periodic && axes > 1) reject("periodic boundary conditions work only on a line");
  if (region.conditions.size() > max_conditions)
    reject("a problem has at most " + std::to_string(max_conditions) + " boundary conditions");
  for (Condition& condition : region.conditions) condition = condition.text();
  return region;
}

/// The parameters under the names that formulas hold.
template <class = OnUse>
Parameters checked_parameters(const Parameters& typed, const std::vector<Equality>& equations,
                              const Region& region) {
  Names used;
  for (const Equality& equation : equations) used.merge((equation.left() - equation.right()).names());
  for (const Condition& c : region.conditions)
    used.merge((c.equation().left() - c.equation().right()).names());
  Parameters parameters;
  for (const auto& [text, value] : typed) {
    const std::string name = canonical_name(text);
    for (std::size_t a = 0; a < region.axes.size(); ++a)
      if (name == coordinate_names[a])
        reject("a parameter cannot be named " + name + ", which is a coordinate");
    static_cast<void>(constant_value(value, "the value of " + quoted_text(name)));
    if (!parameters.emplace(name, value).second) reject(quoted_text(name) + " is given two values");
    if (!used.contains(name)) reject("the parameter " + quoted_text(name) + " is in none of the equations");
  }
  return parameters;
}

/// The steps from typed equations to their form. The rows are first found for the typed unknowns, in the
/// typed coordinates. Then the lifts are taken off, and the box is moved to 0 and stretched.
class Reduction {
 public:
  template <class = OnUse>
  Reduction(const std::vector<Equality>& equations, const Region& region, const Parameters& parameters)
      : form_(first_form(equations, region, parameters)), scope_(form_.region.axes, form_.parameters) {
    std::vector<Tree> differences;
    differences.reserve(equations.size());
    for (const Equality& equation : equations)
      differences.push_back((equation.left() - equation.right()).tree());
    const Reading reading(scope_, differences);
    unknowns_ = reading.unknowns();
    const Conditions conditions(scope_, form_.region, unknowns_);
    note_conditions(conditions, differences);
    const Lifts lifts(scope_, unknowns_, conditions.constraints());
    start_rows(lifts);
    const bool semilinear = read_semilinear(reading.parts());
    if (!semilinear) read_general(reading.parts());
    form_.plain = form_.plain && semilinear && reading.plain() && has_plain_names();
    if (!reading.time_factors().empty()) read_rates(reading.time_factors());
    for (const Row& row : form_.rows) check_row(row);
    guards_ = worked_out_guards();
    for (std::size_t j = 0; j < unknowns_.size(); ++j) extend_powers(j);
    place_box();
    change_variables(lifts.number_rows());
  }

  [[nodiscard]] const Form& form() const { return form_; }

 private:
  template <class = OnUse>
  static Form first_form(const std::vector<Equality>& equations, const Region& region,
                         const Parameters& parameters) {
    if (equations.empty() || equations.size() > max_unknowns)
      reject("a problem has 1 to " + std::to_string(max_unknowns) + " equations, one for each unknown");
    Form form;
    form.region = checked_region(region);
    form.parameters = checked_parameters(parameters, equations, form.region);
    form.box.ends = form.region.ends;
    form.plain = region.conditions.empty() && !region.periodic &&
                 std::ranges::all_of(region.axes, [](const Span& span) { return span.from.is_zero(); });
    return form;
  }

  [[nodiscard]] bool has_plain_names() const {
    const auto is_used = [&](const char* name) {
      return form_.parameters.contains(name) || scope_.is_unknown(name);
    };
    return std::ranges::none_of(coordinate_names, is_used);
  }

  template <class = OnUse>
  void note_conditions(const Conditions& conditions, const std::vector<Tree>& differences) {
    if (!form_.region.conditions.empty()) form_.conditions = conditions.stated();
    form_.periodic = conditions.periodic();
    const auto has_x = [](const Tree& f) { return mentions(simplified(f), {"x"}); };
    if (form_.periodic.size() == unknowns_.size() && std::ranges::none_of(differences, has_x))
      reject(
          "a periodic problem with no x in it is degenerate by translation: each shift of a solution is a "
          "solution. For the even ones, take Neumann ends on half the period, and for the odd ones Dirichlet "
          "ends");
  }

  /// The box gets the ends that all unknowns have on an axis, if they are alike.
  template <class = OnUse>
  void start_rows(const Lifts& lifts) {
    form_.pinned = lifts.pinned();
    for (std::size_t j = 0; j < unknowns_.size(); ++j)
      form_.rows.push_back(
          {unknowns_[j].name, unknowns_[j].order, 0, 0, lifts.ends(j), Formula(lifts.lift(j))});
    bool alike = true;
    for (std::size_t a = 0; a < scope_.dimension(); ++a) {
      const auto all_have = [&](Ends ends) {
        return std::ranges::all_of(form_.rows, [&](const Row& row) { return row.ends[a] == ends; });
      };
      form_.box.ends[a] = all_have(Ends::neumann) ? Boundary::neumann : Boundary::dirichlet;
      alike = alike && (all_have(Ends::neumann) || all_have(Ends::dirichlet));
    }
    for (Row& row : form_.rows) row.ends.resize(alike ? 0 : row.ends.size());
  }

  [[nodiscard]] bool has_derivative(const Tree& f, int least = 1) const {
    return std::ranges::any_of(scope_.jets_in(f),
                               [&](const auto& entry) { return entry.second.order() >= least; });
  }

  /// The constant c such that the highest part is c·u, if there is one.
  template <class = OnUse>
  [[nodiscard]] std::optional<Tree> leading_factor(const Parts& parts, const Unknown& unknown) const {
    const Tree& top = parts[static_cast<std::size_t>(unknown.order)];
    if (scope_.jets_in(top).size() != 1 || (unknown.order == 1 && !parts[2].is(0))) return std::nullopt;
    const Tree factor = differentiated(top, unknown.name);
    if (!scope_.is_constant(factor) ||
        !is_identically_zero(Formula(top - factor * Tree::named(unknown.name))))
      return std::nullopt;
    return factor;
  }

  [[nodiscard]] Tree at_zero(Tree f) const {
    for (const Unknown& unknown : unknowns_) f = replaced(f, unknown.name, 0);
    return f;
  }

  [[nodiscard]] bool has_end(const Row& row, std::size_t axis, Ends kind) const {
    return ends_of(form_, row, axis) != (kind == Ends::dirichlet ? Ends::neumann : Ends::dirichlet);
  }
  [[nodiscard]] bool has_dirichlet_end(const Row& row) const {
    for (std::size_t a = 0; a < scope_.dimension(); ++a)
      if (has_end(row, a, Ends::dirichlet)) return true;
    return false;
  }

  /// Why f1, less its value where the unknowns are 0, may not meet the row's boundary conditions.
  template <class = OnUse>
  [[nodiscard]] std::optional<std::string> obstacle(const Row& row, const Tree& f1) const {
    const std::string start = "lap(...) is taken of " + quoted(f1) + ", which ";
    if (has_derivative(f1)) return start + "may hold a derivative only on a line";
    for (std::size_t a = 0; a < scope_.dimension(); ++a)
      if (has_end(row, a, Ends::neumann) && mentions(f1, {coordinate_names[a]}))
        return start + "may not depend on " + coordinate_names[a] + ", as that axis has Neumann ends";
    for (const Row& other : form_.rows)
      if (mentions(f1, {other.unknown}) && (other.ends != row.ends || !other.lift.is_zero()))
        return start + "may hold " + quoted_text(other.unknown) +
               " only if that has zero data, of the kind that " + quoted_text(row.unknown) + " has";
    if (has_dirichlet_end(row) && !scope_.range_of(at_zero(f1)))
      return start + "may be undefined where the unknowns are 0";
    return std::nullopt;
  }

  /// Makes f1 meet the boundary conditions whenever the unknowns do, with f0 − Δf1 unchanged.
  template <class = OnUse>
  void set_sides(Row& row, Tree f0, Tree f1) {
    if (const auto reason = obstacle(row, f1)) reject(*reason);
    if (has_dirichlet_end(row)) {
      const Tree rest = at_zero(f1);
      scope_.guard(rest);
      f0 = simplified(f0 - scope_.laplacian(rest, weights_));
      f1 = simplified(f1 - rest);
    }
    row.f0 = Formula(f0);
    row.f1 = Formula(f1);
  }

  /// With p0 + Δp1 + Δ²p2 = 0: −Δu = p0/c if p1 = cu and p2 = 0, and Δ²u = −p0/c − Δ(p1/c) if p2 = cu. It is
  /// false, and changes nothing, unless all equations are so. On a line, p1 is kept only if no equation has a
  /// derivative in p0, and all unknowns have zero data of one kind.
  template <class = OnUse>
  bool read_semilinear(const std::vector<Parts>& all) {
    const bool line = scope_.dimension() == 1;
    const bool bare = !has_lift(form_) && form_.rows[0].ends.empty() &&
                      std::ranges::none_of(all, [&](const Parts& parts) { return has_derivative(parts[0]); });
    std::vector<Tree> factors;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::optional<Tree> factor = leading_factor(all[i], unknowns_[i]);
      const Tree f1 = unknowns_[i].order == 2 ? all[i][1] : Tree();
      if (!factor || has_derivative(all[i][0], 2) || has_derivative(f1)) return false;
      if (line && !f1.is(0) && (!bare || obstacle(form_.rows[i], simplified(f1 / *factor)))) return false;
      factors.push_back(*factor);
    }
    matrix_.assign(all.size(), std::vector<Tree>(all.size()));
    for (std::size_t i = 0; i < all.size(); ++i) {
      const Tree& factor = matrix_[i][i] = factors[i];
      if (scope_.sign_of(factor) == 0)
        reject("the factor " + quoted(factor) + " of the highest derivative may be 0");
      scope_.guard(1 / factor);
      const bool fourth = unknowns_[i].order == 2;
      set_sides(form_.rows[i], simplified((fourth ? -all[i][0] : all[i][0]) / factor),
                fourth ? simplified(all[i][1] / factor) : Tree());
      set_factor(i);
    }
    return true;
  }

  /// With every Laplacian worked out. On two or three axes, constant multiples of Δu go back to f1.
  template <class = OnUse>
  void read_general(const std::vector<Parts>& all) {
    std::vector<Tree> equations;
    equations.reserve(all.size());
    for (const Parts& p : all)
      equations.push_back(simplified(p[0] + scope_.laplacian(p[1] + scope_.laplacian(p[2]))));
    const HighestDerivatives highest(scope_, equations, unknowns_);
    weights_ = highest.weights();
    matrix_ = highest.matrix();
    for (std::size_t i = 0; i < all.size(); ++i) {
      Row& row = form_.rows[i];
      Tree f0 = row.order == 2 ? highest.solved(i) : simplified(-highest.solved(i)), f1;
      for (const Unknown& other :
           row.order == 2 && scope_.dimension() > 1 ? unknowns_ : std::vector<Unknown>()) {
        const auto split = split_laplacian(scope_, f0, other.name, 1, weights_);
        if (!split || !scope_.is_constant(split->first)) continue;
        f0 = split->second;
        f1 = simplified(f1 - split->first * Tree::named(other.name));
      }
      set_sides(row, f0, f1);
      row.factor = 0;
      if (highest.is_alone(i)) set_factor(i);
    }
  }

  template <class = OnUse>
  void set_factor(std::size_t i) {
    const Tree& factor = matrix_[i][i];
    form_.rows[i].factor = Formula(scope_.sign_of(factor) < 0 ? simplified(-factor) : factor);
  }

  /// A flow is u_t = −D·(−Δ)ⁿu + lower terms, with a matrix D. A diagonal one must be positive. Otherwise the
  /// trace and the determinant must be, which for two unknowns says that the flow is parabolic.
  template <class = OnUse>
  void read_rates(const std::vector<Tree>& time_factors) {
    form_.flow = true;
    TreeMatrix rates = matrix_;
    Tree trace;
    for (std::size_t i = 0; i < rates.size(); ++i) {
      if (!mentions(time_factors[i], scope_.functions()) && scope_.sign_of(time_factors[i]) == 0)
        reject("the factor " + quoted(time_factors[i]) + " of " + quoted_text(unknowns_[i].name + "_t") +
               " may be 0");
      scope_.guard(1 / time_factors[i]);
      for (std::size_t j = 0; j < rates.size(); ++j)
        rates[i][j] =
            simplified((unknowns_[j].order == 1 ? -matrix_[i][j] : matrix_[i][j]) / time_factors[i]);
      trace = simplified(trace + rates[i][i]);
    }
    const bool coupled = std::ranges::any_of(form_.rows, [](const Row& row) { return row.factor.is_zero(); });
    const bool one_order =
        std::ranges::count(unknowns_, unknowns_[0].order, &Unknown::order) == std::ssize(unknowns_);
    if (coupled && one_order) {
      require_positive(trace, "the trace of its matrix of diffusion");
      require_positive(determinant(rates), "the determinant of its matrix of diffusion");
      return;
    }
    for (std::size_t i = 0; i < rates.size(); ++i) {
      const std::string& name = unknowns_[i].name;
      require_positive(rates[i][i], "the factor of " +
                                        quoted_text(unknowns_[i].order == 1 ? "lap(" + name + ')'
                                                                            : "-lap(lap(" + name + "))") +
                                        " in " + quoted_text(name + "_t"));
      if (!coupled) form_.rows[i].rate = Formula(rates[i][i]);
    }
  }

  template <class = OnUse>
  void require_positive(const Tree& f, const std::string& what) {
    if (!mentions(f, scope_.functions()) && scope_.sign_of(f) <= 0)
      reject("the flow is not parabolic: " + what + " is " + quoted(f) + ", and must be positive");
    scope_.guard({Kind::log, f});
  }

  /// On two or three axes, only first derivatives may be left, and only as b·∇u.
  template <class = OnUse>
  void check_row(const Row& row) const {
    for (const Formula& f : {row.f0, row.f1, row.lift})
      if (degree_of(simplified(scope_.with_values(f.tree()))) > max_degree)
        reject("the equation for " + row.unknown + " has a degree above " + std::to_string(max_degree));
    if (scope_.dimension() == 1) return;
    Names slopes;
    for (const auto& [name, jet] : scope_.jets_in(row.f0.tree())) {
      if (jet.order() > 1)
        reject_derivative("the equation for " + quoted_text(row.unknown) + " is left with " +
                          quoted_text(jet.text()));
      if (jet.order() == 1) slopes.insert(name);
    }
    const std::optional<Affine> linear = affine_in(row.f0.tree(), slopes);
    if (!linear) reject_derivative("the equation for " + quoted_text(row.unknown) + " is not linear in them");
    for (const auto& [name, factor] : linear->coefficients)
      if (mentions(factor, scope_.functions()))
        reject_derivative(quoted_text(name) + " has the factor " + quoted(factor));
  }

  [[noreturn]] static void reject_derivative(const std::string& fault) {
    reject(
        "on two or three axes, lower derivatives may enter only as convection, b*u_x + c*u_y with no unknown "
        "in b "
        "and c, but " +
        fault + ". Any term works on a line");
  }

  /// Working a guard out may add others.
  template <class = OnUse>
  std::vector<Tree> worked_out_guards() {
    std::vector<Tree> guards;
    while (guards.size() < scope_.guards().size()) {
      const Tree guard = scope_.guards()[guards.size()];
      form_.plain = form_.plain && !guard.has_lap();
      guards.push_back(scope_.worked_out(guard));
    }
    return guards;
  }

  /// Whether an unknown is 0 on a whole side.
  template <class = OnUse>
  [[nodiscard]] bool vanishes_on_a_side(const Row& row) const {
    for (std::size_t a = 0; a < scope_.dimension(); ++a)
      for (const std::size_t end : {0U, 1U})
        if (is_dirichlet(ends_of(form_, row, a), end) &&
            is_identically_zero(Formula(on_face(scope_, row.lift.tree(), {a, end}))))
          return true;
    return false;
  }

  /// Whether f is √u, or u^q for a constant q > 0 that is not an integer.
  template <class = OnUse>
  [[nodiscard]] bool is_real_power_of(const Tree& f, const std::string& unknown) const {
    if (!(f.is(Kind::sqrt) || f.is(Kind::power)) || !f.a().same(Tree::named(unknown))) return false;
    return f.is(Kind::sqrt) || (scope_.is_constant(f.b()) && scope_.sign_of(f.b()) > 0 &&
                                !simplified(scope_.with_values(f.b())).integer());
  }

  template <class = OnUse>
  [[nodiscard]] Tree with_sizes(const Tree& f, const std::string& unknown) const {
    const bool power = is_real_power_of(f, unknown);
    return f.mapped([&](const Tree& operand) {
      return power && operand.same(f.a()) ? Tree(Kind::abs, operand) : with_sizes(operand, unknown);
    });
  }

  /// No tube around a u that is 0 on a side keeps u^q defined. So the rows take |u|^q, and u ≥ 0 is left to
  /// be verified.
  template <class = OnUse>
  void extend_powers(std::size_t j) {
    const std::string& name = unknowns_[j].name;
    const auto is_power = [&](const Tree& guard) { return is_real_power_of(guard, name); };
    if (std::ranges::none_of(guards_, is_power) || !vanishes_on_a_side(form_.rows[j])) return;
    form_.nonnegative.push_back(j);
    for (Tree& guard : guards_) guard = with_sizes(guard, name);
    for (Row& row : form_.rows)
      for (Formula* f : {&row.f0, &row.f1, &row.factor, &row.rate})
        *f = Formula(simplified(with_sizes(f->tree(), name)));
  }

  /// An axis with the weight w gets the stretch √w, which turns w·∂² into ∂².
  template <class = OnUse>
  void place_box() {
    const std::vector<Span>& axes = form_.region.axes;
    const bool moved = std::ranges::any_of(axes, [](const Span& span) { return !span.from.is_zero(); });
    const bool stretched = std::ranges::any_of(weights_, [](const Tree& weight) { return !weight.is(1); });
    form_.box.sides.clear();
    for (std::size_t a = 0; a < axes.size(); ++a) {
      Formula& side = form_.box.sides.emplace_back(length_of_span(axes[a]));
      if (moved) form_.origin.push_back(axes[a].from);
      if (!stretched) continue;
      for (const std::string& name : names_in(weights_[a]))
        form_.pinned.emplace(name, "it sets the ratio of the factors of the second derivatives");
      form_.stretch.emplace_back(square_root(simplified(scope_.with_values(weights_[a]))));
      side = detail::simplified(side / form_.stretch.back());
      if (!is_fair_length(constant_value(side, "a stretched side of the box")))
        reject("the factors of the second derivatives stretch a side of the box to " + quoted(side.tree()) +
               ", which is not between 1e-6 and 1e6");
    }
  }

  /// A rational root is written as a number.
  static Tree square_root(const Tree& f) {
    if (!f.is(Kind::number)) return {Kind::sqrt, f};
    Rational root = f.number();
    const bool exact = mpz_root(mpq_numref(root.get()), mpq_numref(root.get()), 2) != 0 &&
                       mpz_root(mpq_denref(root.get()), mpq_denref(root.get()), 2) != 0;
    return exact ? Tree(root) : Tree(Kind::sqrt, f);
  }

  /// With u = v + lift, the row of v has f0 − (−Δ)ⁿ lift.
  template <class = OnUse>
  void change_variables(const std::vector<Row>& numbers) {
    for (Row& row : form_.rows) {
      if (has_lift(form_))
        row.unlifted = Formula(simplified(in_variables(form_, scope_, row.f0.tree(), false)));
      if (row.lift.is_zero()) continue;
      Tree power = row.lift.tree();
      for (int k = 0; k < row.order; ++k) power = -scope_.laplacian(power, weights_);
      row.f0 = row.f0 - Formula(power);
      row.lift = Formula(simplified(on_form_box(form_, row.lift.tree())));
    }
    for (Row& row : form_.rows)
      for (Formula* f : {&row.f0, &row.f1, &row.factor, &row.rate})
        if (!form_.plain) *f = Formula(simplified(in_variables(form_, scope_, f->tree())));
    for (const Tree& guard : guards_) keep_guard(guard);
    for (Row row : numbers) {
      row.f0 = Formula(simplified(in_variables(form_, scope_, row.f0.tree(), false)));
      form_.rows.push_back(row);
    }
    for (const Row& row : form_.rows) list_derivatives(scope_, row.f0.tree(), form_.derivatives);
    for (const Formula& guard : form_.guards) list_derivatives(scope_, guard.tree(), form_.derivatives);
  }

  /// A constant guard is checked now, and kept if a parameter can change it.
  template <class = OnUse>
  void keep_guard(const Tree& guard) {
    for (const auto& [name, jet] : scope_.jets_in(guard)) {
      const int top = 2 * std::ranges::find(unknowns_, jet.unknown, &Unknown::name)->order;
      if (jet.order() >= top)
        reject("an equation must be linear in the highest derivatives, unlike with " + quoted(guard));
      if (jet.order() > 0 && scope_.dimension() > 1) reject_derivative("the equations hold " + quoted(guard));
    }
    if (scope_.is_constant(guard) && !scope_.range_of(guard))
      reject(quoted(guard) + " is undefined, or too nearly so");
    if (guard.has_names()) form_.guards.emplace_back(in_variables(form_, scope_, guard));
  }

  Form form_;
  Scope scope_;
  std::vector<Unknown> unknowns_;
  std::vector<Tree> guards_;
  TreeMatrix matrix_;          ///< The factor of Δⁿ of each unknown in each equation.
  std::vector<Tree> weights_;  ///< Of the second derivatives in that Δ, or none.
};

}  // namespace plumb::detail::symbolic

// The models whose solutions are the points of a curve, and its special points. docs/diagrams.md explains
// them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/equation/model.hpp>
#include <plumb/equation/symmetries.hpp>

namespace plumb {

/// What the solutions on a curve are sought among. Branches cross a curve of constant or zero solutions
/// within their own class, so such a curve is followed among numbers.
enum class CurveOf { functions, constants, zero };

namespace detail {

/// Among constants, a row f₀ = u·g = 0 may give way to one of its factors.
enum class Factor { both, unknown, cofactor };

/// What the solutions on a curve share beyond their kind and class. Others may cross it within that class.
struct Pattern {
  std::vector<Factor> factors{};  ///< For each row, or none. Among functions, no row has its cofactor.
  Mode copies{1, 1, 1};           ///< The solutions are made of so many mirrored copies of one tile.
  Shapes tile{};                  ///< With copies, the class of each unknown on a tile.

  [[nodiscard]] bool has_copies() const { return !tile.empty(); }
  [[nodiscard]] Factor factor(std::size_t row) const {
    return factors.empty() ? Factor::both : factors.at(row);
  }

  [[nodiscard]] bool has_factors() const {
    return std::ranges::count(factors, Factor::both) < std::ssize(factors);
  }

  /// Whether unknown j may hold this wave.
  [[nodiscard]] bool holds(std::size_t j, const Mode& mode) const {
    if (factor(j) == Factor::unknown) return false;
    for (std::size_t a = 0; has_copies() && a < tile[j].size(); ++a) {
      const Parity own = mode[a] / copies[a] % 2 == 1 ? Parity::odd : Parity::even;
      if (mode[a] % copies[a] != 0 || joined(own, tile[j][a].parity) != tile[j][a].parity) return false;
    }
    return true;
  }
};

/// The same formula at constant unknowns.
inline Formula at_constants(const Form& form, Formula f) {
  for (const Derivative& d : form.derivatives) f = substituted(f, d.name, 0);
  return f;
}

/// True only if f is 0 wherever the unknowns with Factor::unknown are, or with no factors, all unknowns.
template <class = OnUse>
bool vanishes_at_zero(const Form& form, Formula f, const std::vector<Factor>& factors = {}) {
  for (std::size_t j = 0; j < form.rows.size(); ++j) {
    if (!factors.empty() && factors.at(j) != Factor::unknown) continue;
    f = substituted(f, form.rows[j].unknown, 0);
    for (const Derivative& d : form.derivatives)
      f = d.unknown == form.rows[j].unknown ? substituted(f, d.name, 0) : f;
  }
  try {
    return is_identically_zero(simplified(f));
  } catch (const std::invalid_argument&) {
    return false;  // It divides by 0.
  }
}

/// True only if the rows keep the functions of which the unknowns with Factor::unknown are 0.
template <class = OnUse>
bool keeps_zeros(const Form& form, const std::vector<Factor>& factors) {
  for (std::size_t j = 0; j < factors.size(); ++j) {
    const auto vanishes = [&](const Formula& f) { return vanishes_at_zero(form, f, factors); };
    const Row& row = form.rows.at(j);
    if (factors[j] != Factor::both &&
        !(factors[j] == Factor::unknown && vanishes(row.f0) && vanishes(row.f1)))
      return false;
  }
  return true;
}

/// Whether every solution of the rows of base_of is one of the form.
template <class = OnUse>
bool has_base(const Form& form, CurveOf kind) {
  if (kind == CurveOf::functions) return true;
  return std::ranges::all_of(form.rows, [&](const Row& row) {
    if (kind == CurveOf::zero) return vanishes_at_zero(form, row.f0) && vanishes_at_zero(form, row.f1);
    for (std::size_t a = 0; a < form.box.sides.size(); ++a) {
      const auto varies = [&](const Formula& f) { return f.names().contains(coordinate_names[a]); };
      if (row.order == 0 || ends_of(form, row, a) != Ends::neumann || varies(row.f0) || varies(row.f1))
        return false;
    }
    return true;
  });
}

/// A guess at f/name, from the factors that are written in f.
inline std::optional<symbolic::Tree> over_name(const symbolic::Tree& f, const std::string& name) {
  using symbolic::Kind, symbolic::Tree;
  if (f.is(0)) return f;
  if (f.operands() == 0) return f.is(Kind::name) && f.name() == name ? std::optional(Tree(1)) : std::nullopt;
  const std::optional<Tree> a = over_name(f.a(), name), b = f.operands() == 2 ? over_name(f.b(), name) : a;
  if ((f.is(Kind::add) || f.is(Kind::subtract)) && a && b) return Tree(f.kind(), *a, *b);
  if ((f.is(Kind::multiply) || f.is(Kind::divide)) && a) return Tree(f.kind(), *a, f.b());
  if (f.is(Kind::multiply) && b) return f.a() * *b;
  if (f.is(Kind::negate) && a) return -*a;
  if (f.is(Kind::power) && a && f.b().integer().value_or(0) > 0)
    return *a * Tree(Kind::power, f.a(), f.b() - 1);
  return std::nullopt;
}

/// A formula g for which f₀ = u·g is proved among constants, where u is the row's unknown.
template <class = OnUse>
std::optional<Formula> cofactor_of(const Form& form, const Row& row) {
  const Formula f = simplified(at_constants(form, row.f0));
  const std::optional<symbolic::Tree> g = over_name(f.tree(), row.unknown);
  if (!g || !is_identically_zero(f - Formula(row.unknown) * Formula(*g))) return std::nullopt;
  return simplified(Formula(*g));
}

/// The rows for that kind of solution: u = u + f₀ or u = u + g among constants, or u = 0.
template <class = OnUse>
Form base_of(const Form& form, CurveOf kind, const Pattern& pattern) {
  require(has_base(form, kind), "plumb: the equations are not seen to have a curve of that kind");
  if (kind == CurveOf::functions) {
    require(keeps_zeros(form, pattern.factors), "plumb: the equations are not seen to keep an unknown at 0");
    return form;
  }
  Form base = form;
  for (std::size_t i = 0; i < form.rows.size(); ++i) {
    const Row& row = form.rows[i];
    base.guards.insert(base.guards.end(), {at_constants(form, row.f0), at_constants(form, row.f1)});
    const Factor factor = pattern.factor(i);
    const std::optional<Formula> g =
        factor == Factor::both ? at_constants(form, row.f0) : cofactor_of(form, row);
    require(g.has_value(), "plumb: an equation is not seen to have its unknown as a factor");
    const bool zero = kind == CurveOf::zero || factor == Factor::unknown;
    base.rows[i] = {row.unknown, 0, zero ? Formula(0) : Formula(row.unknown) + *g, 0};
  }
  return base;
}

/// A form with one free parameter, which these models make an unknown. Throws std::invalid_argument unless
/// the equations are seen to keep the solutions of the kind and the pattern.
class CurveModels {
 public:
  template <class = OnUse>
  CurveModels(const Form& form, const std::string& parameter, CurveOf kind, Pattern pattern = {})
      : form_(fixed(form, parameter)),
        base_(base_of(form_, kind, pattern)),
        kind_(kind),
        pattern_(std::move(pattern)) {
    require(form_.parameters.size() == 1, "plumb: a curve needs the name of its parameter");
    parameter_ = form_.parameters.begin()->first;
    const auto is_taken = [&](const Row& row) { return row.unknown.starts_with(stem_); };
    const auto is_used = [&](const Derivative& d) { return d.name.starts_with(stem_); };
    while (parameter_.starts_with(stem_) || std::ranges::any_of(form_.rows, is_taken) ||
           std::ranges::any_of(form_.derivatives, is_used))
      stem_ += 'q';
    curve_ = along_curve(base_);
    full_ = kind == CurveOf::functions ? curve_ : along_curve(form_);
    require(pattern_.has_copies() ? std::ranges::all_of(pattern_.tile, has_whole_waves)
                                  : pattern_.copies == Pattern().copies,
            "plumb: mirrored copies need a tile of sines and cosines");
    if (!pattern_.has_copies()) return;
    require(kind == CurveOf::functions && pattern_.tile.size() == size(),
            "plumb: only functions have copies");
    Form tile = form_;
    for (std::size_t a = 0; a < tile.box.sides.size(); ++a) {
      const int copies = pattern_.copies[a];
      require(copies == 1 || (copies > 1 && has_mirrored_copies(form_, a)),
              "plumb: the equations are not seen to keep mirrored copies");
      if (copies > 1) tile.box.sides[a] = tile.box.sides[a] / copies;
    }
    tile_ = along_curve(std::move(tile));
  }

  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] const std::string& parameter() const { return parameter_; }
  [[nodiscard]] CurveOf kind() const { return kind_; }
  [[nodiscard]] const Pattern& pattern() const { return pattern_; }
  /// The number n of rows of the form.
  [[nodiscard]] std::size_t size() const { return form_.rows.size(); }
  /// Whether this unknown is 0 all along the curve.
  [[nodiscard]] bool is_zero(std::size_t j) const {
    return kind_ == CurveOf::zero || pattern_.factor(j) == Factor::unknown;
  }

  /// The n unknowns and the parameter. The last row fixes their product with n + 1 given functions.
  [[nodiscard]] const std::shared_ptr<const Model>& curve() const { return curve_; }
  /// The same among all functions, whatever the kind.
  [[nodiscard]] const std::shared_ptr<const Model>& full() const { return full_; }
  /// The same on one tile, if the pattern has copies.
  [[nodiscard]] const std::shared_ptr<const Model>& tile() const { return tile_; }

  /// Moore and Spence's system, on the fields of PointFields. The parameter's row fixes the product of the
  /// kernel ψ with the weights. At a fold, the kernel is of the curve's own kind. If it is `unfolded`, the
  /// first rows gain ε·φ, for a number ε and n given functions φ, and ε's row fixes the product of φ and u.
  template <class = OnUse>
  [[nodiscard]] std::shared_ptr<const Model> special(bool fold, bool unfolded = false) const {
    const auto linear = [&](const Formula& f) { return along_kernel(f, 1); };
    std::vector<std::string> given;
    const Form form = with_kernel(fold ? base_ : form_, linear, unfolded, given);
    return model_of(form, given);
  }

  /// That system, with (f(u + sψ) − f(u))/s in place of f′(u)ψ: by Taylor's formula, with the third
  /// derivative taken at u + ρsψ. The last unknown is s, which its row fixes by the given number 1. The last
  /// given number is ρ.
  template <class = OnUse>
  [[nodiscard]] std::shared_ptr<const Model> join() const {
    const Formula s = stem_ + "s", rho = stem_ + "r";
    std::vector<Formula> guards;
    for (const Formula& guard : form_.guards) guards.push_back(moved_by(guard, rho * s));
    const auto quotient = [&](const Formula& f) {
      for (const int order : {0, 1, 2}) {
        const Formula part = along_kernel(f, order, rho * s);
        guards.push_back(form_.box.sides.size() == 1 ? part : without_derivatives(part));
      }
      return simplified(along_kernel(f, 1, 0) + s / 2 * along_kernel(f, 2, 0) +
                        s * s / 6 * along_kernel(f, 3, rho * s));
    };
    std::vector<std::string> given;
    Form form = with_kernel(form_, quotient, kind_ == CurveOf::functions, given);
    form.guards.insert(form.guards.end(), guards.begin(), guards.end());
    add_anchor(form, given, s.text(), form.rows.size(), 1);
    given.push_back(rho.text());
    return model_of(std::move(form), given);
  }

  /// Where a model of this class has the variables for the n unknowns and then their derivatives: those of
  /// the solution, or those of the kernel.
  [[nodiscard]] std::vector<std::size_t> variables(const Model& model, bool of_kernel = false) const {
    const std::size_t count = form_.derivatives.size();
    std::vector<std::size_t> places;
    for (std::size_t j = 0; j < size(); ++j) places.push_back((of_kernel ? size() : 0) + j);
    for (std::size_t k = 0; k < count; ++k)
      places.push_back(model.names().size() + (of_kernel ? count : 0) + k);
    return places;
  }

  /// The fields of curve() as fields of full(), in the class of each symmetry that the equations have.
  template <Number T>
  [[nodiscard]] std::vector<Field<T>> lifted(std::vector<Field<T>> fields) const {
    for (std::size_t k = 0; k < fields.size() && kind_ != CurveOf::functions; ++k) {
      const std::size_t j = k % (size() + 1);
      if (j < size() && form_.rows[j].order > 0) fields[k] = on_modes(fields[k], symmetric_waves(j));
    }
    return fields;
  }

  /// The fields of curve() as fields of tile(). Waves that the pattern lacks are dropped.
  template <Number T>
  [[nodiscard]] std::vector<Field<T>> on_tile(std::vector<Field<T>> fields) const {
    for (std::size_t k = 0; k < fields.size(); ++k) {
      const std::size_t j = k % (size() + 1);
      if (j == size()) continue;
      Axes axes = pattern_.tile[j];
      for (std::size_t a = 0; a < axes.size(); ++a)
        axes[a].highest = std::max(fields[k].axes().at(a).highest / pattern_.copies[a], 2);
      Field<T> part(axes);
      for (Index l = 0; l < part.size(); ++l) {
        Mode mode = part.mode(l);
        for (std::size_t a = 0; a < axes.size(); ++a) mode[a] *= pattern_.copies[a];
        if (const Index place = place_of(fields[k].axes(), mode); place >= 0) part[l] = fields[k][place];
      }
      fields[k] = std::move(part);
    }
    return fields;
  }

 private:
  /// Those of the unknowns, and then those of their derivatives.
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    for (const Row& row : form_.rows) all.push_back(row.unknown);
    for (const Derivative& d : form_.derivatives) all.push_back(d.name);
    return all;
  }

  [[nodiscard]] std::string kernel_name(const std::string& name) const {
    const std::vector<std::string> all = names();
    return stem_ + "k" + std::to_string(std::ranges::find(all, name) - all.begin());
  }

  /// f at u + step·ψ. What is 0 along the curve is left out, so that the symmetries of ψ show.
  [[nodiscard]] Formula moved_by(Formula f, const Formula& step) const {
    const std::vector<std::string> all = names();
    for (std::size_t v = 0; v < all.size(); ++v) {
      const bool zero = v < size() ? is_zero(v) : kind_ != CurveOf::functions;
      const Formula base = zero ? Formula(0) : Formula(all[v]);
      f = substituted(f, all[v], step.is_zero() ? base : base + step * Formula(kernel_name(all[v])));
    }
    return f;
  }

  /// A derivative of f along ψ: at u, or with a step, as moved_by has it.
  [[nodiscard]] Formula along_kernel(Formula f, int order, const std::optional<Formula>& step = {}) const {
    for (int k = 0; k < order; ++k) {
      Formula sum = 0;
      for (const std::string& name : names()) sum = sum + derivative(f, name) * Formula(kernel_name(name));
      f = simplified(sum);
    }
    return step ? moved_by(f, *step) : kind_ == CurveOf::functions ? f : simplified(at_constants(form_, f));
  }

  /// On two or three axes the rows are linear in the derivatives, so this is defined where f is.
  [[nodiscard]] Formula without_derivatives(Formula f) const {
    for (const Derivative& d : form_.derivatives) f = substituted(f, kernel_name(d.name), 0);
    return at_constants(form_, f);
  }

  /// The base, a row of ψ with `of` each part for each row of `source`, and the rows of the parameter and of
  /// ε.
  template <class = OnUse>
  [[nodiscard]] Form with_kernel(const Form& source, const std::function<Formula(const Formula&)>& of,
                                 bool unfolded, std::vector<std::string>& given) const {
    Form form = base_;
    for (const Row& own : source.rows)
      form.rows.push_back({kernel_name(own.unknown), own.order, of(own.f0), of(own.f1), own.ends});
    for (const Derivative& d : form_.derivatives)
      form.derivatives.push_back({kernel_name(d.name), kernel_name(d.unknown), d.axis, d.order});
    add_anchor(form, given, parameter_, size(), size());
    if (!unfolded) return form;
    const std::string epsilon = stem_ + "e";
    add_anchor(form, given, epsilon, 0, size());
    for (std::size_t j = 0; j < size(); ++j) {
      Row& row = form.rows[j];
      if (row.order > 0) row.f0 = row.f0 + Formula(epsilon) * Formula(given[size() + j]);
    }
    return form;
  }

  /// Adds a row for the number `name`. It fixes the product of `count` unknowns, from `first` on, with as
  /// many new given functions.
  void add_anchor(Form& form, std::vector<std::string>& given, const std::string& name, std::size_t first,
                  std::size_t count) const {
    form.rows.push_back({name, 0, Formula(name), 0});
    for (std::size_t j = first; j < first + count; ++j) {
      const Formula weight = given.emplace_back(stem_ + std::to_string(given.size()));
      form.rows.back().f0 = form.rows.back().f0 + weight * Formula(form.rows[j].unknown);
    }
  }

  template <class = OnUse>
  [[nodiscard]] std::shared_ptr<const Model> along_curve(Form form) const {
    std::vector<std::string> given;
    add_anchor(form, given, parameter_, 0, size() + 1);
    return model_of(std::move(form), given);
  }

  template <class = OnUse>
  static std::shared_ptr<const Model> model_of(Form form, const std::vector<std::string>& given) {
    form.parameters.clear();
    return std::make_shared<const Model>(std::move(form), given);
  }

  /// Polynomials where waves do not serve.
  template <class = OnUse>
  [[nodiscard]] Axes symmetric_waves(std::size_t j) const {
    constexpr int degree = 8;
    const bool polynomial = !full_->admits_waves();
    const int highest = polynomial ? degree : 2;
    Axes axes = full_->axes(j, polynomial, {highest, highest, highest});
    for (std::size_t a = 0; a < axes.size(); ++a) {
      if (full_->respects(a, std::vector<bool>(full_->names().size())))
        axes[a].parity = axes[a].wave == Wave::sine ? Parity::odd : Parity::even;
    }
    return axes;
  }

  Form form_, base_;
  CurveOf kind_;
  Pattern pattern_;
  std::string parameter_, stem_ = "q";
  std::shared_ptr<const Model> curve_, full_, tile_;
};

/// The entries of a list from `first` on.
template <class T>
std::vector<T> part_of(const std::vector<T>& list, std::size_t first, std::size_t count) {
  require(first + count <= list.size(), "plumb: there must be one series for each unknown");
  return {list.begin() + static_cast<Index>(first), list.begin() + static_cast<Index>(first + count)};
}

/// The fields of CurveModels::special, by name.
template <Number T>
struct PointFields {
  std::vector<Field<T>> solution, kernel;
  T parameter;
  std::vector<Field<T>> weights;
  std::vector<Field<T>> unfolding{};  ///< The functions φ, if the system is unfolded.

  /// From the list of a PointProposal, or with `with_epsilon`, from that of a model.
  static PointFields of(const std::vector<Field<T>>& list, std::size_t n, bool with_epsilon = false) {
    const bool unfolded = list.size() > 3 * n + 1;
    const std::size_t given = 2 * n + (unfolded && with_epsilon ? 2 : 1);
    require(list.size() == given + (unfolded ? 2 * n : n) && is_constant(list[2 * n].axes()),
            "plumb: the series of a special point do not fit its problem");
    return {part_of(list, 0, n), part_of(list, n, n), list[2 * n][0], part_of(list, given, n),
            part_of(list, given + n, unfolded ? n : 0)};
  }

  /// The inverse of that. ε is 0.
  [[nodiscard]] std::vector<Field<T>> list(bool with_epsilon = false) const {
    const std::size_t d = solution.at(0).axes().size();
    std::vector<Field<T>> all = solution;
    all.insert(all.end(), kernel.begin(), kernel.end());
    all.push_back(constant_field(d, parameter));
    if (with_epsilon && !unfolding.empty()) all.push_back(constant_field(d, T(0)));
    all.insert(all.end(), weights.begin(), weights.end());
    all.insert(all.end(), unfolding.begin(), unfolding.end());
    return all;
  }
};

}  // namespace detail
}  // namespace plumb

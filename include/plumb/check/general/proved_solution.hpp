// The theorem about one solution of a Problem, and its proof from an approximate solution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/findings.hpp>
#include <plumb/check/general/identity.hpp>
#include <plumb/check/general/statement.hpp>
#include <plumb/check/signs/reaction.hpp>
#include <plumb/equation/problem.hpp>

namespace plumb {
namespace detail {

/// The value at a point of the box with these sides, which is given in its own coordinates.
template <IntervalScalar I>
I value_in_box(const Field<I>& field, const std::vector<I>& sides, const std::vector<I>& point) {
  require(point.size() == sides.size(), "plumb: a point needs one coordinate for each axis of the box");
  std::vector<I> place;
  for (std::size_t a = 0; a < sides.size(); ++a) {
    // A point on the boundary may reach past it by its rounding.
    require(contains(hull(I(0), sides[a]) + sides[a] * I(-1e-12, 1e-12), point[a]) &&
                overlaps(hull(I(0), sides[a]), point[a]),
            "plumb: the point must lie in the box");
    place.push_back(intersect(point[a] / sides[a], I(0.0, 1.0)));
  }
  return value_at(field, place);
}

/// A typed unknown at the centre of a tube: ω and the lift, at a typed point.
template <IntervalScalar I>
I centre_at(const Form& form, const std::vector<Field<I>>& omega, std::size_t unknown,
            const std::vector<I>& typed) {
  std::vector<I> sides, point = point_in_box(form, typed);
  for (const Formula& side : form.box.sides) sides.push_back(side.value<I>());
  const I value = value_in_box(omega.at(unknown), sides, point);
  for (std::size_t a = 0; a < sides.size(); ++a) point[a] = intersect(point[a], hull(I(0), sides[a]));
  std::map<std::string, I> numbers;
  for (std::size_t j = typed_count(form); j < form.rows.size(); ++j)
    numbers.emplace(form.rows[j].unknown, omega.at(j)[0]);
  return value + lift_at(form, unknown, point, numbers);
}

/// Verifies that each unknown of Form::nonnegative is 0, or positive inside the box.
template <std::same_as<Interval> Bound, IntervalScalar I>
std::optional<Failure> negative_base(const Model& model, const std::vector<Field<I>>& omega,
                                     const Tube& tube) {
  for (const std::size_t j : model.form().nonnegative) {
    const NodalCount count = nodal_count<Bound>(model, converted<Bound>(omega), tube.errors, tube.radii, j);
    if (count.sign > 0 || count.most == 0) continue;
    const std::string& name = model.names()[j];
    return Failure{.inequality = "that " + name + " >= 0, which its real powers need",
                   .advice = "there is a solution with abs(" + name + ") in those powers, which " +
                             (count.sign < 0 ? "is negative" : "may be negative in places") +
                             "; write that, or change the guess"};
  }
  return std::nullopt;
}

/// The errors and the radii of a model's tube, for the unknowns as they were typed.
template <class = OnUse>
std::vector<TypedBound> typed_tube(const Model& model, const Tube& tube) {
  NamedBounds errors, radii;
  for (std::size_t v = 0; v < model.variables().size(); ++v) {
    if (model.has_error(v)) errors.emplace(model.variable_names()[v], tube.errors[v]);
    if (model.needs_radius(v)) radii.emplace(model.variable_names()[v], tube.radii[v]);
  }
  return typed_tube(model.form(), errors, radii);
}

}  // namespace detail

template <IntervalScalar I>
class ProvedSolution;

/// Proves that a solution lies near `omega`, which has one series for each unknown, in the class of its
/// modes. Then it tries for the whole space. The lowest coefficients of a polynomial are set so that it
/// meets the boundary conditions. Throws std::invalid_argument unless other series meet them, and the
/// equations are seen to keep their class.
template <IntervalScalar I>
Result<ProvedSolution<I>> prove_solution(const Problem<I>& problem, const std::vector<Field<I>>& omega,
                                         const Tuning& tuning);

/// A weak solution u of a problem, near an approximate solution: ω, plus the lift of any boundary data. It is
/// nondegenerate, and locally unique: in the whole space if whole_space() says so, and otherwise in the class
/// of ω. Only a proof makes one.
template <IntervalScalar I>
class ProvedSolution {
 public:
  [[nodiscard]] const Problem<I>& problem() const { return problem_; }
  /// A series for each unknown, and then the numbers that carry any end conditions.
  [[nodiscard]] const std::vector<Field<I>>& omega() const { return omega_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }

  /// At least (Σ ∫ v·(−Δ)^order v + shift·v²)^½ for v = u − ω, with the shifts of tuning().
  [[nodiscard]] I alpha() const {
    Interval volume(1);
    for (const Formula& side : problem_.box().sides) volume *= side.value<Interval>();
    return upper(findings_.energy_error * sqrt(volume));
  }
  /// At least |u − ω| everywhere, for one unknown or for all.
  [[nodiscard]] I sup_error(std::size_t unknown) const {
    return upper(tube_[checked(unknown)].error.value());
  }
  [[nodiscard]] I sup_error() const {
    I most(0);
    for (std::size_t j = 0; j < problem_.unknowns().size(); ++j) most = max(most, sup_error(j));
    return most;
  }
  /// No other solution is within these of ω everywhere, in all unknowns at once. They are 0 if the proof
  /// must also confine a derivative.
  [[nodiscard]] I uniqueness_radius(std::size_t unknown = 0) const {
    const auto confines = [](const detail::TypedBound& bound) { return bound.order > 0 && bound.radius; };
    const Interval radius = inf(tube_[checked(unknown)].radius.value());
    return std::ranges::any_of(tube_, confines) ? I(0) : upper(radius);
  }
  /// At least the norm of the inverse of the linearisation at ω, in its class, and in the norm of tuning().
  [[nodiscard]] I K() const { return upper(findings_.K); }
  [[nodiscard]] bool whole_space() const { return !findings_.only_in_class; }
  /// In the whole space, for one equation with a symmetric linearisation.
  [[nodiscard]] std::optional<int> morse_index() const { return findings_.morse_index; }
  /// The same among the functions of the class of ω.
  [[nodiscard]] std::optional<int> class_morse_index() const { return findings_.class_index; }

  /// Encloses the L² norm of one unknown of u over the box.
  [[nodiscard]] I l2_norm(std::size_t unknown = 0) const {
    return convert<I>(detail::l2_norm_of<detail::Narrow<I>>(problem_.form(),
                                                            detail::converted<Interval>(omega_), unknown,
                                                            tube_[checked(unknown)].error.value()));
  }
  /// Holds every value of that unknown. It overshoots by about 1e-4 of their size.
  [[nodiscard]] I range(std::size_t unknown = 0) const {
    return convert<I>(detail::range_near<detail::Narrow<I>>(problem_.form(),
                                                            detail::converted<Interval>(omega_), unknown,
                                                            tube_[checked(unknown)].error.value()));
  }

  /// For the library's own use.
  [[nodiscard]] const detail::Findings& findings() const { return findings_; }
  [[nodiscard]] const std::vector<detail::TypedBound>& tube() const { return tube_; }

  /// Encloses one unknown of u at a point of the box. Throws std::invalid_argument for a point outside it.
  [[nodiscard]] I operator()(const std::vector<I>& point, std::size_t unknown = 0) const {
    const I error = sup_error(unknown);
    return detail::centre_at(problem_.form(), omega_, unknown, point) + hull(-error, error);
  }

  /// The theorem, in plain text.
  [[nodiscard]] std::string statement() const {
    using namespace detail;
    const Form& form = problem_.form();
    const std::string symmetry = symmetry_text(fixed(form), waves_of(omega_)),
                      in_class = "among functions of that symmetry";
    std::string text = "The problem " + problem_.text() + " has a " + solution_noun(form);
    if (!symmetry.empty()) text += ", with " + symmetry + ",";
    text += " such that " + tube_text(tube_, true) + " everywhere, where " +
            centre_text(form, waves_of(omega_)) + ". " +
            (whole_space() ? "It" : "Among functions of that symmetry, it") + " is nondegenerate, and " +
            uniqueness_phrase(tube_) + tube_text(tube_, false) + " everywhere." + nonnegative_text(form);
    if (findings_.morse_index) {
      text += " Its Morse index is " + std::to_string(*findings_.morse_index) + ".";
    } else if (findings_.class_index) {
      text += " Its Morse index " + in_class + " is " + std::to_string(*findings_.class_index) + ".";
    }
    for (std::size_t j = 0; j < typed_count(form); ++j)
      text += ' ' + identity_text(form.rows[j].unknown, l2_norm(j), range(j));
    if (findings_.only_in_class)
      text += " For the whole space, the proof " + findings_.only_in_class->message() + ".";
    return text;
  }

  friend std::ostream& operator<<(std::ostream& out, const ProvedSolution& u) {
    return out << "proved: " << u.statement() << '\n';
  }

 private:
  friend Result<ProvedSolution> prove_solution<I>(const Problem<I>&, const std::vector<Field<I>>&,
                                                  const Tuning&);

  ProvedSolution(Problem<I> problem, std::vector<Field<I>> omega, Tuning tuning, detail::Findings findings,
                 std::vector<detail::TypedBound> tube)
      : problem_(std::move(problem)),
        omega_(std::move(omega)),
        tuning_(std::move(tuning)),
        findings_(std::move(findings)),
        tube_(std::move(tube)) {}

  [[nodiscard]] std::size_t checked(std::size_t unknown) const {
    static_cast<void>(detail::entry_of(problem_.unknowns(), unknown, "unknown"));
    return unknown;
  }

  static I upper(const Interval& bound) { return convert<I>(sup(bound)); }

  Problem<I> problem_;
  std::vector<Field<I>> omega_;
  Tuning tuning_;
  detail::Findings findings_;
  std::vector<detail::TypedBound> tube_;
};

template <IntervalScalar I>
Result<ProvedSolution<I>> prove_solution(const Problem<I>& problem, const std::vector<Field<I>>& omega,
                                         const Tuning& tuning) {
  const auto model = std::make_shared<const detail::Model>(detail::fixed(problem.form()));
  const std::vector<Field<I>> centre = detail::conformed(*model, omega);
  const Result<detail::Findings> findings = detail::findings_for(model, centre, tuning);
  if (!findings) return findings.failure();
  if (const auto failure = detail::negative_base<detail::Narrow<I>>(*model, centre, findings->tube))
    return *failure;
  return ProvedSolution<I>(problem, centre, tuning, *findings, detail::typed_tube(*model, findings->tube));
}

}  // namespace plumb

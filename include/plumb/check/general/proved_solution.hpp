// The theorem about one solution of a Problem, and its proof from an approximate solution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/inverse_bound.hpp>
#include <plumb/check/general/residual.hpp>
#include <plumb/check/general/statement.hpp>
#include <plumb/check/general/tube.hpp>
#include <plumb/equation/problem.hpp>

namespace plumb {
namespace detail {

/// What is proved near ω, in the scaled norm and with means for integrals.
struct Findings {
  Tube tube;
  Interval K;
  std::optional<int> class_index, morse_index;
  std::optional<Failure> whole_space;  ///< Why the result holds only in the class.
};

/// In the whole space, K is the greatest of those of the classes of Setting::flips, and the Morse index is
/// the sum of theirs.
template <std::same_as<Interval> I>
Result<Inverse> whole_inverse(const Setting& setting, Inverter<I>& inverter, Inverse whole) {
  for (const unsigned flip : setting.flips()) {
    if (flip == 0) continue;
    const Result<Inverse> other = inverter.inverse(setting.flipped(flip), true);
    if (!other) return other.failure();
    const bool counted = whole.morse_index && other->morse_index;
    whole = {max(whole.K, other->K),
             counted ? std::optional(*whole.morse_index + *other->morse_index) : std::nullopt};
  }
  return whole;
}

/// Adds to a theorem in the class what holds in the whole space, and widens its radii. Two solutions in a
/// tube with Ke < 1 are equal.
template <std::same_as<Interval> I>
Findings findings_of(const Hypotheses<I>& hypotheses, const Tube& tube, const Inverse& own,
                     Inverter<I>& inverter) {
  const Setting& setting = hypotheses.setting;
  Findings findings{tube, own.K, own.morse_index, std::nullopt, std::nullopt};
  const Result<Inverse> whole = whole_inverse(setting, inverter, own);
  if (!whole) {
    findings.whole_space = whole.failure();
  } else if (const I rate = contraction(setting.model(), setting.whole(), whole->K, tube.partials);
             !(rate < I(1))) {
    findings.whole_space = failed("that Newton's map contracts", rate, I(1), "raise the number of modes");
  } else {
    findings.morse_index = whole->morse_index;
  }
  const Symbols& symbols = findings.whole_space ? setting.symbols() : setting.whole();
  const I K = findings.whole_space ? own.K : whole->K;
  for (int low = -100, high = 20; high - low > 1;) {
    const int middle = (low + high) / 2;
    std::vector<I> radii;
    for (std::size_t j = 0; j < setting.size(); ++j)
      radii.push_back(sup(max(tube.radii[j], I(std::ldexp(1 / setting.tuning().scales[j], middle)))));
    const auto partials = partial_bounds(setting, hypotheses.patches, radii);
    const bool unique = partials && contraction(setting.model(), symbols, K, *partials) < I(1);
    (unique ? low : high) = middle;
    if (unique) findings.tube.radii = radii;
  }
  return findings;
}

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

}  // namespace detail

template <IntervalScalar I>
class ProvedSolution;

/// Proves that a solution lies near `omega`, which has one series for each unknown, in the class of its
/// modes. Then it tries for the whole space. Throws std::invalid_argument unless the series meet the boundary
/// conditions, and the equations are seen to keep their class.
template <IntervalScalar I>
Result<ProvedSolution<I>> prove_solution(const Problem<I>& problem, const std::vector<Field<I>>& omega,
                                         const Tuning& tuning);

/// A weak solution u of a problem, near an approximate solution ω. It is nondegenerate, and locally unique:
/// in the whole space if whole_space() says so, and otherwise in the class of ω. Only a proof makes one.
template <IntervalScalar I>
class ProvedSolution {
 public:
  [[nodiscard]] const Problem<I>& problem() const { return problem_; }
  [[nodiscard]] const std::vector<Field<I>>& omega() const { return omega_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }

  /// At least (Σ ∫ v·(−Δ)^order v + shift·v²)^½ for v = u − ω, with the shifts of tuning().
  [[nodiscard]] I alpha() const {
    Interval volume(1);
    for (const Formula& side : problem_.box().sides) volume *= side.value<Interval>();
    return upper(findings_.tube.alpha * sqrt(volume) / std::ranges::min(tuning_.scales));
  }
  /// At least |u − ω| everywhere, for one unknown or for all.
  [[nodiscard]] I sup_error(std::size_t unknown) const {
    return upper(detail::entry_of(findings_.tube.errors, unknown, "unknown"));
  }
  [[nodiscard]] I sup_error() const {
    return upper(std::ranges::max(findings_.tube.errors, {}, &Interval::upper));
  }
  /// No other solution is within these of ω everywhere, in all unknowns at once.
  [[nodiscard]] I uniqueness_radius(std::size_t unknown = 0) const {
    return upper(detail::entry_of(findings_.tube.radii, unknown, "unknown"));
  }
  /// At least the norm of the inverse of the linearisation at ω, in its class, and in the norm of tuning().
  [[nodiscard]] I K() const { return upper(findings_.K); }
  [[nodiscard]] bool whole_space() const { return !findings_.whole_space; }
  /// In the whole space, for one equation with a symmetric linearisation.
  [[nodiscard]] std::optional<int> morse_index() const { return findings_.morse_index; }
  /// The same among the functions of the class of ω.
  [[nodiscard]] std::optional<int> class_morse_index() const { return findings_.class_index; }

  /// Encloses one unknown of u at a point of the box. Throws std::invalid_argument for a point outside it.
  [[nodiscard]] I operator()(const std::vector<I>& point, std::size_t unknown = 0) const {
    std::vector<I> sides;
    for (const Formula& side : problem_.box().sides) sides.push_back(side.value<I>());
    const I error = sup_error(unknown);
    return detail::value_in_box(detail::entry_of(omega_, unknown, "unknown"), sides, point) +
           hull(-error, error);
  }

  /// The theorem, in plain text.
  [[nodiscard]] std::string statement() const {
    using namespace detail;
    const std::vector<std::string> names = problem_.unknowns();
    const std::string symmetry = symmetry_text(names, waves_of(omega_)),
                      in_class = "among functions of that symmetry";
    std::string text = "The problem " + problem_.text() + " has a weak solution";
    if (!symmetry.empty()) text += ", with " + symmetry + ",";
    text += " such that " + distance_text(names, findings_.tube.errors, true) + " everywhere, where " +
            centre_text(names, waves_of(omega_)) + ". " +
            (whole_space() ? "It" : "Among functions of that symmetry, it") +
            " is nondegenerate, and the only solution with " +
            distance_text(names, findings_.tube.radii, false) + " everywhere.";
    if (findings_.morse_index) {
      text += " Its Morse index is " + std::to_string(*findings_.morse_index) + ".";
    } else if (findings_.class_index) {
      text += " Its Morse index " + in_class + " is " + std::to_string(*findings_.class_index) + ".";
    }
    if (findings_.whole_space)
      text += " For the whole space, the proof " + findings_.whole_space->message() + ".";
    return text;
  }

  friend std::ostream& operator<<(std::ostream& out, const ProvedSolution& u) {
    return out << "proved: " << u.statement() << '\n';
  }

 private:
  friend Result<ProvedSolution> prove_solution<I>(const Problem<I>&, const std::vector<Field<I>>&,
                                                  const Tuning&);

  ProvedSolution(Problem<I> problem, std::vector<Field<I>> omega, Tuning tuning, detail::Findings findings)
      : problem_(std::move(problem)),
        omega_(std::move(omega)),
        tuning_(std::move(tuning)),
        findings_(std::move(findings)) {}

  static I upper(const Interval& bound) { return convert<I>(sup(bound)); }

  Problem<I> problem_;
  std::vector<Field<I>> omega_;
  Tuning tuning_;
  detail::Findings findings_;
};

template <IntervalScalar I>
Result<ProvedSolution<I>> prove_solution(const Problem<I>& problem, const std::vector<Field<I>>& omega,
                                         const Tuning& tuning) {
  using namespace detail;
  using Bound = Narrow<I>;
  const Setting setting(std::make_shared<const Model>(detail::fixed(problem.form())), waves_of(omega),
                        tuning);
  if (!has_grid(setting.model(), waves_of(omega), I::digits)) return too_many_modes();
  const Arguments point = setting.arguments(omega);
  const Result<Residual> residual = residual_of(setting, omega, point);
  if (!residual) return residual.failure();
  Inverter<Bound> inverter(setting, point);
  const Result<Inverse> inverse = inverter.inverse(setting.symbols(), true);
  if (!inverse) return inverse.failure();
  const Hypotheses<Bound> hypotheses{setting, {{point.variations()}}, inverse->K, *residual};
  const Result<Tube> tube = hypotheses.narrowest();
  if (!tube) return tube.failure();
  return ProvedSolution<I>(problem, omega, tuning, findings_of(hypotheses, *tube, *inverse, inverter));
}

}  // namespace plumb

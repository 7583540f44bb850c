// Not trusted: finds the special points on a proved curve.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/curve/diagram.hpp>
#include <plumb/search/curve/walker.hpp>
#include <plumb/search/general/solve.hpp>

namespace plumb::detail {

/// The function on these modes on which the linearisation is nearest to singular, by inverse iteration.
template <class = OnUse>
State<double> nearest_kernel(const Model& model, const State<double>& solution, const Shapes& modes) {
  constexpr int passes = 6;
  const Jacobian jacobian(model, solution, modes);
  State<double> kernel;
  for (const Axes& axes : modes) kernel.emplace_back(axes);
  Eigen::VectorXd x = jacobian.vector(kernel, false);
  for (Index k = 0; k < x.size(); ++k) x(k) = std::cos(static_cast<double>(k * k + 1));
  for (int pass = 0; pass < passes; ++pass) x = least_residual(std::cref(jacobian), x / x.norm(), 1e-6);
  return jacobian.fields(x / x.norm());
}

/// The part of a kernel that breaks the curve's symmetry, scaled to a dual norm near 1.
template <class = OnUse>
State<double> unfolding_for(const CurveModels& models, const PointFields<double>& point) {
  const Model model = model_at(models.form(), point.parameter);
  const Jacobian jacobian(model, point.solution, waves_of(point.kernel));
  double size = 0;
  for (std::size_t j = 0; j < models.size(); ++j)
    size = std::hypot(size, jacobian.tuning().scales[j] * mean_size(point.kernel[j]));
  const double factor = jacobian.norm(point.kernel, false) / (size * size_of(point.kernel));
  State<double> unfolding = off_pattern(models.pattern(), waves_of(point.solution), point.kernel);
  for (Field<double>& field : unfolding) field = scaled(field, factor);
  return unfolding;
}

/// A norm for Moore and Spence's system, or for that of a join.
template <class = OnUse>
Tuning point_tuning(const Model& model, const State<double>& fields, const PointFields<double>& point) {
  std::vector<double> sizes;
  for (std::size_t j = 0; j < model.size(); ++j) sizes.push_back(mean_size(fields[j]));
  // An unknown that is 0 here takes the size of the whole, and ε the one that would move u by as much.
  for (std::size_t j = 0; j < 2 * point.solution.size(); ++j) {
    if (!(sizes[j] > 1e-12 * size_of(point.kernel))) sizes[j] = size_of(point.kernel);
  }
  if (!point.unfolding.empty()) sizes.back() = size_of(point.unfolding) * size_of(point.kernel);
  return tuning_for(model, Jacobian(model, fields).ranges(), sizes);
}

/// A start for Moore and Spence's system, and the models to solve it in.
struct PointGuess {
  bool fold;
  PointFields<double> fields;
  std::optional<CurveModels> other{};  ///< If it is posed on the curve that crosses.
};

/// The starts to try in turn at a node, with the kernel in a class. It is a fold if the kernel lies in the
/// space of the curve.
template <class = OnUse>
std::vector<PointGuess> point_guesses(const CurveModels& models, const ProvedNode& node, unsigned flip,
                                      Basis basis) {
  const std::size_t n = models.size();
  const State<double> own = converted<double>(named(node.node.fields).solution());
  const double t = to_double(named(node.node.fields).parameter());
  const Model model = model_at(models.form(), t);
  State<double> u = converted<double>(part_of(node.full.point.fields, 0, n));
  // A branch keeps the basis of its kernel. One of constants has waves.
  if (models.kind() == CurveOf::zero && !has_base(models.form(), CurveOf::constants) &&
      takes_polynomials(ordinary_model(models.form()), basis)) {
    for (Field<double>& field : u)
      field = Field<double>(is_constant(field.axes()) ? field.axes()
                                                      : in_basis_of({{Wave::chebyshev}}, field.axes()));
  }
  if (models.kind() != CurveOf::functions)
    u = with_highest(u, first_modes(model, {}, Guess(u), has_polynomials(u)));
  Shapes modes = waves_of(u);
  for (Axes& axes : modes) axes = flipped_class(axes, flip);
  const State<double> kernel = nearest_kernel(model, u, modes);
  const double scale = size_of(u) > 1e-12 ? size_of(u) : 1;
  const auto guess = [&](bool fold, const State<double>& solution, const State<double>& direction) {
    PointGuess result{fold, {solution, {}, t, {}}};
    for (const Field<double>& field : direction) {
      result.fields.kernel.push_back(scaled(field, scale / size_of(direction)));
      result.fields.weights.push_back(
          scaled(result.fields.kernel.back(), (1 + std::abs(t)) / (scale * scale)));
    }
    return result;
  };
  if (flip != 0 || models.kind() == CurveOf::zero) return {guess(false, own, kernel)};

  State<double> within;
  for (std::size_t j = 0; j < n; ++j) within.push_back(on_modes(kernel[j], own[j].axes()));
  const State<double> constant = within;
  keep_to_pattern(models, within);
  const bool is_within = size_of(within) > 0.999 * size_of(kernel);
  std::vector<PointGuess> guesses;
  if (is_within) guesses.push_back(guess(true, own, within));
  if (is_within && (models.kind() == CurveOf::functions || !models.pattern().has_factors())) return guesses;
  PointFields<double>& point = guesses.emplace_back(guess(false, own, kernel)).fields;
  if (models.kind() == CurveOf::functions) point.unfolding = unfolding_for(models, point);
  for (std::size_t j = 0; j < n && is_within; ++j) {
    if (models.pattern().factor(j) != Factor::cofactor) continue;
    Pattern pattern = models.pattern();
    pattern.factors[j] = Factor::unknown;
    guesses.push_back(guess(false, own, models.lifted(constant)));
    guesses.back().other.emplace(models.form(), models.parameter(), models.kind(), pattern);
  }
  return guesses;
}

/// Seeks the special points on the segments that are not regular, and adds them to a proof.
template <IntervalScalar I>
class PointSearch {
 public:
  /// `tolerance` is the width to aim at for their parameters.
  PointSearch(CurveProof<I>& proof, double tolerance, const SolveOptions& options)
      : proof_(proof), curve_(proof.curve()), tolerance_(tolerance), options_(options) {}

  /// Gives a remark for each place at which none is proved. An end of the curve is `open` if it is known to
  /// lie near something singular.
  std::vector<std::string> run(std::array<bool, 2> open) {
    const std::vector<unsigned> flips = curve_.node(0).full.setting->flips();
    const std::size_t count = curve_.segments().size();
    std::vector<std::string> remarks;
    for (std::size_t c = 0; c < flips.size(); ++c) {
      tried_.clear();
      for (const auto& [first, last] : irregular_runs(c)) {
        if (misses_ >= miss_limit) {
          remarks.push_back(
              "After " + std::to_string(miss_limit) +
              " attempts that failed, the other stretches were not searched for special points.");
          return remarks;
        }
        const std::array<bool, 2> at_end{open[0] && first == 0, open[1] && last == count};
        const std::optional<Failure> failure = search(c, flips[c], first, last, at_end);
        if (!failure || at_end[0] || at_end[1]) continue;
        const std::string remark =
            "For a special point with " +
            values_text(curve_.models().parameter(), stretch_of(curve_, first, last).parameter) +
            ", the proof could not verify " + failure->inequality +
            "; it needs a simple eigenvalue in its class, and equations that are twice differentiable.";
        if (std::ranges::count(remarks, remark) == 0) remarks.push_back(remark);
      }
    }
    return remarks;
  }

 private:
  static constexpr int miss_limit = 16;  // Each takes its time.
  static constexpr std::size_t starts_in_a_run = 12;

  /// The first and the last node of each run of segments that are not regular in a class. Short gaps are
  /// closed.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> irregular_runs(std::size_t c) const {
    constexpr std::size_t gap = 3;
    std::vector<std::pair<std::size_t, std::size_t>> runs;
    for (std::size_t k = 0; k < curve_.segments().size(); ++k) {
      if (curve_.segments()[k].rates[c] < 1) continue;
      if (runs.empty() || k > runs.back().second + gap) runs.emplace_back(k, k);
      runs.back().second = k + 1;
    }
    return runs;
  }

  /// The nodes of a run at which the index changes, or K is greatest, in that order.
  [[nodiscard]] std::vector<std::size_t> suspects(std::size_t c, std::size_t first, std::size_t last,
                                                  std::array<bool, 2> at_end) const {
    const auto size = [&](std::size_t k) {
      const std::optional<Inverse>& inverse = curve_.node(k).classes[c];
      return inverse ? inverse->K.upper() : std::numeric_limits<double>::infinity();
    };
    std::vector<std::size_t> changes, peaks;
    for (std::size_t k = first, known = first; k <= last; ++k) {
      const std::optional<int> index = class_index(curve_.node(k), c),
                               before = class_index(curve_.node(known), c);
      if (index && before && *index != *before)
        changes.push_back(k > known + 1 ? (known + k) / 2 : size(k) > size(known) ? k : known);
      if (index) known = k;
      std::size_t level = k;  // K is the same up to here.
      while (level < last && size(level + 1) == size(k)) ++level;
      const bool rises = k == first ? !at_end[0] : size(k) > size(k - 1),
                 falls = level == last ? !at_end[1] : size(k) > size(level + 1);
      if (rises && falls) peaks.push_back((k + level) / 2);
    }
    std::ranges::stable_sort(peaks, std::greater(), size);
    for (const std::size_t k : peaks) {
      if (std::ranges::count(changes, k) == 0) changes.push_back(k);
    }
    changes.resize(std::min(changes.size(), starts_in_a_run));
    return changes;
  }

  /// Gives the first failure, if no point is proved. The ends of the run are tried as well, unless the points
  /// explain the index.
  std::optional<Failure> search(std::size_t c, unsigned flip, std::size_t first, std::size_t last,
                                std::array<bool, 2> at_end) {
    const std::size_t known = proof_.places().size();
    std::optional<Failure> failure;
    const auto attempt = [&](std::size_t k) {
      for (const PointGuess& guess : point_guesses(curve_.models(), curve_.node(k), flip, options_.basis)) {
        const std::optional<Failure> missed = misses_ < miss_limit ? prove_from(guess) : std::nullopt;
        if (!missed) return;
        if (!failure) failure = missed;
      }
    };
    for (const std::size_t k : suspects(c, first, last, at_end)) attempt(k);
    const std::optional<int> before = class_index(curve_.node(first), c),
                             after = class_index(curve_.node(last), c);
    const auto found = static_cast<int>(proof_.places().size() - known);
    if (!at_end[0] && !at_end[1] && !(before && after && explains(found, *after - *before))) {
      attempt(first);
      attempt(last);
    }
    return proof_.places().size() > known ? std::nullopt : failure;
  }

  /// Whether Newton's method came here before. It remembers the place.
  bool is_known(bool fold, const PointFields<double>& point) {
    const auto is_same = [&](const PointGuess& other) {
      const double t = point.parameter;
      return other.fold == fold &&
             std::abs(other.fields.parameter - t) <= 1e-9 * (1 + std::abs(t)) + errors_ &&
             distance_of(point.solution, other.fields.solution) <= 1e-7 * size_of(point.solution) + errors_;
    };
    const bool known = std::ranges::any_of(tried_, is_same);
    if (!known) tried_.push_back({fold, point});
    return known;
  }

  /// Nothing if the point is proved, or was tried before. It adds modes until the parameter is narrow enough.
  std::optional<Failure> prove_from(const PointGuess& guess) {
    constexpr int attempts = 3;
    const CurveModels& models = guess.other ? *guess.other : curve_.models();
    const std::shared_ptr<const Model> model = models.special(guess.fold, !guess.fields.unfolding.empty());
    const int slow = slow_modes(*model, options_);
    const State<double> start = guess.fields.list(true);
    if (!std::ranges::all_of(start, [](const Field<double>& f) { return f.coefficients().allFinite(); }))
      return no_convergence();
    State<I> state = converted<I>(start);
    if (!refine(*model, state, tolerance_ / 10, slow, options_)) return no_convergence();
    if (!guess.other &&
        is_known(guess.fold, PointFields<double>::of(converted<double>(state), models.size(), true)))
      return std::nullopt;

    std::optional<double> best;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      report(options_, "proving a special point", highest_of(state));
      const Result<Located<I>> place = proof_.add(proposal_of(models, *model, guess, state));
      if (!place && !best) {
        ++misses_;
        return place.failure();
      }
      if (!place) break;
      const double reached = width(place->parameter);
      const bool better = !best || 2 * reached <= *best;
      if (best) proof_.drop(proof_.places().size() - (better ? 2 : 1));
      if (!better) break;
      best = reached;
      const Mode more = more_modes(*model, converted<double>(state), 0, I::digits + 4, slow);
      if (reached <= tolerance_ || options_.modes > 0 || more == highest_of(state) ||
          !solve_on(*model, state, more))
        break;
    }
    errors_ = best.value_or(0);
    return std::nullopt;
  }

  static PointProposal<I> proposal_of(const CurveModels& models, const Model& model, const PointGuess& guess,
                                      State<I> state) {
    keep_to_pattern(models, state);
    PointFields<I> point = PointFields<I>::of(state, models.size(), true);
    for (std::size_t j = 0; j < models.size() && guess.other; ++j)
      std::fill(&point.kernel[j][0] + 1, &point.kernel[j][0] + point.kernel[j].size(), I(0));
    const State<double> rough = converted<double>(point.list(true));
    return {guess.fold, point.list(),
            point_tuning(model, rough, PointFields<double>::of(rough, models.size(), true))};
  }

  CurveProof<I>& proof_;
  const Curve<Narrow<I>>& curve_;
  double tolerance_;
  const SolveOptions& options_;
  std::vector<PointGuess> tried_;  ///< In the present class.
  double errors_ = 0;              ///< Of the last point that was proved.
  int misses_ = 0;
};

}  // namespace plumb::detail

// The least eigenvalues of the linearisation of one symmetric equation, in the whole space. Derivation:
// docs/stability.md.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/stability.hpp>
#include <plumb/check/spectrum/eigenvalues.hpp>

namespace plumb::detail {

/// Throws std::invalid_argument unless so many eigenvalues of the model's linearisation can be asked for.
inline void require_spectrum(const Model& model, int count) {
  require(count >= 1 && count <= eigenvalue_limit, "plumb: the count of eigenvalues must be from 1 to 60");
  require(function_count(model) == 1,
          "plumb: eigenvalues are enclosed for one equation, and not for a system");
  require(!has_end_values(model.form()),
          "plumb: eigenvalues are enclosed only for Dirichlet and Neumann ends");
  require(is_self_adjoint(model),
          "plumb: eigenvalues need a symmetric linearisation: no odd derivative, and only a constant factor "
          "under or before any other derivative");
  require(model.form().rows[0].factor.names().empty(),
          "plumb: eigenvalues need a leading part with a constant factor");
}

/// S − W at ω, where S multiplies the wave with −Δe = μe by s(μ) = μⁿ − wμ.
template <std::same_as<Interval> I>
struct SymmetricPart {
  int order;
  I w;
  std::size_t potential;  ///< The place of W among the partials.
  I range;                ///< Of W.

  [[nodiscard]] I s(const I& mu) const { return to_order(mu, order) - w * mu; }

  /// ℓ of Lemma 1, for the waves from this μ on. Nothing unless s increases there. Only order 2 has a w.
  [[nodiscard]] std::optional<I> floor_from(const I& mu) const {
    if (!(w <= 2 * inf(mu))) return std::nullopt;
    return inf(s(inf(mu)) - range);
  }
};

/// `steps` are those of Model::derivatives. A term under the Laplacian adds to w, and one in u″ takes from
/// it.
template <std::same_as<Interval> I>
SymmetricPart<I> symmetric_part_of(const Model& model, const std::vector<Variation>& steps) {
  SymmetricPart<I> part{model.order(0), I(0), 0, I(0)};
  for (std::size_t t = 0; t < model.partials().size(); ++t) {
    const Partial& partial = model.partials()[t];
    const I range = steps[static_cast<std::size_t>(model.derivatives().results[t])].range;
    if (partial.shifted()) {
      part.potential = t;
      part.range = range;
    } else {
      part.w += partial.level == 1 ? range : -range;
    }
  }
  return part;
}

/// The matrices of Lemma 1 in one class. `moments` are those of the partials and of their squares.
template <std::same_as<Interval> I>
class Truncation {
 public:
  Truncation(const SymmetricPart<I>& part, const Head& head, const std::vector<Moments<I>>& moments)
      : part_(part),
        head_(head),
        w_(moments[part.potential]),
        square_(moments[moments.size() / 2 + part.potential]),
        potential_(wave_matrix(w_.sums, head.cuts[0], head.cuts[0])) {}

  /// At least H⁺.
  [[nodiscard]] Matrix<I> upper() const { return with_diagonal(potential_, w_.error); }

  /// At most H⁻ for the level τ. Nothing unless τ < ℓ.
  [[nodiscard]] std::optional<Matrix<I>> lower(const I& level) const {
    const std::optional<I> floor = part_.floor_from(head_.beyond[0]);
    if (!floor || !(level < *floor)) return std::nullopt;
    const I weight = sup(1 / (*floor - level));
    Matrix<I> loss = tail_gram(wave_matrix(square_.sums, head_.cuts[0], head_.cuts[0]), potential_);
    for (Index k = 0; k < loss.size(); ++k) loss(k) = potential_(k) + weight * loss(k);
    const I gram_error = square_.error + w_.error * (2 * w_.size + w_.error);
    return with_diagonal(std::move(loss), -sup(w_.error + weight * gram_error));
  }

 private:
  /// S + shift − m.
  [[nodiscard]] Matrix<I> with_diagonal(Matrix<I> m, const I& shift) const {
    for (Index k = 0; k < m.size(); ++k) m(k) = -m(k);
    for (Index k = 0; k < m.rows(); ++k) m(k, k) += part_.s(head_.mu[static_cast<std::size_t>(k)]) + shift;
    return m;
  }

  const SymmetricPart<I>& part_;
  const Head& head_;
  const Moments<I>&w_, &square_;
  Matrix<I> potential_;
};

template <std::same_as<Interval> I>
Matrix<I> plus_diagonal(Matrix<I> a, double shift) {
  for (Index k = 0; k < a.rows(); ++k) a(k, k) += I(shift);
  return a;
}

/// Lemma 2: one enclosure for each proposed vector, from the first eigenvalue of the class on. The last has
/// the level for its lower end.
template <std::same_as<Interval> I>
std::optional<std::vector<I>> truncation_bounds(const Truncation<I>& truncation,
                                                const LowSpectrum& proposal) {
  const auto& [v, level, shift] = proposal;
  const int m = static_cast<int>(v.cols()) - 1;
  const std::optional<Matrix<I>> lower = truncation.lower(I(level));
  if (!lower || m < 0 || v.rows() != lower->rows() || !v.allFinite() || !(I(level) + I(shift) > I(0)))
    return std::nullopt;
  const std::optional<int> below = negative_count(plus_diagonal(*lower, -level));
  if (!below || *below > m) return std::nullopt;

  const Matrix<double> turned = v.transpose();
  const Matrix<I> image = multiply(plus_diagonal(*lower, shift), v);
  const Gram<I> gram{multiply(Matrix<I>(image.transpose()), image), multiply(turned, image),
                     multiply(turned, as_intervals<I>(v))};
  const Result<std::vector<I>> least = lower_bounds(gram, m, I(level) + I(shift));
  const Result<std::vector<I>> most =
      rayleigh_ritz(multiply(turned, multiply(truncation.upper(), v)), gram.a2);
  if (!least || !most) return std::nullopt;
  std::vector<I> bounds;
  for (std::size_t k = 0; k < most->size(); ++k)
    bounds.push_back(hull(k < least->size() ? (*least)[k] - I(shift) : I(level), sup((*most)[k])));
  return bounds;
}

/// The first `count` eigenvalues of S − W in the whole space, from the cuts of all classes. None if they
/// fail.
template <std::same_as<Interval> I>
std::vector<I> eigenvalues_at(const SymmetricPart<I>& part, const std::vector<Head>& heads,
                              const std::vector<Moments<I>>& moments, int count) {
  std::vector<Matrix<double>> matrices;
  I floor = part.s(heads[0].mu[0]);
  for (const Head& head : heads) {
    matrices.push_back(midpoints(Truncation<I>(part, head, moments).upper()));
    for (const I& mu : head.mu) floor = min(floor, part.s(mu));
  }
  const auto proposals = low_spectra(matrices, count, (floor - part.range).lower());
  if (!proposals) return {};
  std::vector<ClassBounds<I>> classes;
  for (const Head& head : heads) {
    const auto bounds = truncation_bounds(Truncation<I>(part, head, moments), proposals->at(classes.size()));
    if (!bounds) return {};
    classes.push_back({*bounds, {}});
  }
  std::vector<I> all = merged(classes);
  all.resize(std::ssize(all) < count ? 0 : static_cast<std::size_t>(count));
  return all;
}

/// Lemma 3: the eigenvalues of L at every function of a tube around the point of `arguments`.
template <std::same_as<Interval> I>
Result<std::vector<I>> least_eigenvalues(const Setting& setting, const Arguments& arguments,
                                         const PartialBounds& partials, int count) {
  const Model& model = setting.model();
  require_spectrum(model, count);
  Inverter<I> inverter(setting, arguments);
  const auto steps = steps_of(model.derivatives(), arguments);
  if (!inverter.defined() || !steps) return undefined_near_solution(model);
  const SymmetricPart<I> part = symmetric_part_of<I>(model, *steps);
  const I change = partials.changes[part.potential];

  std::vector<I> best;
  const auto trial = [&](double cut, double accuracy) -> std::optional<SpectrumTrial> {
    std::vector<Head> heads;
    for (const unsigned flip : setting.flips()) {
      const std::optional<Head> head =
          inverter.head_at(setting.flipped(flip), cut, accuracy, spectral_cut_limit);
      if (!head) return std::nullopt;
      heads.push_back(*head);
    }
    const std::vector<I> found = eigenvalues_at(part, heads, inverter.moments(), count);
    if (best.empty()) best = found;
    for (std::size_t k = 0; k < found.size(); ++k) best[k] = intersect(best[k], found[k]);
    return SpectrumTrial{std::ranges::max_element(heads, {}, &Head::size)->size(), found};
  };
  search_spectrum(inverter.start(setting.symbols(), spectral_cut_limit), change.upper(), trial);
  if (best.empty()) {
    return Failure{.inequality = "a lower bound on the eigenvalues after the first " + std::to_string(count),
                   .advice = "it needs more than " + std::to_string(spectral_cut_limit) +
                             " waves below the cut; ask for fewer eigenvalues"};
  }
  const I factor = abs(model.form().rows[0].factor.template value<I>());
  for (I& eigenvalue : best) eigenvalue = factor * (eigenvalue + plus_minus(change));
  return best;
}

}  // namespace plumb::detail

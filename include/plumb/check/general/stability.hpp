// How many eigenvalues of a linearised flow have a positive real part, by Lyapunov's inertia theorem.
// Derivation: docs/stability.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <plumb/check/general/inverse_bound.hpp>
#include <plumb/check/general/property_proposals.hpp>
#include <plumb/check/general/tube.hpp>

namespace plumb::detail {

/// The flow x_t = −Λ(1 − T)x has `unstable` eigenvalues with a positive real part, and none on the imaginary
/// axis. keeps_inertia tells which other flows share that.
struct Inertia {
  int unstable = 0;
  Interval K;                 ///< At least ‖Z‖/ε.
  Interval size;              ///< At least ‖1 − T‖.
  std::vector<double> rates;  ///< The D_j in Λ, for the rows of positive order.
};

/// The rows of positive order come first.
inline std::size_t function_count(const Model& model) {
  return static_cast<std::size_t>(
      std::ranges::count_if(model.form().rows, [](const Row& row) { return row.order > 0; }));
}

inline bool has_end_values(const Form& form) { return typed_count(form) < form.rows.size(); }

/// Whether there is one equation, whose linearisation is (−Δ)ⁿ − w(−Δ) − W(x) with a constant w.
inline bool is_self_adjoint(const Model& model) {
  const auto spoils = [&](const Partial& partial) {
    const int order = model.variable_of(partial).order;
    return partial.row == 0 && partial.column == 0 &&
           (order % 2 == 1 || (partial.level + order > 0 && !partial.uniform));
  };
  return function_count(model) == 1 && std::ranges::none_of(model.partials(), spoils);
}

/// Holds the rate D_j of each row of positive order on these patches, if it is the same on all of the box.
/// Where the count does not depend on the rate (Lemma 6), it gives 1.
template <class = OnUse>
Result<std::vector<Interval>> rates_of(const Model& model, const std::vector<Patch>& patches) {
  const auto refusal = [](const std::string& cases) {
    return Failure{.inequality = "the number of unstable eigenvalues",
                   .advice = "it is not counted " + cases};
  };
  const Form& form = model.form();
  require(form.flow, "plumb: stability needs a flow, typed with u_t in each equation");
  if (has_end_values(form)) return refusal("for ends other than Dirichlet and Neumann");
  if (form.rows[0].rate.is_zero()) return refusal("for cross-diffusion");
  const std::size_t count = function_count(model);
  if (is_self_adjoint(model) || (count == 1 && model.dimension() == 1 && model.order(0) == 1))
    return std::vector{Interval(1)};
  std::vector<Interval> rates;
  for (std::size_t j = 0; j < count; ++j) {
    std::map<std::string, Interval> numbers;
    for (std::size_t i = count; i < model.size(); ++i) {
      Interval range = patches.at(0).variables[model.dimension() + i].range;
      for (const Patch& patch : patches) range = hull(range, patch.variables[model.dimension() + i].range);
      numbers.emplace(model.names()[i], range);
    }
    const auto is_number = [&](const std::string& name) { return numbers.contains(name); };
    if (!std::ranges::all_of(form.rows[j].rate.names(), is_number))
      return refusal("where the factor of the leading part varies over the box");
    try {
      rates.push_back(form.rows[j].rate.value<Interval>(numbers));
    } catch (const std::domain_error&) {
      return refusal("where the factor of the leading part may be undefined");
    }
    if (!(rates[j] > Interval(0) && is_finite(rates[j])))
      return failed("that the flow is parabolic", Interval(0), rates[j], "");
  }
  return rates;
}

/// a with ⟨p, Mp⟩ ≥ a‖p‖² for every M in `m`, or else 0. The proposal aims at a symmetric part of at least ½.
template <std::same_as<Interval> I>
I least_of_form(const Matrix<I>& m) {
  constexpr double margin = 0.04;
  for (const double level : {0.9, 0.4}) {
    Matrix<I> gap(m.rows(), m.cols());
    for (Index l = 0; l < m.cols(); ++l) {
      for (Index k = 0; k < m.rows(); ++k) gap(k, l) = (m(k, l) + m(l, k)) * I(0.5) - I(k == l ? level : 0.0);
    }
    if (is_positive_definite(gap, margin)) return I(level);
  }
  return I(0);
}

/// The numbers of Lemma 4. Z̃ is a matrix of doubles near Z₀ = YΛ.
template <std::same_as<Interval> I>
struct LyapunovBounds {
  I norm;      ///< At least ‖Z̃‖.
  I rounding;  ///< At least ‖Z̃ − Z₀‖.
  I a, b1, b3, c;
  I size;  ///< At least ‖1 − T‖.

  /// ε for tY: the least eigenvalue of the 2 × 2 matrix, as its determinant over the greatest, less the
  /// rounding. It proves nothing unless it is positive.
  [[nodiscard]] I coercivity(const I& t) const {
    const I head = t * a, tail = 1 - c, coupling = (t * b1 + b3) / 2;
    if (!(head > I(0) && tail > I(0))) return I(0);
    const I greatest = (head + tail) / 2 + root(sqr((head - tail) / 2) + sqr(coupling));
    return inf((head * tail - sqr(coupling)) / greatest - t * rounding * size);
  }

  /// At least ‖Z‖/ε, for the best t among the powers of √2.
  [[nodiscard]] std::optional<I> K() const {
    constexpr int reach = 120;
    std::optional<I> best;
    for (int k = -reach; k <= reach; ++k) {
      const I t(std::exp2(k / 2.0)), epsilon = coercivity(t);
      if (!(epsilon > I(0))) continue;
      const I bound = sup(max(t * (norm + rounding), I(1)) / epsilon);
      best = best ? min(*best, bound) : bound;
    }
    return best;
  }
};

/// Λ below the cut.
template <std::same_as<Interval> I>
std::vector<I> flow_diagonal(const Symbols& symbols, const Head& head, const std::vector<double>& rates) {
  std::vector<I> diagonal;
  for (std::size_t j = 0; j < rates.size(); ++j) {
    for (Index k = head.first[j]; k < head.first[j + 1]; ++k)
      diagonal.push_back(I(rates[j]) * symbols[j].value().m(head.mu[static_cast<std::size_t>(k)]));
  }
  return diagonal;
}

/// A symmetric matrix of doubles that is proposed for Y.
template <std::same_as<Interval> I>
Matrix<double> lyapunov_matrix(const Matrix<I>& g, const std::vector<I>& diagonal) {
  Matrix<double> b = midpoints(g);
  for (Index k = 0; k < b.rows(); ++k) b.row(k) *= diagonal[static_cast<std::size_t>(k)].upper();
  Matrix<double> y = approximate_lyapunov(b);
  if (y.rows() != b.rows() || y.cols() != b.cols() || !y.allFinite() ||
      !(y.lpNorm<Eigen::Infinity>() < 1e100))
    return Matrix<double>::Zero(b.rows(), b.cols());
  for (Index l = 0; l < y.cols(); ++l) {
    for (Index k = 0; k < l; ++k) y(k, l) = y(l, k);
  }
  return y;
}

/// All but c and the size, which do not depend on Y.
template <std::same_as<Interval> I>
LyapunovBounds<I> lyapunov_bounds(const Blocks<I>& blocks, const Matrix<double>& y,
                                  const std::vector<I>& diagonal) {
  Matrix<I> exact(y.rows(), y.cols());
  for (Index k = 0; k < y.size(); ++k) exact(k) = I(y(k)) * diagonal[static_cast<std::size_t>(k / y.rows())];
  const Matrix<double> z = midpoints(exact);
  for (Index k = 0; k < y.size(); ++k) exact(k) -= I(z(k));
  LyapunovBounds<I> bounds{};
  bounds.rounding = norm_bound(exact);
  bounds.norm = root(eigenvalue_ceiling(multiply(as_intervals<I>(z), Matrix<double>(z.transpose()))));
  bounds.a = inf(least_of_form(multiply(z, blocks.matrix())) - bounds.norm * blocks.quadrature_error());
  if (bounds.a > I(0)) std::tie(bounds.b1, bounds.b3) = blocks.couplings(z, bounds.norm);
  return bounds;
}

/// The symbols with every unknown of order 0 held fixed.
inline Symbols of_functions(Symbols symbols) {
  for (std::optional<Symbol>& symbol : symbols) {
    if (symbol && symbol->order() == 0) symbol.reset();
  }
  return symbols;
}

/// The theorem in one class, from the first cut with b₁b₃ ≤ share·a(1 − c).
template <std::same_as<Interval> I>
Result<Inertia> class_inertia(const Setting& setting, Inverter<I>& inverter, const Symbols& symbols,
                              const std::vector<double>& rates, double share, Index most) {
  constexpr double finer = 1e-4;  // Z is far larger than the inverse near a Hopf point.
  const I size = 1 + operator_bound(setting.model(), symbols, inverter.bounds().sizes);
  std::optional<Inertia> result;
  std::optional<I> norm;
  const auto trial = [&](double cut, double accuracy) -> std::optional<CutTrial> {
    const std::optional<Head> head = inverter.head_at(symbols, cut, accuracy, most);
    if (!head) return std::nullopt;
    const Blocks<I> blocks(setting.model(), symbols, *head, inverter.moments());
    const std::vector<I> diagonal = flow_diagonal<I>(symbols, *head, rates);
    const Matrix<double> y = lyapunov_matrix(blocks.matrix(), diagonal);
    LyapunovBounds<I> bounds = lyapunov_bounds(blocks, y, diagonal);
    bounds.c = inverter.tail(symbols, *head);
    bounds.size = size;
    norm = bounds.norm;
    const I room = bounds.a * (1 - bounds.c);
    const std::optional<I> K = bounds.b1 * bounds.b3 <= I(share) * room ? bounds.K() : std::nullopt;
    if (const std::optional<int> count = K ? negative_count(as_intervals<I>(y)) : std::nullopt)
      result = {*count, *K, size, rates};
    return CutTrial{head->size(), bounds.norm, 1 - bounds.a, bounds.b1 * bounds.b3, room, result.has_value()};
  };
  CutSearch search = inverter.start(symbols, most);
  search.accuracy *= search.rough ? 1 : finer;
  Failure failure = search_cut(search, trial);
  if (result) return *result;
  failure.inequality = "that no eigenvalue of the flow lies on the imaginary axis";
  if (norm) {
    failure.advice = "one may lie on it or near it, or more than " + std::to_string(most) +
                     " waves may be needed below the cut";
  }
  return failure;
}

/// In the whole space, the count is the sum of those of the classes of Setting::flips, and K is the greatest.
/// Unknowns of order 0 are held fixed. `rates` come from rates_of.
template <std::same_as<Interval> I>
Result<Inertia> whole_inertia(const Setting& setting, Inverter<I>& inverter, const std::vector<I>& rates,
                              double share = 0.7, Index most = spectral_cut_limit) {
  require(rates.size() == function_count(setting.model()) && !has_end_values(setting.model().form()),
          "plumb: the rates must be those of rates_of");
  if (!inverter.defined()) return undefined_near_solution(setting.model());
  Inertia whole;
  for (const I& rate : rates) whole.rates.push_back(to_double(rate));
  if (!(std::ranges::min(whole.rates) > 0)) return Failure{.inequality = "that the flow is parabolic"};
  for (const unsigned flip : setting.flips()) {
    const Result<Inertia> part =
        class_inertia(setting, inverter, of_functions(setting.flipped(flip)), whole.rates, share, most);
    if (!part) return part.failure();
    whole = {whole.unstable + part->unstable, max(whole.K, part->K), max(whole.size, part->size),
             whole.rates};
  }
  return whole;
}

/// K(e + δ(M + e)) of Lemma 5, for flows whose partials differ by these changes, and whose rates lie in
/// `rates`.
template <std::same_as<Interval> I>
I inertia_loss(const Setting& setting, const Inertia& inertia, const PartialBounds& partials,
               const std::vector<I>& rates) {
  require(rates.size() == inertia.rates.size(), "plumb: the rates must be those of rates_of");
  const I e = contraction(setting.model(), of_functions(setting.whole()), I(1), partials);
  I spread;
  for (std::size_t j = 1; j < rates.size(); ++j)
    spread = max(spread, abs(rates[j] / I(inertia.rates[j]) / (rates[0] / I(inertia.rates[0])) - 1));
  return sup(inertia.K * (e + spread * (inertia.size + e)));
}

/// Whether all those flows have the same count, and no eigenvalue on the imaginary axis.
template <std::same_as<Interval> I>
bool keeps_inertia(const Setting& setting, const Inertia& inertia, const PartialBounds& partials,
                   const std::vector<I>& rates) {
  return inertia_loss(setting, inertia, partials, rates) < I(1);
}

/// The count at every function of a tube around the point of `arguments`.
template <std::same_as<Interval> I>
Result<int> unstable_count(const Setting& setting, const Arguments& arguments,
                           const PartialBounds& partials) {
  const Result<std::vector<I>> rates = rates_of(setting.model(), arguments.patches());
  if (!rates) return rates.failure();
  Inverter<I> inverter(setting, arguments);
  const Result<Inertia> inertia = whole_inertia(setting, inverter, *rates);
  if (!inertia) return inertia.failure();
  if (keeps_inertia(setting, *inertia, partials, *rates)) return inertia->unstable;
  return failed("that no eigenvalue of the flow reaches the imaginary axis near the approximate solution",
                inertia_loss(setting, *inertia, partials, *rates), I(1), causes::too_few_modes.advice());
}

}  // namespace plumb::detail

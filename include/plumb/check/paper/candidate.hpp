// An approximate solution together with what every bound on it needs: its range, σ and the sizes of f.
#pragma once

#include <plumb/check/paper/majorant.hpp>
#include <plumb/check/spectrum/eigenvalues.hpp>
#include <plumb/equation/polynomial_text.hpp>

#include <cmath>
#include <optional>

namespace plumb {

/// The norm, the class and the eigenvalue bounds of a proof by the paper's method.
struct ProofOptions {
  /// The σ of the norm of H. By default it is 1, less on large rectangles, and raised until the weight is
  /// positive. Bounds that go into one theorem must be given the same, as `Steps` does.
  std::optional<double> sigma{};
  /// The class of functions in which K, nondegeneracy and local uniqueness are to hold. Each function states
  /// its default.
  std::optional<Symmetry> symmetry{};
  /// How many eigenvalues κ to enclose at least, up to 60.
  int eigenvalues = 1;
  Separation separation = Separation::projection;
};

namespace detail {

// Any σ ≥ 0 will do, as the weight is checked wherever it is used.
// Defined in search/paper/choices.hpp.

/// A σ that makes the weight positive. `values` holds the range of ω.
template <IntervalScalar I>
double default_sigma(const PolynomialEquation<I>& equation, const Series<I>& omega, const I& values);

/// The same without that range.
template <IntervalScalar I>
double default_sigma(const PolynomialEquation<I>& equation, const Series<I>& omega);

/// An equation and its ω, with the range of ω, the space H and the bounds of f's derivatives.
template <IntervalScalar I>
struct Candidate {
  Candidate(PolynomialEquation<I> normal, const Series<I>& approximation, std::optional<double> sigma)
      : equation(std::move(normal)),
        omega(checked(approximation)),
        space(equation.domain, sigma ? *sigma : default_sigma(equation, omega, values)),
        majorant(equation, space) {}

  /// In the space of `known`, whose embedding constants serve again.
  Candidate(PolynomialEquation<I> normal, const Series<I>& approximation, const Majorant<I>& known)
      : equation(std::move(normal)),
        omega(checked(approximation)),
        space(known.space()),
        majorant(equation, known) {}

  template <Equation E>
  static Candidate of(const E& equation, const Series<I>& omega, const ProofOptions& options) {
    return {normalised(equation), omega, options.sigma};
  }

  /// ‖ω‖_{k+1} for the powers of `terms`.
  [[nodiscard]] PowerNorms<I> norms(const std::vector<Term<I>>& terms) const {
    PowerNorms<I> result;
    for (const Term<I>& term : terms) {
      if (term.power >= 2) result[term.power] = sup(lq_norm(space.domain(), omega, term.power + 1, depth));
    }
    return result;
  }

  [[nodiscard]] LipschitzBound<I> lipschitz() const { return majorant.lipschitz(norms(equation.terms)); }

  /// (7.6) with W = σ + ∂f/∂u(x, ω), and |u|^k read as u^k.
  [[nodiscard]] WeightedProblem<I> problem(Symmetry symmetry) const {
    Composition<I> weight = weight_of(equation, omega, space.sigma());
    const I range = is_finite(values) ? range_of(weight, values) : values;
    return {symbol_of(space, symmetry), std::move(weight), range};
  }

  PolynomialEquation<I> equation;
  Series<I> omega;
  I values = signed_range_of(omega);  ///< Holds every value of ω.
  I depth = depth_of(values);         ///< ω ≥ −depth. It is 0 where ω has been proved positive.
  Space<I> space;
  Majorant<I> majorant;

 private:
  static const Series<I>& checked(const Series<I>& omega) {
    require(is_sine_series(omega), "plumb: an approximate solution must be a sine series");
    require_finite(omega);
    return omega;
  }
};

template <IntervalScalar I>
std::string setting_lines(const Candidate<I>& c, Symmetry symmetry) {
  return setting_lines(terms_phrase(c.equation.terms), c.space, symmetry);
}

}  // namespace detail

/// The space H, with its σ, to which the bounds on `omega` refer.
template <Equation E>
Space<typename E::Scalar> space_for(const E& equation, const Series<typename E::Scalar>& omega,
                                    const ProofOptions& options = {}) {
  return detail::Candidate<typename E::Scalar>::of(equation, omega, options).space;
}

}  // namespace plumb

// Weighted eigenvalue problems for the tests.
#pragma once

#include <plumb/spectrum/eigenvalues.hpp>

#include "equation/dense.hpp"

namespace checks {

inline detail::WeightedProblem<I> weighted(const Dense& dense, const Mixed& weight,
                                           Symmetry symmetry = whole_space) {
  return {detail::symbol_of(dense.space(), symmetry), detail::Composition<I>::of(detail::fields_of(weight)),
          plumb::range(weight)};
}

/// 5 + 100 s_11², much like the weight of the positive solution.
inline Mixed bump() { return cosines({{0, 0, 30}, {2, 0, -25}, {0, 2, -25}, {2, 2, 25}}); }

/// A weight of sines, cosines and their product, with no symmetry.
inline Mixed lopsided() {
  return cosines({{0, 0, 40}, {1, 0, 12}, {0, 1, -7}}) + sines({{1, 1, 20}, {2, 1, 6}}) +
         cosines({{1, 0, 5}}) *
             Mixed(Sines({plumb::Wave::cosine, Parity::even, 0}, sine_modes(Parity::odd, 1),
                         plumb::Matrix<I>::Constant(1, 1, I(1))));
}

}  // namespace checks

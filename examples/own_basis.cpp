// Eigenvalue bounds from Gram matrices of one's own: −u″ = κ (1 + x) u on (0, 1), with u(0) = u(1) = 0.
#include <plumb/spectrum/bounds.hpp>

#include <iomanip>
#include <iostream>
#include <vector>

using I = plumb::Interval;
using Polynomial = std::vector<I>;  // The coefficients of 1, x, x², …

/// ∫ f′ g′ over (0, 1).
I inner(const Polynomial& f, const Polynomial& g) {
  I total;
  for (std::size_t i = 1; i < f.size(); ++i) {
    for (std::size_t j = 1; j < g.size(); ++j) total += f[i] * g[j] * I(i * j) / I(i + j - 1);
  }
  return total;
}

/// Tv: the w with −w″ = (1 + x) v and w(0) = w(1) = 0.
Polynomial solve(const Polynomial& v) {
  Polynomial w(v.size() + 3);
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (const std::size_t n : {i + 2, i + 3}) w[n] -= v[i] / I(n * (n - 1));
  }
  for (std::size_t n = 2; n < w.size(); ++n) w[1] -= w[n];
  return w;
}

/// Enclosures of κ_1 and κ_2.
plumb::Result<std::vector<I>> own_basis() {
  // x(1 − x) and x(1 − x)(1 − 2x), each smoothed twice by T.
  const std::vector<Polynomial> v{solve(solve({0, 1, -1})), solve(solve({0, 1, -3, 2}))};
  plumb::Matrix<I> a0(2, 2), a1(2, 2), a2(2, 2);
  for (const unsigned i : {0U, 1U}) {
    for (const unsigned j : {0U, 1U}) {
      a0(i, j) = inner(v[i], v[j]);
      a1(i, j) = inner(solve(v[i]), v[j]);
      a2(i, j) = inner(solve(v[i]), solve(v[j]));
    }
  }
  const I rho = sqr(3 * I::pi()) / 2;  // κ_3 is at least that of the constant weight 2.
  const plumb::Result<std::vector<I>> upper = plumb::rayleigh_ritz(a0, a1),
                                      lower = plumb::lehmann_goerisch(a0, a1, a2, rho);
  if (!upper || !lower) return (upper ? lower : upper).failure();
  return std::vector<I>{hull((*lower)[0], (*upper)[0]), hull((*lower)[1], (*upper)[1])};
}

bool print_own_basis(const plumb::Result<std::vector<I>>& kappa) {
  if (!kappa) {
    std::cout << kappa.failure();
    return false;
  }
  for (const unsigned k : {0U, 1U})
    std::cout << "proved: kappa_" << k + 1 << " lies in " << std::setprecision(10) << (*kappa)[k] << '\n';
  return true;
}

#ifndef EXAMPLE_WITH_OPTIONS  // examples/cli has a main that reads options.
int main() { return print_own_basis(own_basis()) ? 0 : 1; }
#endif

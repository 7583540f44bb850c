// δ on a whole cell of the proof for every rectangle: Lemmas 4 and 5 of docs/rectangles.md.
#pragma once

#include <plumb/check/rectangles/cell.hpp>
#include <plumb/check/rectangles/real_defect.hpp>

#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace plumb::detail::rectangles {

inline constexpr double sample_bytes_limit = 0x1p28;

/// Σ terms[k·(y + 1) + l] (1 − σ)^(x − k) σ^k (1 − τ)^(y − l) τ^l, where σ and τ run from 0 to 1 across the
/// cell. Its terms are series, as coefficients or as samples.
template <class Term>
struct CellPolynomial {
  std::size_t x = 0, y = 0;
  std::vector<Term> terms;
};

template <IntervalScalar I>
void add_to(Samples<I>& total, Samples<I> term) {
  total.add(std::move(term));
}

template <IntervalScalar I>
void add_to(Matrix<I>& total, const Matrix<I>& term) {
  add_arrays(total.data(), total.data(), term.data(), total.size());
}

template <class Term, std::invocable<const Term&, const Term&> Times>
CellPolynomial<Term> product(const CellPolynomial<Term>& f, const CellPolynomial<Term>& g,
                             const Times& times) {
  CellPolynomial<Term> result{f.x + g.x, f.y + g.y, {}};
  std::vector<std::optional<Term>> sums((result.x + 1) * (result.y + 1));
  for (std::size_t m = 0; m < f.terms.size(); ++m) {
    for (std::size_t n = 0; n < g.terms.size(); ++n) {
      const std::size_t k = m / (f.y + 1) + n / (g.y + 1), l = m % (f.y + 1) + n % (g.y + 1);
      std::optional<Term>& sum = sums[k * (result.y + 1) + l];
      if (sum) {
        add_to(*sum, times(f.terms[m], g.terms[n]));
      } else {
        sum = times(f.terms[m], g.terms[n]);
      }
    }
  }
  for (std::optional<Term>& sum : sums) result.terms.push_back(std::move(sum).value());
  return result;
}

inline std::size_t binomial(std::size_t n, std::size_t k) {
  return k == 0 ? 1 : binomial(n - 1, k - 1) * n / k;
}

/// ω^p for p ≥ 2. Where ω = (1 − σ)a + σb, it is Σ (p choose k) a^(p−k) b^k (1 − σ)^(p−k) σ^k, which takes
/// half the products of multiplying by ω again and again.
template <IntervalScalar I>
CellPolynomial<Samples<I>> power(const CellPolynomial<Samples<I>>& omega, std::size_t p) {
  using Polynomial = CellPolynomial<Samples<I>>;
  const auto times = [](const Samples<I>& f, const Samples<I>& g) { return f.times(g); };
  const auto powers = [&](std::size_t side) {  // From the first to the p-th.
    const auto first = omega.terms.begin() + std::ptrdiff_t(side * (omega.y + 1));
    std::vector<Polynomial> list{{0, omega.y, {first, first + std::ptrdiff_t(omega.y + 1)}}};
    while (list.size() < p) list.push_back(product(list.back(), list.front(), times));
    return list;
  };
  std::vector<Polynomial> a = powers(0);
  Polynomial result{omega.x * p, omega.y * p, std::move(a.back().terms)};
  if (omega.x == 0) return result;
  std::vector<Polynomial> b = powers(1);
  for (std::size_t k = 1; k <= p; ++k) {
    Polynomial row = k < p ? product(a[p - k - 1], b[k - 1], times) : std::move(b.back());
    for (Samples<I>& term : row.terms) result.terms.emplace_back(std::move(term)).scale(I(binomial(p, k)));
  }
  return result;
}

/// Lemma 4. The residual Aω − ω^p is a polynomial of degree p in σ and in τ, so at each point of the cell it
/// is a convex combination of its Bernstein coefficients. This is the greatest of their dual norms, taken at
/// the least corner.
template <IntervalScalar I>
I inner_defect(int p, const RectangleCell<I>& cell) {
  const std::vector<Operator<I>> corners = corner_operators<I>(cell.box);
  const Axes shape = cell.omega[0].axes(), head = summed_waves(cell);
  const Grid grid = residual_grid({power_of(shape, p)}, shape, head);
  if (double(grid[0].size() * grid[1].size()) * (p + 1) * (p + 1) * sizeof(I) > sample_bytes_limit)
    throw std::length_error("plumb: the samples of a cell are above the limit of 256 MB; lower the modes");

  const std::size_t x = nodes(cell.box.x).size() - 1, y = nodes(cell.box.y).size() - 1;
  CellPolynomial<Matrix<I>> symbol{x, y, {}}, coefficients{x, y, {}};
  CellPolynomial<Samples<I>> omega{x, y, {}};
  for (std::size_t c = 0; c < corners.size(); ++c) {
    symbol.terms.push_back(corners[c].on(shape));
    coefficients.terms.push_back((-cell.omega[c]).coefficients());
    omega.terms.emplace_back(grid, cell.omega[c]);
  }
  CellPolynomial<Matrix<I>> linear = product(symbol, coefficients, [](Matrix<I> m, const Matrix<I>& c) {
    multiply_arrays(m.data(), m.data(), c.data(), m.size());
    return m;
  });
  // Taking the first factor alone multiplies by (1 − σ + σ)(1 − τ + τ) = 1, which raises the degree.
  for (int k = 2; k < p; ++k)
    linear = product(linear, symbol, [](const Matrix<I>& f, const Matrix<I>&) { return f; });
  CellPolynomial<Samples<I>> r = power(omega, std::size_t(p));

  I greatest;
  for (std::size_t n = 0; n < r.terms.size(); ++n) {
    const Expansion<I> term =
        expand_sum(std::move(r.terms[n]), Series<I>(shape[0], shape[1], linear.terms[n]), head);
    const I count = I(binomial(r.x, n / (r.y + 1)) * binomial(r.y, n % (r.y + 1)));
    greatest = max(greatest, dual_norm(corners[0], term) / count);
  }
  return sup(greatest);
}

/// Lemma 5. Extended by 0, ω has kinks at ξ = 0 and 1. With γ_j = Σ_i i c_ij, their squared dual norm is at
/// most Σ γ_j² P (1 + exp(−κ_j))/(2κ_j), where κ_j = π√(m_0j/P).
template <IntervalScalar I>
I line_defect(const Operator<I>& A, const Series<I>& omega) {
  I total;
  for (int l = 0; l < omega.y().size(); ++l) {
    I gamma;
    for (int k = 0; k < omega.x().size(); ++k) gamma += I(omega.x()[k]) * omega.coefficients()(k, l);
    const I kappa = I::pi() * sqrt(A(0, omega.y()[l]) / A.P);
    total += sqr(gamma) * (I(1) + exp(-kappa)) / kappa;
  }
  return sup(root(A.P * total / I(2)));
}

/// δ ≥ ‖F(ω)‖ for every member of the cell, each in its own dual norm. `values` holds those of ω.
template <IntervalScalar I>
I defect(const Exponents& p, const RectangleCell<I>& cell, const I& values) {
  I line;
  if (is_long(cell.box)) {
    for (const Series<I>& corner : cell.omega)
      line = max(line, line_defect(corner_operators<I>(cell.box)[0], corner));
  }
  const std::optional<int> whole = p.whole();
  return sup((whole ? inner_defect(*whole, cell) : interpolated_defect(p, cell, values)) + line);
}

}  // namespace plumb::detail::rectangles

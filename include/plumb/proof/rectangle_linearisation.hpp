// g and the second eigenvalue on a whole cell of the proof for every rectangle: Lemmas 3, 6 and 7 of
// docs/rectangles.md.
#pragma once

#include <plumb/interval/arrays.hpp>
#include <plumb/linalg/pencil.hpp>
#include <plumb/proof/existence.hpp>
#include <plumb/proof/rectangle_cell.hpp>
#include <plumb/series/norms.hpp>

#include <cstdlib>
#include <optional>
#include <vector>

namespace plumb::detail::rectangles {

/// The waves of E in a box that holds all those with m_ij < level, or nothing if they are more than `limit`.
template <IntervalScalar I>
std::optional<Shape> waves_below(const ParameterBox& box, const I& level, int limit) {
  const Operator<I> A = corner_operators<I>(box)[0];
  Shape waves = waves_of(box, is_long(box) ? 0 : 1, 1);
  while (waves.x.size() * waves.y.size() <= limit) {
    if (!(A(waves.x.highest + 2, 1) >= level)) {
      waves.x.highest += 2;
    } else if (!(A(waves.x[0], waves.y.highest + 2) >= level)) {
      waves.y.highest += 2;
    } else {
      return waves;
    }
  }
  return std::nullopt;
}

/// Lemma 3: C with ‖v‖_{p+1} ≤ C‖v‖ for every member of the cell. With s = (p + 1)/(p − 1), at the least
/// corner,
///   C^(2s) = Σ B² (m^(−s) − R^(−s))₊ + ½(p + 1) (1 + √(1 + R/P)) (1 + √(1 + R/Q)) R^(−s).
template <IntervalScalar I>
I embedding(int p, const ParameterBox& box) {
  const Operator<I> A = corner_operators<I>(box)[0];
  const I R = 256, s = I(p + 1) / I(p - 1), floor = exp(-s * log(R));
  const Shape waves = waves_below(box, R, 1 << 20).value();
  I total = I(p + 1) / I(2) * (I(1) + sqrt(I(1) + R / A.P)) * (I(1) + sqrt(I(1) + R / A.Q)) * floor;
  for (int l = 0; l < waves.y.size(); ++l) {
    for (int k = 0; k < waves.x.size(); ++k) {
      const I m = A(waves.x[k], waves.y[l]);
      if (!(m >= R)) total += I(squared_height(waves.x[k])) * max(I(0), exp(-s * log(m)) - floor);
    }
  }
  return sup(exp(log(total) / (I(2) * s)));
}

/// Holds every value of ω on the cell, and 0.
template <IntervalScalar I>
I values_of(const RectangleCell<I>& cell) {
  I values;
  for (const Series<I>& corner : cell.omega) values = hull(values, range(corner));
  return values;
}

/// Lemma 6: g(t) = pC² ((N + Ct)^(p−1) − N^(p−1)), where N is the greatest ‖ω‖_{p+1} of a corner.
template <IntervalScalar I>
LipschitzBound<I> lipschitz(int p, const RectangleCell<I>& cell, const I& values) {
  const I C = embedding<I>(p, cell.box);
  I N;
  for (const Series<I>& corner : cell.omega)
    N = max(N, sup(lq_norm(Rectangle<I>(), corner, p + 1, depth_of(values))));
  LipschitzBound<I> g;
  I factor = I(p) * sqr(C);
  for (int k = 1; k < p; ++k) {
    factor *= C * I(p - k) / I(k);
    g.coefficients.push_back(factor * pow(N, p - 1 - k));
  }
  return g;
}

/// The waves that a product of two waves of `cut` is made of.
inline Shape pair_waves(const Shape& cut) { return product_of(cut, cut); }

/// M(V), the matrix of ∫V e_k e_l for the orthonormal waves of `cut`, in the order of a coefficient matrix.
/// On each axis, twice a product of two waves is cos(difference) − cos(sum), or + cos(sum) for cosines.
template <IntervalScalar I>
Matrix<I> weight_matrix(const Samples<I>& V, const Shape& cut) {
  const Matrix<I> moments = V.moments(pair_waves(cut));
  const int rows = cut.x.size(), columns = cut.y.size();
  const bool cosines = cut.x.wave == Wave::cosine;
  const I root_half = sqrt(I(0.5));
  Matrix<I> M(rows * columns, rows * columns), along(moments.rows(), 1), lower(rows, rows), upper(rows, rows);
  for (int j = 0; j < columns; ++j) {
    for (int l = 0; l <= j; ++l) {
      subtract_arrays(along.data(), &moments(0, j - l), &moments(0, j + l + 1), along.size());
      for (int k = 0; k < rows; ++k) {
        for (int i = 0; i < rows; ++i) {
          lower(i, k) = along(std::abs(i - k));
          upper(i, k) = cosines ? along(i + k) : -along(i + k + 1);
        }
      }
      add_arrays(lower.data(), lower.data(), upper.data(), lower.size());
      for (int k = 0; cosines && k < rows; ++k) {
        lower(0, k) *= root_half;
        lower(k, 0) *= root_half;
      }
      M.block(j * rows, l * rows, rows, rows) = M.block(l * rows, j * rows, rows, rows) = lower;
    }
  }
  return M;
}

/// The test of Lemma 7 at one corner, with W = pω^(p−1), w ≥ sup|W| and any vector z.
template <IntervalScalar I>
class CornerForm {
 public:
  CornerForm(const Operator<I>& A, const Shape& cut, const Samples<I>& W, const I& w, const Matrix<I>& z)
      : D_(A.on(cut)),
        M_(weight_matrix(W, cut)),
        coupling_(weight_matrix(W.power(2), cut)),
        m_out_(A.beyond(cut)),
        w_(w) {
    subtract_arrays(coupling_.data(), coupling_.data(), multiply(M_, M_).data(), M_.size());
    for (Eigen::Index l = 0; l < z.size(); ++l) {
      const auto less = [factor = z(l)](const auto& m, const auto& entry) { return m - entry * factor; };
      transform_arrays(&M_(0, l), z.size(), less, &M_(0, l), z.data());
    }
  }

  /// True only if t m_out > w, and t D − M(W) − (M(W²) − M(W)²)/(t m_out − w) + zzᵀ is positive definite.
  [[nodiscard]] bool holds(const I& t) const {
    const I gap = t * m_out_ - w_;
    if (!(gap > I(0))) return false;
    Matrix<I> form(M_.rows(), M_.cols());
    const auto rest = [factor = I(-1) / gap](const auto& m, const auto& c) { return c * factor - m; };
    transform_arrays(form.data(), form.size(), rest, M_.data(), coupling_.data());
    for (Eigen::Index k = 0; k < D_.size(); ++k) form(k, k) += t * D_(k);
    return is_positive_definite(form, 1e-4);
  }

 private:
  Matrix<I> D_, M_, coupling_;  ///< M_ is M(W) − zzᵀ.
  I m_out_, w_;
};

/// Lemma 7: θ with ν_2 ≤ θ for every member of the cell. It is the greatest t that a corner needs, plus
/// 2p ε^(p−1)/m_0 if p is even and ω ≥ −ε.
template <IntervalScalar I>
Result<I> second_eigenvalue(int p, const RectangleCell<I>& cell, const I& values) {
  const I w = I(p) * pow(sup(abs(values)), p - 1);
  const std::optional<Shape> cut = waves_below(cell.box, I(5) * w, 1500);
  if (!cut) return Failure{.inequality = "the second eigenvalue with at most 1500 waves"};
  const Shape shape = shape_of(cell.omega[0]), weight = power_of(shape, p - 1);
  const Grid grid =
      grid_for({product_of(weight, pair_waves(*cut)), product_of(power_of(weight, 2), pair_waves(*cut)),
                product_of(power_of(shape, p), *cut)});

  // Any z will do. The best is a large multiple of the coefficients of Aω, which is about ω^p.
  std::vector<Samples<I>> omega;
  Samples<I> source(grid);
  for (const Series<I>& corner : cell.omega) source.add(omega.emplace_back(grid, corner).power(p));
  Matrix<I> z = source.moments(*cut);
  for (Eigen::Index k = 0; k < z.size(); ++k)
    z(k) = mid(I(32) * sqrt(I(squared_height(cut->x[k % z.rows()]))) * z(k));

  double t = 0.125;
  const std::vector<Operator<I>> corners = corner_operators<I>(cell.box);
  for (std::size_t c = 0; c < corners.size(); ++c) {
    Samples<I> W = omega[c].power(p - 1);
    W.scale(I(p));
    const CornerForm<I> form(corners[c], *cut, W, w, z);
    while (!form.holds(I(t))) {
      t += (1 - t) / 20;
      if (t > 0.95) return Failure{.inequality = "that the second eigenvalue is below 1"};
    }
  }
  const I modulus = p % 2 == 0 ? I(2 * p) * pow(depth_of(values), p - 1) : I(0);
  return sup(I(t) + modulus / least_eigenvalue<I>(cell.box));
}

}  // namespace plumb::detail::rectangles

// All that depends on the basis of an axis, but for its grids: values, derivatives, means of products, and
// the boundary conditions of polynomials. Derivations: docs/series.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <type_traits>
#include <utility>
#include <vector>

#include <plumb/series/field.hpp>

namespace plumb::detail {

/// sin(πt) or cos(πt). An enclosure is exact if t is a multiple of ½, as at the centre.
template <Number T>
T wave_at(Wave wave, const T& t) {
  const bool sine = form_of(wave).sine;
  if constexpr (IntervalScalar<T>) {
    const long quarter_turns = abs(t) < T(1e9) ? std::lround(2 * t.lower()) : 0;
    if (identical(T(2) * t, T(quarter_turns))) {
      const long phase = (quarter_turns + (sine ? 0 : 1)) & 3;
      return T(phase % 2 == 0 ? 0 : 2 - phase);
    }
  }
  using std::cos, std::sin;
  return sine ? sin(pi_of<T>() * t) : cos(pi_of<T>() * t);
}

/// cos kθ and sin kθ for k = 0, …, highest, from those for k = 1. Halving k keeps the widths near k^(3/2)
/// units.
template <Number T>
std::vector<std::pair<T, T>> turns(const T& cosine, const T& sine, int highest) {
  std::vector<std::pair<T, T>> z{{T(1), T(0)}, {cosine, sine}};
  z.reserve(static_cast<std::size_t>(highest) + 2);
  for (std::size_t k = 2; std::cmp_less_equal(k, highest); ++k) {
    const auto& [c, s] = z[k / 2];
    const auto& [d, t] = z[k - k / 2];
    z.emplace_back(c * d - s * t, c * t + s * d);
  }
  return z;
}

/// x, which is known to lie from −1 to 1.
template <Number T>
T within_one(const T& x) {
  if constexpr (IntervalScalar<T>) return intersect(x, T(-1.0, 1.0));
  return x;
}

/// The value of each basis function at points from 0 to 1, with a row for each point.
template <Number T>
Matrix<T> basis_at(const Modes& modes, const std::vector<T>& points) {
  Matrix<T> table(std::ssize(points), modes.size());
  for (Index i = 0; i < table.rows(); ++i) {
    const T& xi = points[static_cast<std::size_t>(i)];
    if (modes.wave != Wave::chebyshev) {
      for (Index k = 0; k < table.cols(); ++k)
        table(i, k) = wave_at(modes.wave, T(frequency(modes.wave, modes[k])) * xi);
      continue;
    }
    using std::abs, std::sqrt;
    const auto z = turns<T>(T(1) - T(2) * xi, T(2) * sqrt(abs(xi * (T(1) - xi))), modes.highest);
    for (Index k = 0; k < table.cols(); ++k)
      table(i, k) = within_one(z[static_cast<std::size_t>(modes[k])].first);
  }
  return table;
}

/// Encloses the value at a point of the unit box. The high modes go first, which keeps the rounding errors
/// small.
template <Number T>
T value_at(const Field<T>& field, const std::vector<T>& point) {
  std::vector<T> values(&field[0], &field[0] + field.size());
  for (std::size_t a = 0; a < field.axes().size(); ++a) {
    const Matrix<T> basis = basis_at<T>(field.axes()[a], {point.at(a)});
    const auto count = static_cast<std::size_t>(basis.size());
    std::vector<T> sums(values.size() / count, T(0));
    for (std::size_t k = count; k-- > 0;) {
      for (std::size_t line = 0; line < sums.size(); ++line)
        sums[line] += values[line * count + k] * basis(static_cast<Index>(k));
    }
    values = std::move(sums);
  }
  return values[0];
}

/// Applies a linear map to each line of coefficients along an axis, and puts the result on these modes. The
/// map sees a line by the mode numbers 0, 1, 2, …, with 0 for those that the field lacks.
template <Number T, std::invocable<std::vector<T>&> Map>
Field<T> mapped(const Field<T>& field, std::size_t axis, const Modes& to, const Map& map) {
  Axes axes = field.axes();
  const Modes from = std::exchange(axes.at(axis), to);
  Field<T> result(axes);
  const Index stride = count_of(Axes(axes.begin(), axes.begin() + static_cast<Index>(axis)));
  std::vector<T> line;
  for (Index n = 0; n < field.size() / from.size(); ++n) {
    const auto place = [&](const Modes& modes, Index k) {
      return (n / stride * modes.size() + k) * stride + n % stride;
    };
    line.assign(static_cast<std::size_t>(std::max(from.highest, to.highest)) + 1, T(0));
    for (Index k = 0; k < from.size(); ++k) line[static_cast<std::size_t>(from[k])] = field[place(from, k)];
    map(line);
    for (Index k = 0; k < to.size(); ++k) result[place(to, k)] = line[static_cast<std::size_t>(to[k])];
  }
  return result;
}

/// The derivative along an axis of this length. That of T_n is 2n(T_(n−1) + T_(n−3) + …), with T_0 halved.
template <Number T>
Field<T> derivative_of(const Field<T>& field, std::size_t axis, const std::type_identity_t<T>& side = T(1)) {
  const Modes from = field.axes().at(axis);
  if (from.wave == Wave::chebyshev) {
    const T factor = T(-4) / side;
    return mapped(field, axis, derivative_of(from), [&](std::vector<T>& c) {
      std::array<T, 2> sums{T(0), T(0)};  // Of n·c_n over the even and the odd n above.
      for (std::size_t n = c.size(); n-- > 0;) {
        sums[n % 2] += T(static_cast<double>(n)) * c[n];
        c[n] = (n == 0 ? T(0.5) * factor : factor) * sums[1 - n % 2];
      }
    });
  }
  const T factor = (form_of(from.wave).sine ? pi_of<T>() : -pi_of<T>()) / side;
  return mapped(field, axis, derivative_of(from), [&](std::vector<T>& c) {
    for (std::size_t n = 0; n < c.size(); ++n) c[n] *= factor * T(frequency(from.wave, static_cast<int>(n)));
  });
}

/// The means of the field times each of its own basis functions on these modes, which have the same basis.
/// The mean of T_k·T_l is g(k + l) + g(k − l), where g(n) is 1/(2 − 2n²) for even n, and 0 for odd n.
template <Number T>
Matrix<T> means_against(Field<T> field, const Axes& axes) {
  require_same_waves(field.axes(), axes);
  if (!is_polynomial(axes)) return with_amplitudes(on_modes(field, axes).coefficients(), axes, -1);
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const Modes from = field.axes()[a], to = axes[a];
    require(to.wave == Wave::chebyshev, "plumb: a series has polynomials on all axes, or on none");
    std::vector<T> g;
    for (int n = 0; n <= from.highest + to.highest; n += 2) g.push_back(T(1) / T(2 - 2 * n * n));
    field = mapped(field, a, to, [&](std::vector<T>& c) {
      std::vector<T> means(c.size(), T(0));
      for (int i = 0; i < to.size(); ++i) {
        const int k = to[i];
        for (int l = from.highest - (from.highest + k) % 2; l >= 0; l -= 2) {
          const T mean =
              g[static_cast<std::size_t>(k + l) / 2] + g[static_cast<std::size_t>(std::abs(k - l)) / 2];
          means[static_cast<std::size_t>(k)] += mean * c[static_cast<std::size_t>(l)];
        }
      }
      c = std::move(means);
    });
  }
  return field.coefficients();
}

/// Encloses the mean of u·v over the box.
template <Number T>
T mean_product(const Field<T>& u, const Field<T>& v) {
  const Matrix<T> means = means_against(v, u.axes());
  if constexpr (IntervalScalar<T>) {
    return dot_arrays(&u[0], means.data(), u.size());
  } else {
    return u.coefficients().cwiseProduct(means).sum();
  }
}

/// Sets the coefficient of T_first so that the derivative of this order of Σ c_k T_k is 0 at 1, or with
/// `alternating` at −1. It counts every `step`-th term from `first` on. At 1, that derivative of T_k is a
/// fixed multiple of the product of k² − i² over i < order.
template <Number T>
void cancel_at_end(std::vector<T>& c, int first, int step, int order, bool alternating) {
  const auto weight = [order](int k) {
    T product(1);
    for (int i = 0; i < order; ++i) product *= T(k * k - i * i);
    return product;
  };
  if (std::cmp_greater_equal(first, c.size())) return;
  T sum(0);
  for (int k = first + (static_cast<int>(c.size()) - 1 - first) / step * step; k > first; k -= step) {
    const T term = weight(k) * c[static_cast<std::size_t>(k)];
    sum += alternating && (k - first) % 2 == 1 ? -term : term;
  }
  c[static_cast<std::size_t>(first)] = -sum / weight(first);
}

/// Encloses the polynomial that has the higher coefficients of `field`, and meets the conditions that these
/// waves meet for an equation of order 2n: the even derivatives below 2n are 0 at a Dirichlet end, and the
/// odd ones at a Neumann end. They fix 2n low coefficients on each axis. Other series are returned as they
/// are.
template <Number T>
Field<T> conformed(Field<T> field, const std::vector<Wave>& waves, int n) {
  for (std::size_t a = 0; a < waves.size() && field.axes().at(a).wave == Wave::chebyshev; ++a) {
    const WaveForm form = form_of(waves[a]);
    field = mapped(field, a, field.axes()[a], [&](std::vector<T>& c) {
      for (int order = 2 * n - 1; order >= 0; --order) {
        const bool at_zero = form.sine == (order % 2 == 0);  // At ξ = 0, the argument of T_k is 1.
        if (form.lag == 1) {
          cancel_at_end(c, order, 1, order, !at_zero);
        } else if (at_zero) {  // At both ends, so the even and the odd part are each 0 at 1.
          for (const int first : {order, order + 1}) cancel_at_end(c, first, 2, order, false);
        }
      }
    });
  }
  return field;
}

}  // namespace plumb::detail

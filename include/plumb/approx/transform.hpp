// Not trusted: sine series in floating point, on a Gauss-Legendre grid. Unlike an equispaced grid, it
// integrates sums of sines and cosines with one set of weights.
#pragma once

#include <plumb/core/on_use.hpp>
#include <plumb/equation/calculus.hpp>
#include <plumb/linalg/approx/diagonalise.hpp>
#include <plumb/series/gauss.hpp>
#include <plumb/series/memo.hpp>
#include <plumb/series/samples.hpp>

#include <cmath>
#include <numbers>

namespace plumb::detail {

/// The sine modes up to x and y, cut down to what the library chooses by itself: 1023 on an axis, and `most`
/// on each where both need many.
inline Shape affordable_shape(Symmetry symmetry, int x, int y, int most = 255) {
  const auto axis = [most](int own, int other) {
    return std::min({own, 1023, most * most / std::clamp(other, 1, most)});
  };
  return sine_shape(symmetry, axis(x, y), axis(y, x));
}

/// Goes between the coefficients of a sine series and its values. An axis with a symmetry has half the
/// points.
class Transform {
 public:
  /// `data` are the modes of other series that are to be resolved.
  Transform(const Shape& shape, const Shapes& data)
      : shape_(shape), x_(shape.x, degrees_of(data).first), y_(shape.y, degrees_of(data).second) {}

  [[nodiscard]] const Shape& shape() const { return shape_; }

  template <class = OnUse>
  [[nodiscard]] Matrix<double> values(const Matrix<double>& c) const {
    return apply(shape_, c, false);
  }
  template <class = OnUse>
  [[nodiscard]] Matrix<double> coefficients(const Matrix<double>& v) const {
    return apply(shape_, v, true);
  }

  template <IntervalScalar I>
  [[nodiscard]] Matrix<double> values(const MixedSeries<I>& f) const {
    Matrix<double> total = Matrix<double>::Zero(x_.size(), y_.size());
    for (const Series<I>& part : f.parts())
      total += apply(shape_of(part), midpoints(part.coefficients()), false);
    return total;
  }

 private:
  struct Side {
    Side(const Modes& modes, int degree)
        : points(round_cells(5 * std::max(modes.highest, degree) / 16 + 2) * 8),
          half(modes.parity != Parity::any) {}

    [[nodiscard]] int size() const { return half ? points / 2 : points; }

    /// The waves at the points, times twice the weights if `weighted`.
    template <class = OnUse>
    [[nodiscard]] std::shared_ptr<const Matrix<double>> table(const Modes& modes, bool weighted,
                                                              bool turned) const {
      const TableKey key{points,       int(half),     int(modes.wave), int(modes.parity),
                         modes.size(), int(weighted), int(turned)};
      return remembered<Matrix<double>>(key, [&] {
        const auto rule = gauss_rule<double>(points);
        Matrix<double> result(size(), modes.size());
        for (int n = 0; n < modes.size(); ++n) {
          for (int k = 0; k < size(); ++k) {
            const double angle = std::numbers::pi * modes[n] * (*rule)(k, 0);
            const double weight = weighted ? (half ? 4 : 2) * (*rule)(k, 1) : 1;
            result(k, n) = weight * (modes.wave == Wave::sine ? std::sin(angle) : std::cos(angle));
          }
        }
        return turned ? Matrix<double>(result.transpose()) : result;
      });
    }

    int points;
    bool half;
  };

  template <class = OnUse>
  [[nodiscard]] Matrix<double> apply(const Shape& shape, const Matrix<double>& a, bool analyse) const {
    return times(times(*x_.table(shape.x, analyse, analyse), a), *y_.table(shape.y, analyse, !analyse));
  }

  Shape shape_;
  Side x_, y_;
};

/// Σ c_k v^k, entry by entry.
class PointwisePolynomial {
 public:
  template <IntervalScalar I>
  PointwisePolynomial(const Transform& transform, const Composition<I>& f) {
    for (const auto& monomial : f.monomials)
      terms_.push_back({monomial.power, transform.values(monomial.coefficient)});
  }

  template <class = OnUse>
  [[nodiscard]] Matrix<double> operator()(const Matrix<double>& v) const {
    Matrix<double> total = Matrix<double>::Zero(v.rows(), v.cols());
    for (const Monomial& term : terms_) {
      Matrix<double> value = term.coefficient;
      for (int k = 0; k < term.power; ++k) value.array() *= v.array();
      total += value;
    }
    return total;
  }

 private:
  struct Monomial {
    int power;
    Matrix<double> coefficient;
  };
  std::vector<Monomial> terms_;
};

/// v ↦ Wv as a symmetric matrix, in the coordinates y = c/scale of a series with coefficients c.
struct WeightOperator {
  Transform transform;
  Matrix<double> weight;  ///< W at the points.
  Matrix<double> scale;   ///< (μ_ij + σ)^(−½), so that |y| is the norm of H up to a constant.

  template <class = OnUse>
  [[nodiscard]] Matrix<double> to_series(Eigen::VectorXd y) const {
    return Eigen::Map<Matrix<double>>(y.data(), scale.rows(), scale.cols()).cwiseProduct(scale);
  }

  /// The coordinates of the function that represents the functional with sine coefficients `r`.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd from_functional(Matrix<double> r) const {
    r.array() *= scale.array();
    return Eigen::Map<Eigen::VectorXd>(r.data(), r.size());
  }

  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& y) const {
    Matrix<double> v = transform.values(to_series(y));
    v.array() *= weight.array();
    return from_functional(transform.coefficients(v));
  }
};

inline Matrix<double> inverse_roots(Matrix<double> a) {
  for (Eigen::Index k = 0; k < a.size(); ++k) a(k) = 1 / std::sqrt(a(k));
  return a;
}

/// The point series nearest f + step.
template <IntervalScalar I>
Series<I> corrected(const Series<I>& f, const Matrix<double>& step) {
  Matrix<I> c = f.coefficients();
  for (Eigen::Index k = 0; k < c.size(); ++k) c(k) = mid(c(k) + I(step(k)));
  return {f.x(), f.y(), std::move(c)};
}

}  // namespace plumb::detail

// A finite series of sine and cosine waves on a box of one to three axes.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include <plumb/core/result.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/linalg/approx/diagonalise.hpp>
#include <plumb/linalg/product.hpp>
#include <plumb/series/modes.hpp>

namespace plumb {
namespace detail {

/// Intervals prove, and doubles propose with the same code.
template <class T>
concept Number = std::same_as<T, double> || IntervalScalar<T>;

/// Interval, in which all bounds but a residual are computed. Named so, it is compiled only where it is used.
template <class I>
using Narrow = std::conditional_t<true, Interval, I>;

using Index = Eigen::Index;
using Axes = std::vector<Modes>;
using Mode = std::array<int, 3>;  ///< The number on each axis, and 0 on those that the box lacks.

inline constexpr Index field_limit = Index{1} << 21;

inline Index count_of(const Axes& axes) {
  Index count = 1;
  for (const Modes& modes : axes) count *= modes.size();
  return count;
}

/// The first axis runs fastest.
inline Mode mode_at(const Axes& axes, Index place) {
  Mode mode{};
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const Index size = axes[a].size();
    mode[a] = axes[a][place % size];
    place /= size;
  }
  return mode;
}

/// The inverse of mode_at, and −1 for a mode that is not there.
inline Index place_of(const Axes& axes, const Mode& mode) {
  Index place = 0;
  for (std::size_t a = axes.size(); a-- > 0;) {
    const int k = position(axes[a], mode[a]);
    if (k < 0 || k >= axes[a].size() || axes[a][k] != mode[a]) return -1;
    place = place * axes[a].size() + k;
  }
  return place;
}

/// 1 over the mean square of the wave: the square of the amplitude that makes it a unit vector.
inline int peak_square(const Mode& mode) {
  return (mode[0] > 0 ? 2 : 1) * (mode[1] > 0 ? 2 : 1) * (mode[2] > 0 ? 2 : 1);
}

inline bool is_antisymmetric(const Modes& modes) { return sine_parity(modes) == Parity::even; }

/// Whether both have the same wave and parity on each axis, up to whatever mode.
inline bool same_class(const Axes& a, const Axes& b) {
  const auto alike = [](const Modes& m, const Modes& n) { return m.wave == n.wave && m.parity == n.parity; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), alike);
}

/// Applies one matrix along each axis of an array, which is kept as one column.
template <Number T>
Matrix<T> along_axes(Matrix<T> data, const std::vector<const Matrix<T>*>& matrices) {
  for (const Matrix<T>* matrix : matrices) {
    data.resize(matrix->cols(), data.size() / matrix->cols());
    if constexpr (std::same_as<T, double>) {
      data = times(*matrix, data).transpose();
    } else {
      data = multiply(*matrix, data).transpose();
    }
  }
  data.resize(data.size(), 1);
  return data;
}

}  // namespace detail

/// Σ c_k w(k₁πξ₁) … w(k_dπξ_d), where ξ is the place in the box, from 0 to 1 on each axis, and w is that
/// axis' wave. There are at most 2²¹ coefficients, and the highest mode number is 8191.
template <detail::Number T>
class Field {
 public:
  /// The zero function.
  explicit Field(std::vector<Modes> axes) : axes_(std::move(axes)) {
    detail::require(!axes_.empty() && axes_.size() <= 3, "plumb::Field: there must be one to three axes");
    for (const Modes& modes : axes_) {
      detail::require(modes.highest <= detail::highest_mode_limit && modes.size() > 0,
                      "plumb::Field: each axis needs a mode, and none above 8191");
    }
    detail::require(detail::count_of(axes_) <= detail::field_limit,
                    "plumb::Field: there are more than 2^21 coefficients");
    coefficients_ = Matrix<T>::Constant(detail::count_of(axes_), 1, T(0));
  }
  /// The coefficients are one column, in which the first axis runs fastest.
  Field(std::vector<Modes> axes, Matrix<T> coefficients) : Field(std::move(axes)) {
    detail::require(coefficients.rows() == size() && coefficients.cols() == 1,
                    "plumb::Field: there must be one coefficient for each mode");
    coefficients_ = std::move(coefficients);
  }

  [[nodiscard]] const std::vector<Modes>& axes() const { return axes_; }
  [[nodiscard]] const Matrix<T>& coefficients() const { return coefficients_; }
  [[nodiscard]] Eigen::Index size() const { return coefficients_.size(); }
  /// The mode numbers of a coefficient.
  [[nodiscard]] std::array<int, 3> mode(Eigen::Index place) const { return detail::mode_at(axes_, place); }
  T& operator[](Eigen::Index place) { return coefficients_(place); }
  const T& operator[](Eigen::Index place) const { return coefficients_(place); }

 private:
  std::vector<Modes> axes_;
  Matrix<T> coefficients_;
};

namespace detail {

template <Number T>
std::vector<Axes> waves_of(const std::vector<Field<T>>& fields) {
  std::vector<Axes> waves;
  waves.reserve(fields.size());
  for (const Field<T>& field : fields) waves.push_back(field.axes());
  return waves;
}

/// The coefficients of `field` on other modes of the same waves. Those that are not among them are dropped.
template <Number T>
Field<T> on_modes(const Field<T>& field, const Axes& axes) {
  Field<T> result(axes);
  for (Index k = 0; k < field.size(); ++k) {
    if (const Index place = place_of(axes, field.mode(k)); place >= 0) result[place] = field[k];
  }
  return result;
}

/// Encloses the field in another scalar. To doubles, it takes the midpoints.
template <Number To, Number From>
Field<To> converted(const Field<From>& field) {
  Field<To> result(field.axes());
  for (Index k = 0; k < field.size(); ++k) {
    if constexpr (std::same_as<From, double>) {
      result[k] = To(field[k]);
    } else if constexpr (std::same_as<To, double>) {
      result[k] = to_double(field[k]);
    } else {
      result[k] = convert<To>(field[k]);
    }
  }
  return result;
}

template <Number To, Number From>
std::vector<Field<To>> converted(const std::vector<Field<From>>& fields) {
  std::vector<Field<To>> result;
  result.reserve(fields.size());
  for (const Field<From>& field : fields) result.push_back(converted<To>(field));
  return result;
}

inline void require_same_waves(const Axes& left, const Axes& right) {
  require(std::ranges::equal(left, right, {}, &Modes::wave, &Modes::wave),
          "plumb: two series that are added or multiplied must have the same waves");
}

/// u + factor·v, on the modes of both.
template <Number T>
Field<T> combined(const Field<T>& u, const T& factor, const Field<T>& v) {
  require_same_waves(u.axes(), v.axes());
  Axes axes = u.axes();
  for (std::size_t a = 0; a < axes.size(); ++a) axes[a] = sum_of(axes[a], v.axes()[a]);
  Field<T> result = on_modes(u, axes);
  for (Index k = 0; k < v.size(); ++k) result[place_of(axes, v.mode(k))] += factor * v[k];
  return result;
}

/// Σ|c_k|, which is at least the sup norm.
template <IntervalScalar I>
Interval absolute_sum(const Field<I>& field) {
  Interval sum;
  for (Index k = 0; k < field.size(); ++k) sum += abs(convert<Interval>(field[k]));
  return sup(sum);
}

/// Encloses the mean of u·v over the box.
template <Number T>
T mean_product(const Field<T>& u, const Field<T>& v) {
  require_same_waves(u.axes(), v.axes());
  T sum(0);
  for (Index k = 0; k < u.size(); ++k) {
    const Mode mode = u.mode(k);
    if (const Index place = place_of(v.axes(), mode); place >= 0)
      sum += u[k] * v[place] / T(peak_square(mode));
  }
  return sum;
}

}  // namespace detail
}  // namespace plumb

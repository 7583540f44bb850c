// A finite series of waves or polynomials on a box of one to three axes, and its sums.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <plumb/interval/arrays.hpp>
#include <plumb/interval/eigen.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/result.hpp>
#include <plumb/series/modes.hpp>

namespace plumb {
namespace detail {

/// Interval, in which all bounds but a residual are computed. Named so, it is compiled only where it is used.
template <class I>
using Narrow = std::conditional_t<true, Interval, I>;

/// The most coefficients that a search or a certificate may give a field.
inline constexpr Index field_limit = Index{1} << 21;

/// Refuses a matrix of coefficients, samples or waves above 128 MB.
template <Number T>
void check_size(Index rows, Index columns) {
  if (double(rows) * double(columns) * double(sizeof(T)) <= 128.0 * 1024 * 1024) return;
  throw std::length_error("plumb: a matrix of " + std::to_string(rows) + " x " + std::to_string(columns) +
                          " intervals is above the limit of 128 MB; lower the modes or the degree");
}

}  // namespace detail

/// Σ c_k w_k₁(ξ₁) … w_kd(ξ_d), where ξ is the place in the box, from 0 to 1 on each axis, and w is that axis'
/// basis. Interval coefficients stand for every series with coefficients in them.
template <detail::Number T>
class Field {
 public:
  /// Zero. Each axis has at least one mode, and none above 8191.
  explicit Field(std::vector<Modes> axes) : axes_(checked(std::move(axes))) {
    const Eigen::Index rows = axes_[0].size(), columns = detail::count_of(axes_) / rows;
    detail::check_size<T>(rows, columns);
    coefficients_.setConstant(rows, columns, T(0));
  }

  /// The matrix has a row for each mode of the first axis. Along its columns, the second axis runs fastest.
  Field(std::vector<Modes> axes, Matrix<T> coefficients)
      : axes_(checked(std::move(axes))), coefficients_(std::move(coefficients)) {
    detail::require(coefficients_.rows() == axes_[0].size() && size() == detail::count_of(axes_),
                    "plumb: the size of the coefficient matrix does not match the modes");
  }

  Field(const Field&) = default;
  Field(Field&&) noexcept = default;
  Field& operator=(const Field&) = default;
  /// The modes are copied, so that a reference to those of an axis stays good.
  Field& operator=(Field&& other) noexcept {
    axes_ = other.axes_;
    coefficients_ = std::move(other.coefficients_);
    return *this;
  }
  ~Field() = default;

  [[nodiscard]] const std::vector<Modes>& axes() const { return axes_; }
  [[nodiscard]] const Matrix<T>& coefficients() const { return coefficients_; }
  [[nodiscard]] Eigen::Index size() const { return coefficients_.size(); }
  /// The mode numbers of a coefficient.
  [[nodiscard]] std::array<int, 3> mode(Eigen::Index place) const { return detail::mode_at(axes_, place); }
  T& operator[](Eigen::Index place) { return coefficients_(place); }
  const T& operator[](Eigen::Index place) const { return coefficients_(place); }

 private:
  static std::vector<Modes> checked(std::vector<Modes> axes) {
    detail::require(!axes.empty() && axes.size() <= 3, "plumb: a series must have one to three axes");
    for (const Modes& modes : axes) {
      if (modes.highest > detail::highest_mode_limit)
        throw std::length_error("plumb: mode " + std::to_string(modes.highest) +
                                " is above the limit of 8191");
      detail::require(modes.size() > 0, "plumb: an axis of a series has no mode");
      detail::require(!detail::is_quarter(modes.wave) || modes.parity == Parity::any,
                      "plumb: quarter waves have no symmetry, so their parity must be `any`");
    }
    return axes;
  }

  std::vector<Modes> axes_;
  Matrix<T> coefficients_;
};

namespace detail {

template <Number T>
Field<T> constant_field(std::size_t dimension, const T& value) {
  return {Axes(dimension, constant_mode), Matrix<T>::Constant(1, 1, value)};
}

template <Number T>
Shapes waves_of(const std::vector<Field<T>>& fields) {
  Shapes waves;
  waves.reserve(fields.size());
  for (const Field<T>& field : fields) waves.push_back(field.axes());
  return waves;
}

/// Encloses the field in another scalar. To doubles, it takes the midpoints.
template <Number To, Number From>
Field<To> converted(const Field<From>& field) {
  Matrix<To> c(field.coefficients().rows(), field.coefficients().cols());
  for (Index k = 0; k < field.size(); ++k) {
    if constexpr (std::same_as<From, double>) {
      c(k) = To(field[k]);
    } else if constexpr (std::same_as<To, double>) {
      c(k) = to_double(field[k]);
    } else {
      c(k) = convert<To>(field[k]);
    }
  }
  return {field.axes(), std::move(c)};
}

template <Number To, Number From>
std::vector<Field<To>> converted(const std::vector<Field<From>>& fields) {
  std::vector<Field<To>> result;
  result.reserve(fields.size());
  for (const Field<From>& field : fields) result.push_back(converted<To>(field));
  return result;
}

template <IntervalScalar I>
bool has_finite_coefficients(const Field<I>& field) {
  return std::all_of(&field[0], &field[0] + field.size(), is_finite<I>);
}

/// Adds to `total` those coefficients of `field` that it has a place for.
template <Number T>
void accumulate(Field<T>& total, const Field<T>& field) {
  const Modes &from = field.axes()[0], &to = total.axes()[0];
  for (Index first = 0; first < field.size(); first += from.size()) {
    Mode mode = field.mode(first);
    mode[0] = to[0];
    const Index line = place_of(total.axes(), mode);
    if (line < 0) continue;
    if (from[0] == to[0] && from[1] == to[1]) {
      add_arrays(&total[line], &total[line], &field[first], std::min(from.size(), to.size()));
      continue;
    }
    for (int k = 0; k < from.size(); ++k) {
      if (const int place = position(to, from[k]); place >= 0) total[line + place] += field[first + k];
    }
  }
}

/// The coefficients of `field` on other modes of the same waves. Those that are not among them are dropped.
template <Number T>
Field<T> on_modes(const Field<T>& field, const Axes& axes) {
  Field<T> result(axes);
  accumulate(result, field);
  return result;
}

template <Number T>
Field<T> scaled(Field<T> field, const std::type_identity_t<T>& factor) {
  scale_array(&field[0], &field[0], factor, field.size());
  return field;
}

inline void require_same_waves(const Axes& left, const Axes& right) {
  require(same_waves(left, right), "plumb: two series that are added or multiplied must have the same waves");
}

/// u + v, on the modes of both.
template <Number T>
Field<T> added(const Field<T>& u, const Field<T>& v) {
  require_same_waves(u.axes(), v.axes());
  Field<T> result = on_modes(u, sum_of(u.axes(), v.axes()));
  accumulate(result, v);
  return result;
}

/// u + factor·v.
template <Number T>
Field<T> combined(const Field<T>& u, const T& factor, const Field<T>& v) {
  return added(u, scaled(v, factor));
}

/// Multiplies each entry by the amplitude_square of its mode, to the power 1 or −1.
template <Number T>
Matrix<T> with_amplitudes(Matrix<T> c, const Axes& axes, int power) {
  require(!is_polynomial(axes), "plumb: Chebyshev polynomials are not orthogonal for the mean");
  const auto factor = [power](const Mode& mode) {
    return T(power > 0 ? amplitude_square(mode) : 1.0 / amplitude_square(mode));
  };
  for (Index first = 0; first < c.size(); first += c.rows()) {
    Mode mode = mode_at(axes, first);
    c(first) *= factor(mode);
    mode[0] = 1;
    scale_array(&c(first) + 1, &c(first) + 1, factor(mode), c.rows() - 1);
  }
  return c;
}

/// Σ|c_k|, which is at least the sup norm.
template <IntervalScalar I>
Interval absolute_sum(const Field<I>& field) {
  const auto size = [](const auto& c) { return abs(c); };
  return sup(convert<Interval>(sum_over_arrays(field.size(), size, &field[0])));
}

}  // namespace detail
}  // namespace plumb

// A field with some of its coordinates fixed.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/series/basis.hpp>

namespace plumb::detail {

/// Multiplies each line of `data` along an axis by a table with a row for each point. Neighbours on that axis
/// are `stride` apart. The high modes go first, which keeps the rounding errors small.
template <Number T>
Matrix<T> summed_along(const Matrix<T>& data, Index stride, const Matrix<T>& table) {
  const Index blocks = data.size() / (stride * table.cols());
  Matrix<T> sums = Matrix<T>::Constant(stride * table.rows(), blocks, T(0));
  for (Index block = 0; block < blocks; ++block) {
    for (Index k = table.cols(); k-- > 0;) {
      const T* const line = data.data() + (block * table.cols() + k) * stride;
      for (Index point = 0; point < table.rows(); ++point) {
        for (Index s = 0; s < stride; ++s) sums(point * stride + s, block) += line[s] * table(point, k);
      }
    }
  }
  return sums;
}

/// The field where one coordinate of the unit box is ξ. It is constant along that axis.
template <Number T>
Field<T> section(const Field<T>& field, std::size_t axis, const T& xi) {
  Axes axes = field.axes();
  const Modes modes = std::exchange(axes.at(axis), constant_mode);
  const Index stride = count_of(Axes(axes.begin(), axes.begin() + static_cast<Index>(axis)));
  Matrix<T> sums = summed_along(field.coefficients(), stride, basis_at<T>(modes, {xi}));
  sums.resize(axes[0].size(), sums.size() / axes[0].size());
  return {std::move(axes), std::move(sums)};
}

/// The values on the grid with these points of the unit interval on each axis, laid out as coefficients are.
template <Number T>
Matrix<T> values_at(const Field<T>& field, const std::vector<std::vector<T>>& points) {
  Matrix<T> values = field.coefficients();
  Index stride = 1;
  for (std::size_t a = 0; a < field.axes().size(); stride *= std::ssize(points[a++]))
    values = summed_along(values, stride, basis_at(field.axes()[a], points.at(a)));
  values.resize(std::ssize(points[0]), values.size() / std::ssize(points[0]));
  return values;
}

}  // namespace plumb::detail

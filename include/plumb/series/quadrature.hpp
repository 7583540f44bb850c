// Between the coefficients of a field and its values on a grid: one matrix product along each axis.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <plumb/matrix/floating.hpp>
#include <plumb/matrix/product.hpp>
#include <plumb/series/basis.hpp>
#include <plumb/series/memo.hpp>

namespace plumb::detail {

/// The points of one axis. A halved rule keeps those up to ½, and so serves for functions with a symmetry.
template <class R>
concept AxisRule = requires(const R& rule, const Modes& modes) {
  {TableKey{rule.count, int(rule.halved), rule.variant()}};  // These tell it from others of its type.
  { rule.template waves<double>(modes) } -> std::same_as<Matrix<double>>;         // One row a point.
  { rule.template weights<double>(Wave::sine) } -> std::same_as<Matrix<double>>;  // For such an integrand.
};

/// Values are laid out as coefficients are, with a row for each point of the first axis.
template <Number T, AxisRule Rule>
class Quadrature {
 public:
  explicit Quadrature(std::vector<Rule> rules) : rules_(std::move(rules)) {}

  [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }

  [[nodiscard]] Matrix<T> values(const Field<T>& field) const {
    Index lines = 1;
    for (std::size_t a = 1; a < rules_.size(); ++a) lines *= rules_[a].size();
    if (is_constant(field.axes())) return Matrix<T>::Constant(rules_[0].size(), lines, field[0]);
    return along_axes(field.coefficients(), field.axes(), nullptr);
  }

  /// The weighted sum of the values times each wave. Some rules must know the waves of those products.
  [[nodiscard]] Field<T> moments(const Matrix<T>& values, const Axes& axes,
                                 const Axes& integrand = {}) const {
    return {axes, along_axes(values, axes, &integrand)};
  }

  /// The same sums, as the coefficients of a series.
  [[nodiscard]] Field<T> series(const Matrix<T>& values, const Axes& axes) const {
    const Axes unknown;
    return {axes, with_amplitudes(along_axes(values, axes, &unknown), axes, 1)};
  }

  [[nodiscard]] T mean(const Matrix<T>& values) const {
    return moments(values, Axes(rules_.size(), constant_mode))[0];
  }

 private:
  static Matrix<T> product(const Matrix<T>& a, const Matrix<T>& b) {
    if constexpr (std::same_as<T, double>) {
      return times(a, b);
    } else {
      return multiply(a, b);
    }
  }

  /// Takes coefficients to values, or with an integrand, values to sums. That of the first axis acts from
  /// the left, and the others from the right.
  [[nodiscard]] std::shared_ptr<const Matrix<T>> table(std::size_t a, const Modes& modes,
                                                       const Axes* integrand) const {
    const Rule& rule = rules_.at(a);
    require(!rule.halved || modes.parity != Parity::any, "plumb: half a grid needs a symmetry");
    const bool summing = integrand != nullptr, turned = summing == (a == 0);
    const Wave wave = summing && !integrand->empty() ? (*integrand)[a].wave : Wave::cosine;
    const TableKey key{rule.count,        int(rule.halved), rule.variant(),           int(modes.wave),
                       int(modes.parity), modes.size(),     summing ? int(wave) : -1, int(turned)};
    return remembered<Matrix<T>>(key, [&] {
      Matrix<T> waves = rule.template waves<T>(modes);
      if (summing) {
        const Matrix<T> weights = rule.template weights<T>(wave);
        scale_array(waves.data(), waves.data(), T(rule.halved ? 2 : 1), waves.size());
        for (Index k = 0; k < waves.cols(); ++k)
          multiply_arrays(&waves(0, k), &waves(0, k), weights.data(), waves.rows());
      }
      return turned ? Matrix<T>(waves.transpose()) : waves;
    });
  }

  [[nodiscard]] Matrix<T> along_axes(const Matrix<T>& data, const Axes& axes, const Axes* integrand) const {
    Matrix<T> result = product(*table(0, axes[0], integrand), data);
    const Index rows = result.rows();
    if (axes.size() == 3) {
      const auto middle = table(1, axes[1], integrand);
      Matrix<T> planes(rows * middle->cols(), result.cols() / middle->rows());
      for (Index k = 0; k < planes.cols(); ++k) {
        const Matrix<T> plane = product(result.middleCols(k * middle->rows(), middle->rows()), *middle);
        std::copy_n(plane.data(), plane.size(), &planes(0, k));
      }
      result = std::move(planes);
    }
    if (axes.size() > 1) result = product(result, *table(axes.size() - 1, axes.back(), integrand));
    result.resize(rows, result.size() / rows);
    return result;
  }

  std::vector<Rule> rules_;
};

}  // namespace plumb::detail

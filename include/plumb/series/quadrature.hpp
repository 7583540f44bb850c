// Sums over a Gauss-Legendre grid on the unit box. What they miss of an integral is bounded by their callers.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <plumb/series/field.hpp>
#include <plumb/series/gauss.hpp>
#include <plumb/series/memo.hpp>

namespace plumb::detail {

/// The rule of one axis. A halved one keeps the first half of its points, with twice their weights, and so
/// serves for integrands that are symmetric about the middle.
struct Rule {
  int count;
  bool halved;

  [[nodiscard]] Index size() const { return halved ? count / 2 : count; }
};

/// The least of 8, 12, 16, 20, 24, 28, 32, 40, 48, … that is at least `count`. Few sizes keep few tables.
inline int usual_count(int count) {
  int step = 4;
  while (8 * step < count) step *= 2;
  return std::max(8, (count + step - 1) / step * step);
}

template <Number T>
class Quadrature {
 public:
  explicit Quadrature(std::vector<Rule> rules) : rules_(std::move(rules)) {}

  [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }

  [[nodiscard]] std::vector<T> points(std::size_t axis) const {
    const auto rule = gauss_rule<T>(rules_[axis].count);
    return {rule->data(), rule->data() + rules_[axis].size()};
  }

  /// The values of a field on the grid.
  [[nodiscard]] Matrix<T> values(const Field<T>& field) const {
    return transformed(field.coefficients(), field.axes(), false);
  }

  /// The weighted sum of the values times each wave.
  [[nodiscard]] Field<T> moments(Matrix<T> values, const Axes& axes) const {
    return {axes, transformed(std::move(values), axes, true)};
  }

  /// The same sums, as the coefficients of a series.
  [[nodiscard]] Field<T> series(Matrix<T> values, const Axes& axes) const {
    Field<T> field = moments(std::move(values), axes);
    for (Index k = 0; k < field.size(); ++k) field[k] *= T(peak_square(field.mode(k)));
    return field;
  }

  [[nodiscard]] T mean(Matrix<T> values) const {
    return moments(std::move(values), Axes(rules_.size(), constant_mode))[0];
  }

 private:
  [[nodiscard]] std::shared_ptr<const Matrix<T>> table(std::size_t axis, const Modes& modes,
                                                       bool summing) const {
    const Rule rule = rules_[axis];
    const TableKey key{rule.count,    static_cast<int>(rule.halved), static_cast<int>(modes.wave),
                       modes.highest, static_cast<int>(summing),     static_cast<int>(modes.parity)};
    return remembered<Matrix<T>>(key, [&]() -> Matrix<T> {
      if (!summing) return waves_at(points(axis), modes);
      const auto gauss = gauss_rule<T>(rule.count);
      Matrix<T> sums = table(axis, modes, false)->transpose();
      for (Index i = 0; i < sums.cols(); ++i) {
        const T weight = T(rule.halved ? 2 : 1) * (*gauss)(i, 1);
        for (Index k = 0; k < sums.rows(); ++k) sums(k, i) *= weight;
      }
      return sums;
    });
  }

  [[nodiscard]] Matrix<T> transformed(Matrix<T> data, const Axes& axes, bool summing) const {
    std::vector<std::shared_ptr<const Matrix<T>>> tables;
    std::vector<const Matrix<T>*> matrices;
    for (std::size_t a = 0; a < axes.size(); ++a) {
      require(!rules_[a].halved || axes[a].parity != Parity::any, "plumb: a halved rule needs a symmetry");
      matrices.push_back(tables.emplace_back(table(a, axes[a], summing)).get());
    }
    return along_axes(std::move(data), matrices);
  }

  std::vector<Rule> rules_;
};

}  // namespace plumb::detail

// Not trusted: Newton's method that is kept away from the solutions already known, by deflation.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/approx/newton.hpp>

namespace plumb::detail {

/// The solutions of a discretised system that have been found. Each multiplies the residual by 1 + (s/d)²,
/// where d is the distance from it and s a typical size, so that it is no zero any more.
class Deflation {
 public:
  /// `shapes` are the modes of each unknown, without symmetry.
  Deflation(const System& system, Shapes shapes) : system_(system), shapes_(std::move(shapes)) {}

  /// The median size of the solutions other than 0, or else 0.
  [[nodiscard]] double typical_size() const {
    std::vector<double> sizes;
    for (const Eigen::VectorXd& known : known_) {
      if (known.norm() > tiny) sizes.push_back(known.norm());
    }
    std::ranges::sort(sizes);
    return sizes.empty() ? 0 : sizes[sizes.size() / 2];
  }

  /// The coefficients of all unknowns. Distances are taken between these.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd vector(const State<double>& state) const {
    std::vector<double> all;
    for (std::size_t j = 0; j < shapes_.size(); ++j) {
      const Field<double> field = on_modes(state[j], shapes_[j]);
      all.insert(all.end(), &field[0], &field[0] + field.size());
    }
    return Eigen::Map<const Eigen::VectorXd>(all.data(), std::ssize(all));
  }

  /// Adds a solution, unless it is known.
  template <class = OnUse>
  bool add(const State<double>& solution) {
    constexpr double same = 1e-5;
    const Eigen::VectorXd x = vector(solution);
    const auto is_same = [&](const Eigen::VectorXd& y) { return (x - y).norm() <= same * y.norm() + tiny; };
    if (std::ranges::any_of(known_, is_same)) return false;
    known_.push_back(x);
    return true;
  }

  /// Takes Newton steps for the deflated residual, and tells if they came near a solution. Each is the plain
  /// step times a number. They are not damped, since wandering finds more, but none is much longer than the
  /// state.
  template <class = OnUse>
  bool approach(State<double>& state) const {
    constexpr int steps = 40;
    constexpr double near = 1e-4, longest = 0.7, accuracy = 1e-4;
    const double typical = typical_size(), scale = typical > 0 ? typical : vector(state).norm();
    for (int pass = 0; pass < steps; ++pass) {
      const Jacobian jacobian(system_, state);
      if (!jacobian.finite()) return false;
      const State<double> step = jacobian.solve(galerkin_residual(system_, state), accuracy);
      const Eigen::VectorXd x = vector(state), direction = vector(step);
      const double length = direction.norm(), size = std::max(x.norm(), scale);
      if (!std::isfinite(length)) return false;
      if (length <= near * size) return true;
      double slope = 0;  // Of the logarithm of the factor, along the step.
      for (const Eigen::VectorXd& known : known_) {
        const double square = (x - known).squaredNorm();
        slope -= 2 * scale * scale * (x - known).dot(direction) / (square * (square + scale * scale));
      }
      const double most = longest * size / length, factor = std::clamp(1 / (1 - slope), -most, most);
      if (!std::isfinite(factor)) return false;
      state = moved(state, factor, step);
    }
    return false;
  }

 private:
  static constexpr double tiny = 1e-30;  ///< A smaller solution is 0.

  const System& system_;
  Shapes shapes_;
  std::vector<Eigen::VectorXd> known_;
};

}  // namespace plumb::detail

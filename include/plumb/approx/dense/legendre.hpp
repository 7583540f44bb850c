// Not trusted: the Gauss-Legendre rule in floating point, which series/gauss.hpp starts from and verifies.
#pragma once

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/matrix/proposals.hpp>

namespace plumb::detail {

template <class>
Matrix<double> legendre_angles(int count) {
  Matrix<double> result(count / 2, 2);
  std::vector<double> inverse(static_cast<std::size_t>(count) + 1);
  for (int n = 1; n <= count; ++n) inverse[static_cast<std::size_t>(n)] = 1.0 / n;
  for (int k = 0; k < count / 2; ++k) {
    double angle = std::numbers::pi * (k + 0.75) / (count + 0.5), slope = 1;
    angle += 1 / (8 * (count + 0.5) * (count + 0.5) * std::tan(angle));
    for (int pass = 0; pass < 4; ++pass) {
      // The recurrence for P_n and P_n − P_(n−1) in 1 − cos θ keeps its digits near θ = 0.
      const double drop = 2 * std::pow(std::sin(angle / 2), 2);
      double value = 1, rise = 0;
      for (int n = 1; n <= count; ++n) {
        rise = ((n - 1) * rise - (2 * n - 1) * drop * value) * inverse[static_cast<std::size_t>(n)];
        value += rise;
      }
      slope = count * (rise - drop * value) / std::sin(angle);
      angle -= value / slope;
      if (std::abs(value) < 1e-14) break;
    }
    result(k, 0) = angle;
    result(k, 1) = slope;
  }
  return result;
}

}  // namespace plumb::detail

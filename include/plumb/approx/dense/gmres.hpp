// Not trusted: a matrix-free solver for operators that need not be symmetric. Eigen's lives in its
// unsupported modules and takes seconds to compile.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/interval/eigen.hpp>

namespace plumb::detail {

/// GMRES: x with |b − Ax| ≤ tolerance·|b|, or the best one after 250 steps.
template <class = OnUse>
Eigen::VectorXd least_residual(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& a,
                               const Eigen::VectorXd& b, double tolerance) {
  Eigen::VectorXd x = Eigen::VectorXd::Zero(b.size());
  const double size = b.lpNorm<Eigen::Infinity>();
  if (!(size > 0) || !std::isfinite(size)) return x;
  const double length = (b / size).norm();
  std::vector<Eigen::VectorXd> basis{b / (size * length)};
  std::vector<std::vector<double>> triangle;  // By column.
  std::vector<std::pair<double, double>> rotations;
  std::vector<double> right{1};
  for (std::size_t k = 0; k < 250 && std::abs(right.back()) > tolerance; ++k) {
    Eigen::VectorXd next = a(basis.back());
    std::vector<double> column;
    for (const Eigen::VectorXd& v : basis) next -= column.emplace_back(v.dot(next)) * v;
    for (std::size_t i = 0; i < k; ++i) {
      const auto [c, s] = rotations[i];
      column[i + 1] = c * column[i + 1] - s * std::exchange(column[i], c * column[i] + s * column[i + 1]);
    }
    const double below = next.norm(), pivot = std::hypot(column[k], below);
    if (!(pivot > 1e-15) || !std::isfinite(pivot)) break;
    const auto [c, s] = rotations.emplace_back(std::exchange(column[k], pivot) / pivot, below / pivot);
    right.push_back(-s * right[k]);
    right[k] *= c;
    triangle.push_back(std::move(column));
    basis.emplace_back(next / below);
  }
  for (std::size_t k = triangle.size(); k-- > 0;) {
    const double y = right[k] / triangle[k][k];
    for (std::size_t i = 0; i < k; ++i) right[i] -= y * triangle[k][i];
    x += y * basis[k];
  }
  return x * (size * length);
}

}  // namespace plumb::detail

// Not trusted: the largest eigenvalues of a symmetric operator, with no matrix.
#pragma once

#include <plumb/approx/dense/factorise.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/interval/eigen.hpp>

#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

namespace plumb::detail {

using SymmetricOperator = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// The largest eigenvalues of a positive operator, descending, by restarted block Lanczos.
class LeadingEigenpairs {
 public:
  /// `damping` gives the size of each coordinate in the start vectors. `diagonal`, if given, is a diagonal
  /// matrix below the operator. Its cluster of eigenvalues then costs no more steps than a wide gap
  /// (Davidson's method).
  template <class = OnUse>
  LeadingEigenpairs(SymmetricOperator a, Eigen::VectorXd damping, Eigen::VectorXd diagonal = {})
      : a_(std::move(a)),
        damping_(std::move(damping)),
        diagonal_(std::move(diagonal)),
        vectors_(damping_.size(), 0),
        images_(vectors_) {}

  [[nodiscard]] const Eigen::VectorXd& values() const { return values_; }
  [[nodiscard]] const Matrix<double>& vectors() const { return vectors_; }

  /// Carries at least `block` vectors, or as many as the dimension allows, and iterates until the first
  /// `count` have a relative residual below `tolerance`, or 40 times.
  template <class = OnUse>
  void converge(Eigen::Index block, Eigen::Index count, double tolerance) {
    block = std::min(std::max(block, values_.size()), damping_.size());
    for (int pass = 0; pass < 40 && (values_.size() < block || !converged(count, tolerance)); ++pass)
      restart(block);
  }

 private:
  template <class = OnUse>
  [[nodiscard]] bool converged(Eigen::Index count, double tolerance) const {
    for (Eigen::Index k = 0; k < std::min(count, values_.size()); ++k) {
      const double residual = (images_.col(k) - values_(k) * vectors_.col(k)).norm();
      if (residual > tolerance * values_(k) + 1e-14 * values_(0)) return false;
    }
    return true;
  }

  template <class = OnUse>
  Eigen::VectorXd random_vector() {
    Eigen::VectorXd v = damping_;
    for (Eigen::Index k = 0; k < v.size(); ++k) {
      seed_ = seed_ * 6364136223846793005U + 1442695040888963407U;
      v(k) *= static_cast<double>(seed_ >> 40U) * 0x1p-23 - 1;
    }
    return v;
  }

  /// The direction to add for a vector v near the k-th eigenvector.
  template <class = OnUse>
  [[nodiscard]] Eigen::VectorXd next_direction(const Eigen::VectorXd& v, Eigen::VectorXd image,
                                               Eigen::Index k) const {
    if (diagonal_.size() < 2) return image;
    double top = 0, second = 0;
    for (const double d : diagonal_) {
      second = std::max(second, std::min(top, d));
      top = std::max(top, d);
    }
    const double value = k < values_.size() ? values_(k) : top;
    const double shift = std::max({value, 2 * top - second, (1 + 1e-9) * top});
    for (Eigen::Index n = 0; n < v.size(); ++n) image(n) = (image(n) - value * v(n)) / (shift - diagonal_(n));
    return image;
  }

  template <class = OnUse>
  void restart(Eigen::Index block) {
    Eigen::Index used = vectors_.cols();
    const Eigen::Index room = std::min(4 * block, damping_.size());
    Matrix<double> basis(damping_.size(), room), images(damping_.size(), room);
    basis.leftCols(used) = vectors_;
    images.leftCols(used) = images_;
    const auto append = [&](Eigen::VectorXd v) {
      for (int pass = 0; pass < 2; ++pass) {
        v *= 1 / v.norm();
        for (Eigen::Index k = 0; k < used; ++k) v -= basis.col(k).dot(v) * basis.col(k);
      }
      if (!(v.norm() > 0.5)) return;  // It lay in the span.
      v *= 1 / v.norm();
      basis.col(used) = v;
      images.col(used++) = a_(v);
    };
    for (Eigen::Index k = used; k < block; ++k) append(random_vector());
    for (Eigen::Index k = 0; k < used && used < room; ++k)
      append(next_direction(basis.col(k), images.col(k), k % block));
    if (used == 0) return;  // The damping has underflowed.
    basis.conservativeResize(Eigen::NoChange, used);
    images.conservativeResize(Eigen::NoChange, used);
    const Eigenpairs small = approximate_eigenpairs(times(basis.transpose(), images));
    Matrix<double> top(used, std::min(block, used));
    values_.resize(top.cols());
    for (Eigen::Index k = 0; k < top.cols(); ++k) {
      top.col(k) = small.vectors.col(used - 1 - k);
      values_(k) = small.values(used - 1 - k);
    }
    vectors_ = times(basis, top);
    images_ = times(images, top);
  }

  SymmetricOperator a_;
  Eigen::VectorXd damping_, diagonal_, values_;
  Matrix<double> vectors_, images_;
  std::uint64_t seed_ = 1;
};

}  // namespace plumb::detail

// Not trusted: the largest eigenvalues of a symmetric operator, with no matrix.
#pragma once

#include <plumb/approx/dense/factorise.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/interval/eigen.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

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
    for (int pass = 0; pass < most_restarts; ++pass) {
      const bool grows = values_.size() < block;
      std::vector<Eigen::Index> open;
      for (Eigen::Index k = 0; k < (grows ? block : std::min(count, block)); ++k) {
        if (grows || !has_converged(k, tolerance)) open.push_back(k);
      }
      if (open.empty()) return;
      restart(block, open);
    }
  }

 private:
  static constexpr int most_restarts = 40;
  /// Between restarts, a vector takes at most so many steps, and the basis has at most so many blocks.
  static constexpr Eigen::Index most_steps = 4, most_blocks = 4;

  template <class = OnUse>
  [[nodiscard]] bool has_converged(Eigen::Index k, double tolerance) const {
    const double residual = (images_.col(k) - values_(k) * vectors_.col(k)).norm();
    return !(residual > tolerance * values_(k) + 1e-14 * values_(0));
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
    const double pole = std::max({value, 2 * top - second, (1 + 1e-9) * top});
    for (Eigen::Index n = 0; n < v.size(); ++n) image(n) = (image(n) - value * v(n)) / (pole - diagonal_(n));
    return image;
  }

  /// Extends the basis from the vectors that are still `open`, in turn, and keeps the best `block` of its
  /// span.
  template <class = OnUse>
  void restart(Eigen::Index block, const std::vector<Eigen::Index>& open) {
    Eigen::Index used = vectors_.cols();
    const Eigen::Index room =
        std::min({most_blocks * block, block + most_steps * Eigen::Index(open.size()), damping_.size()});
    Matrix<double> basis(damping_.size(), room), images(damping_.size(), room);
    basis.leftCols(used) = vectors_;
    images.leftCols(used) = images_;
    const auto append = [&](Eigen::VectorXd v) {
      // A second pass is needed only where the first has cancelled digits.
      constexpr double no_cancellation = 0.2, in_the_span = 0.5;
      double length = v.norm();
      for (int pass = 0; pass < 2; ++pass) {
        v *= 1 / length;
        for (Eigen::Index k = 0; k < used; ++k) v -= basis.col(k).dot(v) * basis.col(k);
        length = v.norm();
        if (pass == 0 && length > no_cancellation) break;
        if (pass == 1 && !(length > in_the_span)) return;
      }
      v *= 1 / length;
      basis.col(used) = v;
      images.col(used++) = a_(v);
    };
    for (Eigen::Index k = used; k < block; ++k) append(random_vector());
    std::vector<std::pair<Eigen::Index, Eigen::Index>>
        queue;  // A column, and the eigenvector that it serves.
    for (const Eigen::Index k : open) {
      if (k < used) queue.emplace_back(k, k);
    }
    for (std::size_t n = 0; n < queue.size() && used < room; ++n) {
      const auto [column, k] = queue[n];
      const Eigen::Index next = used;
      append(next_direction(basis.col(column), images.col(column), k));
      if (used > next) queue.emplace_back(next, k);
    }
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

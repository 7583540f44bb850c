// The true values for one member of a cell, in floating point, with none of the library's estimates. A member
// of a long cell is solved on its own domain S_ℓ, in that domain's own sines.
#pragma once

#include <plumb/proof/rectangle_cell.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

namespace checks {

class Member {
 public:
  using Array = Eigen::MatrixXd;

  /// A of (P, Q) on a domain of the given whole length. The waves are centred cosines, of norm 1. With a
  /// `theta`, the place between the faces, a power of what is negative is 0.
  Member(double p, const plumb::RectangleCell<plumb::Interval>& cell, double P, double Q, int length = 1,
         std::optional<double> theta = {})
      : p_(p), real_(theta.has_value()), x_(waves(96, length)), y_(waves(12, 1)), m_(x_.cols(), y_.cols()) {
    for (int l = 0; l < m_.cols(); ++l) {
      for (int k = 0; k < m_.rows(); ++k)
        m_(k, l) = 1 + P * (std::pow((2.0 * k + 1) / length, 2) - 1) + Q * (4 * l * (l + 1));
    }
    weight_ = length / double(x_.rows() * y_.rows());
    omega_ = Array::Zero(m_.rows(), m_.cols());
    values_ = Array::Zero(x_.rows(), y_.rows());
    const std::size_t up = cell.box.y.to == plumb::unbounded ? 1 : 2;
    const std::size_t across = cell.box.x.to == plumb::unbounded || cell.box.x.from == 0 ? 1 : 2;
    const auto share = [](const plumb::ParameterRange& range, double at, std::size_t nodes, std::size_t k) {
      return nodes == 1 ? 1 : (k == 0 ? range.to - at : at - range.from) / (range.to - range.from);
    };
    for (std::size_t c = 0; c < cell.omega.size(); ++c) {
      const double of_face =
          share({0, 1}, theta.value_or(0), cell.omega.size() / (up * across), c / (up * across));
      add(of_face * share(cell.box.x, P, across, c / up % across) * share(cell.box.y, Q, up, c % up),
          cell.omega[c], length);
    }
  }

  /// The coefficients of ω.
  [[nodiscard]] const Array& omega() const { return omega_; }
  [[nodiscard]] double norm(const Array& v) const { return std::sqrt(dot(v, v)); }
  [[nodiscard]] double lq_norm(const Array& v) const {
    return std::pow(weight_ * sampled(v).array().abs().pow(p_ + 1).sum(), 1.0 / (p_ + 1));
  }

  [[nodiscard]] double defect() const { return norm(omega_ - solved(power(values_, p_))); }

  /// ν_1 or ν_2 at ω, from below.
  [[nodiscard]] double eigenvalue(int index) const {
    const Array weight = p_ * power(values_, p_ - 1);
    Array first = Array::Zero(m_.rows(), m_.cols()), v;
    for (int k = 0; k < index; ++k) {
      v = m_.cwiseInverse();
      for (int pass = 0; pass < 30; ++pass) {
        v = solved(weight.cwiseProduct(sampled(v)));
        v -= dot(v, first) * first;
        v /= norm(v);
      }
      first = v;
    }
    return dot(v, solved(weight.cwiseProduct(sampled(v))));
  }

  /// |⟨(L_{ω+tv} − L_ω)v, v⟩| for the v of norm 1 along ω.
  [[nodiscard]] double change(double t) const {
    const Array v = values_ / norm(omega_);
    return p_ * weight_ *
           (power(values_ + t * v, p_ - 1) - power(values_, p_ - 1)).cwiseProduct(power(v, 2)).sum();
  }

  /// The positive solution, which maximises ‖v‖_{p+1}/‖v‖.
  [[nodiscard]] Array solution() const {
    Array v = omega_;
    for (int pass = 0; pass < 30; ++pass) {
      const Array next = solved(power(sampled(v), p_));
      v = std::pow(dot(v, v) / dot(next, v), p_ / (p_ - 1.0)) * next;
    }
    return v;
  }

 private:
  static constexpr double pi = std::numbers::pi;

  /// At the midpoints of a grid on half of the domain.
  static Array waves(int count, int length) {
    Array table(2 * count, count);
    for (int k = 0; k < count; ++k) {
      for (int n = 0; n < 2 * count; ++n)
        table(n, k) = std::sqrt(2.0 / length) * std::cos((2 * k + 1) * pi * (n + 0.5) / (4 * count));
    }
    return table;
  }

  [[nodiscard]] Array power(const Array& values, double n) const {
    if (real_) return (n * values.array().max(1e-40).log()).exp();
    return n == 1 ? values : values.cwiseProduct(power(values, n - 1));
  }

  void add(double share, const plumb::Series<plumb::Interval>& corner, int length) {
    const auto half_mean = [](double a) { return a == 0 ? 0.5 : std::sin(a * pi / 2) / (a * pi); };
    for (int l = 0; l < corner.y().size(); ++l) {
      for (int k = 0; k < corner.x().size(); ++k) {
        const double c = ((k + l) % 2 == 0 ? share : -share) * corner.coefficients()(k, l).lower(),
                     i = 2 * k + 1;
        for (int n = 0; n < omega_.rows(); ++n) {
          const double other = (2.0 * n + 1) / length;
          omega_(n, l) += c / std::sqrt(length) * (half_mean(i - other) + half_mean(i + other));
        }
        for (int n = 0; n < x_.rows() / length; ++n) {
          const double wave = std::cos(i * pi * (n + 0.5) * length / double(2 * x_.rows()));
          values_.row(n) += c * wave / std::sqrt(2.0) * y_.col(l).transpose();
        }
      }
    }
  }

  [[nodiscard]] double dot(const Array& u, const Array& v) const {
    return m_.cwiseProduct(u).cwiseProduct(v).sum();
  }
  [[nodiscard]] Array sampled(const Array& v) const {
    return Array(x_.lazyProduct(v)).lazyProduct(y_.transpose());
  }

  /// A⁻¹f.
  [[nodiscard]] Array solved(const Array& f) const {
    return weight_ * Array(x_.transpose().lazyProduct(Array(f.lazyProduct(y_)))).cwiseQuotient(m_);
  }

  double p_;
  bool real_;
  Array x_, y_, m_, omega_, values_;
  double weight_ = 0;
};

/// The bound holds for each member, and is within a factor of the truth for one.
template <class Truth>
void check_on_members(const plumb::Interval& bound, const std::vector<Member>& members, double factor,
                      const Truth& truth) {
  double greatest = 0;
  for (const Member& member : members) greatest = std::max(greatest, truth(member));
  CHECK(greatest <= bound.upper());
  CHECK(bound.upper() <= factor * greatest);
}

}  // namespace checks

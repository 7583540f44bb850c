// The rectangle, and the space H = H¹₀ on it.
#pragma once

#include <plumb/series/series.hpp>
#include <plumb/series/symbol.hpp>

#include <vector>

namespace plumb {

/// Ω = (0, width) × (0, height).
template <IntervalScalar I>
class Rectangle {
 public:
  /// The unit square.
  Rectangle() = default;

  Rectangle(const I& width, const I& height) : width_(width), height_(height) {
    detail::require(width > I(0) && height > I(0) && detail::is_finite(width) && detail::is_finite(height),
                    "plumb::Rectangle: the sides must be positive and finite");
  }

  [[nodiscard]] const I& width() const { return width_; }
  [[nodiscard]] const I& height() const { return height_; }
  [[nodiscard]] I area() const { return width_ * height_; }

  /// μ_ij = π²(i²/a² + j²/b²), the eigenvalue of −Δ for sin(iπx/a) sin(jπy/b).
  [[nodiscard]] I eigenvalue(detail::Whole i, detail::Whole j) const {
    return detail::laplace_eigenvalue<I>({width_, height_}, {i, j});
  }
  [[nodiscard]] I lambda1() const { return eigenvalue(1, 1); }
  [[nodiscard]] I lambda2() const { return min(eigenvalue(2, 1), eigenvalue(1, 2)); }

 private:
  I width_ = 1, height_ = 1;
};

/// H¹₀(Ω) with ‖u‖² = ‖∇u‖² + σ‖u‖², where σ ≥ 0.
template <IntervalScalar I>
class Space {
 public:
  explicit Space(const Rectangle<I>& domain = {}, const I& sigma = 1) : domain_(domain), sigma_(sigma) {
    detail::require(sigma >= I(0) && detail::is_finite(sigma),
                    "plumb::Space: sigma must be finite and not negative");
  }

  [[nodiscard]] const Rectangle<I>& domain() const { return domain_; }
  [[nodiscard]] const I& sigma() const { return sigma_; }

 private:
  Rectangle<I> domain_;
  I sigma_;
};

namespace detail {

/// −Δ + σ on a class of sine series.
template <IntervalScalar I>
BasicSymbol<I> symbol_of(const Space<I>& space, Symmetry symmetry = whole_space) {
  return {{space.domain().width(), space.domain().height()}, sine_shape(symmetry), 1, space.sigma()};
}

template <IntervalScalar I>
Series<I> laplacian(const Rectangle<I>& domain, const Series<I>& f) {
  Matrix<I> c = laplace_eigenvalues<I>({domain.width(), domain.height()}, f.axes());
  multiply_arrays(c.data(), c.data(), &f[0], c.size());
  return -Series<I>(f.x(), f.y(), std::move(c));
}

}  // namespace detail

template <IntervalScalar To, IntervalScalar From>
Rectangle<To> convert(const Rectangle<From>& domain) {
  return {convert<To>(domain.width()), convert<To>(domain.height())};
}

}  // namespace plumb

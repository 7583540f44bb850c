// The rectangle, and the space H = H¹₀ on it.
#pragma once

#include <plumb/series/series.hpp>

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
    return sqr(I::pi()) * (sqr(I(int(i)) / width_) + sqr(I(int(j)) / height_));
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

/// Whether the rectangle is certainly a square. Two sides in one interval may differ.
template <IntervalScalar I>
bool is_square(const Rectangle<I>& domain) {
  return is_point(domain.width()) && identical(domain.width(), domain.height());
}

/// μ_ij + σ for the modes of `shape`.
template <IntervalScalar I>
Matrix<I> symbol(const Space<I>& space, const Shape& shape) {
  std::vector<I> across;
  across.reserve(std::size_t(shape.x.size()));
  for (int k = 0; k < shape.x.size(); ++k) across.push_back(space.domain().eigenvalue(shape.x[k], 0));
  Matrix<I> result(shape.x.size(), shape.y.size());
  for (int l = 0; l < shape.y.size(); ++l) {
    const I along = space.domain().eigenvalue(0, shape.y[l]) + space.sigma();
    shift_array(result.col(l).data(), across.data(), along, result.rows());
  }
  return result;
}

/// The least μ_ij + σ among the sine modes of the same class that `shape` leaves out.
template <IntervalScalar I>
I first_outside(const Space<I>& space, const Shape& shape) {
  return space.sigma() + min(space.domain().eigenvalue(shape.x[shape.x.size()], shape.y[0]),
                             space.domain().eigenvalue(shape.x[0], shape.y[shape.y.size()]));
}

template <IntervalScalar I>
Series<I> laplacian(const Rectangle<I>& domain, const Series<I>& f) {
  Matrix<I> c = symbol(Space<I>(domain, 0), shape_of(f));
  for (Eigen::Index k = 0; k < c.size(); ++k) c(k) *= -f.coefficients()(k);
  return {f.x(), f.y(), std::move(c)};
}

}  // namespace detail

template <IntervalScalar To, IntervalScalar From>
Rectangle<To> convert(const Rectangle<From>& domain) {
  return {convert<To>(domain.width()), convert<To>(domain.height())};
}

}  // namespace plumb

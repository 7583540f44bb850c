// Trigonometric polynomials held as their values on a grid, where products are pointwise.
#pragma once

#include <plumb/interval/arrays.hpp>
#include <plumb/linalg/product.hpp>
#include <plumb/series/grid.hpp>
#include <plumb/series/series.hpp>

#include <vector>

namespace plumb::detail {

/// The values of a MixedSeries on a grid. Each part carries the modes that it can have, so that an
/// integral on too coarse a grid is refused and never aliased.
template <IntervalScalar I>
class Samples {
 public:
  struct Part {
    Shape shape;
    Matrix<I> values;
  };

  /// Zero.
  explicit Samples(const Grid& grid) : grid_(grid) { check_size<I>(grid.x.size(), grid.y.size()); }

  Samples(const Grid& grid, const MixedSeries<I>& f) : Samples(grid) {
    for (const Series<I>& part : f.parts()) {
      Matrix<I> values;
      if (shape_of(part) == constant_shape) {
        values.setConstant(grid.x.size(), grid.y.size(), part.coefficients()(0));
      } else {
        values = multiply(multiply(*synthesis<I>(grid.x, part.x(), false), part.coefficients()),
                          *synthesis<I>(grid.y, part.y(), true));
      }
      add({shape_of(part), std::move(values)});
    }
  }

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  [[nodiscard]] Shapes shapes() const {
    Shapes result;
    for (const Part& part : parts_) result.push_back(part.shape);
    return result;
  }

  void add(Samples other) {
    for (Part& part : other.parts_) add(std::move(part));
  }

  void scale(const I& factor) {
    if (identical(factor, I(1))) return;
    for (Part& part : parts_) scale_array(part.values.data(), part.values.data(), factor, part.values.size());
  }

  [[nodiscard]] Samples times(const Samples& other) const {
    Samples result(grid_);
    for (const Part& f : parts_) {
      for (const Part& g : other.parts_) {
        Matrix<I> values(f.values.rows(), f.values.cols());
        multiply_arrays(values.data(), f.values.data(), g.values.data(), values.size());
        result.add({product_of(f.shape, g.shape), std::move(values)});
      }
    }
    return result;
  }

  /// The exponent is at least 1.
  [[nodiscard]] Samples power(int exponent) const {
    if (exponent == 1) return *this;
    if (parts_.size() != 1) return times(power(exponent - 1));
    Samples result = *this;
    Part& part = result.parts_[0];
    part.shape = power_of(part.shape, exponent);
    power_array(part.values.data(), part.values.data(), exponent, part.values.size());
    return result;
  }

  /// ∫∫ f φ_k ψ_l dξ dη over the unit square, for the waves of `test`.
  [[nodiscard]] Matrix<I> moments(const Shape& test) const {
    Matrix<I> total = Series<I>(test.x, test.y).coefficients();
    for (const Part& part : parts_) {
      const Shape integrand = product_of(part.shape, test);
      if (sine_parity(integrand.x) == Parity::even || sine_parity(integrand.y) == Parity::even) continue;
      if (!grid_.x.integrates(integrand.x) || !grid_.y.integrates(integrand.y)) {
        throw std::logic_error("plumb: the grid is too coarse for an exact integral");
      }
      const Matrix<I> term =
          multiply(multiply(*analysis<I>(grid_.x, test.x, integrand.x.wave, false), part.values),
                   *analysis<I>(grid_.y, test.y, integrand.y.wave, true));
      add_arrays(total.data(), total.data(), term.data(), total.size());
    }
    return total;
  }

  /// ∫∫ f dξ dη.
  [[nodiscard]] I mean() const { return moments(constant_shape)(0); }

  /// The orthogonal projection of f on the waves of `shape`.
  [[nodiscard]] Series<I> projection(const Shape& shape) const {
    Matrix<I> c = moments(shape);
    for (Eigen::Index l = 0; l < c.cols(); ++l) {
      const int along = shape.y[l] == 0 ? 1 : 2, first = shape.x[0] == 0 ? 1 : 0;
      I* const column = c.col(l).data();
      if (first == 1) column[0] *= I(along);
      scale_array(column + first, column + first, I(2 * along), c.rows() - first);
    }
    return {shape.x, shape.y, std::move(c)};
  }

 private:
  void add(Part part) {
    for (Part& known : parts_) {
      if (!same_waves(known.shape, part.shape)) continue;
      known.shape = sum_of(known.shape, part.shape);
      if ((grid_.x.half && known.shape.x.parity == Parity::any) ||
          (grid_.y.half && known.shape.y.parity == Parity::any)) {
        throw std::logic_error("plumb: half a grid needs a symmetry");
      }
      add_arrays(known.values.data(), known.values.data(), part.values.data(), part.values.size());
      return;
    }
    parts_.push_back(std::move(part));
  }

  Grid grid_;
  std::vector<Part> parts_;
};

/// The first sine coefficients of a function, and a bound for all the others.
template <IntervalScalar I>
struct Expansion {
  Series<I> head;
  I rest;  ///< Encloses the sum of the squares of the sine coefficients that are not in `head`.
};

/// A grid on which `expand` works for functions of these shapes.
inline Grid expansion_grid(const Shapes& shapes, const Shape& modes) {
  return grid_for(product_of(shapes, sum_of(shapes, Shapes{modes})));
}

/// By Parseval, the squares of all sine coefficients add up to 4 ∫∫ f².
template <IntervalScalar I>
Expansion<I> expand(const Samples<I>& f, const Shape& modes) {
  Series<I> head = f.projection(modes);
  if (sum_of(Shapes{modes}, f.shapes()) == Shapes{modes}) return {std::move(head), I(0)};
  const auto square = [](const auto& c) { return sqr(c); };
  const I known = sum_over_arrays(head.coefficients().size(), square, head.coefficients().data());
  return {std::move(head), max(I(0), I(4) * f.power(2).mean() - known)};
}

/// Σ c_k u^k for a series u. It is sampled as a whole, which is cheaper and tighter than going back to
/// coefficients after each product.
template <IntervalScalar I>
struct Composition {
  struct Monomial {
    int power;
    MixedSeries<I> coefficient;
  };
  std::vector<Monomial> monomials;
  Series<I> u;

  static Composition of(const MixedSeries<I>& f) { return {{{0, f}}, sine_series<I>({{1, 1, 0}})}; }

  [[nodiscard]] Shapes shapes() const {
    Shapes result;
    for (const Monomial& m : monomials) {
      result = sum_of(result, product_of(shapes_of(m.coefficient), Shapes{power_of(shape_of(u), m.power)}));
    }
    return result;
  }

  [[nodiscard]] Samples<I> on(const Grid& grid) const {
    Samples<I> total(grid), argument(grid);
    for (const Monomial& m : monomials) {
      if (m.coefficient.parts().empty()) continue;
      if (m.power == 0) {
        total.add(Samples<I>(grid, m.coefficient));
        continue;
      }
      if (argument.parts().empty()) argument = Samples<I>(grid, u);
      Samples<I> term = argument.power(m.power);
      if (const I* constant = as_constant(m.coefficient)) {
        term.scale(*constant);
      } else {
        term = term.times(Samples<I>(grid, m.coefficient));
      }
      total.add(std::move(term));
    }
    return total;
  }
};

}  // namespace plumb::detail

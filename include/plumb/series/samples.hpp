// Trigonometric polynomials held as their values on a grid, where products are pointwise.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/series/grid.hpp>

namespace plumb::detail {

/// The values of a sum of fields on a grid. Each part carries the modes that it can have, so that an
/// integral on too coarse a grid is refused and never aliased.
template <IntervalScalar I>
class Samples {
 public:
  /// Zero.
  explicit Samples(const Grid& grid) : grid_(grid) { check_size<I>(grid); }
  Samples(const Grid& grid, const Field<I>& f) : Samples(grid) { add({f.axes(), grid_.values(f)}); }
  Samples(const Grid& grid, const std::vector<Field<I>>& sum) : Samples(grid) {
    for (const Field<I>& f : sum) add({f.axes(), grid_.values(f)});
  }

  [[nodiscard]] const Grid& grid() const { return grid_.rules(); }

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
    Samples result(grid());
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

  /// Σ c[k] f^k, for an f of one part. The even powers and the odd ones are each summed by Horner's rule.
  [[nodiscard]] Samples polynomial(const std::vector<I>& c) const {
    require(parts_.size() == 1, "plumb: a polynomial needs an argument of one kind of waves");
    const Part& f = parts_[0];
    Samples result(grid());
    for (std::size_t top = c.size() < 2 ? 0 : c.size() - 2; top < c.size(); ++top) {
      const auto horner = [&c, top, zero = I(0)](const auto& x) {
        const auto square = sqr(x);
        auto sum = x * zero + c[top];
        for (std::size_t k = top; k >= 2; k -= 2) sum = sum * square + c[k - 2];
        return top % 2 == 1 ? sum * x : sum;
      };
      Matrix<I> values(f.values.rows(), f.values.cols());
      transform_arrays(values.data(), values.size(), horner, f.values.data());
      result.add({power_of(f.shape, int(top)), std::move(values)});
    }
    return result;
  }

  /// The mean of f times each wave of `test`.
  [[nodiscard]] Field<I> moments(const Axes& test) const {
    Field<I> total(test);
    for (const Part& part : parts_) {
      const Axes integrand = product_of(part.shape, test);
      if (std::ranges::any_of(integrand, is_antisymmetric)) continue;
      if (!std::ranges::equal(grid(), integrand, &EvenRule::integrates))
        throw std::logic_error("plumb: the grid is too coarse for an exact integral");
      accumulate(total, grid_.moments(part.values, test, integrand));
    }
    return total;
  }

  [[nodiscard]] I mean() const {
    return parts_.empty() ? I(0) : moments(Axes(grid().size(), constant_mode))[0];
  }

  /// The orthogonal projection of f on the waves of `shape`.
  [[nodiscard]] Field<I> projection(const Axes& shape) const {
    return {shape, with_amplitudes(moments(shape).coefficients(), shape, 1)};
  }

 private:
  struct Part {
    Axes shape;
    Matrix<I> values;
  };

  void add(Part part) {
    for (Part& known : parts_) {
      if (!same_waves(known.shape, part.shape)) continue;
      known.shape = sum_of(std::move(known.shape), part.shape);
      for (std::size_t a = 0; a < grid().size(); ++a)
        require(!grid()[a].halved || known.shape[a].parity != Parity::any,
                "plumb: half a grid needs a symmetry");
      add_arrays(known.values.data(), known.values.data(), part.values.data(), part.values.size());
      return;
    }
    parts_.push_back(std::move(part));
  }

  Quadrature<I, EvenRule> grid_;
  std::vector<Part> parts_;
};

/// The value of a sum of fields that has no mode but the constant one, else null.
template <IntervalScalar I, template <class> class FieldOrSeries>
const I* as_constant(const std::vector<FieldOrSeries<I>>& sum) {
  return sum.size() == 1 && is_constant(sum[0].axes()) ? &sum[0][0] : nullptr;
}

/// Σ c_k u^k for a field u. It is sampled as a whole, which is cheaper and tighter than going back to
/// coefficients after each product.
template <IntervalScalar I>
struct Composition {
  struct Monomial {
    int power;
    std::vector<Field<I>> coefficient;  ///< Their sum.
  };
  std::vector<Monomial> monomials;
  Field<I> u;

  static Composition of(const std::vector<Field<I>>& sum) {
    return {{{0, sum}}, constant_field(sum.empty() ? 1 : sum[0].axes().size(), I(0))};
  }

  [[nodiscard]] Shapes shapes() const {
    Shapes result;
    for (const Monomial& m : monomials)
      result = sum_of(std::move(result), product_of(waves_of(m.coefficient), {power_of(u.axes(), m.power)}));
    return result;
  }

  /// The modes of u and of the coefficients.
  [[nodiscard]] Shapes data() const {
    Shapes result{u.axes()};
    for (const Monomial& m : monomials) result = sum_of(std::move(result), waves_of(m.coefficient));
    return result;
  }

  [[nodiscard]] Samples<I> on(const Grid& grid) const {
    Samples<I> total(grid);
    std::optional<Samples<I>> argument;
    for (const Monomial& m : monomials) {
      if (m.coefficient.empty()) continue;
      if (m.power == 0) {
        total.add(Samples<I>(grid, m.coefficient));
        continue;
      }
      if (!argument) argument.emplace(grid, u);
      Samples<I> term = argument->power(m.power);
      if (const I* constant = as_constant(m.coefficient)) {
        term.scale(*constant);
      } else {
        term = term.times(Samples<I>(grid, m.coefficient));
      }
      total.add(std::move(term));
    }
    return total;
  }

  /// The orthogonal projection on these waves.
  [[nodiscard]] Field<I> projection(const Axes& shape) const {
    return on(exact_grid(product_of(shapes(), {shape}))).projection(shape);
  }
};

}  // namespace plumb::detail

// Intervals as scalars of Eigen: sums, products and norms, also mixed with doubles.
#pragma once
#pragma push_macro("I")
#undef I

#include <Eigen/Core>
#include <cmath>
#include <stdexcept>

#include <plumb/core/whole.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/interval/functions.hpp>

namespace plumb {

/// Column-major, also under EIGEN_DEFAULT_TO_ROW_MAJOR: the library reads its entries in that order.
template <class I>
using Matrix = Eigen::Matrix<I, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

template <class I>
using Vector = Eigen::Matrix<I, Eigen::Dynamic, 1>;

namespace detail {

template <class M>
concept IntervalMatrix = IntervalScalar<typename M::Scalar>;

/// Stops the build of a decomposition of intervals, with the reason.
template <class M>
struct NoDecomposition {
  static_assert(!IntervalMatrix<M>,
                "plumb: Eigen's decompositions do not run on intervals: approximate in double, then verify");
};

/// The same for the place of an extreme, where Eigen's way to find it cannot be replaced.
template <class M>
struct NoPosition {
  static_assert(!IntervalMatrix<M>,
                "plumb: with this version of Eigen, call maxCoeff() and minCoeff() without an index");
};

namespace eigen {

/// The base of every matrix expression of intervals. It hides the members that take a comparison that is not
/// certain for a false one.
template <class Derived>
class Expression : public Eigen::MatrixBase<Derived> {
 public:
  using Eigen::MatrixBase<Derived>::operator=;
  Derived& operator=(const Expression& other) {  // NOLINT(misc-unconventional-assign-operator)
    return Eigen::MatrixBase<Derived>::operator=(other);
  }

  /// Zero stays zero. Throws std::domain_error for any other vector whose norm may be 0.
  void normalize() {
    const auto norm = this->norm();
    if (norm <= 0) return;
    if (!(norm > 0)) throw std::domain_error("plumb: cannot normalize a vector whose norm may be 0");
    this->derived() /= norm;
  }
  [[nodiscard]] auto normalized() const {
    typename Eigen::MatrixBase<Derived>::PlainObject result = this->derived();
    result.normalize();
    return result;
  }

  void stableNormalize() {
    this->derived() /= this->cwiseAbs().maxCoeff();
    normalize();
  }
  [[nodiscard]] auto stableNormalized() const { return (*this / this->cwiseAbs().maxCoeff()).normalized(); }

  template <class... Arguments>
  void makeHouseholder(Arguments&&...) const {
    NoDecomposition<Derived>();
  }
  template <class... Arguments>
  void makeHouseholderInPlace(Arguments&&...) {
    NoDecomposition<Derived>();
  }

 protected:
  Expression() = default;
  Expression(const Expression&) = default;
  ~Expression() = default;
};

/// The signs of all members.
template <class I>
struct Sign {
  I operator()(const I& x) const {
    return I(x > 0 ? 1.0 : x >= 0 ? 0.0 : -1.0, x < 0 ? -1.0 : x <= 0 ? 0.0 : 1.0);
  }
};

/// What maxCoeff(&i) and minCoeff(&i) visit the entries with. `res` encloses the extreme. The place is that
/// of the first entry with the greatest upper end, or the least lower end, so that entry encloses the extreme
/// too.
template <class I, bool Greatest>
struct ExtremeEntry {
  Eigen::Index row = -1, col = -1;
  I res{};

  void init(const I& value, Eigen::Index i, Eigen::Index j) {
    res = value;
    row = i;
    col = j;
  }
  void operator()(const I& value, Eigen::Index i, Eigen::Index j) {
    const I extreme = Greatest ? plumb::max(res, value) : plumb::min(res, value);
    if (Greatest ? sup(value) > sup(res) || is_unbounded_first(value.upper(), res.upper())
                 : inf(value) < inf(res) || is_unbounded_first(value.lower(), res.lower())) {
      row = i;
      col = j;
    }
    res = extreme;
  }

 private:
  /// An infinite end is no point, and does not compare with the largest finite one.
  static bool is_unbounded_first(double end, double so_far) { return std::isinf(end) && !std::isinf(so_far); }
};

/// s·(a·b) for a double s.
template <class I, class Plain, class Lhs, class Rhs>
using ScaledProduct =
    Eigen::CwiseBinaryOp<Eigen::internal::scalar_product_op<double, I>,
                         const Eigen::CwiseNullaryOp<Eigen::internal::scalar_constant_op<double>, Plain>,
                         const Eigen::Product<Lhs, Rhs, Eigen::DefaultProduct>>;

}  // namespace eigen
}  // namespace detail
}  // namespace plumb

namespace Eigen {

template <plumb::IntervalScalar I>
struct NumTraits<I> {
  using Real = I;
  using NonInteger = I;
  using Literal = I;
  using Nested = I;
  enum {
    IsComplex = 0,
    IsInteger = 0,
    IsSigned = 1,
    RequireInitialization = 1,
    ReadCost = 2,
    AddCost = 16,
    MulCost = 32
  };
  static constexpr int digits() { return I::digits; }
  static constexpr int digits10() { return plumb::detail::decimal_digits<I>; }
  static constexpr int max_digits10() { return digits10(); }
};

template <plumb::IntervalScalar I, class Operation>
struct ScalarBinaryOpTraits<I, double, Operation> {
  using ReturnType = I;
};

template <plumb::IntervalScalar I, class Operation>
struct ScalarBinaryOpTraits<double, I, Operation> {
  using ReturnType = I;
};

namespace internal {

/// Eigen aligns memory, and frees it, in a way that depends on the -m flags of each file. Intervals do
/// without.
template <plumb::IntervalScalar I, int Rows, int Cols, int Given, int MaxRows, int MaxCols>
requires((Given & DontAlign) == 0) struct traits<Matrix<I, Rows, Cols, Given, MaxRows, MaxCols>>
    : traits<Matrix<I, Rows, Cols, Given | DontAlign, MaxRows, MaxCols>> {
};

/// Norms sum sqr(x), which is never negative, in place of x·x.
template <plumb::IntervalScalar I>
struct abs2_impl<I> {
  static I run(const I& x) { return sqr(x); }
};

/// The greater of two overlapping intervals is neither of them.
template <plumb::IntervalScalar I, int NaNPropagation>
struct scalar_max_op<I, I, NaNPropagation> {
  using result_type = I;
  I operator()(const I& x, const I& y) const { return plumb::max(x, y); }
};

template <plumb::IntervalScalar I, int NaNPropagation>
struct scalar_min_op<I, I, NaNPropagation> {
  using result_type = I;
  I operator()(const I& x, const I& y) const { return plumb::min(x, y); }
};

template <plumb::IntervalScalar I>
struct scalar_absolute_difference_op<I, I> {
  using result_type = I;
  I operator()(const I& x, const I& y) const { return numext::abs(x - y); }
};

#if EIGEN_VERSION_AT_LEAST(3, 4, 90)
template <plumb::IntervalScalar I>
struct scalar_sign_op<I> : plumb::detail::eigen::Sign<I> {};
#else
template <plumb::IntervalScalar I>
struct scalar_sign_op<I, false, false> : plumb::detail::eigen::Sign<I> {};
#endif

/// An exponent or a mode number serves as a size and as an index.
template <class T>
struct is_valid_index_type;
template <>
struct is_valid_index_type<plumb::detail::Whole> {
  enum { value = 1 };
};

// maxCoeff(&i) and minCoeff(&i) use the visitors in Eigen 3.4, and find_coeff_impl in Eigen 5.
#if !EIGEN_VERSION_AT_LEAST(3, 4, 90)
template <plumb::detail::IntervalMatrix M>
struct max_coeff_visitor<M, PropagateFast> : plumb::detail::eigen::ExtremeEntry<typename M::Scalar, true> {};
template <plumb::detail::IntervalMatrix M>
struct min_coeff_visitor<M, PropagateFast> : plumb::detail::eigen::ExtremeEntry<typename M::Scalar, false> {};
#endif
template <class M>
struct coeff_visitor;
template <plumb::detail::IntervalMatrix M>
struct coeff_visitor<M> : plumb::detail::NoPosition<M> {};
template <class M, class Comparison>
struct find_coeff_impl;
template <plumb::detail::IntervalMatrix M, class Comparison>
struct find_coeff_impl<M, Comparison> : plumb::detail::NoPosition<M> {};

template <class Derived>
requires plumb::IntervalScalar<typename traits<Derived>::Scalar>
struct dense_xpr_base<Derived, MatrixXpr> {
  using type = plumb::detail::eigen::Expression<Derived>;
};

// Eigen evaluates s·(a·b) as (s·a)·b, where s·a may have only doubles. These two keep the brackets.
template <plumb::IntervalScalar I, class Plain, class Lhs, class Rhs>
struct evaluator<plumb::detail::eigen::ScaledProduct<I, Plain, Lhs, Rhs>>
    : binary_evaluator<plumb::detail::eigen::ScaledProduct<I, Plain, Lhs, Rhs>> {
  using XprType = plumb::detail::eigen::ScaledProduct<I, Plain, Lhs, Rhs>;
  explicit evaluator(const XprType& expression) : binary_evaluator<XprType>(expression) {}
};

template <class To, plumb::IntervalScalar I, class Plain, class Lhs, class Rhs, class Operation>
struct Assignment<To, plumb::detail::eigen::ScaledProduct<I, Plain, Lhs, Rhs>, Operation, Dense2Dense> {
  template <class From>
  static void run(To& to, const From& from, const Operation& operation) {
    call_dense_assignment_loop(to, from, operation);
  }
};

/// Products are plain sums of products. Eigen's blocked kernels cannot mix intervals with doubles.
template <class Lhs, class Rhs>
requires plumb::IntervalScalar<typename traits<Lhs>::Scalar> ||
    plumb::IntervalScalar<typename traits<Rhs>::Scalar>
struct product_type<Lhs, Rhs> {
  static constexpr bool inner = traits<Lhs>::RowsAtCompileTime == 1 && traits<Rhs>::ColsAtCompileTime == 1;
  enum { value = inner ? InnerProduct : CoeffBasedProductMode, ret = value };
};

}  // namespace internal

// These decompositions take a comparison that is not certain for a false one. The others ask NumTraits for an
// epsilon or the scalar for ==, and find none.
template <plumb::detail::IntervalMatrix M, int UpLo>
class LLT<M, UpLo> : plumb::detail::NoDecomposition<M> {};
template <plumb::detail::IntervalMatrix M, int UpLo>
class LDLT<M, UpLo> : plumb::detail::NoDecomposition<M> {};
template <plumb::detail::IntervalMatrix M>
class PartialPivLU<M> : plumb::detail::NoDecomposition<M> {};
template <plumb::detail::IntervalMatrix M>
class FullPivLU<M> : plumb::detail::NoDecomposition<M> {};
template <plumb::IntervalScalar I>
class JacobiRotation<I> : plumb::detail::NoDecomposition<plumb::Matrix<I>> {};
template <plumb::IntervalScalar I, int Dimension>
class AlignedBox<I, Dimension> {
  static_assert(!plumb::IntervalScalar<I>,
                "plumb: an AlignedBox compares its corners: use a Vector of intervals");
};

}  // namespace Eigen

#pragma pop_macro("I")

// Arb's balls and matrices as C++ values. A comparison is true only if it holds for all numbers in the balls.
#pragma once

// FLINT 3 declares its conversions from GMP's types only if GMP comes first.
#include <gmpxx.h>

// Arb is a part of FLINT from version 3 on.
#include <flint/flint.h>
#include <flint/fmpq.h>
#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#include <flint/arb_mat.h>
#else
#include <arb.h>
#include <arb_mat.h>
#endif

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

namespace referee {

inline constexpr slong bits = 64;

using Rational = mpq_class;

// The file is well-formed, but the theorem does not follow from it.
struct NotProved : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const std::string& otherwise) {
  if (!holds) throw NotProved(otherwise);
}

class Ball {
 public:
  Ball() { arb_init(value_); }
  Ball(int n) : Ball() { arb_set_si(value_, n); }
  Ball(double) = delete;
  explicit Ball(arb_srcptr x) : Ball() { arb_set(value_, x); }
  explicit Ball(const Rational& x) : Ball() {
    fmpq_t q;
    fmpq_init(q);
    fmpq_set_mpq(q, x.get_mpq_t());
    arb_set_fmpq(value_, q, bits);
    fmpq_clear(q);
  }
  Ball(const Ball& x) : Ball(x.get()) {}
  Ball(Ball&& x) noexcept : Ball() { arb_swap(value_, x.value_); }
  Ball& operator=(Ball x) noexcept {
    arb_swap(value_, x.value_);
    return *this;
  }
  ~Ball() { arb_clear(value_); }

  arb_ptr get() { return value_; }
  arb_srcptr get() const { return value_; }

  bool is_zero() const { return arb_is_zero(value_) != 0; }

 private:
  arb_t value_;
};

// The result of an Arb function of the form f(result, arguments..., precision).
template <class Function, class... Arguments>
Ball call(Function f, Arguments... arguments) {
  Ball result;
  f(result.get(), arguments..., bits);
  return result;
}

inline Ball operator+(const Ball& x, const Ball& y) { return call(arb_add, x.get(), y.get()); }
inline Ball operator-(const Ball& x, const Ball& y) { return call(arb_sub, x.get(), y.get()); }
inline Ball operator*(const Ball& x, const Ball& y) { return call(arb_mul, x.get(), y.get()); }
inline Ball operator/(const Ball& x, const Ball& y) { return call(arb_div, x.get(), y.get()); }
inline Ball operator-(const Ball& x) { return 0 - x; }
inline Ball& operator+=(Ball& x, const Ball& y) {
  arb_add(x.get(), x.get(), y.get(), bits);
  return x;
}
inline Ball& operator*=(Ball& x, const Ball& y) {
  arb_mul(x.get(), x.get(), y.get(), bits);
  return x;
}
inline bool operator<(const Ball& x, const Ball& y) { return arb_lt(x.get(), y.get()) != 0; }
inline bool operator>(const Ball& x, const Ball& y) { return y < x; }

inline Ball pi() { return call(arb_const_pi); }
inline Ball max(const Ball& x, const Ball& y) { return call(arb_max, x.get(), y.get()); }
inline Ball min(const Ball& x, const Ball& y) { return call(arb_min, x.get(), y.get()); }
inline Ball abs(const Ball& x) { return max(x, -x); }
inline Ball hull(const Ball& x, const Ball& y) { return call(arb_union, x.get(), y.get()); }
inline Ball exp(const Ball& x) { return call(arb_exp, x.get()); }
inline Ball log(const Ball& x) { return call(arb_log, x.get()); }
inline Ball gamma(const Ball& x) { return call(arb_gamma, x.get()); }
inline Ball pow(const Ball& x, const Ball& y) { return call(arb_pow, x.get(), y.get()); }
inline Ball square(const Ball& x) { return x * x; }
inline Ball binomial(int n, int k) {
  return call(arb_bin_uiui, static_cast<ulong>(n), static_cast<ulong>(k));
}

// The root of a number that is known not to be negative, though its ball may reach below 0.
inline Ball sqrt(const Ball& x) { return call(arb_sqrtpos, x.get()); }

// The upper end, as a ball without width.
inline Ball upper(const Ball& x) {
  require(arb_is_finite(x.get()) != 0, "a bound is not finite");
  Ball result;
  arb_get_ubound_arf(arb_midref(result.get()), x.get(), bits);
  return result;
}

// The midpoint, for choices on which no bound rests.
inline double estimate(const Ball& x) { return arf_get_d(arb_midref(x.get()), ARF_RND_NEAR); }

inline std::string text(const Ball& x) {
  char* digits = arb_get_str(x.get(), 6, ARB_STR_NO_RADIUS);
  std::string result = digits;
  flint_free(digits);
  return result;
}

class Matrix {
 public:
  explicit Matrix(int rows = 0, int columns = 0) { arb_mat_init(value_, rows, columns); }
  // The matrix with the entries entry(row, column).
  template <class Entry>
  Matrix(int rows, int columns, Entry entry) : Matrix(rows, columns) {
    for (int i = 0; i < rows; ++i)
      for (int j = 0; j < columns; ++j) arb_swap(at(i, j), Ball(entry(i, j)).get());
  }
  Matrix(const Matrix& a) : Matrix(a.rows(), a.columns()) { arb_mat_set(value_, a.value_); }
  Matrix(Matrix&& a) noexcept : Matrix() { arb_mat_swap(value_, a.value_); }
  Matrix& operator=(Matrix a) noexcept {
    arb_mat_swap(value_, a.value_);
    return *this;
  }
  ~Matrix() { arb_mat_clear(value_); }

  int rows() const { return static_cast<int>(arb_mat_nrows(value_)); }
  int columns() const { return static_cast<int>(arb_mat_ncols(value_)); }

  // An entry, or 0 beyond the last row or column: a series has no further terms.
  Ball operator()(int i, int j) const { return i < rows() && j < columns() ? Ball(at(i, j)) : Ball(); }

  // The sum of term(row, column) over the places of this matrix.
  template <class Term>
  Ball sum(Term term) const {
    Ball result;
    for (int i = 0; i < rows(); ++i)
      for (int j = 0; j < columns(); ++j) result += term(i, j);
    return result;
  }

  Ball sum_of_squares() const {
    Ball result;
    for (int i = 0; i < rows(); ++i)
      for (int j = 0; j < columns(); ++j) arb_addmul(result.get(), at(i, j), at(i, j), bits);
    return result;
  }

  // Adds factor·b, where b has no more rows or columns than this. An empty matrix takes the size of b.
  void add_multiple(const Ball& factor, const Matrix& b) {
    if (rows() == 0) *this = Matrix(b.rows(), b.columns());
    for (int i = 0; i < b.rows(); ++i)
      for (int j = 0; j < b.columns(); ++j) arb_addmul(at(i, j), factor.get(), b.at(i, j), bits);
  }

  // Adds the products of like entries of a and b, which have one size. An empty matrix takes that size.
  void add_entrywise(const Matrix& a, const Matrix& b) {
    if (rows() == 0) *this = Matrix(a.rows(), a.columns());
    for (int i = 0; i < rows(); ++i)
      for (int j = 0; j < columns(); ++j) arb_addmul(at(i, j), a.at(i, j), b.at(i, j), bits);
  }

  Matrix transposed() const {
    return {columns(), rows(), [&](int i, int j) { return (*this)(j, i); }};
  }

  friend Matrix operator*(const Matrix& a, const Matrix& b) {
    Matrix result(a.rows(), b.columns());
    arb_mat_mul(result.value_, a.value_, b.value_, bits);
    return result;
  }

  // True if Cholesky's method succeeds for every symmetric matrix in the balls.
  bool is_positive_definite() const {
    Matrix factor(rows(), columns());
    return arb_mat_ldl(factor.value_, value_, bits) != 0;
  }

 private:
  arb_ptr at(int i, int j) const { return arb_mat_entry(value_, i, j); }

  arb_mat_t value_;
};

inline Matrix entrywise(const Matrix& a, const Matrix& b) {
  Matrix result;
  result.add_entrywise(a, b);
  return result;
}

// Of the larger size.
inline Matrix operator-(const Matrix& a, const Matrix& b) {
  return {std::max(a.rows(), b.rows()), std::max(a.columns(), b.columns()),
          [&](int i, int j) { return a(i, j) - b(i, j); }};
}

// The blocks a(i, j)·b.
inline Matrix kronecker(const Matrix& a, const Matrix& b) {
  return {a.rows() * b.rows(), a.columns() * b.columns(),
          [&](int i, int j) { return a(i / b.rows(), j / b.columns()) * b(i % b.rows(), j % b.columns()); }};
}

}  // namespace referee

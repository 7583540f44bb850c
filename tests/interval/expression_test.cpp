// Eigen expressions of doubles and intervals, held against the same expressions in rational numbers.

#include <doctest/doctest.h>
#include <gmpxx.h>

#include <Eigen/SparseCore>
#include <functional>
#include <random>
#include <vector>

#include <plumb/interval/eigen.hpp>

namespace expression_test {

using I = plumb::Interval;
using M = plumb::Matrix<I>;
using Eigen::Index;

/// A square matrix of rationals that owes nothing to Eigen.
struct Exact {
  Index n;
  std::vector<mpq_class> entries;

  template <class F>
  static Exact of(Index n, F f) {
    Exact result{n, {}};
    for (Index k = 0; k < n * n; ++k) result.entries.emplace_back(f(k % n, k / n));
    return result;
  }
  const mpq_class& operator()(Index i, Index j) const { return entries[static_cast<std::size_t>(i + n * j)]; }

  friend Exact operator*(const mpq_class& s, const Exact& a) {
    return of(a.n, [&](Index i, Index j) -> mpq_class { return s * a(i, j); });
  }
  friend Exact operator+(const Exact& a, const Exact& b) {
    return of(a.n, [&](Index i, Index j) -> mpq_class { return a(i, j) + b(i, j); });
  }
  friend Exact operator-(const Exact& a, const Exact& b) { return a + -1 * b; }
  friend Exact operator*(const Exact& a, const Exact& b) {
    return of(a.n, [&](Index i, Index j) {
      mpq_class sum;
      for (Index l = 0; l < a.n; ++l) sum += a(i, l) * b(l, j);
      return sum;
    });
  }
  [[nodiscard]] Exact transpose() const {
    return of(n, [&](Index i, Index j) { return (*this)(j, i); });
  }
  [[nodiscard]] Exact diagonal() const {
    return of(n, [&](Index i, Index j) { return i == j ? (*this)(i, j) : mpq_class(); });
  }
};

/// Intervals a, and doubles d, s and t. The capitals are exact, and A is a member of a.
struct Operands {
  M a;
  Eigen::MatrixXd d;
  double s, t;
  Exact A, D;
  mpq_class S, T;
};

bool holds(const M& c, const Exact& exact) {
  for (Index j = 0; j < c.cols(); ++j)
    for (Index i = 0; i < c.rows(); ++i)
      if (c(i, j).lower() > exact(i, j) || c(i, j).upper() < exact(i, j)) return false;
  return c.rows() == exact.n && c.cols() == exact.n;
}

/// Each form replaces a and A by an expression in which every operation has an interval.
const std::vector<std::function<void(Operands&)>>& forms() {
  using Sparse = Eigen::SparseMatrix<double>;
  static const std::vector<std::function<void(Operands&)>> list{
      [](Operands& x) { x.a = x.s * (x.d * x.a), x.A = x.S * (x.D * x.A); },
      [](Operands& x) { x.a = (x.a * x.d) * x.s, x.A = x.S * (x.A * x.D); },
      [](Operands& x) { x.a += x.s * (x.d * x.a), x.A = x.A + x.S * (x.D * x.A); },
      [](Operands& x) { x.a = -(x.s * (x.t * (x.d * x.a))), x.A = -x.S * (x.T * (x.D * x.A)); },
      [](Operands& x) { x.a = x.d - x.s * (x.d * (x.d * x.a)), x.A = x.D - x.S * (x.D * (x.D * x.A)); },
      [](Operands& x) { x.a = x.d + x.d * (x.s * x.a) / x.t, x.A = x.D + x.S / x.T * (x.D * x.A); },
      [](Operands& x) {
        x.a = (x.s * (x.d.transpose() * x.a)).transpose().eval();
        x.A = x.S * (x.A.transpose() * x.D);
      },
      [](Operands& x) {
        x.a = Eigen::MatrixXd::Constant(x.A.n, x.A.n, x.s).cwiseProduct(x.d * x.a);
        x.A = x.S * (x.D * x.A);
      },
      [](Operands& x) {
        const M b = x.a;
        x.a.setZero();
        for (Index l = 0; l < x.A.n; ++l) x.a.noalias() -= x.s * (x.d.col(l) * b.row(l));
        x.A = -x.S * (x.D * x.A);
      },
      [](Operands& x) {
        const M b = x.a;
        for (Index k = 0; k < b.size(); ++k) x.a(k) = (x.s * (x.d.row(k % x.A.n) * b.col(k / x.A.n))).sum();
        x.A = x.S * (x.D * x.A);
      },
      [](Operands& x) {
        x.a = x.s * (x.d.diagonal().asDiagonal() * x.a), x.A = x.S * (x.D.diagonal() * x.A);
      },
      [](Operands& x) { x.a = x.s * (Sparse(x.d.sparseView()) * x.a), x.A = x.S * (x.D * x.A); },
      [](Operands& x) {
        Eigen::SparseMatrix<I> b(x.A.n, x.A.n);
        for (Index k = 0; k < x.a.size(); ++k) b.insert(k % x.A.n, k / x.A.n) = x.a(k);
        x.a = Eigen::SparseMatrix<I>(x.s * (Sparse(x.d.sparseView()) * b));
        x.A = x.S * (x.D * x.A);
      },
  };
  return list;
}

TEST_CASE("random chains of expressions hold their rational values") {
  std::mt19937_64 random(10);
  const auto number = [&] { return static_cast<double>(random() % 199) / 10 - 9.95; };
  for (std::size_t trial = 0; trial < 40 * forms().size(); ++trial) {
    const Index n = trial % 50 == 0 ? 9 : 1 + static_cast<Index>(random() % 2);
    Operands x{M(n, n), Eigen::MatrixXd(n, n), number(), number(), {}, {}, {}, {}};
    // Powers of two are multiplied exactly, so that no width hides the rounding of a product of doubles.
    for (Index k = 0; k < n * n; ++k) {
      const double entry = trial % 3 == 0 ? number() : static_cast<double>(1 << random() % 3);
      x.a(k) = trial % 7 == 0 ? I(entry, entry + 1) : I(entry);
      x.d(k) = number();
    }
    x.A = Exact::of(
        n, [&](Index i, Index j) { return random() % 2 == 0 ? x.a(i, j).lower() : x.a(i, j).upper(); });
    x.D = Exact::of(n, [&](Index i, Index j) { return x.d(i, j); });
    x.S = x.s;
    x.T = x.t;
    std::size_t form = trial % forms().size();
    for (int link = 0; link < 3; ++link, form = random() % forms().size()) {
      forms()[form](x);
      CAPTURE(trial);
      CAPTURE(form);
      REQUIRE(holds(x.a, x.A));
    }
  }
}

}  // namespace expression_test

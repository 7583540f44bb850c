// A straight-line program, and its values in doubles or in intervals.
#pragma once

#include <gmp.h>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <vector>

#include <plumb/formula/tree.hpp>
#include <plumb/interval/arrays.hpp>
#include <plumb/interval/concept.hpp>
#include <plumb/interval/text.hpp>
#include <plumb/interval/transform.hpp>

namespace plumb::detail {

/// power is a^n with n ≥ 2. real_power is a^b, for a > 0, or a ≥ 0 and b > 0. abs_power is |a|^b and
/// signed_power is sign(a)·|a|^b, for a ≠ 0 or b > 0. In these three, b depends on no variable.
// clang-format off
enum class Op {
  number, pi, variable, add, subtract, multiply, divide, negate, power, real_power, abs_power, signed_power,
  exp, log, sin, cos, sinh, cosh, tanh
};
// clang-format on

struct Step {
  Op op;
  int a = -1, b = -1;  ///< Earlier steps, or −1.
  int n = 0;           ///< The index of a number or of a variable, or the exponent of a power.
};

struct Tape {
  std::vector<Step> steps;
  std::vector<Rational> numbers;
  std::vector<int> results;  ///< The step that gives each formula.
};

/// The value of a step that is a number or pi.
template <Number T>
T constant_of(const Tape& tape, const Step& step) {
  if (step.op == Op::pi) return pi_of<T>();
  if (step.op != Op::number) symbolic::reject("constant_of needs a number or pi");
  const Rational& x = tape.numbers.at(static_cast<std::size_t>(step.n));
  const mpz_srcptr above = mpq_numref(x.get()), below = mpq_denref(x.get());
  if (mpz_sizeinbase(above, 2) <= 53 && mpz_sizeinbase(below, 2) <= 53)
    return x.is_integer() ? T(mpz_get_d(above)) : T(mpz_get_d(above)) / T(mpz_get_d(below));
  if constexpr (IntervalScalar<T>) {
    return T(symbolic::fraction_text(x));
  } else {
    return mpq_get_d(x.get());
  }
}

namespace elementary {

/// a^b for a ≥ 0, within its domain.
template <IntervalScalar I>
I size_power(const I& a, const I& b) {
  const int twice = abs(b) <= I(32) ? static_cast<int>(2 * b.lower()) : 0;
  if (!(2 * b <= I(twice) && I(twice) <= 2 * b)) return pow(a, b);
  const I base = twice < 0 ? 1 / a : a;
  const int n = twice < 0 ? -twice : twice;
  if (n % 2 == 0) return n == 2 ? base : pow(base, n / 2);
  return n == 1 ? sqrt(base) : pow(base, n / 2) * sqrt(base);
}

template <IntervalScalar I>
I power(Op op, const I& a, const I& b) {
  const I zero(0), size = op == Op::real_power ? a : abs(a);
  if (!(size > zero || (size >= zero && b > zero)))
    throw std::domain_error(op == Op::real_power
                                ? "plumb: sqrt or a real power of an interval that is not positive"
                                : "plumb: the sign or a negative power of abs, of an interval that holds 0");
  if (op != Op::signed_power || a >= zero) return size_power(size, b);
  if (a <= zero) return -size_power(size, b);
  return hull(-size_power(sup(-a), b), size_power(sup(a), b));  // It increases, since b > 0 here.
}

inline double power(Op op, double a, double b) {
  const double size = op == Op::real_power ? a : std::abs(a);
  if (!(size > 0 || (size >= 0 && b > 0))) return std::numeric_limits<double>::quiet_NaN();
  const double value = b == 1 ? size : b == 0.5 ? std::sqrt(size) : std::pow(size, b);
  return op == Op::signed_power && a < 0 ? -value : value;
}

/// exp, or one of the operations after it, on n intervals.
template <IntervalScalar I>
void on_array(Op op, I* out, const I* a, std::ptrdiff_t n) {
  // clang-format off
  switch (op) {
    case Op::exp: return exp_array(out, a, n);
    case Op::log: return log_array(out, a, n);
    case Op::sin: return sin_array(out, a, n);
    case Op::cos: return cos_array(out, a, n);
    case Op::sinh: return sinh_array(out, a, n);
    case Op::cosh: return cosh_array(out, a, n);
    default: return tanh_array(out, a, n);
  }
  // clang-format on
}

template <IntervalScalar I>
I function(const Step& step, const I& a) {
  if (step.op == Op::power) return step.n == 2 ? sqr(a) : pow(a, step.n);
  if (step.op == Op::log && !(a > I(0)))
    throw std::domain_error("plumb: log of an interval that is not positive");
  I value;
  on_array(step.op, &value, &a, 1);
  return value;
}

inline double whole_power(double a, int n) {
  double product = n % 2 == 0 ? 1 : a;
  while ((n /= 2) > 0) {
    a *= a;
    if (n % 2 == 1) product *= a;
  }
  return product;
}

inline double function(const Step& step, double a) {
  switch (step.op) {
    case Op::power:
      return whole_power(a, step.n);
    case Op::exp:
      return std::exp(a);
    case Op::log:
      return std::log(a);
    case Op::sin:
      return std::sin(a);
    case Op::cos:
      return std::cos(a);
    case Op::cosh:
      return std::cosh(a);
    default:
      return step.op == Op::sinh ? std::sinh(a) : std::tanh(a);
  }
}

}  // namespace elementary

/// One operation; those with one operand ignore b. Outside its domain it throws std::domain_error for
/// intervals, and is not finite for doubles.
template <Number T>
T apply(const Step& step, const T& a, const T& b) {
  switch (step.op) {
    case Op::number:
    case Op::pi:
    case Op::variable:
      symbolic::reject("apply needs a step with operands");
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return a / b;
    case Op::negate:
      return -a;
    case Op::real_power:
    case Op::abs_power:
    case Op::signed_power:
      return elementary::power(step.op, a, b);
    default:
      return elementary::function(step, a);
  }
}

/// The values of all the steps.
template <Number T>
std::vector<T> evaluate(const Tape& tape, const std::vector<T>& variables) {
  std::vector<T> values;
  values.reserve(tape.steps.size());
  const auto value = [&](int i) -> const T& { return values[static_cast<std::size_t>(i)]; };
  for (const Step& step : tape.steps) {
    if (step.op == Op::variable) {
      values.push_back(variables.at(static_cast<std::size_t>(step.n)));
    } else if (step.a < 0) {
      values.push_back(constant_of<T>(tape, step));
    } else {
      values.push_back(detail::apply(step, value(step.a), value(step.b < 0 ? step.a : step.b)));
    }
  }
  return values;
}

}  // namespace plumb::detail

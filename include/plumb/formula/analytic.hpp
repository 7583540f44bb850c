// The operations of a formula on rectangles in the complex plane. Each throws std::domain_error unless it
// continues the real operation analytically to all of its arguments.
#pragma once

#include <stdexcept>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/tape.hpp>
#include <plumb/series/ellipse.hpp>

namespace plumb::detail {

inline Interval square_size(const Complex& z) { return sqr(z.re) + sqr(z.im); }

inline Complex product(const Complex& z, const Complex& w) {
  return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re};
}

inline Complex integer_power(const Complex& z, int n) {
  if (n == 1) return z;
  const Complex half = integer_power(z, n / 2), square{sqr(half.re) - sqr(half.im), 2 * half.re * half.im};
  return n % 2 == 0 ? square : product(square, z);
}

inline Complex reciprocal(const Complex& z) {
  const Interval size = square_size(z);
  // Where the real part has one sign, 1/z = (1 − it)/(re·(1 + t²)) with t = im/re is much the tighter.
  if (!(abs(z.re) > Interval(0))) return {z.re / size, -z.im / size};
  const Interval tilt = z.im / z.re, real = 1 / (z.re * (1 + sqr(tilt)));
  return {real, -tilt * real};
}

template <class = OnUse>
Interval real_value(Op op, const Interval& x) {
  return apply(Step{op}, x, x);
}

template <class = OnUse>
Complex exponential(const Complex& z) {
  const Interval size = real_value(Op::exp, z.re);
  return {size * real_value(Op::cos, z.im), size * real_value(Op::sin, z.im)};
}

/// In the right half-plane, where the argument lies between 0 and im/re.
template <class = OnUse>
Complex logarithm(const Complex& z) {
  if (!(z.re > Interval(0))) throw std::domain_error("plumb: a logarithm leaves the right half-plane");
  return {real_value(Op::log, square_size(z)) / 2,
          intersect(hull(Interval(0), z.im / z.re), Interval(-1.6, 1.6))};
}

template <class = OnUse>
Complex complex_function(Op op, const Complex& z) {
  switch (op) {
    case Op::exp:
      return exponential(z);
    case Op::log:
      return logarithm(z);
    case Op::sin:
      return {real_value(Op::sin, z.re) * real_value(Op::cosh, z.im),
              real_value(Op::cos, z.re) * real_value(Op::sinh, z.im)};
    case Op::cos:
      return {real_value(Op::cos, z.re) * real_value(Op::cosh, z.im),
              -real_value(Op::sin, z.re) * real_value(Op::sinh, z.im)};
    case Op::sinh:
      return {real_value(Op::sinh, z.re) * real_value(Op::cos, z.im),
              real_value(Op::cosh, z.re) * real_value(Op::sin, z.im)};
    case Op::cosh:
      return {real_value(Op::cosh, z.re) * real_value(Op::cos, z.im),
              real_value(Op::sinh, z.re) * real_value(Op::sin, z.im)};
    default: {  // tanh z = (sinh 2a + i sin 2b)/(cosh 2a + cos 2b)
      const Interval damping = 1 / real_value(Op::cosh, 2 * z.re),
                     below = 1 + damping * real_value(Op::cos, 2 * z.im);
      return {real_value(Op::tanh, 2 * z.re) / below, damping * real_value(Op::sin, 2 * z.im) / below};
    }
  }
}

/// One operation. The exponent of a real power is real.
template <class = OnUse>
Complex complex_step(const Step& step, const Complex& a, const Complex& b) {
  switch (step.op) {
    case Op::add:
      return {a.re + b.re, a.im + b.im};
    case Op::subtract:
      return {a.re - b.re, a.im - b.im};
    case Op::multiply:
      return product(a, b);
    case Op::divide:
      return product(a, reciprocal(b));
    case Op::negate:
      return {-a.re, -a.im};
    case Op::power:
      return integer_power(a, step.n);
    case Op::real_power:
    case Op::abs_power:
    case Op::signed_power: {
      const bool negative = step.op != Op::real_power && a.re < Interval(0);
      const Complex size = logarithm(negative ? Complex{-a.re, -a.im} : a);
      const Complex power = exponential({b.re * size.re, b.re * size.im});
      return negative && step.op == Op::signed_power ? Complex{-power.re, -power.im} : power;
    }
    default:
      return complex_function(step.op, a);
  }
}

}  // namespace plumb::detail

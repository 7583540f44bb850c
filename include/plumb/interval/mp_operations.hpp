// The operations of MpInterval that MPFI lacks, or in which it allocates, returns NaN or takes long. They
// work at any precision. The result `to` is never an argument, and `spare` has its precision.
#pragma once

#include <mpfi.h>
#include <mpfr.h>

#include <string_view>

#include <plumb/interval/errors.hpp>
#include <plumb/interval/mp_number.hpp>
#include <plumb/interval/text.hpp>

namespace plumb::detail::mp {

/// sin and cos give [−1, 1] beyond 2 to this power, where reducing the argument would take long.
inline constexpr long max_angle_exponent = 1L << 15;

/// MPFR keeps constants such as π for each thread. After this call they are freed when the thread ends.
inline void free_caches_with_thread() {
  struct Owner {
    ~Owner() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  thread_local const Owner owner;
}

inline bool holds_zero(mpfi_srcptr x) { return sign(&x->left) <= 0 && sign(&x->right) >= 0; }
inline bool straddles_zero(mpfi_srcptr x) { return sign(&x->left) < 0 && sign(&x->right) > 0; }
inline mpfr_srcptr end(mpfi_srcptr x, bool upper) { return upper ? &x->right : &x->left; }

/// The end of x that is farther from 0.
inline mpfr_srcptr far_end(mpfi_srcptr x) { return end(x, mpfr_cmpabs(&x->left, &x->right) <= 0); }

inline void set_ends(mpfi_ptr to, mpfr_srcptr lower, mpfr_srcptr upper) {
  if (mpfr_lessequal_p(lower, upper) == 0 || (mpfr_inf_p(lower) && mpfr_equal_p(lower, upper) != 0))
    refuse::ends();
  mpfr_set(&to->left, lower, MPFR_RNDD);
  mpfr_set(&to->right, upper, MPFR_RNDU);
}

inline void read(mpfi_ptr to, std::string_view text) {
  const ExactEnds ends = TextReader(text).interval();
  mpfr_set_inf(&to->left, -1);
  mpfr_set_inf(&to->right, 1);
  if (ends.lower) mpfr_set_q(&to->left, ends.lower->get(), MPFR_RNDD);
  if (ends.upper) mpfr_set_q(&to->right, ends.upper->get(), MPFR_RNDU);
}

/// A product of ends, in which 0·∞ is 0: an infinite end is not a member.
inline void multiply_ends(mpfr_ptr to, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t direction) {
  if (mpfr_zero_p(a) || mpfr_zero_p(b)) return mpfr_set_zero(to, 1);
  mpfr_mul(to, a, b, direction);
}

/// x·y, unless both straddle 0.
inline void multiply_by_signs(mpfi_ptr to, mpfi_srcptr x, mpfi_srcptr y) {
  if (straddles_zero(y)) return multiply_by_signs(to, y, x);
  const bool negative = sign(&y->left) < 0;
  const mpfr_srcptr least = end(x, negative), greatest = end(x, !negative);
  multiply_ends(&to->left, least, end(y, sign(least) < 0), MPFR_RNDD);
  multiply_ends(&to->right, greatest, end(y, sign(greatest) >= 0), MPFR_RNDU);
}

/// x·y, where both straddle 0.
inline void multiply_straddling(mpfi_ptr to, mpfi_srcptr x, mpfi_srcptr y, mpfr_ptr spare) {
  mpfr_mul(&to->left, &x->left, &y->right, MPFR_RNDD);
  mpfr_mul(spare, &x->right, &y->left, MPFR_RNDD);
  mpfr_min(&to->left, &to->left, spare, MPFR_RNDD);
  mpfr_mul(&to->right, &x->left, &y->left, MPFR_RNDU);
  mpfr_mul(spare, &x->right, &y->right, MPFR_RNDU);
  mpfr_max(&to->right, &to->right, spare, MPFR_RNDU);
}

/// An infinite end of x meets the end of y that is nearer to 0, so ∞/∞ does not occur.
inline void divide(mpfi_ptr to, mpfi_srcptr x, mpfi_srcptr y) {
  if (holds_zero(y)) refuse::division();
  const bool negative = sign(&y->left) < 0;
  const mpfr_srcptr least = end(x, negative), greatest = end(x, !negative);
  mpfr_div(&to->left, least, end(y, sign(least) >= 0), MPFR_RNDD);
  mpfr_div(&to->right, greatest, end(y, sign(greatest) < 0), MPFR_RNDU);
}

inline void absolute(mpfi_ptr to, mpfi_srcptr x) {
  mpfr_abs(&to->right, far_end(x), MPFR_RNDU);
  if (holds_zero(x)) return mpfr_set_zero(&to->left, 1);
  mpfr_abs(&to->left, end(x, sign(&x->left) < 0), MPFR_RNDD);
}

inline void square(mpfi_ptr to, mpfi_srcptr x) {
  mpfr_sqr(&to->right, far_end(x), MPFR_RNDU);
  if (holds_zero(x)) return mpfr_set_zero(&to->left, 1);
  mpfr_sqr(&to->left, end(x, sign(&x->left) < 0), MPFR_RNDD);
}

/// f(x) for an increasing function f of MPFR.
inline void increasing(mpfi_ptr to, mpfi_srcptr x, int (*f)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) {
  free_caches_with_thread();
  f(&to->left, &x->left, MPFR_RNDD);
  f(&to->right, &x->right, MPFR_RNDU);
}

/// ⌊x/(π/2)⌋ modulo 4, from the signs of sin x and cos x. MPFR gives those exactly, also where it underflows.
inline int quadrant(mpfr_srcptr x) {
  if (mpfr_zero_p(x)) return 0;
  Number<53> sine, cosine;
  mpfr_sin_cos(sine.get(), cosine.get(), x, MPFR_RNDN);
  const bool below = mpfr_signbit(sine.get()) != 0, behind = mpfr_signbit(cosine.get()) != 0;
  return below ? (behind ? 2 : 3) : (behind ? 1 : 0);
}

/// Widens `to` so that it holds f(x) for the number x.
inline void include_value(mpfi_ptr to, int (*f)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), mpfr_srcptr x,
                          mpfr_ptr spare) {
  const bool is_exact = f(spare, x, MPFR_RNDD) == 0;
  mpfr_min(&to->left, &to->left, spare, MPFR_RNDD);
  if (!is_exact) mpfr_nextabove(spare);
  mpfr_max(&to->right, &to->right, spare, MPFR_RNDU);
}

/// sin x or cos x: the values at the ends, and ±1 at the multiples of π/2 between them. MPFI's own functions
/// never return for an end next to 0.
inline void wave(mpfi_ptr to, mpfi_srcptr x, bool cosine, mpfr_ptr spare) {
  free_caches_with_thread();
  mpfi_interv_si(to, -1, 1);
  const mpfr_srcptr far = far_end(x);
  if (mpfr_inf_p(far) || (!mpfr_zero_p(far) && mpfr_get_exp(far) > max_angle_exponent)) return;
  const bool is_point = mpfr_equal_p(&x->left, &x->right) != 0;
  const int first = is_point ? 0 : quadrant(&x->left);
  const int crossed = is_point ? 0 : (quadrant(&x->right) + 4 - first) % 4;
  // x passes `crossed` multiples of π/2 and is shorter than (crossed + 1)π/2, or it passes four more at least
  // and is longer than (crossed + 3)π/2.
  mpfr_sub(spare, &x->right, &x->left, MPFR_RNDN);
  if (mpfr_cmp_ui_2exp(spare, 3 * static_cast<unsigned long>(crossed + 2), -1) > 0) return;
  mpfr_set_inf(&to->left, 1);
  mpfr_set_inf(&to->right, -1);
  include_value(to, cosine ? mpfr_cos : mpfr_sin, &x->left, spare);
  if (!is_point) include_value(to, cosine ? mpfr_cos : mpfr_sin, &x->right, spare);
  for (int k = first + 1; k <= first + crossed; ++k) {
    const int quarter = (k + (cosine ? 1 : 0)) % 4;
    if (quarter == 1) mpfr_set_si(&to->right, 1, MPFR_RNDU);
    if (quarter == 3) mpfr_set_si(&to->left, -1, MPFR_RNDD);
  }
}

/// xⁿ for an integer n. 0⁰ is 1.
inline void integer_power(mpfi_ptr to, mpfi_srcptr x, mpfr_srcptr n, bool odd) {
  free_caches_with_thread();
  if (sign(n) < 0 && holds_zero(x)) refuse::division();
  if (!odd && sign(n) > 0 && holds_zero(x)) {
    mpfr_set_zero(&to->left, 1);
    mpfr_pow(&to->right, far_end(x), n, MPFR_RNDU);
    return;
  }
  const bool falling = (sign(n) < 0) != (!odd && sign(&x->left) < 0);
  mpfr_pow(&to->left, end(x, falling), n, MPFR_RNDD);
  mpfr_pow(&to->right, end(x, !falling), n, MPFR_RNDU);
}

/// x^y is monotone in each argument, so its extremes are at corners. MPFR gives the limits at 0 and ∞.
inline void real_power(mpfi_ptr to, mpfi_srcptr x, mpfi_srcptr y, mpfr_ptr spare) {
  free_caches_with_thread();
  if (sign(&x->left) < 0 || (sign(&x->left) == 0 && sign(&y->left) <= 0)) refuse::power();
  mpfr_set_inf(&to->left, 1);
  mpfr_set_zero(&to->right, 1);
  for (const mpfr_srcptr base : {&x->left, &x->right}) {
    for (const mpfr_srcptr exponent : {&y->left, &y->right}) {
      const bool exact = mpfr_pow(spare, base, exponent, MPFR_RNDD) == 0;
      mpfr_min(&to->left, &to->left, spare, MPFR_RNDD);
      if (!exact) mpfr_nextabove(spare);
      mpfr_max(&to->right, &to->right, spare, MPFR_RNDU);
    }
  }
}

}  // namespace plumb::detail::mp

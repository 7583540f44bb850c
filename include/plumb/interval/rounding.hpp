// One operation on doubles rounded down and one rounded up, whatever the compiler's flags and the caller's
// floating-point state (docs/scalars.md). Each path gives the same, tightest, results.
#pragma once

#include <atomic>
#include <cstdint>

#include <plumb/interval/mp_number.hpp>

namespace plumb::detail::rounding {

enum class Operation { add, multiply, divide, root };

/// Two doubles that go through one operation, the first rounded down and the second up.
struct Ends {
  double lower;
  double upper;
};

/// a∘b, or √b, in MPFR's integer arithmetic. Rounding twice in one direction is the same as rounding once.
template <Operation operation>
double in_software(double a, double b, mpfr_rnd_t direction) {
  mp::Number<53> x, y;
  mp::set_double(x.get(), a);
  mp::set_double(y.get(), b);
  if constexpr (operation == Operation::add) mpfr_add(x.get(), x.get(), y.get(), direction);
  if constexpr (operation == Operation::multiply) mpfr_mul(x.get(), x.get(), y.get(), direction);
  if constexpr (operation == Operation::divide) mpfr_div(x.get(), x.get(), y.get(), direction);
  if constexpr (operation == Operation::root) mpfr_sqrt(x.get(), y.get(), direction);
  return mp::get_double(x.get(), direction);
}

/// {x.lower ∘ y.lower rounded down, x.upper ∘ y.upper rounded up}. The root is that of y. Neither operation
/// may be invalid, as ∞ − ∞ or 0·∞ is. Each in_hardware below, and `outward`, gives the same.
template <Operation operation>
Ends in_software(Ends x, Ends y) {
  return {in_software<operation>(x.lower, y.lower, MPFR_RNDD),
          in_software<operation>(x.upper, y.upper, MPFR_RNDU)};
}

inline namespace PLUMB_TARGET {

#if defined(PLUMB_HARDWARE_ROUNDING) && defined(__x86_64__)

// The braces give each instruction in AT&T and in Intel syntax. Code that uses AVX must not mix in the older
// encodings, which would stall.
#ifdef __AVX__
#define PLUMB_CONTROL(name, word) "v" name " %[" word "]\n\t"
#define PLUMB_SCALAR(name, to, from) \
  "v" name " {%[" from "], %[" to "], %[" to "]|%[" to "], %[" to "], %[" from "]}\n\t"
#else
#define PLUMB_CONTROL(name, word) name " %[" word "]\n\t"
#define PLUMB_SCALAR(name, to, from) name " {%[" from "], %[" to "]|%[" to "], %[" from "]}\n\t"
#endif

/// The register MXCSR.
[[gnu::always_inline]] inline std::uint32_t control_word() {
  std::uint32_t word;
  asm volatile(PLUMB_CONTROL("stmxcsr", "word") : [word] "=m"(word));
  return word;
}

/// Sets the mode, computes and restores the mode in one asm statement, which no optimiser can take apart.
template <Operation operation>
[[gnu::always_inline]] inline Ends with_mode_switch(Ends x, Ends y, std::uint32_t caller) {
  constexpr std::uint32_t flags = 0x3f, inexact = 0x20, no_traps = 0x1f80, round_down = 0x2000,
                          round_up = 0x4000;
  // Changing a status flag is slow, so the flag "inexact" is raised and stays so.
  const std::uint32_t restored = caller | inexact;
  const std::uint32_t up = (restored & flags) | no_traps | round_up;
  if constexpr (operation == Operation::root) {
    const std::uint32_t down = (restored & flags) | no_traps | round_down;
    asm volatile(PLUMB_CONTROL("ldmxcsr", "down") PLUMB_SCALAR("sqrtsd", "a", "a")  //
                 PLUMB_CONTROL("ldmxcsr", "up") PLUMB_SCALAR("sqrtsd", "b", "b")    //
                 PLUMB_CONTROL("ldmxcsr", "restored")
                 : [a] "+&x"(y.lower), [b] "+&x"(y.upper)
                 : [down] "m"(down), [up] "m"(up), [restored] "m"(restored));
    return y;
  } else {
    // A result rounded down is minus the opposite result rounded up.
    double a = -x.lower, b = x.upper;
    const double c = operation == Operation::add ? -y.lower : y.lower;
#define PLUMB_UPWARD(name)                                                                              \
  asm volatile(PLUMB_CONTROL("ldmxcsr", "up") PLUMB_SCALAR(name, "a", "c") PLUMB_SCALAR(name, "b", "d") \
                   PLUMB_CONTROL("ldmxcsr", "restored")                                                 \
               : [a] "+&x"(a), [b] "+&x"(b)                                                             \
               : [c] "x"(c), [d] "x"(y.upper), [up] "m"(up), [restored] "m"(restored))
    if constexpr (operation == Operation::add) PLUMB_UPWARD("addsd");
    if constexpr (operation == Operation::multiply) PLUMB_UPWARD("mulsd");
    if constexpr (operation == Operation::divide) PLUMB_UPWARD("divsd");
#undef PLUMB_UPWARD
    return {-a, b};
  }
}

#undef PLUMB_SCALAR
#undef PLUMB_CONTROL

#ifdef __AVX512F__

/// AVX-512 takes the direction from the instruction, but still obeys the two bits that flush subnormals.
/// The statements are volatile so that they stay with the test of those bits.
template <Operation operation>
[[gnu::always_inline]] inline Ends in_hardware(Ends x, Ends y) {
  constexpr std::uint32_t flushing = 0x8040;
  const std::uint32_t caller = control_word();
  if ((caller & flushing) != 0) [[unlikely]]
    return with_mode_switch<operation>(x, y, caller);
  double lower, upper;
#define PLUMB_DIRECTED(name, mode, to, a, b) \
  asm volatile(name " {%{" mode "%}, %2, %1, %0|%0, %1, %2, %{" mode "%}}" : "=v"(to) : "v"(a), "v"(b))
#define PLUMB_OUTWARD(which, name)                           \
  if constexpr (operation == Operation::which) {             \
    PLUMB_DIRECTED(name, "rd-sae", lower, x.lower, y.lower); \
    PLUMB_DIRECTED(name, "ru-sae", upper, x.upper, y.upper); \
  }
  PLUMB_OUTWARD(add, "vaddsd")
  PLUMB_OUTWARD(multiply, "vmulsd")
  PLUMB_OUTWARD(divide, "vdivsd")
  PLUMB_OUTWARD(root, "vsqrtsd")
#undef PLUMB_OUTWARD
#undef PLUMB_DIRECTED
  return {lower, upper};
}

#else

template <Operation operation>
[[gnu::always_inline]] inline Ends in_hardware(Ends x, Ends y) {
  return with_mode_switch<operation>(x, y, control_word());
}

#endif

#elif defined(PLUMB_HARDWARE_ROUNDING)

/// Saves the register FPCR, sets the mode, computes and restores it in one asm statement, which no optimiser
/// can take apart. The values written to FPCR also turn flushing and traps off.
template <Operation operation>
[[gnu::always_inline]] inline Ends in_hardware(Ends x, Ends y) {
  constexpr std::uint64_t up = 1U << 22, down = 2U << 22;
  std::uint64_t saved;
  if constexpr (operation == Operation::root) {
    asm volatile(
        "mrs %[saved], fpcr\n\tmsr fpcr, %[down]\n\tfsqrt %d[a], %d[a]\n\t"
        "msr fpcr, %[up]\n\tfsqrt %d[b], %d[b]\n\tmsr fpcr, %[saved]"
        : [saved] "=&r"(saved), [a] "+&w"(y.lower), [b] "+&w"(y.upper)
        : [down] "r"(down), [up] "r"(up));
    return y;
  } else {
    // A result rounded down is minus the opposite result rounded up.
    double a = -x.lower, b = x.upper;
    const double c = operation == Operation::add ? -y.lower : y.lower;
#define PLUMB_UPWARD(name)                                                                      \
  asm volatile("mrs %[saved], fpcr\n\tmsr fpcr, %[up]\n\t" name " %d[a], %d[a], %d[c]\n\t" name \
               " %d[b], %d[b], %d[d]\n\tmsr fpcr, %[saved]"                                     \
               : [saved] "=&r"(saved), [a] "+&w"(a), [b] "+&w"(b)                               \
               : [c] "w"(c), [d] "w"(y.upper), [up] "r"(up))
    if constexpr (operation == Operation::add) PLUMB_UPWARD("fadd");
    if constexpr (operation == Operation::multiply) PLUMB_UPWARD("fmul");
    if constexpr (operation == Operation::divide) PLUMB_UPWARD("fdiv");
#undef PLUMB_UPWARD
    return {-a, b};
  }
}

#endif

#ifdef PLUMB_HARDWARE_ROUNDING

/// Whether the processor rounds a ∘ b, which must be inexact, down and up as it is told.
template <Operation operation>
bool obeys(double a, double b) {
  const Ends found = in_hardware<operation>({a, a}, {b, b}), right = in_software<operation>({a, a}, {b, b});
  return bits::of(found.lower) == bits::of(right.lower) && bits::of(found.upper) == bits::of(right.upper);
}

/// Set once the processor has passed the test. It is false before, so it is right also in the initialisers of
/// static objects.
inline std::atomic<bool> hardware_passed = false;

[[gnu::cold, gnu::noinline]] inline bool test_hardware() {
  static const bool passes = obeys<Operation::add>(1, 0x1p-100) && obeys<Operation::multiply>(0.1, 0.1) &&
                             obeys<Operation::multiply>(0x1p-540, 0x1p-540) &&
                             obeys<Operation::divide>(1, 3) && obeys<Operation::root>(2, 2);
  if (passes) hardware_passed.store(true, std::memory_order_relaxed);
  return passes;
}

/// Whether the rounding mode has its effect. Under Valgrind it has none: all is rounded to nearest.
[[gnu::always_inline]] inline bool hardware_rounds() {
  return hardware_passed.load(std::memory_order_relaxed) || test_hardware();
}

template <Operation operation>
[[gnu::cold, gnu::noinline]] Ends before_the_test_is_passed(double a, double b, double c, double d) {
  return test_hardware() ? in_hardware<operation>({a, b}, {c, d}) : in_software<operation>({a, b}, {c, d});
}

template <Operation operation>
[[gnu::always_inline]] inline Ends outward(Ends x, Ends y) {
  if (hardware_passed.load(std::memory_order_relaxed)) [[likely]]
    return in_hardware<operation>(x, y);
  return before_the_test_is_passed<operation>(x.lower, x.upper, y.lower, y.upper);
}

#else

template <Operation operation>
Ends outward(Ends x, Ends y) {
  return in_software<operation>(x, y);
}

#endif

}  // namespace PLUMB_TARGET
}  // namespace plumb::detail::rounding

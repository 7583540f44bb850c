// Seeded formulas, and a direct evaluator that shares no code with the simplifier or the tape.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/formula/formula.hpp>

namespace random_formulas {

using plumb::derivative;
using plumb::Formula;
using plumb::substituted;
using Point = std::map<std::string, double>;

class Source {
 public:
  Source(unsigned seed, std::vector<std::string> leaves) : random_(seed), leaves_(std::move(leaves)) {}

  template <class T>
  T pick(const std::vector<T>& list) {
    return list[random_() % list.size()];
  }
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_()) * 0x1p-32;
  }

  std::string text(int depth) {
    if (depth == 0) return pick(leaves_);
    const std::string a = "(" + text(depth - 1) + ")";
    switch (random_() % 8) {
      case 0:
        return pick<std::string>({"sqrt", "exp", "log", "sin", "cos", "sinh", "cosh", "tanh"}) + a;
      case 1:
        return pick<std::string>({"abs", "abs", "-"}) + a;
      case 2:
      case 3:
        return a + "^" +
               pick<std::string>({"2", "3", "-1", "-2", "0", "0.5", "1.5", "-0.5", "(4/2)", "0.25"});
      default:
        const auto sign = pick<std::string>({"+", "-", "*", "*", "/"});
        return a + sign + "(" + text(depth - 1) + ")";
    }
  }

 private:
  std::mt19937 random_;
  std::vector<std::string> leaves_;
};

inline long double directly(const plumb::detail::symbolic::Tree& f, const Point& point) {
  using Kind = plumb::detail::symbolic::Kind;
  constexpr long double undefined = std::numeric_limits<long double>::quiet_NaN();
  if (f.is(Kind::number))
    return static_cast<long double>(mpz_get_d(mpq_numref(f.number().get()))) /
           mpz_get_d(mpq_denref(f.number().get()));
  if (f.operands() == 0) return f.is(Kind::pi) ? std::acos(-1.0L) : point.at(f.name());
  const long double a = directly(f.a(), point), b = f.operands() == 2 ? directly(f.b(), point) : 0;
  if (!std::isfinite(a) || !std::isfinite(b)) return undefined;
  switch (f.kind()) {
      // clang-format off
    case Kind::add: return a + b;
    case Kind::subtract: return a - b;
    case Kind::multiply: return a * b;
    case Kind::divide: return a / b;
    case Kind::power: return std::pow(a, b);
    case Kind::signed_power: return a == 0 && b <= 0 ? undefined : std::copysign(std::pow(std::abs(a), b), a);
    case Kind::negate: return -a;
    case Kind::abs: return std::abs(a);
    case Kind::sqrt: return std::sqrt(a);
    case Kind::exp: return std::exp(a);
    case Kind::log: return std::log(a);
    case Kind::sin: return std::sin(a);
    case Kind::cos: return std::cos(a);
    case Kind::sinh: return std::sinh(a);
    case Kind::cosh: return std::cosh(a);
    case Kind::tanh: return std::tanh(a);
    default: throw std::logic_error("no value");
      // clang-format on
  }
}

/// Not finite where any part of f is undefined.
inline double directly(const Formula& f, const Point& point) {
  return static_cast<double>(directly(f.tree(), point));
}

inline bool close(double a, double b, double tolerance = 1e-9) {
  return std::abs(a - b) <= tolerance * (1 + std::abs(b));
}

/// The message of the std::invalid_argument that the action throws.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

inline void check_says(const std::string& message, const std::string& part) {
  INFO(message, " should say: ", part);
  CHECK(message.find(part) != std::string::npos);
}

}  // namespace random_formulas

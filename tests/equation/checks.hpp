// Comparisons that show both numbers when they fail, and equations whose solution is known.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <ostream>
#include <sstream>
#include <string>
#include <vector>

#include <plumb/equation/family.hpp>
#include <plumb/search/paper/choices.hpp>
#include <plumb/series/product.hpp>

namespace plumb::approx {}

namespace checks {

using I = plumb::Interval;
using Sines = plumb::Series<I>;
using Mixed = plumb::MixedSeries<I>;
using Terms = std::vector<plumb::Term<I>>;
using Harmonics = std::vector<plumb::Harmonic<I>>;
using Polynomial = plumb::PolynomialEquation<I>;
using Power = plumb::PowerEquation<I>;
using Domain = plumb::Rectangle<I>;
using plumb::Parity;
using plumb::Symmetry;
using plumb::whole_space;
using std::numbers::pi;
namespace approx = plumb::approx;
namespace detail = plumb::detail;

inline constexpr double lambda1 = 2 * pi * pi, infinity = std::numeric_limits<double>::infinity();
inline constexpr Symmetry odd_odd{}, even_odd{Parity::even, Parity::odd}, odd_even{Parity::odd, Parity::even},
    even_even{Parity::even, Parity::even}, any_odd{Parity::any, Parity::odd};

inline Sines sines(const Harmonics& terms) { return plumb::sine_series(terms); }
inline Mixed cosines(const Harmonics& terms) { return plumb::cosine_series(terms); }
inline Sines first_mode(const I& amplitude) { return sines({{1, 1, amplitude}}); }

struct Verdict {
  bool holds;
  std::string text;
  explicit operator bool() const { return holds; }
  friend std::ostream& operator<<(std::ostream& out, const Verdict& v) { return out << v.text; }
};

inline Verdict compared(bool holds, const I& x, double truth) {
  if (holds) return {true, "true"};
  std::ostringstream text;
  text.precision(14);
  text << '[' << x.lower() << ", " << x.upper() << "] against " << truth;
  return {false, text.str()};
}

/// Both ends of x are within a relative `tolerance` of `value`.
inline Verdict near(const I& x, double value, double tolerance = 1e-10) {
  return compared((abs(x - I(value))).upper() <= tolerance * std::abs(value), x, value);
}

/// truth ≤ bound ≤ slack·truth, for a positive `truth` that has a relative error of at most `error`.
inline Verdict bounds_above(const I& bound, double truth, double slack = infinity, double error = 1e-11) {
  return compared(truth * (1 - error) <= bound.lower() && bound.upper() <= slack * truth, bound, truth);
}

/// share·truth ≤ bound ≤ truth.
inline Verdict bounds_below(const I& bound, double truth, double share = 0, double error = 1e-11) {
  return compared(share * truth <= bound.lower() && bound.upper() <= truth * (1 + error), bound, truth);
}

/// x holds `truth`, and is at most `spread` times as wide as that is large.
inline Verdict encloses(const I& x, double truth, double spread = infinity, double error = 1e-11) {
  const double size = std::abs(truth);
  return compared(x.lower() <= truth + error * size && truth - error * size <= x.upper() &&
                      !(plumb::width(x) > spread * size),
                  x, truth);
}

/// The proof failed, and its message has `words` in it.
template <class T>
Verdict fails_with(const plumb::Result<T>& result, const std::string& words) {
  if (result) return {false, "proved"};
  const std::string message = result.failure().message();
  return {message.find(words) != std::string::npos, message};
}

/// `terms` and the forcing that makes Σ `exact` a solution, with |u|^k read as u^k.
inline Polynomial manufactured(Terms terms, Harmonics exact, const Domain& domain = {}) {
  const Mixed u = sines(exact);
  for (auto& mode : exact) mode.coefficient *= domain.eigenvalue(mode.i, mode.j);
  Mixed forcing = sines(exact);
  for (const auto& term : terms) {
    Mixed value = term.coefficient;
    for (int k = 0; k < term.power; ++k) value = value * u;
    forcing = forcing + I(-1) * value;
  }
  terms.push_back({0, forcing});
  return {terms, domain};
}

}  // namespace checks

// Not trusted: a polynomial with series for coefficients, as a System.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <plumb/approx/discretisation.hpp>
#include <plumb/series/samples.hpp>

namespace plumb::detail {

/// (−Δ)^order u = f on the symbol's box, with a slope that is given too. Each field of a coefficient is a
/// given function.
class PolynomialSystem : public System {
 public:
  template <IntervalScalar I>
  PolynomialSystem(const BasicSymbol<I>& symbol, const Composition<I>& f, const Composition<I>& slope) {
    for (const Modes& modes : symbol.waves()) waves_.push_back(modes.wave);
    for (const I& side : symbol.sides()) lengths_.push_back(to_double(side));
    orders_ = {symbol.order()};
    anchored_ = {false};
    parts_ = {{0, 0}};
    slopes_ = {{0, 0, 0, false}};
    values_ = tape_of(f);
    derivatives_ = tape_of(slope);
  }

  template <IntervalScalar I>
  [[nodiscard]] State<double> state(const Field<I>& u) const {
    State<double> result{converted<double>(u)};
    result.insert(result.end(), given_.begin(), given_.end());
    return result;
  }

 private:
  template <IntervalScalar I>
  Tape tape_of(const Composition<I>& f) {
    Tape tape;
    const auto step = [&](Op op, int a, int b, int n = 0) {
      tape.steps.push_back({op, a, b, n});
      return static_cast<int>(tape.steps.size()) - 1;
    };
    const auto given = [&](const Field<double>& field) {
      given_.push_back(field);
      return step(Op::variable, -1, -1, static_cast<int>(dimension() + given_.size()));
    };
    const int u = step(Op::variable, -1, -1, static_cast<int>(dimension()));
    int sum = -1;
    for (const auto& [power, coefficient] : f.monomials) {
      const int factor = power > 1 ? step(Op::power, u, -1, power) : u;
      for (const Field<I>& part : coefficient) {
        int term = given(converted<double>(part));
        if (power > 0) term = step(Op::multiply, term, factor);
        sum = sum < 0 ? term : step(Op::add, sum, term);
      }
    }
    tape.results = {sum < 0 ? given(constant_field(dimension(), 0.0)) : sum};
    return tape;
  }

  State<double> given_;
};

/// The modes of a class up to these, cut down to what the library chooses by itself: 1023 on an axis, and
/// `most` on each where two need many.
inline Axes affordable(const Axes& waves, const Mode& wanted, int most = 255) {
  Mode highest{};
  for (std::size_t a = 0; a < waves.size(); ++a) {
    const int other = std::max(wanted[(a + 1) % 3], wanted[(a + 2) % 3]);
    highest[a] =
        std::min({wanted[a], waves.size() < 3 ? 1023 : 63, most * most / std::clamp(other, 1, most)});
  }
  return up_to(waves, highest);
}

}  // namespace plumb::detail

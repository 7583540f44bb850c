// Not trusted: a polynomial with series for coefficients, as a System.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <plumb/approx/discretisation.hpp>
#include <plumb/equation/calculus.hpp>
#include <plumb/equation/family.hpp>

namespace plumb::detail {

/// Each field of a coefficient is a given function.
class PolynomialSystem : public System {
 public:
  /// (−Δ)^order u = f on the symbol's box, with a slope that is given too.
  template <IntervalScalar I>
  PolynomialSystem(const BasicSymbol<I>& symbol, const Composition<I>& f, const Composition<I>& slope)
      : PolynomialSystem(symbol, 1) {
    values_.results = {polynomial(values_, f)};
    derivatives_.results = {polynomial(derivatives_, slope)};
  }

  /// The curve of a family, for a Tracer: the unknowns are u and s, and the last row is s = s + φu + ψs.
  template <IntervalScalar I>
  PolynomialSystem(const Family<I>& family, const Series<I>& u)
      : PolynomialSystem(symbol_of(Space<I>(family.domain, 0)), 4) {
    orders_.push_back(0);
    waves_.emplace_back(dimension(), Wave::cosine);
    anchored_.push_back(true);
    parts_.push_back({1, 0});
    partials_.insert(partials_.end(), {{0, 0, 1, false}, {1, 0, 0, false}, {1, 0, 1, true}});
    const auto base = normalised(PolynomialEquation<I>{family.base, family.domain}),
               change = normalised(PolynomialEquation<I>{family.slope, family.domain});
    const auto at_parameter = [&](Tape& tape, const Composition<I>& f, const Composition<I>& g) {
      const int product = step(tape, {Op::multiply, variable(tape, 1), polynomial(tape, g)});
      return step(tape, {Op::add, polynomial(tape, f), product});
    };
    // An anchored row's value is never read.
    values_.results = {at_parameter(values_, right_side(base, u), right_side(change, u)),
                       variable(values_, 1)};
    Tape& tape = derivatives_;
    derivatives_.results = {
        at_parameter(tape, weight_of(base, u, I(0)), weight_of(change, u, I(0))),
        polynomial(tape, right_side(change, u)), variable(tape, 2),
        step(tape, {Op::add, variable(tape, 3), coefficient(tape, constant_field(2, 1.0))})};
  }

  [[nodiscard]] const State<double>& given() const { return given_; }

  template <IntervalScalar I>
  [[nodiscard]] State<double> state(const Field<I>& u) const {
    State<double> result{converted<double>(u)};
    result.insert(result.end(), given_.begin(), given_.end());
    return result;
  }

 private:
  /// The row of u. So many functions come before the coefficients.
  template <IntervalScalar I>
  PolynomialSystem(const BasicSymbol<I>& symbol, std::size_t functions) : functions_(functions) {
    waves_.emplace_back();
    for (const Modes& modes : symbol.waves()) waves_[0].push_back(modes.wave);
    for (const I& side : symbol.sides()) lengths_.push_back(to_double(side));
    orders_ = {symbol.order()};
    anchored_ = {false};
    parts_ = {{0, 0}};
    partials_ = {{0, 0, 0, false}};
  }

  static int step(Tape& tape, const Step& next) {
    tape.steps.push_back(next);
    return static_cast<int>(tape.steps.size()) - 1;
  }

  int variable(Tape& tape, std::size_t function) const {
    return step(tape, {.op = Op::variable, .n = static_cast<int>(dimension() + function)});
  }

  int coefficient(Tape& tape, const Field<double>& field) {
    given_.push_back(field);
    return variable(tape, functions_ + given_.size() - 1);
  }

  template <IntervalScalar I>
  int polynomial(Tape& tape, const Composition<I>& f) {
    const int u = variable(tape, 0);
    int sum = -1;
    for (const auto& [power, parts] : f.monomials) {
      const int factor = power > 1 ? step(tape, {.op = Op::power, .a = u, .n = power}) : u;
      for (const Field<I>& part : parts) {
        int term = coefficient(tape, converted<double>(part));
        if (power > 0) term = step(tape, {Op::multiply, term, factor});
        sum = sum < 0 ? term : step(tape, {Op::add, sum, term});
      }
    }
    return sum < 0 ? coefficient(tape, constant_field(dimension(), 0.0)) : sum;
  }

  std::size_t functions_;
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

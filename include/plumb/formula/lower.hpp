// Turns trees into a tape.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/print.hpp>
#include <plumb/formula/simplify.hpp>
#include <plumb/formula/tape.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail::symbolic {

/// Simplifies each tree and writes its steps. No step is written twice.
class Lowering {
 public:
  template <class = OnUse>
  Lowering(const std::vector<Tree>& trees, std::vector<std::string> variables)
      : variables_(std::move(variables)) {
    for (const Tree& f : trees) {
      if (f.has_lap()) reject(quoted(f) + " has no value, since it holds lap(...) or a derivative");
      for (const std::string& name : names_in(f))
        if (std::count(variables_.begin(), variables_.end(), name) != 1)
          reject(quoted(f) + " needs one value for " + quoted_text(name));
      tape_.results.push_back(lower(simplified(f)));
    }
  }

  [[nodiscard]] const Tape& tape() const { return tape_; }

 private:
  template <class = OnUse>
  int write(Op op, int a = -1, int b = -1, int n = 0) {
    if ((op == Op::add || op == Op::multiply) && b < a) std::swap(a, b);
    const auto [place, is_new] = written_.try_emplace({op, a, b, n}, static_cast<int>(tape_.steps.size()));
    if (is_new) tape_.steps.push_back({op, a, b, n});
    return place->second;
  }

  template <class T>
  static int index_in(const std::vector<T>& list, const T& x) {
    return static_cast<int>(std::find(list.begin(), list.end(), x) - list.begin());
  }

  template <class = OnUse>
  int power(Op op, const Tree& base, const Tree& exponent) {
    const int a = lower(base);
    if (op == Op::real_power && exponent.integer().value_or(0) >= 2)
      return write(Op::power, a, -1, static_cast<int>(*exponent.integer()));
    const int b = lower(exponent);
    if (!exponent.has_names()) return write(op, a, b);
    const int size = op == Op::real_power ? a : write(Op::abs_power, a, lower(1));
    const int value = write(Op::exp, write(Op::multiply, b, write(Op::log, size)));
    return op == Op::signed_power ? write(Op::multiply, value, write(op, a, lower(0))) : value;
  }

  template <class = OnUse>
  int lower(const Tree& f) {
    static const std::map<Kind, Op> alike{
        {Kind::add, Op::add},       {Kind::subtract, Op::subtract}, {Kind::multiply, Op::multiply},
        {Kind::divide, Op::divide}, {Kind::negate, Op::negate},     {Kind::exp, Op::exp},
        {Kind::log, Op::log},       {Kind::sin, Op::sin},           {Kind::cos, Op::cos},
        {Kind::sinh, Op::sinh},     {Kind::cosh, Op::cosh},         {Kind::tanh, Op::tanh}};
    switch (f.kind()) {
      case Kind::number: {
        const int n = index_in(tape_.numbers, f.number());
        if (n == static_cast<int>(tape_.numbers.size())) tape_.numbers.push_back(f.number());
        return write(Op::number, -1, -1, n);
      }
      case Kind::pi:
        return write(Op::pi);
      case Kind::name:
        return write(Op::variable, -1, -1, index_in(variables_, f.name()));
      case Kind::abs:
        return power(Op::abs_power, f.a(), 1);
      case Kind::power:
        return f.a().is(Kind::abs) ? power(Op::abs_power, f.a().a(), f.b())
                                   : power(Op::real_power, f.a(), f.b());
      case Kind::signed_power:
        return power(Op::signed_power, f.a(), f.b());
      default: {
        const int a = lower(f.a());
        return write(alike.at(f.kind()), a, f.operands() == 2 ? lower(f.b()) : -1);
      }
    }
  }

  std::vector<std::string> variables_;
  std::map<std::tuple<Op, int, int, int>, int> written_;
  Tape tape_;
};

/// The tape of the guards of f, and last of f.
template <class = OnUse>
Tape guarded_tape(const Tree& f, const std::vector<std::string>& variables) {
  std::vector<Tree> trees;
  add_guards(f, trees);
  trees.push_back(f);
  return Lowering(trees, variables).tape();
}

}  // namespace plumb::detail::symbolic

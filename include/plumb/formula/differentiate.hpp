// Partial derivatives of a tree.
#pragma once

#include <string>

#include <plumb/formula/simplify.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail::symbolic {

/// The derivative of the simplified node f in its first operand.
inline Tree partial_in_a(const Tree& f) {
  const Tree& a = f.a();
  switch (f.kind()) {
    case Kind::add:
    case Kind::subtract:
      return 1;
    case Kind::negate:
      return -1;
    case Kind::multiply:
      return f.b();
    case Kind::divide:
      return 1 / f.b();
    case Kind::power:
      return f.b() * Tree(Kind::power, a, f.b() - 1);
    case Kind::signed_power:
      return f.b() * Tree(Kind::power, {Kind::abs, a}, f.b() - 1);
    case Kind::abs:
      return {Kind::signed_power, a, 0};
    case Kind::exp:
      return f;
    case Kind::log:
      return 1 / a;
    case Kind::sin:
      return {Kind::cos, a};
    case Kind::cos:
      return -Tree(Kind::sin, a);
    case Kind::sinh:
      return {Kind::cosh, a};
    case Kind::cosh:
      return {Kind::sinh, a};
    case Kind::tanh:
      return 1 - Tree(Kind::power, f, 2);
    default:
      reject("a formula with lap(...) or dx(...) has no partial derivative");
  }
}

/// The derivative of the simplified node f in its second operand.
inline Tree partial_in_b(const Tree& f) {
  if (f.is(Kind::add) || f.is(Kind::subtract)) return f.is(Kind::add) ? 1 : -1;
  if (f.is(Kind::multiply)) return f.a();
  if (f.is(Kind::divide)) return -f.a() / Tree(Kind::power, f.b(), 2);
  return f * Tree(Kind::log, f.is(Kind::power) ? f.a() : Tree(Kind::abs, f.a()));
}

/// The chain rule on a simplified tree. It gives the number 0 if the name is absent.
inline Tree chain_rule(const Tree& f, const std::string& name) {
  if (f.operands() == 0) return f.is(Kind::name) && f.name() == name ? 1 : 0;
  const Tree da = chain_rule(f.a(), name), db = f.operands() == 2 ? chain_rule(f.b(), name) : Tree();
  if (da.is(0) && db.is(0) && !is_operator(f.kind())) return 0;
  if (f.is(Kind::add) || f.is(Kind::subtract)) return {f.kind(), da, db};
  if (db.is(0)) return partial_in_a(f) * da;
  return da.is(0) ? partial_in_b(f) * db : partial_in_a(f) * da + partial_in_b(f) * db;
}

/// ∂f/∂name, on any segment along which both f and the result are defined.
inline Tree differentiated(const Tree& f, const std::string& name) {
  return simplified(chain_rule(simplified(f), name));
}

}  // namespace plumb::detail::symbolic

// Simplifies a tree. The result is defined, and has the same value, wherever the tree is defined. It may be
// defined at more points, which is what add_guards() is for. Nothing is multiplied out.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail::symbolic {

inline Tree simplified(const Tree& f);

/// A simplified tree as c·rest, with c ≠ 0 unless the tree is the number 0.
inline std::pair<Rational, Tree> coefficient_and_rest(const Tree& f) {
  if (f.is(Kind::number)) return {f.number(), 1};
  if (f.is(Kind::negate)) return {Rational(-1), f.a()};
  if (f.is(Kind::multiply) && f.a().is(Kind::number) && !f.a().is(0)) return {f.a().number(), f.b()};
  return {Rational(1), f};
}

inline Tree scaled(const Rational& c, const Tree& f) {
  if (f.is(Kind::number)) return Tree(times(c, f.number()));
  return c == Rational(1) ? f : c == Rational(-1) ? -f : Tree(c) * f;
}

/// Whether a simplified tree holds 0·|a|^−1 or the like, which stands for the derivative of sign(a). It must
/// stay undefined at a = 0, or |u| would look linear.
inline bool has_kink(const Tree& f) {
  if (f.is(Kind::multiply) && f.a().is(0)) return true;
  return f.operands() > 0 && (has_kink(f.a()) || (f.operands() == 2 && has_kink(f.b())));
}

/// A sum with like terms collected. Kinks that look alike need not cancel, so they are left apart.
class Sum {
 public:
  /// Adds c·f. `simple` says that f is simplified already.
  Sum& add(const Tree& f, const Rational& c, bool simple = true) {
    if (f.is(Kind::negate)) return add(f.a(), negated(c), simple);
    if (f.is(Kind::add) || f.is(Kind::subtract))
      return add(f.a(), c, simple).add(f.b(), f.is(Kind::add) ? c : negated(c), simple);
    if (!simple) return add(simplified(f), c);
    const std::pair<Rational, Tree> term = coefficient_and_rest(f);
    auto like = std::find_if(terms_.begin(), terms_.end(),
                             [&](const auto& other) { return other.second.same(term.second); });
    if (like == terms_.end() || has_kink(f)) like = terms_.emplace(terms_.end(), Rational(), term.second);
    like->first = plus(like->first, times(c, term.first));
    return *this;
  }

  [[nodiscard]] Tree tree() const {
    Tree f;
    for (const auto& [c, rest] : terms_) {
      if (c.sign() == 0) continue;
      f = f.is(0) ? scaled(c, rest)
                  : Tree(c.sign() > 0 ? Kind::add : Kind::subtract, f, scaled(magnitude(c), rest));
    }
    return f;
  }

 private:
  std::vector<std::pair<Rational, Tree>> terms_;
};

/// A product with the powers of each base collected.
class Product {
 public:
  /// Multiplies by f^n. `simple` says that f is simplified already.
  Product& multiply(const Tree& f, long n = 1, bool simple = true) {
    if (n == 0) return *this;
    if (f.is(Kind::multiply) || f.is(Kind::divide))
      return multiply(f.a(), n, simple).multiply(f.b(), f.is(Kind::multiply) ? n : -n, simple);
    const auto operand = [&](const Tree& g) { return simple ? g : simplified(g); };
    if (f.is(Kind::power)) return raise(operand(f.a()), operand(f.b()), n);
    if (f.is(Kind::sqrt)) return raise(operand(f.a()), Tree(raised(Rational(2), -1)), n);
    if (f.is(Kind::abs)) return raise_size(operand(f.a()), 1, false, n);
    if (f.is(Kind::signed_power)) return raise_size(operand(f.a()), operand(f.b()), true, n);
    if (!simple) return multiply(simplified(f), n);
    if (f.is(Kind::negate)) return multiply(-1, n).multiply(f.a(), n);
    if (f.is(Kind::number) && (n > 0 || !f.is(0))) {
      coefficient_ = times(coefficient_, raised(f.number(), n));
    } else {
      powers_of(f).plain.add(1, Rational(n));
    }
    return *this;
  }

  [[nodiscard]] Tree tree() const {
    Tree above = 1, below = 1, kinks = 1;
    const auto append = [](Tree& f, const Tree& g) { f = f.is(1) ? g : g.is(1) ? f : f * g; };
    for (const Powers& powers : powers_) {
      const auto [p, q, odd] = exponents(powers);
      if (p.integer() && *p.integer() < 0) {
        append(below, power(powers.base, -*p.integer()));
      } else {
        append(above, power(powers.base, p));
      }
      const Tree size = odd ? Tree(Kind::signed_power, powers.base, q) : power({Kind::abs, powers.base}, q);
      append(above, size);
      if (q.is(Kind::number) && q.number().sign() < 0) append(kinks, size);
    }
    if (coefficient_.sign() == 0) return kinks.is(1) ? Tree() : Tree() * kinks;
    const Tree rest = below.is(1) ? above : above / below;
    return coefficient_ == Rational(-1) ? Sum().add(rest, coefficient_).tree() : scaled(coefficient_, rest);
  }

 private:
  /// base^plain · |base|^size, times sign(base) if odd.
  struct Powers {
    Tree base;
    Sum plain{}, size{};
    bool odd = false;
  };
  struct Exponents {
    Tree plain, size;
    bool odd;
  };

  static const Tree& checked(const Tree& exponent) {
    if (exponent.is(Kind::number) && magnitude(exponent.number()) > Rational(max_exponent))
      reject("an exponent in a formula is beyond " + std::to_string(max_exponent));
    return exponent;
  }

  static Tree power(const Tree& base, const Tree& exponent) {
    return exponent.is(0) ? 1 : exponent.is(1) ? base : Tree(Kind::power, base, exponent);
  }

  /// Uses a^n = sign(a)^n·|a|^n for an integer n, in whichever direction leaves one factor.
  static Exponents exponents(Powers powers) {
    Tree p = powers.plain.tree();
    if (const auto n = p.integer()) {
      const Tree q = powers.size.add(p, Rational(1)).tree();
      const bool odd = powers.odd != (*n % 2 != 0);
      if (q.integer() && (*q.integer() % 2 != 0) == odd) return {checked(q), 0, false};
      return {0, checked(q), odd};
    }
    return {checked(p), checked(powers.size.tree()), powers.odd};
  }

  Powers& powers_of(const Tree& base) {
    for (Powers& powers : powers_)
      if (powers.base.same(base)) return powers;
    // Constants come first, so that they are multiplied together before a variable is.
    const auto place = std::find_if(powers_.begin(), powers_.end(), [&](const Powers& powers) {
      return powers.base.has_names() && !base.has_names();
    });
    return *powers_.insert(place, Powers{base});
  }

  /// Whether f is |a| or |a|^r, or a^r with r even.
  static bool is_size(const Tree& f) {
    return f.is(Kind::abs) ||
           (f.is(Kind::power) && (f.a().is(Kind::abs) || f.b().integer().value_or(1) % 2 == 0));
  }

  /// Multiplies by (a^q)^n.
  Product& raise(const Tree& a, const Tree& q, long n) {
    if (const auto k = checked(q).integer()) return multiply(a, *checked(*k * n).integer());
    if (a.is(1)) return *this;
    if (a.is(0) && q.is(Kind::number) && q.number().sign() > 0) return multiply(a, n);
    const auto [c, rest] = coefficient_and_rest(a);
    if (c.sign() > 0 && is_size(rest)) {
      raise(Tree(c), q, n);
      if (rest.is(Kind::abs)) return raise_size(rest.a(), q, false, n);
      return raise_size(rest.a().is(Kind::abs) ? rest.a().a() : rest.a(),
                        Product().multiply(rest.b()).multiply(q).tree(), false, n);
    }
    powers_of(a).plain.add(q, Rational(n));
    return *this;
  }

  /// Multiplies by (|a|^q)^n, and by sign(a)^n if odd.
  Product& raise_size(const Tree& a, const Tree& q, bool odd, long n) {
    auto [c, rest] = coefficient_and_rest(a);
    if (c.sign() == 0 && odd) {
      rest = a;
    } else {
      raise(Tree(magnitude(c)), q, n);
      if (odd && c.sign() < 0) multiply(-1, n);
    }
    if (rest.is(1)) return *this;
    Powers& powers = powers_of(rest);
    powers.size.add(q, Rational(n));
    powers.odd = powers.odd != (odd && n % 2 != 0);
    return *this;
  }

  Rational coefficient_{1};
  std::vector<Powers> powers_;
};

inline Tree simplified(const Tree& f) {
  if (f.operands() == 0) return f;
  if (f.is(Kind::add) || f.is(Kind::subtract) || f.is(Kind::negate))
    return Sum().add(f, Rational(1), false).tree();
  if (f.operands() == 2 || f.is(Kind::abs) || f.is(Kind::sqrt)) return Product().multiply(f, 1, false).tree();
  const Tree a = simplified(f.a());
  if (!a.is(f.is(Kind::log) ? 1 : 0)) return {f.kind(), a};
  return f.is(Kind::exp) || f.is(Kind::cos) || f.is(Kind::cosh) ? 1 : 0;
}

/// Appends a guard for each operation in f that is not defined everywhere: 1/b for a/b, and otherwise the
/// operation itself. f is defined wherever all its guards are, even after they have been simplified.
inline void add_guards(const Tree& f, std::vector<Tree>& guards) {
  const auto is_total = [](const Tree& node) {
    if (node.is(Kind::log) || node.is(Kind::sqrt)) return false;
    if (!node.is(Kind::divide) && !node.is(Kind::power) && !node.is(Kind::signed_power)) return true;
    if (!node.b().is(Kind::number)) return false;
    const Rational& b = node.b().number();
    if (node.is(Kind::divide)) return b.sign() != 0;
    return b.sign() > 0 && (b.is_integer() || node.is(Kind::signed_power) || node.a().is(Kind::abs));
  };
  for_each_node(f, [&](const Tree& node) {
    if (is_total(node)) return;
    const Tree guard = node.is(Kind::divide) ? 1 / node.b() : node;
    if (std::none_of(guards.begin(), guards.end(), [&](const Tree& other) { return other.same(guard); }))
      guards.push_back(guard);
  });
}

}  // namespace plumb::detail::symbolic

// Linear algebra on trees: the coefficients of some names, and determinants.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/simplify.hpp>
#include <plumb/formula/tree.hpp>

namespace plumb::detail::symbolic {

/// rest + Σ coefficient·name, with none of those names in the rest or in a coefficient.
struct Affine {
  Tree rest;
  std::map<std::string, Tree> coefficients{};

  [[nodiscard]] Tree coefficient(const std::string& name) const {
    return coefficients.contains(name) ? coefficients.at(name) : Tree();
  }

  [[nodiscard]] Tree tree() const {
    Tree sum = rest;
    for (const auto& [name, c] : coefficients) sum = sum + c * Tree::named(name);
    return simplified(sum);
  }

  /// With `change` applied to the rest and to each coefficient.
  template <class Change>
  [[nodiscard]] Affine mapped(const Change& change) const {
    Affine result{rest.is(0) ? rest : change(rest)};
    for (const auto& [name, c] : coefficients) result.coefficients[name] = change(c);
    return result;
  }
};

template <class = OnUse>
std::optional<Affine> raw_affine(const Tree& f, const Names& names) {
  if (!mentions(f, names)) return Affine{f};
  if (f.is(Kind::name)) return Affine{0, {{f.name(), 1}}};
  const bool factor_first = f.is(Kind::multiply) && !mentions(f.a(), names);
  std::optional<Affine> a = raw_affine(factor_first ? f.b() : f.a(), names);
  if (!a) return a;
  if (factor_first) return a->mapped([&](const Tree& c) { return f.a() * c; });
  if (f.is(Kind::negate)) return a->mapped([](const Tree& c) { return -c; });
  if ((f.is(Kind::multiply) || f.is(Kind::divide)) && !mentions(f.b(), names))
    return a->mapped([&](const Tree& c) { return Tree(f.kind(), c, f.b()); });
  if (!f.is(Kind::add) && !f.is(Kind::subtract)) return std::nullopt;
  const std::optional<Affine> b = raw_affine(f.b(), names);
  if (!b) return std::nullopt;
  if (!b->rest.is(0)) a->rest = Tree(f.kind(), a->rest, b->rest);
  for (const auto& [name, c] : b->coefficients)
    a->coefficients[name] = Tree(f.kind(), a->coefficient(name), c);
  return a;
}

/// f as an affine function of the names, if they are only added, and multiplied or divided by what holds none
/// of them. It is equal to f wherever f is defined. All is simplified, and no coefficient is the number 0.
template <class = OnUse>
std::optional<Affine> affine_in(const Tree& f, const Names& names) {
  std::optional<Affine> raw = raw_affine(simplified(f), names);
  if (!raw) return raw;
  Affine result = raw->mapped(simplified);
  std::erase_if(result.coefficients, [](const auto& term) { return term.second.is(0); });
  return result;
}

/// A square matrix, row by row.
using TreeMatrix = std::vector<std::vector<Tree>>;

/// By Laplace's expansion, with each minor of the first rows worked out once.
template <class = OnUse>
Tree determinant(const TreeMatrix& matrix) {
  std::map<unsigned, Tree> minors{{0U, 1}};  // By their columns, as bits.
  for (const std::vector<Tree>& row : matrix) {
    std::map<unsigned, Tree> larger;
    for (const auto& [columns, known] : minors) {
      bool negative = false;  // Whether an odd number of the minor's columns lie to the right.
      for (std::size_t j = row.size(); j-- > 0;) {
        if ((columns >> j & 1U) != 0) {
          negative = !negative;
        } else if (!row[j].is(0)) {
          Tree& sum = larger[columns | 1U << j];
          sum = simplified(Tree(negative ? Kind::subtract : Kind::add, sum, known * row[j]));
        }
      }
    }
    minors = std::move(larger);
  }
  return minors.empty() ? Tree() : minors.begin()->second;
}

}  // namespace plumb::detail::symbolic

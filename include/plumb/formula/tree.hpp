// The tree that a formula is made of, and its limits. docs/formulas.md gives the meaning of each node.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include <plumb/interval/text.hpp>

namespace plumb::detail::symbolic {

inline constexpr std::size_t max_length = 10'000;  ///< Bytes of text.
inline constexpr int max_nesting = 100;            ///< Brackets, signs and powers within each other.
inline constexpr int max_depth = 1000;             ///< Of any tree. A sum of n terms has depth n.
inline constexpr int max_size = 200'000;           ///< Nodes of any tree, with repeats.
inline constexpr std::size_t max_bits = 4096;      ///< Of a numerator or a denominator.
inline constexpr long max_exponent = 1000;

[[noreturn]] inline void reject(const std::string& reason) {
  throw std::invalid_argument("plumb: " + reason);
}

inline Rational limited(Rational x) {
  if (std::max(mpz_sizeinbase(mpq_numref(x.get()), 2), mpz_sizeinbase(mpq_denref(x.get()), 2)) > max_bits)
    reject("a number in a formula needs more than " + std::to_string(max_bits) + " bits");
  return x;
}

inline Rational plus(Rational x, const Rational& y) {
  mpq_add(x.get(), x.get(), y.get());
  return limited(std::move(x));
}

inline Rational times(Rational x, const Rational& y) {
  mpq_mul(x.get(), x.get(), y.get());
  return limited(std::move(x));
}

inline Rational negated(Rational x) {
  mpq_neg(x.get(), x.get());
  return x;
}

inline Rational magnitude(const Rational& x) { return x.sign() < 0 ? negated(x) : x; }

/// x^n, where x ≠ 0 if n < 0.
inline Rational raised(Rational x, long n) {
  if (n < 0) mpq_inv(x.get(), x.get());
  Rational result(1);
  for (long k = 0; k < std::max(n, -n); ++k) result = times(std::move(result), x);
  return result;
}

/// "n" or "n/d".
inline std::string fraction_text(const Rational& x) {
  std::string text(mpz_sizeinbase(mpq_numref(x.get()), 10) + mpz_sizeinbase(mpq_denref(x.get()), 10) + 3, 0);
  mpq_get_str(text.data(), 10, x.get());
  text.resize(text.find('\0'));
  return text;
}

/// signed_power is sign(a)·|a|^b. It cannot be typed: simplifying and differentiating make it. The kinds
/// from lap on are the differential operators. prime is a′, which is dx(a) on a line.
// clang-format off
enum class Kind {
  number, pi, name,                                           // no operand
  add, subtract, multiply, divide, power, signed_power,       // a and b
  negate, abs, sqrt, exp, log, sin, cos, sinh, cosh, tanh,    // a
  lap, dx, dy, dz, prime                                      // a
};
// clang-format on

inline bool is_operator(Kind kind) { return kind >= Kind::lap; }

/// The names of the kinds from abs to dz.
inline constexpr std::array<std::string_view, 13> function_names{
    "abs", "sqrt", "exp", "log", "sin", "cos", "sinh", "cosh", "tanh", "lap", "dx", "dy", "dz"};

inline std::optional<Kind> function_named(std::string_view name) {
  for (std::size_t i = 0; i < function_names.size(); ++i)
    if (function_names[i] == name) return static_cast<Kind>(static_cast<std::size_t>(Kind::abs) + i);
  return std::nullopt;
}

inline std::string_view function_name(Kind kind) {
  return function_names.at(static_cast<std::size_t>(kind) - static_cast<std::size_t>(Kind::abs));
}

/// An immutable expression. Copies share their nodes, and building one never simplifies it.
class Tree {
 public:
  Tree() : Tree(0L) {}
  Tree(long n) : Tree(Rational(n)) {}
  explicit Tree(Rational value);
  Tree(Kind kind, const Tree& a) : Tree(kind, &a, nullptr, "") {}
  Tree(Kind kind, const Tree& a, const Tree& b) : Tree(kind, &a, &b, "") {}
  static Tree pi() { return {Kind::pi, nullptr, nullptr, ""}; }
  static Tree named(const std::string& name) { return {Kind::name, nullptr, nullptr, name}; }

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] int operands() const { return kind() <= Kind::name ? 0 : kind() < Kind::negate ? 2 : 1; }
  [[nodiscard]] const Tree& a() const;
  [[nodiscard]] const Tree& b() const;
  [[nodiscard]] const Rational& number() const;
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] bool has_names() const;
  /// Whether it holds lap or any other differential operator.
  [[nodiscard]] bool has_lap() const;

  [[nodiscard]] bool is(Kind other) const { return kind() == other; }
  [[nodiscard]] bool is(long n) const { return integer() == n; }
  [[nodiscard]] std::optional<long> integer() const {
    return is(Kind::number) ? number().to_long() : std::nullopt;
  }
  /// Whether the two trees are alike, node for node.
  [[nodiscard]] bool same(const Tree& other) const;

  /// This node with `change` applied to its operands.
  template <class Change>
  [[nodiscard]] Tree mapped(const Change& change) const {
    if (operands() == 0) return *this;
    const Tree first = change(a());
    return operands() == 1 ? Tree(kind(), first) : Tree(kind(), first, change(b()));
  }

  friend Tree operator+(const Tree& a, const Tree& b) { return {Kind::add, a, b}; }
  friend Tree operator-(const Tree& a, const Tree& b) { return {Kind::subtract, a, b}; }
  friend Tree operator*(const Tree& a, const Tree& b) { return {Kind::multiply, a, b}; }
  friend Tree operator/(const Tree& a, const Tree& b) { return {Kind::divide, a, b}; }
  friend Tree operator-(const Tree& a) { return {Kind::negate, a}; }

 private:
  struct Data;
  Tree(Kind kind, const Tree* a, const Tree* b, const std::string& name);

  std::shared_ptr<const Data> data_;
};

struct Tree::Data {
  Kind kind = Kind::number;
  std::optional<Tree> a, b;
  std::optional<Rational> number;
  std::string name;
  int depth = 1, size = 1;
  bool has_names = false, has_lap = false;
  std::size_t hash = 0;
};

inline Tree::Tree(Rational value) {
  auto data = std::make_shared<Data>();
  data->hash = mpz_get_ui(mpq_numref(value.get()));
  data->number = limited(std::move(value));
  data_ = std::move(data);
}

inline Tree::Tree(Kind kind, const Tree* a, const Tree* b, const std::string& name) {
  auto data = std::make_shared<Data>();
  data->kind = kind;
  data->name = name;
  data->has_names = kind == Kind::name;
  data->has_lap = is_operator(kind);
  data->hash = std::hash<std::string>()(name) + static_cast<std::size_t>(kind);
  if (a != nullptr) data->a = *a;
  if (b != nullptr) data->b = *b;
  for (const Tree* operand : {a, b}) {
    if (operand == nullptr) continue;
    data->depth = std::max(data->depth, operand->data_->depth + 1);
    data->size += operand->data_->size;
    data->has_names = data->has_names || operand->has_names();
    data->has_lap = data->has_lap || operand->has_lap();
    data->hash = data->hash * 1'000'003 + operand->data_->hash;
  }
  if (data->depth > max_depth || data->size > max_size)
    reject("a formula or its derivative is too large: the limits are a depth of " +
           std::to_string(max_depth) + " and " + std::to_string(max_size) + " operations");
  data_ = std::move(data);
}

inline Kind Tree::kind() const { return data_->kind; }
inline const Tree& Tree::a() const { return data_->a.value(); }
inline const Tree& Tree::b() const { return data_->b.value(); }
inline const Rational& Tree::number() const { return data_->number.value(); }
inline const std::string& Tree::name() const { return data_->name; }
inline bool Tree::has_names() const { return data_->has_names; }
inline bool Tree::has_lap() const { return data_->has_lap; }

inline bool Tree::same(const Tree& other) const {
  if (data_ == other.data_) return true;
  if (data_->hash != other.data_->hash || kind() != other.kind()) return false;
  if (operands() == 0) return data_->number == other.data_->number && name() == other.name();
  return a().same(other.a()) && (operands() == 1 || b().same(other.b()));
}

/// Calls `visit` on every node, operands first.
template <class Visit>
void for_each_node(const Tree& f, const Visit& visit) {
  if (f.operands() > 0) for_each_node(f.a(), visit);
  if (f.operands() > 1) for_each_node(f.b(), visit);
  visit(f);
}

using Names = std::set<std::string>;

inline Names names_in(const Tree& f) {
  Names names;
  for_each_node(f, [&](const Tree& node) {
    if (node.is(Kind::name)) names.insert(node.name());
  });
  return names;
}

inline bool mentions(const Tree& f, const Names& names) {
  if (!f.has_names()) return false;
  if (f.is(Kind::name)) return names.contains(f.name());
  return mentions(f.a(), names) || (f.operands() == 2 && mentions(f.b(), names));
}

/// f with g for the name, and no other change.
inline Tree replaced(const Tree& f, const std::string& name, const Tree& g) {
  if (!f.has_names()) return f;
  if (f.is(Kind::name) && f.name() == name) return g;
  return f.mapped([&](const Tree& operand) { return replaced(operand, name, g); });
}

}  // namespace plumb::detail::symbolic

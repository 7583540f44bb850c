// The outcome of an attempt to prove something.
#pragma once

#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace plumb {

/// Why a proof did not go through. It says nothing about whether the statement is true.
struct Failure {
  std::string inequality{};  ///< What could not be verified.
  std::string left{};        ///< Its left side, where it has one.
  std::string right{};       ///< Its right side.
  std::string where{};       ///< The place on a branch, if any.
  std::string advice{};      ///< What to raise or change.

  /// All of it as one sentence.
  [[nodiscard]] std::string message() const {
    std::string text = "could not verify " + inequality;
    if (!where.empty()) text += " " + where;
    if (!left.empty()) text += ": the left side is " + left + ", the right side " + right;
    if (!advice.empty()) text += "; " + advice;
    return text;
  }
};

inline std::ostream& operator<<(std::ostream& out, const Failure& failure) {
  return out << "not proved: " << failure.message() << '\n';
}

/// Something proved, or a Failure. Nothing can be read out of a failed result.
template <class T>
class [[nodiscard]] Result {
 public:
  Result(T value) : state_(std::move(value)) {}
  Result(Failure failure) : state_(std::move(failure)) {}

  [[nodiscard]] bool proved() const { return state_.index() == 0; }
  explicit operator bool() const { return proved(); }

  /// Throws std::logic_error unless proved().
  [[nodiscard]] const T& value() const& {
    if (!proved()) throw std::logic_error("plumb::Result::value: not proved: " + failure().message());
    return std::get<0>(state_);
  }
  /// A temporary gives a copy, which outlives it.
  [[nodiscard]] T value() const&& { return value(); }
  const T& operator*() const& { return value(); }
  T operator*() const&& { return value(); }
  const T* operator->() const { return &value(); }

  /// Throws std::logic_error if proved().
  [[nodiscard]] Failure failure() const {
    if (proved()) throw std::logic_error("plumb::Result::failure: the result is proved");
    return std::get<1>(state_);
  }

 private:
  std::variant<T, Failure> state_;
};

namespace detail {
template <class T>
concept Printable = requires(std::ostream& out, const T& value) {
  out << value;
};
}  // namespace detail

/// Writes the value or the failure, in whole lines.
template <detail::Printable T>
std::ostream& operator<<(std::ostream& out, const Result<T>& result) {
  if (!result) return out << result.failure();
  return out << *result;
}

namespace detail {

inline Failure located(Failure failure, std::string where) {
  failure.where = std::move(where);
  return failure;
}

/// The message of one of the library's exceptions, to go inside another.
inline std::string cause_of(const std::exception& error) {
  constexpr std::string_view prefix = "plumb: ";
  const std::string_view message = error.what();
  return std::string(message.substr(message.starts_with(prefix) ? prefix.size() : 0));
}

/// Refuses wrong use.
inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

/// The entry that a user asks for by its index. `noun` says what the list holds.
template <class T>
const T& entry_of(const std::vector<T>& list, std::size_t index, const char* noun) {
  if (index < list.size()) return list[index];
  throw std::invalid_argument(std::string("plumb: there is no ") + noun + ' ' + std::to_string(index) +
                              "; there are " + std::to_string(list.size()) + ", counted from 0");
}

}  // namespace detail
}  // namespace plumb

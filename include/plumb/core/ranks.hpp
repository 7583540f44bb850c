// Processes that run the same program and share its loops (docs/mpi.md). plumb/mpi.hpp connects them.
#pragma once

#include <plumb/core/wire.hpp>

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace plumb::detail {

/// What a task gave: its result, or what it threw.
template <class T>
struct Outcome {
  std::optional<Result<T>> result{};
  std::exception_ptr error{};
};

/// While one exists, the thread that made it shares its loops with the other processes. All of them must make
/// the same calls in the same order.
class Ranks {
 public:
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() {
    current = nullptr;
    if (!allows_threads_) one_thread_only = false;
  }

  inline static thread_local Ranks* current = nullptr;
  /// Whether the connection forbids this process a second thread. Loops then start none.
  inline static std::atomic<bool> one_thread_only = false;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  /// Throws std::runtime_error, in every process, unless all are here with the same values.
  template <class... T>
  void require_the_same(const T&... values) {
    std::string bytes;
    wire::put(bytes, values...);
    if (agree(bytes)) return;
    throw std::runtime_error(
        "plumb: the processes are not at the same step of the same problem; they need the same program, "
        "arguments and files, and the same kind of processor");
  }

  /// Gives every process the outcome that the process `owner` has.
  template <class T>
  void share(Outcome<T>& outcome, int owner) {
    std::string bytes;
    if (rank() == owner) wire::put(bytes, outcome.result, described(outcome.error));
    broadcast(bytes, owner);
    // The owner reads the bytes too, so that all go on with the very same numbers.
    std::string_view in = bytes;
    outcome.result = wire::take<std::optional<Result<T>>>(in);
    if (rank() != owner) outcome.error = rebuilt(wire::take<Error>(in));
  }

 protected:
  Ranks() {
    require(current == nullptr, "plumb: this thread already shares its work with other processes");
    current = this;
  }

  void forbid_threads() {
    allows_threads_ = false;
    one_thread_only = true;
  }

  /// Whether all are at the same step with the same data, as far as a hash of 64 bits can tell. All get the
  /// same answer. After one no, nothing more is sent, so that none waits for a process that has left.
  [[nodiscard]] bool agree(const std::string& data) {
    const std::string mine = std::to_string(std::hash<std::string>()(data));
    if (parted_) return false;
    for (int from = 0; from < size(); ++from) {
      std::string theirs = mine;
      broadcast(theirs, from);
      parted_ = parted_ || theirs != mine;
    }
    return !parted_;
  }

  /// Replaces `bytes` by those of the process `from`.
  virtual void broadcast(std::string& bytes, int from) = 0;

 private:
  enum class Thrown { nothing, argument, domain, length, logic, memory, other };
  using Error = std::pair<Thrown, std::string>;

  static Error described(const std::exception_ptr& thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
      return {Thrown::nothing, ""};
    } catch (const std::invalid_argument& error) {
      return {Thrown::argument, error.what()};
    } catch (const std::domain_error& error) {
      return {Thrown::domain, error.what()};
    } catch (const std::length_error& error) {
      return {Thrown::length, error.what()};
    } catch (const std::logic_error& error) {
      return {Thrown::logic, error.what()};
    } catch (const std::bad_alloc&) {
      return {Thrown::memory, ""};
    } catch (const std::exception& error) {
      return {Thrown::other, error.what()};
    } catch (...) {
      return {Thrown::other, "plumb: a task of another process threw"};
    }
  }

  static std::exception_ptr rebuilt(const Error& error) {
    const auto& [kind, what] = error;
    if (kind == Thrown::nothing) return nullptr;
    if (kind == Thrown::argument) return std::make_exception_ptr(std::invalid_argument(what));
    if (kind == Thrown::domain) return std::make_exception_ptr(std::domain_error(what));
    if (kind == Thrown::length) return std::make_exception_ptr(std::length_error(what));
    if (kind == Thrown::logic) return std::make_exception_ptr(std::logic_error(what));
    if (kind == Thrown::memory) return std::make_exception_ptr(std::bad_alloc());
    return std::make_exception_ptr(std::runtime_error(what));
  }

  bool parted_ = false, allows_threads_ = true;
};

}  // namespace plumb::detail

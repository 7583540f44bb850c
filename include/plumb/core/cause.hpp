// Why a proof failed, in a form that a search can test.
#pragma once

#include <plumb/core/result.hpp>

#include <string>
#include <string_view>

namespace plumb::detail {

/// One reason for failures, and the only place where its advice is worded. A check that fails for this reason
/// takes its advice from here, and a search that has a remedy asks `explains`. So the words can change
/// freely, and the cause goes wherever the `Failure` is copied, though `Failure` has no member for it.
class Cause {
 public:
  explicit constexpr Cause(std::string_view words) : words_(words) {}

  /// For `Failure::advice`. Particulars, such as a number, follow the words after a colon.
  [[nodiscard]] std::string advice(std::string_view particulars = {}) const {
    std::string text(words_);
    if (!particulars.empty()) text.append(separator).append(particulars);
    return text;
  }

  /// Whether the failure has its advice from this cause.
  [[nodiscard]] bool explains(const Failure& failure) const {
    const std::string_view text = failure.advice;
    return text.starts_with(words_) &&
           (text.size() == words_.size() || text.substr(words_.size()).starts_with(separator));
  }

  /// Whether the result is such a failure.
  template <class T>
  [[nodiscard]] bool explains(const Result<T>& result) const {
    return !result && explains(result.failure());
  }

 private:
  static constexpr std::string_view separator = ": ";
  std::string_view words_;
};

/// Each engine adds its own causes to this namespace, beside the check that meets them.
namespace causes {
/// ω is too coarse for the general method.
inline constexpr Cause too_few_modes{"raise the number of modes"};
}  // namespace causes

}  // namespace plumb::detail

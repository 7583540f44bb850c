// The version of the certificate format and its limits. docs/certificates.md lists them.
#pragma once

#include <cstddef>
#include <string>

namespace plumb::detail::certificates {

inline constexpr int format = 1;         ///< Of uniqueness on one rectangle, and of a polynomial equation.
inline constexpr int latest_format = 2;  ///< Of all that has a `kind`.

inline constexpr std::size_t byte_limit = std::size_t(512) << 20;
inline constexpr std::size_t string_limit = std::size_t(1) << 20;
inline constexpr std::size_t nesting_limit = 32;
inline constexpr std::size_t key_limit = 1000;                ///< In one object.
inline constexpr std::size_t node_limit = 50'000;             ///< Also for cells and special points.
inline constexpr std::size_t coefficient_limit = 20'000'000;  ///< In the whole file.
inline constexpr int mode_limit = 2047;
/// For the series of one state: the number of unknowns times, on each axis, one more than the highest mode.
inline constexpr std::size_t grid_limit = std::size_t(1) << 22;
inline constexpr int degree_limit = 100;  ///< For p, and for the power of a term.

/// These keep the work of reading a number in proportion to its length.
inline constexpr long decimal_exponent_limit = 1000;
inline constexpr long binary_exponent_limit = 4000;

inline std::string too_many_bytes() {
  return "it is larger than the limit of " + std::to_string(byte_limit >> 20) + " MiB";
}

}  // namespace plumb::detail::certificates

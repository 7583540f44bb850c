// The words in which interface.py turns the lists in released/ into static assertions.
#pragma once

#include <plumb/plumb.hpp>
#include <plumb/proof/cover.hpp>

#include <type_traits>

namespace pins {

using namespace plumb;
using plumb::approx::Departure;
using plumb::detail::Whole;
namespace detail = plumb::detail;

// The template arguments with which declarations are pinned.
using I = Interval;
using J = Interval;
using T = Interval;
using To = Interval;
using From = Interval;
using E = PowerEquation<I>;
using N = int;
using A = double;
using B = double;
using X = double;
using Doubles = Eigen::MatrixXd;
inline constexpr int Bits = 256;

/// The type of the members `p`, `power`, `i` and `j`.
#ifdef PLUMB_INT_EXPONENTS
using Exponent = int;
#else
using Exponent = Whole;
#endif

/// A value of this type, in an expression that is never evaluated.
template <class Type>
Type&& a();

template <class Found, class Released>
inline constexpr bool is = std::is_same_v<Found, Released>;

template <class>
inline constexpr bool exists = true;

}  // namespace pins

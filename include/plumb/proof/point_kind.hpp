// The kinds of special point on a curve.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/curve/point_kind.hpp>

#pragma pop_macro("I")

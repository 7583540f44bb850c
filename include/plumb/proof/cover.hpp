// Covers of a region of two parameters by boxes.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/rectangles/cover.hpp>

#pragma pop_macro("I")

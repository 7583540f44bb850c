// A cell of the proof for every rectangle.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/rectangles/cell.hpp>

#pragma pop_macro("I")

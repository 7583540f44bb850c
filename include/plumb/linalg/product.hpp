// Products of interval matrices.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/matrix/product.hpp>

#pragma pop_macro("I")
